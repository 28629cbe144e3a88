//! Parse trees, stored flat so that no depth is too great.

use std::sync::Arc;

use super::{Element, Grammar};
use crate::theory::alphabet::{Alphabet, is_one_character};
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::NameTable;

/// A parse tree. Its nodes are numbered in preorder, so the root is 0.
#[derive(Clone, Debug)]
pub struct Tree {
    alphabet: Alphabet,
    names: Arc<NameTable>,
    nodes: Vec<Node>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Node {
    /// `None` is the leaf ε, the only child of a nonterminal that an ε-rule rewrites.
    pub label: Option<Element>,
    /// The first node after this one's subtree.
    pub end: u32,
}

/// What a node of a [`Tree`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NodeKind {
    Nonterminal,
    Terminal,
    Epsilon,
}

impl Tree {
    pub(super) fn new(grammar: &Grammar, nodes: Vec<Node>) -> Self {
        Self { alphabet: grammar.alphabet().clone(), names: grammar.names.clone(), nodes }
    }

    /// The number of nodes, ε-leaves included.
    pub(crate) fn size(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn kind(&self, node: usize) -> NodeKind {
        match self.nodes[node].label {
            Some(Element::Nonterminal(_)) => NodeKind::Nonterminal,
            Some(Element::Terminal(_)) => NodeKind::Terminal,
            None => NodeKind::Epsilon,
        }
    }

    pub(crate) fn label(&self, node: usize) -> &str {
        match self.nodes[node].label {
            Some(Element::Nonterminal(nonterminal)) => self.names.get(nonterminal.0),
            Some(Element::Terminal(symbol)) => self.alphabet.text(symbol),
            None => "ε",
        }
    }

    /// The children of a node, from left to right.
    pub(crate) fn children(&self, node: usize) -> impl Iterator<Item = usize> + Clone + '_ {
        let end = self.nodes[node].end as usize;
        let inside = move |child: usize| (child < end).then_some(child);
        std::iter::successors(inside(node + 1), move |&child| inside(self.nodes[child].end as usize))
    }

    /// The sentential forms of the leftmost derivation, from the start symbol on.
    pub(crate) fn leftmost(&self, budget: &Budget) -> Result<Vec<String>, Stop> {
        self.derivation(|form| form.iter().position(|&node| self.kind(node) == NodeKind::Nonterminal), budget)
    }

    /// The sentential forms of the rightmost derivation, from the start symbol on.
    pub(crate) fn rightmost(&self, budget: &Budget) -> Result<Vec<String>, Stop> {
        self.derivation(
            |form| form.iter().rposition(|&node| self.kind(node) == NodeKind::Nonterminal),
            budget,
        )
    }

    fn derivation(
        &self,
        choose: impl Fn(&[usize]) -> Option<usize>,
        budget: &Budget,
    ) -> Result<Vec<String>, Stop> {
        let spaced = self.alphabet.has_long_symbol() || !self.names.iter().all(is_one_character);
        let separator = if spaced { " " } else { "" };
        let mut form = vec![0];
        let mut forms = Vec::new();
        loop {
            budget.spend(form.len() + 1)?;
            forms.push(form.iter().map(|&node| self.label(node)).collect::<Vec<_>>().join(separator));
            let Some(position) = choose(&form) else { return Ok(forms) };
            let children =
                self.children(form[position]).filter(|&child| self.kind(child) != NodeKind::Epsilon);
            form.splice(position..=position, children);
        }
    }
}

impl PartialEq for Tree {
    fn eq(&self, other: &Self) -> bool {
        self.size() == other.size()
            && (0..self.size()).all(|node| {
                (self.nodes[node].end, self.kind(node), self.label(node))
                    == (other.nodes[node].end, other.kind(node), other.label(node))
            })
    }
}
