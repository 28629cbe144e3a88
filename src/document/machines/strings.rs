//! A JFLAP arrow may read a string. Reading the file spells it out through new states, named like
//! `q0.3`, and a picture joins them up again.

use rustc_hash::FxHashMap;

use crate::document::Diagram;
use crate::document::labels::shown;
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::finite::Nfa;
use crate::theory::pushdown::{Input, Move, Pda};
use crate::theory::states::StateId;

pub(super) fn joined_in_nfa(diagram: Diagram, nfa: &Nfa) -> Diagram {
    let from_state = |from| nfa.moves_from(from).map(move |(symbol, to)| (from, to, symbol));
    let moves: Vec<_> = StateId::all(nfa.size()).flat_map(from_state).collect();
    joined(diagram, &moves, |symbols| word(nfa.alphabet(), symbols.iter().copied()))
}

/// The first move does the work on the stack, and covers it with a mark that the last one takes off.
pub(super) fn joined_in_pda(diagram: Diagram, pda: &Pda) -> Diagram {
    let moves: Vec<_> = pda.moves().iter().map(|step| (step.from, step.to, step)).collect();
    joined(diagram, &moves, |steps| {
        let [first, middle @ .., last] = steps else { return None };
        let (mark, push) = first.push.split_first()?;
        let is_one_move = middle.iter().all(|step| step.pop.is_empty() && step.push.is_empty())
            && last.pop == [*mark]
            && last.push.is_empty();
        let symbol = |step: &&Move| if let Input::Symbol(symbol) = step.input { Some(symbol) } else { None };
        let read = word(pda.alphabet(), steps.iter().map(symbol)).filter(|_| is_one_move)?;
        Some(format!("{read}, {} → {}", pda.spell_stack(&first.pop), pda.spell_stack(push)))
    })
}

/// Where a symbol can be longer than a character, a string would look like one.
fn word(alphabet: &Alphabet, symbols: impl Iterator<Item = Option<Symbol>>) -> Option<String> {
    let word: Vec<Symbol> = symbols.collect::<Option<_>>()?;
    (!alphabet.has_long_symbol()).then(|| shown(Some(&alphabet.spell(&word))))
}

/// Replaces each path through such states by an arrow, if `label` has a label for its moves.
fn joined<T: Copy>(
    mut diagram: Diagram,
    moves: &[(StateId, StateId, T)],
    label: impl Fn(&[T]) -> Option<String>,
) -> Diagram {
    let mut ends = vec![(0, 0); diagram.states.len()];
    let mut onward = FxHashMap::default();
    for &(from, to, step) in moves {
        ends[to.index()].0 += 1;
        ends[from.index()].1 += 1;
        onward.insert(from.index(), (to.index(), step));
    }
    let mut is_joined = vec![false; diagram.states.len()];
    for &(from, to, step) in moves {
        let stem = format!("{}.", diagram.states[from.index()].name);
        let is_partway = |at: usize| {
            let state = &diagram.states[at];
            let is_named = state.name.strip_prefix(&stem).is_some_and(|it| it.parse::<u32>().is_ok());
            is_named && ends[at] == (1, 1) && !state.start && !state.accepting
        };
        let (mut path, mut steps, mut end) = (Vec::new(), vec![step], to.index());
        // Each has one way in, so the path cannot come round to itself.
        while is_partway(end) {
            path.push(end);
            steps.push(onward[&end].1);
            end = onward[&end].0;
        }
        let is_free = !is_joined[from.index()] && !is_joined[end] && path.iter().all(|&it| !is_joined[it]);
        if let Some(line) = (!path.is_empty() && is_free).then(|| label(&steps)).flatten() {
            path.iter().for_each(|&state| is_joined[state] = true);
            diagram.add_edge(from.index(), end, line);
        }
    }
    diagram.without(|state| is_joined[state])
}
