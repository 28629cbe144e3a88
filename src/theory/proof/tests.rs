//! Every "proved" is held to brute force, and the checker to certificates that have been damaged.

use fastrand::Rng;

use super::certificate::{Argument, Certificate, Form, Goal, Lemma, Step, Totals};
use super::check::{Basis, Interval, check, decides, grammar_of as grammar_of_forms};
use super::{Finding, Relation, STEPS, proof, settle};
use crate::theory::alphabet::Symbol;
use crate::theory::budget::Budget;
use crate::theory::grammar::testing::{grammar_of, plain_tree_counts, plain_words, random_grammar};
use crate::theory::grammar::{Element, Grammar, GrammarBuilder, Nonterminal};

/// Equal pairs, which between them need every kind of step.
const EQUAL: [[&str; 2]; 8] = [
    ["S -> SS | aSa | b | ε", "S -> aSa | bS | Sb | ε"],
    ["S -> aSb | ε", "S -> aaSbb | ab | ε"],
    ["S -> SS | aSb | ε", "S -> aSbS | ε"],
    ["S -> aSbS | bSaS | ε", "S -> aY | bX | ε; X -> aS | bXX; Y -> bS | aYY"],
    ["S -> aSa | bSb | a | b | ε", "S -> E | O; E -> aEa | bEb | ε; O -> aOa | bOb | a | b"],
    ["S -> aSb | A | B; A -> aA | a; B -> bB | b", "S -> X | Y; X -> aX | aXb | a; Y -> Yb | aYb | b"],
    ["S -> SS | aaSb | bSaa | aSbSa | ε", "S -> aSaSbS | aSbSaS | bSaSaS | ε"],
    ["S -> TaTaT; T -> aT | bT | ε", "S -> BaBa | Sa | Sb; B -> Bb | ε"],
];
const LONGEST: usize = 7;

/// `AUTO_ROUNDS=100 cargo test --release --lib proof` tries a hundred times as many cases.
fn rounds(usual: u64) -> std::ops::Range<u64> {
    0..usual * option_env!("AUTO_ROUNDS").map_or(1, |factor| factor.parse().unwrap())
}

fn holds_on_short_words(relation: Relation, [first, second]: [&Grammar; 2]) -> bool {
    let words = |grammar| plain_words(grammar, LONGEST);
    match relation {
        Relation::Equal => words(first) == words(second),
        Relation::Included => words(first).is_subset(&words(second)),
        Relation::Disjoint => words(first).is_disjoint(&words(second)),
        Relation::Unambiguous => plain_tree_counts(first, LONGEST, 2).values().all(|&count| count == 1),
    }
}

fn goal_holds(grammar: &Grammar, goal: &Goal) -> bool {
    let forms: Vec<Form> = goal.forms().cloned().collect();
    let [left, right] =
        [&forms[..1], &forms[1..]].map(|forms| grammar_of_forms(grammar, forms, &Budget::default()).unwrap());
    holds_on_short_words(
        if matches!(goal, Goal::Apart(..)) { Relation::Disjoint } else { Relation::Included },
        [&left, &right],
    )
}

fn random_element(grammar: &Grammar, rng: &mut Rng) -> Element {
    match rng.bool() {
        true => Symbol(rng.u32(..grammar.alphabet().len() as u32)).into(),
        false => Nonterminal(rng.u32(..grammar.nonterminal_count() as u32)).into(),
    }
}

fn mutate_form(form: &mut Form, grammar: &Grammar, rng: &mut Rng) {
    let at = rng.usize(..=form.len());
    let end = form.len().min(at + rng.usize(..2));
    form.splice(at..end, (end == at || rng.bool()).then(|| random_element(grammar, rng)));
}

/// With one rule changed, dropped, or added.
fn mutated(grammar: &Grammar, rng: &mut Rng) -> Grammar {
    let (mut builder, chosen) = (GrammarBuilder::like(grammar), rng.usize(..grammar.rules().len()));
    for (number, rule) in grammar.rules().iter().enumerate() {
        if number != chosen || rng.bool() {
            builder.add(rule.left, &rule.right[..]);
        }
        if number == chosen && rng.u8(..4) > 0 {
            let mut right = rule.right.clone();
            (0..rng.u8(1..3)).for_each(|_| mutate_form(&mut right, grammar, rng));
            builder.add(rule.left, right);
        }
    }
    builder.build(grammar.start())
}

fn argument_for(pair: &[Grammar; 2]) -> Argument {
    let checked =
        proof(Relation::Equal, pair.each_ref(), STEPS / 2, &Budget::default()).unwrap().expect("a proof");
    let Certificate::Lemmas(argument) = checked.certificate() else { panic!("equality has lemmas") };
    argument.clone()
}

fn is_accepted(relation: Relation, pair: &[Grammar; 2], argument: Argument) -> bool {
    check(relation, pair.each_ref(), Certificate::Lemmas(argument), &Budget::default()).unwrap().is_some()
}

#[test]
fn verdicts_on_mutated_grammars_agree_with_brute_force() {
    let mut proved = [0; 4];
    for seed in rounds(120) {
        let mut rng = Rng::with_seed(seed);
        let [first, second] = match seed % 3 {
            0 => [random_grammar(&mut rng), random_grammar(&mut rng)],
            1 => [(); 2].map(|()| random_grammar(&mut Rng::with_seed(seed))),
            _ => rng.choice(EQUAL).unwrap().map(grammar_of),
        };
        let pair = [&mutated(&first, &mut rng), &second];
        let relation = [Relation::Equal, Relation::Included, Relation::Disjoint, Relation::Unambiguous]
            [seed as usize % 4];
        // Without the refutation that `settle` begins with, a false claim gets as far as the search.
        if proof(relation, pair, 400_000, &Budget::default()).unwrap().is_some() {
            assert!(holds_on_short_words(relation, pair), "seed {seed}");
            proved[relation as usize] += 1;
        } else if !holds_on_short_words(relation, pair) {
            let finding = settle(relation, pair, STEPS / 10, &Budget::default()).unwrap();
            assert!(matches!(finding, Finding::Refuted(word, _) if word.len() <= LONGEST), "seed {seed}");
        }
    }
    assert!(proved.iter().all(|&count| count > 0), "{proved:?}");
}

/// The search tests each goal before a decider sees it, so here they are asked directly.
#[test]
fn the_deciders_prove_no_false_goal() {
    let mut proved = [0; 4];
    for seed in rounds(150) {
        let mut rng = Rng::with_seed(seed);
        let grammar = match rng.bool() {
            true => random_grammar(&mut rng),
            false => mutated(
                &grammar_of("S -> aSb | A; A -> aA | ε; B -> BB | bb | b; C -> aCbb | ab; D -> abDa | ε"),
                &mut rng,
            ),
        };
        let mut form = || (0..rng.usize(1..3)).map(|_| random_element(&grammar, &mut rng)).collect::<Form>();
        let goal = if seed % 3 == 0 {
            Goal::Apart(form(), form())
        } else {
            Goal::Within(form(), vec![form(), form()])
        };
        let (a, b) = (Symbol(0), Symbol(1));
        let blocks = if seed % 2 == 0 { vec![vec![a], vec![b]] } else { vec![vec![a, b], vec![a], vec![b]] };
        for (count, step) in proved.iter_mut().zip([
            Step::Regular,
            Step::RegularOver(vec![Nonterminal(0)]),
            Step::Exponents(blocks),
            Step::Counts,
        ]) {
            if Budget::default().attempt(200_000, |budget| decides(&grammar, &goal, &step, budget)).unwrap()
                == Some(true)
            {
                assert!(goal_holds(&grammar, &goal), "seed {seed}: {step:?}");
                *count += 1;
            }
        }
    }
    assert!(proved.iter().all(|&count| count > 5), "{proved:?}");
}

fn damage_totals(totals: &mut Totals, grammar: &Grammar, rng: &mut Rng) {
    let profile = rng.choice(&mut totals.profiles).unwrap();
    let bound = rng.choice([-Interval::ENDLESS, -1, 0, 1, Interval::ENDLESS]).unwrap();
    match rng.u8(..7) {
        0 => *rng.choice(&mut totals.weights).unwrap() += 1,
        1 => profile.has_epsilon ^= true,
        2 => *rng.choice([&mut profile.whole.low, &mut profile.whole.high]).unwrap() = bound,
        3 => *rng.choice([&mut profile.prefixes.low, &mut profile.prefixes.high]).unwrap() = bound,
        4 => totals.mirrored ^= true,
        5 => totals.reach = rng.i64(-1..3),
        _ => {
            let own = Nonterminal(rng.u32(..grammar.nonterminal_count() as u32));
            totals.complete.push((own, vec![vec![own.into()]]));
        }
    }
}

fn damage(argument: &mut Argument, rng: &mut Rng) {
    let (grammar, count) = (&argument.grammar, argument.lemmas.len());
    let Lemma { goal, step } = rng.choice(&mut argument.lemmas).unwrap();
    match (rng.u8(..4), goal, step) {
        (0, Goal::Within(left, _), _) => mutate_form(left, grammar, rng),
        (1, Goal::Within(_, right), _) => mutate_form(rng.choice(right).unwrap(), grammar, rng),
        (_, _, Step::Totals(totals, _)) => damage_totals(totals, grammar, rng),
        (_, _, Step::Exponents(blocks)) => drop(blocks.pop()),
        (2, _, Step::Unfold { at, .. }) => *at += 1,
        (2, _, Step::Replace { parts, .. }) if !parts.is_empty() => parts[0].0.end += 1,
        (_, _, Step::Unfold { cases, .. } | Step::Replace { cases, .. }) if !cases.is_empty() => {
            match rng.bool() {
                true => *rng.choice(cases).unwrap() = rng.bool().then(|| rng.usize(..=count)),
                false => drop(cases.pop()),
            }
        }
        (_, _, step) => *step = Step::Counts,
    }
}

#[test]
fn a_damaged_certificate_is_refused_unless_its_lemmas_still_hold() {
    let (mut refused, mut tried) = (0, 0);
    for pair in EQUAL.map(|pair| pair.map(grammar_of)) {
        let argument = argument_for(&pair);
        for seed in rounds(15) {
            let (mut damaged, mut rng) = (argument.clone(), Rng::with_seed(seed));
            damage(&mut damaged, &mut rng);
            tried += 1;
            match is_accepted(Relation::Equal, &pair, damaged.clone()) {
                true => assert!(
                    damaged.lemmas.iter().all(|lemma| goal_holds(&damaged.grammar, &lemma.goal)),
                    "seed {seed}"
                ),
                false => refused += 1,
            }

            // The whole certificate, for a claim about other grammars.
            let other = [pair[0].clone(), mutated(&pair[1], &mut rng)];
            let grammar = Basis::of(Relation::Equal, other.each_ref(), &Budget::default()).unwrap().grammar;
            for moved in [argument.clone(), Argument { grammar, ..argument.clone() }] {
                assert!(
                    !is_accepted(Relation::Equal, &other, moved)
                        || holds_on_short_words(Relation::Equal, other.each_ref())
                );
            }
        }
    }
    assert!(refused * 4 > tried * 3, "{refused} of {tried}");
}

#[test]
fn a_circle_in_which_nothing_gets_smaller_is_refused() {
    let pair = ["S -> T | a; T -> S | aa", "S -> b | bS"]
        .map(|text| grammar_of(text).over(grammar_of("S -> ab").alphabet()));
    let Basis { grammar, goals } =
        Basis::of(Relation::Included, pair.each_ref(), &Budget::default()).unwrap();
    let (s, t, a): (Element, Element, Element) =
        (Nonterminal(0).into(), Nonterminal(1).into(), Symbol(0).into());
    let right = goals[0].forms().last().unwrap().clone();
    let within = |left: &[Element], right: &[Element], step| Lemma {
        goal: Goal::Within(left.to_vec(), vec![right.to_vec()]),
        step,
    };
    let replace = |parts: &[(usize, usize)], case| Step::Replace {
        parts: parts.iter().map(|&(end, lemma)| (0..end, lemma)).collect(),
        cases: vec![case],
    };
    let unfold = |cases: [usize; 2]| Step::Unfold { second: false, at: 0, cases: cases.map(Some).to_vec() };
    let circles = [
        vec![within(&[s], &right, replace(&[], Some(0)))],
        vec![within(&[s], &right, replace(&[(1, 0)], None))],
        // It unfolds on each round, but then folds back.
        vec![
            within(&[s], &right, unfold([1, 2])),
            within(&[t], &right, unfold([0, 3])),
            within(&[a], &right, replace(&[(1, 4)], Some(0))),
            within(&[a, a], &right, replace(&[(2, 5)], Some(0))),
            within(&[a], &[s], replace(&[], None)),
            within(&[a, a], &[s], replace(&[], None)),
        ],
    ];
    for lemmas in circles {
        assert!(!is_accepted(
            Relation::Included,
            &pair,
            Argument { grammar: grammar.clone(), reasons: vec![Some(0)], lemmas }
        ));
    }
}

#[test]
fn a_difference_beyond_the_tests_is_not_proved() {
    let (many_a, many_b) = ("a".repeat(55), "b".repeat(56));
    for [first, second] in EQUAL {
        let pair = [
            grammar_of(&format!(
                "Z -> S | {many_b}{many_a}a{}; {first}",
                if first.contains("aSbS") { "a" } else { "" }
            )),
            grammar_of(second),
        ];
        let budget = Budget::default();
        let word = &pair[0].rules()[1].right.iter().filter_map(|it| it.terminal()).collect::<Vec<_>>();
        let is_proved = proof(Relation::Included, pair.each_ref(), 500_000, &budget).unwrap().is_some();
        assert!(!is_proved || pair[1].accepts(word, &budget).unwrap(), "{first}");
    }
}

#[test]
fn unambiguity_is_proved_beyond_lr() {
    for text in [
        "S -> aSa | bSb | a | b | ε",
        "S -> X | Y; X -> aXb | ab; Y -> aYbb | abb",
        "S -> P#P; P -> aPa | bPb | ε",
    ] {
        let grammar = grammar_of(text);
        let finding = settle(Relation::Unambiguous, [&grammar, &grammar], STEPS, &Budget::default()).unwrap();
        assert!(
            matches!(finding, Finding::Proved(checked) if matches!(checked.certificate(), Certificate::Lemmas(_))),
            "{text}"
        );
    }
}
