//! What an editor asks about a text.

pub mod analysis;
mod bodies;
pub mod completion;
pub mod diagnostics;
pub mod hover;
pub mod navigation;
pub mod rename;
mod settings;
pub mod text;
mod visible;
