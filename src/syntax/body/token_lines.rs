//! Puts a body's tokens together into lines, one at a time.

use std::iter::Peekable;
use std::ops::Range;

use smallvec::SmallVec;

use super::lexer::{Mode, Raw, RawTokens};
use super::{Token, TokenKind, Word};
use crate::diagnostic::{Code, Diagnostic};
use crate::kinds::Kind;
use crate::source::{SourceFile, Span};
use crate::syntax::quoted;
use crate::theory::alphabet::with_plain_forms;

/// The tokens of a setting, a rule or a row of a table.
pub struct TokenLine<'s> {
    /// The name of the setting, if it is one. Its colon is in no token.
    pub setting: Option<Word<'s>>,
    /// The setting is written as a part of the tuple, with `=`.
    pub is_part: bool,
    pub tokens: SmallVec<[Token<'s>; 8]>,
    pub span: Span,
    /// A bad quote or escape, after which the tokens mean little.
    pub fault: Option<Diagnostic>,
}

pub struct TokenLines<'s> {
    file: &'s SourceFile,
    raw: Peekable<RawTokens<'s>>,
}

impl<'s> TokenLines<'s> {
    /// The lines of a declaration's body, or with no kind, of an `alphabet` statement's.
    pub fn new(file: &'s SourceFile, range: Range<usize>, kind: Option<Kind>) -> Self {
        Self { file, raw: RawTokens::new(&file.text, range, Mode::of(kind)).peekable() }
    }

    fn skip_blank_lines(&mut self) {
        while self.raw.next_if(|(raw, _)| matches!(raw, Raw::Newline | Raw::Comment)).is_some() {}
    }

    #[inline(always)]
    fn token(&self, kind: TokenKind, span: Span) -> Result<Token<'s>, Diagnostic> {
        let written = &self.file.text[span.range()];
        let text = match kind {
            TokenKind::Item if !written.is_ascii() => with_plain_forms(written),
            TokenKind::Quoted | TokenKind::Backticked => quoted::read(written, span)?,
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

impl<'s> Iterator for TokenLines<'s> {
    type Item = TokenLine<'s>;

    fn next(&mut self) -> Option<TokenLine<'s>> {
        while self
            .raw
            .next_if(|(raw, _)| matches!(raw, Raw::Newline | Raw::Comment | Raw::Semicolon))
            .is_some()
        {}
        let span = self.file.span(self.raw.peek()?.1.clone());
        let mut line =
            TokenLine { setting: None, is_part: false, tokens: SmallVec::new(), span, fault: None };
        let mut open_sets = 0usize;
        let (mut set_goes_on, mut has_quoted) = (false, false);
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
                    line.is_part = self.file.text[..range.end].ends_with('=');
                    line.setting = Some(Word::bare(name, span.part(0..name.len())));
                }
                Raw::Unclosed => line.fault = line.fault.or(Some(self.unclosed_quote(range.start))),
                Raw::Token(kind) => {
                    match kind {
                        TokenKind::OpenBrace => open_sets += 1,
                        TokenKind::CloseBrace => open_sets = open_sets.saturating_sub(1),
                        TokenKind::Quoted => has_quoted = true,
                        _ => {}
                    }
                    match self.token(kind, span) {
                        Ok(token) if has_quoted => push_joining_range(&mut line.tokens, token),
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

/// Adds a token, and makes the one item `a..z` of `'a'..'z'`, `'a'..z` or `"a".."z"`.
fn push_joining_range<'s>(tokens: &mut SmallVec<[Token<'s>; 8]>, last: Token<'s>) {
    let is_end = |token: &Token<'_>| token.kind == TokenKind::Quoted && token.text.chars().count() == 1;
    let starts = |first: &Token<'_>, dots: &Token<'_>| {
        is_end(first) && dots.kind == TokenKind::Item && first.span.end() == dots.span.start()
    };
    let (taken, end) = match (&tokens[..], last.text.strip_prefix("..")) {
        ([.., first, dots], _) if is_end(&last) && dots.text == ".." && starts(first, dots) => {
            (2, &*last.text)
        }
        // The quote after the dots is lexed as a prime, so `..'z'` is one item.
        ([.., first], Some(end)) if starts(first, &last) => {
            (1, end.strip_prefix('\'').and_then(|end| end.strip_suffix('\'')).unwrap_or(end))
        }
        _ => (0, ""),
    };
    if end.chars().count() != 1 {
        return tokens.push(last);
    }
    let first = tokens.len() - taken;
    let (text, span) = (format!("{}..{end}", tokens[first].text), tokens[first].span.to(last.span));
    tokens.truncate(first);
    tokens.push(Token { kind: TokenKind::Item, text: text.into(), span });
}
