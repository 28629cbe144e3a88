//! The removal of ε-moves.

use super::components;
use crate::theory::alphabet::Symbol;
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Nfa, NfaBuilder};
use crate::theory::states::StateId;

/// The same states. Each takes over the moves on symbols of its ε-closure, and accepts if one of those does.
pub(crate) fn without_epsilon(nfa: &Nfa, budget: &Budget) -> Result<Nfa, Stop> {
    /// What the states of one ε-cycle, which have one closure, end up with.
    #[derive(Clone, Default)]
    struct Inherited {
        moves: Vec<(Option<Symbol>, StateId)>,
        accepts: bool,
    }

    if !nfa.has_epsilon_moves() {
        budget.reserve::<[u32; 2]>(nfa.move_count() + nfa.size())?;
        return Ok(nfa.clone());
    }
    // Inheriting from components that are already done walks no long ε-chain twice.
    let components = components(nfa, |state| nfa.targets(state, None), budget)?;
    budget.reserve::<Inherited>(components.iter().len())?;
    let mut inherited = vec![Inherited::default(); components.iter().len()];
    let mut builder = NfaBuilder::new(nfa.alphabet().clone(), nfa.size());
    let mut move_count = 0usize;
    for (number, members) in components.iter().enumerate() {
        let members = members.iter().copied().map(StateId);
        let mut own = Inherited::default();
        for state in members.clone() {
            own.accepts |= nfa.is_accepting(state);
            for (label, target) in nfa.moves_from(state) {
                if label.is_some() {
                    own.moves.push((label, target));
                } else {
                    let next = &inherited[components.number(target.0)];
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
        for state in members {
            budget.spend(1 + own.moves.len())?;
            own.moves.iter().for_each(|&(label, target)| builder.add_move(state, label, target));
            if own.accepts {
                builder.add_accepting(state);
            }
        }
        inherited[number] = own;
    }
    nfa.starts().iter().for_each(|&start| builder.add_start(start));
    Ok(builder.build(nfa.names().clone()))
}
