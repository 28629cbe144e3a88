use super::{grammars, rules};
use crate::theory::budget::Budget;
use crate::theory::grammar::testing::{grammar_of, plain_words};
use crate::theory::grammar::{ChomskyMethod, Grammar, Steps};

const LONGEST: usize = 4;

/// Checks the words of the result and of every step, and that recording the steps changes nothing.
fn check(transform: impl Fn(&Grammar, &mut Steps) -> Grammar, has_form: impl Fn(&Grammar) -> bool) {
    let budget = Budget::default();
    for grammar in grammars(120) {
        let mut steps = Steps::up_to(100);
        let result = transform(&grammar, &mut steps);
        assert!(has_form(&result), "{:?} became {:?}", rules(&grammar), rules(&result));
        assert_eq!(plain_words(&result, 3), plain_words(&grammar, 3), "{:?}", rules(&grammar));
        assert_eq!(rules(&result), rules(&transform(&grammar, &mut Steps::default())));
        assert_eq!(rules(&result), rules(steps.kept.last().map_or(&grammar, |step| &step.grammar)));
        for step in &steps.kept {
            let difference = step.grammar.difference_up_to(&grammar, LONGEST + 1, &budget).unwrap();
            assert_eq!(difference, None, "{:?} of {:?}", step.change, rules(&grammar));
        }
    }
}

#[test]
fn reducing_leaves_only_useful_symbols() {
    let reduce = |grammar: &Grammar, steps: &mut Steps| grammar.reduce(steps, &Budget::default()).unwrap();
    check(reduce, |result| result.rules().is_empty() || !result.useful().contains(&false));
    assert_eq!(
        rules(&reduce(&grammar_of("S -> AB | a; A -> b; B -> Bc"), &mut Steps::default())),
        ["S -> a"]
    );
}

#[test]
fn epsilon_stays_only_at_a_start_on_no_right_side() {
    check(
        |grammar, steps| grammar.without_epsilon(steps, &Budget::default()).unwrap(),
        |result| {
            let mut empty = result.rules().iter().filter(|rule| rule.right.is_empty());
            empty.all(|rule| rule.left == result.start() && !result.start_is_on_a_right_side())
        },
    );
}

#[test]
fn unit_rules_go() {
    check(
        |grammar, steps| grammar.without_units(steps, &Budget::default()).unwrap(),
        |result| result.rules().iter().all(|rule| rule.unit().is_none()),
    );
}

#[test]
fn left_recursion_goes() {
    let remove = |grammar: &Grammar, steps: &mut Steps| {
        grammar.without_left_recursion(steps, &Budget::default()).unwrap()
    };
    check(remove, |result| !result.is_left_recursive());
    assert!(grammar_of("S -> ASa | b; A -> c | ε").is_left_recursive());
    assert_eq!(
        rules(&remove(&grammar_of("S -> Aa | b; A -> Ac | Sd | ε"), &mut Steps::default())),
        ["S -> A a", "S -> b", "A -> b d A'", "A -> A'", "A' -> c A'", "A' -> a d A'", "A' -> ε"]
    );
}

#[test]
fn factored_alternatives_begin_differently() {
    check(
        |grammar, steps| grammar.left_factor(steps, &Budget::default()).unwrap(),
        |result| {
            let heads: std::collections::HashSet<_> =
                result.rules().iter().map(|rule| (rule.left, rule.right.first())).collect();
            heads.len() == result.rules().len()
        },
    );
}

#[test]
fn chomsky_form_by_either_order() {
    for method in [ChomskyMethod::Polynomial, ChomskyMethod::Sipser] {
        check(|grammar, steps| grammar.cnf(method, steps, &Budget::default()).unwrap(), Grammar::is_cnf);
    }
}

#[test]
fn lewis_and_papadimitriou_lose_only_the_short_words() {
    for grammar in grammars(150) {
        let pairs = grammar
            .cnf(ChomskyMethod::LewisPapadimitriou, &mut Steps::default(), &Budget::default())
            .unwrap();
        assert!(pairs.rules().iter().all(|rule| rule.right.len() == 2));
        let mut expected = plain_words(&grammar, LONGEST);
        expected.retain(|word| word.len() >= 2);
        assert_eq!(plain_words(&pairs, LONGEST), expected, "{:?}", rules(&grammar));
    }
}

#[test]
fn greibach_form() {
    let budget = Budget::default();
    for grammar in grammars(120) {
        let result = grammar.gnf(&mut Steps::default(), &budget).unwrap();
        assert!(result.is_gnf(), "{:?}", rules(&grammar));
        assert_eq!(
            result.difference_up_to(&grammar, LONGEST, &budget).unwrap(),
            None,
            "{:?}",
            rules(&grammar)
        );
    }
}

#[test]
fn grammars_on_which_the_textbook_explodes_stay_small() {
    let budget = Budget::default();
    let capitals: Vec<char> = ('A'..='Z').collect();
    let ring = capitals.windows(2).map(|pair| format!("{0} -> {1}a | {1}b", pair[1], pair[0]));
    let ring = grammar_of(&format!("A -> Za | Zb | c; {}", ring.collect::<Vec<_>>().join(";")));
    let optional: String = capitals[1..].iter().map(|name| format!("; {name} -> a | ε")).collect();
    let wide = grammar_of(&format!("A -> {}{optional}", String::from_iter(&capitals[1..])));

    let without_recursion = ring.without_left_recursion(&mut Steps::default(), &budget).unwrap();
    let greibach = ring.gnf(&mut Steps::default(), &budget).unwrap();
    let without_epsilon = wide.without_epsilon(&mut Steps::default(), &budget).unwrap();
    assert!(!without_recursion.is_left_recursive() && greibach.is_gnf());
    for (result, original) in [(without_recursion, &ring), (greibach, &ring), (without_epsilon, &wide)] {
        assert!(result.rules().len() < 500);
        assert_eq!(result.difference_up_to(original, 60, &budget).unwrap(), None);
    }
}
