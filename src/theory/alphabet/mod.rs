//! Symbols, alphabets, and the splitting and spelling of words.

pub(crate) mod classes;

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use unicode_segmentation::UnicodeSegmentation;

use self::classes::Run;

/// Past this many characters, a column for each costs more than it is worth.
const WIDE: usize = if cfg!(test) { 200 } else { 512 };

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
//
// Inside the crate a symbol may stand for a whole class of characters, and its text is then the first of them.
// Classes are ordered as those are, so a shortest word or a breadth-first numbering is the same either way.
#[derive(Clone, Debug)]
pub struct Alphabet(Arc<Symbols>, Option<PatternClasses>);

/// How the patterns that an alphabet was made for sort all of Unicode, the characters that it lacks too.
type PatternClasses = Arc<Vec<Run>>;

#[derive(Debug)]
struct Symbols {
    texts: Box<[Box<str>]>,
    /// `texts[by_first_byte[b]..by_first_byte[b + 1]]` are the symbols that start with byte `b`.
    by_first_byte: [u32; 257],
    longest_bytes: usize,
    has_long_symbol: bool,
    /// If some symbol is a class: each character with its symbol, and how many characters each symbol has.
    runs: Box<[Run]>,
    weights: Box<[u32]>,
}

impl Symbols {
    fn new(mut texts: Vec<Box<str>>) -> Self {
        texts.retain(|text| !text.is_empty());
        texts.sort_unstable();
        texts.dedup();
        let by_first_byte = std::array::from_fn(|byte| {
            texts.partition_point(|text| usize::from(text.as_bytes()[0]) < byte) as u32
        });
        Self {
            by_first_byte,
            longest_bytes: texts.iter().map(|text| text.len()).max().unwrap_or(0),
            has_long_symbol: texts.iter().any(|text| !is_one_character(text)),
            texts: texts.into(),
            runs: Box::default(),
            weights: Box::default(),
        }
    }
}

impl Alphabet {
    /// The alphabet of the given texts, in any order. Repeats and empty texts are dropped.
    pub fn new<S: AsRef<str>>(texts: impl IntoIterator<Item = S>) -> Self {
        Self(Arc::new(Symbols::new(texts.into_iter().map(|text| text.as_ref().into()).collect())), None)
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
            } else if let Some(symbol) = self.class_of(next).or_else(|| self.look_alike(next)) {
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
        self.containing(plain_form(character).encode_utf8(&mut [0; 4]))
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
        let joint = if self.includes(other) {
            self.0.clone()
        } else if other.includes(self) {
            other.0.clone()
        } else if self.has_classes() || other.has_classes() {
            Self::of_classes(
                &classes::overlay(&self.runs(), &other.runs()),
                self.clusters().chain(other.clusters()),
            )
            .0
        } else {
            Alphabet::new(self.texts().chain(other.texts())).0
        };
        let pattern_classes = match (&self.1, &other.1) {
            (Some(own), Some(others)) if own != others => Some(Arc::new(classes::overlay(own, others))),
            (own, others) => own.as_ref().or(others.as_ref()).cloned(),
        };
        Self(joint, pattern_classes)
    }

    /// Whether every symbol of `other` is one of these, or a class that is made of some of these.
    pub(crate) fn includes(&self, other: &Alphabet) -> bool {
        if Arc::ptr_eq(&self.0, &other.0) {
            return true;
        }
        let has_texts = other.texts().all(|text| self.find(text).is_some());
        if !has_texts || !(self.has_classes() || other.has_classes()) {
            return has_texts;
        }
        let (own, others) = (self.runs(), other.runs());
        let stays_in_its_class = |run: &Run| {
            let class = other.containing(self.text(Symbol(run.class))).map(|symbol| symbol.0);
            let overlapping = others[others.partition_point(|it| it.last < run.first)..].first();
            match overlapping.filter(|it| it.first <= run.last) {
                Some(it) => it.first <= run.first && run.last <= it.last && class == Some(it.class),
                None => class.is_none(),
            }
        };
        let shared = own.iter().filter(|run| classes::class_of(&others, run.first).is_some());
        shared.map(|run| run.len()).sum::<usize>() == others.iter().map(|run| run.len()).sum::<usize>()
            && (!self.has_classes() || own.iter().all(stays_in_its_class))
    }

    /// For each of these symbols, the same symbol in `wider`, which must have each as it is.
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

/// Symbols that are classes of characters.
impl Alphabet {
    /// A symbol for each class of a partition, and one for each further text.
    pub(crate) fn of_classes<'a>(runs: &[Run], texts: impl Iterator<Item = &'a str>) -> Self {
        let mut seen = FxHashSet::default();
        let firsts: Vec<&Run> = runs.iter().filter(|run| seen.insert(run.class)).collect();
        let texts = texts.map(Box::from).chain(firsts.iter().map(|run| run.first.to_string().into()));
        let mut symbols = Symbols::new(texts.collect());
        if runs.iter().map(|run| run.len()).sum::<usize>() > firsts.len() {
            let place =
                |first: char| symbols.texts.partition_point(|text| **text < *first.encode_utf8(&mut [0; 4]));
            let places: rustc_hash::FxHashMap<u32, usize> =
                firsts.iter().map(|run| (run.class, place(run.first))).collect();
            let (mut joined, mut weights) = (Vec::new(), vec![0; symbols.texts.len()]);
            for &run in runs {
                weights[places[&run.class]] += run.len() as u32;
                classes::push(&mut joined, Run { class: places[&run.class] as u32, ..run });
            }
            (symbols.runs, symbols.weights) = (joined.into(), weights.into());
        }
        Self(Arc::new(symbols), None)
    }

    /// The same characters, with each symbol in the class of the one that `likes` has for it.
    pub(crate) fn joining(&self, likes: &[Symbol]) -> Self {
        let mut runs = Vec::new();
        self.runs()
            .iter()
            .for_each(|&run| classes::push(&mut runs, Run { class: likes[run.class as usize].0, ..run }));
        Self(Self::of_classes(&runs, self.clusters()).0, self.1.clone())
    }

    /// The same alphabet, with a symbol for each character.
    pub(crate) fn spelled_out(&self) -> Self {
        if !self.has_classes() {
            return self.clone();
        }
        let characters = self.0.runs.iter().flat_map(|run| run.characters()).map(|it| it.to_string().into());
        Self(
            Arc::new(Symbols::new(characters.chain(self.clusters().map(Box::from)).collect())),
            self.1.clone(),
        )
    }

    pub(crate) fn has_classes(&self) -> bool {
        !self.0.runs.is_empty()
    }

    /// The characters that are a symbol or in one, each with the number of that symbol as its class.
    pub(crate) fn runs(&self) -> Cow<'_, [Run]> {
        if self.has_classes() {
            return Cow::Borrowed(&self.0.runs);
        }
        let run =
            |(class, text): (u32, &str)| text.parse().ok().map(|only| Run { first: only, last: only, class });
        (0..).zip(self.texts()).filter_map(run).collect()
    }

    /// The symbols that are several code points, and so in no class.
    fn clusters(&self) -> impl Iterator<Item = &str> {
        self.texts().filter(|text| text.parse::<char>().is_err())
    }

    #[inline]
    fn class_of(&self, character: char) -> Option<Symbol> {
        classes::class_of(&self.0.runs, character).map(Symbol)
    }

    /// The symbol that is this text, or the class that has it.
    pub(crate) fn containing(&self, text: &str) -> Option<Symbol> {
        self.find(text).or_else(|| self.class_of(text.parse().ok()?))
    }

    /// How many symbols this one stands for.
    #[inline]
    pub(crate) fn weight(&self, symbol: Symbol) -> u32 {
        self.0.weights.get(symbol.index()).map_or(1, |&weight| weight.max(1))
    }

    /// The characters of a class. A symbol of an alphabet without classes has none.
    pub(crate) fn members(&self, symbol: Symbol) -> impl Iterator<Item = char> + '_ {
        self.0.runs.iter().filter(move |run| run.class == symbol.0).flat_map(|run| run.characters())
    }

    /// The number of symbols that users see, to whom a class is its characters.
    pub(crate) fn width(&self) -> usize {
        if self.has_classes() {
            self.symbols().map(|symbol| self.weight(symbol) as usize).sum()
        } else {
            self.len()
        }
    }

    pub(crate) fn is_wide(&self) -> bool {
        self.width() > WIDE
    }

    /// The same alphabet, made for a pattern that sorts all characters in this way.
    pub(crate) fn for_pattern(self, classes: Vec<Run>) -> Self {
        Self(self.0, Some(Arc::new(classes)))
    }

    pub(crate) fn pattern_classes(&self) -> Option<&[Run]> {
        self.1.as_deref().map(Vec::as_slice)
    }
}

impl Default for Alphabet {
    fn default() -> Self {
        Self::new::<&str>([])
    }
}

impl PartialEq for Alphabet {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || (self.0.texts == other.0.texts && self.0.runs == other.0.runs)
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
    text.chars().count() == 1 || text.graphemes(true).take(2).count() == 1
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
