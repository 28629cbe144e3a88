//! Runs of a pushdown automaton: the shortest that accepts, or one that reads as far as any.
//!
//! Configurations can be infinitely many, so the search is over *calls*, a state and position with
//! one symbol on top, and the cheapest ways to take that symbol off (Knuth's form of Dijkstra's algorithm).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::tops::Tops;
use super::{Input, Made, Move, Origin, Pda, StackSymbol};
use crate::theory::alphabet::Symbol;
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::StateId;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    /// By their numbers in the machine.
    pub moves: Vec<usize>,
    pub accepts: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Configuration {
    pub state: StateId,
    /// How many symbols have been read, the end marker among them.
    pub read: usize,
    /// The top is last.
    pub stack: Vec<StackSymbol>,
}

impl Configuration {
    pub fn initial(pda: &Pda) -> Self {
        Self { state: pda.start(), read: 0, stack: pda.bottom().into_iter().collect() }
    }

    pub fn allows(&self, step: &Move, word: &[Symbol]) -> bool {
        step.from == self.state
            && can_read(step.input, word, self.read)
            && step.pop.iter().eq(self.stack.iter().rev().take(step.pop.len()))
    }

    /// Takes a move that [`Self::allows`].
    pub fn apply(&mut self, step: &Move) {
        self.state = step.to;
        self.read += usize::from(step.input != Input::Epsilon);
        self.stack.truncate(self.stack.len() - step.pop.len());
        self.stack.extend(step.push.iter().rev());
    }
}

fn can_read(input: Input, word: &[Symbol], position: usize) -> bool {
    match input {
        Input::Epsilon => true,
        Input::Symbol(symbol) => word.get(position) == Some(&symbol),
        Input::End => position == word.len(),
    }
}

impl Pda {
    /// How many symbols an accepting run on the word reads.
    pub(crate) fn input_length(&self, word: &[Symbol]) -> usize {
        word.len() + usize::from(self.end_marker().is_some())
    }

    /// A shortest accepting run; failing that, one that stops on reading the last symbol that any run reads.
    pub(crate) fn run(&self, word: &[Symbol], budget: &Budget) -> Result<Run, Stop> {
        let tops = Tops::possible(self, budget)?;
        let guarded = self.guarded_by_empty_stack(&tops, budget)?;
        let single = guarded.then(guarded.result.with_single_pops(&tops, budget)?);
        let normal = single.then(single.result.with_short_pushes(budget)?);
        let mut search = Search {
            moves_of: normal.result.moves_by_state_and_top(),
            normal: &normal,
            word,
            calls: Vec::new(),
            call_numbers: FxHashMap::default(),
            finished: FxHashSet::default(),
            items: Vec::new(),
            queue: BinaryHeap::new(),
        };
        let bottom = normal.result.bottom().expect("the guard is the bottom");
        let root = search.call((normal.result.start(), 0), bottom, None);
        while let Some(Reverse((_, number))) = search.queue.pop() {
            budget.spend(16)?;
            search.make_room(budget)?;
            let Item { call, at, .. } = search.items[number];
            if search.advance(number, budget)? && call == root && at.1 == self.input_length(word) {
                return Ok(Run { moves: search.moves(vec![number], budget)?, accepts: true });
            }
        }
        let furthest =
            search.calls.iter().min_by_key(|call| Reverse(call.position)).expect("there is the root");
        let callers = std::iter::successors(furthest.first_caller, |&item| {
            search.calls[search.items[item].call].first_caller
        });
        Ok(Run { moves: search.moves(callers.collect(), budget)?, accepts: false })
    }
}

/// A state and a position in the word.
type Place = (StateId, usize);

struct Call {
    position: usize,
    first_caller: Option<usize>,
    /// The items that wait for the symbol to go, and those that take it off.
    waiting: Vec<usize>,
    ends: Vec<usize>,
}

/// A move of a call, and runs that take off some of what it pushed.
#[derive(Clone, Copy)]
struct Item {
    call: usize,
    step: usize,
    gone: usize,
    at: Place,
    /// In moves of the original machine.
    length: usize,
    /// The item before the last symbol went, and the run that took it off.
    parts: Option<[usize; 2]>,
}

struct Search<'a> {
    normal: &'a Made<Pda>,
    moves_of: FxHashMap<(StateId, StackSymbol), Vec<usize>>,
    word: &'a [Symbol],
    calls: Vec<Call>,
    call_numbers: FxHashMap<(Place, StackSymbol), usize>,
    finished: FxHashSet<(usize, Place)>,
    items: Vec<Item>,
    queue: BinaryHeap<Reverse<(usize, usize)>>,
}

impl Search<'_> {
    fn make_room(&mut self, budget: &Budget) -> Result<(), Stop> {
        budget.grow(&mut self.items, 64)?;
        budget.grow(&mut self.calls, 1)?;
        if self.finished.len() == self.finished.capacity() {
            budget.reserve::<[(usize, Place); 3]>(self.finished.len())?;
        }
        Ok(())
    }

    fn call(&mut self, (state, position): Place, top: StackSymbol, first_caller: Option<usize>) -> usize {
        let call = *self.call_numbers.entry(((state, position), top)).or_insert(self.calls.len());
        if call < self.calls.len() {
            return call;
        }
        self.calls.push(Call { position, first_caller, waiting: Vec::new(), ends: Vec::new() });
        for &step in self.moves_of.get(&(state, top)).into_iter().flatten() {
            let Move { input, to, .. } = self.normal.result.moves()[step];
            if can_read(input, self.word, position) {
                let length = usize::from(matches!(self.normal.origins[step], Origin::Move(_)));
                let at = (to, position + usize::from(input != Input::Epsilon));
                // Accepting before the end would take off the whole stack at every position, for nothing.
                if self.normal.origins[step] != Origin::Accept
                    || position == self.normal.result.input_length(self.word)
                {
                    self.queue.push(Reverse((length, self.items.len())));
                    self.items.push(Item { call, step, gone: 0, at, length, parts: None });
                }
            }
        }
        call
    }

    /// Goes on from an item, and says whether it is a new way to finish its call.
    fn advance(&mut self, number: usize, budget: &Budget) -> Result<bool, Stop> {
        let item = self.items[number];
        if let Some(&top) = self.normal.result.moves()[item.step].push.get(item.gone) {
            let call = self.call(item.at, top, Some(number));
            self.calls[call].waiting.push(number);
            for position in 0..self.calls[call].ends.len() {
                self.join(number, self.calls[call].ends[position], budget)?;
            }
            return Ok(false);
        }
        if !self.finished.insert((item.call, item.at)) {
            return Ok(false);
        }
        self.calls[item.call].ends.push(number);
        for position in 0..self.calls[item.call].waiting.len() {
            self.join(self.calls[item.call].waiting[position], number, budget)?;
        }
        Ok(true)
    }

    fn join(&mut self, waiter: usize, end: usize, budget: &Budget) -> Result<(), Stop> {
        budget.spend(4)?;
        let (before, Item { at, length, .. }) = (self.items[waiter], self.items[end]);
        let is_last = before.gone + 1 == self.normal.result.moves()[before.step].push.len();
        if !(is_last && self.finished.contains(&(before.call, at))) {
            let length = before.length.saturating_add(length);
            budget.grow(&mut self.items, 1)?;
            self.queue.push(Reverse((length, self.items.len())));
            self.items.push(Item { gone: before.gone + 1, at, length, parts: Some([waiter, end]), ..before });
        }
        Ok(())
    }

    /// The original moves of some items, which are given last first.
    fn moves(&self, mut pending: Vec<usize>, budget: &Budget) -> Result<Vec<usize>, Stop> {
        budget.reserve::<usize>(
            pending.iter().map(|&item| self.items[item].length).fold(0, usize::saturating_add),
        )?;
        let mut moves = Vec::new();
        while let Some(item) = pending.pop() {
            budget.tick()?;
            match (self.items[item].parts, self.normal.origins[self.items[item].step]) {
                (Some([before, last]), _) => pending.extend([last, before]),
                (None, Origin::Move(original)) => moves.push(original),
                (None, _) => {}
            }
        }
        Ok(moves)
    }
}
