//! A regex made shorter, one identity at a time.

use super::{Working, show};
use crate::document::{Cell, Document, Table, formal, limits, text};
use crate::theory::budget::{Budget, Stop};
use crate::theory::regex::{Regex, Rewrite, Route, Simplification};

/// `= regex` beside its identity, for each rewrite that changes what is written.
pub(super) fn lines(first: &Regex, rewrites: &[Rewrite]) -> Vec<[Cell; 2]> {
    let mut before = show::regex(first);
    let changes = rewrites.iter().filter_map(|Rewrite { law, regex }| {
        let after = show::regex(regex);
        (std::mem::replace(&mut before, after.clone()) != after)
            .then(|| [format!("= {after}").into(), (*law).into()])
    });
    changes.collect()
}

/// `simplify(R)`
pub(crate) fn simplify(regex: &Regex, budget: &Budget) -> Result<Working, Stop> {
    let Simplification { rewrites, route, result } = regex.simplify(budget)?;
    let mut document = Document::new();
    let mut last = show::regex(regex);
    match rewrites.map(|(plain, rewrites)| (lines(&plain, &rewrites), plain, rewrites)) {
        None => document.cut("The regex has too many parts to go through one by one."),
        Some((lines, ..)) if lines.is_empty() => document.paragraph("None of the usual identities applies."),
        Some((lines, plain, rewrites)) => {
            document.paragraph(
                "Identities are applied from the inside out, with any shorthands written in full.",
            );
            let (first, count) = (vec![format!("  {}", show::regex(&plain)).into()], lines.len() + 1);
            let rows = [first].into_iter().chain(lines.into_iter().map(Vec::from).take(limits::ROWS));
            show::table_of(&mut document, Table::titled(["regex", "by"]), rows, count);
            last = show::regex(&rewrites[rewrites.len() - 1].regex);
            &mut document
        }
    };
    let shown = show::regex(&result);
    match route {
        Route::Unchanged => document.paragraph("Nothing shorter than the regex as it is written was found."),
        Route::Identities if shown == last => &mut document,
        Route::Identities => document.paragraph(text!["With shorthands, that is ", formal(shown), "."]),
        Route::Automaton => document.paragraph(text![
            "Eliminating the states of an automaton for the same words gives the shorter ",
            formal(shown),
            ".",
        ]),
    };
    Ok(Working::ending_in(document, result.into()))
}
