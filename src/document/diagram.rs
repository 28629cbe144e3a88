//! A state diagram, whatever kind of machine it shows.

use std::fmt;

use rustc_hash::FxHashMap;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Diagram {
    pub states: Vec<State>,
    /// Where the author put each state, with y growing downwards.
    pub positions: Option<Vec<(f32, f32)>>,
    edges: Vec<Edge>,
    edge_numbers: FxHashMap<(usize, usize), usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct State {
    pub name: String,
    /// Lines below the name, such as the items of a parser's state.
    pub contents: Vec<String>,
    pub start: bool,
    pub accepting: bool,
}

/// The one arrow from a state to a state.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Edge {
    pub from: usize,
    pub to: usize,
    /// The label, from top to bottom.
    pub lines: Vec<String>,
}

impl Diagram {
    /// Adds a state, and returns its position among the states.
    pub fn add_state(&mut self, name: impl Into<String>, start: bool, accepting: bool) -> usize {
        self.states.push(State { name: name.into(), contents: Vec::new(), start, accepting });
        self.states.len() - 1
    }

    /// Adds a line to the label of the arrow between two states, and the arrow if it is new.
    pub fn add_edge(&mut self, from: usize, to: usize, line: impl Into<String>) {
        let number = *self.edge_numbers.entry((from, to)).or_insert(self.edges.len());
        if number == self.edges.len() {
            self.edges.push(Edge { from, to, lines: Vec::new() });
        }
        self.edges[number].lines.push(line.into());
    }

    /// The diagram without some states and their arrows.
    pub fn without(&self, is_removed: impl Fn(usize) -> bool) -> Diagram {
        let kept: Vec<usize> = (0..self.states.len()).filter(|&state| !is_removed(state)).collect();
        let mut rest = Diagram {
            states: kept.iter().map(|&state| self.states[state].clone()).collect(),
            positions: self.positions.as_ref().map(|all| kept.iter().map(|&state| all[state]).collect()),
            ..Diagram::default()
        };
        for edge in &self.edges {
            if let (Ok(from), Ok(to)) = (kept.binary_search(&edge.from), kept.binary_search(&edge.to)) {
                edge.lines.iter().for_each(|line| rest.add_edge(from, to, line));
            }
        }
        rest
    }

    /// The state that is entered and never left, and does not accept, in an acceptor that has just one such.
    pub fn dead_state(&self) -> Option<usize> {
        let mut is_entered_and_left = vec![(false, false); self.states.len()];
        for edge in self.edges.iter().filter(|edge| edge.from != edge.to) {
            (is_entered_and_left[edge.to].0, is_entered_and_left[edge.from].1) = (true, true);
        }
        let is_dead = |&(number, state): &(usize, &State)| {
            is_entered_and_left[number] == (true, false) && !state.accepting && !state.start
        };
        let mut dead = self.states.iter().enumerate().filter(is_dead);
        let only = dead.next().filter(|_| dead.next().is_none())?.0;
        (self.states.len() > 2 && self.states.iter().any(|state| state.accepting)).then_some(only)
    }

    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// The position among [`Self::edges`] of the arrow between two states.
    pub fn edge_between(&self, from: usize, to: usize) -> Option<usize> {
        self.edge_numbers.get(&(from, to)).copied()
    }

    /// The line of an arrow's label that is this text, or else that ends in it.
    pub fn line_ending_in(&self, (from, to): (usize, usize), text: &str) -> Option<usize> {
        let lines = &self.edges[self.edge_between(from, to)?].lines;
        lines
            .iter()
            .position(|line| line == text)
            .or_else(|| lines.iter().position(|line| line.ends_with(text)))
    }
}

/// Why there is no picture.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TooLarge {
    /// What there are too many of, in the plural.
    pub things: &'static str,
    pub count: usize,
    pub limit: usize,
}

impl TooLarge {
    pub fn check(things: &'static str, count: usize, limit: usize) -> Result<(), Self> {
        if count > limit { Err(Self { things, count, limit }) } else { Ok(()) }
    }
}

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { things, count, limit } = self;
        write!(f, "it has {count} {things}, and a picture holds at most {limit}")
    }
}
