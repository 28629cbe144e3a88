//! The operations that keep a machine's states, or nearly: complete, complement, trim and ε-removal.

use super::show::{self, Columns};
use super::subsets::{DFA_TOO_LARGE, TOO_MANY_STATES, as_complete_dfa, as_small_nfa, closures};
use super::{Operand, Working};
use crate::document::{Cell, Document, Mark, Table, Text, formal, limits, text};
use crate::theory::budget::{Budget, Stop};
use crate::theory::regular;
use crate::theory::states::StateId;

pub(crate) fn complete(operand: Operand, budget: &Budget) -> Result<Working, Stop> {
    let mut document = Document::new();
    if let Operand::Dfa(dfa) = operand {
        let symbols =
            |state| dfa.alphabet().symbols().filter(move |&symbol| dfa.next(state, symbol).is_none());
        let lacking = StateId::all(dfa.size()).filter(|&state| symbols(state).next().is_some());
        let rows = lacking.clone().map(|state| {
            let missing = symbols(state).map(|symbol| show::symbol(dfa.alphabet(), symbol));
            vec![show::name(dfa.names(), state).into(), show::joined(missing, ", ").into()]
        });
        if dfa.is_complete() {
            document.paragraph("Every state has a move on every symbol, so nothing is added.");
        } else {
            let table = Table::titled(["state", "has no move on"]).with_row_titles(1);
            show::table_of(&mut document, table, rows, lacking.count());
        }
    }
    let Some(dfa) = as_complete_dfa(&mut document, operand, "The operand", operand.alphabet(), budget)?
    else {
        return Ok(Working::cut(document, DFA_TOO_LARGE));
    };
    if !matches!(operand, Operand::Dfa(_)) {
        document.paragraph("The subset construction leaves no move missing, so nothing is added.");
    }
    Ok(if dfa.size() > limits::ROWS {
        Working::cut(document, TOO_MANY_STATES)
    } else {
        Working::ending_in(document, dfa.into())
    })
}

pub(crate) fn complement(operand: Operand, budget: &Budget) -> Result<Working, Stop> {
    let mut document = Document::new();
    let alphabet = operand.alphabet();
    let symbols = show::joined(alphabet.symbols().map(|symbol| show::symbol(alphabet, symbol)), ", ");
    document.paragraph(text![
        "In a complete DFA, each word over ",
        formal(format!("{{{symbols}}}")),
        " ends in exactly one state. So swapping the accepting and the other states gives the complement.",
    ]);
    let Some(dfa) = as_complete_dfa(&mut document, operand, "The operand", alphabet, budget)? else {
        return Ok(Working::cut(document, DFA_TOO_LARGE));
    };
    if dfa.size() > limits::ROWS {
        return Ok(Working::cut(document, TOO_MANY_STATES));
    }
    let those = |accepts| {
        formal(show::set(dfa.names(), StateId::all(dfa.size()).filter(|&q| dfa.is_accepting(q) == accepts)))
    };
    document.list([text!["Accepting before: ", those(true)], text!["Accepting now: ", those(false)]]);
    Ok(Working::ending_in(document, dfa.complement(budget)?.into()))
}

pub(crate) fn trim(operand: Operand, budget: &Budget) -> Result<Working, Stop> {
    let mut document = Document::new();
    let Some(nfa) = as_small_nfa(&mut document, operand, budget)? else {
        return Ok(Working::cut(document, TOO_MANY_STATES));
    };
    document.paragraph(
        "A state is kept if a start leads to it and it leads to an accepting state. A start is always kept.",
    );
    let (reached, alive) = (nfa.reachable_states(budget)?, regular::prefixes(&nfa, budget)?);
    let mut table = Table::titled(["state", "is reached", "leads to acceptance", ""]).with_row_titles(1);
    let answer = |yes: bool| Cell::from(Text::from(if yes { "yes" } else { "no" }));
    for state in StateId::all(nfa.size()) {
        let fate = match (reached.contains(state) && alive.is_accepting(state), nfa.starts().contains(&state))
        {
            (true, _) => Text::from("kept").into(),
            (false, true) => Text::from("kept as a start").into(),
            (false, false) => Cell::marked(Text::from("dropped"), Mark::Bad),
        };
        let name = show::name(nfa.names(), state).into();
        table.row([name, answer(reached.contains(state)), answer(alive.is_accepting(state)), fate]);
    }
    document.table(table);
    let result = match operand {
        Operand::Dfa(dfa) => dfa.trim(budget)?.into(),
        _ => nfa.trim(budget)?.into(),
    };
    Ok(Working::ending_in(document, result))
}

pub(crate) fn without_epsilon(operand: Operand, budget: &Budget) -> Result<Working, Stop> {
    let mut document = Document::new();
    let Some(nfa) = as_small_nfa(&mut document, operand, budget)? else {
        return Ok(Working::cut(document, TOO_MANY_STATES));
    };
    let result = regular::without_epsilon(&nfa, budget)?;
    if !nfa.has_epsilon_moves() {
        document.paragraph("There is no ε-move, so nothing changes.");
        return Ok(Working::ending_in(document, result.into()));
    }
    closures(document.heading("ε-closures"), &nfa, budget)?;
    document.heading("New moves").paragraph(
        "Each state takes over the moves on symbols of every state in its closure, and accepts (*) if one of \
         those does. The ε-moves are then dropped.",
    );
    let (names, columns) = (nfa.names(), Columns::new(&[&nfa], budget)?);
    let mut table = columns.table(&["", "state"]);
    table.header.push(Text::from("accepts because of").into());
    for state in StateId::all(nfa.size()) {
        let mut cells = vec![
            show::role(nfa.starts().contains(&state), result.is_accepting(state)),
            show::name(names, state).into(),
        ];
        cells.extend(columns.symbols().take(limits::COLUMNS).map(|symbol| {
            let targets = show::set(names, result.targets(state, Some(symbol)));
            let is_new = result.targets(state, Some(symbol)).ne(nfa.targets(state, Some(symbol)));
            if is_new { Cell::marked(text![formal(targets), " new"], Mark::Notable) } else { targets.into() }
        }));
        cells.push(
            show::list(names, nfa.closure(&[state], budget)?.into_iter().filter(|&q| nfa.is_accepting(q)))
                .into(),
        );
        table.row(cells);
    }
    columns.note(document.table(table));
    Ok(Working::ending_in(document, result.into()))
}
