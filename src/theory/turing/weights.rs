//! Counts that no rule of a grammar lessens, even though some rules shorten.
//!
//! Textbook grammars shorten only to erase their markers. Not counting those, a form that is already
//! longer than a word can never become it.

use std::collections::{BTreeSet, VecDeque};

use super::unrestricted::{Letter, Production, Unrestricted};
use crate::theory::budget::{Budget, Stop};

/// How many sets of letters to leave out are tried, the smallest first.
const MOST_TRIED: usize = 500;
/// Each weight costs a pass over every form.
const MOST_KEPT: usize = 4;

/// The number of letters in a form, some letters not counted.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Weight {
    /// In order.
    pub light: Vec<Letter>,
}

impl Weight {
    pub fn of(&self, form: &[Letter]) -> usize {
        form.iter().filter(|letter| self.counts(letter)).count()
    }

    fn counts(&self, letter: &Letter) -> bool {
        self.light.binary_search(letter).is_err()
    }

    fn without(&self, letters: impl IntoIterator<Item = Letter>) -> Weight {
        let light: BTreeSet<Letter> = self.light.iter().copied().chain(letters).collect();
        Weight { light: light.into_iter().collect() }
    }

    /// The counted letters that are lost by the first rule that lessens the weight; none if no rule does.
    fn lost_in(&self, rules: &[Production], budget: &Budget) -> Result<Vec<Letter>, Stop> {
        budget.spend(4 * rules.len())?;
        let Some(rule) = rules.iter().find(|rule| self.of(&rule.left) > self.of(&rule.right)) else {
            return Ok(Vec::new());
        };
        budget.spend(rule.left.len() * (rule.left.len() + rule.right.len()))?;
        let times = |side: &[Letter], letter: &Letter| side.iter().filter(|&it| it == letter).count();
        let is_lost =
            |letter: &Letter| self.counts(letter) && times(&rule.left, letter) > times(&rule.right, letter);
        Ok(rule.left.iter().filter(|&letter| is_lost(letter)).copied().collect())
    }
}

impl Unrestricted {
    /// Some weights that no rule lessens, each leaving out as few letters as could be found.
    pub(super) fn weights(&self, budget: &Budget) -> Result<Vec<Weight>, Stop> {
        let (mut found, mut seen) = (Vec::<Weight>::new(), BTreeSet::new());
        let mut pending = VecDeque::from([Weight::default()]);
        while found.len() < MOST_KEPT
            && let Some(weight) = pending.pop_front()
        {
            if found.iter().any(|better| better.light.iter().all(|letter| !weight.counts(letter))) {
                continue;
            }
            let lost = weight.lost_in(&self.rules, budget)?;
            if lost.is_empty() {
                found.push(weight);
            } else if seen.len() < MOST_TRIED {
                let choices = lost.into_iter().map(|letter| weight.without([letter]));
                pending.extend(choices.take(MOST_TRIED).filter(|choice| seen.insert(choice.clone())));
            } else if pending.is_empty() && found.is_empty() {
                // With too many choices to try, leaving out all that is lost comes to an end too.
                pending.push_back(weight.without(lost));
            }
        }
        Ok(found)
    }
}
