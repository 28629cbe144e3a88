//! From text to the AST.
//!
//! Statements are lexed and parsed here. A body, a regex and a set-builder are each one token to the
//! statement parser, and are read later by [`body`], [`regex`] and [`set_builder`]: how they split into
//! symbols depends on the alphabet in force, and a body of a million rules should never be a tree.

pub mod ast;
pub mod body;
mod brackets;
pub mod digits;
pub mod foreign;
pub mod lexer;
pub mod lookalikes;
mod mistakes;
mod parser;
pub mod quoted;
pub mod regex;
pub mod set_builder;
pub mod token;

pub use parser::{parse, parse_within};
