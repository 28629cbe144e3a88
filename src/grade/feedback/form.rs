//! The states or the rules that keep a student's machine from having the form that is asked for.

use std::collections::HashSet;

use crate::theory::budget::Budget;
use crate::theory::finite::{Dfa, Nfa};
use crate::theory::grammar::Grammar;
use crate::theory::grammar::tables::LlTable;
use crate::theory::states::StateId;
use crate::value::Value;
use crate::value::regular::Regular;

/// Why a question about one machine has the answer `false`, where its own evidence names no place.
pub fn culprit(question: &str, machine: &Value, budget: &Budget) -> Option<String> {
    match (question, machine) {
        ("is_deterministic", Value::Regular(Regular::Nfa(nfa))) => nondeterminism(nfa),
        ("is_minimal", Value::Regular(Regular::Dfa(dfa))) => spare_state(dfa, budget),
        ("is_ll1", _) => ll1_conflict(machine.as_grammar(), budget),
        _ => None,
    }
}

/// A JFLAP file does not say which kind it is, so its author may not know what makes it an NFA.
pub fn nondeterminism(nfa: &Nfa) -> Option<String> {
    if nfa.starts().len() > 1 {
        return Some("it has several starts".to_owned());
    }
    StateId::all(nfa.size()).find_map(|state| {
        let mut seen = HashSet::new();
        let (symbol, _) =
            nfa.moves_from(state).find(|&(symbol, _)| symbol.is_none() || !seen.insert(symbol))?;
        let name = nfa.names().name(state);
        Some(match symbol {
            Some(symbol) => format!("`{name}` has a choice of moves on `{}`", nfa.alphabet().text(symbol)),
            None => format!("`{name}` has an ε-move"),
        })
    })
}

fn spare_state(dfa: &Dfa, budget: &Budget) -> Option<String> {
    let (name, reachable) = (|state| dfa.names().name(state), dfa.reachable_states(budget).ok()?);
    if let Some(state) = StateId::all(dfa.size()).find(|&state| !reachable.contains(state)) {
        return Some(format!("`{}` is never reached", name(state)));
    }
    let class = dfa.classes(budget).ok()?.into_iter().find(|class| class.len() > 1)?;
    Some(format!("no word tells `{}` from `{}`", name(class[0]), name(class[1])))
}

fn ll1_conflict(grammar: &Grammar, budget: &Budget) -> Option<String> {
    let LlTable { grammar, chosen_on, .. } = LlTable::new(grammar, budget).ok()?;
    let rules = grammar.rules();
    let mut pairs = (0..rules.len())
        .flat_map(|later| (grammar.rule_numbers(rules[later].left).start..later).map(move |it| (it, later)));
    pairs.find_map(|(earlier, later)| {
        let shared =
            chosen_on[earlier].iter().find(|it| chosen_on[later].iter().any(|other| other == *it))?;
        let on = shared
            .map_or("the end of the word".to_owned(), |it| format!("`{}`", grammar.alphabet().text(it)));
        Some(format!(
            "on {on}, both `{}` and `{}` apply",
            grammar.spell_rule(&rules[earlier]),
            grammar.spell_rule(&rules[later])
        ))
    })
}
