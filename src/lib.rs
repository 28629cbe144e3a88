//! Auto, a language for automata.

mod check;
mod cli;
mod diagnostic;
mod document;
mod explain;
mod fault;
mod formats;
mod interpret;
mod ir;
mod library;
mod print;
mod render;
mod session;
mod source;
mod stack;
mod syntax;
mod theory;
mod types;
mod value;

#[doc(hidden)]
pub use cli::command_line;
