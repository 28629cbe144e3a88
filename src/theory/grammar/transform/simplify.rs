//! Removing useless symbols, ε-rules and unit rules.

use rustc_hash::FxHashSet;

use super::{Change, Steps};
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::{Element, Grammar, GrammarBuilder, Nonterminal, Rule};
use crate::theory::graph::Components;

/// A rule with more ways than this to leave out nullable symbols is first cut into pairs.
const MOST_VARIANTS: usize = 4096;
/// So is one with more nullable symbols than this, however many of them are equal.
const MOST_NULLABLE: usize = 64;

impl Grammar {
    /// Drops the nonterminals that derive no word, and then those that cannot be reached.
    pub(crate) fn reduce(&self, steps: &mut Steps, budget: &Budget) -> Result<Grammar, Stop> {
        let generating = steps.after(Change::DropBarren, self.keeping(&self.generating()), budget)?;
        steps.after(Change::DropUnreachable, generating.keeping(&generating.reachable()), budget)
    }

    pub(crate) fn reduced(&self) -> Grammar {
        self.keeping(&self.useful())
    }

    /// As [`Self::reduce`], for the middle of a longer working: a step that drops nothing is not noted.
    pub(super) fn tidy(&self, steps: &mut Steps, budget: &Budget) -> Result<Grammar, Stop> {
        let mut grammar = self.clone();
        let generating = grammar.generating();
        if generating.contains(&false) {
            grammar = steps.after(Change::DropBarren, grammar.keeping(&generating), budget)?;
        }
        let reachable = grammar.reachable();
        if reachable.contains(&false) {
            grammar = steps.after(Change::DropUnreachable, grammar.keeping(&reachable), budget)?;
        }
        Ok(grammar)
    }

    /// Only the rules that use nothing but these nonterminals. The start stays, if need be with no rule.
    pub(in crate::theory::grammar) fn keeping(&self, kept: &[bool]) -> Grammar {
        if !kept.contains(&false) {
            return self.clone();
        }
        let mut builder = GrammarBuilder::new(self.alphabet().clone());
        let renamed: Vec<Option<Nonterminal>> = self
            .nonterminals()
            .map(|old| (kept[old.index()] || old == self.start()).then(|| builder.named(self.name(old))))
            .collect();
        let rename = |old: Nonterminal| renamed[old.index()].expect("only kept nonterminals are left");
        for rule in self.rules().iter().filter(|rule| kept[rule.left.index()] && rule.uses_only(kept)) {
            builder.add(rename(rule.left), rule.renamed_right(rename));
        }
        builder.build(rename(self.start()))
    }

    /// The same rules below a new start, which comes first.
    pub(super) fn with_new_start(&self) -> Grammar {
        self.below_start(GrammarBuilder::fresh_start)
    }

    /// As [`Self::with_new_start`], given how to name the new start after the old one.
    pub(in crate::theory::grammar) fn below_start(
        &self,
        name: impl Fn(&mut GrammarBuilder, &str) -> Nonterminal,
    ) -> Grammar {
        let mut named = GrammarBuilder::like(self);
        let start = name(&mut named, self.name(self.start()));
        let mut builder = GrammarBuilder::new(self.alphabet().clone());
        let start = builder.named(named.name(start));
        let renamed: Vec<Nonterminal> =
            self.nonterminals().map(|old| builder.named(self.name(old))).collect();
        builder.add(start, [renamed[self.start().index()].into()]);
        for rule in self.rules() {
            builder.add(renamed[rule.left.index()], rule.renamed_right(|old| renamed[old.index()]));
        }
        builder.build(start)
    }

    /// Leaves ε only as a rule of a start that is on no right side.
    pub(crate) fn without_epsilon(&self, steps: &mut Steps, budget: &Budget) -> Result<Grammar, Stop> {
        let mut grammar = self.clone();
        if self.nullable()[self.start().index()] && self.start_is_on_a_right_side() {
            grammar = steps.after(Change::NewStart, self.with_new_start(), budget)?;
        }
        let grammar = grammar.erase_epsilon_rules(true, steps, budget)?;
        steps.after(Change::RemoveEpsilon, grammar, budget)
    }

    /// Gives each rule its variants without nullable symbols, and drops the ε-rules.
    pub(super) fn erase_epsilon_rules(
        &self,
        start_keeps_epsilon: bool,
        steps: &mut Steps,
        budget: &Budget,
    ) -> Result<Grammar, Stop> {
        let nullability = Nullability::of(self);
        let mut variants = Vec::new();
        for rule in self.rules() {
            variants.push(nullability.variants(&rule.right, budget)?);
        }
        if variants.contains(&None) {
            let pairs = steps.after(
                Change::SplitNullable,
                self.split_rules(|number| variants[number].is_none()),
                budget,
            )?;
            return pairs.erase_epsilon_rules(start_keeps_epsilon, steps, budget);
        }
        let mut builder = GrammarBuilder::like(self);
        for (rule, variants) in self.rules().iter().zip(variants) {
            for right in variants.into_iter().flatten() {
                let is_new_loop = right == [rule.left.into()] && right != rule.right;
                let is_allowed = !right.is_empty()
                    || (start_keeps_epsilon && rule.left == self.start() && rule.right.is_empty());
                if is_allowed && !is_new_loop {
                    builder.add_within(rule.left, right, budget)?;
                }
            }
        }
        if start_keeps_epsilon && nullability.nullable[self.start().index()] {
            builder.add(self.start(), []);
        }
        let stays = |old: Nonterminal| old == self.start() || !nullability.only_epsilon[old.index()];
        Ok(builder.build(self.start()).keeping(&self.nonterminals().map(stays).collect::<Vec<_>>()))
    }

    /// Replaces each rule `A -> B` by the other rules of all that `A` derives through such rules.
    pub(crate) fn without_units(&self, steps: &mut Steps, budget: &Budget) -> Result<Grammar, Stop> {
        let components = Components::of(&self.graph(Rule::unit));
        let mut inherited: Vec<Vec<&[Element]>> = Vec::new();
        let mut builder = GrammarBuilder::like(self);
        for (number, members) in components.iter().enumerate() {
            let rules = || members.iter().flat_map(|&member| self.rules_of(Nonterminal(member)));
            let own = rules().filter(|rule| rule.unit().is_none()).map(|rule| &rule.right[..]);
            let below = rules().filter_map(Rule::unit).map(|target| components.number(target.0));
            let below = below.filter(|&target| target != number).flat_map(|target| &inherited[target]);
            let mut seen = FxHashSet::default();
            let mut right_sides = Vec::new();
            for right in own.chain(below.copied()) {
                budget.spend(right.len() + 1)?;
                if seen.insert(right) {
                    right_sides.push(right);
                }
            }
            for &member in members {
                let own = self.rules_of(Nonterminal(member)).iter().filter(|rule| rule.unit().is_none());
                for right in own.map(|rule| &rule.right[..]).chain(right_sides.iter().copied()) {
                    builder.add_within(Nonterminal(member), right, budget)?;
                }
            }
            inherited.push(right_sides);
        }
        steps.after(Change::RemoveUnits, builder.build(self.start()), budget)
    }

    /// What a nonterminal derives by rules of one symbol alone, itself first, in the order found.
    pub(crate) fn unit_closure(&self, from: Element) -> Vec<Element> {
        let mut found = vec![from];
        let mut seen = FxHashSet::from_iter([from]);
        let mut next = 0;
        while let Some(&element) = found.get(next) {
            next += 1;
            for rule in element.nonterminal().map_or(&[][..], |left| self.rules_of(left)) {
                if let [only] = rule.right[..]
                    && seen.insert(only)
                {
                    found.push(only);
                }
            }
        }
        found
    }
}

/// Which nonterminals may vanish, and which must.
struct Nullability {
    nullable: Vec<bool>,
    only_epsilon: Vec<bool>,
}

impl Nullability {
    fn of(grammar: &Grammar) -> Self {
        let nullable = grammar.nullable();
        let solid = grammar.deriving_symbols();
        let only_epsilon = nullable.iter().zip(solid).map(|(&nullable, solid)| nullable && !solid).collect();
        Self { nullable, only_epsilon }
    }

    /// Every way to leave out nullable symbols, the longest first; `None` if there are too many.
    fn variants(&self, right: &[Element], budget: &Budget) -> Result<Option<Vec<Vec<Element>>>, Stop> {
        let may_stay =
            |element: &&Element| element.is_in(&self.nullable) && !element.is_in(&self.only_epsilon);
        if right.iter().filter(may_stay).count() > MOST_NULLABLE {
            return Ok(None);
        }
        let mut variants = vec![Vec::new()];
        for &element in right.iter().filter(|element| !element.is_in(&self.only_epsilon)) {
            budget.spend(variants.len())?;
            let without = if element.is_in(&self.nullable) { variants.clone() } else { Vec::new() };
            for variant in &mut variants {
                variant.push(element);
            }
            if !without.is_empty() {
                budget.spend(variants.len() * variants[0].len())?;
                let with: FxHashSet<&Vec<Element>> = variants.iter().collect();
                let new: Vec<_> = without.into_iter().filter(|variant| !with.contains(variant)).collect();
                variants.extend(new);
                if variants.len() > MOST_VARIANTS {
                    return Ok(None);
                }
            }
        }
        variants.sort_by_key(|variant| std::cmp::Reverse(variant.len()));
        Ok(Some(variants))
    }
}
