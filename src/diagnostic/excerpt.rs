//! The part of a source that a diagnostic shows.
//!
//! The frames are drawn from this and not from the file, so that an enormous line is cut to the
//! stretches around its labels, and a control character never reaches the terminal.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::source::{SourceFile, Span};

/// A line of up to this many bytes is shown whole.
const LONGEST_LINE: usize = 240;

/// The bytes shown on each side of a label's ends, in a longer line.
const MARGIN: usize = 40;

/// A label over more lines than this shows only its first.
const MOST_LINES: usize = 4;

pub struct Excerpt<'a> {
    pub file: &'a SourceFile,
    /// The labelled lines and the one after each. The lines between them are empty.
    pub text: String,
    /// The index in the file of the first line of `text`.
    pub first_line: usize,
    /// Pairs of an offset in the file and the same place in `text`, in order.
    offsets: Vec<(usize, usize)>,
}

impl<'a> Excerpt<'a> {
    pub fn new(file: &'a SourceFile, spans: impl Iterator<Item = Span>) -> Self {
        let ranges: Vec<Range<usize>> = spans.map(|span| visible_range(file, span)).collect();
        let ends: Vec<usize> = ranges.iter().flat_map(|range| [range.start, range.end]).collect();
        let lines: BTreeSet<usize> = ranges
            .iter()
            .flat_map(|range| file.line_index(range.start)..=file.line_index(range.end) + 1)
            .collect();
        let first_line = lines.first().copied().unwrap_or(0);
        let mut excerpt = Excerpt { file, text: String::new(), first_line, offsets: Vec::new() };
        let mut next_line = first_line;
        for line in lines {
            excerpt.text.extend(std::iter::repeat_n('\n', line - next_line));
            excerpt.push_line(file.line_range(line), &ends);
            next_line = line + 1;
        }
        excerpt
    }

    fn push_line(&mut self, line: Range<usize>, label_ends: &[usize]) {
        let source = &self.file.text;
        let mut stretches = vec![line.clone()];
        if line.len() > LONGEST_LINE {
            let inside = label_ends.iter().filter(|&&end| line.start <= end && end <= line.end);
            stretches = inside
                .map(|&end| {
                    let start = source.floor_char_boundary(end.saturating_sub(MARGIN).max(line.start));
                    start..source.ceil_char_boundary((end + MARGIN).min(line.end))
                })
                .collect();
            stretches.sort_by_key(|stretch| (stretch.start, stretch.end));
        }
        let mut shown_to = line.start;
        for stretch in stretches {
            if stretch.start > shown_to {
                self.text.push('…');
            }
            let start = stretch.start.max(shown_to);
            for (offset, character) in source[start..stretch.end].char_indices() {
                self.offsets.push((start + offset, self.text.len()));
                self.text.push(if character == '\t' { character } else { printable(character) });
            }
            shown_to = stretch.end;
        }
        self.offsets.push((shown_to, self.text.len()));
        self.text.push_str(if shown_to < line.end { "…\n" } else { "\n" });
    }

    /// Where a span of the file is in the excerpt.
    pub fn range(&self, span: Span) -> Range<usize> {
        let place = |offset| {
            let after = self.offsets.partition_point(|&(in_file, _)| in_file < offset);
            self.offsets[after.min(self.offsets.len() - 1)].1
        };
        let range = visible_range(self.file, span);
        place(range.start)..place(range.end)
    }

    /// Where an offset of the excerpt is in the file.
    pub fn offset_in_file(&self, offset: usize) -> usize {
        let after = self.offsets.partition_point(|&(_, in_excerpt)| in_excerpt < offset);
        self.offsets[after.min(self.offsets.len() - 1)].0
    }
}

fn visible_range(file: &SourceFile, span: Span) -> Range<usize> {
    let (start, end) =
        (file.text.floor_char_boundary(span.start()), file.text.ceil_char_boundary(span.end()));
    let first_line = file.line_index(start);
    let too_tall = file.line_index(end) - first_line >= MOST_LINES;
    start..if too_tall { file.line_range(first_line).end } else { end }
}

/// A stand-in for a character that would move the cursor or reorder the line.
pub fn printable(character: char) -> char {
    match character {
        '\0'..='\u{1f}' => char::from_u32(0x2400 + character as u32).unwrap_or(char::REPLACEMENT_CHARACTER),
        '\u{7f}'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
            char::REPLACEMENT_CHARACTER
        }
        other => other,
    }
}
