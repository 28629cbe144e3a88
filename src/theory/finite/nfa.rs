//! The nondeterministic finite automaton: compressed sparse rows.

use super::Dfa;
use super::dfa::empty_table;
use super::membership::Shortcut;
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::{StateId, StateNames, StateSet};

/// The label of an ε-move. It sorts after every symbol.
pub(super) const EPSILON: u32 = u32::MAX;

/// A nondeterministic finite automaton, with ε-moves and any number of starts.
#[derive(Clone, Debug)]
pub struct Nfa {
    pub(super) alphabet: Alphabet,
    /// The moves of state `q` are `moves[row_starts[q]..row_starts[q + 1]]`.
    pub(super) row_starts: Vec<u32>,
    /// Label and target, sorted within each row.
    pub(super) moves: Vec<(u32, StateId)>,
    pub(super) starts: Vec<StateId>,
    pub(super) accepting: StateSet,
    pub(super) names: StateNames,
    pub(super) shortcut: Shortcut,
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
        self.row(state).iter().map(|&(label, target)| ((label != EPSILON).then_some(Symbol(label)), target))
    }

    pub(crate) fn names(&self) -> &StateNames {
        &self.names
    }

    /// The same machine under other names.
    pub(crate) fn with_names(self, names: StateNames) -> Self {
        Self { names, ..self }
    }

    #[inline]
    pub(super) fn row(&self, state: StateId) -> &[(u32, StateId)] {
        &self.moves[self.row_starts[state.index()] as usize..self.row_starts[state.index() + 1] as usize]
    }

    /// Where the state goes on the symbol, or on ε for `None`, in state order.
    #[inline]
    pub(crate) fn targets(&self, state: StateId, symbol: Option<Symbol>) -> impl Iterator<Item = StateId> {
        let (row, wanted) = (self.row(state), symbol.map_or(EPSILON, |symbol| symbol.0));
        let first = row.partition_point(|&(label, _)| label < wanted);
        row[first..].iter().take_while(move |&&(label, _)| label == wanted).map(|&(_, target)| target)
    }

    /// The number of single transitions, ε-moves included.
    pub fn move_count(&self) -> usize {
        self.moves.len()
    }

    /// Whether some move reads nothing.
    pub(crate) fn has_epsilon_moves(&self) -> bool {
        self.moves.iter().any(|&(label, _)| label == EPSILON)
    }

    /// Whether it has one start, no ε-move, and at most one move for each state and symbol.
    pub fn is_deterministic(&self) -> bool {
        let has_choice = |state| self.row(state).windows(2).any(|pair| pair[0].0 == pair[1].0);
        self.starts.len() == 1 && !self.has_epsilon_moves() && !StateId::all(self.size()).any(has_choice)
    }

    /// The same states, names and moves as a DFA, if it is deterministic.
    pub(crate) fn as_dfa(&self, budget: &Budget) -> Result<Option<Dfa>, Stop> {
        if !self.is_deterministic() {
            return Ok(None);
        }
        let mut table = empty_table(self.size(), &self.alphabet, budget)?;
        for state in StateId::all(self.size()) {
            for &(label, target) in self.row(state) {
                table[state.index() * self.alphabet.len() + label as usize] = target.0;
            }
        }
        let (accepting, names) = (self.accepting.clone(), self.names.clone());
        Ok(Some(Dfa::from_table(self.alphabet.clone(), self.size(), table, self.starts[0], accepting, names)))
    }

    /// The same states with every move turned round, and starts and accepting states exchanged.
    pub(super) fn reversed(&self, budget: &Budget) -> Result<Nfa, Stop> {
        let mut reversed = NfaBuilder::new(self.alphabet.clone(), self.size());
        reversed.reserve_moves(self.moves.len(), budget)?;
        for state in StateId::all(self.size()) {
            self.moves_from(state).for_each(|(symbol, target)| reversed.add_move(target, symbol, state));
        }
        reversed.starts = self.accepting.iter().collect();
        reversed.accepting = self.starts.iter().copied().collect();
        Ok(reversed.build(self.names.clone()))
    }

    /// The same words over the union of its alphabet and `symbols`.
    pub fn over(&self, symbols: &Alphabet, budget: &Budget) -> Result<Nfa, Stop> {
        if self.alphabet.has_classes() {
            return self.recolumned(self.alphabet.union(symbols), budget);
        }
        budget.reserve::<u32>(2 * self.moves.len() + self.size())?;
        let mut wider = Nfa { alphabet: self.alphabet.union(symbols), ..self.clone() };
        // Both alphabets are in one order, so the rows stay sorted.
        let renamed = self.alphabet.embedding(&wider.alphabet);
        for (label, _) in wider.moves.iter_mut().filter(|(label, _)| *label != EPSILON) {
            *label = renamed[*label as usize].0;
        }
        Ok(wider)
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

    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// Makes room for this many more moves, if they and the machine built from them fit.
    pub fn reserve_moves(&mut self, count: usize, budget: &Budget) -> Result<(), Stop> {
        u32::try_from(self.moves.len().saturating_add(count)).map_err(|_| Stop::TooMany("moves"))?;
        budget.reserve::<[u32; 5]>(count)?;
        self.moves.reserve(count);
        Ok(())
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
        self.starts.sort_unstable();
        self.starts.dedup();
        // A counting sort by source, after which `row_starts[q]` is where the row of `q` ends.
        let mut row_starts = vec![0u32; self.size + 1];
        for (from, ..) in &self.moves {
            row_starts[from.index() + 1] += 1;
        }
        for state in 0..self.size {
            row_starts[state + 1] += row_starts[state];
        }
        let mut moves = vec![(0, StateId(0)); self.moves.len()];
        for (from, label, to) in self.moves {
            moves[row_starts[from.index()] as usize] = (label, to);
            row_starts[from.index()] += 1;
        }
        let (mut start, mut kept) = (0, 0);
        for bound in &mut row_starts[..self.size] {
            let (end, first) = (std::mem::replace(bound, kept as u32) as usize, kept);
            moves[start..end].sort_unstable();
            for position in start..end {
                if kept == first || moves[kept - 1] != moves[position] {
                    moves[kept] = moves[position];
                    kept += 1;
                }
            }
            start = end;
        }
        row_starts[self.size] = kept as u32;
        moves.truncate(kept);
        Nfa {
            alphabet: self.alphabet,
            row_starts,
            moves,
            starts: self.starts,
            accepting: self.accepting,
            names,
            shortcut: Shortcut::default(),
        }
    }
}
