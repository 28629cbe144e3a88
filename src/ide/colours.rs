//! What each piece of a text is, by the same lexers that will read it.

use std::ops::Range;

use serde::Serialize;

use crate::kinds::Kind;
use crate::library;
use crate::syntax::body::lexer::{Mode, Raw, RawTokens};
use crate::syntax::body::{TokenKind, is_between_slashes, is_delta};
use crate::syntax::lexer::tokenize;
use crate::syntax::token::{Opened, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Colour {
    Comment,
    Keyword,
    /// A built-in, or the name of a setting.
    Builtin,
    Text,
    Literal,
}

/// The pieces that have a colour, in order.
pub fn of(input: &str) -> Vec<(Range<usize>, Colour)> {
    let mut pieces = Vec::new();
    let mut paint = |range: Range<usize>, colour: Colour| pieces.push((range, colour));
    let lexemes = tokenize(input);
    for (index, lexeme) in lexemes.iter().enumerate() {
        let text = &input[lexeme.range()];
        let is_called = lexemes.get(index + 1).is_some_and(|next| next.token == Token::OpenParen);
        match lexeme.token {
            Token::Comment => paint(lexeme.range(), Colour::Comment),
            Token::String => paint(lexeme.range(), Colour::Text),
            Token::Regex | Token::SetBuilder | Token::Int | Token::Epsilon | Token::EmptySet => {
                paint(lexeme.range(), Colour::Literal)
            }
            Token::Name | Token::Kind(_) if is_called && !library::overloads(text).is_empty() => {
                paint(lexeme.range(), Colour::Builtin)
            }
            Token::Name if index == 1 && input.starts_with(':') => paint(0..lexeme.end, Colour::Keyword),
            Token::Body(Opened { kind, .. }) => {
                for (raw, range) in RawTokens::new(input, lexeme.start + 1..lexeme.end, Mode::of(kind)) {
                    match raw {
                        Raw::Comment => paint(range, Colour::Comment),
                        Raw::Setting => paint(range, Colour::Builtin),
                        Raw::Token(TokenKind::Arrow | TokenKind::Bar) => paint(range, Colour::Keyword),
                        Raw::Token(TokenKind::Quoted) => paint(range, Colour::Text),
                        Raw::Token(TokenKind::Item) if kind.is_some_and(|kind| !kind.is_grammar()) => {
                            let item = &input[range.clone()];
                            let sign = match item.split_once('(') {
                                _ if ["=", "∋", "∈"].contains(&item) => item.len(),
                                _ if item.starts_with('∀') => '∀'.len_utf8(),
                                Some((name, _)) if is_delta(name) => name.len(),
                                _ => 0,
                            };
                            if is_between_slashes(item) && kind == Some(Kind::Nfa) {
                                paint(range, Colour::Literal);
                            } else if sign > 0 {
                                paint(range.start..range.start + sign, Colour::Keyword);
                            }
                        }
                        _ => {}
                    }
                }
            }
            token if token != Token::Name && token == Token::of_word(text) => {
                paint(lexeme.range(), Colour::Keyword)
            }
            _ => {}
        }
    }
    pieces
}
