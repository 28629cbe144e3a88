//! Settling questions about context-free languages that no method always answers.

mod refute;

use self::refute::Refuter;
use crate::theory::alphabet::Word;
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::Grammar;

/// The steps in one unit of effort, which take about a second.
pub(crate) const STEPS: u64 = 60_000_000;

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
    /// By this word, which the grammar at this index has.
    Refuted(Word, usize),
    /// Every word shorter than this bears the claim out.
    Unknown(usize),
}

pub(crate) fn settle(
    relation: Relation,
    grammars: [&Grammar; 2],
    effort: u64,
    budget: &Budget,
) -> Result<Finding, Stop> {
    let mut refuter = Refuter { relation, grammars, cleared: 0 };
    let found = budget.attempt(STEPS.saturating_mul(effort), |budget| refuter.by_length(budget))?;
    Ok(match found.flatten() {
        Some((word, has)) if refuter.confirms(&word, has, budget)? => Finding::Refuted(word, has),
        _ => Finding::Unknown(refuter.cleared),
    })
}
