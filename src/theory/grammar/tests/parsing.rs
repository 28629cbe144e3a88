use num_bigint::BigUint;

use super::{grammars, rules};
use crate::theory::alphabet::{Symbol, Word};
use crate::theory::budget::Budget;
use crate::theory::finite::testing::{all_words, nfa_of};
use crate::theory::grammar::testing::{grammar_of, plain_tree_counts, plain_words};
use crate::theory::grammar::tree::NodeKind;
use crate::theory::grammar::{Grammar, Tree, TreeCount};

/// Checks that the tree derives the word by the grammar's rules, and gives the number of rules used.
fn check_tree(grammar: &Grammar, tree: &Tree, word: &[Symbol]) -> usize {
    let nodes_of = |kind| (0..tree.size()).filter(move |&node| tree.kind(node) == kind);
    let leaves: String = nodes_of(NodeKind::Terminal).map(|node| tree.label(node)).collect();
    assert_eq!((tree.label(0), leaves), (grammar.name(grammar.start()), grammar.alphabet().spell(word)));
    let known = rules(grammar);
    for node in nodes_of(NodeKind::Nonterminal) {
        let children: Vec<&str> = tree.children(node).map(|child| tree.label(child)).collect();
        assert!(known.contains(&format!("{} -> {}", tree.label(node), children.join(" "))));
    }
    nodes_of(NodeKind::Nonterminal).count()
}

#[test]
fn membership_and_tree_counts_are_those_of_a_plain_enumeration() {
    const CAP: u64 = 12;
    let budget = Budget::default();
    for grammar in grammars(300) {
        let counts = plain_tree_counts(&grammar, 5, CAP);
        for word in all_words(grammar.alphabet(), 5) {
            let expected = counts.get(&word).copied().unwrap_or(0);
            assert_eq!(
                grammar.accepts(&word, &budget).unwrap(),
                expected > 0,
                "{:?} {word:?}",
                rules(&grammar)
            );
            let count = match grammar.count_trees(&word, &budget).unwrap() {
                TreeCount::Finite(count) => count.min(CAP.into()),
                TreeCount::Infinite(_) => CAP.into(),
            };
            assert_eq!(count, expected.into(), "{:?} {word:?}", rules(&grammar));
        }
    }
}

#[test]
fn trees_are_distinct_derivations_and_come_smallest_first() {
    const CAP: usize = 8;
    let budget = Budget::default();
    for grammar in grammars(150) {
        for (word, count) in plain_tree_counts(&grammar, 4, CAP as u64) {
            let trees = grammar.trees(&word, CAP, &budget).unwrap();
            assert_eq!(trees.len() as u64, count, "{:?} {word:?}", rules(&grammar));
            assert!(trees.iter().map(|tree| check_tree(&grammar, tree, &word)).is_sorted());
            assert!(trees.iter().enumerate().all(|(position, tree)| !trees[..position].contains(tree)));
            assert_eq!(grammar.parse(&word, &budget).unwrap().as_ref(), trees.first());
        }
    }
}

#[test]
fn a_failed_parse_stops_where_no_word_goes_on() {
    let budget = Budget::default();
    let begins_a_word = |grammar: &Grammar, prefix: &[Symbol]| {
        let names: Vec<String> = (0..=prefix.len()).map(|state| state.to_string()).collect();
        let last = names[prefix.len()].as_str();
        let mut moves = vec![(last, "a", last), (last, "b", last)];
        moves.extend(
            prefix
                .iter()
                .zip(names.windows(2))
                .map(|(&symbol, ends)| (&*ends[0], grammar.alphabet().text(symbol), &*ends[1])),
        );
        !grammar.intersect(&nfa_of(&["0"], &[last], &moves), &budget).unwrap().is_empty()
    };
    for grammar in grammars(60) {
        for word in all_words(grammar.alphabet(), 2) {
            let frontier = grammar.frontier(&word, &budget).unwrap();
            let prefix = &word[..frontier.position];
            let mut next: Word = grammar.alphabet().symbols().collect();
            next.retain(|&symbol| begins_a_word(&grammar, &[prefix, &[symbol]].concat()));
            assert_eq!(frontier.expected, next, "{:?} {word:?}", rules(&grammar));
            assert!(word.get(frontier.position).is_none_or(|stuck| !next.contains(stuck)));
            assert_eq!(frontier.may_end, grammar.accepts(prefix, &budget).unwrap());
        }
    }
}

fn repeats_around_a_symbol(tree: &Tree) -> bool {
    fn subtree(tree: &Tree, node: usize) -> Vec<usize> {
        tree.children(node).flat_map(|child| subtree(tree, child)).chain([node]).collect()
    }
    let length =
        |node| subtree(tree, node).into_iter().filter(|&leaf| tree.kind(leaf) == NodeKind::Terminal).count();
    (0..tree.size()).any(|outer| {
        subtree(tree, outer)
            .into_iter()
            .any(|inner| tree.label(inner) == tree.label(outer) && length(inner) < length(outer))
    })
}

#[test]
fn a_pumped_word_stays_in_the_language() {
    let budget = Budget::default();
    let mut pumped = 0;
    for grammar in grammars(150) {
        for word in plain_words(&grammar, 4) {
            let Some(pumping) = grammar.pump(&word, &budget).unwrap() else {
                assert!(!grammar.trees(&word, 5, &budget).unwrap().iter().any(repeats_around_a_symbol));
                continue;
            };
            assert!(repeats_around_a_symbol(&pumping.tree));
            check_tree(&grammar, &pumping.tree, &word);
            let [u, v, x, y, z] = pumping.parts;
            assert_eq!([&u[..], &v, &x, &y, &z].concat(), word);
            assert!(v.len() + y.len() > 0);
            for times in [0, 2, 3] {
                let word = [&u[..], &v.repeat(times), &x, &y.repeat(times), &z].concat();
                assert!(grammar.accepts(&word, &budget).unwrap());
            }
            pumped += 1;
        }
    }
    assert!(pumped > 0);
    // The smallest tree of this word repeats nothing, but another does.
    assert!(grammar_of("S -> aa | aS | a").pump(&[Symbol(0); 2], &budget).unwrap().is_some());
}

#[test]
fn counts_are_exact_and_a_cycle_is_named() {
    let budget = Budget::default();
    let sums = grammar_of("E -> E+E | a");
    let word = sums.alphabet().split(&format!("a{}", "+a".repeat(40))).unwrap();
    let catalan: BigUint = "2622127042276492108820".parse().unwrap();
    assert_eq!(sums.count_trees(&word, &budget).unwrap(), TreeCount::Finite(catalan));

    let cyclic = grammar_of("S -> aA; A -> B | b; B -> AC; C -> ε");
    let TreeCount::Infinite(cycle) = cyclic.count_trees(&[Symbol(0), Symbol(1)], &budget).unwrap() else {
        panic!()
    };
    let mut names: Vec<&str> = cycle.iter().map(|&member| cyclic.name(member)).collect();
    names.sort_unstable();
    assert_eq!(names, ["A", "B"]);
}

#[test]
fn very_deep_trees_need_no_stack() {
    const DEPTH: usize = 20_000;
    let budget = Budget::default();
    let run = "a".repeat(DEPTH);
    for (text, word) in [
        ("S -> Sa | a", run.clone()),
        ("S -> aS | a", run.clone()),
        ("S -> aSE | a; E -> ε", run.clone()),
        ("S -> Aaa; A -> aA | a", run.clone()),
        ("S -> aSb | ε", run.clone() + &"b".repeat(DEPTH)),
    ] {
        let grammar = grammar_of(text);
        let word = grammar.alphabet().split(&word).unwrap();
        assert!(grammar.parse(&word, &budget).unwrap().unwrap().size() > DEPTH);
        assert_eq!(grammar.count_trees(&word, &budget).unwrap(), TreeCount::Finite(1u32.into()));
    }
}
