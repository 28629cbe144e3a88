//! The subset construction, carried out only as far as someone looks, and without dead states.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::backward::{Backward, UNREACHABLE};
use crate::theory::alphabet::Symbol;
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Dfa, Nfa, NfaBuilder};
use crate::theory::states::{StateId, StateNames};

/// [`without_choices`] gives up once its subsets hold each state this many times on average.
const MOST_MEMBERSHIPS: usize = 8;

/// A deterministic machine for the language, if the subset construction gives one at little cost, as it
/// does for a list of words.
pub(crate) fn without_choices(nfa: &Nfa, budget: &Budget) -> Result<Option<Nfa>, Stop> {
    let Some(mut subsets) = Subsets::new(nfa, budget)? else { return Ok(None) };
    let mut builder = NfaBuilder::new(nfa.alphabet().clone(), 0);
    let (mut done, mut members) = (0, 0);
    while done < subsets.len() {
        members += subsets.subsets[done].members.len();
        if subsets.len() > nfa.size() || members > MOST_MEMBERSHIPS * nfa.size() {
            return Ok(None);
        }
        done += 1;
        let state = builder.add_state();
        if subsets.distance(state) == 0 {
            builder.add_accepting(state);
        }
        for position in subsets.row(state)? {
            let (symbol, target) = subsets.move_at(position);
            builder.add_move(state, Some(symbol), target);
        }
    }
    builder.add_start(Subsets::START);
    Ok(Some(builder.build(StateNames::numbered())))
}

/// A DFA that grows as its moves are asked for. Its start is [`Subsets::START`].
pub(super) struct Subsets<'a> {
    nfa: &'a Nfa,
    distances: Vec<u32>,
    subsets: Vec<Subset>,
    numbers: FxHashMap<Rc<[StateId]>, StateId>,
    moves: Vec<(Symbol, StateId)>,
    budget: &'a Budget,
}

struct Subset {
    members: Rc<[StateId]>,
    distance: u32,
    row: Option<Range<usize>>,
}

impl<'a> Subsets<'a> {
    pub const START: StateId = StateId(0);

    /// `None` if the language is empty.
    pub fn new(nfa: &'a Nfa, budget: &'a Budget) -> Result<Option<Self>, Stop> {
        let mut this = Self {
            nfa,
            distances: Backward::new(nfa, budget)?.distances(budget)?,
            subsets: Vec::new(),
            numbers: FxHashMap::default(),
            moves: Vec::new(),
            budget,
        };
        Ok(this.number(nfa.starts().iter().copied())?.map(|_| this))
    }

    /// How many subsets have been found.
    pub fn len(&self) -> usize {
        self.subsets.len()
    }

    /// The length of the shortest word accepted from a subset.
    pub fn distance(&self, subset: StateId) -> u64 {
        self.subsets[subset.index()].distance.into()
    }

    /// The moves out of a subset in alphabet order, as positions for [`Self::move_at`].
    pub fn row(&mut self, subset: StateId) -> Result<Range<usize>, Stop> {
        if let Some(row) = &self.subsets[subset.index()].row {
            return Ok(row.clone());
        }
        let moves = self.subsets[subset.index()].members.iter().flat_map(|&state| self.nfa.moves_from(state));
        let mut moves: Vec<(Symbol, StateId)> = moves.filter_map(|(label, to)| Some((label?, to))).collect();
        moves.sort_unstable();
        let first = self.moves.len();
        for alike in moves.chunk_by(|one, other| one.0 == other.0) {
            if let Some(target) = self.number(alike.iter().map(|&(_, target)| target))? {
                self.budget.grow(&mut self.moves, 1)?;
                self.moves.push((alike[0].0, target));
            }
        }
        self.subsets[subset.index()].row = Some(first..self.moves.len());
        Ok(first..self.moves.len())
    }

    pub fn move_at(&self, position: usize) -> (Symbol, StateId) {
        self.moves[position]
    }

    /// The whole DFA, unless it has more than `limit` states.
    pub fn whole(&mut self, limit: usize) -> Result<Option<Dfa>, Stop> {
        let width = self.nfa.alphabet().len();
        let mut table = Vec::new();
        let mut done = 0;
        while done < self.len() {
            if self.len() > limit {
                return Ok(None);
            }
            table.resize((done + 1) * width, Dfa::NO_MOVE);
            for position in self.row(StateId(done as u32))? {
                let (symbol, target) = self.moves[position];
                table[done * width + symbol.index()] = target.0;
            }
            done += 1;
        }
        let accepting = StateId::all(done).filter(|&subset| self.distance(subset) == 0).collect();
        let alphabet = self.nfa.alphabet().clone();
        Ok(Some(Dfa::from_table(alphabet, done, table, Self::START, accepting, StateNames::numbered())))
    }

    fn number(&mut self, states: impl Iterator<Item = StateId>) -> Result<Option<StateId>, Stop> {
        let mut members = self.nfa.closure(&Vec::from_iter(states), self.budget)?;
        self.budget.spend(16)?;
        members.retain(|state| self.distances[state.index()] != UNREACHABLE);
        let Some(distance) = members.iter().map(|state| self.distances[state.index()]).min() else {
            return Ok(None);
        };
        if let Some(&number) = self.numbers.get(&members[..]) {
            return Ok(Some(number));
        }
        let number = StateId(u32::try_from(self.len()).map_err(|_| Stop::TooMany("states"))?);
        let members: Rc<[StateId]> = members.into();
        self.budget.grow(&mut self.subsets, 1)?;
        self.numbers.insert(members.clone(), number);
        self.subsets.push(Subset { members, distance, row: None });
        Ok(Some(number))
    }
}
