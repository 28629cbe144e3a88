//! Workings and traces, as documents.

pub mod context_free;
pub mod described;
mod partitions;
pub mod proof;
pub mod recognizable;
pub mod regular;
pub mod stepping;
