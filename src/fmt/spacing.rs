//! The spaces within one line of a body, and where the line divides into columns.

use std::ops::Range;

use crate::syntax::body::TokenKind::{self, Arrow, Bar, CloseBrace, Comma, Item, OpenBrace};
use crate::syntax::body::lexer::Raw;
use crate::syntax::body::{self, BodyLine};
use crate::syntax::lookalikes::DASHES;

/// A token of a body, as it is written.
#[derive(Clone, Copy)]
pub struct Word<'s> {
    pub raw: Raw,
    pub text: &'s str,
    pub start: usize,
    /// Nothing stands between it and the word before.
    pub touches: bool,
}

impl Word<'_> {
    pub fn is(self, kind: TokenKind) -> bool {
        self.raw == Raw::Token(kind)
    }

    fn is_value(self) -> bool {
        matches!(self.raw, Raw::Token(Item | TokenKind::Quoted | TokenKind::Backticked))
    }

    /// The `*` of an accepting state's row.
    fn is_star(self) -> bool {
        self.is(Item) && matches!(self.text, "*" | "∗")
    }
}

/// The star and the state in an item such as `*q1`, if the state can stand by itself.
fn starred_state(item: &str) -> Option<(&str, &str)> {
    let state = item.strip_prefix(['*', '∗']).filter(|state| state.starts_with(char::is_alphanumeric))?;
    Some((&item[..item.len() - state.len()], state))
}

/// What a setting, a rule or a row is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Setting,
    Heading,
    Row,
    Production,
    Move,
    /// A transition in another spelling than the plain one, which keeps its author's spaces.
    Written,
}

/// One line, with its spaces worked out.
pub struct Spaced {
    /// The form of the first thing on it.
    pub form: Form,
    /// Its columns. Those of a row start with its marks, which may be empty.
    pub cells: Vec<String>,
    /// Which of them is a rule's arrow.
    pub arrow: Option<usize>,
    pub start: Start,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Start {
    Fresh,
    /// With `|`, which goes on with the rule above.
    Alternative,
    /// Inside a set that a line above has opened.
    InSet,
    /// With the `}` of such a set.
    SetEnd,
}

/// What one line of a body leaves for the next.
pub struct Spacer {
    /// Where each of the typed lines starts, and its form.
    forms: Vec<(usize, Form)>,
    /// Where the cells of the rows are, in order.
    cells: Vec<Range<usize>>,
    form: Form,
    open_sets: usize,
    after_arrow: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Gap {
    None,
    Space,
    Column,
}

impl Spacer {
    pub fn new<'s>(lines: impl Iterator<Item = BodyLine<'s>>) -> Self {
        let form = |line: &BodyLine<'_>| match &line.form {
            body::Form::Setting(setting) if setting.name.text == "table" => Form::Heading,
            body::Form::Setting(_) | body::Form::Broken(_) => Form::Setting,
            body::Form::Row(_) => Form::Row,
            body::Form::Production(_) | body::Form::Extended(_) => Form::Production,
            body::Form::Transition(rule) if rule.is_plain => Form::Move,
            body::Form::Transition(_) => Form::Written,
        };
        let (mut forms, mut cells) = (Vec::new(), Vec::new());
        for line in lines {
            forms.push((line.span.start(), form(&line)));
            if let body::Form::Row(row) = &line.form {
                cells.extend([&row.state].into_iter().chain(&row.cells).map(|cell| cell.span().range()));
            }
        }
        Self { forms, cells, form: Form::Setting, open_sets: 0, after_arrow: false }
    }

    /// Spaces a line that has at least one word.
    pub fn line(&mut self, words: &[Word<'_>]) -> Spaced {
        let start = match words[0].raw {
            Raw::Token(CloseBrace) if self.open_sets == 1 => Start::SetEnd,
            Raw::Token(_) if self.open_sets > 0 => Start::InSet,
            Raw::Token(Bar) => Start::Alternative,
            _ => Start::Fresh,
        };
        let mut line = Spaced { form: self.form, cells: Vec::new(), arrow: None, start };
        for (index, part) in words.split_inclusive(|word| word.raw == Raw::Semicolon).enumerate() {
            if index > 0 || start == Start::Fresh {
                self.begin(part);
            }
            let (cells, arrow) = self.cells(part, index == 0 && start != Start::Fresh);
            let is_whole_line = part.len() == words.len();
            match line.cells.last_mut() {
                Some(last) => {
                    last.extend((part[0].raw != Raw::Semicolon).then_some(' '));
                    last.push_str(&joined(&cells));
                }
                None if start == Start::Fresh && (is_whole_line || arrow.is_some()) => {
                    line = Spaced { form: self.form, cells, arrow, start };
                }
                None => {
                    line = Spaced { form: Form::Setting, cells: vec![joined(&cells)], arrow: None, start }
                }
            }
        }
        line
    }

    fn begin(&mut self, words: &[Word<'_>]) {
        (self.open_sets, self.after_arrow) = (0, false);
        let begun = self.forms.partition_point(|&(start, _)| start <= words[0].start);
        self.form = self.forms[..begun].last().map_or(Form::Setting, |&(_, form)| form);
        // A space inside `-->` would hide that slip from the checker.
        let is_long_arrow =
            |pair: &[Word<'_>]| pair[1].is(Arrow) && pair[1].touches && pair[0].text.ends_with(DASHES);
        if matches!(self.form, Form::Production | Form::Move) && words.windows(2).any(is_long_arrow) {
            self.form = Form::Written;
        }
    }

    /// The columns of one setting, rule or row, or of the part of it that `continues` on this line.
    fn cells(&mut self, mut words: &[Word<'_>], continues: bool) -> (Vec<String>, Option<usize>) {
        let (mut cells, mut arrow) = (vec![String::new()], None);
        let mut bare_state = None;
        if self.form == Form::Row && !continues {
            let marks = words.iter().take_while(|word| word.is(Arrow) || word.is_star()).count();
            let has_star = words[..marks].iter().any(|mark| mark.is_star());
            for mark in &words[..marks] {
                let doubles_star = mark.is_star() && cells[0].ends_with(['*', '∗']);
                cells[0].extend([if doubles_star { " " } else { "" }, mark.text]);
            }
            words = &words[marks..];
            let first = words.first().filter(|first| first.is(Item) && !has_star);
            if let Some((star, state)) = first.and_then(|first| starred_state(first.text)) {
                cells[0].push_str(star);
                bare_state = Some(state);
            }
            cells.push(String::new());
        }
        let left_side = words.iter().take_while(|word| !word.is(Arrow)).count();
        let spaces_choices = words[..left_side]
            .windows(2)
            .any(|pair| pair[0].is_value() && pair[1].is_value() && !pair[1].touches);
        let has_one_result = !words[left_side..].iter().any(|word| word.is(Bar));
        for (index, &word) in words.iter().enumerate() {
            let gap = match index.checked_sub(1).map(|before| words[before]) {
                None => Gap::None,
                Some(left) if index == 1 && left.is(Bar) => Gap::Space,
                Some(left) => self.gap(left, word, spaces_choices, has_one_result),
            };
            if gap == Gap::Column {
                cells.push(String::new());
            }
            let column = cells.len() - 1;
            cells[column].extend((gap == Gap::Space).then_some(' '));
            match word.raw {
                Raw::Setting if word.text.ends_with('=') => cells[column].extend([setting_name(word), " ="]),
                Raw::Setting => cells[column].extend([setting_name(word), ":"]),
                _ => cells[column].push_str(bare_state.take().unwrap_or(word.text)),
            }
            match word.raw {
                Raw::Token(OpenBrace) => self.open_sets += 1,
                Raw::Token(CloseBrace) => self.open_sets = self.open_sets.saturating_sub(1),
                Raw::Token(Arrow) if matches!(self.form, Form::Production | Form::Move) => {
                    (self.after_arrow, arrow) = (true, Some(column));
                }
                Raw::Semicolon => self.open_sets = 0,
                _ => {}
            }
        }
        (cells, arrow)
    }

    fn is_inside_cell(&self, offset: usize) -> bool {
        let begun = self.cells.partition_point(|cell| cell.start < offset);
        self.cells[..begun].last().is_some_and(|cell| offset < cell.end)
    }

    /// With `spaces_choices`, a choice on the left has several items, as in `a a | b b`.
    fn gap(&self, left: Word<'_>, right: Word<'_>, spaces_choices: bool, has_one_result: bool) -> Gap {
        let beside = |kind| left.is(kind) || right.is(kind);
        let as_written = if right.touches { Gap::None } else { Gap::Space };
        let in_set = self.open_sets > 0;
        match self.form {
            _ if right.raw == Raw::Semicolon => Gap::None,
            Form::Written if [left.text, right.text].contains(&"=") && !right.touches => Gap::Column,
            Form::Written if right.is(Comma) => Gap::None,
            Form::Written if left.is(Comma) && !in_set => Gap::Space,
            Form::Written => as_written,
            Form::Row if !in_set && self.is_inside_cell(right.start) && !beside(Bar) && !right.is(Comma) => {
                as_written
            }
            Form::Production | Form::Move if beside(Arrow) => Gap::Column,
            Form::Production if beside(Bar) => Gap::Space,
            // A comma is a terminal here, and where the author puts spaces helps the reader.
            Form::Production => as_written,
            Form::Setting if left.raw == Raw::Setting => Gap::Space,
            Form::Heading if left.raw == Raw::Setting => Gap::Column,
            Form::Setting if right.touches && right.text == "." => Gap::None,
            _ if left.is(OpenBrace) || right.is(CloseBrace) || right.is(Comma) => Gap::None,
            Form::Heading | Form::Row if beside(Bar) || (in_set && left.is(Comma)) => Gap::None,
            Form::Heading | Form::Row if !in_set && !is_in_range(left, right) => Gap::Column,
            Form::Move if beside(Bar) && !self.after_arrow && !spaces_choices => Gap::None,
            Form::Move if left.is(Comma) && !in_set && (has_one_result || !self.after_arrow) => Gap::Column,
            _ if left.is_value() && right.is_value() => as_written,
            _ => Gap::Space,
        }
    }
}

/// Whether two words are parts of a range such as `'a'..'z'`.
fn is_in_range(left: Word<'_>, right: Word<'_>) -> bool {
    right.touches && (left.text == ".." || right.text.starts_with(".."))
}

fn setting_name(word: Word<'_>) -> &str {
    word.text.trim_end_matches([':', '=']).trim_end()
}

/// Cells with one space between them.
pub fn joined(cells: &[String]) -> String {
    cells.iter().filter(|cell| !cell.is_empty()).map(String::as_str).collect::<Vec<_>>().join(" ")
}
