//! Testing goals on short words, so that the search wastes no time on false ones.

use rustc_hash::FxHashMap;

use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::{Algebra, Element, Grammar, Set, WordSets};
use crate::theory::proof::certificate::Form;

/// Words longer than this are never tried.
const FARTHEST: usize = 96;

/// A form, as the number of the pair of its first element and its rest. ε is 0.
type Id = usize;

pub struct Samples {
    pub sets: WordSets,
    ids: FxHashMap<(Element, Id), Id>,
    pairs: Vec<Option<(Element, Id)>>,
    /// For each form, its words of each length, as far as they have been asked for.
    of_form: Vec<Vec<Option<Set>>>,
    of_nonterminal: Vec<Vec<Option<Set>>>,
    of_terminal: Vec<[Option<Set>; 2]>,
    /// The words of each nonterminal are known up to this length, and not including it.
    horizon: usize,
    /// How much longer than its shortest word the words are on which a form is tried.
    slack: usize,
    known: FxHashMap<(Set, Set, bool), bool>,
}

impl Samples {
    /// Works out as many lengths as `steps` allow.
    pub fn of(grammar: &Grammar, steps: u64, budget: &Budget) -> Result<Self, Stop> {
        let mut sets = WordSets::plain();
        let terminals = |right: &Form| right.iter().filter(|it| it.terminal().is_some()).count();
        let mut samples = Self {
            of_form: vec![vec![Some(sets.epsilon())]],
            of_terminal: grammar
                .alphabet()
                .symbols()
                .map(|symbol| [None, Some(sets.symbol(symbol))])
                .collect(),
            of_nonterminal: vec![Vec::new(); grammar.nonterminal_count()],
            sets,
            ids: FxHashMap::default(),
            pairs: vec![None],
            horizon: 0,
            slack: 6 + 2 * grammar.rules().iter().map(|rule| terminals(&rule.right)).max().unwrap_or(0),
            known: FxHashMap::default(),
        };
        let rights: Vec<Id> = grammar.rules().iter().map(|rule| samples.id(&rule.right)).collect();
        budget.attempt(steps, |budget| {
            (0..FARTHEST).try_for_each(|_| samples.add_length(grammar, &rights, budget))
        })?;
        Ok(samples)
    }

    /// With ε-rules and unit rules, the words of one length depend on one another, so it goes round.
    fn add_length(&mut self, grammar: &Grammar, rights: &[Id], budget: &Budget) -> Result<(), Stop> {
        let length = self.horizon;
        self.of_nonterminal
            .iter_mut()
            .chain(&mut self.of_form)
            .for_each(|words| words.resize(length + 1, words.get(length).copied().flatten()));
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for id in 1..self.pairs.len() {
                self.of_form[id][length] = self.joined(id, length, budget)?;
            }
            for (rule, &right) in grammar.rules().iter().zip(rights) {
                let old = self.of_nonterminal[rule.left.index()][length];
                let new = self.union(old, self.of_form[right][length], budget)?;
                self.of_nonterminal[rule.left.index()][length] = new;
                grew |= new != old;
            }
        }
        self.horizon += 1;
        Ok(())
    }

    fn id(&mut self, form: &[Element]) -> Id {
        form.iter().rev().fold(0, |rest, &first| {
            *self.ids.entry((first, rest)).or_insert_with(|| {
                self.pairs.push(Some((first, rest)));
                self.of_form.push(Vec::new());
                self.pairs.len() - 1
            })
        })
    }

    pub fn union(
        &mut self,
        first: Option<Set>,
        second: Option<Set>,
        budget: &Budget,
    ) -> Result<Option<Set>, Stop> {
        match (first, second) {
            (Some(first), Some(second)) => {
                self.sets.sum(first.min(second), &first.max(second), budget).map(Some)
            }
            _ => Ok(first.or(second)),
        }
    }

    /// The words of a form, from those of its first element and of its rest, which must be known.
    fn joined(&mut self, id: Id, length: usize, budget: &Budget) -> Result<Option<Set>, Stop> {
        let Some((first, rest)) = self.pairs[id] else { return Ok(None) };
        let mut total = None;
        budget.spend(2 + length / 2)?;
        for part in 0..=length {
            let fronts = match first {
                Element::Terminal(symbol) => &self.of_terminal[symbol.index()][..],
                Element::Nonterminal(nonterminal) => &self.of_nonterminal[nonterminal.index()],
            };
            if let (Some(&Some(front)), Some(back)) = (fronts.get(part), self.of_form[rest][length - part]) {
                budget.spend(2)?;
                let words = self.sets.product(&front, &back, budget)?;
                total = self.union(total, Some(words), budget)?;
            }
        }
        Ok(total)
    }

    fn words(&mut self, id: Id, length: usize, budget: &Budget) -> Result<Option<Set>, Stop> {
        while self.of_form[id].len() <= length {
            let next = self.of_form[id].len();
            if let Some((_, rest)) = self.pairs[id] {
                self.words(rest, next, budget)?;
            }
            let words = self.joined(id, next, budget)?;
            self.of_form[id].push(words);
        }
        Ok(self.of_form[id][length])
    }

    /// The words of one length of all these forms.
    pub fn words_of(&mut self, forms: &[Form], length: usize, budget: &Budget) -> Result<Option<Set>, Stop> {
        forms.iter().try_fold(None, |total, form| {
            let id = self.id(form);
            let words = self.words(id, length, budget)?;
            self.union(total, words, budget)
        })
    }

    pub fn horizon(&self) -> usize {
        self.horizon
    }

    /// Whether the first set has a word that the second has too, if `shared`, or else lacks.
    pub fn has_word(
        &mut self,
        first: Set,
        second: Option<Set>,
        shared: bool,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let Some(second) = second.filter(|&second| second != first) else {
            return Ok(second.is_some() == shared);
        };
        if let Some(&known) = self.known.get(&(first, second, shared)) {
            return Ok(known);
        }
        let found = self.sets.first_word(first, Some(second), shared, budget)?.is_some();
        self.known.insert((first, second, shared), found);
        Ok(found)
    }

    /// The same of forms, on the lengths that are tried. `None` if `left` has no word so short.
    fn finds(
        &mut self,
        left: &[Element],
        right: &[Form],
        shared: bool,
        budget: &Budget,
    ) -> Result<Option<bool>, Stop> {
        budget.spend(4 + left.len() + right.iter().map(Vec::len).sum::<usize>())?;
        let ours = self.id(left);
        let theirs: Vec<Id> = right.iter().map(|form| self.id(form)).collect();
        let mut last = None;
        for length in 0..self.horizon {
            if last.is_some_and(|last| length > last) {
                break;
            }
            let Some(words) = self.words(ours, length, budget)? else { continue };
            last = last.or(Some(length + self.slack));
            budget.spend(2 * theirs.len())?;
            let mut others = None;
            for &id in &theirs {
                let more = self.words(id, length, budget)?;
                others = self.union(others, more, budget)?;
            }
            if self.has_word(words, others, shared, budget)? {
                return Ok(Some(true));
            }
        }
        Ok(last.map(|_| false))
    }

    pub fn seems_within(&mut self, left: &[Element], right: &[Form], budget: &Budget) -> Result<bool, Stop> {
        Ok(self.finds(left, right, false, budget)? == Some(false))
    }

    pub fn is_not_within(&mut self, left: &[Element], right: &[Form], budget: &Budget) -> Result<bool, Stop> {
        Ok(self.finds(left, right, false, budget)? == Some(true))
    }

    pub fn meet(&mut self, left: &[Element], right: &Form, budget: &Budget) -> Result<bool, Stop> {
        Ok(self.finds(left, std::slice::from_ref(right), true, budget)? == Some(true))
    }
}
