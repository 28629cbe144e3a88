//! The closure properties, as the textbook's constructions with ε-moves.
//!
//! An operation on two machines works over the union of their alphabets. A new start is the first state.

use std::collections::BTreeMap;

use super::accepting_states;
use super::assembly::Assembly;
use super::backward::{Backward, UNREACHABLE};
use crate::theory::alphabet::Symbol;
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Nfa;
use crate::theory::states::StateId;

/// A new start, with ε-moves to the starts of both.
pub(crate) fn union(left: &Nfa, right: &Nfa, budget: &Budget) -> Result<Nfa, Stop> {
    let mut assembly = Assembly::new(&[(left, 1), (right, 1)], budget)?;
    let start = assembly.new_start();
    let (left, right) = (assembly.copy(left, None)?, assembly.copy(right, None)?);
    assembly.link(&[start], &[left.starts(), right.starts()].concat());
    Ok(assembly.accept_in([left.accepting(), right.accepting()].concat()))
}

/// ε-moves from where the first accepts to where the second starts.
pub(crate) fn concat(left: &Nfa, right: &Nfa, budget: &Budget) -> Result<Nfa, Stop> {
    let mut assembly = Assembly::new(&[(left, 1), (right, 1)], budget)?;
    let (left, right) = (assembly.copy(left, None)?, assembly.copy(right, None)?);
    assembly.start_in(&left.starts());
    assembly.link(&left.accepting(), &right.starts());
    Ok(assembly.accept_in(right.accepting()))
}

/// A new start that accepts, and ε-moves back from where the machine accepts.
pub(crate) fn star(nfa: &Nfa, budget: &Budget) -> Result<Nfa, Stop> {
    let mut assembly = Assembly::new(&[(nfa, 1)], budget)?;
    let start = assembly.new_start();
    let body = assembly.copy(nfa, None)?;
    let accepting = [vec![start], body.accepting()].concat();
    assembly.link(&accepting, &body.starts());
    Ok(assembly.accept_in(accepting))
}

/// Every move turned round. A new start is added unless exactly one state accepts.
pub(crate) fn reverse(nfa: &Nfa, budget: &Budget) -> Result<Nfa, Stop> {
    let mut assembly = Assembly::new(&[(nfa, 1)], budget)?;
    let new_start = (accepting_states(nfa).count() != 1).then(|| assembly.new_start());
    let turned = assembly.copy_with(nfa, None, |from, _, to| Some((to, from)))?;
    match new_start {
        Some(start) => assembly.link(&[start], &turned.accepting()),
        None => assembly.start_in(&turned.accepting()),
    }
    Ok(assembly.accept_in(turned.starts()))
}

/// Copies in a row; the state `q` of the second is named `(q,2)`.
pub(crate) fn power(nfa: &Nfa, exponent: u32, budget: &Budget) -> Result<Nfa, Stop> {
    let mut assembly = Assembly::new(&[(nfa, exponent as usize)], budget)?;
    let mut ends = vec![assembly.new_start()];
    for number in 1..=exponent {
        let copy = assembly.copy(nfa, Some(number))?;
        assembly.link(&ends, &copy.starts());
        ends = copy.accepting();
    }
    Ok(assembly.accept_in(ends))
}

/// Each move on `symbol`, which is of the first machine's alphabet, leads through a copy of `replacement`.
pub(crate) fn substitute(nfa: &Nfa, symbol: Symbol, replacement: &Nfa, budget: &Budget) -> Result<Nfa, Stop> {
    // Moves into one state can share a copy.
    let mut sources_by_target: BTreeMap<StateId, Vec<StateId>> = BTreeMap::new();
    for state in StateId::all(nfa.size()) {
        budget.tick()?;
        for (_, target) in nfa.moves_from(state).filter(|&(label, _)| label == Some(symbol)) {
            sources_by_target.entry(target).or_default().push(state);
        }
    }
    let mut assembly = Assembly::new(&[(nfa, 1), (replacement, sources_by_target.len())], budget)?;
    let outer =
        assembly.copy_with(nfa, None, |from, label, to| (label != Some(symbol)).then_some((from, to)))?;
    assembly.start_in(&outer.starts());
    for (number, (target, sources)) in (1..).zip(sources_by_target) {
        let copy = assembly.copy(replacement, Some(number))?;
        let sources: Vec<StateId> = sources.into_iter().map(|source| outer.state(source)).collect();
        assembly.link(&sources, &copy.starts());
        assembly.link(&copy.accepting(), &[outer.state(target)]);
    }
    Ok(assembly.accept_in(outer.accepting()))
}

/// Every state from which acceptance can be reached accepts.
pub(crate) fn prefixes(nfa: &Nfa, budget: &Budget) -> Result<Nfa, Stop> {
    let distances = Backward::new(nfa, budget)?.distances(budget)?;
    let mut assembly = Assembly::new(&[(nfa, 1)], budget)?;
    let copy = assembly.copy(nfa, None)?;
    assembly.start_in(&copy.starts());
    let alive = StateId::all(nfa.size()).filter(|state| distances[state.index()] != UNREACHABLE);
    Ok(assembly.accept_in(alive.map(|state| copy.state(state))))
}

/// A new start, with an ε-move to every state that can be reached.
pub(crate) fn suffixes(nfa: &Nfa, budget: &Budget) -> Result<Nfa, Stop> {
    let mut assembly = Assembly::new(&[(nfa, 1)], budget)?;
    let start = assembly.new_start();
    let copy = assembly.copy(nfa, None)?;
    let reached: Vec<StateId> = nfa.reachable_states(budget)?.iter().map(|state| copy.state(state)).collect();
    assembly.link(&[start], &reached);
    Ok(assembly.accept_in(copy.accepting()))
}
