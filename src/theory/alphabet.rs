//! Symbols, alphabets, and the splitting and spelling of words.

use std::borrow::Cow;
use std::sync::Arc;

use unicode_segmentation::UnicodeSegmentation;

/// A symbol, as its position in an [`Alphabet`]. Symbols compare as their texts do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[repr(transparent)]
pub struct Symbol(pub(crate) u32);

impl Symbol {
    /// The position in the alphabet, from 0.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A word over some alphabet.
pub type Word = Vec<Symbol>;

/// A set of non-empty texts, ordered by code point. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Alphabet(Arc<Symbols>);

#[derive(Debug)]
struct Symbols {
    texts: Box<[Box<str>]>,
    /// `texts[by_first_byte[b]..by_first_byte[b + 1]]` are the symbols that start with byte `b`.
    by_first_byte: [u32; 257],
    longest_bytes: usize,
    has_long_symbol: bool,
}

impl Alphabet {
    /// The alphabet of the given texts, in any order. Repeats and empty texts are dropped.
    pub fn new<S: AsRef<str>>(texts: impl IntoIterator<Item = S>) -> Self {
        let mut texts: Vec<Box<str>> = texts.into_iter().map(|text| text.as_ref().into()).collect();
        texts.retain(|text| !text.is_empty());
        texts.sort_unstable();
        texts.dedup();
        let by_first_byte = std::array::from_fn(|byte| {
            texts.partition_point(|text| usize::from(text.as_bytes()[0]) < byte) as u32
        });
        Self(Arc::new(Symbols {
            by_first_byte,
            longest_bytes: texts.iter().map(|text| text.len()).max().unwrap_or(0),
            has_long_symbol: texts.iter().any(|text| !is_one_character(text)),
            texts: texts.into(),
        }))
    }

    /// The number of symbols.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.texts.len()
    }

    /// Whether there is no symbol.
    pub fn is_empty(&self) -> bool {
        self.0.texts.is_empty()
    }

    /// Every symbol, in order.
    pub fn symbols(&self) -> impl DoubleEndedIterator<Item = Symbol> + ExactSizeIterator + Clone + use<> {
        (0..self.len() as u32).map(Symbol)
    }

    /// Every symbol's text, in order.
    pub fn texts(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator + Clone {
        self.0.texts.iter().map(|text| &**text)
    }

    /// The text of a symbol. Panics if the symbol is from a larger alphabet.
    #[inline]
    pub fn text(&self, symbol: Symbol) -> &str {
        &self.0.texts[symbol.index()]
    }

    /// The symbol with exactly this text.
    #[inline]
    pub fn find(&self, text: &str) -> Option<Symbol> {
        let (first, candidates) = self.starting_like(text)?;
        let found = candidates.binary_search_by(|candidate| (**candidate).cmp(text));
        found.ok().map(|offset| Symbol(first + offset as u32))
    }

    #[inline]
    fn starting_like(&self, text: &str) -> Option<(u32, &[Box<str>])> {
        let byte = usize::from(*text.as_bytes().first()?);
        let (first, end) = (self.0.by_first_byte[byte], self.0.by_first_byte[byte + 1]);
        Some((first, &self.0.texts[first as usize..end as usize]))
    }

    /// The longest symbol that `text` starts with.
    #[inline]
    pub(crate) fn longest_prefix(&self, text: &str) -> Option<Symbol> {
        match self.starting_like(text)? {
            (_, []) => None,
            (first, [only]) => (only.len() == 1 || text.starts_with(&**only)).then_some(Symbol(first)),
            _ => (1..=self.0.longest_bytes.min(text.len())).rev().find_map(|end| self.find(text.get(..end)?)),
        }
    }

    /// Splits a written word from the left by the longest symbol that matches. Spaces only
    /// separate, and `ε` and `λ` stand for nothing, unless the alphabet has them.
    pub fn split(&self, text: &str) -> Option<Word> {
        self.split_or_locate(text).ok()
    }

    /// As [`Self::split`]; the error is the byte offset at which no symbol matches.
    pub(crate) fn split_or_locate(&self, text: &str) -> Result<Word, usize> {
        let mut word = Vec::with_capacity(text.len());
        let mut rest = text;
        while let Some(next) = rest.chars().next() {
            if let Some(symbol) = self.longest_prefix(rest) {
                word.push(symbol);
                rest = &rest[self.text(symbol).len()..];
            } else if let Some(symbol) = self.look_alike(next) {
                word.push(symbol);
                rest = &rest[next.len_utf8()..];
            } else if stands_for_nothing(next) {
                rest = &rest[next.len_utf8()..];
            } else {
                return Err(text.len() - rest.len());
            }
        }
        Ok(word)
    }

    /// The symbol that a pasted character stands for.
    fn look_alike(&self, character: char) -> Option<Symbol> {
        self.find(plain_form(character).encode_utf8(&mut [0; 4]))
    }

    /// Writes a word, with spaces between symbols if any symbol is longer than one character.
    /// The empty word gives the empty text.
    pub fn spell(&self, word: &[Symbol]) -> String {
        let mut text = String::with_capacity(word.len());
        for (position, &symbol) in word.iter().enumerate() {
            if position > 0 && self.0.has_long_symbol {
                text.push(' ');
            }
            text.push_str(self.text(symbol));
        }
        text
    }

    /// Whether some symbol is longer than one character, so that words are spelled with spaces.
    pub(crate) fn has_long_symbol(&self) -> bool {
        self.0.has_long_symbol
    }

    /// The symbols of both.
    pub fn union(&self, other: &Alphabet) -> Alphabet {
        if self.includes(other) {
            self.clone()
        } else if other.includes(self) {
            other.clone()
        } else {
            Alphabet::new(self.texts().chain(other.texts()))
        }
    }

    /// Whether every symbol of `other` is one of these.
    pub(crate) fn includes(&self, other: &Alphabet) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || other.texts().all(|text| self.find(text).is_some())
    }

    /// For each of these symbols, the same symbol in `wider`, which must include them all.
    pub(crate) fn embedding(&self, wider: &Alphabet) -> Vec<Symbol> {
        self.texts().map(|text| wider.find(text).expect("the wider alphabet includes this one")).collect()
    }

    /// A symbol that can also be read as several others, with those others.
    pub(crate) fn glued_symbol(&self) -> Option<(Symbol, Word)> {
        if !self.0.has_long_symbol {
            return None;
        }
        self.symbols().find_map(|symbol| Some((symbol, self.parts_of(symbol)?)))
    }

    /// The shorter symbols that this one splits into, if it does.
    pub(crate) fn parts_of(&self, symbol: Symbol) -> Option<Word> {
        let text = self.text(symbol);
        let (last_start, _) = text.grapheme_indices(true).next_back()?;
        let mut parts = vec![self.longest_prefix(&text[..last_start])?];
        let mut rest = &text[self.text(parts[0]).len()..];
        while !rest.is_empty() {
            let part = self.longest_prefix(rest)?;
            parts.push(part);
            rest = &rest[self.text(part).len()..];
        }
        Some(parts)
    }
}

impl Default for Alphabet {
    fn default() -> Self {
        Self::new::<&str>([])
    }
}

impl PartialEq for Alphabet {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0.texts == other.0.texts
    }
}

impl Eq for Alphabet {}

/// Whether a character of a written word is skipped when no symbol matches it.
pub(crate) fn stands_for_nothing(character: char) -> bool {
    character.is_whitespace() || is_empty_word(character)
}

/// Whether a character is `ε` or `λ`, in any of their shapes.
pub(crate) fn is_empty_word(character: char) -> bool {
    matches!(plain_form(character), 'ε' | 'λ')
}

/// What a character means that a PDF or a word processor has put in place of a plain one.
pub(crate) fn plain_form(character: char) -> char {
    match character {
        'ϵ' | 'ɛ' | '𝜀' | '𝜖' => 'ε',
        '𝜆' => 'λ',
        '∗' => '*',
        '−' | '–' => '-',
        '∣' => '|',
        '’' | '′' => '\'',
        other => other,
    }
}

/// The text with each character in its [`plain_form`].
#[inline]
pub(crate) fn with_plain_forms(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || text.chars().all(|character| plain_form(character) == character) {
        return Cow::Borrowed(text);
    }
    text.chars().map(plain_form).collect()
}

/// Whether the text is exactly one grapheme cluster.
pub(crate) fn is_one_character(text: &str) -> bool {
    text.len() == 1 || text.graphemes(true).take(2).count() == 1
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parts(symbols: &[&str], word: &str) -> Option<Vec<String>> {
        let alphabet = Alphabet::new(symbols);
        let word = alphabet.split(word)?;
        Some(word.iter().map(|&s| alphabet.text(s).to_owned()).collect())
    }

    #[test]
    fn the_longest_symbol_wins_and_spaces_separate() {
        assert_eq!(parts(&["a", "ab", "b"], "aba b").unwrap(), ["ab", "a", "b"]);
        assert_eq!(parts(&["a", "ab", "bc"], "abc"), None);
        assert_eq!(parts(&["0", "0\u{307}"], "00\u{307}").unwrap(), ["0", "0\u{307}"]);
    }

    #[test]
    fn spaces_and_epsilon_are_symbols_only_when_the_alphabet_has_them() {
        assert_eq!(parts(&["a"], " aελ").unwrap(), ["a"]);
        assert_eq!(parts(&["a", " ", "λ"], " aελ").unwrap(), [" ", "a", "λ"]);
    }

    #[test]
    fn words_are_spaced_only_over_long_symbols() {
        let spelled = |symbols: &[&str], word| {
            let alphabet = Alphabet::new(symbols);
            alphabet.spell(&alphabet.split(word).unwrap())
        };
        assert_eq!(spelled(&["a", "0\u{307}"], "a 0\u{307}"), "a0\u{307}");
        assert_eq!(spelled(&["a", "id"], "aa"), "a a");
    }

    #[test]
    fn a_glued_symbol_is_found_with_its_parts() {
        let alphabet = Alphabet::new(["a", "ab", "b"]);
        let (glued, parts) = alphabet.glued_symbol().unwrap();
        assert_eq!((alphabet.text(glued), alphabet.spell(&parts).as_str()), ("ab", "a b"));
        assert_eq!(Alphabet::new(["a", "ab"]).glued_symbol(), None);
    }
}
