//! The `name: values` lines of a body.

use super::{Declaration, Findings};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::kinds::{Kind, Takes};
use crate::source::Span;
use crate::syntax::body::{self, Form, Term, Token, TokenKind, Word, span_of};

/// A value that begins with one of these and a colon is no value.
const COMMON_SETTINGS: [&str; 8] =
    ["accept", "start", "alphabet", "states", "stack", "nonterminals", "reject", "table"];

pub struct Setting<'s> {
    pub name: &'static str,
    pub name_span: Span,
    /// Everything after the colon, up to any stray sign.
    pub terms: Vec<Term<'s>>,
    pub stray: Option<Token<'s>>,
    /// It is written as a part of the tuple, as `Q = {p, q}` is.
    pub is_part: bool,
    pub span: Span,
}

pub struct Settings<'s> {
    kind: Kind,
    given: Vec<Setting<'s>>,
}

impl<'s> Settings<'s> {
    /// The settings of a body, each once but for `output` and `layout`. A misspelled name is reported and then
    /// read as what was meant, so that nothing follows from it.
    pub fn read(declaration: &Declaration<'s>, findings: &mut Findings) -> Self {
        let kind = declaration.kind;
        let mut given: Vec<Setting<'s>> = Vec::new();
        let mut misspelled = Vec::new();
        for line in declaration.setting_lines() {
            let Form::Setting(mut written) = line.form else { continue };
            let Some(name) = kind.setting(&written.name.text).map(|known| known.name) else {
                let meant = meant(&written.name.text, kind);
                findings.push(unknown(kind, &written, meant));
                let meant = meant.filter(|&meant| meant != "table");
                misspelled.extend(meant.map(|name| Setting::new(name, *written, line.span)));
                continue;
            };
            if let Some(fault) = written.fault.take() {
                findings.start_was_meant |= name == "start";
                findings.push(fault);
            } else if !matches!(name, "output" | "layout")
                && let Some(earlier) = given.iter().find(|earlier| earlier.name == name)
            {
                let error =
                    given_twice(format!("`{name}:` is given twice"), written.name.span, earlier.name_span);
                findings
                    .push(error.help("keep one line; a setting that takes several values lists them all"));
            } else {
                given.push(Setting::new(name, *written, line.span));
            }
        }
        given.extend(misspelled);
        Self { kind, given }
    }

    pub fn get(&self, name: &str) -> Option<&Setting<'s>> {
        self.given.iter().find(|setting| setting.name == name)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Setting<'s>> {
        self.given.iter()
    }

    /// The value of a setting that is one of some words, if it is given and valid.
    pub fn option(&self, name: &str, findings: &mut Findings) -> Option<&'static str> {
        let Takes::OneOf(options) = self.kind.setting(name)?.takes else { return None };
        let value = self.get(name)?.single(findings)?;
        let found = options.iter().copied().find(|&option| option == value.text);
        if found.is_none() {
            findings.push(
                Diagnostic::error(
                    Code::UnknownOption,
                    format!("`{}` is not a choice for `{name}:`", value.text),
                )
                .at(value.span, format!("expected {}", wording::list(options, "or")))
                .suggest(value.span, wording::nearest(&value.text, options.iter().copied())),
            );
        }
        found
    }

    /// The value of a setting that is a number, if it is given and valid.
    pub fn number(&self, name: &str, findings: &mut Findings) -> Option<usize> {
        let Takes::UpTo(most) = self.kind.setting(name)?.takes else { return None };
        let value = self.get(name)?.single(findings)?;
        let number = value.text.parse().ok().filter(|number| (1..=most).contains(number));
        if number.is_none() {
            let message = format!("`{name}:` takes a number from 1 to {most}");
            findings
                .push(Diagnostic::error(Code::MalformedSetting, message).at(value.span, "not such a number"));
        }
        number
    }
}

pub fn given_twice(message: String, again: Span, first: Span) -> Diagnostic {
    Diagnostic::error(Code::DuplicateSetting, message)
        .at(again, "given again here")
        .at(first, "first given here")
}

fn meant(written: &str, kind: Kind) -> Option<&'static str> {
    let is_written = |synonym: &&str| *synonym == written || *synonym == written.to_lowercase();
    let by_synonym = kind.settings().find(|known| known.synonyms.iter().any(is_written));
    by_synonym
        .map(|known| known.name)
        .or_else(|| wording::nearest(written, kind.settings().map(|known| known.name)))
}

fn unknown(kind: Kind, setting: &body::Setting<'_>, meant: Option<&str>) -> Diagnostic {
    let (written, known) = (&setting.name, kind.settings().map(|known| format!("{}:", known.name)));
    let error = Diagnostic::error(
        Code::UnknownSetting,
        format!("{} has no setting `{}:`", wording::a(kind), written.text),
    )
    .at(written.span, "unknown setting")
    .note(format!("its settings are {}", wording::list(known, "and")));
    let has_arrow = setting.stray.as_ref().is_some_and(|stray| stray.kind == TokenKind::Arrow);
    match meant {
        _ if kind.is_grammar() && !has_arrow && meant.is_none_or(|_| written.text.len() == 1) => {
            error.help(format!("a rule has an arrow: `{} -> …`", written.text))
        }
        Some("table") if setting.values.is_empty() => error.help("rules need no heading: remove this line"),
        None if has_arrow => error.help("a rule separates its fields with commas, and has no colon"),
        _ => error.suggest(written.span, meant),
    }
}

impl<'s> Setting<'s> {
    pub fn new(name: &'static str, written: body::Setting<'s>, span: Span) -> Self {
        Self {
            name,
            name_span: written.name.span,
            terms: written.values,
            stray: written.stray,
            is_part: written.is_part,
            span,
        }
    }

    fn stray_sign(&self, sign: &str, span: Span) -> Diagnostic {
        let message = format!("`{sign}` cannot stand among the values of `{}:`", self.name);
        let error = self.malformed(message, span, "unexpected here");
        if !["{", "}", "(", "|"].contains(&sign) {
            error.help("a rule starts on a line of its own, or after `;`")
        } else if matches!(self.name, "start" | "accept" | "reject" | "states") {
            error.help("separate states with commas; a name such as `{p,q}` goes in backticks")
        } else {
            error.help(format!("separate values with commas; as a symbol, quote it: `'{sign}'`"))
        }
    }

    pub fn report_stray(&self, findings: &mut Findings) {
        self.stray.iter().for_each(|stray| findings.push(self.stray_sign(&stray.text, stray.span)));
    }

    /// The values, without their commas and braces. `∅` and `{}` give none.
    pub fn values(&self, findings: &mut Findings) -> Vec<Word<'s>> {
        self.report_stray(findings);
        let listed = match &self.terms[..] {
            [Term::Set(members, _)] => members,
            [only] if only.is("∅") => return Vec::new(),
            [] if self.stray.is_none() => {
                let message = format!("`{}:` has no value", self.name);
                let error = self.malformed(message, self.span, "expected a value after this");
                findings.push(match self.name {
                    "accept" => error.help("if no state accepts, write `accept: ∅`"),
                    _ => error,
                });
                return Vec::new();
            }
            _ => &self.terms,
        };
        let mut values = Vec::with_capacity(listed.len());
        for term in listed.iter().flat_map(Term::parts) {
            let Term::Word(word) = term else {
                findings.push(self.stray_sign(
                    &term.to_string().chars().find(|sign| "{(|".contains(*sign)).unwrap_or('|').to_string(),
                    term.span(),
                ));
                return values;
            };
            values.push(word.clone());
        }
        // `start: p accept: q` has lost its line break.
        let is_setting = |word: &Word<'_>| {
            let name = word.text.split_once(':').filter(|_| word.is_bare());
            name.is_some_and(|(name, _)| COMMON_SETTINGS.contains(&name))
        };
        if let Some(next) = values.iter().position(is_setting) {
            let error = self.malformed("two settings are on one line", values[next].span, "a second setting");
            findings
                .push(error.help("put `;` or a line break before it").fix(values[next].span.before(), "; "));
            findings.start_was_meant |= values[next..].iter().any(|token| token.text.starts_with("start:"));
            return values[..next].to_vec();
        }
        values
    }

    /// The value of a setting that takes exactly one.
    pub fn single(&self, findings: &mut Findings) -> Option<Word<'s>> {
        let errors_before = findings.diagnostics.error_count();
        let mut values = self.values(findings);
        if values.len() != 1 && findings.diagnostics.error_count() == errors_before {
            let found = format!("found {}", wording::count(values.len(), "value"));
            findings.push(self.malformed(
                format!("`{}:` takes one value", self.name),
                span_of(&self.terms, self.span),
                &found,
            ));
        }
        values.truncate(1);
        values.pop()
    }

    pub fn malformed(&self, message: impl Into<String>, span: Span, label: &str) -> Diagnostic {
        Diagnostic::error(Code::MalformedSetting, message).at(span, label)
    }
}
