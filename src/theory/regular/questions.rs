//! Emptiness, finiteness and shortest words, each in time linear in the machine.

use super::graph::{Backward, Components, UNREACHABLE, reachable};
use crate::theory::alphabet::{Symbol, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Nfa;
use crate::theory::states::{StateId, StateSet};

pub(crate) fn is_empty(nfa: &Nfa, budget: &Budget) -> Result<bool, Stop> {
    Ok(!reachable(nfa, budget)?.iter().any(|state| nfa.is_accepting(state)))
}

/// Whether no cycle on a path to acceptance reads a symbol.
pub(crate) fn is_finite(nfa: &Nfa, budget: &Budget) -> Result<bool, Stop> {
    let components = Components::new(nfa, |_| true, budget)?.of;
    let reads_in_a_cycle = |state: StateId| {
        let stays = |target: StateId| components[target.index()] == components[state.index()];
        nfa.moves_from(state).any(|(label, target)| label.is_some() && stays(target))
    };
    Ok(!nfa.useful_states(budget)?.iter().any(reads_in_a_cycle))
}

/// The first word in order of length, then alphabet.
pub(crate) fn shortest(nfa: &Nfa, budget: &Budget) -> Result<Option<Word>, Stop> {
    let distances = Backward::new(nfa, budget)?.distances(budget)?;
    let distance = |state: StateId| distances[state.index()];
    let length = nfa.starts().iter().map(|&start| distance(start)).min().unwrap_or(UNREACHABLE);
    if length == UNREACHABLE {
        return Ok(None);
    }
    // Only states that are exactly as far from acceptance as the word has left to go are
    // followed, so none is met twice.
    let mut seen = StateSet::default();
    let mut pending = nfa.starts().to_vec();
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
