//! The `name: values` lines of a body.

use std::ops::RangeInclusive;

use super::{Declaration, Findings};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::source::Span;
use crate::syntax::ast::Kind;
use crate::syntax::body::{Line, Token, TokenKind, span_of};

/// What books and other tools call our settings.
const SYNONYMS: [(&str, &[&str]); 8] = [
    ("accept", &["final", "finals", "final_states", "accepting", "accepts", "accept_states", "end", "F"]),
    ("start", &["initial", "init", "starts", "start_state", "initial_state", "q0", "S"]),
    ("alphabet", &["sigma", "Σ", "symbols", "input", "inputs", "input_alphabet", "terminals"]),
    ("states", &["Q"]),
    ("stack", &["gamma", "Γ", "stack_alphabet"]),
    ("nonterminals", &["variables", "V", "N"]),
    ("reject", &["rejecting"]),
    ("table", &["delta", "δ", "transitions"]),
];

pub struct Setting<'s> {
    pub name: &'static str,
    pub name_span: Span,
    /// Everything after the colon.
    pub tokens: Vec<Token<'s>>,
    pub span: Span,
}

pub struct Settings<'s>(Vec<Setting<'s>>);

impl<'s> Settings<'s> {
    /// The settings of a body that may have the `known` ones, each once but for `output`. A
    /// misspelled name is reported and then read as what was meant, so that nothing follows from it.
    pub fn read(declaration: &Declaration<'s>, known: &[&'static str], findings: &mut Findings) -> Self {
        let mut settings: Vec<Setting<'s>> = Vec::new();
        let mut misspelled = Vec::new();
        for Line { setting, tokens, span, fault } in declaration.setting_lines() {
            let Some(written) = setting else { continue };
            let setting = |name| Setting { name, name_span: written.span, tokens: tokens.to_vec(), span };
            let Some(&name) = known.iter().find(|&&name| name == written.text) else {
                let meant = meant(&written, known);
                findings.push(unknown(declaration.kind, &written, &tokens, known, meant));
                misspelled.extend(meant.filter(|&meant| meant != "table").map(setting));
                continue;
            };
            if let Some(fault) = fault {
                findings.start_was_meant |= name == "start";
                findings.push(fault);
            } else if name != "output"
                && let Some(earlier) = settings.iter().find(|earlier| earlier.name == name)
            {
                let error = Diagnostic::error(Code::DuplicateSetting, format!("`{name}:` is given twice"));
                let error =
                    error.at(written.span, "given again here").at(earlier.name_span, "first given here");
                findings
                    .push(error.help("keep one line; a setting that takes several values lists them all"));
            } else {
                settings.push(setting(name));
            }
        }
        settings.extend(misspelled);
        Self(settings)
    }

    pub fn get(&self, name: &str) -> Option<&Setting<'s>> {
        self.0.iter().find(|setting| setting.name == name)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Setting<'s>> {
        self.0.iter()
    }

    /// The value of a setting that is one of some words, if it is given and valid.
    pub fn option(
        &self,
        name: &str,
        options: &[&'static str],
        findings: &mut Findings,
    ) -> Option<&'static str> {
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
    pub fn number(
        &self,
        name: &str,
        allowed: RangeInclusive<usize>,
        findings: &mut Findings,
    ) -> Option<usize> {
        let value = self.get(name)?.single(findings)?;
        let number = value.text.parse().ok().filter(|number| allowed.contains(number));
        if number.is_none() {
            let message = format!("`{name}:` takes a number from {} to {}", allowed.start(), allowed.end());
            findings
                .push(Diagnostic::error(Code::MalformedSetting, message).at(value.span, "not such a number"));
        }
        number
    }
}

fn meant(written: &Token<'_>, known: &[&'static str]) -> Option<&'static str> {
    let is_written = |synonym: &&str| *synonym == written.text || *synonym == written.text.to_lowercase();
    let by_synonym =
        SYNONYMS.iter().find(|(name, synonyms)| known.contains(name) && synonyms.iter().any(is_written));
    by_synonym.map(|&(name, _)| name).or_else(|| wording::nearest(&written.text, known.iter().copied()))
}

fn unknown(
    kind: Kind,
    written: &Token<'_>,
    values: &[Token<'_>],
    known: &[&str],
    meant: Option<&str>,
) -> Diagnostic {
    let error = Diagnostic::error(
        Code::UnknownSetting,
        format!("{} has no setting `{}:`", wording::a(kind), written.text),
    )
    .at(written.span, "unknown setting")
    .note(format!("its settings are {}", wording::list(known.iter().map(|name| format!("{name}:")), "and")));
    let has_arrow = values.iter().any(|token| token.kind == TokenKind::Arrow);
    match meant {
        _ if matches!(kind, Kind::Grammar | Kind::Unrestricted)
            && !has_arrow
            && meant.is_none_or(|_| written.text.len() == 1) =>
        {
            error.help(format!("a rule has an arrow: `{} -> …`", written.text))
        }
        Some("table") if values.is_empty() => error.help("rules need no heading: remove this line"),
        None if has_arrow => error.help("a rule separates its fields with commas, and has no colon"),
        _ => error.suggest(written.span, meant),
    }
}

impl<'s> Setting<'s> {
    /// The values, without their commas and braces. `∅` and `{}` give none.
    pub fn values(&self, findings: &mut Findings) -> Vec<Token<'s>> {
        let inside = match &self.tokens[..] {
            [open, inside @ .., close]
                if open.kind == TokenKind::OpenBrace && close.kind == TokenKind::CloseBrace =>
            {
                inside
            }
            [only] if only.is_item("∅") => &[],
            [] => {
                let error = self.malformed(
                    format!("`{}:` has no value", self.name),
                    self.span,
                    "expected a value after this",
                );
                findings.push(if self.name == "accept" {
                    error.help("if no state accepts, write `accept: ∅`")
                } else {
                    error
                });
                &[]
            }
            all => all,
        };
        if let Some(stray) = inside.iter().find(|token| !token.is_value() && token.kind != TokenKind::Comma) {
            let error = self.malformed(
                format!("`{}` cannot stand among the values of `{}:`", stray.text, self.name),
                stray.span,
                "unexpected here",
            );
            findings.push(match stray.kind {
                TokenKind::Arrow => error.help("a rule starts on a line of its own, or after `;`"),
                _ if matches!(self.name, "start" | "accept" | "reject" | "states") => {
                    error.help("separate states with commas; a name such as `{p,q}` goes in backticks")
                }
                _ => error
                    .help(format!("separate values with commas; as a symbol, quote it: `'{}'`", stray.text)),
            });
            return inside
                .iter()
                .take_while(|token| token.span != stray.span)
                .filter(|it| it.is_value())
                .cloned()
                .collect();
        }
        let values: Vec<Token<'s>> = inside.iter().filter(|token| token.is_value()).cloned().collect();
        // `start: p accept: q` has lost its line break.
        let is_setting = |token: &Token<'_>| {
            token.kind == TokenKind::Item
                && SYNONYMS
                    .iter()
                    .any(|(name, _)| token.text.strip_prefix(name).is_some_and(|it| it.starts_with(':')))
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
    pub fn single(&self, findings: &mut Findings) -> Option<Token<'s>> {
        let errors_before = findings.diagnostics.error_count();
        let mut values = self.values(findings);
        if values.len() != 1 && findings.diagnostics.error_count() == errors_before {
            let found = format!("found {}", wording::count(values.len(), "value"));
            findings.push(self.malformed(
                format!("`{}:` takes one value", self.name),
                span_of(&self.tokens, self.span),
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
