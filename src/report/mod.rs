//! Records a run as a [`Report`] while another host shows it, for `--report` and for the playground.

mod values;

use std::sync::Arc;

use self::values::MOST_BYTES;
use crate::diagnostic::{self, Diagnostic, Style, wording};
use crate::document::{Block, Document, Problem, Report, Statement, Verdict};
use crate::fault::Outcome;
use crate::interpret::{Event, EventContext, Host};
use crate::session::COMMAND_LINE;
use crate::source::{SourceFile, Span};
use crate::value::Value;

// A loop can give any amount of output. Each statement keeps this much of it.
const MOST_LINES: usize = 1000;
const MOST_DOCUMENTS: usize = 50;
const MOST_SOURCE_LINES: usize = 200;

pub struct Recorder<'a> {
    console: &'a mut dyn Host,
    report: Report,
    /// The script, and how far into it the statements so far reach.
    read: Option<(Arc<SourceFile>, usize)>,
    /// What the current statement has given.
    tally: Tally,
}

#[derive(Default)]
struct Tally {
    lines: usize,
    documents: usize,
    left_out: usize,
}

impl<'a> Recorder<'a> {
    pub fn new(title: String, console: &'a mut dyn Host) -> Self {
        Self { console, report: Report { title, ..Report::default() }, read: None, tally: Tally::default() }
    }

    pub fn finish(mut self) -> Report {
        self.close_statement();
        if let Some((file, read)) = &self.read {
            let rest = &file.text[*read..];
            if rest
                .lines()
                .all(|line| comment(line).is_some() || line.trim_matches([' ', '\t', ';']).is_empty())
            {
                self.report.closing = paragraphs(rest);
            } else {
                self.report.closing.cut("The run stopped here, and the rest of the file was not run.");
            }
        }
        self.report
    }

    fn open_statement(&mut self, span: Span, file: &Arc<SourceFile>) {
        self.close_statement();
        let read = self.read.as_ref().filter(|(last, _)| last.id == file.id).map_or(0, |&(_, read)| read);
        // A comment on the statement's last line belongs to it.
        let line_end = file.line_range(file.line_index(span.end())).end.max(span.end());
        let end = if comment(&file.text[span.end()..line_end]).is_some() { line_end } else { span.end() };
        let source = clipped(&file.text[span.start()..end]);
        let is_option = file.name == COMMAND_LINE;
        self.report.statements.push(Statement {
            comments: paragraphs(&file.text[read.min(span.start())..span.start()]),
            line: (!is_option).then(|| file.line_index(span.start()) + 1),
            source: if is_option { format!("--import {}", clipped(&file.text)) } else { source },
            ..Statement::default()
        });
        self.read = (!is_option).then(|| (file.clone(), end));
    }

    /// The error that ends a run comes after its statement has finished, so this waits for the next.
    fn close_statement(&mut self) {
        let left_out = std::mem::take(&mut self.tally).left_out;
        let Some(statement) = self.report.statements.last_mut() else { return };
        if left_out > 0 {
            statement.output.cut(format!("Left out here: {}.", wording::count(left_out, "more result")));
        }
        let first_word =
            statement.source.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '\'').next();
        if first_word == Some("assert") && statement.problems.iter().all(|problem| !problem.is_error) {
            statement.verdicts.push(Verdict { test: None, points: 0, passed: true });
        }
    }

    fn record(&mut self, event: Event<'_>, context: EventContext<'_>) -> Outcome<()> {
        let problem = |diagnostic: &Diagnostic| Problem {
            is_error: diagnostic.is_error(),
            text: clipped(diagnostic::render(diagnostic, context.sources, Style::Plain, false).trim_end()),
        };
        let is_full = self.tally.lines >= MOST_LINES || self.tally.documents >= MOST_DOCUMENTS;
        let output = match (event, self.report.statements.last_mut()) {
            (Event::Begun(span), _) => {
                self.open_statement(span, context.sources.get(span.file));
                return Ok(());
            }
            (Event::Diagnostic(diagnostic), statement) => {
                let problems =
                    statement.map_or(&mut self.report.problems, |statement| &mut statement.problems);
                problems.push(problem(diagnostic));
                return Ok(());
            }
            (Event::Finished(..), _) | (_, None) => return Ok(()),
            (Event::Test(test), Some(statement)) => {
                let (test, points, passed) = (Some(test.name.clone()), test.points, test.failure.is_none());
                statement.verdicts.push(Verdict { test, points: points.into(), passed });
                return Ok(());
            }
            _ if is_full => {
                self.tally.left_out += 1;
                return Ok(());
            }
            (Event::Defined(name, value), Some(statement)) => {
                values::defined(name, value, &statement.source, context.budget)?
            }
            (Event::Value(value), _) => values::shown(value, context.budget)?,
            (Event::Line(line), _) => Document::with(|document| document.source(clipped(line))),
            (Event::Document(document), _) => document.clone(),
            (Event::Working(document, result), _) => values::working(document, result, context.budget)?,
        };
        self.add(output);
        Ok(())
    }

    /// Lines that are printed one after another share a block.
    fn add(&mut self, output: Document) {
        let Some(statement) = self.report.statements.last_mut() else { return };
        match &output.blocks[..] {
            [Block::Source(text)] => self.tally.lines += text.lines().count().max(1),
            _ => self.tally.documents += 1,
        }
        if let (Some(Block::Source(earlier)), [Block::Source(text)]) =
            (statement.output.blocks.last_mut(), &output.blocks[..])
        {
            earlier.push('\n');
            earlier.push_str(text);
        } else {
            statement.output.append(output);
        }
    }
}

impl Host for Recorder<'_> {
    fn handle(&mut self, event: Event<'_>, context: EventContext<'_>) -> Outcome<()> {
        self.console.handle(event, context)?;
        self.record(event, context)
    }

    fn observe(&mut self, builtin: &'static str, site: Span, arguments: &[Value], result: &Value) {
        self.console.observe(builtin, site, arguments, result);
    }
}

/// The text of a line that holds nothing but a comment.
fn comment(line: &str) -> Option<&str> {
    let text = line.trim_start_matches([' ', '\t', ';']).strip_prefix("//")?.trim_start_matches('/');
    Some(text.strip_prefix(' ').unwrap_or(text).trim_end())
}

/// The comments between two statements, as Markdown.
fn paragraphs(between: &str) -> Document {
    let lines = between.lines().map(|line| comment(line).unwrap_or(""));
    let lines: Vec<String> = lines.map(|line| clipped(line) + "\n").collect();
    Document::from_markdown(&lines.concat())
}

fn clipped(text: &str) -> String {
    let lines: usize = text.split_inclusive('\n').take(MOST_SOURCE_LINES).map(str::len).sum();
    let kept = &text[..text.floor_char_boundary(lines.min(MOST_BYTES))];
    if kept.len() == text.len() { text.to_owned() } else { format!("{kept}… (the rest is left out)") }
}
