//! How a name looks, so that two that differ only in their characters can be found.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;
use unicode_security::confusable_detection::skeleton;

use crate::syntax::lookalikes::with_straight_primes;

/// The name without what a typesetter would hide: `q₁`, `q_1` and `q1.` give `q1`, and Greek `Β` gives `B`.
pub fn look(name: &str) -> String {
    let name =
        name.trim_start_matches('*').trim_end_matches('.').trim_start_matches('{').trim_end_matches('}');
    let (mut look, mut previous) = (String::new(), ' ');
    for character in with_straight_primes(name).nfkc() {
        // Small Greek letters are names of their own, although `α` is confusable with `a`.
        if character.is_ascii() || matches!(character, 'α'..='ω') && character != 'ο' {
            look.extend((character != '_' || !previous.is_alphabetic()).then_some(character));
        } else {
            look.extend(skeleton(character.encode_utf8(&mut [0; 4])));
        }
        previous = character;
    }
    look
}

/// The same, with no difference between cases, `O` and `0`, or `l` and `1`.
pub fn rough_look(name: &str) -> String {
    skeleton(&look(name)).flat_map(char::to_lowercase).collect()
}

/// The script of a letter in the name that is easily taken for a Latin one.
pub fn foreign_script(name: &str) -> Option<&'static str> {
    name.chars().filter(|it| look(&it.to_string()).is_ascii()).find_map(|letter| match letter {
        '\u{370}'..='\u{3ff}' => Some("Greek"),
        '\u{400}'..='\u{52f}' => Some("Cyrillic"),
        _ => None,
    })
}

/// The first part of a text that looks like one of the names and is none of them, with that name.
pub fn near_miss<'n>(
    text: &str,
    names: &[(&'n str, String)],
    look: fn(&str) -> String,
) -> Option<(Range<usize>, &'n str)> {
    const LONGEST: usize = 12;
    let mut start = 0;
    while let Some(character) = text[start..].chars().next() {
        let rest = &text[start..];
        let exact = names
            .iter()
            .map(|(name, _)| name)
            .filter(|name| rest.starts_with(**name))
            .map(|name| name.len())
            .max();
        let ends = rest
            .char_indices()
            .map(|(at, it)| at + it.len_utf8())
            .take(LONGEST)
            .filter(|&end| Some(end) > exact);
        for part in
            ends.map(|end| &rest[..end]).filter(|part| !part.starts_with('*') && !part.ends_with(['.', '_']))
        {
            let seen = look(part);
            if let Some((name, _)) = names.iter().find(|(_, look)| *look == seen) {
                return Some((start..start + part.len(), name));
            }
        }
        start += exact.unwrap_or(character.len_utf8());
    }
    None
}
