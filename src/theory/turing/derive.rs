//! Searching for derivations in an unrestricted grammar.
//!
//! One search rewrites the start symbol and another undoes rules from the word. They take turns, and
//! whichever runs out of forms first proves that there is no derivation. Where no rule shortens, both do.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::run::{Run, Verdict, search_allowance};
use super::unrestricted::{Letter, Unrestricted};
use super::weights::Weight;
use crate::theory::alphabet::{Symbol, Word};
use crate::theory::budget::{Budget, Stop};

/// Keeping this many letters counts as much against the limit as keeping one more form does.
const LETTERS_PER_FORM: usize = 16;
/// So does handling this many, for long forms are rewritten into the same ones again and again.
const WORK_PER_FORM: usize = 64;

/// One step of a derivation: a rule, and where in the form its left side starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rewrite {
    pub rule: u32,
    pub position: u32,
}

/// The end of a search for a derivation.
#[derive(Clone, Debug)]
pub(crate) struct Derivation {
    pub verdict: Verdict,
    /// A shortest derivation, if the verdict is to accept.
    pub steps: Vec<Rewrite>,
    /// The number of sentential forms met.
    pub searched: u64,
}

/// A search of the forms that one form rewrites to.
pub(super) struct Rewriting<'a> {
    /// For each rule, what it finds and what it puts there.
    rules: Vec<(&'a [Letter], &'a [Letter])>,
    by_first_letter: FxHashMap<Option<Letter>, Vec<u32>>,
    /// Form `f` is `letters[ends[f]..ends[f + 1]]`.
    letters: Vec<Letter>,
    ends: Vec<usize>,
    numbers: HashTable<u32>,
    parents: Vec<(u32, Rewrite)>,
    expanded: usize,
    pub work: usize,
}

impl<'a> Rewriting<'a> {
    fn new(
        rules: Vec<(&'a [Letter], &'a [Letter])>,
        start: &[Letter],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut by_first_letter: FxHashMap<_, Vec<u32>> = FxHashMap::default();
        for (number, (pattern, _)) in rules.iter().enumerate() {
            by_first_letter.entry(pattern.first().copied()).or_default().push(number as u32);
        }
        let (letters, ends, numbers, parents) = (Vec::new(), vec![0], HashTable::new(), Vec::new());
        let mut search =
            Self { rules, by_first_letter, letters, ends, numbers, parents, expanded: 0, work: 0 };
        search.add(start, (0, Rewrite::default()), budget)?;
        Ok(search)
    }

    pub fn len(&self) -> usize {
        self.parents.len()
    }

    pub fn form(&self, number: usize) -> &[Letter] {
        &self.letters[self.ends[number]..self.ends[number + 1]]
    }

    pub fn is_exhausted(&self) -> bool {
        self.expanded == self.parents.len()
    }

    pub fn find(&self, form: &[Letter]) -> Option<u32> {
        self.numbers.find(FxBuildHasher.hash_one(form), |&number| self.form(number as usize) == form).copied()
    }

    fn add(&mut self, form: &[Letter], parent: (u32, Rewrite), budget: &Budget) -> Result<(), Stop> {
        let number = u32::try_from(self.parents.len()).map_err(|_| Stop::TooMany("sentential forms"))?;
        budget.grow(&mut self.letters, form.len())?;
        budget.grow(&mut self.parents, 1)?;
        self.letters.extend_from_slice(form);
        self.ends.push(self.letters.len());
        self.parents.push(parent);
        let (letters, ends) = (&self.letters, &self.ends);
        let hash = |&n: &u32| FxBuildHasher.hash_one(&letters[ends[n as usize]..ends[n as usize + 1]]);
        self.numbers.insert_unique(hash(&number), number, hash);
        Ok(())
    }

    /// One step of a breadth-first search.
    pub fn expand_oldest(
        &mut self,
        viable: impl FnMut(&[Letter]) -> bool,
        budget: &Budget,
    ) -> Result<(), Stop> {
        self.expand(self.expanded, viable, budget)
    }

    /// Rewrites a form in every way, and keeps the new results that are `viable`.
    pub fn expand(
        &mut self,
        number: usize,
        mut viable: impl FnMut(&[Letter]) -> bool,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let form = self.form(number).to_vec();
        let mut rewrites = Vec::new();
        for position in 0..=form.len() {
            let keys = form.get(position).map(|&letter| Some(letter)).into_iter().chain([None]);
            for &rule in keys.filter_map(|key| self.by_first_letter.get(&key)).flatten() {
                budget.tick()?;
                self.work += 1;
                if form[position..].starts_with(self.rules[rule as usize].0) {
                    rewrites.push(Rewrite { rule, position: position as u32 });
                }
            }
        }
        let mut next = Vec::new();
        for rewrite in rewrites {
            let (pattern, replacement) = self.rules[rewrite.rule as usize];
            let (before, rest) = form.split_at(rewrite.position as usize);
            next.clear();
            next.extend(before.iter().chain(replacement).chain(&rest[pattern.len()..]));
            budget.spend(next.len() + 1)?;
            self.work += next.len();
            if viable(&next) && self.find(&next).is_none() {
                self.add(&next, (number as u32, rewrite), budget)?;
            }
        }
        self.work += form.len() + 1;
        self.expanded += 1;
        Ok(())
    }

    /// The rewrites that led to a form, last first.
    fn path_to(&self, number: u32) -> Vec<Rewrite> {
        let step = |number: u32| (number != 0).then(|| self.parents[number as usize]);
        std::iter::successors(step(number), |&(parent, _)| step(parent)).map(|(_, rewrite)| rewrite).collect()
    }

    /// What the search has used of the limit, in forms.
    pub fn cost(&self) -> u64 {
        self.parents.len().max(self.letters.len() / LETTERS_PER_FORM).max(self.work / WORK_PER_FORM) as u64
    }
}

/// Signs that a form cannot become a certain word.
pub(super) struct Target<'a> {
    word: &'a [Letter],
    pub longest: usize,
    /// For each terminal of which no rule removes any, how many the word has.
    most: Vec<usize>,
    /// For each terminal, whether it is on no left side, so that it stays where it is for good.
    inert: Vec<bool>,
    counts: Vec<usize>,
    /// Each with that of the word, which no form on the way to it exceeds.
    weights: Vec<(Weight, usize)>,
}

impl<'a> Target<'a> {
    pub fn new(grammar: &Unrestricted, word: &'a [Letter], weights: Vec<Weight>) -> Self {
        let symbols = grammar.alphabet.len();
        let (mut most, mut inert, mut gain) = (vec![0; symbols], vec![true; symbols], vec![0isize; symbols]);
        terminals(word).for_each(|symbol| most[symbol] += 1);
        for rule in &grammar.rules {
            terminals(&rule.left).for_each(|symbol| gain[symbol] -= 1);
            terminals(&rule.right).for_each(|symbol| gain[symbol] += 1);
            for symbol in terminals(&rule.left) {
                inert[symbol] = false;
                if gain[symbol] < 0 {
                    most[symbol] = usize::MAX;
                }
            }
            terminals(&rule.left).chain(terminals(&rule.right)).for_each(|symbol| gain[symbol] = 0);
        }
        let longest = if grammar.is_noncontracting() { word.len() } else { usize::MAX };
        let weights = weights.into_iter().map(|weight| (weight.clone(), weight.of(word))).collect();
        Self { word, longest, most, inert, counts: vec![0; symbols], weights }
    }

    pub fn is_viable(&mut self, form: &[Letter]) -> bool {
        let is_inert =
            |letter: &&Letter| matches!(letter, Letter::Terminal(symbol) if self.inert[symbol.index()]);
        let prefix = form.iter().take_while(is_inert).count();
        let suffix = form.iter().rev().take_while(is_inert).count();
        if form.len() > self.longest
            || self.weights.iter().any(|(weight, most)| form.len() > *most && weight.of(form) > *most)
            || !self.word.starts_with(&form[..prefix])
            || !self.word.ends_with(&form[form.len() - suffix..])
        {
            return false;
        }
        terminals(form).for_each(|symbol| self.counts[symbol] += 1);
        let within = terminals(form).all(|symbol| self.counts[symbol] <= self.most[symbol]);
        terminals(form).for_each(|symbol| self.counts[symbol] = 0);
        within
    }
}

fn terminals(form: &[Letter]) -> impl Iterator<Item = usize> + '_ {
    form.iter().filter_map(|letter| letter.terminal().map(Symbol::index))
}

impl Unrestricted {
    pub(super) fn forwards(&self, budget: &Budget) -> Result<Rewriting<'_>, Stop> {
        let rules = self.rules.iter().map(|rule| (&rule.left[..], &rule.right[..])).collect();
        Rewriting::new(rules, &[Letter::Nonterminal(self.start)], budget)
    }

    pub(super) fn backwards(&self, word: &[Letter], budget: &Budget) -> Result<Rewriting<'_>, Stop> {
        Rewriting::new(
            self.rules.iter().map(|rule| (&rule.right[..], &rule.left[..])).collect(),
            word,
            budget,
        )
    }

    /// Looks for a derivation of at most `limit` steps.
    pub(crate) fn derive(&self, word: &[Symbol], limit: u64, budget: &Budget) -> Result<Derivation, Stop> {
        let word: Vec<Letter> = word.iter().copied().map(Letter::Terminal).collect();
        let start = [Letter::Nonterminal(self.start)];
        let mut target = Target::new(self, &word, self.weights(budget)?);
        let longest = target.longest.max(1);
        let mut forwards = self.forwards(budget)?;
        let mut backwards = self.backwards(&word, budget)?;
        let (verdict, steps) = loop {
            let steps = if forwards.is_exhausted() || backwards.is_exhausted() {
                break (Verdict::Reject, Vec::new());
            } else if forwards.cost() + backwards.cost() > search_allowance(limit) {
                break (Verdict::Limit, Vec::new());
            } else if forwards.work <= backwards.work {
                forwards.expand_oldest(|form| target.is_viable(form), budget)?;
                forwards.find(&word).map(|end| forwards.path_to(end).into_iter().rev().collect())
            } else {
                backwards.expand_oldest(|form| form.len() <= longest, budget)?;
                backwards.find(&start).map(|end| backwards.path_to(end))
            };
            match steps {
                Some(steps) if steps.len() as u64 <= limit => break (Verdict::Accept, steps),
                Some(_) => break (Verdict::Limit, Vec::new()),
                None => budget.report((forwards.parents.len() + backwards.parents.len()) as u64, "forms"),
            }
        };
        Ok(Derivation { verdict, steps, searched: (forwards.parents.len() + backwards.parents.len()) as u64 })
    }

    /// Searches for a written word. The steps are those of a shortest derivation, and the output is the word.
    pub(crate) fn run(&self, text: &str, limit: u64, budget: &Budget) -> Result<Run, Stop> {
        let Some(word) = self.alphabet.split(text) else { return Ok(Run::refused()) };
        let Derivation { verdict, steps, searched } = self.derive(&word, limit, budget)?;
        let output = if verdict == Verdict::Accept { self.alphabet.spell(&word) } else { String::new() };
        Ok(Run { verdict, steps: steps.len() as u64, output, searched: Some(searched) })
    }

    /// All words of at most this length, shortest first, where no rule shortens.
    pub(super) fn words_one_by_one(&self, length: usize, budget: &Budget) -> Result<Vec<Word>, Stop> {
        let mut search = self.forwards(budget)?;
        while !search.is_exhausted() {
            search.expand_oldest(|form| form.len() <= length, budget)?;
            budget.report(search.parents.len() as u64, "forms");
        }
        let forms = (0..search.parents.len()).map(|number| search.form(number));
        let mut words: Vec<Word> =
            forms.filter_map(|form| form.iter().map(|l| l.terminal()).collect()).collect();
        words.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        Ok(words)
    }
}
