//! Workings and traces, as documents.

pub mod context_free;
mod partitions;
pub mod proof;
pub mod recognizable;
pub mod regular;
pub mod stepping;
