//! Finite automata as plain lists of moves: the `.att` and `.mata` formats.
//!
//! Programs write these files, and they can hold millions of moves, so they are read straight into
//! machines. A reader normalizes symbols and names itself, so its text need not be in normal form.

mod att;
mod att_lines;
mod formula;
mod mata;
mod mata_lines;
#[cfg(test)]
mod tests;
mod write;
pub(crate) mod zero;

use std::ops::Range;

use super::lines::normalized;
use crate::theory::budget::Stop;
use crate::theory::finite::{Dfa, Nfa};

pub(crate) use att::{read_att, stream_att};
pub(crate) use mata::read_mata;
pub(crate) use write::{write_att, write_mata};

/// A reader gives up after this many faults, for a wrong file has one on every line.
const MOST_FAULTS: usize = 10;

/// What an `.att` file holds.
#[derive(Debug)]
pub(crate) enum Machine {
    Dfa(Dfa),
    /// A DFA that lacks nearly all of its moves.
    SparseDfa(Nfa),
    Nfa(Nfa),
}

/// A mistake in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    /// The bytes at fault.
    pub range: Range<usize>,
    pub message: String,
    pub help: String,
}

impl Fault {
    fn new(range: Range<usize>, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { range, message: message.into(), help: help.into() }
    }
}

/// Why a file gave no machine.
#[derive(Debug)]
pub(crate) enum ReadError {
    /// The first few mistakes, in the order of the file.
    Faults(Vec<Fault>),
    Stopped(Stop),
}

impl From<Stop> for ReadError {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// Succeeds if there is no fault.
fn refuse_if_any(mut faults: Vec<Fault>) -> Result<(), ReadError> {
    faults.sort_by_key(|fault| fault.range.start);
    faults.truncate(MOST_FAULTS);
    if faults.is_empty() { Ok(()) } else { Err(ReadError::Faults(faults)) }
}

/// A piece of a file or a symbol for use in a message: in backticks, short, and with nothing invisible.
fn shown(text: &str) -> String {
    const LONGEST: usize = 40;
    let mut shown = String::from('`');
    for character in text.chars().take(LONGEST) {
        if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown + if text.chars().nth(LONGEST).is_some() { "…`" } else { "`" }
}
