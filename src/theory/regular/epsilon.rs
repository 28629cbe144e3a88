//! ε-closures, and the removal of ε-moves.

use super::graph::Components;
use crate::theory::alphabet::Symbol;
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Nfa, NfaBuilder};
use crate::theory::states::StateId;

/// Moves sets of states through an NFA, in time that depends on the sets and not on the machine.
pub(crate) struct Stepper<'a> {
    nfa: &'a Nfa,
    /// All false between calls.
    member: Vec<bool>,
}

impl<'a> Stepper<'a> {
    pub fn new(nfa: &'a Nfa) -> Self {
        Self { nfa, member: vec![false; nfa.size()] }
    }

    /// These states and all that ε-moves lead to, in state order.
    pub fn closure(&mut self, states: impl IntoIterator<Item = StateId>) -> Vec<StateId> {
        let mut is_new = |state: &StateId| !std::mem::replace(&mut self.member[state.index()], true);
        let mut closed: Vec<StateId> = states.into_iter().filter(&mut is_new).collect();
        let mut visited = 0;
        while let Some(&state) = closed.get(visited) {
            visited += 1;
            closed.extend(self.nfa.targets(state, None).filter(&mut is_new));
        }
        closed.iter().for_each(|state| self.member[state.index()] = false);
        closed.sort_unstable();
        closed
    }

    pub fn start(&mut self) -> Vec<StateId> {
        self.closure(self.nfa.starts().iter().copied())
    }

    /// The closure of where these states go on a symbol.
    pub fn step(&mut self, states: &[StateId], symbol: Symbol) -> Vec<StateId> {
        let nfa = self.nfa;
        self.closure(states.iter().flat_map(|&state| nfa.targets(state, Some(symbol))))
    }
}

/// The same states. Each takes over the moves on symbols of its ε-closure, and accepts if one of those does.
pub(crate) fn without_epsilon(nfa: &Nfa, budget: &Budget) -> Result<Nfa, Stop> {
    /// What the states of one ε-cycle, which have one closure, end up with.
    #[derive(Clone, Default)]
    struct Inherited {
        moves: Vec<(Option<Symbol>, StateId)>,
        accepts: bool,
    }

    // Inheriting from the last component to the first walks no long ε-chain twice.
    let components = Components::new(nfa, |label| label.is_none(), budget)?;
    let component = |state: &StateId| components.of[state.index()] as usize;
    budget.reserve::<Inherited>(nfa.size())?;
    let mut inherited = vec![Inherited::default(); nfa.size()];
    let mut builder = NfaBuilder::new(nfa.alphabet().clone(), nfa.size());
    let mut move_count = 0usize;
    for members in components.order.chunk_by(|p, q| component(p) == component(q)).rev() {
        let mut own = Inherited::default();
        for &state in members {
            own.accepts |= nfa.is_accepting(state);
            for (label, target) in nfa.moves_from(state) {
                if label.is_some() {
                    own.moves.push((label, target));
                } else {
                    let next = &inherited[component(&target)];
                    budget.spend(next.moves.len())?;
                    own.moves.extend(&next.moves);
                    own.accepts |= next.accepts;
                }
            }
        }
        own.moves.sort_unstable();
        own.moves.dedup();
        let added = own.moves.len().saturating_mul(members.len());
        move_count = move_count.saturating_add(added);
        if move_count >= u32::MAX as usize {
            return Err(Stop::TooMany("moves"));
        }
        for &state in members {
            budget.spend(1 + own.moves.len())?;
            own.moves.iter().for_each(|&(label, target)| builder.add_move(state, label, target));
            if own.accepts {
                builder.add_accepting(state);
            }
        }
        inherited[component(&members[0])] = own;
    }
    nfa.starts().iter().for_each(|&start| builder.add_start(start));
    Ok(builder.build(nfa.names().clone()))
}
