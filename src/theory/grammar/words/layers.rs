//! Solving a grammar's equations one length at a time, in any algebra of sums and products.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::theory::alphabet::Symbol;
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::{Element, Grammar, Nonterminal, Rule};
use crate::theory::graph::Components;

/// What is worked out about some words of one length, of which there is at least one.
///
/// Adding a value to itself again and again must come to rest, for grammars have cycles.
pub(crate) trait Algebra {
    type Value: Clone + PartialEq;

    fn epsilon(&mut self) -> Self::Value;
    fn symbol(&mut self, symbol: Symbol) -> Self::Value;
    /// For alternatives.
    fn sum(&mut self, first: Self::Value, second: &Self::Value, budget: &Budget)
    -> Result<Self::Value, Stop>;
    /// For concatenation.
    fn product(
        &mut self,
        first: &Self::Value,
        second: &Self::Value,
        budget: &Budget,
    ) -> Result<Self::Value, Stop>;
}

/// Nonterminals whose words of one length depend on one another's.
struct Group {
    members: Vec<Nonterminal>,
    is_cyclic: bool,
    /// The fewest symbols that stand around a member in a word of the grammar. For the start's
    /// words of length n, the members' are needed only up to n less this.
    context: usize,
    /// The first length of the start's words in which a member occurs.
    needed_from: usize,
    /// Groups of equal context are worked out in this order.
    rank: usize,
}

pub(crate) struct Layers<A: Algebra> {
    /// Reduced, and with no rule longer than two. It has the same trees as the original but for that.
    grammar: Grammar,
    /// The soonest needed last.
    waiting: Vec<Group>,
    active: Vec<Group>,
    /// For each nonterminal, and then each terminal, the lengths at which it has words, with their value.
    values: Vec<Vec<(usize, A::Value)>>,
    next_length: usize,
}

impl<A: Algebra> Layers<A> {
    pub fn new(grammar: &Grammar) -> Self {
        let grammar = grammar.reduced().split_rules(|_| true);
        let mut waiting = if grammar.is_empty() { Vec::new() } else { groups(&grammar) };
        waiting.sort_by_key(|group| Reverse(group.needed_from));
        let values = vec![Vec::new(); grammar.nonterminal_count()];
        Self { grammar, waiting, active: Vec::new(), values, next_length: 0 }
    }

    /// The value of the start's words of this length, which must not have been passed.
    pub fn at(&mut self, length: usize, algebra: &mut A, budget: &Budget) -> Result<Option<A::Value>, Stop> {
        while self.next_length < length {
            self.next(algebra, budget)?;
        }
        self.next(algebra, budget)
    }

    /// The value of the start's words of the next length, if there are any.
    pub fn next(&mut self, algebra: &mut A, budget: &Budget) -> Result<Option<A::Value>, Stop> {
        let length = self.next_length;
        self.next_length += 1;
        budget.report(length as u64, "lengths");
        budget.tick()?;
        if length == 0 {
            self.values
                .extend(self.grammar.alphabet().symbols().map(|symbol| vec![(1, algebra.symbol(symbol))]));
        }
        let mut active = std::mem::take(&mut self.active);
        let known = active.len();
        active.extend(std::iter::from_fn(|| self.waiting.pop_if(|group| group.needed_from <= length)));
        if active.len() > known {
            active.sort_by_key(|group| (Reverse(group.context), group.rank));
        }
        for group in &mut active {
            while self.update(&group.members, length - group.context, algebra, budget)? && group.is_cyclic {
                // A value goes round a long cycle in one pass only if that runs the right way.
                group.members.reverse();
            }
        }
        self.active = active;
        let last = self.values[self.grammar.start().index()].last();
        Ok(last.filter(|(found, _)| *found == length).map(|(_, value)| value.clone()))
    }

    /// Works out each member's value at this length afresh, and says whether any changed.
    fn update(
        &mut self,
        members: &[Nonterminal],
        length: usize,
        algebra: &mut A,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let mut changed = false;
        for &member in members {
            let Some(value) = self.evaluate(member, length, algebra, budget)? else { continue };
            let values = &mut self.values[member.index()];
            let old = values.pop_if(|(found, _)| *found == length);
            changed |= old.is_none_or(|(_, old)| old != value);
            values.push((length, value));
        }
        Ok(changed)
    }

    fn evaluate(
        &self,
        left: Nonterminal,
        length: usize,
        algebra: &mut A,
        budget: &Budget,
    ) -> Result<Option<A::Value>, Stop> {
        let mut total: Option<A::Value> = None;
        let mut add = |algebra: &mut A, term: A::Value| {
            total = Some(match total.take() {
                Some(total) => algebra.sum(total, &term, budget)?,
                None => term,
            });
            Ok::<(), Stop>(())
        };
        for rule in self.grammar.rules_of(left) {
            budget.tick()?;
            match rule.right[..] {
                [] if length == 0 => {
                    let epsilon = algebra.epsilon();
                    add(algebra, epsilon)?;
                }
                [only] => {
                    if let Some(value) = value_at(self.values_of(only), length) {
                        add(algebra, value.clone())?;
                    }
                }
                [first, second] => {
                    let (first, second) = (self.values_of(first), self.values_of(second));
                    let first_has_fewer = first.len() <= second.len();
                    let (fewer, more) = if first_has_fewer { (first, second) } else { (second, first) };
                    for (part, value) in fewer.iter().take_while(|(part, _)| *part <= length) {
                        budget.tick()?;
                        let Some(other) = value_at(more, length - part) else { continue };
                        let (first, second) = if first_has_fewer { (value, other) } else { (other, value) };
                        let product = algebra.product(first, second, budget)?;
                        add(algebra, product)?;
                    }
                }
                _ => {}
            }
        }
        Ok(total)
    }

    fn values_of(&self, element: Element) -> &[(usize, A::Value)] {
        match element {
            Element::Nonterminal(nonterminal) => &self.values[nonterminal.index()],
            Element::Terminal(symbol) => &self.values[self.grammar.nonterminal_count() + symbol.index()],
        }
    }
}

fn value_at<V>(values: &[(usize, V)], length: usize) -> Option<&V> {
    values.binary_search_by_key(&length, |(found, _)| *found).ok().map(|position| &values[position].1)
}

/// Each nonterminal on the right of a rule of at most two symbols, with the least length of the other symbol.
fn with_neighbours<'a>(
    rule: &'a Rule,
    shortest: &'a [usize],
) -> impl Iterator<Item = (Nonterminal, usize)> + 'a {
    let length = |element: &Element| element.nonterminal().map_or(1, |other| shortest[other.index()]);
    rule.right.iter().enumerate().filter_map(move |(position, element)| {
        Some((element.nonterminal()?, rule.right.get(1 - position).map_or(0, length)))
    })
}

fn groups(grammar: &Grammar) -> Vec<Group> {
    let shortest: Vec<usize> = grammar.shortest_lengths().into_iter().flatten().collect();
    let mut contexts = vec![None; grammar.nonterminal_count()];
    let mut queue = BinaryHeap::from([Reverse((0usize, grammar.start()))]);
    while let Some(Reverse((context, outer))) = queue.pop() {
        if contexts[outer.index()].is_none() {
            contexts[outer.index()] = Some(context);
            let inner = grammar.rules_of(outer).iter().flat_map(|rule| with_neighbours(rule, &shortest));
            queue.extend(inner.map(|(inner, beside)| Reverse((context.saturating_add(beside), inner))));
        }
    }
    let same_length = grammar.graph(|rule| {
        with_neighbours(rule, &shortest).filter(|(_, beside)| *beside == 0).map(|(inner, _)| inner)
    });
    let group = |(rank, members): (usize, &[u32])| {
        let first = members[0] as usize;
        let context = contexts[first].expect("the grammar is reduced");
        Group {
            members: members.iter().copied().map(Nonterminal).collect(),
            is_cyclic: members.len() > 1 || same_length[first].contains(&members[0]),
            context,
            needed_from: context.saturating_add(shortest[first]),
            rank,
        }
    };
    Components::of(&same_length).iter().enumerate().map(group).collect()
}
