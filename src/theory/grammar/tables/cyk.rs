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
        let (mut table, size) = (Self { rows: Vec::new() }, word.len());
        // For each nonterminal and position, a bit for each end of a part that starts there, and for each start of
        // a part that ends there. So all the cuts of a part are tried 64 at a time.
        let width = size / 64 + 1;
        let cells = grammar.nonterminal_count().saturating_mul(size + 1).saturating_mul(width);
        budget.reserve::<[u64; 2]>(cells)?;
        let (mut ends, mut starts) = (vec![0u64; cells], vec![0u64; cells]);
        let row_of = |part: Nonterminal, position: usize| (part.index() * (size + 1) + position) * width;
        for length in 1..=size {
            let mut row = Vec::new();
            for (start, end) in (0..).zip(length..=size) {
                budget.spend((1 + length / 64) * grammar.rules().len())?;
                let derives = |element: Element, start: usize, end: usize| match element {
                    Element::Terminal(symbol) => end == start + 1 && word[start] == symbol,
                    Element::Nonterminal(part) => ends[row_of(part, start) + end / 64] >> (end % 64) & 1 == 1,
                };
                let fitting = grammar.rules().iter().filter(|rule| match rule.right[..] {
                    [only @ Element::Terminal(_)] => derives(only, start, end),
                    [Element::Nonterminal(first), Element::Nonterminal(second)] => (start / 64..=end / 64)
                        .any(|at| ends[row_of(first, start) + at] & starts[row_of(second, end) + at] != 0),
                    [first, second] => [start + 1, end - 1]
                        .into_iter()
                        .any(|cut| derives(first, start, cut) && derives(second, cut, end)),
                    _ => false,
                });
                let mut cell: Vec<Nonterminal> = fitting.map(|rule| rule.left).collect();
                cell.dedup();
                for &part in &cell {
                    ends[row_of(part, start) + end / 64] |= 1 << (end % 64);
                    starts[row_of(part, end) + start / 64] |= 1 << (start % 64);
                }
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
