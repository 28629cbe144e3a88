//! The indentation and spacing of statements and expressions, from their tokens alone.

use super::body;
use super::page::{INDENT, Page};

use crate::source::SourceFile;
use crate::syntax::lexer::{Lexeme, tokenize};
use crate::syntax::set_builder;
use crate::syntax::token::Token;

/// The top level, or an open bracket.
#[derive(Clone, Copy, Default)]
struct Frame {
    /// The indentation of the lines inside.
    inside: usize,
    /// That of a line that starts with the closing bracket.
    outside: usize,
    /// That of the line with the last `if`, `for`, `fn` or `test`, which its block goes by.
    head: usize,
    /// That block has yet to open.
    is_in_head: bool,
    is_expression: bool,
    /// It is a block of several lines, whose braces end and start a line.
    is_tall: bool,
}

#[derive(Default)]
struct Writer<'s> {
    page: Page<'s>,
    frame: Frame,
    outer_frames: Vec<Frame>,
    /// The last token that is not a comment.
    previous: Option<Token>,
    /// It is a prefix `-` or `~`.
    after_prefix: bool,
    /// It closes a tall block.
    after_tall_block: bool,
    after_comment: bool,
    /// The line breaks since the last token or comment.
    breaks: usize,
}

/// Lays out a text that has no syntax error.
pub fn lay_out(file: &SourceFile) -> String {
    let text = &file.text;
    let lexemes = tokenize(text);
    let tall = tall_blocks(text, &lexemes);
    let mut writer = Writer::default();
    for (index, &lexeme) in lexemes.iter().enumerate() {
        match lexeme.token {
            Token::Newline => writer.breaks += 1,
            Token::Comment => writer.comment(&text[lexeme.range()]),
            token => {
                writer.separate(token);
                if let Token::Body(opened) = token {
                    body::lay_out(file, lexeme.inside(), opened.kind, writer.frame.inside, &mut writer.page);
                } else if token == Token::SetBuilder {
                    writer.page.write(&set_builder::spaced(&text[lexeme.range()]));
                } else {
                    writer.page.write(&text[lexeme.range()]);
                }
                let next = lexemes.get(index + 1).map(|next| next.token);
                writer.pass(token, tall[index], matches!(next, Some(Token::Newline | Token::Comment)));
            }
        }
    }
    writer.page.finish()
}

/// For each token, whether it opens a block that has a line break in it.
fn tall_blocks(text: &str, lexemes: &[Lexeme]) -> Vec<bool> {
    let mut tall = vec![false; lexemes.len()];
    let (mut open, mut last_break) = (Vec::new(), 0);
    for (index, lexeme) in lexemes.iter().enumerate() {
        match lexeme.token {
            Token::OpenBrace => open.push(index),
            Token::CloseBrace if let Some(opener) = open.pop() => tall[opener] = last_break > opener,
            Token::Newline | Token::Body(_) if text[lexeme.range()].contains('\n') => last_break = index,
            _ => {}
        }
    }
    tall
}

impl<'s> Writer<'s> {
    fn is_at_start(&self) -> bool {
        self.previous.is_none() && !self.after_comment
    }

    fn start_line(&mut self, closes: bool) {
        let goes_on = !self.frame.is_expression && self.previous.is_some_and(Token::continues_line);
        let indent = match (closes, goes_on) {
            (true, _) => self.frame.outside,
            // Deeper than the block that follows.
            (_, true) if self.frame.is_in_head => self.frame.head + 2 * INDENT,
            (_, true) => self.frame.inside + INDENT,
            _ => self.frame.inside,
        };
        let opens = !self.after_comment && self.previous.is_none_or(is_opener);
        self.page.start_line(indent, self.breaks > 1 && !opens && !closes);
    }

    fn comment(&mut self, comment: &'s str) {
        if self.breaks > 0 || self.is_at_start() {
            self.start_line(false);
        }
        self.page.comment(comment);
        (self.breaks, self.after_comment) = (0, true);
    }

    /// Writes what goes before a token: a new line, a space or nothing.
    fn separate(&mut self, token: Token) {
        let belongs_above = !self.after_comment
            && (matches!(token, Token::OpenBrace | Token::Body(_))
                || (token == Token::Else && self.after_tall_block));
        let is_at_tall_brace =
            self.frame.is_tall && (token == Token::CloseBrace || self.previous == Some(Token::OpenBrace));
        match self.previous {
            Some(previous) if !is_at_tall_brace && (self.breaks == 0 || belongs_above) => {
                if !self.after_prefix && is_spaced(previous, token) {
                    self.page.write(" ");
                }
            }
            _ => self.start_line(is_closer(token)),
        }
    }

    /// Takes note of a token that has been written.
    fn pass(&mut self, token: Token, is_tall: bool, ends_line: bool) {
        let starts_statement = self.breaks > 0 && !self.frame.is_expression;
        let follows_operand = !starts_statement
            && self.previous.is_some_and(|previous| previous.ends_operand() || previous == Token::CloseBrace);
        self.after_prefix = token == Token::Tilde || (token == Token::Minus && !follows_operand);
        self.after_tall_block = token == Token::CloseBrace && self.frame.is_tall;
        match token {
            Token::If | Token::For | Token::Fn | Token::Test => {
                (self.frame.head, self.frame.is_in_head) = (self.page.indent(), true);
            }
            Token::OpenBrace => {
                self.frame.is_in_head = false;
                let outside = self.frame.head;
                self.open(Frame { inside: outside + INDENT, outside, is_tall, ..Frame::default() });
            }
            Token::OpenParen | Token::OpenBracket => {
                let outside = self.page.indent();
                let inside = if ends_line { outside + INDENT } else { self.page.column() };
                self.open(Frame { inside, outside, is_expression: true, ..Frame::default() });
            }
            _ if is_closer(token) => self.frame = self.outer_frames.pop().unwrap_or_default(),
            _ => {}
        }
        (self.previous, self.breaks, self.after_comment) = (Some(token), 0, false);
    }

    fn open(&mut self, frame: Frame) {
        self.outer_frames.push(std::mem::replace(&mut self.frame, frame));
    }
}

fn is_opener(token: Token) -> bool {
    matches!(token, Token::OpenParen | Token::OpenBracket | Token::OpenBrace)
}

fn is_closer(token: Token) -> bool {
    matches!(token, Token::CloseParen | Token::CloseBracket | Token::CloseBrace)
}

fn is_spaced(left: Token, right: Token) -> bool {
    use Token::*;
    match (left, right) {
        (_, Comma | Semicolon | Colon | Question | CloseParen | CloseBracket)
        | (OpenParen | OpenBracket, _)
        | (Caret | Through | Until, _)
        | (_, Caret | Through | Until)
        | (OpenBrace, CloseBrace)
        | (Name | Kind(_), OpenParen) => false,
        (_, OpenBracket) => !left.ends_operand(),
        _ => true,
    }
}
