//! A configuration of a Turing machine, moved on one rule at a time.

use smallvec::SmallVec;

use super::input::Input;
use super::machine::{TapeShape, Tm};
use super::rule::Cell;
use super::tape::Tape;
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::StateId;

/// A machine part of the way through a run.
#[derive(Clone, Debug)]
pub(crate) struct Simulation<'a> {
    pub machine: &'a Tm,
    pub state: StateId,
    pub tapes: Vec<Tape>,
    pub steps: u64,
}

impl<'a> Simulation<'a> {
    pub fn start(machine: &'a Tm, input: &Input, budget: &Budget) -> Result<Self, Stop> {
        let mut tapes = vec![Tape::new(input.symbols.len()); machine.parts.tapes];
        for (position, &cell) in input.cells.iter().enumerate() {
            tapes[0].set(position as isize, cell, budget)?;
        }
        if let TapeShape::Bounded { left, right } = machine.parts.shape {
            tapes[0].set(-1, left, budget)?;
            tapes[0].set(input.cells.len() as isize, right, budget)?;
        }
        Ok(Self { machine, state: machine.parts.start, tapes, steps: 0 })
    }

    /// The symbol under each head.
    pub fn scanned(&self) -> SmallVec<[Cell; 4]> {
        self.tapes.iter().map(|tape| tape.get(tape.head)).collect()
    }

    /// The first rule that applies, or `None` if the machine has halted.
    pub fn next_rule(&self) -> Option<u32> {
        self.machine.applicable(self.state, &self.scanned()).first().copied()
    }

    /// Takes one step, by a rule that applies.
    #[inline]
    pub fn apply(&mut self, rule: u32, budget: &Budget) -> Result<(), Stop> {
        let rule = self.machine.rule(rule);
        let leftmost = if self.machine.parts.shape == TapeShape::OneWay { 0 } else { isize::MIN };
        for (tape, action) in self.tapes.iter_mut().zip(&rule.actions) {
            if let Some(cell) = action.write {
                tape.set(tape.head, cell, budget)?;
            }
            tape.head = leftmost.max(tape.head + action.movement.offset());
        }
        self.state = rule.to;
        self.steps += 1;
        Ok(())
    }

    /// Whether both are in the same configuration.
    pub fn same_as(&self, other: &Simulation) -> bool {
        self.state == other.state && self.tapes.iter().zip(&other.tapes).all(|(a, b)| a.same_as(b))
    }

    /// The number of cells stored.
    pub(super) fn capacity(&self) -> usize {
        self.tapes.iter().map(Tape::capacity).sum()
    }

    /// A copy, if there is room for one.
    pub(super) fn fork(&self, budget: &Budget) -> Result<Self, Stop> {
        budget.reserve::<u64>(self.tapes.iter().map(|tape| tape.words.len()).sum())?;
        Ok(self.clone())
    }
}
