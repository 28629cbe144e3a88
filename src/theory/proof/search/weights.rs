//! Guessing weights for the symbols, under which a running total describes some nonterminals.

use std::collections::{BTreeMap, VecDeque};

use num_integer::Integer;
use rustc_hash::{FxHashMap, FxHashSet};

use super::samples::Samples;
use crate::theory::alphabet::Symbol;
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::{Algebra, Element, Grammar, Nonterminal, Set};
use crate::theory::proof::certificate::{Form, Step, Totals};
use crate::theory::proof::check::{Interval, Profile, is_covered, is_nullable};

/// A bound that passes this is taken to have no end.
const WIDEST: i64 = 12;
const LONGEST_SAMPLE: usize = 9;
const MOST_FORMS: usize = 64;
const LONGEST_FORM: usize = 10;

pub struct Weighings<'a> {
    grammar: &'a Grammar,
    nullable: Vec<bool>,
    own: usize,
    untried: Vec<(Vec<i64>, bool)>,
    /// Those that seem to describe some nonterminal.
    useful: Vec<Totals>,
    /// What could be shown of some of the nonterminals that one of those seems to describe.
    known: FxHashMap<(usize, Vec<Nonterminal>), Totals>,
}

impl<'a> Weighings<'a> {
    pub fn new(grammar: &'a Grammar, own: usize) -> Self {
        let size = grammar.alphabet().len();
        let heaviest: i64 = [0, 0, 5, 3, 2, 1, 1].get(size).copied().unwrap_or(0);
        let longer = |all: Vec<Vec<i64>>, _| {
            all.iter()
                .flat_map(|it| (-heaviest..=heaviest).map(move |last| [&it[..], &[last]].concat()))
                .collect()
        };
        let mut all = (0..size).fold(vec![Vec::new()], longer);
        all.retain(|it| {
            it.iter().find(|&&it| it != 0) > Some(&0)
                && it.iter().any(|&it| it < 0)
                && it.iter().fold(0, |a: i64, b| a.gcd(b)) == 1
        });
        all.sort_by_key(|it| -it.iter().map(|it| it.abs()).sum::<i64>());
        let untried = [true, false]
            .into_iter()
            .flat_map(|mirrored| all.iter().map(move |it| (it.clone(), mirrored)))
            .collect();
        Self {
            grammar,
            nullable: grammar.nullable(),
            own,
            untried,
            useful: Vec::new(),
            known: FxHashMap::default(),
        }
    }

    pub fn step_for(
        &mut self,
        left: &Form,
        right: &[Form],
        is_on_right: &[bool],
        samples: &mut Samples,
        budget: &Budget,
    ) -> Result<Option<Step>, Stop> {
        for number in 0.. {
            while number == self.useful.len() {
                let Some((weights, mirrored)) = self.untried.last().cloned() else { return Ok(None) };
                let totals = self.guessed(weights, mirrored, samples, budget)?;
                self.untried.pop();
                self.useful.extend(totals);
            }
            let totals = &self.useful[number];
            let profile = totals.profile(left);
            if !seems_complete(totals, profile, right, samples, budget)? {
                continue;
            }
            let mut totals = totals.clone();
            totals.complete.retain(|(own, _)| is_on_right[own.index()]);
            let key = (number, totals.complete.iter().map(|(own, _)| *own).collect());
            if !self.known.contains_key(&key) {
                self.known.insert(key.clone(), self.shown(totals, budget)?);
            }
            let totals = &self.known[&key];
            if let Some(forms) = self.forms_that_cover(totals, profile, right, false, budget)? {
                return Ok(Some(Step::Totals(totals.clone(), forms)));
            }
        }
        Ok(None)
    }

    /// The tightest profiles, and the nonterminals that seem complete, if there are any.
    fn guessed(
        &self,
        weights: Vec<i64>,
        mirrored: bool,
        samples: &mut Samples,
        budget: &Budget,
    ) -> Result<Option<Totals>, Stop> {
        let profiles = vec![Profile::NONE; self.grammar.nonterminal_count()];
        let mut totals = Totals { weights, mirrored, profiles, complete: Vec::new(), reach: 0 };
        let widen = |it: Interval| match it.is_empty() {
            true => it,
            false => Interval {
                low: if it.low < -WIDEST { -Interval::ENDLESS } else { it.low.min(WIDEST) },
                high: if it.high > WIDEST { Interval::ENDLESS } else { it.high.max(-WIDEST) },
            },
        };
        let mut grew = true;
        while std::mem::take(&mut grew) {
            budget.spend(2 * self.grammar.written_size())?;
            for rule in self.grammar.rules().iter().rev() {
                let old = totals.profiles[rule.left.index()];
                let new = old.or(totals.profile(&rule.right));
                let new = Profile { whole: widen(new.whole), prefixes: widen(new.prefixes), ..new };
                totals.profiles[rule.left.index()] = new;
                grew |= new != old;
            }
        }
        let mut reach = 1;
        for own in self.grammar.nonterminals().take(self.own) {
            let profile = totals.profiles[own.index()];
            if !profile.prefixes.is_empty()
                && seems_complete(&totals, profile, &[vec![own.into()]], samples, budget)?
            {
                totals.complete.push((own, Vec::new()));
                let bounds =
                    [profile.whole.low, profile.whole.high, profile.prefixes.low, profile.prefixes.high];
                reach = bounds.into_iter().map(i64::abs).filter(|&it| it <= WIDEST).fold(reach, i64::max);
            }
        }
        totals.reach = reach + 2 * totals.weights.iter().map(|it| it.abs()).max().unwrap_or(0);
        Ok(Some(totals).filter(|totals| !totals.complete.is_empty()))
    }

    /// With only those nonterminals complete that can be shown to be, given one another.
    fn shown(&self, mut totals: Totals, budget: &Budget) -> Result<Totals, Stop> {
        let mut next = 0;
        while let Some(&(own, _)) = totals.complete.get(next) {
            match self.forms_that_cover(
                &totals,
                totals.profiles[own.index()],
                &[vec![own.into()]],
                true,
                budget,
            )? {
                Some(forms) => (totals.complete[next].1, next) = (forms, next + 1),
                None => {
                    totals.complete.remove(next);
                    next = 0;
                }
            }
        }
        Ok(totals)
    }

    /// Forms of terminals and complete nonterminals, derived from the sources, that match each word with a profile.
    fn forms_that_cover(
        &self,
        totals: &Totals,
        profile: Profile,
        sources: &[Form],
        by_shorter: bool,
        budget: &Budget,
    ) -> Result<Option<Vec<Form>>, Stop> {
        let is_complete = |own: Nonterminal| totals.complete.iter().any(|(it, _)| *it == own);
        let mut pending: VecDeque<(Form, usize)> = sources.iter().map(|form| (form.clone(), 0)).collect();
        let (mut seen, mut forms) = (FxHashSet::default(), Vec::new());
        while let Some((form, depth)) =
            pending.pop_front().filter(|_| seen.len() < 8 * MOST_FORMS && forms.len() < MOST_FORMS)
        {
            budget.spend(32)?;
            if form.is_empty() || form.len() > LONGEST_FORM || !seen.insert(form.clone()) {
                continue;
            }
            let mut unfolded = form.iter().position(|it| it.nonterminal().is_some_and(|it| !is_complete(it)));
            if unfolded.is_none() {
                forms.extend(
                    (form.len() > 1 || form[0].terminal().is_some() || !by_shorter).then(|| form.clone()),
                );
                // A piece that may be the whole word is no shorter, so its own rules must serve.
                let may_be_all = |&at: &usize| {
                    is_nullable(&form[..at], &self.nullable) && is_nullable(&form[at + 1..], &self.nullable)
                };
                unfolded =
                    (0..form.len()).find(may_be_all).filter(|_| by_shorter && (form.len() == 1 || depth < 2));
            }
            if let Some((at, Element::Nonterminal(own))) = unfolded.map(|at| (at, form[at])) {
                let rights = self.grammar.rules_of(own).iter().map(|rule| &rule.right[..]);
                let depth = depth + usize::from(form.len() > 1 || depth == 0);
                pending.extend(rights.map(|right| ([&form[..at], right, &form[at + 1..]].concat(), depth)));
            }
        }
        // Fewer forms are quicker to check, and to read.
        let mut count = 4;
        loop {
            let tried = &forms[..count.min(forms.len())];
            if is_covered(totals, profile, tried, by_shorter, budget)? {
                return Ok(Some(tried.to_vec()));
            }
            if count >= forms.len() {
                return Ok(None);
            }
            count *= 2;
        }
    }
}

/// Whether the forms have every short word with the profile.
fn seems_complete(
    totals: &Totals,
    profile: Profile,
    forms: &[Form],
    samples: &mut Samples,
    budget: &Budget,
) -> Result<bool, Stop> {
    let mut by_total: BTreeMap<i64, Option<Set>> = BTreeMap::from([(0, Some(samples.sets.epsilon()))]);
    if samples.horizon() == 0 || (profile.has_epsilon && samples.words_of(forms, 0, budget)?.is_none()) {
        return Ok(false);
    }
    for length in 1..samples.horizon().min(LONGEST_SAMPLE + 1) {
        let mut longer: BTreeMap<i64, Option<Set>> = BTreeMap::new();
        for (total, words) in by_total.into_iter().filter_map(|(total, words)| Some((total, words?))) {
            for (symbol, weight) in (0..).map(Symbol).zip(&totals.weights) {
                budget.spend(8)?;
                let symbol = samples.sets.symbol(symbol);
                let (front, back) = if totals.mirrored { (symbol, words) } else { (words, symbol) };
                let (more, known) =
                    (samples.sets.product(&front, &back, budget)?, longer.entry(total + weight).or_default());
                *known = samples.union(*known, Some(more), budget)?;
            }
        }
        let theirs = samples.words_of(forms, length, budget)?;
        for words in longer
            .iter()
            .filter(|&(&total, _)| profile.whole.holds(Interval::point(total)))
            .filter_map(|(_, it)| *it)
        {
            if samples.has_word(words, theirs, false, budget)? {
                return Ok(false);
            }
        }
        longer.retain(|&total, _| profile.prefixes.holds(Interval::point(total)));
        by_total = longer;
    }
    Ok(true)
}
