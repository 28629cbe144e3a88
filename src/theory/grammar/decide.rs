//! Emptiness, finiteness and the shortest word.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

use super::{Element, Grammar, Rule};
use crate::theory::alphabet::Word;
use crate::theory::budget::{Budget, Stop};
use crate::theory::graph::Components;

impl Grammar {
    pub(crate) fn is_empty(&self) -> bool {
        !self.generating()[self.start().index()]
    }

    pub(crate) fn is_finite(&self) -> bool {
        self.longest_length().is_some()
    }

    /// The length of the longest word (0 if there is none), unless there are infinitely many.
    pub(crate) fn longest_length(&self) -> Option<usize> {
        let grammar = self.reduced();
        let solid = grammar.deriving_symbols();
        let components = Components::of(&grammar.graph(Rule::nonterminals));
        let mut longest = vec![0usize; components.iter().len()];
        for (number, members) in components.iter().enumerate() {
            for rule in members.iter().flat_map(|&member| grammar.rules_of(super::Nonterminal(member))) {
                if rule.nonterminals().any(|used| components.number(used.0) == number) {
                    // A cycle adds words only if something beside it derives a symbol.
                    let grows = |element: &&Element| element.terminal().is_some() || element.is_in(&solid);
                    if rule.right.iter().filter(grows).count() > 1 {
                        return None;
                    }
                    continue;
                }
                let length_of = |element: &Element| {
                    element.nonterminal().map_or(1, |used| longest[components.number(used.0)])
                };
                longest[number] =
                    rule.right.iter().map(length_of).fold(0, usize::saturating_add).max(longest[number]);
            }
        }
        Some(longest[components.number(grammar.start().0)])
    }

    /// The length of each nonterminal's shortest word, by Knuth's form of Dijkstra's algorithm.
    /// Lengths saturate.
    pub(super) fn shortest_lengths(&self) -> Vec<Option<usize>> {
        let uses = self.uses();
        let mut lengths = vec![None; self.nonterminal_count()];
        let mut missing: Vec<usize> = self.rules().iter().map(|rule| rule.nonterminals().count()).collect();
        let finished = self.rules().iter().filter(|rule| rule.nonterminals().next().is_none());
        let mut queue: BinaryHeap<_> = finished.map(|rule| Reverse((rule.right.len(), rule.left))).collect();
        while let Some(Reverse((length, left))) = queue.pop() {
            if lengths[left.index()].is_some() {
                continue;
            }
            lengths[left.index()] = Some(length);
            for &user in &uses[left.index()] {
                missing[user] -= 1;
                if missing[user] == 0 {
                    let rule = &self.rules()[user];
                    queue.extend(shortest_length(rule, &lengths).map(|length| Reverse((length, rule.left))));
                }
            }
        }
        lengths
    }

    /// The first word in order of length, then alphabet.
    pub(crate) fn shortest(&self, budget: &Budget) -> Result<Option<Word>, Stop> {
        let lengths = self.shortest_lengths();
        let Some(length) = lengths[self.start().index()] else { return Ok(None) };
        budget.reserve::<u32>(length)?;
        let is_tight = |rule: &Rule| {
            let shortest = lengths[rule.left.index()];
            shortest.is_some() && shortest_length(rule, &lengths) == shortest
        };
        let edges = self.graph(|rule| is_tight(rule).then(|| rule.nonterminals()).into_iter().flatten());
        let components = Components::reached(&edges, [self.start().0]);

        // Tight rules go round in a cycle only by deriving ε beside it, so a component has one least word.
        let mut least = LeastWords { components: &components, right_sides: Vec::new() };
        for (number, members) in components.iter().enumerate() {
            let mut best: Option<Vec<Element>> = None;
            for rule in members.iter().flat_map(|&member| self.rules_of(super::Nonterminal(member))) {
                if !is_tight(rule) || rule.nonterminals().any(|used| components.number(used.0) == number) {
                    continue;
                }
                let mut right = rule.right.clone();
                right.retain(|element| {
                    element.nonterminal().is_none_or(|used| lengths[used.index()] != Some(0))
                });
                match &best {
                    Some(best) if least.compare(best, &right, budget)?.is_le() => {}
                    _ => best = Some(right),
                }
            }
            least.right_sides.push(best.expect("some shortest derivation leaves the component"));
        }

        let mut word = Vec::with_capacity(length);
        let mut pending = vec![Element::from(self.start())];
        while let Some(&next) = pending.last() {
            budget.tick()?;
            word.extend(next.terminal());
            least.expand(&mut pending);
        }
        Ok(Some(word))
    }
}

fn shortest_length(rule: &Rule, lengths: &[Option<usize>]) -> Option<usize> {
    rule.right.iter().try_fold(0usize, |sum, element| {
        Some(sum.saturating_add(element.nonterminal().map_or(Some(1), |used| lengths[used.index()])?))
    })
}

/// The least word of each component, kept as a right side, for written out they could be huge.
struct LeastWords<'a> {
    components: &'a Components,
    right_sides: Vec<Vec<Element>>,
}

impl LeastWords<'_> {
    /// Replaces the top of a stack by its right side, or drops it if it is a terminal.
    fn expand(&self, pending: &mut Vec<Element>) {
        if let Some(Element::Nonterminal(top)) = pending.pop() {
            pending.extend(self.right_sides[self.components.number(top.0)].iter().rev());
        }
    }

    /// Compares the least words of two strings, which have one length, as far as they agree.
    fn compare(&self, first: &[Element], second: &[Element], budget: &Budget) -> Result<Ordering, Stop> {
        let mut first: Vec<Element> = first.iter().rev().copied().collect();
        let mut second: Vec<Element> = second.iter().rev().copied().collect();
        // Expanding the higher of two nonterminals first lets the other one be met whole.
        let height = |element: Element| element.nonterminal().map(|top| self.components.number(top.0));
        while let (Some(&left), Some(&right)) = (first.last(), second.last()) {
            budget.tick()?;
            match (left, right) {
                _ if left == right => {
                    first.pop();
                    second.pop();
                }
                (Element::Terminal(left), Element::Terminal(right)) => return Ok(left.cmp(&right)),
                _ if height(left) >= height(right) => self.expand(&mut first),
                _ => self.expand(&mut second),
            }
        }
        Ok(Ordering::Equal)
    }
}
