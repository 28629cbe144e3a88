//! Constructions that run two NFAs at once.

use rustc_hash::FxHashMap;

use super::accepting_states;
use super::assembly::{Assembly, pair_names};
use super::backward::Backward;
use crate::theory::alphabet::Symbol;
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Nfa, NfaBuilder};
use crate::theory::states::{StateId, StateSet};

type Pair = (StateId, StateId);
type Move = (Option<Symbol>, StateId);

const MOST_PAIRS: usize = u32::MAX as usize - 1;
/// Up to this many possible pairs, the two machines' ε-moves are taken in every order, as by hand.
const MOST_INTERLEAVED: usize = 1 << 20;

/// Which machines move on a symbol. On ε, it is always one at a time.
#[derive(Clone, Copy, PartialEq)]
enum Reading {
    Together,
    InTurn,
}

/// The reachable pairs `(p,q)`, in which both machines read each symbol.
pub(crate) fn intersection(left: &Nfa, right: &Nfa, budget: &Budget) -> Result<Nfa, Stop> {
    Ok(product(left, right, Reading::Together, MOST_PAIRS, budget)?.0)
}

/// As [`intersection`], with the pair that each state stands for, unless there are more than `limit`.
pub(crate) fn small_intersection(
    left: &Nfa,
    right: &Nfa,
    limit: usize,
    budget: &Budget,
) -> Result<Option<(Nfa, Vec<Pair>)>, Stop> {
    match product(left, right, Reading::Together, limit, budget) {
        Err(Stop::TooMany(_)) => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// The reachable pairs `(p,q)`, in which either machine reads each symbol.
pub(crate) fn shuffle(left: &Nfa, right: &Nfa, budget: &Budget) -> Result<Nfa, Stop> {
    Ok(product(left, right, Reading::InTurn, MOST_PAIRS, budget)?.0)
}

/// The first machine, accepting wherever some word of the second leads it to acceptance.
pub(crate) fn quotient(left: &Nfa, right: &Nfa, budget: &Budget) -> Result<Nfa, Stop> {
    let (back_left, back_right) = (Backward::new(left, budget)?, Backward::new(right, budget)?);
    let mut search = Search::new(left, right, Reading::Together, MOST_PAIRS, budget);
    let right_accepting: Vec<StateId> = accepting_states(right).collect();
    for p in accepting_states(left) {
        for &q in &right_accepting {
            search.number((p, q))?;
        }
    }
    let mut visited = 0;
    while let Some(&(p, q)) = search.pairs.get(visited) {
        visited += 1;
        search.follow((p, q), back_left.moves_into(p), back_right.moves_into(q), |_, _| ())?;
    }

    let mut assembly = Assembly::new(&[(left, 1), (right, 0)], budget)?;
    let copy = assembly.copy(left, None)?;
    assembly.start_in(&copy.starts());
    let ends = search.pairs.iter().filter(|(_, q)| right.starts().binary_search(q).is_ok());
    Ok(assembly.accept_in(ends.map(|&(p, _)| copy.state(p))))
}

fn product(
    left: &Nfa,
    right: &Nfa,
    reading: Reading,
    limit: usize,
    budget: &Budget,
) -> Result<(Nfa, Vec<Pair>), Stop> {
    let mut search = Search::new(left, right, reading, limit, budget);
    let mut builder = NfaBuilder::new(left.alphabet().union(right.alphabet()), 0);
    for &p in left.starts() {
        for &q in right.starts() {
            builder.add_start(search.number((p, q))?);
        }
    }
    let (mut visited, mut moves) = (0, 0usize);
    while let Some(&(p, q)) = search.pairs.get(visited) {
        visited += 1;
        let state = builder.add_state();
        if left.is_accepting(p) && right.is_accepting(q) {
            builder.add_accepting(state);
        }
        search.follow((p, q), left.moves_from(p), right.moves_from(q), |label, target| {
            moves += 1;
            builder.add_move(state, label, target);
        })?;
        if moves >= u32::MAX as usize {
            return Err(Stop::TooMany("moves"));
        }
    }
    Ok((builder.build(pair_names(left, right, &search.pairs)), search.pairs))
}

/// Two paths of ε-moves make a grid of pairs if they are taken in every order. It is enough that,
/// between two symbols, the first machine takes all of its own and then the second does.
struct EpsilonTurns {
    /// Where the second waits for the first: its starts, and the targets of its moves on symbols.
    second_waits: StateSet,
    /// Where the first may be done: it accepts, or has a move on a symbol.
    first_is_done: StateSet,
}

impl EpsilonTurns {
    fn new(left: &Nfa, right: &Nfa) -> Self {
        let moves = StateId::all(right.size()).flat_map(|q| right.moves_from(q));
        let arrivals = moves.filter_map(|(label, target)| label.and(Some(target)));
        let reads = |&p: &StateId| left.moves_from(p).any(|(label, _)| label.is_some());
        Self {
            second_waits: arrivals.chain(right.starts().iter().copied()).collect(),
            first_is_done: StateId::all(left.size()).filter(reads).chain(accepting_states(left)).collect(),
        }
    }
}

/// A breadth-first search over pairs of states, forwards or backwards.
struct Search<'a> {
    pairs: Vec<Pair>,
    numbers: FxHashMap<Pair, StateId>,
    /// Each machine's symbols in the joint alphabet.
    embeddings: [Vec<Symbol>; 2],
    reading: Reading,
    turns: Option<EpsilonTurns>,
    limit: usize,
    budget: &'a Budget,
    left_row: Vec<Move>,
    right_row: Vec<Move>,
}

impl<'a> Search<'a> {
    fn new(left: &Nfa, right: &Nfa, reading: Reading, limit: usize, budget: &'a Budget) -> Self {
        let joint = left.alphabet().union(right.alphabet());
        let is_large = left.size().saturating_mul(right.size()) > MOST_INTERLEAVED;
        Self {
            pairs: Vec::new(),
            numbers: FxHashMap::default(),
            embeddings: [left, right].map(|nfa| nfa.alphabet().embedding(&joint)),
            reading,
            turns: (is_large && reading == Reading::Together).then(|| EpsilonTurns::new(left, right)),
            limit,
            budget,
            left_row: Vec::new(),
            right_row: Vec::new(),
        }
    }

    fn number(&mut self, pair: Pair) -> Result<StateId, Stop> {
        self.budget.spend(4)?;
        if let Some(&number) = self.numbers.get(&pair) {
            return Ok(number);
        }
        if self.pairs.len() >= self.limit {
            return Err(Stop::TooMany("states"));
        }
        if self.numbers.len() == self.numbers.capacity() {
            self.budget.reserve::<(Pair, StateId)>(3 * self.numbers.len())?;
        }
        self.budget.grow(&mut self.pairs, 1)?;
        self.budget.report(self.pairs.len() as u64, "pairs");
        let number = StateId(self.pairs.len() as u32);
        self.pairs.push(pair);
        self.numbers.insert(pair, number);
        Ok(number)
    }

    /// Numbers the successors of a pair in alphabet order, given the moves of its two states.
    fn follow(
        &mut self,
        (p, q): Pair,
        left_moves: impl Iterator<Item = Move>,
        right_moves: impl Iterator<Item = Move>,
        mut found: impl FnMut(Option<Symbol>, StateId),
    ) -> Result<(), Stop> {
        let (mut left_row, mut right_row) =
            (std::mem::take(&mut self.left_row), std::mem::take(&mut self.right_row));
        let left_may = self.turns.as_ref().is_none_or(|turns| turns.second_waits.contains(q));
        let right_may = self.turns.as_ref().is_none_or(|turns| turns.first_is_done.contains(p));
        fill_row(&mut left_row, left_moves.filter(|m| left_may || m.0.is_some()), &self.embeddings[0]);
        fill_row(&mut right_row, right_moves.filter(|m| right_may || m.0.is_some()), &self.embeddings[1]);
        self.budget.spend(left_row.len() + right_row.len())?;
        let (mut left, mut right) = (&left_row[..], &right_row[..]);
        while let Some(label) =
            left.first().into_iter().chain(right.first()).map(|m| m.0).min_by_key(|&l| rank(l))
        {
            self.budget.tick()?;
            let (left_targets, right_targets) = (take_label(&mut left, label), take_label(&mut right, label));
            if label.is_some() && self.reading == Reading::Together {
                for &(_, p) in left_targets {
                    for &(_, q) in right_targets {
                        found(label, self.number((p, q))?);
                    }
                }
            } else {
                let left_alone = left_targets.iter().map(|&(_, target)| (target, q));
                for pair in left_alone.chain(right_targets.iter().map(|&(_, target)| (p, target))) {
                    found(label, self.number(pair)?);
                }
            }
        }
        (self.left_row, self.right_row) = (left_row, right_row);
        Ok(())
    }
}

/// Orders labels with ε last.
fn rank(label: Option<Symbol>) -> u32 {
    label.map_or(u32::MAX, |symbol| symbol.0)
}

fn fill_row(row: &mut Vec<Move>, moves: impl Iterator<Item = Move>, embedding: &[Symbol]) {
    row.clear();
    row.extend(moves.map(|(label, state)| (label.map(|symbol| embedding[symbol.index()]), state)));
    row.sort_unstable_by_key(|&(label, state)| (rank(label), state));
}

/// Splits off the moves at the front that have this label.
fn take_label<'r>(row: &mut &'r [Move], label: Option<Symbol>) -> &'r [Move] {
    let (taken, rest) = row.split_at(row.iter().take_while(|m| m.0 == label).count());
    *row = rest;
    taken
}
