//! Between the editor's positions and the checker's offsets.
//!
//! The editor counts lines and UTF-16 units of the text as it is written. The checker counts bytes of
//! that text in NFC, with `\n` for every line end and no byte-order mark.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

use crate::fmt::saved::line_end;

/// A line, and a column in UTF-16 units, both from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// The pieces that have one length in a text and another in a second form of it.
#[derive(Default)]
struct Shifts {
    /// Where each piece is in the first form and in the second.
    pieces: Vec<[Range<usize>; 2]>,
}

impl Shifts {
    fn push(&mut self, first: Range<usize>, second_length: usize) {
        let start = self.forward(first.start);
        self.pieces.push([first, start..start + second_length]);
    }

    fn forward(&self, offset: usize) -> usize {
        self.convert(offset, 0, 1)
    }

    fn backward(&self, offset: usize) -> usize {
        self.convert(offset, 1, 0)
    }

    /// An offset inside a piece goes to the start of it.
    fn convert(&self, offset: usize, from: usize, to: usize) -> usize {
        let reached = self.pieces.partition_point(|piece| piece[from].start <= offset);
        match self.pieces[..reached].last() {
            None => offset,
            Some(piece) if offset < piece[from].end => piece[to].start,
            Some(piece) => piece[to].end + (offset - piece[from].end),
        }
    }
}

pub struct Text {
    written: String,
    /// Without their line ends.
    lines: Vec<Range<usize>>,
    to_units: Shifts,
    to_normalized: Shifts,
}

impl Text {
    pub fn new(written: String) -> Self {
        let (mut to_units, mut to_normalized) = (Shifts::default(), Shifts::default());
        for (at, character) in written.char_indices().filter(|(_, character)| !character.is_ascii()) {
            to_units.push(at..at + character.len_utf8(), character.len_utf16());
        }
        let lines: Vec<Range<usize>> = lines(&written).collect();
        for line in &lines {
            let text = &written[line.clone()];
            // Normalizing never reaches from one grapheme cluster into the next.
            for (at, cluster) in if text.is_ascii() { "" } else { text }.grapheme_indices(true) {
                let at = line.start + at;
                let normal: String =
                    if at == 0 && cluster == "\u{feff}" { String::new() } else { cluster.nfc().collect() };
                if normal != cluster {
                    let same = cluster.chars().zip(normal.chars()).take_while(|(old, new)| old == new);
                    let kept: usize = same.map(|(old, _)| old.len_utf8()).sum();
                    to_normalized.push(at + kept..at + cluster.len(), normal.len() - kept);
                }
            }
            if written[line.end..].starts_with("\r\n") {
                to_normalized.push(line.end..line.end + 2, 1);
            }
        }
        if written.ends_with('\u{1a}') {
            to_normalized.push(written.len() - 1..written.len(), 0);
        }
        Self { written, lines, to_units, to_normalized }
    }

    pub fn offset(&self, position: Position) -> usize {
        let line = self.lines.get(position.line as usize);
        self.to_normalized.forward(written_offset(&self.written, line, position))
    }

    pub fn position(&self, offset: usize) -> Position {
        let at = self.to_normalized.backward(offset).min(self.written.len());
        let line = self.lines.partition_point(|line| line.start <= at) - 1;
        let character = self.to_units.forward(at) - self.to_units.forward(self.lines[line].start);
        Position { line: line as u32, column: character as u32 }
    }

    pub fn with_own_line_ends(&self, new: String) -> String {
        if new.contains('\n') { new.replace('\n', line_end(&self.written)) } else { new }
    }
}

/// Makes a change that the editor has made. With no range, it replaces the whole text.
pub fn edit(written: &mut String, range: Option<Range<Position>>, new: &str) {
    let offset = |at: Position| written_offset(written, lines(written).nth(at.line as usize).as_ref(), at);
    let (start, end) = range.map_or((0, written.len()), |range| (offset(range.start), offset(range.end)));
    written.replace_range(start..end.max(start), new);
}

fn lines(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut next = Some(0);
    std::iter::from_fn(move || {
        let start = next?;
        let end = memchr::memchr2(b'\r', b'\n', &text.as_bytes()[start..]).map(|length| start + length);
        next = end.map(|end| end + if text[end..].starts_with("\r\n") { 2 } else { 1 });
        Some(start..end.unwrap_or(text.len()))
    })
}

/// A position beyond its line, or beyond the last line, is at the end of it.
fn written_offset(written: &str, line: Option<&Range<usize>>, position: Position) -> usize {
    let Some(line) = line else { return written.len() };
    let mut units = 0;
    let beyond = written[line.clone()].char_indices().find(|(_, character)| {
        units += character.len_utf16();
        units > position.column as usize
    });
    beyond.map_or(line.end, |(at, _)| line.start + at)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::normalize;

    /// Each `x` is found in both forms of the text, by counting, and they must be the same place.
    #[test]
    fn positions_and_offsets_agree_on_any_text() {
        let pieces = [
            "x",
            "x",
            "a",
            " ",
            "\n",
            "\r\n",
            "\r",
            "é",
            "e\u{301}",
            "0\u{307}",
            "𝒜",
            "😀",
            "\u{2126}",
            "\u{958}",
            "\u{1112}\u{1161}\u{11ab}",
            "a\u{307}\u{323}",
            "=\u{338}",
            "\u{feff}",
            "\u{1d15e}",
            "👩\u{200d}🔬",
        ];
        let mut random = fastrand::Rng::with_seed(7);
        for _ in 0..500 {
            let written: String = (0..20).map(|_| random.choice(pieces).unwrap()).collect();
            let (text, normal) = (Text::new(written.clone()), normalize(written.clone()));
            for ((at, _), (offset, _)) in written.match_indices('x').zip(normal.match_indices('x')) {
                let before = written[..at].replace("\r\n", "\n").replace('\r', "\n");
                let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
                let position = Position { line: before.matches('\n').count() as u32, column: column as u32 };
                assert_eq!((text.position(offset), text.offset(position)), (position, offset), "{written:?}");
            }
            assert_eq!(text.offset(Position { line: 99, column: 0 }), normal.len());
            for (line, character) in (0..4).flat_map(|line| (0..30).map(move |character| (line, character))) {
                assert!(
                    normal.is_char_boundary(text.offset(Position { line, column: character })),
                    "{written:?}"
                );
            }
        }
    }
}
