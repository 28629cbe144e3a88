//! Settling questions about context-free languages that no method always answers.
//!
//! `refute` looks for a word against a claim, and `search` for a `certificate` of it. Neither is
//! believed: a word goes to the parser, and a certificate to `check`.

pub(crate) mod certificate;
pub(crate) mod check;
mod random;
mod refute;
mod search;
#[cfg(test)]
mod tests;

use self::certificate::Certificate;
use self::check::{Basis, Checked, check};
use self::refute::Refuter;
use crate::theory::alphabet::Word;
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::Grammar;

/// The steps in one unit of effort, which take about a second.
pub(crate) const STEPS: u64 = 50_000_000;

/// What is claimed of two grammars over one alphabet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Equal,
    Included,
    Disjoint,
    /// Of the first alone.
    Unambiguous,
}

#[derive(Debug)]
pub(crate) enum Finding {
    Proved(Box<Checked>),
    /// By this word, which the grammar at this index has.
    Refuted(Word, usize),
    /// Every word shorter than this bears the claim out.
    Unknown(usize),
}

/// Spends about `steps` on a claim. Most false claims fail on a short word, so those come first.
pub(crate) fn settle(
    relation: Relation,
    grammars: [&Grammar; 2],
    steps: u64,
    budget: &Budget,
) -> Result<Finding, Stop> {
    let mut refuter = Refuter { relation, grammars, cleared: 0 };
    let mut found = budget.attempt(steps / 100, |budget| refuter.by_length(budget))?.flatten();
    if found.is_none() {
        if let Some(checked) = proof(relation, grammars, steps / 2, budget)? {
            return Ok(Finding::Proved(Box::new(checked)));
        }
        found = budget.attempt(steps / 5 * 2, |budget| refuter.by_length(budget))?.flatten();
    }
    if found.is_none() {
        found = budget.attempt(steps / 20, |budget| refuter.at_random(budget))?.flatten();
        if let Some((word, has)) = &mut found {
            budget.attempt(steps / 5, |budget| refuter.shorten(word, *has, budget))?;
        }
    }
    Ok(match found {
        Some((word, has)) if refuter.confirms(&word, has, budget)? => Finding::Refuted(word, has),
        _ => Finding::Unknown(refuter.cleared),
    })
}

fn proof(
    relation: Relation,
    grammars: [&Grammar; 2],
    steps: u64,
    budget: &Budget,
) -> Result<Option<Checked>, Stop> {
    if relation == Relation::Unambiguous {
        for mirrored in [false, true] {
            let certificate = Certificate::Deterministic { mirrored };
            if let Some(Some(checked)) =
                budget.attempt(steps / 2, |budget| check(relation, grammars, certificate, budget))?
            {
                return Ok(Some(checked));
            }
        }
    }
    let found = budget
        .attempt(steps, |budget| search::argument(&Basis::of(relation, grammars, budget)?, steps, budget))?;
    // The check has no limit of its own: it repeats a part of what the search has done.
    found.flatten().map_or(Ok(None), |argument| {
        let checked = check(relation, grammars, Certificate::Lemmas(argument), budget)?;
        debug_assert!(checked.is_some(), "the search made a certificate that the checker refuses");
        Ok(checked)
    })
}
