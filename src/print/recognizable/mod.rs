//! Turing machines, their like and transducers as source, and runs.

use std::io::Write;

use crate::fault::Outcome;
use crate::theory::budget::Budget;
use crate::theory::turing::Run;

pub fn write_run(_it: &Run, _out: &mut dyn Write, _budget: &Budget) -> Outcome<()> {
    todo!()
}
