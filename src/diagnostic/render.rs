//! A diagnostic as text, in each of the four styles.

use std::ops::Range;

use codespan_reporting::diagnostic as codespan;
use codespan_reporting::files::{Error as FilesError, Files, SimpleFile};
use codespan_reporting::term::{self, termcolor};
use serde_json::json;

use super::excerpt::{Excerpt, printable};
use super::{Diagnostic, Severity};
use crate::source::{FileId, Position, Sources};

/// How diagnostics are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Style {
    /// Frames drawn with box characters
    Rich,
    /// Frames drawn in ASCII
    Plain,
    /// One line each: FILE:LINE:COLUMN: error[code]: message
    Short,
    /// One JSON object a line
    Json,
}

/// The text of a diagnostic, ending in a line break.
pub fn render(diagnostic: &Diagnostic, sources: &Sources, style: Style, color: bool) -> String {
    let excerpts = || Excerpts::new(diagnostic, sources);
    match style {
        Style::Json => format!("{}\n", to_json(diagnostic, sources)),
        Style::Rich if !diagnostic.labels.is_empty() => with_ariadne(diagnostic, &excerpts(), color),
        Style::Rich | Style::Plain => with_codespan(diagnostic, &excerpts(), term::DisplayStyle::Rich, color),
        Style::Short => {
            let line = with_codespan(diagnostic, &excerpts(), term::DisplayStyle::Short, color);
            match (&diagnostic.file, diagnostic.span()) {
                (Some(file), None) => format!("{file}:0:0: {line}"),
                _ => line,
            }
        }
    }
}

fn to_json(diagnostic: &Diagnostic, sources: &Sources) -> serde_json::Value {
    let labels = diagnostic.labels.iter().map(|label| {
        let file = sources.get(label.span.file);
        let (start, end) = (file.position(label.span.start()), file.position(label.span.end()));
        json!({
            "message": label.message, "file": file.name,
            "line": start.line, "column": start.column, "end_line": end.line, "end_column": end.column,
        })
    });
    let (file, position) = match diagnostic.span().map(|span| (sources.get(span.file), span.start())) {
        Some((file, offset)) => (file.name.as_str(), file.position(offset)),
        None => (diagnostic.file.as_deref().unwrap_or(""), Position { line: 0, column: 0 }),
    };
    json!({
        "severity": diagnostic.severity.name(), "code": diagnostic.code.name(), "message": diagnostic.message,
        "file": file, "line": position.line, "column": position.column,
        "notes": diagnostic.notes.iter().chain(&diagnostic.helps).collect::<Vec<_>>(),
        "labels": labels.collect::<Vec<_>>(),
    })
}

fn one_line(text: &str) -> String {
    text.chars().map(printable).collect()
}

fn lines(text: &str) -> String {
    text.split('\n').map(one_line).collect::<Vec<_>>().join("\n")
}

fn with_ariadne(diagnostic: &Diagnostic, excerpts: &Excerpts, color: bool) -> String {
    use ariadne::{Color, Config, IndexType, Label, Report, ReportKind};

    let main_color = if diagnostic.is_error() { Color::Red } else { Color::Yellow };
    let place = |span: crate::source::Span| {
        let excerpt = &excerpts.of(span.file).excerpt;
        let range = excerpt.range(span);
        (excerpt.file.name.clone(), excerpt.first_line + range.start..excerpt.first_line + range.end)
    };
    let heading = format!("{}[{}]", diagnostic.severity.name(), diagnostic.code.name());
    let main = diagnostic.labels[0].span;
    let mut report = Report::build(ReportKind::Custom(&heading, main_color), place(main))
        .with_config(Config::new().with_index_type(IndexType::Byte).with_color(color))
        .with_message(one_line(&diagnostic.message));
    // ariadne opens a new frame whenever a label lies above the one before it.
    let mut labels: Vec<_> = diagnostic.labels.iter().enumerate().collect();
    labels.sort_by_key(|(_, label)| (label.span.file != main.file, label.span));
    for (rank, label) in labels {
        let label = Label::new(place(label.span)).with_message(one_line(&label.message));
        report.add_label(if color {
            label.with_color(if rank == 0 { main_color } else { Color::Blue })
        } else {
            label
        });
    }
    // Several of either would be numbered, so each kind is one text.
    if !diagnostic.notes.is_empty() {
        report.add_note(lines(&diagnostic.notes.join("\n")));
    }
    if !diagnostic.helps.is_empty() {
        report.add_help(lines(&diagnostic.helps.join("\n")));
    }
    // ariadne's margin counts lines from the start of its text, so each line before the excerpt is there, empty.
    let cache = ariadne::sources(excerpts.0.iter().map(|Shown { excerpt, .. }| {
        (excerpt.file.name.clone(), "\n".repeat(excerpt.first_line) + &excerpt.text)
    }));
    let mut bytes = Vec::new();
    report.finish().write(cache, &mut bytes).expect("writing to memory succeeds");
    let mut text = String::from_utf8_lossy(&bytes).into_owned();
    if !color {
        // ariadne colours a custom heading whatever its configuration says.
        text.replace_range(..text.find(' ').unwrap_or(0), &format!("{heading}:"));
    }
    let file = excerpts.of(main.file).excerpt.file;
    with_column(text, &file.name, file.position(main.start())) + "\n"
}

/// ariadne's column counts the code points of the excerpt; ours counts the characters of the file.
fn with_column(mut text: String, file: &str, position: Position) -> String {
    let prefix = format!("{file}:{}:", position.line);
    let frame = text.find('\n').unwrap_or(0);
    if let Some(start) = text[frame..].find(&prefix).map(|at| frame + at + prefix.len()) {
        let digits = text[start..].bytes().take_while(u8::is_ascii_digit).count();
        text.replace_range(start..start + digits, &position.column.to_string());
    }
    text
}

fn with_codespan(
    diagnostic: &Diagnostic,
    excerpts: &Excerpts,
    style: term::DisplayStyle,
    color: bool,
) -> String {
    let severity = match diagnostic.severity {
        Severity::Error => codespan::Severity::Error,
        Severity::Warning => codespan::Severity::Warning,
    };
    let labels = diagnostic.labels.iter().enumerate().map(|(rank, label)| {
        let style = if rank == 0 { codespan::LabelStyle::Primary } else { codespan::LabelStyle::Secondary };
        let range = excerpts.of(label.span.file).excerpt.range(label.span);
        codespan::Label::new(style, label.span.file, range).with_message(one_line(&label.message))
    });
    let notes = diagnostic.notes.iter().map(|note| format!("note: {}", lines(note)));
    let helps = diagnostic.helps.iter().map(|help| format!("help: {}", lines(help)));
    let report = codespan::Diagnostic::new(severity)
        .with_code(diagnostic.code.name())
        .with_message(one_line(&diagnostic.message))
        .with_labels(labels.collect())
        .with_notes(notes.chain(helps).collect());
    let config = term::Config { display_style: style, chars: term::Chars::ascii(), ..Default::default() };
    let mut buffer = if color { termcolor::Buffer::ansi() } else { termcolor::Buffer::no_color() };
    term::emit_to_write_style(&mut buffer, &config, excerpts, &report)
        .expect("every label is in its excerpt");
    String::from_utf8_lossy(buffer.as_slice()).into_owned()
}

/// An excerpt of each file that a diagnostic points into.
struct Excerpts<'a>(Vec<Shown<'a>>);

struct Shown<'a> {
    excerpt: Excerpt<'a>,
    lines: SimpleFile<&'static str, String>,
}

impl<'a> Excerpts<'a> {
    fn new(diagnostic: &Diagnostic, sources: &'a Sources) -> Self {
        let spans = diagnostic.labels.iter().map(|label| label.span);
        let files: std::collections::BTreeSet<FileId> = spans.clone().map(|span| span.file).collect();
        let show = |file| {
            let excerpt = Excerpt::new(sources.get(file), spans.clone().filter(|span| span.file == file));
            Shown { lines: SimpleFile::new("", excerpt.text.clone()), excerpt }
        };
        Self(files.into_iter().map(show).collect())
    }

    fn of(&self, file: FileId) -> &Shown<'a> {
        self.0.iter().find(|shown| shown.excerpt.file.id == file).expect("each labelled file has an excerpt")
    }
}

impl<'a> Files<'a> for Excerpts<'_> {
    type FileId = FileId;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, id: FileId) -> Result<&'a str, FilesError> {
        Ok(&self.of(id).excerpt.file.name)
    }

    fn source(&'a self, id: FileId) -> Result<&'a str, FilesError> {
        Ok(&self.of(id).excerpt.text)
    }

    fn line_index(&'a self, id: FileId, offset: usize) -> Result<usize, FilesError> {
        self.of(id).lines.line_index((), offset)
    }

    fn line_range(&'a self, id: FileId, index: usize) -> Result<Range<usize>, FilesError> {
        self.of(id).lines.line_range((), index)
    }

    fn line_number(&'a self, id: FileId, index: usize) -> Result<usize, FilesError> {
        Ok(self.of(id).excerpt.first_line + index + 1)
    }

    fn column_number(&'a self, id: FileId, _line: usize, offset: usize) -> Result<usize, FilesError> {
        let excerpt = &self.of(id).excerpt;
        Ok(excerpt.file.position(excerpt.offset_in_file(offset)).column)
    }
}
