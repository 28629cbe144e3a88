//! The one layout of a script. Only white space changes, and no line is wrapped or unwrapped.

mod body;
mod columns;
mod meaning;
mod page;
pub mod saved;
mod spacing;
mod statements;
#[cfg(test)]
mod tests;

use std::fmt;

use crate::source::{self, SourceFile, Sources};
use crate::syntax;

/// Why a text is left as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    SyntaxError,
    WouldChangeMeaning,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Refusal::SyntaxError => "a file with a syntax error is not formatted",
            Refusal::WouldChangeMeaning => "formatting would change how this file is read",
        })
    }
}

/// The formatted text, which has been read back and found to mean the same.
pub fn format(file: &SourceFile) -> Result<String, Refusal> {
    if syntax::parse(file).diagnostics.has_errors() {
        return Err(Refusal::SyntaxError);
    }
    let before = meaning::of(file).ok_or(Refusal::SyntaxError)?;
    let formatted = Sources::default().add("", None, source::normalize(statements::lay_out(file)));
    if meaning::of(&formatted) == Some(before) {
        Ok(formatted.text.clone())
    } else {
        Err(Refusal::WouldChangeMeaning)
    }
}
