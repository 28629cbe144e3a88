//! From an automaton to a short regex, by state elimination.

mod finish;
mod gnfa;
mod simplify;
mod terms;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use gnfa::Gnfa;
use terms::{Term, Terms};

use super::subsets::Subsets;
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Nfa;
use crate::theory::regex::Regex;
use crate::theory::states::{StateId, StateSet};

/// The last states to go decide the most, so for this many each choice is tried out to the end.
const STATES_TRIED_OUT: usize = 8;
/// Up to this size, other automata of the same language are tried as well.
const LARGEST_WITH_SHORTCUTS: usize = 100;
/// Regexes are compared by their written lengths up to this many bytes, and beyond it by their symbols.
const LONGEST_MEASURED: usize = 1000;

/// A simplified regex for the language.
pub(crate) fn to_regex(nfa: &Nfa, budget: &Budget) -> Result<Regex, Stop> {
    let direct = Elimination::new(nfa, budget)?;
    Ok(direct.shortcut(nfa, budget)?.map_or(direct.regex, |(_, shorter)| shorter))
}

/// Another automaton whose states give a shorter regex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shortcut {
    MinimalDfa,
    /// The minimal DFA of the reversed words, with its moves turned round.
    MinimalDfaOfReverse,
}

/// The elimination of one automaton's states, in a good order.
pub(crate) struct Elimination {
    /// The states on a path from a start to acceptance, in the order in which they go.
    pub order: Vec<StateId>,
    pub regex: Regex,
    length: Length,
    terms: Terms,
}

/// Characters, then symbols.
type Length = (usize, u64);

impl Elimination {
    pub fn new(nfa: &Nfa, budget: &Budget) -> Result<Self, Stop> {
        let useful = nfa.useful_states(budget)?;
        let mut search = Search { terms: Terms::new(), alphabet: nfa.alphabet(), budget };
        let mut gnfa = Gnfa::new(nfa, &useful, &mut search.terms, budget)?;
        let mut left: Vec<StateId> = useful.iter().collect();
        let mut order = search.cheapest_first(&mut gnfa, &mut left, STATES_TRIED_OUT)?;
        while !left.is_empty() {
            let state = left.remove(search.best_choice(&gnfa, &left)?);
            gnfa.eliminate(state, &mut search.terms, budget)?;
            order.push(state);
        }
        let (regex, length) = search.result(&gnfa)?;
        Ok(Self { order, regex, length, terms: search.terms })
    }

    /// A clearly shorter regex for the same automaton, if one of its minimal DFAs gives one.
    pub fn shortcut(&self, nfa: &Nfa, budget: &Budget) -> Result<Option<(Shortcut, Regex)>, Stop> {
        if self.order.len() > LARGEST_WITH_SHORTCUTS {
            return Ok(None);
        }
        let trimmed = nfa.trim(budget)?;
        let minimal = |nfa: &Nfa| {
            let Some(mut subsets) = Subsets::new(nfa, budget)? else { return Ok(None) };
            let Some(dfa) = subsets.whole(4 * LARGEST_WITH_SHORTCUTS)? else { return Ok(None) };
            let minimal = dfa.minimize(budget)?.trim(budget)?;
            (minimal.size() <= 2 * self.order.len()).then(|| minimal.to_nfa(budget)).transpose()
        };
        let backwards = minimal(&super::reverse(&trimmed, budget)?)?;
        let candidates = [
            (Shortcut::MinimalDfa, minimal(&trimmed)?),
            (Shortcut::MinimalDfaOfReverse, backwards.map(|nfa| super::reverse(&nfa, budget)).transpose()?),
        ];
        // The regex of the user's own states is the one they can check, so it is kept if it comes close.
        let mut to_beat = match self.length {
            (LONGEST_MEASURED, symbols) => (LONGEST_MEASURED, symbols),
            (characters, _) => (characters - characters / 8, 0),
        };
        let mut best = None;
        for (shortcut, candidate) in candidates {
            match candidate.map(|nfa| Self::new(&nfa, budget)) {
                Some(Ok(other)) if other.length < to_beat => {
                    to_beat = other.length;
                    best = Some((shortcut, other.regex));
                }
                None | Some(Ok(_) | Err(Stop::TooMany(_))) => {}
                Some(Err(stop)) => return Err(stop),
            }
        }
        Ok(best)
    }

    /// The generalized NFA before any state goes, so that the elimination can be watched.
    pub fn replay<'a>(&'a mut self, nfa: &'a Nfa, budget: &'a Budget) -> Result<Replay<'a>, Stop> {
        let kept: StateSet = self.order.iter().copied().collect();
        let gnfa = Gnfa::new(nfa, &kept, &mut self.terms, budget)?;
        Ok(Replay { gnfa, terms: &mut self.terms, alphabet: nfa.alphabet(), budget })
    }
}

/// A generalized NFA: the states of an NFA, then a new start, then a new accepting state.
pub(crate) struct Replay<'a> {
    gnfa: Gnfa,
    terms: &'a mut Terms,
    alphabet: &'a Alphabet,
    budget: &'a Budget,
}

impl Replay<'_> {
    pub fn start(&self) -> StateId {
        self.gnfa.start()
    }

    pub fn accept(&self) -> StateId {
        self.gnfa.accept()
    }

    pub fn label(&mut self, from: StateId, to: StateId) -> Result<Option<Regex>, Stop> {
        self.gnfa.label(from, to).map(|term| self.terms.regex(term, self.alphabet, self.budget)).transpose()
    }

    pub fn eliminate(&mut self, state: StateId) -> Result<(), Stop> {
        self.gnfa.eliminate(state, self.terms, self.budget)
    }
}

/// The search for a good order.
struct Search<'a> {
    terms: Terms,
    alphabet: &'a Alphabet,
    budget: &'a Budget,
}

impl Search<'_> {
    /// Eliminates the cheapest of the states `left` until `spared` remain there, and returns those that went.
    fn cheapest_first(
        &mut self,
        gnfa: &mut Gnfa,
        left: &mut Vec<StateId>,
        spared: usize,
    ) -> Result<Vec<StateId>, Stop> {
        let mut queue: BTreeSet<_> =
            left.iter().map(|&state| (gnfa.cost(state, &self.terms), state)).collect();
        let mut order = Vec::new();
        while queue.len() > spared
            && let Some((_, state)) = queue.pop_first()
        {
            let mut neighbours: Vec<StateId> = gnfa.neighbours(state).collect();
            neighbours.retain(|&other| queue.remove(&(gnfa.cost(other, &self.terms), other)));
            gnfa.eliminate(state, &mut self.terms, self.budget)?;
            queue.extend(neighbours.into_iter().map(|other| (gnfa.cost(other, &self.terms), other)));
            order.push(state);
            self.budget.report(order.len() as u64, "states");
        }
        *left = queue.into_iter().map(|(_, state)| state).collect();
        Ok(order)
    }

    /// The position of the state to eliminate next, judged by eliminating the others cheapest first.
    fn best_choice(&mut self, gnfa: &Gnfa, left: &[StateId]) -> Result<usize, Stop> {
        let is_large = gnfa.start().index() > 10 * LARGEST_WITH_SHORTCUTS;
        if left.len() == 1 || is_large {
            return Ok(0);
        }
        let mut best = ((usize::MAX, u64::MAX), 0);
        for position in 0..left.len() {
            let (mut trial, mut others) = (gnfa.clone(), left.to_vec());
            let outcome = trial
                .eliminate(others.remove(position), &mut self.terms, self.budget)
                .and_then(|()| self.cheapest_first(&mut trial, &mut others, 0))
                .and_then(|_| self.result(&trial));
            match outcome {
                Ok((_, length)) => best = best.min((length, position)),
                Err(Stop::TooMany(_)) => {}
                Err(stop) => return Err(stop),
            }
        }
        Ok(best.1)
    }

    /// The label that remains when every state has gone.
    fn result(&mut self, gnfa: &Gnfa) -> Result<(Regex, Length), Stop> {
        let term = gnfa.label(gnfa.start(), gnfa.accept()).unwrap_or(Term::EMPTY);
        let regex = self.terms.regex(term, self.alphabet, self.budget)?;
        let text = regex.excerpt(regex.root(), LONGEST_MEASURED);
        let characters = if text.len() < LONGEST_MEASURED { text.chars().count() } else { LONGEST_MEASURED };
        Ok((regex, (characters, self.terms.weight(term))))
    }
}
