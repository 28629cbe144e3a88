//! Grammars and pushdown automata as source, and parse trees.

use std::io::Write;

use crate::fault::Outcome;
use crate::theory::budget::Budget;
use crate::theory::grammar::Tree;

pub fn write_tree(_it: &Tree, _out: &mut dyn Write, _budget: &Budget) -> Outcome<()> {
    todo!()
}
