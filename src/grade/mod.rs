//! Marking submissions against an exercise.

pub mod answers;
pub mod exercise;
mod feedback;
pub mod marking;
pub mod marks;
mod origins;
mod steps;
pub mod submissions;
