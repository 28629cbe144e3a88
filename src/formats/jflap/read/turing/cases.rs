//! Sorts the transitions of a state into cases by what is under the heads, since a rule of ours can
//! say neither "any but x" nor "unless a rule further in applies".

use super::blocks::Arrow;
use super::labels::{Letter, Pattern};
use crate::formats::jflap::combinations;
use crate::theory::budget::{Budget, Stop};

/// What is under one head.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Scanned {
    /// `None` is the blank.
    Symbol(Option<Letter>),
    Any,
    /// Any symbol that no case of the state names on that tape.
    Other,
}

pub struct Case<'m> {
    pub scanned: Vec<Scanned>,
    /// `None` where the machine halts, although a case with [`Scanned::Other`] would match.
    pub arrow: Option<Arrow<'m>>,
}

pub fn cases<'m>(arrows: &[Arrow<'m>], budget: &Budget) -> Result<Vec<Case<'m>>, Stop> {
    let Some(first) = arrows.first() else { return Ok(Vec::new()) };
    let reads = |arrow: &Arrow<'m>| arrow.transition.labels.iter().map(|label| &label.read);
    let mut cases = Vec::new();
    if arrows
        .iter()
        .all(|arrow| arrow.level == first.level && !reads(arrow).any(|read| matches!(read, Pattern::Not(_))))
    {
        for &arrow in arrows {
            let choices: Vec<_> = reads(&arrow).map(|read| classes([read].into_iter())).collect();
            for scanned in combinations(&choices, budget)? {
                cases.push(Case { scanned, arrow: Some(arrow) });
            }
        }
        return Ok(cases);
    }
    let on_tape = |tape: usize| classes(arrows.iter().map(move |arrow| &arrow.transition.labels[tape].read));
    let choices: Vec<_> = (0..first.transition.labels.len()).map(on_tape).collect();
    let mut unmatched = Vec::new();
    for scanned in combinations(&choices, budget)? {
        budget.spend(arrows.len() * scanned.len())?;
        let matching =
            arrows.iter().filter(|arrow| reads(arrow).zip(&scanned).all(|(read, &it)| matches(read, it)));
        let Some(innermost) = matching.clone().next() else {
            unmatched.push(scanned);
            continue;
        };
        for &arrow in matching.take_while(|arrow| arrow.level == innermost.level) {
            budget.spend(16 * scanned.len())?;
            cases.push(Case { scanned: scanned.clone(), arrow: Some(arrow) });
        }
    }
    let matched = cases.len();
    for scanned in unmatched {
        budget.spend(matched)?;
        let covers = |case: &Case<'_>| {
            case.scanned.iter().zip(&scanned).all(|(&wide, &it)| wide == it || wide == Scanned::Other)
        };
        if cases[..matched].iter().any(covers) {
            cases.push(Case { scanned, arrow: None });
        }
    }
    Ok(cases)
}

/// The kinds of symbol that these patterns tell apart.
fn classes<'p>(patterns: impl Iterator<Item = &'p Pattern> + Clone) -> Vec<Scanned> {
    let mut classes: Vec<Scanned> =
        patterns.clone().flat_map(Pattern::named).map(|&letter| Scanned::Symbol(letter)).collect();
    classes.sort_unstable();
    classes.dedup();
    if patterns.into_iter().any(Pattern::is_wild) {
        classes.push(if classes.is_empty() { Scanned::Any } else { Scanned::Other });
    }
    classes
}

fn matches(pattern: &Pattern, scanned: Scanned) -> bool {
    let is_named = matches!(scanned, Scanned::Symbol(letter) if pattern.named().contains(&letter));
    is_named != pattern.is_wild()
}
