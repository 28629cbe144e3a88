//! The textbooks' NFAs of a regex, with the piece that each of its parts becomes.

use super::{Node, NodeId, Regex, RegexBuilder};
use crate::theory::alphabet::Symbol;
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Nfa, NfaBuilder};
use crate::theory::states::{StateId, StateNames};

pub(super) type Move = (StateId, Option<Symbol>, StateId);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NfaMethod {
    /// Thompson's, with its states numbered from the start outwards.
    BreadthFirst,
    /// Thompson's, with its states numbered as they are made.
    Thompson,
    /// A piece may have several accepting states, and only a union and a star add a state.
    Sipser,
}

/// The part of an NFA that one occurrence of a node became.
#[derive(Debug)]
pub(crate) struct Piece {
    pub node: NodeId,
    /// How many earlier pieces it is made of.
    pub operands: usize,
    pub start: StateId,
    pub accepting: Vec<StateId>,
    /// What it adds to the pieces of its operands.
    pub moves: Vec<Move>,
}

/// An NFA with its pieces from left to right, operands before their operator.
pub(crate) struct InPieces {
    /// The regex that the pieces' nodes belong to.
    pub regex: Regex,
    pub nfa: Nfa,
    pub pieces: Vec<Piece>,
}

impl Regex {
    pub(crate) fn to_nfa_by(&self, method: NfaMethod, budget: &Budget) -> Result<Nfa, Stop> {
        match method {
            NfaMethod::BreadthFirst => self.to_nfa(budget),
            NfaMethod::Thompson => Ok(self.in_pieces(method, budget)?.nfa),
            NfaMethod::Sipser => sipser(&self.without_shorthands(budget)?, |_| (), budget),
        }
    }

    pub(crate) fn in_pieces(&self, method: NfaMethod, budget: &Budget) -> Result<InPieces, Stop> {
        if method == NfaMethod::Sipser {
            let (regex, mut pieces) = (self.without_shorthands(budget)?, Vec::new());
            let keep = |piece: &Piece| {
                pieces.push(Piece {
                    accepting: piece.accepting.clone(),
                    moves: piece.moves.clone(),
                    ..*piece
                });
            };
            let nfa = sipser(&regex, keep, budget)?;
            return Ok(InPieces { regex, nfa, pieces });
        }
        let (mut nfa, mut pieces) = self.thompson_pieces(budget)?;
        if method == NfaMethod::Thompson {
            nfa = numbered_as_built(&nfa, &mut pieces);
        }
        Ok(InPieces { regex: self.clone(), nfa, pieces })
    }

    /// The same regex with `⁺`, `?` and counts written out.
    pub(crate) fn without_shorthands(&self, budget: &Budget) -> Result<Regex, Stop> {
        let mut builder = RegexBuilder::new(self.alphabet().clone());
        let mut copies: Vec<NodeId> = Vec::new();
        for &node in &self.0.nodes[..=self.root().index()] {
            budget.tick()?;
            let of = |operand: NodeId| copies[operand.index()];
            copies.push(match node {
                Node::Empty => builder.empty(),
                Node::Epsilon => builder.epsilon(),
                Node::Symbol(symbol) => builder.symbol(symbol),
                Node::Set(set) => builder.set(self.set(set).iter().copied()),
                Node::Union(left, right) => builder.union(of(left), of(right)),
                Node::Concat(left, right) => builder.concat(of(left), of(right)),
                Node::Star(body) => builder.star(of(body)),
                Node::Plus(body) => written_out(&mut builder, of(body), 1, None, budget)?,
                Node::Optional(body) => written_out(&mut builder, of(body), 0, Some(1), budget)?,
                Node::Repeat { body, min, max } => written_out(&mut builder, of(body), min, max, budget)?,
            });
        }
        Ok(builder.finish(copies[self.root().index()]))
    }
}

/// `min` copies, and then a star or so many of `body|ε`.
fn written_out(
    builder: &mut RegexBuilder,
    body: NodeId,
    min: u32,
    max: Option<u32>,
    budget: &Budget,
) -> Result<NodeId, Stop> {
    let more = max.map_or(1, |max| max - min) as usize;
    budget.reserve::<[Node; 2]>(min as usize + more)?;
    budget.spend(min as usize + more)?;
    let epsilon = builder.epsilon();
    let rest = if max.is_some() { builder.union(body, epsilon) } else { builder.star(body) };
    Ok(builder.concat_all(std::iter::repeat_n(body, min as usize).chain(std::iter::repeat_n(rest, more))))
}

/// Sipser's construction on a regex without shorthands. `built` sees each piece.
fn sipser(regex: &Regex, mut built: impl FnMut(&Piece), budget: &Budget) -> Result<Nfa, Stop> {
    let states = regex.nfa_size();
    if states >= u32::MAX.into() {
        return Err(Stop::TooMany("states"));
    }
    budget.reserve::<[Move; 3]>(states as usize)?;
    let mut builder = NfaBuilder::new(regex.alphabet().clone(), 0);
    // A node comes up twice: to put its operands before it, and once they are `finished`.
    let (mut pending, mut finished) = (vec![(regex.root(), false)], Vec::<Piece>::new());
    while let Some((id, is_ready)) = pending.pop() {
        let node = regex.node(id);
        let operands = match node {
            Node::Union(left, right) | Node::Concat(left, right) => &[right, left][..],
            Node::Star(body) => &[body],
            _ => &[],
        };
        if !is_ready {
            pending.push((id, true));
            pending.extend(operands.iter().map(|&operand| (operand, false)));
            continue;
        }
        let mut operand = || finished.pop().expect("operands are built first");
        let links = |sources: &[StateId], target| sources.iter().map(|&from| (from, None, target)).collect();
        let mut reading = |symbols: &[Symbol]| {
            let (start, end) = (builder.add_state(), builder.add_state());
            (start, vec![end], symbols.iter().map(|&symbol| (start, Some(symbol), end)).collect())
        };
        let (start, accepting, moves): (_, _, Vec<Move>) = match node {
            Node::Symbol(symbol) => reading(&[symbol]),
            Node::Set(set) => reading(regex.set(set)),
            Node::Empty => (builder.add_state(), Vec::new(), Vec::new()),
            Node::Epsilon => {
                let only = builder.add_state();
                (only, vec![only], Vec::new())
            }
            Node::Union(..) => {
                let (right, mut left, start) = (operand(), operand(), builder.add_state());
                left.accepting.extend(right.accepting);
                (start, left.accepting, vec![(start, None, left.start), (start, None, right.start)])
            }
            Node::Concat(..) => {
                let (right, left) = (operand(), operand());
                (left.start, right.accepting, links(&left.accepting, right.start))
            }
            Node::Star(_) => {
                let (mut body, start) = (operand(), builder.add_state());
                body.accepting.push(start);
                let moves = links(&body.accepting, body.start);
                (start, body.accepting, moves)
            }
            Node::Plus(_) | Node::Optional(_) | Node::Repeat { .. } => unreachable!("these are written out"),
        };
        budget.spend(8 + moves.len())?;
        builder.reserve_moves(moves.len(), budget)?;
        moves.iter().for_each(|&(from, label, to)| builder.add_move(from, label, to));
        let piece = Piece { node: id, operands: operands.len(), start, accepting, moves };
        built(&piece);
        finished.push(piece);
    }
    builder.add_start(finished[0].start);
    finished[0].accepting.iter().for_each(|&state| builder.add_accepting(state));
    Ok(builder.build(StateNames::numbered()))
}

/// The machine of the pieces, with the states of both renumbered in the order of the pieces.
fn numbered_as_built(nfa: &Nfa, pieces: &mut [Piece]) -> Nfa {
    let mut builder = NfaBuilder::new(nfa.alphabet().clone(), 0);
    let mut numbers = vec![None; nfa.size()];
    for piece in pieces.iter_mut() {
        let ends = piece.moves.iter_mut().flat_map(|(from, _, to)| [from, to]);
        for state in [&mut piece.start].into_iter().chain(ends).chain(&mut piece.accepting) {
            *state = *numbers[state.index()].get_or_insert_with(|| builder.add_state());
        }
        piece.moves.iter().for_each(|&(from, label, to)| builder.add_move(from, label, to));
    }
    let whole = &pieces[pieces.len() - 1];
    builder.add_start(whole.start);
    builder.add_accepting(whole.accepting[0]);
    builder.build(StateNames::numbered())
}
