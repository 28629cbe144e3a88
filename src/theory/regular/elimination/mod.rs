//! From an automaton to a short regex, by state elimination.

mod finish;
mod gnfa;
mod shortcuts;
mod simplify;
mod steps;
mod terms;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use gnfa::Gnfa;
pub(crate) use shortcuts::{Shortcut, shortest_regex};
use terms::{Shape, Term, Terms};

use crate::theory::alphabet::Alphabet;
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Dfa, Nfa};
use crate::theory::regex::{Regex, Rewrite};
use crate::theory::states::{StateId, StateSet};

/// The last states to go decide the most, so for this many each choice is tried out to the end.
const STATES_TRIED_OUT: usize = 8;
/// Each trial copies the generalized NFA, so there are none beyond this size.
const LARGEST_TRIED_OUT: usize = 1000;
/// Regexes are compared by their written lengths up to this many bytes, and beyond it by their symbols.
const LONGEST_MEASURED: usize = 1000;
const MOST_SYMBOLS: u64 = u32::MAX as u64;

/// A simplified regex for the language.
pub(crate) fn to_regex(nfa: &Nfa, budget: &Budget) -> Result<Regex, Stop> {
    Ok(shortest_regex(nfa, budget)?.0)
}

impl Dfa {
    /// For each state, a regex for the words that lead to it.
    pub(crate) fn words_to_each_state(&self, budget: &Budget) -> Result<Vec<Regex>, Stop> {
        let table: Vec<u32> = StateId::all(self.size()).flat_map(|state| self.row(state)).copied().collect();
        let words_to = |state| {
            let (alphabet, names) = (self.alphabet().clone(), self.names().clone());
            let ending_there = Dfa::from_table(
                alphabet,
                self.size(),
                table.clone(),
                self.start(),
                StateSet::from_iter([state]),
                names,
            );
            to_regex(&ending_there.to_nfa(budget)?, budget)
        };
        StateId::all(self.size()).map(words_to).collect()
    }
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
    /// The states `first`, which are distinct, go before the others and in that order.
    pub fn new(nfa: &Nfa, first: &[StateId], budget: &Budget) -> Result<Self, Stop> {
        Self::within(nfa, first, MOST_SYMBOLS, budget)
    }

    /// Gives up with [`Stop::TooMany`] once a label has more than `most_symbols`.
    fn within(nfa: &Nfa, first: &[StateId], most_symbols: u64, budget: &Budget) -> Result<Self, Stop> {
        let useful = nfa.useful_states(budget)?;
        let mut search = Search { terms: Terms::new(), alphabet: nfa.alphabet(), budget };
        let mut gnfa = Gnfa::new(nfa, &useful, most_symbols, &mut search.terms, budget)?;
        let mut order: Vec<StateId> = first.iter().copied().filter(|&state| useful.contains(state)).collect();
        order.iter().try_for_each(|&state| gnfa.eliminate(state, &mut search.terms, budget))?;
        let gone: StateSet = order.iter().copied().collect();
        let mut left: Vec<StateId> = useful.iter().filter(|&state| !gone.contains(state)).collect();
        order.extend(search.cheapest_first(&mut gnfa, &mut left, STATES_TRIED_OUT)?);
        while !left.is_empty() {
            let state = left.remove(search.best_choice(&gnfa, &left)?);
            gnfa.eliminate(state, &mut search.terms, budget)?;
            order.push(state);
        }
        let (regex, length) = search.result(&gnfa)?;
        Ok(Self { order, regex, length, terms: search.terms })
    }

    /// The generalized NFA before any state goes, so that the elimination can be watched.
    pub fn replay<'a>(&'a mut self, nfa: &'a Nfa, budget: &'a Budget) -> Result<Replay<'a>, Stop> {
        let kept: StateSet = self.order.iter().copied().collect();
        let gnfa = Gnfa::new(nfa, &kept, MOST_SYMBOLS, &mut self.terms, budget)?;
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

    /// A label, without shorthands.
    pub fn label(&self, from: StateId, to: StateId) -> Result<Option<Regex>, Stop> {
        self.gnfa
            .label(from, to)
            .map(|term| self.terms.plain_regex(term, self.alphabet, self.budget))
            .transpose()
    }

    /// The label from one state to another as it is first written once `gone` goes, and how it is
    /// then simplified. `None` if no path between them leads through `gone`.
    pub fn detour(
        &mut self,
        from: StateId,
        gone: StateId,
        to: StateId,
    ) -> Result<Option<(Regex, Vec<Rewrite>)>, Stop> {
        let labels = [(from, to), (from, gone), (gone, gone), (gone, to)].map(|(p, q)| self.gnfa.label(p, q));
        let [old, Some(entering), own_loop, Some(leaving)] = labels else { return Ok(None) };
        let around = own_loop.map(|body| self.terms.intern(Shape::Star(body)));
        let path =
            self.terms.sequence(&Vec::from_iter([entering].into_iter().chain(around).chain([leaving])));
        let whole = self.terms.choice(&Vec::from_iter(old.into_iter().chain([path])));
        let settled = Vec::from_iter(labels.into_iter().flatten());
        let rewrites = self.terms.rewrites(whole, &settled, self.alphabet, self.budget)?;
        let written = self.terms.plain_regex(whole, self.alphabet, self.budget)?;
        Ok(rewrites.map(|(_, rewrites)| (written, rewrites)))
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
        let is_large = gnfa.start().index() > LARGEST_TRIED_OUT;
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
