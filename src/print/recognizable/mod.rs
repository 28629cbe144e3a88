//! Turing machines, their like and transducers as source, and runs.

mod mpda;
mod tm;
mod transducer;
mod unrestricted;

use std::io::Write;

pub use mpda::{mpda_rule, write_mpda};
pub use tm::{tape_symbol, tm_rule, write_tm};
pub use transducer::write_transducer;
pub use unrestricted::{production, write_unrestricted};

use super::{in_quotes, spelling};
use crate::diagnostic::wording;
use crate::fault::Outcome;
use crate::theory::budget::Budget;
use crate::theory::states::{StateId, StateNames, StateSet};
use crate::theory::turing::Run;

/// `accept after 13 steps, with output "xxyy"`
pub fn write_run(run: &Run, out: &mut dyn Write, _: &Budget) -> Outcome<()> {
    let steps = format!("{} step{}", wording::grouped(run.steps), if run.steps == 1 { "" } else { "s" });
    Ok(write!(out, "{} after {steps}, with output {}", run.verdict.name(), super::string(&run.output))?)
}

fn state(names: &StateNames, state: StateId) -> String {
    spelling::state(&names.name(state)).into_owned()
}

fn states(names: &StateNames, states: impl Iterator<Item = StateId>) -> String {
    spelling::values(states.map(|it| state(names, it)))
}

/// Writes `states:` unless the states are those `mentioned`, in the order of their first mentions.
fn write_state_order(
    names: &StateNames,
    size: usize,
    mentioned: impl Iterator<Item = StateId>,
    out: &mut dyn Write,
) -> Outcome<()> {
    let mut seen = StateSet::default();
    if !mentioned.filter(|&state| seen.insert(state)).eq(StateId::all(size)) {
        writeln!(out, "  states: {}", states(names, StateId::all(size)))?;
    }
    Ok(())
}
