//! Documents and diagrams as terminal text, HTML, LaTeX, SVG, DOT and TikZ.

pub(crate) mod text;
mod tree_layout;

use std::borrow::Cow;

/// The text with its control characters spelled as escapes, so that a name can neither steer a
/// terminal nor make a file invalid.
fn visible(text: &str) -> Cow<'_, str> {
    let is_hidden = |c: char| {
        c.is_control()
            || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    if !text.contains(is_hidden) {
        return text.into();
    }
    let mut shown = String::new();
    for character in text.chars() {
        if is_hidden(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown.into()
}
