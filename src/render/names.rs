//! How a name or a label is set: `q0` with a subscript, and always from left to right.

use unicode_segmentation::UnicodeSegmentation;

/// A longer number is no index.
const MOST_DIGITS: usize = 5;
const LEFT_TO_RIGHT_MARK: char = '\u{200e}';

/// A line of a state's name in parts, each with the digits that are lowered after it. A letter on its
/// own takes an index, also in `{q0,q1}`. What follows ` / ` is a Moore machine's output.
pub(super) fn indexed(line: &str) -> Vec<(&str, &str)> {
    let name = line.split(" / ").next().unwrap_or(line);
    let (mut parts, mut done) = (Vec::new(), 0);
    let mut at = 0;
    for word in name.split_inclusive(|it: char| !it.is_alphanumeric() && !"_.".contains(it)) {
        let bare = word.trim_end_matches(|it: char| !it.is_alphanumeric());
        let digits = bare.strip_prefix(|it: char| it.is_ascii_alphabetic()).unwrap_or("");
        if (1..=MOST_DIGITS).contains(&digits.len()) && digits.bytes().all(|it| it.is_ascii_digit()) {
            parts.push((&line[done..=at], digits));
            done = at + bare.len();
        }
        at += word.len();
    }
    parts.extend((done < line.len()).then(|| (&line[done..], "")));
    parts
}

/// The same with Unicode's own lowered digits.
pub(super) fn with_lowered_digits(line: &str) -> String {
    let lowered = |digit: char| char::from_u32('₀' as u32 + digit.to_digit(10)?);
    let parts = indexed(line).into_iter();
    parts.flat_map(|(text, digits)| text.chars().chain(digits.chars().filter_map(lowered))).collect()
}

/// The text with a mark round each run of Hebrew or Arabic. Without them a viewer joins two such
/// symbols and the signs between them into one phrase, and shows `א → ב` as a move from `ב`.
/// The words of a `phrase` stay together.
pub(super) fn left_to_right(text: &str, is_phrase: bool) -> String {
    let is_reversed = |character: &str| {
        character.starts_with(|it| {
            matches!(it, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}')
                || matches!(it, '\u{10800}'..='\u{10fff}' | '\u{1e800}'..='\u{1efff}')
        })
    };
    let (mut marked, mut in_run) = (String::new(), false);
    for character in text.graphemes(true) {
        let goes_on = is_reversed(character) || (in_run && is_phrase && matches!(character, " " | "_" | "-"));
        marked.extend((goes_on != in_run).then_some(LEFT_TO_RIGHT_MARK));
        marked += character;
        in_run = goes_on;
    }
    marked
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_lone_letter_takes_an_index() {
        for (name, set) in [
            ("q12", "q₁₂"),
            ("({q0,q1},p2')", "({q₀,q₁},p₂')"),
            ("q1 / a1", "q₁ / a1"),
            ("mod3", "mod3"),
            ("q0.3", "q0.3"),
            ("q1a", "q1a"),
            ("é1 q_1 01", "é1 q_1 01"),
        ] {
            assert_eq!(with_lowered_digits(name), set);
        }
    }

    #[test]
    fn a_mark_parts_two_symbols_and_not_two_words_of_a_name() {
        let shown = |text, is_phrase| left_to_right(text, is_phrase).replace(LEFT_TO_RIGHT_MARK, "!");
        assert_eq!(shown("א → ב, R", false), "!א! → !ב!, R");
        assert_eq!(shown("(מצב אחד,ב)", true), "(!מצב אחד!,!ב!)");
        assert_eq!(shown("a, b", false), "a, b");
    }
}
