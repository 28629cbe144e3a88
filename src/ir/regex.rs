//! A regex literal that names values, and so is built when the program runs.

use super::Expr;
use crate::declare::regex;
use crate::fault::Outcome;
use crate::syntax::regex::Operation;
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::Budget;
use crate::theory::regex::Regex;
use crate::value::Value;

#[derive(Debug)]
pub struct RegexTemplate {
    pub operations: Vec<Operation>,
    /// The value of each `{Name}` and `^{k}`, in order: a regex, a string or an int.
    pub holes: Vec<Expr>,
    /// The alphabet in force, or else the symbols that are written.
    pub alphabet: Alphabet,
    pub alphabet_in_force: bool,
}

impl RegexTemplate {
    /// `values` are those of the holes.
    pub fn fill(&self, values: &[Value], budget: &Budget) -> Outcome<Regex> {
        let values = Vec::from_iter(values.iter().zip(self.holes.iter().map(|hole| hole.span)));
        regex::build(&self.operations, &self.alphabet, self.alphabet_in_force, &values, budget)
    }
}
