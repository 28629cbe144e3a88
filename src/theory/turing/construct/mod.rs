//! Constructions that carry a language from one model to another.

mod beaver;
mod from_finite;
mod from_stacks;
mod guard;
mod single_tape;
mod to_stacks;

pub(crate) use beaver::BeaverError;
