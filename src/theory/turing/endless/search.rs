//! The search for a closed set: run the machine on summaries of its tapes, until nothing new turns up.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::certificate::{ClosedSet, Situation, View};
use super::summary::{Label, Memory, Sketch, Summary};
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::StateId;
use crate::theory::turing::{Action, Cell, Move, Simulation, TapeShape, Tm};

/// For each side of each tape, a sketch of each state of its automaton.
type Sketches = Vec<[Vec<Sketch>; 2]>;

/// The moves into a summary, and the nodes that have stepped back along them.
type Entries = (Vec<(u32, Label)>, FxHashSet<u32>);

/// A summary that is longer has stopped being one.
const LONGEST_SUMMARY: usize = 100;

/// Numbers things as they are found.
struct Numbered<T> {
    numbers: FxHashMap<T, u32>,
    items: Vec<T>,
}

impl<T: Clone + Eq + Hash> Numbered<T> {
    fn new(items: impl IntoIterator<Item = T>) -> Self {
        let items: Vec<T> = items.into_iter().collect();
        Self { numbers: items.iter().cloned().zip(0..).collect(), items }
    }

    fn number(&mut self, item: T) -> u32 {
        *self.numbers.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() as u32 - 1
        })
    }
}

/// The scanned label, and the summary on each side.
type Glimpse = (Label, [u32; 2]);
type Node = (StateId, SmallVec<[Glimpse; 1]>);

/// A symbol, and the latest rules that were applied to its cell.
type History = (Cell, SmallVec<[u32; 6]>);

/// The automaton of one side of one tape, as far as it has been needed.
struct Side {
    has_wall: bool,
    summaries: Numbered<Summary>,
    onward: FxHashMap<(u32, Label), u32>,
    entries: Vec<Entries>,
}

pub(super) struct Search<'a> {
    machine: &'a Tm,
    memory: Memory,
    labels: Numbered<History>,
    tapes: Vec<[Side; 2]>,
    nodes: Numbered<Node>,
    pending: Vec<u32>,
    /// How much more work is allowed.
    credit: usize,
}

impl<'a> Search<'a> {
    /// A closed set around a configuration, with a sketch of each state of its automata.
    pub fn run(
        start: &Simulation<'a>,
        memory: Memory,
        effort: usize,
        budget: &Budget,
    ) -> Result<Option<(ClosedSet, Sketches)>, Stop> {
        let has_wall = start.machine.parts().shape == TapeShape::OneWay;
        let side = |has_wall: bool| Side {
            has_wall,
            summaries: Numbered::new([memory.start(has_wall)]),
            onward: (!has_wall).then_some(((0, 0), 0)).into_iter().collect(),
            entries: vec![((!has_wall).then_some((0, 0)).into_iter().collect(), FxHashSet::default())],
        };
        let mut search = Self {
            machine: start.machine,
            memory,
            labels: Numbered::new([(Cell::BLANK, SmallVec::new())]),
            tapes: start.tapes.iter().map(|_| [side(has_wall), side(false)]).collect(),
            nodes: Numbered::new([]),
            pending: Vec::new(),
            credit: effort,
        };
        let mut glimpses = SmallVec::new();
        for (index, tape) in start.tapes.iter().enumerate() {
            let (head, written) = (tape.head(), tape.written());
            budget.spend(written.len())?;
            let label = |search: &mut Self, at: isize| search.labels.number((tape.get(at), SmallVec::new()));
            let mut read = |side: usize, positions: &mut dyn Iterator<Item = isize>| {
                positions.fold(0, |summary, at| {
                    let label = label(&mut search, at);
                    if search.credit == 0 { summary } else { search.push(index, side, summary, label) }
                })
            };
            let left = read(0, &mut (if has_wall { 0 } else { written.start }..head));
            let right = read(1, &mut (head + 1..written.end).rev());
            glimpses.push((label(&mut search, head), [left, right]));
        }
        search.add((start.state, glimpses));
        let mut next = 0;
        // Breadth first, for a halt is most often near.
        while let Some(&node) = search.pending.get(next) {
            let before = search.credit;
            if !search.expand(node) {
                return Ok(None);
            }
            budget.spend(16 * (before - search.credit))?;
            next += 1;
        }
        Ok(Some(search.finish()))
    }

    fn add(&mut self, node: Node) {
        let known = self.nodes.items.len();
        if self.nodes.number(node) as usize == known {
            self.pending.push(known as u32);
        }
    }

    /// The summary of one more cell. A new move wakes the nodes that could have stepped back along it.
    fn push(&mut self, tape: usize, side: usize, summary: u32, label: Label) -> u32 {
        let side = &mut self.tapes[tape][side];
        *side.onward.entry((summary, label)).or_insert_with(|| {
            let is_blank = self.labels.items[label as usize].0 == Cell::BLANK;
            let longer = self.memory.push(&side.summaries.items[summary as usize], label, is_blank);
            self.credit = if longer.len() > LONGEST_SUMMARY { 0 } else { self.credit.saturating_sub(1) };
            let next = side.summaries.number(longer);
            side.entries.resize_with(side.summaries.items.len(), Default::default);
            let (moves, waiting) = &mut side.entries[next as usize];
            moves.push((summary, label));
            self.pending.extend(waiting.drain());
            next
        })
    }

    /// Adds the successors of a node. False if it halts, or the effort is spent.
    fn expand(&mut self, node: u32) -> bool {
        let (state, glimpses) = self.nodes.items[node as usize].clone();
        let scanned: SmallVec<[Cell; 4]> =
            glimpses.iter().map(|it| self.labels.items[it.0 as usize].0).collect();
        let Some(&number) = self.machine.applicable(state, &scanned).first() else { return false };
        let rule = self.machine.rule(number);
        let mut successors: Vec<SmallVec<[Glimpse; 1]>> = vec![SmallVec::new()];
        for (tape, (&glimpse, action)) in glimpses.iter().zip(&rule.actions).enumerate() {
            let outcomes = self.outcomes(node, tape, glimpse, action, number);
            self.credit = self.credit.saturating_sub(1 + successors.len() * outcomes.len());
            if self.credit == 0 {
                return false;
            }
            let extended =
                |start: &SmallVec<[Glimpse; 1]>, next: Glimpse| start.iter().copied().chain([next]).collect();
            successors = successors
                .iter()
                .flat_map(|start| outcomes.iter().map(move |&next| extended(start, next)))
                .collect();
        }
        successors.into_iter().for_each(|glimpses| self.add((rule.to, glimpses)));
        true
    }

    fn outcomes(
        &mut self,
        node: u32,
        tape: usize,
        (scanned, sides): Glimpse,
        action: &Action,
        rule: u32,
    ) -> Vec<Glimpse> {
        let (symbol, visits) = &self.labels.items[scanned as usize];
        let visits = [rule].into_iter().chain(visits.iter().copied()).take(self.memory.visits()).collect();
        let written = self.labels.number((action.write.unwrap_or(*symbol), visits));
        let (ahead, behind) = match action.movement {
            Move::Left => (0, 1),
            Move::Right => (1, 0),
            Move::Stay => return vec![(written, sides)],
        };
        let pushed = self.push(tape, behind, sides[behind], written);
        let side = &mut self.tapes[tape][ahead];
        let (moves, waiting) = &mut side.entries[sides[ahead] as usize];
        waiting.insert(node);
        let moved = |&(rest, scanned): &(u32, Label)| {
            (scanned, if ahead == 0 { [rest, pushed] } else { [pushed, rest] })
        };
        moves
            .iter()
            .map(moved)
            .chain((side.has_wall && sides[ahead] == 0).then_some((written, sides)))
            .collect()
    }

    /// Forgets the histories, which leaves the automata nondeterministic.
    fn finish(self) -> (ClosedSet, Vec<[Vec<Sketch>; 2]>) {
        let symbol = |label: Label| self.labels.items[label as usize].0;
        let moves =
            |side: &Side| side.onward.iter().map(|(&(from, label), &to)| (from, symbol(label), to)).collect();
        let sketches =
            |side: &Side| side.summaries.items.iter().map(|it| self.memory.sketch(it, symbol)).collect();
        let situation = |(state, glimpses): &Node| -> Situation {
            (*state, glimpses.iter().map(|&(label, sides)| View { scanned: symbol(label), sides }).collect())
        };
        let set = ClosedSet {
            automata: self.tapes.iter().map(|sides| sides.each_ref().map(moves)).collect(),
            situations: self.nodes.items.iter().map(situation).collect(),
        };
        (set, self.tapes.iter().map(|sides| sides.each_ref().map(sketches)).collect())
    }
}
