//! The complement of a deterministic pushdown automaton.
//!
//! Swapping the accepting states is not enough: a machine may get stuck, empty its stack, make
//! ε-moves for ever, or pass both kinds of state after the last symbol. So the new machine lays
//! its stack on a guard, sends every missing move and endless ε-run to a dead state, remembers
//! whether the old one has accepted since the last symbol, and accepts when it has not and can
//! go no further without reading.

use rustc_hash::FxHashMap;

use super::acceptance::GUARD;
use super::determinism::PopTrie;
use super::{Acceptance, Input, Pda, PdaBuilder, StackSymbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::StateId;

impl Pda {
    /// The deterministic machine for all other words. This one must be deterministic.
    pub(crate) fn complement(&self, budget: &Budget) -> Result<Pda, Stop> {
        let mut parts = PdaBuilder {
            states: Default::default(),
            acceptance: Acceptance::Final,
            ..PdaBuilder::like(self)
        };
        let guard = parts.fresh_symbol(GUARD);
        parts.bottom = Some(guard);
        let mut total = TotalPda { pda: self, trie: PopTrie::new(self), guard, fates: FxHashMap::default() };
        let mut states = States { parts, numbers: FxHashMap::default(), order: Vec::new() };

        let new_start = self.bottom().map(|bottom| (states.parts.fresh_state("start"), bottom));
        let mut start = states.number(Place::reading(Some(self.start().index()), false), &total);
        if let Some((new_start, bottom)) = new_start {
            states.parts.add(new_start, Input::Epsilon, &[guard], start, &[bottom, guard]);
            start = new_start;
        }

        let mut next = 0;
        while let Some(&(place, state)) = states.order.get(next) {
            next += 1;
            budget.report(next as u64, "states");
            let mut verdict = None;
            for top in self.stack_symbols().chain([guard]) {
                budget.spend(16 * (1 + self.alphabet().len()))?;
                let behaviour = match total.fate(place, top, budget)? {
                    EpsilonOutcome::Loops => Behaviour::Silent(Place { node: None, ..place }, vec![top]),
                    _ => total.behaviour(place, top),
                };
                match behaviour {
                    Behaviour::Silent(to, push) => {
                        let to = states.number(to, &total);
                        states.parts.make_room(push.len(), budget)?;
                        states.parts.add(state, Input::Epsilon, &[top], to, &push);
                    }
                    Behaviour::Reads(moves) => {
                        let mut from = state;
                        if total.may_end(place) && !total.has_accepted(place, top) {
                            from = *verdict
                                .get_or_insert_with(|| states.parts.fresh_state(&(total.name(place) + "!")));
                            states.parts.accepting.insert(from);
                            states.parts.add(state, Input::Epsilon, &[top], from, &[top]);
                        }
                        for (input, to, push) in moves {
                            let to = states.number(to, &total);
                            states.parts.make_room(push.len(), budget)?;
                            states.parts.add(from, input, &[top], to, &push);
                        }
                    }
                }
            }
        }
        Ok(states.parts.build(start))
    }
}

/// A state of the machine that never gets stuck.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    /// The old state and what has been popped to choose its move, as a trie node; `None` is dead.
    node: Option<usize>,
    /// Whether the old machine has accepted since it last read.
    accepted: bool,
    past_end: bool,
}

impl Place {
    /// The place just after reading.
    fn reading(node: Option<usize>, past_end: bool) -> Self {
        Self { node, accepted: false, past_end }
    }
}

/// What happens in one place with one symbol on top, which is popped.
enum Behaviour {
    Silent(Place, Vec<StackSymbol>),
    Reads(Vec<(Input, Place, Vec<StackSymbol>)>),
}

/// Where the ε-moves from one place and top lead, for as long as they stay above the rest of the stack.
#[derive(Clone, Copy)]
enum EpsilonOutcome {
    BeingFollowed,
    Pops(Place),
    /// They come to a place that reads, or to one that loops.
    Stays,
    /// They come back to this place and top.
    Loops,
}

/// The old machine with single pops, a guard, and a move for everything.
struct TotalPda<'a> {
    pda: &'a Pda,
    trie: PopTrie,
    guard: StackSymbol,
    fates: FxHashMap<(Place, StackSymbol), EpsilonOutcome>,
}

impl TotalPda<'_> {
    fn may_end(&self, place: Place) -> bool {
        place.past_end || self.pda.end_marker().is_none()
    }

    fn has_accepted(&self, place: Place, top: StackSymbol) -> bool {
        let accepts = place.node.map(|node| &self.trie.nodes[node]).is_some_and(|node| {
            node.parent.is_none()
                && self.pda.acceptance().holds(self.pda.is_accepting(node.state), top == self.guard)
        });
        place.accepted || (accepts && self.may_end(place))
    }

    fn behaviour(&self, place: Place, top: StackSymbol) -> Behaviour {
        let silently_to = |node| Place { node: Some(node), accepted: self.has_accepted(place, top), ..place };
        let mut moves = FxHashMap::default();
        if let Some(node) = place.node {
            let child = self.trie.child(node, top);
            if let Some(child) = child.filter(|&child| self.trie.nodes[child].has_children) {
                return Behaviour::Silent(silently_to(child), Vec::new());
            }
            let seen = [self.trie.popped(node), vec![top]].concat();
            for &number in
                self.trie.ancestry(child.unwrap_or(node)).flat_map(|node| &self.trie.nodes[node].moves)
            {
                let step = &self.pda.moves()[number];
                let push = [&step.push[..], &seen[step.pop.len()..]].concat();
                if step.input == Input::Epsilon {
                    return Behaviour::Silent(silently_to(step.to.index()), push);
                }
                moves.insert(step.input, (Some(step.to.index()), push));
            }
        }
        let inputs =
            self.pda.alphabet().symbols().map(Input::Symbol).chain(self.pda.end_marker().map(|_| Input::End));
        let read = |input| {
            let (node, push) = moves.remove(&input).unwrap_or_else(|| (None, vec![top]));
            (input, Place::reading(node, input == Input::End), push)
        };
        Behaviour::Reads(inputs.filter(|_| !place.past_end).map(read).collect())
    }

    fn fate(&mut self, place: Place, top: StackSymbol, budget: &Budget) -> Result<EpsilonOutcome, Stop> {
        // Each frame is a place and top being followed, and what it pushed that is still there.
        let mut frames: Vec<((Place, StackSymbol), std::vec::IntoIter<StackSymbol>)> = Vec::new();
        let mut current = (place, top);
        'following: loop {
            budget.spend(16)?;
            let now = match self.fates.get(&current) {
                Some(&EpsilonOutcome::Pops(after)) => after,
                Some(EpsilonOutcome::BeingFollowed) => {
                    self.fates.insert(current, EpsilonOutcome::Loops);
                    frames.retain(|(followed, _)| *followed != current);
                    break;
                }
                Some(EpsilonOutcome::Stays | EpsilonOutcome::Loops) => break,
                None => match self.behaviour(current.0, current.1) {
                    Behaviour::Silent(to, push) => {
                        self.fates.insert(current, EpsilonOutcome::BeingFollowed);
                        frames.push((current, push.into_iter()));
                        to
                    }
                    Behaviour::Reads(_) => {
                        self.fates.insert(current, EpsilonOutcome::Stays);
                        break;
                    }
                },
            };
            while let Some((followed, pushed)) = frames.last_mut() {
                if let Some(top) = pushed.next() {
                    current = (now, top);
                    continue 'following;
                }
                self.fates.insert(*followed, EpsilonOutcome::Pops(now));
                frames.pop();
            }
            break;
        }
        self.fates.extend(frames.into_iter().map(|(followed, _)| (followed, EpsilonOutcome::Stays)));
        Ok(self.fates[&(place, top)])
    }

    /// `p`, then `[AB]` for what is popped, the end marker if it is read, and `+` for having accepted.
    fn name(&self, place: Place) -> String {
        let mut name = String::from("dead");
        if let Some(node) = place.node {
            name = self.pda.names().name(self.trie.nodes[node].state);
            let popped = self.trie.popped(node);
            if !popped.is_empty() {
                name += &format!("[{}]", self.pda.written_order(&popped).concat());
            }
        }
        name.extend(self.pda.end_marker().filter(|_| place.past_end));
        name.extend(place.accepted.then_some('+'));
        name
    }
}

/// The new machine's states, in the order in which they are found.
struct States {
    parts: PdaBuilder,
    numbers: FxHashMap<Place, StateId>,
    order: Vec<(Place, StateId)>,
}

impl States {
    fn number(&mut self, place: Place, total: &TotalPda) -> StateId {
        *self.numbers.entry(place).or_insert_with(|| {
            let state = self.parts.fresh_state(&total.name(place));
            self.order.push((place, state));
            state
        })
    }
}
