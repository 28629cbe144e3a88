//! The built-ins for regular languages.

use super::Builtin;

pub static TABLES: &[&[Builtin]] = &[];
