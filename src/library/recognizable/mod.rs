//! The built-ins for recognizable languages and transducers.

mod constructions;
pub mod halting;
mod refusals;
mod runs;
mod transducers;
mod words;

pub use refusals::refuse;

use super::{Builtin, Param};
use crate::types::Type;

pub static TABLES: &[&[Builtin]] = &[runs::TABLE, words::TABLE, constructions::TABLE, transducers::TABLE];

const RECOGNIZABLE: Param = Param::OneOf(&[Type::TM, Type::MPDA, Type::UNRESTRICTED]);
const TRANSDUCER: Param = Param::OneOf(&[Type::MEALY, Type::MOORE]);
const MACHINE: Param = Param::OneOf(&[Type::TM, Type::MPDA, Type::MEALY, Type::MOORE]);
