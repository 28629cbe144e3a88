//! The body mode of the lexer.

use std::ops::Range;

use logos::{Lexer, Logos};

use super::TokenKind;
use crate::kinds::Kind;
use crate::syntax::{quoted, regex};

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
    /// The name that begins a setting, with its colon, or with the `=` of a part of the tuple.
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
    /// `None` in an `alphabet` statement, which has no settings.
    kind: Option<Kind>,
    /// A regex may stand here, and is one item.
    has_regexes: bool,
}

impl Mode {
    /// For the body of this kind of declaration, or of an `alphabet` statement.
    pub fn of(kind: Option<Kind>) -> Self {
        Self { grammar: kind.is_some_and(Kind::is_grammar), kind, has_regexes: false }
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
    if lexer.extras.has_regexes
        && lexer.slice() == "/"
        && let Some(length) = rest_of_regex(rest)
    {
        lexer.bump(length);
        return TokenKind::Item;
    }
    // In `('+'|'-')` a quote follows operators and has text in it, and so is no prime.
    let is_operator = |character: char| "()[]*+?".contains(character);
    let operators = || {
        lexer
            .slice()
            .starts_with(is_operator)
            .then(|| rest.len() - rest.trim_start_matches(is_operator).len())
    };
    let quote = grammar.then(operators).flatten();
    let ends_item = |&(at, character): &(usize, char)| match character {
        '0'..='9' | 'a'..='z' | 'A'..='Z' => false,
        ',' | '|' | '∣' | ';' | '{' | '}' | '"' | '“' | '”' | '„' | '‘' | '`' | '→' | '⟶' | '\u{200b}'
        | '\u{feff}' => true,
        '-' | '−' | '–' => rest[at + character.len_utf8()..].starts_with('>'),
        '/' => rest[at..].starts_with("//"),
        '\'' => {
            quote == Some(at)
                && rest[at + 1..].starts_with(|next: char| next != '\'' && !next.is_whitespace())
        }
        ':' => grammar && rest[at..].starts_with("::="),
        _ => character.is_whitespace(),
    };
    lexer.bump(rest.char_indices().find(ends_item).map_or(rest.len(), |(at, _)| at));
    TokenKind::Item
}

/// The length of a regex from after its opening slash, if one stands here as a whole field.
fn rest_of_regex(text: &str) -> Option<usize> {
    // A look at no more than this keeps a long line of slashes linear.
    let text = &text[..text.floor_char_boundary(4096)];
    let (inside, after) = text.split_at(regex::closing_slash(text, true)?);
    let is_label = !inside.trim().is_empty() && !inside.contains("->") && !inside.contains(['→', '⟶', ';']);
    let is_symbol = inside.trim_start().starts_with([',', '|', ')', '}']);
    let after = after[1..].trim_start_matches([' ', '\t']);
    let ends_field = after.is_empty()
        || after.starts_with(['-', '→', '⟶', ')', ',', ';', '}', '\n'])
        || after.starts_with("//");
    (is_label && !is_symbol && ends_field).then_some(inside.len() + 1)
}

/// The tokens of a part of a text, with their places in the whole.
pub struct RawTokens<'s> {
    lexer: Lexer<'s, Raw>,
    at_line_start: bool,
    /// The line is a part of the tuple, which a comma may part from the next.
    is_in_part: bool,
    /// The line is no setting of an `nfa`, and has opened no set.
    may_have_regex: bool,
}

impl<'s> RawTokens<'s> {
    /// `range` starts where a line of the body does.
    pub fn new(text: &'s str, range: Range<usize>, mode: Mode) -> Self {
        let mut lexer = Raw::lexer_with_extras(&text[..range.end], mode);
        lexer.bump(range.start);
        Self { lexer, at_line_start: true, is_in_part: false, may_have_regex: false }
    }
}

impl Iterator for RawTokens<'_> {
    type Item = (Raw, Range<usize>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let kind = self.lexer.extras.kind;
        if std::mem::take(&mut self.at_line_start) {
            let line = self.lexer.remainder();
            let name = kind.and_then(|kind| setting_name(line, kind));
            self.is_in_part = name.as_ref().is_some_and(|name| line[..name.end].ends_with('='));
            self.may_have_regex = name.is_none() && kind == Some(Kind::Nfa);
            if let Some(name) = name {
                let start = self.lexer.span().end;
                self.lexer.bump(name.end);
                return Some((Raw::Setting, start + name.start..start + name.end));
            }
        }
        let mut raw = self.lexer.next()?.unwrap_or(Raw::Unclosed);
        if self.is_in_part
            && raw == Raw::Token(TokenKind::Comma)
            && kind.is_some_and(|kind| setting_name(self.lexer.remainder(), kind).is_some())
        {
            raw = Raw::Semicolon;
        }
        if self.may_have_regex {
            self.may_have_regex = raw != Raw::Token(TokenKind::OpenBrace);
            self.lexer.extras.has_regexes = self.may_have_regex && self.lexer.slice().ends_with([',', ':']);
        }
        self.at_line_start = matches!(raw, Raw::Newline | Raw::Semicolon);
        Some((raw, self.lexer.span()))
    }
}

/// Where `name:` is, or the `Q =` of a part of the tuple, if the line begins with that.
#[inline]
fn setting_name(line: &str, kind: Kind) -> Option<Range<usize>> {
    let is_space = |character: char| character != '\n' && character.is_whitespace();
    // Nearly every line is a rule, which shows at its first comma or arrow.
    if line
        .bytes()
        .find(|byte| !byte.is_ascii_alphanumeric() && *byte != b' ')
        .is_some_and(|byte| matches!(byte, b',' | b'-'))
    {
        return None;
    }
    let name = line.trim_start_matches(is_space);
    let after =
        name.strip_prefix(|first| unicode_ident::is_xid_start(first) || first == '\\' || first == '∑')?;
    let after = after.trim_start_matches(unicode_ident::is_xid_continue);
    let with_subscript = after.trim_start_matches('₀');
    let values = match after.trim_start_matches(is_space).strip_prefix(':') {
        Some(values) if name.starts_with(unicode_ident::is_xid_start) && !values.starts_with(":=") => values,
        _ => {
            let values = with_subscript.trim_start_matches(is_space).strip_prefix('=')?;
            kind.part(&name[..name.len() - with_subscript.len()])?;
            // A state may be called `s=q`, and a grammar's rule be mistyped as `T = a | b`.
            let rest = values[..values.floor_char_boundary(4096)]
                .split(['\n', ';'])
                .next()
                .unwrap_or("")
                .split("//")
                .next()
                .unwrap_or("");
            let is_set = rest.trim_start().starts_with(['{', '∅']);
            let is_rule = rest.contains("->") || rest.contains(['→', '⟶']) || rest.contains("::=");
            (!is_rule && (is_set || !kind.is_grammar())).then_some(values)?
        }
    };
    Some(line.len() - name.len()..line.len() - values.len())
}
