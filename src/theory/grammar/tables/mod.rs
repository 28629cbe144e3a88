//! The tables of a compilers course: FIRST and FOLLOW, LL(1), the LR family, and CYK.

mod conflicts;
mod cyk;
mod lalr;
mod ll;
mod lookahead;
mod lr;

pub(crate) use conflicts::{Conflict, Conflicts};
pub(crate) use cyk::CykTable;
pub(crate) use ll::LlTable;
pub(crate) use lookahead::{Lookahead, LookaheadSet, Lookaheads};
pub(crate) use lr::{Action, LrAutomaton, LrItem, LrMethod};
