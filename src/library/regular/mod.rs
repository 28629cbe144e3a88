//! The built-ins for regular languages.

mod comparisons;
mod conversions;
mod forms;
pub(super) mod homomorphisms;
mod machines;
mod operations;
mod pattern;
mod pumping;
mod sources;
mod words;

use std::borrow::Cow;

pub use pattern::warn_of_operands;

use super::{Builtin, Call, Param, Working};
use crate::document::Document;
use crate::explain::regular::{self as explain, Operand};
use crate::fault::Outcome;
use crate::theory::budget::Stop;
use crate::theory::finite::{Automaton, Nfa};
use crate::value::Value;
use crate::value::regular::Regular;

pub static TABLES: &[&[Builtin]] = &[
    comparisons::TABLE,
    conversions::TABLE,
    forms::TABLE,
    homomorphisms::REGULAR,
    machines::TABLE,
    operations::TABLE,
    pumping::TABLE,
    sources::TABLE,
    words::TABLE,
];

type Params = &'static [(&'static str, Param)];

const ONE: Params = &[("R", Param::REGULAR)];
const TWO: Params = &[("A", Param::REGULAR), ("B", Param::REGULAR)];

/// An argument as its author gave it, for a working.
pub(super) fn operand<'a>(call: &Call<'a>, index: usize) -> Operand<'a> {
    as_operand(call.arguments[index].as_regular())
}

fn as_operand(regular: &Regular) -> Operand<'_> {
    match regular {
        Regular::Dfa(dfa) => Operand::Dfa(dfa),
        Regular::Nfa(nfa) => Operand::Nfa(nfa),
        Regular::Regex(regex) => Operand::Regex(regex),
        Regular::Deferred(_) => unreachable!("the arguments of a working are built"),
    }
}

/// An automaton for an argument, where the answer shows none of its states.
fn automaton<'a>(call: &Call<'a>, index: usize) -> Result<Automaton<'a>, Stop> {
    call.arguments[index].as_regular().automaton(call.budget)
}

/// As [`automaton`], for an algorithm that takes an NFA.
fn any_nfa<'a>(call: &Call<'a>, index: usize) -> Result<Cow<'a, Nfa>, Stop> {
    let automaton = automaton(call, index)?;
    automaton.nfa_over(automaton.alphabet(), call.budget)
}

/// A working with its result. One that was cut short is shown at once, since the plain call, which
/// then gives the result, may take long.
pub(super) fn shown<T: Into<Value>>(
    call: &mut Call<'_>,
    working: Result<explain::Working<T>, Stop>,
) -> Outcome<Working> {
    let explain::Working { document, result } = working?;
    if let Some(result) = result {
        return Ok(Working { document, result: result.into() });
    }
    call.runtime.show(document)?;
    Ok(Working { document: Document::new(), result: (call.builtin.run)(call)? })
}
