//! The XML under a `.jff` file: parsing it within limits, and the fields of its elements.

use std::borrow::Cow;

use roxmltree::{Document, Error, Node, ParsingOptions, TextPos};

use super::{JffReader, malformed};
use crate::diagnostic::{Code, Diagnostic};
use crate::formats::lines::normalized;
use crate::source::Span;
use crate::theory::budget::Stop;

/// The most text that a file's own entities may stand for, at worst.
const MOST_EXPANDED: usize = 64 << 20;
/// How many entities the parser lets one reference lead to.
const MOST_NESTED_ENTITIES: usize = 256;
/// The parser compares each attribute of an element, and each namespace, with every other.
const MOST_ATTRIBUTES: usize = 1000;

/// The text of an element, untrimmed. A missing element is an empty one at the place of its parent.
#[derive(Clone, Debug)]
pub struct Field<'a> {
    pub text: Cow<'a, str>,
    pub span: Span,
}

pub fn children<'a>(
    parent: Node<'a, 'a>,
    name: &'static str,
) -> impl DoubleEndedIterator<Item = Node<'a, 'a>> {
    parent.children().filter(move |child| child.has_tag_name(name))
}

/// Of several, the last counts.
pub fn child<'a>(parent: Node<'a, 'a>, name: &'static str) -> Option<Node<'a, 'a>> {
    children(parent, name).next_back()
}

impl<'f> JffReader<'f> {
    pub fn parse(&mut self) -> Result<Option<Document<'f>>, Stop> {
        let text = &self.file.text[self.offset..];
        if let Some(error) = self.beyond_limits(text) {
            return Ok(self.fail(error));
        }
        // Each tag makes at most two nodes.
        self.budget.reserve::<[usize; 24]>(memchr::memchr_iter(b'<', text.as_bytes()).count())?;
        let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
        Ok(match Document::parse_with_options(text, options) {
            Ok(document) => Some(document),
            Err(error) => self.fail(self.not_xml(&error)),
        })
    }

    /// What would keep the parser, which takes no budget, busy for far longer than the text is long.
    fn beyond_limits(&self, text: &str) -> Option<Diagnostic> {
        if text.contains("<!ENTITY") && worst_expansion(text) > MOST_EXPANDED {
            return Some(self.too_many_entities());
        }
        let count = |tag: &str, wanted: &[u8]| tag.bytes().filter(|byte| wanted.contains(byte)).count();
        let is_crowded = |tag: &str| {
            tag.len() > MOST_ATTRIBUTES && count(tag, b"=").min(count(tag, b"\"'") / 2) > MOST_ATTRIBUTES
        };
        (text.split('<').any(is_crowded) || text.matches("xmlns").count() > MOST_ATTRIBUTES).then(|| {
            let message = format!(
                "`{}` has more than {MOST_ATTRIBUTES} XML namespaces, or attributes on one tag",
                self.file.name
            );
            Diagnostic::error(Code::Limit, message)
                .about_file(&self.file.name)
                .note("JFLAP writes no namespace, and two attributes on a tag at most")
        })
    }

    fn too_many_entities(&self) -> Diagnostic {
        let start = self.file.text.find("<!ENTITY").unwrap_or(0);
        Diagnostic::error(Code::Limit, "the XML entities of this file expand too far")
            .at(self.file.span(start..self.file.text.ceil_char_boundary(start + "<!ENTITY".len())), "they are declared from here on")
            .note(format!(
                "the limit is {} MB of text in the worst case, and {MOST_NESTED_ENTITIES} entities inside one",
                MOST_EXPANDED >> 20
            ))
            .help("write their text in place of them, as JFLAP does")
    }

    fn not_xml(&self, error: &Error) -> Diagnostic {
        let text = &self.file.text;
        let end = text.trim_end().len();
        let last_character = self.file.span(text.floor_char_boundary(end.saturating_sub(1))..end);
        let start = self.offset_of(error.pos());
        let here = self.file.span(start..text.ceil_char_boundary(start + 1));
        match error {
            Error::EntityReferenceLoop(_) => self.too_many_entities(),
            _ if end == 0 => malformed(format!("`{}` is empty", self.file.name)).about_file(&self.file.name),
            _ if !text[self.offset..].starts_with('<') => malformed("this is not a JFLAP file")
                .at(here, "expected XML, which starts with `<`")
                .help("if it is in another format, give it that format's extension"),
            Error::UnclosedRootNode | Error::UnexpectedEndOfStream | Error::NoRootNode => {
                malformed("this file is cut short")
                    .at(last_character, "it ends here, before `</structure>`")
                    .help("save or download it again")
            }
            Error::UnexpectedCloseTag(open, closing, _) => malformed(format!("`<{open}>` is not closed"))
                .at(here, format!("expected `</{open}>`, found `</{closing}>`")),
            _ => {
                let cause = error.to_string().replace(&format!(" at {}", error.pos()), "");
                let error = malformed("this file is not well-formed XML").at(here, cause);
                match error_is_near_markup(text, start) {
                    true => error.help("as a symbol, `<` is written `&lt;`, and `&` is written `&amp;`"),
                    false => error,
                }
            }
        }
    }

    /// The parser counts rows, and columns of code points, from 1.
    fn offset_of(&self, position: TextPos) -> usize {
        let text = &self.file.text[self.offset..];
        let row: usize = text.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
        let column: usize = text[row..].chars().take(position.col as usize - 1).map(char::len_utf8).sum();
        self.offset + row + column
    }

    pub fn span(&self, node: Node<'_, '_>) -> Span {
        let range = node.range();
        self.file.span(self.offset + range.start..self.offset + range.end.max(range.start))
    }

    /// The tag that opens an element, which fits on a line where the whole element does not.
    pub fn opening(&self, element: Node<'_, '_>) -> Span {
        let whole = self.span(element);
        whole.part(0..self.file.text[whole.range()].find('>').map_or(0, |end| end + 1))
    }

    pub fn field<'a>(&self, parent: Node<'a, 'a>, name: &'static str) -> Field<'a> {
        match child(parent, name) {
            Some(element) => self.text_of(element),
            None => Field { text: "".into(), span: self.opening(parent) },
        }
    }

    pub fn text_of<'a>(&self, element: Node<'a, 'a>) -> Field<'a> {
        let Some(node) = element.children().find(Node::is_text) else {
            return Field { text: "".into(), span: self.span(element) };
        };
        // The file is in normal form already, but not what its character references spell.
        Field { text: normalized(node.text().unwrap_or_default()), span: self.span(node) }
    }

    /// The place of some bytes of a field, or of all of it if it is written with escapes.
    pub fn part_of(&self, field: &Field<'_>, bytes: std::ops::Range<usize>) -> Span {
        if self.file.text[field.span.range()] == field.text { field.span.part(bytes) } else { field.span }
    }
}

fn error_is_near_markup(text: &str, at: usize) -> bool {
    text[at..].starts_with(['&', '<']) || text[..at].ends_with(['&', '<'])
}

/// A bound on the work of expanding every reference to an entity.
fn worst_expansion(text: &str) -> usize {
    let (mut longest, mut entities, mut nests) = (0, 0, false);
    for declaration in text.split("<!ENTITY").skip(1) {
        let value = declaration.find(['"', '\'']).and_then(|open| {
            let (quote, rest) = declaration[open..].split_at(1);
            Some(rest.split_once(quote)?.0)
        });
        longest = longest.max(value.map_or(text.len(), str::len));
        nests |= value.is_none_or(|value| value.contains('&'));
        entities += 1;
    }
    let references = text.split('&').skip(1).filter(|rest| !rest.starts_with('#')).count();
    references.saturating_mul(longest + entities).saturating_mul(if nests { MOST_NESTED_ENTITIES } else { 1 })
}
