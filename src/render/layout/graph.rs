//! What placement needs to know of a diagram: which states are joined, and which way is onward.

use std::collections::VecDeque;

use crate::document::Diagram;

pub(super) struct Graph {
    pub is_start: Vec<bool>,
    /// One for each pair of different states with an arrow either way.
    pub links: Vec<Link>,
    /// For each state, the positions of its links.
    pub incident: Vec<Vec<usize>>,
    /// The fewest moves from a start, or from the first state of a part that no start reaches.
    pub depths: Vec<usize>,
    /// The states in an order in which only arrows that close a cycle go backwards.
    pub order: Vec<usize>,
    /// The most links on a way to each state that follows that order.
    pub stages: Vec<usize>,
    /// A state that many fall into, that none leaves, and that does not accept.
    pub dead: Option<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Link {
    pub from: usize,
    pub to: usize,
    /// Whether a reader expects `to` to the right of `from`.
    pub is_onward: bool,
    pub is_two_way: bool,
    /// How many stages apart its ends are.
    pub span: usize,
}

impl Link {
    pub fn other(&self, state: usize) -> usize {
        if state == self.from { self.to } else { self.from }
    }
}

impl Graph {
    pub fn new(diagram: &Diagram) -> Self {
        let size = diagram.states.len();
        let is_start: Vec<bool> = diagram.states.iter().map(|state| state.start).collect();
        let mut targets = vec![Vec::new(); size];
        for edge in diagram.edges() {
            targets[edge.from].push(edge.to);
        }
        let roots: Vec<usize> = (0..size).filter(|&state| is_start[state]).chain(0..size).collect();
        let depths = depths(&targets, &is_start);
        let order = reverse_postorder(&targets, &roots);
        let mut ranks = vec![0; size];
        for (rank, &state) in order.iter().enumerate() {
            ranks[state] = rank;
        }

        let mut links = Vec::new();
        let mut incident = vec![Vec::new(); size];
        for edge in diagram.edges() {
            let (from, to) = (edge.from, edge.to);
            let is_two_way = diagram.edge_between(to, from).is_some();
            if is_two_way && (depths[from], from) >= (depths[to], to) {
                continue;
            }
            let is_onward = depths[from] < depths[to] || (!is_two_way && ranks[from] < ranks[to]);
            incident[from].push(links.len());
            incident[to].push(links.len());
            links.push(Link { from, to, is_onward, is_two_way, span: 1 });
        }
        // A dead state is no goal of the reading order: it belongs beside the states that fall into it.
        let is_dead = |state: usize| {
            let stays = targets[state].iter().all(|&target| target == state);
            stays && !diagram.states[state].accepting && incident[state].len() >= 3
        };
        let mut stages = vec![0; size];
        for &state in order.iter().filter(|&&state| !is_start[state]) {
            let neighbours = incident[state].iter().map(|&link| links[link].other(state));
            let earlier = neighbours.filter(|&other| ranks[other] < ranks[state]);
            let next_stages = earlier.map(|other| stages[other] + 1);
            stages[state] = if is_dead(state) {
                (next_stages.sum::<usize>() / incident[state].len()).saturating_sub(1)
            } else {
                next_stages.max().unwrap_or(0)
            };
        }
        for link in &mut links {
            link.span = usize::abs_diff(stages[link.from], stages[link.to]).max(1);
            if is_dead(link.to) {
                (link.is_onward, link.span) = (false, link.span + 1);
            }
        }
        let dead = (0..size).filter(|&state| is_dead(state)).max_by_key(|&state| incident[state].len());
        Self { is_start, links, incident, depths, order, stages, dead }
    }

    /// A state that is joined to half of the others or more.
    pub fn hub(&self) -> Option<usize> {
        const FEWEST_SPOKES: usize = 7;
        let busiest = (0..self.size()).max_by_key(|&state| self.incident[state].len());
        busiest.filter(|&hub| self.incident[hub].len() >= FEWEST_SPOKES.max(self.size() / 2))
    }

    pub fn size(&self) -> usize {
        self.is_start.len()
    }

    /// How far the state is off the middle of those that it leads to, and of those that it comes
    /// from. A fork looks best symmetric, and a chain straight.
    pub fn lopsidedness(&self, state: usize, height: impl Fn(usize) -> f64) -> f64 {
        let (mut offsets, mut counts) = ([0.0_f64; 2], [0; 2]);
        for &link in &self.incident[state] {
            let link = &self.links[link];
            if link.is_onward && link.span == 1 {
                let way = usize::from(link.from == state);
                offsets[way] += height(link.other(state)) - height(state);
                counts[way] += 1;
            }
        }
        let off_middle =
            |way: usize| offsets[way].abs() / if counts[way] > 1 { f64::from(counts[way]) } else { 4.0 };
        off_middle(0) + off_middle(1)
    }

    pub fn neighbours(&self, state: usize) -> impl Iterator<Item = usize> {
        self.incident[state].iter().map(move |&link| self.links[link].other(state))
    }
}

/// Gives each node that has no depth yet, and that `roots` reach, its distance from the nearest of them.
pub(super) fn fill_depths<I: Iterator<Item = usize>>(
    depths: &mut [Option<usize>],
    roots: impl IntoIterator<Item = usize>,
    successors: impl Fn(usize) -> I,
) {
    let mut queue: VecDeque<(usize, usize)> = roots.into_iter().map(|root| (root, 0)).collect();
    while let Some((state, depth)) = queue.pop_front() {
        if depths[state].is_none() {
            depths[state] = Some(depth);
            queue.extend(successors(state).map(|next| (next, depth + 1)));
        }
    }
}

fn depths(targets: &[Vec<usize>], is_start: &[bool]) -> Vec<usize> {
    let (mut depths, successors) = (vec![None; targets.len()], |state: usize| targets[state].iter().copied());
    fill_depths(&mut depths, (0..targets.len()).filter(|&state| is_start[state]), successors);
    (0..targets.len()).for_each(|root| fill_depths(&mut depths, [root], successors));
    depths.into_iter().flatten().collect()
}

fn reverse_postorder(targets: &[Vec<usize>], roots: &[usize]) -> Vec<usize> {
    let mut seen = vec![false; targets.len()];
    let mut order = Vec::new();
    for &root in roots {
        if std::mem::replace(&mut seen[root], true) {
            continue;
        }
        let mut path = vec![(root, targets[root].iter().rev())];
        while let Some((state, rest)) = path.last_mut() {
            if let Some(&next) = rest.find(|&&target| !seen[target]) {
                seen[next] = true;
                path.push((next, targets[next].iter().rev()));
            } else {
                order.push(*state);
                path.pop();
            }
        }
    }
    order.reverse();
    order
}
