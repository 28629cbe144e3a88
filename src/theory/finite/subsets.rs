//! Sets of an NFA's states, stored end to end and numbered, and the moves between them.

use super::Nfa;
use super::dfa::state_number;
use super::index::{Index, mix};
use super::membership::Frontier;
use super::nfa::EPSILON;
use crate::theory::alphabet::Symbol;
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::StateId;

/// The sets of a machine with at most this many states are all stored as bits.
pub(super) const SMALL_MACHINE: usize = 512;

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

    /// The number of words in a set that is stored as bits.
    pub fn width(&self) -> usize {
        self.width
    }

    #[inline]
    pub fn code(&self, number: u32) -> &[u32] {
        let number = number as usize;
        match &self.bounds {
            None => &self.codes[number * self.width..][..self.width],
            Some(bounds) => &self.codes[bounds[number]..bounds[number + 1]],
        }
    }

    #[inline]
    fn push(&mut self, code: &[u32], budget: &Budget) -> Result<(), Stop> {
        budget.grow(&mut self.codes, code.len())?;
        self.codes.extend_from_slice(code);
        if let Some(bounds) = &mut self.bounds {
            budget.grow(bounds, 1)?;
            bounds.push(self.codes.len());
        }
        self.len += 1;
        Ok(())
    }

    /// Appends the code of the set of these distinct states to `out`.
    pub fn encode(&self, members: &[StateId], out: &mut Vec<u32>) {
        let start = out.len();
        if self.bounds.is_some() && members.len() < self.width {
            out.extend(members.iter().map(|state| state.0));
            out[start..].sort_unstable();
        } else {
            out.resize(start + self.width, 0);
            for state in members {
                out[start + state.index() / 32] |= 1 << (state.0 % 32);
            }
        }
    }

    /// Visits the members of a set in order.
    #[inline]
    pub fn for_each_member(&self, number: u32, mut visit: impl FnMut(StateId)) {
        let code = self.code(number);
        if code.len() < self.width {
            return code.iter().for_each(|&state| visit(StateId(state)));
        }
        for (position, &word) in code.iter().enumerate() {
            let mut rest = word;
            while rest != 0 {
                visit(StateId(position as u32 * 32 + rest.trailing_zeros()));
                rest &= rest - 1;
            }
        }
    }

    /// Whether every member of the set `small` is in the set `large`.
    #[inline]
    pub fn is_subset(&self, small: u32, large: u32) -> bool {
        let (small, large) = (self.code(small), self.code(large));
        match (small.len() < self.width, large.len() < self.width) {
            (false, false) => small.iter().zip(large).all(|(small, large)| small & !large == 0),
            (false, true) => false,
            (true, false) => small.iter().all(|&state| large[state as usize / 32] >> (state % 32) & 1 == 1),
            (true, true) => {
                let mut rest = large.iter();
                small.iter().all(|state| rest.find(|&other| other >= state) == Some(state))
            }
        }
    }
}

/// The hash of a set's code.
#[inline]
pub(super) fn hash_code(code: &[u32]) -> u32 {
    let (pairs, rest) = code.as_chunks::<2>();
    let hash = pairs.iter().fold(0, |hash, &[low, high]| mix(hash, u64::from(high) << 32 | u64::from(low)));
    rest.iter().fold(hash, |hash, &word| mix(hash, u64::from(word))) as u32
}

/// Distinct sets, numbered in the order in which they were first seen.
pub(super) struct SubsetTable {
    pub sets: Subsets,
    pub index: Index,
}

impl SubsetTable {
    pub fn new(machine_size: usize) -> Self {
        Self { sets: Subsets::new(machine_size), index: Index::new() }
    }

    /// The number of the set with this code and hash, which is added if it is new.
    #[inline]
    pub fn intern(&mut self, code: &[u32], hash: u32, budget: &Budget) -> Result<u32, Stop> {
        self.index.make_room(1, budget)?;
        let fresh = state_number(self.sets.len())?;
        let number = self.index.find_or_add(hash, fresh, |known| self.sets.code(known).iter().eq(code));
        if number == fresh {
            self.sets.push(code, budget)?;
        }
        Ok(number)
    }
}

/// Works out where a set of states goes on each symbol.
pub(super) struct Stepper<'a> {
    nfa: &'a Nfa,
    has_epsilon_moves: bool,
    /// For each symbol, the targets of the moves gathered, with repeats.
    targets: Vec<Vec<StateId>>,
    /// The symbols that have targets.
    symbols: Vec<Symbol>,
    frontier: Frontier,
}

impl<'a> Stepper<'a> {
    pub fn new(nfa: &'a Nfa) -> Self {
        Self {
            nfa,
            has_epsilon_moves: nfa.has_epsilon_moves(),
            targets: vec![Vec::new(); nfa.alphabet.len()],
            symbols: Vec::new(),
            frontier: Frontier::default(),
        }
    }

    /// Forgets the moves gathered.
    pub fn clear(&mut self) {
        for symbol in self.symbols.drain(..) {
            self.targets[symbol.index()].clear();
        }
    }

    /// Adds the moves of one member of the set.
    #[inline]
    pub fn gather(&mut self, state: StateId) {
        for &(label, target) in self.nfa.row(state).iter().take_while(|(label, _)| *label != EPSILON) {
            let targets = &mut self.targets[label as usize];
            if targets.is_empty() {
                self.symbols.push(Symbol(label));
            }
            targets.push(target);
        }
    }

    /// The symbols on which some member moves, in order.
    pub fn symbols(&mut self) -> &[Symbol] {
        self.symbols.sort_unstable();
        &self.symbols
    }

    /// The distinct states that the members reach by the symbol and then ε-moves, in no order.
    #[inline]
    pub fn reached_by(&mut self, symbol: Symbol, budget: &Budget) -> Result<&[StateId], Stop> {
        let targets = &self.targets[symbol.index()];
        self.frontier.reset(self.nfa.size());
        targets.iter().for_each(|&target| self.frontier.insert(target));
        let closing = if self.has_epsilon_moves { self.frontier.close(self.nfa) } else { 0 };
        budget.spend(1 + targets.len() + closing)?;
        Ok(self.frontier.members())
    }
}
