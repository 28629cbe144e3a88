//! The `auto` command.

use std::alloc::System;
use std::process::ExitCode;

use cap::Cap;

/// It only counts. The algorithms ask before they allocate, and so can stop with a message.
#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, usize::MAX);

fn main() -> ExitCode {
    autolang::command_line(|| ALLOCATOR.allocated())
}
