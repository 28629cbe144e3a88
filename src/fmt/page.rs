//! The lines of the formatted text: their indentation, their comments and the blank lines between them.

use std::iter::repeat_n;

use unicode_width::UnicodeWidthStr;

pub const INDENT: usize = 2;

/// Nothing is indented or aligned beyond this column, so the output stays proportional to the input.
const FARTHEST_COLUMN: usize = 120;

const COMMENT_GAP: usize = 2;

#[derive(Default)]
struct Line<'s> {
    indent: usize,
    code: String,
    /// The column at which the code ends.
    end: usize,
    comment: Option<&'s str>,
    follows_blank: bool,
}

impl Line<'_> {
    fn has_trailing_comment(&self) -> bool {
        self.comment.is_some() && !self.code.is_empty()
    }
}

#[derive(Default)]
pub struct Page<'s> {
    lines: Vec<Line<'s>>,
}

impl<'s> Page<'s> {
    pub fn start_line(&mut self, indent: usize, follows_blank: bool) {
        let indent = indent.min(FARTHEST_COLUMN);
        self.lines.push(Line { indent, end: indent, follows_blank, ..Line::default() });
    }

    pub fn write(&mut self, code: &str) {
        if let Some(line) = self.lines.last_mut() {
            line.code.push_str(code);
            line.end += code.width();
        }
    }

    pub fn comment(&mut self, comment: &'s str) {
        if let Some(line) = self.lines.last_mut() {
            line.comment = Some(comment.trim_end());
        }
    }

    /// The indentation of the line in hand.
    pub fn indent(&self) -> usize {
        self.lines.last().map_or(0, |line| line.indent)
    }

    /// Where the next thing written will start.
    pub fn column(&self) -> usize {
        self.lines.last().map_or(0, |line| line.end)
    }

    /// The text, with the trailing comments of neighbouring lines in one column.
    pub fn finish(self) -> String {
        let mut text = String::new();
        let share_column = |above: &Line<'_>, below: &Line<'_>| {
            above.comment.is_some() && below.comment.is_some() && !below.follows_blank
        };
        for run in self.lines.chunk_by(share_column) {
            let column = run.iter().map(|line| line.end).filter(|&end| end <= FARTHEST_COLUMN).max();
            for line in run {
                text.extend(line.follows_blank.then_some('\n'));
                text.extend(repeat_n(' ', line.indent));
                text.push_str(&line.code);
                if line.has_trailing_comment() {
                    text.extend(repeat_n(' ', column.unwrap_or(0).saturating_sub(line.end) + COMMENT_GAP));
                }
                text.extend(line.comment);
                text.push('\n');
            }
        }
        text
    }
}
