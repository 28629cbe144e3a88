//! Text that has a legal reading which is rarely meant. It keeps that reading, and gets a warning with the fix.
//!
//! Each rule here looks for evidence in the rest of the body, for a warning on ordinary text is a fault too.
//! Quoting or declaring a symbol says that it is meant.

mod labels;
pub mod looks;
mod names;
mod productions;
mod punctuation;
mod signs;

use rustc_hash::FxHashSet;

use super::{Body, Declaration, Findings};
use crate::diagnostic::{Code, Diagnostic};
use crate::kinds::{Field, Kind, Takes};
use crate::source::{SourceFile, Span};
use crate::syntax::body::{BodyLine, Form, Production, Term, Word};

/// A longer body was written by a program, which makes no such slips.
const LONGEST_TYPED: usize = 1 << 15;

/// A suspected misreading.
pub struct Slip {
    warning: Diagnostic,
    /// Without errors to explain, it is reported only if this holds.
    is_likely: bool,
    /// The text to try in place of some, to see if that ends the body's errors. It is no longer than that.
    repair: Option<(Span, String)>,
}

impl From<Diagnostic> for Slip {
    fn from(warning: Diagnostic) -> Self {
        Self { warning, is_likely: true, repair: None }
    }
}

impl Slip {
    fn span(&self) -> Span {
        self.warning.labels[0].span
    }
}

fn misread(message: impl Into<String>, span: Span, label: impl Into<String>) -> Diagnostic {
    Diagnostic::warning(Code::LikelyMisread, message).at(span, label)
}

/// A body that a person typed.
struct Typed<'a> {
    declaration: &'a Declaration<'a>,
    kind: Kind,
    file: &'a SourceFile,
    span: Span,
    lines: Vec<BodyLine<'a>>,
}

/// Adds the warnings of a body that has been checked. Where slips caused its errors, it reports those instead.
pub fn review(declaration: &Declaration<'_>, findings: &mut Findings) {
    let Body::Written(file, span) = declaration.body else { return };
    if span.range().len() > LONGEST_TYPED || declaration.budget.check().is_err() {
        return;
    }
    let body =
        Typed { declaration, kind: declaration.kind, file, span, lines: declaration.lines().collect() };
    let mut slips = punctuation::comments(&body);
    slips.extend(signs::commands(&body));
    slips.extend(signs::lookalikes(&body));
    slips.extend(punctuation::line_ends(&body));
    slips.extend(punctuation::list_marks(&body));
    slips.extend(punctuation::long_arrows(&body));
    if findings.has_errors() {
        return explain_errors(&body, slips, findings);
    }
    slips.retain(|slip| slip.is_likely);
    // What is left of a comment or a command would only look like further slips.
    if slips.is_empty() {
        let own = if body.kind.is_grammar() { productions::slips(&body) } else { labels::slips(&body) };
        slips.extend(own.into_iter().chain(names::slips(&body)).map(Slip::from));
    }
    // A warning that already has the fix, or names the empty word, says enough of its place.
    let earlier =
        findings.diagnostics.iter().filter(|it| !it.fixes.is_empty() || it.code == Code::MaybeEpsilon);
    let told = Vec::from_iter(earlier.filter_map(Diagnostic::span));
    slips.retain(|slip| !told.iter().any(|&place| overlap(place, slip.span())));
    let mut places: Vec<Span> = Vec::new();
    for slip in slips {
        let place = slip.repair.as_ref().map_or(slip.span(), |(whole, _)| *whole);
        if !places.iter().any(|other| overlap(*other, place)) {
            // A state that is never reached, say, is only the effect of this.
            let is_effect = |it: &Diagnostic| {
                it.span().is_some_and(|at| {
                    overlap(at, place) || at == declaration.name.span && it.code == Code::LikelyMisread
                })
            };
            findings.diagnostics.drop_warnings_where(is_effect);
            findings.push(slip.warning);
            places.push(place);
        }
    }
}

fn overlap(one: Span, other: Span) -> bool {
    one.start() < other.end() && other.start() < one.end()
}

/// Checks the body again with its slips mended. If that ends errors, the slips were their cause.
fn explain_errors(body: &Typed<'_>, mut slips: Vec<Slip>, findings: &mut Findings) {
    let line_of = |span: Span| body.file.line_index(span.start());
    let errors =
        Vec::from_iter(findings.diagnostics.iter().filter(|it| it.is_error()).filter_map(Diagnostic::span));
    let faulty_lines: FxHashSet<usize> =
        errors.iter().filter(|it| it.file == body.span.file).copied().map(line_of).collect();
    let mut mended: Vec<Span> = Vec::new();
    let mut text = body.file.text[..body.span.end()].to_owned();
    slips.retain(|slip| {
        let is_worth_trying = slip.is_likely || faulty_lines.contains(&line_of(slip.span()));
        let is_apart = |(span, _): &(Span, _)| !mended.iter().any(|other| overlap(*other, *span));
        let Some((span, repair)) = slip.repair.clone().filter(|repair| is_worth_trying && is_apart(repair))
        else {
            return false;
        };
        let Some(padding) = span.range().len().checked_sub(repair.len()) else { return false };
        text.replace_range(span.range(), &format!("{repair}{}", " ".repeat(padding)));
        mended.push(span);
        true
    });
    if slips.is_empty() {
        return;
    }
    let (file, mut again) = (body.file.with_text(text), Findings::default());
    super::check_as_written(
        &Declaration { body: Body::Written(&file, body.span), ..*body.declaration },
        &mut again,
    );
    let is_cured = |&error: &Span| again.diagnostics.iter().all(|it| it.span() != Some(error));
    let cured: FxHashSet<usize> = errors.into_iter().filter(is_cured).map(line_of).collect();
    slips.retain(|slip| slip.is_likely || cured.contains(&line_of(slip.span())));
    if again.diagnostics.error_count() < findings.diagnostics.error_count() && !slips.is_empty() {
        findings.diagnostics = again.diagnostics;
        for slip in slips {
            findings.push(slip.warning.into_error(Code::MalformedRule));
        }
    }
}

/// What a term of a machine's body stands as.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Source,
    Target,
    Field(Field),
}

impl<'a> Typed<'a> {
    /// The words of the settings that pass a test.
    fn listed(&self, test: impl Fn(&str, Takes) -> bool) -> Vec<Word<'a>> {
        let passes = |line: &&BodyLine<'a>| {
            line.setting_name()
                .and_then(|name| self.kind.setting(&name.text))
                .is_some_and(|it| test(it.name, it.takes))
        };
        self.lines.iter().filter(passes).flat_map(BodyLine::words).collect()
    }

    fn setting(&self, name: &str) -> Vec<Word<'a>> {
        self.listed(|known, _| known == name)
    }

    /// The symbols that the alphabet in force or a setting names.
    fn declared(&self) -> FxHashSet<String> {
        let own = self.listed(|name, takes| takes == Takes::Symbols && name != "table");
        let own = own.iter().flat_map(|word| super::symbols::spelled_out(word, &mut Findings::default()));
        let in_force =
            self.declaration.alphabet.iter().flat_map(|declared| declared.symbols.texts()).map(str::to_owned);
        own.map(|word| word.text.into_owned()).chain(in_force).collect()
    }

    fn productions(&self) -> impl Iterator<Item = &Production<'a>> + Clone {
        self.lines
            .iter()
            .filter_map(|line| if let Form::Production(rule) = &line.form { Some(rule) } else { None })
    }

    /// Whether a grammar's words are cut into single characters.
    fn has_letters(&self) -> bool {
        self.setting("notation").iter().all(|notation| notation.text == "letters")
    }

    /// Each field of the rules and the table. A rule with `∀` is left out, for its letters may be variables.
    fn fields(&self) -> Vec<(Place, &Term<'a>)> {
        let (reads, writes) = self.kind.fields();
        // A Turing machine's rule may leave out what it writes.
        let written = |result: &[Term<'_>]| &writes[writes.len().saturating_sub(result.len() - 1)..];
        let mut sides: Vec<(&[Term<'a>], Place, &[Field])> = Vec::new();
        for line in &self.lines {
            match &line.form {
                Form::Transition(rule) if rule.for_all.is_empty() => {
                    sides.push((&rule.left, Place::Source, reads));
                    sides.extend(
                        rule.results.iter().map(|result| (&result[..], Place::Target, written(result))),
                    );
                }
                Form::Setting(heading) if heading.name.text == "table" && !reads.is_empty() => {
                    sides.push((&heading.values, Place::Field(reads[0]), &[]));
                }
                Form::Row(row) => {
                    sides.push((std::slice::from_ref(&row.state), Place::Source, &[]));
                    sides.extend(row.cells.iter().filter(|cell| !cell.is_dash()).map(|cell| match cell {
                        Term::Tuple(result, _) if !writes.is_empty() => {
                            (&result[..], Place::Target, written(result))
                        }
                        _ => (std::slice::from_ref(cell), Place::Target, writes),
                    }));
                }
                _ => {}
            }
        }
        let fields = sides.into_iter().flat_map(|(terms, first, roles)| {
            terms
                .iter()
                .enumerate()
                .map(move |(at, term)| (Field::at(roles, at).map_or(first, Place::Field), term))
        });
        fields.collect()
    }
}

/// Whether a letter is one that exercises use as a symbol by itself.
fn is_usual_letter(letter: char) -> bool {
    matches!(letter, 'a'..='d' | 'x'..='z')
}
