//! Reachability, cycles and components, in any graph whose nodes are numbered.
//!
//! The searches take a callback that may stop them, so a caller with a budget can spend from it.

pub mod isomorphism;

use std::convert::Infallible;

use super::finite::BATCH;
use super::states::{StateId, StateSet};

/// The nodes that the roots reach, themselves included.
///
/// The search is breadth first and shows each batch of nodes to `prepare` before it follows their edges,
/// so that a large machine can bring those into the cache together.
#[inline]
pub fn reachable<I: Iterator<Item = StateId>, E>(
    size: usize,
    roots: impl IntoIterator<Item = StateId>,
    successors: impl Fn(StateId) -> I,
    mut prepare: impl FnMut(&[StateId]) -> Result<(), E>,
) -> Result<StateSet, E> {
    let mut reached = StateSet::default();
    let mut queue = vec![StateId(0); size + 1];
    let (mut expanded, mut found) = (0, 0);
    for root in roots {
        queue[found] = root;
        found += usize::from(reached.insert(root));
    }
    while expanded < found {
        let batch = expanded..found.min(expanded + BATCH);
        expanded = batch.end;
        prepare(&queue[batch.clone()])?;
        for position in batch {
            for target in successors(queue[position]) {
                queue[found] = target;
                found += usize::from(reached.insert(target));
            }
        }
    }
    Ok(reached)
}

/// [`reachable`] for a graph given as the successors of each node, with an answer for each node.
pub fn reached(edges: &[Vec<u32>], roots: impl IntoIterator<Item = u32>) -> Vec<bool> {
    let successors = |node: StateId| edges[node.index()].iter().copied().map(StateId);
    let Ok(found) = reachable(edges.len(), roots.into_iter().map(StateId), successors, |_| go_on());
    StateId::all(edges.len()).map(|node| found.contains(node)).collect()
}

/// Whether some node reaches itself. Peeling off the nodes that nothing leads to takes far less
/// memory than finding the components would.
pub fn search_for_cycle<'a, E>(
    size: usize,
    successors: impl Fn(u32) -> &'a [u32],
    mut tick: impl FnMut() -> Result<(), E>,
) -> Result<bool, E> {
    let mut entries = vec![0u32; size];
    (0..size as u32).flat_map(&successors).for_each(|&target| entries[target as usize] += 1);
    let mut free: Vec<u32> = (0..size as u32).filter(|&node| entries[node as usize] == 0).collect();
    let mut removed = 0;
    while let Some(node) = free.pop() {
        tick()?;
        removed += 1;
        for &target in successors(node) {
            entries[target as usize] -= 1;
            if entries[target as usize] == 0 {
                free.push(target);
            }
        }
    }
    Ok(removed < size)
}

/// [`search_for_cycle`] for a graph given as the successors of each node.
pub fn has_cycle(edges: &[Vec<u32>]) -> bool {
    let Ok(found) = search_for_cycle(edges.len(), |node| &edges[node as usize], go_on);
    found
}

fn go_on() -> Result<(), Infallible> {
    Ok(())
}

/// The strongly connected components of the part of a graph that some roots reach.
pub struct Components {
    /// The nodes, component by component; a component comes after every one that it reaches.
    order: Vec<u32>,
    ends: Vec<u32>,
    number: Vec<u32>,
}

const UNSEEN: u32 = u32::MAX;

impl Components {
    /// Of a whole graph, given as the successors of each node.
    pub fn of(edges: &[Vec<u32>]) -> Self {
        Self::reached(edges, 0..edges.len() as u32)
    }

    /// Of the part of such a graph that the roots reach.
    pub fn reached(edges: &[Vec<u32>], roots: impl IntoIterator<Item = u32>) -> Self {
        let Ok(found) = Self::search(edges.len(), roots, |node| edges[node as usize].iter().copied(), go_on);
        found
    }

    /// Tarjan's algorithm, with an explicit stack. It calls `tick` once for each node.
    pub fn search<I: Iterator<Item = u32>, E>(
        size: usize,
        roots: impl IntoIterator<Item = u32>,
        successors: impl Fn(u32) -> I,
        mut tick: impl FnMut() -> Result<(), E>,
    ) -> Result<Self, E> {
        let mut found = Self { order: Vec::new(), ends: Vec::new(), number: vec![UNSEEN; size] };
        // A node's position in `open` serves as its discovery index.
        let mut position = vec![UNSEEN; size];
        let mut open: Vec<u32> = Vec::new();
        let mut path: Vec<(u32, u32, I)> = Vec::new();
        for root in roots {
            let mut entering = (position[root as usize] == UNSEEN).then_some(root);
            loop {
                if let Some(node) = entering.take() {
                    tick()?;
                    position[node as usize] = open.len() as u32;
                    path.push((node, open.len() as u32, successors(node)));
                    open.push(node);
                }
                let Some((node, low, rest)) = path.last_mut() else { break };
                match rest.next() {
                    Some(next) if position[next as usize] == UNSEEN => entering = Some(next),
                    Some(next) if found.number[next as usize] == UNSEEN => {
                        *low = position[next as usize].min(*low);
                    }
                    Some(_) => {}
                    None => {
                        let (node, low) = (*node, *low);
                        path.pop();
                        if low == position[node as usize] {
                            found.add(open.drain(low as usize..));
                        } else if let Some((_, parent_low, _)) = path.last_mut() {
                            *parent_low = low.min(*parent_low);
                        }
                    }
                }
            }
        }
        Ok(found)
    }

    #[inline]
    fn add(&mut self, members: impl Iterator<Item = u32>) {
        let first = self.order.len();
        for member in members {
            self.number[member as usize] = self.ends.len() as u32;
            self.order.push(member);
        }
        self.order[first..].sort_unstable();
        self.ends.push(self.order.len() as u32);
    }

    /// The members of each component, in order. A component comes after every one that it reaches.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[u32]> + ExactSizeIterator {
        (0..self.ends.len()).map(|number| self.members(number))
    }

    #[inline]
    pub fn members(&self, number: usize) -> &[u32] {
        let first = number.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.order[first as usize..self.ends[number] as usize]
    }

    /// The position in [`Self::iter`] of a node's component.
    #[inline]
    pub fn number(&self, node: u32) -> usize {
        self.number[node as usize] as usize
    }

    /// Whether each of two nodes reaches the other.
    pub fn together(&self, first: u32, second: u32) -> bool {
        self.number(first) == self.number(second)
    }
}

/// Disjoint classes of numbers.
pub struct UnionFind {
    parents: Vec<u32>,
    ranks: Vec<u8>,
}

impl UnionFind {
    /// Each number below `size` in a class of its own.
    pub fn new(size: u32) -> Self {
        Self { parents: (0..size).collect(), ranks: vec![0; size as usize] }
    }

    #[inline]
    fn root(&mut self, mut item: u32) -> usize {
        while self.parents[item as usize] != item {
            let grandparent = self.parents[self.parents[item as usize] as usize];
            self.parents[item as usize] = grandparent;
            item = grandparent;
        }
        item as usize
    }

    /// Joins the classes of two items, and says whether they were apart.
    #[inline]
    pub fn merge(&mut self, first: u32, second: u32) -> bool {
        let (first, second) = (self.root(first), self.root(second));
        if first == second {
            return false;
        }
        let (low, high) =
            if self.ranks[first] < self.ranks[second] { (first, second) } else { (second, first) };
        self.parents[low] = high as u32;
        self.ranks[high] += u8::from(self.ranks[low] == self.ranks[high]);
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_searches_agree_with_the_transitive_closure() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let size = rng.u32(1..9);
            let edges: Vec<Vec<u32>> =
                (0..size).map(|_| (0..rng.u32(..3)).map(|_| rng.u32(..size)).collect()).collect();
            let pairs = || (0..size).flat_map(|from| (0..size).map(move |to| (from, to)));
            let mut paths: Vec<_> = pairs().filter(|(from, to)| edges[*from as usize].contains(to)).collect();
            for (via, (from, to)) in (0..size).flat_map(|via| pairs().map(move |pair| (via, pair))) {
                if paths.contains(&(from, via)) && paths.contains(&(via, to)) {
                    paths.push((from, to));
                }
            }
            assert_eq!(has_cycle(&edges), paths.iter().any(|(from, to)| from == to));
            let leads = |from, to| from == to || paths.contains(&(from, to));
            let components = Components::of(&edges);
            for (from, to) in pairs() {
                assert_eq!(reached(&edges, [from, from])[to as usize], leads(from, to));
                assert_eq!(components.together(from, to), leads(from, to) && leads(to, from));
                assert!(!leads(from, to) || components.number(to) <= components.number(from));
            }
        }
    }
}
