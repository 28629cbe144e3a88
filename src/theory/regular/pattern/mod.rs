//! The NFA of a programmer's regex, matched against whole words.

mod anchors;
mod survey;
#[cfg(test)]
mod tests;

use std::ops::Range;

use regex_syntax::ast::{self, ErrorKind};
use regex_syntax::hir::{self, Class, Hir, HirKind, Look};

use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Nfa;
use crate::theory::regex::{NodeId, RegexBuilder};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum PatternError {
    /// What is wrong, at these bytes of the pattern.
    Refused {
        place: Range<usize>,
        message: String,
        help: Option<&'static str>,
    },
    Stopped(Stop),
}

impl From<Stop> for PatternError {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

fn refusal(span: &ast::Span, message: impl Into<String>, help: Option<&'static str>) -> PatternError {
    PatternError::Refused { place: span.start.offset..span.end.offset, message: message.into(), help }
}

/// Over `alphabet`, or else over ASCII and the characters that the pattern names.
pub(crate) fn pattern(text: &str, alphabet: Option<&Alphabet>, budget: &Budget) -> Result<Nfa, PatternError> {
    let mut parser = ast::parse::ParserBuilder::new().empty_min_range(true).build();
    let syntax = parser.parse(text).map_err(|error| syntax_error(text, &error))?;
    let meaning = hir::translate::Translator::new()
        .translate(text, &syntax)
        .map_err(|error| refusal(error.span(), error.kind().to_string(), None))?;
    let alphabet = survey::alphabet_of(text, &syntax, alphabet)?;

    // Anchors are first read as further symbols, numbered after the real ones.
    let anchors: Vec<Look> = meaning.properties().look_set().iter().collect();
    let extended = Alphabet::new((0..alphabet.len() + anchors.len()).map(|number| format!("{number:08}")));
    let characters =
        alphabet.symbols().filter_map(|symbol| Some((alphabet.text(symbol).parse().ok()?, symbol)));
    let mut translation = Translation {
        builder: RegexBuilder::new(extended),
        characters: characters.collect(),
        anchors: anchors.iter().copied().zip((alphabet.len() as u32..).map(Symbol)).collect(),
        budget,
    };
    let root = translation.node(&meaning)?;
    let regex = translation.builder.finish(root);
    Ok(anchors::resolve(regex.automaton(budget)?, alphabet, &anchors, budget)?)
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
            return PatternError::Refused { place, message, help: Some(NOT_REGULAR) };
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

struct Translation<'a> {
    builder: RegexBuilder,
    /// The symbols that are one code point, in order.
    characters: Vec<(char, Symbol)>,
    anchors: Vec<(Look, Symbol)>,
    budget: &'a Budget,
}

impl Translation<'_> {
    /// The parser limits nesting, and with it this recursion.
    fn node(&mut self, hir: &Hir) -> Result<NodeId, Stop> {
        Ok(match hir.kind() {
            HirKind::Empty => self.builder.epsilon(),
            HirKind::Literal(literal) => {
                let text = String::from_utf8_lossy(&literal.0);
                let characters: Result<Vec<NodeId>, Stop> =
                    text.chars().map(|c| self.class([(c, c)])).collect();
                self.builder.concat_all(characters?)
            }
            HirKind::Class(Class::Unicode(class)) => {
                self.class(class.iter().map(|r| (r.start(), r.end())))?
            }
            HirKind::Class(Class::Bytes(class)) => {
                self.class(class.iter().map(|range| (range.start().into(), range.end().into())))?
            }
            HirKind::Look(look) => self
                .builder
                .set(self.anchors.iter().filter(|(other, _)| other == look).map(|&(_, symbol)| symbol)),
            // Lazy or greedy, a repetition matches the same whole words.
            HirKind::Repetition(repetition) => {
                let body = self.node(&repetition.sub)?;
                self.builder.repeat(body, repetition.min, repetition.max)
            }
            HirKind::Capture(capture) => self.node(&capture.sub)?,
            HirKind::Concat(factors) => {
                let factors = self.nodes(factors)?;
                self.builder.concat_all(factors)
            }
            HirKind::Alternation(alternatives) => {
                let alternatives = self.nodes(alternatives)?;
                self.builder.union_all(alternatives)
            }
        })
    }

    fn nodes(&mut self, hirs: &[Hir]) -> Result<Vec<NodeId>, Stop> {
        hirs.iter().map(|hir| self.node(hir)).collect()
    }

    fn class(&mut self, ranges: impl IntoIterator<Item = (char, char)>) -> Result<NodeId, Stop> {
        let mut symbols = Vec::new();
        for (first, last) in ranges {
            let from_first = &self.characters[self.characters.partition_point(|&(c, _)| c < first)..];
            symbols.extend(from_first.iter().take_while(|&&(c, _)| c <= last).map(|&(_, symbol)| symbol));
        }
        self.budget.spend(1 + symbols.len())?;
        Ok(self.builder.set(symbols))
    }
}
