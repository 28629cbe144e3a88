//! A tape that grows in both directions.

use std::ops::Range;

use bytemuck::{cast_slice, cast_slice_mut};

use super::rule::Cell;
use crate::theory::budget::{Budget, Stop};

/// Cells packed into 64-bit words: a byte each, or four bytes each if the symbols need that.
/// Positions count from the first cell of the input.
#[derive(Clone, Debug)]
pub(crate) struct Tape {
    pub(super) words: Vec<u64>,
    /// The word that starts with position 0.
    pub(super) origin: usize,
    pub(super) head: isize,
    narrow: bool,
}

impl Tape {
    /// A blank tape for cells below `symbols`.
    pub(super) fn new(symbols: usize) -> Self {
        Self { words: vec![0; 4], origin: 1, head: 0, narrow: symbols <= 256 }
    }

    /// Whether a cell takes one byte.
    pub(super) fn is_narrow(&self) -> bool {
        self.narrow
    }

    pub fn head(&self) -> isize {
        self.head
    }

    /// The binary logarithm of the number of cells in a word.
    #[inline]
    fn shift(&self) -> u32 {
        if self.narrow { 3 } else { 1 }
    }

    /// Where a position is among the cells stored; out of range if it is not stored.
    #[inline]
    pub(super) fn index(&self, position: isize) -> usize {
        (self.origin << self.shift()).wrapping_add_signed(position)
    }

    /// The number of cells stored.
    pub(super) fn capacity(&self) -> usize {
        self.words.len() << self.shift()
    }

    #[inline]
    pub fn get(&self, position: isize) -> Cell {
        let index = self.index(position);
        Cell(if self.narrow {
            cast_slice::<u64, u8>(&self.words).get(index).map_or(0, |&byte| byte.into())
        } else {
            cast_slice::<u64, u32>(&self.words).get(index).copied().unwrap_or(0)
        })
    }

    #[inline]
    pub(super) fn set(&mut self, position: isize, cell: Cell, budget: &Budget) -> Result<(), Stop> {
        while self.index(position) >= self.capacity() {
            self.grow(position < 0, budget)?;
        }
        let index = self.index(position);
        if self.narrow {
            cast_slice_mut::<u64, u8>(&mut self.words)[index] = cell.0 as u8;
        } else {
            cast_slice_mut::<u64, u32>(&mut self.words)[index] = cell.0;
        }
        Ok(())
    }

    /// Stores half as many cells again, on one side.
    #[cold]
    pub(super) fn grow(&mut self, leftwards: bool, budget: &Budget) -> Result<(), Stop> {
        let added = self.words.len() / 2;
        budget.grow(&mut self.words, added)?;
        self.words.resize(self.words.len() + added, 0);
        if leftwards {
            self.words.rotate_right(added);
            self.origin += added;
        }
        Ok(())
    }

    /// From the first cell that is not blank to the last; empty, at the head, if all are blank.
    pub fn written(&self) -> Range<isize> {
        let used = |word: &u64| *word != 0;
        let (Some(first), Some(last)) = (self.words.iter().position(used), self.words.iter().rposition(used))
        else {
            return self.head..self.head;
        };
        let position = |word: usize| (word as isize - self.origin as isize) << self.shift();
        let mut range = position(first)..position(last + 1);
        while self.get(range.start) == Cell::BLANK {
            range.start += 1;
        }
        while self.get(range.end - 1) == Cell::BLANK {
            range.end -= 1;
        }
        range
    }

    /// Whether both hold the same symbols in the same places, and have their heads in one place.
    pub(super) fn same_as(&self, other: &Tape) -> bool {
        if self.head != other.head || self.get(self.head) != other.get(self.head) {
            return false;
        }
        let mut written = self.written();
        written == other.written() && written.all(|position| self.get(position) == other.get(position))
    }

    /// A hash of the contents: the sum of a share for each word, to which blank words add nothing.
    pub(super) fn hash(&self) -> u64 {
        let shares = self.words.iter().enumerate().map(|(index, &word)| self.share(index, word));
        shares.fold(0, u64::wrapping_add)
    }

    /// The share of [`Self::hash`] that a write at this position can change.
    #[inline]
    pub(super) fn hash_share(&self, position: isize) -> u64 {
        let index = self.index(position) >> self.shift();
        self.words.get(index).map_or(0, |&word| self.share(index, word))
    }

    #[inline]
    fn share(&self, index: usize, word: u64) -> u64 {
        let place = (index as u64).wrapping_sub(self.origin as u64);
        fold(word, (place << 1 | 1).wrapping_mul(GOLDEN))
    }
}

/// An odd number whose bits show no pattern: 2⁶⁴ over the golden ratio.
pub(super) const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

/// Both halves of a product, so that every bit of either factor reaches every bit of the result.
#[inline]
pub(super) fn fold(a: u64, b: u64) -> u64 {
    let product = u128::from(a) * u128::from(b);
    product as u64 ^ (product >> 64) as u64
}
