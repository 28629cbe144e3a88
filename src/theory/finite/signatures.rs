//! Moore's rounds, on hashes in place of classes: the quick way to minimize most machines.
//!
//! A state's *signature* after `r` rounds is a hash of its verdicts on all words up to length `r`.
//! A round is one pass over the table with no look-up and no branch. Equivalent states always have
//! equal signatures, so a collision can only leave the classes too coarse, and that is checked exactly.

use super::Dfa;
use super::index::{BATCH, Index, mix};
use super::minimize::Partition;
use super::parallel::fill_in_halves;
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::StateId;

pub(super) struct Signatures<'a> {
    dfa: &'a Dfa,
    /// A multiplier for each symbol, so that the order of a row's targets counts.
    weights: Vec<u64>,
    current: Vec<u32>,
    previous: Vec<u32>,
    rounds: u32,
}

impl<'a> Signatures<'a> {
    /// The signatures after the first few rounds. The DFA must be complete, and have a symbol.
    pub fn new(dfa: &'a Dfa, budget: &Budget) -> Result<Self, Stop> {
        budget.reserve::<u32>(3 * dfa.size)?;
        let width = dfa.alphabet.len();
        // While a state's verdicts fit in a byte they are kept exactly, in a quarter of the cache.
        let mut verdicts: Vec<u8> =
            StateId::all(dfa.size).map(|state| u8::from(dfa.is_accepting(state))).collect();
        let (mut bits, mut rounds) = (1, 1);
        while width * bits < 8 {
            let mut further = vec![0; dfa.size];
            run_round(dfa, &verdicts, &mut further, |own, row| {
                row.iter().fold(0, |packed, &target| packed << bits | verdicts[target as usize]) << 1
                    | own & 1
            });
            (verdicts, bits, rounds) = (further, width * bits + 1, rounds + 1);
            budget.spend(dfa.table.len())?;
        }
        let weights: Vec<u64> = (1..=width as u64).map(|column| mix(mix(0, column), 0) | 1).collect();
        let mut current = vec![0; dfa.size];
        run_round(dfa, &verdicts, &mut current, |own, row| sign(own, row, &verdicts, &weights));
        Ok(Self { dfa, weights, current, previous: verdicts.into_iter().map(u32::from).collect(), rounds })
    }

    /// Runs rounds until there have been so many in all.
    pub fn advance_to(&mut self, rounds: u32, budget: &Budget) -> Result<(), Stop> {
        while self.rounds < rounds {
            let (current, weights) = (&self.current[..], &self.weights[..]);
            run_round(self.dfa, current, &mut self.previous, |own, row| sign(own, row, current, weights));
            std::mem::swap(&mut self.current, &mut self.previous);
            self.rounds += 1;
            budget.spend(self.dfa.table.len())?;
        }
        Ok(())
    }

    /// Classes that keep equivalent states together, and accepting states apart from the others.
    pub fn classes(&self, budget: &Budget) -> Result<Partition, Stop> {
        let (dfa, previous) = (self.dfa, &self.previous);
        // Among a million signatures of 32 bits some collide, which those of the round before reveal.
        let look_alike = |first: StateId, second: StateId| {
            previous[first.index()] == previous[second.index()]
                && dfa.is_accepting(first) == dfa.is_accepting(second)
        };
        let mut index = Index::new();
        index.make_room(dfa.size, budget)?;
        budget.reserve::<u32>(dfa.size)?;
        let (mut class_of, mut count) = (Vec::with_capacity(dfa.size), 0);
        for batch in self.current.chunks(BATCH) {
            budget.spend(batch.len())?;
            index.fetch(batch.iter().copied());
            for &signature in batch {
                let state = class_of.len() as u32;
                let first =
                    index.find_or_add(signature, state, |first| look_alike(StateId(first), StateId(state)));
                class_of.push(if first == state { count } else { class_of[first as usize] });
                count += u32::from(first == state);
            }
        }
        Ok(Partition { class_of, count: count as usize })
    }
}

/// Works out each state's next value from its current one and its row.
fn run_round<Old: Copy + Sync, New: Send>(
    dfa: &Dfa,
    old: &[Old],
    new: &mut [New],
    update: impl Fn(Old, &[u32]) -> New + Sync,
) {
    let width = dfa.alphabet.len();
    fill_in_halves(new, dfa.table.len(), |first, part| {
        let (states, rows) = (part.iter_mut().zip(&old[first..]), &dfa.table[first * width..]);
        if width == 2 {
            // With the width known, the loop over a row disappears.
            states.zip(rows.as_chunks::<2>().0).for_each(|((new, &own), row)| *new = update(own, row));
        } else {
            states.zip(rows.chunks_exact(width)).for_each(|((new, &own), row)| *new = update(own, row));
        }
    });
}

#[inline(always)]
fn sign<T: Copy + Into<u64>>(own: T, row: &[u32], values: &[T], weights: &[u64]) -> u32 {
    let terms = row
        .iter()
        .zip(&weights[..row.len()])
        .map(|(&target, weight)| weight.wrapping_mul(values[target as usize].into()));
    mix(terms.fold(own.into(), u64::wrapping_add), 0) as u32
}
