//! `pattern`: reading a programmer's regex, and saying what is wrong with one.

mod survey;
#[cfg(test)]
mod tests;

use std::ops::Range;

use regex_syntax::ast::{self, ErrorKind};
use regex_syntax::hir::{self, Hir};
use unicode_segmentation::UnicodeSegmentation;

use crate::diagnostic::{Code, Diagnostic, wording};
use crate::fault::Outcome;
use crate::library::Call;
use crate::theory::alphabet::Alphabet;
use crate::theory::regular::from_pattern;
use crate::value::Value;

/// What is wrong, at these bytes of the pattern.
#[derive(Debug)]
struct PatternError {
    place: Range<usize>,
    message: String,
    help: Option<&'static str>,
}

fn refusal(span: &ast::Span, message: impl Into<String>, help: Option<&'static str>) -> PatternError {
    PatternError { place: span.start.offset..span.end.offset, message: message.into(), help }
}

pub(super) fn pattern(call: &mut Call<'_>) -> Outcome<Value> {
    let text = call.text(0);
    let PatternError { place, message, help } = match parse(text, call.alphabet_in_force) {
        Ok((meaning, alphabet)) => return Ok(from_pattern(&meaning, alphabet, call.budget)?.into()),
        Err(error) => error,
    };
    let span = call.span_of(0);
    let in_source = |offset| offset_in_literal(call.runtime.source_text(span), text, offset);
    let error = Diagnostic::error(Code::MalformedRegex, message);
    let error = match in_source(place.start).zip(in_source(place.end)) {
        Some((start, end)) => error.at(span.part(start..end), "here"),
        None => {
            let (column, rest) = (text[..place.start].graphemes(true).count() + 1, &text[place.start..]);
            error.at(span, format!("at character {column} of this pattern, `{}`", wording::clip(rest, 30)))
        }
    };
    Err(help.into_iter().fold(error, Diagnostic::help).into())
}

/// Where a byte of a string's value is in its source, if that is a literal with only simple escapes.
fn offset_in_literal(source: &str, value: &str, offset: usize) -> Option<usize> {
    let mut rest = source.strip_prefix('"')?;
    let mut found = None;
    for (at, character) in value.char_indices().chain([(value.len(), '"')]) {
        if at == offset {
            found = Some(source.len() - rest.len());
        }
        let escaped =
            || rest.strip_prefix('\\')?.strip_prefix(character).filter(|_| "\\\"'".contains(character));
        rest = escaped().or_else(|| rest.strip_prefix(character))?;
    }
    found.filter(|_| rest.is_empty())
}

/// What a pattern means, and its alphabet: the one in force, or else ASCII and the characters that it names.
fn parse(text: &str, in_force: Option<&Alphabet>) -> Result<(Hir, Alphabet), PatternError> {
    let mut parser = ast::parse::ParserBuilder::new().empty_min_range(true).build();
    let syntax = parser.parse(text).map_err(|error| syntax_error(text, &error))?;
    let meaning = hir::translate::Translator::new()
        .translate(text, &syntax)
        .map_err(|error| refusal(error.span(), error.kind().to_string(), None))?;
    Ok((meaning, survey::alphabet_of(text, &syntax, in_force)?))
}

/// Names the features of other dialects that the parser only finds malformed.
fn syntax_error(text: &str, error: &ast::Error) -> PatternError {
    const NOT_REGULAR: &str = "it can describe a language that no finite automaton accepts";
    const BY_OPERATIONS: &str =
        "combine patterns with `&` and `-`: `(?=A)B` at the start is `pattern(\"A.*\") & pattern(\"B\")`";
    let span = error.span();
    let (before, from) = text.split_at(span.start.offset);
    let group = before.ends_with("(?");
    let (message, help) = match error.kind() {
        ErrorKind::UnsupportedBackreference if from.starts_with("\\0") => {
            ("an octal escape is not supported", Some("write the character in hexadecimal, as `\\x00`"))
        }
        ErrorKind::UnsupportedBackreference => ("a back-reference is not regular", Some(NOT_REGULAR)),
        ErrorKind::EscapeUnrecognized if from.starts_with("\\k") || from.starts_with("\\g") => {
            ("a back-reference is not regular", Some(NOT_REGULAR))
        }
        ErrorKind::EscapeUnrecognized if from.starts_with("\\Z") => {
            ("`\\Z` is not supported", Some("write `\\z`"))
        }
        ErrorKind::UnsupportedLookAround => {
            ("look-around (look-ahead or look-behind) is not supported", Some(BY_OPERATIONS))
        }
        ErrorKind::RepetitionMissing if before.ends_with("(?R)") => {
            let place = before.len() - "(?R)".len()..before.len();
            let message = "a recursive group is not regular".to_owned();
            return PatternError { place, message, help: Some(NOT_REGULAR) };
        }
        _ if group && from.starts_with("P=") => ("a back-reference is not regular", Some(NOT_REGULAR)),
        _ if group
            && (from.starts_with("P>") || from.starts_with(|c: char| c == '&' || c.is_ascii_digit())) =>
        {
            ("a recursive group is not regular", Some(NOT_REGULAR))
        }
        _ if group && from.starts_with('>') => ("an atomic group is not supported", Some("write `(?:…)`")),
        _ if group && from.starts_with('(') => ("a conditional group is not supported", None),
        other => return refusal(span, other.to_string(), None),
    };
    refusal(span, message, help)
}
