//! Context-free grammars: their transformations, closure operations, decisions and parsers.

mod analysis;
mod builder;
mod closure;
mod decide;
mod intersect;
mod linear;
mod parse;
mod rules;
pub(crate) mod tables;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod transform;
mod tree;
mod words;

pub(crate) use builder::{GrammarBuilder, without_repeats};
pub(crate) use linear::NotLinear;
pub(crate) use parse::{Frontier, Pumping, TreeCount};
pub use rules::Grammar;
pub(crate) use rules::{Element, Nonterminal, Rule};
pub(crate) use transform::{Change, ChomskyMethod, Step, Steps};
pub use tree::Tree;
pub(crate) use words::{Algebra, Layers, Set, WordSets, WordsByLength};
