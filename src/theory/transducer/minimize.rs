//! The smallest transducer of the same kind with the same outputs.

use std::hash::Hash;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::convert::Reached;
use super::machine::{Mealy, Moore, Transducer};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Dfa;
use crate::theory::states::{StateId, StateNames};

impl Mealy {
    /// Its states are `q0`, `q1`, … in breadth-first order. A missing move stays missing.
    pub(crate) fn minimize(&self, budget: &Budget) -> Result<Mealy, Stop> {
        let machine = Transducer::Mealy(self);
        let row = |state| -> Vec<_> {
            self.alphabet().symbols().map(|a| Some(machine.step(state, a)?.1)).collect()
        };
        let merged = merge(self.control(), row, budget)?;
        let outputs = machine.move_outputs(merged.keys.iter().copied());
        Ok(Mealy::new(merged.into_control(StateNames::numbered()), outputs))
    }
}

impl Moore {
    /// Its states are `q0`, `q1`, … in breadth-first order. A missing move stays missing.
    pub(crate) fn minimize(&self, budget: &Budget) -> Result<Moore, Stop> {
        let merged = merge(self.control(), |state| self.output(state), budget)?;
        let outputs = merged.keys.iter().map(|&state| self.output(state).clone()).collect();
        Ok(Moore::new(merged.into_control(StateNames::numbered()), outputs))
    }
}

/// One state for each reachable class of states from which every word leads to equal labels. This is
/// Hopcroft's refinement; every first block is a splitter, because moves may be missing.
fn merge<L: Eq + Hash>(
    control: &Dfa,
    label: impl Fn(StateId) -> L,
    budget: &Budget,
) -> Result<Reached<StateId>, Stop> {
    let mut incoming = vec![Vec::new(); control.size()];
    for state in StateId::all(control.size()) {
        budget.spend(control.alphabet().len())?;
        for symbol in control.alphabet().symbols() {
            if let Some(next) = control.next(state, symbol) {
                incoming[next.index()].push((symbol, state));
            }
        }
    }
    let mut partition = Partition::new(control.size(), label);
    let mut moves = Vec::new();
    // A split numbers its smaller half last, so each block is a splitter once, in order.
    let mut splitter = 0;
    while let Some(block) = partition.blocks.get(splitter) {
        moves.clear();
        moves.extend(
            partition.states[block.clone()].iter().flat_map(|state| &incoming[state.index()]).copied(),
        );
        budget.spend(block.len() + 4 * moves.len())?;
        moves.sort_unstable();
        for on_one_symbol in moves.chunk_by(|a, b| a.0 == b.0) {
            partition.split(on_one_symbol.iter().map(|&(_, source)| source));
        }
        splitter += 1;
    }
    let representative =
        |state: StateId| partition.states[partition.blocks[partition.block_of[state.index()]].start];
    Reached::new(representative(control.start()), control.alphabet(), budget, |state, symbol| {
        control.next(state, symbol).map(representative)
    })
}

/// The states, with each block together.
struct Partition {
    states: Vec<StateId>,
    positions: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Range<usize>>,
    /// During a split, how many states at the front of each block are to be set apart.
    marked: Vec<usize>,
}

impl Partition {
    fn new<L: Eq + Hash>(size: usize, label: impl Fn(StateId) -> L) -> Self {
        let mut numbers = FxHashMap::default();
        let number = |state| {
            let next = numbers.len();
            *numbers.entry(label(state)).or_insert(next)
        };
        let block_of: Vec<usize> = StateId::all(size).map(number).collect();
        let mut states: Vec<StateId> = StateId::all(size).collect();
        states.sort_by_key(|state| block_of[state.index()]);
        let mut positions = vec![0; size];
        let mut blocks: Vec<Range<usize>> = Vec::new();
        for (position, state) in states.iter().enumerate() {
            positions[state.index()] = position;
            match blocks.get_mut(block_of[state.index()]) {
                Some(block) => block.end += 1,
                None => blocks.push(position..position + 1),
            }
        }
        Self { states, positions, block_of, blocks, marked: vec![0; size] }
    }

    /// Sets these distinct states apart from the others in their blocks.
    fn split(&mut self, states: impl Iterator<Item = StateId> + Clone) {
        for state in states.clone() {
            let block = self.block_of[state.index()];
            let (from, to) = (self.positions[state.index()], self.blocks[block].start + self.marked[block]);
            self.positions.swap(state.index(), self.states[to].index());
            self.states.swap(from, to);
            self.marked[block] += 1;
        }
        for state in states {
            let block = self.block_of[state.index()];
            let Range { start, end } = self.blocks[block];
            let middle = start + std::mem::take(&mut self.marked[block]);
            if middle == start || middle == end {
                continue;
            }
            let (front, back) = (start..middle, middle..end);
            let (smaller, larger) = if front.len() <= back.len() { (front, back) } else { (back, front) };
            for moved in &self.states[smaller.clone()] {
                self.block_of[moved.index()] = self.blocks.len();
            }
            self.blocks[block] = larger;
            self.blocks.push(smaller);
        }
    }
}
