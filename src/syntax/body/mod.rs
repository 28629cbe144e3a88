//! The inside of a declaration: settings and rules, as lines of tokens.
//!
//! What a line's tokens mean depends on the kind of machine, and is the checker's business.

mod extent;
pub mod lexer;
mod lines;

use std::borrow::Cow;

pub use extent::extent;
pub use lines::{Line, Lines, settings};

use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// A run of ordinary characters.
    Item,
    /// `'…'` or `"…"`: one symbol, or the empty word.
    Quoted,
    /// One state or nonterminal.
    Backticked,
    Comma,
    Bar,
    OpenBrace,
    CloseBrace,
    Arrow,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token<'s> {
    pub kind: TokenKind,
    /// Without quotes, with escapes worked out. In an item, look-alikes such as `∗` and `ϵ` have
    /// their plain forms, so offsets into this text need not be offsets into the span.
    pub text: Cow<'s, str>,
    pub span: Span,
}

impl<'s> Token<'s> {
    pub fn new(kind: TokenKind, text: impl Into<Cow<'s, str>>, span: Span) -> Self {
        Self { kind, text: text.into(), span }
    }

    /// Whether it is an item, or text in quotes or backticks.
    pub fn is_value(&self) -> bool {
        matches!(self.kind, TokenKind::Item | TokenKind::Quoted | TokenKind::Backticked)
    }

    /// Whether it is exactly this text, unquoted.
    pub fn is_item(&self, text: &str) -> bool {
        self.kind == TokenKind::Item && self.text == text
    }

    /// Whether it spells the empty word. `eps` and the like do unless `is_declared` says otherwise.
    pub fn is_epsilon(&self, is_declared: impl FnOnce(&str) -> bool) -> bool {
        match (self.kind, &*self.text) {
            (TokenKind::Quoted, "") | (TokenKind::Item, "ε" | "λ") => true,
            (TokenKind::Item, "eps" | "epsilon" | "lambda" | "Λ") => !is_declared(&self.text),
            _ => false,
        }
    }
}

/// The span of some tokens, or `otherwise` if there are none.
pub fn span_of(tokens: &[Token<'_>], otherwise: Span) -> Span {
    tokens.first().zip(tokens.last()).map_or(otherwise, |(first, last)| first.span.to(last.span))
}

/// The stretches between the `separator`s that are outside braces. There is always at least one.
pub fn split<'t, 's>(tokens: &'t [Token<'s>], separator: TokenKind) -> impl Iterator<Item = &'t [Token<'s>]> {
    let mut depth = 0usize;
    tokens.split(move |token| {
        match token.kind {
            TokenKind::OpenBrace => depth += 1,
            TokenKind::CloseBrace => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && token.kind == separator
    })
}
