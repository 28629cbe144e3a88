//! Documents and diagrams as terminal text, HTML, LaTeX, SVG, DOT and TikZ.

mod dot;
pub(crate) mod html;
pub(crate) mod latex;
pub(crate) mod layout;
mod names;
mod picture;
mod svg;
#[cfg(test)]
mod tests;
pub(crate) mod text;
mod tikz;
mod tree_layout;
mod tree_picture;

use std::borrow::Cow;
use std::fmt::{Display, Write};

pub(crate) use picture::{PictureError, PictureFormat};

/// A file being written, line by line.
#[derive(Default)]
struct Output(String);

impl Output {
    fn line(&mut self, line: impl Display) {
        writeln!(self.0, "{line}").expect("a string takes whatever is written to it");
    }

    fn finish(self) -> String {
        self.0
    }
}

/// The text as it is written in HTML or XML, between tags or in an attribute.
fn markup(text: &str) -> String {
    html_escape::encode_quoted_attribute(&visible(text)).into_owned()
}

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
