//! Pushdown automata in every textbook's convention.

mod acceptance;
mod complement;
mod determinism;
mod from_grammar;
mod normal;
mod origin;
mod pda;
mod run;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod to_grammar;
mod tops;

pub(crate) use from_grammar::PdaMethod;
pub(crate) use origin::{Made, Origin};
pub use pda::Pda;
pub(crate) use pda::{Acceptance, Input, Move, PdaBuilder, StackSymbol, Top};
pub(crate) use run::Configuration;
pub(crate) use to_grammar::GrammarMethod;
