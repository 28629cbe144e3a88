//! Splitting an item on the right side of a grammar's rule.

use unicode_segmentation::UnicodeSegmentation;

use crate::source::Span;
use crate::syntax::body::Token;
use crate::theory::alphabet::Alphabet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PieceKind {
    Nonterminal,
    Declared,
    /// One character that is neither.
    LeftOver,
}

#[derive(Clone, Copy, Debug)]
pub struct Piece<'t> {
    pub kind: PieceKind,
    pub text: &'t str,
    /// Where it begins in the item's text.
    pub offset: usize,
}

/// An item, and what it splits into.
pub struct Split<'t> {
    pub token: &'t Token<'t>,
    pub pieces: Vec<Piece<'t>>,
}

impl<'t> Split<'t> {
    /// By the longest nonterminal or declared symbol. Where a name is both, it is the nonterminal.
    pub fn new(token: &'t Token<'t>, nonterminals: &Alphabet, declared: &Alphabet) -> Self {
        let mut pieces = Vec::new();
        let mut rest: &str = &token.text;
        while let Some(character) = rest.graphemes(true).next() {
            let (kind, length) = match (longest_match(nonterminals, rest), longest_match(declared, rest)) {
                (0, 0) => (PieceKind::LeftOver, character.len()),
                (name, symbol) if name >= symbol => (PieceKind::Nonterminal, name),
                (_, symbol) => (PieceKind::Declared, symbol),
            };
            pieces.push(Piece { kind, text: &rest[..length], offset: token.text.len() - rest.len() });
            rest = &rest[length..];
        }
        Self { token, pieces }
    }

    /// The text of some pieces in a row.
    pub fn text(&self, pieces: &[Piece<'t>]) -> &'t str {
        &self.token.text[extent(pieces)]
    }

    /// Where some pieces in a row are written.
    pub fn span(&self, pieces: &[Piece<'t>]) -> Span {
        span_within(self.token, extent(pieces))
    }
}

fn extent(pieces: &[Piece<'_>]) -> std::ops::Range<usize> {
    let last = pieces[pieces.len() - 1];
    pieces[0].offset..last.offset + last.text.len()
}

/// Where a part of a token's text is written, or the whole token if its text is not as written.
pub fn span_within(token: &Token<'_>, part: std::ops::Range<usize>) -> Span {
    if token.span.range().len() == token.text.len() { token.span.part(part) } else { token.span }
}

/// The length in bytes of the longest name that the text begins with, unless a mark on its last letter follows.
pub fn longest_match(names: &Alphabet, text: &str) -> usize {
    let length =
        names.find(text).or_else(|| names.longest_prefix(text)).map_or(0, |name| names.text(name).len());
    if text[length..].starts_with(unicode_normalization::char::is_combining_mark) { 0 } else { length }
}
