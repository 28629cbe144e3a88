//! The product of two DFAs.

use std::borrow::Cow;

use super::dfa::state_number;
use super::index::{BATCH, Index, mix, number_by_grid};
use super::{Dfa, naming};
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::{StateId, StateSet};

/// Which pairs of states accept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    And,
    Or,
    Xor,
    /// The left accepts and the right does not.
    Diff,
}

impl Op {
    #[inline]
    pub fn apply(self, left: bool, right: bool) -> bool {
        match self {
            Op::And => left & right,
            Op::Or => left | right,
            Op::Xor => left ^ right,
            Op::Diff => left & !right,
        }
    }
}

impl Dfa {
    /// Completes both over their joint alphabet, and gives the reachable pairs in breadth-first order,
    /// named as `(p,q)`.
    pub(crate) fn product(&self, other: &Dfa, op: Op, budget: &Budget) -> Result<Dfa, Stop> {
        let alphabet = self.alphabet.union(&other.alphabet);
        let (left, right) = (self.complete_over(&alphabet, budget)?, other.complete_over(&alphabet, budget)?);
        let mut search = PairSearch::new(&left, &right, budget)?;
        let mut table = Vec::new();
        while search.expand_batch(&mut table, budget)? {}
        let pairs = search.pairs;
        let accepting = StateSet::from_fn(pairs.len(), |state| {
            let [first, second] = pairs[state.index()].map(StateId);
            op.apply(left.is_accepting(first), right.is_accepting(second))
        });
        let size = pairs.len();
        let names =
            naming::of_pairs(pairs, (left.names.clone(), left.size), (right.names.clone(), right.size));
        Ok(Dfa::from_table(alphabet, size, table, StateId(0), accepting, names))
    }

    /// This machine made complete over an alphabet that includes its own.
    pub(super) fn complete_over(&self, alphabet: &Alphabet, budget: &Budget) -> Result<Cow<'_, Dfa>, Stop> {
        Ok(if self.alphabet != *alphabet {
            Cow::Owned(self.over(alphabet, budget)?.complete(budget)?)
        } else if self.is_complete() {
            Cow::Borrowed(self)
        } else {
            Cow::Owned(self.complete(budget)?)
        })
    }
}

/// Once one in this many of all pairs has been reached, a place for every pair is worth its memory.
const GRID_SPARSENESS: usize = 32;

/// How the number of a pair is found.
enum Numbers {
    Hashed(Index),
    /// For each pair, row by row, its number plus one, or 0.
    Grid(Vec<u32>),
}

/// A breadth-first search of the pairs of states of two complete DFAs over one alphabet.
pub(super) struct PairSearch<'a> {
    left: &'a Dfa,
    right: &'a Dfa,
    /// The pairs found so far.
    pub pairs: Vec<[u32; 2]>,
    expanded: usize,
    numbers: Numbers,
    batch: Vec<[u32; 2]>,
}

impl<'a> PairSearch<'a> {
    pub fn new(left: &'a Dfa, right: &'a Dfa, budget: &Budget) -> Result<Self, Stop> {
        let (numbers, batch) = (Numbers::Hashed(Index::new()), vec![[left.start.0, right.start.0]]);
        let mut search = Self { left, right, pairs: Vec::new(), expanded: 0, numbers, batch };
        search.number_batch(&mut Vec::new(), budget)?;
        Ok(search)
    }

    /// Appends the rows of the next few pairs to the product's table, and says whether there were any.
    pub fn expand_batch(&mut self, table: &mut Vec<u32>, budget: &Budget) -> Result<bool, Stop> {
        if self.expanded == self.pairs.len() {
            return Ok(false);
        }
        self.batch.clear();
        while self.expanded < self.pairs.len() && self.batch.len() < BATCH {
            let [first, second] = self.pairs[self.expanded].map(StateId);
            let targets = self.left.row(first).iter().zip(self.right.row(second));
            self.batch.extend(targets.map(|(&first, &second)| [first, second]));
            self.expanded += 1;
        }
        self.use_grid_if_dense(budget);
        self.number_batch(table, budget)?;
        budget.report(self.pairs.len() as u64, "states");
        budget.spend(self.batch.len())?;
        Ok(true)
    }

    fn use_grid_if_dense(&mut self, budget: &Budget) {
        let cells = self.left.size.saturating_mul(self.right.size);
        if matches!(self.numbers, Numbers::Hashed(_))
            && cells / GRID_SPARSENESS <= self.pairs.len()
            && budget.reserve::<u64>(cells).is_ok()
        {
            let mut grid = vec![0; cells];
            for (number, &[first, second]) in (1..).zip(&self.pairs) {
                grid[first as usize * self.right.size + second as usize] = number;
            }
            self.numbers = Numbers::Grid(grid);
        }
    }

    fn number_batch(&mut self, table: &mut Vec<u32>, budget: &Budget) -> Result<(), Stop> {
        let (pairs, batch) = (&mut self.pairs, &self.batch);
        state_number(pairs.len() + batch.len())?;
        budget.grow(pairs, batch.len())?;
        budget.grow(table, batch.len())?;
        match &mut self.numbers {
            Numbers::Hashed(index) => {
                let hash =
                    |&[first, second]: &[u32; 2]| mix(u64::from(first) << 32, u64::from(second)) as u32;
                index.make_room(batch.len(), budget)?;
                index.fetch(batch.iter().map(hash));
                for pair in batch {
                    let fresh = pairs.len() as u32;
                    let number = index.find_or_add(hash(pair), fresh, |known| pairs[known as usize] == *pair);
                    if number == fresh {
                        pairs.push(*pair);
                    }
                    table.push(number);
                }
            }
            Numbers::Grid(grid) => {
                let cell = |[first, second]: [u32; 2]| first as usize * self.right.size + second as usize;
                number_by_grid(grid, cell, batch, pairs, table);
            }
        }
        Ok(())
    }
}
