//! The body mode of the lexer.

use std::ops::Range;

use logos::{Lexer, Logos};

use super::TokenKind;
use crate::kinds::Kind;
use crate::syntax::quoted;

/// A token of a body, before lines are put together.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(extras = Mode)]
#[logos(skip r"[\s\u{200b}\u{feff}--\n]+")]
pub enum Raw {
    #[regex(r"//[^\n]*", allow_greedy = true)]
    Comment,
    #[token("\n")]
    Newline,
    #[token(";")]
    Semicolon,
    /// The name that begins a setting, with its colon.
    Setting,
    #[token(",", |_| TokenKind::Comma)]
    #[regex(r"\||∣", |_| TokenKind::Bar)]
    #[token("{", |_| TokenKind::OpenBrace)]
    #[token("}", |_| TokenKind::CloseBrace)]
    #[regex("(-|−|–)>|→|⟶", |_| TokenKind::Arrow)]
    #[regex(r#"['"“”„‘’]"#, |lexer| quoted::lex(lexer).then_some(TokenKind::Quoted))]
    #[token("`", |lexer| quoted::lex(lexer).then_some(TokenKind::Backticked))]
    #[regex(r#"[^\s\u{200b}\u{feff},|∣;{}'"“”„‘’`→⟶]"#, item, priority = 0)]
    Token(TokenKind),
    /// A quote with no partner, and the rest of its line.
    Unclosed,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Mode {
    /// `::=` is an arrow.
    grammar: bool,
    /// A line may begin with a setting.
    settings: bool,
}

impl Mode {
    /// For the body of this kind of declaration, or of an `alphabet` statement.
    pub fn of(kind: Option<Kind>) -> Self {
        Self { grammar: kind.is_some_and(Kind::is_grammar), settings: kind.is_some() }
    }
}

/// Extends an item from its first character. Where one ends takes lookahead, which logos lacks.
fn item(lexer: &mut Lexer<'_, Raw>) -> TokenKind {
    let grammar = lexer.extras.grammar;
    if grammar && lexer.slice() == ":" && lexer.remainder().starts_with(":=") {
        lexer.bump(2);
        return TokenKind::Arrow;
    }
    let rest = lexer.remainder();
    let ends_item = |&(at, character): &(usize, char)| match character {
        '0'..='9' | 'a'..='z' | 'A'..='Z' => false,
        ',' | '|' | '∣' | ';' | '{' | '}' | '"' | '“' | '”' | '„' | '‘' | '`' | '→' | '⟶' | '\u{200b}'
        | '\u{feff}' => true,
        '-' | '−' | '–' => rest[at + character.len_utf8()..].starts_with('>'),
        '/' => rest[at..].starts_with("//"),
        ':' => grammar && rest[at..].starts_with("::="),
        _ => character.is_whitespace(),
    };
    lexer.bump(rest.char_indices().find(ends_item).map_or(rest.len(), |(at, _)| at));
    TokenKind::Item
}

/// The tokens of a part of a text, with their places in the whole.
pub struct RawTokens<'s> {
    lexer: Lexer<'s, Raw>,
    at_line_start: bool,
}

impl<'s> RawTokens<'s> {
    /// `range` starts where a line of the body does.
    pub fn new(text: &'s str, range: Range<usize>, mode: Mode) -> Self {
        let mut lexer = Raw::lexer_with_extras(&text[..range.end], mode);
        lexer.bump(range.start);
        Self { lexer, at_line_start: true }
    }
}

impl Iterator for RawTokens<'_> {
    type Item = (Raw, Range<usize>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if std::mem::take(&mut self.at_line_start)
            && self.lexer.extras.settings
            && let Some(name) = setting_name(self.lexer.remainder())
        {
            let start = self.lexer.span().end;
            self.lexer.bump(name.end);
            return Some((Raw::Setting, start + name.start..start + name.end));
        }
        let raw = self.lexer.next()?.unwrap_or(Raw::Unclosed);
        self.at_line_start = matches!(raw, Raw::Newline | Raw::Semicolon);
        Some((raw, self.lexer.span()))
    }
}

/// Where `name:` is, if the line begins with that.
fn setting_name(line: &str) -> Option<Range<usize>> {
    let is_space = |character: char| character != '\n' && character.is_whitespace();
    let name = line.trim_start_matches(is_space);
    let after =
        name.strip_prefix(unicode_ident::is_xid_start)?.trim_start_matches(unicode_ident::is_xid_continue);
    let values =
        after.trim_start_matches(is_space).strip_prefix(':').filter(|values| !values.starts_with(":="))?;
    Some(line.len() - name.len()..line.len() - values.len())
}
