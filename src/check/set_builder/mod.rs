//! Set-builders, from expressions to a formula that can be searched.
//!
//! Arithmetic, comparisons and membership become part of the formula. What has no variable in it
//! is evaluated once, with the braces. Any other condition stays an expression, which the search asks about.

mod formula;
mod sorts;

use std::collections::BTreeMap;
use std::sync::Arc;

use super::scope::InForce;
use super::{Checker, constant, impossible};
use crate::declare::unknown_symbol;
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{self, SetBuilderTemplate};
use crate::library;
use crate::source::Span;
use crate::syntax::ast::{Binary, Expr, ExprKind, Name};
use crate::syntax::set_builder::{self, Letter, Role, SetBuilder, Surroundings};
use crate::theory::alphabet::Alphabet;
use crate::theory::described::{Condition, Formula, Piece, Variable};
use crate::theory::regex::RegexBuilder;
use crate::types::Type;

impl Checker<'_> {
    pub(super) fn set_builder(&mut self, span: Span) -> ir::Expr {
        let errors = self.diagnostics.error_count();
        let template = self.read_set_builder(span).map(|parsed| Translator::template(self, &parsed, span));
        match template.filter(|_| self.diagnostics.error_count() == errors) {
            Some(template) => ir::Expr::new(ir::ExprKind::SetBuilder(template), Type::LANGUAGE, span),
            // With no type, it is not also refused by what it stands in.
            None => impossible(Vec::new(), span),
        }
    }

    fn read_set_builder(&mut self, span: Span) -> Option<SetBuilder> {
        if matches!(self.in_force(), InForce::Unknown) {
            return None;
        }
        let declared = self.in_force().declared().cloned();
        let surroundings = Surroundings {
            alphabet: declared.as_ref().map(|it| &it.symbols),
            type_of: &|name| self.find_value(name).map(|binding| binding.ty),
            is_function: &|name| self.find_function(name).is_some() || !library::overloads(name).is_empty(),
        };
        let parsed = set_builder::parse(self.sources.get(span.file), span, &surroundings);
        let mut parsed = parsed.map_err(|error| self.report(error)).ok()?;
        let mut symbols =
            parsed.letters.iter().filter(|letter| letter.role == Role::Symbol).map(|it| &it.name);
        if let Some(declared) = &declared
            && let Some(stranger) = symbols.find(|symbol| declared.symbols.find(&symbol.text).is_none())
        {
            let Name { text, span } = stranger;
            let mut error = unknown_symbol(text, *span, declared);
            if let Some(cause) = set_builder::cause_at(&mut parsed.warnings, *span, error.code) {
                error = cause;
            } else if text.starts_with(char::is_alphabetic) {
                error = error.help(format!("if it stands for a word, add the condition `{text} ∈ Σ*`"));
            }
            self.report(error);
            return None;
        }
        parsed.warnings.drain(..).for_each(|warning| self.report(warning));
        Some(parsed)
    }
}

struct Translator<'t, 'c> {
    checker: &'t mut Checker<'c>,
    letters: &'t [Letter],
    variables: Vec<Variable>,
    by_name: BTreeMap<&'t str, usize>,
    /// A word such as the `w` of `w = x x^R` is replaced by what it equals.
    definitions: BTreeMap<usize, Vec<Piece>>,
    /// What ties each exponent to its variable.
    ties: Vec<Condition>,
    givens: Vec<(usize, ir::Expr)>,
    languages: Vec<ir::Expr>,
    questions: Vec<ir::Question>,
}

impl<'t, 'c> Translator<'t, 'c> {
    fn template(checker: &'t mut Checker<'c>, parsed: &'t SetBuilder, span: Span) -> SetBuilderTemplate {
        let (errors, mentions) = (checker.diagnostics.error_count(), checker.mentions.len());
        let mut this = Translator {
            checker,
            letters: &parsed.letters,
            variables: Vec::new(),
            by_name: BTreeMap::new(),
            definitions: BTreeMap::new(),
            ties: Vec::new(),
            givens: Vec::new(),
            languages: Vec::new(),
            questions: Vec::new(),
        };
        for Letter { name, role } in parsed.letters.iter().filter(|letter| letter.role != Role::Symbol) {
            if !this.by_name.contains_key(&*name.text) {
                let shown = if name.text.starts_with('*') { "" } else { &name.text };
                let variable = this.add_variable(shown, *role == Role::Word, false);
                this.by_name.insert(&name.text, variable);
            }
        }
        let mut stated = Vec::new();
        parsed.conditions.iter().for_each(|condition| conjuncts(condition, &mut stated));
        this.warn_of_hidden_values(&parsed.pattern, &stated, span);
        stated.retain(|condition| !this.define(condition));
        let pattern = this.word(&parsed.pattern);
        let mut conditions: Vec<Condition> = stated.into_iter().map(|it| this.condition(it)).collect();
        conditions.append(&mut this.ties);
        let mut formula = Formula { variables: this.variables.clone(), pattern, conditions };
        if this.checker.diagnostics.error_count() == errors {
            this.confine_words(&mut formula, parsed.sigma.as_deref());
            this.require_bounds(&formula);
        }
        // A chain has its middle twice, and the variables are no names that an editor could rename.
        let mut own = this.checker.mentions.split_off(mentions);
        own.retain(|mention| mention.owner != this.letters.first().map_or(span, |it| it.name.span));
        own.sort_by_key(|mention| mention.span);
        own.dedup_by_key(|mention| mention.span);
        this.checker.mentions.append(&mut own);
        let symbols = parsed.letters.iter().filter(|it| it.role == Role::Symbol).map(|it| &it.name.text);
        SetBuilderTemplate {
            formula: Arc::new(formula),
            alphabet: Alphabet::new(symbols).union(&this.checker.alphabet_in_force().unwrap_or_default()),
            givens: this.givens,
            languages: this.languages,
            questions: this.questions.into(),
        }
    }

    fn add_variable(&mut self, name: &str, is_word: bool, is_given: bool) -> usize {
        self.variables.push(Variable { name: name.to_owned(), is_word, is_given });
        self.variables.len() - 1
    }

    fn given(&mut self, expr: &Expr, ty: Type) -> usize {
        let (variable, value) =
            (self.add_variable("", ty == Type::STRING, true), self.checker.typed(expr, ty));
        self.givens.push((variable, value));
        variable
    }

    fn first_place(&self, variable: usize) -> Option<&'t Name> {
        self.letters.iter().map(|letter| &letter.name).find(|name| name.text == self.variables[variable].name)
    }

    /// In `{ a^p b^m | m ≤ p }`, a `p` from outside may be meant. A letter is plainly a variable if a
    /// condition speaks of it alone, as `n ≥ 0` does, or if the pattern has no other.
    fn warn_of_hidden_values(&mut self, pattern: &Expr, conditions: &[&Expr], braces: Span) {
        let lone =
            conditions.iter().chain([&pattern]).map(|it| self.mentioned(it)).filter(|all| all.len() == 1);
        let lone = Vec::from_iter(lone.map(|all| all[0].1));
        let hiding = |(&name, &variable): (&&str, &usize)| {
            let ty = if self.variables[variable].is_word { Type::STRING } else { Type::INT };
            let outer =
                self.checker.find_value(name).filter(|it| it.ty == ty && !lone.contains(&variable))?;
            let end = braces.part(0..self.checker.text(braces).strip_suffix('}')?.trim_end().len()).after();
            let warning = Diagnostic::warning(
                Code::LikelyMisread,
                format!("`{name}` is a variable of this set-builder"),
            )
            .at(self.first_place(variable)?.span, "it takes every value, for a condition mentions it")
            .at(outer.span, format!("this `{name}` is not used there"));
            Some(match ty {
                Type::INT => warning
                    .help("for the value, give it a second name with `let`, and use that in the conditions")
                    .help(format!("if the variable is meant, add the condition `{name} ≥ 0`"))
                    .fix(end, format!(", {name} ≥ 0")),
                _ => warning.help(format!(
                    "give the variable another letter; for the value, add a condition such as `x = {name}`"
                )),
            })
        };
        for warning in Vec::from_iter(self.by_name.iter().filter_map(hiding)) {
            self.checker.report(warning);
        }
    }

    /// A word that no condition puts in a language is any word over `Σ`.
    fn confine_words(&mut self, formula: &mut Formula, sigma: Option<&[String]>) {
        for word in 0..formula.variables.len() {
            let is_free = formula.variables[word].is_word && !self.definitions.contains_key(&word);
            let Some(name) = self.first_place(word).filter(|_| is_free) else { continue };
            if formula.conditions.iter().any(|condition| condition.confines(word)) {
                continue;
            }
            let Some(symbols) = sigma else {
                let Name { text, span } = name;
                let error = Diagnostic::error(Code::NoAlphabet, format!("the word `{text}` needs an alphabet"))
                    .at(*span, "a word over which symbols?")
                    .help(format!("add a condition such as `{text} ∈ {{a,b}}*`, or write `alphabet {{ a, b }}` above this line"));
                return self.checker.report(error);
            };
            let alphabet = Alphabet::new(symbols);
            let mut regex = RegexBuilder::new(alphabet.clone());
            let any = regex.set(alphabet.symbols());
            let all = regex.star(any);
            let sigma_star = constant(regex.finish(all).into(), Type::REGEX, name.span);
            formula.conditions.push(self.within(vec![Piece::word(word)], sigma_star));
        }
    }

    fn require_bounds(&mut self, formula: &Formula) {
        let Some(variable) = formula.unbounded() else { return };
        let Some(Name { text, span }) = self.first_place(variable) else { return };
        let example = if self.variables[variable].is_word {
            format!("|{text}| ≤ 10")
        } else {
            format!("{text} ≤ 10")
        };
        self.checker.report(
            Diagnostic::error(Code::Undecidable, format!("the length of a word does not bound `{text}`"))
                .at(*span, "this could be ever larger")
                .note("to reject a word, every value would have to be tried")
                .help(format!("bound it by a condition, such as `{example}`; if it is meant to have one value, define it above with `let`")),
        );
    }
}

fn conjuncts<'e>(condition: &'e Expr, all: &mut Vec<&'e Expr>) {
    match &*condition.kind {
        ExprKind::Binary { operator: Binary::And, left, right, .. } => {
            [left, right].into_iter().for_each(|it| conjuncts(it, all))
        }
        _ => all.push(condition),
    }
}
