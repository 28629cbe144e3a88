//! A finite automaton written as a table.

use std::ops::Range;

use smallvec::SmallVec;

use super::Draft;
use crate::check::bodies::settings::{Setting, Settings};
use crate::check::bodies::symbols::{Read, with_ranges_joined};
use crate::check::bodies::{Declaration, Findings};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::source::Span;
use crate::syntax::body::{Line, Token, TokenKind, span_of};
use crate::theory::states::{StateId, StateSet};

/// What a column reads, or `None` after a mistake.
type Column = Option<SmallVec<[(Read, Span); 2]>>;

/// The rows are read first, for they give the states their order.
pub struct Table<'s> {
    heading: Span,
    /// The first title, if it may be meant for the column of states.
    corner: Option<Span>,
    columns: Vec<Column>,
    rows: Vec<Row<'s>>,
    /// The offsets from the heading to the next setting.
    extent: Range<usize>,
}

struct Row<'s> {
    state: StateId,
    cells: Vec<Token<'s>>,
    span: Span,
}

fn malformed(message: impl Into<String>, span: Span, label: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::MalformedTable, message).at(span, label)
}

impl<'s> Table<'s> {
    /// `None` if a limit was reached, or if it is ruled with bars, after which nothing in it makes sense.
    pub fn read(
        heading: &Setting<'s>,
        settings: &Settings<'s>,
        declaration: &Declaration<'s>,
        draft: &mut Draft<'_>,
        findings: &mut Findings,
    ) -> Option<Self> {
        let later_settings =
            settings.iter().map(|setting| setting.span.start()).filter(|&start| start > heading.span.start());
        let extent = heading.span.start()..later_settings.min().unwrap_or(usize::MAX);
        let first_row = declaration.rule_lines().find(|line| extent.contains(&line.span.start()));
        if let Some(bar) = ruling(&heading.tokens, first_row.as_ref().map_or(&[], |row| &row.tokens)) {
            let error = malformed("cells are separated by spaces", bar, "a bar between cells");
            findings.push(error.help("leave out the bars, and any line of dashes under the symbols"));
            return None;
        }
        let mut table = Table {
            heading: heading.span,
            corner: heading.tokens.first().filter(|title| is_corner_label(title)).map(|title| title.span),
            columns: columns(heading, draft, findings),
            rows: Vec::new(),
            extent,
        };
        let errors_before = findings.diagnostics.error_count();
        let (mut has_row, mut has_rules) = (StateSet::default(), false);
        for line in declaration.rule_lines() {
            declaration.within_limits(declaration.budget.spend(8 * line.tokens.len()), findings)?;
            if !table.has(&line) {
                has_rules = true;
            } else if let Some(row) = read_row(line, draft, findings) {
                if has_row.insert(row.state) {
                    table.rows.push(row);
                } else if !findings.diagnostics.is_full()
                    && let Some(earlier) = table.rows.iter().find(|earlier| earlier.state == row.state)
                {
                    let message = format!("the state `{}` has two rows", draft.states.name(row.state));
                    findings
                        .push(malformed(message, row.span, "its second row").at(earlier.span, "its first"));
                }
            }
        }
        // A target with no row is a slip, unless rules outside the table can give it moves.
        if !has_rules && findings.diagnostics.error_count() == errors_before {
            draft.states.close(heading.name_span, "each state has a row in this table");
        }
        Some(table)
    }

    pub fn has(&self, line: &Line<'_>) -> bool {
        self.extent.contains(&line.span.start())
    }

    /// `None` if a limit was reached.
    pub fn read_cells(
        self,
        draft: &mut Draft<'_>,
        declaration: &Declaration<'_>,
        findings: &mut Findings,
    ) -> Option<()> {
        if self.columns.is_empty() && self.rows.iter().any(|row| !row.cells.is_empty()) {
            let error = malformed("this table has no columns", self.heading, "expected symbols after this");
            findings.push(error.help("write the symbols on this line, as in `table: 0 1`"));
            return Some(());
        }
        if let Some(corner) = self.corner
            && !self.rows.is_empty()
            && self.rows.iter().all(|row| groups(&row.cells).len() + 1 == self.columns.len())
        {
            if self.columns[0].is_some() {
                let error =
                    malformed("the column of states has no title", corner, "this is read as a symbol");
                findings.push(error.help("leave it out, so that only the symbols follow `table:`"));
            }
            return Some(());
        }
        for row in &self.rows {
            let cells = groups(&row.cells);
            if let Some(comma) = cells.iter().find(|cell| cell[0].kind == TokenKind::Comma) {
                let error =
                    malformed("cells are separated by spaces", comma[0].span, "a comma outside braces");
                findings.push(error.help("several targets in one cell are written `{p,q}`"));
            } else if cells.len() != self.columns.len() {
                findings.push(self.miscounted(row, cells.len(), draft));
            } else {
                for (cell, reads) in cells.into_iter().zip(&self.columns) {
                    let is_dash = matches!(cell, [only] if only.is_item("-") || only.is_item("—"));
                    let targets =
                        if is_dash { Some(SmallVec::new()) } else { draft.states_in(cell, findings) };
                    let (Some(targets), Some(reads)) = (targets, reads) else { continue };
                    let span = span_of(cell, row.span);
                    let added =
                        draft.add_moves(&[row.state], reads, &targets, span, declaration.budget, findings);
                    declaration.within_limits(added, findings)?;
                }
            }
        }
        Some(())
    }

    fn miscounted(&self, row: &Row<'_>, cells: usize, draft: &Draft<'_>) -> Diagnostic {
        let (columns, found) = (wording::count(self.columns.len(), "column"), wording::count(cells, "cell"));
        let message =
            format!("the row of `{}` has {found}, but the table has {columns}", draft.states.name(row.state));
        let error = malformed(message, row.span, found).at(self.heading, columns);
        if cells < self.columns.len() {
            error.help("write `-` where there is no move")
        } else {
            error.help("several targets in one cell are written `{p,q}`")
        }
    }
}

/// What textbooks print in the top left corner of a table.
fn is_corner_label(title: &Token<'_>) -> bool {
    let known = ["δ", "Δ", "delta", "Q", "state", "states"];
    title.kind == TokenKind::Item
        && (known.iter().any(|label| title.text.eq_ignore_ascii_case(label))
            || title.text.contains(['\\', '/']))
}

/// A bar that can only be a line between cells, and not a choice.
fn ruling(heading: &[Token<'_>], first_row: &[Token<'_>]) -> Option<Span> {
    let name_and_next = first_row.iter().skip_while(|token| is_mark(token)).take(2);
    let mut edges = heading.first().into_iter().chain(heading.last()).chain(name_and_next);
    edges.find(|token| token.kind == TokenKind::Bar).map(|bar| bar.span)
}

fn is_mark(token: &Token<'_>) -> bool {
    token.kind == TokenKind::Arrow || token.is_item("*")
}

fn columns(heading: &Setting<'_>, draft: &mut Draft<'_>, findings: &mut Findings) -> Vec<Column> {
    let tokens = with_ranges_joined(&heading.tokens);
    let mut seen = rustc_hash::FxHashMap::default();
    let titles = groups(&tokens).into_iter().filter(|title| title[0].kind != TokenKind::Comma);
    let read_title = |title| {
        let reads = draft.symbols.reads(title, &draft.shape, findings)?;
        for &(read, span) in &reads {
            if let Some(earlier) = seen.insert(read, span) {
                findings.push(
                    malformed("this symbol has two columns", span, "its second column")
                        .at(earlier, "its first"),
                );
                return None;
            }
        }
        Some(reads)
    };
    titles.map(read_title).collect()
}

/// Reads a row's marks and its state, and keeps the rest for later.
fn read_row<'s>(line: Line<'s>, draft: &mut Draft<'_>, findings: &mut Findings) -> Option<Row<'s>> {
    let mut tokens = line.tokens.into_iter().peekable();
    let (mut start, mut accepts) = (None, false);
    while let Some(mark) = tokens.next_if(is_mark) {
        if mark.kind == TokenKind::Arrow { start = Some(mark.span) } else { accepts = true }
    }
    findings.start_was_meant |= start.is_some();
    let name = tokens.next().map(|name| match name.text.strip_prefix('*') {
        Some(rest) if name.kind == TokenKind::Item => {
            accepts = true;
            let star = name.span.range().len().saturating_sub(rest.len());
            Token::new(name.kind, rest.to_owned(), name.span.part(star..usize::MAX / 2))
        }
        _ => name,
    });
    let cells: Vec<Token<'s>> = tokens.collect();
    findings.push(match (line.fault, name) {
        (Some(fault), _) => fault,
        _ if cells.iter().any(|token| token.kind == TokenKind::Arrow) => {
            malformed("a rule cannot stand in a table", line.span, "not a row")
                .note("the rows of a table run to the next setting, or to the end of the body")
                .help("move the rule above `table:`")
        }
        (_, Some(name)) if name.is_value() && !name.is_item("-") => {
            let state = draft.states.resolve(&name, findings)?;
            draft.starts.extend(start.map(|arrow| (state, arrow.to(name.span))));
            if accepts {
                draft.accepting.insert(state);
            }
            return Some(Row { state, cells, span: line.span });
        }
        _ => malformed(
            "a row starts with its state",
            line.span,
            "expected a state, after `->` or `*` if need be",
        )
        .help("a name such as `{p,q}` goes in backticks"),
    });
    None
}

/// The cells of a row: single tokens, sets in braces, and choices joined by `|`.
fn groups<'t, 's>(tokens: &'t [Token<'s>]) -> Vec<&'t [Token<'s>]> {
    let mut depth = 0usize;
    let together = |left: &Token<'_>, right: &Token<'_>| {
        match left.kind {
            TokenKind::OpenBrace => depth += 1,
            TokenKind::CloseBrace => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > 0 || left.kind == TokenKind::Bar || right.kind == TokenKind::Bar
    };
    tokens.chunk_by(together).collect()
}
