//! How the rules of a kind are written, which every complaint about a rule shows.

use smallvec::SmallVec;

use super::Findings;
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::kinds::{Field, Kind};
use crate::source::Span;
use crate::syntax::body::{Term, Word};

#[derive(Clone, Copy)]
pub struct Shape {
    pub kind: Kind,
    /// How many stacks or tapes the machine has.
    pub width: usize,
}

impl Shape {
    pub fn of(kind: Kind) -> Self {
        Self { kind, width: 1 }
    }

    /// How many fields stand before the arrow. Each stack has its own, while the tapes share one.
    pub fn left_fields(self) -> usize {
        let reads = self.kind.fields().0;
        reads.len() + if reads.contains(&Field::Pop) { self.width } else { 1 }
    }

    fn example(self) -> String {
        match self.kind {
            _ if self.width == 1 => self.kind.example_rule().to_owned(),
            Kind::Mpda => format!("p, a{} -> q{}", ", ε".repeat(self.width), ", A".repeat(self.width)),
            _ => "q0, a _ -> q1, same a, R R".to_owned(),
        }
    }

    pub fn error(self, message: impl Into<String>, span: Span, label: impl Into<String>) -> Diagnostic {
        let form = format!(
            "a rule of {} is `{}`, as in `{}`",
            wording::a(self.kind),
            self.kind.form(self.width),
            self.example()
        );
        Diagnostic::error(Code::MalformedRule, message).at(span, label).note(form)
    }

    /// The report of a side that does not have the `wanted` number of fields.
    pub fn miscounted(self, fields: &[Term<'_>], wanted: usize, place: &str) -> Diagnostic {
        let (expected, found) = (wording::count(wanted, "field"), wording::count(fields.len(), "field"));
        let error = self.error(
            format!("expected {expected} {place}"),
            span_of_fields(fields),
            format!("found {found}"),
        );
        let pairs = fields.iter().flat_map(Term::choices).flat_map(|choice| choice.parts().windows(2));
        match pairs.filter_map(|pair| pair[1].word().and(pair[0].word())).next() {
            Some(word) if fields.len() < wanted => {
                error.help(format!("put a comma after `{}`", word.text)).fix(word.span.after(), ",")
            }
            _ if fields.len() == 1 && place.starts_with("before") => {
                error.help("what an arrow reads can follow a colon, as in `p -> q: a`")
            }
            _ if fields.len() > wanted => error.help("for a choice, write `|` between the alternatives"),
            _ => error,
        }
    }

    /// The choices in a field that has one word, or `a|b`, or `{a, b}`.
    pub fn choices<'t, 's>(
        self,
        field: &'t Term<'s>,
        what: &str,
        findings: &mut Findings,
    ) -> Option<SmallVec<[&'t Word<'s>; 2]>> {
        let words: Option<_> = match field {
            Term::Word(word) => return Some(smallvec::smallvec![word]),
            // In a set, spaces will do for commas.
            Term::Set(members, _) => members.iter().flat_map(Term::parts).map(Term::word).collect(),
            _ => field.choices().iter().map(Term::word).collect(),
        };
        if words.is_none() {
            let error =
                self.error(format!("expected one {what} here"), field.span(), format!("not a single {what}"));
            findings.push(if field.words().iter().skip(1).any(|word| word.text.starts_with('#')) {
                error.help("a comment starts with `//`, and not with `#`")
            } else if field.parts().iter().all(|part| part.word().is_some()) {
                error.help("for a choice, write `|` between the alternatives")
            } else {
                error
            });
        }
        words
    }
}

/// Where some fields in a row are written. There is at least one.
pub fn span_of_fields(fields: &[Term<'_>]) -> Span {
    fields[0].span().to(fields[fields.len() - 1].span())
}
