//! What the targets share: limits like those that the command sets, and a file for each input.

use std::alloc::System;
use std::sync::Arc;
use std::time::Duration;

use autolang::world::MemoryWorld;
use autolang::{Budget, fuzzing};
use cap::Cap;

#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, usize::MAX);

/// Well below the fuzzer's own limits, so that reaching one of those shows a loop that ignores its budget.
fn budget(world: MemoryWorld) -> Budget {
    Budget::in_world(Arc::new(world))
        .with_timeout(Duration::from_secs(1))
        .with_memory_limit(200 << 20, || ALLOCATOR.allocated())
}

pub fn check(bytes: &[u8]) {
    fuzzing::check(bytes, &budget(MemoryWorld::default()));
}

pub fn read(extension: &str, bytes: &[u8]) {
    let (world, name) = (MemoryWorld::default(), format!("input.{extension}"));
    world.insert(&name, bytes);
    fuzzing::read(name.as_ref(), &budget(world));
}
