use fastrand::Rng;

use super::*;
use crate::theory::alphabet::Symbol;
use crate::theory::finite::testing::{nfa_of, random_alphabet, random_dfa, random_nfa};
use crate::theory::finite::{Automaton, NfaBuilder};
use crate::theory::regex::Simplification;
use crate::theory::regex::tests::random_regex;
use crate::theory::regular::pattern;
use crate::theory::states::StateNames;

fn checked_literal(nfa: &Nfa) -> String {
    let budget = Budget::default();
    let regex = to_regex(nfa, &budget).unwrap();
    let literal = regex.literal(&budget).unwrap();
    let back: &Nfa = regex.automaton(&budget).unwrap();
    assert!(Automaton::from(back).is_equivalent_to(nfa.into(), &budget).unwrap(), "{literal} for {nfa:?}");
    literal
}

#[test]
fn the_regex_has_the_language_and_no_needless_constant() {
    let (mut rng, budget) = (Rng::with_seed(3), Budget::default());
    for round in 0..240 {
        let alphabet = random_alphabet(&mut rng);
        let nfa = match round % 3 {
            0 => random_nfa(&mut rng, &alphabet, 5),
            1 => random_dfa(&mut rng, &alphabet, 5).to_nfa(&budget).unwrap(),
            _ => Nfa::clone(random_regex(&mut rng, &alphabet, 5).automaton(&budget).unwrap()),
        };
        let literal = checked_literal(&nfa);
        assert!(!literal.contains(['ε', '∅']) || ["/ε/", "/∅/"].contains(&&*literal), "{literal}");
    }
}

#[test]
fn textbook_languages_get_textbook_regexes() {
    let budget = Budget::default();
    let mut listing = String::new();
    for text in [
        "[ab]*abb",
        "[ab]*aa[ab]*",
        "[ab]*a[ab][ab]",
        "(b*ab*a)*b*",
        "b*a(b|ab*a)*",
        "([ab][ab][ab])*",
        "a*b*c*",
        "(ab)+",
        "(ab|aab)*",
        "b*(ab+)*a?",
        "a[ab]*a|b[ab]*b|a|b",
        "b*ab*ab*",
        "(aa|bb|(ab|ba)(aa|bb)*(ab|ba))*",
        "(0|1(01*0)*1)*",
        "b?(ab)*a?",
        "[ab]*(aba|bab)[ab]*",
        "[ab]*abaab[ab]*",
        "-?[0-9]+(\\.[0-9]+)?",
        "[a-z_][a-z0-9_]*",
        "cat|car|cart|dog|dot",
        "[0-9]{4}-[0-9]{2}",
        "a{0,4}",
    ] {
        let over_ab = text.starts_with("[ab]*").then(|| Alphabet::new(["a", "b"]));
        let nfa = pattern(text, over_ab.as_ref(), &budget).unwrap();
        let minimal = nfa.determinize(&budget).unwrap().minimize(&budget).unwrap().to_nfa(&budget).unwrap();
        listing += &format!("{text:34}{}\n", checked_literal(&minimal));
    }
    insta::assert_snapshot!(listing);
}

#[test]
fn a_machine_without_words_or_with_only_the_empty_one_is_a_constant() {
    assert_eq!(checked_literal(&nfa_of(&["p"], &[], &[("p", "a", "p")])), "/∅/");
    assert_eq!(checked_literal(&nfa_of(&["p"], &["q"], &[("p", "", "q"), ("q", "", "p")])), "/ε/");
}

#[test]
fn a_long_chain_becomes_a_count() {
    let mut builder = NfaBuilder::new(Alphabet::new(["a"]), 5001);
    builder.add_start(StateId(0));
    builder.add_accepting(StateId(5000));
    (0..5000).for_each(|state| builder.add_move(StateId(state), Some(Symbol(0)), StateId(state + 1)));
    assert_eq!(checked_literal(&builder.build(StateNames::numbered())), "/a{5000}/");
}

#[test]
fn a_large_dfa_gets_the_regex_of_its_small_reverse() {
    let (alphabet, budget) = (Alphabet::new(["a", "b"]), Budget::default());
    let nfa = pattern(".*a.{8}", Some(&alphabet), &budget).unwrap();
    let large = nfa.determinize(&budget).unwrap().to_nfa(&budget).unwrap();
    assert_eq!(checked_literal(&large), "/(a|b)*a(a|b){8}/");
}

#[test]
fn a_counted_repeat_comes_back_as_one() {
    let budget = Budget::default();
    for (text, expected) in [
        ("[ab]{0,20}", "/(a|b){0,20}/"),
        ("[ab]{3,20}", "/(a|b){3,20}/"),
        ("c[ab]{0,30}c", "/c(a|b){0,30}c/"),
        ("(ab){2,9}", "/(ab){2,9}/"),
        ("(a|bc){0,10}", "/(a|bc){0,10}/"),
    ] {
        let dfa = pattern(text, None, &budget).unwrap().determinize(&budget).unwrap();
        assert_eq!(checked_literal(&dfa.minimize(&budget).unwrap().to_nfa(&budget).unwrap()), expected);
    }
}

fn assert_equal(one: &Regex, other: &Regex, budget: &Budget) -> Result<(), Stop> {
    let [first, second]: [&Nfa; 2] = [one.automaton(budget)?, other.automaton(budget)?];
    let is_equal = Automaton::from(first).is_equivalent_to(second.into(), budget)?;
    assert!(is_equal, "{} is not {}", one.literal(budget)?, other.literal(budget)?);
    Ok(())
}

#[test]
fn each_step_of_a_simplification_keeps_the_language_and_the_end_is_no_longer() -> Result<(), Stop> {
    let (mut rng, budget, mut steps) = (Rng::with_seed(5), Budget::default(), 0);
    for _ in 0..150 {
        let alphabet = random_alphabet(&mut rng);
        let regex = random_regex(&mut rng, &alphabet, 4);
        let Simplification { rewrites, result, .. } = regex.simplify(&budget)?;
        assert_equal(&regex, &result, &budget)?;
        assert!(result.literal(&budget)?.chars().count() <= regex.literal(&budget)?.chars().count());
        for rewrite in rewrites.iter().flat_map(|(_, rewrites)| rewrites) {
            assert_equal(&regex, &rewrite.regex, &budget)?;
            steps += 1;
        }
    }
    assert!(steps > 300, "only {steps} steps");
    Ok(())
}

#[test]
fn any_order_gives_the_language_and_the_steps_end_in_the_new_label() -> Result<(), Stop> {
    let (mut rng, budget) = (Rng::with_seed(8), Budget::default());
    for _ in 0..150 {
        let alphabet = random_alphabet(&mut rng);
        let nfa = random_nfa(&mut rng, &alphabet, 4);
        let mut wanted = Vec::from_iter(StateId::all(nfa.size()));
        rng.shuffle(&mut wanted);
        let mut elimination = Elimination::new(&nfa, &wanted, &budget)?;
        assert_equal(&elimination.regex, &to_regex(&nfa, &budget)?, &budget)?;
        wanted.retain(|state| elimination.order.contains(state));
        assert_eq!(elimination.order, wanted);

        let mut replay = elimination.replay(&nfa, &budget)?;
        for gone in wanted {
            let others = || StateId::all(nfa.size() + 2).filter(|&state| state != gone);
            let mut ends = Vec::new();
            for (from, to) in others().flat_map(|from| others().map(move |to| (from, to))) {
                let Some((written, rewrites)) = replay.detour(from, gone, to)? else { continue };
                rewrites.iter().try_for_each(|rewrite| assert_equal(&written, &rewrite.regex, &budget))?;
                ends.push((from, to, rewrites.last().map_or(&written, |last| &last.regex).literal(&budget)?));
            }
            replay.eliminate(gone)?;
            for (from, to, end) in ends {
                assert_eq!(replay.label(from, to)?.unwrap().literal(&budget)?, end);
            }
        }
    }
    Ok(())
}
