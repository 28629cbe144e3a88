//! Membership in a described language, and the listing of its words.

use std::any::Any;
use std::borrow::Cow;
use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::search::Search;
use super::{Form, Language, SetBuilder, Valuation};
use crate::stack;
use crate::theory::alphabet::{Alphabet, Symbol, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::{Element, Grammar, GrammarBuilder, WordsByLength};

/// Why an inquiry has no answer.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    Stop(Stop),
    /// The judge gave none, and knows why.
    Unanswered,
    /// A variable with this name shows nowhere in the word at hand, and no small value of it will do.
    Unbounded(String),
    /// A condition meets this.
    Undefined(&'static str),
    TooLarge,
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Failure::Stop(stop)
    }
}

/// Answers a set-builder's question, given its context, the question's index, and its numbers and words.
pub(crate) type Judge<'a> =
    dyn FnMut(&(dyn Any + Send + Sync), usize, &[i64], &[String]) -> Option<bool> + 'a;

/// Asks about languages that outlive it, and keeps the words that it has listed.
pub(crate) struct Inquiry<'a> {
    pub(super) budget: &'a Budget,
    pub(super) judge: Option<&'a mut Judge<'a>>,
    /// By the language's address, and the length.
    listed: FxHashMap<(usize, usize), Rc<[Word]>>,
    /// For a regular or context-free language, its next length and the source of those words.
    sources: FxHashMap<usize, (usize, WordsByLength)>,
    /// Σ* for each alphabet that has needed it.
    universes: Vec<Language>,
}

impl<'a> Inquiry<'a> {
    /// Without a judge, a condition that only the program can answer is [`Failure::Unanswered`].
    pub fn new(judge: Option<&'a mut Judge<'a>>, budget: &'a Budget) -> Self {
        Self {
            budget,
            judge,
            listed: FxHashMap::default(),
            sources: FxHashMap::default(),
            universes: Vec::new(),
        }
    }

    pub(super) fn every_word(&mut self, alphabet: &Alphabet) -> Language {
        if let Some(universe) = self.universes.iter().find(|it| it.alphabet() == alphabet) {
            return universe.clone();
        }
        self.universes.push_mut(Language::every_word(alphabet)).clone()
    }

    /// Values of a set-builder's variables that give the word, which is over `alphabet` as the builder is.
    pub fn solve(
        &mut self,
        builder: &SetBuilder,
        alphabet: &Alphabet,
        word: &[Symbol],
    ) -> Result<Option<Valuation>, Failure> {
        Search::new(self, builder, alphabet).read(word)
    }

    /// Whether a language has a word that is over `alphabet`, which may be another than its own.
    pub fn has(
        &mut self,
        language: &Language,
        word: &[Symbol],
        alphabet: &Alphabet,
    ) -> Result<bool, Failure> {
        self.budget.spend(word.len() + 8)?;
        let own = language.alphabet();
        let Some(word) = translated(word, alphabet, own) else { return Ok(false) };
        stack::deeper(|| {
            Ok(match language.form() {
                Form::EveryWord => true,
                Form::Regular(nfa) => nfa.accepts(&word, self.budget)?,
                Form::ContextFree(grammar) => grammar.accepts(&word, self.budget)?,
                Form::Builder(builder) => self.solve(builder, own, &word)?.is_some(),
                Form::Union(left, right) => self.has(left, &word, own)? || self.has(right, &word, own)?,
                Form::Intersection(left, right) => {
                    self.has(left, &word, own)? && self.has(right, &word, own)?
                }
                Form::Difference(left, right) => {
                    self.has(left, &word, own)? && !self.has(right, &word, own)?
                }
                Form::Concat(left, right) => self.cut(left, right, &word, own)?.is_some(),
                Form::Star(inner) => self.factors(inner, &word, own)?.is_some(),
                Form::Reverse(inner) => {
                    self.has(inner, &word.iter().rev().copied().collect::<Word>(), own)?
                }
                Form::Widened(inner) => self.has(inner, &word, own)?,
            })
        })
    }

    /// The first place that parts a word into one of `left` and one of `right`.
    pub fn cut(
        &mut self,
        left: &Language,
        right: &Language,
        word: &[Symbol],
        alphabet: &Alphabet,
    ) -> Result<Option<usize>, Failure> {
        for cut in 0..=word.len() {
            if self.has(left, &word[..cut], alphabet)? && self.has(right, &word[cut..], alphabet)? {
                return Ok(Some(cut));
            }
        }
        Ok(None)
    }

    /// Where the factors start and end, from 0, in some parting of a word into words of a language.
    pub fn factors(
        &mut self,
        language: &Language,
        word: &[Symbol],
        alphabet: &Alphabet,
    ) -> Result<Option<Vec<usize>>, Failure> {
        let mut is_reached = vec![false; word.len() + 1];
        // Depth first, so that a word with short factors is done in one pass.
        let (mut path, mut end) = (vec![0], 1);
        while let Some(&start) = path.last() {
            if start == word.len() {
                return Ok(Some(path));
            }
            if end > word.len() {
                path.pop();
                end = start;
            } else if !is_reached[end] && self.has(language, &word[start..end], alphabet)? {
                is_reached[end] = true;
                path.push(end);
            }
            end += 1;
        }
        Ok(None)
    }

    /// The words of exactly this length, in order, over an alphabet that includes the language's.
    pub fn words(
        &mut self,
        language: &Language,
        length: usize,
        alphabet: &Alphabet,
    ) -> Result<Rc<[Word]>, Failure> {
        let key = (language.address(), length);
        let words = match self.listed.get(&key) {
            Some(words) => words.clone(),
            None => {
                let words: Rc<[Word]> = stack::deeper(|| self.list(language, length))?.into();
                self.budget.spend(64)?;
                self.listed.insert(key, words.clone());
                words
            }
        };
        if language.alphabet() == alphabet {
            return Ok(words);
        }
        self.budget.spend(words.len().saturating_mul(length + 8))?;
        let embedding = language.alphabet().embedding(alphabet);
        Ok(words.iter().map(|word| word.iter().map(|symbol| embedding[symbol.index()]).collect()).collect())
    }

    fn list(&mut self, language: &Language, length: usize) -> Result<Vec<Word>, Failure> {
        let (own, budget) = (language.alphabet(), self.budget);
        let mut found = BTreeSet::new();
        match language.form() {
            Form::EveryWord => return self.derive(language, length, || Ok(every_word(own))),
            Form::Regular(nfa) => return self.derive(language, length, || Grammar::from_nfa(nfa, budget)),
            Form::ContextFree(grammar) => return self.derive(language, length, || Ok(grammar.clone())),
            Form::Builder(builder) => found = Search::new(self, builder, own).list(length)?,
            Form::Union(left, right) => {
                for side in [left, right] {
                    found.extend(self.words(side, length, own)?.iter().cloned());
                }
            }
            Form::Intersection(left, right) if density(right) < density(left) => {
                return self.filter(right, left, true, length, own);
            }
            Form::Intersection(left, right) => return self.filter(left, right, true, length, own),
            Form::Difference(left, right) => return self.filter(left, right, false, length, own),
            Form::Concat(left, right) => {
                for cut in 0..=length {
                    self.join((left, cut), (right, length - cut), own, &mut found)?;
                }
            }
            Form::Star(_) if length == 0 => return Ok(vec![Word::new()]),
            Form::Star(inner) => {
                for cut in 1..=length {
                    self.join((inner, cut), (language, length - cut), own, &mut found)?;
                }
            }
            Form::Reverse(inner) => {
                found.extend(
                    self.words(inner, length, own)?.iter().map(|it| it.iter().rev().copied().collect()),
                );
            }
            Form::Widened(inner) => return Ok(self.words(inner, length, own)?.to_vec()),
        }
        Ok(found.into_iter().collect())
    }

    /// The words of a grammar, whose shorter ones are listed on the way.
    fn derive(
        &mut self,
        language: &Language,
        length: usize,
        grammar: impl Fn() -> Result<Grammar, Stop>,
    ) -> Result<Vec<Word>, Failure> {
        let address = language.address();
        let (next, mut source) = match self.sources.remove(&address) {
            Some(begun) => begun,
            None => (0, WordsByLength::new(&grammar()?)),
        };
        for shorter in next..length {
            self.listed.insert((address, shorter), source.next(self.budget)?.into());
        }
        let words = source.next(self.budget)?;
        self.sources.insert(address, (length + 1, source));
        Ok(words)
    }

    fn filter(
        &mut self,
        source: &Language,
        test: &Language,
        wanted: bool,
        length: usize,
        alphabet: &Alphabet,
    ) -> Result<Vec<Word>, Failure> {
        let mut kept = Vec::new();
        for word in self.words(source, length, alphabet)?.iter() {
            if self.has(test, word, alphabet)? == wanted {
                kept.push(word.clone());
            }
        }
        Ok(kept)
    }

    /// Adds each word of one language and length followed by each of another.
    fn join(
        &mut self,
        left: (&Language, usize),
        right: (&Language, usize),
        alphabet: &Alphabet,
        found: &mut BTreeSet<Word>,
    ) -> Result<(), Failure> {
        for head in self.words(left.0, left.1, alphabet)?.iter() {
            for tail in self.words(right.0, right.1, alphabet)?.iter() {
                self.budget.spend(head.len() + tail.len() + 32)?;
                found.insert([&head[..], tail].concat());
            }
        }
        Ok(())
    }
}

/// A guess at how many words a language has, to list the sparser side of an intersection.
fn density(language: &Language) -> u8 {
    match language.form() {
        _ if language.is_sparse() => 0,
        Form::EveryWord | Form::Regular(_) | Form::Difference(..) => 2,
        _ => 1,
    }
}

/// A word over another alphabet, if that has its symbols.
fn translated<'w>(word: &'w [Symbol], from: &Alphabet, to: &Alphabet) -> Option<Cow<'w, [Symbol]>> {
    if from == to {
        return Some(Cow::Borrowed(word));
    }
    word.iter().map(|&symbol| to.find(from.text(symbol))).collect::<Option<Word>>().map(Cow::Owned)
}

/// A grammar of Σ*.
pub(super) fn every_word(alphabet: &Alphabet) -> Grammar {
    let mut rules = GrammarBuilder::new(alphabet.clone());
    let start = rules.fresh("S");
    alphabet.symbols().for_each(|symbol| rules.add(start, [Element::Terminal(symbol), start.into()]));
    rules.add(start, []);
    rules.build(start)
}
