//! Recursion over programs, whose depth the user chooses.

/// What one level of the checker or the interpreter may use, unoptimized, with a built-in under it.
const RED_ZONE: usize = 256 * 1024;

const SEGMENT: usize = 4 * 1024 * 1024;

/// A limit on depth. A browser keeps the calls of WebAssembly on a small stack of its own, which cannot grow.
pub const fn depth_limit(usual: usize, in_browser: usize) -> usize {
    if cfg!(target_family = "wasm") { in_browser } else { usual }
}

/// Runs `work`, on a new stack segment if this one is nearly used up.
#[inline]
pub fn deeper<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RED_ZONE, SEGMENT, work)
}
