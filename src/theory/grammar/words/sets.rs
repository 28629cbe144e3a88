//! Sets of words of one length, as nodes of one minimal acyclic automaton. Equal sets are one node.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use num_bigint::BigUint;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::layers::Algebra;
use crate::theory::alphabet::{Symbol, Word};
use crate::theory::budget::{Budget, Stop};

/// A non-empty set. It is numbered after the sets that its edges lead to.
pub(crate) type Set = u32;
type Edge = (Symbol, Set);

/// The set of ε alone.
const ONCE: Set = 0;
/// The same, where ε was found in more than one way.
const REPEATED: Set = 1;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operation {
    Union,
    Concat,
}

pub(crate) struct WordSets {
    keeps_repeats: bool,
    /// The edges of set `s`, sorted by symbol, are `edges[bounds[s]..bounds[s + 1]]`.
    edges: Vec<Edge>,
    bounds: Vec<usize>,
    has_repeat: Vec<bool>,
    index: HashTable<Set>,
    /// Known results, by operation.
    results: [FxHashMap<(Set, Set), Set>; 2],
}

impl WordSets {
    pub fn plain() -> Self {
        Self {
            keeps_repeats: false,
            edges: Vec::new(),
            bounds: vec![0; 3],
            has_repeat: vec![false, true],
            index: HashTable::new(),
            results: Default::default(),
        }
    }

    /// Sets that also know which words were found in more than one way.
    pub fn with_repeats() -> Self {
        Self { keeps_repeats: true, ..Self::plain() }
    }

    fn edges(&self, set: Set) -> &[Edge] {
        &self.edges[self.bounds[set as usize]..self.bounds[set as usize + 1]]
    }

    fn intern(&mut self, edges: &[Edge]) -> Set {
        let hash = FxBuildHasher.hash_one(edges);
        if let Some(&known) = self.index.find(hash, |&set| self.edges(set) == edges) {
            return known;
        }
        let set = self.has_repeat.len() as Set;
        self.has_repeat.push(edges.iter().any(|&(_, rest)| self.has_repeat[rest as usize]));
        self.edges.extend(edges);
        self.bounds.push(self.edges.len());
        let (all, bounds) = (&self.edges, &self.bounds);
        let rehash =
            |&set: &Set| FxBuildHasher.hash_one(&all[bounds[set as usize]..bounds[set as usize + 1]]);
        self.index.insert_unique(hash, set, rehash);
        set
    }

    /// The result, if it is plain or was worked out before.
    fn known(&self, operation: Operation, first: Set, second: Set) -> Option<Set> {
        match operation {
            Operation::Union if first == second && !self.keeps_repeats => Some(first),
            Operation::Union if first <= REPEATED => Some(REPEATED),
            Operation::Concat if first == ONCE => Some(second),
            Operation::Concat if second == ONCE => Some(first),
            Operation::Concat if first == REPEATED => self.known(Operation::Union, second, second),
            _ => self.results[operation as usize].get(&(first, second)).copied(),
        }
    }

    fn apply(&mut self, operation: Operation, first: Set, second: Set, budget: &Budget) -> Result<Set, Stop> {
        let mut pending = vec![(first, second)];
        let mut edges = Vec::new();
        while let Some(&(first, second)) = pending.last() {
            if self.known(operation, first, second).is_some() {
                pending.pop();
                continue;
            }
            let depth = pending.len();
            edges.clear();
            let mut follow = |symbol, first, second| match self.known(operation, first, second) {
                Some(rest) => Some((symbol, rest)),
                None => {
                    pending.push((first, second));
                    None
                }
            };
            match operation {
                Operation::Concat => {
                    edges.extend(
                        self.edges(first).iter().filter_map(|&(symbol, rest)| follow(symbol, rest, second)),
                    );
                }
                Operation::Union => {
                    edges.extend(merged(self.edges(first), self.edges(second)).filter_map(
                        |edge| match edge {
                            (symbol, Some(ours), Some(theirs)) => follow(symbol, ours, theirs),
                            (symbol, ours, theirs) => Some((symbol, ours.or(theirs)?)),
                        },
                    ));
                }
            }
            budget.spend(8 + edges.len())?;
            if pending.len() == depth {
                self.make_room(operation, edges.len(), budget)?;
                let result = self.intern(&edges);
                self.results[operation as usize].insert((first, second), result);
                pending.pop();
            }
        }
        Ok(self.known(operation, first, second).expect("it was just worked out"))
    }

    fn make_room(&mut self, operation: Operation, edges: usize, budget: &Budget) -> Result<(), Stop> {
        if self.has_repeat.len() >= Set::MAX as usize / 2 {
            return Err(Stop::TooMany("sets of words"));
        }
        let results = &self.results[operation as usize];
        if results.len() == results.capacity() {
            budget.reserve::<[Set; 4]>(2 * results.len())?;
        }
        budget.grow(&mut self.edges, edges)?;
        budget.grow(&mut self.bounds, 1)
    }

    pub fn count(&self, set: Set, budget: &Budget) -> Result<BigUint, Stop> {
        let mut counts = FxHashMap::from_iter([(ONCE, BigUint::from(1u32))]);
        let mut pending = vec![set];
        while let Some(&next) = pending.last() {
            budget.spend(8)?;
            let depth = pending.len();
            pending
                .extend(self.edges(next).iter().map(|edge| edge.1).filter(|rest| !counts.contains_key(rest)));
            if pending.len() == depth {
                pending.pop();
                if !counts.contains_key(&next) {
                    counts.insert(next, self.edges(next).iter().map(|(_, rest)| &counts[rest]).sum());
                }
            }
        }
        Ok(counts.remove(&set).expect("it was just counted"))
    }

    /// The words, in order.
    pub fn list(&self, set: Set, budget: &Budget) -> Result<Vec<Word>, Stop> {
        let count = usize::try_from(self.count(set, budget)?).unwrap_or(usize::MAX);
        budget.reserve::<[Word; 2]>(count)?;
        if set == ONCE {
            return Ok(vec![Word::new()]);
        }
        let mut words = Vec::with_capacity(count);
        let mut word = Word::new();
        let mut branches = vec![self.edges(set).iter()];
        while let Some(branch) = branches.last_mut() {
            match branch.next() {
                Some(&(symbol, ONCE)) => {
                    budget.spend(8 + word.len())?;
                    words.push([&word[..], &[symbol]].concat());
                }
                Some(&(symbol, rest)) => {
                    word.push(symbol);
                    branches.push(self.edges(rest).iter());
                }
                None => {
                    word.pop();
                    branches.pop();
                }
            }
        }
        Ok(words)
    }

    /// The first word that only one of two different sets has, and whether that is the first set.
    pub fn first_difference(&self, mut first: Option<Set>, mut second: Option<Set>) -> (Word, bool) {
        let edges = |set: Option<Set>| set.map_or(&[][..], |set| self.edges(set));
        let mut word = Word::new();
        while let Some((symbol, ours, theirs)) =
            merged(edges(first), edges(second)).find(|edge| edge.1 != edge.2)
        {
            word.push(symbol);
            (first, second) = (ours, theirs);
        }
        (word, first.is_some())
    }

    /// The first word of `first` that `second` has too, if `shared`, or else that it lacks.
    pub fn first_word(
        &self,
        first: Set,
        second: Option<Set>,
        shared: bool,
        budget: &Budget,
    ) -> Result<Option<Word>, Stop> {
        let (mut word, mut seen) = (Word::new(), FxHashSet::default());
        let mut pending = vec![(0, None, first, second)];
        while let Some((depth, symbol, ours, theirs)) = pending.pop() {
            budget.spend(8)?;
            let is_hopeless = if shared { theirs.is_none() } else { theirs == Some(ours) };
            if is_hopeless || !seen.insert((ours, theirs)) {
                continue;
            }
            word.truncate(depth);
            word.extend(symbol);
            if ours == ONCE {
                return Ok(Some(word));
            }
            let before = pending.len();
            for (symbol, ours, theirs) in merged(self.edges(ours), theirs.map_or(&[], |set| self.edges(set)))
            {
                pending.extend(ours.map(|ours| (word.len(), Some(symbol), ours, theirs)));
            }
            pending[before..].reverse();
        }
        Ok(None)
    }

    /// The first word that was found in more than one way.
    pub fn first_repeated(&self, mut set: Set) -> Option<Word> {
        let mut word = Word::new();
        while set != REPEATED {
            let &(symbol, rest) = self.edges(set).iter().find(|(_, rest)| self.has_repeat[*rest as usize])?;
            word.push(symbol);
            set = rest;
        }
        Some(word)
    }
}

/// Each symbol of two sorted lists of edges, with where it leads in each.
fn merged<'a>(
    mut first: &'a [Edge],
    mut second: &'a [Edge],
) -> impl Iterator<Item = (Symbol, Option<Set>, Option<Set>)> + 'a {
    std::iter::from_fn(move || {
        let symbol = first.first().into_iter().chain(second.first()).map(|edge| edge.0).min()?;
        let take = |edges: &mut &[Edge]| {
            let &(_, rest) = edges.first().filter(|edge| edge.0 == symbol)?;
            *edges = &edges[1..];
            Some(rest)
        };
        Some((symbol, take(&mut first), take(&mut second)))
    })
}

impl Algebra for WordSets {
    type Value = Set;

    fn epsilon(&mut self) -> Set {
        ONCE
    }

    fn symbol(&mut self, symbol: Symbol) -> Set {
        self.intern(&[(symbol, ONCE)])
    }

    fn sum(&mut self, first: Set, &second: &Set, budget: &Budget) -> Result<Set, Stop> {
        self.apply(Operation::Union, first, second, budget)
    }

    fn product(&mut self, &first: &Set, &second: &Set, budget: &Budget) -> Result<Set, Stop> {
        // Where a word of `first` is repeated, all of `second` follows it twice.
        if self.has_repeat[first as usize] {
            self.apply(Operation::Union, second, second, budget)?;
        }
        self.apply(Operation::Concat, first, second, budget)
    }
}
