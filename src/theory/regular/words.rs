//! Listing, counting and sampling words. Each walks the subsets one length at a time, and follows
//! only those from which acceptance is near enough.

use std::collections::BTreeSet;

use num_bigint::BigUint;
use num_traits::Zero;

use super::subsets::Subsets;
use crate::theory::alphabet::{Symbol, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Dfa, Nfa};
use crate::theory::states::StateId;

/// Counting by matrix powers pays for long words and few states.
const SQUARING_FROM_LENGTH: u64 = 100_000;
const SQUARING_MOST_STATES: usize = 64;
/// One multiplication cannot be interrupted, so larger counts are left to additions.
const SQUARING_MOST_BITS: u64 = 1 << 24;

/// Words that share their prefixes: each is an earlier one and a symbol. Number 0 is ε.
#[derive(Default)]
struct Prefixes(Vec<(usize, Symbol)>);

impl Prefixes {
    fn extend(&mut self, prefix: usize, symbol: Symbol, budget: &Budget) -> Result<usize, Stop> {
        budget.grow(&mut self.0, 1)?;
        self.0.push((prefix, symbol));
        Ok(self.0.len())
    }

    fn word(&self, mut prefix: usize, length: u64) -> Word {
        let mut word = vec![Symbol(0); length as usize];
        for place in word.iter_mut().rev() {
            (prefix, *place) = self.0[prefix - 1];
        }
        word
    }
}

/// All words up to a length, shortest first. Every prefix that is tried belongs to one of them.
pub(crate) fn words(nfa: &Nfa, longest: u64, budget: &Budget) -> Result<Vec<Word>, Stop> {
    let mut found = Vec::new();
    let Some(mut subsets) = Subsets::new(nfa, budget)? else { return Ok(found) };
    let mut prefixes = Prefixes::default();
    let mut level = vec![(Subsets::START, 0)];
    for length in 0..=longest {
        let mut next_level = Vec::new();
        for (subset, prefix) in level {
            if subsets.distance(subset) == 0 {
                budget.spend(length as usize)?;
                budget.grow(&mut found, 1)?;
                found.push(prefixes.word(prefix, length));
                budget.report(found.len() as u64, "words");
            }
            for position in subsets.row(subset)? {
                budget.tick()?;
                let (symbol, target) = subsets.move_at(position);
                if subsets.distance(target) < longest - length {
                    budget.grow(&mut next_level, 1)?;
                    next_level.push((target, prefixes.extend(prefix, symbol, budget)?));
                }
            }
        }
        if next_level.is_empty() {
            break;
        }
        level = next_level;
    }
    Ok(found)
}

/// The first few words, shortest first, of those up to a length. The search always extends the prefix
/// that can be completed soonest, so it never strays from them.
pub(crate) fn first_words(nfa: &Nfa, most: usize, longest: u64, budget: &Budget) -> Result<Vec<Word>, Stop> {
    let mut found = Vec::new();
    let Some(mut subsets) = Subsets::new(nfa, budget)? else { return Ok(found) };
    let mut open = BTreeSet::from([(subsets.distance(Subsets::START), Word::new(), Subsets::START.0)]);
    while let Some((_, prefix, subset)) = open.pop_first().filter(|it| it.0 <= longest && found.len() < most)
    {
        for position in subsets.row(StateId(subset))? {
            budget.spend(prefix.len() + 1)?;
            let (symbol, target) = subsets.move_at(position);
            let length = subsets.distance(target).saturating_add(prefix.len() as u64 + 1);
            open.insert((length, [&prefix[..], &[symbol]].concat(), target.0));
            // Each prefix leads to a word of its own, so those past the first few are not needed.
            if open.len() > most {
                open.pop_last();
            }
        }
        found.extend((subsets.distance(StateId(subset)) == 0).then_some(prefix));
    }
    Ok(found)
}

/// The subsets that words of one length lead to, each with a tally of those words.
struct Level<T> {
    tallies: Vec<(StateId, T)>,
    /// Where each subset is in the level being made. An entry is stale unless the subset is there.
    positions: Vec<usize>,
}

impl<T: Default> Level<T> {
    fn start(tally: T) -> Self {
        Self { tallies: vec![(Subsets::START, tally)], positions: Vec::new() }
    }

    /// Reads one more symbol, with `left` to go after it. `add` gets a target's tally and a source's.
    fn advance(
        &mut self,
        subsets: &mut Subsets,
        left: u64,
        mut add: impl FnMut(&mut T, &T, Symbol) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        for (subset, tally) in std::mem::take(&mut self.tallies) {
            let row = subsets.row(subset)?;
            self.positions.resize(subsets.len(), 0);
            for (symbol, target) in row.map(|position| subsets.move_at(position)) {
                if subsets.distance(target) > left {
                    continue;
                }
                let position = &mut self.positions[target.index()];
                if self.tallies.get(*position).is_none_or(|&(there, _)| there != target) {
                    *position = self.tallies.len();
                    self.tallies.push((target, T::default()));
                }
                add(&mut self.tallies[*position].1, &tally, symbol)?;
            }
        }
        Ok(())
    }
}

/// How many words have exactly this length.
pub(crate) fn count(nfa: &Nfa, length: u64, budget: &Budget) -> Result<BigUint, Stop> {
    let Some(mut subsets) = Subsets::new(nfa, budget)? else { return Ok(BigUint::ZERO) };
    if length >= SQUARING_FROM_LENGTH
        && let Some(dfa) = subsets.whole(SQUARING_MOST_STATES)?
        && let Some(count) = count_by_squaring(&dfa, length, budget)?
    {
        return Ok(count);
    }
    let mut level = Level::start(BigUint::from(1u8));
    for left in (0..length).rev() {
        budget.report(length - left, "symbols");
        level.advance(&mut subsets, left, |sum, count, symbol| {
            match nfa.alphabet().weight(symbol) {
                1 => *sum += count,
                weight => *sum += count * weight,
            }
            budget.spend(1 + count.bits() as usize / 64)
        })?;
        if level.tallies.is_empty() {
            break;
        }
    }
    Ok(level.tallies.into_iter().filter(|&(subset, _)| subsets.distance(subset) == 0).map(|(_, n)| n).sum())
}

/// `None` if the numbers grow too large to multiply.
pub(super) fn count_by_squaring(dfa: &Dfa, length: u64, budget: &Budget) -> Result<Option<BigUint>, Stop> {
    let size = dfa.size();
    let times = |row: &[BigUint], matrix: &[Vec<BigUint>]| {
        let mut product = vec![BigUint::ZERO; size];
        for (factor, other_row) in row.iter().zip(matrix).filter(|(factor, _)| !factor.is_zero()) {
            for (sum, other) in product.iter_mut().zip(other_row) {
                budget.spend(1 + other.bits() as usize)?;
                *sum += factor * other;
            }
        }
        Ok::<_, Stop>(product)
    };
    // `paths[p][q]` counts the paths from p to q whose length is the current power of two.
    let mut paths = vec![vec![BigUint::ZERO; size]; size];
    for state in StateId::all(size) {
        for (symbol, target) in dfa.moves_from(state) {
            paths[state.index()][target.index()] += dfa.alphabet().weight(symbol);
        }
    }
    let mut counts: Vec<BigUint> =
        StateId::all(size).map(|state| u8::from(state == dfa.start()).into()).collect();
    let mut rest = length;
    while rest > 0 {
        // Counts that grow like a polynomial stay below this, and others gain bits in step with the length.
        let bits = paths.iter().flatten().map(BigUint::bits).max().unwrap_or(0);
        if bits > 128 * size as u64 && bits.saturating_mul(rest) > SQUARING_MOST_BITS {
            budget.reserve::<u8>(usize::try_from(bits.saturating_mul(rest) / 8).unwrap_or(usize::MAX))?;
            return Ok(None);
        }
        if rest % 2 == 1 {
            counts = times(&counts, &paths)?;
        }
        rest /= 2;
        if rest > 0 {
            paths = paths.iter().map(|row| times(row, &paths)).collect::<Result<_, _>>()?;
        }
    }
    Ok(Some(
        StateId::all(size).zip(counts).filter(|&(state, _)| dfa.is_accepting(state)).map(|(_, n)| n).sum(),
    ))
}

/// One word drawn from several, and how many those are: `weight` × 2^`scale`.
///
/// Keeping 62 bits of the number makes sampling linear in the length, at a bias below 2⁻⁶⁰ a move.
#[derive(Clone, Copy, Default)]
struct Draw {
    weight: u64,
    scale: u64,
    prefix: usize,
    /// The symbol after `prefix`, until the two are stored as one.
    last: Option<Symbol>,
}

impl Draw {
    /// Draws from the words of both.
    fn merge(&mut self, other: Draw, random: &mut fastrand::Rng) {
        let scale = self.scale.max(other.scale);
        let [ours, theirs] = [*self, other].map(|draw| draw.weight >> (scale - draw.scale).min(63));
        let weight = ours + theirs;
        let chosen = if random.u64(..weight) < theirs { other } else { *self };
        let excess = weight >> 62;
        *self = Draw { weight: weight >> excess, scale: scale + excess, ..chosen };
    }
}

/// A uniformly random word of this length, the same for one seed on every platform.
pub(crate) fn sample(nfa: &Nfa, length: u64, seed: u64, budget: &Budget) -> Result<Option<Word>, Stop> {
    let Some(mut subsets) = Subsets::new(nfa, budget)? else { return Ok(None) };
    let mut random = fastrand::Rng::with_seed(seed);
    let mut prefixes = Prefixes::default();
    let mut level = Level::start(Draw { weight: 1, ..Draw::default() });
    for left in (0..length).rev() {
        level.advance(&mut subsets, left, |draw, source, symbol| {
            let words = u128::from(source.weight) * u128::from(nfa.alphabet().weight(symbol));
            let excess = (u128::BITS - words.leading_zeros()).saturating_sub(62);
            let (weight, scale) = ((words >> excess) as u64, source.scale + u64::from(excess));
            draw.merge(Draw { weight, scale, last: Some(symbol), ..*source }, &mut random);
            budget.spend(4)
        })?;
        if level.tallies.is_empty() {
            return Ok(None);
        }
        for (_, draw) in &mut level.tallies {
            if let Some(last) = draw.last.take() {
                draw.prefix = prefixes.extend(draw.prefix, last, budget)?;
            }
        }
    }
    let mut result = Draw::default();
    for (subset, draw) in level.tallies {
        if subsets.distance(subset) == 0 {
            result.merge(draw, &mut random);
        }
    }
    Ok((result.weight > 0).then(|| prefixes.word(result.prefix, length)))
}
