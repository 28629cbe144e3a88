//! Context-free grammars: their transformations, closure operations, decisions and parsers.

mod builder;
mod rules;
mod tree;

pub(crate) use builder::GrammarBuilder;
pub use rules::Grammar;
pub(crate) use rules::{Element, Nonterminal, Rule};
pub(crate) use tree::NodeKind;
pub use tree::Tree;
