use std::collections::BTreeSet;

use fastrand::Rng;

use super::testing::{compete, explore, is_accepting, plain_language, random_pda};
use super::*;
use crate::theory::alphabet::{Alphabet, Symbol, Word};
use crate::theory::budget::Budget;
use crate::theory::finite::testing::all_words;
use crate::theory::grammar::Grammar;
use crate::theory::grammar::testing::{grammar_of, plain_words, random_grammar};

const LONGEST: usize = 3;

fn words_of(grammar: &Grammar) -> BTreeSet<Word> {
    grammar.words(LONGEST, &Budget::default()).unwrap().into_iter().collect()
}

fn language(pda: &Pda) -> BTreeSet<Word> {
    words_of(pda.grammar(&Budget::default()).unwrap())
}

fn machines(count: u64, deterministic: bool) -> impl Iterator<Item = Pda> {
    (0..count).map(move |seed| random_pda(&mut Rng::with_seed(seed), deterministic))
}

#[test]
fn the_grammar_has_the_words_that_a_search_of_configurations_finds() {
    let mut with_several_words = 0;
    for pda in machines(200, false) {
        let (accepted, unknown) = plain_language(&pda, LONGEST);
        assert_eq!(&language(&pda) - &unknown, accepted, "{pda:?}");
        let grammar = pda.grammar(&Budget::default()).unwrap();
        assert!(grammar.is_empty() || !grammar.useful().contains(&false));
        with_several_words += usize::from(accepted.len() > 1);
    }
    assert!(with_several_words > 40, "the machines are too dull: {with_several_words}");
}

#[test]
fn a_run_is_real_and_is_the_shortest_or_the_furthest() {
    let budget = Budget::default();
    for pda in machines(80, false) {
        for word in all_words(pda.alphabet(), LONGEST) {
            let run = pda.run(&word, &budget).unwrap();
            let mut at = Configuration::initial(&pda);
            for step in run.moves.iter().map(|&number| &pda.moves()[number]) {
                assert!(at.allows(step, &word), "{pda:?} {word:?}");
                at.apply(step);
            }
            assert_eq!(run.accepts, is_accepting(&pda, &at, &word));
            assert_eq!(
                run.accepts,
                pda.grammar(&budget).unwrap().accepts(&word, &budget).unwrap(),
                "{pda:?} {word:?}"
            );
            let explored = explore(&pda, &word);
            assert!(at.read >= explored.furthest);
            if explored.is_conclusive {
                assert_eq!(run.accepts.then_some(run.moves.len()), explored.shortest_accepting);
            }
        }
    }
}

#[test]
fn the_textbook_grammars_have_the_same_words() {
    let budget = Budget::default();
    for pda in machines(60, false).filter(|pda| pda.size() + pda.moves().len() <= 8) {
        for method in [GrammarMethod::Triples, GrammarMethod::Pairs] {
            let grammar = pda.to_grammar(method, &budget).unwrap();
            assert_eq!(words_of(&grammar), language(&pda), "{method:?} {pda:?}");
        }
    }
}

#[test]
fn changing_the_way_of_accepting_keeps_the_words() {
    for pda in machines(150, false) {
        let by_state = pda.by_final_state(&Budget::default()).unwrap().result;
        let by_stack = pda.by_empty_stack(&Budget::default()).unwrap().result;
        assert_eq!((by_state.acceptance(), by_stack.acceptance()), (Acceptance::Final, Acceptance::Empty));
        assert_eq!(language(&by_state), language(&pda), "{pda:?}");
        assert_eq!(language(&by_stack), language(&pda), "{pda:?}");
    }
}

#[test]
fn reading_the_rules_another_way_forgets_the_cached_grammar() {
    for pda in machines(30, true) {
        language(&pda);
        let other = pda.accepting_by(Acceptance::Empty).over(&Alphabet::new(["$", "a", "b"]));
        let (accepted, unknown) = plain_language(&other, LONGEST);
        assert_eq!(&language(&other) - &unknown, accepted);
        assert_ne!(other.end_marker(), Some("$"));
    }
}

#[test]
fn a_grammar_s_machines_have_its_words() {
    for seed in 0..80 {
        let grammar = random_grammar(&mut Rng::with_seed(seed));
        for method in [PdaMethod::TwoStates, PdaMethod::OneState, PdaMethod::Sipser] {
            let pda = Pda::from_grammar(&grammar, method, &Budget::default()).unwrap().result;
            assert_eq!(language(&pda), plain_words(&grammar, LONGEST), "{method:?} {grammar:?}");
            assert!(method != PdaMethod::Sipser || pda.moves().iter().all(|step| step.push.len() <= 1));
        }
    }
}

#[test]
fn conflicts_are_those_of_a_comparison_of_all_pairs() {
    for pda in machines(300, false) {
        let moves = pda.moves();
        let first_rival = |later: usize| {
            Some(((0..later).find(|&earlier| compete(&moves[earlier], &moves[later]))?, later))
        };
        assert_eq!(pda.conflicts(), (0..moves.len()).filter_map(first_rival).collect::<Vec<_>>());
    }
}

#[test]
fn the_complement_is_deterministic_and_has_exactly_the_other_words() {
    let budget = Budget::default();
    for pda in machines(300, true) {
        let complement = pda.complement(&budget).unwrap();
        assert!(complement.is_deterministic(), "{pda:?}");
        let everything: BTreeSet<Word> = all_words(pda.alphabet(), LONGEST).into_iter().collect();
        assert_eq!(language(&complement), &everything - &language(&pda), "{pda:?}");
    }
}

#[test]
fn a_deep_stack_is_no_trouble() {
    let budget = Budget::default();
    let pda = Pda::from_grammar(&grammar_of("S -> aSb | ε"), PdaMethod::Sipser, &budget).unwrap().result;
    let word = [vec![Symbol(0); 5000], vec![Symbol(1); 5000]].concat();
    assert!(pda.grammar(&budget).unwrap().accepts(&word, &budget).unwrap());
    assert_eq!(pda.run(&word, &budget).unwrap().moves.len(), 5 * 5000 + 4);
}
