//! Another tool's Turing machine as the lines of a `tm` body, so that it gets the same checks.

use crate::declare::{self, Body, Declaration, Findings};
use crate::diagnostic::Diagnostics;
use crate::kinds::Kind;
use crate::source::{SourceFile, Span};
use crate::syntax::ast::Name;
use crate::syntax::body::{BodyLine, Term, Word};
use crate::theory::budget::Budget;
use crate::value::Value;

#[derive(Default)]
pub struct TapeLines<'s> {
    lines: Vec<BodyLine<'s>>,
}

impl<'s> TapeLines<'s> {
    pub fn setting(&mut self, name: &'static str, values: impl IntoIterator<Item = Word<'s>>, span: Span) {
        self.lines.push(BodyLine::setting(name, values, span));
    }

    /// `from, read -> to, write, move`
    pub fn rule(&mut self, fields: [Word<'s>; 5], span: Span) {
        let [from, read, result @ ..] = fields.map(Term::Word);
        self.lines.push(BodyLine::transition([from, read], result, span));
    }

    pub fn check(self, file: &SourceFile, budget: &Budget, diagnostics: &mut Diagnostics) -> Option<Value> {
        let name = Name { text: file.name.clone(), span: file.span(0..0) };
        let declaration = Declaration {
            kind: Kind::Tm,
            name: &name,
            body: Body::Made(&self.lines),
            alphabet: None,
            budget,
        };
        let mut findings = Findings::default();
        let machine = declare::check(&declaration, &mut findings);
        diagnostics.append(findings.diagnostics);
        machine
    }
}
