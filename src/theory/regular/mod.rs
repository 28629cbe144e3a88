//! What can be done with regular languages beyond the core algorithms of [`super::finite`].

mod assembly;
mod backward;
mod common_word;
mod elimination;
mod epsilon;
mod operations;
mod pairs;
mod pattern;
pub(crate) mod pumping;
mod questions;
mod reduced;
mod subsets;
#[cfg(test)]
mod tests;
mod words;

pub(crate) use common_word::{Wanted, common_word};
pub(crate) use elimination::{Elimination, Replay, Shortcut, shortest_regex, to_regex};
pub(crate) use epsilon::without_epsilon;
pub(crate) use operations::{concat, power, prefixes, reverse, star, substitute, suffixes, union};
pub(crate) use pairs::{intersection, quotient, shuffle, small_intersection};
#[cfg(test)]
pub(crate) use pattern::pattern;
pub(crate) use pattern::{classes_of, from_pattern};
pub(crate) use questions::{is_empty, is_finite, loop_in_a_word, shortest};
pub(crate) use reduced::Reduced;
pub(crate) use subsets::without_choices;
pub(crate) use words::{count, first_words, sample, words};

use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Nfa;
use crate::theory::graph::Components;
use crate::theory::states::StateId;

fn accepting_states(nfa: &Nfa) -> impl Iterator<Item = StateId> + '_ {
    StateId::all(nfa.size()).filter(|&state| nfa.is_accepting(state))
}

/// The strongly connected components under the moves that `successors` follows.
fn components<I: Iterator<Item = StateId>>(
    nfa: &Nfa,
    successors: impl Fn(StateId) -> I,
    budget: &Budget,
) -> Result<Components, Stop> {
    // Most of this is for the path of the search, which can be as long as the machine is large.
    budget.reserve::<[u32; 12]>(nfa.size())?;
    let successors = |state| successors(StateId(state)).map(|target| target.0);
    Components::search(nfa.size(), 0..nfa.size() as u32, successors, || budget.tick())
}
