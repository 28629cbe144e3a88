//! Builds a regex from the leaves up, exactly as written: nothing is simplified.

use std::sync::{Arc, OnceLock};

use super::{Arena, Node, NodeId, Regex, SetId};
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};

/// A regex under construction. A node may be used any number of times.
#[derive(Debug)]
pub(crate) struct RegexBuilder {
    alphabet: Alphabet,
    nodes: Vec<Node>,
    sets: Vec<Box<[Symbol]>>,
}

impl RegexBuilder {
    pub fn new(alphabet: Alphabet) -> Self {
        Self { alphabet, nodes: Vec::new(), sets: Vec::new() }
    }

    #[cfg(test)]
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// `∅`
    pub fn empty(&mut self) -> NodeId {
        self.add(Node::Empty)
    }

    pub fn epsilon(&mut self) -> NodeId {
        self.add(Node::Epsilon)
    }

    pub fn symbol(&mut self, symbol: Symbol) -> NodeId {
        self.add(Node::Symbol(symbol))
    }

    /// Any one of these symbols; `∅` if there is none.
    pub fn set(&mut self, symbols: impl IntoIterator<Item = Symbol>) -> NodeId {
        let mut symbols: Vec<Symbol> = symbols.into_iter().collect();
        symbols.sort_unstable();
        symbols.dedup();
        match symbols[..] {
            [] => self.empty(),
            [only] => self.symbol(only),
            _ => {
                self.sets.push(symbols.into());
                self.add(Node::Set(SetId(self.sets.len() as u32 - 1)))
            }
        }
    }

    pub fn word(&mut self, word: &[Symbol]) -> NodeId {
        let symbols: Vec<NodeId> = word.iter().map(|&symbol| self.symbol(symbol)).collect();
        self.concat_all(symbols)
    }

    pub fn union(&mut self, left: NodeId, right: NodeId) -> NodeId {
        self.add(Node::Union(left, right))
    }

    pub fn concat(&mut self, left: NodeId, right: NodeId) -> NodeId {
        self.add(Node::Concat(left, right))
    }

    /// `∅` if there is no alternative.
    pub fn union_all(&mut self, alternatives: impl IntoIterator<Item = NodeId>) -> NodeId {
        alternatives.into_iter().reduce(|left, right| self.union(left, right)).unwrap_or_else(|| self.empty())
    }

    /// `ε` if there is no factor.
    pub fn concat_all(&mut self, factors: impl IntoIterator<Item = NodeId>) -> NodeId {
        factors.into_iter().reduce(|left, right| self.concat(left, right)).unwrap_or_else(|| self.epsilon())
    }

    pub fn star(&mut self, body: NodeId) -> NodeId {
        self.add(Node::Star(body))
    }

    pub fn plus(&mut self, body: NodeId) -> NodeId {
        self.add(Node::Plus(body))
    }

    pub fn optional(&mut self, body: NodeId) -> NodeId {
        self.add(Node::Optional(body))
    }

    /// From `min` to `max` copies, or any number from `min` on; `∅` if `max` is below `min`.
    pub fn repeat(&mut self, body: NodeId, min: u32, max: Option<u32>) -> NodeId {
        if max.is_some_and(|max| max < min) {
            return self.empty();
        }
        self.add(Node::Repeat { body, min, max })
    }

    /// A copy of a regex whose symbols are all in this builder's alphabet.
    pub fn splice(&mut self, regex: &Regex, budget: &Budget) -> Result<NodeId, Stop> {
        self.copy(regex, Edit::None, budget)
    }

    /// A copy of any regex, in which each symbol is replaced by the node at its position.
    pub fn splice_replacing(
        &mut self,
        regex: &Regex,
        by: &[NodeId],
        budget: &Budget,
    ) -> Result<NodeId, Stop> {
        self.copy(regex, Edit::ReplaceAll(by), budget)
    }

    pub(super) fn copy(&mut self, regex: &Regex, edit: Edit, budget: &Budget) -> Result<NodeId, Stop> {
        let nodes = &regex.0.nodes[..=regex.root().index()];
        // Replacing a symbol can make two nodes of a set.
        if self.nodes.len() + 2 * nodes.len() > u32::MAX as usize {
            return Err(Stop::TooMany("operators"));
        }
        budget.grow(&mut self.nodes, nodes.len())?;
        let embedding = match edit {
            Edit::ReplaceAll(_) => Vec::new(),
            _ => regex.alphabet().embedding(&self.alphabet),
        };
        let mut copies: Vec<NodeId> = Vec::with_capacity(nodes.len());
        for &node in nodes {
            budget.tick()?;
            let copy_of = |operand: NodeId| copies[operand.index()];
            let copy = match (node, edit) {
                (Node::Empty | Node::Epsilon, _) => self.add(node),
                (Node::Symbol(symbol), Edit::Replace(replaced, by)) if symbol == replaced => by,
                (Node::Symbol(symbol), Edit::ReplaceAll(by)) => by[symbol.index()],
                (Node::Set(set), Edit::ReplaceAll(by)) => {
                    budget.grow(&mut self.nodes, regex.set(set).len())?;
                    self.union_all(regex.set(set).iter().map(|symbol| by[symbol.index()]))
                }
                (Node::Symbol(symbol), _) => self.symbol(embedding[symbol.index()]),
                (Node::Set(set), Edit::Replace(replaced, by)) if regex.set(set).contains(&replaced) => {
                    let others = regex.set(set).iter().filter(|&&symbol| symbol != replaced);
                    let others = self.set(others.map(|symbol| embedding[symbol.index()]));
                    self.union(others, by)
                }
                (Node::Set(set), _) => {
                    self.set(regex.set(set).iter().map(|symbol| embedding[symbol.index()]))
                }
                (Node::Union(left, right), _) => self.union(copy_of(left), copy_of(right)),
                (Node::Concat(left, right), Edit::Reverse) => self.concat(copy_of(right), copy_of(left)),
                (Node::Concat(left, right), _) => self.concat(copy_of(left), copy_of(right)),
                (Node::Star(body), _) => self.star(copy_of(body)),
                (Node::Plus(body), _) => self.plus(copy_of(body)),
                (Node::Optional(body), _) => self.optional(copy_of(body)),
                (Node::Repeat { body, min, max }, _) => self.repeat(copy_of(body), min, max),
            };
            copies.push(copy);
        }
        Ok(copies[regex.root().index()])
    }

    pub fn finish(self, root: NodeId) -> Regex {
        let Self { alphabet, nodes, sets } = self;
        Regex(Arc::new(Arena { alphabet, nodes, sets, root, automaton: OnceLock::new() }))
    }
}

/// A change to make while copying a regex.
#[derive(Clone, Copy)]
pub(super) enum Edit<'a> {
    None,
    Reverse,
    /// A symbol of the copied regex, and the node of the builder that takes its place.
    Replace(Symbol, NodeId),
    /// Such a node for each symbol.
    ReplaceAll(&'a [NodeId]),
}
