//! Chomsky normal form, by three orders of the same steps.

use rustc_hash::FxHashMap;

use super::{Change, Steps};
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::{Element, Grammar, GrammarBuilder, Nonterminal, Rule};

/// The order in which the steps are taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ChomskyMethod {
    /// Long rules are cut before ε-rules go, which keeps the result small.
    Polynomial,
    Sipser,
    /// Allows terminals in pairs, and loses the words shorter than two.
    LewisPapadimitriou,
}

impl Grammar {
    /// Whether every rule is `A -> BC`, `A -> a`, or `S -> ε` for a start on no right side.
    pub(crate) fn is_cnf(&self) -> bool {
        self.rule_outside_cnf().is_none()
    }

    pub(crate) fn rule_outside_cnf(&self) -> Option<&Rule> {
        self.rule_outside(|right| {
            matches!(right, [Element::Terminal(_)] | [Element::Nonterminal(_), Element::Nonterminal(_)])
        })
    }

    /// The first rule whose right side does not fit, but for `S -> ε` with a start that is on no right side.
    pub(super) fn rule_outside(&self, fits: impl Fn(&[Element]) -> bool) -> Option<&Rule> {
        let is_allowed_epsilon = |rule: &Rule| {
            rule.right.is_empty() && rule.left == self.start() && !self.start_is_on_a_right_side()
        };
        self.rules().iter().find(|rule| !fits(&rule.right) && !is_allowed_epsilon(rule))
    }

    pub(crate) fn cnf(
        &self,
        method: ChomskyMethod,
        steps: &mut Steps,
        budget: &Budget,
    ) -> Result<Grammar, Stop> {
        match method {
            ChomskyMethod::Polynomial => {
                let mut grammar = self.tidy(steps, budget)?;
                if grammar.start_is_on_a_right_side() {
                    grammar = steps.after(Change::NewStart, grammar.with_new_start(), budget)?;
                }
                let grammar = steps.after(Change::NameTerminals, grammar.name_terminals(0), budget)?;
                let grammar = steps.after(Change::SplitLong, grammar.split_rules(|_| true), budget)?;
                grammar.without_epsilon(steps, budget)?.without_units(steps, budget)?.tidy(steps, budget)
            }
            ChomskyMethod::Sipser => {
                let grammar = steps.after(Change::NewStart, self.with_new_start(), budget)?;
                let grammar = grammar.without_epsilon(steps, budget)?.without_units(steps, budget)?;
                let grammar = steps.after(Change::SplitLong, grammar.split_rules(|_| true), budget)?;
                steps.after(Change::NameTerminals, grammar.name_terminals(0), budget)
            }
            ChomskyMethod::LewisPapadimitriou => {
                let grammar = steps.after(Change::SplitLong, self.split_rules(|_| true), budget)?;
                let grammar = grammar.erase_epsilon_rules(false, steps, budget)?;
                let grammar = steps.after(Change::EraseEpsilon, grammar, budget)?;
                steps.after(Change::RemoveShort, grammar.without_short_rules(budget)?, budget)
            }
        }
    }

    /// Cuts the chosen rules, given by number, into pairs. Equal tails share a nonterminal.
    pub(in crate::theory::grammar) fn split_rules(&self, chosen: impl Fn(usize) -> bool) -> Grammar {
        let mut builder = GrammarBuilder::like(self);
        let mut tails: FxHashMap<[Element; 2], Nonterminal> = FxHashMap::default();
        for (number, rule) in self.rules().iter().enumerate() {
            let right = &rule.right;
            if right.len() <= 2 || !chosen(number) {
                builder.add(rule.left, &right[..]);
                continue;
            }
            // `tail` derives `right[known..]`.
            let (mut known, mut tail) = (right.len() - 1, right[right.len() - 1]);
            while known > 1
                && let Some(&shared) = tails.get(&[right[known - 1], tail])
            {
                (known, tail) = (known - 1, shared.into());
            }
            // The new ones are named from the left, though they are made from the right.
            let new: Vec<Nonterminal> = (1..known).map(|_| builder.numbered(self.name(rule.left))).collect();
            for (&name, &head) in new.iter().zip(&right[1..known]).rev() {
                builder.add(name, [head, tail]);
                tails.insert([head, tail], name);
                tail = name.into();
            }
            builder.add(rule.left, [right[0], tail]);
        }
        builder.build(self.start())
    }

    /// In rules of several symbols, puts a nonterminal for each terminal after the first `spared`.
    pub(super) fn name_terminals(&self, spared: usize) -> Grammar {
        let mut builder = GrammarBuilder::like(self);
        let mut names = vec![None; self.alphabet().len()];
        for rule in self.rules() {
            let mut right = rule.right.clone();
            let spared = if right.len() == 1 { 1 } else { spared };
            for element in right.iter_mut().skip(spared) {
                let Element::Terminal(symbol) = *element else { continue };
                let name = *names[symbol.index()].get_or_insert_with(|| {
                    let text = self.alphabet().text(symbol);
                    let is_legible = !text
                        .contains(|c: char| c.is_whitespace() || c.is_control() || ",|;{}'\"`".contains(c));
                    let name =
                        if is_legible { builder.fresh(&format!("T_{text}")) } else { builder.numbered("T") };
                    builder.add(name, [symbol.into()]);
                    name
                });
                *element = name.into();
            }
            builder.add(rule.left, right);
        }
        builder.build(self.start())
    }

    /// In each pair, lets either side stand for all that it derives by rules of one symbol.
    fn without_short_rules(&self, budget: &Budget) -> Result<Grammar, Stop> {
        let mut builder = GrammarBuilder::like(self);
        let mut closures: FxHashMap<Element, Vec<Element>> = FxHashMap::default();
        let mut below_start = vec![false; self.nonterminal_count()];
        for below in self.unit_closure(self.start().into()).into_iter().filter_map(Element::nonterminal) {
            below_start[below.index()] = below != self.start();
        }
        for rule in self.rules() {
            let [first, second] = rule.right[..] else { continue };
            for side in [first, second] {
                closures.entry(side).or_insert_with(|| self.unit_closure(side));
            }
            for &first in &closures[&first] {
                for &second in &closures[&second] {
                    builder.add_within(rule.left, [first, second], budget)?;
                    if below_start[rule.left.index()] {
                        builder.add(self.start(), [first, second]);
                    }
                }
            }
        }
        Ok(builder.build(self.start()))
    }
}
