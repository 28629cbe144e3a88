//! The body of a `grammar`.

use super::alternatives::{Reader, expand};
use crate::check::bodies::rules::Shape;
use crate::check::bodies::settings::Settings;
use crate::check::bodies::symbols::{self, Symbols};
use crate::check::bodies::{Declaration, Findings};
use crate::check::mentions::Role;
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::source::Span;
use crate::syntax::ast::Kind;
use crate::syntax::body::{Line, Token, TokenKind};
use crate::theory::alphabet::Alphabet;
use crate::theory::grammar::{Grammar, GrammarBuilder, Nonterminal};
use crate::theory::states::NameTable;
use crate::value::Value;

const SETTINGS: [&str; 3] = ["start", "alphabet", "nonterminals"];
const SHAPE: Shape<'static> =
    Shape { kind: Kind::Grammar, form: "nonterminal -> symbols | symbols", example: "S -> aSb | ε" };

/// A rule whose right side has yet to be split, for which all the left sides must be known.
struct Written<'t, 's> {
    left: Option<Nonterminal>,
    arrow: Span,
    right: &'t [Token<'s>],
}

#[derive(Default)]
struct Nonterminals {
    names: NameTable,
    /// Where each has its first rule, or else is listed.
    places: Vec<Span>,
}

impl Nonterminals {
    fn add(&mut self, token: &Token<'_>, findings: &mut Findings) -> Nonterminal {
        findings.mention(Role::Nonterminal, &token.text, token.span);
        let number = self.names.intern(&token.text);
        if number as usize == self.places.len() {
            self.places.push(token.span);
        }
        Nonterminal(number)
    }
}

pub fn check(declaration: &Declaration<'_>, findings: &mut Findings) -> Option<Value> {
    let settings = Settings::read(declaration, &SETTINGS, findings);
    let mut lines: Vec<Line<'_>> = declaration.rule_lines().collect();
    // A line that ends in `|` is reported, and the alternatives that follow it are no second mistake.
    lines.dedup_by(|line, above| {
        above.tokens.last().is_some_and(|last| last.kind == TokenKind::Bar)
            && line.tokens.iter().all(|token| token.kind != TokenKind::Arrow)
    });
    let mut nonterminals = Nonterminals::default();
    let written: Vec<Written<'_, '_>> =
        lines.iter().filter_map(|line| read_left(line, &mut nonterminals, findings)).collect();
    for listed in settings.get("nonterminals").map(|setting| setting.values(findings)).unwrap_or_default() {
        let names: Vec<Token<'_>> = symbols::spelled_out(&listed, findings).collect();
        if symbols::range(&listed).is_some() || is_name(&listed) {
            names.iter().for_each(|name| _ = nonterminals.add(name, findings));
        } else {
            findings.push(not_a_name(&listed, Code::MalformedSetting));
        }
    }
    // `A: a` has been reported, and is most likely the rule of `A`, even if `S:` passed for `start:`.
    let mut has_stray_setting = false;
    for name in declaration.setting_lines().into_iter().filter_map(|line| line.setting) {
        if !SETTINGS.contains(&&*name.text) {
            nonterminals.add(&name, findings);
            has_stray_setting = true;
        }
    }

    let symbols = Symbols::of(declaration, &settings, findings);
    let (names, declared) = (Alphabet::new(nonterminals.names.iter()), symbols.declared().cloned());
    // With a broken `alphabet:` line, nothing can be said of what is left over.
    if settings.get("alphabet").is_some() && declared.is_none() {
        return None;
    }
    let mut reader = Reader::new(SHAPE, &nonterminals.names, &names, declared.as_ref(), symbols);
    let mut rules = Vec::new();
    for rule in &written {
        declaration.within_limits(declaration.budget.spend(8 * rule.right.len()), findings)?;
        let alternatives = reader.alternatives(rule.arrow, rule.right, findings);
        rules.extend(alternatives.into_iter().filter_map(|right| Some((rule.left?, right))));
    }
    let start = if has_stray_setting { None } else { reader.start(declaration, &settings, findings) };
    let (alphabet, places) = reader.finish(findings);
    let start = start.filter(|_| !findings.has_errors())?;

    let mut builder = GrammarBuilder::new(alphabet);
    nonterminals.names.iter().for_each(|name| _ = builder.named(name));
    let budget = declaration.budget;
    for (left, parts) in rules {
        for right in declaration.within_limits(expand(&parts, &places, budget), findings)? {
            declaration.within_limits(builder.add_within(left, right, budget), findings)?;
        }
    }
    let grammar = builder.build(start);
    warn_useless(&grammar, &nonterminals.places, findings);
    Some(grammar.into())
}

fn is_name(token: &Token<'_>) -> bool {
    match token.kind {
        TokenKind::Item => !matches!(&*token.text, "ε" | "λ" | "∅"),
        TokenKind::Backticked => !token.text.is_empty(),
        _ => false,
    }
}

fn not_a_name(token: &Token<'_>, code: Code) -> Diagnostic {
    let error = Diagnostic::error(code, "expected a nonterminal");
    match token.kind {
        TokenKind::Quoted => error
            .at(token.span, "quotes make a terminal")
            .help("backticks make a nonterminal's name of any text"),
        _ => error.at(token.span, format!("`{}` cannot name one", token.text)),
    }
}

fn read_left<'t, 's>(
    line: &'t Line<'s>,
    nonterminals: &mut Nonterminals,
    findings: &mut Findings,
) -> Option<Written<'t, 's>> {
    let Some((left, arrow, right)) = SHAPE.sides(line, findings) else {
        // What the line was meant to define must not be reported again wherever it is used.
        let before_arrows =
            line.tokens.windows(2).filter(|pair| pair[1].kind == TokenKind::Arrow).map(|pair| &pair[0]);
        for name in line.tokens.first().into_iter().chain(before_arrows).filter(|token| is_name(token)) {
            let text =
                name.text.split(['=', ':', '⇒']).next().filter(|text| !text.is_empty()).unwrap_or(&name.text);
            nonterminals.add(&Token::new(name.kind, text, name.span), findings);
        }
        return None;
    };
    let error = match left {
        [only] if is_name(only) => {
            return Some(Written { left: Some(nonterminals.add(only, findings)), arrow, right });
        }
        [only] => not_a_name(only, Code::MalformedRule),
        [] => SHAPE
            .error("this rule has no left side", arrow, "expected a nonterminal before the arrow")
            .help("to go on with the rule above, start the line with `|`"),
        [first, .., last] => {
            let error = SHAPE.error(
                "the left side of a rule is one nonterminal",
                first.span.to(last.span),
                "several symbols",
            );
            if first.text.starts_with(['<', '[']) && last.text.ends_with(['>', ']']) {
                // Its uses are cut at the same places, and would each be a further error.
                left.iter()
                    .filter(|token| is_name(token))
                    .for_each(|token| _ = nonterminals.add(token, findings));
                error.help("a name with a space or a comma in it goes in backticks, wherever it is used")
            } else {
                error.help("for a longer left side, declare the grammar as `unrestricted`")
            }
        }
    };
    findings.push(error);
    Some(Written { left: None, arrow, right })
}

fn warn_useless(grammar: &Grammar, places: &[Span], findings: &mut Findings) {
    let (useful, generating, reachable) = (grammar.useful(), grammar.generating(), grammar.reachable());
    let start = grammar.name(grammar.start());
    for useless in grammar.nonterminals().filter(|nonterminal| !useful[nonterminal.index()]) {
        let (name, rules, place) =
            (grammar.name(useless), grammar.rules_of(useless), places[useless.index()]);
        let warning = |message: String| Diagnostic::warning(Code::UselessNonterminal, message);
        let barren = || warning(format!("`{name}` derives no word"));
        findings.push(if rules.is_empty() && useless == grammar.start() {
            // `S -> ∅` says that the empty language is meant.
            continue;
        } else if rules.is_empty() {
            barren().at(place, "it has no rule")
        } else if !generating[useless.index()] {
            let mut blockers: Vec<_> = rules
                .iter()
                .filter_map(|rule| rule.nonterminals().find(|it| !generating[it.index()]))
                .collect();
            blockers.sort_unstable();
            blockers.dedup();
            let blockers = wording::list(blockers.iter().map(|&blocker| grammar.name(blocker)), "or");
            barren()
                .at(place, format!("each of its rules has {blockers} in it, so a derivation never ends"))
                .help(format!("add an alternative that ends, such as `{name} -> ε`"))
        } else if !reachable[useless.index()] {
            warning(format!("`{name}` is never used"))
                .at(place, format!("the start, `{start}`, does not lead here"))
        } else {
            warning(format!("`{name}` takes part in no word"))
                .at(place, "it is reached only through rules that derive no word")
        });
    }
}
