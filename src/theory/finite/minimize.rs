//! Minimization.

use super::{Dfa, hopcroft};
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::{StateId, StateNames, StateSet};

/// Classes of states, numbered in the order of their first members.
pub(super) struct Partition {
    pub class_of: Vec<u32>,
    pub count: usize,
}

impl Dfa {
    /// The minimal complete DFA, its states `q0`, `q1`, … in breadth-first, alphabet order.
    pub fn minimize(&self, budget: &Budget) -> Result<Dfa, Stop> {
        let dfa = self.breadth_first(budget)?;
        let differs = |state| u32::from(dfa.is_accepting(state) != dfa.is_accepting(dfa.start));
        let class_of: Vec<u32> = StateId::all(dfa.size).map(differs).collect();
        let count = 1 + usize::from(class_of.contains(&1));
        let classes = hopcroft::refine(&dfa, Partition { class_of, count }, budget)?;
        Ok(dfa.quotient(&classes))
    }

    /// Whether no complete DFA for its language has fewer states than it has once completed.
    pub fn is_minimal(&self, budget: &Budget) -> Result<bool, Stop> {
        Ok(self.minimize(budget)?.size == self.size + usize::from(!self.is_complete()))
    }

    /// The reachable part, completed, and numbered in breadth-first order.
    fn breadth_first(&self, budget: &Budget) -> Result<Dfa, Stop> {
        const UNSEEN: u32 = u32::MAX;
        let (dead, width) = (self.size as u32, self.alphabet.len());
        budget.reserve::<u32>((self.size + 1) * (width + 2))?;
        let dead_row = vec![dead; width];
        let mut numbers = vec![UNSEEN; self.size + 1];
        let mut order = Vec::with_capacity(self.size + 1);
        let mut table = Vec::with_capacity((self.size + 1) * width);
        numbers[self.start.index()] = 0;
        order.push(self.start.0);
        let mut done = 0;
        while let Some(&state) = order.get(done) {
            budget.spend(width)?;
            for &target in if state == dead { &dead_row } else { self.row(StateId(state)) } {
                let number = &mut numbers[target.min(dead) as usize];
                if *number == UNSEEN {
                    *number = order.len() as u32;
                    order.push(target.min(dead));
                }
                table.push(*number);
            }
            done += 1;
        }
        let accepting = StateSet::from_fn(done, |state| self.is_accepting(StateId(order[state.index()])));
        Ok(Dfa::from_table(self.alphabet.clone(), done, table, StateId(0), accepting, StateNames::numbered()))
    }

    /// Keeps the first state of each class. Breadth-first order is the order of the shortest words that
    /// reach the states, so the result is in that order if this machine is.
    fn quotient(mut self, classes: &Partition) -> Dfa {
        if classes.count == self.size {
            return self;
        }
        let width = self.alphabet.len();
        let mut accepting = StateSet::default();
        let mut kept = 0;
        for (state, &class) in classes.class_of.iter().enumerate() {
            if class as usize == kept {
                for column in 0..width {
                    self.table[kept * width + column] =
                        classes.class_of[self.table[state * width + column] as usize];
                }
                if self.is_accepting(StateId(state as u32)) {
                    accepting.insert(StateId(class));
                }
                kept += 1;
            }
        }
        self.table.truncate(kept * width);
        self.table.shrink_to_fit();
        Dfa { size: kept, accepting, ..self }
    }
}
