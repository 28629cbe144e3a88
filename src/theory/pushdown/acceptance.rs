//! The same language under another way of accepting.

use super::origin::OriginBuilder;
use super::tops::Tops;
use super::{Acceptance, Input, Made, Origin, Pda, PdaBuilder, StackSymbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::StateId;

impl Pda {
    pub(crate) fn by_final_state(&self, budget: &Budget) -> Result<Made<Pda>, Stop> {
        if self.acceptance() == Acceptance::Final {
            return Ok(Made::unchanged(self));
        }
        let (mut maker, start, guard) = self.above_guard(budget)?;
        let accept = maker.parts.fresh_state("accept");
        for state in self.states_that_may_accept() {
            maker.add(Origin::Accept, state, Input::Epsilon, &[guard], accept, &[])?;
        }
        maker.parts.accepting.insert(accept);
        maker.parts.acceptance = Acceptance::Final;
        Ok(maker.finish(start))
    }

    pub(crate) fn by_empty_stack(&self, budget: &Budget) -> Result<Made<Pda>, Stop> {
        if self.acceptance() == Acceptance::Empty {
            return Ok(Made::unchanged(self));
        }
        self.guarded_by_empty_stack(&Tops::all(self), budget)
    }

    /// A machine whose stack is empty only once it has accepted, and which then has no move.
    pub(super) fn guarded_by_empty_stack(&self, tops: &Tops, budget: &Budget) -> Result<Made<Pda>, Stop> {
        let (mut maker, start, guard) = self.above_guard(budget)?;
        let drain = maker.parts.fresh_state("drain");
        let leaves_symbols = self.acceptance() == Acceptance::Final;
        for state in self.states_that_may_accept() {
            for &top in if leaves_symbols { tops.of(state) } else { std::slice::from_ref(&guard) } {
                maker.add(Origin::Accept, state, Input::Epsilon, &[top], drain, &[])?;
            }
        }
        if leaves_symbols {
            for top in self.stack_symbols().chain([guard]) {
                maker.add(Origin::Drain, drain, Input::Epsilon, &[top], drain, &[])?;
            }
        }
        maker.parts.acceptance = Acceptance::Empty;
        Ok(maker.finish(start))
    }

    /// The states in which some stack accepts.
    pub(super) fn states_that_may_accept(&self) -> impl Iterator<Item = StateId> + '_ {
        StateId::all(self.size()).filter(|&state| self.acceptance().holds(self.is_accepting(state), true))
    }

    /// These moves, after a new start that lays the stack on a new bottom which none of them pops.
    fn above_guard<'a>(&self, budget: &'a Budget) -> Result<(OriginBuilder<'a>, StateId, StackSymbol), Stop> {
        let mut maker = OriginBuilder::new(PdaBuilder::like(self), budget);
        let start = maker.parts.fresh_state("start");
        let guard = maker.parts.fresh_symbol(GUARD);
        maker.parts.bottom = Some(guard);
        let stack: Vec<StackSymbol> = self.bottom().into_iter().chain([guard]).collect();
        maker.add(Origin::Start, start, Input::Epsilon, &[guard], self.start(), &stack)?;
        maker.copy_moves(self)?;
        Ok((maker, start, guard))
    }
}

/// The name of a new bottom symbol.
pub(super) const GUARD: &str = "⊥";
