//! The search for a word that refutes a claim.

use fastrand::Rng;

use super::Relation;
use super::random::RandomWords;
use crate::theory::alphabet::{Symbol, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::{Grammar, Layers, TreeCount, WordSets};

pub(super) struct Refuter<'a> {
    pub relation: Relation,
    pub grammars: [&'a Grammar; 2],
    /// No word shorter than this refutes the claim.
    pub cleared: usize,
}

impl Refuter<'_> {
    /// The shortest word against the claim, and the grammar that has it. It gives `None` only where
    /// the languages are finite, and else goes on for as long as the budget lasts.
    pub fn by_length(&mut self, budget: &Budget) -> Result<Option<(Word, usize)>, Stop> {
        let counts_trees = self.relation == Relation::Unambiguous;
        let mut sets = if counts_trees { WordSets::with_repeats() } else { WordSets::plain() };
        let [mut left, mut right] = self.grammars.map(Layers::new);
        let last = self.grammars.map(|grammar| grammar.last_length(usize::MAX));
        for length in 0..=last[0].max(last[1]) {
            budget.spend(64)?;
            let ours = left.next(&mut sets, budget)?;
            let theirs = if counts_trees { None } else { right.next(&mut sets, budget)? };
            let found = match (self.relation, ours) {
                (Relation::Equal, _) if ours != theirs => {
                    let (word, is_ours) = sets.first_difference(ours, theirs);
                    Some((word, usize::from(!is_ours)))
                }
                (Relation::Equal, _) | (_, None) => None,
                (Relation::Unambiguous, Some(ours)) => sets.first_repeated(ours).map(|word| (word, 0)),
                (relation, Some(ours)) => sets
                    .first_word(ours, theirs, relation == Relation::Disjoint, budget)?
                    .map(|word| (word, 0)),
            };
            if found.is_some() {
                return Ok(found);
            }
            self.cleared = self.cleared.max(length + 1);
        }
        Ok(None)
    }

    /// Tries words from ever longer random derivations, for grammars too large to list far.
    pub fn at_random(&self, budget: &Budget) -> Result<Option<(Word, usize)>, Stop> {
        let grammars =
            [self.grammars[0].within(budget)?.reduced(), self.grammars[1].within(budget)?.reduced()];
        let (sources, mut rng) = (grammars.each_ref().map(RandomWords::of), Rng::with_seed(0));
        for round in 0..usize::MAX {
            let has = if self.relation == Relation::Equal { round % 2 } else { 0 };
            let choices = rng.usize(..=(8 + round / 4).min(200));
            if let Some(word) =
                sources[has].word(&[grammars[has].start().into()], choices, &mut rng, budget)?
                && word.len() >= self.cleared
                && self.confirms(&word, has, budget)?
            {
                return Ok(Some((word, has)));
            }
        }
        Ok(None)
    }

    /// Cuts pieces out of a witness for as long as it stays one.
    pub fn shorten(&self, word: &mut Word, has: usize, budget: &Budget) -> Result<(), Stop> {
        for length in (0..2).flat_map(|_| 1..=8) {
            let mut at = 0;
            while at + length <= word.len() && word.len() - length >= self.cleared {
                let shorter = [&word[..at], &word[at + length..]].concat();
                if self.confirms(&shorter, has, budget)? { *word = shorter } else { at += 1 }
            }
        }
        Ok(())
    }

    /// Whether the parser, which shares nothing with the search, agrees that the word refutes the claim.
    pub fn confirms(&self, word: &[Symbol], has: usize, budget: &Budget) -> Result<bool, Stop> {
        let (ours, theirs) = (self.grammars[has], self.grammars[1 - has]);
        Ok(match self.relation {
            Relation::Unambiguous => match ours.count_trees(word, budget)? {
                TreeCount::Finite(count) => count > 1u32.into(),
                _ => true,
            },
            relation => {
                ours.accepts(word, budget)?
                    && theirs.accepts(word, budget)? == (relation == Relation::Disjoint)
            }
        })
    }
}
