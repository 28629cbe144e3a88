//! A hash index for tables that are far larger than the cache.
//!
//! It differs from a general hash table in two ways. A bucket is one cache line, with the keys' hashes
//! beside their numbers, so growing never looks at a key. And a batch of buckets can be fetched ahead
//! of use, so that their cache misses overlap.

use std::hint::{black_box, select_unpredictable};

use crate::theory::budget::{Budget, Stop};

/// How many look-ups are prepared together.
pub(crate) const BATCH: usize = 256;

/// Folds one more value into a hash.
#[inline]
pub(super) fn mix(hash: u64, value: u64) -> u64 {
    let product = u128::from(hash ^ value ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

#[inline]
pub(super) fn hash_words(words: &[u32]) -> u32 {
    let (pairs, rest) = words.as_chunks::<2>();
    let hash = pairs.iter().fold(0, |hash, &[low, high]| mix(hash, u64::from(high) << 32 | u64::from(low)));
    rest.iter().fold(hash, |hash, &word| mix(hash, u64::from(word))) as u32
}

/// Brings the items at these positions, if there are any, into the cache. No load depends on another,
/// so their misses overlap, as they cannot in a loop that branches on what it loads.
#[inline]
pub(super) fn fetch<T: Copy + Into<u64>>(items: &[T], positions: impl Iterator<Item = usize>) {
    black_box(positions.filter_map(|position| items.get(position)).fold(0, |seen, &item| seen ^ item.into()));
}

/// Appends the number of each key of the batch to `numbers`, and the new keys to `known`. The grid has
/// a cell for every possible key, which holds its number plus one, or 0.
#[inline]
pub(crate) fn number_by_grid<K: Copy>(
    grid: &mut [u32],
    cell: impl Fn(K) -> usize,
    batch: &[K],
    known: &mut Vec<K>,
    numbers: &mut Vec<u32>,
) {
    fetch(grid, batch.iter().map(|&key| cell(key)));
    // Whether a key is new is a toss-up, so it is written out either way and kept by counting it.
    let mut count = known.len();
    known.extend_from_slice(batch);
    numbers.extend(batch.iter().map(|&key| {
        let entry = &mut grid[cell(key)];
        known[count] = key;
        count += usize::from(*entry == 0);
        *entry = select_unpredictable(*entry == 0, count as u32, *entry);
        *entry - 1
    }));
    known.truncate(count);
}

const SLOTS: usize = 8;
/// The most keys for each bucket, on average. Then about one bucket in fifteen overflows into the next.
const LOAD: usize = 5;
const VACANT: u32 = 0;

/// The hashes of some keys, and their numbers.
type Bucket = [[u32; SLOTS]; 2];

/// A bit for each slot that has this hash. Stopping at the first would be a branch that is hard to predict.
#[inline(always)]
fn slots_with(hash: u32, hashes: &[u32; SLOTS]) -> u32 {
    (0..SLOTS).fold(0, |slots, slot| slots | u32::from(hashes[slot] == hash) << slot)
}

/// Finds the number of a key, where the keys themselves are stored by the caller.
pub(super) struct Index {
    buckets: Vec<Bucket>,
    len: usize,
}

impl Index {
    pub fn new() -> Self {
        Self { buckets: vec![Bucket::default(); 2], len: 0 }
    }

    /// Scaling keeps the buckets in the order of their hashes, so that growing runs through memory once.
    #[inline]
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.buckets.len() as u64) >> 32) as usize
    }

    #[inline]
    fn after(&self, place: usize) -> usize {
        if place + 1 == self.buckets.len() { 0 } else { place + 1 }
    }

    /// Must precede the addition of that many keys.
    #[inline]
    pub fn make_room(&mut self, additional: usize, budget: &Budget) -> Result<(), Stop> {
        let needed = self.len + additional;
        if needed > self.buckets.len() * LOAD { self.grow(needed, budget) } else { Ok(()) }
    }

    #[cold]
    fn grow(&mut self, needed: usize, budget: &Budget) -> Result<(), Stop> {
        let count = needed.div_ceil(LOAD).max(self.buckets.len() * 2);
        u32::try_from(needed).map_err(|_| Stop::TooMany("states"))?;
        budget.reserve::<(Bucket, u8)>(count)?;
        let mut filled = vec![0u8; count];
        for [hashes, numbers] in std::mem::replace(&mut self.buckets, vec![Bucket::default(); count]) {
            for (hash, number) in hashes.into_iter().zip(numbers).take_while(|&(hash, _)| hash != VACANT) {
                let mut place = self.home(hash);
                while usize::from(filled[place]) == SLOTS {
                    place = self.after(place);
                }
                let ([hashes, numbers], slot) = (&mut self.buckets[place], usize::from(filled[place]));
                (hashes[slot], numbers[slot]) = (hash, number);
                filled[place] += 1;
            }
        }
        Ok(())
    }

    /// Brings the buckets of these hashes into the cache.
    #[inline]
    pub fn fetch(&self, hashes: impl IntoIterator<Item = u32>) {
        black_box(hashes.into_iter().fold(0, |seen, hash| seen ^ self.buckets[self.home(hash)][0][0]));
    }

    /// The number that a key with this hash probably has if it is known, or else 0: the key to fetch.
    #[inline]
    pub fn guess(&self, hash: u32) -> u32 {
        let [hashes, numbers] = &self.buckets[self.home(hash)];
        let slots = slots_with(hash, hashes);
        select_unpredictable(slots == 0, 0, numbers[slots.trailing_zeros() as usize % SLOTS])
    }

    /// The number of the key with this hash that `is_key` recognizes. If there is none, the key is
    /// entered under the number `fresh`, which is returned.
    #[inline(always)]
    pub fn find_or_add(&mut self, hash: u32, fresh: u32, mut is_key: impl FnMut(u32) -> bool) -> u32 {
        let hash = hash.max(VACANT + 1);
        let mut place = self.home(hash);
        loop {
            let [hashes, numbers] = &mut self.buckets[place];
            let mut slots = slots_with(hash, hashes);
            while slots != 0 {
                let number = numbers[slots.trailing_zeros() as usize % SLOTS];
                if is_key(number) {
                    return number;
                }
                slots &= slots - 1;
            }
            if hashes[SLOTS - 1] == VACANT {
                let slot = slots_with(VACANT, hashes).trailing_zeros() as usize % SLOTS;
                (hashes[slot], numbers[slot]) = (hash, fresh);
                self.len += 1;
                return fresh;
            }
            place = self.after(place);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_keep_their_numbers_however_their_hashes_collide() {
        let hashes: [fn(u32) -> u32; 3] = [|key| hash_words(&[key]), |key| key % 3, |key| u32::MAX - key];
        for hash in hashes {
            let (mut rng, mut index, mut keys) = (fastrand::Rng::with_seed(0), Index::new(), Vec::new());
            for _ in 0..600 {
                let (key, fresh) = (rng.u32(..300), keys.len());
                let known = keys.iter().position(|&other| other == key);
                index.make_room(1, &Budget::default()).unwrap();
                let number = index.find_or_add(hash(key), fresh as u32, |other| keys[other as usize] == key);
                assert_eq!(number as usize, known.unwrap_or(fresh));
                keys.extend(known.is_none().then_some(key));
            }
        }
    }
}
