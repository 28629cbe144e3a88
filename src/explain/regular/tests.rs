use fastrand::Rng;
use insta::assert_snapshot;

use super::*;
use crate::print::write_file;
use crate::theory::alphabet::Symbol;
use crate::theory::finite::testing::{all_words, dfa_of, nfa_of, random_alphabet, random_dfa, random_nfa};
use crate::theory::finite::{Automaton, Op, Side};
use crate::theory::regex::NfaMethod;
use crate::theory::regex::tests::random_regex;
use crate::theory::regular::pumping::{self, Lemma};
use crate::theory::regular::{self, pattern};
use crate::theory::states::StateId;

/// (10)* or 1*
fn branching() -> Nfa {
    let moves = [("q1", "", "q2"), ("q2", "1", "q3"), ("q3", "0", "q4"), ("q4", "", "q2")];
    let more = [("q1", "", "q5"), ("q5", "1", "q6"), ("q6", "", "q5")];
    nfa_of(&["q1"], &["q2", "q5"], &[&moves[..], &more].concat())
}

fn odd_ones() -> Dfa {
    dfa_of(
        "even",
        &["odd"],
        &[("even", "0", "even"), ("even", "1", "odd"), ("odd", "0", "odd"), ("odd", "1", "even")],
    )
}

/// i⁺ff⁺, with a needless copy of a state, an unreachable one and missing moves.
fn iff() -> Dfa {
    let moves = [("q0", "i", "q1"), ("q1", "i", "q1"), ("q1", "f", "q2"), ("q2", "f", "qf")];
    dfa_of(
        "q0",
        &["qf", "qg"],
        &[&moves[..], &[("qf", "f", "qg"), ("qg", "f", "qf"), ("lost", "i", "q0")]].concat(),
    )
}

fn regex_of(nfa: &Nfa) -> Regex {
    regular::to_regex(nfa, &Budget::default()).unwrap()
}

fn binary(text: &str) -> Nfa {
    pattern(text, Some(&Alphabet::new(["0", "1"])), &Budget::default()).unwrap()
}

fn text<T>(working: Result<Working<T>, Stop>) -> String {
    working.unwrap().document.to_string()
}

fn all(texts: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(texts).join("\n────────\n\n")
}

#[test]
fn subset_construction() {
    let budget = Budget::default();
    let (nfa, regex) = (branching(), regex_of(&binary("01*")));
    assert_snapshot!(all(
        [Operand::Nfa(&nfa), Operand::Regex(&regex)].map(|operand| text(determinize(operand, &budget)))
    ));
}

#[test]
fn products() {
    let budget = Budget::default();
    let ones = dfa_of("s", &["t"], &[("s", "1", "t"), ("t", "1", "t")]);
    assert_snapshot!(all([
        text(product(Operand::Dfa(&odd_ones()), Operand::Dfa(&ones), Op::Diff, &budget)),
        text(intersection(Operand::Nfa(&branching()), Operand::Dfa(&ones), &budget)),
    ]));
}

#[test]
fn table_of_pairs() {
    assert_snapshot!(text(minimize(Operand::Dfa(&iff()), Merging::Pairs, &Budget::default())));
}

#[test]
fn regexes_both_ways() {
    let budget = Budget::default();
    assert_snapshot!(all([
        text(nfa(Operand::Regex(&regex_of(&binary("(0|11)*"))), NfaMethod::BreadthFirst, &budget)),
        text(regex(Operand::Dfa(&odd_ones()), None, &budget)),
    ]));
}

#[test]
fn small_constructions() {
    let budget = Budget::default();
    let (dfa, nfa) = (iff(), branching());
    let (dfa, nfa) = (Operand::Dfa(&dfa), Operand::Nfa(&nfa));
    let workings = [
        complete(dfa, &budget),
        complement(dfa, &budget),
        trim(dfa, &budget),
        without_epsilon(nfa, &budget),
        union(dfa, nfa, &budget),
        concat(dfa, nfa, &budget),
        star(nfa, &budget),
        reverse(nfa, &budget),
    ];
    assert_snapshot!(all(workings.map(text)));
}

#[test]
fn comparisons() {
    let budget = Budget::default();
    let (dfa, regex) = (odd_ones(), regex_of(&binary("0*10*")));
    let relations = [Relation::Equal, Relation::StrictlyIncluded(Side::Right)];
    assert_snapshot!(all(relations.map(|relation| text(compare(
        Operand::Dfa(&dfa),
        Operand::Regex(&regex),
        relation,
        &budget
    )))));
}

#[test]
fn traces() {
    let budget = Budget::default();
    let (partial, nfa) = (iff(), branching());
    let complete = partial.complete(&budget).unwrap();
    let runs = [
        (Operand::Dfa(&partial), "iiff"),
        (Operand::Dfa(&partial), "ifif"),
        (Operand::Dfa(&complete), "ifif"),
        (Operand::Dfa(&partial), "ixf"),
        (Operand::Nfa(&nfa), "10"),
        (Operand::Nfa(&nfa), "101"),
        (Operand::Nfa(&nfa), "110"),
    ];
    assert_snapshot!(all(runs.map(|(operand, word)| text(trace(operand, word, &budget)))));
}

#[test]
fn pumping_lemmas() -> Result<(), Stop> {
    let budget = Budget::default();
    let minimal = binary("1(01)*1").determinize(&budget)?.minimize(&budget)?;
    let alphabet = minimal.alphabet();
    let word = alphabet.split("101011").unwrap();
    let looped = pump(&minimal, &word, pumping::pump(&minimal, &word).unwrap(), &budget)?;

    let matched = |word: &[Symbol]| {
        Ok(word.is_sorted() && word.iter().map(|s| 2 * s.index()).sum::<usize>() == word.len())
    };
    let word = alphabet.split("000111").unwrap();
    let [regular, context_free] = [Lemma::Regular, Lemma::ContextFree].map(|lemma| {
        text(unpumpable(Attempt { alphabet, word: &word, pumping_length: 3, lemma }, matched, &budget))
    });
    assert_snapshot!(all([looped.to_string(), regular, context_free]));
    Ok(())
}

#[test]
fn a_working_too_large_to_read_is_cut_before_it_is_computed() {
    let budget = Budget::default();
    // Its DFA has 2⁶⁰ states.
    let nfa = binary(".*1.{59}");
    let large = Operand::Nfa(&nfa);
    for working in [
        determinize(large, &budget),
        minimize(large, Merging::Partitions, &budget),
        product(large, large, Op::And, &budget),
        intersection(large, large, &budget),
        complement(large, &budget),
        regex(large, None, &budget),
    ] {
        let working = working.unwrap();
        assert!(working.result.is_none() && working.document.to_string().contains("the working stops here"));
    }
    assert_eq!(compare(large, large, Relation::Included(Side::Left), &budget).unwrap().result, Some(true));
    let long_run = text(trace(large, &"1".repeat(1000), &budget));
    assert!(long_run.contains("801 steps") && long_run.contains("Accepted"), "{long_run}");
}

#[test]
fn each_working_ends_in_what_the_fast_algorithm_gives() -> Result<(), Stop> {
    let (mut rng, budget) = (Rng::with_seed(7), Budget::default());
    let printed = |value: Value| {
        let mut bytes = Vec::new();
        write_file(&value, &mut bytes, &budget).unwrap();
        String::from_utf8(bytes).unwrap()
    };
    let same = |working: Working, plain: Value| assert_eq!(printed(working.result.unwrap()), printed(plain));
    for round in 0..60 {
        // In a large alphabet, symbols share columns.
        let alphabet = if round % 10 == 0 {
            Alphabet::new("a b c d e f g h i j".split(' '))
        } else {
            random_alphabet(&mut rng)
        };
        let other_alphabet = random_alphabet(&mut rng);
        let dfa = random_dfa(&mut rng, &alphabet, if round % 10 == 0 { 2 } else { 7 });
        let other = random_dfa(&mut rng, &other_alphabet, 4);
        let machine = random_nfa(&mut rng, &alphabet, 3);
        let written = random_regex(&mut rng, &alphabet, 3);
        let (left, right) = (Operand::Dfa(&dfa), Operand::Dfa(&other));

        same(determinize(Operand::Nfa(&machine), &budget)?, machine.determinize(&budget)?.into());
        let built = written.to_nfa(&budget)?;
        same(determinize(Operand::Regex(&written), &budget)?, built.determinize_numbered(&budget)?.into());
        for method in [NfaMethod::BreadthFirst, NfaMethod::Thompson, NfaMethod::Sipser] {
            let plain = written.to_nfa_by(method, &budget)?;
            assert!(Automaton::from(&plain).is_equivalent_to((&built).into(), &budget)?);
            same(nfa(Operand::Regex(&written), method, &budget)?, plain.into());
        }
        for method in [Merging::Pairs, Merging::Partitions] {
            same(minimize(left, method, &budget)?, dfa.minimize(&budget)?.into());
        }
        same(regex(Operand::Nfa(&machine), None, &budget)?, regex_of(&machine).into());
        let mut order = Vec::from_iter(StateId::all(machine.size()));
        rng.shuffle(&mut order);
        let in_order = regular::Elimination::new(&machine, &order, &budget)?.regex;
        same(regex(Operand::Nfa(&machine), Some(&order), &budget)?, in_order.into());
        same(simplify(&written, &budget)?, written.simplify(&budget)?.result.into());

        let whole = machine.powerset(&budget)?;
        assert_eq!(whole.size(), 1 << machine.size());
        assert!(Automaton::from(&whole).is_equivalent_to((&machine).into(), &budget)?);
        same(powerset(Operand::Nfa(&machine), &budget)?, whole.into());
        assert_eq!(
            is_empty(Operand::Nfa(&machine), &budget)?.result,
            Some(regular::is_empty(&machine, &budget)?)
        );
        assert_eq!(
            is_finite(Operand::Nfa(&machine), &budget)?.result,
            Some(regular::is_finite(&machine, &budget)?)
        );

        for op in [Op::And, Op::Or, Op::Xor, Op::Diff] {
            same(product(left, right, op, &budget)?, dfa.product(&other, op, &budget)?.into());
        }

        let (first, second) = (Automaton::from(&machine), Automaton::from(&other));
        let (within, around) = (first.is_subset_of(second, &budget)?, second.is_subset_of(first, &budget)?);
        for (relation, holds) in [
            (Relation::Equal, within && around),
            (Relation::Included(Side::Left), within),
            (Relation::Included(Side::Right), around),
            (Relation::StrictlyIncluded(Side::Left), within && !around),
        ] {
            assert_eq!(compare(Operand::Nfa(&machine), right, relation, &budget)?.result, Some(holds));
        }
        let word = rng.choice(all_words(&alphabet, 3)).unwrap();
        let run = |operand| trace(operand, &alphabet.spell(&word), &budget).map(|working| working.result);
        assert_eq!(run(left)?, Some(dfa.accepts(&word)));
        assert_eq!(run(Operand::Nfa(&machine))?, Some(machine.accepts(&word, &budget)?));
        assert_eq!(
            run(Operand::Regex(&written))?,
            Some(written.automaton(&budget)?.accepts(&word, &budget)?)
        );
    }
    Ok(())
}
