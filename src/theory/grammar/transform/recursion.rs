//! Removing left recursion: by substitution as textbooks do, or by left corners where that explodes.

use rustc_hash::FxHashMap;

use super::{Change, Steps};
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::{Element, Grammar, GrammarBuilder, Nonterminal, Rule};
use crate::theory::graph::{Components, has_cycle};

/// How a tail `A'` stops.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tails {
    /// `A' -> αA' | ε`
    WithEpsilon,
    /// `A' -> α | αA'`
    EpsilonFree,
}

impl Grammar {
    /// A grammar in which no nonterminal derives a string that begins with itself.
    pub(crate) fn without_left_recursion(&self, steps: &mut Steps, budget: &Budget) -> Result<Grammar, Stop> {
        if !self.is_left_recursive() {
            return Ok(self.clone());
        }
        // Substitution is sure to work only without ε-rules and cycles, but often does with them,
        // and then changes the least.
        let mut trial = steps.clone();
        if let Some(result) = self.substitute_in_order(Tails::WithEpsilon, &mut trial, budget)?
            && !result.is_left_recursive()
        {
            *steps = trial;
            return Ok(result);
        }
        let mut grammar = self.clone();
        if grammar.nullable().contains(&true) {
            grammar = grammar.without_epsilon(steps, budget)?;
        }
        if has_cycle(&grammar.graph(Rule::unit)) {
            grammar = grammar.without_units(steps, budget)?;
        }
        let mut trial = steps.clone();
        if let Some(result) = grammar.substitute_in_order(Tails::WithEpsilon, &mut trial, budget)? {
            *steps = trial;
            return Ok(result);
        }
        grammar.without_units(steps, budget)?.tidy(steps, budget)?.by_left_corners(steps, budget)
    }

    /// How many symbols substitution may copy before a polynomial method takes over.
    pub(super) fn substitution_allowance(&self) -> usize {
        20_000 + 20 * self.written_size()
    }

    /// Paull's algorithm, within each group of nonterminals that begin with one another.
    /// `None` if the rules grow too much.
    pub(super) fn substitute_in_order(
        &self,
        tails: Tails,
        steps: &mut Steps,
        budget: &Budget,
    ) -> Result<Option<Grammar>, Stop> {
        let groups = Components::of(&self.left_corners());
        let mut draft = Draft::of(self);
        let mut allowance = self.substitution_allowance();
        for current in self.nonterminals() {
            let is_earlier = |other: Nonterminal| other < current && groups.together(other.0, current.0);
            match draft.substitute(current, is_earlier, &mut allowance, budget)? {
                None => return Ok(None),
                Some(true) => steps.record(Change::SubstituteEarlier(current), || draft.to_grammar()),
                Some(false) => {}
            }
            if draft.right_sides[current.index()].iter().any(|right| right.first() == Some(&current.into())) {
                let tail = draft.remove_immediate_recursion(current, tails);
                steps.record(Change::RemoveImmediateRecursion { of: current, tail }, || draft.to_grammar());
            }
        }
        Ok(Some(draft.to_grammar()))
    }

    /// Rosenkrantz and Lewis's construction, for a grammar without unit rules or inner ε-rules.
    /// `[A-B]` derives what is left of an `A` once a `B` has been found at its front.
    pub(super) fn by_left_corners(&self, steps: &mut Steps, budget: &Budget) -> Result<Grammar, Stop> {
        let mut builder = GrammarBuilder::like(self);
        let mut is_goal = vec![false; self.nonterminal_count()];
        is_goal[self.start().index()] = true;
        for element in self.rules().iter().flat_map(|rule| rule.right.iter().skip(1)) {
            if let Element::Nonterminal(goal) = element {
                is_goal[goal.index()] = true;
            }
        }
        for goal in self.nonterminals().filter(|goal| is_goal[goal.index()]) {
            let name = |corner| format!("[{}-{}]", self.name(goal), self.name(corner));
            let mut rests = FxHashMap::from_iter([(goal, builder.fresh(&name(goal)))]);
            builder.add(rests[&goal], []);
            let mut pending = vec![goal];
            while let Some(corner) = pending.pop() {
                let rest = rests[&corner];
                for rule in self.rules_of(corner) {
                    let (left, found) = match rule.right.first() {
                        Some(&Element::Nonterminal(first)) => {
                            let left = *rests.entry(first).or_insert_with(|| {
                                pending.push(first);
                                builder.fresh(&name(first))
                            });
                            (left, 1)
                        }
                        _ => (goal, 0),
                    };
                    builder.add_within(left, [&rule.right[found..], &[rest.into()]].concat(), budget)?;
                }
            }
        }
        steps.after(Change::LeftCorners, builder.build(self.start()).reduced(), budget)
    }
}

/// A grammar that is rewritten one nonterminal at a time.
#[derive(Clone)]
pub(super) struct Draft {
    names: GrammarBuilder,
    start: Nonterminal,
    pub right_sides: Vec<Vec<Vec<Element>>>,
}

impl Draft {
    pub fn of(grammar: &Grammar) -> Self {
        let right_sides_of = |left| grammar.rules_of(left).iter().map(|rule| rule.right.clone()).collect();
        Self {
            names: GrammarBuilder::like(grammar),
            start: grammar.start(),
            right_sides: grammar.nonterminals().map(right_sides_of).collect(),
        }
    }

    pub fn to_grammar(&self) -> Grammar {
        let mut builder = self.names.clone();
        for (left, right_sides) in (0..).zip(&self.right_sides) {
            for right in right_sides {
                builder.add(Nonterminal(left), &right[..]);
            }
        }
        builder.build(self.start)
    }

    /// A new nonterminal `A'` for `A`, with no rule yet.
    pub fn add_tail(&mut self, of: Nonterminal) -> Nonterminal {
        self.right_sides.push(Vec::new());
        let name = self.names.name(of).to_owned();
        self.names.fresh(&name)
    }

    /// Replaces the chosen nonterminals at the front of `left`'s rules by their right sides, each
    /// in its turn. Says whether there was one, or `None` once the allowance is used up.
    pub fn substitute(
        &mut self,
        left: Nonterminal,
        is_chosen: impl Fn(Nonterminal) -> bool,
        allowance: &mut usize,
        budget: &Budget,
    ) -> Result<Option<bool>, Stop> {
        // Right sides are held backwards here, so that replacing the front copies nothing else.
        // With each goes the last nonterminal replaced in it, whose turn has passed.
        let backwards = |right: Vec<Element>| (right.into_iter().rev().collect::<Vec<_>>(), None);
        let mut pending: Vec<_> = self.right_sides[left.index()].drain(..).rev().map(backwards).collect();
        let mut changed = false;
        while let Some((mut right, passed)) = pending.pop() {
            let front = right.last().and_then(|front| front.nonterminal());
            let Some(front) = front.filter(|&front| is_chosen(front) && Some(front) > passed) else {
                right.reverse();
                self.right_sides[left.index()].push(right);
                continue;
            };
            changed = true;
            right.pop();
            for (number, replacement) in self.right_sides[front.index()].iter().enumerate().rev() {
                let cost = 1 + replacement.len() + if number == 0 { 0 } else { right.len() };
                budget.spend(cost)?;
                let Some(rest) = allowance.checked_sub(cost) else { return Ok(None) };
                *allowance = rest;
                let mut replaced = if number == 0 { std::mem::take(&mut right) } else { right.clone() };
                replaced.extend(replacement.iter().rev());
                pending.push((replaced, Some(front)));
            }
        }
        Ok(Some(changed))
    }

    /// Turns `A -> Aα | β` into `A -> βA'` and a tail `A'` for the αs, if one is needed.
    fn remove_immediate_recursion(&mut self, left: Nonterminal, tails: Tails) -> Option<Nonterminal> {
        let (mut repeats, beginnings): (Vec<_>, Vec<_>) =
            self.right_sides[left.index()].drain(..).partition(|right| right.first() == Some(&left.into()));
        repeats.retain(|right| right.len() > 1);
        if repeats.is_empty() || beginnings.is_empty() {
            self.right_sides[left.index()] = beginnings;
            return None;
        }
        let tail = self.add_tail(left);
        let followed_by_tail = |right_sides: Vec<Vec<Element>>| {
            let with_tail: Vec<_> =
                right_sides.iter().map(|right| [right, &[tail.into()][..]].concat()).collect();
            if tails == Tails::EpsilonFree { [right_sides, with_tail].concat() } else { with_tail }
        };
        self.right_sides[left.index()] = followed_by_tail(beginnings);
        self.right_sides[tail.index()] =
            followed_by_tail(repeats.iter().map(|right| right[1..].to_vec()).collect());
        if tails == Tails::WithEpsilon {
            self.right_sides[tail.index()].push(Vec::new());
        }
        Some(tail)
    }
}
