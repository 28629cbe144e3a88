//! Building a machine from its start outwards.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::theory::states::{NameTable, StateId, StateNames};

/// The states of a machine under construction, each known by a key, and numbered as they are met.
pub struct Worklist<K> {
    /// By state.
    pub keys: Vec<K>,
    numbers: FxHashMap<K, StateId>,
    taken: usize,
}

impl<K: Clone + Eq + Hash> Worklist<K> {
    /// The start is state 0.
    pub fn new(start: K) -> Self {
        Self { keys: vec![start.clone()], numbers: [(start, StateId(0))].into_iter().collect(), taken: 0 }
    }

    pub fn state(&mut self, key: K) -> StateId {
        *self.numbers.entry(key).or_insert_with_key(|key| {
            self.keys.push(key.clone());
            StateId(self.keys.len() as u32 - 1)
        })
    }

    /// The next state whose rules are still to be made.
    pub fn take(&mut self) -> Option<(StateId, K)> {
        let key = self.keys.get(self.taken)?.clone();
        self.taken += 1;
        Some((StateId(self.taken as u32 - 1), key))
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    /// The states' names. Those that are `original` keep theirs, and the others gain primes if need be.
    pub fn names(&self, original: impl Fn(&K) -> bool, name: impl Fn(StateId, &K) -> String) -> StateNames {
        let mut names: Vec<String> =
            StateId::all(self.len()).zip(&self.keys).map(|(q, key)| name(q, key)).collect();
        let mut taken = NameTable::default();
        for wanted in [true, false] {
            for (name, _) in names.iter_mut().zip(&self.keys).filter(|(_, key)| original(key) == wanted) {
                let number = taken.fresh(name);
                taken.get(number).clone_into(name);
            }
        }
        StateNames::listed(names)
    }
}
