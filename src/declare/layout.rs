//! `layout:`, which says where a picture has each state.

use super::Findings;
use super::settings::{Settings, given_twice};
use super::states::States;
use crate::diagnostic::{Code, Diagnostic};
use crate::document::limits::FARTHEST_PLACE;
use crate::document::places::Place;
use crate::source::Span;
use crate::syntax::body::{Term, Word};

/// `q0 120 80`
pub struct Entry<'s> {
    pub state: Word<'s>,
    pub place: Place,
    /// The two numbers, without any parentheses round them.
    pub numbers: [Span; 2],
}

/// The entries among the values of a `layout:` line, up to any mistake.
pub fn entries<'s>(values: &[Term<'s>]) -> Result<Vec<Entry<'s>>, Diagnostic> {
    let words: Vec<&Word<'s>> =
        values.iter().flat_map(Term::words).filter(|word| !word.is("(") && !word.is(")")).collect();
    let entry = |words: &[&Word<'s>]| {
        let [state, x, y] = words else {
            let span = words[0].span.to(words[words.len() - 1].span);
            return Err(malformed(span, "expected two numbers after the state"));
        };
        let (x, y) = (coordinate(x)?, coordinate(y)?);
        Ok(Entry { state: (*state).clone(), place: (x.0, y.0), numbers: [x.1, y.1] })
    };
    words.chunks(3).map(entry).collect()
}

fn coordinate(word: &Word<'_>) -> Result<(f32, Span), Diagnostic> {
    let start = usize::from(word.text.starts_with('('));
    let digits = word.text[start..].trim_end_matches(')');
    match digits.parse::<f32>() {
        Ok(number) if number.abs() <= FARTHEST_PLACE => {
            Ok((number, word.span_of(start..start + digits.len())))
        }
        Ok(_) => Err(malformed(word.span, &format!("expected a number within {FARTHEST_PLACE} of zero"))),
        Err(_) => Err(malformed(word.span, "expected a number")),
    }
}

fn malformed(span: Span, label: &str) -> Diagnostic {
    Diagnostic::error(Code::MalformedSetting, "`layout:` takes each state with two numbers")
        .at(span, label)
        .help("give the pixels to the right and then downwards, as in `layout: q0 80 100, q1 200 100`")
}

/// Places the states. Like `accept:`, it may be the first to mention one.
pub fn read(settings: &Settings<'_>, states: &mut States, findings: &mut Findings) {
    let mut given: Vec<Option<(Place, Span)>> = Vec::new();
    for setting in settings.iter().filter(|setting| setting.name == "layout") {
        setting.report_stray(findings);
        let listed = if setting.stray.is_some() { Ok(Vec::new()) } else { entries(&setting.terms) };
        for entry in listed.map_err(|error| findings.push(error)).unwrap_or_default() {
            let Some(state) = states.resolve(&entry.state, findings) else { continue };
            given.resize(states.len(), None);
            if let Some((_, earlier)) = given[state.index()].replace((entry.place, entry.state.span)) {
                let message = format!("`{}` has two places", entry.state.text);
                findings.push(given_twice(message, entry.state.span, earlier));
            }
        }
    }
    states.places = given.into_iter().map(|entry| Some(entry?.0)).collect();
}
