//! Each construction keeps the language, whatever the settings.

use super::models::{follow_stacks, random_mpda};
use super::*;
use crate::theory::finite::Dfa;

/// Holds `accepts` to the plain simulator on every word that it settles within a few steps, and
/// counts the words accepted.
fn assert_same_words(
    source: impl Fn(&str) -> Seen,
    characters: &str,
    accepts: impl Fn(&str) -> Option<bool>,
) -> usize {
    let mut accepted = 0;
    for word in all_words(characters, 2) {
        let expected = match source(&word) {
            Seen::Accepts(_) => true,
            Seen::AllHalt => false,
            Seen::Running(_) => continue,
        };
        assert_eq!(accepts(&word), Some(expected), "on {word:?}");
        accepted += usize::from(expected);
    }
    accepted
}

fn membership(machine: &Tm, word: &str) -> Option<bool> {
    machine.run(word, 100_000, &Budget::default()).unwrap().verdict.membership()
}

/// A random machine whose words are over `a`, `b` and `c`, by one means or the other.
fn widened(rng: &mut Rng, tapes: usize, deterministic: bool) -> Tm {
    let machine = random_tm(rng, tapes, deterministic);
    machine.over(&machine.alphabet().union(&Alphabet::new(["a", "b", "c"])))
}

#[test]
fn several_tapes_go_on_one() {
    let (mut rng, budget, mut accepted) = (Rng::with_seed(7), Budget::default(), 0);
    for round in 0..90 {
        let source = widened(&mut rng, 2 + round % 2, round % 3 > 0);
        let single = source.single_tape(&budget).unwrap();
        assert_eq!((single.parts.tapes, single.alphabet()), (1, source.alphabet()));
        assert!(round % 3 == 0 || single.is_deterministic(&budget).unwrap());
        accepted +=
            assert_same_words(|w| follow_all_branches(&source, w, 6), "abc", |w| membership(&single, w));
    }
    assert!(accepted > 100, "{accepted}");
}

#[test]
fn a_tape_goes_on_two_stacks() {
    let (mut rng, budget, mut accepted) = (Rng::with_seed(8), Budget::default(), 0);
    for round in 0..120 {
        let source = widened(&mut rng, if round % 20 == 1 { 2 } else { 1 }, round % 3 > 0);
        let stacked = Mpda::from_tm(&source, &budget).unwrap();
        let accepts = |word: &str| stacked.run(word, 100_000, &budget).unwrap().verdict.membership();
        accepted += assert_same_words(|word| follow_all_branches(&source, word, 8), "abc", accepts);
    }
    assert!(accepted > 100, "{accepted}");
}

#[test]
fn stacks_go_on_tapes() {
    let (mut rng, mut accepted) = (Rng::with_seed(9), 0);
    for _ in 0..200 {
        let source = random_mpda(&mut rng);
        let machine = Tm::from_mpda(&source, &Budget::default()).unwrap();
        accepted += assert_same_words(
            |word| follow_stacks(&source, word, 5),
            "ab",
            |word| membership(&machine, word),
        );
    }
    assert!(accepted > 100, "{accepted}");
}

#[test]
fn a_wider_alphabet_adds_no_word_even_when_written_out() {
    let mut rng = Rng::with_seed(10);
    for round in 0..100 {
        let source = random_tm(&mut rng, 1 + round % 2, true);
        let wider = source.over(&source.alphabet().union(&Alphabet::new(["a", "b", "c"])));
        let explicit = wider.explicit();
        assert!(
            explicit.admitted() == wider.alphabet() && explicit.is_deterministic(&Budget::default()).unwrap()
        );
        for machine in [&wider, &explicit] {
            assert_same_words(
                |word| follow_all_branches(&source, word, 10),
                "abc",
                |word| membership(machine, word),
            );
        }
    }
}

#[test]
fn a_finite_automaton_runs_on_a_tape() {
    let mut rng = Rng::with_seed(11);
    for _ in 0..30 {
        let table = (0..6).map(|_| [0, 1, 2, 2, Dfa::NO_MOVE][rng.usize(..5)]).collect();
        let accepting = StateId::all(3).filter(|_| rng.bool()).collect();
        let names = StateNames::listed(["accept", "p", "q"]);
        let dfa = Dfa::from_table(Alphabet::new(["_", "a"]), 3, table, StateId(1), accepting, names);
        let machine = Tm::from_dfa(&dfa, &Budget::default()).unwrap();
        for word in all_words("_a", 4) {
            let end =
                dfa.alphabet().split(&word).unwrap().into_iter().try_fold(dfa.start(), |q, a| dfa.next(q, a));
            assert_eq!(membership(&machine, &word), Some(end.is_some_and(|state| dfa.is_accepting(state))));
        }
    }
}

#[test]
fn a_run_over_blanks_is_still_a_proved_loop_on_stacks() {
    let budget = Budget::default();
    for notation in ["1RA1RA", "1LA1LA", "0RB1RB_1RA0RA"] {
        let stacked = Mpda::from_tm(&Tm::from_beaver_notation(notation).unwrap(), &budget).unwrap();
        assert_eq!(stacked.run("11", 1000, &budget).unwrap().verdict, Verdict::Loop);
    }
}
