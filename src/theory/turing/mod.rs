//! Turing machines, and the models as strong as they are.

mod machine;
mod mpda;
mod rule;
mod run;
mod unrestricted;

pub use machine::Tm;
pub(crate) use machine::{TapeShape, TmBuilder};
pub use mpda::Mpda;
pub(crate) use mpda::{MpdaRule, StackAcceptance, StackInput};
pub(crate) use rule::{Action, Cell, Move, Read, Rule, TapeSymbols};
pub use run::{Run, Verdict};
pub use unrestricted::Unrestricted;
pub(crate) use unrestricted::{Letter, Production};
