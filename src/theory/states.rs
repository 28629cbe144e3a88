//! States of every kind of machine: their numbers, sets of them, and names made on demand.

use std::hash::BuildHasher;
use std::sync::{Arc, OnceLock};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// A state, as its position in its machine's order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[repr(transparent)]
pub struct StateId(pub(crate) u32);

impl StateId {
    /// The position among the machine's states, from 0.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The states of a machine that has `count` of them.
    pub(crate) fn all(count: usize) -> impl DoubleEndedIterator<Item = StateId> + ExactSizeIterator + Clone {
        (0..count as u32).map(StateId)
    }
}

/// A set of states, one bit for each. It grows as states are inserted.
#[derive(Clone, Debug, Default)]
pub(crate) struct StateSet {
    words: Vec<u64>,
}

impl StateSet {
    /// The states among the first `count` that pass the test.
    #[inline]
    pub fn from_fn(count: usize, mut is_member: impl FnMut(StateId) -> bool) -> Self {
        let word_at = |first: usize| {
            (first..count.min(first + 64))
                .fold(0, |word, state| word | u64::from(is_member(StateId(state as u32))) << (state % 64))
        };
        Self { words: (0..count).step_by(64).map(word_at).collect() }
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline]
    pub fn contains(&self, state: StateId) -> bool {
        self.words.get(state.index() / 64).is_some_and(|word| word >> (state.0 % 64) & 1 == 1)
    }

    /// Adds a state, and says whether it was new.
    #[inline]
    pub fn insert(&mut self, state: StateId) -> bool {
        self.insert_if(state, true)
    }

    /// As [`Self::insert`] if the condition holds, without a branch on it.
    #[inline]
    pub fn insert_if(&mut self, state: StateId, condition: bool) -> bool {
        let (index, bit) = (state.index() / 64, u64::from(condition) << (state.0 % 64));
        if index >= self.words.len() {
            self.words.resize(index + 1, 0);
        }
        let new = !self.words[index] & bit != 0;
        self.words[index] |= bit;
        new
    }

    pub fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    /// The states among the first `count` that are not members.
    pub fn complement(&self, count: usize) -> Self {
        let word_at = |first: usize| {
            !self.words.get(first / 64).unwrap_or(&0) & u64::MAX >> (first + 64).saturating_sub(count)
        };
        Self { words: (0..count).step_by(64).map(word_at).collect() }
    }

    pub fn intersection(&self, other: &Self) -> Self {
        Self { words: self.words.iter().zip(&other.words).map(|(word, other)| word & other).collect() }
    }

    /// The members, in order.
    pub fn iter(&self) -> impl Iterator<Item = StateId> + '_ {
        self.words.iter().enumerate().flat_map(|(index, &word)| {
            std::iter::successors((word != 0).then_some(word), |rest| {
                Some(rest & (rest - 1)).filter(|&r| r != 0)
            })
            .map(move |rest| StateId(index as u32 * 64 + rest.trailing_zeros()))
        })
    }
}

impl FromIterator<StateId> for StateSet {
    fn from_iter<I: IntoIterator<Item = StateId>>(states: I) -> Self {
        let mut set = Self::default();
        for state in states {
            set.insert(state);
        }
        set
    }
}

/// A way to work out the name of a state. Two states never get the same name.
pub(crate) trait Naming: Send + Sync {
    /// Appends the state's name.
    fn write(&self, state: StateId, out: &mut String);

    /// The letters that precede each state's own number, if that is all that its name is.
    fn stem(&self) -> Option<&'static str> {
        None
    }
}

/// The names of a machine's states, and where its author drew them. Cloning is cheap.
#[derive(Clone)]
pub(crate) struct StateNames {
    shared: Arc<SharedNames>,
    positions: Option<Arc<[(f32, f32)]>>,
}

struct SharedNames {
    naming: Box<dyn Naming>,
    /// Built when a state is first looked up by name.
    index: OnceLock<NameTable>,
}

/// A constructed machine's names rest on its operands', as deep as a script cares to go.
fn with_stack_to_spare<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 1 << 20, work)
}

impl Drop for SharedNames {
    fn drop(&mut self) {
        with_stack_to_spare(|| self.naming = Box::new(Numbered("")));
    }
}

impl StateNames {
    pub fn new(naming: impl Naming + 'static) -> Self {
        let shared = SharedNames { naming: Box::new(naming), index: OnceLock::new() };
        Self { shared: Arc::new(shared), positions: None }
    }

    /// `q0`, `q1`, …
    pub fn numbered() -> Self {
        Self::new(Numbered("q"))
    }

    /// `0`, `1`, …
    pub fn digits() -> Self {
        Self::new(Numbered(""))
    }

    /// The given names in order; one that is taken gains primes.
    pub fn listed<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> Self {
        let mut table = NameTable::default();
        for name in names {
            table.fresh(name.as_ref());
        }
        table.into()
    }

    /// Keeps an author's layout: `(x, y)` for each state, with y growing downwards.
    pub fn with_positions(self, positions: Vec<(f32, f32)>) -> Self {
        Self { positions: Some(positions.into()), ..self }
    }

    /// The same names, for a layout to be made anew.
    pub fn unplaced(&self) -> Self {
        Self { shared: self.shared.clone(), positions: None }
    }

    /// The names and places of the `kept` states, for a machine that has only those, in that order.
    pub fn select(&self, kept: Vec<StateId>) -> Self {
        let positions = self
            .positions()
            .and_then(|all| kept.iter().map(|state| all.get(state.index()).copied()).collect());
        Self { positions, ..Self::new(Selected { names: self.clone(), kept }) }
    }

    /// These names for the first `count` states, and `name`, with primes if it is taken, for one more.
    pub fn with_extra(&self, count: usize, name: &'static str) -> Self {
        Self::new(WithExtra { names: self.clone(), count, wanted: name, given: OnceLock::new() })
    }

    /// The author's layout. A construction that adds states leaves it too short to use.
    pub fn positions(&self) -> Option<&[(f32, f32)]> {
        self.positions.as_deref()
    }

    #[inline]
    pub fn write(&self, state: StateId, out: &mut String) {
        with_stack_to_spare(|| self.shared.naming.write(state, out));
    }

    /// See [`Naming::stem`].
    pub fn stem(&self) -> Option<&'static str> {
        self.shared.naming.stem()
    }

    pub fn name(&self, state: StateId) -> String {
        let mut name = String::new();
        self.write(state, &mut name);
        name
    }

    /// The state with this name, in a machine of `count` states.
    pub fn find(&self, name: &str, count: usize) -> Option<StateId> {
        let index = self.shared.index.get_or_init(|| self.to_table(count));
        let indexed = index.find(name).map(StateId).filter(|state| state.index() < count);
        // Machines of different sizes may share one naming, and so one index.
        indexed.or_else(|| StateId::all(count).skip(index.len()).find(|&state| self.name(state) == name))
    }

    /// The names of the first `count` states, as a table to which more can be added.
    pub fn to_table(&self, count: usize) -> NameTable {
        let mut table = NameTable::default();
        let mut name = String::new();
        for state in StateId::all(count) {
            name.clear();
            self.write(state, &mut name);
            table.fresh(&name);
        }
        table
    }
}

impl std::fmt::Debug for StateNames {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("StateNames")
    }
}

impl From<NameTable> for StateNames {
    fn from(table: NameTable) -> Self {
        Self::new(table.list)
    }
}

struct Numbered(&'static str);

impl Naming for Numbered {
    fn write(&self, state: StateId, out: &mut String) {
        out.push_str(self.0);
        out.push_str(itoa::Buffer::new().format(state.0));
    }

    fn stem(&self) -> Option<&'static str> {
        Some(self.0)
    }
}

struct Selected {
    names: StateNames,
    kept: Vec<StateId>,
}

impl Naming for Selected {
    fn write(&self, state: StateId, out: &mut String) {
        self.names.write(self.kept[state.index()], out);
    }
}

struct WithExtra {
    names: StateNames,
    count: usize,
    wanted: &'static str,
    given: OnceLock<String>,
}

impl Naming for WithExtra {
    fn write(&self, state: StateId, out: &mut String) {
        if state.index() < self.count {
            return self.names.write(state, out);
        }
        out.push_str(self.given.get_or_init(|| {
            let mut rivals = NameTable::default();
            for name in StateId::all(self.count).map(|state| self.names.name(state)) {
                if name.starts_with(self.wanted) {
                    rivals.intern(&name);
                }
            }
            let number = rivals.fresh(self.wanted);
            rivals.get(number).to_owned()
        }));
    }
}

/// Names laid end to end in one string.
#[derive(Clone, Debug, Default)]
struct NameList {
    text: String,
    ends: Vec<usize>,
}

impl NameList {
    #[inline]
    fn get(&self, number: u32) -> &str {
        let start = number.checked_sub(1).map_or(0, |previous| self.ends[previous as usize]);
        &self.text[start..self.ends[number as usize]]
    }
}

impl Naming for NameList {
    fn write(&self, state: StateId, out: &mut String) {
        out.push_str(self.get(state.0));
    }
}

/// Distinct names, numbered in the order in which they were added.
#[derive(Clone, Debug, Default)]
pub(crate) struct NameTable {
    list: NameList,
    /// Programs name states as `q0`, `q1`, …, and such a name is found by its serial number, with one
    /// cache miss in place of three. This is what precedes the number in the first such name.
    stem: Option<Box<str>>,
    /// For each serial number, the number of the name plus one, or 0.
    by_serial: Vec<u32>,
    /// The names that are not in `by_serial`.
    hashed: HashTable<u32>,
}

/// The number that these digits spell, if they are its usual spelling and it is of a moderate size.
#[inline]
fn serial_number(digits: &[u8]) -> Option<usize> {
    if !matches!(digits, [_] | [b'1'..=b'9', ..]) || digits.len() > 9 {
        return None;
    }
    digits
        .iter()
        .try_fold(0, |number, digit| digit.is_ascii_digit().then(|| number * 10 + usize::from(digit - b'0')))
}

impl NameTable {
    pub fn len(&self) -> usize {
        self.list.ends.len()
    }

    #[inline]
    pub fn get(&self, number: u32) -> &str {
        self.list.get(number)
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.len() as u32).map(|number| self.get(number))
    }

    #[inline]
    pub fn find(&self, name: &str) -> Option<u32> {
        match self.serial(name).and_then(|serial| self.by_serial.get(serial)) {
            Some(&entry) if entry != 0 => Some(entry - 1),
            _ => self.hashed.find(FxBuildHasher.hash_one(name), |&number| self.get(number) == name).copied(),
        }
    }

    #[inline]
    fn serial(&self, name: &str) -> Option<usize> {
        let (stem, name) = (self.stem.as_ref()?.as_bytes(), name.as_bytes());
        let (head, digits) = name.split_at_checked(stem.len())?;
        // A stem is a letter or two, for which a call to `memcmp` costs more than this loop.
        if head.iter().zip(stem).all(|(a, b)| a == b) { serial_number(digits) } else { None }
    }

    /// The number of this name, which is added if it is new.
    #[inline]
    pub fn intern(&mut self, name: &str) -> u32 {
        self.find(name).unwrap_or_else(|| self.add(name))
    }

    /// Appends the number of each name, as [`Self::intern`] gives it. In a large table this is several
    /// times as quick for a few hundred names at a time, since their cache misses overlap.
    pub fn intern_batch(&mut self, names: &[&str], numbers: &mut Vec<u32>) {
        let first = numbers.len();
        numbers.extend(names.iter().map(|name| self.serial(name).map_or(u32::MAX, |serial| serial as u32)));
        for number in &mut numbers[first..] {
            *number = self.by_serial.get(*number as usize).copied().unwrap_or(0);
        }
        for (number, name) in numbers[first..].iter_mut().zip(names) {
            *number = number.checked_sub(1).unwrap_or_else(|| self.intern(name));
        }
    }

    /// Adds this name, with as many primes as make it new.
    pub fn fresh(&mut self, name: &str) -> u32 {
        if self.find(name).is_none() {
            return self.add(name);
        }
        let mut primed = format!("{name}'");
        while self.find(&primed).is_some() {
            primed.push('\'');
        }
        self.add(&primed)
    }

    fn add(&mut self, name: &str) -> u32 {
        let number = self.len() as u32;
        self.list.text.push_str(name);
        self.list.ends.push(self.list.text.len());
        if self.stem.is_none() && name.ends_with(|c: char| c.is_ascii_digit()) {
            self.stem = Some(name.trim_end_matches(|c: char| c.is_ascii_digit()).into());
        }
        // Serial numbers may come in any order, but a few huge ones must not cost much memory.
        let highest = (1 << 10) * self.len().min(1 << 12) + 16 * self.len();
        if let Some(serial) = self.serial(name).filter(|&serial| serial <= highest) {
            if serial >= self.by_serial.len() {
                self.by_serial.resize(serial + 1, 0);
            }
            self.by_serial[serial] = number + 1;
        } else {
            let rehash = |&number: &u32| FxBuildHasher.hash_one(self.list.get(number));
            self.hashed.insert_unique(FxBuildHasher.hash_one(name), number, rehash);
        }
        number
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_that_is_taken_gains_primes() {
        let names = StateNames::listed(["p", "p", "p'", "q"]);
        let all: Vec<String> = StateId::all(4).map(|state| names.name(state)).collect();
        assert_eq!(all, ["p", "p'", "p''", "q"]);
        assert_eq!(names.find("p''", 4), Some(StateId(2)));
        assert_eq!(names.find("r", 4), None);
    }

    #[test]
    fn an_extra_state_avoids_the_names_in_use() {
        let names = StateNames::listed(["dead", "p", "dead'"]).with_extra(3, "dead");
        assert_eq!([names.name(StateId(1)), names.name(StateId(3))], ["p", "dead''"]);
    }

    #[test]
    fn names_may_rest_on_one_another_to_any_depth() {
        let deep = (0..100_000).fold(StateNames::listed(["p"]), |names, _| names.select(vec![StateId(0)]));
        assert_eq!(deep.name(StateId(0)), "p");
    }

    #[test]
    fn a_table_numbers_names_by_their_first_mention() {
        for seed in 0..50 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let (mut table, mut plain) = (NameTable::default(), Vec::new());
            for _ in 0..300 {
                let stem = ["q", "q", "q0", "", "σ", "q'"][rng.usize(..6)];
                let serial = [rng.u64(..20), 3000 * rng.u64(..20), 99_999_999_999][rng.usize(..3)];
                let name = if rng.u8(..20) == 0 { stem.to_owned() } else { format!("{stem}{serial}") };
                let known = plain.iter().position(|other| *other == name).map(|number| number as u32);
                assert_eq!(table.find(&name), known);
                assert_eq!(table.intern(&name), known.unwrap_or(plain.len() as u32));
                plain.extend(known.is_none().then_some(name));
            }
            let names: Vec<&str> = (0..300).map(|_| plain[rng.usize(..plain.len())].as_str()).collect();
            let (mut batched, mut single, mut numbers) =
                (NameTable::default(), NameTable::default(), Vec::new());
            names.chunks(40).for_each(|batch| batched.intern_batch(batch, &mut numbers));
            assert_eq!(numbers, names.iter().map(|name| single.intern(name)).collect::<Vec<_>>());
        }
    }

    #[test]
    fn a_set_lists_its_members_in_order() {
        let set: StateSet = [130, 0, 63, 64].map(StateId).into_iter().collect();
        assert_eq!(set.iter().map(|state| state.0).collect::<Vec<_>>(), [0, 63, 64, 130]);
        assert!(!set.contains(StateId(1)) && !set.contains(StateId(9000)));
    }
}
