//! Emptiness and finiteness of a grammar's language.

use super::ll::note_useless_rules;
use super::show;
use crate::document::{Cell, Document, Mark, Table, formal, strong, text};
use crate::explain::regular::Working;
use crate::theory::grammar::{Element, Grammar, Nonterminal, Rule};
use crate::theory::graph::reached;

pub(crate) fn is_empty(grammar: &Grammar) -> Working<bool> {
    if let Some(cut) = show::too_large("grammar", grammar.rules().len()) {
        return cut;
    }
    let mut document = Document::new();
    document.paragraph(
        "A nonterminal is marked once it has a rule whose right side has only terminals and marked nonterminals. \
         Those that get marked are those that derive a word.",
    );
    let mut table = Table::titled(["round", "marked", "because of"]).with_row_titles(1);
    let mut marked = vec![false; grammar.nonterminal_count()];
    for round in 1.. {
        let before = marked.clone();
        for rule in grammar.rules().iter().filter(|rule| rule.uses_only(&before)) {
            if !std::mem::replace(&mut marked[rule.left.index()], true) {
                table.row([round.to_string(), grammar.name(rule.left).to_owned(), show::rule(grammar, rule)]);
            }
        }
        if marked == before {
            if round > 1 {
                document.table(table);
            }
            document.paragraph(format!("Round {round} marks nothing."));
            break;
        }
    }
    let is_empty = !marked[grammar.start().index()];
    let (is, verdict) = if is_empty { ("is not", "is empty") } else { ("is", "is not empty") };
    let start = formal(grammar.name(grammar.start()));
    document.paragraph(text![
        "The start, ",
        start,
        format!(", {is} marked, so the language "),
        strong(verdict),
        "."
    ]);
    Working::ending_in(document, is_empty)
}

pub(crate) fn is_finite(original: &Grammar) -> Working<bool> {
    if let Some(cut) = show::too_large("grammar", original.rules().len()) {
        return cut;
    }
    let (grammar, mut document) = (&original.reduced(), Document::new());
    if original.is_empty() {
        document.paragraph(text!["The start derives no word, so the language ", strong("is finite"), "."]);
        return Working::ending_in(document, true);
    }
    note_useless_rules(&mut document, original);
    document.paragraph(
        "There are infinitely many words just if a nonterminal derives itself with a symbol beside it. So a rule is sought \
         that leads back to its left side, and whose other parts can derive more than ε.",
    );
    let used = |left| grammar.rules_of(left).iter().flat_map(Rule::nonterminals).map(|it| it.0).collect();
    let edges: Vec<Vec<u32>> = grammar.nonterminals().map(used).collect();
    let below: Vec<Vec<bool>> = grammar.nonterminals().map(|top| reached(&edges, [top.0])).collect();
    let has_terminal = |rule: &Rule| rule.right.iter().any(|element| element.terminal().is_some());
    let writes = |top: Nonterminal| {
        grammar.rules().iter().any(|rule| below[top.index()][rule.left.index()] && has_terminal(rule))
    };
    let writes: Vec<bool> = grammar.nonterminals().map(writes).collect();
    let grows = |rule: &&Rule| {
        let solid = |element: &&Element| element.nonterminal().is_none_or(|it| writes[it.index()]);
        rule.nonterminals().any(|it| below[it.index()][rule.left.index()])
            && rule.right.iter().filter(solid).count() > 1
    };
    let mut table = Table::titled(["", "leads to", "grows by"]).with_row_titles(1);
    for left in grammar.nonterminals() {
        let onward = reached(&edges, edges[left.index()].iter().copied());
        let growth = grammar.rules_of(left).iter().find(grows);
        let growth = growth.map_or("-".into(), |rule| Cell::marked(show::rule(grammar, rule), Mark::Notable));
        table.row([grammar.name(left).into(), show::set(grammar.names_in(&onward)).into(), growth]);
    }
    let growth = grammar.rules().iter().find(grows);
    document.table(table).paragraph(match growth {
        None => text!["There is no such rule, so the language ", strong("is finite"), "."],
        Some(rule) => text![
            formal(show::rule(grammar, rule)),
            " can be used again and again, for ever longer words, so the language ",
            strong("is infinite"),
            "."
        ],
    });
    Working::ending_in(document, growth.is_none())
}
