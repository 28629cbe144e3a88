//! Source texts, and places in them.

mod decode;
mod lines;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use unicode_segmentation::UnicodeSegmentation;

pub use decode::{Undecodable, decode, normalize};
use lines::LineIndex;

/// One text of a [`Sources`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(u32);

/// A range of bytes in one source text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub file: FileId,
    start: u32,
    end: u32,
}

impl Span {
    pub fn new(file: FileId, range: Range<usize>) -> Self {
        Self { file, start: range.start as u32, end: range.end as u32 }
    }

    pub fn start(self) -> usize {
        self.start as usize
    }

    pub fn end(self) -> usize {
        self.end as usize
    }

    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Span) -> Span {
        Span { file: self.file, start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    /// A part of this span, by offsets from its start. It never reaches beyond the whole.
    pub fn part(self, offsets: Range<usize>) -> Span {
        let at = |offset: usize| (self.start() + offset).min(self.end());
        Span::new(self.file, at(offsets.start)..at(offsets.end))
    }

    /// The empty span at the start of this one.
    pub fn before(self) -> Span {
        Span { end: self.start, ..self }
    }

    /// The empty span at the end of this one.
    pub fn after(self) -> Span {
        Span { start: self.end, ..self }
    }
}

/// A line and a column, both from 1. The column counts characters (grapheme clusters).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// A normalized text: NFC, with `\n` for every line end.
#[derive(Debug)]
pub struct SourceFile {
    pub id: FileId,
    /// What diagnostics call it.
    pub name: String,
    /// Where it was read from, if it is a file.
    pub path: Option<PathBuf>,
    pub text: String,
    lines: OnceLock<LineIndex>,
}

impl SourceFile {
    pub fn span(&self, range: Range<usize>) -> Span {
        Span::new(self.id, range)
    }

    /// The same file with another text, for trying an edit that moves nothing.
    pub fn with_text(&self, text: String) -> Self {
        Self { id: self.id, name: self.name.clone(), path: self.path.clone(), text, lines: OnceLock::new() }
    }

    /// What a path written in this text refers to.
    pub fn resolve(&self, written: &str) -> PathBuf {
        self.path.as_deref().and_then(Path::parent).unwrap_or(Path::new("")).join(written)
    }

    fn lines(&self) -> &LineIndex {
        self.lines.get_or_init(|| LineIndex::new(&self.text))
    }

    /// The line that holds the offset, from 0.
    pub fn line_index(&self, offset: usize) -> usize {
        self.lines().line_at(&self.text, offset)
    }

    /// The bytes of a line, without its line break.
    pub fn line_range(&self, index: usize) -> Range<usize> {
        let end_of = |line| self.lines().break_after(&self.text, line);
        let start = index.checked_sub(1).map_or(Some(0), |previous| Some(end_of(previous)? + 1));
        start.unwrap_or(self.text.len())..end_of(index).unwrap_or(self.text.len())
    }

    pub fn position(&self, offset: usize) -> Position {
        let index = self.line_index(offset);
        let before = &self.text[self.line_range(index).start..self.text.floor_char_boundary(offset)];
        let characters = if before.is_ascii() { before.len() } else { before.graphemes(true).count() };
        Position { line: index + 1, column: characters + 1 }
    }
}

/// Every text that a session has read. Nothing is ever removed, so a span stays valid.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<Arc<SourceFile>>,
}

impl Sources {
    /// Adds a text that has been through [`decode`] or [`normalize`].
    pub fn add(&mut self, name: impl Into<String>, path: Option<&Path>, text: String) -> Arc<SourceFile> {
        let file = Arc::new(SourceFile {
            id: FileId(self.files.len() as u32),
            name: name.into(),
            path: path.map(Path::to_owned),
            text,
            lines: OnceLock::new(),
        });
        self.files.push(file.clone());
        file
    }

    pub fn iter(&self) -> impl Iterator<Item = &Arc<SourceFile>> {
        self.files.iter()
    }

    pub fn get(&self, id: FileId) -> &Arc<SourceFile> {
        &self.files[id.0 as usize]
    }

    pub fn text(&self, span: Span) -> &str {
        &self.get(span.file).text[span.range()]
    }
}
