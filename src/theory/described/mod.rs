//! Languages by description: set-builders, and what the operations make of them.
//!
//! Only membership and listing are decided in general. Where a construction is exact, a description
//! also gives an equal grammar.

mod bounds;
mod exact;
mod formula;
mod inquiry;
mod language;
mod range;
mod search;
mod valuation;

pub(crate) use formula::{Arithmetic, Condition, Formula, Number, Piece, Question, Relation, Variable};
pub(crate) use inquiry::{Failure, Inquiry};
pub use language::Language;
pub(crate) use language::{Form, Given, SetBuilder};
pub(crate) use valuation::Valuation;
