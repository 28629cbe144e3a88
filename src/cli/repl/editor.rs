//! What the line editor asks while the user types.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rustyline::completion::{Completer, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

use super::{commands, completion, highlight};
use crate::check::scope::Environment;
use crate::library;
use crate::source::{self, Sources};
use crate::syntax::lexer::tokenize;
use crate::syntax::token::Token;

pub struct Assistant {
    /// The earlier lines of the input.
    above: String,
    values: Vec<String>,
    /// The user's functions, with their signatures.
    functions: BTreeMap<String, String>,
}

impl Assistant {
    pub fn new(environment: &Environment, above: &str) -> Self {
        let signatures =
            environment.scope.functions.values().flatten().map(|id| &environment.signatures[id.0]);
        Self {
            above: above.to_owned(),
            values: environment.scope.values.keys().cloned().collect(),
            functions: signatures.map(|signature| (signature.name.clone(), signature.to_string())).collect(),
        }
    }

    fn signature(&self, function: &str) -> Option<String> {
        self.functions.get(function).cloned().or_else(|| match library::overloads(function) {
            [] => None,
            [only] => Some(only.signature()),
            [first, others @ ..] => Some(format!("{}, and {} more", first.signature(), others.len())),
        })
    }
}

impl Helper for Assistant {}

impl Validator for Assistant {}

/// Whether Enter should start another line. Two empty lines end any input, to show what is missing.
pub fn is_unfinished(input: &str) -> bool {
    if commands::is_command(input, true) || input.ends_with("\n\n") {
        return false;
    }
    crate::syntax::parse(&Sources::default().add("", None, source::normalize(input.to_owned()))).unfinished
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context<'_>) -> rustyline::Result<(usize, Vec<Pair>)> {
        let typed = format!("{}{}", self.above, &line[..cursor]);
        let (start, candidates) = completion::complete(&typed, &self.values, self.functions.keys());
        Ok((start.saturating_sub(self.above.len()), candidates))
    }
}

/// Shown after the cursor, and never inserted.
pub struct Reminder(String);

impl Hint for Reminder {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Assistant {
    type Hint = Reminder;

    fn hint(&self, line: &str, cursor: usize, _: &Context<'_>) -> Option<Reminder> {
        let typed = format!("{}{line}", self.above);
        let signature = self.signature(open_call(&typed).filter(|_| cursor == line.len())?)?;
        Some(Reminder(format!("    // {signature}")))
    }
}

/// The function whose arguments are being typed at the end of the text.
fn open_call(text: &str) -> Option<&str> {
    let mut open = Vec::new();
    let mut previous = 0..0;
    for lexeme in tokenize(text) {
        match lexeme.token {
            Token::OpenParen => open.push(&text[previous]),
            Token::CloseParen => drop(open.pop()),
            _ => {}
        }
        previous = lexeme.range();
    }
    open.into_iter().rfind(|name| name.starts_with(char::is_alphabetic))
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        highlight::highlight_from(&format!("{}{line}", self.above), self.above.len()).into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        format!("{0}{hint}{0:#}", highlight::FAINT).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_input_goes_on_only_where_more_could_complete_it() {
        for open in [
            "dfa M {",
            "dfa M",
            "dfa M {\n  q, '}' -> q // }",
            "size(A",
            "1 +",
            "[1,",
            "fn f() -> int {",
            "if x",
            "let x =",
        ] {
            assert!(is_unfinished(open), "{open}");
        }
        for done in [
            "",
            "1",
            "dfa M { start: ( }",
            "\"(\"",
            "/\\(/",
            "size(\"a",
            "1 )",
            "// {",
            ":type (",
            "let",
            "size(A\n\n",
        ] {
            assert!(!is_unfinished(done), "{done}");
        }
    }

    #[test]
    fn the_hint_is_for_the_innermost_open_call() {
        assert_eq!(open_call("minimize(product(dfa(A), (B"), Some("product"));
        assert_eq!(open_call("size(A) + len(\")\""), Some("len"));
        assert_eq!(open_call("size(A)"), None);
    }
}
