//! Random automata and brute-force answers, for the tests of everything that handles finite automata.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::{Automaton, Dfa, Nfa, NfaBuilder};
use crate::theory::alphabet::{Alphabet, Word};
use crate::theory::states::{StateId, StateNames, StateSet};

/// One of a few small alphabets that overlap in part.
pub(crate) fn random_alphabet(rng: &mut Rng) -> Alphabet {
    let choices: [&[&str]; 6] =
        [&["a", "b"], &["a", "b"], &["a", "b"], &["a"], &["b", "c"], &["a", "b", "c"]];
    Alphabet::new(choices[rng.usize(..choices.len())])
}

/// A DFA of 1 to `most_states` states. Half of them miss moves, and the start is any state.
pub(crate) fn random_dfa(rng: &mut Rng, alphabet: &Alphabet, most_states: usize) -> Dfa {
    let size = rng.usize(1..=most_states);
    let missing = if rng.bool() { 0.0 } else { 0.25 };
    let table = (0..size * alphabet.len())
        .map(|_| if rng.f64() < missing { Dfa::NO_MOVE } else { rng.u32(..size as u32) })
        .collect();
    let share = 0.15 + 0.7 * rng.f64();
    let accepting = StateSet::from_fn(size, |_| rng.f64() < share);
    let start = StateId(rng.u32(..size as u32));
    Dfa::from_table(alphabet.clone(), size, table, start, accepting, StateNames::numbered())
}

/// An NFA of 1 to `most_states` states, with one or two starts. Half of them have ε-moves.
pub(crate) fn random_nfa(rng: &mut Rng, alphabet: &Alphabet, most_states: usize) -> Nfa {
    let size = rng.usize(1..=most_states);
    let any_state = |rng: &mut Rng| StateId(rng.u32(..size as u32));
    let mut nfa = NfaBuilder::new(alphabet.clone(), size);
    for symbol in alphabet.symbols() {
        for _ in 0..rng.usize(size / 2..=2 * size) {
            nfa.add_move(any_state(rng), Some(symbol), any_state(rng));
        }
    }
    for _ in 0..if rng.bool() { 0 } else { rng.usize(1..=size.div_ceil(2)) } {
        nfa.add_move(any_state(rng), None, any_state(rng));
    }
    for _ in 0..rng.usize(1..=2) {
        nfa.add_start(any_state(rng));
    }
    for _ in 0..rng.usize(usize::from(size > 2)..=size.div_ceil(2)) {
        nfa.add_accepting(any_state(rng));
    }
    nfa.build(StateNames::numbered())
}

/// Every word of at most `longest` symbols, by length and then alphabet.
pub(crate) fn all_words(alphabet: &Alphabet, longest: usize) -> Vec<Word> {
    let mut words = vec![Word::new()];
    let mut extended = 0;
    while extended < words.len() && words[extended].len() < longest {
        for symbol in alphabet.symbols() {
            words.push([&words[extended][..], &[symbol]].concat());
        }
        extended += 1;
    }
    words
}

/// Whether some path spells the word, given as its symbols' texts. Uses none of the algorithms under test.
pub(crate) fn plainly_accepts<'a>(machine: impl Into<Automaton<'a>>, word: &[&str]) -> bool {
    let machine = machine.into();
    let Some(word) = word.iter().map(|text| machine.alphabet().find(text)).collect::<Option<Word>>() else {
        return false;
    };
    let nfa = match machine {
        Automaton::Nfa(nfa) => nfa,
        Automaton::Dfa(dfa) => {
            let end = word.iter().try_fold(dfa.start(), |state, &symbol| dfa.next(state, symbol));
            return end.is_some_and(|state| dfa.is_accepting(state));
        }
    };
    let mut seen = vec![false; nfa.size() * (word.len() + 1)];
    let mut pending: Vec<(StateId, usize)> = nfa.starts().iter().map(|&start| (start, 0)).collect();
    while let Some((state, read)) = pending.pop() {
        if std::mem::replace(&mut seen[read * nfa.size() + state.index()], true) {
            continue;
        }
        if read == word.len() && nfa.is_accepting(state) {
            return true;
        }
        for (label, target) in nfa.moves_from(state) {
            match label {
                None => pending.push((target, read)),
                Some(symbol) if word.get(read) == Some(&symbol) => pending.push((target, read + 1)),
                Some(_) => {}
            }
        }
    }
    false
}

/// The accepted words of at most `longest` symbols, each as its symbols' texts run together.
pub(crate) fn language<'a>(machine: impl Into<Automaton<'a>>, longest: usize) -> BTreeSet<String> {
    let machine = machine.into();
    let alphabet = machine.alphabet();
    let texts = |word: Word| word.iter().map(|&symbol| alphabet.text(symbol)).collect::<Vec<_>>();
    let words = all_words(alphabet, longest).into_iter().map(texts);
    words.filter(|word| plainly_accepts(machine, word)).map(|word| word.concat()).collect()
}

/// An NFA from its starts, its accepting states, and moves such as `("p", "a", "q")`, with `""` for ε.
/// The starts come first, and then the states in the order of their mention in the moves.
pub(crate) fn nfa_of(starts: &[&str], accepting: &[&str], moves: &[(&str, &str, &str)]) -> Nfa {
    let mut names = crate::theory::states::NameTable::default();
    let mentioned = moves.iter().flat_map(|(from, _, to)| [from, to]);
    for name in starts.iter().chain(mentioned).chain(accepting) {
        names.intern(name);
    }
    let state = |name: &str| StateId(names.find(name).expect("every name was entered"));
    let alphabet = Alphabet::new(moves.iter().map(|(_, symbol, _)| symbol));
    let mut nfa = NfaBuilder::new(alphabet.clone(), names.len());
    starts.iter().for_each(|name| nfa.add_start(state(name)));
    accepting.iter().for_each(|name| nfa.add_accepting(state(name)));
    for (from, symbol, to) in moves {
        nfa.add_move(state(from), alphabet.find(symbol), state(to));
    }
    nfa.build(names.into())
}

/// As [`nfa_of`], for moves that are deterministic.
pub(crate) fn dfa_of(start: &str, accepting: &[&str], moves: &[(&str, &str, &str)]) -> Dfa {
    let dfa = nfa_of(&[start], accepting, moves).as_dfa(&Default::default());
    dfa.expect("there is no limit").expect("the moves are deterministic")
}
