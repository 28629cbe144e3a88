//! Sets of an NFA's states, stored end to end and numbered, and the moves between them.

use super::Nfa;
use super::dfa::state_number;
use super::index::{Index, fetch, hash_words, number_by_grid};
use super::membership::Frontier;
use super::nfa::EPSILON;
use crate::theory::alphabet::Symbol;
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::StateId;

/// The sets of a machine with at most this many states are all stored as bits.
const SMALL_MACHINE: usize = 512;

/// Once one in this many of all subsets has been found, a place for every subset is worth its memory.
const GRID_SPARSENESS: usize = 16;

/// A list of sets. The *code* of a set is a bit for each state, in `width` words, or its members in
/// order if they take fewer words and the machine is not small. So each set has one code.
pub(super) struct Subsets {
    width: usize,
    codes: Vec<u32>,
    /// Where each code starts, and the last ends. `None` if the machine is small.
    bounds: Option<Vec<usize>>,
    len: usize,
}

impl Subsets {
    pub fn new(machine_size: usize) -> Self {
        let bounds = (machine_size > SMALL_MACHINE).then(|| vec![0]);
        Self { width: machine_size.div_ceil(32).max(1), codes: Vec::new(), bounds, len: 0 }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// The number of words in all the codes.
    pub fn words(&self) -> usize {
        self.codes.len()
    }

    /// The number of words in a set that is stored as bits.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Whether the machine is small, so that every code has the same length.
    #[inline]
    pub fn are_all_bits(&self) -> bool {
        self.bounds.is_none()
    }

    #[inline]
    pub fn code(&self, number: u32) -> &[u32] {
        let number = number as usize;
        match &self.bounds {
            None => &self.codes[number * self.width..][..self.width],
            Some(bounds) => &self.codes[bounds[number]..bounds[number + 1]],
        }
    }

    /// Brings the codes of these sets into the cache.
    #[inline]
    fn fetch(&self, numbers: &[u32]) {
        let numbers = numbers.iter().map(|&number| number as usize);
        match &self.bounds {
            None => fetch(&self.codes, numbers.map(|number| number * self.width)),
            Some(bounds) => fetch(&self.codes, numbers.map(|number| bounds[number])),
        }
    }

    #[inline]
    fn push(&mut self, code: &[u32]) {
        self.codes.extend_from_slice(code);
        if let Some(bounds) = &mut self.bounds {
            bounds.push(self.codes.len());
        }
        self.len += 1;
    }

    /// Appends the code of the set of these distinct states to `out`.
    fn encode(&self, members: &[StateId], out: &mut Vec<u32>) {
        let start = out.len();
        if self.bounds.is_some() && members.len() < self.width {
            out.extend(members.iter().map(|state| state.0));
            out[start..].sort_unstable();
        } else {
            out.resize(start + self.width, 0);
            let bits = &mut out[start..];
            members.iter().for_each(|&state| set_bit(bits, state));
        }
    }

    /// A bit for each state, set for these.
    pub fn bits_of(&self, members: impl IntoIterator<Item = StateId>) -> Vec<u32> {
        let mut bits = vec![0; self.width];
        members.into_iter().for_each(|state| set_bit(&mut bits, state));
        bits
    }

    /// Whether some member of the set has its bit set.
    #[inline]
    pub fn meets(&self, number: u32, bits: &[u32]) -> bool {
        let code = self.code(number);
        if code.len() < self.width {
            code.iter().any(|&state| has_bit(bits, state))
        } else {
            code.iter().zip(bits).fold(0, |common, (word, other)| common | word & other) != 0
        }
    }

    /// Visits the members of a set in order.
    #[inline]
    pub fn for_each_member(&self, number: u32, mut visit: impl FnMut(StateId)) {
        let code = self.code(number);
        if code.len() < self.width {
            return code.iter().for_each(|&state| visit(StateId(state)));
        }
        for_each_bit(code, visit);
    }

    /// Whether every member of the set `small` is in the set `large`.
    #[inline]
    pub fn is_subset(&self, small: u32, large: u32) -> bool {
        let (small, large) = (self.code(small), self.code(large));
        match (small.len() < self.width, large.len() < self.width) {
            (false, false) => small.iter().zip(large).all(|(small, large)| small & !large == 0),
            (false, true) => false,
            (true, false) => small.iter().all(|&state| has_bit(large, state)),
            (true, true) => {
                let mut rest = large.iter();
                small.iter().all(|state| rest.find(|&other| other >= state) == Some(state))
            }
        }
    }
}

#[inline]
pub(super) fn for_each_bit(bits: &[u32], mut visit: impl FnMut(StateId)) {
    for (position, &word) in bits.iter().enumerate() {
        let mut rest = word;
        while rest != 0 {
            visit(StateId(position as u32 * 32 + rest.trailing_zeros()));
            rest &= rest - 1;
        }
    }
}

#[inline]
pub(super) fn set_bit(bits: &mut [u32], state: StateId) {
    bits[state.index() / 32] |= 1 << (state.0 % 32);
}

#[inline]
fn has_bit(bits: &[u32], state: u32) -> bool {
    bits[state as usize / 32] >> (state % 32) & 1 == 1
}

/// The codes of some sets, waiting to be numbered.
#[derive(Default)]
pub(super) struct Codes {
    words: Vec<u32>,
    /// Where each code ends, unless all are bits.
    ends: Vec<usize>,
    len: usize,
    hashes: Vec<u32>,
}

impl Codes {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn clear(&mut self) {
        self.words.clear();
        self.ends.clear();
        self.len = 0;
    }

    /// Adds the set of these distinct states.
    #[inline]
    pub fn push_members(&mut self, sets: &Subsets, members: &[StateId], budget: &Budget) -> Result<(), Stop> {
        budget.grow(&mut self.words, sets.width)?;
        sets.encode(members, &mut self.words);
        self.ends.push(self.words.len());
        self.len += 1;
        Ok(())
    }

    /// Adds the set whose bits these are.
    pub fn push_set(&mut self, sets: &Subsets, bits: &[u32], budget: &Budget) -> Result<(), Stop> {
        budget.grow(&mut self.words, sets.width)?;
        if !sets.are_all_bits()
            && bits.iter().map(|word| word.count_ones() as usize).sum::<usize>() < sets.width
        {
            for_each_bit(bits, |state| self.words.push(state.0));
        } else {
            self.words.extend_from_slice(bits);
        }
        self.ends.push(self.words.len());
        self.len += 1;
        Ok(())
    }

    /// Adds the sets of a small machine whose bits these are.
    #[inline]
    pub fn push_bits(&mut self, bits: &[u32], count: usize) {
        self.words.extend_from_slice(bits);
        self.len += count;
    }
}

/// Distinct sets, numbered in the order in which they were first seen.
pub(super) struct SubsetTable {
    pub sets: Subsets,
    index: Index,
    /// Takes the place of the index once a fair share of a tiny machine's subsets have been found.
    grid: Vec<u32>,
    machine_size: usize,
    scratch: Vec<u32>,
}

impl SubsetTable {
    pub fn new(machine_size: usize) -> Self {
        Self {
            sets: Subsets::new(machine_size),
            index: Index::new(),
            grid: Vec::new(),
            machine_size,
            scratch: Vec::new(),
        }
    }

    /// The sets alone, in no more memory than they need.
    pub fn into_sets(mut self) -> Subsets {
        self.sets.codes.shrink_to_fit();
        self.sets
    }

    /// The number of the set of these distinct states, which is added if it is new. Not for use after a batch.
    pub fn intern_members(&mut self, members: &[StateId], budget: &Budget) -> Result<u32, Stop> {
        let mut code = std::mem::take(&mut self.scratch);
        code.clear();
        self.sets.encode(members, &mut code);
        self.make_room(1, code.len(), budget)?;
        let number = self.intern(&code, hash_words(&code));
        self.scratch = code;
        Ok(number)
    }

    /// Appends the number of each set of the batch to `numbers`.
    pub fn intern_batch(
        &mut self,
        batch: &mut Codes,
        numbers: &mut Vec<u32>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let Codes { words, ends, len, hashes } = batch;
        self.use_grid_if_dense(budget);
        self.make_room(*len, words.len(), budget)?;
        budget.grow(numbers, *len)?;
        match self.sets.width {
            _ if !self.grid.is_empty() => {
                number_by_grid(&mut self.grid, |code| code as usize, words, &mut self.sets.codes, numbers);
                self.sets.len = self.sets.codes.len();
            }
            // Hashing, comparing and copying so few words is far quicker when their number is a constant.
            1 => self.intern_all(words.chunks_exact(1), hashes, numbers),
            2 => self.intern_all(words.chunks_exact(2), hashes, numbers),
            width if self.sets.are_all_bits() => self.intern_all(words.chunks_exact(width), hashes, numbers),
            _ => {
                let codes =
                    ends.iter().scan(0, |start, &end| Some(&words[std::mem::replace(start, end)..end]));
                self.intern_all(codes, hashes, numbers);
            }
        }
        budget.spend(words.len() + *len)
    }

    fn use_grid_if_dense(&mut self, budget: &Budget) {
        if self.grid.is_empty()
            && self.machine_size < 32
            && let cells = 1 << self.machine_size
            && cells / GRID_SPARSENESS <= self.sets.len
            && budget.reserve::<u64>(cells).is_ok()
        {
            (self.index, self.grid) = (Index::new(), vec![0; cells]);
            (1..).zip(&self.sets.codes).for_each(|(number, &code)| self.grid[code as usize] = number);
        }
    }

    #[inline(always)]
    fn intern_all<'c>(
        &mut self,
        codes: impl Iterator<Item = &'c [u32]> + Clone,
        hashes: &mut Vec<u32>,
        numbers: &mut Vec<u32>,
    ) {
        hashes.clear();
        hashes.extend(codes.clone().map(hash_words));
        self.index.fetch(hashes.iter().copied());
        // The guesses wait where the numbers will be, so that the loop that fetches their codes is short.
        let first = numbers.len();
        numbers.extend(hashes.iter().map(|&hash| self.index.guess(hash)));
        self.sets.fetch(&numbers[first..]);
        numbers.truncate(first);
        for (code, &hash) in codes.zip(&*hashes) {
            numbers.push(self.intern(code, hash));
        }
    }

    fn make_room(&mut self, sets: usize, words: usize, budget: &Budget) -> Result<(), Stop> {
        state_number(self.sets.len + sets)?;
        self.index.make_room(sets, budget)?;
        budget.grow(&mut self.sets.codes, words)?;
        self.sets.bounds.as_mut().map_or(Ok(()), |bounds| budget.grow(bounds, sets))
    }

    #[inline(always)]
    fn intern(&mut self, code: &[u32], hash: u32) -> u32 {
        let fresh = self.sets.len as u32;
        let is_code = |known: &[u32]| {
            known.len() == code.len()
                && code.iter().zip(known).fold(0, |differ, (a, b)| differ | (a ^ b)) == 0
        };
        let number = self.index.find_or_add(hash, fresh, |known| is_code(self.sets.code(known)));
        if number == fresh {
            self.sets.push(code);
        }
        number
    }
}

/// Works out where a set of one machine's states goes on each symbol.
pub(super) struct Stepper {
    has_epsilon_moves: bool,
    /// For each symbol, the targets of the moves gathered, with repeats.
    targets: Vec<Vec<StateId>>,
    /// The symbols that have targets.
    symbols: Vec<Symbol>,
    frontier: Frontier,
}

impl Stepper {
    pub fn new(nfa: &Nfa) -> Self {
        Self {
            has_epsilon_moves: nfa.has_epsilon_moves(),
            targets: vec![Vec::new(); nfa.alphabet.len()],
            symbols: Vec::new(),
            frontier: Frontier::default(),
        }
    }

    pub fn has_epsilon_moves(&self) -> bool {
        self.has_epsilon_moves
    }

    /// Forgets the moves gathered.
    pub fn clear(&mut self) {
        for symbol in self.symbols.drain(..) {
            self.targets[symbol.index()].clear();
        }
    }

    /// Adds the moves of one member of the set, and returns the work that took.
    #[inline]
    pub fn gather(&mut self, nfa: &Nfa, state: StateId) -> usize {
        let row = nfa.row(state);
        for &(label, target) in row.iter().take_while(|(label, _)| *label != EPSILON) {
            let targets = &mut self.targets[label as usize];
            if targets.is_empty() {
                self.symbols.push(Symbol(label));
            }
            targets.push(target);
        }
        1 + row.len()
    }

    /// Puts the symbols on which some member moves in order, and says how many they are.
    pub fn sort_symbols(&mut self) -> usize {
        self.symbols.sort_unstable();
        self.symbols.len()
    }

    /// One of the symbols on which some member moves.
    pub fn symbol(&self, position: usize) -> Symbol {
        self.symbols[position]
    }

    /// The distinct states that the members reach by the symbol and then ε-moves, in no order.
    #[inline]
    pub fn reached_by(&mut self, nfa: &Nfa, symbol: Symbol, budget: &Budget) -> Result<&[StateId], Stop> {
        let targets = &self.targets[symbol.index()];
        self.frontier.reset(nfa.size());
        self.frontier.extend(targets);
        let closing = if self.has_epsilon_moves { self.frontier.close(nfa) } else { 0 };
        budget.spend(1 + targets.len() + closing)?;
        Ok(self.frontier.members())
    }
}
