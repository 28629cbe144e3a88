//! Each operation is held to its definition on sets of words.

use fastrand::Rng;
use num_bigint::BigUint;

use super::*;
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Automaton;
use crate::theory::finite::testing::{all_words, nfa_of, random_alphabet, random_dfa, random_nfa};
use crate::theory::regex::tests::{LENGTH, Words, concatenated, nfa_words, repeated, substituted};

fn random_machines(seed: u64, count: usize) -> impl Iterator<Item = Nfa> {
    let mut rng = Rng::with_seed(seed);
    (0..count).map(move |_| {
        let alphabet = random_alphabet(&mut rng);
        random_nfa(&mut rng, &alphabet, 3)
    })
}

fn in_order(words: Words) -> Vec<String> {
    let mut words = Vec::from_iter(words);
    words.sort_by_key(String::len);
    words
}

fn names(nfa: &Nfa) -> Vec<String> {
    StateId::all(nfa.size()).map(|state| nfa.names().name(state)).collect()
}

#[test]
fn operations_on_one_machine() -> Result<(), Stop> {
    let budget = Budget::default();
    for nfa in random_machines(1, 60) {
        let all = nfa_words(&nfa);
        assert_eq!(nfa_words(&star(&nfa, &budget)?), repeated(&all, 0, None));
        assert_eq!(
            nfa_words(&reverse(&nfa, &budget)?),
            all.iter().map(|w| w.chars().rev().collect()).collect()
        );
        for exponent in [0, 2] {
            assert_eq!(nfa_words(&power(&nfa, exponent, &budget)?), repeated(&all, exponent, Some(exponent)));
        }
        if let Some(deterministic) = without_choices(&nfa, &budget)? {
            assert!(deterministic.is_deterministic());
            assert_eq!(nfa_words(&deterministic), all);
        }
        let plain = without_epsilon(&nfa, &budget)?;
        assert!(!plain.has_epsilon_moves() && names(&plain) == names(&nfa));
        assert_eq!(nfa_words(&plain), all);

        // With three states, two more symbols complete any part of a word.
        let short = |words: Words| -> Words { words.into_iter().filter(|w| w.len() + 2 <= LENGTH).collect() };
        let cuts = || all.iter().flat_map(|word| (0..=word.len()).map(|cut| word.split_at(cut)));
        assert_eq!(
            short(nfa_words(&prefixes(&nfa, &budget)?)),
            short(cuts().map(|cut| cut.0.into()).collect())
        );
        assert_eq!(
            short(nfa_words(&suffixes(&nfa, &budget)?)),
            short(cuts().map(|cut| cut.1.into()).collect())
        );
    }
    Ok(())
}

#[test]
fn operations_on_two_machines() -> Result<(), Stop> {
    let budget = Budget::default();
    for (left, right) in random_machines(2, 50).zip(random_machines(3, 50)) {
        let (x, y) = (nfa_words(&left), nfa_words(&right));
        assert_eq!(nfa_words(&union(&left, &right, &budget)?), &x | &y);
        assert_eq!(nfa_words(&intersection(&left, &right, &budget)?), &x & &y);
        assert_eq!(nfa_words(&concat(&left, &right, &budget)?), concatenated(&x, &y));
        if let Some(first) = left.alphabet().texts().next().filter(|_| !y.contains("")) {
            let expected = substituted(&x, first.parse().unwrap(), &y);
            assert_eq!(nfa_words(&substitute(&left, Symbol(0), &right, &budget)?), expected);
        }

        let joint = left.alphabet().union(right.alphabet());
        let (shuffled, divided) = (shuffle(&left, &right, &budget)?, quotient(&left, &right, &budget)?);
        for word in all_words(&joint, 3) {
            let text = joint.spell(&word);
            let part = |mask: usize| -> String {
                text.char_indices().filter(|(place, _)| mask >> place & 1 == 1).map(|(_, c)| c).collect()
            };
            let interleaves = (0..8).any(|mask| x.contains(&part(mask)) && y.contains(&part(!mask)));
            assert_eq!(shuffled.accepts(&word, &budget)?, interleaves);

            let prefix =
                crate::theory::regex::Regex::language(joint.clone(), std::slice::from_ref(&word), &budget)?;
            let extended = concat(prefix.automaton(&budget)?, &right, &budget)?;
            let extends = !is_empty(&intersection(&left, &extended, &budget)?, &budget)?;
            assert_eq!(divided.accepts(&word, &budget)?, extends);
        }
    }
    Ok(())
}

#[test]
fn questions_agree_with_the_list_of_words() -> Result<(), Stop> {
    let budget = Budget::default();
    for (seed, nfa) in (0..).zip(random_machines(4, 150)) {
        let expected = in_order(nfa_words(&nfa));
        let spell = |word: Vec<Symbol>| nfa.alphabet().spell(&word);
        assert_eq!(words(&nfa, LENGTH as u64, &budget)?.into_iter().map(spell).collect::<Vec<_>>(), expected);
        assert_eq!(shortest(&nfa, &budget)?.map(spell).as_ref(), expected.first());
        assert_eq!(is_empty(&nfa, &budget)?, expected.is_empty());
        // An infinite language of n states has a word of a length from n to 2n - 1.
        assert_eq!(is_finite(&nfa, &budget)?, expected.iter().all(|word| word.len() < nfa.size()));
        if let Some([x, y, z]) = loop_in_a_word(&nfa, &budget)? {
            assert!(!y.is_empty());
            for copies in 0..3 {
                assert!(nfa.accepts(&[&x[..], &y.repeat(copies), &z].concat(), &budget)?);
            }
        }
        for length in 0..=LENGTH {
            let exact: Vec<&String> = expected.iter().filter(|word| word.len() == length).collect();
            assert_eq!(count(&nfa, length as u64, &budget)?, exact.len().into());
            match sample(&nfa, length as u64, seed, &budget)? {
                Some(word) => assert!(exact.contains(&&spell(word))),
                None => assert!(exact.is_empty()),
            }
        }
    }
    Ok(())
}

#[test]
fn both_ways_of_counting_agree() -> Result<(), Stop> {
    let (mut rng, budget) = (Rng::with_seed(5), Budget::default());
    for length in 0..80 {
        let alphabet = random_alphabet(&mut rng);
        let dfa = random_dfa(&mut rng, &alphabet, 5);
        let by_levels = count(&dfa.to_nfa(&budget)?, length, &budget)?;
        assert_eq!(words::count_by_squaring(&dfa, length, &budget)?, Some(by_levels));
    }
    let sorted = nfa_of(&["p"], &["q"], &[("p", "a", "p"), ("p", "", "q"), ("q", "b", "q")]);
    assert_eq!(count(&sorted, u64::MAX, &budget)?, BigUint::from(1u8) << 64);
    Ok(())
}

#[test]
fn samples_are_uniform_however_many_paths_a_word_has() -> Result<(), Stop> {
    let budget = Budget::default();
    let nfa = pattern("a*a*a*b*", Some(&Alphabet::new(["a", "b"])), &budget).unwrap();
    let mut tallies = [0; 5];
    for seed in 0..2000 {
        tallies[sample(&nfa, 4, seed, &budget)?.unwrap().iter().filter(|&&s| s == Symbol(0)).count()] += 1;
    }
    assert!(tallies.iter().all(|tally| (330..470).contains(tally)), "{tallies:?}");

    // Far more words than 64 bits can count, and two in three of them start with `a` or `b`.
    let nfa = pattern("[ab][ab]*|c[bc]*", Some(&Alphabet::new(["a", "b", "c"])), &budget).unwrap();
    let with_c = (0..600).filter(|&seed| sample(&nfa, 80, seed, &budget).unwrap().unwrap()[0] == Symbol(2));
    assert!((160..240).contains(&with_c.count()));
    Ok(())
}

#[test]
fn listing_words_takes_no_longer_than_they_are() -> Result<(), Stop> {
    let budget = Budget::default();
    let nfa = pattern("[a-z]{60}|ab", None, &budget).unwrap();
    assert_eq!(words(&nfa, 59, &budget)?.len(), 1);
    assert_eq!(words(&pattern("a|b", None, &budget).unwrap(), u64::MAX, &budget)?.len(), 2);
    Ok(())
}

#[test]
fn the_operands_keep_their_names_where_they_can() -> Result<(), Stop> {
    let budget = Budget::default();
    let nfa = nfa_of(&["s"], &["t"], &[("s", "a", "t")]);
    assert_eq!(names(&union(&nfa, &nfa, &budget)?), ["s''", "s", "t", "s'", "t'"]);
    assert_eq!(names(&power(&nfa, 2, &budget)?), ["s", "(s,1)", "(t,1)", "(s,2)", "(t,2)"]);
    assert_eq!(names(&intersection(&nfa, &nfa, &budget)?), ["(s,s)", "(t,t)"]);
    Ok(())
}

#[test]
fn long_paths_of_epsilon_moves_are_not_interleaved() -> Result<(), Stop> {
    let budget = Budget::default();
    let delay = power(&nfa_of(&["p"], &["q"], &[("p", "", "q")]), 520, &budget)?;
    for (left, right) in random_machines(6, 20).zip(random_machines(7, 20)) {
        let (slow_left, slow_right) = (concat(&left, &delay, &budget)?, concat(&delay, &right, &budget)?);
        for operation in [intersection, quotient] {
            let (large, small) =
                (operation(&slow_left, &slow_right, &budget)?, operation(&left, &right, &budget)?);
            assert!(large.size() < 10 * delay.size());
            assert!(Automaton::from(&large).is_equivalent_to((&small).into(), &budget)?);
        }
    }
    Ok(())
}
