//! The generalized NFA, whose arrows are labelled with regexes.

use std::collections::{BTreeMap, BTreeSet};

use super::terms::{Term, Terms};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Nfa;
use crate::theory::states::{StateId, StateSet};

/// The states of an NFA, then a new start and a new accepting state.
#[derive(Clone)]
pub(super) struct Gnfa {
    states: Vec<State>,
    /// The weight that no label may pass.
    most_symbols: u64,
}

#[derive(Clone, Default)]
struct State {
    own_loop: Option<Term>,
    /// The arrows to and from other states.
    outgoing: BTreeMap<StateId, Term>,
    incoming: BTreeSet<StateId>,
    /// The total weights of those arrows.
    outgoing_weight: u64,
    incoming_weight: u64,
}

impl Gnfa {
    /// Only the `kept` states get arrows.
    pub fn new(
        nfa: &Nfa,
        kept: &StateSet,
        most_symbols: u64,
        terms: &mut Terms,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        budget.reserve::<State>(nfa.size() + 2)?;
        let mut gnfa = Self { states: vec![State::default(); nfa.size() + 2], most_symbols };
        for &start in nfa.starts().iter().filter(|&&start| kept.contains(start)) {
            gnfa.add(gnfa.start(), Term::EPSILON, start, terms)?;
        }
        for state in kept.iter() {
            let mut moves: Vec<_> =
                nfa.moves_from(state).filter(|&(_, target)| kept.contains(target)).collect();
            moves.sort_unstable_by_key(|&(label, target)| (target, label));
            for parallel in moves.chunk_by(|one, other| one.1 == other.1) {
                budget.spend(64 + parallel.len())?;
                let symbols: Vec<_> = parallel.iter().filter_map(|&(label, _)| label).collect();
                let epsilon = if symbols.len() < parallel.len() { Term::EPSILON } else { Term::EMPTY };
                let symbols = terms.any_of(&symbols);
                let label = terms.union(&[epsilon, symbols]);
                gnfa.add(state, label, parallel[0].1, terms)?;
            }
            if nfa.is_accepting(state) {
                gnfa.add(state, Term::EPSILON, gnfa.accept(), terms)?;
            }
        }
        Ok(gnfa)
    }

    pub fn start(&self) -> StateId {
        StateId(self.states.len() as u32 - 2)
    }

    pub fn accept(&self) -> StateId {
        StateId(self.states.len() as u32 - 1)
    }

    pub fn label(&self, from: StateId, to: StateId) -> Option<Term> {
        let state = &self.states[from.index()];
        if from == to { state.own_loop } else { state.outgoing.get(&to).copied() }
    }

    /// The other states with an arrow to or from this one.
    pub fn neighbours(&self, state: StateId) -> impl Iterator<Item = StateId> + '_ {
        let state = &self.states[state.index()];
        state.incoming.iter().chain(state.outgoing.keys()).copied()
    }

    /// How many symbols eliminating a state would add (Delgado and Morais), then how many it has.
    pub fn cost(&self, state: StateId, terms: &Terms) -> (u64, u64) {
        let state = &self.states[state.index()];
        let (ins, outs) = (state.incoming.len() as u64, state.outgoing.len() as u64);
        let own_loop = state.own_loop.map_or(0, |term| terms.weight(term));
        let copied = [(state.incoming_weight, outs), (state.outgoing_weight, ins), (own_loop, ins * outs)];
        let added = copied.map(|(weight, copies)| weight.saturating_mul(copies.saturating_sub(1)));
        let arrows = (ins * outs).saturating_sub(ins + outs);
        (added.into_iter().fold(arrows, u64::saturating_add), state.incoming_weight + state.outgoing_weight)
    }

    /// Replaces every path through a state with an arrow that passes it by.
    pub fn eliminate(&mut self, state: StateId, terms: &mut Terms, budget: &Budget) -> Result<(), Stop> {
        let State { own_loop, outgoing, incoming, .. } = std::mem::take(&mut self.states[state.index()]);
        let around = terms.star(own_loop.unwrap_or(Term::EMPTY));
        for (&target, &label) in &outgoing {
            let target = &mut self.states[target.index()];
            target.incoming.remove(&state);
            target.incoming_weight -= terms.weight(label);
        }
        for source in incoming {
            let from = &mut self.states[source.index()];
            let entering = from.outgoing.remove(&state).expect("an arrow is listed at both its ends");
            from.outgoing_weight -= terms.weight(entering);
            for (&target, &leaving) in &outgoing {
                budget.spend(256)?;
                let path = terms.concat(&[entering, around, leaving]);
                self.add(source, path, target, terms)?;
            }
        }
        Ok(())
    }

    fn add(&mut self, from: StateId, path: Term, to: StateId, terms: &mut Terms) -> Result<(), Stop> {
        let old = self.label(from, to);
        let new = old.map_or(path, |old| terms.union(&[old, path]));
        let (old_weight, new_weight) = (old.map_or(0, |old| terms.weight(old)), terms.weight(new));
        if new_weight > self.most_symbols {
            return Err(Stop::TooMany("symbols"));
        }
        let source = &mut self.states[from.index()];
        if from == to {
            source.own_loop = Some(new);
            return Ok(());
        }
        source.outgoing.insert(to, new);
        source.outgoing_weight = source.outgoing_weight - old_weight + new_weight;
        let target = &mut self.states[to.index()];
        target.incoming.insert(from);
        target.incoming_weight = target.incoming_weight - old_weight + new_weight;
        Ok(())
    }
}
