//! What only the whole of a Turing machine shows.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Draft;
use crate::declare::states::States;
use crate::declare::{Declaration, Findings};
use crate::diagnostic::{Code, Diagnostic};
use crate::kinds::Kind;
use crate::print::recognizable::tape_symbol;
use crate::source::Span;
use crate::theory::states::StateId;
use crate::theory::turing::{Action, Cell, Conflict, Move, Read, TapeShape, Tm, TmBuilder};

pub fn finish(
    draft: Draft,
    states: States,
    declaration: &Declaration<'_>,
    findings: &mut Findings,
) -> Option<Tm> {
    let Draft { spellings, machine, spans, halts, .. } = draft;
    check_halts(&machine, &spans, &halts, findings);
    check_markers(&machine, &spans, findings);
    if !findings.has_errors() {
        spellings.finish(findings);
        warn_never_present(&machine, &spans, findings);
        warn_of_other_blank(&machine, &spans, declaration, findings);
        let edges = machine.rules.iter().map(|rule| (rule.from, rule.to));
        states.warn_unreachable([machine.start], edges, &machine.rejecting, findings);
    }
    let machine = machine.build(states.len(), states.into_names());
    if declaration.kind == Kind::Tm {
        let mut conflicts = declaration.within_limits(machine.conflicts(declaration.budget), findings)?;
        conflicts.dedup_by_key(|conflict| spans[conflict.later as usize]);
        for conflict in conflicts {
            findings.push(nondeterministic(&machine, &conflict, &spans));
        }
    }
    Some(machine)
}

fn nondeterministic(machine: &Tm, conflict: &Conflict, spans: &[Span]) -> Diagnostic {
    let symbols = &machine.parts().symbols;
    let scanned = match &conflict.scanned[..] {
        [None] => "the symbols that it does not name".to_owned(),
        [Some(Cell::BLANK)] => "the blank".to_owned(),
        cells => {
            let texts: Vec<_> =
                cells.iter().map(|cell| cell.map_or("other".into(), |it| tape_symbol(symbols, it))).collect();
            format!("`{}`", texts.join(" "))
        }
    };
    let rules = [machine.rule(conflict.earlier), machine.rule(conflict.later)];
    let (earlier, later) = (spans[conflict.earlier as usize], spans[conflict.later as usize]);
    let message = format!("`{}` has two rules for {scanned}", machine.names().name(rules[0].from));
    let error = Diagnostic::error(Code::Nondeterministic, message);
    let error = match earlier == later {
        true => error.at(later, "this gives more than one"),
        false => error.at(later, "and so does this one").at(earlier, "this rule applies"),
    };
    let uses = |wildcard| rules.iter().flat_map(|rule| &rule.actions).any(|action| action.read == wildcard);
    let error = if earlier != later && uses(Read::Other) && machine.parts().tapes > 1 {
        error
            .note("`other` gives way only to a rule that names more symbols")
            .help("add a rule that names all of these symbols")
    } else if earlier != later && uses(Read::Any) {
        error.help("for the symbols that have no rule of their own, write `other` in place of `any`")
    } else {
        error
    };
    error.help("if the choice is meant, declare the machine as an `ntm`")
}

/// `other` gives way only to a rule with a result, so it would take the symbols that are said to have none.
fn check_halts(machine: &TmBuilder, spans: &[Span], halts: &[(StateId, Span)], findings: &mut Findings) {
    let halts: FxHashMap<StateId, Span> = halts.iter().copied().collect();
    for (rule, &span) in machine.rules.iter().zip(spans) {
        if let Some(&halt) =
            halts.get(&rule.from).filter(|_| rule.actions.iter().any(|it| it.read == Read::Other))
        {
            let error =
                Diagnostic::error(Code::Nondeterministic, "this state both moves and halts on a symbol");
            let error =
                error.at(span, "`other` takes every symbol that has no move").at(halt, "this gives none");
            findings
                .push(error.help("list the symbols in place of `other`, or go to a state that has no rules"));
        }
    }
}

/// A linear bounded automaton stays between its markers, and leaves them as they are.
fn check_markers(machine: &TmBuilder, spans: &[Span], findings: &mut Findings) {
    let TapeShape::Bounded { left, right } = machine.shape else { return };
    for (rule, &span) in machine.rules.iter().zip(spans) {
        let Action { read, write, movement } = rule.actions[0];
        let marker = read.cell().filter(|&cell| machine.is_marker(cell));
        let text = |cell| tape_symbol(&machine.symbols, cell);
        let (message, help) = match (marker, write) {
            (Some(marker), _)
                if (marker, movement) == (left, Move::Left) || (marker, movement) == (right, Move::Right) =>
            {
                let inwards = if marker == left { "R" } else { "L" };
                (
                    format!("this rule moves past the marker `{}`", text(marker)),
                    format!("on it, move `{inwards}` or `S`"),
                )
            }
            (Some(marker), Some(written)) if written != marker => (
                format!("this rule overwrites the marker `{}`", text(marker)),
                "leave out the symbol to write".to_owned(),
            ),
            (None, Some(written)) if machine.is_marker(written) => (
                format!("this rule writes the marker `{}` inside the tape", text(written)),
                "write another symbol".to_owned(),
            ),
            _ => continue,
        };
        findings.push(
            Diagnostic::error(Code::LeavesTape, message)
                .at(span, "an lba cannot do this")
                .note("its tape is `<`, the input and `>`, and never grows")
                .help(format!("{help}, or declare the machine as a `tm` or an `ntm`")),
        );
    }
}

fn warn_never_present(machine: &TmBuilder, spans: &[Span], findings: &mut Findings) {
    let actions = || {
        machine
            .rules
            .iter()
            .zip(spans)
            .flat_map(|(rule, &span)| rule.actions.iter().enumerate().map(move |it| (it, span)))
    };
    // Writing back what was read puts nothing new on a tape.
    let written = actions().filter_map(|((tape, action), _)| {
        Some((tape, action.write.filter(|&it| action.read != Read::Cell(it))?))
    });
    let mut accounted: FxHashSet<(usize, Cell)> = written.collect();
    let is_bounded = matches!(machine.shape, TapeShape::Bounded { .. });
    let reads_blank = actions().any(|((_, action), _)| action.read == Read::Cell(Cell::BLANK));
    for ((tape, action), span) in actions() {
        let Some(cell) = action.read.cell() else { continue };
        let is_there_at_first = match machine.symbols.text(cell) {
            None => !is_bounded,
            Some(text) => {
                machine.is_marker(cell)
                    || tape == 0 && machine.alphabet.as_ref().is_none_or(|it| it.find(text).is_some())
            }
        };
        if is_there_at_first || !accounted.insert((tape, cell)) {
            continue;
        }
        let symbol = tape_symbol(&machine.symbols, cell);
        let place = if machine.tapes == 1 { "the tape".to_owned() } else { format!("tape {}", tape + 1) };
        let warning = Diagnostic::warning(Code::NeverPresent, format!("`{symbol}` is never on {place}"))
            .at(span, "so this rule never applies to it");
        findings.push(match (cell, tape) {
            (Cell::BLANK, _) => warning
                .note("an lba's tape has no blanks")
                .help("its input ends at `>`, and starts after `<`"),
            (_, 0) if !is_bounded => {
                warning.note("it is not an input symbol, and no rule writes it").help(format!(
                    "if it is the blank, {}add `blank: {symbol}`; if it is input, add it to the alphabet",
                    if reads_blank { "write `_` or " } else { "" }
                ))
            }
            (_, 0) => warning
                .note("it is not an input symbol, and no rule writes it")
                .help("if it is input, add it to the alphabet"),
            _ => warning
                .note("that tape starts blank, and no rule writes it there")
                .help(format!("if it is the blank, add `blank: {symbol}`")),
        });
    }
}

/// Books write the blank as `B` or `Δ`, which here are ordinary symbols. A machine that has a rule for the
/// real blank, or has that symbol as input, means what it says. So does one with an `A` to go with its `B`.
fn warn_of_other_blank(
    machine: &TmBuilder,
    spans: &[Span],
    declaration: &Declaration<'_>,
    findings: &mut Findings,
) {
    let mut actions = machine.rules.iter().flat_map(|rule| &rule.actions);
    let knows_blank = machine.blank.is_some()
        || matches!(machine.shape, TapeShape::Bounded { .. })
        || actions
            .any(|it| it.read.cell().is_none_or(|read| read == Cell::BLANK) || it.write == Some(Cell::BLANK));
    for text in ["B", "Δ", "♭", "blank", "Blank", "BLANK"].into_iter().filter(|_| !knows_blank) {
        let is_input = match &machine.alphabet {
            Some(alphabet) => alphabet.find(text).is_some(),
            None => text == "B" && machine.symbols.find("A").is_some(),
        };
        let Some(cell) = machine.symbols.find(text).filter(|_| !is_input) else { continue };
        let Some(reader) =
            machine.rules.iter().position(|rule| rule.actions.iter().any(|it| it.read == Read::Cell(cell)))
        else {
            continue;
        };
        let (place, line) = declaration.added_setting(&format!("blank: {text}"));
        findings
            .diagnostics
            .drop_warnings_where(|it| it.code == Code::NeverPresent && it.span() == Some(spans[reader]));
        findings.push(
            Diagnostic::warning(Code::NeverPresent, format!("`{text}` is an ordinary symbol here, and no rule reads the blank"))
                .at(spans[reader], "this rule does not apply at the end of the input")
                .help(format!("if `{text}` is the blank, add `blank: {text}`; if it is input, list it in an `alphabet:` line"))
                .fix(place, line),
        );
    }
}
