//! Pushdown automata in every textbook's convention.

mod pda;

pub use pda::Pda;
pub(crate) use pda::{Acceptance, Input, Move, PdaBuilder, StackSymbol, Top};
