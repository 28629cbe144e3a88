//! Which symbols can be on top of the stack in each state.
//!
//! A move that pops nothing becomes one move for each top. Taking every symbol for that would make
//! the machine of a large grammar quadratic in size.

use rustc_hash::{FxHashMap, FxHashSet};

use super::determinism::PopTrie;
use super::{Pda, StackSymbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::StateId;

/// Stack symbols in order. The number after the machine's last is a new bottom, below all others.
pub(super) enum Tops {
    Everywhere(Vec<StackSymbol>),
    ByState(Vec<Vec<StackSymbol>>),
}

/// A node of the [`PopTrie`], and the top of the stack there.
type Call = (usize, StackSymbol);

/// A move of a call, after which `gone` of the symbols that it left have been taken off.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    call: Call,
    /// `None` lays the old bottom on the new one.
    step: Option<usize>,
    gone: usize,
}

/// What is still to be followed up.
enum Event {
    Reached(Item, usize),
    Popped(Call, usize),
}

#[derive(Default)]
struct Returns {
    waiting: Vec<Item>,
    ends: Vec<usize>,
}

impl Tops {
    /// Every symbol in every state, as textbooks take it.
    pub fn all(pda: &Pda) -> Self {
        Tops::Everywhere(pda.stack_symbols().chain([new_bottom(pda)]).collect())
    }

    /// Exactly those that some run has on top.
    pub fn possible(pda: &Pda, budget: &Budget) -> Result<Self, Stop> {
        let (trie, bottom) = (PopTrie::new(pda), pda.bottom());
        let left_by = |item: Item| {
            let step = item.step.map(|number| &pda.moves()[number]);
            let pushed = step.map_or(bottom.as_slice(), |step| &step.push);
            let keeps_top = step.is_none_or(|step| step.pop.is_empty()) && item.gone == pushed.len();
            pushed.get(item.gone).copied().or(keeps_top.then_some(item.call.1))
        };
        let mut calls: FxHashMap<Call, Returns> = FxHashMap::default();
        let (mut reached, mut popped) = (FxHashSet::default(), FxHashSet::default());
        let start = pda.start().index();
        let mut pending =
            vec![Event::Reached(Item { call: (start, new_bottom(pda)), step: None, gone: 0 }, start)];
        while let Some(event) = pending.pop() {
            budget.spend(8)?;
            if reached.len() == reached.capacity() {
                budget.reserve::<[(Item, usize); 3]>(reached.len())?;
            }
            match event {
                Event::Reached(item, at) if reached.insert((item, at)) => {
                    let Some(top) = left_by(item) else {
                        pending.push(Event::Popped(item.call, at));
                        continue;
                    };
                    let returns = calls.entry((at, top)).or_insert_with(|| {
                        pending.extend(first_steps(pda, &trie, (at, top)));
                        Returns::default()
                    });
                    let after = Item { gone: item.gone + 1, ..item };
                    returns.waiting.push(after);
                    pending.extend(returns.ends.iter().map(|&end| Event::Reached(after, end)));
                }
                Event::Popped(call, end) if popped.insert((call, end)) => {
                    let returns = calls.entry(call).or_default();
                    returns.ends.push(end);
                    pending.extend(returns.waiting.iter().map(|&waiter| Event::Reached(waiter, end)));
                }
                _ => {}
            }
        }
        let mut tops = vec![Vec::new(); pda.size()];
        for (state, top) in calls.into_keys().filter(|&(node, _)| node < pda.size()) {
            tops[state].push(top);
        }
        tops.iter_mut().for_each(|tops| tops.sort_unstable());
        Ok(Tops::ByState(tops))
    }

    pub fn of(&self, state: StateId) -> &[StackSymbol] {
        match self {
            Tops::Everywhere(tops) => tops,
            Tops::ByState(tops) => &tops[state.index()],
        }
    }
}

fn new_bottom(pda: &Pda) -> StackSymbol {
    StackSymbol(pda.stack_symbols().len() as u32)
}

/// The moves that a call can begin with, and its going on to pop a longer string.
fn first_steps<'a>(pda: &'a Pda, trie: &'a PopTrie, call: Call) -> impl Iterator<Item = Event> + 'a {
    let child = trie.child(call.0, call.1);
    let nodes = (call.0 < pda.size()).then_some(call.0).into_iter().chain(child);
    let moves = nodes.flat_map(|node| &trie.nodes[node].moves).map(move |&number| {
        Event::Reached(Item { call, step: Some(number), gone: 0 }, pda.moves()[number].to.index())
    });
    moves.chain(child.filter(|&child| trie.nodes[child].has_children).map(|child| Event::Popped(call, child)))
}
