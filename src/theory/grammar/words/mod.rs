//! Listing, counting and comparing the words of grammars, length by length.
//!
//! No word is parsed. The words of each nonterminal and length are built from shorter ones, as
//! whole sets that share their common parts.

mod layers;
mod sets;
mod tally;

use num_bigint::BigUint;

pub(crate) use layers::{Algebra, Layers};
pub(crate) use sets::{Set, WordSets};
use tally::Tallies;

use super::Grammar;
use super::tables::LrMethod;
use crate::theory::alphabet::Word;
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Side, Witness};

/// Up to this length, building the sets is quicker than proving that trees may be counted instead.
const SHORT_LENGTH: usize = 12;

/// The words of a grammar, one length after another from 0.
pub(crate) struct WordsByLength {
    sets: WordSets,
    layers: Layers<WordSets>,
}

impl WordsByLength {
    pub fn new(grammar: &Grammar) -> Self {
        Self { sets: WordSets::plain(), layers: Layers::new(grammar) }
    }

    /// The words of the next length, in order.
    pub fn next(&mut self, budget: &Budget) -> Result<Vec<Word>, Stop> {
        match self.layers.next(&mut self.sets, budget)? {
            Some(set) => self.sets.list(set, budget),
            None => Ok(Vec::new()),
        }
    }
}

impl Grammar {
    /// The lengths up to `limit` at which there can be a word.
    pub(crate) fn last_length(&self, limit: usize) -> usize {
        self.longest_length().map_or(limit, |longest| longest.min(limit))
    }

    /// The words of length at most `limit`, shortest first.
    pub(crate) fn words(&self, limit: usize, budget: &Budget) -> Result<Vec<Word>, Stop> {
        let mut by_length = WordsByLength::new(self);
        let mut words = Vec::new();
        for _ in 0..=self.last_length(limit) {
            words.extend(by_length.next(budget)?);
        }
        Ok(words)
    }

    /// How many words have exactly this length, however many trees each has.
    pub(crate) fn count(&self, length: usize, budget: &Budget) -> Result<BigUint, Stop> {
        if self.last_length(length) < length {
            return Ok(BigUint::ZERO);
        }
        if let Some(count) = Tallies::checked().count(self, length, budget)? {
            return Ok(count);
        }
        if length > SHORT_LENGTH
            && (self.is_ll1(budget)? || self.is_lr(LrMethod::Lalr, budget)?)
            && let Some(count) = Tallies::unambiguous().count(self, length, budget)?
        {
            return Ok(count);
        }
        let mut sets = WordSets::plain();
        match Layers::new(self).at(length, &mut sets, budget)? {
            Some(set) => sets.count(set, budget),
            None => Ok(BigUint::ZERO),
        }
    }

    /// The shortest word of length at most `limit` that only one of the two has.
    pub(crate) fn difference_up_to(
        &self,
        other: &Grammar,
        limit: usize,
        budget: &Budget,
    ) -> Result<Option<Witness>, Stop> {
        let alphabet = self.alphabet().union(other.alphabet());
        let mut sets = WordSets::plain();
        let [mut left, mut right] = [self, other].map(|grammar| Layers::new(&grammar.over(&alphabet)));
        for _ in 0..=self.last_length(limit).max(other.last_length(limit)) {
            let (ours, theirs) = (left.next(&mut sets, budget)?, right.next(&mut sets, budget)?);
            if ours != theirs {
                let (word, is_ours) = sets.first_difference(ours, theirs);
                return Ok(Some(Witness {
                    alphabet,
                    word,
                    side: if is_ours { Side::Left } else { Side::Right },
                }));
            }
        }
        Ok(None)
    }

    /// The shortest word of length at most `limit` that has two parse trees.
    pub(crate) fn ambiguity(&self, limit: usize, budget: &Budget) -> Result<Option<Word>, Stop> {
        let mut sets = WordSets::with_repeats();
        let mut layers = Layers::new(self);
        for length in 0..=self.last_length(limit) {
            if length == SHORT_LENGTH && self.is_lr(LrMethod::Lalr, budget)? {
                break;
            }
            if let Some(word) = layers.next(&mut sets, budget)?.and_then(|set| sets.first_repeated(set)) {
                return Ok(Some(word));
            }
        }
        Ok(None)
    }
}
