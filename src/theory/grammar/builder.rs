//! Putting a grammar together, and choosing readable names for new nonterminals.

use std::hash::Hash;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Element, Grammar, Nonterminal, Rule};
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::NameTable;

/// Beyond this many, primes are too hard to count, and a number takes their place.
const MOST_PRIMES: usize = 3;

/// Collects nonterminals and rules in any order. A repeated rule counts once.
#[derive(Clone, Debug)]
pub(crate) struct GrammarBuilder {
    alphabet: Alphabet,
    names: NameTable,
    rules: Vec<Rule>,
    /// The last number that was given to each stem.
    last_number: FxHashMap<String, usize>,
}

impl GrammarBuilder {
    pub fn new(alphabet: Alphabet) -> Self {
        Self { alphabet, names: NameTable::default(), rules: Vec::new(), last_number: FxHashMap::default() }
    }

    /// Starts with the terminals and nonterminals of a grammar, and none of its rules.
    pub fn like(grammar: &Grammar) -> Self {
        Self { names: NameTable::clone(&grammar.names), ..Self::new(grammar.alphabet().clone()) }
    }

    /// The nonterminal with exactly this name, which is added if it is new.
    pub fn named(&mut self, name: &str) -> Nonterminal {
        Nonterminal(self.names.intern(name))
    }

    /// A new nonterminal with this name, primed if a terminal or nonterminal has it already.
    pub fn fresh(&mut self, name: &str) -> Nonterminal {
        let mut candidate = name.to_owned();
        while self.is_taken(&candidate) {
            if candidate.chars().rev().take_while(|&last| last == '\'').count() >= MOST_PRIMES {
                return self.numbered(name);
            }
            candidate.push('\'');
        }
        self.named(&candidate)
    }

    /// A new nonterminal named after another: `A1` and then `A2` for `A`, `<list1>` for `<list>`.
    pub fn numbered(&mut self, after: &str) -> Nonterminal {
        let (stem, close) = stem_of(after);
        let mut number = self.last_number.get(stem).copied().unwrap_or(0);
        loop {
            number += 1;
            let candidate = format!("{stem}{number}{close}");
            if !self.is_taken(&candidate) {
                self.last_number.insert(stem.to_owned(), number);
                return self.named(&candidate);
            }
        }
    }

    /// A new nonterminal to stand above the start with this name: `S0` for `S`.
    pub fn fresh_start(&mut self, old_start: &str) -> Nonterminal {
        let (stem, close) = stem_of(old_start);
        let stem = if old_start.contains('[') { "S" } else { stem };
        self.fresh(&format!("{stem}0{close}"))
    }

    fn is_taken(&self, name: &str) -> bool {
        self.names.find(name).is_some() || self.alphabet.find(name).is_some()
    }

    pub fn add(&mut self, left: Nonterminal, right: impl Into<Vec<Element>>) {
        self.rules.push(Rule { left, right: right.into() });
    }

    /// As [`Self::add`], for a construction whose result can be far larger than its input.
    pub fn add_within(
        &mut self,
        left: Nonterminal,
        right: impl Into<Vec<Element>>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let right = right.into();
        budget.spend(32 + right.len())?;
        // Building the grammar sorts the rules, and copies them.
        budget.reserve::<[Rule; 2]>(self.rules.len())?;
        budget.grow(&mut self.rules, 1)?;
        budget.report(self.rules.len() as u64, "rules");
        self.add(left, right);
        Ok(())
    }

    pub fn name(&self, nonterminal: Nonterminal) -> &str {
        self.names.get(nonterminal.0)
    }

    pub fn into_names(self) -> NameTable {
        self.names
    }

    /// The grammar, with its nonterminals in the order in which they were added.
    pub fn build(self, start: Nonterminal) -> Grammar {
        let no_tags = vec![(); self.rules.len()];
        self.build_tagged(start, no_tags).0
    }

    /// As [`Self::build`], with a tag for each rule added. The tags come back in the grammar's order.
    pub fn build_tagged<T>(self, start: Nonterminal, tags: Vec<T>) -> (Grammar, Vec<T>) {
        let mut tagged = without_repeats(self.rules, tags);
        tagged.sort_by_key(|(rule, _)| rule.left);
        let (rules, tags) = tagged.into_iter().unzip();
        (Grammar::new(self.alphabet, Arc::new(self.names), start, rules), tags)
    }
}

/// The first occurrence of each item, with its tag.
pub(crate) fn without_repeats<I: Eq + Hash, T>(items: Vec<I>, tags: Vec<T>) -> Vec<(I, T)> {
    let mut seen = FxHashSet::default();
    let is_new: Vec<bool> = items.iter().map(|item| seen.insert(item)).collect();
    items.into_iter().zip(tags).zip(is_new).filter_map(|(tagged, is_new)| is_new.then_some(tagged)).collect()
}

/// What goes before and after the number in a name derived from this one.
fn stem_of(name: &str) -> (&str, &str) {
    let name = name.trim_end_matches('\'');
    let inside = |(open, close): (&str, &'static str)| {
        Some((name.strip_suffix(close).filter(|inner| inner.starts_with(open))?, close))
    };
    let (inner, close) = [("<", ">"), ("⟨", "⟩")].into_iter().find_map(inside).unwrap_or((name, ""));
    let stem = inner.trim_end_matches(|last: char| last.is_ascii_digit());
    if stem.ends_with(char::is_alphabetic) { (stem, close) } else { ("X", "") }
}
