//! Symbols and states, spelled so that a body reads them back as they are.

use std::borrow::Cow;

use super::in_quotes;
use crate::syntax::quoted;
use crate::theory::alphabet::{Alphabet, plain_form};

/// Items that mean something else where a symbol is read or written.
const SYMBOL_KEYWORDS: [&str; 15] =
    ["ε", "λ", "Λ", "eps", "epsilon", "lambda", "any", "Σ", "other", "same", "∅", "_", "⊔", "□", "␣"];

/// Whether the text is read as one item with exactly this text, wherever in a line it stands.
pub fn is_bare_item(text: &str) -> bool {
    if text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
        return !text.is_empty();
    }
    let is_ordinary = |character: char| {
        !character.is_whitespace()
            && !quoted::is_invisible(character)
            && !",|;{}:→⟶".contains(character)
            && (character == '\'' || !quoted::is_quote(character))
            && plain_form(character) == character
    };
    text.chars().all(is_ordinary)
        && !text.starts_with(|first| first == '\'' || unicode_normalization::char::is_combining_mark(first))
        && text.strip_prefix('/').is_none_or(str::is_empty)
        && !["->", "//", ".."].iter().any(|sign| text.contains(sign))
}

/// An input, stack or tape symbol, quoted if need be.
pub fn symbol(text: &str) -> Cow<'_, str> {
    if is_bare_item(text) && !SYMBOL_KEYWORDS.contains(&text) { text.into() } else { in_quotes(text, '\'') }
}

/// A state's name, in backticks if need be.
pub fn state(name: &str) -> Cow<'_, str> {
    let is_marked = matches!(name, "-" | "—" | "∅") || name.starts_with('*');
    // `(p, a) -> q` is a rule in parentheses.
    let is_unclosed = name.matches('(').count() > name.matches(')').count();
    if is_bare_item(name) && !is_marked && !is_unclosed { name.into() } else { in_quotes(name, '`') }
}

/// The values of an `alphabet:` line.
pub fn symbols(alphabet: &Alphabet) -> String {
    values(alphabet.texts().map(symbol))
}

/// The values of a setting, each already spelled.
pub fn values<S: AsRef<str>>(spelled: impl IntoIterator<Item = S>) -> String {
    let mut line = String::new();
    for value in spelled {
        line.push_str(if line.is_empty() { "" } else { ", " });
        line.push_str(value.as_ref());
    }
    if line.is_empty() { "∅".to_owned() } else { line }
}
