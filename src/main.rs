//! The `auto` command.

mod huge_pages;

use std::process::ExitCode;

use cap::Cap;
use huge_pages::HugePages;

/// It only counts. The algorithms ask before they allocate, and so can stop with a message.
#[global_allocator]
static ALLOCATOR: Cap<HugePages> = Cap::new(HugePages, usize::MAX);

fn main() -> ExitCode {
    autolang::command_line(|| ALLOCATOR.allocated())
}
