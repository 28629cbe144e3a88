//! The trees of a forest, smallest first, each found only when it is asked for.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::forest::{Forest, NOTHING};
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::tree::Node;
use crate::theory::grammar::{Grammar, Tree};

/// One tree of a node: a link, and which tree of each of its parts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Choice {
    /// The number of labelled nodes. It saturates, for a tree of ε can be exponentially large.
    size: u32,
    link: u32,
    ranks: [u32; 2],
}

/// The trees of one node that have been found, and those that may come next.
struct Queue {
    found: Vec<Choice>,
    candidates: BinaryHeap<Reverse<Choice>>,
    exhausted: bool,
}

/// A way down through a forest: each link taken, and which of its parts.
pub(super) type Path = [(u32, usize)];

pub(super) struct Ranking<'a> {
    forest: &'a Forest,
    /// The size and link of each node's smallest tree.
    smallest: Vec<Option<(u32, u32)>>,
    queues: FxHashMap<u32, Queue>,
}

impl<'a> Ranking<'a> {
    pub fn new(forest: &'a Forest, budget: &Budget) -> Result<Self, Stop> {
        budget.reserve::<Option<(u32, u32)>>(forest.size())?;
        let mut ranking = Self { forest, smallest: vec![None; forest.size()], queues: FxHashMap::default() };
        for members in forest.components(budget)?.iter() {
            while ranking.improve(members, budget)? && members.len() > 1 {}
        }
        Ok(ranking)
    }

    /// Looks for a smaller tree of each node, and says whether there was one.
    fn improve(&mut self, nodes: &[u32], budget: &Budget) -> Result<bool, Stop> {
        let mut improved = false;
        for &node in nodes {
            let mut links = self.forest.links(node).peekable();
            if links.peek().is_none() {
                self.smallest[node as usize] = Some((u32::from(node != NOTHING), 0));
            }
            for link in links {
                budget.tick()?;
                if let Some(choice) = self.choice(node, link, [0, 0])
                    && self.smallest[node as usize].is_none_or(|(size, _)| choice.size < size)
                {
                    self.smallest[node as usize] = Some((choice.size, link));
                    improved = true;
                }
            }
        }
        Ok(improved)
    }

    /// A node's tree of this rank, if it has been found.
    fn found(&self, node: u32, rank: u32) -> Option<Choice> {
        if rank == 0 {
            return self.smallest[node as usize].map(|(size, link)| Choice { size, link, ranks: [0, 0] });
        }
        self.queues.get(&node)?.found.get(rank as usize).copied()
    }

    fn choice(&self, node: u32, link: u32, ranks: [u32; 2]) -> Option<Choice> {
        let [first, second] = self.forest.parts(link);
        let parts = self.found(first, ranks[0])?.size.saturating_add(self.found(second, ranks[1])?.size);
        Some(Choice { size: parts.saturating_add(self.forest.label(node).is_some().into()), link, ranks })
    }

    /// Whether the node's tree of this rank has been found, or is known not to exist.
    fn is_settled(&self, node: u32, rank: u32) -> bool {
        rank == 0
            || self.forest.links(node).next().is_none()
            || self
                .queues
                .get(&node)
                .is_some_and(|queue| queue.exhausted || queue.found.len() > rank as usize)
    }

    /// Huang and Chiang's lazy search. A cycle does no harm: the next tree of a node waits only
    /// on the trees that follow its last tree's own parts, and those parts are smaller.
    fn settle(&mut self, node: u32, rank: u32, budget: &Budget) -> Result<(), Stop> {
        let mut pending = vec![(node, rank)];
        while let Some(&(node, rank)) = pending.last() {
            budget.spend(16)?;
            if self.is_settled(node, rank) {
                pending.pop();
                continue;
            }
            let last = *self.queue(node).found.last().expect("a queue starts with the smallest tree");
            let ([first, second], [first_rank, second_rank]) = (self.forest.parts(last.link), last.ranks);
            // Each pair of ranks has one predecessor, and so is queued once.
            let mut followers = vec![((second, second_rank + 1), [first_rank, second_rank + 1])];
            if second_rank == 0 {
                followers.push(((first, first_rank + 1), [first_rank + 1, 0]));
            }
            if let Some(&(needed, _)) =
                followers.iter().find(|((part, rank), _)| !self.is_settled(*part, *rank))
            {
                pending.push(needed);
                continue;
            }
            let followers: Vec<_> =
                followers.into_iter().filter_map(|(_, ranks)| self.choice(node, last.link, ranks)).collect();
            let queue = self.queue(node);
            queue.candidates.extend(followers.into_iter().map(Reverse));
            match queue.candidates.pop() {
                Some(Reverse(next)) => queue.found.push(next),
                None => queue.exhausted = true,
            }
        }
        Ok(())
    }

    fn queue(&mut self, node: u32) -> &mut Queue {
        if !self.queues.contains_key(&node) {
            let smallest = self.found(node, 0).expect("every node derives something");
            let others = self.forest.links(node).filter(|&link| link != smallest.link);
            let candidates = others.filter_map(|link| self.choice(node, link, [0, 0])).map(Reverse).collect();
            self.queues.insert(node, Queue { found: vec![smallest], candidates, exhausted: false });
        }
        self.queues.get_mut(&node).expect("it was just made")
    }

    /// The tree of this rank, from 0, if there are so many.
    pub fn tree(&mut self, grammar: &Grammar, rank: usize, budget: &Budget) -> Result<Option<Tree>, Stop> {
        let rank = u32::try_from(rank).map_err(|_| Stop::TooMany("trees"))?;
        self.settle(self.forest.root, rank, budget)?;
        let Some(choice) = self.found(self.forest.root, rank) else { return Ok(None) };
        if choice.size == u32::MAX {
            return Err(Stop::TooMany("tree nodes"));
        }
        budget.reserve::<Node>(choice.size as usize)?;
        self.write(grammar, Task::Ranked(self.forest.root, rank), &[], budget).map(Some)
    }

    /// The smallest tree that takes this path from the root.
    pub fn tree_along(&self, grammar: &Grammar, path: &Path, budget: &Budget) -> Result<Tree, Stop> {
        self.write(grammar, Task::OnPath(self.forest.root, 0), path, budget)
    }

    fn write(&self, grammar: &Grammar, root: Task, path: &Path, budget: &Budget) -> Result<Tree, Stop> {
        let mut nodes: Vec<Node> = Vec::new();
        let mut tasks = vec![root];
        while let Some(task) = tasks.pop() {
            budget.tick()?;
            budget.grow(&mut nodes, 2)?;
            let end = u32::try_from(nodes.len() + 1).map_err(|_| Stop::TooMany("tree nodes"))?;
            let (node, parts) = match task {
                Task::Close(parent) => {
                    if parent + 1 == nodes.len() {
                        nodes.push(Node { label: None, end });
                    }
                    nodes[parent].end = nodes.len() as u32;
                    continue;
                }
                Task::OnPath(node, depth) if depth < path.len() => {
                    let (link, side) = path[depth];
                    let mut parts = self.forest.parts(link).map(|part| Task::Ranked(part, 0));
                    parts[side] = Task::OnPath(self.forest.parts(link)[side], depth + 1);
                    (node, Some(parts))
                }
                Task::OnPath(node, _) => (node, self.ranked_parts(node, 0)),
                Task::Ranked(node, rank) => (node, self.ranked_parts(node, rank)),
            };
            if let Some(label) = self.forest.label(node) {
                tasks.extend(label.nonterminal().map(|_| Task::Close(nodes.len())));
                nodes.push(Node { label: Some(label), end });
            }
            tasks.extend(parts.into_iter().flatten().rev());
        }
        Ok(Tree::new(grammar, nodes))
    }

    fn ranked_parts(&self, node: u32, rank: u32) -> Option<[Task; 2]> {
        self.forest.links(node).next()?;
        let choice = self.found(node, rank).expect("a tree is made of trees that were found");
        let parts = self.forest.parts(choice.link);
        Some([0, 1].map(|side| Task::Ranked(parts[side], choice.ranks[side])))
    }

    /// The length of the part of the word that each node in use derives.
    pub fn lengths(&self, budget: &Budget) -> Result<Vec<usize>, Stop> {
        let mut lengths = vec![0; self.forest.size()];
        for members in self.forest.components(budget)?.iter() {
            // The nodes of a cycle derive the same part, so any link that leaves it will do.
            let leaves =
                |link: &u32| self.forest.parts(*link).iter().all(|part| members.binary_search(part).is_err());
            let length = match members.iter().flat_map(|&node| self.forest.links(node)).find(leaves) {
                Some(link) => self.forest.parts(link).iter().map(|&part| lengths[part as usize]).sum(),
                None => usize::from(members[0] != NOTHING),
            };
            for &node in members {
                lengths[node as usize] = length;
            }
        }
        Ok(lengths)
    }
}

/// What remains to be written of a tree.
#[derive(Clone, Copy)]
enum Task {
    /// A forest node's tree of some rank.
    Ranked(u32, u32),
    /// A forest node at some depth of the given path.
    OnPath(u32, usize),
    /// The children of this tree node are written.
    Close(usize),
}
