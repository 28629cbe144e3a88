//! Checks that the body of a declaration is a well-formed machine or grammar, and builds it.
//!
//! The modules beside the three families are what all kinds share. A reader of a foreign format can
//! hand its machine to the same checks, as lines whose spans point into its own file.

mod context_free;
mod finite;
mod recognizable;
pub mod rules;
pub mod settings;
pub mod states;
pub mod symbols;

use super::mentions::{Mention, Role};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::source::{SourceFile, Span};
use crate::syntax::ast::{Kind, Name};
use crate::syntax::body::{self, Line, Lines, Token};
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
    Made(&'s [MadeLine<'s>]),
}

/// A [`Line`] that can be lent for a shorter time than its text, which a `SmallVec` of tokens cannot.
pub struct MadeLine<'s> {
    pub setting: Option<Token<'s>>,
    pub tokens: Vec<Token<'s>>,
    pub span: Span,
}

impl<'s> MadeLine<'s> {
    fn line(&self) -> Line<'s> {
        Line {
            setting: self.setting.clone(),
            tokens: self.tokens.iter().cloned().collect(),
            span: self.span,
            fault: None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct DeclaredAlphabet {
    pub symbols: Alphabet,
    pub span: Span,
}

impl<'s> Declaration<'s> {
    fn setting_lines(&self) -> Vec<Line<'s>> {
        match self.body {
            Body::Written(file, span) => body::settings(file, span.range(), self.kind),
            Body::Made(lines) => {
                lines.iter().filter(|line| line.setting.is_some()).map(MadeLine::line).collect()
            }
        }
    }

    /// The lines that are not settings, lexed as they are asked for.
    pub fn rule_lines(&self) -> Box<dyn Iterator<Item = Line<'s>> + 's> {
        let is_rule = |line: &Line<'_>| line.setting.is_none();
        match self.body {
            Body::Written(file, span) => {
                Box::new(Lines::new(file, span.range(), Some(self.kind)).filter(is_rule))
            }
            Body::Made(lines) => Box::new(lines.iter().map(MadeLine::line).filter(is_rule)),
        }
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

/// What checking one declaration turns up.
pub struct Findings {
    pub diagnostics: Diagnostics,
    /// Kept only for an editor.
    pub mentions: Option<Vec<Mention>>,
    declaration: Span,
    /// A line that was reported as malformed looks like an attempt at `start:`.
    start_was_meant: bool,
}

impl Findings {
    /// For the declaration whose name is at this span.
    pub fn new(declaration: Span, keep_mentions: bool) -> Self {
        Self {
            diagnostics: Diagnostics::default(),
            mentions: keep_mentions.then(Vec::new),
            declaration,
            start_was_meant: false,
        }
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
            mentions.push(Mention { role, name: name.to_owned(), span, owner: self.declaration });
        }
    }

    /// The nearest of some names to a token's text, unless nobody will see the suggestion.
    pub fn nearest<'a>(
        &self,
        token: &Token<'_>,
        names: impl IntoIterator<Item = &'a str>,
    ) -> Option<&'a str> {
        if self.diagnostics.is_full() {
            None
        } else {
            crate::diagnostic::wording::nearest(&token.text, names)
        }
    }
}

/// The machine or grammar, unless the body has an error.
pub fn check(declaration: &Declaration<'_>, findings: &mut Findings) -> Option<Value> {
    let value = match declaration.kind {
        Kind::Dfa | Kind::Nfa => finite::check(declaration, findings),
        Kind::Grammar | Kind::Pda | Kind::Dpda => context_free::check(declaration, findings),
        Kind::Mpda | Kind::Tm | Kind::Ntm | Kind::Lba | Kind::Unrestricted | Kind::Mealy | Kind::Moore => {
            recognizable::check(declaration, findings)
        }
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
    };
    findings.diagnostics.drop_warnings_if_any_error();
    value.filter(|_| !findings.has_errors())
}
