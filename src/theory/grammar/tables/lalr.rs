//! The lookaheads of the LALR(1) automaton, worked out on the LR(0) one.

use rustc_hash::FxHashMap;

use super::lookahead::spread;
use super::{LookaheadSet, LrAutomaton};
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::Element;

impl LrAutomaton {
    /// The lookaheads of each kernel item, state by state. The items have none yet.
    ///
    /// They flow along a graph, with a node for each kernel item, and one for each nonterminal whose rules a state
    /// adds. Its components are settled in one pass, where merging LR(1) states would close each state many times.
    pub(super) fn lalr_lookaheads(&self, budget: &Budget) -> Result<Vec<LookaheadSet>, Stop> {
        let mut first_node = vec![0];
        self.states
            .iter()
            .for_each(|state| first_node.push(first_node[first_node.len() - 1] + state.kernel.len()));
        let kernel_items = first_node[self.states.len()];
        let (mut sets, mut sources) =
            (vec![LookaheadSet::default(); kernel_items], vec![Vec::new(); kernel_items]);
        sets[0] = LookaheadSet::of(None);
        let mut moves = FxHashMap::default();
        for (number, state) in self.states.iter().enumerate() {
            // For each symbol its target, and for a nonterminal its node.
            moves.clear();
            for &(element, target) in &state.moves {
                moves.insert(element, (target, sets.len()));
                if let Element::Nonterminal(_) = element {
                    budget.grow(&mut sets, 1)?;
                    sets.push(LookaheadSet::default());
                    sources.push(Vec::new());
                }
            }
            for (position, item) in self.items(number, budget)?.iter().enumerate() {
                let rule = &self.grammar.rules()[item.rule];
                let [next, rest @ ..] = &rule.right[item.dot..] else { continue };
                let is_kernel = position < state.kernel.len();
                let node = if is_kernel { first_node[number] + position } else { moves[&rule.left.into()].1 };
                let node = u32::try_from(node).map_err(|_| Stop::TooMany("items"))?;
                let (target, wanted) = moves[next];
                let moved = self.states[target]
                    .kernel
                    .partition_point(|it| (it.rule, it.dot) <= (item.rule, item.dot));
                sources[first_node[target] + moved].push(node);
                if let Element::Nonterminal(_) = next {
                    sets[wanted].absorb(&self.sets.first_of(rest, &LookaheadSet::default()));
                    let may_vanish = |element: &Element| matches!(element, Element::Nonterminal(it) if self.sets.is_nullable(*it));
                    sources[wanted].extend(rest.iter().all(may_vanish).then_some(node));
                }
            }
        }
        spread(&mut sets, &sources, budget)?;
        sets.truncate(kernel_items);
        Ok(sets)
    }
}
