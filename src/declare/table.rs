//! A machine written as a table, with a row for each state and a column for each symbol.

use std::slice;

use rustc_hash::FxHashMap;

use super::settings::Setting;
use super::states::States;
use super::transitions::{self, Control, Machine, Rule};
use super::{Declaration, Findings, mistakes, symbols};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::source::Span;
use crate::syntax::body::{Form, Row, Term, TokenKind, Transition};
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::{StateId, StateSet};

/// The rows are read before the cells, for they give the states their order.
pub struct Table<'s, M: Machine> {
    heading: Span,
    /// The first title, if it may be meant for the column of states.
    corner: Option<Span>,
    /// What each column reads, or `None` after a mistake.
    columns: Vec<Option<M::Reads>>,
    rows: Vec<(StateId, Box<Row<'s>>, Span)>,
    /// Whether the body has rules outside the table too.
    pub has_rules: bool,
}

fn malformed(message: impl Into<String>, span: Span, label: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::MalformedTable, message).at(span, label)
}

pub fn no_state(row: Span) -> Diagnostic {
    malformed("a row starts with its state", row, "expected a state, after `->` or `*` if need be")
        .help("a name such as `{p,q}` goes in backticks")
}

impl<'s, M: Machine> Table<'s, M> {
    /// `None` if a limit was reached, or if it is ruled with bars, after which nothing in it makes sense.
    pub fn read(
        heading: &Setting<'s>,
        declaration: &Declaration<'s>,
        machine: &mut M,
        control: &mut Control,
        findings: &mut Findings,
    ) -> Option<Self> {
        if let Some(bar) = ruling(heading, declaration) {
            let error = malformed("cells are separated by spaces", bar, "a bar between cells");
            findings.push(error.help("leave out the bars, and any line of dashes under the symbols"));
            return None;
        }
        let mut table = Table {
            heading: heading.span,
            corner: heading.terms.first().filter(|title| is_corner_label(title)).map(Term::span),
            columns: columns(heading, machine, findings),
            rows: Vec::new(),
            has_rules: false,
        };
        let errors_before = findings.diagnostics.error_count();
        let mut has_row = StateSet::default();
        for line in declaration.lines() {
            declaration.within_limits(declaration.budget.spend(4 * line.span.range().len()), findings)?;
            match line.form {
                Form::Row(row) => match read_state(&row, line.span, control, findings) {
                    Some(state) if has_row.insert(state) => table.rows.push((state, row, line.span)),
                    Some(state) if !findings.diagnostics.is_full() => {
                        let message = format!("the state `{}` has two rows", control.states.name(state));
                        let earlier =
                            table.rows.iter().find(|row| row.0 == state).map_or(line.span, |row| row.2);
                        findings
                            .push(malformed(message, line.span, "its second row").at(earlier, "its first"));
                    }
                    _ => {}
                },
                Form::Broken(broken) if broken.is_in_table => {
                    mistakes::report(&broken, line.span, machine.shape(), findings)
                }
                Form::Setting(_) => {}
                _ => table.has_rules = true,
            }
        }
        // A target with no row is a slip, unless rules outside the table can give it moves.
        if !table.has_rules && findings.diagnostics.error_count() == errors_before {
            control.states.close(heading.name_span, "each state has a row in this table");
        }
        Some(table)
    }

    pub fn read_cells(
        self,
        machine: &mut M,
        states: &mut States,
        budget: &Budget,
        findings: &mut Findings,
    ) -> Result<(), Stop> {
        let mut lengths = self.rows.iter().map(|(_, row, _)| row.cells.len());
        if self.columns.is_empty() && lengths.any(|cells| cells > 0) {
            let error = malformed("this table has no columns", self.heading, "expected symbols after this");
            findings.push(error.help("write the symbols on this line, as in `table: 0 1`"));
            return Ok(());
        }
        if let Some(corner) = self.corner
            && !self.rows.is_empty()
            && lengths.all(|cells| cells + 1 == self.columns.len())
        {
            if self.columns[0].is_some() {
                let error =
                    malformed("the column of states has no title", corner, "this is read as a symbol");
                findings.push(error.help("leave it out, so that only the symbols follow `table:`"));
            }
            return Ok(());
        }
        // One transition is filled in again for each cell, which spares a large table an allocation each.
        let mut rule = Transition { left: Vec::new(), results: vec![Vec::new()] };
        for (state, row, span) in self.rows {
            if let Some(comma) = row.comma {
                let error = malformed("cells are separated by spaces", comma, "a comma outside braces");
                findings.push(error.help("several targets in one cell are written `{p,q}`"));
                continue;
            } else if row.cells.len() != self.columns.len() {
                findings.push(miscounted(
                    states.name(state),
                    (row.cells.len(), span),
                    (self.columns.len(), self.heading),
                ));
                continue;
            }
            for (cell, reads) in row.cells.into_iter().zip(&self.columns) {
                let (span, is_dash) = (cell.span(), cell.is("-") || cell.is("—"));
                rule.results[0].clear();
                rule.results[0].push(cell);
                let results = match is_dash {
                    true => Some(Default::default()),
                    false => transitions::results(machine, &rule, states, findings),
                };
                if let (Some(results), Some(reads)) = (results, reads) {
                    machine.add(
                        Rule { sources: &[state], reads, results: &results, states, span },
                        budget,
                        findings,
                    )?;
                }
            }
        }
        Ok(())
    }
}

fn miscounted(state: &str, (cells, row): (usize, Span), (columns, heading): (usize, Span)) -> Diagnostic {
    let (wanted, found) = (wording::count(columns, "column"), wording::count(cells, "cell"));
    let message = format!("the row of `{state}` has {found}, but the table has {wanted}");
    malformed(message, row, found).at(heading, wanted).help(match cells < columns {
        true => "write `-` where there is no move",
        false => "several targets in one cell are written `{p,q}`",
    })
}

/// What textbooks print in the top left corner of a table.
fn is_corner_label(title: &Term<'_>) -> bool {
    let known = ["δ", "Δ", "delta", "Q", "state", "states"];
    title.word().filter(|title| title.is_bare()).is_some_and(|title| {
        known.iter().any(|label| title.text.eq_ignore_ascii_case(label)) || title.text.contains(['\\', '/'])
    })
}

/// A bar that can only be a line between cells, and not a choice.
fn ruling(heading: &Setting<'_>, declaration: &Declaration<'_>) -> Option<Span> {
    let in_heading = heading.stray.as_ref().filter(|stray| stray.kind == TokenKind::Bar).map(|bar| bar.span);
    let mut after_heading = declaration.lines().filter(|line| line.span > heading.span);
    in_heading.or_else(|| match after_heading.next()?.form {
        Form::Row(row) => row
            .state
            .choices()
            .get(1)
            .filter(|_| matches!(row.state, Term::Choice(_)))
            .map(|_| row.state.span()),
        Form::Broken(row) => {
            row.tokens.iter().take(3).find(|it| it.kind == TokenKind::Bar).map(|bar| bar.span)
        }
        _ => None,
    })
}

fn columns<M: Machine>(
    heading: &Setting<'_>,
    machine: &mut M,
    findings: &mut Findings,
) -> Vec<Option<M::Reads>> {
    heading.report_stray(findings);
    let mut seen = FxHashMap::default();
    let read_title = |title: &Term<'_>| {
        let reads = machine.reads(slice::from_ref(title), findings)?;
        for word in title.words() {
            for symbol in symbols::spelled_out(word, &mut Findings::default()) {
                // `ε` is one column however it is spelled, and `any` another than `'any'`.
                let text = if symbol.is_epsilon(|_| true) { "".into() } else { symbol.text.to_string() };
                let is_keyword = symbol.is("any") || symbol.is("other");
                if let Some(earlier) = seen.insert((text, is_keyword), word.span) {
                    let error = malformed("this symbol has two columns", word.span, "its second column");
                    findings.push(error.at(earlier, "its first"));
                    return None;
                }
            }
        }
        Some(reads)
    };
    heading.terms.iter().map(read_title).collect()
}

/// The state of a row, whose marks are noted.
fn read_state(row: &Row<'_>, span: Span, control: &mut Control, findings: &mut Findings) -> Option<StateId> {
    findings.start_was_meant |= row.start.is_some();
    let Some(name) = row.state.word().filter(|name| !name.is("-")) else {
        findings.push(no_state(span));
        return None;
    };
    let state = control.states.resolve(name, findings)?;
    control.starts.extend(row.start.map(|arrow| (state, arrow.to(name.span))));
    if row.accepts {
        control.accepting.insert(state);
    }
    Some(state)
}
