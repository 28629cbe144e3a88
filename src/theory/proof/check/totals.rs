//! Languages that a running total describes, such as "twice as many a as b" and balanced brackets.
//!
//! Each symbol has a weight. That a nonterminal's words all have a [`Profile`] is seen rule by rule.
//! That it has every word with the profile is seen by induction on length: each such word matches
//! one of its forms, with shorter pieces that have their own profiles. With the running total
//! written beside each symbol, and large totals lumped together, that is a question about automata.

use super::forms::{are_derived, is_nullable, is_over};
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Automaton, Nfa, NfaBuilder};
use crate::theory::grammar::{Element, Grammar};
use crate::theory::proof::certificate::{Form, Totals};
use crate::theory::states::{StateId, StateNames};
use crate::theory::worklist::Worklist;

/// No weight, bound or reach is larger, so that sums stay far from the endless.
const LARGEST: i64 = 1000;

/// The integers from `low` to `high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Interval {
    pub low: i64,
    pub high: i64,
}

impl Interval {
    /// As a bound, this and its negative stand for no bound.
    pub const ENDLESS: i64 = 1 << 60;
    pub const EMPTY: Self = Self { low: Self::ENDLESS, high: -Self::ENDLESS };

    pub fn point(value: i64) -> Self {
        Self { low: value, high: value }
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    fn is_modest(self) -> bool {
        let is_bound = |bound: i64, endless: i64| bound == endless || (-LARGEST..=LARGEST).contains(&bound);
        self == Self::EMPTY || (is_bound(self.low, -Self::ENDLESS) && is_bound(self.high, Self::ENDLESS))
    }

    fn hull(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    fn plus(self, other: Self) -> Self {
        let add = |a: i64, b: i64, endless: i64| if a == endless || b == endless { endless } else { a + b };
        if self.is_empty() || other.is_empty() {
            return Self::EMPTY;
        }
        Self {
            low: add(self.low, other.low, -Self::ENDLESS),
            high: add(self.high, other.high, Self::ENDLESS),
        }
    }

    fn minus(self, other: Self) -> Self {
        self.plus(Self { low: -other.high, high: -other.low })
    }

    pub fn holds(self, other: Self) -> bool {
        other.is_empty() || (self.low <= other.low && other.high <= self.high)
    }

    fn meets(self, other: Self) -> bool {
        self.low.max(other.low) <= self.high.min(other.high)
    }
}

/// A set of words, by their weights.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Profile {
    pub has_epsilon: bool,
    /// Of any other word.
    pub whole: Interval,
    /// Of its prefixes, other than ε and itself.
    pub prefixes: Interval,
}

impl Profile {
    pub const NONE: Self = Self { has_epsilon: false, whole: Interval::EMPTY, prefixes: Interval::EMPTY };

    pub fn or(self, other: Self) -> Self {
        Self {
            has_epsilon: self.has_epsilon || other.has_epsilon,
            whole: self.whole.hull(other.whole),
            prefixes: self.prefixes.hull(other.prefixes),
        }
    }

    fn then(self, next: Self) -> Self {
        let both = Self {
            has_epsilon: false,
            whole: self.whole.plus(next.whole),
            prefixes: self.prefixes.hull(self.whole).hull(self.whole.plus(next.prefixes)),
        };
        let when = |condition: bool, profile: Self| if condition { profile } else { Self::NONE };
        let any = when(!both.whole.is_empty(), both)
            .or(when(next.has_epsilon, self))
            .or(when(self.has_epsilon, next));
        Self { has_epsilon: self.has_epsilon && next.has_epsilon, ..any }
    }
}

impl Totals {
    /// A profile that every word of the form has, if every word of a nonterminal has its own.
    pub fn profile(&self, form: &[Element]) -> Profile {
        (0..form.len()).fold(Profile { has_epsilon: true, ..Profile::NONE }, |front, at| {
            front.then(match self.element(form, at) {
                Element::Terminal(it) => {
                    Profile { whole: Interval::point(self.weights[it.index()]), ..Profile::NONE }
                }
                Element::Nonterminal(it) => self.profiles[it.index()],
            })
        })
    }

    /// The element at a place, in the order of reading.
    fn element(&self, form: &[Element], at: usize) -> Element {
        form[if self.mirrored { form.len() - 1 - at } else { at }]
    }
}

pub fn decides(
    grammar: &Grammar,
    totals: &Totals,
    left: &Form,
    right: &[Form],
    forms: &[Form],
    budget: &Budget,
) -> Result<bool, Stop> {
    let Totals { weights, profiles, complete, reach, .. } = totals;
    let is_well_formed = weights.len() == grammar.alphabet().len()
        && profiles.len() == grammar.nonterminal_count()
        && weights.iter().all(|&weight| Interval::point(weight).is_modest())
        && (0..=LARGEST).contains(reach)
        && profiles.iter().all(|it| it.whole.is_modest() && it.prefixes.is_modest())
        && complete.iter().all(|(it, _)| it.index() < profiles.len())
        && complete.iter().flat_map(|(_, forms)| forms).chain(forms).all(|form| is_over(grammar, form));
    let keeps = |left: Profile, right: &[Element]| left.or(totals.profile(right)) == left;
    if !is_well_formed || !grammar.rules().iter().all(|rule| keeps(profiles[rule.left.index()], &rule.right))
    {
        return Ok(false);
    }
    let nullable = grammar.nullable();
    let has_all = |profile: Profile, sources: &[Form], forms: &[Form], by_shorter| -> Result<bool, Stop> {
        Ok((!profile.has_epsilon || sources.iter().any(|source| is_nullable(source, &nullable)))
            && are_derived(grammar, forms, sources, budget)?
            && is_covered(totals, profile, forms, by_shorter, budget)?)
    };
    for (nonterminal, forms) in complete {
        if !has_all(profiles[nonterminal.index()], &[vec![(*nonterminal).into()]], forms, true)? {
            return Ok(false);
        }
    }
    has_all(totals.profile(left), right, forms, false)
}

/// Where an attempt to match a form stands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Match {
    at: usize,
    /// The total before the piece at `at`.
    level: usize,
    is_inside: bool,
    /// A piece that is not ε counts 1, and a terminal 2. From 2 on, no nonterminal has the whole word.
    pieces: u8,
}

/// Whether each word with a profile, other than ε, can be cut to match one of the forms. A complete
/// nonterminal matches a piece with its profile, which, if `by_shorter`, must not be the whole word.
pub fn is_covered(
    totals: &Totals,
    profile: Profile,
    forms: &[Form],
    by_shorter: bool,
    budget: &Budget,
) -> Result<bool, Stop> {
    let reach = totals.reach;
    let mut levels: Vec<Interval> = (0..=reach).chain(-reach..0).map(Interval::point).collect();
    levels.push(Interval { low: reach + 1, high: Interval::ENDLESS });
    levels.push(Interval { low: -Interval::ENDLESS, high: -reach - 1 });
    // A symbol of the automata is a symbol of the word, with the level after it.
    let readings: Vec<(usize, usize)> = (0..totals.weights.len())
        .flat_map(|symbol| (0..levels.len()).map(move |level| (symbol, level)))
        .collect();
    budget.spend(readings.len() * (64 + levels.len()))?;
    let alphabet = Alphabet::new((0..readings.len()).map(|number| number.to_string()));
    let readings = || alphabet.symbols().zip(readings.iter().copied());

    let (mut words, end) =
        (NfaBuilder::new(alphabet.clone(), levels.len() + 1), StateId(levels.len() as u32));
    words.add_start(StateId(0));
    words.add_accepting(end);
    for (from, &before) in StateId::all(levels.len()).zip(&levels) {
        for (reading, (symbol, level)) in readings() {
            if before.plus(Interval::point(totals.weights[symbol])).meets(levels[level]) {
                let targets = [(profile.prefixes, StateId(level as u32)), (profile.whole, end)];
                for (_, to) in targets.into_iter().filter(|(allowed, _)| allowed.meets(levels[level])) {
                    words.add_move(from, Some(reading), to);
                }
            }
        }
    }

    let mut matches = NfaBuilder::new(alphabet.clone(), 0);
    for form in forms {
        let pieces = if by_shorter { 0 } else { 2 };
        let (mut states, first) =
            (Worklist::new(Match { at: 0, level: 0, is_inside: false, pieces }), matches.add_state());
        matches.add_start(first);
        while let Some((number, state)) = states.take() {
            budget.spend(8 * alphabet.len())?;
            let from = StateId(first.0 + number.0);
            if state.at == form.len() {
                if state.pieces == 2 {
                    matches.add_accepting(from);
                }
                continue;
            }
            let past = |level, more: u8| Match {
                at: state.at + 1,
                level,
                is_inside: false,
                pieces: (state.pieces + more).min(2),
            };
            let mut moves: Vec<(Option<Symbol>, Match)> = Vec::new();
            match totals.element(form, state.at) {
                Element::Terminal(wanted) => {
                    let fitting = readings().filter(|(_, (symbol, _))| *symbol == wanted.index());
                    moves.extend(fitting.map(|(reading, (_, level))| (Some(reading), past(level, 2))));
                }
                Element::Nonterminal(inner) if totals.complete.iter().any(|(it, _)| *it == inner) => {
                    let piece = totals.profiles[inner.index()];
                    moves.extend(
                        (piece.has_epsilon && !state.is_inside).then(|| (None, past(state.level, 0))),
                    );
                    for (reading, (_, level)) in readings() {
                        let weight = levels[level].minus(levels[state.level]);
                        moves.extend(piece.whole.holds(weight).then(|| (Some(reading), past(level, 1))));
                        moves.extend(
                            piece
                                .prefixes
                                .holds(weight)
                                .then_some((Some(reading), Match { is_inside: true, ..state })),
                        );
                    }
                }
                Element::Nonterminal(_) => {}
            }
            for (reading, next) in moves {
                let known = states.len();
                let to = StateId(first.0 + states.state(next).0);
                if states.len() > known {
                    matches.add_state();
                }
                matches.add_move(from, reading, to);
            }
        }
    }
    let [words, matches]: [Nfa; 2] = [words, matches].map(|builder| builder.build(StateNames::numbered()));
    Automaton::Nfa(&words).is_subset_of(Automaton::Nfa(&matches), budget)
}
