//! Certificates that a deterministic machine never halts, and their checker.
//!
//! Only [`Certificate::confirms`] says that a machine never halts. It takes single steps of a
//! [`Simulation`], and shares nothing with the searches that make certificates.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::theory::budget::{Budget, Stop};
use crate::theory::states::StateId;
use crate::theory::turing::{Action, Cell, Input, Move, Simulation, TapeShape, Tm};

#[derive(Clone, Debug)]
pub(crate) struct Certificate {
    /// The argument starts after this many steps.
    pub from: u64,
    pub argument: Argument,
}

#[derive(Clone, Debug)]
pub(crate) enum Argument {
    /// After this many more steps, each head has the same cells ahead as it had.
    Period(u64),
    ClosedSet(ClosedSet),
}

/// A regular set of configurations, none of which halts, and which no step leaves.
#[derive(Clone, Debug)]
pub(crate) struct ClosedSet {
    /// For each tape, the moves of two NFAs. One reads what is left of the head and one what is right
    /// of it, each from its state 0 at the far end, towards the head.
    pub automata: Vec<[Vec<(u32, Cell, u32)>; 2]>,
    pub situations: Vec<Situation>,
}

/// A state, and a view of each tape.
pub(crate) type Situation = (StateId, SmallVec<[View; 1]>);

/// The scanned symbol, and a state that each side's automaton can reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct View {
    pub scanned: Cell,
    pub sides: [u32; 2],
}

impl Certificate {
    pub fn confirms(&self, machine: &Tm, input: &Input, budget: &Budget) -> Result<bool, Stop> {
        let mut simulation = Simulation::start(machine, input, budget)?;
        if !machine.is_deterministic(budget)? || !advance(&mut simulation, self.from, |_| (), budget)? {
            return Ok(false);
        }
        match &self.argument {
            Argument::Period(period) => repeats(&simulation, *period, budget),
            Argument::ClosedSet(set) => set.traps(&simulation, budget),
        }
    }
}

/// Whether the machine can take this many steps.
fn advance(
    simulation: &mut Simulation,
    steps: u64,
    mut watch: impl FnMut(&Simulation),
    budget: &Budget,
) -> Result<bool, Stop> {
    for _ in 0..steps {
        budget.spend(4)?;
        let Some(rule) = simulation.next_rule() else { return Ok(false) };
        simulation.apply(rule, budget)?;
        watch(simulation);
    }
    Ok(true)
}

/// Whether a period brings back the state, and on each tape all that its head can ever see again.
fn repeats(before: &Simulation, period: u64, budget: &Budget) -> Result<bool, Stop> {
    let mut after = before.clone();
    let mut visited: Vec<(isize, isize)> =
        before.tapes.iter().map(|tape| (tape.head(), tape.head())).collect();
    let widen = |now: &Simulation| {
        for ((low, high), tape) in visited.iter_mut().zip(&now.tapes) {
            (*low, *high) = (tape.head().min(*low), tape.head().max(*high));
        }
    };
    if period == 0 || !advance(&mut after, period, widen, budget)? || after.state != before.state {
        return Ok(false);
    }
    let has_wall = before.machine.parts().shape == TapeShape::OneWay;
    Ok(before.tapes.iter().zip(&after.tapes).zip(visited).all(|((old, new), (low, high))| {
        let (drift, written) = (new.head() - old.head(), old.written());
        // A head that drifts goes on to see everything on that side. The wall must have no part in it.
        let (mut seen, meets_wall) = match drift {
            0 => (low..=high, false),
            1.. => (low..=high.max(written.end), has_wall && low == 0),
            _ => (low.min(written.start)..=high, has_wall),
        };
        !meets_wall && seen.all(|position| old.get(position) == new.get(position + drift))
    }))
}

/// An NFA's moves, by their sources and by their targets.
#[derive(Default)]
struct Side {
    onward: FxHashMap<(u32, Cell), Vec<u32>>,
    back: FxHashMap<u32, Vec<(u32, Cell)>>,
    /// State 0 stands for no cells at all, and not for endless blanks.
    has_wall: bool,
}

impl Side {
    fn new(moves: &[(u32, Cell, u32)], has_wall: bool) -> Self {
        let mut side = Self { has_wall, ..Self::default() };
        let blanks = (!has_wall).then_some((0, Cell::BLANK, 0));
        for (from, cell, to) in moves.iter().copied().chain(blanks).collect::<BTreeSet<_>>() {
            side.onward.entry((from, cell)).or_default().push(to);
            side.back.entry(to).or_default().push((from, cell));
        }
        side
    }

    fn after(&self, state: u32, cell: Cell) -> &[u32] {
        self.onward.get(&(state, cell)).map_or(&[], Vec::as_slice)
    }

    fn reached(&self, cells: impl Iterator<Item = Cell>) -> BTreeSet<u32> {
        cells.fold([0].into(), |states, cell| {
            states.iter().flat_map(|&it| self.after(it, cell)).copied().collect()
        })
    }
}

/// What a view can become by an action. The certificate may choose among the outer list, for one run of
/// an NFA is enough. Any of the inner list may be the case, for the cell that comes into view is not known.
fn outcomes(view: View, action: &Action, sides: &[Side; 2]) -> Vec<Vec<View>> {
    let written = action.write.unwrap_or(view.scanned);
    let in_place = View { scanned: written, ..view };
    let (ahead, behind) = match action.movement {
        Move::Left => (0, 1),
        Move::Right => (1, 0),
        Move::Stay => return vec![vec![in_place]],
    };
    let stopped = (sides[ahead].has_wall && view.sides[ahead] == 0).then_some(in_place);
    let Some(entered) = sides[ahead].back.get(&view.sides[ahead]) else {
        return vec![stopped.into_iter().collect()];
    };
    let moved = |pushed: u32, (rest, scanned): (u32, Cell)| View {
        scanned,
        sides: if ahead == 0 { [rest, pushed] } else { [pushed, rest] },
    };
    let choices = sides[behind].after(view.sides[behind], written).iter();
    choices.map(|&pushed| entered.iter().map(|&cell| moved(pushed, cell)).chain(stopped).collect()).collect()
}

/// Every way to take one item from each list.
fn combinations<T: Clone>(lists: impl Iterator<Item = Vec<T>>) -> Vec<Vec<T>> {
    lists.fold(vec![Vec::new()], |starts, list| {
        starts
            .iter()
            .flat_map(|start| list.iter().map(|item| [&start[..], std::slice::from_ref(item)].concat()))
            .collect()
    })
}

impl ClosedSet {
    /// Whether the set has this configuration, and is closed under steps.
    fn traps(&self, simulation: &Simulation, budget: &Budget) -> Result<bool, Stop> {
        let (machine, tapes) = (simulation.machine, &simulation.tapes);
        if self.automata.len() != tapes.len() || self.situations.iter().any(|it| it.1.len() != tapes.len()) {
            return Ok(false);
        }
        let has_wall = machine.parts().shape == TapeShape::OneWay;
        let automata: Vec<[Side; 2]> = self
            .automata
            .iter()
            .map(|[left, right]| [Side::new(left, has_wall), Side::new(right, false)])
            .collect();
        let members: FxHashSet<&Situation> = self.situations.iter().collect();
        let has = |state: StateId, views: Vec<View>| members.contains(&(state, SmallVec::from_vec(views)));
        let now = tapes.iter().zip(&automata).map(|(tape, [left, right])| {
            let (head, written) = (tape.head(), tape.written());
            let lefts = left.reached((if has_wall { 0 } else { written.start }..head).map(|at| tape.get(at)));
            let rights = right.reached((head + 1..written.end).rev().map(|at| tape.get(at)));
            let views = |&left| {
                rights.iter().map(move |&right| View { scanned: tape.get(head), sides: [left, right] })
            };
            lefts.iter().flat_map(views).collect()
        });
        if !combinations(now).into_iter().any(|views| has(simulation.state, views)) {
            return Ok(false);
        }
        for (state, views) in &self.situations {
            budget.spend(64)?;
            let scanned: Vec<Cell> = views.iter().map(|view| view.scanned).collect();
            let Some(&rule) = machine.applicable(*state, &scanned).first() else { return Ok(false) };
            let rule = machine.rule(rule);
            let each_tape = views.iter().zip(&rule.actions).zip(&automata);
            let choices =
                combinations(each_tape.map(|((&view, action), sides)| outcomes(view, action, sides)));
            let stays = |choice: Vec<Vec<View>>| {
                combinations(choice.into_iter()).into_iter().all(|next| has(rule.to, next))
            };
            if !choices.into_iter().any(stays) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
