//! The built-ins for context-free languages.

mod closure;
mod conversions;
mod decisions;
mod parsing;
mod refusals;
mod traces;
mod transformations;

pub use refusals::refuse;

use super::regular::{operand, shown};
use super::{Builtin, Call, Param, Working};
use crate::diagnostic::wording;
use crate::document::{Document, formal, text};
use crate::explain::regular;
use crate::fault::Outcome;
use crate::theory::grammar::Grammar;
use crate::theory::pushdown::Pda;
use crate::types::{Class, Type};
use crate::value::Value;

pub static TABLES: &[&[Builtin]] = &[
    decisions::TABLE,
    closure::TABLE,
    conversions::TABLE,
    transformations::TABLE,
    parsing::TABLE,
    traces::TABLE,
    super::regular::homomorphisms::CONTEXT_FREE,
];

/// A regular or context-free language, as it is. Rows for regular languages alone come earlier.
const LANGUAGE: Param = Param::UpTo(Class::ContextFree);
const CONTEXT_FREE: Param = Param::OneOf(&[Type::GRAMMAR, Type::PDA, Type::DPDA]);
/// A grammar as it was written, for questions about its form.
const GRAMMAR: Param = Param::Is(Type::GRAMMAR);
const PDA: Param = Param::Is(Type::PDA);
const DPDA: Param = Param::Is(Type::DPDA);

/// The grammar of the language at an index.
fn grammar(call: &Call<'_>, index: usize) -> Outcome<Grammar> {
    Ok(call[index].to_grammar(call.budget)?)
}

/// The first argument, a grammar as it was written, with a few passes over it paid for.
fn written<'a>(call: &Call<'a>) -> Outcome<&'a Grammar> {
    Ok(call.arguments[0].as_grammar().within(call.budget)?)
}

/// The same for a machine.
fn machine<'a>(call: &Call<'a>) -> Outcome<&'a Pda> {
    Ok(call.arguments[0].as_pda().within(call.budget)?)
}

/// As [`shown`], for a working on the grammars of the arguments: it says which were converted.
fn shown_on_grammars<T: Into<Value>>(
    call: &mut Call<'_>,
    mut working: regular::Working<T>,
) -> Outcome<Working> {
    let mut document = Document::new();
    for (index, argument) in call.arguments.iter().enumerate() {
        if argument.model().is_some_and(|model| model.ty() != Type::GRAMMAR) {
            let written = wording::short_or(call.runtime.source_text(call.span_of(index)), "…");
            let how = formal(format!("explain grammar({written})"));
            document.paragraph(text![
                format!("The {} first becomes a grammar; ", call.model(index).ty()),
                how,
                " shows how."
            ]);
        }
    }
    document.append(working.document);
    working.document = document;
    shown(call, Ok(working))
}
