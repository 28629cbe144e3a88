//! A proof as plain data: what the search hands to the checker. Nothing in it is trusted.

use std::ops::Range;

use super::check::Profile;
use crate::theory::alphabet::Word;
use crate::theory::grammar::{Element, Grammar, Nonterminal};

/// A string of terminals and nonterminals, which stands for the words that it derives.
pub(crate) type Form = Vec<Element>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Goal {
    /// Each word of the form is a word of one of the others.
    Within(Form, Vec<Form>),
    /// The two share no word.
    Apart(Form, Form),
}

/// The number of the lemma that settles a goal, or `None` for a goal that is plain: its form is
/// derived from one on the right, or its two forms begin or end differently.
pub(crate) type Reason = Option<usize>;

#[derive(Clone, Debug)]
pub(crate) enum Certificate {
    /// The grammar, or its mirror image, is LR(1).
    Deterministic {
        mirrored: bool,
    },
    Lemmas(Argument),
}

#[derive(Clone, Debug)]
pub(crate) struct Argument {
    /// The grammar of the claim, perhaps with more nonterminals after its own.
    pub grammar: Grammar,
    /// One for each goal of the claim.
    pub reasons: Vec<Reason>,
    pub lemmas: Vec<Lemma>,
}

#[derive(Clone, Debug)]
pub(crate) struct Lemma {
    pub goal: Goal,
    pub step: Step,
}

#[derive(Clone, Debug)]
pub(crate) enum Step {
    /// A case for each rule of the nonterminal at this place of the first form, or of the `second`.
    Unfold { second: bool, at: usize, cases: Vec<Reason> },
    /// These parts of the form are within the right sides of these lemmas. There is a case for each
    /// way to put such forms in their places.
    Replace { parts: Vec<(Range<usize>, usize)>, cases: Vec<Reason> },
    /// A finite automaton can stand in for one side.
    Regular,
    /// The same, where these nonterminals are not unfolded, but taken for symbols.
    RegularOver(Vec<Nonterminal>),
    /// The first form's words are of the shape w₁*…wₖ*, and the sets of exponents are compared.
    Exponents(Vec<Word>),
    /// No word of the one form has each symbol as often as a word of the other.
    Counts,
    /// A running total describes the words of both sides. The forms are derived from the right side,
    /// and between them match every word with the left side's profile.
    Totals(Totals, Vec<Form>),
}

/// What weights for the symbols tell about each nonterminal.
#[derive(Clone, Debug)]
pub(crate) struct Totals {
    pub weights: Vec<i64>,
    /// Whether words are read from the right.
    pub mirrored: bool,
    /// For each nonterminal, a profile that all its words have.
    pub profiles: Vec<Profile>,
    /// The nonterminals that have every word with their profile, each with forms that show it.
    pub complete: Vec<(Nonterminal, Vec<Form>)>,
    /// The totals beyond this, either way, are not told apart.
    pub reach: i64,
}

impl Goal {
    pub fn forms(&self) -> impl Iterator<Item = &Form> {
        let (first, rest) = match self {
            Goal::Within(left, right) => (left, &right[..]),
            Goal::Apart(first, second) => (first, std::slice::from_ref(second)),
        };
        std::iter::once(first).chain(rest)
    }

    pub fn first(&self) -> &Form {
        let (Goal::Within(first, _) | Goal::Apart(first, _)) = self;
        first
    }

    /// The goal of each case, if the nonterminal at a place is unfolded.
    pub fn unfolded(&self, grammar: &Grammar, second: bool, at: usize) -> Option<Vec<Goal>> {
        let form = match self {
            Goal::Apart(_, form) if second => form,
            _ => self.first(),
        };
        let case = |middle: &[Element]| {
            let form = [&form[..at], middle, &form[at + 1..]].concat();
            match self {
                Goal::Within(_, right) => Goal::Within(form, right.clone()),
                Goal::Apart(first, _) if second => Goal::Apart(first.clone(), form),
                Goal::Apart(_, other) => Goal::Apart(form, other.clone()),
            }
        };
        Some(grammar.rules_of(form.get(at)?.nonterminal()?).iter().map(|rule| case(&rule.right)).collect())
    }
}

/// Each form that comes of putting one of its choices in the place of each part. The parts are in order.
pub(crate) fn replaced(form: &[Element], parts: &[(Range<usize>, &[Form])]) -> Vec<Form> {
    let (mut results, mut done) = (vec![Form::new()], 0);
    for (part, choices) in parts {
        let between = &form[done..part.start];
        let extend =
            |front: &Form| choices.iter().map(|it| [front, between, it].concat()).collect::<Vec<_>>();
        results = results.iter().flat_map(extend).collect();
        done = part.end;
    }
    results.iter_mut().for_each(|result| result.extend(&form[done..]));
    results
}

impl Step {
    /// The numbers of the lemmas that it uses.
    pub fn premises(&mut self) -> Vec<&mut usize> {
        match self {
            Step::Unfold { cases, .. } => cases.iter_mut().flatten().collect(),
            Step::Replace { parts, cases } => {
                parts.iter_mut().map(|(_, lemma)| lemma).chain(cases.iter_mut().flatten()).collect()
            }
            _ => Vec::new(),
        }
    }
}
