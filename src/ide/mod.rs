//! What an editor asks about a text, apart from any protocol.
//!
//! Each feature takes an [`Analysis`], and counts in bytes of its normalized text. [`text::Text`]
//! converts to and from an editor's lines and columns.

mod analysis;
mod bodies;
pub mod colours;
pub mod completion;
pub mod diagnostics;
pub mod drawing;
pub mod hover;
pub mod navigation;
pub mod rename;
pub(crate) mod summary;
pub mod text;
mod visible;

use std::ops::Range;

pub use analysis::Analysis;

/// A change to the text that was analysed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub range: Range<usize>,
    pub text: String,
}

/// What a name stands for, which an editor shows as an icon.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Icon {
    Value,
    Function,
    /// A type, or a declared machine.
    Type,
    Test,
    Keyword,
    Setting,
    /// A state or a nonterminal.
    State,
    Symbol,
}

/// The edits that format the text, unless it cannot be formatted.
pub fn format(analysis: &Analysis) -> Option<Vec<Edit>> {
    let (old, text) = (&analysis.file.text, crate::fmt::format(&analysis.file).ok()?);
    Some(Vec::from_iter((text != *old).then_some(Edit { range: 0..old.len(), text })))
}
