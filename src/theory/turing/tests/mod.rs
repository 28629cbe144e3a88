//! Random machines, and the plain simulators that the fast ones are held to.

mod constructions;
mod engine;
pub(crate) mod models;

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::*;
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::Budget;
use crate::theory::states::{StateId, StateNames};

/// Every word of these characters up to a length, shortest first.
pub(crate) fn all_words(characters: &str, length: usize) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut extended = 0;
    while words[extended].chars().count() < length {
        let word = words[extended].clone();
        words.extend(characters.chars().map(|character| format!("{word}{character}")));
        extended += 1;
    }
    words
}

/// A machine over `a` and `b` with every setting at random.
pub(crate) fn random_tm(rng: &mut Rng, tapes: usize, deterministic: bool) -> Tm {
    let size = rng.usize(2..=5);
    let mut machine = TmBuilder { tapes, accepts_by_halting: rng.u8(..4) == 0, ..TmBuilder::default() };
    // The constructions would like `B` for themselves.
    let cells =
        [Cell::BLANK, machine.symbols.intern("a"), machine.symbols.intern("b"), machine.symbols.intern("B")];
    machine.alphabet = (rng.u8(..4) > 0).then(|| Alphabet::new(["a", "b"]));
    machine.shape = match rng.u8(..4) {
        0 if tapes == 1 => {
            TapeShape::Bounded { left: machine.symbols.intern("<"), right: machine.symbols.intern(">") }
        }
        1 => TapeShape::OneWay,
        _ => TapeShape::TwoWay,
    };
    machine.accepting.insert(StateId(size as u32 - 1));
    if size > 3 && rng.bool() {
        machine.rejecting.insert(StateId(size as u32 - 2));
    }
    let state = |rng: &mut Rng| StateId(rng.u32(..size as u32));
    for _ in 0..size * 4 * tapes {
        let action = |rng: &mut Rng| Action {
            read: match rng.u8(..10) {
                0 => Read::Any,
                1 | 2 => Read::Other,
                _ => Read::Cell(cells[rng.usize(..4)]),
            },
            write: rng.bool().then(|| cells[rng.usize(..4)]),
            movement: [Move::Left, Move::Left, Move::Right, Move::Right, Move::Stay][rng.usize(..5)],
        };
        machine.rules.push(Rule {
            from: state(rng),
            to: state(rng),
            actions: (0..tapes).map(|_| action(rng)).collect(),
        });
    }
    if let TapeShape::Bounded { left, right } = machine.shape {
        for from in StateId::all(size) {
            machine.rules.push(Rule::single(from, Read::Cell(left), state(rng), None, Move::Right));
            machine.rules.push(Rule::single(from, Read::Cell(right), state(rng), None, Move::Left));
        }
    }
    loop {
        let built = machine.build(size, StateNames::numbered());
        let conflicts = built.conflicts(&Budget::default()).unwrap();
        if !deterministic || conflicts.is_empty() {
            return built;
        }
        machine = built.parts;
        for conflict in conflicts.iter().rev() {
            machine.rules.remove(conflict.later as usize);
        }
    }
}

/// A configuration, with each tape as its head and the cells that are not blank.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Plain {
    state: StateId,
    tapes: Vec<(isize, BTreeMap<isize, Cell>)>,
}

impl Plain {
    fn start(machine: &Tm, cells: &[Cell]) -> Self {
        let mut tapes = vec![(0, BTreeMap::new()); machine.parts.tapes];
        tapes[0].1.extend((0..).zip(cells.iter().copied()).filter(|&(_, cell)| cell != Cell::BLANK));
        if let TapeShape::Bounded { left, right } = machine.parts.shape {
            tapes[0].1.extend([(-1, left), (cells.len() as isize, right)]);
        }
        Self { state: machine.parts.start, tapes }
    }

    fn rules<'a>(&self, machine: &'a Tm) -> Vec<&'a Rule> {
        let matches = |rule: &&Rule| {
            rule.from == self.state
                && !machine.stops_in(self.state)
                && rule.actions.iter().zip(&self.tapes).all(|(action, (head, cells))| {
                    let cell = cells.get(head).copied().unwrap_or(Cell::BLANK);
                    action.read == Read::Cell(cell)
                        || action.read.cell().is_none() && !machine.parts.is_marker(cell)
                })
        };
        let all: Vec<&Rule> = machine.parts.rules.iter().filter(matches).collect();
        all.iter()
            .copied()
            .filter(|rule| !rule.yields() || all.iter().all(|o| o.named() <= rule.named()))
            .collect()
    }

    fn apply(&mut self, machine: &Tm, rule: &Rule) {
        self.state = rule.to;
        for (action, (head, cells)) in rule.actions.iter().zip(&mut self.tapes) {
            match action.write {
                Some(Cell::BLANK) => drop(cells.remove(head)),
                Some(cell) => drop(cells.insert(*head, cell)),
                None => {}
            }
            if !(machine.parts.shape == TapeShape::OneWay && *head == 0 && action.movement == Move::Left) {
                *head += action.movement.offset();
            }
        }
    }

    fn of(simulation: &Simulation) -> Self {
        let tapes = simulation.tapes.iter().map(|tape| {
            let cells = tape.written().map(|position| (position, tape.get(position)));
            (tape.head(), cells.filter(|&(_, cell)| cell != Cell::BLANK).collect())
        });
        Self { state: simulation.state, tapes: tapes.collect() }
    }
}

/// What following every branch for some steps shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Seen {
    /// The first branch to accept takes this many steps.
    Accepts(u64),
    AllHalt,
    /// Branches are still running after this many steps.
    Running(u64),
}

fn follow_all_branches(machine: &Tm, word: &str, steps: u64) -> Seen {
    let Ok(input) = machine.input(word) else { return Seen::AllHalt };
    let mut level = BTreeSet::from([Plain::start(machine, &input.cells)]);
    for depth in 0.. {
        let mut next = BTreeSet::new();
        for configuration in &level {
            let rules = configuration.rules(machine);
            if rules.is_empty() && machine.accepts_halting_in(configuration.state) {
                return Seen::Accepts(depth);
            }
            next.extend(rules.into_iter().map(|rule| {
                let mut successor = configuration.clone();
                successor.apply(machine, rule);
                successor
            }));
        }
        if next.is_empty() {
            break;
        }
        if depth == steps || next.len() > 30 {
            return Seen::Running(depth);
        }
        level = next;
    }
    Seen::AllHalt
}
