//! Grammars and pushdown automata as source, and parse trees.

mod grammar;
mod pda;

use std::io::Write;

pub use grammar::{EPSILON_LOOKALIKES, nonterminal, write_grammar};
pub use pda::write_pda;

use crate::document::{self, Document};
use crate::fault::Outcome;
use crate::render;
use crate::theory::budget::Budget;
use crate::theory::grammar::Tree;

/// A tree that is wider than this is written as an outline.
const TREE_WIDTH: usize = 100;

pub fn write_tree(tree: &Tree, out: &mut dyn Write, budget: &Budget) -> Outcome<()> {
    budget.reserve::<[document::Node; 4]>(tree.size())?;
    let text = render::text::render(&Document::with(|document| document.tree(tree.into())), TREE_WIDTH);
    Ok(out.write_all(text.trim_end().as_bytes())?)
}
