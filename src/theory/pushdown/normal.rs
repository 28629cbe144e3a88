//! The restricted forms that the conversions to a grammar start from.

use super::origin::OriginBuilder;
use super::tops::Tops;
use super::{Acceptance, GrammarMethod, Input, Made, Move, Origin, Pda, PdaBuilder, StackSymbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::StateId;

impl Pda {
    /// Hopcroft and Ullman's form: a bottom symbol, no end marker, acceptance by empty stack, and
    /// moves that pop exactly one symbol. `None` if the machine has it already.
    pub(super) fn in_triples_form(
        &self,
        method: GrammarMethod,
        budget: &Budget,
    ) -> Result<Option<Pda>, Stop> {
        let unmarked = self.without_end_marker(budget)?;
        let pda = unmarked.as_ref().unwrap_or(self);
        let pops_one = pda.moves().iter().all(|step| step.pop.len() == 1);
        if pops_one && pda.acceptance() == Acceptance::Empty && pda.bottom().is_some() {
            return Ok(unmarked);
        }
        let tops =
            if method == GrammarMethod::Triples { Tops::all(pda) } else { Tops::possible(pda, budget)? };
        Ok(Some(pda.guarded_by_empty_stack(&tops, budget)?.result.with_single_pops(&tops, budget)?.result))
    }

    /// A machine that guesses where the word ends, and goes on from there in copies of the states
    /// that read nothing. `None` if there is no marker.
    pub(crate) fn without_end_marker(&self, budget: &Budget) -> Result<Option<Pda>, Stop> {
        let Some(marker) = self.end_marker() else { return Ok(None) };
        // With the marker unread, an empty stack must not accept.
        let pda =
            if self.acceptance() == Acceptance::Empty { &self.by_final_state(budget)?.result } else { self };
        let mut parts = PdaBuilder { end: None, ..PdaBuilder::like(pda) };
        let moves_of = pda.moves_by_state();
        let mut copies: Vec<Option<StateId>> = vec![None; pda.size()];
        let mut pending: Vec<(StateId, &Move)> = Vec::new();
        for step in pda.moves() {
            match step.input {
                Input::End => pending.push((step.from, step)),
                _ => parts.moves.push(step.clone()),
            }
        }
        let mut next = 0;
        while let Some(&(from, step)) = pending.get(next) {
            next += 1;
            let to = *copies[step.to.index()].get_or_insert_with(|| {
                let copy = parts.fresh_state(&format!("{}{marker}", pda.names().name(step.to)));
                if pda.is_accepting(step.to) {
                    parts.accepting.insert(copy);
                }
                let onward = moves_of[step.to.index()].iter().map(|&number| &pda.moves()[number]);
                pending.extend(onward.filter(|step| step.input == Input::Epsilon).map(|step| (copy, step)));
                copy
            });
            parts.make_room(step.pop.len() + step.push.len(), budget)?;
            parts.add(from, Input::Epsilon, &step.pop, to, &step.push);
        }
        Ok(Some(parts.build(pda.start())))
    }

    /// Makes every move pop one symbol. The stack must never be empty before the end.
    pub(super) fn with_single_pops(&self, tops: &Tops, budget: &Budget) -> Result<Made<Pda>, Stop> {
        let mut maker = OriginBuilder::new(PdaBuilder::like(self), budget);
        for (number, step) in self.moves().iter().enumerate() {
            let Some((&deepest, above)) = step.pop.split_last() else {
                for &top in tops.of(step.from) {
                    let push = [&step.push[..], &[top]].concat();
                    maker.add(Origin::Move(number), step.from, step.input, &[top], step.to, &push)?;
                }
                continue;
            };
            // The input is read last, when the move is sure to apply.
            let mut from = step.from;
            for &top in above {
                let next = maker.helper_state();
                maker.add(Origin::PartOf(number), from, Input::Epsilon, &[top], next, &[])?;
                from = next;
            }
            maker.add(Origin::Move(number), from, step.input, &[deepest], step.to, &step.push)?;
        }
        Ok(maker.finish(self.start()))
    }

    /// Makes every move push at most two symbols, in a machine that accepts by empty stack.
    pub(super) fn with_short_pushes(&self, budget: &Budget) -> Result<Made<Pda>, Stop> {
        let mut maker = OriginBuilder::new(PdaBuilder::like(self), budget);
        for (number, step) in self.moves().iter().enumerate() {
            let (mut origin, mut from, mut input) = (Origin::Move(number), step.from, step.input);
            let (mut pop, mut push) = (&step.pop[..], &step.push[..]);
            while push.len() > 2 {
                let next = maker.helper_state();
                let rest = push.len() - 2;
                maker.add(origin, from, input, pop, next, &push[rest..])?;
                (origin, from, input) = (Origin::PartOf(number), next, Input::Epsilon);
                (pop, push) = (&push[rest..=rest], &push[..=rest]);
            }
            maker.add(origin, from, input, pop, step.to, push)?;
        }
        Ok(maker.finish(self.start()))
    }

    /// Sipser's form: the stack starts and ends empty, one state accepts, and each move either
    /// pushes or pops one symbol. `None` if the machine has it already.
    pub(super) fn in_pairs_form(&self, budget: &Budget) -> Result<Option<Pda>, Stop> {
        let unmarked = self.without_end_marker(budget)?;
        let pda = unmarked.as_ref().unwrap_or(self);
        let is_single = |step: &Move| step.pop.len() + step.push.len() == 1;
        let only_accepting = pda.only_state_accepting_on_empty_stack(budget)?;
        if only_accepting.is_some() && pda.bottom().is_none() && pda.moves().iter().all(is_single) {
            return Ok(unmarked);
        }

        let mut maker = OriginBuilder::new(
            PdaBuilder { bottom: None, acceptance: Acceptance::Both, ..PdaBuilder::like(pda) },
            budget,
        );
        let mut moves = pda.moves().to_vec();
        let silent = |from, pop, to, push| Move { from, input: Input::Epsilon, pop, to, push };
        let start = pda.bottom().map_or(pda.start(), |bottom| {
            let start = maker.parts.fresh_state("start");
            moves.insert(0, silent(start, vec![], pda.start(), vec![bottom]));
            start
        });
        let accept = only_accepting.unwrap_or_else(|| {
            let accept = maker.parts.fresh_state("accept");
            moves.extend(pda.states_that_may_accept().map(|state| silent(state, vec![], accept, vec![])));
            if pda.acceptance() == Acceptance::Final {
                moves.extend(pda.stack_symbols().map(|top| silent(accept, vec![top], accept, vec![])));
            }
            accept
        });
        maker.parts.accepting.insert(accept);

        let mut dummy = None;
        for (number, step) in moves.iter().enumerate() {
            // Each operation is what it pops and what it pushes.
            let pops = step.pop.iter().map(|&symbol| (Some(symbol), None));
            let mut operations: Vec<_> =
                pops.chain(step.push.iter().rev().map(|&symbol| (None, Some(symbol)))).collect();
            if operations.is_empty() {
                let dummy = *dummy.get_or_insert_with(|| maker.parts.fresh_symbol("#"));
                operations = vec![(None, Some(dummy)), (Some(dummy), None)];
            }
            let (mut from, mut input) = (step.from, step.input);
            for (position, (pop, push)) in operations.iter().enumerate() {
                let to = if position + 1 == operations.len() { step.to } else { maker.helper_state() };
                maker.add(Origin::PartOf(number), from, input, pop.as_slice(), to, push.as_slice())?;
                (from, input) = (to, Input::Epsilon);
            }
        }
        Ok(Some(maker.finish(start).result))
    }

    /// The accepting state, if there is only one and it accepts with an empty stack alone.
    pub(super) fn only_state_accepting_on_empty_stack(
        &self,
        budget: &Budget,
    ) -> Result<Option<StateId>, Stop> {
        let [only] = self.states_that_may_accept().collect::<Vec<_>>()[..] else { return Ok(None) };
        if self.acceptance() != Acceptance::Final {
            return Ok(Some(only));
        }
        // Sipser's own machines accept by state, having emptied the stack. Does any run leave a symbol?
        let mut parts = PdaBuilder { moves: self.moves().to_vec(), ..PdaBuilder::like(self) };
        let left_over = parts.fresh_state("left over");
        parts.accepting.insert(left_over);
        let tops: Vec<StackSymbol> = self.stack_symbols().collect();
        for top in tops {
            parts.add(only, Input::Epsilon, &[top], left_over, &[]);
        }
        Ok(parts.build(self.start()).grammar(budget)?.is_empty().then_some(only))
    }
}
