//! A view of a DFA or an NFA, for what treats both alike.

use std::borrow::Cow;

use super::{Dfa, Nfa};
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::{StateId, StateNames};

/// A finite automaton of either kind.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Automaton<'a> {
    Dfa(&'a Dfa),
    Nfa(&'a Nfa),
}

impl<'a> From<&'a Dfa> for Automaton<'a> {
    fn from(dfa: &'a Dfa) -> Self {
        Self::Dfa(dfa)
    }
}

impl<'a> From<&'a Nfa> for Automaton<'a> {
    fn from(nfa: &'a Nfa) -> Self {
        Self::Nfa(nfa)
    }
}

impl<'a> Automaton<'a> {
    pub fn alphabet(self) -> &'a Alphabet {
        match self {
            Self::Dfa(dfa) => dfa.alphabet(),
            Self::Nfa(nfa) => nfa.alphabet(),
        }
    }

    /// This machine as an NFA, over an alphabet that includes its own.
    pub fn nfa_over(self, alphabet: &Alphabet, budget: &Budget) -> Result<Cow<'a, Nfa>, Stop> {
        let nfa = match self {
            Self::Dfa(dfa) => Cow::Owned(dfa.to_nfa(budget)?),
            Self::Nfa(nfa) => Cow::Borrowed(nfa),
        };
        if nfa.alphabet() == alphabet { Ok(nfa) } else { nfa.over(alphabet, budget).map(Cow::Owned) }
    }

    pub fn size(self) -> usize {
        match self {
            Self::Dfa(dfa) => dfa.size(),
            Self::Nfa(nfa) => nfa.size(),
        }
    }

    pub fn names(self) -> &'a StateNames {
        match self {
            Self::Dfa(dfa) => dfa.names(),
            Self::Nfa(nfa) => nfa.names(),
        }
    }

    pub fn starts(self) -> &'a [StateId] {
        match self {
            Self::Dfa(dfa) => std::slice::from_ref(&dfa.start),
            Self::Nfa(nfa) => nfa.starts(),
        }
    }

    #[inline]
    pub fn is_accepting(self, state: StateId) -> bool {
        match self {
            Self::Dfa(dfa) => dfa.is_accepting(state),
            Self::Nfa(nfa) => nfa.is_accepting(state),
        }
    }

    /// Visits the moves out of the state, by symbol and then target. `None` is ε, and comes last.
    #[inline]
    pub fn for_each_move(self, state: StateId, mut visit: impl FnMut(Option<Symbol>, StateId)) {
        match self {
            Self::Dfa(dfa) => dfa.moves_from(state).for_each(|(symbol, target)| visit(Some(symbol), target)),
            Self::Nfa(nfa) => nfa.moves_from(state).for_each(|(symbol, target)| visit(symbol, target)),
        }
    }

    /// Replaces `moves` with those out of the state, in the order of [`Self::for_each_move`].
    #[inline]
    pub fn list_moves(self, state: StateId, moves: &mut Vec<(Option<Symbol>, StateId)>) {
        moves.clear();
        self.for_each_move(state, |symbol, target| moves.push((symbol, target)));
    }
}
