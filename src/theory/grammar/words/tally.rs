//! Counting words by counting trees, where each word can be seen to have one. That takes time
//! polynomial in the length, while the sets of, say, the palindromes grow exponentially.

use num_bigint::BigUint;

use super::layers::{Algebra, Layers};
use crate::theory::alphabet::Symbol;
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::Grammar;

/// The number of some words, and the symbols, modulo 64, with which they begin and end: none for ε.
#[derive(Clone, PartialEq)]
pub(super) struct Tally {
    count: BigUint,
    first: u64,
    last: u64,
}

pub(super) struct Tallies {
    is_unambiguous: bool,
}

impl Tallies {
    /// Adds two counts only if the words differ in their first symbols or in their last.
    pub fn checked() -> Self {
        Self { is_unambiguous: false }
    }

    /// For a grammar that is known to be unambiguous.
    pub fn unambiguous() -> Self {
        Self { is_unambiguous: true }
    }

    /// The number of words of this length, unless some may have been counted twice.
    pub fn count(
        mut self,
        grammar: &Grammar,
        length: usize,
        budget: &Budget,
    ) -> Result<Option<BigUint>, Stop> {
        Ok(match Layers::new(grammar).at(length, &mut self, budget)? {
            Some(tally) => tally.map(|tally| tally.count),
            None => Some(BigUint::ZERO),
        })
    }
}

impl Algebra for Tallies {
    /// `None` once two sets that may overlap have been added.
    type Value = Option<Tally>;

    fn epsilon(&mut self) -> Self::Value {
        Some(Tally { count: 1u32.into(), first: 0, last: 0 })
    }

    fn symbol(&mut self, symbol: Symbol) -> Self::Value {
        let bit = 1 << (symbol.index() % 64);
        Some(Tally { count: 1u32.into(), first: bit, last: bit })
    }

    fn sum(&mut self, ours: Self::Value, theirs: &Self::Value, _: &Budget) -> Result<Self::Value, Stop> {
        let (Some(ours), Some(theirs)) = (ours, theirs) else { return Ok(None) };
        if ours.first == 0 {
            return Ok(Some(ours));
        }
        let are_disjoint =
            self.is_unambiguous || ours.first & theirs.first == 0 || ours.last & theirs.last == 0;
        Ok(are_disjoint.then(|| Tally {
            count: ours.count + &theirs.count,
            first: ours.first | theirs.first,
            last: ours.last | theirs.last,
        }))
    }

    fn product(
        &mut self,
        front: &Self::Value,
        back: &Self::Value,
        budget: &Budget,
    ) -> Result<Self::Value, Stop> {
        let (Some(front), Some(back)) = (front, back) else { return Ok(None) };
        budget.spend((front.count.bits() + back.count.bits()) as usize / 32)?;
        Ok(Some(Tally {
            count: &front.count * &back.count,
            first: if front.first == 0 { back.first } else { front.first },
            last: if back.last == 0 { front.last } else { back.last },
        }))
    }
}
