//! Putting a written word on a tape.

use std::borrow::Cow;

use unicode_segmentation::UnicodeSegmentation;

use super::machine::Tm;
use super::rule::{Cell, TapeSymbols};
use crate::theory::alphabet::stands_for_nothing;

/// A word as tape cells.
#[derive(Clone, Debug)]
pub(crate) struct Input<'a> {
    pub cells: Vec<Cell>,
    /// The machine's tape alphabet, and after it the other characters that the word brings.
    pub symbols: Cow<'a, TapeSymbols>,
}

/// Whether every machine takes this text, unquoted, for the blank.
pub(crate) fn is_blank_spelling(text: &str) -> bool {
    matches!(text, "_" | "⊔" | "□" | "␣")
}

impl Tm {
    /// Splits a written word, which may hold blanks. The error is the part that the machine does not take.
    pub(crate) fn input<'t>(&self, text: &'t str) -> Result<Input<'_>, &'t str> {
        let mut input = Input { cells: Vec::new(), symbols: Cow::Borrowed(&self.parts.symbols) };
        // Where words are spelled with spaces, a space cannot be the blank as well.
        let separates = |blank: &&str| blank.trim().is_empty() && self.alphabet().has_long_symbol();
        let blank = self.parts.blank.as_deref().filter(|blank| !separates(blank));
        let mut rest = text;
        while !rest.is_empty() {
            let symbol =
                self.alphabet().longest_prefix(rest).map_or("", |symbol| self.alphabet().text(symbol));
            let blank = blank.filter(|blank| rest.starts_with(blank)).unwrap_or("");
            let (cell, length) = if blank.len() > symbol.len() {
                (Some(Cell::BLANK), blank.len())
            } else if symbol.is_empty() || self.is_part_of_a_character(rest, symbol.len()) {
                let character = rest.graphemes(true).next().unwrap_or(rest);
                (self.unlisted(character, &mut input.symbols)?, character.len())
            } else {
                let cell = self.admitted().find(symbol).and_then(|_| self.parts.symbols.find(symbol));
                (Some(cell.ok_or(&rest[..symbol.len()])?), symbol.len())
            };
            input.cells.extend(cell);
            rest = &rest[length..];
        }
        Ok(input)
    }

    /// Whether a symbol of this length only starts another character that the machine runs on, as `0` does `0̇`.
    fn is_part_of_a_character(&self, text: &str, length: usize) -> bool {
        self.has_inferred_alphabet()
            && text.as_bytes().get(length).is_some_and(|next| !next.is_ascii())
            && text.graphemes(true).next().is_some_and(|character| character.len() > length)
    }

    /// What a character that is no input symbol puts on the tape.
    fn unlisted<'t>(
        &self,
        character: &'t str,
        symbols: &mut Cow<TapeSymbols>,
    ) -> Result<Option<Cell>, &'t str> {
        let known = symbols.find(character);
        if is_blank_spelling(character) && known.is_none() {
            Ok(Some(Cell::BLANK))
        } else if character.chars().all(stands_for_nothing) {
            Ok(None)
        } else if !self.has_inferred_alphabet() || known.is_some_and(|cell| self.parts.is_marker(cell)) {
            Err(character)
        } else {
            Ok(Some(known.unwrap_or_else(|| symbols.to_mut().intern(character))))
        }
    }
}
