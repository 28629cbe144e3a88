//! Inclusion of NFAs by antichains.
//!
//! The search pairs a state of the left machine with the set of states that the right one reaches by
//! the same word. A pair is dropped if its state has been paired with a subset, because whatever word
//! escapes the larger set also escapes the smaller.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::Nfa;
use super::compare::word_to;
use super::dfa::state_number;
use super::subsets::{Stepper, SubsetTable, hash_code};
use crate::theory::alphabet::{Symbol, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::StateId;

/// The order in which words are tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    /// By length and then alphabet, so that the first word found is the shortest.
    Shortlex,
    /// Small sets first: they are the likeliest to fail, and make the most others redundant.
    Quickest,
}

/// What a step of the search has shown.
pub(super) enum Outcome {
    Open,
    Included,
    Outside(Word),
}

/// A word, with the pairs that were new when it was tried.
struct Node {
    parent: u32,
    symbol: Symbol,
    length: u32,
    /// The left states, in [`Search::left_states`].
    left: Range<usize>,
    right: u32,
}

#[derive(Clone, Copy)]
struct Summary {
    size: u32,
    accepts: bool,
}

pub(super) struct Search<'a> {
    left: &'a Nfa,
    right: &'a Nfa,
    order: Order,
    left_stepper: Stepper<'a>,
    right_stepper: Stepper<'a>,
    sets: SubsetTable,
    summaries: Vec<Summary>,
    seen: FxHashSet<(StateId, u32)>,
    /// For each left state, its sets by size.
    paired: Vec<Vec<u32>>,
    nodes: Vec<Node>,
    left_states: Vec<StateId>,
    queue: BinaryHeap<Reverse<(u32, u32)>>,
    found: Option<u32>,
}

impl<'a> Search<'a> {
    /// Both machines must have the same alphabet.
    pub fn new(left: &'a Nfa, right: &'a Nfa, order: Order, budget: &Budget) -> Result<Self, Stop> {
        let mut search = Self {
            left,
            right,
            order,
            left_stepper: Stepper::new(left),
            right_stepper: Stepper::new(right),
            sets: SubsetTable::new(right.size()),
            summaries: Vec::new(),
            seen: FxHashSet::default(),
            paired: vec![Vec::new(); left.size()],
            nodes: Vec::new(),
            left_states: Vec::new(),
            queue: BinaryHeap::new(),
            found: None,
        };
        let set = search.intern(&right.closure(&right.starts, budget)?, budget)?;
        search.add(0, Symbol(0), &left.closure(&left.starts, budget)?, set, budget)?;
        Ok(search)
    }

    /// A measure by which two searches keep pace. In shortlex order, no word so short is still to be found.
    pub fn progress(&self) -> usize {
        match (self.order, self.found, self.queue.peek()) {
            (Order::Quickest, None, _) => self.nodes.len(),
            (Order::Shortlex, None, Some(Reverse((_, node)))) => self.nodes[*node as usize].length as usize,
            _ => 0,
        }
    }

    /// A word that only the left machine accepts, if there is one.
    pub fn finish(mut self, budget: &Budget) -> Result<Option<Word>, Stop> {
        loop {
            match self.step(budget)? {
                Outcome::Open => {}
                Outcome::Included => return Ok(None),
                Outcome::Outside(word) => return Ok(Some(word)),
            }
        }
    }

    /// Extends one word by each symbol.
    pub fn step(&mut self, budget: &Budget) -> Result<Outcome, Stop> {
        if let Some(found) = self.found {
            let arrival = |node| (self.nodes[node as usize].parent, self.nodes[node as usize].symbol);
            return Ok(Outcome::Outside(word_to(found, arrival)));
        }
        let Some(Reverse((_, number))) = self.queue.pop() else { return Ok(Outcome::Included) };
        let node = &self.nodes[number as usize];
        self.left_stepper.clear();
        self.left_states[node.left.clone()].iter().for_each(|&state| self.left_stepper.gather(state));
        self.right_stepper.clear();
        self.sets.sets.for_each_member(node.right, |state| self.right_stepper.gather(state));
        for symbol in self.left_stepper.symbols().to_vec() {
            let right = self.right_stepper.reached_by(symbol, budget)?.to_vec();
            let set = self.intern(&right, budget)?;
            let left = self.left_stepper.reached_by(symbol, budget)?.to_vec();
            self.add(number, symbol, &left, set, budget)?;
            if self.found.is_some() {
                break;
            }
        }
        Ok(Outcome::Open)
    }

    fn intern(&mut self, members: &[StateId], budget: &Budget) -> Result<u32, Stop> {
        let mut code = Vec::new();
        self.sets.sets.encode(members, &mut code);
        let set = self.sets.intern(&code, hash_code(&code), budget)?;
        if set as usize == self.summaries.len() {
            let accepts = members.iter().any(|&state| self.right.is_accepting(state));
            self.summaries.push(Summary { size: members.len() as u32, accepts });
        }
        Ok(set)
    }

    fn add(
        &mut self,
        parent: u32,
        symbol: Symbol,
        left: &[StateId],
        set: u32,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let Summary { size, accepts } = self.summaries[set as usize];
        let number = state_number(self.nodes.len())?;
        let first = self.left_states.len();
        for &state in left {
            if !self.seen.insert((state, set)) {
                continue;
            }
            let paired = &mut self.paired[state.index()];
            let smaller = paired.partition_point(|&other| self.summaries[other as usize].size < size);
            budget.spend(smaller)?;
            if paired[..smaller].iter().any(|&other| self.sets.sets.is_subset(other, set)) {
                continue;
            }
            paired.insert(paired.partition_point(|&other| self.summaries[other as usize].size <= size), set);
            self.left_states.push(state);
            if !accepts && self.left.is_accepting(state) {
                self.found = Some(number);
            }
        }
        if self.left_states.len() > first {
            let length = self.nodes.get(parent as usize).map_or(0, |parent| parent.length + 1);
            self.nodes.push(Node { parent, symbol, length, left: first..self.left_states.len(), right: set });
            self.queue.push(Reverse((if self.order == Order::Quickest { size } else { 0 }, number)));
        }
        Ok(())
    }
}
