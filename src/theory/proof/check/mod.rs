//! The checker of certificates: the only code that can make a [`Checked`]. It searches for nothing,
//! and uses nothing of the search.
//!
//! Lemmas may use one another in a circle. Were one false, take a word against it, and the smallest
//! derivation of that word from its form. The lemma's step then gives a word against one of its
//! premises, and so on for ever. Each use of a lemma is a [`Descent`], and [`is_well_founded`] sees
//! that no such chain can go on for ever.

mod basis;
mod exponents;
mod forms;
mod regular;
mod semilinear;
mod totals;

pub(crate) use basis::Basis;
pub(super) use exponents::shape;
pub(crate) use exponents::vectors;
pub(super) use forms::{Derivations, LONGEST_FORM, grammar_of, is_nullable, without_common_ends};
pub(crate) use regular::uses;
pub(super) use regular::{Fit, automaton, linear_side, outside};
pub(crate) use semilinear::Linear;
pub(super) use totals::is_covered;
pub(crate) use totals::{Interval, Profile};

use super::Relation;
use super::certificate::{Argument, Certificate, Goal, Lemma, Reason, Step, replaced};
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::tables::LrMethod;
use crate::theory::grammar::{Element, Grammar};
use crate::theory::graph::{Components, has_cycle};

/// A certificate that has been found to prove its claim.
#[derive(Debug)]
pub(crate) struct Checked {
    certificate: Certificate,
    goals: Vec<Goal>,
}

impl Checked {
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// What the claim comes to.
    pub fn goals(&self) -> &[Goal] {
        &self.goals
    }
}

/// What becomes of a word against a lemma, on the way to one of its premises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Descent {
    /// The word is shorter.
    Shorter,
    /// The word is no longer, and its derivation is smaller.
    Unfolded,
    /// Neither is larger.
    Same,
    /// The word is the same, with some other derivation.
    Rewritten,
}

pub(super) fn check(
    relation: Relation,
    grammars: [&Grammar; 2],
    certificate: Certificate,
    budget: &Budget,
) -> Result<Option<Checked>, Stop> {
    let (holds, goals) = match &certificate {
        Certificate::Deterministic { mirrored } => {
            let grammar = if *mirrored { grammars[0].reverse().reduced() } else { grammars[0].reduced() };
            (relation == Relation::Unambiguous && grammar.is_lr(LrMethod::Canonical, budget)?, Vec::new())
        }
        Certificate::Lemmas(argument) => {
            let basis = Basis::of(relation, grammars, budget)?;
            (is_about(argument, &basis) && is_sound(argument, &basis.goals, budget)?, basis.goals)
        }
    };
    Ok(holds.then_some(Checked { certificate, goals }))
}

/// Whether the claim's nonterminals have just the claim's rules, and every symbol is one of the grammar's.
fn is_about(argument: &Argument, basis: &Basis) -> bool {
    let (ours, theirs) = (&basis.grammar, &argument.grammar);
    ours.alphabet() == theirs.alphabet()
        && ours.nonterminal_count() <= theirs.nonterminal_count()
        && ours.nonterminals().all(|left| ours.rules_of(left) == theirs.rules_of(left))
        && argument
            .lemmas
            .iter()
            .flat_map(|lemma| lemma.goal.forms())
            .all(|form| forms::is_over(theirs, form))
}

fn is_sound(argument: &Argument, goals: &[Goal], budget: &Budget) -> Result<bool, Stop> {
    let checker = Checker { argument, nullable: argument.grammar.nullable(), budget };
    let mut uses = Vec::new();
    for lemma in &argument.lemmas {
        let Some(premises) = checker.premises(lemma)? else { return Ok(false) };
        uses.push(premises);
    }
    Ok(checker.settle_all(goals, &argument.reasons)? && is_well_founded(&uses))
}

/// Whether each circle of uses shortens the word, or else shrinks its derivation and never swaps it.
pub(super) fn is_well_founded(uses: &[Vec<(usize, Descent)>]) -> bool {
    let graph = |keep: fn(Descent) -> bool| -> Vec<Vec<u32>> {
        let kept = |uses: &Vec<(usize, Descent)>| {
            uses.iter().filter(|it| keep(it.1)).map(|it| it.0 as u32).collect()
        };
        uses.iter().map(kept).collect()
    };
    let circles = Components::of(&graph(|descent| descent != Descent::Shorter));
    let rewritten = graph(|descent| descent == Descent::Rewritten);
    (0..).zip(&rewritten).all(|(from, used)| used.iter().all(|&to| !circles.together(from, to)))
        && !has_cycle(&graph(|descent| descent == Descent::Same))
}

struct Checker<'a> {
    argument: &'a Argument,
    nullable: Vec<bool>,
    budget: &'a Budget,
}

impl Checker<'_> {
    /// The lemmas that this one follows from, unless its step is wrong.
    fn premises(&self, Lemma { goal, step }: &Lemma) -> Result<Option<Vec<(usize, Descent)>>, Stop> {
        let grammar = &self.argument.grammar;
        let mut uses = Vec::new();
        let (goals, cases, descent) = match (step, goal) {
            (Step::Unfold { second, at, cases }, _) => {
                let Some(goals) = goal.unfolded(grammar, *second, *at) else { return Ok(None) };
                (goals, cases, Descent::Unfolded)
            }
            (Step::Replace { parts, cases }, Goal::Within(left, right)) => {
                let (mut choices, mut done) = (Vec::new(), 0);
                for (part, lemma) in parts {
                    match self.argument.lemmas.get(*lemma).map(|lemma| &lemma.goal) {
                        Some(Goal::Within(form, larger))
                            if done <= part.start && left.get(part.clone()) == Some(&form[..]) =>
                        {
                            choices.push((part.clone(), &larger[..]));
                        }
                        _ => return Ok(None),
                    }
                    done = part.end;
                    uses.push((*lemma, descent_to(left, part, &self.nullable)));
                }
                let goals =
                    replaced(left, &choices).into_iter().map(|form| Goal::Within(form, right.clone()));
                (goals.collect(), cases, if parts.is_empty() { Descent::Same } else { Descent::Rewritten })
            }
            _ => return Ok(decides(grammar, goal, step, self.budget)?.then_some(uses)),
        };
        uses.extend(cases.iter().flatten().map(|&lemma| (lemma, descent)));
        Ok(self.settle_all(&goals, cases)?.then_some(uses))
    }

    fn settle_all(&self, goals: &[Goal], reasons: &[Reason]) -> Result<bool, Stop> {
        for (goal, &reason) in goals.iter().zip(reasons) {
            if !self.settles(goal, reason)? {
                return Ok(false);
            }
        }
        Ok(goals.len() == reasons.len())
    }

    fn settles(&self, goal: &Goal, reason: Reason) -> Result<bool, Stop> {
        let lemma = reason.map(|number| self.argument.lemmas.get(number).map(|lemma| &lemma.goal));
        let derived = |forms, from| forms::are_derived(&self.argument.grammar, forms, from, self.budget);
        Ok(match (goal, lemma) {
            (Goal::Within(left, right), None) => derived(std::slice::from_ref(left), right)?,
            (Goal::Within(left, right), Some(Some(Goal::Within(form, smaller)))) => {
                form == left && derived(smaller, right)?
            }
            (Goal::Apart(first, second), _) => {
                match (without_common_ends(first, second, &self.nullable), lemma) {
                    (None, None) => true,
                    (Some(rests), Some(Some(Goal::Apart(a, b)))) => rests == [a, b] || rests == [b, a],
                    _ => false,
                }
            }
            _ => false,
        })
    }
}

/// From a word of a form to the piece of it that a part derives.
pub(super) fn descent_to(form: &[Element], part: &std::ops::Range<usize>, nullable: &[bool]) -> Descent {
    let may_be_all = is_nullable(&form[..part.start], nullable) && is_nullable(&form[part.end..], nullable);
    if may_be_all { Descent::Same } else { Descent::Shorter }
}

/// Whether a step that uses no lemma proves the goal.
pub(super) fn decides(grammar: &Grammar, goal: &Goal, step: &Step, budget: &Budget) -> Result<bool, Stop> {
    match (step, goal) {
        (Step::Regular, _) => regular::decides(grammar, goal, budget),
        (Step::RegularOver(opaque), Goal::Within(..)) => {
            regular::decides(&regular::with_opaque(grammar.within(budget)?, opaque), goal, budget)
        }
        (Step::Exponents(blocks), _) => exponents::decides(grammar, goal, blocks, budget),
        (Step::Counts, Goal::Apart(first, second)) => {
            exponents::counts_differ(grammar, first, second, budget)
        }
        (Step::Totals(totals, forms), Goal::Within(left, right)) => {
            totals::decides(grammar, totals, left, right, forms, budget)
        }
        _ => Ok(false),
    }
}
