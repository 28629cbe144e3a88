//! Running an NFA on a word.

use std::cell::RefCell;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::nfa::EPSILON;
use super::{Dfa, Nfa};
use crate::theory::alphabet::Symbol;
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::StateId;

/// A set of states under construction, which is emptied in time proportional to its members.
#[derive(Default)]
pub(super) struct Frontier {
    members: Vec<StateId>,
    is_member: Vec<bool>,
}

impl Frontier {
    /// Empties the set, and makes it fit for a machine of `size` states.
    #[inline]
    pub fn reset(&mut self, size: usize) {
        for state in self.members.drain(..) {
            self.is_member[state.index()] = false;
        }
        if self.is_member.len() < size {
            self.is_member.resize(size, false);
        }
    }

    #[inline]
    pub fn insert(&mut self, state: StateId) {
        if !std::mem::replace(&mut self.is_member[state.index()], true) {
            self.members.push(state);
        }
    }

    /// Inserts the states, with no branch on whether each is new.
    #[inline]
    pub fn extend(&mut self, states: &[StateId]) {
        let mut len = self.members.len();
        self.members.extend_from_slice(states);
        for &state in states {
            self.members[len] = state;
            len += usize::from(!std::mem::replace(&mut self.is_member[state.index()], true));
        }
        self.members.truncate(len);
    }

    /// Adds every state that ε-moves lead to, and returns the work that took.
    #[inline]
    pub fn close(&mut self, nfa: &Nfa) -> usize {
        let (mut done, mut work) = (0, 0);
        while let Some(&state) = self.members.get(done) {
            for &(_, target) in nfa.row(state).iter().rev().take_while(|(label, _)| *label == EPSILON) {
                self.insert(target);
                work += 1;
            }
            done += 1;
        }
        done + work
    }

    /// The members, in the order of their insertion.
    #[inline]
    pub fn members(&self) -> &[StateId] {
        &self.members
    }
}

thread_local! {
    /// Kept between words, so that a short word costs little even in a large machine.
    static FRONTIERS: RefCell<[Frontier; 2]> = RefCell::default();
}

/// A DFA for an NFA that is asked about many words, if a small one exists.
#[derive(Debug, Default)]
pub(super) struct Shortcut {
    symbols_read: AtomicUsize,
    dfa: OnceLock<Option<Box<Dfa>>>,
}

impl Shortcut {
    /// The DFA is tried once this many symbols have been read, and dropped if it has more moves than
    /// that. So trying costs about as much as the questions before it.
    const SYMBOLS: usize = if cfg!(test) { 50 } else { 1 << 16 };
}

impl Clone for Shortcut {
    /// A copy of a machine is made to be changed, so it starts afresh.
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Nfa {
    /// Whether it accepts the word, which must be over its alphabet.
    pub fn accepts(&self, word: &[Symbol], budget: &Budget) -> Result<bool, Stop> {
        if let Some(dfa) = self.shortcut(word.len(), budget)? {
            return Ok(dfa.accepts(word));
        }
        self.run(&self.starts, word, budget, |reached| reached.iter().any(|&state| self.is_accepting(state)))
    }

    fn shortcut(&self, word_length: usize, budget: &Budget) -> Result<Option<&Dfa>, Stop> {
        let Shortcut { symbols_read, dfa } = &self.shortcut;
        if dfa.get().is_none()
            && self.size() <= Shortcut::SYMBOLS / 8
            && symbols_read.fetch_add(word_length + 1, Ordering::Relaxed) > Shortcut::SYMBOLS
        {
            let built = match self.determinize_within(Shortcut::SYMBOLS, budget) {
                Err(Stop::Memory(_)) => None,
                built => built?,
            };
            dfa.get_or_init(|| built.map(Box::new));
        }
        Ok(dfa.get().and_then(Option::as_deref))
    }

    /// The states that the word leads to from the starts, in state order.
    pub(crate) fn after(&self, word: &[Symbol], budget: &Budget) -> Result<Vec<StateId>, Stop> {
        self.run(&self.starts, word, budget, sorted)
    }

    /// The states that ε-moves lead to from these, themselves included, in state order.
    pub(crate) fn closure(&self, states: &[StateId], budget: &Budget) -> Result<Vec<StateId>, Stop> {
        self.run(states, &[], budget, sorted)
    }

    /// Where these states go on a symbol and then ε-moves, in state order.
    pub(crate) fn step(
        &self,
        states: &[StateId],
        symbol: Symbol,
        budget: &Budget,
    ) -> Result<Vec<StateId>, Stop> {
        self.run(states, &[symbol], budget, sorted)
    }

    fn run<T>(
        &self,
        from: &[StateId],
        word: &[Symbol],
        budget: &Budget,
        conclude: impl FnOnce(&[StateId]) -> T,
    ) -> Result<T, Stop> {
        FRONTIERS.with_borrow_mut(|[current, next]| {
            current.reset(self.size());
            current.extend(from);
            budget.spend(current.close(self))?;
            for &symbol in word {
                next.reset(self.size());
                for &state in current.members() {
                    self.targets(state, Some(symbol)).for_each(|target| next.insert(target));
                }
                budget.spend(next.close(self))?;
                std::mem::swap(current, next);
                if current.members().is_empty() {
                    break;
                }
            }
            Ok(conclude(current.members()))
        })
    }
}

fn sorted(states: &[StateId]) -> Vec<StateId> {
    let mut states = states.to_vec();
    states.sort_unstable();
    states
}
