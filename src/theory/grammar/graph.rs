//! Strongly connected components, on which most questions about a grammar turn.

/// The strongly connected components of the part of a graph that some roots reach.
pub(super) struct Components {
    /// The nodes, component by component; a component comes after every one that it reaches.
    order: Vec<u32>,
    ends: Vec<u32>,
    number: Vec<u32>,
}

const UNSEEN: u32 = u32::MAX;

impl Components {
    /// Of a whole graph, given as the successors of each node.
    pub fn of(edges: &[Vec<u32>]) -> Self {
        Self::reached(edges.len(), 0..edges.len() as u32, |node| edges[node as usize].iter().copied())
    }

    /// Tarjan's algorithm, with an explicit stack.
    pub fn reached<I: Iterator<Item = u32>>(
        size: usize,
        roots: impl IntoIterator<Item = u32>,
        successors: impl Fn(u32) -> I,
    ) -> Self {
        let mut found = Self { order: Vec::new(), ends: Vec::new(), number: vec![UNSEEN; size] };
        // A node's position in `open` serves as its discovery index.
        let mut position = vec![UNSEEN; size];
        let mut open: Vec<u32> = Vec::new();
        let mut path: Vec<(u32, u32, I)> = Vec::new();
        for root in roots {
            let mut entering = (position[root as usize] == UNSEEN).then_some(root);
            loop {
                if let Some(node) = entering.take() {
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
        found
    }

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

    pub fn members(&self, number: usize) -> &[u32] {
        let first = number.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.order[first as usize..self.ends[number] as usize]
    }

    /// The position in [`Self::iter`] of a node's component.
    pub fn number(&self, node: u32) -> usize {
        self.number[node as usize] as usize
    }

    /// Whether each of two nodes reaches the other.
    pub fn together(&self, first: u32, second: u32) -> bool {
        self.number(first) == self.number(second)
    }
}

/// Whether some node of the graph reaches itself.
pub(super) fn has_cycle(edges: &[Vec<u32>]) -> bool {
    let components = Components::of(edges);
    (0..).zip(edges).any(|(node, targets)| targets.iter().any(|&target| components.together(node, target)))
}

/// Which nodes the roots reach, themselves included.
pub(super) fn reached(edges: &[Vec<u32>], roots: impl IntoIterator<Item = u32>) -> Vec<bool> {
    let mut seen = vec![false; edges.len()];
    let mut pending: Vec<u32> = roots.into_iter().collect();
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut seen[node as usize], true) {
            pending.extend(&edges[node as usize]);
        }
    }
    seen
}
