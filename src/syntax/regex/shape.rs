//! Whether a text that is not between slashes has the look of a regex.

/// Longer texts are not looked at, and are not repeated in a help.
pub const LONGEST: usize = 200;

/// Whether a character is one of those that exercises build their words from.
pub fn is_textbook_symbol(character: char) -> bool {
    matches!(character, 'a'..='c' | 'x'..='z' | '0'..='9')
}

/// Whether the text is a well-formed regex of letters and digits, with an operator or a group.
pub fn is_regex(text: &str) -> bool {
    let (mut depth, mut after_operand, mut has_operator) = (0usize, false, false);
    let mut characters = text.chars().filter(|it| !it.is_whitespace()).peekable();
    let mut previous = ' ';
    while let Some(character) = characters.next().filter(|_| text.len() <= LONGEST) {
        match character {
            '(' => (depth, after_operand) = (depth + 1, false),
            ')' if depth > 0 && after_operand => (depth, has_operator) = (depth - 1, true),
            '|' | '∪' if after_operand => (after_operand, has_operator) = (false, true),
            '^' if after_operand && characters.peek().is_some_and(|it| "*+".contains(*it)) => {}
            '*' | '∗' | '⁺' | '?' if after_operand && !"*+?".contains(previous) => has_operator = true,
            '+' if after_operand && previous != '+' => has_operator = true,
            _ if character.is_alphanumeric() || character == '∅' => after_operand = true,
            _ => return false,
        }
        previous = character;
    }
    depth == 0 && after_operand && has_operator
}

/// Whether the text could be a regex from an exercise, with or without an operator.
pub fn is_textbook(text: &str) -> bool {
    let is_plain = |it: char| is_textbook_symbol(it) || "ελΣ".contains(it);
    text.len() <= LONGEST
        && text.chars().filter(|it| it.is_alphanumeric()).all(is_plain)
        && (is_regex(text) || (!text.is_empty() && text.chars().all(is_plain)))
}
