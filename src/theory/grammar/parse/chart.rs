//! Earley's algorithm, with one symbol of lookahead and Leo's rule for right recursion.
//!
//! An item does not hold the position at which its rule began, but the *call* made there: the
//! prediction of its nonterminal, with the items that wait for it. Finishing a nonterminal
//! therefore needs no search, and only the current set of items is ever kept. A nullable
//! nonterminal is stepped over when it is predicted (Aycock and Horspool).

use rustc_hash::FxHashMap;

use super::parser::{Mask, Parser, mask_of};
use crate::theory::alphabet::Symbol;
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::{Element, Nonterminal};

const NONE: u32 = u32::MAX;
const ROOT: u32 = 0;

/// Is told how each part of the word was derived. `()` keeps nothing, and costs nothing.
pub(super) trait Recorder {
    type Node: Copy;
    /// What stands before the first symbol of a rule.
    const NOTHING: Self::Node;

    fn terminal(&self, symbol: Symbol) -> Self::Node;
    /// The nonterminal, deriving ε.
    fn vanished(&self, nonterminal: Nonterminal) -> Self::Node;
    /// A new node for a nonterminal, or for `None` the beginning of a rule.
    fn node(&mut self, label: Option<Nonterminal>) -> Self::Node;
    /// One way to derive `node` is `before` and then `last`.
    fn link(&mut self, node: Self::Node, before: Self::Node, last: Self::Node);
    /// `node` finished `call`, and the tail calls from there up to `top` were skipped.
    fn skip(&mut self, top: Self::Node, call: u32, node: Self::Node);
    /// Called often, to keep what is recorded within the budget.
    fn make_room(&mut self, budget: &Budget) -> Result<(), Stop>;
}

impl Recorder for () {
    type Node = ();
    const NOTHING: () = ();

    fn terminal(&self, _: Symbol) {}
    fn vanished(&self, _: Nonterminal) {}
    fn node(&mut self, _: Option<Nonterminal>) {}
    fn link(&mut self, (): (), (): (), (): ()) {}
    fn skip(&mut self, (): (), _: u32, (): ()) {}
    fn make_room(&mut self, _: &Budget) -> Result<(), Stop> {
        Ok(())
    }
}

#[derive(Clone, Copy)]
pub(super) struct Item<N> {
    pub slot: u32,
    pub call: u32,
    /// What has been read of the rule.
    pub node: N,
}

/// An item, already moved past the nonterminal for which it waits.
#[derive(Clone, Copy)]
struct Waiter<N> {
    item: Item<N>,
    next: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Call<N> {
    pub nonterminal: Nonterminal,
    first_waiter: u32,
    /// The call that finishes whenever this one does, through a chain of tail calls; else itself.
    pub top: u32,
    /// Where it last finished, and the node for that.
    finished_at: u32,
    node: N,
}

pub(super) struct Chart<'a, R: Recorder> {
    pub parser: &'a Parser,
    pub recorder: R,
    pub calls: Vec<Call<R::Node>>,
    waiters: Vec<Waiter<R::Node>>,

    position: u32,
    /// The symbol at the position, and its mask.
    symbol: Option<Symbol>,
    lookahead: Mask,
    /// The calls from this one on were made at the position.
    first_new_call: u32,
    latest_call: Vec<u32>,
    /// For each slot, the first item that came to it at some position, with that position.
    first_arrival: Vec<(u32, u32, R::Node)>,
    /// The other items of the position, by slot and call. Deterministic grammars seldom have any.
    later_arrivals: FxHashMap<(u32, u32), R::Node>,

    /// Items with a nonterminal next.
    predicting: Vec<Item<R::Node>>,
    /// Items with the position's symbol next.
    scanning: Vec<Item<R::Node>>,
    /// Calls that have finished, and whose waiters have yet to move on.
    returning: Vec<u32>,
}

impl<'a, R: Recorder> Chart<'a, R> {
    pub fn new(parser: &'a Parser, recorder: R) -> Self {
        Self {
            parser,
            recorder,
            calls: Vec::new(),
            waiters: Vec::new(),
            position: 0,
            symbol: None,
            lookahead: 0,
            first_new_call: 0,
            latest_call: vec![NONE; parser.entries.len()],
            first_arrival: vec![(NONE, NONE, R::NOTHING); parser.slots.len()],
            later_arrivals: FxHashMap::default(),
            predicting: Vec::new(),
            scanning: Vec::new(),
            returning: Vec::new(),
        }
    }

    /// Reads as much of the word as begins a word of the language, and says how much that is.
    /// `after_word` is what may follow the last symbol.
    pub fn read(&mut self, word: &[Symbol], after_word: Mask, budget: &Budget) -> Result<usize, Stop> {
        if word.len() >= NONE as usize {
            return Err(Stop::TooMany("symbols"));
        }
        // Setting the chart up took a step for each slot.
        budget.spend(self.parser.slots.len())?;
        let mut scanned: Vec<Item<R::Node>> = Vec::new();
        for position in 0..=word.len() {
            self.position = position as u32;
            self.symbol = word.get(position).copied();
            self.lookahead = self.symbol.map_or(after_word, mask_of);
            self.first_new_call = self.calls.len() as u32;
            budget.report(position as u64, "symbols");
            budget.spend(1 + scanned.len())?;
            if position == 0 {
                self.call(self.parser.start, budget)?;
            }
            for item in scanned.drain(..) {
                self.advance(
                    Item { slot: item.slot + 1, ..item },
                    self.recorder.terminal(word[position - 1]),
                );
            }
            self.finish_set(budget)?;
            if self.scanning.is_empty() || position == word.len() {
                return Ok(position);
            }
            std::mem::swap(&mut scanned, &mut self.scanning);
        }
        unreachable!("the last position returns")
    }

    /// The node for the start symbol deriving all that was read, if it does.
    pub fn whole(&self) -> Option<R::Node> {
        let root = &self.calls[ROOT as usize];
        if self.position == 0 {
            let start = self.parser.start;
            return self.parser.entries[start.index()].nullable.then(|| self.recorder.vanished(start));
        }
        (root.finished_at == self.position).then_some(root.node)
    }

    /// The terminals that could be read next, in order.
    pub fn expected(&self) -> Vec<Symbol> {
        let next = |item: &Item<R::Node>| self.parser.slots[item.slot as usize].next?.terminal();
        let mut symbols: Vec<Symbol> = self.scanning.iter().filter_map(next).collect();
        symbols.sort_unstable();
        symbols.dedup();
        symbols
    }

    /// The one item that waits for a tail call.
    pub fn only_waiter(&self, call: u32) -> Item<R::Node> {
        self.waiters[self.calls[call as usize].first_waiter as usize].item
    }

    fn finish_set(&mut self, budget: &Budget) -> Result<(), Stop> {
        loop {
            self.recorder.make_room(budget)?;
            if let Some(call) = self.returning.pop() {
                self.resume_waiters(call, budget)?;
            } else if let Some(item) = self.predicting.pop() {
                self.predict(item, budget)?;
            } else {
                break;
            }
        }
        // A call is made after the call of its first waiter, so that one's top is known by now.
        for call in self.first_new_call.max(ROOT + 1) as usize..self.calls.len() {
            let Waiter { item, next } = self.waiters[self.calls[call].first_waiter as usize];
            if next == NONE && self.parser.slots[item.slot as usize].nothing_follows {
                self.calls[call].top = self.calls[item.call as usize].top;
            }
        }
        // Clearing costs as much as the table is large, so one crowded set must not tax all later ones.
        let crowd = self.later_arrivals.len();
        self.later_arrivals.clear();
        if crowd > 0 && self.later_arrivals.capacity() > 16 * crowd + 64 {
            self.later_arrivals.shrink_to(2 * crowd);
        }
        Ok(())
    }

    fn resume_waiters(&mut self, call: u32, budget: &Budget) -> Result<(), Stop> {
        let Call { first_waiter: mut waiter, node, .. } = self.calls[call as usize];
        let mut resumed = 1;
        while waiter != NONE {
            let Waiter { item, next } = self.waiters[waiter as usize];
            self.advance(item, node);
            (waiter, resumed) = (next, resumed + 1);
        }
        budget.spend(resumed)
    }

    fn predict(&mut self, item: Item<R::Node>, budget: &Budget) -> Result<(), Stop> {
        let Some(Element::Nonterminal(wanted)) = self.parser.slots[item.slot as usize].next else {
            unreachable!("only items before a nonterminal predict")
        };
        let entry = &self.parser.entries[wanted.index()];
        let moved = Item { slot: item.slot + 1, ..item };
        budget.tick()?;
        if entry.first & self.lookahead != 0 {
            let mut call = self.latest_call[wanted.index()];
            if call == NONE || call < self.first_new_call {
                call = self.call(wanted, budget)?;
            }
            if self.waiters.len() >= NONE as usize - 1 {
                return Err(Stop::TooMany("parser items"));
            }
            budget.grow(&mut self.waiters, 1)?;
            let next =
                std::mem::replace(&mut self.calls[call as usize].first_waiter, self.waiters.len() as u32);
            self.waiters.push(Waiter { item: moved, next });
        }
        if entry.nullable {
            self.advance(moved, self.recorder.vanished(wanted));
        }
        Ok(())
    }

    fn call(&mut self, nonterminal: Nonterminal, budget: &Budget) -> Result<u32, Stop> {
        let call = self.calls.len() as u32;
        budget.grow(&mut self.calls, 1)?;
        self.calls.push(Call {
            nonterminal,
            first_waiter: NONE,
            top: call,
            finished_at: NONE,
            node: R::NOTHING,
        });
        self.latest_call[nonterminal.index()] = call;
        let rules = &self.parser.entries[nonterminal.index()].rules;
        budget.spend(rules.len())?;
        for &slot in rules {
            let first = &self.parser.slots[slot as usize];
            if first.lookahead & self.lookahead != 0
                && let Some(next) = first.next
            {
                self.schedule(Item { slot, call, node: R::NOTHING }, next);
            }
        }
        Ok(call)
    }

    #[inline]
    fn schedule(&mut self, item: Item<R::Node>, next: Element) {
        match next {
            Element::Nonterminal(_) => self.predicting.push(item),
            Element::Terminal(wanted) if self.symbol.is_none_or(|symbol| symbol == wanted) => {
                self.scanning.push(item);
            }
            Element::Terminal(_) => {}
        }
    }

    /// Adds an item whose dot has just passed `last`. Its node is still the one from before that.
    #[inline]
    fn advance(&mut self, item: Item<R::Node>, last: R::Node) {
        let slot = &self.parser.slots[item.slot as usize];
        if slot.lookahead & self.lookahead == 0 {
            return;
        }
        let Some(next) = slot.next else { return self.finish(item, last) };
        if slot.is_second {
            return self.schedule(Item { node: last, ..item }, next);
        }
        let (node, is_new) =
            if slot.can_repeat { self.arrive(item) } else { (self.recorder.node(None), true) };
        self.recorder.link(node, item.node, last);
        if is_new {
            self.schedule(Item { node, ..item }, next);
        }
    }

    /// The node of an item at this position, and whether this is the item's first arrival.
    #[inline]
    fn arrive(&mut self, item: Item<R::Node>) -> (R::Node, bool) {
        let first = &mut self.first_arrival[item.slot as usize];
        if first.0 != self.position {
            *first = (self.position, item.call, self.recorder.node(None));
            return (first.2, true);
        }
        if first.1 == item.call {
            return (first.2, false);
        }
        let known = self.later_arrivals.len();
        let node =
            *self.later_arrivals.entry((item.slot, item.call)).or_insert_with(|| self.recorder.node(None));
        (node, self.later_arrivals.len() > known)
    }

    #[inline]
    fn finish(&mut self, item: Item<R::Node>, last: R::Node) {
        // A call that derived ε was stepped over when it was made.
        if item.call >= self.first_new_call {
            return;
        }
        let (node, is_new) = self.finished_node(item.call);
        self.recorder.link(node, item.node, last);
        if !is_new {
            return;
        }
        let top = self.calls[item.call as usize].top;
        if top == item.call {
            return self.returning.push(top);
        }
        let (top_node, top_is_new) = self.finished_node(top);
        self.recorder.skip(top_node, item.call, node);
        if top_is_new {
            self.returning.push(top);
        }
    }

    /// The node of a call that finishes at this position, and whether it had not finished yet.
    #[inline]
    fn finished_node(&mut self, call: u32) -> (R::Node, bool) {
        let call = &mut self.calls[call as usize];
        let is_new = call.finished_at != self.position;
        if is_new {
            (call.finished_at, call.node) = (self.position, self.recorder.node(Some(call.nonterminal)));
        }
        (call.node, is_new)
    }
}
