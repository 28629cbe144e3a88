//! Comparing NFAs by way of their DFAs, a little at a time.
//!
//! Antichains avoid most subsets, but where they cannot, as when a machine is compared with its own DFA,
//! they take many times as long over each as the subset construction does. No one can tell beforehand
//! which will be quicker, so a search that proves hard shares its time with this one.

use std::borrow::Cow;

use super::compare::{Question, Side, first_word_outside, hopcroft_karp};
use super::determinize::{MOVE_WORK, SubsetSearch};
use super::{Automaton, Dfa, Nfa};
use crate::theory::alphabet::Word;
use crate::theory::budget::{Budget, Stop};

/// The comparison counts as having done this much work already, so an easy search never meets it.
const HEAD_START: usize = if cfg!(test) { 50 } else { 1 << 20 };

/// The first word that only one side has and should not, if there is any.
pub(super) type Answer = Option<(Word, Side)>;

pub(super) struct DfaComparison<'a> {
    question: Question,
    /// Each operand as it was given, and as an NFA over the joint alphabet.
    operands: [(Automaton<'a>, &'a Nfa); 2],
    /// The complete DFAs of the first so many operands, and the beginnings of the next.
    dfas: Vec<Cow<'a, Dfa>>,
    growing: Option<SubsetSearch<'a>>,
    /// In the units of the search's work.
    work: usize,
}

impl<'a> DfaComparison<'a> {
    pub fn new(question: Question, operands: [(Automaton<'a>, &'a Nfa); 2]) -> Self {
        Self { question, operands, dfas: Vec::new(), growing: None, work: HEAD_START }
    }

    /// Works until it has had about half as much time as a search that has done this much work.
    #[inline]
    pub fn keep_pace(&mut self, work: usize, budget: &Budget) -> Result<Option<Answer>, Stop> {
        while self.work < work / 2 {
            match self.step(budget) {
                Ok(None) => {}
                // The search may yet succeed in the memory that this gives back.
                Err(Stop::Memory(_) | Stop::TooMany(_)) => {
                    (self.dfas, self.growing, self.work) = (Vec::new(), None, usize::MAX);
                }
                answer => return answer,
            }
        }
        Ok(None)
    }

    fn step(&mut self, budget: &Budget) -> Result<Option<Answer>, Stop> {
        if let [left, right] = &self.dfas[..] {
            if self.question == Question::Equivalence {
                return hopcroft_karp([left, right], [left.start, right.start], budget).map(Some);
            }
            // A product can be far larger than both DFAs, so it is tried afresh with ever more room.
            let row_work = MOVE_WORK * left.alphabet.len().max(1);
            let most_pairs = 2 * (left.size + right.size) + self.work / row_work;
            self.work = self.work.saturating_add(most_pairs.saturating_mul(row_work));
            return first_word_outside(left, right, most_pairs, budget);
        }
        match (self.operands[self.dfas.len()], &mut self.growing) {
            ((Automaton::Dfa(dfa), nfa), _) => self.dfas.push(dfa.complete_over(&nfa.alphabet, budget)?),
            ((_, nfa), None) => self.growing = Some(SubsetSearch::new(nfa, budget)?),
            (_, Some(subsets)) => {
                // It takes no more than a share of what is left.
                budget.reserve::<[u32; 4]>(subsets.words_held())?;
                let before = subsets.work();
                let goes_on = subsets.expand_batch(budget)?;
                self.work += subsets.work() - before;
                let finished = self.growing.take_if(|_| !goes_on);
                self.dfas.extend(finished.map(|subsets| Cow::Owned(subsets.finish().0)));
            }
        }
        Ok(None)
    }
}
