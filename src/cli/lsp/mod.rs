//! `auto lsp`.

use super::setup::Setup;
use crate::fault::Outcome;
use crate::session::Status;

pub fn run(_setup: &Setup) -> Outcome<Status> {
    todo!()
}
