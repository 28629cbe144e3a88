//! The CYK table, the two trees of an ambiguous word, and the repetition that pumps.

use super::{derivations, show};
use crate::document::{Cell, Document, Mark, Table, Text, formal, limits, strong, text};
use crate::explain::regular::{Working, show_split};
use crate::theory::alphabet::{Symbol, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::tables::CykTable;
use crate::theory::grammar::{ChomskyMethod, Element, Grammar, Pumping, Steps};

/// `w in G`
pub(crate) fn membership(grammar: &Grammar, written: &str, budget: &Budget) -> Result<Working<bool>, Stop> {
    let mut document = Document::new();
    let word = match grammar.alphabet().split_or_locate(written) {
        Ok(word) => word,
        Err(offset) => return Ok(show::not_a_word(grammar.alphabet(), written, offset)),
    };
    if word.is_empty() {
        let nullable = grammar.nullable();
        let accepted = nullable[grammar.start().index()];
        document.paragraph(text![
            "The empty word needs no table. The nonterminals that derive it are ",
            formal(show::set(grammar.names_in(&nullable))),
            "."
        ]);
        document.paragraph(verdict(grammar, accepted, "among them"));
        return Ok(Working::ending_in(document, accepted));
    }
    if word.len() > limits::COLUMNS {
        return Ok(Working::cut(document, format!("The table would have {} columns", word.len())));
    }
    if let Some(cut) = show::too_large("grammar", grammar.rules().len()) {
        return Ok(cut);
    }

    // Lewis and Papadimitriou's form, with terminals in pairs, serves as well as Chomsky's.
    let is_binary =
        grammar.rules().iter().all(|rule| matches!(rule.right[..], [Element::Terminal(_)] | [_, _]));
    let normal = if grammar.is_cnf() || is_binary {
        grammar.clone()
    } else {
        let normal = grammar.cnf(ChomskyMethod::Polynomial, &mut Steps::default(), budget)?;
        document.paragraph(text![
            "CYK needs Chomsky normal form, so the grammar is converted first; ",
            formal("explain cnf(…)"),
            " shows how."
        ]);
        show::grammar(&mut document, &normal);
        normal
    };
    let cyk = CykTable::new(&normal, &word, budget)?;
    let accepted = cyk.cell(0, word.len()).contains(&normal.start());
    document.paragraph(text![
        "A cell holds the nonterminals that derive the part of the word that starts in its column and has its row's ",
        "length. A is in it if there is a rule ",
        formal("A → B C"),
        " and a way to cut the part in two so that B derives the first piece and C the second."
    ]);
    document.table(triangle(&normal, &cyk, &word, accepted)).paragraph(verdict(
        &normal,
        accepted,
        "in the top cell",
    ));
    if let Some(tree) = grammar.parse(&word, budget)? {
        show::tree(document.paragraph("A parse tree, in the grammar as it was written:"), &tree);
    }
    Ok(Working::ending_in(document, accepted))
}

fn verdict(grammar: &Grammar, accepted: bool, place: &str) -> Text {
    let (verdict, is) = if accepted { ("Accepted", "is") } else { ("Rejected", "is not") };
    text![strong(verdict), ": the start, ", formal(grammar.name(grammar.start())), format!(", {is} {place}.")]
}

fn triangle(grammar: &Grammar, cyk: &CykTable, word: &[Symbol], accepted: bool) -> Table {
    let symbols = word.iter().map(|&symbol| formal(show::symbol(grammar.alphabet(), symbol)));
    let mut table =
        Table::default().with_row_titles(1).with_footer(std::iter::once(Text::default()).chain(symbols));
    for length in (1..=word.len()).rev() {
        let cells = (0..=word.len() - length).map(|start| {
            let members = show::set(cyk.cell(start, length).iter().map(|&member| grammar.name(member)));
            let mark = (length == word.len()).then_some(if accepted { Mark::Good } else { Mark::Bad });
            Cell { mark, ..members.into() }
        });
        table.row(std::iter::once(length.to_string().into()).chain(cells));
    }
    table
}

/// `ambiguity(G, n)`
pub(crate) fn ambiguity(
    grammar: &Grammar,
    limit: usize,
    budget: &Budget,
) -> Result<Working<Option<Word>>, Stop> {
    let mut document = Document::new();
    let Some(word) = grammar.ambiguity(limit, budget)? else {
        document.paragraph(format!(
            "No word of length at most {limit} has two parse trees. That says nothing of longer words, for no \
             algorithm tells of every grammar whether it is ambiguous."
        ));
        return Ok(Working::ending_in(document, None));
    };
    document.paragraph(text![
        "The shortest word with two parse trees is ",
        formal(show::word(grammar.alphabet(), &word)),
        ", so the grammar is ",
        strong("ambiguous"),
        "."
    ]);
    let trees = grammar.trees(&word, 2, budget)?;
    let titled = || trees.iter().zip(["first", "second"]);
    document.side_by_side(titled().map(|(tree, ordinal)| {
        let mut panel = Document::new();
        show::tree(panel.heading(format!("The {ordinal} tree")), tree);
        panel
    }));
    for (tree, ordinal) in titled().filter(|(tree, _)| tree.size() <= limits::ROWS) {
        derivations::chain(
            document.paragraph(format!("The leftmost derivation of the {ordinal}:")),
            tree,
            false,
            budget,
        )?;
    }
    Ok(Working::ending_in(document, Some(word)))
}

/// `pump(G, w)`, given the split that was found.
pub(crate) fn pump(grammar: &Grammar, pumping: &Pumping) -> Document {
    let repeated = grammar.name(pumping.repeated);
    let spell = |part: &[Symbol]| show::word(grammar.alphabet(), part);
    let around = |before: &[Symbol], after: &[Symbol]| {
        let side = |part: &[Symbol]| (!part.is_empty()).then(|| spell(part));
        show::joined([side(before), Some(repeated.to_owned()), side(after)].into_iter().flatten(), " ")
    };
    let [u, v, x, y, z] = &pumping.parts;
    let mut document = Document::new();
    document.heading("The loop").paragraph(text![
        "In this parse tree, ",
        formal(repeated),
        " occurs below itself."
    ]);
    show::tree(&mut document, &pumping.tree);
    document.list([
        text![
            "down to the upper one: ",
            formal(format!("{} ⇒* {}", grammar.name(grammar.start()), around(u, z)))
        ],
        text!["from there to the lower one: ", formal(format!("{repeated} ⇒* {}", around(v, y)))],
        text!["below the lower one: ", formal(format!("{repeated} ⇒* {}", spell(x)))],
    ]);
    document
        .paragraph("The middle derivation can be left out or repeated any number of times.")
        .heading("The split");
    show_split(&mut document, grammar.alphabet(), &[u, v, x, y, z], usize::MAX);
    document
}
