//! The values of one word variable, under the conditions that speak of it alone.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::draft::{Draft, Sequence};
use super::linear::{Constraint, Linear, Term};
use super::{Attempt, NoConstruction};
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::Budget;
use crate::theory::described::Relation;
use crate::theory::finite::{Dfa, NfaBuilder, Op};
use crate::theory::grammar::{Element, Grammar};
use crate::theory::states::{StateId, StateNames};

const MOST_STATES: usize = 2000;

/// The grammar of a weighted count has a rule for each pair of totals up to this.
const LARGEST_TOTAL: i64 = 12;

/// A regular language, or its intersection with one that is context-free.
pub(super) struct Domain {
    dfa: Dfa,
    beyond: Option<Beyond>,
}

pub(super) enum Beyond {
    Grammar(Grammar),
    Palindrome(bool),
    /// Some symbols add to the sum, and others take from it. It is no `≠`.
    Balance(Constraint),
}

/// The DFA of the states that `step` reaches.
fn explored<S: Clone + Eq + Hash>(
    alphabet: &Alphabet,
    start: S,
    step: impl Fn(&S, Symbol) -> S,
    accepts: impl Fn(&S) -> bool,
    budget: &Budget,
) -> Attempt<Dfa> {
    let mut nfa = NfaBuilder::new(alphabet.clone(), 0);
    let first = nfa.add_state();
    nfa.add_start(first);
    let mut numbers = FxHashMap::from_iter([(start.clone(), first)]);
    let mut pending = vec![(start, first)];
    while let Some((state, from)) = pending.pop() {
        if numbers.len() > MOST_STATES {
            return Err(NoConstruction::Known);
        }
        if accepts(&state) {
            nfa.add_accepting(from);
        }
        for symbol in alphabet.symbols() {
            let to = *numbers
                .entry(step(&state, symbol))
                .or_insert_with_key(|next| pending.push_mut((next.clone(), nfa.add_state())).1);
            nfa.add_move(from, Some(symbol), to);
        }
    }
    Ok(nfa.build(StateNames::numbered()).determinize_numbered(budget)?)
}

impl Domain {
    pub fn every_word(alphabet: &Alphabet, budget: &Budget) -> Attempt<Self> {
        Ok(Self { dfa: explored(alphabet, (), |_, _| (), |_| true, budget)?, beyond: None })
    }

    pub fn meet(&mut self, dfa: &Dfa, budget: &Budget) -> Attempt<()> {
        self.dfa = self.dfa.product(dfa, Op::And, budget)?.minimize(budget)?.trim(budget)?;
        Ok(())
    }

    pub fn meet_beyond(&mut self, beyond: Beyond) -> Attempt<()> {
        self.beyond.replace(beyond).map_or(Ok(()), |_| Err(NoConstruction::Known))
    }

    /// Keeps only this word, or all but it.
    pub fn meet_word(&mut self, word: &[Symbol], wanted: bool, budget: &Budget) -> Attempt<()> {
        let step = |read: &Option<usize>, symbol| {
            read.filter(|&read| word.get(read) == Some(&symbol)).map(|read| read + 1)
        };
        self.meet(
            &explored(
                self.dfa.alphabet(),
                Some(0),
                step,
                |read| (*read == Some(word.len())) == wanted,
                budget,
            )?,
            budget,
        )
    }

    /// Keeps the words whose length and counts meet a constraint.
    pub fn meet_constraint(&mut self, constraint: &Constraint, budget: &Budget) -> Attempt<()> {
        let (Constraint(sum, relation), alphabet) = (constraint, self.dfa.alphabet());
        let dfa = if sum.has_remainder() {
            let remainder = |(term, &factor)| {
                if let &Term::Remainder(ref inner, modulus) = term {
                    Some((inner, modulus, factor))
                } else {
                    None
                }
            };
            let parts: Vec<(&Linear, i64, i64)> =
                sum.terms.iter().map(remainder).collect::<Option<_>>().ok_or(NoConstruction::Known)?;
            let start: Vec<i64> =
                parts.iter().map(|(inner, modulus, _)| inner.constant.rem_euclid(*modulus)).collect();
            let step = |rests: &Vec<i64>, symbol| {
                rests
                    .iter()
                    .zip(&parts)
                    .map(|(rest, (inner, modulus, _))| (rest + inner.weight(symbol)).rem_euclid(*modulus))
                    .collect()
            };
            let total = |rests: &Vec<i64>| {
                sum.constant + rests.iter().zip(&parts).map(|(rest, part)| rest * part.2).sum::<i64>()
            };
            explored(alphabet, start, step, |rests| relation.holds_of(total(rests)), budget)?
        } else {
            let has = |sign: i64| alphabet.symbols().any(|symbol| sum.weight(symbol).signum() == sign);
            let (low, high) = match (has(-1), has(1)) {
                (true, true) => return self.meet_beyond(Beyond::Balance(constraint.clone())),
                // A total that has passed zero never comes back.
                (true, false) => (-1, i64::MAX),
                (false, _) => (i64::MIN, 1),
            };
            let step = |total: &i64, symbol| (total + sum.weight(symbol)).clamp(low, high);
            explored(alphabet, sum.constant, step, |&total| relation.holds_of(total), budget)?
        };
        self.meet(&dfa, budget)
    }

    fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        StateId::all(self.dfa.size())
    }

    fn symbols_from(&self, state: StateId) -> Vec<Symbol> {
        self.dfa.moves_from(state).map(|(symbol, _)| symbol).collect()
    }

    /// If it is all words over some symbols with a length in a range: those, the least length and any greatest.
    pub fn by_length(&self) -> Option<(Vec<Symbol>, i64, Option<i64>)> {
        self.beyond.is_none().then(|| self.regular_part_by_length())?
    }

    fn regular_part_by_length(&self) -> Option<(Vec<Symbol>, i64, Option<i64>)> {
        let (mut state, mut least) = (self.dfa.start(), None);
        let symbols = self.symbols_from(state);
        for length in 0..self.dfa.size() as i64 {
            least = least.or(self.dfa.is_accepting(state).then_some(length));
            (least.is_none() || self.dfa.is_accepting(state)).then_some(())?;
            let Some((_, next)) = self.dfa.moves_from(state).next() else {
                return Some((symbols, least?, Some(length)));
            };
            (self.symbols_from(state) == symbols && self.dfa.moves_from(state).all(|(_, to)| to == next))
                .then_some(())?;
            if next == state {
                return Some((symbols, least?, None));
            }
            state = next;
        }
        None
    }

    /// What derives its words.
    pub fn words(&self, draft: &mut Draft, budget: &Budget) -> Attempt<Element> {
        let Some(beyond) = &self.beyond else { return Ok(self.walk(draft, Vec::new(), false)) };
        let free = self.regular_part_by_length().filter(|it| (it.1, it.2) == (0, None)).map(|it| it.0);
        let symbols = free.clone().unwrap_or_else(|| self.dfa.alphabet().symbols().collect());
        let mut own = Draft::new(self.dfa.alphabet());
        let whole = match beyond {
            Beyond::Grammar(grammar) => vec![own.embed(grammar)],
            Beyond::Palindrome(wanted) => vec![palindromes(&symbols, *wanted, &mut own)],
            Beyond::Balance(constraint) => balanced(&symbols, constraint, &mut own)?,
        };
        let mut grammar = own.finish(whole);
        let is_within = |rule: &crate::theory::grammar::Rule| {
            rule.right.iter().filter_map(|it| it.terminal()).all(|it| symbols.contains(&it))
        };
        if free.is_none() || !grammar.rules().iter().all(is_within) {
            grammar = grammar.intersect(&self.dfa.to_nfa(budget)?, budget)?;
        }
        Ok(draft.embed(&grammar))
    }

    /// What derives `w middle w^R` for each of its words, or with `reversed` `w^R middle w`.
    pub fn mirrored(
        &self,
        middle: Sequence,
        reversed: bool,
        draft: &mut Draft,
        budget: &Budget,
    ) -> Attempt<Element> {
        if self.beyond.is_some() {
            return Err(NoConstruction::Known);
        }
        if !reversed {
            return Ok(self.walk(draft, middle, true));
        }
        let backwards = crate::theory::regular::reverse(&self.dfa.to_nfa(budget)?, budget)?;
        let dfa = backwards.determinize_numbered(budget)?.minimize(budget)?.trim(budget)?;
        Ok(Self { dfa, beyond: None }.walk(draft, middle, true))
    }

    /// A nonterminal for each state, which derives `end` where a word may stop.
    fn walk(&self, draft: &mut Draft, end: Sequence, is_mirrored: bool) -> Element {
        let names: Vec<Element> = self.states().map(|_| draft.fresh()).collect();
        for state in self.states() {
            for (symbol, to) in self.dfa.moves_from(state) {
                let symbol = Element::Terminal(symbol);
                draft.add(
                    names[state.index()],
                    &[symbol, names[to.index()], symbol][..2 + usize::from(is_mirrored)],
                );
            }
            if self.dfa.is_accepting(state) {
                draft.add(names[state.index()], end.clone());
            }
        }
        names[self.dfa.start().index()]
    }
}

fn palindromes(symbols: &[Symbol], wanted: bool, draft: &mut Draft) -> Element {
    let (whole, any) = (draft.fresh(), draft.fresh());
    let symbols = || symbols.iter().map(|&symbol| Element::Terminal(symbol));
    for symbol in symbols() {
        draft.add(whole, [symbol, whole, symbol]);
        draft.add(any, [symbol, any]);
        match wanted {
            true => draft.add(whole, [symbol]),
            false => symbols()
                .filter(|&other| other != symbol)
                .for_each(|other| draft.add(whole, [symbol, any, other])),
        }
    }
    draft.add(if wanted { whole } else { any }, []);
    whole
}

/// The words whose symbols' weights, with the constant, come to zero, or to at most that.
fn balanced(
    symbols: &[Symbol],
    Constraint(sum, relation): &Constraint,
    draft: &mut Draft,
) -> Attempt<Sequence> {
    // With the signs turned, the total is `wanted`, or at least that.
    let (weight, wanted) = (|symbol| -sum.weight(symbol), sum.constant);
    let heaviest = symbols.iter().map(|&symbol| weight(symbol).abs()).max().unwrap_or(0).max(1);
    let most = if *relation == Relation::Equal { wanted } else { wanted.max(0) + heaviest - 1 };
    let reach = heaviest.max(wanted.abs()).max(most);
    if reach > LARGEST_TOTAL {
        return Err(NoConstruction::Known);
    }
    let weighing = |total: i64| {
        symbols.iter().filter(move |&&it| weight(it) == total).map(|&it| vec![Element::Terminal(it)])
    };
    let totals: Vec<Sequence> = if heaviest == 1 {
        // A word is cut where its running total first reaches each new height.
        let level = draft.fresh();
        let [down, up] = [-1, 1].map(|total| draft.choice(weighing(total).collect()));
        for (out, back) in [(&up, &down), (&down, &up)] {
            draft.add(level, [&out[..], &[level], back, &[level]].concat());
        }
        weighing(0).for_each(|idle| draft.add(level, [idle[0], level]));
        draft.add(level, []);
        let climb = |total: i64| {
            [if total < 0 { &down[..] } else { &up[..] }, &[level]]
                .concat()
                .repeat(total.unsigned_abs() as usize)
        };
        (-reach..=reach).map(|total| [vec![level], climb(total)].concat()).collect()
    } else {
        // No step is longer than the reach, so some cut of a word leaves both totals within it.
        let names: Vec<Element> = (-reach..=reach).map(|_| draft.fresh()).collect();
        let name = |total: i64| names[(total + reach) as usize];
        for total in -reach..=reach {
            weighing(total).for_each(|symbol| draft.add(name(total), symbol));
            let firsts = (-reach..=reach).filter(|first| (total - first).abs() <= reach);
            firsts.for_each(|first| draft.add(name(total), [name(first), name(total - first)]));
        }
        draft.add(name(0), []);
        names.iter().map(|&name| vec![name]).collect()
    };
    let total = |total: i64| totals[(total + reach) as usize].clone();
    if *relation == Relation::Equal {
        return Ok(total(wanted));
    }
    // A greater total sheds the shortest start that is positive.
    let enough = draft.fresh();
    (wanted..=most).for_each(|it| draft.add(enough, total(it)));
    (1..=heaviest).for_each(|it| draft.add(enough, [total(it), vec![enough]].concat()));
    Ok(vec![enough])
}
