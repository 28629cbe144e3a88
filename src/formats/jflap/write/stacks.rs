//! A machine with several stacks as a Turing machine that needs no wildcards.
//!
//! JFLAP has none in a nondeterministic machine, and to write them out takes a transition for each
//! combination of symbols on the tapes. So between rules every head is parked on a blank: just before
//! the rest of the input, and just above the top of each stack.

use crate::theory::alphabet::Symbol;
use crate::theory::budget::{Budget, Stop};
use crate::theory::pushdown::Acceptance;
use crate::theory::states::{StateId, StateNames};
use crate::theory::turing::{Action, Cell, Move, Mpda, Read, Rule, StackInput, Tm, TmBuilder};

fn step(read: Cell, write: Cell, movement: Move) -> Action {
    Action { read: Read::Cell(read), write: Some(write), movement }
}

fn over_blank(movement: Move) -> Action {
    step(Cell::BLANK, Cell::BLANK, movement)
}

pub fn parked(source: &Mpda, budget: &Budget) -> Result<Tm, Stop> {
    let alphabet = Some(source.alphabet.clone());
    let mut machine = TmBuilder { alphabet, tapes: source.stacks + 1, ..TmBuilder::default() };
    let input: Vec<Cell> = source.alphabet.texts().map(|text| machine.symbols.intern(text)).collect();
    let stack: Vec<Cell> = source.stack_alphabet.texts().map(|text| machine.symbols.intern(text)).collect();
    // What follows the input head once everything is read: the blank, or the end marker written there.
    let finished = source.end.as_ref().map_or(Cell::BLANK, |end| machine.symbols.fresh(end));
    let mut names = source.names.to_table(source.size);
    let [start, accept] = ["start", "accept"].map(|name| StateId(names.fresh(name)));
    machine.start = start;
    machine.accepting.insert(accept);

    // The tapes take their steps side by side, and one that has finished stays parked.
    let mut add = |mut from: StateId, tapes: Vec<Vec<Action>>, to: StateId| {
        let length = tapes.iter().map(Vec::len).max().unwrap_or(0).max(1);
        budget.spend(16 * length * tapes.len())?;
        for done in 0..length {
            let next =
                if done + 1 == length { to } else { StateId(names.fresh(&format!("step{}", names.len()))) };
            let actions =
                tapes.iter().map(|steps| steps.get(done).copied().unwrap_or(over_blank(Move::Stay)));
            machine.rules.push(Rule {
                from: std::mem::replace(&mut from, next),
                to: next,
                actions: actions.collect(),
            });
        }
        Ok::<(), Stop>(())
    };
    let change = |pop: &[Symbol], push: &[Symbol]| {
        let popped = pop
            .iter()
            .flat_map(|it| [over_blank(Move::Left), step(stack[it.index()], Cell::BLANK, Move::Stay)]);
        Vec::from_iter(
            popped.chain(push.iter().rev().map(|it| step(Cell::BLANK, stack[it.index()], Move::Right))),
        )
    };
    let alike =
        |input, stack: Vec<Action>| Vec::from_iter([input].into_iter().chain(vec![stack; source.stacks]));
    for first in input.iter().copied().chain([Cell::BLANK]) {
        add(
            start,
            alike(vec![step(first, first, Move::Left)], change(&[], source.bottom.as_slice())),
            source.start,
        )?;
    }
    for rule in &source.rules {
        let reading = match rule.input {
            StackInput::Nothing => vec![],
            StackInput::Symbol(it) => {
                vec![over_blank(Move::Right), step(input[it.index()], Cell::BLANK, Move::Stay)]
            }
            StackInput::End => vec![over_blank(Move::Right), step(Cell::BLANK, finished, Move::Left)],
        };
        let stacks = rule.pop.iter().zip(&rule.push).map(|(pop, push)| change(pop, push));
        add(rule.from, [reading].into_iter().chain(stacks).collect(), rule.to)?;
    }
    for state in StateId::all(source.size) {
        if source.acceptance == Acceptance::Empty || source.accepting.contains(state) {
            let is_empty = vec![over_blank(Move::Left), over_blank(Move::Stay)];
            let stacks = if source.acceptance == Acceptance::Final { vec![] } else { is_empty };
            add(
                state,
                alike(vec![over_blank(Move::Right), step(finished, finished, Move::Stay)], stacks),
                accept,
            )?;
        }
    }
    Ok(machine.build(names.len(), StateNames::from(names)))
}
