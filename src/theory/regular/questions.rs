//! Emptiness, finiteness and shortest words, each in time linear in the machine.

use super::backward::{Backward, UNREACHABLE};
use super::components;
use crate::theory::alphabet::{Symbol, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Nfa;
use crate::theory::states::{StateId, StateSet};

pub(crate) fn is_empty(nfa: &Nfa, budget: &Budget) -> Result<bool, Stop> {
    Ok(!nfa.reachable_states(budget)?.iter().any(|state| nfa.is_accepting(state)))
}

pub(crate) fn is_finite(nfa: &Nfa, budget: &Budget) -> Result<bool, Stop> {
    Ok(move_in_a_cycle(nfa, budget)?.is_none())
}

/// A move on a symbol that lies on a cycle, and on a path from a start to acceptance.
fn move_in_a_cycle(nfa: &Nfa, budget: &Budget) -> Result<Option<(StateId, Symbol, StateId)>, Stop> {
    let components = components(nfa, |state| nfa.moves_from(state).map(|(_, target)| target), budget)?;
    Ok(nfa.useful_states(budget)?.iter().find_map(|state| {
        let stays = |&(_, target): &(_, StateId)| components.together(state.0, target.0);
        nfa.moves_from(state).filter(stays).find_map(|(label, target)| Some((state, label?, target)))
    }))
}

/// Words x, y and z, with y not empty, such that every xyⁱz is accepted. A finite language has none.
pub(crate) fn loop_in_a_word(nfa: &Nfa, budget: &Budget) -> Result<Option<[Word; 3]>, Stop> {
    let Some((from, symbol, to)) = move_in_a_cycle(nfa, budget)? else { return Ok(None) };
    let backward = Backward::new(nfa, budget)?;
    let back_to_loop = backward.distances_to([from], budget)?;
    let before = shortest_path(nfa, nfa.starts(), &back_to_loop, budget)?;
    let around = shortest_path(nfa, &[to], &back_to_loop, budget)?;
    let after = shortest_path(nfa, &[from], &backward.distances(budget)?, budget)?;
    Ok(before.zip(around).zip(after).map(|((x, rest), z)| [x, [vec![symbol], rest].concat(), z]))
}

/// The first word in order of length, then alphabet.
pub(crate) fn shortest(nfa: &Nfa, budget: &Budget) -> Result<Option<Word>, Stop> {
    shortest_path(nfa, nfa.starts(), &Backward::new(nfa, budget)?.distances(budget)?, budget)
}

/// The first word that leads from one of `starts` to a state at distance 0.
fn shortest_path(
    nfa: &Nfa,
    starts: &[StateId],
    distances: &[u32],
    budget: &Budget,
) -> Result<Option<Word>, Stop> {
    let distance = |state: StateId| distances[state.index()];
    let length = starts.iter().map(|&start| distance(start)).min().unwrap_or(UNREACHABLE);
    if length == UNREACHABLE {
        return Ok(None);
    }
    // Only states that are exactly as far from the goal as the word has left to go are
    // followed, so none is met twice.
    let mut seen = StateSet::default();
    let mut pending = starts.to_vec();
    let mut word = Word::with_capacity(length as usize);
    let mut onward: Vec<(Symbol, StateId)> = Vec::new();
    for left in (1..=length).rev() {
        while let Some(state) = pending.pop() {
            budget.tick()?;
            if distance(state) == left && seen.insert(state) {
                pending.extend(nfa.targets(state, None));
                let closer = nfa.moves_from(state).filter(|&(_, target)| distance(target) == left - 1);
                onward.extend(closer.filter_map(|(label, target)| Some((label?, target))));
            }
        }
        let (first, _) = *onward.iter().min().expect("a state at a distance has a move that shortens it");
        word.push(first);
        pending.extend(onward.drain(..).filter(|&(symbol, _)| symbol == first).map(|(_, target)| target));
    }
    Ok(Some(word))
}
