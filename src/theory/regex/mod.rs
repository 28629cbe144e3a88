//! Regular expressions: their shape, the operations that keep them regexes, their automata and their spelling.

mod automaton;
mod builder;
mod operations;
mod pieces;
mod print;
mod rewrite;
#[cfg(test)]
pub(crate) mod tests;

use std::sync::{Arc, OnceLock};

pub(crate) use builder::RegexBuilder;
pub(crate) use pieces::{InPieces, NfaMethod, Piece};
pub(crate) use rewrite::{Rewrite, Route, Simplification};

use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::finite::Nfa;

/// A part of a regex, as its position in the arena. A node comes after its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct NodeId(u32);

impl NodeId {
    fn index(self) -> usize {
        self.0 as usize
    }
}

/// A set of two or more symbols; [`Regex::set`] lists them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SetId(u32);

/// An operator with its operands, or an atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Node {
    /// `∅`
    Empty,
    Epsilon,
    Symbol(Symbol),
    Set(SetId),
    Union(NodeId, NodeId),
    Concat(NodeId, NodeId),
    Star(NodeId),
    Plus(NodeId),
    Optional(NodeId),
    /// From `min` to `max` copies, or any number from `min` on.
    Repeat {
        body: NodeId,
        min: u32,
        max: Option<u32>,
    },
}

/// A regular expression over an alphabet. Cloning is cheap.
///
/// Nodes may share operands, so the written form can be exponentially longer than the arena.
#[derive(Clone, Debug)]
pub struct Regex(Arc<Arena>);

#[derive(Debug)]
struct Arena {
    alphabet: Alphabet,
    nodes: Vec<Node>,
    sets: Vec<Box<[Symbol]>>,
    root: NodeId,
    automaton: OnceLock<Arc<Nfa>>,
}

impl Regex {
    /// The symbols that its words are made of.
    pub fn alphabet(&self) -> &Alphabet {
        &self.0.alphabet
    }

    pub(crate) fn root(&self) -> NodeId {
        self.0.root
    }

    pub(crate) fn node(&self, id: NodeId) -> Node {
        self.0.nodes[id.index()]
    }

    /// The members of a set, in order.
    pub(crate) fn set(&self, id: SetId) -> &[Symbol] {
        &self.0.sets[id.0 as usize]
    }

    /// The alternatives of a union from left to right, however it is bracketed.
    pub(crate) fn alternatives(&self, union: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        let mut pending = vec![union];
        std::iter::from_fn(move || {
            loop {
                let id = pending.pop()?;
                match self.node(id) {
                    Node::Union(left, right) => pending.extend([right, left]),
                    _ => return Some(id),
                }
            }
        })
    }

    /// Works out a value for every node from those of its operands, and returns that of `wanted`.
    fn fold<T: Copy>(&self, wanted: NodeId, value: impl Fn(Node, &dyn Fn(NodeId) -> T) -> T) -> T {
        let mut values: Vec<T> = Vec::with_capacity(wanted.index() + 1);
        for &node in &self.0.nodes[..=wanted.index()] {
            let next = value(node, &|operand| values[operand.index()]);
            values.push(next);
        }
        values[wanted.index()]
    }
}
