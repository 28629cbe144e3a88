//! Inclusion of NFAs by antichains.
//!
//! The search pairs a state of the left machine with the set of states that the right one reaches by
//! the same word. A pair is dropped if its state has been paired with a subset, because whatever word
//! escapes the larger set also escapes the smaller; or if a member of the set simulates the state.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Nfa;
use super::compare::word_to;
use super::dfa::state_number;
use super::index::mix;
use super::simulation::Simulation;
use super::subsets::{Stepper, SubsetTable, Subsets};
use crate::theory::alphabet::{Symbol, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::{StateId, StateSet};

/// The work after which a search counts as hard, and starts to refine a simulation on the side.
const EASY_WORK: usize = if cfg!(test) { 30 } else { 1 << 20 };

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

/// What is kept of a set of right states beside its members.
#[derive(Clone, Copy)]
struct Summary {
    /// A bit for each member, chosen by a hash. A subset's bits are among its superset's.
    sketch: [u64; 2],
    number: u32,
    size: u32,
}

/// The sets that a left state has been paired with, from small to large.
#[derive(Clone, Default)]
struct Antichain {
    sets: Vec<Summary>,
    /// How many pairs it has made redundant.
    hits: usize,
}

impl Antichain {
    /// Whether it holds a proper subset of the set.
    #[inline]
    fn undercuts(&mut self, set: Summary, sets: &Subsets, work: &mut usize) -> bool {
        let smaller = &self.sets[..self.sets.partition_point(|other| other.size < set.size)];
        let found = smaller.iter().position(|other| {
            (other.sketch[0] & !set.sketch[0]) | (other.sketch[1] & !set.sketch[1]) == 0 && {
                *work += 4;
                sets.is_subset(other.number, set.number)
            }
        });
        *work += 1 + found.unwrap_or(smaller.len()) / 4;
        self.hits += usize::from(found.is_some());
        found.is_some()
    }

    /// Forgetting a set is always safe. An antichain that makes nothing redundant is kept short, for
    /// scanning it would take time quadratic in the number of sets.
    fn insert(&mut self, set: Summary) {
        self.sets.insert(self.sets.partition_point(|other| other.size <= set.size), set);
        self.sets.truncate(256 + 16 * self.hits);
    }
}

/// A machine, and the means to move sets of its states.
struct SetMover<'a> {
    nfa: &'a Nfa,
    stepper: Stepper,
    /// The states that matter in a set: those that accept, or read a symbol on a way to acceptance.
    relevant: StateSet,
    /// The relevant states that were last reached.
    reached: Vec<StateId>,
}

impl<'a> SetMover<'a> {
    fn at_start(nfa: &'a Nfa, budget: &Budget) -> Result<Self, Stop> {
        let productive = nfa.productive_states(budget)?;
        let relevant = StateSet::from_fn(nfa.size(), |state| {
            let reads = nfa.moves_from(state).next().is_some_and(|(symbol, _)| symbol.is_some());
            nfa.is_accepting(state) || reads && productive.contains(state)
        });
        let mut reached = nfa.closure(&nfa.starts, budget)?;
        reached.retain(|&state| relevant.contains(state));
        Ok(Self { nfa, stepper: Stepper::new(nfa), relevant, reached })
    }

    /// Finds where the states gathered in the stepper go, and returns the work that took.
    fn follow(&mut self, symbol: Symbol, budget: &Budget) -> Result<usize, Stop> {
        let all = self.stepper.reached_by(self.nfa, symbol, budget)?;
        self.reached.clear();
        self.reached.extend(all.iter().filter(|&&state| self.relevant.contains(state)));
        Ok(4 + all.len())
    }
}

pub(super) struct Search<'a> {
    left: SetMover<'a>,
    right: SetMover<'a>,
    order: Order,
    sets: SubsetTable,
    summaries: Vec<Summary>,
    accepting_sets: StateSet,
    /// The moves between sets that have been worked out.
    set_moves: FxHashMap<(u32, Symbol), u32>,
    seen: FxHashSet<(StateId, u32)>,
    antichains: Vec<Antichain>,
    nodes: Vec<Node>,
    left_states: Vec<StateId>,
    /// The rank and number of each node that has not been extended.
    queue: BinaryHeap<Reverse<(u32, u32)>>,
    /// The node whose word only the left machine accepts.
    found: Option<u32>,
    work: usize,
    simulation: Option<Simulation>,
    simulation_work: usize,
}

impl<'a> Search<'a> {
    /// Both machines must have the same alphabet.
    pub fn new(left: &'a Nfa, right: &'a Nfa, order: Order, budget: &Budget) -> Result<Self, Stop> {
        budget.reserve::<Antichain>(left.size())?;
        let mut search = Self {
            left: SetMover::at_start(left, budget)?,
            right: SetMover::at_start(right, budget)?,
            order,
            sets: SubsetTable::new(right.size()),
            summaries: Vec::new(),
            accepting_sets: StateSet::default(),
            set_moves: FxHashMap::default(),
            seen: FxHashSet::default(),
            antichains: vec![Antichain::default(); left.size()],
            nodes: Vec::new(),
            left_states: Vec::new(),
            queue: BinaryHeap::new(),
            found: None,
            work: 0,
            simulation: None,
            simulation_work: 0,
        };
        let set = search.intern_reached(budget)?;
        search.add_reached(0, Symbol(0), set, budget)?;
        Ok(search)
    }

    /// A measure by which searches keep pace. In shortlex order, no word so short is still to be found.
    pub fn progress(&self) -> usize {
        match (self.order, self.found, self.queue.peek()) {
            (Order::Quickest, None, _) => self.work,
            (Order::Shortlex, None, Some(Reverse((_, node)))) => self.nodes[*node as usize].length as usize,
            _ => 0,
        }
    }

    /// How many small steps it has taken.
    pub fn work(&self) -> usize {
        self.work + self.simulation_work
    }

    /// Extends one word by each symbol.
    pub fn step(&mut self, budget: &Budget) -> Result<Outcome, Stop> {
        if let Some(found) = self.found {
            let arrival = |node| (self.nodes[node as usize].parent, self.nodes[node as usize].symbol);
            return Ok(Outcome::Outside(word_to(found, arrival)));
        }
        let Some(Reverse((_, node))) = self.queue.pop() else { return Ok(Outcome::Included) };
        let work_before = self.work;
        self.gather_left(node);
        let (set, mut is_gathered) = (self.nodes[node as usize].right, false);
        for position in 0..self.left.stepper.sort_symbols() {
            let symbol = self.left.stepper.symbol(position);
            self.work += self.left.follow(symbol, budget)?;
            if self.left.reached.is_empty() {
                continue;
            }
            let target = match self.set_moves.get(&(set, symbol)) {
                Some(&target) => target,
                None => {
                    if !std::mem::replace(&mut is_gathered, true) {
                        let SetMover { nfa, stepper, .. } = &mut self.right;
                        stepper.clear();
                        self.sets.sets.for_each_member(set, |state| self.work += stepper.gather(nfa, state));
                    }
                    self.work += self.right.follow(symbol, budget)?;
                    let target = self.intern_reached(budget)?;
                    self.set_moves.insert((set, symbol), target);
                    target
                }
            };
            self.add_reached(node, symbol, target, budget)?;
            if self.found.is_some() {
                break;
            }
        }
        budget.report(self.left_states.len() as u64, "pairs");
        budget.spend(self.work - work_before)?;
        self.refine_simulation(budget)?;
        Ok(Outcome::Open)
    }

    /// Gathers the moves of the node's left states, but for those that have become redundant meanwhile.
    fn gather_left(&mut self, node: u32) {
        let node = &self.nodes[node as usize];
        let summary = self.summaries[node.right as usize];
        self.left.stepper.clear();
        for &state in &self.left_states[node.left.clone()] {
            // A subset that came later has a longer word, so it cannot stand in for this pair's.
            let is_undercut = self.order == Order::Quickest
                && self.antichains[state.index()].undercuts(summary, &self.sets.sets, &mut self.work);
            if !is_undercut && !self.is_simulated(state, node.right) {
                self.work += self.left.stepper.gather(self.left.nfa, state);
            }
        }
    }

    fn is_simulated(&self, state: StateId, set: u32) -> bool {
        let simulators = self.simulation.as_ref().and_then(|simulation| simulation.simulators(state));
        simulators.is_some_and(|simulators| self.sets.sets.meets(set, simulators))
    }

    /// Gives the simulation as much time as the search has had, so a search that needs none loses little.
    fn refine_simulation(&mut self, budget: &Budget) -> Result<(), Stop> {
        if self.simulation.is_none() && self.work > EASY_WORK {
            let words = Simulation::words(self.left.nfa, self.right.nfa);
            if words < self.work / 4 && budget.reserve::<u64>(words).is_ok() {
                self.simulation = Some(Simulation::new(self.left.nfa, self.right.nfa, budget)?);
            }
        }
        while let Some(simulation) = &mut self.simulation
            && self.simulation_work < self.work
            && let Some(work) = simulation.refine(budget)?
        {
            self.simulation_work += work;
        }
        Ok(())
    }

    /// The number of the set that the right machine has just reached.
    fn intern_reached(&mut self, budget: &Budget) -> Result<u32, Stop> {
        let members = &self.right.reached;
        let number = self.sets.intern_members(members, budget)?;
        if number as usize == self.summaries.len() {
            let mut sketch = [0; 2];
            for bit in members.iter().map(|state| mix(0, state.0.into()) as usize % 128) {
                sketch[bit / 64] |= 1 << (bit % 64);
            }
            budget.grow(&mut self.summaries, 1)?;
            self.summaries.push(Summary { sketch, number, size: members.len() as u32 });
            let accepts = members.iter().any(|&state| self.right.nfa.is_accepting(state));
            self.accepting_sets.insert_if(StateId(number), accepts);
        }
        Ok(number)
    }

    /// Pairs the set with each state that the left machine has just reached, and queues the new pairs.
    fn add_reached(&mut self, parent: u32, symbol: Symbol, set: u32, budget: &Budget) -> Result<(), Stop> {
        let (summary, accepts) = (self.summaries[set as usize], self.accepting_sets.contains(StateId(set)));
        let (number, first) = (state_number(self.nodes.len())?, self.left_states.len());
        budget.grow(&mut self.left_states, self.left.reached.len())?;
        for &state in &self.left.reached {
            if !self.seen.insert((state, set))
                || self.is_simulated(state, set)
                || self.antichains[state.index()].undercuts(summary, &self.sets.sets, &mut self.work)
            {
                continue;
            }
            self.antichains[state.index()].insert(summary);
            self.left_states.push(state);
            self.work += 16;
            if !accepts && self.left.nfa.is_accepting(state) {
                self.found = Some(number);
            }
        }
        if self.left_states.len() > first {
            let length = self.nodes.get(parent as usize).map_or(0, |parent| parent.length + 1);
            budget.grow(&mut self.nodes, 1)?;
            self.nodes.push(Node { parent, symbol, length, left: first..self.left_states.len(), right: set });
            self.queue.push(Reverse((if self.order == Order::Quickest { summary.size } else { 0 }, number)));
        }
        Ok(())
    }
}
