//! Goals in which a finite automaton can stand in for one side.

use super::forms::grammar_of;
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Nfa, NfaBuilder};
use crate::theory::grammar::{Element, Grammar, GrammarBuilder, Nonterminal, Rule};
use crate::theory::graph::Components;
use crate::theory::proof::certificate::{Form, Goal};
use crate::theory::states::{StateId, StateNames};

/// Which way an automaton may be wrong. Both are exact where recursion is all at one end of the rules.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    /// It leaves out the rules that recur elsewhere.
    Fewer,
    /// It forgets which rule a recursion is to return to.
    More,
}

pub fn decides(grammar: &Grammar, goal: &Goal, budget: &Budget) -> Result<bool, Stop> {
    let avoids = |form: &Form, nfa: Nfa| -> Result<bool, Stop> {
        Ok(!grammar_of(grammar, std::slice::from_ref(form), budget)?.meets(&nfa, budget)?)
    };
    let around = |form| automaton(grammar, std::slice::from_ref(form), Fit::More, budget);
    match goal {
        Goal::Within(left, right) => {
            avoids(left, outside(&automaton(grammar, right, Fit::Fewer, budget)?, budget)?)
        }
        Goal::Apart(first, second) => Ok(avoids(first, around(second)?)? || avoids(second, around(first)?)?),
    }
}

/// The grammar in which each of these nonterminals derives just a new symbol of its own. An inclusion
/// that holds there holds here too: put the nonterminal's words in the place of its symbol.
pub fn with_opaque(grammar: &Grammar, opaque: &[Nonterminal]) -> Grammar {
    // The new symbols sort after the old ones, which so keep their numbers.
    let last = grammar.alphabet().texts().last().unwrap_or_default();
    let texts: Vec<String> = grammar.nonterminals().map(|it| format!("{last}\u{10ffff}{}", it.0)).collect();
    let chosen = grammar.nonterminals().filter(|it| opaque.contains(it));
    let alphabet = grammar.alphabet().union(&Alphabet::new(chosen.map(|it| &texts[it.index()])));
    assert!(grammar.alphabet().texts().zip(alphabet.texts()).all(|(old, new)| old == new));
    let mut builder = GrammarBuilder::like(&grammar.over(&alphabet));
    for left in grammar.nonterminals() {
        match alphabet.find(&texts[left.index()]) {
            Some(symbol) => builder.add(left, [symbol.into()]),
            None => grammar.rules_of(left).iter().for_each(|rule| builder.add(left, &rule.right[..])),
        }
    }
    builder.build(grammar.start())
}

/// The complement.
pub fn outside(nfa: &Nfa, budget: &Budget) -> Result<Nfa, Stop> {
    nfa.determinize_numbered(budget)?.minimize(budget)?.complement(budget)?.to_nfa(budget)?.trim(budget)
}

/// The nonterminals in the rules of each.
pub fn uses(grammar: &Grammar) -> Vec<Vec<u32>> {
    let used = |left| grammar.rules_of(left).iter().flat_map(Rule::nonterminals).map(|it| it.0).collect();
    grammar.nonterminals().map(used).collect()
}

/// Whether a group of nonterminals recurs at the left of its rules rather than at the right, and
/// whether it recurs nowhere else.
pub fn linear_side(grammar: &Grammar, group: &[u32]) -> (bool, bool) {
    let rules = || group.iter().flat_map(|&member| grammar.rules_of(Nonterminal(member)));
    let strays = |at_left: bool| {
        let is_stray = |rule: &&Rule| {
            recursions(rule, group).iter().any(|&(at, _)| !is_at_end(rule, at, at_left, group))
        };
        rules().filter(is_stray).count()
    };
    (strays(true) < strays(false), strays(true).min(strays(false)) == 0)
}

/// A nonterminal that is alone in its group may recur at both ends: X -> uX | Xv | XwX | z is
/// u*zv* any number of times, with w between.
fn is_at_end(rule: &Rule, at: usize, at_left: bool, group: &[u32]) -> bool {
    let is_alone = group.len() == 1;
    (at == 0 && (at_left || is_alone)) || (at + 1 == rule.right.len() && (!at_left || is_alone))
}

/// The places in a rule of the members of a group, each with its place in the group.
fn recursions(rule: &Rule, group: &[u32]) -> Vec<(usize, usize)> {
    let member =
        |(at, element): (usize, &Element)| Some((at, group.binary_search(&element.nonterminal()?.0).ok()?));
    rule.right.iter().enumerate().filter_map(member).collect()
}

/// An automaton for the words of the forms, as nearly as may be.
pub fn automaton(grammar: &Grammar, forms: &[Form], fit: Fit, budget: &Budget) -> Result<Nfa, Stop> {
    let groups = Components::of(&uses(grammar.within(budget)?));
    let (mut nfa, start, end) = (NfaBuilder::new(grammar.alphabet().clone(), 2), StateId(0), StateId(1));
    nfa.add_start(start);
    nfa.add_accepting(end);
    let mut paths: Vec<(StateId, &[Element], StateId)> =
        forms.iter().map(|form| (start, &form[..], end)).collect();
    while let Some((from, form, to)) = paths.pop() {
        budget.spend(32)?;
        match *form {
            [] => nfa.add_move(from, None, to),
            [Element::Terminal(symbol)] => nfa.add_move(from, Some(symbol), to),
            [Element::Nonterminal(called)] => {
                let group = groups.members(groups.number(called.0));
                let at_left = linear_side(grammar, group).0;
                let ends: Vec<[StateId; 2]> =
                    group.iter().map(|_| [nfa.add_state(), nfa.add_state()]).collect();
                for (&member, &[entry, exit]) in group.iter().zip(&ends) {
                    if member == called.0 {
                        nfa.add_move(from, None, entry);
                        nfa.add_move(exit, None, to);
                    }
                    for rule in grammar.rules_of(Nonterminal(member)) {
                        budget.spend(8 + rule.right.len())?;
                        let inner = recursions(rule, group);
                        if fit == Fit::Fewer
                            && inner.iter().any(|&(at, _)| !is_at_end(rule, at, at_left, group))
                        {
                            continue;
                        }
                        let (mut state, mut done) = (entry, 0);
                        for (at, member) in inner {
                            paths.push((state, &rule.right[done..at], ends[member][0]));
                            (state, done) = (ends[member][1], at + 1);
                        }
                        paths.push((state, &rule.right[done..], exit));
                    }
                }
            }
            _ => {
                let between = nfa.add_state();
                paths.extend([(from, &form[..1], between), (between, &form[1..], to)]);
            }
        }
    }
    nfa.build(StateNames::numbered()).trim(budget)
}
