//! Classes of symbols: `[a-c0]` and `[^ab]`.

use super::lexer::Reader;
use super::{Operation, Written, malformed};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// Reads the class whose `[` is at `open`, and returns it with the offset just past its `]`.
pub fn read(reader: &Reader<'_>, open: Span) -> Result<(Operation, usize), Diagnostic> {
    let text = &reader.file.text[..reader.end];
    let skip_spaces = |at: usize| text.len() - text[at..].trim_start().len();
    let negated = text[open.end()..].starts_with('^');
    let mut at = skip_spaces(open.end() + usize::from(negated));
    let mut members = Vec::new();
    while !text[at..].starts_with(']') {
        if at == text.len() {
            return Err(malformed("this `[` is never closed", open, "opened here")
                .help("add the matching `]`; to match the symbol itself, write `\\[`"));
        }
        let first = member(reader, at)?;
        at = skip_spaces(first.span.end());
        let after_dash =
            text[at..].strip_prefix(['-', '−', '–']).map(|rest| skip_spaces(text.len() - rest.len()));
        match after_dash.filter(|&next| next < text.len() && !text[next..].starts_with(']')) {
            Some(next) => {
                let last = reader.symbol(next, false)?;
                at = skip_spaces(last.span.end());
                members.extend(range(&first, &last)?);
            }
            None => members.push(first),
        }
    }
    let span = reader.file.span(open.start()..at + 1);
    Ok((if negated { Operation::AnyBut(members, span) } else { Operation::AnyOf(members) }, at + 1))
}

/// A class lists characters, so a longer symbol is read only where its first character is none.
fn member(reader: &Reader<'_>, at: usize) -> Result<Written, Diagnostic> {
    let character = reader.symbol(at, false)?;
    match reader.alphabet {
        Some(alphabet) if alphabet.find(&character.text).is_none() => reader.symbol(at, true),
        _ => Ok(character),
    }
}

fn range(first: &Written, last: &Written) -> Result<impl Iterator<Item = Written> + use<>, Diagnostic> {
    let span = first.span.to(last.span);
    match (first.text.parse::<char>(), last.text.parse::<char>()) {
        (Ok(from), Ok(to)) if from <= to => {
            Ok((from..=to).map(move |it| Written { text: it.to_string(), span }))
        }
        (Ok(from), Ok(to)) => Err(malformed("this range runs backwards", span, "an empty range")
            .suggest(span, Some(format!("{to}-{from}")))),
        _ => Err(malformed("a range goes from one character to another", span, "not single characters")),
    }
}
