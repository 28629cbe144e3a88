//! Parsing with the grammar as written: membership, trees, their number, and pumping.

mod chart;
mod forest;
mod parser;
mod pump;
mod ranking;

use num_bigint::BigUint;

use chart::Chart;
use forest::{Forest, ForestBuilder};
pub(super) use parser::Parser;
pub(crate) use pump::Pumping;
use ranking::Ranking;

use super::{Grammar, Nonterminal, Tree};
use crate::theory::alphabet::Symbol;
use crate::theory::budget::{Budget, Stop};
use crate::theory::once::once;

/// When any one tree will do, a forest stops recording further ways to derive a part once it has
/// this many, and so stays quadratic in size.
const LINKS_FOR_ONE_TREE: usize = 1 << 22;

/// How far a word can be read, and what could come next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Frontier {
    /// The length of the longest prefix that begins some word of the language.
    pub position: usize,
    pub expected: Vec<Symbol>,
    /// Whether that prefix is itself in the language.
    pub may_end: bool,
}

/// How many parse trees a word has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum TreeCount {
    Finite(BigUint),
    /// Each of these derives the next and nothing beside it, and the last the first.
    Infinite(Vec<Nonterminal>),
}

impl Grammar {
    fn parser(&self, budget: &Budget) -> Result<&Parser, Stop> {
        once(&self.parser, || Parser::new(self.within(budget)?, budget))
    }

    /// Linear in the word for a deterministic grammar, and cubic at worst.
    pub(crate) fn accepts(&self, word: &[Symbol], budget: &Budget) -> Result<bool, Stop> {
        let mut chart = Chart::new(self.parser(budget)?, ());
        Ok(chart.read(word, parser::END, budget)? == word.len() && chart.whole().is_some())
    }

    pub(crate) fn frontier(&self, word: &[Symbol], budget: &Budget) -> Result<Frontier, Stop> {
        let parser = self.parser(budget)?;
        let position = Chart::new(parser, ()).read(word, parser::END, budget)?;
        let mut chart = Chart::new(parser, ());
        chart.read(&word[..position], parser::ANYTHING, budget)?;
        Ok(Frontier { position, expected: chart.expected(), may_end: chart.whole().is_some() })
    }

    fn forest(&self, word: &[Symbol], most_links: usize, budget: &Budget) -> Result<Option<Forest>, Stop> {
        let mut chart = Chart::new(self.parser(budget)?, ForestBuilder::new(self, most_links));
        if chart.read(word, parser::END, budget)? < word.len() {
            return Ok(None);
        }
        chart.whole().map(|root| ForestBuilder::finish(chart, root, budget)).transpose()
    }

    /// A parse tree: the smallest, unless the word is both long and very ambiguous.
    pub(crate) fn parse(&self, word: &[Symbol], budget: &Budget) -> Result<Option<Tree>, Stop> {
        let Some(forest) = self.forest(word, LINKS_FOR_ONE_TREE, budget)? else { return Ok(None) };
        Ranking::new(&forest, budget)?.tree(self, 0, budget)
    }

    /// Up to `limit` parse trees, those with the fewest rules first.
    pub(crate) fn trees(&self, word: &[Symbol], limit: usize, budget: &Budget) -> Result<Vec<Tree>, Stop> {
        let mut trees = Vec::new();
        let Some(forest) = self.forest(word, usize::MAX, budget)? else { return Ok(trees) };
        let mut ranking = Ranking::new(&forest, budget)?;
        while trees.len() < limit
            && let Some(tree) = ranking.tree(self, trees.len(), budget)?
        {
            trees.push(tree);
            budget.report(trees.len() as u64, "trees");
        }
        Ok(trees)
    }

    pub(crate) fn count_trees(&self, word: &[Symbol], budget: &Budget) -> Result<TreeCount, Stop> {
        match self.forest(word, usize::MAX, budget)? {
            Some(forest) => forest.count(budget),
            None => Ok(TreeCount::Finite(BigUint::ZERO)),
        }
    }
}
