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
pub mod scanner;
mod signs;
mod token_lines;

use std::borrow::Cow;
use std::ops::Range;

pub use extent::extent;
pub use line::*;
pub use parser::{Lines, alphabet, field, lines, settings};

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
    /// The mark of an accepting state's row.
    Star,
    Delta,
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
        let quoting = match self.kind {
            TokenKind::Item => Quoting::Bare,
            TokenKind::Quoted => Quoting::Quoted,
            TokenKind::Backticked => Quoting::Backticked,
            _ => return None,
        };
        Some(Word { quoting, text: self.text.clone(), span: self.span })
    }

    pub fn is_word(&self) -> bool {
        matches!(self.kind, TokenKind::Item | TokenKind::Quoted | TokenKind::Backticked)
    }

    /// Whether it is exactly this text, unquoted.
    pub fn is_item(&self, text: &str) -> bool {
        self.kind == TokenKind::Item && self.text == text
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
