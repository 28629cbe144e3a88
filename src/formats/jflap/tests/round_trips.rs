//! Random values of every kind, written and read again.

use std::sync::Arc;

use fastrand::Rng;
use roxmltree::Document;

use super::{answer, read, written};
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::Budget;
use crate::theory::finite::Dfa;
use crate::theory::finite::testing::{random_dfa, random_nfa};
use crate::theory::grammar::testing::random_grammar;
use crate::theory::pushdown::testing::random_pda;
use crate::theory::regex::tests::random_regex;
use crate::theory::states::{StateId, StateNames, StateSet};
use crate::theory::transducer::{Mealy, Moore};
use crate::theory::turing::tests::{all_words, random_tm};
use crate::types::Type;
use crate::value::regular::Regular;
use crate::value::{Model, Value};

/// Laying out is slow without optimization, and has a test of its own.
fn in_a_row(size: usize) -> StateNames {
    StateNames::numbered()
        .with_positions((0..size).map(|state| (100.0 * (state + 1) as f32, 200.0)).collect())
}

/// The text of each element with this name.
fn fields(text: &str, name: &str) -> Vec<String> {
    let document = Document::parse(text).unwrap();
    let elements = document.descendants().filter(|node| node.has_tag_name(name));
    elements.map(|node| node.text().unwrap_or_default().to_owned()).collect()
}

/// The file and what it reads back to, which answers as the value does.
fn round_trip(value: &Value, words: &[String]) -> (String, Value) {
    let text = written(value);
    let again = read(&text);
    for word in words {
        assert_eq!(answer(&again, word, 0), answer(value, word, 0), "{word:?} in {text}");
    }
    assert!(fields(&text, "initial").len() <= 1);
    (text, again)
}

#[test]
fn finite_automata_keep_their_words_whatever_their_symbols() {
    let mut rng = Rng::with_seed(1);
    for symbols in ["ab", "[<", "&λ", " ,", "\"😀"].into_iter().cycle().take(60) {
        let alphabet = Alphabet::new(symbols.chars().map(String::from));
        let (dfa, nfa) = (random_dfa(&mut rng, &alphabet, 4), random_nfa(&mut rng, &alphabet, 4));
        let (dfa, nfa) =
            (dfa.clone().with_names(in_a_row(dfa.size())), nfa.clone().with_names(in_a_row(nfa.size())));
        for machine in [Regular::Dfa(dfa.into()), Regular::Nfa(nfa.into())] {
            let (budget, text) = (Budget::default(), written(&machine.clone().into()));
            let Value::Regular(again) = read(&text) else { panic!("{text}") };
            let [before, after] = [&machine, &again].map(|it| it.automaton(&budget).unwrap());
            assert!(before.is_equivalent_to(after, &budget).unwrap(), "{text}");
            if machine.ty() == Type::DFA {
                assert_eq!((again.ty(), after.names().positions()), (Type::DFA, before.names().positions()));
            }
        }
    }
}

#[test]
fn regexes_keep_their_words_in_the_syntax_that_jflap_allows() {
    let (mut rng, alphabet, words) = (Rng::with_seed(2), Alphabet::new(["a", "b"]), all_words("ab", 5));
    for _ in 0..200 {
        let regex = random_regex(&mut rng, &alphabet, 5);
        let reachable = regex.automaton(&Budget::default()).unwrap().determinize(&Budget::default()).unwrap();
        if !StateId::all(reachable.size()).any(|state| reachable.is_accepting(state)) {
            assert!(super::super::write(&regex.into(), &mut Vec::new(), &Budget::default()).is_err());
            continue;
        }
        let expression = format!("({})", fields(&round_trip(&regex.into(), &words).0, "expression")[0]);
        for around in expression.as_bytes().windows(3).filter(|around| around[1] == b'!') {
            assert!(b"(+".contains(&around[0]) && b")+".contains(&around[2]), "{expression}");
        }
    }
}

#[test]
fn grammars_keep_their_words_under_one_letter_names() {
    let (mut rng, words) = (Rng::with_seed(3), all_words("ab", 4));
    for _ in 0..100 {
        assert_eq!(
            round_trip(&random_grammar(&mut rng).into(), &words).1.model().unwrap().ty(),
            Type::GRAMMAR
        );
    }
}

#[test]
fn pushdown_automata_of_every_convention_keep_their_words() {
    let (mut rng, words) = (Rng::with_seed(4), all_words("ab", 3));
    for _ in 0..60 {
        round_trip(&random_pda(&mut rng, false).into(), &words);
    }
}

#[test]
fn transducers_keep_their_outputs() {
    let mut rng = Rng::with_seed(5);
    for symbols in [["a", "b"], ["ab", "bb"]].into_iter().cycle().take(40) {
        let control = random_dfa(&mut rng, &Alphabet::new(symbols), 4);
        let control = control.clone().with_names(in_a_row(control.size()));
        let mut texts = |count| (0..count).map(|_| Arc::from(["", "x", " <y>\n"][rng.usize(..3)])).collect();
        round_trip(&Mealy::new(control.clone(), texts(2 * control.size())).into(), &all_words("ab", 4));
        round_trip(&Moore::new(control.clone(), texts(control.size())).into(), &all_words("ab", 4));
    }
}

#[test]
fn turing_machines_of_every_shape_keep_their_words() {
    let (mut rng, mut compared) = (Rng::with_seed(6), 0);
    for round in 0..120 {
        let (tapes, deterministic) = (1 + usize::from(round % 4 == 0), round % 3 > 0);
        let machine = random_tm(&mut rng, tapes, deterministic);
        // With idle states, those that writing adds are few enough to be fitted in.
        let machine = machine.parts().clone().build(20, in_a_row(20));
        let is_deterministic = machine.is_deterministic(&Budget::default()).unwrap();
        // No rule names `z`, so only a wildcard reads it.
        let keeps_others = machine.has_inferred_alphabet()
            && is_deterministic
            && tapes == 1
            && !machine.parts().accepts_by_halting;
        let mut symbols: String = machine.alphabet().texts().filter(|&text| text != "B").collect();
        symbols.extend(keeps_others.then_some('z'));
        let value = Value::from(machine);
        let text = written(&value);
        let again = read(&text);
        let reads = fields(&text, "read");
        assert!(is_deterministic || !reads.iter().any(|read| read.starts_with(['~', '!'])), "{text}");
        assert!(tapes == 1 || !reads.iter().any(|read| read.starts_with('!')), "{text}");
        assert!(!is_deterministic || again.as_tm().is_deterministic(&Budget::default()).unwrap(), "{text}");
        // A search that branches is kept small only by its depth.
        let (steps, steps_as_written) = if is_deterministic { (100, 2000) } else { (4, 18) };
        for word in all_words(&symbols, if symbols.is_empty() { 0 } else { 2 }) {
            if let Some(before) = answer(&value, &word, steps)
                && let Some(after) = answer(&again, &word, steps_as_written)
            {
                assert_eq!(before, after, "{word:?} in {text}");
                compared += 1;
            }
        }
    }
    assert!(compared > 600, "{compared} runs were decided");
}

#[test]
fn states_are_laid_out_apart_and_on_the_page() {
    let (mut rng, alphabet) = (Rng::with_seed(7), Alphabet::new(["a", "b"]));
    let too_large_to_lay_out = Dfa::from_table(
        alphabet.clone(),
        300,
        vec![0; 600],
        StateId(0),
        StateSet::default(),
        StateNames::numbered(),
    );
    for machine in
        [3, 4, 5].map(|most| random_dfa(&mut rng, &alphabet, most)).into_iter().chain([too_large_to_lay_out])
    {
        let text = written(&machine.into());
        let [xs, ys] =
            ["x", "y"].map(|axis| fields(&text, axis).into_iter().map(|it| it.parse::<f32>().unwrap()));
        let places: Vec<(f32, f32)> = xs.zip(ys).collect();
        for (number, &(x, y)) in places.iter().enumerate() {
            assert!(
                x >= 50.0
                    && y >= 50.0
                    && places[..number].iter().all(|it| (x - it.0).hypot(y - it.1) >= 60.0)
            );
        }
    }
}
