//! Finite automata as source: a table where that is legible, and rules otherwise.

mod ranges;

use std::borrow::Cow;
use std::io::Write;

use unicode_width::UnicodeWidthStr;

use self::ranges::Grouped;
use super::spelling;
use crate::fault::Outcome;
use crate::theory::alphabet::Symbol;
use crate::theory::budget::Budget;
use crate::theory::finite::{Automaton, Nfa};
use crate::theory::states::{StateId, StateSet};

const MOST_ROWS: usize = 2000;
const WIDEST_TABLE: usize = 120;

/// Text is handed on in pieces of about this many bytes.
const PIECE: usize = 1 << 14;

pub fn write(machine: Automaton<'_>, out: &mut dyn Write, budget: &Budget) -> Outcome<()> {
    writeln!(out, "{} M {{", if matches!(machine, Automaton::Dfa(_)) { "dfa" } else { "nfa" })?;
    if matches!(machine, Automaton::Dfa(dfa) if !dfa.is_complete()) {
        writeln!(out, "  missing: reject")?;
    }
    write_body(machine, out, budget)
}

/// A DFA that is given as a deterministic NFA.
pub fn write_sparse(moves: &Nfa, out: &mut dyn Write, budget: &Budget) -> Outcome<()> {
    writeln!(out, "dfa M {{")?;
    if moves.move_count() < moves.size().saturating_mul(moves.alphabet().len()) {
        writeln!(out, "  missing: reject")?;
    }
    write_body(Automaton::Nfa(moves), out, budget)
}

fn write_body(machine: Automaton<'_>, out: &mut dyn Write, budget: &Budget) -> Outcome<()> {
    match table(machine) {
        Some(table) => out.write_all(table.as_bytes())?,
        None => write_rules(machine, out, budget)?,
    }
    Ok(write!(out, "}}")?)
}

fn accepting(machine: Automaton<'_>) -> impl Iterator<Item = StateId> {
    StateId::all(machine.size()).filter(move |&state| machine.is_accepting(state))
}

/// A function that appends a state's name, in backticks if need be.
fn name_writer(machine: Automaton<'_>) -> impl Fn(StateId, &mut String) {
    let (names, stem) = (machine.names(), machine.names().stem());
    move |state, text| {
        if let Some(stem) = stem {
            text.push_str(stem);
            return text.push_str(itoa::Buffer::new().format(state.0));
        }
        let start = text.len();
        names.write(state, text);
        if let Cow::Owned(in_backticks) = spelling::state(&text[start..]) {
            text.replace_range(start.., &in_backticks);
        }
    }
}

fn spelled(machine: Automaton<'_>, state: StateId) -> String {
    spelling::state(&machine.names().name(state)).into_owned()
}

/// The lines of the table, if it is small enough to read.
fn table(machine: Automaton<'_>) -> Option<String> {
    let alphabet = machine.alphabet();
    if alphabet.has_classes() {
        return None;
    }
    let mut header: Vec<String> =
        alphabet.texts().take(WIDEST_TABLE).map(|it| spelling::symbol(it).into()).collect();
    if matches!(machine, Automaton::Nfa(nfa) if nfa.has_epsilon_moves()) {
        header.push("ε".to_owned());
    }
    let starts = machine.starts();
    if header.is_empty() || header.len() > WIDEST_TABLE / 3 || machine.size() > MOST_ROWS || starts.is_empty()
    {
        return None;
    }
    let accepting: StateSet = accepting(machine).collect();
    let mark_width = if starts.iter().any(|&start| accepting.contains(start)) { 3 } else { 2 };
    let columns = header.len();
    let mut rows = vec![[vec!["table:".to_owned()], header].concat()];
    for state in StateId::all(machine.size()) {
        let arrow = if starts.binary_search(&state).is_ok() { "->" } else { "" };
        let marks = format!("{arrow}{}", if accepting.contains(state) { "*" } else { "" });
        let mut targets = vec![Vec::new(); columns];
        machine.for_each_move(state, |symbol, to| {
            targets[symbol.map_or(columns - 1, Symbol::index)].push(spelled(machine, to))
        });
        let cells = targets.into_iter().map(|names| match &names[..] {
            [] => "-".to_owned(),
            [only] => only.clone(),
            several => format!("{{{}}}", several.join(",")),
        });
        let row: Vec<String> =
            [format!("{marks:>mark_width$} {}", spelled(machine, state))].into_iter().chain(cells).collect();
        if row.iter().map(|cell| cell.width()).sum::<usize>() > WIDEST_TABLE {
            return None;
        }
        rows.push(row);
    }
    let widths: Vec<usize> = (0..=columns)
        .map(|column| rows.iter().map(|row| row[column].width() + 2).max().unwrap_or(0))
        .collect();
    if widths.iter().sum::<usize>() > WIDEST_TABLE {
        return None;
    }
    let mut text = String::new();
    // Declaring the symbols says that one such as `ab`, beside `a` and `b`, is meant.
    if alphabet.glued_symbol().is_some() {
        text += &format!("  alphabet: {}\n", spelling::symbols(alphabet));
    }
    if accepting.is_empty() {
        text += "  accept: ∅\n";
    }
    for row in rows {
        let padded =
            row.iter().zip(&widths).map(|(cell, width)| cell.clone() + &" ".repeat(width - cell.width()));
        text += &format!("  {}\n", padded.collect::<String>().trim_end());
    }
    Some(text)
}

fn write_rules(machine: Automaton<'_>, out: &mut dyn Write, budget: &Budget) -> Outcome<()> {
    let (alphabet, push_name) = (machine.alphabet(), name_writer(machine));
    let grouped = Grouped::new(machine, budget)?;
    let symbols = grouped.as_ref().map_or_else(|| spelling::symbols(alphabet), Grouped::alphabet);
    let mut text = format!("  alphabet: {symbols}\n");
    let mut hand_on = |text: &mut String| -> Outcome<()> {
        if text.len() >= PIECE {
            budget.spend(text.len())?;
            out.write_all(text.as_bytes())?;
            text.clear();
        }
        Ok(())
    };
    let mut setting = |name: &str, states: &mut dyn Iterator<Item = StateId>| -> Outcome<()> {
        text += &format!("  {name}:");
        let mut separator = " ";
        for state in states {
            text += std::mem::replace(&mut separator, ", ");
            push_name(state, &mut text);
            hand_on(&mut text)?;
        }
        text += if separator == " " { " ∅\n" } else { "\n" };
        Ok(())
    };
    if !rules_give_the_order(machine, grouped.as_ref()) {
        setting("states", &mut StateId::all(machine.size()))?;
    }
    setting("start", &mut machine.starts().iter().copied())?;
    setting("accept", &mut accepting(machine))?;
    let reads: Vec<String> =
        alphabet.texts().map(|symbol| format!(", {} -> ", spelling::symbol(symbol))).collect();
    let mut from = "  ".to_owned();
    for state in StateId::all(machine.size()) {
        from.truncate(2);
        push_name(state, &mut from);
        let mut rule = |read: &str, to| {
            text += &from;
            text += read;
            push_name(to, &mut text);
            text.push('\n');
        };
        match &grouped {
            Some(grouped) => {
                grouped.rules(state).into_iter().for_each(|(read, to)| rule(&format!(", {read} -> "), to))
            }
            None => machine.for_each_move(state, |symbol, to| {
                rule(symbol.map_or(", ε -> ", |it| &reads[it.index()]), to)
            }),
        }
        hand_on(&mut text)?;
    }
    Ok(out.write_all(text.as_bytes())?)
}

/// Whether the starts and then the rules mention every state, first in the machine's own order.
fn rules_give_the_order(machine: Automaton<'_>, grouped: Option<&Grouped<'_>>) -> bool {
    let (mut next, mut in_order) = (0, true);
    let mut mention = |state: StateId| {
        in_order &= state.index() <= next;
        next += usize::from(state.index() == next);
    };
    machine.starts().iter().copied().for_each(&mut mention);
    for state in StateId::all(machine.size()) {
        let mut rule = |to| [state, to].into_iter().for_each(&mut mention);
        match grouped {
            Some(grouped) => grouped.rules(state).into_iter().for_each(|(_, to)| rule(to)),
            None => machine.for_each_move(state, |_, to| rule(to)),
        }
    }
    in_order && next == machine.size()
}
