//! Quoted text, in strings, bodies and regexes alike: where it ends, and its escapes both ways.

use std::borrow::Cow;
use std::ops::Range;

use logos::{Lexer, Logos};
use unicode_normalization::UnicodeNormalization;

use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

pub fn is_quote(character: char) -> bool {
    !closers(character).is_empty()
}

/// Word processors curl quotes either way, so a curly one is closed by any of its family.
fn closers(opener: char) -> &'static [char] {
    match opener {
        '"' => &['"'],
        '\'' => &['\''],
        '`' => &['`'],
        '“' | '”' | '„' => &['”', '“', '"'],
        '‘' | '’' => &['’', '‘', '\''],
        _ => &[],
    }
}

/// The length of the quoted text that `text` starts with, quotes included, if it closes on its line.
pub fn length(text: &str) -> Option<usize> {
    let mut characters = text.char_indices().take_while(|&(_, character)| character != '\n');
    let closers = closers(characters.next()?.1);
    while let Some((at, character)) = characters.next() {
        if character == '\\' {
            characters.next();
        } else if closers.contains(&character) {
            return Some(at + character.len_utf8());
        }
    }
    None
}

/// Extends a token from its opening quote to the closing one. If there is none, it fails with the
/// rest of the line.
pub fn lex<'s, T: Logos<'s, Source = str>>(lexer: &mut Lexer<'s, T>) -> bool {
    let rest = &lexer.source()[lexer.span().start..];
    let closed = length(rest);
    lexer.bump(closed.or_else(|| rest.find('\n')).unwrap_or(rest.len()) - lexer.span().len());
    closed.is_some()
}

/// The text between the quotes of a closed literal. The error is the place of a bad escape.
pub fn contents(literal: &str) -> Result<Cow<'_, str>, Range<usize>> {
    let start = literal.chars().next().map_or(0, char::len_utf8);
    let end = literal.len() - literal.chars().next_back().map_or(0, char::len_utf8);
    let inside = &literal[start..end];
    if !inside.contains('\\') {
        return Ok(Cow::Borrowed(inside));
    }
    let mut text = String::new();
    let mut at = start;
    while let Some(backslash) = literal[at..end].find('\\').map(|offset| at + offset) {
        text.push_str(&literal[at..backslash]);
        let (character, length) =
            escape(&literal[backslash..end]).map_err(|length| backslash..backslash + length)?;
        text.push(character);
        at = backslash + length;
    }
    text.push_str(&literal[at..end]);
    Ok(Cow::Owned(nfc(text)))
}

/// The same for a literal that is written at `span`, with the report of a bad escape.
pub fn read(literal: &str, span: Span) -> Result<Cow<'_, str>, Diagnostic> {
    contents(literal).map_err(|escape| bad_escape(&literal[escape.clone()], span.part(escape)))
}

/// Composes marks that escapes or joining have put next to their letters.
pub fn nfc(text: String) -> String {
    if text.is_ascii() || unicode_normalization::is_nfc(&text) { text } else { text.nfc().collect() }
}

/// The character that the escape at the start of `text` stands for, and the escape's length. The
/// error is the length of a bad one.
pub fn escape(text: &str) -> Result<(char, usize), usize> {
    match text[1..].chars().next() {
        Some('n') => Ok(('\n', 2)),
        Some('t') => Ok(('\t', 2)),
        Some('u') => {
            let digits = text[2..].strip_prefix('{').ok_or(2usize)?;
            let count = digits.bytes().take_while(u8::is_ascii_hexdigit).count();
            if !digits[count..].starts_with('}') {
                return Err(3 + count);
            }
            let character = u32::from_str_radix(&digits[..count], 16).ok().and_then(char::from_u32);
            character.map(|character| (character, 4 + count)).ok_or(4 + count)
        }
        Some(other) if other == '\\' || is_quote(other) => Ok((other, 1 + other.len_utf8())),
        other => Err(1 + other.map_or(0, char::len_utf8)),
    }
}

/// The report of a bad escape.
pub fn bad_escape(written: &str, span: Span) -> Diagnostic {
    Diagnostic::error(Code::Syntax, format!("`{written}` is not an escape"))
        .at(span, "unknown escape")
        .note(r#"the escapes are \\ \' \" \n \t and \u{…}"#)
        .help(r"for a backslash itself, write `\\`")
        .fix(span, format!("\\{written}"))
}

/// Appends the text between two `quote`s, escaped so that [`contents`] gives it back.
pub fn write(text: &str, quote: char, out: &mut String) {
    out.push(quote);
    for (at, character) in text.char_indices() {
        // A leading combining mark would be drawn on the quote, and one after `\n` would join the `n`.
        let is_adrift = unicode_normalization::char::is_combining_mark(character)
            && (at == 0 || text[..at].ends_with(['\n', '\t']));
        match character {
            '\n' => out.push_str("\\n"),
            '\t' => out.push_str("\\t"),
            _ if character == '\\' || character == quote => out.extend(['\\', character]),
            _ if is_adrift || is_invisible(character) => out.extend(character.escape_unicode()),
            _ => out.push(character),
        }
    }
    out.push(quote);
}

/// Whether a reader could not tell that the character is there, or which one it is.
pub fn is_invisible(character: char) -> bool {
    character.is_control()
        || (character.is_whitespace() && character != ' ')
        || matches!(character, '\u{ad}' | '\u{200b}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}')
}
