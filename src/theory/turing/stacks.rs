//! Stacks that share their tails, so that a search copies and compares one in constant time.

use rustc_hash::FxHashMap;

use crate::theory::budget::{Budget, Stop};

/// A stack in some [`Stacks`]. Equal stacks have equal numbers.
pub(super) type Stack = u32;

pub(super) const EMPTY: Stack = 0;

#[derive(Clone, Copy, Default)]
struct Node {
    top: u32,
    below: Stack,
    depth: u32,
}

pub(super) struct Stacks {
    nodes: Vec<Node>,
    numbers: FxHashMap<(u32, Stack), Stack>,
}

impl Stacks {
    pub fn new() -> Self {
        Self { nodes: vec![Node::default()], numbers: FxHashMap::default() }
    }

    pub fn push(&mut self, below: Stack, top: u32, budget: &Budget) -> Result<Stack, Stop> {
        let next = u32::try_from(self.nodes.len()).map_err(|_| Stop::TooMany("configurations"))?;
        if self.numbers.len() == self.numbers.capacity() {
            budget.reserve::<[u32; 4]>(self.numbers.len() * 2)?;
        }
        let stack = *self.numbers.entry((top, below)).or_insert(next);
        if stack == next {
            let depth = self.depth(below) + 1;
            budget.grow(&mut self.nodes, 1)?;
            self.nodes.push(Node { top, below, depth });
        }
        Ok(stack)
    }

    /// The top, and what lies below it.
    #[inline]
    pub fn pop(&self, stack: Stack) -> Option<(u32, Stack)> {
        let node = self.nodes[stack as usize];
        (stack != EMPTY).then_some((node.top, node.below))
    }

    #[inline]
    pub fn depth(&self, stack: Stack) -> u32 {
        self.nodes[stack as usize].depth
    }

    /// The symbols, from the top down.
    pub fn symbols(&self, stack: Stack) -> impl Iterator<Item = u32> + '_ {
        std::iter::successors(self.pop(stack), |&(_, below)| self.pop(below)).map(|(top, _)| top)
    }
}
