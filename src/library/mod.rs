//! The one table of built-ins, which serves the checker, the interpreter, the docs and completion.
//!
//! A row is one overload. A call takes the first row of its name that fits its arguments, so the
//! more specific rows come first. Operators are rows too, under their ASCII spelling.

mod any_language;
mod arithmetic;
mod builtin;
mod call;
pub mod context_free;
pub mod described;
mod exercises;
mod known_proofs;
mod param;
mod primes;
pub mod proofs;
pub mod recognizable;
pub mod reference;
pub mod regular;
#[cfg(test)]
mod tests;
mod values;

use std::sync::OnceLock;

pub use any_language::{advance, is_member};
pub use builtin::{Builtin, Fact, Needs, Primitive, Working};
pub use call::{Call, Runtime};
pub use exercises::why_unlike;
pub use known_proofs::KnownProofs;
pub use param::{Argument, Param, Request, Signature};
use rustc_hash::FxHashMap;

use crate::diagnostic::Diagnostic;
pub use crate::fault::Evidence;

/// The rows by area, each with its heading in the reference.
pub static AREAS: [(&str, &[&[Builtin]]); 8] = [
    ("Values", &[values::TABLE, arithmetic::TABLE]),
    ("Regular languages", regular::TABLES),
    ("Context-free languages", context_free::TABLES),
    ("Languages by description", &[described::TABLE]),
    ("Turing machines and transducers", recognizable::TABLES),
    ("Proofs", &[proofs::TABLE]),
    ("Any language", &[any_language::TABLE]),
    ("Exercises", exercises::TABLES),
];

pub fn rows() -> impl Iterator<Item = &'static Builtin> + Clone {
    AREAS.iter().flat_map(|(_, tables)| tables.iter().copied().flatten())
}

/// The rows with this name, in order.
pub fn overloads(name: &str) -> &'static [&'static Builtin] {
    static BY_NAME: OnceLock<FxHashMap<&str, Vec<&Builtin>>> = OnceLock::new();
    let by_name = BY_NAME.get_or_init(|| {
        let mut by_name: FxHashMap<&str, Vec<&Builtin>> = FxHashMap::default();
        rows().for_each(|row| by_name.entry(row.name).or_default().push(row));
        by_name
    });
    by_name.get(name).map_or(&[], Vec::as_slice)
}

/// What the grader knows of the built-in with this name.
pub fn facts(name: &str) -> &'static [Fact] {
    overloads(name).iter().map(|row| row.facts).find(|facts| !facts.is_empty()).unwrap_or_default()
}

/// Where the greatest length is, among the arguments of a built-in that stops at one.
pub fn position_of_length(name: &str) -> Option<usize> {
    facts(name)
        .iter()
        .find_map(|fact| if let Fact::LengthAt(position) = *fact { Some(position) } else { None })
}

/// The names of the functions, in alphabetical order.
pub fn function_names() -> Vec<&'static str> {
    let mut names: Vec<&str> = rows().filter(|row| !row.is_operator()).map(|row| row.name).collect();
    names.sort_unstable();
    names.dedup();
    names
}

/// Why theory rules out a call that no row takes, if it does.
pub fn refuse(request: &Request<'_>) -> Option<Diagnostic> {
    recognizable::refuse(request)
        .or_else(|| described::refuse(request))
        .or_else(|| context_free::refuse(request))
}
