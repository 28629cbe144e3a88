use std::collections::BTreeSet;

use super::{grammars, rules};
use crate::theory::alphabet::Symbol;
use crate::theory::budget::Budget;
use crate::theory::finite::testing::all_words;
use crate::theory::grammar::tables::{Action, CykTable, Lookahead, Lookaheads, LrAutomaton, LrMethod};
use crate::theory::grammar::testing::{grammar_of, plain_words};
use crate::theory::grammar::{ChomskyMethod, Element, Grammar, Steps};

const METHODS: [LrMethod; 3] = [LrMethod::Slr, LrMethod::Lalr, LrMethod::Canonical];

#[test]
fn first_and_follow_are_what_the_textbook_s_iteration_gives() {
    for grammar in grammars(200) {
        let (nullable, reachable) = (grammar.nullable(), grammar.reachable());
        let mut first = vec![BTreeSet::<Lookahead>::new(); grammar.nonterminal_count()];
        let mut follow = first.clone();
        follow[grammar.start().index()].insert(None);
        for rule in grammar.rules().iter().cycle().take(10 * grammar.rules().len()) {
            let begins = |elements: &[Element], after: &BTreeSet<Lookahead>| {
                elements.iter().rev().fold(after.clone(), |after, element| match *element {
                    Element::Terminal(symbol) => BTreeSet::from([Some(symbol)]),
                    Element::Nonterminal(inner) if nullable[inner.index()] => &after | &first[inner.index()],
                    Element::Nonterminal(inner) => first[inner.index()].clone(),
                })
            };
            for (position, element) in rule.right.iter().enumerate().filter(|_| reachable[rule.left.index()])
            {
                if let Element::Nonterminal(inner) = element {
                    let more = begins(&rule.right[position + 1..], &follow[rule.left.index()]);
                    follow[inner.index()].extend(more);
                }
            }
            let more = begins(&rule.right, &BTreeSet::new());
            first[rule.left.index()].extend(more);
        }
        let sets = Lookaheads::new(&grammar, &Budget::default()).unwrap();
        for of in grammar.nonterminals() {
            assert_eq!(sets.first(of).iter().collect::<BTreeSet<_>>(), first[of.index()]);
            assert_eq!(sets.follow(of).iter().collect::<BTreeSet<_>>(), follow[of.index()]);
        }
    }
}

fn shifts_and_reduces(automaton: &LrAutomaton, word: &[Symbol]) -> bool {
    let (mut states, mut position) = (vec![0], 0);
    loop {
        let row = automaton.actions(states[states.len() - 1], &Budget::default()).unwrap();
        match row.get(&word.get(position).copied()).map(|cell| cell[0]) {
            None => return false,
            Some(Action::Reduce(0)) => return true,
            Some(Action::Shift(state)) => {
                states.push(state);
                position += 1;
            }
            Some(Action::Reduce(rule)) => {
                let rule = &automaton.grammar.rules()[rule];
                states.truncate(states.len() - rule.right.len());
                let moves = &automaton.states[states[states.len() - 1]].moves;
                states.push(moves.iter().find(|(on, _)| *on == rule.left.into()).unwrap().1);
            }
        }
    }
}

#[test]
fn a_table_without_conflicts_parses_the_language_and_the_classes_nest() {
    let budget = Budget::default();
    for grammar in grammars(200) {
        let automata = METHODS.map(|method| LrAutomaton::new(&grammar, method, &budget).unwrap());
        let passes = automata.each_ref().map(|automaton| !automaton.has_conflict(&budget).unwrap());
        assert!(
            passes.is_sorted() && (passes[2] || !grammar.is_ll1(&budget).unwrap()),
            "{:?}",
            rules(&grammar)
        );
        assert!(!passes[2] || grammar.ambiguity(6, &budget).unwrap().is_none());
        assert_eq!(automata[0].states.len(), automata[1].states.len());
        let words = plain_words(&grammar, 3);
        for (automaton, _) in automata.iter().zip(passes).filter(|(_, passes)| *passes) {
            for word in all_words(grammar.alphabet(), 3) {
                assert_eq!(
                    shifts_and_reduces(automaton, &word),
                    words.contains(&word),
                    "{:?}",
                    rules(&grammar)
                );
            }
        }
    }
}

#[test]
fn the_lalr_automaton_is_the_canonical_one_merged_and_the_verdicts_are_the_tables() {
    let budget = Budget::default();
    for grammar in grammars(300) {
        let automata = METHODS.map(|method| LrAutomaton::new(&grammar, method, &budget).unwrap());
        let [merged, canonical] = [&automata[1], &automata[2]].map(|automaton| {
            let mut facts = BTreeSet::new();
            for items in (0..automaton.states.len()).map(|state| automaton.items(state, &budget).unwrap()) {
                let core: BTreeSet<_> = items.iter().map(|item| (item.rule, item.dot)).collect();
                for item in &items {
                    facts.extend(item.lookaheads.iter().map(|on| (core.clone(), item.rule, item.dot, on)));
                }
            }
            facts
        });
        assert_eq!(merged, canonical, "{:?}", rules(&grammar));
        for (method, automaton) in METHODS.into_iter().zip(&automata) {
            assert_eq!(grammar.is_lr(method, &budget).unwrap(), !automaton.has_conflict(&budget).unwrap());
        }
    }
}

#[test]
fn the_classic_grammars_separate_the_classes() {
    let budget = Budget::default();
    let classes = |text| {
        let grammar: Grammar = grammar_of(text);
        (grammar.is_ll1(&budget).unwrap(), METHODS.map(|method| grammar.is_lr(method, &budget).unwrap()))
    };
    assert_eq!(classes("E -> E+T | T; T -> T*F | F; F -> (E) | a"), (false, [true; 3]));
    assert_eq!(classes("S -> L=R | R; L -> *R | i; R -> L"), (false, [false, true, true]));
    assert_eq!(classes("S -> aAd | bBd | aBe | bAe; A -> c; B -> c"), (false, [false, false, true]));
    assert_eq!(classes("S -> AaAb | BbBa; A -> ε; B -> ε"), (true, [false, true, true]));
    assert_eq!(classes("S -> aSa | bSb | ε"), (false, [false; 3]));
}

#[test]
fn the_top_cell_of_the_cyk_table_decides_membership() {
    let budget = Budget::default();
    for grammar in grammars(60) {
        let normal = grammar.cnf(ChomskyMethod::Polynomial, &mut Steps::default(), &budget).unwrap();
        let words = plain_words(&grammar, 4);
        for word in &all_words(grammar.alphabet(), 4)[1..] {
            let table = CykTable::new(&normal, word, &budget).unwrap();
            assert_eq!(table.cell(0, word.len()).contains(&normal.start()), words.contains(word));
        }
    }
}

#[test]
fn every_cell_of_a_wide_cyk_table_is_right() {
    // The part from `start` is in the language of `S` if its brackets match.
    let grammar = grammar_of("S -> SS | ab | aT; T -> Sb");
    let mut rng = fastrand::Rng::with_seed(3);
    let word = Vec::from_iter((0..180).map(|at| Symbol(u32::from(at >= 120 || at >= 40 && rng.bool()))));
    let table = CykTable::new(&grammar, &word, &Budget::default()).unwrap();
    let mut longest = 0;
    for start in 0..word.len() {
        let (mut open, mut lowest) = (0, 0);
        for (length, symbol) in (1..).zip(&word[start..]) {
            open += if symbol.0 == 0 { 1 } else { -1 };
            lowest = open.min(lowest);
            assert_eq!(table.cell(start, length).contains(&grammar.start()), (open, lowest) == (0, 0));
            longest = longest.max(if (open, lowest) == (0, 0) { length } else { 0 });
        }
    }
    assert!(longest > 64, "no matching part spans two words of bits: {longest}");
}
