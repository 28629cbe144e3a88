//! Regexes whose legal reading is rarely the one that is meant.

mod forms;
mod symbols;

use std::ops::Range;

use super::{Operation, Token, rewrite};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::source::{SourceFile, Span};
use crate::theory::alphabet::Alphabet;

/// What a name stands for where a regex is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Named {
    Language,
    Int,
}

pub type Names<'a> = &'a dyn Fn(&str) -> Option<Named>;

pub struct Review<'a> {
    pub file: &'a SourceFile,
    pub literal: Span,
    pub tokens: &'a [(Token, Span)],
    pub alphabet: Option<&'a Alphabet>,
    pub names: Names<'a>,
}

impl<'a> Review<'a> {
    pub fn report(&self, diagnostics: &mut Diagnostics) {
        if let Some(warning) = self.latex_sets().or_else(|| self.multiple()).or_else(|| self.full_width()) {
            return diagnostics.push(warning);
        }
        self.symbols()
            .into_iter()
            .chain(self.brackets())
            .chain(self.sets())
            .for_each(|it| diagnostics.push(it));
    }

    fn text(&self, span: Span) -> &'a str {
        &self.file.text[span.range()]
    }

    fn span(&self, tokens: &Range<usize>) -> Span {
        self.tokens[tokens.start].1.to(self.tokens[tokens.end - 1].1)
    }

    fn offer(&self, diagnostic: Diagnostic, help: &str, edits: &[(Span, String)]) -> Diagnostic {
        let inside = super::inside(self.file, self.literal);
        rewrite::offer(diagnostic, help, self.file, inside, edits)
    }

    /// The symbol at an index, unless it is quoted or escaped, which says that it is meant.
    fn bare(&self, index: usize) -> Option<&'a str> {
        let (Token::Atom(Operation::Symbol(symbol)), span) = self.tokens.get(index)? else { return None };
        // Between spaces, a backslash is more likely a difference than an escape.
        let is_spaced = |text| text == "\\ " && self.file.text[..span.start()].ends_with(' ');
        Some(self.text(*span)).filter(|&text| text == symbol.text || is_spaced(text))
    }

    /// The end of the letters and digits that touch one another from this index on.
    fn word_end(&self, start: usize) -> usize {
        let is_letter = |at: usize| self.bare(at).is_some_and(|it| it.chars().all(char::is_alphanumeric));
        let goes_on = |&at: &usize| is_letter(at) && self.tokens[at - 1].1.end() == self.tokens[at].1.start();
        start + 1 + (start + 1..).take_while(|at| is_letter(start) && goes_on(at)).count()
    }

    /// How the regex writes union. A fix follows it, since `+` and `|` do not mix.
    fn union_sign(&self) -> Option<&'a str> {
        self.tokens.iter().find(|(token, _)| matches!(token, Token::Union)).map(|&(_, span)| self.text(span))
    }

    /// A warning; or an error, if an alphabet is in force, for then these symbols are not in it.
    fn doubt(&self, code: Code, span: Span, read_as: &str, label: &str) -> Diagnostic {
        let message =
            format!("`{}` is read as {read_as}", crate::diagnostic::wording::clip(self.text(span), 60));
        match self.alphabet {
            None => Diagnostic::warning(code, message),
            Some(_) => {
                Diagnostic::error(Code::UnknownSymbol, message + ", which the alphabet does not allow")
            }
        }
        .at(span, label)
    }
}
