//! What the targets share: limits like those that the command sets, and a file for each input.

use std::alloc::System;
use std::io::Write;
use std::time::Duration;

use autolang::{Budget, fuzzing};
use cap::Cap;

#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, usize::MAX);

/// Well below the fuzzer's own limits, so that reaching one of those shows a loop that ignores its budget.
fn budget() -> Budget {
    Budget::default()
        .with_timeout(Duration::from_secs(1))
        .with_memory_limit(200 << 20, || ALLOCATOR.allocated())
}

pub fn check(bytes: &[u8]) {
    fuzzing::check(bytes, &budget());
}

pub fn read(extension: &str, bytes: &[u8]) {
    let mut file =
        tempfile::Builder::new().suffix(&format!(".{extension}")).tempfile().expect("a temporary file");
    file.write_all(bytes).expect("room for the input");
    fuzzing::read(file.path(), &budget());
}
