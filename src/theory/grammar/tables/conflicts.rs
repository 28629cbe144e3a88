//! The conflicts of an LR table, and inputs that reach them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Action, Lookahead, LrAutomaton};
use crate::theory::alphabet::Word;
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::{Element, Grammar};

/// The length of an input that leads to a state, and the last move on that way.
type Arrival = (usize, Option<(usize, Element)>);

/// An input that is longer than this is not worked out.
const LONGEST_INPUT: usize = 1000;

/// A cell with several actions.
pub(crate) struct Conflict {
    pub state: usize,
    pub on: Lookahead,
    pub actions: Vec<Action>,
    /// The symbols on the parser's stack in that state, for the shortest input.
    pub stack: Vec<Element>,
    /// The shortest word that they derive, unless it is very long.
    pub input: Option<Word>,
}

/// The counts are those of yacc and bison: a cell with a shift and a reduction counts once as
/// shift/reduce, and each reduction after the first in a cell counts as reduce/reduce.
#[derive(Default)]
pub(crate) struct Conflicts {
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
    pub cells: usize,
    pub first: Vec<Conflict>,
}

impl Action {
    /// Accepting counts as shifting the end of the word.
    pub fn shifts(self) -> bool {
        matches!(self, Action::Shift(_) | Action::Reduce(0))
    }
}

impl LrAutomaton {
    /// All the conflicts counted, and the first `wanted` described.
    pub fn conflicts(&self, wanted: usize, budget: &Budget) -> Result<Conflicts, Stop> {
        let (mut all, mut first) = (Conflicts::default(), Vec::new());
        for state in 0..self.states.len() {
            for (on, actions) in self.actions(state, budget)?.into_iter().filter(|(_, cell)| cell.len() > 1) {
                let shifts = actions.iter().filter(|action| action.shifts()).count();
                all.shift_reduce += shifts;
                all.reduce_reduce += actions.len() - shifts - 1;
                all.cells += 1;
                first.extend((first.len() < wanted).then_some((state, on, actions)));
            }
        }
        if first.is_empty() {
            return Ok(all);
        }
        let arrivals = self.cheapest_arrivals(budget)?;
        for (state, on, actions) in first {
            let (length, last) = arrivals[state];
            let steps = std::iter::successors(last, |&(from, _)| arrivals[from].1);
            let mut stack: Vec<Element> = steps.map(|(_, element)| element).collect();
            stack.reverse();
            let input = (length <= LONGEST_INPUT).then(|| self.shortest_word(&stack, budget)).transpose()?;
            all.first.push(Conflict { state, on, actions, stack, input });
        }
        Ok(all)
    }

    /// For each state, the length of the shortest input that leads to it, and the last move on that way.
    fn cheapest_arrivals(&self, budget: &Budget) -> Result<Vec<Arrival>, Stop> {
        let lengths = self.grammar.shortest_lengths();
        let mut arrivals = vec![None; self.states.len()];
        let mut queue = BinaryHeap::from([Reverse((0usize, 0, 0, None))]);
        while let Some(Reverse((length, depth, state, arrival))) = queue.pop() {
            if arrivals[state].is_some() {
                continue;
            }
            arrivals[state] = Some((length, arrival));
            for &(element, target) in
                self.states[state].moves.iter().filter(|(_, to)| arrivals[*to].is_none())
            {
                budget.spend(8)?;
                let more =
                    element.nonterminal().map_or(Some(1), |it| lengths[it.index()]).unwrap_or(usize::MAX);
                queue.push(Reverse((length.saturating_add(more), depth + 1, target, Some((state, element)))));
            }
        }
        Ok(arrivals.into_iter().map(|arrival| arrival.expect("the start leads to every state")).collect())
    }

    fn shortest_word(&self, elements: &[Element], budget: &Budget) -> Result<Word, Stop> {
        let (grammar, mut word) = (&self.grammar, Word::new());
        for &element in elements {
            match element {
                Element::Terminal(symbol) => word.push(symbol),
                Element::Nonterminal(start) => {
                    let rules = grammar.within(budget)?.rules().to_vec();
                    let from_there =
                        Grammar::new(grammar.alphabet().clone(), grammar.names.clone(), start, rules);
                    word.extend(from_there.shortest(budget)?.into_iter().flatten());
                }
            }
        }
        Ok(word)
    }
}
