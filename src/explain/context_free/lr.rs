//! The item sets and the table of an LR parser, with its conflicts.

use super::ll::{conclude, first_and_follow, lookahead_columns, note_cut_columns, note_useless_rules};
use super::show;
use crate::document::{Cell, Document, Mark, Table, Text, formal, limits, text};
use crate::explain::regular::Working;
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::tables::{Action, Lookahead, LrAutomaton, LrItem, LrMethod};
use crate::theory::grammar::{Element, Grammar};

pub(crate) fn is_lr(original: &Grammar, method: LrMethod, budget: &Budget) -> Result<Working<bool>, Stop> {
    if let Some(cut) = show::too_large("grammar", original.rules().len()) {
        return Ok(cut);
    }
    let (class, about_states) = match method {
        LrMethod::Slr => ("SLR(1)", "A finished rule is reduced on the FOLLOW set of its left side."),
        LrMethod::Lalr => (
            "LALR(1)",
            "A finished rule is reduced on its item's lookaheads. States that differ only in those are merged.",
        ),
        LrMethod::Canonical => ("LR(1)", "A finished rule is reduced on its item's lookaheads."),
    };
    let mut document = Document::new();
    let Some(automaton) = LrAutomaton::up_to(original, method, 10 * limits::ROWS, budget)? else {
        return Ok(Working::cut(document, format!("The parser has more than {} states", 10 * limits::ROWS)));
    };
    let grammar = &automaton.grammar;
    note_useless_rules(&mut document, original);
    document.heading("The rules").paragraph("Rule 0 is new. To reduce by it is to accept.");
    let numbered = (0..)
        .zip(grammar.rules())
        .map(|(number, rule)| format!("{number:>2}  {}", show::rule(grammar, rule)));
    document.source(numbered.collect::<Vec<_>>().join("\n"));
    first_and_follow(&mut document, grammar, &automaton.sets);

    document
        .heading("The states")
        .paragraph(format!("An item is a rule with a dot after what has been seen. {about_states}"));
    item_sets(&mut document, &automaton, method, budget)?;
    document.heading("The table").paragraph(text![
        formal("s3"),
        " shifts and goes to state 3, and ",
        formal("r2"),
        " reduces by rule 2. Under a nonterminal is the state to go to after reducing to it."
    ]);
    let conflicts = parsing_table(&mut document, &automaton, budget)?;
    let passes = conflicts.is_empty();
    conclude(&mut document, class, conflicts);
    Ok(Working::ending_in(document, passes))
}

fn dotted(grammar: &Grammar, item: &LrItem) -> String {
    let rule = &grammar.rules()[item.rule];
    let (seen, rest) = rule.right.split_at(item.dot);
    let side = |elements: &[Element]| (!elements.is_empty()).then(|| show::string(grammar, elements));
    let parts = [side(seen), Some("•".to_owned()), side(rest)];
    format!("{} → {}", grammar.name(rule.left), parts.into_iter().flatten().collect::<Vec<_>>().join(" "))
}

fn item_sets(
    document: &mut Document,
    automaton: &LrAutomaton,
    method: LrMethod,
    budget: &Budget,
) -> Result<(), Stop> {
    let grammar = &automaton.grammar;
    let has_lookaheads = method != LrMethod::Slr;
    let titles = [Some("state"), Some("item"), has_lookaheads.then_some("lookaheads"), Some("leads to")];
    let mut table = Table::new(titles.into_iter().flatten().map(Text::from)).with_row_titles(1);
    let mut shown = 0;
    while shown < automaton.states.len() && table.rows.len() < 2 * limits::ROWS {
        for (position, item) in automaton.items(shown, budget)?.iter().enumerate() {
            let next = grammar.rules()[item.rule].right.get(item.dot);
            let target = automaton.states[shown].moves.iter().find(|(on, _)| Some(on) == next);
            let lookaheads = show::set(item.lookaheads.iter().map(|member| show::lookahead(grammar, member)));
            let cells = [
                Some(if position == 0 { shown.to_string() } else { String::new() }),
                Some(dotted(grammar, item)),
                has_lookaheads.then_some(lookaheads),
                Some(target.map(|(_, target)| target.to_string()).unwrap_or_default()),
            ];
            table.row(cells.into_iter().flatten());
        }
        shown += 1;
    }
    document.table(table);
    if shown < automaton.states.len() {
        let left_out = show::counted(automaton.states.len() - shown, "state");
        document.cut(format!("The parser has {left_out} more, left out here."));
    }
    Ok(())
}

/// Adds the action and goto table, and describes its conflicts.
fn parsing_table(
    document: &mut Document,
    automaton: &LrAutomaton,
    budget: &Budget,
) -> Result<Vec<Text>, Stop> {
    let grammar = &automaton.grammar;
    let lookaheads = lookahead_columns(grammar);
    let nonterminals = grammar.nonterminals().skip(1);
    let titles = lookaheads.iter().map(|&on| show::lookahead(grammar, on).into_owned());
    let titles =
        titles.chain(nonterminals.clone().map(|left| grammar.name(left).to_owned())).take(limits::COLUMNS);
    let table = Table::new(std::iter::once(Text::from("state")).chain(titles.map(formal))).with_row_titles(1);

    let (mut rows, mut conflicts) = (Vec::new(), Vec::new());
    for (number, state) in automaton.states.iter().enumerate() {
        let actions = automaton.actions(number, budget)?;
        let mut row = vec![Cell::from(number.to_string())];
        for on in &lookaheads {
            let cell = actions.get(on).map_or(&[][..], Vec::as_slice);
            let entries = cell.iter().map(|action| match action {
                Action::Shift(target) => format!("s{target}"),
                Action::Reduce(0) => "acc".to_owned(),
                Action::Reduce(rule) => format!("r{rule}"),
            });
            row.push(Cell {
                mark: (cell.len() > 1).then_some(Mark::Bad),
                ..show::joined(entries, "/").into()
            });
            if cell.len() > 1 {
                conflicts.push(conflict(grammar, number, *on, cell));
            }
        }
        row.extend(nonterminals.clone().map(|left| {
            let target = state.moves.iter().find(|(on, _)| *on == left.into());
            Cell::from(target.map(|(_, target)| target.to_string()).unwrap_or_default())
        }));
        row.truncate(1 + limits::COLUMNS);
        rows.push(row);
    }
    show::table_of(document, table, rows, automaton.states.len());
    note_cut_columns(document, lookaheads.len() + nonterminals.count());
    Ok(conflicts)
}

fn conflict(grammar: &Grammar, state: usize, on: Lookahead, actions: &[Action]) -> Text {
    let kind = if matches!(actions[0], Action::Shift(_)) { "shift/reduce" } else { "reduce/reduce" };
    let mut line = text![format!("{kind} in state {state} on "), formal(show::lookahead(grammar, on)), ": "];
    for (position, &action) in actions.iter().enumerate() {
        line.push(if position > 0 { ", or " } else { "" });
        line.push(match action {
            Action::Shift(target) => format!("shift to state {target}").into(),
            Action::Reduce(0) => "accept".into(),
            Action::Reduce(rule) => text!["reduce by ", formal(show::rule(grammar, &grammar.rules()[rule]))],
        });
    }
    line
}
