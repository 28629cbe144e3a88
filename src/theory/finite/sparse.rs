//! Deterministic machines that lack most of their moves, kept as NFAs so that they pay only for the rest.

use std::ops::Range;

use super::{Nfa, NfaBuilder, Op};
use crate::theory::alphabet::Symbol;
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::{StateId, StateNames};
use crate::theory::worklist::Worklist;

/// Sets of numbers, which are split by marking some members. Each set is a stretch of `members`.
struct Sets {
    members: Vec<u32>,
    place: Vec<u32>,
    set_of: Vec<u32>,
    /// For each set, its stretch and how many members at the front of that are marked.
    sets: Vec<(Range<u32>, u32)>,
    touched: Vec<u32>,
}

impl Sets {
    /// The numbers below `count`, with a set for each key.
    fn by_key(count: usize, key: impl Fn(u32) -> u32) -> Self {
        let mut members: Vec<u32> = (0..count as u32).collect();
        members.sort_by_key(|&member| key(member));
        let (mut place, mut set_of, mut sets, mut at) = (vec![0; count], vec![0; count], Vec::new(), 0);
        for alike in members.chunk_by(|&one, &other| key(one) == key(other)) {
            for &member in alike {
                (place[member as usize], set_of[member as usize]) = (at, sets.len() as u32);
                at += 1;
            }
            sets.push((at - alike.len() as u32..at, 0));
        }
        Self { members, place, set_of, sets, touched: Vec::new() }
    }

    fn members(&self, set: usize) -> &[u32] {
        let Range { start, end } = self.sets[set].0;
        &self.members[start as usize..end as usize]
    }

    /// The member must not be marked yet.
    fn mark(&mut self, member: u32) {
        let set = self.set_of[member as usize];
        let (stretch, marked) = &mut self.sets[set as usize];
        let (from, to) = (self.place[member as usize] as usize, (stretch.start + *marked) as usize);
        self.place.swap(member as usize, self.members[to] as usize);
        self.members.swap(from, to);
        if *marked == 0 {
            self.touched.push(set);
        }
        *marked += 1;
    }

    /// Parts the marked members of each set from the others. The smaller part is the new set.
    fn split(&mut self) {
        while let Some(set) = self.touched.pop() {
            let (stretch, marked) = &mut self.sets[set as usize];
            let middle = stretch.start + std::mem::take(marked);
            let (front, back) = (stretch.start..middle, middle..stretch.end);
            if back.is_empty() {
                continue;
            }
            let (smaller, larger) = if front.len() <= back.len() { (front, back) } else { (back, front) };
            *stretch = larger;
            for at in smaller.clone() {
                self.set_of[self.members[at as usize] as usize] = self.sets.len() as u32;
            }
            self.sets.push((smaller, 0));
        }
    }
}

impl Nfa {
    /// The smallest deterministic machine without a dead state, by Valmari and Lehtinen's algorithm, in time
    /// m log n for m moves. This one must be deterministic.
    pub(crate) fn minimize_sparse(&self, budget: &Budget) -> Result<Nfa, Stop> {
        let nfa = self.trim(budget)?;
        budget.reserve::<[u32; 10]>(nfa.moves.len() + nfa.size())?;
        let sources: Vec<u32> =
            StateId::all(nfa.size()).flat_map(|state| nfa.row(state).iter().map(move |_| state.0)).collect();
        let by_target = Sets::by_key(nfa.moves.len(), |number| nfa.moves[number as usize].1.0);
        let mut arrivals: Vec<&[u32]> = vec![&[]; nfa.size()];
        for moves in (0..by_target.sets.len()).map(|set| by_target.members(set)) {
            arrivals[nfa.moves[moves[0] as usize].1.index()] = moves;
        }
        let mut blocks = Sets::by_key(nfa.size(), |state| nfa.is_accepting(StateId(state)).into());
        // A cord is the moves on one symbol into one block.
        let mut cords = Sets::by_key(nfa.moves.len(), |number| nfa.moves[number as usize].0);
        let (mut cord, mut block) = (0, 1);
        while cord < cords.sets.len() {
            budget.spend(4 * cords.members(cord).len())?;
            cords.members(cord).iter().for_each(|&number| blocks.mark(sources[number as usize]));
            blocks.split();
            cord += 1;
            while block < blocks.sets.len() {
                for &state in blocks.members(block) {
                    arrivals[state as usize].iter().for_each(|&number| cords.mark(number));
                }
                cords.split();
                block += 1;
            }
        }
        let block_of = |state: StateId| StateId(blocks.set_of[state.index()]);
        let mut minimal = NfaBuilder::new(nfa.alphabet.clone(), blocks.sets.len());
        minimal.add_start(block_of(nfa.starts[0]));
        nfa.accepting.iter().for_each(|state| minimal.add_accepting(block_of(state)));
        // Of an empty language the start is left, perhaps with moves to itself.
        for block in StateId::all(blocks.sets.len()).filter(|_| !nfa.accepting.is_empty()) {
            for (symbol, target) in nfa.moves_from(StateId(blocks.members(block.index())[0])) {
                minimal.add_move(block, symbol, block_of(target));
            }
        }
        Ok(minimal.build(StateNames::numbered()))
    }

    /// What [`Self::minimize_sparse`] gives, with the order and the names that its states have in the minimal DFA.
    pub(crate) fn numbered_as_minimal(&self, budget: &Budget) -> Result<Nfa, Stop> {
        // The dead state, `None`, gets its number at the first missing move, and keeps it free.
        let mut order = Worklist::new(Some(self.starts[0]));
        let mut numbered = NfaBuilder::new(self.alphabet.clone(), 0);
        numbered.add_start(StateId(0));
        numbered.reserve_moves(self.moves.len(), budget)?;
        while let Some((_, old)) = order.take() {
            let state = numbered.add_state();
            let Some(old) = old else { continue };
            budget.spend(8 * self.row(old).len())?;
            if self.is_accepting(old) {
                numbered.add_accepting(state);
            }
            for (place, &(label, target)) in (0..).zip(self.row(old)) {
                if label > place {
                    order.state(None);
                }
                numbered.add_move(state, Some(Symbol(label)), order.state(Some(target)));
            }
            if self.row(old).len() < self.alphabet.len() {
                order.state(None);
            }
        }
        numbered.build(StateNames::numbered()).trim(budget)
    }

    /// The product of two deterministic machines over one alphabet, without pairs that a missing move dooms.
    pub(crate) fn sparse_product(&self, other: &Nfa, op: Op, budget: &Budget) -> Result<Nfa, Stop> {
        let mut pairs = Worklist::new([Some(self.starts[0]), Some(other.starts[0])]);
        let mut product = NfaBuilder::new(self.alphabet.clone(), 0);
        product.add_start(StateId(0));
        while let Some((_, [p, q])) = pairs.take() {
            let state = product.add_state();
            if op.apply(p.is_some_and(|p| self.is_accepting(p)), q.is_some_and(|q| other.is_accepting(q))) {
                product.add_accepting(state);
            }
            let rows = [p.map_or(&[][..], |p| self.row(p)), q.map_or(&[][..], |q| other.row(q))];
            // Where a side must have the move, the symbols of the other side need no look.
            let leaders: &[usize] = match op {
                Op::And if rows[1].len() < rows[0].len() => &[1],
                Op::And | Op::Diff => &[0],
                Op::Or | Op::Xor => &[0, 1],
            };
            for &(label, _) in leaders.iter().flat_map(|&side| rows[side]) {
                budget.spend(8)?;
                let targets = rows.map(|row| Some(row[row.binary_search_by_key(&label, |it| it.0).ok()?].1));
                if op != Op::And || !targets.contains(&None) {
                    product.reserve_moves(1, budget)?;
                    product.add_move(state, Some(Symbol(label)), pairs.state(targets));
                }
            }
        }
        Ok(product.build(StateNames::numbered()))
    }
}
