//! A Turing machine as source.

use std::borrow::Cow;
use std::io::Write;

use unicode_segmentation::UnicodeSegmentation;

use super::{in_quotes, spelling, state, states, write_state_order};
use crate::fault::Outcome;
use crate::theory::budget::Budget;
use crate::theory::turing::{Action, Cell, Read, Rule, TapeShape, TapeSymbols, Tm};

pub fn write_tm(machine: &Tm, out: &mut dyn Write, budget: &Budget) -> Outcome<()> {
    let machine = &*machine.explicit();
    let (parts, names) = (machine.parts(), machine.names());
    let kind = match machine.is_bounded() {
        true => "lba",
        false if machine.is_deterministic(budget)? => "tm",
        false => "ntm",
    };
    writeln!(out, "{kind} M {{")?;
    if let Some(alphabet) = &parts.alphabet {
        writeln!(out, "  alphabet: {}", spelling::symbols(alphabet))?;
    }
    if let Some(blank) = &parts.blank {
        writeln!(out, "  blank: {}", spelling::symbol(blank))?;
    }
    if parts.tapes > 1 {
        writeln!(out, "  tapes: {}", parts.tapes)?;
    }
    if parts.shape == TapeShape::OneWay {
        writeln!(out, "  tape: one-way")?;
    }
    let in_rules = parts.rules.iter().flat_map(|rule| [rule.from, rule.to]);
    write_state_order(names, machine.size(), [parts.start].into_iter().chain(in_rules), out)?;
    writeln!(out, "  start: {}", state(names, parts.start))?;
    if !(parts.accepts_by_halting && parts.accepting.is_empty()) {
        writeln!(out, "  accept: {}", states(names, parts.accepting.iter()))?;
    }
    if !parts.rejecting.is_empty() {
        writeln!(out, "  reject: {}", states(names, parts.rejecting.iter()))?;
    }
    if parts.accepts_by_halting {
        writeln!(out, "  acceptance: halt")?;
    }
    let same_result = |a: &Rule, b: &Rule| {
        let effect = |action: &Action| (action.write, action.movement);
        (a.from, a.to) == (b.from, b.to) && a.actions.iter().map(effect).eq(b.actions.iter().map(effect))
    };
    for rules in parts.rules.chunk_by(same_result) {
        budget.spend(16 * rules.len())?;
        writeln!(out, "  {}", line(machine, rules))?;
    }
    Ok(write!(out, "}}")?)
}

/// `q, a -> r, x, R`
pub fn tm_rule(machine: &Tm, rule: &Rule) -> String {
    line(machine, std::slice::from_ref(rule))
}

/// Rules that differ only in what they read.
fn line(machine: &Tm, rules: &[Rule]) -> String {
    let (symbols, first) = (&machine.parts().symbols, &rules[0]);
    let read = |action: &Action| match action.read {
        Read::Cell(cell) => tape_symbol(symbols, cell),
        Read::Any => "any".into(),
        Read::Other => "other".into(),
    };
    let reads: Vec<String> = rules.iter().map(|rule| each_tape(rule, read)).collect();
    let reads = reads.join(if first.actions.len() == 1 { "|" } else { " | " });
    let mut line =
        format!("{}, {reads} -> {}, ", state(machine.names(), first.from), state(machine.names(), first.to));
    if first.actions.iter().any(|action| action.write.is_some()) {
        line +=
            &each_tape(first, |action| action.write.map_or("same".into(), |cell| tape_symbol(symbols, cell)));
        line += ", ";
    }
    line + &each_tape(first, |action| action.movement.letter().into())
}

fn each_tape<'a>(rule: &Rule, text: impl Fn(&Action) -> Cow<'a, str>) -> String {
    rule.actions.iter().map(text).collect::<Vec<_>>().join(" ")
}

pub fn tape_symbol(symbols: &TapeSymbols, cell: Cell) -> Cow<'_, str> {
    let Some(text) = symbols.text(cell) else { return "_".into() };
    // Unquoted, a symbol that starts with another could be suspected of being several.
    let looks_glued =
        text.grapheme_indices(true).skip(1).any(|(end, _)| symbols.find(&text[..end]).is_some());
    if looks_glued { in_quotes(text, '\'') } else { spelling::symbol(text) }
}
