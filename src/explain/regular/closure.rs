//! Union, concatenation, star and reversal: what the construction adds to its operands.

use std::ops::Range;

use super::product::{SUBJECTS, product};
use super::subsets::{TOO_MANY_STATES, as_nfa};
use super::{Operand, Working, show};
use crate::document::{Document, Text, formal, limits, text};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Nfa, Op};
use crate::theory::regex::Regex;
use crate::theory::regular;
use crate::theory::states::StateId;

pub(crate) fn union(left: Operand, right: Operand, budget: &Budget) -> Result<Working, Stop> {
    match (left, right) {
        (Operand::Dfa(_), Operand::Dfa(_)) => product(left, right, Op::Or, budget),
        (Operand::Regex(left), Operand::Regex(right)) => Ok(of_regexes(
            "The union of two regexes is written with | between them.",
            left.union(right, budget)?,
        )),
        _ => of_machines(&[left, right], budget, |operands| {
            let idea = "A new start guesses, by an ε-move, which machine will accept the word. The accepting states stay.";
            Ok((idea, regular::union(operands[0], operands[1], budget)?, 1))
        }),
    }
}

pub(crate) fn concat(left: Operand, right: Operand, budget: &Budget) -> Result<Working, Stop> {
    if let (Operand::Regex(left), Operand::Regex(right)) = (left, right) {
        let idea = "The concatenation of two regexes is one after the other, with a union in parentheses.";
        return Ok(of_regexes(idea, left.concat(right, budget)?));
    }
    of_machines(&[left, right], budget, |operands| {
        let idea = "The first machine starts. Wherever it accepts, an ε-move guesses that its part of the word is over \
                    and hands the rest to the second. Only the second's accepting states still accept.";
        Ok((idea, regular::concat(operands[0], operands[1], budget)?, 0))
    })
}

pub(crate) fn star(operand: Operand, budget: &Budget) -> Result<Working, Stop> {
    if let Operand::Regex(regex) = operand {
        return Ok(of_regexes("The star of a regex is written after the whole of it.", regex.star(budget)?));
    }
    of_machines(&[operand], budget, |operands| {
        let idea = "Wherever the machine accepts, an ε-move back to the start lets another word begin. A new start \
                    accepts ε; the old one cannot do that, since other words may lead back to it.";
        Ok((idea, regular::star(operands[0], budget)?, 1))
    })
}

pub(crate) fn reverse(operand: Operand, budget: &Budget) -> Result<Working, Stop> {
    if let Operand::Regex(regex) = operand {
        let idea =
            "In every concatenation the factors change places. Unions and repetitions stay as they are.";
        return Ok(of_regexes(idea, regex.reverse(budget)?));
    }
    let nfa = operand.to_nfa(budget)?;
    let mut document = Document::new();
    document
        .paragraph("Every move is turned round, so that each path is walked from its end to its beginning.");
    if nfa.size() > limits::ROWS {
        return Ok(Working::cut(document, TOO_MANY_STATES));
    }
    let result = regular::reverse(&nfa, budget)?;
    let (start, old_ends) = (formal(show::name(result.names(), result.starts()[0])), accepting(&nfa));
    document.list([
        match result.size() > nfa.size() {
            true => text!["A new start ", start, " has an ε-move to each state that accepted: ", old_ends],
            false => text!["The start is ", start, ", the one state that accepted."],
        },
        text!["Accepting is what was a start: ", accepting(&result)],
    ]);
    Ok(Working::ending_in(document, result.into()))
}

fn of_regexes(idea: &str, result: Regex) -> Working {
    Working::ending_in(Document::with(|document| document.paragraph(idea)), result.into())
}

fn accepting(nfa: &Nfa) -> Text {
    formal(show::set(nfa.names(), StateId::all(nfa.size()).filter(|&state| nfa.is_accepting(state))))
}

/// `build` gives the idea in words, the machine, and how many new states come before the operands' own.
fn of_machines(
    operands: &[Operand],
    budget: &Budget,
    build: impl FnOnce(&[&Nfa]) -> Result<(&'static str, Nfa, usize), Stop>,
) -> Result<Working, Stop> {
    let mut document = Document::new();
    let mut machines = Vec::new();
    for (&operand, subject) in operands.iter().zip(SUBJECTS) {
        match as_nfa(&mut document, operand, subject, budget)? {
            Some(nfa) if nfa.size() <= limits::ROWS => machines.push(nfa),
            _ => return Ok(Working::cut(document, "An operand has too many states to show")),
        }
    }
    let machines: Vec<&Nfa> = machines.iter().map(|nfa| &**nfa).collect();
    let (idea, result, mut offset) = build(&machines)?;
    let name = |state| show::name(result.names(), state);

    let mut places: Vec<(Range<usize>, &Nfa)> = Vec::new();
    for nfa in machines {
        places.push((offset..offset + nfa.size(), nfa));
        offset += nfa.size();
    }
    let origin = |state: StateId| {
        let side = places.iter().position(|(place, _)| place.contains(&state.index()))?;
        Some((side, StateId((state.index() - places[side].0.start) as u32)))
    };
    let all = || StateId::all(result.size());
    let renamed = all().filter_map(|state| {
        let (side, own) = origin(state)?;
        let old = show::name(places[side].1.names(), own);
        (old != name(state)).then(|| format!("{old} as {}", name(state)))
    });
    let is_old = |from, to| match (origin(from), origin(to)) {
        (Some((side, from)), Some((other, to))) => {
            side == other && places[side].1.targets(from, None).any(|q| q == to)
        }
        _ => false,
    };
    let added = all().filter_map(|from| {
        let targets: Vec<StateId> = result.targets(from, None).filter(|&to| !is_old(from, to)).collect();
        (!targets.is_empty())
            .then(|| format!("{},ε → {}", name(from), show::joined(targets.into_iter().map(name), " | ")))
    });

    let lines = [
        ("Renamed, to keep the machines apart: ", show::joined(renamed, ", ")),
        ("New states: ", show::joined(all().filter(|&state| origin(state).is_none()).map(name), ", ")),
        ("New moves: ", show::joined(added, "; ")),
        ("Start: ", show::joined(result.starts().iter().map(|&start| name(start)), ", ")),
    ];
    let lines = lines
        .into_iter()
        .filter(|(_, items)| !items.is_empty())
        .map(|(title, items)| text![title, formal(items)]);
    document.paragraph(idea).list(lines.chain([text!["Accepting: ", accepting(&result)]]));
    Ok(Working::ending_in(document, result.into()))
}
