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
}

impl<'a> Signatures<'a> {
    /// The DFA must be complete.
    pub fn new(dfa: &'a Dfa, budget: &Budget) -> Result<Self, Stop> {
        budget.reserve::<u32>(2 * dfa.size)?;
        Ok(Self {
            dfa,
            weights: (1..=dfa.alphabet.len() as u64).map(|column| mix(mix(0, column), 0) | 1).collect(),
            current: StateId::all(dfa.size).map(|state| u32::from(dfa.is_accepting(state))).collect(),
            previous: vec![0; dfa.size],
        })
    }

    /// Looks one symbol further.
    pub fn advance(&mut self, budget: &Budget) -> Result<(), Stop> {
        let (table, current, weights) = (&self.dfa.table[..], &self.current[..], &self.weights[..]);
        fill_in_halves(&mut self.previous, table.len(), |first, part| match *weights {
            // With the width known, the loop over a row disappears.
            [a, b] => sign_rows(&table[first * 2..], &[a, b], current, first, part),
            _ => sign_rows(&table[first * weights.len()..], weights, current, first, part),
        });
        std::mem::swap(&mut self.current, &mut self.previous);
        budget.spend(table.len())
    }

    /// Classes that keep equivalent states together, and accepting states apart from the others.
    pub fn classes(&self, budget: &Budget) -> Result<Partition, Stop> {
        let (dfa, previous) = (self.dfa, &self.previous);
        // Among a million signatures of 32 bits some collide, which a look at what was hashed reveals.
        let look_alike = |first: StateId, second: StateId| {
            let mut targets = dfa.row(first).iter().zip(dfa.row(second));
            dfa.is_accepting(first) == dfa.is_accepting(second)
                && targets.all(|(&p, &q)| previous[p as usize] == previous[q as usize])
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

#[inline(always)]
fn sign_rows(rows: &[u32], weights: &[u64], current: &[u32], first: usize, next: &mut [u32]) {
    for ((next, row), &own) in next.iter_mut().zip(rows.chunks_exact(weights.len())).zip(&current[first..]) {
        let terms = row
            .iter()
            .zip(weights)
            .map(|(&target, weight)| weight.wrapping_mul(current[target as usize].into()));
        *next = mix(terms.fold(own.into(), u64::wrapping_add), 0) as u32;
    }
}
