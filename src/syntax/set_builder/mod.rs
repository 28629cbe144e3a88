//! Set-builders, such as `{ a^n b^n | n ≥ 0 }`.
//!
//! One is a single token to the statement parser, and is read while it is checked: what a letter
//! is depends on the names in scope and on the alphabet in force.

mod conditions;
mod extent;
mod letters;
mod misread;
mod pattern;
mod scan;
pub mod sugar;
pub mod token;

pub use extent::{end, spaced};
use lalrpop_util::{ParseError, lalrpop_mod};
pub use misread::cause_at;

use self::letters::Letters;
use self::scan::Scanner;
use self::token::{Lexeme, Token};
use super::ast::{Expr, Name};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::source::{SourceFile, Span};
use crate::theory::alphabet::Alphabet;
use crate::types::Type;

lalrpop_mod!(
    #[allow(clippy::all)]
    generated,
    "/set_builder.rs"
);

/// Formulas are walked by recursion, which this keeps shallow.
const MOST_TOKENS: usize = 600;

/// What is known outside the braces.
pub struct Surroundings<'a> {
    pub alphabet: Option<&'a Alphabet>,
    pub type_of: &'a dyn Fn(&str) -> Option<Type>,
    pub is_function: &'a dyn Fn(&str) -> bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Number,
    Word,
    Symbol,
}

/// An occurrence of a variable, or of a symbol in a pattern.
pub struct Letter {
    pub name: Name,
    pub role: Role,
}

pub struct SetBuilder {
    /// The expression that spells a word.
    pub pattern: Expr,
    pub conditions: Vec<Expr>,
    pub letters: Vec<Letter>,
    /// What `Σ` stands for, if anything.
    pub sigma: Option<Vec<String>>,
    pub warnings: Vec<Diagnostic>,
}

/// Parses the set-builder at `span`, braces included.
pub fn parse(
    file: &SourceFile,
    span: Span,
    surroundings: &Surroundings<'_>,
) -> Result<SetBuilder, Diagnostic> {
    let extent = extent::braces(&file.text, span.start()).expect("the lexer has found the end");
    let close = span.end() - 1;
    let head_end = extent.separator.unwrap_or(close);
    let written = &file.text[span.start() + 1..extent.domain.unwrap_or(head_end)];
    let start = span.start() + 1 + written.len() - written.trim_start().len();
    let pattern = start..start + written.trim().len();
    if pattern.is_empty() {
        return Err(mistake(
            span.part(0..1),
            "this set-builder has no pattern",
            "expected a pattern after this",
        )
        .help("write the form of the words before the bar, as in `{ a^n b^n | n ≥ 0 }`"));
    }
    let mut raw = Scanner::scan(file, extent.domain.unwrap_or(head_end)..head_end, surroundings)?;
    if let Some(at) = extent.separator {
        let after = file.text.ceil_char_boundary(at + 1);
        raw.push((at, Token::SuchThat, after));
        raw.extend(Scanner::scan(file, after..close, surroundings)?);
    }
    // In `{ w ∈ L | … }`, the pattern is also the subject of a condition.
    let subject = extent.domain.map(|_| (pattern.start, Token::Name(written.trim().to_owned()), pattern.end));
    let is_name = |lexeme: &Lexeme| {
        Scanner::scan(file, lexeme.0..lexeme.2, surroundings).is_ok_and(|it| it == [lexeme.clone()])
    };
    let stated: Vec<Lexeme> = subject.into_iter().filter(is_name).chain(raw.iter().cloned()).collect();
    if stated.len() + written.len() / 4 > MOST_TOKENS {
        return Err(too_long(span));
    }
    let (mut letters, mut lexemes) = (Letters::new(file, surroundings, &stated), Vec::new());
    let read =
        letters.pattern(pattern, &mut lexemes).and_then(|()| letters.find_lowered_exponents(&lexemes, &raw));
    if let Err(error) = read {
        let mut places = error.labels.iter().map(|label| label.span);
        return Err(places
            .find_map(|place| cause_at(&mut letters.warnings, place, error.code))
            .unwrap_or(error));
    }
    letters.warn_of_choices(&lexemes, span, extent.separator.is_some());
    letters.find_other_words(&raw)?;
    letters.conditions(&raw, &mut lexemes)?;
    if lexemes.len() > MOST_TOKENS {
        return Err(too_long(span));
    }
    let parsed = generated::SetBuilderParser::new().parse(file, lexemes.iter().cloned());
    let (pattern, conditions) = parsed.map_err(|error| match error {
        ParseError::UnrecognizedToken { token, .. } => {
            unexpected(file, &lexemes, lexemes.iter().position(|it| *it == token).unwrap_or(0))
        }
        _ => mistake(
            file.span(close..close + 1),
            "this set-builder ends in the middle of a condition",
            "expected more before this",
        ),
    })?;
    Ok(SetBuilder {
        pattern,
        conditions,
        letters: letters.found,
        sigma: letters.sigma,
        warnings: letters.warnings,
    })
}

fn mistake(span: Span, message: impl Into<String>, label: &str) -> Diagnostic {
    Diagnostic::error(Code::Syntax, message).at(span, label)
}

fn too_long(span: Span) -> Diagnostic {
    Diagnostic::error(Code::Limit, format!("a set-builder has at most {MOST_TOKENS} tokens"))
        .at(span.part(0..1), "this one is longer")
        .help("move a part of it into a function")
}

fn no_alphabet(span: Span) -> Diagnostic {
    Diagnostic::error(Code::NoAlphabet, "`Σ` needs an alphabet")
        .at(span, "any symbol of which alphabet?")
        .help("declare one above this line, as in `alphabet { a, b }`, or write `{a,b}` here")
}

fn unexpected(file: &SourceFile, lexemes: &[Lexeme], at: usize) -> Diagnostic {
    let (start, token, end) = &lexemes[at];
    let span = file.span(*start..file.text.ceil_char_boundary((*end).max(start + 1)));
    let found = wording::clip(&file.text[span.range()], 40);
    let error = mistake(span, format!("this set-builder cannot go on with `{found}`"), "unexpected");
    let follows_operand = at > 0 && lexemes[at - 1].1.ends_operand();
    let in_domain =
        lexemes[..at].iter().rev().take_while(|it| !it.1.parts_conditions()).any(|it| it.1 == Token::In);
    match token {
        _ if file.text[*start..].starts_with('\\') => error.help("write the sign itself, such as `≥` or `∈`, or `>=` and `in`"),
        _ if in_domain && follows_operand => error.help("a regex stands between slashes, as in `w ∈ /a*b*/`"),
        Token::Name(_) | Token::Text(_) | Token::OpenPattern if follows_operand => error
            .note("a condition is a formula, and not a sentence")
            .help("write, for example, `#a(w) = #b(w)`, `|w| mod 2 = 0` or `w ∈ /Σ*abΣ*/`, or call a function of your own"),
        _ => error,
    }
}
