//! The nondeterministic finite automaton: compressed sparse rows.

use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::states::{StateId, StateNames, StateSet};

/// The label of an ε-move. It sorts after every symbol.
const EPSILON: u32 = u32::MAX;

/// A nondeterministic finite automaton, with ε-moves and any number of starts.
#[derive(Clone, Debug)]
pub struct Nfa {
    alphabet: Alphabet,
    /// The moves of state `q` are `moves[row_starts[q]..row_starts[q + 1]]`.
    row_starts: Vec<u32>,
    /// Label and target, sorted within each row.
    moves: Vec<(u32, StateId)>,
    starts: Vec<StateId>,
    accepting: StateSet,
    names: StateNames,
}

impl Nfa {
    /// The symbols that it reads.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The number of states.
    pub fn size(&self) -> usize {
        self.row_starts.len() - 1
    }

    /// The start states, in order.
    pub fn starts(&self) -> &[StateId] {
        &self.starts
    }

    /// Whether the state accepts.
    #[inline]
    pub fn is_accepting(&self, state: StateId) -> bool {
        self.accepting.contains(state)
    }

    /// The moves out of a state, by symbol and then target. `None` is ε, and comes last.
    pub fn moves_from(&self, state: StateId) -> impl Iterator<Item = (Option<Symbol>, StateId)> + Clone + '_ {
        let row = self.row_starts[state.index()] as usize..self.row_starts[state.index() + 1] as usize;
        self.moves[row].iter().map(|&(label, target)| ((label != EPSILON).then_some(Symbol(label)), target))
    }

    pub(crate) fn names(&self) -> &StateNames {
        &self.names
    }
}

/// Collects the parts of an [`Nfa`] in any order. Repeated moves count once.
#[derive(Debug)]
pub(crate) struct NfaBuilder {
    alphabet: Alphabet,
    size: usize,
    moves: Vec<(StateId, u32, StateId)>,
    starts: Vec<StateId>,
    accepting: StateSet,
}

impl NfaBuilder {
    /// A machine with `size` states so far.
    pub fn new(alphabet: Alphabet, size: usize) -> Self {
        Self { alphabet, size, moves: Vec::new(), starts: Vec::new(), accepting: StateSet::default() }
    }

    pub fn add_state(&mut self) -> StateId {
        self.size += 1;
        StateId(self.size as u32 - 1)
    }

    pub fn add_start(&mut self, state: StateId) {
        self.starts.push(state);
    }

    pub fn add_accepting(&mut self, state: StateId) {
        self.accepting.insert(state);
    }

    /// Adds a move on a symbol, or on ε for `None`.
    #[inline]
    pub fn add_move(&mut self, from: StateId, symbol: Option<Symbol>, to: StateId) {
        self.moves.push((from, symbol.map_or(EPSILON, |symbol| symbol.0), to));
    }

    pub fn build(mut self, names: StateNames) -> Nfa {
        self.moves.sort_unstable();
        self.moves.dedup();
        self.starts.sort_unstable();
        self.starts.dedup();
        let mut row_starts = vec![0; self.size + 1];
        for (from, ..) in &self.moves {
            row_starts[from.index() + 1] += 1;
        }
        for state in 0..self.size {
            row_starts[state + 1] += row_starts[state];
        }
        Nfa {
            alphabet: self.alphabet,
            row_starts,
            moves: self.moves.into_iter().map(|(_, label, to)| (label, to)).collect(),
            starts: self.starts,
            accepting: self.accepting,
            names,
        }
    }
}
