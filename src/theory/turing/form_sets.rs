//! Rewriting whole sets of sentential forms at once.
//!
//! Rules that move letters past one another give exponentially many forms, but the set of them all has a small
//! acyclic automaton. It is found by saturation: a node is closed under the rules once its successors are, and
//! once the rules have been applied at its own position until they add nothing.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::outline::Outline;
use super::unrestricted::{Letter, Unrestricted};
use crate::stack::{self, depth_limit};
use crate::theory::alphabet::{Symbol, Word};
use crate::theory::budget::{Budget, Stop};

/// The work recurses once for each letter of a form, and a node has a cell for each letter of the grammar.
const LONGEST_WORD: usize = depth_limit(2000, 150);
const MOST_LETTERS: usize = 64;

/// A set of forms. Equal sets have one number.
type Set = u32;
const NO_FORMS: Set = 0;

/// For each letter the set of what follows it, and then 1 if the empty form is a member.
type Node = SmallVec<[Set; 16]>;

struct FormSets<'a> {
    letters: usize,
    /// The nodes, end to end.
    cells: Vec<Set>,
    numbers: HashTable<Set>,
    unions: FxHashMap<[Set; 2], Set>,
    /// By the set and the state of the outline.
    closures: FxHashMap<(Set, u32), Set>,
    outline: &'a Outline,
    budget: &'a Budget,
}

/// What a rule finds, and what it puts there, which is not empty.
type Rewrite = [Vec<usize>; 2];

impl<'a> FormSets<'a> {
    fn new(letters: usize, outline: &'a Outline, budget: &'a Budget) -> Self {
        let (numbers, unions, closures) = Default::default();
        Self { letters, cells: vec![0; letters + 1], numbers, unions, closures, outline, budget }
    }

    fn node(&self, set: Set) -> &[Set] {
        &self.cells[set as usize * (self.letters + 1)..][..=self.letters]
    }

    fn intern(&mut self, node: &[Set]) -> Result<Set, Stop> {
        self.budget.spend(2 * node.len())?;
        if node.iter().all(|&cell| cell == 0) {
            return Ok(NO_FORMS);
        }
        let hash = FxBuildHasher.hash_one(node);
        if let Some(&known) = self.numbers.find(hash, |&set| self.node(set) == node) {
            return Ok(known);
        }
        let set = Set::try_from(self.numbers.len() + 1).map_err(|_| Stop::TooMany("sets of forms"))?;
        self.budget.grow(&mut self.cells, node.len())?;
        self.cells.extend_from_slice(node);
        let (cells, width) = (&self.cells, node.len());
        self.numbers
            .insert_unique(hash, set, |&set| FxBuildHasher.hash_one(&cells[set as usize * width..][..width]));
        Ok(set)
    }

    fn only(&mut self, form: &[usize]) -> Result<Set, Stop> {
        let empty_form =
            self.intern(&Node::from_iter((0..=self.letters).map(|cell| Set::from(cell == self.letters))))?;
        self.prefixed(form, empty_form)
    }

    fn prefixed(&mut self, prefix: &[usize], set: Set) -> Result<Set, Stop> {
        prefix.iter().rev().try_fold(set, |rest, &letter| {
            let mut node = Node::from_elem(0, self.letters + 1);
            node[letter] = rest;
            self.intern(&node)
        })
    }

    /// What follows the prefix in the forms that start with it.
    fn after(&self, set: Set, prefix: &[usize]) -> Set {
        prefix.iter().fold(set, |set, &letter| self.node(set)[letter])
    }

    fn union(&mut self, one: Set, other: Set) -> Result<Set, Stop> {
        let key = [one.min(other), one.max(other)];
        if key[0] == NO_FORMS || one == other {
            return Ok(key[1]);
        }
        if let Some(&known) = self.unions.get(&key) {
            return Ok(known);
        }
        let mut node = Node::from_slice(self.node(one));
        node[self.letters] |= self.node(other)[self.letters];
        stack::deeper(|| {
            (0..self.letters).try_for_each(|letter| {
                self.union(node[letter], self.node(other)[letter]).map(|both| node[letter] = both)
            })
        })?;
        let both = self.intern(&node)?;
        self.unions.insert(key, both);
        Ok(both)
    }

    /// All that the forms rewrite to, behind a prefix that leads the outline to `place`, and within the outline.
    fn closure(&mut self, set: Set, place: Option<u32>, rewrites: &[Rewrite]) -> Result<Set, Stop> {
        let Some(place) = place.filter(|_| set != NO_FORMS) else { return Ok(NO_FORMS) };
        if let Some(&known) = self.closures.get(&(set, place)) {
            return Ok(known);
        }
        let closed = stack::deeper(|| self.saturate(Node::from_slice(self.node(set)), place, rewrites))?;
        self.closures.extend([((set, place), closed), ((closed, place), closed)]);
        Ok(closed)
    }

    fn saturate(&mut self, mut node: Node, place: u32, rewrites: &[Rewrite]) -> Result<Set, Stop> {
        node[self.letters] &= Set::from(self.outline.may_end(place));
        for letter in 0..self.letters {
            node[letter] = self.closure(node[letter], self.outline.next(place, letter), rewrites)?;
        }
        let mut before = NO_FORMS;
        loop {
            let set = self.intern(&node)?;
            if set == before {
                return Ok(set);
            }
            self.budget.spend(rewrites.len())?;
            for [found, put] in rewrites {
                let (rest, next) = (self.after(set, found), self.outline.next(place, put[0]));
                if next.is_some() && rest != self.after(before, found) {
                    let rewritten = self.prefixed(&put[1..], rest)?;
                    let closed = self.closure(rewritten, next, rewrites)?;
                    node[put[0]] = self.union(node[put[0]], closed)?;
                }
            }
            before = set;
        }
    }
}

impl Unrestricted {
    fn sides(&self) -> impl Iterator<Item = Rewrite> {
        self.rules.iter().map(|rule| [self.numbers(&rule.left), self.numbers(&rule.right)])
    }

    /// An outline by which undoing rules from a word of this length comes to an end, if there is one.
    pub(super) fn bounding_outline(&self, length: usize, budget: &Budget) -> Result<Option<Outline>, Stop> {
        if length > LONGEST_WORD || self.letter_count() > MOST_LETTERS {
            return Ok(None);
        }
        Outline::of(self, budget)
    }

    /// Whether the start is among the forms that derive the word.
    pub(super) fn derives_by_sets(
        &self,
        word: &[Letter],
        outline: &Outline,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let undoing = Vec::from_iter(self.sides().map(|[left, right]| [right, left]));
        let mut sets = FormSets::new(self.letter_count(), outline, budget);
        let word = sets.only(&self.numbers(word))?;
        let origins = sets.closure(word, Some(Outline::START), &undoing)?;
        let after_start = sets.after(origins, &self.numbers(&[Letter::Nonterminal(self.start)]));
        Ok(sets.node(after_start)[sets.letters] == 1)
    }

    /// All words of at most this length, shortest first; `None` if some rule shortens.
    pub(crate) fn words(&self, length: usize, budget: &Budget) -> Result<Option<Vec<Word>>, Stop> {
        if !self.is_noncontracting() {
            return Ok(None);
        }
        if length > LONGEST_WORD || self.letter_count() > MOST_LETTERS {
            return self.words_one_by_one(length, budget).map(Some);
        }
        let (erasing, rewrites): (Vec<_>, Vec<_>) = self.sides().partition(|[_, right]| right.is_empty());
        let outline = Outline::up_to(length, self.letter_count());
        let mut sets = FormSets::new(self.letter_count(), &outline, budget);
        let start = sets.only(&self.numbers(&[Letter::Nonterminal(self.start)]))?;
        let forms = sets.closure(start, Some(Outline::START), &rewrites)?;
        // A set is numbered after its successors, so one pass finds those that have a form of terminals alone.
        let mut has_word = Vec::new();
        for set in 0..=forms {
            let node = sets.node(set);
            has_word.push(
                set != NO_FORMS
                    && (node[sets.letters] == 1
                        || node[..self.alphabet.len()].iter().any(|&next| has_word[next as usize])),
            );
        }
        let mut words = Vec::from_iter(erasing.first().map(|_| Word::new()));
        let mut pending = std::collections::VecDeque::from([(forms, Word::new())]);
        while let Some((set, word)) = pending.pop_front() {
            for (symbol, &next) in (0..).map(Symbol).zip(&sets.node(set)[..self.alphabet.len()]) {
                budget.spend(1 + word.len())?;
                pending.extend(has_word[next as usize].then(|| (next, [&word[..], &[symbol]].concat())));
            }
            words.extend((sets.node(set)[sets.letters] == 1).then_some(word));
        }
        Ok(Some(words))
    }
}
