//! The moves of an NFA in reverse, and the distances that they give.

use std::collections::VecDeque;

use super::accepting_states;
use crate::theory::alphabet::Symbol;
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Nfa;
use crate::theory::states::StateId;

/// The distance of a state from which no word is accepted.
pub(super) const UNREACHABLE: u32 = u32::MAX;

/// The moves of an NFA, looked up by their targets.
pub(super) struct Backward<'a> {
    nfa: &'a Nfa,
    row_starts: Vec<u32>,
    moves: Vec<(Option<Symbol>, StateId)>,
}

impl<'a> Backward<'a> {
    pub fn new(nfa: &'a Nfa, budget: &Budget) -> Result<Self, Stop> {
        budget.reserve::<[u32; 3]>(nfa.move_count() + nfa.size())?;
        // First the end of each row; filling the rows from the back leaves their starts.
        let mut row_starts = vec![0u32; nfa.size() + 1];
        for state in StateId::all(nfa.size()) {
            nfa.moves_from(state).for_each(|(_, target)| row_starts[target.index()] += 1);
        }
        for state in 0..nfa.size() {
            row_starts[state + 1] += row_starts[state];
        }
        let mut moves = vec![(None, StateId(0)); nfa.move_count()];
        for state in StateId::all(nfa.size()) {
            budget.tick()?;
            for (label, target) in nfa.moves_from(state) {
                row_starts[target.index()] -= 1;
                moves[row_starts[target.index()] as usize] = (label, state);
            }
        }
        Ok(Self { nfa, row_starts, moves })
    }

    /// The label and the source of each move into a state.
    pub fn moves_into(&self, state: StateId) -> impl Iterator<Item = (Option<Symbol>, StateId)> + '_ {
        let row = self.row_starts[state.index()] as usize..self.row_starts[state.index() + 1] as usize;
        self.moves[row].iter().copied()
    }

    /// For each state, the length of the shortest word accepted from it.
    pub fn distances(&self, budget: &Budget) -> Result<Vec<u32>, Stop> {
        self.distances_to(accepting_states(self.nfa), budget)
    }

    /// For each state, the length of the shortest word that leads from it to one of the goals.
    pub fn distances_to(
        &self,
        goals: impl IntoIterator<Item = StateId>,
        budget: &Budget,
    ) -> Result<Vec<u32>, Stop> {
        let mut distances = vec![UNREACHABLE; self.nfa.size()];
        let mut pending: VecDeque<StateId> = goals.into_iter().collect();
        pending.iter().for_each(|state| distances[state.index()] = 0);
        while let Some(state) = pending.pop_front() {
            budget.tick()?;
            for (label, source) in self.moves_into(state) {
                let distance = distances[state.index()] + u32::from(label.is_some());
                if distance < distances[source.index()] {
                    distances[source.index()] = distance;
                    match label {
                        Some(_) => pending.push_back(source),
                        None => pending.push_front(source),
                    }
                }
            }
        }
        Ok(distances)
    }
}
