//! Splitting an item on the right side of a grammar's rule.

use unicode_segmentation::UnicodeSegmentation;

use crate::source::Span;
use crate::syntax::body::Word;
use crate::theory::alphabet::Alphabet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PieceKind {
    Nonterminal,
    Declared,
    /// One character that is neither, or under `notation: bnf` one word or sign.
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
    pub word: &'t Word<'t>,
    pub pieces: Vec<Piece<'t>>,
}

impl<'t> Split<'t> {
    /// By the longest nonterminal or declared symbol. Where a name is both, it is the nonterminal.
    pub fn new(word: &'t Word<'t>, nonterminals: &Alphabet, declared: &Alphabet) -> Self {
        let mut pieces = Vec::new();
        let mut rest: &str = &word.text;
        while let Some(character) = rest.graphemes(true).next() {
            let (kind, length) = match (longest_match(nonterminals, rest), longest_match(declared, rest)) {
                (0, 0) => (PieceKind::LeftOver, character.len()),
                (name, symbol) if name >= symbol => (PieceKind::Nonterminal, name),
                (_, symbol) => (PieceKind::Declared, symbol),
            };
            pieces.push(Piece { kind, text: &rest[..length], offset: word.text.len() - rest.len() });
            rest = &rest[length..];
        }
        Self { word, pieces }
    }

    /// Under `notation: bnf`: into whole names, single brackets, and runs of other signs such as `:=`.
    pub fn by_words(word: &'t Word<'t>, nonterminals: &Alphabet, declared: &Alphabet) -> Self {
        let is_of_name = |it: char| {
            it.is_alphanumeric() || "_'′".contains(it) || unicode_normalization::char::is_combining_mark(it)
        };
        let is_of_sign = |it: char| !is_of_name(it) && !"()[]{},".contains(it);
        let mut pieces = Vec::new();
        let mut rest: &str = &word.text;
        while let Some(first) = rest.chars().next() {
            let is_whole = |&length: &usize| {
                length > 0
                    && !(rest[..length].ends_with(is_of_name) && rest[length..].starts_with(is_of_name))
            };
            let known = |names| Some(longest_match(names, rest)).filter(is_whole).unwrap_or(0);
            let bracketed = rest.strip_prefix('<').filter(|it| it.starts_with(char::is_alphabetic));
            let bracketed = bracketed
                .and_then(|it| it.trim_start_matches(|it| is_of_name(it) || it == '-').strip_prefix('>'));
            let ends_sign =
                |&(at, it): &(usize, char)| !is_of_sign(it) || longest_match(nonterminals, &rest[at..]) > 0;
            let (kind, length) = match (known(nonterminals), known(declared), bracketed) {
                (0, _, Some(after)) => (PieceKind::LeftOver, rest.len() - after.len()),
                (0, 0, _) if is_of_name(first) => {
                    (PieceKind::LeftOver, rest.len() - rest.trim_start_matches(is_of_name).len())
                }
                (0, 0, _) if is_of_sign(first) => (
                    PieceKind::LeftOver,
                    rest.char_indices().skip(1).find(ends_sign).map_or(rest.len(), |(at, _)| at),
                ),
                (0, 0, _) => (PieceKind::LeftOver, first.len_utf8()),
                (name, symbol, _) if name >= symbol => (PieceKind::Nonterminal, name),
                (_, symbol, _) => (PieceKind::Declared, symbol),
            };
            pieces.push(Piece { kind, text: &rest[..length], offset: word.text.len() - rest.len() });
            rest = &rest[length..];
        }
        Self { word, pieces }
    }

    /// The text of some pieces in a row.
    pub fn text(&self, pieces: &[Piece<'t>]) -> &'t str {
        &self.word.text[extent(pieces)]
    }

    /// Where some pieces in a row are written.
    pub fn span(&self, pieces: &[Piece<'t>]) -> Span {
        self.word.span_of(extent(pieces))
    }
}

fn extent(pieces: &[Piece<'_>]) -> std::ops::Range<usize> {
    let last = pieces[pieces.len() - 1];
    pieces[0].offset..last.offset + last.text.len()
}

/// The length in bytes of the longest name that the text begins with, unless a mark on its last letter follows.
pub fn longest_match(names: &Alphabet, text: &str) -> usize {
    let length =
        names.find(text).or_else(|| names.longest_prefix(text)).map_or(0, |name| names.text(name).len());
    if text[length..].starts_with(unicode_normalization::char::is_combining_mark) { 0 } else { length }
}
