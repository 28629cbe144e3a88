//! FIRST and FOLLOW, and the LL(1) table with its conflicts.

use super::show;
use crate::diagnostic::wording;
use crate::document::{Cell, Document, Mark, Table, formal, limits, strong, text};
use crate::explain::regular::Working;
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::tables::{LlTable, Lookahead, LookaheadSet, Lookaheads};
use crate::theory::grammar::{Grammar, Nonterminal, Rule};

/// So many conflicts are described for a grammar whose table is too large to show.
const FIRST_CONFLICTS: usize = 10;

pub(crate) fn is_ll1(original: &Grammar, budget: &Budget) -> Result<Working<bool>, Stop> {
    let ll = LlTable::new(original, budget)?;
    let grammar = &ll.grammar;
    let mut document = Document::new();
    note_useless_rules(&mut document, original);

    let columns = lookahead_columns(grammar);
    if grammar.rules().len() > limits::ROWS {
        document.cut(format!("The table for {} rules is too large to show.", grammar.rules().len()));
    } else {
        first_and_follow(&mut document, grammar, &ll.sets);
        document.heading("The table").paragraph(text![
            "A rule ",
            formal("A → α"),
            " goes in the row of A under each terminal of FIRST(α), and if α derives ε, under each of FOLLOW(A) too."
        ]);
        let shown = &columns[..columns.len().min(limits::COLUMNS)];
        let titles = shown.iter().map(|&on| show::lookahead(grammar, on).into_owned());
        let mut table = Table::new(std::iter::once(String::new()).chain(titles)).with_row_titles(1);
        for left in grammar.nonterminals() {
            let cells = shown.iter().map(|&on| {
                let rules = cell(&ll, left, on);
                Cell {
                    mark: (rules.len() > 1).then_some(Mark::Bad),
                    ..show::rule_lines(grammar, &rules).concat().into()
                }
            });
            table.row(std::iter::once(grammar.name(left).into()).chain(cells));
        }
        document.table(table);
        note_cut_columns(&mut document, columns.len());
    }

    let describe = |left: Nonterminal, on: Lookahead, rules: Vec<&Rule>| {
        let mut conflict =
            text![formal(grammar.name(left)), " on ", formal(show::lookahead(grammar, on)), ": "];
        for (position, rule) in rules.iter().enumerate().take(FIRST_CONFLICTS) {
            let begins = ll.sets.first_of(&rule.right, &LookaheadSet::default()).meets(&LookaheadSet::of(on));
            conflict.push(if position > 0 { " or " } else { "" });
            conflict.push(text![
                formal(show::rule(grammar, rule)),
                if begins { " (by FIRST)" } else { " (by FOLLOW)" }
            ]);
        }
        text![conflict, if rules.len() > FIRST_CONFLICTS { " or …" } else { "" }]
    };
    let (mut count, mut first) = (0, Vec::new());
    for (left, &on) in grammar.nonterminals().flat_map(|left| columns.iter().map(move |on| (left, on))) {
        budget.spend(grammar.rule_numbers(left).len())?;
        let rules = cell(&ll, left, on);
        if rules.len() > 1 {
            count += 1;
            first.extend((count <= conflicts_shown(grammar)).then(|| describe(left, on, rules)));
        }
    }
    let listed = first.len();
    if count > 0 {
        document.heading("Conflicts").list(first);
    }
    conclude(&mut document, "LL(1)", count - listed, (count > 0).then(|| wording::count(count, "conflict")));
    if ll.has_conflict() && grammar.is_left_recursive() {
        document.paragraph(text![
            "The grammar is left-recursive, which no LL(1) grammar is; ",
            formal("without_left_recursion(…)"),
            " removes that."
        ]);
    }
    Ok(Working::ending_in(document, !ll.has_conflict()))
}

/// The rules in a cell of the table.
pub(super) fn cell(ll: &LlTable, left: Nonterminal, on: Lookahead) -> Vec<&Rule> {
    let on = LookaheadSet::of(on);
    let numbers = ll.grammar.rule_numbers(left).filter(|&number| ll.chosen_on[number].meets(&on));
    numbers.map(|number| &ll.grammar.rules()[number]).collect()
}

pub(super) fn note_useless_rules(document: &mut Document, original: &Grammar) {
    let useless: Vec<bool> = original.useful().iter().map(|useful| !useful).collect();
    if useless.contains(&true) {
        let names = formal(show::set(original.names_in(&useless)));
        document.paragraph(text![
            "The nonterminals ",
            names,
            " take part in no parse, so their rules are left out."
        ]);
    }
}

pub(super) fn first_and_follow(document: &mut Document, grammar: &Grammar, sets: &Lookaheads) {
    document.heading("FIRST and FOLLOW").paragraph(text![
        "FIRST holds the terminals that a nonterminal's words can begin with, and ε if it derives ε. FOLLOW holds those ",
        "that can come right after it, with ",
        formal("$"),
        " for the end of the word. ",
        formal("explain follow(…)"),
        " finds both round by round."
    ]);
    let row = |of: Nonterminal| {
        let first = sets.first(of).iter().map(|member| show::lookahead(grammar, member));
        let first = show::set(sets.is_nullable(of).then(|| "ε".into()).into_iter().chain(first));
        let follow = show::set(sets.follow(of).iter().map(|member| show::lookahead(grammar, member)));
        vec![grammar.name(of).into(), first.into(), follow.into()]
    };
    let table = Table::titled(["", "FIRST", "FOLLOW"]).with_row_titles(1);
    show::table_of(document, table, grammar.nonterminals().map(row), grammar.nonterminal_count());
}

/// The terminals that the rules use, and then the end of the word.
pub(super) fn lookahead_columns(grammar: &Grammar) -> Vec<Lookahead> {
    let elements = grammar.rules().iter().flat_map(|rule| &rule.right);
    let mut columns: Vec<Lookahead> =
        elements.map(|element| element.terminal()).filter(Option::is_some).collect();
    columns.sort_unstable();
    columns.dedup();
    columns.push(None);
    columns
}

pub(super) fn note_cut_columns(document: &mut Document, columns: usize) {
    show::left_out(document, "table", columns.saturating_sub(limits::COLUMNS), "column");
}

/// How many cells with a conflict are described.
pub(super) fn conflicts_shown(grammar: &Grammar) -> usize {
    if grammar.rules().len() > limits::ROWS { FIRST_CONFLICTS } else { limits::STAGES }
}

/// Gives the verdict, after a list that has `left_out` some cells. `conflicts` counts them, if there are any.
pub(super) fn conclude(document: &mut Document, class: &str, left_out: usize, conflicts: Option<String>) {
    if left_out > 0 {
        document.cut(format!(
            "The table has {} more with a conflict, left out here.",
            wording::count(left_out, "cell")
        ));
    }
    document.paragraph(match conflicts {
        None => text!["No cell has two entries, so the grammar ", strong(format!("is {class}")), "."],
        Some(conflicts) => {
            text![format!("With {conflicts}, the grammar "), strong(format!("is not {class}")), "."]
        }
    });
}
