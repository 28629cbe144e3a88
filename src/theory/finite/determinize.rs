//! The subset construction.

use super::index::BATCH;
use super::subsets::{Stepper, SubsetTable, Subsets, hash_code};
use super::{Dfa, Nfa, naming};
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::{StateId, StateNames, StateSet};

impl Nfa {
    /// The complete DFA of the reachable subsets, in breadth-first order, named as `{q0,q1}` and `∅`.
    pub fn determinize(&self, budget: &Budget) -> Result<Dfa, Stop> {
        let (dfa, subsets) = self.explore_subsets(budget)?;
        Ok(dfa.with_names(naming::of_subsets(subsets, (self.names.clone(), self.size()))))
    }

    /// As [`Self::determinize`], with the states named `q0`, `q1`, …
    pub(crate) fn determinize_numbered(&self, budget: &Budget) -> Result<Dfa, Stop> {
        Ok(self.explore_subsets(budget)?.0)
    }

    fn explore_subsets(&self, budget: &Budget) -> Result<(Dfa, Subsets), Stop> {
        let mut found = SubsetTable::new(self.size());
        let mut codes = Vec::new();
        found.sets.encode(&self.closure(&self.starts, budget)?, &mut codes);
        found.intern(&codes, hash_code(&codes), budget)?;

        let mut stepper = Stepper::new(self);
        let (mut table, mut accepting) = (Vec::new(), StateSet::default());
        let (mut ends, mut hashes) = (Vec::new(), Vec::new());
        let mut expanded = 0;
        while expanded < found.sets.len() {
            codes.clear();
            ends.clear();
            hashes.clear();
            while expanded < found.sets.len() && ends.len() < BATCH {
                stepper.clear();
                found.sets.for_each_member(expanded as u32, |member| {
                    stepper.gather(member);
                    if self.is_accepting(member) {
                        accepting.insert(StateId(expanded as u32));
                    }
                });
                for symbol in self.alphabet.symbols() {
                    let start = codes.len();
                    found.sets.encode(stepper.reached_by(symbol, budget)?, &mut codes);
                    ends.push(codes.len());
                    hashes.push(hash_code(&codes[start..]));
                }
                expanded += 1;
            }
            found.index.fetch(hashes.iter().copied());
            budget.grow(&mut table, ends.len())?;
            let mut start = 0;
            for (&end, &hash) in ends.iter().zip(&hashes) {
                table.push(found.intern(&codes[start..end], hash, budget)?);
                start = end;
            }
            budget.report(found.sets.len() as u64, "states");
        }
        let names = StateNames::numbered();
        Ok((
            Dfa::from_table(self.alphabet.clone(), expanded, table, StateId(0), accepting, names),
            found.sets,
        ))
    }
}
