//! The statement mode of the lexer, and its switch into bodies.

use std::ops::Range;

use logos::Logos;

use super::token::{Opened, Token};
use super::{body, set_builder};
use crate::kinds::Kind;

/// A token and the bytes that it covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    pub token: Token,
    pub start: usize,
    pub end: usize,
}

impl Lexeme {
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// The text between the braces of a body.
    pub fn inside(self) -> Range<usize> {
        self.start + 1..self.end - usize::from(!self.token.is_open_body())
    }
}

/// Every token of a text, comments and line breaks included. Nothing is left out but spaces.
pub fn tokenize(text: &str) -> Vec<Lexeme> {
    let mut lexemes: Vec<Lexeme> = Vec::new();
    let mut lexer = Token::lexer(text);
    let mut statement = Header::default();
    while let Some(token) = lexer.next() {
        let start = lexer.span().start;
        let token = match token.unwrap_or(Token::Invalid) {
            Token::Name => Token::of_word(lexer.slice()),
            Token::OpenBrace
                if statement.awaits_value()
                    && let Some(end) = set_builder::end(text, start) =>
            {
                lexer.bump(end - lexer.span().end);
                Token::SetBuilder
            }
            Token::OpenBrace if statement.opens_body() => {
                let extent = body::extent(text, lexer.span().end, statement.kind());
                lexer.bump(extent.end - lexer.span().end);
                Token::Body(Opened { kind: statement.kind(), is_closed: extent.closed })
            }
            // In `6 / 2`, the rest of the line is not the inside of a regex.
            Token::Invalid if lexer.slice().starts_with('/') && !statement.last_ends_operand() => {
                lexer.bump(lexer.remainder().find('\n').unwrap_or(lexer.remainder().len()));
                Token::Invalid
            }
            token => token,
        };
        statement.push(token);
        lexemes.push(Lexeme { token, start, end: lexer.span().end });
    }
    lexemes
}

/// The tokens of the statement so far, which tell a body's `{` from a block's.
#[derive(Default)]
struct Header {
    tokens: Vec<Token>,
    /// A line break ends the statement, unless a `{` comes next.
    line_ended: bool,
    /// How many parentheses and square brackets are open.
    brackets: usize,
    /// Whether an `if`, `for`, `fn` or `test` outside them has yet to open its block.
    awaits_block: bool,
    /// The last token closes a block, and so may end a condition such as `if a { b } else { c }`.
    follows_block: bool,
}

impl Header {
    fn push(&mut self, token: Token) {
        self.follows_block = token == Token::CloseBrace;
        match token {
            Token::OpenParen | Token::OpenBracket => self.brackets += 1,
            Token::CloseParen | Token::CloseBracket => self.brackets = self.brackets.saturating_sub(1),
            Token::If | Token::For | Token::Fn | Token::Test if self.brackets == 0 => {
                self.awaits_block = true
            }
            Token::OpenBrace if self.brackets == 0 => self.awaits_block = false,
            _ => {}
        }
        match token {
            Token::Comment => {}
            Token::Newline => {
                self.line_ended |= !self.tokens.last().is_some_and(|last| last.continues_line())
            }
            Token::Semicolon | Token::OpenBrace | Token::CloseBrace | Token::Body(_) => self.tokens.clear(),
            _ => {
                if std::mem::take(&mut self.line_ended) {
                    self.tokens.clear();
                }
                self.tokens.push(token);
            }
        }
    }

    /// Whether a value may start here, so that a `{` opens neither a block nor a body.
    fn awaits_value(&self) -> bool {
        match self.tokens.last() {
            Some(Token::Else | Token::Alphabet | Token::Question | Token::Kind(_)) => false,
            Some(last) if last.ends_operand() => {
                self.line_ended && self.brackets == 0 && !self.awaits_block && !self.opens_body()
            }
            Some(_) => true,
            None => !self.awaits_block && !self.follows_block,
        }
    }

    /// Misspelled headers count too, so that their rules are not read as statements.
    fn opens_body(&self) -> bool {
        match self.tokens[..] {
            [Token::Alphabet, ..] | [Token::Name, Token::Name | Token::Kind(_)] | [Token::Kind(_)] => true,
            [.., Token::Equals, Token::Kind(_)] | [Token::Kind(_), .., Token::Equals] => true,
            [Token::Kind(_), second, ..] => {
                second != Token::OpenParen && !self.tokens.contains(&Token::Equals)
            }
            _ => false,
        }
    }

    fn kind(&self) -> Option<Kind> {
        self.tokens.iter().find_map(|token| match token {
            Token::Kind(kind) => Some(*kind),
            _ => None,
        })
    }

    fn last_ends_operand(&self) -> bool {
        !self.line_ended && self.tokens.last().is_some_and(|last| last.ends_operand())
    }
}
