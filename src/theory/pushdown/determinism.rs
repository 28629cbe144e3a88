//! Finding two moves that could apply to one configuration.

use rustc_hash::FxHashMap;

use super::{Input, Pda, StackSymbol};
use crate::theory::states::StateId;

/// The strings that each state pops, as a trie. Its first nodes are the states.
pub(super) struct PopTrie {
    pub nodes: Vec<PopNode>,
    children: FxHashMap<(usize, StackSymbol), usize>,
}

pub(super) struct PopNode {
    pub state: StateId,
    /// The node above, and the symbol that leads here from it.
    pub parent: Option<(usize, StackSymbol)>,
    pub has_children: bool,
    /// The moves that pop exactly this.
    pub moves: Vec<usize>,
}

impl PopTrie {
    pub fn new(pda: &Pda) -> Self {
        let node = |state, parent| PopNode { state, parent, has_children: false, moves: Vec::new() };
        let mut nodes: Vec<PopNode> = StateId::all(pda.size()).map(|state| node(state, None)).collect();
        let mut children = FxHashMap::default();
        for (number, step) in pda.moves().iter().enumerate() {
            let mut at = step.from.index();
            for &symbol in &step.pop {
                nodes[at].has_children = true;
                at = *children.entry((at, symbol)).or_insert_with(|| {
                    nodes.push(node(step.from, Some((at, symbol))));
                    nodes.len() - 1
                });
            }
            nodes[at].moves.push(number);
        }
        Self { nodes, children }
    }

    pub fn child(&self, node: usize, symbol: StackSymbol) -> Option<usize> {
        self.children.get(&(node, symbol)).copied()
    }

    /// The node, and those above it.
    pub fn ancestry(&self, node: usize) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(Some(node), |&node| self.nodes[node].parent.map(|(parent, _)| parent))
    }

    /// The string that leads to a node, the top first.
    pub fn popped(&self, node: usize) -> Vec<StackSymbol> {
        let mut string: Vec<StackSymbol> =
            self.ancestry(node).filter_map(|node| Some(self.nodes[node].parent?.1)).collect();
        string.reverse();
        string
    }
}

impl Pda {
    pub(crate) fn is_deterministic(&self) -> bool {
        self.conflicts().is_empty()
    }

    /// Each move that competes with an earlier one, after the first such, by number. Two moves of a
    /// state compete if one's pop begins the other's, and they read the same or one reads ε.
    pub(crate) fn conflicts(&self) -> Vec<(usize, usize)> {
        let trie = PopTrie::new(self);
        // The first move that pops a node's string, or something that begins with it, for each
        // input; `None` is any input.
        let mut exactly: FxHashMap<(usize, Option<Input>), usize> = FxHashMap::default();
        let mut at_least = exactly.clone();
        let mut conflicts = Vec::new();
        for (number, step) in self.moves().iter().enumerate() {
            let node = step.pop.iter().try_fold(step.from.index(), |node, &symbol| trie.child(node, symbol));
            let node = node.expect("the trie has every move");
            let rivals = if step.input == Input::Epsilon {
                [None; 2]
            } else {
                [Some(step.input), Some(Input::Epsilon)]
            };
            let shorter =
                trie.ancestry(node).flat_map(|above| rivals.map(|input| exactly.get(&(above, input))));
            let longer = rivals.map(|input| at_least.get(&(node, input)));
            conflicts.extend(shorter.chain(longer).flatten().min().map(|&earlier| (earlier, number)));
            for input in [Some(step.input), None] {
                exactly.entry((node, input)).or_insert(number);
                for above in trie.ancestry(node) {
                    at_least.entry((above, input)).or_insert(number);
                }
            }
        }
        conflicts
    }
}
