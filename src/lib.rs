//! Auto, a language for automata.

mod document;
mod explain;
mod formats;
mod render;
mod theory;
