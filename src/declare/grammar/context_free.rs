//! The body of a `grammar`.

use std::ops::Range;

use super::alternatives::{SymbolCutter, expand};
use super::ebnf::Desugarer;
use crate::declare::Role;
use crate::declare::settings::Settings;
use crate::declare::shape::Shape;
use crate::declare::symbols::{self, Symbols};
use crate::declare::{Declaration, Findings, mistakes};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::kinds::Kind;
use crate::source::Span;
use crate::syntax::body::{BodyLine, Broken, Form, Production, Quoting, TokenKind, Word};
use crate::theory::alphabet::Alphabet;
use crate::theory::grammar::{Grammar, GrammarBuilder, Nonterminal};
use crate::theory::states::NameTable;
use crate::value::Value;

const SHAPE: Shape = Shape { kind: Kind::Grammar, width: 1 };

#[derive(Default)]
struct Nonterminals {
    names: NameTable,
    /// Where each has its first rule, or else is listed.
    places: Vec<Span>,
}

impl Nonterminals {
    fn add(&mut self, word: &Word<'_>, findings: &mut Findings) -> Nonterminal {
        findings.mention(Role::Nonterminal, &word.text, word.span);
        let number = self.names.intern(&word.text);
        if number as usize == self.places.len() {
            self.places.push(word.span);
        }
        Nonterminal(number)
    }

    /// What a broken line was meant to define must not be reported again wherever it is used.
    fn add_meant_by(&mut self, line: &Broken<'_>, findings: &mut Findings) {
        let before_arrows =
            line.tokens.windows(2).filter(|pair| pair[1].kind == TokenKind::Arrow).map(|pair| &pair[0]);
        for name in
            line.tokens.first().into_iter().chain(before_arrows).filter_map(|it| it.word()).filter(is_name)
        {
            let text = name.text.split(['=', ':', '⇒']).next().filter(|text| !text.is_empty());
            self.add(&Word::name(text.unwrap_or(&name.text), name.span), findings);
        }
    }
}

pub fn check(declaration: &Declaration<'_>, findings: &mut Findings) -> Option<Value> {
    let settings = Settings::read(declaration, findings);
    let mut nonterminals = Nonterminals::default();
    // A right side can be cut into symbols only when all the left sides are known.
    let mut written: Vec<(Option<Nonterminal>, Production<'_>)> = Vec::new();
    let (mut stray_settings, mut ends_in_bar) = (Vec::new(), false);
    let notation = settings.option("notation", findings);
    let mut desugarer = Desugarer::default();
    if notation == Some("ebnf") {
        desugarer
            .taken
            .extend(declaration.lines().flat_map(|line| line.words()).map(|word| word.text.into_owned()));
    }
    for BodyLine { form, span } in declaration.lines() {
        declaration.within_limits(declaration.budget.spend(8 * span.range().len()), findings)?;
        let follows_bar = std::mem::take(&mut ends_in_bar);
        match form {
            Form::Production(rule) => {
                ends_in_bar = matches!(&rule.alternatives[..], [_, .., last] if last.words.is_empty());
                written.push((read_left(&rule, &mut nonterminals, findings), rule));
            }
            Form::Extended(rule) => {
                let rule = desugarer.rule(&rule.0, &rule.1);
                written.push((read_left(&rule, &mut nonterminals, findings), rule));
            }
            // A line that ends in `|` is reported, and the alternatives that follow it are no second mistake.
            Form::Broken(line) if follows_bar && line.tokens.iter().all(|it| it.kind != TokenKind::Arrow) => {
                ends_in_bar = line.tokens.last().is_some_and(|last| last.kind == TokenKind::Bar);
            }
            Form::Broken(line) => {
                mistakes::report(&line, span, SHAPE, findings);
                nonterminals.add_meant_by(&line, findings);
            }
            Form::Setting(setting) if Kind::Grammar.setting(&setting.name.text).is_none() => {
                stray_settings.push(setting.name)
            }
            _ => {}
        }
    }
    let first_added = nonterminals.names.len();
    written.extend(
        desugarer.added.into_iter().map(|rule| (read_left(&rule, &mut nonterminals, findings), rule)),
    );
    let added = first_added..nonterminals.names.len();
    let symbols = Symbols::of(declaration, &settings, findings);
    for listed in super::listed_nonterminals(&settings, &symbols, findings) {
        let names: Vec<Word<'_>> = symbols::spelled_out(&listed, findings).collect();
        if listed.range().is_some() || is_name(&listed) {
            names.iter().for_each(|name| _ = nonterminals.add(name, findings));
        } else {
            findings.push(not_a_name(&listed, Code::MalformedSetting));
        }
    }
    // `A: a` has been reported, and is most likely the rule of `A`, even if `S:` passed for `start:`.
    stray_settings.iter().for_each(|name| _ = nonterminals.add(name, findings));

    let (names, declared) = (Alphabet::new(nonterminals.names.iter()), symbols.declared().cloned());
    // With a broken `alphabet:` line, nothing can be said of what is left over.
    if settings.get("alphabet").is_some() && declared.is_none() {
        return None;
    }
    let mut cutter = SymbolCutter::new(SHAPE, &nonterminals.names, &names, declared.as_ref(), symbols);
    cutter.by_words = notation.is_some_and(|notation| notation != "letters");
    let mut rules = Vec::new();
    for (left, rule) in &written {
        declaration.within_limits(declaration.budget.spend(64 * rule.alternatives.len()), findings)?;
        let alternatives = cutter.alternatives(&rule.alternatives, findings);
        rules.extend(alternatives.into_iter().filter_map(|right| Some(((*left)?, right))));
    }
    let start =
        if !stray_settings.is_empty() { None } else { cutter.start(declaration, &settings, findings) };
    let (alphabet, places) = cutter.finish(findings);
    let is_added =
        |name: &str| nonterminals.names.find(name).is_some_and(|number| added.contains(&(number as usize)));
    findings.mentions.iter_mut().for_each(|mentions| mentions.retain(|(_, name, _)| !is_added(name)));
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
    warn_useless(&grammar, &nonterminals.places, added, findings);
    Some(grammar.into())
}

fn is_name(word: &Word<'_>) -> bool {
    match word.quoting {
        Quoting::Bare => !matches!(&*word.text, "ε" | "λ" | "∅" | ","),
        Quoting::Backticked => !word.text.is_empty(),
        Quoting::Quoted => false,
    }
}

fn not_a_name(word: &Word<'_>, code: Code) -> Diagnostic {
    let error = Diagnostic::error(code, "expected a nonterminal");
    match word.quoting {
        Quoting::Quoted => error
            .at(word.span, "quotes make a terminal")
            .help("backticks make a nonterminal's name of any text"),
        _ => error.at(word.span, format!("`{}` cannot name one", word.text)),
    }
}

fn read_left(
    rule: &Production<'_>,
    nonterminals: &mut Nonterminals,
    findings: &mut Findings,
) -> Option<Nonterminal> {
    let (left, arrow) = (&rule.left.words[..], rule.left.sign);
    let error = match left {
        _ if let Some((_, stray)) = rule.left.stray => {
            SHAPE.error("the left side of a rule is one nonterminal", stray, "this cannot stand here")
        }
        [only] if is_name(only) => return Some(nonterminals.add(only, findings)),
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
                    .filter(|word| is_name(word))
                    .for_each(|word| _ = nonterminals.add(word, findings));
                error.help("a name with a space or a comma in it goes in backticks, wherever it is used")
            } else {
                error.help("for a longer left side, declare the grammar as `unrestricted`")
            }
        }
    };
    findings.push(error);
    None
}

fn warn_useless(grammar: &Grammar, places: &[Span], added: Range<usize>, findings: &mut Findings) {
    let (useful, generating, reachable) = (grammar.useful(), grammar.generating(), grammar.reachable());
    let start = grammar.name(grammar.start());
    for useless in grammar.nonterminals().filter(|it| !useful[it.index()] && !added.contains(&it.index())) {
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
            let warning = warning(format!("`{name}` is never used"))
                .at(place, format!("the start, `{start}`, does not lead here"));
            if name == "S" {
                warning.help("if `S` is the start, put its rule first, or add the line `start: S`")
            } else {
                warning
            }
        } else {
            warning(format!("`{name}` takes part in no word"))
                .at(place, "it is reached only through rules that derive no word")
        });
    }
}
