//! A machine written as a table, with a row for each state and a column for each symbol.

use std::slice;

use rustc_hash::{FxHashMap, FxHashSet};

use super::settings::Setting;
use super::transitions::{self, Control, Machine, Rule};
use super::{Declaration, Findings, mistakes, symbols};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::kinds::{Field, Kind};
use crate::source::Span;
use crate::syntax::body::{self, Form, Row, Term, TokenKind, Transition, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::{StateId, StateSet};

/// The rows are read before the cells, for they give the states their order.
pub struct Table<'s, M: Machine> {
    heading: Span,
    /// The first title, if it may be meant for the column of states.
    corner: Option<Span>,
    /// What each column reads, or `None` after a mistake.
    columns: Vec<Option<M::Reads>>,
    rows: Vec<Cells<'s>>,
    /// The last column has the outputs of a Moore machine's states.
    has_outputs: bool,
    /// Whether the body has rules outside the table too.
    pub has_rules: bool,
}

struct Cells<'s> {
    state: StateId,
    cells: Box<[Term<'s>]>,
    span: Span,
    comma: Option<Span>,
}

fn malformed(message: impl Into<String>, span: Span, label: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::MalformedTable, message).at(span, label)
}

pub fn no_state(row: Span) -> Diagnostic {
    malformed("a row starts with its state", row, "expected a state, after `->` or `*` if need be")
        .help("only a `dfa` has sets as its states; any other name of several parts goes in backticks")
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
        let is_output = |title: &Term<'_>| ["output", "Output", "out"].iter().any(|name| title.is(name));
        let has_outputs = declaration.kind == Kind::Moore && heading.terms.last().is_some_and(is_output);
        let titles = &heading.terms[..heading.terms.len() - usize::from(has_outputs)];
        heading.report_stray(findings);
        if let Some(error) = transposed(heading, declaration) {
            findings.push(error);
            return None;
        }
        let mut table = Table {
            has_outputs,
            heading: heading.span,
            corner: heading.terms.first().filter(|title| is_corner_label(title)).map(Term::span),
            columns: columns(titles, machine, findings),
            rows: Vec::new(),
            has_rules: false,
        };
        let errors_before = findings.diagnostics.error_count();
        let mut has_row = StateSet::default();
        for line in declaration.lines() {
            declaration.within_limits(declaration.budget.spend(4 * line.span.range().len()), findings)?;
            match line.form {
                Form::Row(row) => match read_state(&row, line.span, control, findings) {
                    Some(state) if has_row.insert(state) => table.rows.push(Cells {
                        state,
                        cells: row.cells.into(),
                        span: line.span,
                        comma: row.comma,
                    }),
                    Some(state) if !findings.diagnostics.is_full() => {
                        let message = format!("the state `{}` has two rows", control.states.name(state));
                        let earlier = table
                            .rows
                            .iter()
                            .find(|row| row.state == state)
                            .map_or(line.span, |row| row.span);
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
        control: &mut Control,
        budget: &Budget,
        findings: &mut Findings,
    ) -> Result<(), Stop> {
        let (states, width) = (&mut control.states, self.columns.len() + usize::from(self.has_outputs));
        let mut lengths = self.rows.iter().map(|row| row.cells.len());
        if width == 0 && lengths.any(|cells| cells > 0) {
            let error = malformed("this table has no columns", self.heading, "expected symbols after this");
            findings.push(error.help("write the symbols on this line, as in `table: 0 1`"));
            return Ok(());
        }
        if let Some(corner) = self.corner
            && !self.rows.is_empty()
            && lengths.all(|cells| cells + 1 == width)
        {
            if self.columns[0].is_some() {
                let error =
                    malformed("the column of states has no title", corner, "this is read as a symbol");
                findings.push(error.help("leave it out, so that only the symbols follow `table:`"));
            }
            return Ok(());
        }
        // One transition is filled in again for each cell, which spares a large table an allocation each.
        let mut rule = Transition::new(Vec::new(), Vec::new());
        let kind = machine.shape().kind;
        for Cells { state, cells, span, comma } in self.rows {
            if let Some(comma) = comma {
                let error = malformed("cells are separated by spaces", comma, "a comma outside braces");
                findings.push(error.help(cell_help(kind)));
                continue;
            } else if cells.len() != width {
                findings.push(miscounted(
                    states.name(state),
                    (cells.len(), span),
                    (width, self.heading),
                    kind,
                ));
                continue;
            }
            match cells.last().filter(|_| self.has_outputs) {
                Some(Term::Word(output)) => control.outputs.push((state, output.clone().into_owned())),
                Some(other) => {
                    findings.push(malformed("an output is one text", other.span(), "not a single text"))
                }
                None => {}
            }
            for (cell, reads) in cells.into_iter().zip(&self.columns) {
                let (span, is_dash) = (cell.span(), cell.is_dash());
                if kind.fields().1.is_empty()
                    && let [result] = &mut rule.results[..]
                {
                    result[0] = cell;
                } else {
                    rule.results = body::results_in(vec![cell], Some(kind));
                }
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

fn miscounted(
    state: &str,
    (cells, row): (usize, Span),
    (columns, heading): (usize, Span),
    kind: Kind,
) -> Diagnostic {
    let (wanted, found) = (wording::count(columns, "column"), wording::count(cells, "cell"));
    let message = format!("the row of `{state}` has {found}, but the table has {wanted}");
    malformed(message, row, found).at(heading, wanted).help(match cells < columns {
        true => "write `-` where there is no move",
        false => cell_help(kind),
    })
}

fn cell_help(kind: Kind) -> &'static str {
    match kind.fields().1 {
        [] => "several targets in one cell are written `{p,q}`",
        [Field::Output] => "a cell is the state and the output, as in `q/x`",
        _ => "a cell is a tuple, as in `(q, x, R)`",
    }
}

/// The report of a table whose cells name its columns, and none of its rows.
fn transposed(heading: &Setting<'_>, declaration: &Declaration<'_>) -> Option<Diagnostic> {
    let titles: FxHashSet<&str> =
        heading.terms.iter().flat_map(Term::words).map(|title| &*title.text).collect();
    let mut has_target = false;
    for line in declaration.lines() {
        match line.form {
            Form::Row(row) if row.start.is_none() && !titles.contains(&*row.state.to_string()) => {
                for target in row.cells.iter().flat_map(Term::words).filter(|it| !it.is("-") && !it.is("∅"))
                {
                    let is_title = |mark| titles.contains(&*format!("{mark}{}", target.text));
                    has_target = Some(true).filter(|_| is_title("") || is_title("*"))?;
                }
            }
            Form::Setting(_) => {}
            _ => return None,
        }
    }
    has_target.then(|| {
        malformed("this table has its states across the top", heading.span, "these are read as symbols")
            .help("turn it round: the symbols follow `table:`, and each state has a row")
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
    titles: &[Term<'_>],
    machine: &mut M,
    findings: &mut Findings,
) -> Vec<Option<M::Reads>> {
    let mut seen = FxHashMap::default();
    let read_title = |title: &Term<'_>| {
        // Only an arrow can read a regex.
        let symbol =
            title.word().filter(|it| it.is_regex()).map(|it| Term::Word(Word::symbol(&*it.text, it.span)));
        let reads = machine.reads(slice::from_ref(symbol.as_ref().unwrap_or(title)), findings)?;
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
    titles.iter().map(read_title).collect()
}

/// The state of a row, whose marks are noted.
fn read_state(row: &Row<'_>, span: Span, control: &mut Control, findings: &mut Findings) -> Option<StateId> {
    findings.start_was_meant |= row.start.is_some();
    let compound = control.states.compound.state(&row.state);
    let Some(name) = compound.as_ref().or(row.state.word()).filter(|name| !name.is("-")) else {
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
