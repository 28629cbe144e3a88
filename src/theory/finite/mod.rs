//! Finite automata, and the algorithms that must be fast on millions of states.

mod acyclic;
mod antichain;
mod automaton;
mod classes;
mod columns;
mod compare;
mod compare_by_dfas;
mod determinize;
mod dfa;
mod hopcroft;
mod index;
mod membership;
mod minimize;
mod naming;
mod nfa;
pub(crate) mod parallel;
mod powerset;
mod product;
mod signatures;
mod simulation;
mod sparse;
mod subsets;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod trim;

pub(crate) use acyclic::WordList;
pub(crate) use automaton::Automaton;
pub(crate) use compare::{Side, Witness};
pub use dfa::Dfa;
pub(crate) use dfa::empty_table;
pub(crate) use index::{BATCH, number_by_grid};
pub use nfa::Nfa;
pub(crate) use nfa::NfaBuilder;
pub(crate) use product::Op;
