//! What can be done with regular languages beyond the core algorithms of [`super::finite`].

mod assembly;
mod elimination;
mod epsilon;
mod graph;
mod operations;
mod pairs;
mod pattern;
pub(crate) mod pumping;
mod questions;
mod subsets;
#[cfg(test)]
mod tests;
mod words;

pub(crate) use elimination::{Elimination, Replay, Shortcut, shortest_regex, to_regex};
pub(crate) use epsilon::{Stepper, without_epsilon};
pub(crate) use graph::reachable;
pub(crate) use operations::{concat, power, prefixes, reverse, star, substitute, suffixes, union};
pub(crate) use pairs::{intersection, quotient, shuffle, small_intersection};
pub(crate) use pattern::{PatternError, pattern};
pub(crate) use questions::{is_empty, is_finite, loop_in_a_word, shortest};
pub(crate) use subsets::without_choices;
pub(crate) use words::{count, sample, words};

use crate::theory::finite::Nfa;
use crate::theory::states::StateId;

fn accepting_states(nfa: &Nfa) -> impl Iterator<Item = StateId> + '_ {
    StateId::all(nfa.size()).filter(|&state| nfa.is_accepting(state))
}
