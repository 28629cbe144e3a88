use std::collections::BTreeSet;

use fastrand::Rng;
use num_bigint::BigUint;

use super::{grammars, rules};
use crate::theory::alphabet::{Symbol, Word};
use crate::theory::budget::Budget;
use crate::theory::finite::Side;
use crate::theory::finite::testing::{all_words, random_nfa};
use crate::theory::grammar::testing::{grammar_of, plain_tree_counts, plain_words};
use crate::theory::grammar::{ChomskyMethod, Grammar, NotLinear, Steps};

const LONGEST: usize = 5;

fn in_order(words: impl IntoIterator<Item = Word>) -> Vec<Word> {
    let mut words: Vec<Word> = words.into_iter().collect();
    words.sort_by_key(|word| (word.len(), word.clone()));
    words
}

fn joined(fronts: &BTreeSet<Word>, backs: &BTreeSet<Word>, longest: usize) -> BTreeSet<Word> {
    let all = fronts.iter().flat_map(|front| backs.iter().map(move |back| [&front[..], back].concat()));
    all.filter(|word| word.len() <= longest).collect()
}

#[test]
fn words_counts_and_ambiguity_are_those_of_a_plain_enumeration() {
    let budget = Budget::default();
    for grammar in grammars(300) {
        let counts = plain_tree_counts(&grammar, LONGEST, 2);
        let words = in_order(counts.keys().cloned());
        assert_eq!(grammar.words(LONGEST, &budget).unwrap(), words, "{:?}", rules(&grammar));
        for length in 0..=LONGEST {
            let expected = words.iter().filter(|word| word.len() == length).count();
            assert_eq!(grammar.count(length, &budget).unwrap(), expected.into(), "{:?}", rules(&grammar));
        }
        let ambiguous = words.iter().find(|word| counts[*word] > 1);
        assert_eq!(grammar.ambiguity(LONGEST, &budget).unwrap().as_ref(), ambiguous, "{:?}", rules(&grammar));
        let shortest = grammar.shortest(&budget).unwrap();
        assert_eq!(shortest.is_none(), grammar.is_empty());
        assert_eq!(
            shortest.filter(|word| word.len() <= LONGEST).as_ref(),
            words.first(),
            "{:?}",
            rules(&grammar)
        );
    }
}

#[test]
fn long_words_are_counted_without_being_listed() {
    let count = |text, length| grammar_of(text).count(length, &Budget::default()).unwrap();
    assert_eq!(count("S -> aSa | bSb | ε", 200), BigUint::from(2u32).pow(100));
    assert_eq!(count("S -> SS | (S) | ε", 40), 6_564_120_420u64.into());
    assert_eq!(count("S -> (S)S | [S]S | ε", 40), (6_564_120_420u64 << 20).into());
    assert_eq!(count("S -> ab | ba", usize::MAX), BigUint::ZERO);
}

#[test]
fn a_language_is_infinite_exactly_if_its_chomsky_form_has_a_cycle() {
    for grammar in grammars(300) {
        let normal =
            grammar.cnf(ChomskyMethod::Polynomial, &mut Steps::default(), &Budget::default()).unwrap();
        // Without a cycle, the nonterminals at each depth of a tree run out.
        let mut level = BTreeSet::from([normal.start()]);
        for _ in 0..=normal.nonterminal_count() {
            level = level
                .iter()
                .flat_map(|&left| normal.rules_of(left))
                .flat_map(|rule| rule.nonterminals())
                .collect();
        }
        assert_eq!(grammar.is_finite(), level.is_empty(), "{:?}", rules(&grammar));
    }
}

#[test]
fn operations_on_two_grammars_are_those_on_their_words() {
    const LONGEST: usize = 4;
    let budget = Budget::default();
    let words =
        |grammar: Grammar| grammar.words(LONGEST, &budget).unwrap().into_iter().collect::<BTreeSet<_>>();
    for (first, second) in grammars(100).zip(grammars(101).skip(1)) {
        let (ours, theirs) = (plain_words(&first, LONGEST), plain_words(&second, LONGEST));
        assert_eq!(words(first.union(&second)), &ours | &theirs);
        assert_eq!(words(first.concat(&second)), joined(&ours, &theirs, LONGEST));
        assert_eq!(
            words(first.reverse()),
            ours.iter().map(|word| word.iter().rev().copied().collect()).collect()
        );

        let (mut power, mut star) = (BTreeSet::from([Word::new()]), BTreeSet::new());
        for exponent in 0..=5 {
            assert_eq!(words(first.power(exponent)), power);
            star.extend(power.clone());
            power = joined(&power, &ours, LONGEST);
        }
        assert_eq!(words(first.star()), star);

        let witness = first.difference_up_to(&second, LONGEST, &budget).unwrap();
        let expected = in_order(&ours ^ &theirs).into_iter().next();
        let expected = expected.map(|word| (ours.contains(&word), word));
        assert_eq!(witness.map(|witness| (witness.side == Side::Left, witness.word)), expected);

        // With ε to put in, a short word could come from a long one.
        if !theirs.contains(&Word::new()) {
            let only_b = BTreeSet::from([vec![Symbol(1)]]);
            let image = |word: &Word| {
                let extend =
                    |fronts, symbol: &Symbol| joined(&fronts, [&theirs, &only_b][symbol.index()], LONGEST);
                word.iter().fold(BTreeSet::from([Word::new()]), extend)
            };
            assert_eq!(words(first.substitute("a", &second)), ours.iter().flat_map(image).collect());
        }
    }
}

#[test]
fn intersection_keeps_the_words_that_the_automaton_accepts() {
    let budget = Budget::default();
    let mut rng = Rng::with_seed(1);
    for grammar in grammars(150) {
        let nfa = random_nfa(&mut rng, grammar.alphabet(), 3);
        let mut expected = in_order(plain_words(&grammar, 4));
        expected.retain(|word| nfa.accepts(word, &budget).unwrap());
        let both = grammar.intersect(&nfa, &budget).unwrap();
        assert_eq!(grammar.meets(&nfa, &budget), Ok(!both.is_empty()));
        assert_eq!(both.words(4, &budget).unwrap(), expected, "{:?}", rules(&grammar));
        assert!(both.is_empty() || !both.useful().contains(&false));
    }
}

#[test]
fn automata_and_linear_grammars_convert_both_ways() {
    let budget = Budget::default();
    let mut rng = Rng::with_seed(2);
    let mut linear = 0;
    for grammar in grammars(200) {
        let nfa = random_nfa(&mut rng, grammar.alphabet(), 4);
        let from_nfa = Grammar::from_nfa(&nfa, &Budget::default()).unwrap();
        let accepted = |nfa: &crate::theory::finite::Nfa| {
            all_words(nfa.alphabet(), 4)
                .into_iter()
                .filter(|word| nfa.accepts(word, &budget).unwrap())
                .collect()
        };
        assert_eq!(plain_words(&from_nfa, 4), accepted(&nfa));
        for grammar in [from_nfa.reverse(), grammar] {
            if let Ok(nfa) = grammar.to_nfa() {
                assert_eq!(plain_words(&grammar, 4), accepted(&nfa), "{:?}", rules(&grammar));
                linear += 1;
            }
        }
    }
    assert!(linear > 220);
    assert!(matches!(grammar_of("S -> aA | ε; A -> Sb").to_nfa(), Err(NotLinear::Mixed { .. })));
    assert!(matches!(grammar_of("S -> aSb | ε").to_nfa(), Err(NotLinear::Neither(_))));
}
