//! A machine with several stacks as source.

use std::io::Write;

use super::{spelling, state, states, write_state_order};
use crate::fault::Outcome;
use crate::theory::alphabet::Word;
use crate::theory::budget::Budget;
use crate::theory::pushdown::Acceptance;
use crate::theory::turing::{Mpda, MpdaRule, StackInput};

pub fn write_mpda(machine: &Mpda, out: &mut dyn Write, budget: &Budget) -> Outcome<()> {
    writeln!(out, "mpda M {{")?;
    writeln!(out, "  alphabet: {}", spelling::symbols(&machine.alphabet))?;
    writeln!(out, "  stacks: {}", machine.stacks)?;
    writeln!(out, "  stack: {}", spelling::symbols(&machine.stack_alphabet))?;
    if let Some(bottom) = machine.bottom {
        writeln!(out, "  bottom: {}", spelling::symbol(machine.stack_alphabet.text(bottom)))?;
    }
    if machine.top_on_right {
        writeln!(out, "  top: right")?;
    }
    if let Some(end) = &machine.end {
        writeln!(out, "  end: {}", spelling::symbol(end))?;
    }
    let in_rules = machine.rules.iter().flat_map(|rule| [rule.from, rule.to]);
    write_state_order(&machine.names, machine.size, [machine.start].into_iter().chain(in_rules), out)?;
    writeln!(out, "  start: {}", state(&machine.names, machine.start))?;
    if !(machine.acceptance == Acceptance::Empty && machine.accepting.is_empty()) {
        writeln!(out, "  accept: {}", states(&machine.names, machine.accepting.iter()))?;
    }
    match machine.acceptance {
        Acceptance::Final => {}
        Acceptance::Empty => writeln!(out, "  acceptance: empty")?,
        Acceptance::Both => writeln!(out, "  acceptance: both")?,
    }
    for rule in &machine.rules {
        budget.spend(16)?;
        writeln!(out, "  {}", mpda_rule(machine, rule))?;
    }
    Ok(write!(out, "}}")?)
}

/// `p, a, X, ε -> q, ε, Y Z`
pub fn mpda_rule(machine: &Mpda, rule: &MpdaRule) -> String {
    let input = match rule.input {
        StackInput::Nothing => None,
        StackInput::Symbol(symbol) => Some(machine.alphabet.text(symbol)),
        StackInput::End => machine.end.as_deref(),
    };
    let string = |top_first: &Word| {
        let mut symbols: Vec<_> =
            top_first.iter().map(|&it| spelling::symbol(machine.stack_alphabet.text(it))).collect();
        if machine.top_on_right {
            symbols.reverse();
        }
        if symbols.is_empty() { "ε".to_owned() } else { symbols.join(" ") }
    };
    let strings = |words: &[Word]| words.iter().map(string).collect::<Vec<_>>().join(", ");
    format!(
        "{}, {}, {} -> {}, {}",
        state(&machine.names, rule.from),
        input.map_or("ε".into(), spelling::symbol),
        strings(&rule.pop),
        state(&machine.names, rule.to),
        strings(&rule.push),
    )
}
