//! What names mean at a point of a program.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use crate::declare::DeclaredAlphabet;
use crate::ir::{FunctionId, Slot};
use crate::library::Signature;
use crate::source::Span;
use crate::types::Type;
use crate::value::Value;

#[derive(Clone, Debug)]
pub struct Binding {
    pub ty: Type,
    pub place: Place,
    /// The name in its definition.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Place {
    /// Known before the run, as a declared machine is.
    Constant(Value),
    Slot(Slot),
}

#[derive(Clone, Debug, Default)]
pub enum InForce {
    #[default]
    NoAlphabet,
    Alphabet(DeclaredAlphabet),
    /// The statement had an error, so nothing can be said of any symbol.
    Unknown,
}

impl InForce {
    pub fn declared(&self) -> Option<&DeclaredAlphabet> {
        if let InForce::Alphabet(declared) = self { Some(declared) } else { None }
    }
}

/// The definitions of a file's top level, or of a block.
#[derive(Clone, Debug, Default)]
pub struct Scope {
    pub values: BTreeMap<String, Binding>,
    /// `None` for a function whose definition did not parse.
    pub functions: BTreeMap<String, Option<FunctionId>>,
    pub alphabet: InForce,
    /// An import failed, so a name that is not here may not be a mistake.
    pub incomplete: bool,
}

/// What the checker keeps from one input of a session to the next.
#[derive(Clone, Debug, Default)]
pub struct Environment {
    pub scope: Scope,
    /// By [`FunctionId`].
    pub signatures: Vec<Signature>,
    pub global_count: usize,
    /// The globals that functions use, which outlive their names.
    pub captured: BTreeSet<usize>,
    /// The values of `--import`, which supply `given`s.
    pub supplied: BTreeMap<String, Binding>,
    /// The files of `--import` that are read only at their `given`.
    pub promised: BTreeMap<String, PathBuf>,
    /// The exercise's alphabet, while an answer's files are read.
    pub lent_alphabet: InForce,
    pub(super) alphabets: super::alphabets::Alphabets,
}
