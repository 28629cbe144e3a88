//! Words by random derivations, which reach lengths and rules that no listing does.

use fastrand::Rng;

use crate::theory::alphabet::Word;
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::{Element, Grammar, Rule};

/// A derivation that is longer than this is given up.
const MOST_STEPS: usize = 2000;

pub struct RandomWords<'a> {
    grammar: &'a Grammar,
    /// For each nonterminal that has a word, a rule that leads to one in the fewest levels.
    way_out: Vec<Option<&'a Rule>>,
}

impl<'a> RandomWords<'a> {
    pub fn of(grammar: &'a Grammar) -> Self {
        let mut way_out: Vec<Option<&Rule>> = vec![None; grammar.nonterminal_count()];
        for _ in 0..64 {
            let is_ready = |rule: &&Rule| {
                way_out[rule.left.index()].is_none()
                    && rule.nonterminals().all(|it| way_out[it.index()].is_some())
            };
            let ready: Vec<&Rule> = grammar.rules().iter().filter(is_ready).collect();
            ready.into_iter().rev().for_each(|rule| way_out[rule.left.index()] = Some(rule));
        }
        Self { grammar, way_out }
    }

    /// A word of the form, in which about `choices` rules are chosen at random, at random places.
    pub fn word(
        &self,
        form: &[Element],
        choices: usize,
        rng: &mut Rng,
        budget: &Budget,
    ) -> Result<Option<Word>, Stop> {
        let mut form = form.to_vec();
        for step in 0..MOST_STEPS {
            budget.spend(8 + form.len())?;
            let places: Vec<_> =
                form.iter().enumerate().filter_map(|(at, it)| Some((at, it.nonterminal()?))).collect();
            let Some((at, own)) = rng.choice(places) else {
                return Ok(Some(form.iter().filter_map(|it| it.terminal()).collect()));
            };
            // Of three rules, one that goes on is preferred, or most words would be very short.
            let tries = [(); 3].map(|()| rng.choice(self.grammar.rules_of(own)));
            let chosen =
                tries.into_iter().flatten().find(|rule| rule.nonterminals().next().is_some()).or(tries[0]);
            let Some(rule) = (if step < choices { chosen } else { self.way_out[own.index()] }) else { break };
            form.splice(at..=at, rule.right.iter().copied());
        }
        Ok(None)
    }
}
