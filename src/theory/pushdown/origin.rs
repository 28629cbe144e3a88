//! Constructions that remember what each new move or rule came from.

use super::{Input, Move, Pda, PdaBuilder, StackSymbol};
use crate::theory::alphabet::Symbol;
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::StateId;

/// Why a construction made a move or a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Origin {
    /// To set things going.
    Start,
    /// For the operand's rule with this number.
    Rule(usize),
    /// To match this terminal with the input.
    Terminal(Symbol),
    /// For the operand's move with this number, reading what that reads.
    Move(usize),
    /// To do the rest of that move's popping or pushing.
    PartOf(usize),
    /// For a move that pushes a symbol and one that pops it.
    Matched { push: usize, pop: usize },
    /// A run may be two runs, one after the other.
    Joined,
    /// A run may have no move.
    Idle,
    /// Because the operand would accept here.
    Accept,
    /// To empty the stack.
    Drain,
}

/// A machine or grammar, with an origin for each of its moves or rules.
#[derive(Clone, Debug)]
pub(crate) struct Made<T> {
    pub result: T,
    pub origins: Vec<Origin>,
}

impl Made<Pda> {
    /// A machine as its own origin.
    pub(super) fn unchanged(pda: &Pda) -> Self {
        Made { result: pda.clone(), origins: (0..pda.moves().len()).map(Origin::Move).collect() }
    }

    /// Adds a construction that was applied to this one's result.
    pub(super) fn then(&self, mut next: Made<Pda>) -> Self {
        for origin in &mut next.origins {
            *origin = match *origin {
                Origin::Move(number) => self.origins[number],
                Origin::PartOf(number) => match self.origins[number] {
                    Origin::Move(first) => Origin::PartOf(first),
                    other => other,
                },
                other => other,
            };
        }
        next
    }
}

/// A [`PdaBuilder`] that takes an origin with each move, and keeps within a budget.
pub(super) struct OriginBuilder<'a> {
    pub parts: PdaBuilder,
    origins: Vec<Origin>,
    helpers: usize,
    budget: &'a Budget,
}

impl<'a> OriginBuilder<'a> {
    pub fn new(parts: PdaBuilder, budget: &'a Budget) -> Self {
        Self { parts, origins: Vec::new(), helpers: 0, budget }
    }

    pub fn add(
        &mut self,
        origin: Origin,
        from: StateId,
        input: Input,
        pop: &[StackSymbol],
        to: StateId,
        push: &[StackSymbol],
    ) -> Result<(), Stop> {
        self.parts.make_room(pop.len() + push.len(), self.budget)?;
        self.parts.add(from, input, pop, to, push);
        self.origins.push(origin);
        Ok(())
    }

    pub fn copy_moves(&mut self, pda: &Pda) -> Result<(), Stop> {
        for (number, Move { from, input, pop, to, push }) in pda.moves().iter().enumerate() {
            self.add(Origin::Move(number), *from, *input, pop, *to, push)?;
        }
        Ok(())
    }

    /// A new state `r1`, `r2`, … for the middle of a move that takes several steps.
    pub fn helper_state(&mut self) -> StateId {
        self.helpers += 1;
        self.parts.fresh_state(&format!("r{}", self.helpers))
    }

    pub fn finish(self, start: StateId) -> Made<Pda> {
        let (result, origins) = self.parts.build_tagged(start, self.origins);
        Made { result, origins }
    }
}
