//! The subset construction.

use super::index::BATCH;
use super::subsets::{Codes, Stepper, SubsetTable, Subsets, set_bit};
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
        found.intern_members(&self.closure(&self.starts, budget)?, budget)?;
        let mut stepper = Stepper::new(self);
        let mut byte_moves = ByteMoves::new(self, &found.sets);
        let (mut table, mut batch) = (Vec::new(), Codes::default());
        let mut expanded = 0;
        while expanded < found.sets.len() as u32 {
            batch.clear();
            while expanded < found.sets.len() as u32 && batch.len() < BATCH {
                if let Some(byte_moves) = &mut byte_moves {
                    byte_moves.expand(&found.sets, expanded, &mut stepper, &mut batch, budget)?;
                } else {
                    stepper.clear();
                    found.sets.for_each_member(expanded, |member| {
                        stepper.gather(self, member);
                    });
                    for symbol in self.alphabet.symbols() {
                        batch.push_members(&found.sets, stepper.reached_by(self, symbol, budget)?, budget)?;
                    }
                }
                expanded += 1;
            }
            found.intern_batch(&mut batch, &mut table, budget)?;
            budget.report(found.sets.len() as u64, "states");
        }
        let (sets, size) = (found.sets, expanded as usize);
        let accepting_bits = sets.bits_of(self.accepting.iter());
        let accepting = StateSet::from_fn(size, |set| sets.meets(set.0, &accepting_bits));
        Ok((
            Dfa::from_table(
                self.alphabet.clone(),
                size,
                table,
                StateId(0),
                accepting,
                StateNames::numbered(),
            ),
            sets,
        ))
    }
}

/// Words that are combined together, in a vector register or two.
type Lanes = [u32; 8];

/// For a small machine, where each byte of a set's bits leads on all symbols. A set's targets are then
/// the union of a few rows, however many members and ε-moves it has. Rows are made when first needed.
struct ByteMoves<'a> {
    nfa: &'a Nfa,
    /// For each position and value of a byte, where its row starts in `rows`, or 0 if it has none yet.
    row_starts: Vec<[u32; 256]>,
    /// A row is the bits of a set for each symbol, padded to whole lanes.
    rows: Vec<Lanes>,
    /// The union for the set at hand.
    union: Vec<Lanes>,
    /// The rows of the set at hand.
    selected: Vec<u32>,
}

impl<'a> ByteMoves<'a> {
    /// Rows longer than this many words could fill more memory than they are worth.
    const LONGEST_ROW: usize = 1024;

    fn new(nfa: &'a Nfa, sets: &Subsets) -> Option<Self> {
        let (words, bytes) = (sets.width() * nfa.alphabet.len(), nfa.size().div_ceil(8));
        let empty_row = || vec![Lanes::default(); words.div_ceil(8)];
        (sets.are_all_bits() && (1..=Self::LONGEST_ROW).contains(&words)).then(|| Self {
            nfa,
            row_starts: vec![[0; 256]; bytes],
            rows: empty_row(),
            union: empty_row(),
            selected: vec![0; bytes],
        })
    }

    /// Appends the set's target for each symbol to the batch.
    #[inline]
    fn expand(
        &mut self,
        sets: &Subsets,
        set: u32,
        stepper: &mut Stepper,
        batch: &mut Codes,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let code = sets.code(set);
        for position in 0..self.selected.len() {
            let byte = (code[position / 4] >> (position % 4 * 8)) as u8;
            let mut start = self.row_starts[position][usize::from(byte)];
            if start == 0 {
                start = self.add_row(position, byte, sets, stepper, budget)?;
            }
            self.selected[position] = start;
        }
        for (column, union) in self.union.iter_mut().enumerate() {
            let rows = self.selected.iter().map(|&start| &self.rows[start as usize + column]);
            *union =
                rows.fold(Lanes::default(), |union, row| std::array::from_fn(|lane| union[lane] | row[lane]));
        }
        let symbols = self.nfa.alphabet.len();
        batch.push_bits(&self.union.as_flattened()[..sets.width() * symbols], symbols);
        Ok(())
    }

    #[cold]
    fn add_row(
        &mut self,
        position: usize,
        byte: u8,
        sets: &Subsets,
        stepper: &mut Stepper,
        budget: &Budget,
    ) -> Result<u32, Stop> {
        stepper.clear();
        for bit in (0..8).filter(|bit| byte >> bit & 1 == 1) {
            stepper.gather(self.nfa, StateId(position as u32 * 8 + bit));
        }
        let start = self.rows.len();
        budget.grow(&mut self.rows, self.union.len())?;
        self.rows.resize(start + self.union.len(), Lanes::default());
        let targets = self.rows[start..].as_flattened_mut().chunks_exact_mut(sets.width());
        for (symbol, bits) in self.nfa.alphabet.symbols().zip(targets) {
            for &state in stepper.reached_by(self.nfa, symbol, budget)? {
                set_bit(bits, state);
            }
        }
        self.row_starts[position][usize::from(byte)] = start as u32;
        Ok(start as u32)
    }
}
