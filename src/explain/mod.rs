//! Workings and traces, as documents.

pub mod context_free;
pub mod described;
mod partitions;
pub mod proof;
pub mod recognizable;
pub mod regular;
mod runs;
pub mod show;
pub mod stepping;
