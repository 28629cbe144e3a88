//! The lines of one body, and the plain edits that changes are made of.

use std::ops::Range;

use crate::ide::{Analysis, Edit};
use crate::kinds::{Kind, Rules};
use crate::print::spelling;
use crate::source::Span;
use crate::syntax::body::{BodyLine, Form, Row, Setting, Term, Word, span_of};

pub struct Sheet<'s> {
    pub analysis: &'s Analysis,
    pub kind: Kind,
    pub lines: Vec<BodyLine<'s>>,
    /// The text between the braces.
    pub inside: Range<usize>,
    edits: std::cell::RefCell<Vec<Edit>>,
}

impl<'s> Sheet<'s> {
    /// The body that the name stands for at the end of the file, if it is a machine's.
    pub fn of(analysis: &'s Analysis, machine: &str) -> Option<Self> {
        let name = analysis.environment.scope.values.get(machine)?.span;
        let body = analysis.bodies.iter().find(|body| body.name == name && body.is_closed)?;
        let kind = body.kind.filter(|kind| matches!(kind.rules(), Rules::Transitions { .. }))?;
        let lines = body.lines(&analysis.file).collect();
        Some(Self { analysis, kind, lines, inside: body.inside.clone(), edits: Default::default() })
    }

    pub fn finish(self) -> Vec<Edit> {
        let mut edits = self.edits.into_inner();
        edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
        // Two removals may both take the sign between them.
        let mut reached = 0;
        for Edit { range, .. } in &mut edits {
            *range = range.start.max(reached)..range.end.max(reached);
            reached = range.end;
        }
        edits
    }

    pub fn text(&self) -> &'s str {
        &self.analysis.file.text
    }

    pub fn settings(&self, name: &str) -> Vec<(&Setting<'s>, Span)> {
        let settings = self.lines.iter().filter_map(|line| match &line.form {
            Form::Setting(setting) if setting.name.text == name => Some((&**setting, line.span)),
            _ => None,
        });
        settings.collect()
    }

    pub fn setting(&self, name: &str) -> Option<(&Setting<'s>, Span)> {
        self.settings(name).pop()
    }

    pub fn rows(&self) -> impl Iterator<Item = (&Row<'s>, Span)> {
        self.lines
            .iter()
            .filter_map(|line| if let Form::Row(row) = &line.form { Some((&**row, line.span)) } else { None })
    }

    pub fn row_of(&self, state: &str) -> Option<(&Row<'s>, Span)> {
        self.rows().find(|(row, _)| is_state(&row.state, state))
    }

    pub fn replace(&self, range: Range<usize>, text: impl Into<String>) {
        let text = text.into();
        if self.text()[range.clone()] != text {
            self.edits.borrow_mut().push(Edit { range, text });
        }
    }

    pub fn insert(&self, at: usize, text: impl Into<String>) {
        self.replace(at..at, text);
    }

    /// The start of the line of text that an offset is on.
    pub fn line_start(&self, offset: usize) -> usize {
        self.text()[..offset].rfind('\n').map_or(0, |at| at + 1)
    }

    /// Adds a line after another and its comment, or else after the last.
    pub fn add_line(&self, after: Option<Span>, line: &str) {
        let last = self.inside.start + self.text()[self.inside.clone()].trim_end().len();
        let end = after.map_or(last, Span::end);
        let first = self.lines.first().map_or(end, |first| first.span.start());
        let before_first = &self.text()[self.line_start(first)..first];
        let indent = if before_first.trim().is_empty() { before_first } else { "  " };
        match self.text()[end..self.inside.end].find('\n') {
            Some(rest) => self.insert(end + rest, format!("\n{indent}{line}")),
            None => self.insert(end, format!("; {line}")),
        }
    }

    /// Removes a line, but not its comment.
    pub fn remove_line(&self, line: Span) {
        let (start, rest) = (self.line_start(line.start()), &self.text()[line.end()..self.inside.end]);
        let left = rest.trim_start_matches([' ', '\t', ';']);
        let end = line.end() + rest.len() - left.len();
        let is_alone = self.text()[start..line.start()].trim().is_empty() && left.starts_with('\n');
        self.replace(if is_alone { start..end + 1 } else { line.start()..end }, "");
    }

    /// Removes one of several items, with the sign that parts it from a neighbour.
    pub fn remove_item(&self, items: &[Span], index: usize) {
        let item = items[index].range();
        let with_sign = match index {
            0 => item.start..items[1].start(),
            _ => items[index - 1].end()..item.end,
        };
        let has_comment = self.text()[with_sign.clone()].contains("//");
        self.replace(if has_comment { item } else { with_sign }, "");
    }

    /// Adds a state to a setting that lists some.
    pub fn add_to_list(&self, (setting, line): (&Setting<'s>, Span), state: &str) {
        match listed(setting).last() {
            Some(last) => self.insert(last.span.end(), format!(", {}", spelling::state(state))),
            None => self.replace(span_of(&setting.values, line.after()).range(), spelling::state(state)),
        }
    }

    /// Whether a setting listed the state, which it now does not.
    pub fn remove_from_list(&self, name: &str, state: &str) -> bool {
        let Some((setting, line)) = self.setting(name) else { return false };
        let words = listed(setting);
        let Some(index) = words.iter().position(|word| word.text == state) else { return false };
        match words.len() {
            1 => self.replace(span_of(&setting.values, line).range(), "∅"),
            _ => self.remove_item(&Vec::from_iter(words.iter().map(|word| word.span)), index),
        }
        true
    }
}

pub fn listed<'a, 's>(setting: &'a Setting<'s>) -> Vec<&'a Word<'s>> {
    setting.values.iter().flat_map(Term::words).filter(|word| !word.is("∅")).collect()
}

pub fn is_state(term: &Term<'_>, state: &str) -> bool {
    term.word().is_some_and(|word| word.text == state)
}
