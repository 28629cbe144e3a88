//! Typed lines in; a well-formed machine or grammar, and its diagnostics, out.
//!
//! The folders are the families of kinds, and the files beside them are what those share. The reader of
//! a foreign format hands its machine to the same checks, as lines whose spans point into its own file.

mod compound;
mod finite;
mod for_all;
mod grammar;
pub mod layout;
mod misreadings;
mod mistakes;
mod pushdown;
pub mod regex;
mod settings;
mod shape;
mod states;
mod symbols;
mod table;
#[cfg(test)]
mod tests;
mod transitions;
mod turing;

pub use symbols::{alphabet_statement, unknown_symbol};

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::kinds::Kind;
use crate::source::{SourceFile, Span};
use crate::syntax::ast::Name;
use crate::syntax::body::{self, BodyLine, Lines};
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::{Budget, Stop};
use crate::value::Value;

pub struct Declaration<'s> {
    pub kind: Kind,
    /// Something missing is reported here.
    pub name: &'s Name,
    pub body: Body<'s>,
    /// The `alphabet` statement in force.
    pub alphabet: Option<&'s DeclaredAlphabet>,
    pub budget: &'s Budget,
}

pub enum Body<'s> {
    /// The text between the braces.
    Written(&'s SourceFile, Span),
    /// What a reader of another format has made.
    Made(&'s [BodyLine<'s>]),
}

#[derive(Clone, Debug)]
pub struct DeclaredAlphabet {
    pub symbols: Alphabet,
    pub span: Span,
    /// It is an exercise's, in force in a submission. Another symbol is then taken in, with a warning.
    pub is_lenient: bool,
}

impl<'s> Declaration<'s> {
    fn setting_lines(&self) -> Vec<BodyLine<'s>> {
        match self.body {
            Body::Written(file, span) => body::settings(file, span.range(), self.kind),
            Body::Made(lines) => lines.iter().filter(|line| line.is_setting()).cloned().collect(),
        }
    }

    /// The lines, parsed as they are asked for.
    fn lines(&self) -> Box<dyn Iterator<Item = BodyLine<'s>> + 's> {
        match self.body {
            Body::Written(file, span) => Box::new(Lines::new(file, span.range(), self.kind)),
            Body::Made(lines) => Box::new(lines.iter().cloned()),
        }
    }

    /// The edit that adds a setting at the top of the body.
    fn added_setting(&self, line: &str) -> (Span, String) {
        let Body::Written(file, span) = self.body else { return (self.name.span.after(), String::new()) };
        let text = &file.text[span.range()];
        let indent = &text[..text.len() - text.trim_start().len()];
        let (at, separator) = match indent.rsplit_once('\n') {
            Some((_, spaces)) => (indent.len(), format!("\n{spaces}")),
            None if text.trim_start().starts_with("//") => (0, ";".to_owned()),
            None => (indent.len(), "; ".to_owned()),
        };
        (span.part(at..at), format!("{line}{separator}"))
    }

    /// The value of a step that may reach a limit, which is then reported at the name.
    pub fn within_limits<T>(&self, step: Result<T, Stop>, findings: &mut Findings) -> Option<T> {
        let operation = || format!("building `{}`", self.name.text);
        step.map_err(|stop| {
            findings.push(crate::fault::stopped(&stop, &operation()).at(self.name.span, "stopped here"))
        })
        .ok()
    }
}

/// What a word in a body names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    State,
    Symbol,
    Nonterminal,
}

/// What checking one declaration turns up.
#[derive(Default)]
pub struct Findings {
    pub diagnostics: Diagnostics,
    /// Each name with its place, if an editor wants them.
    pub mentions: Option<Vec<(Role, String, Span)>>,
    /// A line that was reported as malformed looks like an attempt at `start:`.
    start_was_meant: bool,
}

impl Findings {
    pub fn new(keep_mentions: bool) -> Self {
        Self { mentions: keep_mentions.then(Vec::new), ..Self::default() }
    }

    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.has_errors()
    }

    /// Records where a state, a symbol or a nonterminal is written.
    #[inline]
    pub fn mention(&mut self, role: Role, name: &str, span: Span) {
        if let Some(mentions) = &mut self.mentions {
            mentions.push((role, name.to_owned(), span));
        }
    }

    /// The nearest of some names to a text, unless nobody will see the suggestion.
    pub fn nearest<'a>(&self, text: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
        if self.diagnostics.is_full() { None } else { crate::diagnostic::wording::nearest(text, names) }
    }
}

/// The machine or grammar, unless the body has an error.
pub fn check(declaration: &Declaration<'_>, findings: &mut Findings) -> Option<Value> {
    let value = check_as_written(declaration, findings);
    misreadings::review(declaration, findings);
    findings.diagnostics.drop_warnings_if_any_error();
    value.filter(|_| !findings.has_errors())
}

fn check_as_written(declaration: &Declaration<'_>, findings: &mut Findings) -> Option<Value> {
    match declaration.kind {
        Kind::Dfa | Kind::Nfa | Kind::Mealy | Kind::Moore => finite::check(declaration, findings),
        Kind::Pda | Kind::Dpda => pushdown::pda::check(declaration, findings),
        Kind::Mpda => pushdown::mpda::check(declaration, findings),
        Kind::Tm | Kind::Ntm | Kind::Lba => turing::check(declaration, findings),
        Kind::Grammar => grammar::context_free::check(declaration, findings),
        Kind::Unrestricted => grammar::unrestricted::check(declaration, findings),
        Kind::Regex => {
            let name = declaration.name;
            let error = Diagnostic::error(crate::diagnostic::Code::Syntax, "a regex has no body");
            findings.push(
                error
                    .at(name.span, "expected `=` after this")
                    .help(format!("write `regex {} = /…/`", name.text)),
            );
            None
        }
    }
}
