//! Where a set-builder ends, and where its parts meet.

use logos::Logos;

use crate::syntax::quoted;
use crate::syntax::token::Token;

/// Looking for the end stops here, so that a text full of open braces is not read again for each.
const MOST_BYTES: usize = 1 << 14;
const DEEPEST_BRACES: usize = 16;

/// Offsets in the text. The first `|`, `∣` or `:` is the separator.
pub struct Extent {
    /// Of the `∈` in `{ w ∈ L | … }`.
    pub domain: Option<usize>,
    pub separator: Option<usize>,
    /// Just after the closing brace.
    pub end: usize,
}

/// The braces that open at `open`, if they close.
pub fn braces(text: &str, open: usize) -> Option<Extent> {
    let (mut domain, mut separator, mut depth, mut parens) = (None, None, 0, 0usize);
    let mut at = open + 1;
    while let Some(character) = text[at..].chars().next().filter(|_| at - open < MOST_BYTES) {
        let (before, rest) = (&text[..at], &text[at..]);
        let in_pattern = domain.is_none() && separator.is_none();
        let mut length = character.len_utf8();
        match character {
            '/' if rest.starts_with("//") => length = rest.find('\n')?,
            '/' if !in_pattern && awaits_value(before) => length = regex_length(rest).unwrap_or(1),
            '{' if depth == DEEPEST_BRACES => return None,
            '{' => depth += 1,
            '}' if depth == 0 => return Some(Extent { domain, separator, end: at + 1 }),
            '}' => depth -= 1,
            '(' if !in_pattern => parens += 1,
            ')' => parens = parens.saturating_sub(1),
            '|' | '∣' | ':' if depth == 0 && parens == 0 => separator = separator.or(Some(at)),
            '∈' | '∊' if depth == 0 && in_pattern => domain = Some(at),
            'i' if depth == 0 && in_pattern && before.ends_with(' ') && rest.starts_with("in ") => {
                domain = Some(at)
            }
            _ => length = quoted_length(text, at).unwrap_or(length),
        }
        at += length;
    }
    None
}

/// Where a set-builder that opens at `open` ends, if that is what the braces hold.
pub fn end(text: &str, open: usize) -> Option<usize> {
    let Extent { domain, separator, end } = braces(text, open)?;
    let inside = &text[open + 1..end - 1];
    // In `{0, 1, |}` the bar is an item.
    let has_parts = separator.is_some_and(|at| !text[open + 1..at].trim_end().ends_with(','));
    let has_power = inside.contains(|it| it == '^' || super::scan::lowered(it).is_some());
    let is_body = inside.split_whitespace().nth(1).is_some_and(|second| ["->", "→"].contains(&second));
    ((has_parts || has_power || domain.is_some()) && !is_body).then_some(end)
}

fn awaits_value(before: &str) -> bool {
    let before = before.trim_end();
    before.ends_with(" in") || !before.ends_with(|last: char| last.is_alphanumeric() || last == ')')
}

pub fn regex_length(text: &str) -> Option<usize> {
    let mut lexer = Token::lexer(text);
    (lexer.next() == Some(Ok(Token::Regex))).then(|| lexer.span().end)
}

/// The length of what is quoted at an offset. After a letter, `'` is a prime.
pub fn quoted_length(text: &str, at: usize) -> Option<usize> {
    let first = text[at..].chars().next().filter(|&first| quoted::is_quote(first) && first != '`')?;
    let is_prime =
        matches!(first, '\'' | '’') && text[..at].ends_with(|it: char| it.is_alphabetic() || it == '\'');
    if is_prime { None } else { quoted::length(&text[at..]) }
}

/// A set-builder with one space inside each brace and around its separator. One of several lines stays as it is.
pub fn spaced(written: &str) -> String {
    let inside = &written[1..written.len() - 1];
    match braces(written, 0).and_then(|extent| extent.separator) {
        _ if written.contains('\n') => written.to_owned(),
        Some(at) => {
            let (head, rest) = inside.split_at(at - 1);
            let (separator, conditions) = rest.split_at(rest.ceil_char_boundary(1));
            format!("{{ {} {separator} {} }}", head.trim(), conditions.trim())
        }
        None => format!("{{ {} }}", inside.trim()),
    }
}
