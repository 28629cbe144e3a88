//! The lines of a body, with its tables and rules in columns.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::columns::Columns;
use super::page::{INDENT, Page};
use super::spacing::{Form, Spaced, Spacer, Start, Word, joined};
use crate::kinds::Kind;
use crate::source::SourceFile;
use crate::syntax::body;
use crate::syntax::body::lexer::{Mode, Raw, RawTokens};

#[derive(Default)]
struct Line<'s> {
    code: Option<Spaced>,
    comment: Option<&'s str>,
    follows_blank: bool,
}

impl Line<'_> {
    /// Its code, if that starts a setting, a rule or a row.
    fn fresh(&self) -> Option<&Spaced> {
        self.code.as_ref().filter(|code| code.start == Start::Fresh)
    }
}

/// Writes a body, braces and all, from the text between them. One that is on one line stays so.
pub fn lay_out<'s>(
    file: &'s SourceFile,
    range: Range<usize>,
    kind: Option<Kind>,
    indent: usize,
    page: &mut Page<'s>,
) {
    let (inside, mut lines) = (&file.text[range.clone()], read(file, range, kind));
    page.write("{");
    if !inside.contains('\n') {
        for code in lines.iter().filter_map(|line| line.code.as_ref()) {
            page.write(&format!(" {} ", joined(&code.cells)));
        }
        return page.write("}");
    }
    if inside.lines().next().is_some_and(|first| !first.trim().is_empty())
        && let Some(&Line { code: None, comment: Some(comment), .. }) = lines.first()
    {
        page.comment(comment);
        lines.remove(0);
    }
    if let Some(first) = lines.first_mut() {
        first.follows_blank = false;
    }
    let mut rest = &mut lines[..];
    while !rest.is_empty() {
        let (group, after) = rest.split_at_mut(group_length(rest));
        write_group(group, indent + INDENT, page);
        rest = after;
    }
    page.start_line(indent, false);
    page.write("}");
}

/// The lines that are not blank.
fn read(file: &SourceFile, inside: Range<usize>, kind: Option<Kind>) -> Vec<Line<'_>> {
    let (mut lines, mut line) = (Vec::new(), Line::default());
    let (mut words, mut last_end) = (Vec::new(), 0);
    let mut spacer = Spacer::new(body::lines(file, inside.clone(), kind));
    for (raw, range) in RawTokens::new(&file.text, inside, Mode::of(kind)).chain([(Raw::Newline, 0..0)]) {
        let text = &file.text[range.clone()];
        match raw {
            Raw::Comment => line.comment = Some(text),
            Raw::Newline if words.is_empty() && line.comment.is_none() => line.follows_blank = true,
            Raw::Newline => {
                line.code = (!words.is_empty()).then(|| spacer.line(&words));
                lines.push(std::mem::take(&mut line));
                words.clear();
            }
            _ => words.push(Word { raw, text, start: range.start, touches: range.start == last_end }),
        }
        last_end = range.end;
    }
    lines
}

/// How many of the first lines share their columns: a whole table, or rules up to a blank line.
fn group_length(lines: &[Line<'_>]) -> usize {
    let Some(first) = lines[0].fresh() else { return 1 };
    let belongs = |line: &&Line<'_>| match (first.form, line.fresh()) {
        (_, None) => true,
        (Form::Heading | Form::Row, Some(code)) => code.form == Form::Row,
        (Form::Production | Form::Move | Form::Written, Some(code)) => {
            code.form == first.form && code.arrow == first.arrow
        }
        (Form::Setting, Some(_)) => false,
    };
    let is_table = matches!(first.form, Form::Heading | Form::Row);
    let is_parted = |line: &Line<'_>| {
        line.follows_blank && !is_table && line.code.as_ref().is_none_or(|code| code.start == Start::Fresh)
    };
    1 + lines[1..].iter().take_while(|line| belongs(line) && !is_parted(line)).count()
}

fn write_group<'s>(lines: &mut [Line<'s>], indent: usize, page: &mut Page<'s>) {
    let is_table = lines[0].fresh().is_some_and(|first| matches!(first.form, Form::Heading | Form::Row));
    if is_table {
        join_marks_to_states(lines);
    }
    let rows = lines.iter().filter_map(Line::fresh).map(|code| &code.cells[..]);
    let columns = Columns::of(rows, if is_table { 2 } else { 1 });
    // A `|` that starts a line stands under the tip of its rule's arrow.
    let mut tip = INDENT;
    for line in lines.iter() {
        let offset = match line.code.as_ref().map(|code| code.start) {
            Some(Start::Alternative) => tip,
            Some(Start::InSet) => INDENT,
            Some(Start::Fresh | Start::SetEnd) | None => 0,
        };
        page.start_line(indent + offset, line.follows_blank);
        line.code.iter().for_each(|code| page.write(&columns.line(&code.cells)));
        line.comment.iter().for_each(|comment| page.comment(comment));
        if let Some(code) = line.fresh() {
            tip = code.arrow.map_or(INDENT, |arrow| columns.line(&code.cells[..=arrow]).width() - 1);
        }
    }
}

/// Makes one cell of each row's marks and state, which is then under `table:`.
fn join_marks_to_states(lines: &mut [Line<'_>]) {
    let codes = lines.iter_mut().filter_map(|line| line.code.as_mut());
    let rows: Vec<&mut Spaced> = codes.filter(|code| code.form == Form::Row).collect();
    let widest = rows.iter().map(|row| row.cells[0].width()).filter(|&width| width <= "->*".len()).max();
    let widest = widest.unwrap_or(0);
    for row in rows {
        let marks = row.cells.remove(0);
        let padding = " ".repeat(widest.saturating_sub(marks.width()));
        let gap = if (widest == 0 && marks.is_empty()) || row.cells[0].is_empty() { "" } else { " " };
        row.cells[0].insert_str(0, &format!("{padding}{marks}{gap}"));
    }
}
