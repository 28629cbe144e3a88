//! Pushdown automata as source, in the conventions that they were written in.

use std::borrow::Cow;
use std::io::Write;

use crate::fault::Outcome;
use crate::print::{in_quotes, spelling};
use crate::theory::budget::Budget;
use crate::theory::pushdown::{Acceptance, Input, Pda, StackSymbol, Top};
use crate::theory::states::{StateId, StateSet};
use crate::types::Type;

pub fn write_pda(pda: &Pda, kind: Type, out: &mut dyn Write, budget: &Budget) -> Outcome<()> {
    let state = |state: StateId| {
        let name = pda.names().name(state);
        // A rule that opens a parenthesis would be taken for a tuple copied from a book.
        if name.contains('(') { in_quotes(&name, '`') } else { spelling::state(&name) }.into_owned()
    };
    writeln!(out, "{kind} M {{")?;
    writeln!(out, "  alphabet: {}", spelling::symbols(pda.alphabet()))?;
    if !rules_give_the_states_in_order(pda) {
        writeln!(out, "  states: {}", spelling::values(StateId::all(pda.size()).map(state)))?;
    }
    if pda.has_long_stack_symbol() || has_unused_stack_symbol(pda) {
        let mut symbols: Vec<&str> = pda.stack_symbols().map(|symbol| pda.stack_text(symbol)).collect();
        symbols.sort_unstable();
        writeln!(out, "  stack: {}", spelling::values(symbols.into_iter().map(spelling::symbol)))?;
    }
    writeln!(out, "  start: {}", state(pda.start()))?;
    if pda.acceptance() != Acceptance::Empty || pda.accepting_states().next().is_some() {
        writeln!(out, "  accept: {}", spelling::values(pda.accepting_states().map(state)))?;
    }
    if pda.acceptance() != Acceptance::Final {
        writeln!(out, "  acceptance: {}", pda.acceptance().name())?;
    }
    if let Some(bottom) = pda.bottom() {
        writeln!(out, "  bottom: {}", spelling::symbol(pda.stack_text(bottom)))?;
    }
    if pda.top() == Top::Right {
        writeln!(out, "  top: right")?;
    }
    if let Some(marker) = pda.end_marker() {
        writeln!(out, "  end: {}", spelling::symbol(marker))?;
    }
    for step in pda.moves() {
        budget.spend(16 + step.pop.len() + step.push.len())?;
        let input = if step.input == Input::Epsilon {
            "ε".into()
        } else {
            spelling::symbol(pda.input_text(step.input))
        };
        let (pop, push) = (stack_string(pda, &step.pop), stack_string(pda, &step.push));
        writeln!(out, "  {}, {input}, {pop} -> {}, {push}", state(step.from), state(step.to))?;
    }
    Ok(write!(out, "}}")?)
}

/// Glued together where that reads back as the same symbols, and otherwise spaced.
fn stack_string(pda: &Pda, string: &[StackSymbol]) -> String {
    if string.is_empty() {
        return "ε".to_owned();
    }
    let texts = pda.written_order(string);
    let is_bare = |text: &str| matches!(spelling::symbol(text), Cow::Borrowed(_));
    let glued = texts.concat();
    if !pda.has_long_stack_symbol() && texts.iter().all(|text| is_bare(text)) && is_bare(&glued) {
        return glued;
    }
    texts.into_iter().map(spelling::symbol).collect::<Vec<_>>().join(" ")
}

fn rules_give_the_states_in_order(pda: &Pda) -> bool {
    let mut seen = StateSet::default();
    let mentions =
        std::iter::once(pda.start()).chain(pda.moves().iter().flat_map(|step| [step.from, step.to]));
    mentions.filter(|&state| seen.insert(state)).eq(StateId::all(pda.size()))
}

fn has_unused_stack_symbol(pda: &Pda) -> bool {
    let mut is_used = vec![false; pda.stack_symbols().len()];
    for symbol in pda.moves().iter().flat_map(|step| step.pop.iter().chain(&step.push)).chain(&pda.bottom()) {
        is_used[symbol.index()] = true;
    }
    is_used.contains(&false)
}
