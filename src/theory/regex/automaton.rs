//! From a regex to an NFA: Thompson's construction for people, and a compact one for deciding questions.
//!
//! Both work from the root down. A node is handed its entry and exit states, and adds paths between
//! them that spell exactly its words.

use std::sync::Arc;

use super::pieces::{Move, Piece};
use super::{Node, NodeId, Regex};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Nfa, NfaBuilder};
use crate::theory::states::{StateId, StateNames};

const START: StateId = StateId(0);
const ACCEPT: StateId = StateId(1);
const MOST_READ_STATES: u64 = 5000;

#[derive(Clone, Copy, PartialEq)]
enum Style {
    /// Every operand has a start and an accepting state of its own, joined to the others by ε-moves.
    Textbook,
    /// Operands share states wherever that is sound, so that only repetition needs ε-moves.
    Compact,
}

impl Regex {
    /// The textbook's NFA with ε-moves, its states `q0, q1, …` in breadth-first order.
    pub(crate) fn to_nfa(&self, budget: &Budget) -> Result<Nfa, Stop> {
        let mut construction = Construction::new(self, Style::Textbook, budget)?;
        construction.run(|_, _, _| ())?;
        Ok(construction.into_ordered()?.0)
    }

    /// As [`Self::to_nfa`], with its pieces from left to right, operands before their operator.
    pub(super) fn thompson_pieces(&self, budget: &Budget) -> Result<(Nfa, Vec<Piece>), Stop> {
        budget.reserve::<[Piece; 2]>(usize::try_from(self.nfa_size()).unwrap_or(usize::MAX))?;
        let mut construction = Construction::new(self, Style::Textbook, budget)?;
        let mut pieces = Vec::new();
        construction.run(|task, operands, moves| pieces.push((task, operands, moves.to_vec())))?;
        let (nfa, numbers) = construction.into_ordered()?;
        let renumber = |state: StateId| numbers[state.index()];
        let pieces = pieces.into_iter().rev().map(|(task, operands, moves)| Piece {
            node: task.node,
            operands,
            start: renumber(task.entry),
            accepting: vec![renumber(task.exit)],
            moves: moves.into_iter().map(|(from, label, to)| (renumber(from), label, renumber(to))).collect(),
        });
        Ok((nfa, pieces.collect()))
    }

    /// At most how many states the textbook's NFA has, without building it.
    pub(crate) fn nfa_size(&self) -> u64 {
        self.extent(Style::Textbook).states
    }

    /// Whether nobody would read the textbook's NFA, so that [`Self::automaton`] may stand in for it.
    pub(crate) fn is_large(&self) -> bool {
        self.nfa_size() > MOST_READ_STATES
    }

    /// A small NFA of the same language, built once: for questions whose answer shows no state.
    pub(crate) fn automaton(&self, budget: &Budget) -> Result<&Arc<Nfa>, Stop> {
        if let Some(nfa) = self.0.automaton.get() {
            return Ok(nfa);
        }
        let mut construction = Construction::new(self, Style::Compact, budget)?;
        construction.run(|_, _, _| ())?;
        let nfa = construction.build(|state| state)?;
        Ok(self.0.automaton.get_or_init(|| Arc::new(nfa)))
    }

    fn extent(&self, style: Style) -> Extent {
        // What it takes to give an operand states of its own.
        let frame = if style == Style::Textbook { Extent::of(2, 2) } else { Extent::of(0, 0) };
        let joint = Extent::of(if style == Style::Textbook { 2 } else { 1 }, 1);
        let inner = self.fold(self.root(), |node, of: &dyn Fn(NodeId) -> Extent| match node {
            Node::Empty | Node::Epsilon | Node::Symbol(_) => Extent::of(0, 1),
            Node::Set(set) => Extent::of(0, self.set(set).len() as u64),
            Node::Union(left, right) => [left, right].into_iter().fold(Extent::of(0, 0), |sum, side| {
                sum.plus(if matches!(self.node(side), Node::Union(..)) {
                    of(side)
                } else {
                    of(side).plus(frame)
                })
            }),
            Node::Concat(left, right) => of(left).plus(of(right)).plus(joint),
            Node::Star(body) | Node::Plus(body) | Node::Optional(body) => of(body).plus(Extent::of(2, 4)),
            Node::Repeat { body, min, max } => {
                let copy = of(body).plus(joint).plus(Extent::of(0, u64::from(max != Some(min))));
                copy.times(max.unwrap_or(min.max(1))).plus(Extent::of(2, 4))
            }
        });
        inner.plus(Extent::of(2, 0))
    }
}

/// Upper bounds on the size of an automaton.
#[derive(Clone, Copy)]
struct Extent {
    states: u64,
    moves: u64,
}

impl Extent {
    fn of(states: u64, moves: u64) -> Self {
        Self { states, moves }
    }

    fn plus(self, other: Self) -> Self {
        Self::of(self.states.saturating_add(other.states), self.moves.saturating_add(other.moves))
    }

    fn times(self, copies: u32) -> Self {
        Self::of(self.states.saturating_mul(copies.into()), self.moves.saturating_mul(copies.into()))
    }
}

/// A node that is still to be built between two states.
#[derive(Clone, Copy)]
struct Task {
    node: NodeId,
    entry: StateId,
    exit: StateId,
}

struct Construction<'a> {
    regex: &'a Regex,
    style: Style,
    budget: &'a Budget,
    size: u32,
    moves: Vec<Move>,
    tasks: Vec<Task>,
}

impl<'a> Construction<'a> {
    fn new(regex: &'a Regex, style: Style, budget: &'a Budget) -> Result<Self, Stop> {
        let extent = regex.extent(style);
        if extent.states >= u32::MAX.into() {
            return Err(Stop::TooMany("states"));
        }
        if extent.moves >= u32::MAX.into() {
            return Err(Stop::TooMany("moves"));
        }
        // The moves are held here, in the builder and in the finished machine.
        budget.reserve::<[Move; 3]>(extent.moves as usize)?;
        let tasks = vec![Task { node: regex.root(), entry: START, exit: ACCEPT }];
        Ok(Self { regex, style, budget, size: 2, moves: Vec::new(), tasks })
    }

    /// Builds every node, operators before their operands and from right to left. `built` is told how
    /// many operands each has, and its own moves.
    fn run(&mut self, mut built: impl FnMut(Task, usize, &[Move])) -> Result<(), Stop> {
        while let Some(task) = self.tasks.pop() {
            let (waiting, before) = (self.tasks.len(), self.moves.len());
            self.expand(task)?;
            self.budget.spend(1 + self.moves.len() - before)?;
            built(task, self.tasks.len() - waiting, &self.moves[before..]);
        }
        Ok(())
    }

    fn expand(&mut self, Task { node, entry, exit }: Task) -> Result<(), Stop> {
        let regex = self.regex;
        match regex.node(node) {
            Node::Empty => {}
            Node::Epsilon => self.link(entry, exit),
            Node::Symbol(symbol) => self.moves.push((entry, Some(symbol), exit)),
            Node::Set(set) => {
                self.moves.extend(regex.set(set).iter().map(|&symbol| (entry, Some(symbol), exit)))
            }
            Node::Union(..) => {
                // One fork for all the alternatives: a ladder of forks would make closures quadratic.
                for alternative in regex.alternatives(node) {
                    self.budget.tick()?;
                    self.branch(alternative, entry, exit);
                }
            }
            Node::Concat(left, right) => {
                let middle = self.step(left, entry);
                self.tasks.push(Task { node: right, entry: middle, exit });
            }
            Node::Star(body) => self.repeat(body, 0, None, entry, exit)?,
            Node::Plus(body) => self.repeat(body, 1, None, entry, exit)?,
            Node::Optional(body) => {
                self.branch(body, entry, exit);
                self.link(entry, exit);
            }
            Node::Repeat { body, min, max } => self.repeat(body, min, max, entry, exit)?,
        }
        Ok(())
    }

    fn repeat(
        &mut self,
        body: NodeId,
        min: u32,
        max: Option<u32>,
        entry: StateId,
        exit: StateId,
    ) -> Result<(), Stop> {
        let copies = max.unwrap_or(min.max(1));
        let mut here = entry;
        if min == 0 {
            self.link(entry, exit);
        }
        for done in 1..copies {
            self.budget.tick()?;
            here = self.step(body, here);
            if done >= min {
                // Straight to the exit, so that no closure holds the rest of the chain.
                self.link(here, exit);
            }
        }
        match max {
            Some(0) => {}
            Some(_) => self.branch(body, here, exit),
            None => {
                let (first, last) = self.framed(body, here, exit);
                self.link(last, first);
            }
        }
        Ok(())
    }

    /// Builds `node` from `entry` on, and returns the state where the next factor starts.
    fn step(&mut self, node: NodeId, entry: StateId) -> StateId {
        let exit = self.state();
        self.tasks.push(Task { node, entry, exit });
        if self.style == Style::Compact {
            return exit;
        }
        let next = self.state();
        self.link(exit, next);
        next
    }

    /// Builds `node` as one of several ways from `entry` to `exit`.
    fn branch(&mut self, node: NodeId, entry: StateId, exit: StateId) {
        match self.style {
            Style::Compact => self.tasks.push(Task { node, entry, exit }),
            Style::Textbook => _ = self.framed(node, entry, exit),
        }
    }

    /// Builds `node` between two new states, which are tied to `entry` and `exit` and returned.
    fn framed(&mut self, node: NodeId, entry: StateId, exit: StateId) -> (StateId, StateId) {
        let (first, last) = (self.state(), self.state());
        self.link(entry, first);
        self.link(last, exit);
        self.tasks.push(Task { node, entry: first, exit: last });
        (first, last)
    }

    fn state(&mut self) -> StateId {
        self.size += 1;
        StateId(self.size - 1)
    }

    fn link(&mut self, from: StateId, to: StateId) {
        self.moves.push((from, None, to));
    }

    fn build(&self, renumber: impl Fn(StateId) -> StateId) -> Result<Nfa, Stop> {
        let mut builder = NfaBuilder::new(self.regex.alphabet().clone(), self.size as usize);
        builder.add_start(renumber(START));
        builder.add_accepting(renumber(ACCEPT));
        for &(from, label, to) in &self.moves {
            self.budget.tick()?;
            builder.add_move(renumber(from), label, renumber(to));
        }
        Ok(builder.build(StateNames::numbered()))
    }

    /// The machine in breadth-first order, and the new number of each state.
    fn into_ordered(self) -> Result<(Nfa, Vec<StateId>), Stop> {
        const UNSEEN: StateId = StateId(u32::MAX);
        let draft = self.build(|state| state)?;
        let mut numbers = vec![UNSEEN; draft.size()];
        let mut order = Vec::with_capacity(draft.size());
        let mut visited = 0;
        // What follows an `∅` is not reached from the start, and is numbered afterwards.
        for root in StateId::all(draft.size()) {
            let mut found = vec![root];
            loop {
                for state in found.drain(..) {
                    if numbers[state.index()] == UNSEEN {
                        numbers[state.index()] = StateId(order.len() as u32);
                        order.push(state);
                    }
                }
                let Some(&state) = order.get(visited) else { break };
                self.budget.tick()?;
                visited += 1;
                found.extend(draft.moves_from(state).map(|(_, target)| target));
            }
            if order.len() == draft.size() {
                break;
            }
        }
        drop(draft);
        Ok((self.build(|state| numbers[state.index()])?, numbers))
    }
}
