//! The machines and the algorithms on them. Nothing here knows of spans, values, messages or terminals.

pub mod alphabet;
pub mod budget;
pub mod described;
pub mod finite;
pub mod grammar;
pub mod graph;
pub mod homomorphism;
pub mod once;
pub mod proof;
pub mod pushdown;
pub mod regex;
pub mod regular;
pub mod states;
pub mod transducer;
pub mod turing;
mod worklist;
