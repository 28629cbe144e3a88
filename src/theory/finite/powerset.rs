//! The subset construction with every subset, reached or not.

use super::{Dfa, Nfa, empty_table, naming};
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::{StateId, StateSet};

/// The subsets of so many states still have 32-bit numbers.
const MOST_MEMBERS: usize = 31;

impl Nfa {
    /// The DFA of all subsets, the smaller ones first. On a symbol, a set goes to the ε-closure of where
    /// its own members move.
    pub(crate) fn powerset(&self, budget: &Budget) -> Result<Dfa, Stop> {
        if self.size() > MOST_MEMBERS {
            return Err(Stop::TooMany("states"));
        }
        let (count, width) = (1usize << self.size(), self.alphabet().len());
        budget.reserve::<u32>(count.saturating_mul(2 + width))?;
        let mut table = empty_table(count, self.alphabet(), budget)?;
        let bits = |states: &[StateId]| states.iter().fold(0u32, |bits, state| bits | 1 << state.0);
        let mut moves = Vec::new();
        for state in StateId::all(self.size()) {
            for symbol in self.alphabet().symbols() {
                let targets: Vec<StateId> = self.targets(state, Some(symbol)).collect();
                moves.push(bits(&self.closure(&targets, budget)?));
            }
        }

        // With the first state as the highest bit, counting down gives the sets of one size in dictionary order.
        let mut next_of_size = vec![0u32; self.size() + 2];
        let mut binomial = 1u64;
        for size in 0..=self.size() {
            next_of_size[size + 1] = next_of_size[size] + binomial as u32;
            binomial = binomial * (self.size() - size) as u64 / (size as u64 + 1);
        }
        let (mut sets, mut numbers) = (vec![0u32; count], vec![0u32; count]);
        for mirrored in (0..count as u32).rev() {
            budget.tick()?;
            let set = mirrored.reverse_bits().unbounded_shr(32 - self.size() as u32);
            let number = &mut next_of_size[set.count_ones() as usize];
            (sets[*number as usize], numbers[set as usize]) = (set, *number);
            *number += 1;
        }

        for (row, &set) in sets.iter().enumerate() {
            budget.spend(1 + width * self.size())?;
            for column in 0..width {
                let members = (0..self.size()).filter(|member| set >> member & 1 == 1);
                let target = members.fold(0, |all, member| all | moves[member * width + column]);
                table[row * width + column] = numbers[target as usize];
            }
        }
        let ends = bits(&Vec::from_iter(self.accepting.iter()));
        let accepting = StateSet::from_fn(count, |state| sets[state.index()] & ends != 0);
        let start = StateId(numbers[bits(&self.after(&[], budget)?) as usize]);
        let names = naming::of_bit_sets(sets, (self.names().clone(), self.size()));
        Ok(Dfa::from_table(self.alphabet().clone(), count, table, start, accepting, names))
    }
}
