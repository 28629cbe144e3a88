//! The REPL.

use super::console::Console;
use super::setup::Setup;
use crate::fault::Outcome;
use crate::session::Status;

pub fn run(_setup: &Setup, _console: &mut Console) -> Outcome<Status> {
    todo!()
}
