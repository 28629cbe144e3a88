//! Regex literals: where one ends, and its operations in postfix order.

mod class;
mod lexer;
mod misread;
mod plus;
mod rewrite;
pub mod shape;

use lalrpop_util::{ParseError, lalrpop_mod};
use logos::Lexer;

pub use self::misread::{Named, Names};
pub use self::rewrite::as_set_builder;
use super::ast::Name;
use super::quoted;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::source::{SourceFile, Span};
use crate::theory::alphabet::Alphabet;

lalrpop_mod!(
    #[allow(clippy::all)]
    generated,
    "/regex.rs"
);

/// A regex with more tokens was made by a program, which makes no slips of notation.
const MOST_REVIEWED: usize = 2000;

/// A symbol as it was written.
#[derive(Clone, Debug)]
pub struct Written {
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Operation {
    Symbol(Written),
    /// `[ab]`, and `∅` when empty.
    AnyOf(Vec<Written>),
    /// `[^ab]`, and `Σ` when empty.
    AnyBut(Vec<Written>, Span),
    Epsilon,
    /// `{Name}`
    Splice(Name),
    Union,
    Concat,
    Star,
    Plus,
    Optional,
    Repeat {
        min: u32,
        max: Option<u32>,
    },
    /// `^{k}`
    Power(Name),
}

impl Operation {
    /// The symbols that are written in it.
    pub fn symbols(&self) -> &[Written] {
        match self {
            Operation::Symbol(symbol) => std::slice::from_ref(symbol),
            Operation::AnyOf(symbols) | Operation::AnyBut(symbols, _) => symbols,
            _ => &[],
        }
    }
}

#[derive(Clone, Debug)]
pub enum Token {
    Atom(Operation),
    Postfix(Operation),
    Union,
    Concat,
    Open,
    Close,
}

/// Extends a statement token from its opening `/` to the first that is not escaped, quoted or
/// inside `[ ]`. A quote or bracket that never closes hides nothing: the parser reports it.
pub fn lex_literal(lexer: &mut Lexer<'_, super::token::Token>) -> bool {
    let rest = lexer.remainder();
    let end = closing_slash(rest, true).or_else(|| closing_slash(rest, false));
    end.map(|at| lexer.bump(at + 1)).is_some()
}

pub(super) fn closing_slash(text: &str, heed_groups: bool) -> Option<usize> {
    let (mut at, mut in_class, mut in_braces) = (0, false, false);
    while let Some(character) = text[at..].chars().next().filter(|&character| character != '\n') {
        let mut length = character.len_utf8();
        match character {
            '/' if !in_class => return Some(at),
            '\\' => length += text[at + 1..].chars().next().filter(|&next| next != '\n')?.len_utf8(),
            _ if !heed_groups => {}
            '[' | ']' => in_class = character == '[',
            '{' | '}' => in_braces = character == '{',
            // In `{A'}` the quote is a prime.
            _ if quoted::is_quote(character) && character != '`' && !in_braces => {
                length = quoted::length(&text[at..])?
            }
            _ => {}
        }
        at += length;
    }
    None
}

/// A literal without its slashes. An answer that is handed in bare may have none.
fn inside(file: &SourceFile, literal: Span) -> Span {
    let slashed = file.text[literal.range()].strip_prefix('/').and_then(|rest| rest.strip_suffix('/'));
    slashed.map_or(literal, |inside| literal.part(1..1 + inside.len()))
}

/// Parses the literal at `span`, any slashes included. Runs of characters are split by `alphabet`.
/// `names` are those that its letters may have been meant as.
pub fn parse(
    file: &SourceFile,
    span: Span,
    alphabet: Option<&Alphabet>,
    names: Names<'_>,
    diagnostics: &mut Diagnostics,
) -> Option<Vec<Operation>> {
    let errors_before = diagnostics.error_count();
    let mut tokens = lexer::tokenize(file, span, alphabet, diagnostics);
    if diagnostics.error_count() > errors_before {
        return None;
    }
    plus::settle(file, &mut tokens, diagnostics);
    let mut operations = Vec::new();
    // Locations are indexes into `tokens`.
    let input = tokens.iter().enumerate().map(|(index, (token, _))| Ok((index, token.clone(), index + 1)));
    if let Err(error) = generated::UnionParser::new().parse(&mut operations, input) {
        let at = if let ParseError::UnrecognizedToken { token: (index, ..), .. } = error {
            index
        } else {
            tokens.len()
        };
        diagnostics.push(explain(file, span, &tokens, at));
    } else if tokens.len() <= MOST_REVIEWED && diagnostics.error_count() == errors_before {
        misread::Review { file, literal: span, tokens: &tokens, alphabet, names }.report(diagnostics);
    }
    (diagnostics.error_count() == errors_before).then_some(operations)
}

fn malformed(message: impl Into<String>, span: Span, label: &str) -> Diagnostic {
    Diagnostic::error(Code::MalformedRegex, message).at(span, label)
}

/// Adds the way to write a special character as a symbol.
fn as_symbol(error: Diagnostic, sign: &str, span: Span) -> Diagnostic {
    error.help(format!("to match the symbol itself, write `\\{sign}`")).fix(span, format!("\\{sign}"))
}

/// Why the token at index `at`, or the end, does not fit.
fn explain(file: &SourceFile, literal: Span, tokens: &[(Token, Span)], at: usize) -> Diagnostic {
    let text = |span: Span| &file.text[span.range()];
    let empty_side = |span: Span, side: &str, place: Span| {
        malformed(format!("`{}` has nothing on its {side}", text(span)), span, "needs a regex on each side")
            .help("for the empty word, write `ε`")
            .fix(place, "ε")
    };
    let previous = at.checked_sub(1).map(|index| &tokens[index]);
    match (previous, tokens.get(at)) {
        (_, Some(&(Token::Postfix(_), span))) => {
            let operator = text(span);
            let error =
                malformed(format!("`{operator}` has nothing to repeat"), span, "nothing comes before this");
            match (previous, operator) {
                (None, "*") if text(literal).ends_with("*/") && text(literal).starts_with("/* ") => {
                    let inside = text(literal).trim_matches(['/', '*']);
                    let error = error.help("`/*` does not start a comment here: write `//`");
                    error.fix(literal, super::foreign::as_comment(inside))
                }
                (Some((Token::Open, _)), "?") => error.help("for a programmer's regex, use `pattern(\"…\")`"),
                _ if operator.starts_with('{') && operator.contains(',') => {
                    let choices = operator.trim_matches(['{', '}']).replace(',', "|");
                    error
                        .help(format!("for a choice of symbols, write `({choices})`"))
                        .fix(span, format!("({choices})"))
                }
                _ if operator.chars().nth(1).is_some() => error.help("put it after what it repeats"),
                _ => as_symbol(error, operator, span),
            }
        }
        (Some(&(Token::Union | Token::Concat, span)), _) => empty_side(span, "right", span.after()),
        (_, Some(&(Token::Union | Token::Concat, span))) => empty_side(span, "left", span.before()),
        (_, Some(&(_, span))) => {
            as_symbol(malformed("this `)` closes nothing", span, "no `(` is open here"), ")", span)
        }
        (None, None) => malformed("this regex is empty", literal, "nothing between the slashes")
            .help("write `/ε/` for the empty word, or `/∅/` for no words")
            .fix(literal, "/ε/")
            .fix(literal, "/∅/"),
        (Some(_), None) => {
            let mut open = Vec::new();
            for (token, span) in tokens {
                match token {
                    Token::Open => open.push(*span),
                    Token::Close => drop(open.pop()),
                    _ => {}
                }
            }
            malformed("this `(` is never closed", open.pop().unwrap_or(literal), "opened here")
                .help("add the matching `)`")
        }
    }
}
