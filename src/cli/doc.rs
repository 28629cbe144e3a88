//! `auto doc`.

use super::console::Console;
use super::setup::Setup;
use crate::fault::Outcome;
use crate::session::Status;

pub fn run(_topic: Option<&str>, _console: &mut Console) -> Outcome<Status> {
    todo!()
}
