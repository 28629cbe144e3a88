//! The built-ins for context-free languages.

use super::{Builtin, Request};
use crate::diagnostic::Diagnostic;

pub static TABLES: &[&[Builtin]] = &[];

/// Why theory rules out a call that no row takes, if it does.
pub fn refuse(_request: &Request<'_>) -> Option<Diagnostic> {
    None
}
