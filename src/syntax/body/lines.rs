//! Puts a body's tokens together into lines, one at a time.

use std::iter::Peekable;
use std::ops::Range;

use smallvec::SmallVec;

use super::lexer::{Mode, Raw, RawTokens};
use super::{Token, TokenKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{SourceFile, Span};
use crate::syntax::ast::Kind;
use crate::syntax::quoted;
use crate::theory::alphabet::with_plain_forms;

/// A setting, a rule or a row of a table.
#[derive(Clone, Debug)]
pub struct Line<'s> {
    /// The name of the setting, if it is one. Its colon is in no token.
    pub setting: Option<Token<'s>>,
    pub tokens: SmallVec<[Token<'s>; 8]>,
    pub span: Span,
    /// A bad quote or escape, after which the tokens mean little.
    pub fault: Option<Diagnostic>,
}

pub struct Lines<'s> {
    file: &'s SourceFile,
    raw: Peekable<RawTokens<'s>>,
}

impl<'s> Lines<'s> {
    /// The lines of a declaration's body, or with no kind, of an `alphabet` statement's.
    pub fn new(file: &'s SourceFile, range: Range<usize>, kind: Option<Kind>) -> Self {
        Self { file, raw: RawTokens::new(&file.text, range, Mode::of(kind)).peekable() }
    }

    fn skip_blank_lines(&mut self) {
        while self.raw.next_if(|(raw, _)| matches!(raw, Raw::Newline | Raw::Comment)).is_some() {}
    }

    #[inline]
    fn token(&self, kind: TokenKind, range: Range<usize>) -> Result<Token<'s>, Diagnostic> {
        let (written, span) = (&self.file.text[range.clone()], self.file.span(range));
        let text = match kind {
            TokenKind::Item => with_plain_forms(written),
            TokenKind::Quoted | TokenKind::Backticked => quoted::contents(written)
                .map_err(|escape| quoted::bad_escape(&written[escape.clone()], span.part(escape)))?,
            _ => written.into(),
        };
        Ok(Token { kind, text, span })
    }

    fn unclosed_quote(&self, start: usize) -> Diagnostic {
        let quote = self.file.text[start..].chars().next().unwrap_or('\'');
        let as_symbol = if quote == '"' { "'\"'".to_owned() } else { format!("\"{quote}\"") };
        Diagnostic::error(Code::Unclosed, "this quote is never closed")
            .at(self.file.span(start..start + quote.len_utf8()), "opened here")
            .help(format!("close it on the same line; the quote itself as a symbol is {as_symbol}"))
    }
}

impl<'s> Iterator for Lines<'s> {
    type Item = Line<'s>;

    fn next(&mut self) -> Option<Line<'s>> {
        while self
            .raw
            .next_if(|(raw, _)| matches!(raw, Raw::Newline | Raw::Comment | Raw::Semicolon))
            .is_some()
        {}
        let span = self.file.span(self.raw.peek()?.1.clone());
        let mut line = Line { setting: None, tokens: SmallVec::new(), span, fault: None };
        let mut open_sets = 0usize;
        let mut set_goes_on = false;
        while let Some((raw, range)) = self.raw.next() {
            let span = self.file.span(range.clone());
            match raw {
                Raw::Comment => continue,
                Raw::Semicolon => break,
                Raw::Newline => {
                    self.skip_blank_lines();
                    set_goes_on |= open_sets > 0
                        && line
                            .tokens
                            .last()
                            .is_some_and(|last| matches!(last.kind, TokenKind::OpenBrace | TokenKind::Comma));
                    match self.raw.peek() {
                        Some((Raw::Token(TokenKind::Bar), _)) if line.setting.is_none() => continue,
                        Some((Raw::Token(_), _)) if set_goes_on && open_sets > 0 => continue,
                        _ => break,
                    }
                }
                Raw::Setting => {
                    let name = self.file.text[range.start..range.end - 1].trim_end();
                    line.setting = Some(Token::new(TokenKind::Item, name, span.part(0..name.len())));
                }
                Raw::Unclosed => line.fault = line.fault.or(Some(self.unclosed_quote(range.start))),
                Raw::Token(kind) => {
                    match kind {
                        TokenKind::OpenBrace => open_sets += 1,
                        TokenKind::CloseBrace => open_sets = open_sets.saturating_sub(1),
                        _ => {}
                    }
                    match self.token(kind, range) {
                        Ok(token) => line.tokens.push(token),
                        Err(fault) => line.fault = line.fault.or(Some(fault)),
                    }
                }
            }
            line.span = line.span.to(span);
        }
        Some(line)
    }
}

/// The settings of a body. Only lines that have a colon are lexed, so a checker can know every
/// setting before it reads the rules in one pass.
pub fn settings(file: &SourceFile, range: Range<usize>, kind: Kind) -> Vec<Line<'_>> {
    let text = &file.text[..range.end];
    let mut found = Vec::new();
    let mut from = range.start;
    while let Some(colon) = memchr::memchr(b':', &text.as_bytes()[from..]).map(|at| from + at) {
        let start = text[from..colon].rfind('\n').map_or(from, |at| from + at + 1);
        from = text[colon..].find('\n').map_or(text.len(), |at| colon + at);
        // Lexing only this line first keeps a long run of comments or alternatives linear.
        let mut this_line = RawTokens::new(text, start..from, Mode::of(Some(kind)));
        if this_line.any(|(raw, _)| raw == Raw::Setting) {
            let lines =
                Lines::new(file, start..range.end, Some(kind)).take_while(|line| line.span.start() < from);
            found.extend(lines.filter(|line| line.setting.is_some()));
        }
    }
    found
}
