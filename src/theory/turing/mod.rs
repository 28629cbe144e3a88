//! Turing machines, and the models as strong as they are.
//!
//! A deterministic machine is run by [`decide`], which alternates between the fast engine of
//! [`windows`] and the loop proofs of [`proof`]. What outlasts those may be proved
//! never to halt by [`endless`]. Whatever branches is run by [`search`].

mod branching;
mod construct;
mod decide;
mod derive;
pub(crate) mod endless;
mod form_sets;
mod guided;
mod input;
mod lookup;
mod machine;
mod mpda;
mod outline;
mod proof;
mod rule;
mod run;
mod search;
mod simulation;
mod stacks;
mod tape;
#[cfg(test)]
pub(crate) mod tests;
mod unrestricted;
mod weights;
mod windows;

pub(crate) use construct::BeaverError;
pub(crate) use decide::RunRecord;
pub(crate) use input::{Input, is_blank_spelling};
pub(crate) use lookup::Conflict;
pub use machine::Tm;
pub(crate) use machine::{TapeShape, TmBuilder};
pub use mpda::Mpda;
pub(crate) use mpda::{MpdaRule, StackInput};
pub(crate) use proof::Repetition;
pub(crate) use rule::{Action, Cell, Move, Read, Rule, TapeSymbols};
pub use run::{Run, Verdict};
pub(crate) use simulation::Simulation;
pub(crate) use tape::Tape;
pub use unrestricted::Unrestricted;
pub(crate) use unrestricted::{Letter, Production};
