//! Colours an input by the same lexer that will read it.

use std::fmt::Write;
use std::ops::Range;

use anstyle::{AnsiColor, Style};

use crate::kinds::Kind;
use crate::library;
use crate::syntax::body::TokenKind;
use crate::syntax::body::lexer::{Mode, Raw, RawTokens};
use crate::syntax::lexer::tokenize;
use crate::syntax::token::Token;

pub const FAINT: Style = Style::new().dimmed();
const KEYWORD: Style = AnsiColor::Magenta.on_default();
const BUILTIN: Style = AnsiColor::Blue.on_default();
const TEXT: Style = AnsiColor::Green.on_default();
const LITERAL: Style = AnsiColor::Cyan.on_default();

/// The input from an offset on. What is before that decides the colours too.
pub fn highlight_from(input: &str, start: usize) -> String {
    let mut painted = String::new();
    let mut copied = start;
    let mut paint = |range: Range<usize>, style: Style| {
        let range = range.start.max(start)..range.end;
        if range.is_empty() {
            return;
        }
        _ = write!(painted, "{}{style}{}{style:#}", &input[copied..range.start], &input[range.clone()]);
        copied = range.end;
    };
    let lexemes = tokenize(input);
    for (index, lexeme) in lexemes.iter().enumerate() {
        let text = &input[lexeme.range()];
        let is_called = lexemes.get(index + 1).is_some_and(|next| next.token == Token::OpenParen);
        match lexeme.token {
            Token::Comment => paint(lexeme.range(), FAINT),
            Token::String => paint(lexeme.range(), TEXT),
            Token::Regex | Token::Int | Token::Epsilon | Token::EmptySet => paint(lexeme.range(), LITERAL),
            Token::Name | Token::Kind(_) if is_called && !library::overloads(text).is_empty() => {
                paint(lexeme.range(), BUILTIN)
            }
            Token::Name if index == 1 && input.starts_with(':') => paint(0..lexeme.end, KEYWORD),
            Token::Body(_) => {
                for (raw, range) in
                    RawTokens::new(input, lexeme.start + 1..lexeme.end, Mode::of(Some(Kind::Grammar)))
                {
                    match raw {
                        Raw::Comment => paint(range, FAINT),
                        Raw::Setting => paint(range, BUILTIN),
                        Raw::Token(TokenKind::Arrow | TokenKind::Bar) => paint(range, KEYWORD),
                        Raw::Token(TokenKind::Quoted) => paint(range, TEXT),
                        _ => {}
                    }
                }
            }
            token if token != Token::Name && token == Token::of_word(text) => paint(lexeme.range(), KEYWORD),
            _ => {}
        }
    }
    painted + &input[copied..]
}
