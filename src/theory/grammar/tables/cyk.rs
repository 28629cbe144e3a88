//! The Cocke–Younger–Kasami table, as students fill it in.

use crate::theory::alphabet::Symbol;
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::{Element, Grammar, Nonterminal};

/// Which nonterminals derive each part of a word.
#[derive(Debug)]
pub(crate) struct CykTable {
    /// By length less one, and then by start. Each cell is sorted.
    rows: Vec<Vec<Vec<Nonterminal>>>,
}

impl CykTable {
    /// Only the rules `A -> a` and those of two symbols count, and terminals may stand in a pair.
    pub fn new(grammar: &Grammar, word: &[Symbol], budget: &Budget) -> Result<Self, Stop> {
        let mut table = Self { rows: Vec::new() };
        for length in 1..=word.len() {
            let mut row = Vec::new();
            for start in 0..=word.len() - length {
                budget.spend(length * grammar.rules().len())?;
                let derives = |element: Element, start: usize, length: usize| match element {
                    Element::Terminal(symbol) => length == 1 && word[start] == symbol,
                    Element::Nonterminal(part) => table.cell(start, length).binary_search(&part).is_ok(),
                };
                let fitting = grammar.rules().iter().filter(|rule| match rule.right[..] {
                    [only @ Element::Terminal(_)] => derives(only, start, length),
                    [first, second] => (1..length)
                        .any(|cut| derives(first, start, cut) && derives(second, start + cut, length - cut)),
                    _ => false,
                });
                let mut cell: Vec<Nonterminal> = fitting.map(|rule| rule.left).collect();
                cell.dedup();
                row.push(cell);
            }
            table.rows.push(row);
        }
        Ok(table)
    }

    pub fn cell(&self, start: usize, length: usize) -> &[Nonterminal] {
        &self.rows[length - 1][start]
    }
}
