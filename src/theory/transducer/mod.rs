//! Mealy and Moore machines. Either may lack moves, and then has no output for some words.

mod compare;
mod convert;
mod machine;
mod minimize;
#[cfg(test)]
pub(crate) mod tests;

pub use machine::{Mealy, Moore};
pub(crate) use machine::{Stuck, Transducer};
