//! The body of an `unrestricted` grammar. Both sides of a rule are split as a `grammar`'s right sides are.

use rustc_hash::FxHashSet;
use unicode_segmentation::UnicodeSegmentation;

use super::alternatives::{Part, SymbolCutter, expand};
use crate::declare::Role;
use crate::declare::settings::Settings;
use crate::declare::shape::Shape;
use crate::declare::symbols::{self, Symbols};
use crate::declare::{Declaration, Findings, mistakes};
use crate::diagnostic::{Code, Diagnostic};
use crate::kinds::Kind;
use crate::source::Span;
use crate::syntax::body::{self, Form, Quoting, TokenKind, Word};
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::Element;
use crate::theory::states::NameTable;
use crate::theory::turing::{Letter, Production, Unrestricted};
use crate::value::Value;

const SHAPE: Shape = Shape { kind: Kind::Unrestricted, width: 1 };

/// A rule, with its ranges not yet spelled out.
struct Written {
    left: Vec<Part>,
    alternatives: Vec<Vec<Part>>,
    left_span: Span,
}

pub fn check(declaration: &Declaration<'_>, findings: &mut Findings) -> Option<Value> {
    let settings = Settings::read(declaration, findings);
    let mut lines = Vec::new();
    for line in declaration.lines() {
        declaration.within_limits(declaration.budget.spend(8 * line.span.range().len()), findings)?;
        match line.form {
            Form::Production(rule) => lines.push(rule),
            Form::Broken(broken) => mistakes::report(&broken, line.span, SHAPE, findings),
            _ => {}
        }
    }
    let symbols = Symbols::of(declaration, &settings, findings);
    let declared = symbols.declared().cloned();
    // With a broken `alphabet:` line, nothing can be said of what is left over.
    if settings.get("alphabet").is_some() && declared.is_none() {
        return None;
    }
    let terminals = declared.as_ref().map(|declared| declared.symbols.clone()).unwrap_or_default();
    let nonterminals = nonterminals(&settings, &symbols, &lines, &terminals, findings);
    let names = Alphabet::new(nonterminals.iter());
    let mut cutter = SymbolCutter::new(SHAPE, &nonterminals, &names, declared.as_ref(), symbols);
    let mut written = Vec::new();
    for line in &lines {
        declaration.within_limits(declaration.budget.spend(64 * line.alternatives.len()), findings)?;
        written.push(read_rule(line, &mut cutter, findings));
    }
    let start = match written.first().filter(|_| settings.get("start").is_none()) {
        Some(first) => first_left_side(first, declaration, findings),
        None => cutter.start(declaration, &settings, findings).map(|start| start.0),
    };
    let (alphabet, places) = cutter.finish(findings);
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
    symbols: &Symbols,
    lines: &[body::Production<'_>],
    terminals: &Alphabet,
    findings: &mut Findings,
) -> NameTable {
    let mut names = NameTable::default();
    if let Some(setting) = settings.get("nonterminals") {
        for listed in super::listed_nonterminals(settings, symbols, findings) {
            if listed.quoting == Quoting::Quoted || listed.text.is_empty() || listed.is_epsilon(|_| true) {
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
    let sides = lines.iter().flat_map(|line| [&line.left].into_iter().chain(&line.alternatives));
    for word in sides.flat_map(|side| &side.words) {
        match word.quoting {
            Quoting::Backticked if !word.text.is_empty() => _ = names.intern(&word.text),
            Quoting::Bare => add_capitals(word, &known, &mut names, findings),
            _ => {}
        }
    }
    names
}

fn add_capitals(item: &Word<'_>, known: &Alphabet, names: &mut NameTable, findings: &mut Findings) {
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

fn read_rule(rule: &body::Production<'_>, cutter: &mut SymbolCutter<'_>, findings: &mut Findings) -> Written {
    let left_span = rule.left.words.iter().map(|word| word.span).reduce(Span::to).unwrap_or(rule.left.sign);
    let errors_before = findings.diagnostics.error_count();
    let left = cutter.alternative(&rule.left, findings);
    if let Some((TokenKind::Bar, bar)) = rule.left.stray {
        let error = SHAPE.error("a rule has one left side", bar, "a choice before the arrow");
        findings.push(error.help("write a rule for each; the sign as a terminal is `'|'`"));
    } else if left.is_empty() && findings.diagnostics.error_count() == errors_before {
        findings.push(SHAPE.error(
            "the left side of a rule cannot be empty",
            left_span,
            "expected a symbol before the arrow",
        ));
    }
    Written { left, alternatives: cutter.alternatives(&rule.alternatives, findings), left_span }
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
