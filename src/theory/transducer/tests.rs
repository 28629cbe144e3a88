//! Transducers against the outputs that they give for every short word.

use std::collections::HashSet;
use std::sync::Arc;

use fastrand::Rng;

use super::*;
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::Budget;
use crate::theory::finite::Dfa;
use crate::theory::states::{StateId, StateNames, StateSet};
use crate::theory::turing::tests::all_words;

fn control(size: usize, table: Vec<u32>, start: u32) -> Dfa {
    let alphabet = Alphabet::new(["a", "b"]);
    Dfa::from_table(alphabet, size, table, StateId(start), StateSet::default(), StateNames::numbered())
}

fn random_control(rng: &mut Rng) -> Dfa {
    let size = rng.usize(1..=4);
    let table = (0..2 * size).map(|_| if rng.u8(..12) == 0 { Dfa::NO_MOVE } else { rng.u32(..size as u32) });
    control(size, table.collect(), 0)
}

fn random_texts(rng: &mut Rng, count: usize) -> Vec<Arc<str>> {
    (0..count).map(|_| ["x", "x", "x", "x", "x", "xx", ""][rng.usize(..7)].into()).collect()
}

pub(crate) fn random_mealy(rng: &mut Rng) -> Mealy {
    let control = random_control(rng);
    let outputs = random_texts(rng, control.size() * 2);
    Mealy::new(control, outputs)
}

pub(crate) fn random_moore(rng: &mut Rng) -> Moore {
    let control = random_control(rng);
    let outputs = random_texts(rng, control.size());
    Moore::new(control, outputs)
}

fn outputs(machine: Transducer, words: &[String]) -> Vec<Option<String>> {
    words.iter().map(|word| machine.translate(word, &Budget::default()).unwrap().ok()).collect()
}

/// The same moves from another start.
fn restarted(dfa: &Dfa, start: StateId) -> Dfa {
    let row = |q| dfa.alphabet().symbols().map(move |a| dfa.next(q, a).map_or(Dfa::NO_MOVE, |next| next.0));
    control(dfa.size(), StateId::all(dfa.size()).flat_map(row).collect(), start.0)
}

#[test]
fn conversions_keep_the_outputs() {
    let (mut rng, words) = (Rng::with_seed(1), all_words("ab", 4));
    for _ in 0..100 {
        let mealy = random_mealy(&mut rng);
        let converted = mealy.to_moore(&Budget::default()).unwrap();
        assert_eq!(
            outputs(Transducer::Moore(&converted), &words),
            outputs(Transducer::Mealy(&mealy), &words)
        );

        let moore = random_moore(&mut rng);
        let first = Transducer::Moore(&moore).first_output();
        let rest = outputs(Transducer::Mealy(&moore.to_mealy()), &words);
        let whole: Vec<_> = rest.into_iter().map(|rest| Some(format!("{first}{}", rest?))).collect();
        assert_eq!(whole, outputs(Transducer::Moore(&moore), &words));
    }
}

#[test]
fn a_minimal_machine_keeps_the_outputs_and_has_no_two_states_alike() {
    let (mut rng, words, budget) = (Rng::with_seed(2), all_words("ab", 5), Budget::default());
    for _ in 0..150 {
        let mealy = random_mealy(&mut rng);
        let minimal = mealy.minimize(&budget).unwrap();
        assert_eq!(outputs(Transducer::Mealy(&minimal), &words), outputs(Transducer::Mealy(&mealy), &words));
        let states = StateId::all(minimal.control().size());
        let texts = Transducer::Mealy(&minimal).move_outputs(states.clone());
        let from = |q| {
            outputs(Transducer::Mealy(&Mealy::new(restarted(minimal.control(), q), texts.clone())), &words)
        };
        assert_eq!(states.clone().map(from).collect::<HashSet<_>>().len(), states.len());

        let moore = random_moore(&mut rng);
        let minimal = moore.minimize(&budget).unwrap();
        assert_eq!(outputs(Transducer::Moore(&minimal), &words), outputs(Transducer::Moore(&moore), &words));
        let states = StateId::all(minimal.control().size());
        let texts: Vec<_> = states.clone().map(|q| minimal.output(q).clone()).collect();
        let from = |q| {
            outputs(Transducer::Moore(&Moore::new(restarted(minimal.control(), q), texts.clone())), &words)
        };
        assert_eq!(states.clone().map(from).collect::<HashSet<_>>().len(), states.len());
    }
}

#[test]
fn the_differing_input_is_the_first_in_order() {
    let (mut rng, words, budget) = (Rng::with_seed(3), all_words("ab", 8), Budget::default());
    for _ in 0..600 {
        let (a, b) = (random_mealy(&mut rng), random_mealy(&mut rng).to_moore(&budget).unwrap());
        let (a, b) = (Transducer::Mealy(&a), Transducer::Moore(&b));
        let differs = |word: &&String| {
            a.translate(word, &budget).unwrap().ok() != b.translate(word, &budget).unwrap().ok()
        };
        assert_eq!(a.differing_input(b, &budget).unwrap().as_ref(), words.iter().find(differs));
    }
}

#[test]
fn a_wider_machine_has_no_move_on_the_added_symbol() {
    let machine = Mealy::new(control(1, vec![0, 0], 0), vec!["x".into(), "y".into()]);
    let wider = machine.over(&Alphabet::new(["0", "a", "b"]), &Budget::default()).unwrap();
    assert_eq!(outputs(Transducer::Mealy(&wider), &["ab".into(), "a0".into()]), [Some("xy".into()), None]);
}
