//! A hash index for tables that are far larger than the cache.
//!
//! It differs from a general hash table in two ways. A slot holds the key's hash beside its number,
//! so growing never looks at a key. And a batch of slots can be fetched ahead of use, so that their
//! cache misses overlap.

use std::hint::black_box;

use crate::theory::budget::{Budget, Stop};

/// How many look-ups are prepared together.
pub(super) const BATCH: usize = 256;

/// Folds one more value into a hash.
#[inline]
pub(super) fn mix(hash: u64, value: u64) -> u64 {
    let product = u128::from(hash ^ value ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

/// Brings the items at these positions, if there are any, into the cache. No load depends on another,
/// so their misses overlap, as they cannot in a loop that branches on what it loads.
#[inline]
pub(super) fn fetch<T: Copy + Into<u64>>(items: &[T], positions: impl Iterator<Item = usize>) {
    black_box(positions.filter_map(|position| items.get(position)).fold(0, |seen, &item| seen ^ item.into()));
}

/// Finds the number of a key, where the keys themselves are stored by the caller.
pub(super) struct Index {
    /// The hash in the high half and the number plus one in the low half; 0 is vacant.
    slots: Vec<u64>,
    len: usize,
}

impl Index {
    pub fn new() -> Self {
        Self { slots: vec![0; 16], len: 0 }
    }

    /// Scaling keeps the slots in the order of their hashes, so that growing runs through memory once.
    #[inline]
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> 32) as usize
    }

    /// Must precede the addition of that many keys.
    #[inline]
    pub fn make_room(&mut self, additional: usize, budget: &Budget) -> Result<(), Stop> {
        let needed = self.len + additional;
        if needed * 8 > self.slots.len() * 5 { self.grow(needed, budget) } else { Ok(()) }
    }

    #[cold]
    fn grow(&mut self, needed: usize, budget: &Budget) -> Result<(), Stop> {
        let capacity = (needed * 8).div_ceil(5).max(self.slots.len() * 2);
        u32::try_from(capacity).map_err(|_| Stop::TooMany("states"))?;
        budget.reserve::<u64>(capacity)?;
        for slot in std::mem::replace(&mut self.slots, vec![0; capacity]) {
            if slot != 0 {
                let mut place = self.home((slot >> 32) as u32);
                while self.slots[place] != 0 {
                    place = self.after(place);
                }
                self.slots[place] = slot;
            }
        }
        Ok(())
    }

    #[inline]
    fn after(&self, place: usize) -> usize {
        if place + 1 == self.slots.len() { 0 } else { place + 1 }
    }

    /// Brings the slots of these hashes into the cache.
    #[inline]
    pub fn fetch(&self, hashes: impl IntoIterator<Item = u32>) {
        fetch(&self.slots, hashes.into_iter().map(|hash| self.home(hash)));
    }

    /// The number of the key with this hash that `is_key` recognizes. If there is none, the key is
    /// entered under the number `fresh`, which is returned.
    #[inline]
    pub fn find_or_add(&mut self, hash: u32, fresh: u32, mut is_key: impl FnMut(u32) -> bool) -> u32 {
        let mut place = self.home(hash);
        loop {
            let slot = self.slots[place];
            if slot == 0 {
                self.slots[place] = u64::from(hash) << 32 | u64::from(fresh + 1);
                self.len += 1;
                return fresh;
            }
            if (slot >> 32) as u32 == hash && is_key(slot as u32 - 1) {
                return slot as u32 - 1;
            }
            place = self.after(place);
        }
    }
}
