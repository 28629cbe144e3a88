//! The deterministic finite automaton: one flat table.

use super::Nfa;
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};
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

    pub(crate) fn all_words(alphabet: &Alphabet) -> Dfa {
        let (table, accepting) = (vec![0; alphabet.len()], StateSet::from_fn(1, |_| true));
        Dfa::from_table(alphabet.clone(), 1, table, StateId(0), accepting, StateNames::numbered())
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

    /// The same machine under other names.
    pub(crate) fn with_names(self, names: StateNames) -> Self {
        Self { names, ..self }
    }

    /// The state's target for each symbol, or [`Self::NO_MOVE`].
    #[inline]
    pub(crate) fn row(&self, state: StateId) -> &[u32] {
        let width = self.alphabet.len();
        &self.table[state.index() * width..][..width]
    }

    /// The moves out of a state, by symbol.
    pub fn moves_from(&self, state: StateId) -> impl Iterator<Item = (Symbol, StateId)> + Clone + '_ {
        let moves = self.alphabet.symbols().zip(self.row(state));
        moves
            .filter(|&(_, &target)| target != Self::NO_MOVE)
            .map(|(symbol, &target)| (symbol, StateId(target)))
    }

    /// The number of single transitions.
    pub fn move_count(&self) -> usize {
        self.table.iter().filter(|&&target| target != Self::NO_MOVE).count()
    }

    /// Whether no move is missing.
    pub fn is_complete(&self) -> bool {
        !self.table.contains(&Self::NO_MOVE)
    }

    /// Whether it accepts the word, which must be over its alphabet.
    pub fn accepts(&self, word: &[Symbol]) -> bool {
        let end = word.iter().try_fold(self.start, |state, &symbol| self.next(state, symbol));
        end.is_some_and(|state| self.is_accepting(state))
    }

    /// The same states, names and moves, as an NFA.
    pub fn to_nfa(&self, budget: &Budget) -> Result<Nfa, Stop> {
        let move_count = self.move_count();
        u32::try_from(move_count).map_err(|_| Stop::TooMany("moves"))?;
        budget.reserve::<u32>(2 * move_count + self.size)?;
        let mut moves = Vec::with_capacity(move_count);
        let mut row_starts = Vec::with_capacity(self.size + 1);
        row_starts.push(0);
        for state in StateId::all(self.size) {
            budget.spend(self.alphabet.len())?;
            moves.extend(self.moves_from(state).map(|(symbol, target)| (symbol.0, target)));
            row_starts.push(moves.len() as u32);
        }
        Ok(Nfa {
            alphabet: self.alphabet.clone(),
            row_starts,
            moves,
            starts: vec![self.start],
            accepting: self.accepting.clone(),
            names: self.names.clone(),
            shortcut: Default::default(),
        })
    }

    /// The same words over the union of its alphabet and `symbols`. The new moves are missing.
    pub fn over(&self, symbols: &Alphabet, budget: &Budget) -> Result<Dfa, Stop> {
        self.recolumned(self.alphabet.union(symbols), budget)
    }

    /// The same machine, with a last state `dead` for the missing moves if there are any.
    pub fn complete(&self, budget: &Budget) -> Result<Dfa, Stop> {
        let length = self.table.len() + self.alphabet.len();
        budget.reserve::<u32>(length)?;
        if self.is_complete() {
            return Ok(self.clone());
        }
        let dead = state_number(self.size)?;
        let mut table = Vec::with_capacity(length);
        table.extend(self.table.iter().map(|&target| target.min(dead)));
        table.resize(length, dead);
        let names = self.names.with_extra(self.size, "dead");
        Ok(Dfa::from_table(
            self.alphabet.clone(),
            self.size + 1,
            table,
            self.start,
            self.accepting.clone(),
            names,
        ))
    }

    /// The complete DFA of the words over its alphabet that it rejects.
    pub fn complement(&self, budget: &Budget) -> Result<Dfa, Stop> {
        let complete = self.complete(budget)?;
        let accepting = self.accepting.complement(complete.size);
        Ok(Dfa { accepting, ..complete })
    }
}

/// A table for `size` states in which every move is missing.
pub(crate) fn empty_table(size: usize, alphabet: &Alphabet, budget: &Budget) -> Result<Vec<u32>, Stop> {
    let length = size.saturating_mul(alphabet.len());
    budget.reserve::<u32>(length)?;
    // Gigabytes take seconds to fill.
    let mut table = Vec::with_capacity(length);
    while table.len() < length {
        let piece = (length - table.len()).min(1 << 20);
        budget.spend(piece)?;
        table.resize(table.len() + piece, Dfa::NO_MOVE);
    }
    Ok(table)
}

/// The number of the state that follows `count` others.
#[inline]
pub(super) fn state_number(count: usize) -> Result<u32, Stop> {
    u32::try_from(count).ok().filter(|&number| number < Dfa::NO_MOVE - 1).ok_or(Stop::TooMany("states"))
}
