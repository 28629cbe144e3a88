//! Mealy and Moore machines. Either may lack moves, and then has no output for some words.

mod machine;

pub use machine::{Mealy, Moore};
