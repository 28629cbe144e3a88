//! The body of an `unrestricted` grammar. Both sides of a rule are split as a `grammar`'s right sides are.

use rustc_hash::FxHashSet;
use unicode_segmentation::UnicodeSegmentation;

use crate::check::bodies::context_free::alternatives::{Part, Reader, expand};
use crate::check::bodies::rules::Shape;
use crate::check::bodies::settings::Settings;
use crate::check::bodies::symbols::{self, Symbols};
use crate::check::bodies::{Declaration, Findings};
use crate::check::mentions::Role;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::ast::Kind;
use crate::syntax::body::{Line, Token, TokenKind, span_of};
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::Element;
use crate::theory::states::NameTable;
use crate::theory::turing::{Letter, Production, Unrestricted};
use crate::value::Value;

const SHAPE: Shape<'static> =
    Shape { kind: Kind::Unrestricted, form: "symbols -> symbols | symbols", example: "aB -> ab | ε" };

/// A rule, with its ranges not yet spelled out.
struct Written {
    left: Vec<Part>,
    alternatives: Vec<Vec<Part>>,
    left_span: Span,
}

pub fn check(declaration: &Declaration<'_>, findings: &mut Findings) -> Option<Value> {
    let settings = Settings::read(declaration, &["start", "alphabet", "nonterminals"], findings);
    let lines: Vec<Line<'_>> = declaration.rule_lines().collect();
    let symbols = Symbols::of(declaration, &settings, findings);
    let declared = symbols.declared().cloned();
    // With a broken `alphabet:` line, nothing can be said of what is left over.
    if settings.get("alphabet").is_some() && declared.is_none() {
        return None;
    }
    let terminals = declared.as_ref().map(|declared| declared.symbols.clone()).unwrap_or_default();
    let nonterminals = nonterminals(&settings, &lines, &terminals, findings);
    let names = Alphabet::new(nonterminals.iter());
    let mut reader = Reader::new(SHAPE, &nonterminals, &names, declared.as_ref(), symbols);
    let mut written = Vec::new();
    for line in &lines {
        declaration.within_limits(declaration.budget.spend(8 * line.tokens.len()), findings)?;
        written.extend(read_rule(line, &mut reader, findings));
    }
    let start = match written.first().filter(|_| settings.get("start").is_none()) {
        Some(first) => first_left_side(first, declaration, findings),
        None => reader.start(declaration, &settings, findings).map(|start| start.0),
    };
    let (alphabet, places) = reader.finish(findings);
    let start = start.filter(|_| !findings.has_errors() && nonterminals.len() > 0)?;
    let rules = declaration.within_limits(productions(&written, &places, declaration.budget), findings)?;
    Some(
        Unrestricted {
            alphabet,
            nonterminals: nonterminals.iter().map(String::from).collect(),
            start,
            rules,
        }
        .into(),
    )
}

/// Those listed, and then the capitals that are no part of a listed name or a declared symbol.
fn nonterminals(
    settings: &Settings<'_>,
    lines: &[Line<'_>],
    terminals: &Alphabet,
    findings: &mut Findings,
) -> NameTable {
    let mut names = NameTable::default();
    if let Some(setting) = settings.get("nonterminals") {
        for listed in setting.values(findings) {
            if listed.kind == TokenKind::Quoted || listed.text.is_empty() || listed.is_epsilon(|_| true) {
                let error = setting.malformed("expected a nonterminal", listed.span, "this cannot name one");
                findings.push(error.help("backticks make a nonterminal's name of any text"));
                continue;
            }
            for name in symbols::spelled_out(&listed, findings) {
                findings.mention(Role::Nonterminal, &name.text, name.span);
                names.intern(&name.text);
            }
        }
    }
    let known = Alphabet::new(names.iter().chain(terminals.texts()));
    for token in lines.iter().flat_map(|line| &line.tokens) {
        match token.kind {
            TokenKind::Backticked if !token.text.is_empty() => _ = names.intern(&token.text),
            TokenKind::Item => add_capitals(token, &known, &mut names, findings),
            _ => {}
        }
    }
    names
}

fn add_capitals(item: &Token<'_>, known: &Alphabet, names: &mut NameTable, findings: &mut Findings) {
    let mut rest: &str = &item.text;
    while let Some(character) = rest.graphemes(true).next() {
        let named = known.longest_prefix(rest).map_or(0, |name| known.text(name).len());
        let is_capital = named == 0 && matches!(character.as_bytes(), [b'A'..=b'Z']);
        let length = match named {
            0 if is_capital => rest.len() - rest[1..].trim_start_matches('\'').len(),
            0 => bracketed_name(rest).unwrap_or(character.len()),
            _ => named,
        };
        let name = &rest[..length];
        let is_unlisted = named == 0 && length > character.len();
        if is_unlisted && names.find(name).is_none() {
            findings.push(
                Diagnostic::error(Code::UndefinedNonterminal, format!("`{name}` is not a nonterminal"))
                    .at(item.span, "not listed in `nonterminals:`")
                    .note(
                        "in an unrestricted grammar, only the capitals A to Z are nonterminals by themselves",
                    )
                    .help(format!("add `nonterminals: {name}`")),
            );
        }
        if is_capital || is_unlisted {
            names.intern(name);
        }
        rest = &rest[length..];
    }
}

/// The length of the `<name>` in small letters that a text starts with.
fn bracketed_name(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('<').filter(|inside| inside.starts_with(char::is_lowercase))?;
    let after =
        inside.trim_start_matches(|it: char| it.is_lowercase() || "-_".contains(it)).strip_prefix('>')?;
    Some(text.len() - after.len())
}

fn read_rule(line: &Line<'_>, reader: &mut Reader<'_>, findings: &mut Findings) -> Option<Written> {
    let (tokens, arrow, right) = SHAPE.sides(line, findings)?;
    let left_span = span_of(tokens, arrow);
    let errors_before = findings.diagnostics.error_count();
    let left = reader.alternative(&symbols::with_ranges_joined(tokens), findings);
    if let Some(bar) = tokens.iter().find(|token| token.kind == TokenKind::Bar) {
        let error = SHAPE.error("a rule has one left side", bar.span, "a choice before the arrow");
        findings.push(error.help("write a rule for each; the sign as a terminal is `'|'`"));
    } else if left.is_empty() && findings.diagnostics.error_count() == errors_before {
        findings.push(SHAPE.error(
            "the left side of a rule cannot be empty",
            left_span,
            "expected a symbol before the arrow",
        ));
    }
    Some(Written { left, alternatives: reader.alternatives(arrow, right, findings), left_span })
}

fn first_left_side(first: &Written, declaration: &Declaration<'_>, findings: &mut Findings) -> Option<u32> {
    if let [Part::Nonterminal(start)] = first.left[..] {
        return Some(start.0);
    }
    if !findings.has_errors() {
        findings.push(
            Diagnostic::error(Code::MissingStart, format!("`{}` has no start", declaration.name.text))
                .at(declaration.name.span, "no `start:` in its body")
                .at(first.left_span, "the first left side is not a single nonterminal")
                .help("add a line such as `start: S`; a name of several characters goes in `nonterminals:`"),
        );
    }
    None
}

/// One production for each alternative and each choice from a range. Repeats count once.
fn productions(written: &[Written], places: &[Symbol], budget: &Budget) -> Result<Vec<Production>, Stop> {
    let letter = |element: &Element| match *element {
        Element::Terminal(symbol) => Letter::Terminal(symbol),
        Element::Nonterminal(it) => Letter::Nonterminal(it.0),
    };
    let (mut productions, mut seen) = (Vec::new(), FxHashSet::default());
    for rule in written {
        for left in expand(&rule.left, places, budget)? {
            for alternative in &rule.alternatives {
                for right in expand(alternative, places, budget)? {
                    budget.spend(16 + left.len() + right.len())?;
                    let production = Production {
                        left: left.iter().map(letter).collect(),
                        right: right.iter().map(letter).collect(),
                    };
                    if seen.insert(production.clone()) {
                        productions.push(production);
                    }
                }
            }
        }
    }
    Ok(productions)
}
