//! Random machines of every convention, and a plain way to run them.

use std::collections::{BTreeSet, HashSet};

use fastrand::Rng;

use super::{Acceptance, Configuration, Input, Move, Pda, PdaBuilder, StackSymbol, Top};
use crate::theory::alphabet::{Alphabet, Symbol, Word};
use crate::theory::finite::testing::all_words;
use crate::theory::states::StateId;

/// A machine over `a` and `b`, with moves that pop and push up to two and three symbols.
pub(crate) fn random_pda(rng: &mut Rng, deterministic: bool) -> Pda {
    let mut parts = PdaBuilder::new(Alphabet::new(["a", "b"]));
    // These names are the ones that the constructions like to add.
    let states: Vec<StateId> =
        ["start", "drain", "r1"][..rng.usize(1..=3)].iter().map(|name| parts.fresh_state(name)).collect();
    let symbols = ["⊥", "a"].map(|name| parts.fresh_symbol(name));
    parts.bottom = rng.bool().then_some(symbols[0]);
    parts.acceptance = [Acceptance::Final, Acceptance::Empty, Acceptance::Both][rng.usize(..3)];
    parts.top = if rng.bool() { Top::Left } else { Top::Right };
    parts.end = (rng.u8(..3) == 0).then(|| "$".to_owned());
    parts.accepting = states.iter().copied().filter(|_| rng.u8(..5) < 3).collect();
    let mut inputs = vec![Input::Epsilon, Input::Symbol(Symbol(0)), Input::Symbol(Symbol(1))];
    inputs.extend(parts.end.is_some().then_some(Input::End));
    let string = |rng: &mut Rng, lengths: &[usize]| -> Vec<StackSymbol> {
        (0..lengths[rng.usize(..lengths.len())]).map(|_| symbols[rng.usize(..2)]).collect()
    };
    for _ in 0..rng.usize(3..if deterministic { 20 } else { 9 }) {
        let step = Move {
            from: states[rng.usize(..states.len())],
            input: inputs[rng.usize(..inputs.len())],
            pop: string(rng, &[0, 0, 1, 1, 1, 2]),
            to: states[rng.usize(..states.len())],
            push: string(rng, &[0, 0, 0, 1, 1, 2, 3]),
        };
        if !deterministic || !parts.moves.iter().any(|other| compete(other, &step)) {
            parts.moves.push(step);
        }
    }
    parts.build(states[0])
}

/// Whether two moves could apply to one configuration.
pub(crate) fn compete(first: &Move, second: &Move) -> bool {
    first.from == second.from
        && (first.input == second.input || first.input == Input::Epsilon || second.input == Input::Epsilon)
        && (first.pop.starts_with(&second.pop) || second.pop.starts_with(&first.pop))
}

pub(crate) fn is_accepting(pda: &Pda, at: &Configuration, word: &[Symbol]) -> bool {
    at.read == pda.input_length(word)
        && pda.acceptance().holds(pda.is_accepting(at.state), at.stack.is_empty())
}

/// What a breadth-first search of the configurations finds.
pub(crate) struct Explored {
    pub shortest_accepting: Option<usize>,
    pub furthest: usize,
    /// Whether the search saw every configuration, or found an accepting one.
    pub is_conclusive: bool,
}

pub(crate) fn explore(pda: &Pda, word: &[Symbol]) -> Explored {
    let mut seen = HashSet::from([Configuration::initial(pda)]);
    let mut level = vec![Configuration::initial(pda)];
    let mut furthest = 0;
    for depth in 0..30 {
        furthest = level.iter().map(|at| at.read).fold(furthest, usize::max);
        let accepts = level.iter().any(|at| is_accepting(pda, at, word));
        if accepts || level.is_empty() {
            return Explored { shortest_accepting: accepts.then_some(depth), furthest, is_conclusive: true };
        }
        if seen.len() > 150 {
            break;
        }
        for at in std::mem::take(&mut level) {
            for step in pda.moves().iter().filter(|step| at.allows(step, word)) {
                let mut next = at.clone();
                next.apply(step);
                level.extend(seen.insert(next.clone()).then_some(next));
            }
        }
    }
    Explored { shortest_accepting: None, furthest, is_conclusive: false }
}

/// The words up to a length that the search accepts, and those on which it gave up.
pub(crate) fn plain_language(pda: &Pda, longest: usize) -> (BTreeSet<Word>, BTreeSet<Word>) {
    let (mut accepted, mut unknown) = (BTreeSet::new(), BTreeSet::new());
    for word in all_words(pda.alphabet(), longest) {
        match explore(pda, &word) {
            Explored { shortest_accepting: Some(_), .. } => accepted.insert(word),
            Explored { is_conclusive: false, .. } => unknown.insert(word),
            _ => false,
        };
    }
    (accepted, unknown)
}
