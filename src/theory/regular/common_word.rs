//! A word that several machines all accept, found without their product.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::backward::{Backward, UNREACHABLE};
use crate::theory::alphabet::{Symbol, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Nfa;
use crate::theory::states::StateId;

/// Which word a search is after.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wanted {
    Any,
    /// The first by length and then alphabet.
    Shortest,
}

/// The machines have one alphabet and no ε-move, and there is at least one.
pub(crate) fn common_word(machines: &[Nfa], wanted: Wanted, budget: &Budget) -> Result<Option<Word>, Stop> {
    let distances = machines.iter().map(|nfa| Backward::new(nfa, budget)?.distances(budget));
    let mut search = Search {
        machines,
        distances: distances.collect::<Result<_, _>>()?,
        states: Vec::new(),
        numbers: HashTable::new(),
        arrivals: Vec::new(),
        choices: vec![Vec::new(); machines.len()],
        budget,
    };
    search.add_all(None, |_, nfa, starts| starts.extend(nfa.starts()))?;
    let end = if wanted == Wanted::Any { search.nearest_first()? } else { search.shortest_first()? };
    Ok(end.map(|end| {
        let steps =
            std::iter::successors(search.arrivals[end], |&(parent, _)| search.arrivals[parent as usize]);
        let mut word: Word = steps.map(|(_, symbol)| symbol).collect();
        word.reverse();
        word
    }))
}

/// The tuples found so far. A tuple has a state of each machine.
struct Search<'a> {
    machines: &'a [Nfa],
    /// For each machine, how far each state is from acceptance.
    distances: Vec<Vec<u32>>,
    /// The tuples, end to end.
    states: Vec<StateId>,
    numbers: HashTable<u32>,
    /// The tuple and the symbol that first led to each, unless it is a start.
    arrivals: Vec<Option<(u32, Symbol)>>,
    choices: Vec<Vec<StateId>>,
    budget: &'a Budget,
}

impl Search<'_> {
    fn tuple(&self, number: usize) -> &[StateId] {
        &self.states[number * self.machines.len()..][..self.machines.len()]
    }

    /// It is 0 where all accept.
    fn distance(&self, number: usize) -> u64 {
        self.tuple(number).iter().zip(&self.distances).map(|(state, of)| u64::from(of[state.index()])).sum()
    }

    /// The symbols that the tuple may have a move on: those of its state with the fewest.
    fn symbols_from(&self, number: usize) -> impl Iterator<Item = Symbol> {
        let rows = self.tuple(number).iter().zip(self.machines).map(|(&state, nfa)| nfa.moves_from(state));
        rows.min_by_key(|row| row.size_hint().0).into_iter().flatten().filter_map(|(symbol, _)| symbol)
    }

    fn follow(&mut self, number: usize, symbol: Symbol) -> Result<(), Stop> {
        let from: smallvec::SmallVec<[StateId; 16]> = self.tuple(number).into();
        let arrival = Some((number as u32, symbol));
        self.add_all(arrival, |index, nfa, targets| targets.extend(nfa.targets(from[index], Some(symbol))))
    }

    /// Adds every new tuple that takes one of each machine's choices.
    fn add_all(
        &mut self,
        arrival: Option<(u32, Symbol)>,
        list_choices: impl Fn(usize, &Nfa, &mut Vec<StateId>),
    ) -> Result<(), Stop> {
        let Self { machines, distances, states, numbers, arrivals, choices, budget } = self;
        let width = machines.len();
        for (index, own) in choices.iter_mut().enumerate() {
            budget.spend(4)?;
            own.clear();
            list_choices(index, &machines[index], own);
            own.retain(|state| distances[index][state.index()] != UNREACHABLE);
            if own.is_empty() {
                return Ok(());
            }
        }
        for mut choice in 0..choices.iter().fold(1usize, |count, own| count.saturating_mul(own.len())) {
            budget.spend(8 + width)?;
            budget.grow(states, width)?;
            budget.grow(arrivals, 1)?;
            let fresh = u32::try_from(arrivals.len()).map_err(|_| Stop::TooMany("states"))?;
            for own in choices.iter() {
                states.push(own[if own.len() == 1 { 0 } else { choice % own.len() }]);
                choice /= own.len();
            }
            let tuple = |&number: &u32| &states[number as usize * width..][..width];
            let hash = |number: &u32| FxBuildHasher.hash_one(tuple(number));
            if *numbers
                .entry(hash(&fresh), |known| tuple(known) == tuple(&fresh), hash)
                .or_insert(fresh)
                .get()
                == fresh
            {
                arrivals.push(arrival);
            } else {
                states.truncate(states.len() - width);
            }
        }
        budget.report(arrivals.len() as u64, "states");
        Ok(())
    }

    fn nearest_first(&mut self) -> Result<Option<usize>, Stop> {
        let (mut waiting, mut queued, mut symbols) = (BinaryHeap::new(), 0, Vec::new());
        loop {
            waiting
                .extend((queued..self.arrivals.len()).map(|number| (Reverse(self.distance(number)), number)));
            queued = self.arrivals.len();
            let Some((Reverse(distance), number)) = waiting.pop() else { return Ok(None) };
            if distance == 0 {
                return Ok(Some(number));
            }
            symbols.extend(self.symbols_from(number));
            symbols.dedup();
            symbols.drain(..).try_for_each(|symbol| self.follow(number, symbol))?;
        }
    }

    /// The tuples that one word is the first to reach form a group, and move together, so that the groups are
    /// found in the order of their words.
    fn shortest_first(&mut self) -> Result<Option<usize>, Stop> {
        let (mut bounds, mut done, mut moves) = (vec![0, self.arrivals.len()], 0, Vec::new());
        while let Some(&[first, end]) = bounds.get(done..done + 2) {
            done += 1;
            if let Some(accepting) = (first..end).find(|&number| self.distance(number) == 0) {
                return Ok(Some(accepting));
            }
            moves.clear();
            moves.extend(
                (first..end).flat_map(|number| self.symbols_from(number).map(move |it| (it, number))),
            );
            moves.sort_unstable();
            moves.dedup();
            for alike in moves.chunk_by(|one, other| one.0 == other.0) {
                let known = self.arrivals.len();
                alike.iter().try_for_each(|&(symbol, number)| self.follow(number, symbol))?;
                bounds.extend(Some(self.arrivals.len()).filter(|&end| end > known));
            }
        }
        Ok(None)
    }
}
