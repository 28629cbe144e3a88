//! A YAML document as a flat tree whose nodes know their places in the file.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use saphyr_parser::{Event, Parser, ScalarStyle};

use super::relaxed::relaxed;
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::source::{SourceFile, Span};

/// Aliases let a short file spell out an enormous table. Together they may stand for this many bytes.
const MOST_ALIASED_BYTES: u64 = 400_000;

/// An alias is the very node that it names, so that no file is larger once read than as written.
pub struct Tree {
    nodes: Vec<(Content, Span)>,
    root: Option<usize>,
}

enum Content {
    /// Every scalar is text. An unquoted `~` or `null` also stands for nothing, as an empty one does.
    Scalar {
        text: String,
        is_null: bool,
    },
    List(Vec<usize>),
    /// Keys and values in turn.
    Map(Vec<usize>),
}

#[derive(Clone, Copy)]
pub struct Node<'t> {
    tree: &'t Tree,
    index: usize,
}

impl Tree {
    pub fn of_file(file: &SourceFile) -> Result<Tree, Diagnostic> {
        Self::parse(&file.text, |range| file.span(range))
    }

    /// The document that a string of the file holds, with places that still point into the file.
    pub fn inside(file: &SourceFile, text: &str, span: Span) -> Result<Tree, Diagnostic> {
        let written = &file.text[span.range()];
        // Where each line starts in `text`, and in `written` if it stands there without escapes.
        let mut lines: Vec<(usize, Option<usize>)> = Vec::new();
        let (mut inner, mut outer) = (0, 0);
        for line in text.split_inclusive('\n') {
            let content = line.trim();
            if !content.is_empty() {
                let nearby = &written[outer..written.floor_char_boundary(outer + 2 * line.len() + 1000)];
                let found = nearby.find(content).map(|offset| outer + offset);
                lines.push((inner + line.len() - line.trim_start().len(), found));
                outer = found.map_or(outer, |start| start + content.len());
            }
            inner += line.len();
        }
        let place = |offset: usize| {
            let (inner, outer) =
                lines[lines.partition_point(|&(start, _)| start <= offset).checked_sub(1)?];
            Some(written.floor_char_boundary(outer? + offset - inner))
        };
        Self::parse(text, |range| match (place(range.start), place(range.end)) {
            (Some(start), Some(end)) => span.part(start..end.max(start)),
            _ => span,
        })
    }

    fn parse(text: &str, place: impl Fn(Range<usize>) -> Span) -> Result<Tree, Diagnostic> {
        // A paste from a web page brings no-break spaces.
        let spaced = text.replace('\u{a0}', " ");
        Self::parse_as(text, &spaced, &place)
            .or_else(|error| Self::parse_as(text, &relaxed(&spaced).ok_or(error)?, &place))
    }

    /// `spaced` is the text with some of its characters turned into spaces.
    fn parse_as(text: &str, spaced: &str, place: &dyn Fn(Range<usize>) -> Span) -> Result<Tree, Diagnostic> {
        // The parser counts characters.
        let bytes: Vec<usize> = text.char_indices().map(|(offset, _)| offset).collect();
        let byte = |index: usize| bytes.get(index).copied().unwrap_or(text.len());
        let invalid = |range, why: &str| {
            Diagnostic::error(Code::MalformedFile, "this is not valid YAML").at(place(range), why)
        };
        let mut tree = Tree { nodes: Vec::new(), root: None };
        // The node of each anchor, and its size with its own aliases spelled out.
        let mut anchors: FxHashMap<usize, (usize, u64)> = FxHashMap::default();
        // The collections that are not closed yet, each with its anchor and the size before it.
        let mut open: Vec<(usize, usize, u64)> = Vec::new();
        let (mut size, mut aliased) = (0, 0);
        for event in Parser::new_from_str(spaced) {
            let (event, at) = event.map_err(|error| {
                let index = error.marker().index();
                invalid(byte(index)..byte(index + 1), error.info())
            })?;
            let range = byte(at.start.index())..byte(at.end.index().max(at.start.index()));
            let mut add = |content| {
                tree.nodes.push((content, place(range.clone())));
                tree.nodes.len() - 1
            };
            let size_before = size;
            let (finished, anchor, size_before) = match event {
                Event::Scalar(scalar, style, anchor, _) => {
                    let is_plain = style == ScalarStyle::Plain;
                    let is_null = is_plain && matches!(&*scalar, "" | "~" | "null" | "Null" | "NULL");
                    let is_absent = is_null && !text[range.clone()].starts_with(&*scalar);
                    let text = if is_absent { String::new() } else { scalar.into_owned() };
                    size += text.len() as u64 + 1;
                    (add(Content::Scalar { text, is_null }), anchor, size_before)
                }
                Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                    let is_map = matches!(event, Event::MappingStart(..));
                    let empty = if is_map { Content::Map(Vec::new()) } else { Content::List(Vec::new()) };
                    open.push((add(empty), anchor, size_before));
                    size += 1;
                    continue;
                }
                Event::SequenceEnd | Event::MappingEnd => {
                    let Some(closed @ (index, ..)) = open.pop() else { continue };
                    // A block ends where the next thing starts, and is better shown by its beginning.
                    if text[range.clone()].starts_with([']', '}']) {
                        tree.nodes[index].1 = tree.nodes[index].1.to(place(range.start..range.start + 1));
                    }
                    closed
                }
                Event::Alias(anchor) => {
                    let Some(&(index, named)) = anchors.get(&anchor) else {
                        return Err(invalid(range, "this alias is inside what it names"));
                    };
                    (size, aliased) = (size + named, aliased + named);
                    if aliased > MOST_ALIASED_BYTES {
                        return Err(too_many_aliases(place(range)));
                    }
                    (index, 0, size_before)
                }
                _ => continue,
            };
            anchors.insert(anchor, (finished, size - size_before));
            match open.last().map(|&(parent, ..)| &mut tree.nodes[parent].0) {
                Some(Content::List(children) | Content::Map(children)) => children.push(finished),
                _ => {
                    tree.root = Some(finished);
                    break;
                }
            }
        }
        Ok(tree)
    }

    pub fn root(&self) -> Option<Node<'_>> {
        self.root.map(|index| Node { tree: self, index })
    }
}

fn too_many_aliases(span: Span) -> Diagnostic {
    Diagnostic::error(Code::Limit, "the aliases in this file stand for too much text")
        .at(span, format!("more than {} bytes by here", wording::grouped(MOST_ALIASED_BYTES)))
        .help("name a repeated instruction under `synonyms`, which has no such limit")
}

impl<'t> Node<'t> {
    fn content(self) -> &'t Content {
        &self.tree.nodes[self.index].0
    }

    fn at(self, index: usize) -> Node<'t> {
        Node { index, ..self }
    }

    pub fn span(self) -> Span {
        self.tree.nodes[self.index].1
    }

    pub fn text(self) -> Option<&'t str> {
        if let Content::Scalar { text, .. } = self.content() { Some(text) } else { None }
    }

    pub fn is_null(self) -> bool {
        matches!(self.content(), Content::Scalar { is_null: true, .. })
    }

    pub fn items(self) -> Option<impl Iterator<Item = Node<'t>>> {
        let Content::List(items) = self.content() else { return None };
        Some(items.iter().map(move |&index| self.at(index)))
    }

    /// The keys and values of a map, after those that `<<` merges into it and that it does not give itself.
    pub fn entries(self) -> Option<Vec<(Node<'t>, Node<'t>)>> {
        let Content::Map(_) = self.content() else { return None };
        let (mut visited, mut keys) = (FxHashSet::default(), FxHashSet::default());
        let (mut pending, mut layers) = (vec![self], Vec::new());
        while let Some(node) = pending.pop() {
            match node.content() {
                _ if !visited.insert(node.index) => {}
                Content::List(maps) => pending.extend(maps.iter().rev().map(|&index| self.at(index))),
                Content::Map(children) => {
                    let pairs = children.chunks_exact(2).map(|pair| (self.at(pair[0]), self.at(pair[1])));
                    let (merges, mut own): (Vec<_>, Vec<_>) =
                        pairs.partition(|(key, _)| key.text() == Some("<<"));
                    own.retain(|(key, _)| key.text().is_none_or(|text| !keys.contains(text)));
                    keys.extend(own.iter().filter_map(|(key, _)| key.text()));
                    pending.extend(merges.into_iter().map(|(_, value)| value));
                    layers.push(own);
                }
                Content::Scalar { .. } => {}
            }
        }
        Some(layers.into_iter().rev().flatten().collect())
    }

    /// The value of a key, if this is a map that has it.
    pub fn get(self, key: &str) -> Option<Node<'t>> {
        self.entries()?
            .into_iter()
            .rev()
            .find(|(written, _)| written.text() == Some(key))
            .map(|(_, value)| value)
    }
}
