//! The deterministic finite automaton: one flat table.

use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::states::{StateId, StateNames, StateSet};

/// A deterministic finite automaton. A move may be missing, and then rejects.
#[derive(Clone, Debug)]
pub struct Dfa {
    pub(super) alphabet: Alphabet,
    pub(super) size: usize,
    /// The target of state `q` on symbol `a` is at `q * alphabet.len() + a`.
    pub(super) table: Vec<u32>,
    pub(super) start: StateId,
    pub(super) accepting: StateSet,
    pub(super) names: StateNames,
}

impl Dfa {
    /// The table entry for a missing move.
    pub(crate) const NO_MOVE: u32 = u32::MAX;

    /// `table` holds a row for each of the `size` states, with a column for each symbol.
    pub(crate) fn from_table(
        alphabet: Alphabet,
        size: usize,
        table: Vec<u32>,
        start: StateId,
        accepting: StateSet,
        names: StateNames,
    ) -> Self {
        debug_assert_eq!(table.len(), size * alphabet.len());
        Self { alphabet, size, table, start, accepting, names }
    }

    /// The symbols that it reads.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The number of states.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The start state.
    pub fn start(&self) -> StateId {
        self.start
    }

    /// Whether the state accepts.
    #[inline]
    pub fn is_accepting(&self, state: StateId) -> bool {
        self.accepting.contains(state)
    }

    /// Where the state goes on the symbol, unless that move is missing.
    #[inline]
    pub fn next(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        let target = self.table[state.index() * self.alphabet.len() + symbol.index()];
        (target != Self::NO_MOVE).then_some(StateId(target))
    }

    pub(crate) fn names(&self) -> &StateNames {
        &self.names
    }
}
