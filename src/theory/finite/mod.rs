//! Finite automata.

mod dfa;
mod nfa;

pub use dfa::Dfa;
pub use nfa::Nfa;
pub(crate) use nfa::NfaBuilder;
