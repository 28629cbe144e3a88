//! Another tool's machine or grammar as the lines of a body, so that it gets the same checks.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::declare::{self, Body, Declaration, Findings};
use crate::diagnostic::Diagnostics;
use crate::kinds::Kind;
use crate::source::{SourceFile, Span};
use crate::syntax::ast::Name;
use crate::syntax::body::{Alternative, BodyLine, Form, Production, Term, Word};
use crate::theory::budget::Budget;
use crate::value::Value;
use crate::value::regular::Regular;

#[derive(Default)]
pub struct Lines<'s> {
    lines: Vec<BodyLine<'s>>,
}

impl<'s> Lines<'s> {
    pub fn setting(&mut self, name: &'static str, values: impl IntoIterator<Item = Word<'s>>, span: Span) {
        self.lines.push(BodyLine::setting(name, values, span));
    }

    /// A setting whose value is a keyword or a number.
    pub fn option(&mut self, name: &'static str, value: impl ToString, span: Span) {
        self.setting(name, [Word::bare(value.to_string(), span)], span);
    }

    /// `from, read -> to, …`, with the fields that the kind of machine has.
    pub fn rule<const N: usize>(&mut self, fields: [Word<'s>; N], span: Span) {
        self.wide_rule(fields.map(|word| vec![word]), span);
    }

    /// A rule whose fields have a word for each tape.
    pub fn wide_rule<const N: usize>(&mut self, fields: [Vec<Word<'s>>; N], span: Span) {
        let mut fields = fields.into_iter().map(|mut words| match words.len() {
            1 => Term::Word(words.remove(0)),
            _ => Term::Sequence(words.into_iter().map(Term::Word).collect()),
        });
        let left: Vec<Term<'s>> = fields.by_ref().take(2).collect();
        self.lines.push(BodyLine::transition(left, fields, span));
    }

    /// `left -> right`, where no words on the right are ε.
    pub fn production(&mut self, left: Vec<Word<'s>>, mut right: Vec<Word<'s>>, span: Span) {
        if right.is_empty() {
            right.push(Word::symbol("", span));
        }
        let side = |words| Alternative::new(words, span);
        let production = Production { left: side(left), alternatives: vec![side(right)] };
        self.lines.push(BodyLine { form: Form::Production(production), span });
    }

    /// What the lines declare, unless they or the file that they came from have an error.
    pub fn check(
        self,
        kind: Kind,
        file: &SourceFile,
        budget: &Budget,
        diagnostics: &mut Diagnostics,
    ) -> Option<Value> {
        if diagnostics.has_errors() {
            return None;
        }
        let name = Name { text: file.name.clone(), span: file.span(0..0) };
        let declaration =
            Declaration { kind, name: &name, body: Body::Made(&self.lines), alphabet: None, budget };
        let mut findings = Findings::default();
        let value = declare::check(&declaration, &mut findings);
        diagnostics.append(findings.diagnostics);
        value
    }
}

/// Where a slice of the file's own text is.
pub fn place(file: &SourceFile, part: &str) -> Span {
    let start = part.as_ptr().addr() - file.text.as_ptr().addr();
    file.span(start..start + part.len())
}

/// An NFA that has no choices as a DFA, for formats that do not tell the two apart.
pub fn narrowed(value: Value, budget: &Budget) -> Value {
    match &value {
        // A table that is too large to make is no reason to refuse the machine.
        Value::Regular(Regular::Nfa(nfa)) => nfa.as_dfa(budget).ok().flatten().map_or(value, Value::from),
        _ => value,
    }
}

/// The text in the normal form that scripts are in.
pub fn normalized(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc(text) { text.into() } else { text.nfc().collect::<String>().into() }
}
