//! Greibach normal form.

use super::recursion::{Draft, Tails};
use super::{Change, Steps};
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::{Element, Grammar, Nonterminal, Rule};
use crate::theory::graph::Components;

impl Grammar {
    /// Whether every rule is a terminal and then nonterminals, or `S -> ε` for a start on no right side.
    pub(crate) fn is_gnf(&self) -> bool {
        self.rule_outside_gnf().is_none()
    }

    pub(crate) fn rule_outside_gnf(&self) -> Option<&Rule> {
        self.rule_outside(|right| match right {
            [Element::Terminal(_), rest @ ..] => rest.iter().all(|element| element.terminal().is_none()),
            _ => false,
        })
    }

    /// By the textbook's substitutions, or where those explode, by left corners in polynomial size.
    pub(crate) fn gnf(&self, steps: &mut Steps, budget: &Budget) -> Result<Grammar, Stop> {
        let proper = self
            .tidy(steps, budget)?
            .without_epsilon(steps, budget)?
            .without_units(steps, budget)?
            .tidy(steps, budget)?;
        let mut trial = steps.clone();
        let by_textbook = match proper.substitute_in_order(Tails::EpsilonFree, &mut trial, budget)? {
            Some(ordered) => {
                let ordered = ordered.tidy(&mut trial, budget)?;
                ordered.substitute_leading(proper.substitution_allowance(), budget)?
            }
            None => None,
        };
        let led_by_terminals = match by_textbook {
            Some(grammar) => {
                *steps = trial;
                grammar
            }
            None => {
                let by_corners = proper.by_left_corners(steps, budget)?.without_epsilon(steps, budget)?;
                by_corners.substitute_leading(usize::MAX, budget)?.expect("the allowance has no end")
            }
        };
        let grammar =
            steps.after(Change::SubstituteLeading, led_by_terminals, budget)?.tidy(steps, budget)?;
        steps.after(Change::NameLaterTerminals, grammar.name_terminals(1), budget)
    }

    /// Makes every rule begin with a terminal, in a grammar without left recursion or inner ε-rules.
    fn substitute_leading(&self, mut allowance: usize, budget: &Budget) -> Result<Option<Grammar>, Stop> {
        let mut draft = Draft::of(self);
        for &left in Components::of(&self.left_corners()).iter().flatten() {
            if draft.substitute(Nonterminal(left), |_| true, &mut allowance, budget)?.is_none() {
                return Ok(None);
            }
        }
        Ok(Some(draft.to_grammar()))
    }
}
