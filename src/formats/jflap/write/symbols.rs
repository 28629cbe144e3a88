//! In JFLAP a symbol is one character. Symbols of words must be so already; the others are renamed.

use rustc_hash::FxHashSet;
use unicode_normalization::is_nfc;
use unicode_segmentation::UnicodeSegmentation;

use super::Obstacle;
use crate::diagnostic::wording;
use crate::theory::alphabet::Alphabet;

pub fn fits_xml(character: char) -> bool {
    matches!(character, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..)
}

/// Whether the text is one character, and stays one beside any other.
pub fn is_character(text: &str) -> bool {
    text.chars().all(fits_xml) && format!("a{text}{text}\n").graphemes(true).count() == 4
}

/// The character, if the text is one even to Java, which counts UTF-16 units.
pub fn java_character(text: &str) -> Option<char> {
    text.parse::<char>().ok().filter(|character| character.len_utf16() == 1 && is_character(text))
}

pub fn refusal(symbol: &str, reason: &str) -> Obstacle {
    let reason = format!("it has the symbol `{}`, {reason}", wording::clip(symbol, 40).escape_debug());
    Obstacle::with_help(reason, "rename the symbol, or save the value as `.auto`")
}

pub fn require_characters(alphabet: &Alphabet) -> Result<(), Obstacle> {
    match alphabet.texts().find(|text| !is_character(text)) {
        Some(text) if text.chars().all(fits_xml) => {
            Err(refusal(text, "and in JFLAP every symbol is one character"))
        }
        Some(text) => Err(refusal(text, "which XML cannot hold")),
        None => Ok(()),
    }
}

/// A different character for each text. One that `is_allowed` keeps its own, and the others get their
/// initial if they can. Only capitals are given out, once those of A–Z are gone those of other scripts.
pub fn characters_for(
    texts: &[&str],
    is_allowed: impl Fn(char) -> bool,
    things: &str,
) -> Result<Vec<char>, Obstacle> {
    let mut taken = FxHashSet::default();
    let kept: Vec<Option<char>> = texts
        .iter()
        .map(|text| java_character(text).filter(|&own| is_allowed(own) && taken.insert(own)))
        .collect();
    // Some capitals of these scripts look just like Latin ones, so the others come first.
    let distinct = "ΓΔΘΞΠΣΦΨΩБДЖИЛЦЧШЭЮЯ".chars();
    let is_usable = |&capital: &char| {
        capital.is_uppercase() && capital.is_alphabetic() && capital != 'Λ' && is_nfc(&capital.to_string())
    };
    let mut capitals = ('A'..='Z').chain(distinct).chain('À'..='\u{1fff}').filter(is_usable);
    let mut fresh = |text: &str| {
        let initial = text.chars().find(char::is_ascii_alphabetic).map(|letter| letter.to_ascii_uppercase());
        initial.into_iter().chain(&mut capitals).find(|&capital| is_allowed(capital) && taken.insert(capital))
    };
    let characters: Option<Vec<char>> =
        texts.iter().zip(kept).map(|(text, own)| own.or_else(|| fresh(text))).collect();
    characters.ok_or_else(|| {
        Obstacle::with_help(
            format!(
                "it has {} {things}, and JFLAP needs a different letter for each",
                wording::grouped(texts.len() as u64)
            ),
            "save the value as `.auto`",
        )
    })
}
