//! The inside of a declaration, as typed lines.
//!
//! ```text
//! text ─ lexer ─▶ tokens ─ token_lines ─▶ one line's tokens ─ signs, grammar/body.lalrpop ─▶ BodyLine
//! ```

pub(crate) mod builder;
mod extent;
pub mod lexer;
mod line;
mod parser;
mod plain;
pub mod scanner;
mod signs;
mod token_lines;

use std::borrow::Cow;
use std::ops::Range;

pub use builder::results_in;
pub use extent::extent;
pub use line::*;
pub use parser::{Lines, alphabet, field, lines, settings};
pub use signs::is_delta;

use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// A run of ordinary characters.
    Item,
    /// `'…'` or `"…"`.
    Quoted,
    Backticked,
    Comma,
    Bar,
    OpenBrace,
    CloseBrace,
    Arrow,
    // The lexer leaves the rest inside items, for they are signs only in some places.
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    Star,
    Plus,
    Question,
    /// The name of the transition function.
    Delta,
    /// `=` or `∋`.
    Equals,
    In,
    ForAll,
    /// What stands before the label in `p -a-> q`.
    Dash,
    Colon,
    /// What parts the reading from the writing in a label or a cell.
    Slash,
    /// The arrow between two states that has a label.
    DrawnArrow,
    /// The comma between two equations or tuples.
    NextRule,
}

impl TokenKind {
    /// Whether only its place in a line makes it a sign.
    fn is_contextual(self) -> bool {
        self as u8 > TokenKind::Arrow as u8
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token<'s> {
    pub kind: TokenKind,
    /// As in a [`Word`].
    pub text: Cow<'s, str>,
    pub span: Span,
}

impl<'s> Token<'s> {
    /// The word that it is, unless it is a sign.
    pub fn word(&self) -> Option<Word<'s>> {
        self.is_word().then(|| self.as_word())
    }

    /// A sign that stands for itself is a bare word.
    #[inline]
    fn as_word(&self) -> Word<'s> {
        let quoting = match self.kind {
            TokenKind::Quoted => Quoting::Quoted,
            TokenKind::Backticked => Quoting::Backticked,
            _ => Quoting::Bare,
        };
        Word { quoting, text: self.text.clone(), span: self.span }
    }

    pub fn is_word(&self) -> bool {
        matches!(self.kind, TokenKind::Item | TokenKind::Quoted | TokenKind::Backticked)
    }

    /// Whether it is exactly this text, unquoted.
    pub fn is_item(&self, text: &str) -> bool {
        self.kind == TokenKind::Item && self.text == text
    }

    /// Where an item has this character.
    fn find(&self, character: char) -> Option<usize> {
        self.text.find(character).filter(|_| self.kind == TokenKind::Item)
    }

    /// An item with some of its bytes as a sign: what is before, if anything, the sign, and what is after.
    fn cut_at(&self, sign: Range<usize>, kind: TokenKind) -> Vec<Self> {
        let parts = [
            (TokenKind::Item, 0..sign.start),
            (kind, sign.clone()),
            (TokenKind::Item, sign.end..self.text.len()),
        ];
        parts
            .into_iter()
            .filter(|(_, part)| !part.is_empty())
            .map(|(kind, part)| self.part(kind, part))
            .collect()
    }

    /// Some bytes of an item, as a token of their own.
    fn part(&self, kind: TokenKind, part: Range<usize>) -> Self {
        let text = match &self.text {
            Cow::Borrowed(text) => Cow::Borrowed(&text[part.clone()]),
            Cow::Owned(text) => Cow::Owned(text[part.clone()].to_owned()),
        };
        Self { kind, text, span: span_within(&self.text, self.span, part) }
    }
}

/// Where a part of a text is written, or the whole text if it is not as written.
fn span_within(text: &str, span: Span, part: Range<usize>) -> Span {
    if span.range().len() == text.len() { span.part(part) } else { span }
}
