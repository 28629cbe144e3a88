//! The subset construction.

use super::index::BATCH;
use super::subsets::{Codes, Stepper, SubsetTable, Subsets, set_bit};
use super::{Dfa, Nfa, naming};
use crate::theory::alphabet::Symbol;
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::{StateId, StateNames, StateSet};

impl Nfa {
    /// The complete DFA of the reachable subsets, in breadth-first order, named as `{q0,q1}` and `∅`.
    pub fn determinize(&self, budget: &Budget) -> Result<Dfa, Stop> {
        let mut search = SubsetSearch::new(self, budget)?;
        while search.expand_batch(budget)? {}
        let (dfa, subsets) = search.finish();
        Ok(dfa.with_names(naming::of_subsets(subsets, (self.names.clone(), self.size()))))
    }

    /// As [`Self::determinize`], with the states named `q0`, `q1`, …
    pub(crate) fn determinize_numbered(&self, budget: &Budget) -> Result<Dfa, Stop> {
        self.determinize_within(usize::MAX, budget)?.ok_or(Stop::TooMany("moves"))
    }

    /// As [`Self::determinize_numbered`], unless the DFA has more than about so many moves.
    pub(crate) fn determinize_within(&self, most_moves: usize, budget: &Budget) -> Result<Option<Dfa>, Stop> {
        let mut search = SubsetSearch::new(self, budget)?;
        while search.expand_batch(budget)? {
            if search.table.len() > most_moves {
                return Ok(None);
            }
        }
        Ok(Some(search.finish().0))
    }
}

/// The work of looking up the target of one move, where following one move of an NFA counts 1.
pub(super) const MOVE_WORK: usize = 4;

/// A breadth-first search of the subsets, which numbers their targets a batch at a time.
pub(super) struct SubsetSearch<'a> {
    nfa: &'a Nfa,
    found: SubsetTable,
    expanded: u32,
    table: Vec<u32>,
    stepper: Stepper,
    byte_moves: Option<ByteMoves<'a>>,
    batch: Codes,
    /// The number of `∅`, once it is found. From then on, only other targets join a batch.
    empty_set: Option<u32>,
    /// The place in the table of each set of the batch, and its number.
    cells: Vec<usize>,
    numbers: Vec<u32>,
    /// The bits of a set for each symbol.
    target_bits: Vec<u32>,
    work: usize,
}

impl<'a> SubsetSearch<'a> {
    pub fn new(nfa: &'a Nfa, budget: &Budget) -> Result<Self, Stop> {
        let mut found = SubsetTable::new(nfa.size());
        found.intern_members(&nfa.closure(&nfa.starts, budget)?, budget)?;
        Ok(Self {
            nfa,
            byte_moves: ByteMoves::new(nfa, &found.sets),
            found,
            expanded: 0,
            table: Vec::new(),
            stepper: Stepper::new(nfa),
            batch: Codes::default(),
            empty_set: None,
            cells: Vec::new(),
            numbers: Vec::new(),
            target_bits: Vec::new(),
            work: 0,
        })
    }

    pub fn work(&self) -> usize {
        self.work
    }

    /// The size of its table and its sets.
    pub fn words_held(&self) -> usize {
        self.table.len() + self.found.sets.words()
    }

    /// Adds the rows of the next few subsets to the table, and says whether there were any.
    pub fn expand_batch(&mut self, budget: &Budget) -> Result<bool, Stop> {
        let (first, known) = (self.expanded, self.found.sets.len() as u32);
        self.batch.clear();
        if let Some(byte_moves) = &mut self.byte_moves {
            while self.expanded < known && self.batch.len() < BATCH {
                byte_moves.expand(
                    &self.found.sets,
                    self.expanded,
                    &mut self.stepper,
                    &mut self.batch,
                    budget,
                )?;
                self.expanded += 1;
            }
            self.found.intern_batch(&mut self.batch, &mut self.table, budget)?;
        } else {
            while self.expanded < known && self.batch.len() < BATCH {
                self.expand_by_members(budget)?;
                self.expanded += 1;
            }
            self.found.intern_batch(&mut self.batch, &mut self.numbers, budget)?;
            for (cell, number) in self.cells.drain(..).zip(self.numbers.drain(..)) {
                self.table[cell] = number;
                if self.empty_set.is_none() && self.found.sets.code(number).is_empty() {
                    self.empty_set = Some(number);
                }
            }
        }
        self.work += MOVE_WORK * self.batch.len();
        budget.report(self.found.sets.len() as u64, "states");
        Ok(first < known)
    }

    fn expand_by_members(&mut self, budget: &Budget) -> Result<(), Stop> {
        let (nfa, sets, row) = (self.nfa, &self.found.sets, self.table.len());
        let (symbols, width) = (nfa.alphabet.len(), sets.width());
        budget.spend(symbols)?;
        budget.grow(&mut self.table, symbols)?;
        self.table.resize(row + symbols, self.empty_set.unwrap_or(Dfa::NO_MOVE));

        // The targets of a large set are large too, and a move then only has to set a bit.
        if sets.code(self.expanded).len() == width && !self.stepper.has_epsilon_moves() && symbols <= width {
            self.target_bits.clear();
            budget.grow(&mut self.target_bits, symbols * width)?;
            self.target_bits.resize(symbols * width, 0);
            let (bits, mut work) = (&mut self.target_bits[..], symbols * width);
            sets.for_each_member(self.expanded, |member| {
                for &(label, target) in nfa.row(member) {
                    bits[label as usize * width + target.index() / 32] |= 1 << (target.0 % 32);
                }
                work += 1 + nfa.row(member).len();
            });
            for bits in bits.chunks_exact(width) {
                self.batch.push_set(sets, bits, budget)?;
            }
            self.cells.extend(row..row + symbols);
            self.work += work / 4;
            return budget.spend(work);
        }

        self.stepper.clear();
        sets.for_each_member(self.expanded, |member| self.work += self.stepper.gather(nfa, member));
        self.work += symbols / 8;
        let skips_empty = self.empty_set.is_some();
        for position in 0..if skips_empty { self.stepper.sort_symbols() } else { symbols } {
            let symbol = if skips_empty { self.stepper.symbol(position) } else { Symbol(position as u32) };
            let members = self.stepper.reached_by(nfa, symbol, budget)?;
            self.work += members.len();
            self.batch.push_members(sets, members, budget)?;
            self.cells.push(row + symbol.index());
        }
        Ok(())
    }

    pub fn finish(mut self) -> (Dfa, Subsets) {
        let sets = self.found.into_sets();
        let accepting_bits = sets.bits_of(self.nfa.accepting.iter());
        let accepting = StateSet::from_fn(sets.len(), |set| sets.meets(set.0, &accepting_bits));
        self.table.shrink_to_fit();
        let (alphabet, names) = (self.nfa.alphabet.clone(), StateNames::numbered());
        (Dfa::from_table(alphabet, sets.len(), self.table, StateId(0), accepting, names), sets)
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
