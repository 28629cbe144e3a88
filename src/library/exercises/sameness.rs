//! Whether two machines are made alike: under the same names, or under any.

use std::collections::{BTreeMap, BTreeSet};

use super::form::{Form, Part};
use crate::diagnostic::wording;
use crate::fault::Outcome;
use crate::library::{Builtin, Call, Evidence, Fact, Param};
use crate::stack;
use crate::theory::budget::{Budget, Stop};
use crate::theory::graph::isomorphism::are_isomorphic;
use crate::types::Type;
use crate::value::Value;

const MADE: Param = Param::OneOf(&[
    Type::DFA,
    Type::NFA,
    Type::GRAMMAR,
    Type::PDA,
    Type::DPDA,
    Type::TM,
    Type::MEALY,
    Type::MOORE,
]);
const TWO: &[(&str, Param)] = &[("A", MADE), ("B", MADE)];

/// A row that asks [`why_unlike`].
const fn comparison(name: &'static str) -> Builtin {
    Builtin::new(name, TWO, Type::BOOL, |call| Ok(why(call)?.is_none().into()))
        .facts(&[Fact::ComparesForms])
        .with_evidence(|call| Ok(why(call)?.map(|why| Evidence::Note(format!("in the first, {why}")))))
}

pub static TABLE: &[Builtin] = &[
    comparison("same_machine").doc(
        "Whether both have the same states and moves, or rules, in any order. Names such as `{q,p}` and `[p,q]` are \
         compared as sets, and `∅` is `{}`. A failed assertion names the first wrong cell of `A`.",
        "nfa N { start: p; accept: q; p, a -> p | q }\n\
         dfa D { start: {p}; accept: {q,p}; {p}, a -> {q,p}; {q,p}, a -> {q,p} }\nassert same_machine(D, dfa(N))",
    ),
    comparison("is_isomorphic").doc(
        "Whether both are the same machine or grammar, but for the names of states or nonterminals.",
        "grammar G { S -> aSb | ε }\ngrammar H { X -> ε | aXb }\nassert is_isomorphic(G, H)",
    ),
];

fn why(call: &Call<'_>) -> Outcome<Option<String>> {
    Ok(why_unlike(call.builtin.name, &call[0], &call[1], call.budget)?)
}

/// What keeps `own` from passing the comparison with this name. It names nothing that only `key` has.
pub fn why_unlike(
    comparison: &str,
    own: &Value,
    key: &Value,
    budget: &Budget,
) -> Result<Option<String>, Stop> {
    let [own_type, key_type] = [own, key].map(|value| value.model().unwrap_or_else(|| value.mistyped()).ty());
    if !own_type.counts_as(key_type) && !key_type.counts_as(own_type) {
        return Ok(Some(format!("there is {} in place of {}", own_type.described(), key_type.described())));
    }
    let noun = if own_type == Type::GRAMMAR { "nonterminal" } else { "state" };
    let (own, key) = (Form::of(own, budget)?, Form::of(key, budget)?);
    if comparison == "same_machine" {
        return Ok(first_wrong_cell(&own, &key, noun));
    }
    if own.names.len() != key.names.len() {
        return Ok(Some(format!(
            "the number of {noun}s is {}, and should be {}",
            own.names.len(),
            key.names.len()
        )));
    }
    if let Some(why) = miscounted_part(&own, &key) {
        return Ok(Some(why));
    }
    let (size, sides) = (own.names.len(), [own, key].map(|form| Vec::from_iter(form.links)));
    Ok((!are_isomorphic(size, [&sides[0], &sides[1]], budget)?)
        .then(|| format!("the {noun}s are joined in a way that no renaming makes right")))
}

/// A part that one side has more of, which no renaming can mend.
fn miscounted_part(own: &Form, key: &Form) -> Option<String> {
    let mut surplus: BTreeMap<&Part, isize> = BTreeMap::new();
    own.links.iter().for_each(|(part, _)| *surplus.entry(part).or_default() += 1);
    key.links.iter().for_each(|(part, _)| *surplus.entry(part).or_default() -= 1);
    if let Some((part, nodes)) = own.links.iter().find(|(part, _)| surplus[part] > 0) {
        let names: Vec<&str> = nodes.iter().map(|&node| &*own.names[node as usize]).collect();
        return Some(match part {
            Part::Setting(..) => unwanted(part, &names),
            _ => format!("there are too many {} like {}", plural(part), described(part, &names)),
        });
    }
    surplus
        .iter()
        .find(|(_, surplus)| **surplus < 0)
        .map(|(part, _)| format!("there are too few {}", plural(part)))
}

/// For each name, all that is said of it, with the other names that are involved.
type Rows<'a> = BTreeMap<String, BTreeSet<(&'a Part, Vec<String>)>>;

fn rows(form: &Form) -> Rows<'_> {
    let names: Vec<String> = form.names.iter().map(|name| canonical(name)).collect();
    let mut rows: Rows<'_> = names.iter().map(|name| (name.clone(), BTreeSet::new())).collect();
    for (part, nodes) in &form.links {
        let named: Vec<String> = nodes.iter().map(|&node| names[node as usize].clone()).collect();
        rows.entry(named.first().cloned().unwrap_or_default()).or_default().insert((part, named));
    }
    rows
}

fn first_wrong_cell(own: &Form, key: &Form, noun: &str) -> Option<String> {
    let (own_rows, key_rows) = (rows(own), rows(key));
    let starts = own
        .links
        .iter()
        .filter(|(part, _)| *part == Part::Start)
        .map(|(_, nodes)| &own.names[nodes[0] as usize]);
    // The settings are the row with no name. A stranger's row comes last, since some wrong cell leads to it.
    let order: Vec<String> =
        [String::new()].into_iter().chain(starts.chain(&own.names).map(|it| canonical(it))).collect();
    for name in &order {
        let (Some(own), Some(key)) = (own_rows.get(name), key_rows.get(name)) else { continue };
        if let Some((part, names)) = own.difference(key).next() {
            return Some(unwanted(part, &Vec::from_iter(names.iter().map(String::as_str))));
        }
        if let Some((part, _)) = key.difference(own).next() {
            return Some(missing(part, name));
        }
    }
    match order.iter().find(|name| own_rows.contains_key(*name) && !key_rows.contains_key(*name)) {
        Some(stranger) => Some(format!("there should be no {noun} `{stranger}`")),
        None => (own_rows.len() < key_rows.len())
            .then(|| format!("it lacks {}", wording::count(key_rows.len() - own_rows.len(), noun))),
    }
}

fn or_epsilon(text: &str) -> &str {
    if text.is_empty() { "ε" } else { text }
}

fn plural(part: &Part) -> String {
    match part {
        Part::Setting(..) => "settings".to_owned(),
        Part::Start => "starts".to_owned(),
        Part::Reads(symbol) => format!("moves on `{}`", or_epsilon(symbol)),
        Part::Does(_) => "moves".to_owned(),
        Part::Derives(_) => "rules".to_owned(),
        Part::Writes { .. } => "outputs".to_owned(),
        Part::Accepting => "accepting states".to_owned(),
        Part::Rejecting => "rejecting states".to_owned(),
    }
}

fn described(part: &Part, names: &[&str]) -> String {
    match part {
        Part::Setting(what, _) => format!("the {what}"),
        Part::Start | Part::Accepting | Part::Rejecting => format!("`{}`", names[0]),
        Part::Reads(_) => format!("the one from `{}` to `{}`", names[0], names[1]),
        Part::Does(label) => format!("`{label}` from `{}` to `{}`", names[0], names[1]),
        Part::Derives(shape) => {
            let mut gaps = names[1..].iter().copied();
            let right: Vec<&str> =
                shape.iter().filter_map(|it| it.as_deref().or_else(|| gaps.next())).collect();
            format!("`{} -> {}`", names[0], or_epsilon(&right.join(" ")))
        }
        Part::Writes { on, output } => {
            let on = on.as_ref().map_or(String::new(), |symbol| format!(" on `{symbol}`"));
            format!("`{}` of `{}`{on}", or_epsilon(output), names[0])
        }
    }
}

fn unwanted(part: &Part, names: &[&str]) -> String {
    let it = described(part, names);
    match part {
        Part::Setting(..) => format!("{it} is wrong"),
        Part::Start => format!("{it} should not be a start"),
        Part::Reads(symbol) => {
            format!(
                "the move from `{}` on `{}` should not go to `{}`",
                names[0],
                or_epsilon(symbol),
                names[1]
            )
        }
        Part::Does(_) => format!("the move {it} is wrong"),
        Part::Derives(_) => format!("the rule {it} is wrong"),
        Part::Writes { .. } => format!("the output {it} is wrong"),
        Part::Accepting => format!("{it} should not accept"),
        Part::Rejecting => format!("{it} should not reject"),
    }
}

fn missing(part: &Part, name: &str) -> String {
    match part {
        Part::Setting(what, _) => format!("the {what} is wrong"),
        Part::Start => format!("`{name}` should be a start"),
        Part::Reads(symbol) => format!("a move from `{name}` on `{}` is missing", or_epsilon(symbol)),
        Part::Does(_) => format!("a move from `{name}` is missing"),
        Part::Derives(_) => format!("a rule for `{name}` is missing"),
        Part::Writes { .. } => format!("an output of `{name}` is missing"),
        Part::Accepting => format!("`{name}` should accept"),
        Part::Rejecting => format!("`{name}` should reject"),
    }
}

/// The one spelling of a name that is a set or a tuple of names.
fn canonical(name: &str) -> String {
    let name = name.trim();
    let inside = |open, close| name.strip_prefix(open)?.strip_suffix(close).and_then(members);
    let spelled =
        |members: Vec<&str>| Vec::from_iter(members.into_iter().map(|it| stack::deeper(|| canonical(it))));
    if let Some(set) = inside('{', '}').or_else(|| inside('[', ']')) {
        let set = Vec::from_iter(BTreeSet::from_iter(spelled(set)));
        if set.is_empty() { "∅".to_owned() } else { format!("{{{}}}", set.join(",")) }
    } else if let Some(tuple) = inside('(', ')').or_else(|| inside('⟨', '⟩')) {
        format!("({})", spelled(tuple).join(","))
    } else {
        name.replace(['Ø', '⌀'], "∅")
    }
}

/// The parts between the outermost commas, if the brackets are balanced.
fn members(list: &str) -> Option<Vec<&str>> {
    let (mut members, mut depth, mut from) = (Vec::new(), 0usize, 0);
    for (at, character) in list.char_indices() {
        match character {
            '{' | '[' | '(' | '⟨' => depth += 1,
            '}' | ']' | ')' | '⟩' => depth = depth.checked_sub(1)?,
            ',' if depth == 0 => members.push(&list[std::mem::replace(&mut from, at + 1)..at]),
            _ => {}
        }
    }
    members.extend((!list.trim().is_empty()).then_some(&list[from..]));
    (depth == 0).then_some(members)
}
