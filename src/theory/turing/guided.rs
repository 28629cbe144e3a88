//! Deciding whether an unrestricted grammar derives a word, where any derivation will do.
//!
//! Rules that move letters past one another give exponentially many forms at each depth, so a breadth-first
//! search is hopeless for long words. This one goes deep, and drops forms that provably lead nowhere.

use std::collections::{BinaryHeap, VecDeque};
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::derive::Target;
use super::run::{Run, Verdict, search_allowance};
use super::unrestricted::{Letter, Production, Unrestricted};
use crate::theory::alphabet::Symbol;
use crate::theory::budget::{Budget, Stop};
use crate::theory::once::once;

/// Counts of letters are compared modulo each of these primes.
const MODULI: [u64; 4] = [2, 3, 5, LARGE_PRIME];
const LARGE_PRIME: u64 = 1_000_003;
/// What depends on the number of letters is worked out only for so many.
const MOST_LETTERS: usize = 128;
/// The work that single forms get before sets of forms are tried, and how many times as much those then get.
const FIRST_TURN: usize = 1 << 15;
const WORK_FOR_SETS: u64 = 32;
/// A turn of theirs is no longer than this for each form that the limit allows.
const WORK_FOR_A_FORM: u64 = 128;

/// Facts about a grammar's rules, by which a form may be seen never to become a word.
struct Obstacles<'a> {
    grammar: &'a Unrestricted,
    word: &'a [Letter],
    /// No rule changes the terminals that a form starts with; that it ends with; the order of its terminals.
    keeps_start: bool,
    keeps_end: bool,
    keeps_order: bool,
    /// For each rule the letters that it needs, that it adds to, and that it lessens, a bit for each.
    effects: Vec<[u128; 3]>,
    /// For each set of letters that has been met.
    prospects: FxHashMap<u128, Prospects>,
    /// How often the word has each letter.
    wanted: Vec<i64>,
}

fn is_terminal(letter: &&Letter) -> bool {
    letter.terminal().is_some()
}

/// Whether the terminals of `part` occur in `whole`, in their order.
fn is_scattered_in(part: &[Letter], whole: &[Letter]) -> bool {
    let mut rest = whole.iter();
    part.iter().filter(is_terminal).all(|letter| rest.any(|other| other == letter))
}

/// Whether `whole` starts with the terminals that `part` starts with.
fn starts_alike<'l>(
    part: impl Iterator<Item = &'l Letter>,
    mut whole: impl Iterator<Item = &'l Letter>,
) -> bool {
    part.take_while(is_terminal).all(|letter| whole.next() == Some(letter))
}

fn bits(counts: impl Iterator<Item = bool>) -> u128 {
    counts.take(MOST_LETTERS).enumerate().fold(0, |set, (letter, is_in)| set | u128::from(is_in) << letter)
}

impl<'a> Obstacles<'a> {
    fn new(grammar: &'a Unrestricted, word: &'a [Letter]) -> Self {
        let rules = || grammar.rules.iter();
        // A left side of terminals alone may stand in the middle of those that a form starts with.
        let has_nonterminals = rules().all(|rule| !rule.left.iter().all(|letter| is_terminal(&letter)));
        let effect = |rule: &Production| {
            let gains = grammar.gains(rule);
            let needed = bits(grammar.counts(&rule.left).into_iter().map(|count| count > 0));
            [needed, bits(gains.iter().map(|&gain| gain > 0)), bits(gains.iter().map(|&gain| gain < 0))]
        };
        Self {
            grammar,
            word,
            keeps_start: has_nonterminals && rules().all(|it| starts_alike(it.left.iter(), it.right.iter())),
            keeps_end: has_nonterminals
                && rules().all(|it| starts_alike(it.left.iter().rev(), it.right.iter().rev())),
            keeps_order: rules().all(|rule| is_scattered_in(&rule.left, &rule.right)),
            effects: rules().filter(|_| grammar.letter_count() <= MOST_LETTERS).map(effect).collect(),
            prospects: FxHashMap::default(),
            wanted: grammar.counts(word),
        }
    }

    fn allow(&mut self, form: &[Letter]) -> bool {
        (!self.keeps_start || starts_alike(form.iter(), self.word.iter()))
            && (!self.keeps_end || starts_alike(form.iter().rev(), self.word.iter().rev()))
            && (!self.keeps_order || is_scattered_in(form, self.word))
            && (self.effects.is_empty() || self.can_mend_counts(form))
    }

    /// Whether the rules that may yet apply to the form can give it the word's counts of letters.
    fn can_mend_counts(&mut self, form: &[Letter]) -> bool {
        let counts = self.grammar.counts(form);
        let present = bits(counts.iter().map(|&count| count > 0));
        let prospects = self.prospects.entry(present).or_insert_with(|| {
            let is_usable = |needed: u128, added: u128| needed & !(present | added) == 0;
            let mut known = [0, 0];
            loop {
                let usable = self.effects.iter().filter(|effect| is_usable(effect[0], known[0]));
                let more = usable.fold(known, |[added, lessened], it| [added | it[1], lessened | it[2]]);
                if std::mem::replace(&mut known, more) == more {
                    break;
                }
            }
            let usable =
                self.grammar.rules.iter().zip(&self.effects).filter(|(_, it)| is_usable(it[0], known[0]));
            let span = Span::of(usable.map(|(rule, _)| self.grammar.gains(rule)), LARGE_PRIME);
            Prospects { added: known[0], lessened: known[1], span }
        });
        let lacking: Vec<i64> = self.wanted.iter().zip(counts).map(|(wanted, has)| wanted - has).collect();
        bits(lacking.iter().map(|&count| count > 0)) & !prospects.added == 0
            && bits(lacking.iter().map(|&count| count < 0)) & !prospects.lessened == 0
            && prospects.span.contains(&lacking)
    }
}

/// What the rules can ever do to the counts of letters in a form that has a certain set of letters.
struct Prospects {
    added: u128,
    lessened: u128,
    span: Span,
}

/// The sums of multiples of some vectors, modulo a prime.
struct Span {
    prime: u64,
    /// Rows in echelon form, each with the place of its first entry that is not 0.
    basis: Vec<(usize, Vec<u64>)>,
}

impl Span {
    fn of(vectors: impl Iterator<Item = Vec<i64>>, prime: u64) -> Self {
        let mut span = Self { prime, basis: Vec::new() };
        for vector in vectors {
            let row = span.remainder(&vector);
            span.basis.extend(row.iter().position(|&entry| entry != 0).map(|pivot| (pivot, row)));
        }
        span
    }

    fn contains(&self, vector: &[i64]) -> bool {
        self.remainder(vector).iter().all(|&entry| entry == 0)
    }

    fn remainder(&self, vector: &[i64]) -> Vec<u64> {
        let mut row: Vec<u64> =
            vector.iter().map(|entry| entry.rem_euclid(self.prime as i64) as u64).collect();
        for (pivot, other) in &self.basis {
            let factor = self.prime - row[*pivot];
            row.iter_mut()
                .zip(other)
                .for_each(|(own, it)| *own = (*own * other[*pivot] + factor * it) % self.prime);
        }
        row
    }
}

/// The forms that wait to be rewritten. Half of the turns go to the one that looks most like the word. The
/// others go round the forms with different counts of letters, so that one wrong guess cannot take them all.
#[derive(Default)]
struct Agenda {
    /// By how many letters they have in place at both ends, and then the newest first.
    nearest: BinaryHeap<(usize, usize)>,
    groups: Vec<BinaryHeap<(usize, usize)>>,
    group_of: FxHashMap<Vec<i64>, usize>,
    round: VecDeque<usize>,
    is_done: Vec<bool>,
    turns: usize,
}

impl Agenda {
    fn add(&mut self, form: &[Letter], counts: Vec<i64>, word: &[Letter]) {
        let is_same = |(own, wanted): &(&Letter, &Letter)| own == wanted;
        let in_place = form.iter().zip(word).take_while(is_same).count()
            + form.iter().rev().zip(word.iter().rev()).take_while(is_same).count();
        let group = *self.group_of.entry(counts).or_insert(self.groups.len());
        self.groups.resize_with(self.group_of.len(), BinaryHeap::new);
        self.round.extend(self.groups[group].is_empty().then_some(group));
        self.groups[group].push((in_place, self.is_done.len()));
        self.nearest.push((in_place, self.is_done.len()));
        self.is_done.push(false);
    }

    fn take(&mut self) -> Option<usize> {
        self.turns += 1;
        loop {
            let (_, number) = if self.turns.is_multiple_of(2) {
                self.nearest.pop()?
            } else {
                let group = self.round.pop_front()?;
                self.round.extend((self.groups[group].len() > 1).then_some(group));
                self.groups[group].pop()?
            };
            if !std::mem::replace(&mut self.is_done[number], true) {
                return Some(number);
            }
        }
    }
}

impl Unrestricted {
    fn gains(&self, rule: &Production) -> Vec<i64> {
        self.counts(&rule.right)
            .into_iter()
            .zip(self.counts(&rule.left))
            .map(|(after, before)| after - before)
            .collect()
    }

    /// Whether some derivation gives the word, unless that takes more forms than the limit allows.
    pub(super) fn derives(&self, word: &[Symbol], limit: u64, budget: &Budget) -> Result<Option<bool>, Stop> {
        let word: Vec<Letter> = word.iter().copied().map(Letter::Terminal).collect();
        let whole = Production { left: vec![Letter::Nonterminal(self.start)], right: word.clone() };
        for prime in MODULI.into_iter().filter(|_| self.letter_count() <= MOST_LETTERS) {
            budget.spend(self.rules.len() * self.letter_count())?;
            if !Span::of(self.rules.iter().map(|rule| self.gains(rule)), prime).contains(&self.gains(&whole))
            {
                return Ok(Some(false));
            }
        }
        let (mut target, mut obstacles) =
            (Target::new(self, &word, self.weights(budget)?), Obstacles::new(self, &word));
        let (mut forwards, mut backwards) = (self.forwards(budget)?, self.backwards(&word, budget)?);
        let (mut agenda, longest) = (Agenda::default(), target.longest.max(1));
        let (outline, mut turn) = (OnceLock::new(), FIRST_TURN);
        while forwards.cost() + backwards.cost() <= search_allowance(limit) / 2 {
            // Sets of forms win where letters commute, and single forms where a derivation is near or the sets are
            // irregular. So they take ever longer turns.
            if forwards.work + backwards.work >= turn
                && let Some(outline) = once(&outline, || self.bounding_outline(word.len(), budget))?
            {
                let work = (turn as u64 * WORK_FOR_SETS)
                    .min(search_allowance(limit).saturating_mul(WORK_FOR_A_FORM));
                if let Some(answer) =
                    budget.attempt(work, |budget| self.derives_by_sets(&word, outline, budget))?
                {
                    return Ok(Some(answer));
                }
                turn = turn.saturating_mul(4);
            }
            // Undoing rules seldom gets far, but where it does it may be the only search that ends.
            if backwards.work < forwards.work / 8 {
                backwards.expand_oldest(|form| form.len() <= longest, budget)?;
                let is_found = backwards.find(&[Letter::Nonterminal(self.start)]).is_some();
                if is_found || backwards.is_exhausted() {
                    return Ok(Some(is_found));
                }
                continue;
            }
            for form in (agenda.is_done.len()..forwards.len()).map(|number| forwards.form(number)) {
                agenda.add(form, self.counts(form), &word);
            }
            let Some(number) = agenda.take() else { return Ok(Some(false)) };
            forwards.expand(number, |form| target.is_viable(form) && obstacles.allow(form), budget)?;
            if forwards.find(&word).is_some() {
                return Ok(Some(true));
            }
            budget.report((forwards.len() + backwards.len()) as u64, "forms");
        }
        Ok(None)
    }

    /// As [`Self::run`], where only the verdict matters.
    pub(crate) fn decide(&self, text: &str, limit: u64, budget: &Budget) -> Result<Run, Stop> {
        let Some(word) = self.alphabet.split(text) else { return Ok(Run::refused()) };
        match self.derives(&word, limit, budget)? {
            Some(true) => Ok(Run { verdict: Verdict::Accept, ..Run::refused() }),
            Some(false) => Ok(Run::refused()),
            // A short derivation may lie beside the paths that were followed.
            None => self.run(text, limit, budget),
        }
    }
}
