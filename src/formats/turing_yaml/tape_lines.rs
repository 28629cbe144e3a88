//! Another tool's Turing machine as the lines of a `tm` body, so that it gets the same checks.

use crate::check::bodies::{self, Body, Declaration, Findings, MadeLine};
use crate::diagnostic::Diagnostics;
use crate::source::{SourceFile, Span};
use crate::syntax::ast::{Kind, Name};
use crate::syntax::body::{Token, TokenKind};
use crate::theory::budget::Budget;
use crate::value::Value;

/// An unquoted item, such as `other`, `same`, `_` or `L`.
pub fn keyword(text: &'static str, span: Span) -> Token<'static> {
    Token::new(TokenKind::Item, text, span)
}

/// A symbol with no special meaning.
pub fn symbol(text: &str, span: Span) -> Token<'_> {
    Token::new(TokenKind::Quoted, text, span)
}

pub fn state(name: &str, span: Span) -> Token<'_> {
    Token::new(TokenKind::Backticked, name, span)
}

#[derive(Default)]
pub struct TapeLines<'s> {
    lines: Vec<MadeLine<'s>>,
}

impl<'s> TapeLines<'s> {
    /// With no values, the setting is `∅`.
    pub fn setting(&mut self, name: &'static str, values: impl IntoIterator<Item = Token<'s>>, span: Span) {
        let mut values: Vec<Token<'s>> = values.into_iter().collect();
        if values.is_empty() {
            values.push(keyword("∅", span));
        }
        self.lines.push(MadeLine { setting: Some(keyword(name, span)), tokens: values, span });
    }

    /// `from, read -> to, write, move`
    pub fn rule(&mut self, [from, read, to, write, movement]: [Token<'s>; 5], span: Span) {
        let (comma, arrow) =
            (|| Token::new(TokenKind::Comma, ",", span), Token::new(TokenKind::Arrow, "->", span));
        let tokens = vec![from, comma(), read, arrow, to, comma(), write, comma(), movement];
        self.lines.push(MadeLine { setting: None, tokens, span });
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
        let mut findings = Findings::new(name.span, false);
        let machine = bodies::check(&declaration, &mut findings);
        diagnostics.append(findings.diagnostics);
        machine
    }
}
