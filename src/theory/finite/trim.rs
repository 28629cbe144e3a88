//! Removing the states that are on no path from a start to acceptance.

use std::hint::black_box;

use super::index::fetch;
use super::{Dfa, Nfa, NfaBuilder};
use crate::theory::budget::{Budget, Stop};
use crate::theory::graph;
use crate::theory::states::{StateId, StateSet};

/// A machine seen without its labels.
trait Graph {
    fn size(&self) -> usize;
    fn successors(&self, state: StateId) -> impl Iterator<Item = StateId>;

    /// Brings the moves of these states into the cache.
    fn fetch(&self, states: &[StateId]);

    /// Whether some move of the state leads into the set.
    #[inline]
    fn leads_into(&self, state: StateId, set: &StateSet) -> bool {
        self.successors(state).any(|target| set.contains(target))
    }
}

impl Graph for Dfa {
    fn size(&self) -> usize {
        self.size
    }

    fn fetch(&self, states: &[StateId]) {
        fetch(&self.table, states.iter().map(|state| state.index() * self.alphabet.len()));
    }

    #[inline]
    fn successors(&self, state: StateId) -> impl Iterator<Item = StateId> {
        self.row(state).iter().filter(|&&target| target != Dfa::NO_MOVE).map(|&target| StateId(target))
    }

    /// Looks at two moves at a time, since stopping at the first would be a branch that is hard to predict.
    #[inline]
    fn leads_into(&self, state: StateId, set: &StateSet) -> bool {
        let (pairs, rest) = self.row(state).as_chunks();
        let is_member = |&target: &u32| set.contains(StateId(target));
        rest.iter().any(is_member) | pairs.iter().any(|[first, second]| is_member(first) | is_member(second))
    }
}

impl Graph for Nfa {
    fn size(&self) -> usize {
        Nfa::size(self)
    }

    fn fetch(&self, states: &[StateId]) {
        black_box(
            states
                .iter()
                .filter_map(|&state| self.row(state).first())
                .fold(0, |seen, (label, _)| seen ^ label),
        );
    }

    #[inline]
    fn successors(&self, state: StateId) -> impl Iterator<Item = StateId> {
        self.row(state).iter().map(|&(_, target)| target)
    }
}

fn reachable(graph: &impl Graph, starts: &[StateId], budget: &Budget) -> Result<StateSet, Stop> {
    budget.reserve::<StateId>(graph.size())?;
    let prepare = |batch: &[StateId]| {
        graph.fetch(batch);
        budget.spend(batch.len())
    };
    graph::reachable(graph.size(), starts.iter().copied(), |state| graph.successors(state), prepare)
}

/// The states from which an accepting one can be reached.
fn productive(graph: &impl Graph, accepting: &StateSet, budget: &Budget) -> Result<StateSet, Stop> {
    budget.reserve::<StateId>(graph.size())?;
    let mut productive = accepting.clone();
    let mut open = Vec::with_capacity(graph.size());
    accepting.complement(graph.size()).iter().for_each(|state| open.push(state));
    open.reverse();
    // Most moves lead to later states, so a few sweeps from the last state to the first settle nearly
    // all, reading memory in order. They go on while each settles a fixed share, or half as many again
    // as the one before, so there are O(log n) of them.
    let mut settled_before = 0;
    loop {
        let before = open.len();
        budget.spend(before)?;
        let mut unsettled = 0;
        for position in 0..before {
            let state = open[position];
            let leads_on = graph.leads_into(state, &productive);
            productive.insert_if(state, leads_on);
            open[unsettled] = state;
            unsettled += usize::from(!leads_on);
        }
        open.truncate(unsettled);
        if open.len() == before || open.is_empty() {
            return Ok(productive);
        }
        let settled = before - open.len();
        if settled <= before / 4 && 2 * settled < 3 * settled_before {
            break;
        }
        settled_before = settled;
    }
    search_backwards(graph, &open, &mut productive, budget)?;
    Ok(productive)
}

/// Adds the `open` states that lead to `productive` ones, by following their moves backwards.
fn search_backwards(
    graph: &impl Graph,
    open: &[StateId],
    productive: &mut StateSet,
    budget: &Budget,
) -> Result<(), Stop> {
    const END: usize = usize::MAX;
    budget.reserve::<usize>(graph.size())?;
    // For each target, a linked list of the sources of its moves.
    let mut first_link = vec![END; graph.size()];
    let mut links: Vec<(StateId, usize)> = Vec::new();
    let mut pending = Vec::new();
    // In a completed machine most moves may lead to one trap, and they need no links.
    let is_trap = |&state: &StateId| graph.successors(state).all(|target| target == state);
    let traps: StateSet = open.iter().copied().filter(is_trap).collect();
    for &state in open {
        for target in graph.successors(state).filter(|&target| !traps.contains(target)) {
            budget.tick()?;
            if productive.contains(target) {
                productive.insert(state);
                pending.push(state);
                break;
            }
            budget.grow(&mut links, 1)?;
            links.push((state, first_link[target.index()]));
            first_link[target.index()] = links.len() - 1;
        }
    }
    while let Some(state) = pending.pop() {
        let mut link = first_link[state.index()];
        while let Some(&(source, next)) = links.get(link) {
            budget.tick()?;
            if productive.insert(source) {
                pending.push(source);
            }
            link = next;
        }
    }
    Ok(())
}

fn useful(
    graph: &impl Graph,
    starts: &[StateId],
    accepting: &StateSet,
    budget: &Budget,
) -> Result<StateSet, Stop> {
    let (reachable, productive) = (reachable(graph, starts, budget)?, productive(graph, accepting, budget)?);
    Ok(reachable.intersection(&productive))
}

/// The states that stay, in order, and each old state's new number or [`Dfa::NO_MOVE`].
fn renumber(size: usize, mut useful: StateSet, starts: &[StateId]) -> (Vec<StateId>, Vec<u32>) {
    for &start in starts {
        useful.insert(start);
    }
    let kept: Vec<StateId> = StateId::all(size).filter(|&state| useful.contains(state)).collect();
    let mut numbers = vec![Dfa::NO_MOVE; size];
    for (number, state) in (0..).zip(&kept) {
        numbers[state.index()] = number;
    }
    (kept, numbers)
}

impl Dfa {
    /// The states that some path from the start leads to.
    pub(crate) fn reachable_states(&self, budget: &Budget) -> Result<StateSet, Stop> {
        reachable(self, &[self.start], budget)
    }

    /// The states from which some path leads to acceptance.
    pub(super) fn productive_states(&self, budget: &Budget) -> Result<StateSet, Stop> {
        productive(self, &self.accepting, budget)
    }

    /// The states on some path from the start to acceptance.
    pub(crate) fn useful_states(&self, budget: &Budget) -> Result<StateSet, Stop> {
        if self.is_breadth_first() {
            return self.productive_states(budget);
        }
        useful(self, &[self.start], &self.accepting, budget)
    }

    /// Only the start and the states on a path from it to acceptance, in their order and with their names.
    pub fn trim(&self, budget: &Budget) -> Result<Dfa, Stop> {
        let useful = self.useful_states(budget)?;
        budget.reserve::<u32>(self.table.len() + 2 * self.size)?;
        if useful.len() == self.size {
            return Ok(self.clone());
        }
        let (kept, numbers) = renumber(self.size, useful, &[self.start]);
        let mut table = Vec::with_capacity(kept.len() * self.alphabet.len());
        for &state in &kept {
            budget.spend(self.alphabet.len())?;
            let renumbered = |&target: &u32| numbers.get(target as usize).copied().unwrap_or(Dfa::NO_MOVE);
            table.extend(self.row(state).iter().map(renumbered));
        }
        let accepting = StateSet::from_fn(kept.len(), |state| self.is_accepting(kept[state.index()]));
        let start = StateId(numbers[self.start.index()]);
        Ok(Dfa::from_table(
            self.alphabet.clone(),
            kept.len(),
            table,
            start,
            accepting,
            self.names.select(kept),
        ))
    }
}

impl Nfa {
    /// The states that some path from a start leads to.
    pub(crate) fn reachable_states(&self, budget: &Budget) -> Result<StateSet, Stop> {
        reachable(self, &self.starts, budget)
    }

    /// The states from which some path leads to acceptance.
    pub(super) fn productive_states(&self, budget: &Budget) -> Result<StateSet, Stop> {
        productive(self, &self.accepting, budget)
    }

    /// The states on some path from a start to acceptance.
    pub(crate) fn useful_states(&self, budget: &Budget) -> Result<StateSet, Stop> {
        useful(self, &self.starts, &self.accepting, budget)
    }

    /// Only the starts and the states on a path from one to acceptance, in their order and with their names.
    pub fn trim(&self, budget: &Budget) -> Result<Nfa, Stop> {
        let useful = self.useful_states(budget)?;
        budget.reserve::<u32>(5 * self.moves.len() + 3 * self.size())?;
        if useful.len() == self.size() {
            return Ok(self.clone());
        }
        let (kept, numbers) = renumber(self.size(), useful, &self.starts);
        let mut trimmed = NfaBuilder::new(self.alphabet.clone(), kept.len());
        for start in &self.starts {
            trimmed.add_start(StateId(numbers[start.index()]));
        }
        for (new, &old) in StateId::all(kept.len()).zip(&kept) {
            budget.spend(self.row(old).len())?;
            if self.is_accepting(old) {
                trimmed.add_accepting(new);
            }
            for (symbol, target) in self.moves_from(old) {
                if numbers[target.index()] != Dfa::NO_MOVE {
                    trimmed.add_move(new, symbol, StateId(numbers[target.index()]));
                }
            }
        }
        Ok(trimmed.build(self.names.select(kept)))
    }
}
