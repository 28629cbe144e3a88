//! Choosing a step that settles a goal outright, and guessing what that step must be told.

use super::helpers::plainly_regular;
use super::samples::Samples;
use super::shapes::Shapes;
use super::weights::Weighings;
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::{Element, Grammar, Nonterminal, Rule};
use crate::theory::graph::{Components, reached};
use crate::theory::proof::certificate::{Form, Goal, Step};
use crate::theory::proof::check::{decides, uses};

pub struct Deciders<'a> {
    grammar: &'a Grammar,
    is_regular: Vec<bool>,
    /// The nonterminals with a rule that recurs in its middle, as `F -> (E)` does.
    nesting: Vec<Nonterminal>,
    uses: Vec<Vec<u32>>,
    shapes: Shapes<'a>,
    weighings: Weighings<'a>,
}

impl<'a> Deciders<'a> {
    /// The first `own` nonterminals are the claim's, and the others are helpers.
    pub fn new(grammar: &'a Grammar, own: usize) -> Self {
        let uses = uses(grammar);
        let groups = Components::of(&uses);
        let nests = |rule: &&Rule| {
            let middle = rule.right.get(1..rule.right.len().saturating_sub(1)).unwrap_or_default();
            let recurs = |it: &Element| it.nonterminal().is_some_and(|it| groups.together(it.0, rule.left.0));
            middle.iter().any(recurs) && !rule.right.first().into_iter().chain(rule.right.last()).any(recurs)
        };
        let mut nesting: Vec<Nonterminal> =
            grammar.rules().iter().filter(nests).map(|rule| rule.left).collect();
        nesting.dedup();
        Self {
            grammar,
            nesting,
            uses,
            is_regular: plainly_regular(grammar),
            shapes: Shapes::new(grammar),
            weighings: Weighings::new(grammar, own),
        }
    }

    /// Each method may take `steps`.
    pub fn step_for(
        &mut self,
        goal: &Goal,
        samples: &mut Samples,
        steps: u64,
        budget: &Budget,
    ) -> Result<Option<Step>, Stop> {
        let confirmed = |step: Option<Step>, budget: &Budget| -> Result<Option<Step>, Stop> {
            let Some(step) = step else { return Ok(None) };
            Ok(decides(self.grammar, goal, &step, budget)?.then_some(step))
        };
        let is_regular =
            |form: &Form| form.iter().all(|it| it.nonterminal().is_none_or(|it| self.is_regular[it.index()]));
        let is_apart = matches!(goal, Goal::Apart(..));
        let may_be_regular = is_apart || goal.forms().any(is_regular);
        let [on_left, on_right] = [0..1, 1..usize::MAX].map(|side| {
            let forms = goal.forms().take(side.end).skip(side.start);
            reached(&self.uses, forms.flatten().filter_map(|it| Some(it.nonterminal()?.0)))
        });
        let mut opaque = self.nesting.clone();
        opaque.retain(|it| on_left[it.index()]);
        let is_shared = !is_apart && !opaque.is_empty() && opaque.iter().all(|it| on_right[it.index()]);
        for method in 0..4 {
            let step = budget.attempt(steps, |budget| match (method, goal) {
                (0, _) => confirmed(may_be_regular.then_some(Step::Regular), budget),
                (1, _) => confirmed(is_shared.then(|| Step::RegularOver(opaque.clone())), budget),
                (2, _) => {
                    confirmed(self.shapes.blocks_for(goal.first(), budget)?.map(Step::Exponents), budget)
                }
                (_, Goal::Apart(..)) => confirmed(Some(Step::Counts), budget),
                (_, Goal::Within(left, right)) => {
                    self.weighings.step_for(left, right, &on_right, samples, budget)
                }
            })?;
            if let Some(step) = step.flatten() {
                return Ok(Some(step));
            }
        }
        Ok(None)
    }
}
