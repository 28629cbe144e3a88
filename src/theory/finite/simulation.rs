//! Which states of one NFA can match every move of which states of another.
//!
//! If `q` simulates `p`, then `q` accepts every word that `p` does. That settles at a glance many
//! inclusions for which the subsets are legion, such as that of a machine in an edited copy of itself.

use std::collections::VecDeque;

use super::Nfa;
use super::subsets::{Stepper, for_each_bit, set_bit};
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::{StateId, StateSet};

/// The greatest simulation, refined a little at a time so that it can share its time with a search.
pub(super) struct Simulation {
    left_reversed: Nfa,
    right_reversed: Nfa,
    stepper: Stepper,
    width: usize,
    /// For each left state, a bit for each right state that may yet simulate it.
    rows: Vec<u32>,
    /// The left states whose rows have not been imposed on their predecessors since they changed.
    pending: VecDeque<StateId>,
    is_pending: Vec<bool>,
    /// The left states that have ever been pending. The others accept nothing, and so demand nothing.
    met: StateSet,
}

impl Simulation {
    /// How many words its rows take.
    pub fn words(left: &Nfa, right: &Nfa) -> usize {
        left.size().saturating_mul(right.size().div_ceil(32))
    }

    pub fn new(left: &Nfa, right: &Nfa, budget: &Budget) -> Result<Self, Stop> {
        let (left_reversed, right_reversed) = (left.reversed(budget)?, right.reversed(budget)?);
        let width = right.size().div_ceil(32);
        let (mut all, mut accepting) = (vec![0; width], vec![0; width]);
        StateId::all(right.size()).for_each(|state| set_bit(&mut all, state));
        for state in right_reversed.closure(&right_reversed.starts, budget)? {
            set_bit(&mut accepting, state);
        }
        budget.reserve::<u32>(Self::words(left, right))?;
        let mut rows = Vec::with_capacity(Self::words(left, right));
        for state in StateId::all(left.size()) {
            rows.extend_from_slice(if left.is_accepting(state) { &accepting } else { &all });
        }
        Ok(Self {
            stepper: Stepper::new(&right_reversed),
            left_reversed,
            right_reversed,
            width,
            rows,
            pending: left.accepting.iter().collect(),
            is_pending: StateId::all(left.size()).map(|state| left.is_accepting(state)).collect(),
            met: left.accepting.clone(),
        })
    }

    /// Once the refinement is over, a bit for each right state that simulates this left one.
    #[inline]
    pub fn simulators(&self, state: StateId) -> Option<&[u32]> {
        self.pending.is_empty().then(|| &self.rows[state.index() * self.width..][..self.width])
    }

    /// Imposes one state's row on its predecessors. Returns the work done, or `None` if it is over.
    pub fn refine(&mut self, budget: &Budget) -> Result<Option<usize>, Stop> {
        let Some(target) = self.pending.pop_front() else { return Ok(None) };
        self.is_pending[target.index()] = false;
        let simulators = self.rows[target.index() * self.width..][..self.width].to_vec();
        let mut work = self.width;
        self.stepper.clear();
        for_each_bit(&simulators, |state| work += self.stepper.gather(&self.right_reversed, state));

        let mut matching = vec![0; self.width];
        let mut matched_label = None;
        for (label, source) in self.left_reversed.moves_from(target) {
            if matched_label.replace(label) != Some(label) {
                match label {
                    None => matching.copy_from_slice(&simulators),
                    Some(symbol) => {
                        matching.fill(0);
                        let sources = self.stepper.reached_by(&self.right_reversed, symbol, budget)?;
                        sources.iter().for_each(|&state| set_bit(&mut matching, state));
                        work += sources.len();
                    }
                }
            }
            let mut lost = 0;
            for (word, allowed) in self.rows[source.index() * self.width..].iter_mut().zip(&matching) {
                lost |= *word & !allowed;
                *word &= allowed;
            }
            if (self.met.insert(source) || lost != 0)
                && !std::mem::replace(&mut self.is_pending[source.index()], true)
            {
                self.pending.push_back(source);
            }
            work += 1 + self.width / 8;
        }
        budget.spend(work)?;
        Ok(Some(work))
    }
}
