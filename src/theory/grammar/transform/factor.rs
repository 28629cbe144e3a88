//! Left factoring.

use rustc_hash::FxHashMap;

use super::recursion::Draft;
use super::{Change, Steps};
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::{Element, Grammar, Nonterminal};

impl Grammar {
    /// A grammar in which no two alternatives of a nonterminal begin with the same symbol.
    pub(crate) fn left_factor(&self, steps: &mut Steps, budget: &Budget) -> Result<Grammar, Stop> {
        let mut draft = Draft::of(self);
        // Tails join the end of the list, and are factored in their turn.
        let mut next = 0;
        while next < draft.right_sides.len() {
            let left = Nonterminal(next as u32);
            let mut groups = by_first_symbol(std::mem::take(&mut draft.right_sides[next])).into_iter();
            while let Some(group) = groups.next() {
                budget.spend(group.iter().map(Vec::len).sum())?;
                if group.len() == 1 {
                    draft.right_sides[next].extend(group);
                    continue;
                }
                let agrees = |&(position, element): &(usize, &Element)| {
                    group.iter().all(|right| right.get(position) == Some(element))
                };
                let prefix: Vec<Element> =
                    group[0].iter().enumerate().take_while(agrees).map(|(_, &e)| e).collect();
                let tail = draft.add_tail(left);
                let mut rests: Vec<_> = group.iter().map(|right| right[prefix.len()..].to_vec()).collect();
                rests.sort_by_key(Vec::is_empty);
                draft.right_sides[tail.index()] = rests;
                draft.right_sides[next].push([&prefix[..], &[tail.into()]].concat());
                steps.record(Change::Factor { of: left, prefix, tail }, || {
                    let mut so_far = draft.clone();
                    so_far.right_sides[next].extend(groups.clone().flatten());
                    so_far.to_grammar()
                });
            }
            next += 1;
        }
        Ok(draft.to_grammar())
    }
}

/// Groups right sides by their first symbol, in order of first appearance.
fn by_first_symbol(right_sides: Vec<Vec<Element>>) -> Vec<Vec<Vec<Element>>> {
    let mut groups: Vec<Vec<Vec<Element>>> = Vec::new();
    let mut numbers = FxHashMap::default();
    for right in right_sides {
        let number = *numbers.entry(right.first().copied()).or_insert(groups.len());
        if number == groups.len() {
            groups.push(Vec::new());
        }
        groups[number].push(right);
    }
    groups
}
