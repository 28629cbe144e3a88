//! Parse trees and computation trees, stored flat so that depth costs no stack.

use super::Mark;

/// A tree, or several. Nodes are numbered as they are added, so a parent precedes its children.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    nodes: Vec<Node>,
    roots: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub label: String,
    /// What is written on the line from the parent; may be empty.
    pub via: String,
    pub mark: Option<Mark>,
    pub children: Vec<usize>,
}

impl Tree {
    /// Adds a last child of `parent`, or a root, and returns its number.
    pub fn add(&mut self, parent: Option<usize>, label: impl Into<String>) -> usize {
        let number = self.nodes.len();
        match parent {
            Some(parent) => self.nodes[parent].children.push(number),
            None => self.roots.push(number),
        }
        self.nodes.push(Node { label: label.into(), via: String::new(), mark: None, children: Vec::new() });
        number
    }

    /// As [`Self::add`], with a label such as the symbol read on the line from the parent.
    pub fn add_via(&mut self, parent: usize, via: impl Into<String>, label: impl Into<String>) -> usize {
        let number = self.add(Some(parent), label);
        self.nodes[number].via = via.into();
        number
    }

    pub fn mark(&mut self, node: usize, mark: Mark) {
        self.nodes[node].mark = Some(mark);
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn roots(&self) -> &[usize] {
        &self.roots
    }
}
