//! `auto fmt`.

use super::console::Console;
use super::setup::Setup;
use crate::fault::Outcome;
use crate::session::Status;

#[derive(clap::Args)]
pub struct Arguments {}

pub fn run(_arguments: &Arguments, _setup: &Setup, _console: &mut Console) -> Outcome<Status> {
    todo!()
}
