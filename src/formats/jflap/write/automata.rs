//! Finite automata, pushdown automata and transducers in JFLAP's terms.

use std::borrow::Cow;

use super::Obstacle;
use super::drawing::{Drawing, Kind};
use super::symbols::{characters_for, fits_xml, refusal, require_characters};
use crate::formats::jflap::{STACK_BOTTOM, ambiguous_symbol};
use crate::theory::budget::Budget;
use crate::theory::finite::Automaton;
use crate::theory::pushdown::{Acceptance, Input, Pda, StackSymbol};
use crate::theory::states::{StateId, StateSet};
use crate::theory::transducer::Transducer;

pub fn finite(machine: Automaton<'_>, budget: &Budget) -> Result<Drawing, Obstacle> {
    let alphabet = machine.alphabet();
    require_characters(alphabet)?;
    let mut drawing = Drawing::new(Kind::Finite, machine.names(), machine.size(), StateId(0), budget)?;
    drawing.accepting = StateSet::from_fn(machine.size(), |state| machine.is_accepting(state));
    if let [only] = *machine.starts() {
        drawing.start = only;
    } else {
        drawing.start = drawing.add_state("start");
        for &start in machine.starts() {
            drawing.add(drawing.start, start, vec![String::new()], budget)?;
        }
    }
    let mut moves = Vec::new();
    for from in StateId::all(machine.size()) {
        machine.list_moves(from, &mut moves);
        for &(symbol, to) in &moves {
            match (symbol.map_or("", |symbol| alphabet.text(symbol)), machine) {
                // Only a range can hold this symbol, and JFLAP misses the ε-moves after a range.
                ("[", Automaton::Nfa(nfa)) => (nfa.closure(&[to], budget)?.into_iter())
                    .try_for_each(|to| drawing.add(from, to, vec!["[[-[]".into()], budget))?,
                ("[", _) => drawing.add(from, to, vec!["[[-[]".into()], budget)?,
                (text, _) => drawing.add(from, to, vec![text.into()], budget)?,
            }
        }
    }
    Ok(drawing)
}

pub fn pushdown(machine: &Pda, budget: &Budget) -> Result<Drawing, Obstacle> {
    require_characters(machine.alphabet())?;
    let machine = machine.without_end_marker(budget)?.map_or(Cow::Borrowed(machine), Cow::Owned);
    // JFLAP asks for a final state or an empty stack, never both, and its stack does not start empty.
    let machine = match (machine.acceptance(), machine.bottom()) {
        (Acceptance::Both, _) | (Acceptance::Empty, None) => {
            Cow::Owned(machine.by_final_state(budget)?.result)
        }
        _ => machine,
    };
    let others = machine.stack_symbols().filter(|&symbol| Some(symbol) != machine.bottom());
    let others: Vec<&str> = others.map(|symbol| machine.stack_text(symbol)).collect();
    let mut characters =
        characters_for(&others, |character| !STACK_BOTTOM.contains(character), "stack symbols")?;
    if let Some(bottom) = machine.bottom() {
        characters.splice(bottom.index()..bottom.index(), STACK_BOTTOM.chars());
    }
    let spell =
        |string: &[StackSymbol]| string.iter().map(|symbol| characters[symbol.index()]).collect::<String>();

    let mut drawing = Drawing::new(Kind::Pushdown, machine.names(), machine.size(), machine.start(), budget)?;
    // That no state is final is how a file tells of acceptance by empty stack.
    if machine.acceptance() == Acceptance::Final {
        drawing.accepting = machine.accepting_states().collect();
        if drawing.accepting.is_empty() {
            drawing.accepting = StateSet::from_iter([drawing.add_state("accept")]);
        }
    }
    for step in machine.moves() {
        let read = if step.input == Input::Epsilon { "" } else { machine.input_text(step.input) };
        drawing.add(
            step.from,
            step.to,
            vec![read.to_owned(), spell(&step.pop), spell(&step.push)],
            budget,
        )?;
    }
    Ok(drawing)
}

pub fn transducer(machine: Transducer<'_>, budget: &Budget) -> Result<Drawing, Obstacle> {
    const RUN_TOGETHER: &str = "which JFLAP, with no spaces in its input, could take for shorter ones";
    let (control, alphabet) = (machine.control(), machine.control().alphabet());
    if let Some(symbol) = ambiguous_symbol(alphabet) {
        return Err(refusal(symbol, RUN_TOGETHER));
    }
    let field = |text: &str| match text.chars().find(|&character| !fits_xml(character)) {
        Some(character) => Err(refusal(&character.to_string(), "which XML cannot hold")),
        None => Ok(text.to_owned()),
    };
    let kind = if matches!(machine, Transducer::Mealy(_)) { Kind::Mealy } else { Kind::Moore };
    let mut drawing = Drawing::new(kind, control.names(), control.size(), control.start(), budget)?;
    for from in StateId::all(control.size()) {
        if let Transducer::Moore(moore) = machine {
            drawing.outputs.push(field(moore.output(from))?);
        }
        let mut previous = None;
        for (read, (to, output)) in
            alphabet.symbols().filter_map(|it| Some((alphabet.text(it), machine.step(from, it)?)))
        {
            if previous.replace(read).is_some_and(|previous| read.starts_with(previous)) {
                return Err(refusal(read, RUN_TOGETHER));
            }
            drawing.add(from, to, vec![field(read)?, field(output)?], budget)?;
        }
    }
    Ok(drawing)
}
