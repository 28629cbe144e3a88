//! Hopcroft's partition refinement, which takes O(m log n) time whatever the machine.

use std::hint::black_box;

use super::Dfa;
use super::index::{BATCH, fetch};
use super::minimize::Partition;
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::{StateId, StateSet};

/// The coarsest refinement of `classes` in which the states of a class move to the same classes.
/// The DFA must be complete, and `classes` must keep equivalent states together.
pub(super) fn refine(dfa: &Dfa, classes: Partition, budget: &Budget) -> Result<Partition, Stop> {
    u32::try_from(dfa.table.len()).map_err(|_| Stop::TooMany("moves"))?;
    budget.reserve::<u32>(8 * dfa.size)?;
    let mut blocks = Blocks::new(classes);
    let productive = dfa.productive_states(budget)?;
    let dead = productive.complement(dfa.size);
    dead.iter().for_each(|state| blocks.mark(state.0));
    blocks.split_marked(&mut Vec::new());
    // What splits by all blocks but one also splits by that one. The dead states are equivalent, so their
    // block stays whole, and leaving it out spares all the moves that completed a sparse machine.
    let count = blocks.blocks.len() as u32;
    let left_out = match dead.iter().next() {
        Some(state) => Some(blocks.places[state.index()].block),
        None => (0..count).max_by_key(|&block| blocks.members(block).len()),
    };
    let mut splitters: Vec<u32> = (0..count).filter(|&block| Some(block) != left_out).collect();
    let sources = StateSet::from_fn(dfa.size, |state| blocks.has_company(state));
    let incoming = Incoming::new(dfa, &sources, &productive, budget)?;
    let mut sources_by_symbol = vec![Vec::new(); dfa.alphabet.len()];
    let mut symbols = Vec::new();
    while let Some(splitter) = splitters.pop() {
        for states in blocks.members(splitter).chunks(BATCH) {
            incoming.fetch(states);
            for &state in states {
                let moves = incoming.moves_into(state);
                budget.spend(1 + moves.len())?;
                for &[source, symbol] in moves {
                    let sources = &mut sources_by_symbol[symbol as usize];
                    if sources.is_empty() {
                        symbols.push(symbol);
                    }
                    sources.push(source);
                }
            }
        }
        for symbol in symbols.drain(..) {
            for sources in sources_by_symbol[symbol as usize].chunks(BATCH) {
                blocks.fetch(sources);
                sources.iter().for_each(|&source| blocks.mark(source));
            }
            sources_by_symbol[symbol as usize].clear();
            blocks.split_marked(&mut splitters);
        }
        budget.report(blocks.blocks.len() as u64, "classes");
    }
    Ok(blocks.into_partition())
}

/// For each state, the source and symbol of the moves into it.
struct Incoming {
    bounds: Vec<u32>,
    moves: Vec<[u32; 2]>,
}

impl Incoming {
    /// Lists only the moves from one set into the other.
    fn new(dfa: &Dfa, sources: &StateSet, targets: &StateSet, budget: &Budget) -> Result<Self, Stop> {
        let moves_from =
            |source| (0..).zip(dfa.row(source)).filter(|&(_, &target)| targets.contains(StateId(target)));
        let mut bounds = vec![0u32; dfa.size + 1];
        for source in sources.iter() {
            budget.spend(dfa.alphabet.len())?;
            moves_from(source).for_each(|(_, &target)| bounds[target as usize] += 1);
        }
        let mut total = 0;
        for bound in &mut bounds {
            total += *bound;
            *bound = total;
        }
        budget.reserve::<[u32; 2]>(total as usize)?;
        let mut moves = vec![[0; 2]; total as usize];
        for source in sources.iter() {
            budget.spend(dfa.alphabet.len())?;
            for (symbol, &target) in moves_from(source) {
                bounds[target as usize] -= 1;
                moves[bounds[target as usize] as usize] = [source.0, symbol];
            }
        }
        Ok(Self { bounds, moves })
    }

    /// Brings the moves into these states into the cache, with the misses overlapping.
    #[inline]
    fn fetch(&self, states: &[u32]) {
        let firsts = states.iter().map(|&state| 2 * self.bounds[state as usize] as usize);
        fetch(self.moves.as_flattened(), firsts);
    }

    #[inline]
    fn moves_into(&self, state: u32) -> &[[u32; 2]] {
        &self.moves[self.bounds[state as usize] as usize..self.bounds[state as usize + 1] as usize]
    }
}

/// A range of [`Blocks::states`], of which those before `unmarked` are marked.
#[derive(Clone, Copy, Default)]
struct Block {
    start: u32,
    unmarked: u32,
    end: u32,
}

#[derive(Clone, Copy)]
struct Place {
    block: u32,
    position: u32,
}

/// A partition in which a block is split in time proportional to its marked states.
struct Blocks {
    states: Vec<u32>,
    places: Vec<Place>,
    blocks: Vec<Block>,
    /// The blocks that have a marked state.
    touched: Vec<u32>,
}

impl Blocks {
    fn new(classes: Partition) -> Self {
        let size = classes.class_of.len();
        let mut blocks = Vec::with_capacity(size);
        blocks.resize(classes.count, Block::default());
        for &class in &classes.class_of {
            blocks[class as usize].end += 1;
        }
        let mut start = 0;
        for block in &mut blocks {
            let length = block.end;
            *block = Block { start, unmarked: start, end: start };
            start += length;
        }
        let (mut states, mut places) = (vec![0; size], Vec::with_capacity(size));
        for (state, &block) in (0..).zip(&classes.class_of) {
            let end = &mut blocks[block as usize].end;
            states[*end as usize] = state;
            places.push(Place { block, position: *end });
            *end += 1;
        }
        Self { states, places, blocks, touched: Vec::new() }
    }

    #[inline]
    fn members(&self, block: u32) -> &[u32] {
        let Block { start, end, .. } = self.blocks[block as usize];
        &self.states[start as usize..end as usize]
    }

    /// Whether the state shares its block, without which no move of its can split anything.
    fn has_company(&self, state: StateId) -> bool {
        self.members(self.places[state.index()].block).len() > 1
    }

    /// Brings what marking these states will read into the cache, with the misses overlapping.
    #[inline]
    fn fetch(&self, states: &[u32]) {
        black_box(states.iter().map(|&state| self.places[state as usize]).fold(0, |seen, place| {
            seen ^ self.blocks[place.block as usize].end ^ self.states[place.position as usize]
        }));
    }

    /// Marks a state that is not marked yet.
    #[inline]
    fn mark(&mut self, state: u32) {
        let place = self.places[state as usize];
        let block = &mut self.blocks[place.block as usize];
        if block.end - block.start == 1 {
            return;
        }
        if block.unmarked == block.start {
            self.touched.push(place.block);
        }
        let displaced = std::mem::replace(&mut self.states[block.unmarked as usize], state);
        self.states[place.position as usize] = displaced;
        self.places[displaced as usize].position = place.position;
        self.places[state as usize].position = block.unmarked;
        block.unmarked += 1;
    }

    /// Parts the marked states from the others. The smaller part of each block becomes a new block,
    /// and a splitter.
    #[inline]
    fn split_marked(&mut self, splitters: &mut Vec<u32>) {
        while let Some(touched) = self.touched.pop() {
            let Block { start, unmarked, end } = self.blocks[touched as usize];
            let marked = Block { start, unmarked: start, end: unmarked };
            let rest = Block { start: unmarked, unmarked, end };
            let (smaller, larger) =
                if unmarked - start <= end - unmarked { (marked, rest) } else { (rest, marked) };
            self.blocks[touched as usize] = larger;
            if smaller.start < smaller.end {
                let new = self.blocks.len() as u32;
                for &state in &self.states[smaller.start as usize..smaller.end as usize] {
                    self.places[state as usize].block = new;
                }
                self.blocks.push(smaller);
                splitters.push(new);
            }
        }
    }

    fn into_partition(self) -> Partition {
        const UNSEEN: u32 = u32::MAX;
        let Self { states: mut class_of, places, blocks, .. } = self;
        let mut classes = vec![UNSEEN; blocks.len()];
        let mut count = 0;
        for (class, place) in class_of.iter_mut().zip(places) {
            let number = &mut classes[place.block as usize];
            if *number == UNSEEN {
                *number = count;
                count += 1;
            }
            *class = *number;
        }
        Partition { class_of, count: count as usize }
    }
}
