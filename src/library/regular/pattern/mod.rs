//! `pattern`: reading a programmer's regex, and saying what is wrong with one.

mod survey;
#[cfg(test)]
mod tests;
mod unseen;

use std::ops::Range;

use regex_syntax::ast::{self, ErrorKind};
use regex_syntax::hir::{self, Hir};
use unicode_segmentation::UnicodeSegmentation;

pub use unseen::warn_of_operands;
pub(super) use unseen::warn_of_word;

use crate::diagnostic::{Code, Diagnostic, wording};
use crate::fault::Outcome;
use crate::library::Call;
use crate::theory::alphabet::Alphabet;
use crate::theory::alphabet::classes::{self, Run};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Nfa;
use crate::theory::regular::{classes_of, from_pattern};
use crate::value::Value;

/// What is wrong or doubtful, at these bytes of the pattern.
#[derive(Debug)]
struct PatternError {
    place: Range<usize>,
    message: String,
    help: Option<&'static str>,
}

fn refusal(span: &ast::Span, message: impl Into<String>, help: Option<&'static str>) -> PatternError {
    PatternError { place: span.start.offset..span.end.offset, message: message.into(), help }
}

/// A pattern that has been read.
#[derive(Debug)]
struct Pattern {
    meaning: Hir,
    /// ASCII and the characters that it names.
    characters: Vec<Run>,
    /// The parts that other dialects read in another way.
    doubts: Vec<PatternError>,
}

impl Pattern {
    /// Over all of Unicode, or the alphabet in force, or else its own characters.
    fn to_nfa(&self, is_unicode: bool, in_force: Option<&Alphabet>, budget: &Budget) -> Result<Nfa, Stop> {
        if let Some(alphabet) = in_force.filter(|_| !is_unicode) {
            return from_pattern(&self.meaning, alphabet.clone(), budget);
        }
        let matched = classes_of(&self.meaning, budget)?;
        let characters = if is_unicode { &[Run::ALL_UNICODE][..] } else { &self.characters };
        let alphabet = Alphabet::of_classes(&classes::refine(characters, &matched), std::iter::empty());
        let alphabet = if alphabet.is_wide() { alphabet } else { alphabet.spelled_out() };
        from_pattern(&self.meaning, if is_unicode { alphabet } else { alphabet.for_pattern(matched) }, budget)
    }
}

pub(super) fn pattern(call: &mut Call<'_>) -> Outcome<Value> {
    let is_unicode = call.option(1).is_some();
    let pattern = parse(call.text(0), call.alphabet_in_force.filter(|_| !is_unicode))
        .map_err(|error| placed(call, Diagnostic::error(Code::MalformedRegex, &error.message), &error))?;
    for doubt in &pattern.doubts {
        let warning = placed(call, Diagnostic::warning(Code::PatternDialect, &doubt.message), doubt);
        call.runtime.warn(warning)?;
    }
    Ok(pattern.to_nfa(is_unicode, call.alphabet_in_force, call.budget)?.into())
}

fn placed(
    call: &Call<'_>,
    diagnostic: Diagnostic,
    PatternError { place, help, .. }: &PatternError,
) -> Diagnostic {
    let (text, span) = (call.text(0), call.span_of(0));
    let in_source = |offset| offset_in_literal(call.runtime.source_text(span), text, offset);
    let diagnostic = match in_source(place.start).zip(in_source(place.end)) {
        Some((start, end)) => diagnostic.at(span.part(start..end), "here"),
        None => {
            let (column, rest) = (text[..place.start].graphemes(true).count() + 1, &text[place.start..]);
            diagnostic
                .at(span, format!("at character {column} of this pattern, `{}`", wording::clip(rest, 30)))
        }
    };
    help.iter().copied().fold(diagnostic, Diagnostic::help)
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

fn parse(text: &str, in_force: Option<&Alphabet>) -> Result<Pattern, PatternError> {
    let mut parser = ast::parse::ParserBuilder::new().empty_min_range(true).build();
    let syntax = parser.parse(text).map_err(|error| syntax_error(text, &error))?;
    let meaning = hir::translate::Translator::new()
        .translate(text, &syntax)
        .map_err(|error| refusal(error.span(), error.kind().to_string(), None))?;
    let (characters, doubts) = survey::survey(text, &syntax, in_force)?;
    Ok(Pattern { meaning, characters, doubts })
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
        ErrorKind::RepetitionCountUnclosed
        | ErrorKind::RepetitionCountDecimalEmpty
        | ErrorKind::RepetitionMissing
            if from.starts_with('{') || *error.kind() != ErrorKind::RepetitionMissing =>
        {
            ("this `{` begins no repetition such as `a{2,5}`", Some("for the character itself, write `[{]`"))
        }
        ErrorKind::ClassUnclosed if from.starts_with("[]") || from.starts_with("[^]") => (
            "this class is not closed, for a `]` at its start is a member",
            Some("for any character, write `(?s:.)`"),
        ),
        ErrorKind::ClassUnclosed if from.contains(']') => (
            "this class is not closed",
            Some("a `[` in a class opens another class; for the character, put a backslash before it"),
        ),
        ErrorKind::ClassRangeLiteral => (
            "a range goes from one character to another",
            Some("for the character `-`, put it last in the class"),
        ),
        ErrorKind::ClassEscapeInvalid if from.starts_with("\\b") => {
            ("`\\b` is not supported in a class", Some("for a backspace, write `\\x08`"))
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
