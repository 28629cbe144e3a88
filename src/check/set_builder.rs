//! Set-builders, from expressions to a formula that can be searched.
//!
//! Arithmetic, comparisons and membership become part of the formula. What has no variable in it
//! is evaluated once, with the braces. Any other condition stays an expression, which the search asks about.

use std::collections::BTreeMap;
use std::sync::Arc;

use num_traits::ToPrimitive;

use super::scope::{Binding, InForce, Place};
use super::{Checker, constant};
use crate::declare::unknown_symbol;
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{self, SetBuilderTemplate};
use crate::library;
use crate::source::Span;
use crate::syntax::ast::{Binary, Comparison, Expr, ExprKind, Name, Unary};
use crate::syntax::set_builder::{self, Letter, Role, SetBuilder, Surroundings, sugar};
use crate::theory::alphabet::Alphabet;
use crate::theory::described::{Arithmetic, Condition, Formula, Number, Piece, Question, Relation, Variable};
use crate::theory::regex::RegexBuilder;
use crate::types::{Class, Type};

/// What an expression can be in a formula.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sort {
    Number,
    Word,
    /// It has no variable, and is taken to be what its place needs.
    Either,
    Neither,
}

impl Sort {
    fn fits(self, wanted: Sort) -> bool {
        self == wanted || self == Sort::Either
    }
}

impl Checker<'_> {
    pub(super) fn set_builder(&mut self, span: Span) -> ir::Expr {
        let errors = self.diagnostics.error_count();
        let template = self.read_set_builder(span).map(|parsed| Translator::template(self, &parsed, span));
        let kind = match template {
            Some(template) if self.diagnostics.error_count() == errors => ir::ExprKind::SetBuilder(template),
            _ => ir::ExprKind::Impossible(Vec::new()),
        };
        ir::Expr::new(kind, Type::LANGUAGE, span)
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
        parsed.warnings.drain(..).for_each(|warning| self.report(warning));
        let mut symbols =
            parsed.letters.iter().filter(|letter| letter.role == Role::Symbol).map(|it| &it.name);
        if let Some(declared) = &declared
            && let Some(stranger) = symbols.find(|symbol| declared.symbols.find(&symbol.text).is_none())
        {
            let error = unknown_symbol(&stranger.text, stranger.span, declared);
            self.report(
                error.help(format!("if it stands for a word, add the condition `{} ∈ Σ*`", stranger.text)),
            );
            return None;
        }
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

    fn variable(&self, expr: &Expr) -> Option<usize> {
        let ExprKind::Name(name) = &*expr.kind else { return None };
        self.by_name.get(&*name.text).copied()
    }

    /// The variables in an expression, in the order of their names.
    fn mentioned(&self, expr: &Expr) -> Vec<(&'t str, usize)> {
        let mut names = Vec::new();
        self.names_in(expr, &mut names);
        self.by_name.iter().filter(|(name, _)| names.contains(*name)).map(|(name, it)| (*name, *it)).collect()
    }

    fn names_in(&self, expr: &Expr, names: &mut Vec<&'t str>) {
        match &*expr.kind {
            ExprKind::Name(name) => names.extend(self.by_name.keys().find(|it| **it == name.text)),
            ExprKind::Binary { left, right, .. } | ExprKind::Index { target: left, index: right } => {
                [left, right].into_iter().for_each(|side| self.names_in(side, names))
            }
            ExprKind::Unary { operand, .. } => self.names_in(operand, names),
            ExprKind::Call { arguments, .. }
            | ExprKind::Notation { arguments, .. }
            | ExprKind::List(arguments) => {
                arguments.iter().for_each(|argument| self.names_in(argument, names))
            }
            // These are read later, so any letter in them may turn out to be a variable.
            ExprKind::Regex(span) | ExprKind::SetBuilder(span) => {
                let text = self.checker.text(*span);
                let is_regex = matches!(*expr.kind, ExprKind::Regex(_));
                let is_in = |name: &str| match is_regex {
                    true => text.contains(&format!("{{{name}}}")) || text.contains(&format!("^{name}")),
                    false => text.contains(name),
                };
                names.extend(self.by_name.keys().filter(|name| is_in(name)));
            }
            ExprKind::Comprehension { .. } | ExprKind::If { .. } => {
                let within = |letter: &&Letter| letter.name.span.to(expr.span) == expr.span;
                names.extend(
                    self.by_name
                        .keys()
                        .filter(|name| self.checker.text(expr.span).contains(&format!("{{{name}}}"))),
                );
                names.extend(self.letters.iter().filter(within).map(|letter| &*letter.name.text));
            }
            _ => {}
        }
    }

    /// A call of a built-in, by its name or its notation.
    fn builtin<'e>(&self, expr: &'e Expr) -> Option<(&'e str, &'e [Expr])> {
        match &*expr.kind {
            ExprKind::Notation { builtin, arguments } => Some((builtin, arguments)),
            ExprKind::Call { function, arguments }
                if self.checker.find_function(&function.text).is_none() =>
            {
                Some((&function.text, arguments))
            }
            _ => None,
        }
    }

    fn sort(&self, expr: &Expr) -> Sort {
        use Sort::{Either, Neither, Number, Word};
        let sort = match (&*expr.kind, self.builtin(expr)) {
            (ExprKind::Int(_), _) => Number,
            (ExprKind::String(_), _) => Word,
            (ExprKind::Name(name), _) => match (self.variable(expr), self.checker.find_value(&name.text)) {
                (Some(variable), _) if self.variables[variable].is_word => Word,
                (Some(_), _) | (_, Some(Binding { ty: Type::INT, .. })) => Number,
                (_, Some(Binding { ty: Type::STRING, .. })) => Word,
                _ => Neither,
            },
            (ExprKind::Binary { operator, left, right, .. }, _) => {
                match (operator, self.sort(left), self.sort(right)) {
                    (Binary::Add | Binary::Concat, Word, Word | Either) | (Binary::Add, Either, Word) => Word,
                    (Binary::Power, Word, Number | Either) => Word,
                    (Binary::Power, Either, _) => Neither,
                    (_, Number, Number | Either) | (_, Either, Number) if arithmetic(*operator).is_some() => {
                        Number
                    }
                    _ => Neither,
                }
            }
            (_, Some((name, arguments))) => {
                let sorts: Vec<Sort> = arguments.iter().map(|argument| self.sort(argument)).collect();
                match (name, &sorts[..]) {
                    ("reverse", [Word]) => Word,
                    ("len", [Word]) | ("occurrences", [Word, Word]) | ("factorial", [Number]) => Number,
                    ("div", [Number, Number | Either]) => Number,
                    ("count", [Word, Word]) if matches!(&*arguments[1].kind, ExprKind::String(it) if it.len() == 1) => {
                        Number
                    }
                    _ => Neither,
                }
            }
            _ => Neither,
        };
        if sort == Neither && self.mentioned(expr).is_empty() { Either } else { sort }
    }

    /// Of an expression whose sort fits a number.
    fn number(&mut self, expr: &Expr) -> Number {
        match (&*expr.kind, self.builtin(expr)) {
            (ExprKind::Int(int), _) if let Some(small) = int.to_i32() => Number::Constant(small.into()),
            _ if self.mentioned(expr).is_empty() => Number::Variable(self.given(expr, Type::INT)),
            (ExprKind::Binary { operator, left, right, .. }, _)
                if let Some(operator) = arithmetic(*operator) =>
            {
                self.number(left).with(operator, self.number(right))
            }
            (_, Some(("len", [word]))) => Number::length_of(&self.word(word)),
            (_, Some(("factorial", [number]))) => Number::Factorial(Box::new(self.number(number))),
            (_, Some(("div", [left, right]))) => {
                self.number(left).with(Arithmetic::Quotient, self.number(right))
            }
            (_, Some((_, [whole, part]))) => {
                Number::Occurrences { whole: self.word(whole), part: self.word(part) }
            }
            _ => Number::Variable(self.variable(expr).expect("nothing else has the sort of a number")),
        }
    }

    /// Of a pattern, or an expression whose sort fits a word.
    fn word(&mut self, expr: &Expr) -> Vec<Piece> {
        if let Some(variable) = self.variable(expr) {
            return self.pieces_of(variable);
        }
        match (&*expr.kind, self.builtin(expr)) {
            _ if self.sort(expr) == Sort::Either => vec![Piece::word(self.given(expr, Type::STRING))],
            (ExprKind::Binary { operator: Binary::Power, left, right, .. }, _) => {
                vec![Piece::Power { base: self.word(left), exponent: self.exponent(right) }]
            }
            (ExprKind::Binary { left, right, .. }, _) => [self.word(left), self.word(right)].concat(),
            (_, Some(("reverse", [inner]))) => {
                let mut pieces = self.word(inner);
                Piece::reverse(&mut pieces);
                pieces
            }
            _ => vec![Piece::word(self.given(expr, Type::STRING))],
        }
    }

    fn pieces_of(&self, variable: usize) -> Vec<Piece> {
        self.definitions.get(&variable).cloned().unwrap_or_else(|| vec![Piece::word(variable)])
    }

    fn exponent(&mut self, expr: &Expr) -> usize {
        if let Some(variable) = self.variable(expr).filter(|&it| !self.variables[it].is_word) {
            return variable;
        }
        let variable = self.add_variable("", false, false);
        let tie = if self.sort(expr).fits(Sort::Number) {
            Condition::Compare(Number::Variable(variable), Relation::Equal, self.number(expr))
        } else {
            self.ask(expr, Some(variable))
        };
        self.ties.push(tie);
        variable
    }

    /// Takes `w = …` as the definition of a word, if that needs no other definition.
    fn define(&mut self, condition: &Expr) -> bool {
        let ExprKind::Binary { operator: Binary::Compare(Comparison::Equal), left, right, .. } =
            &*condition.kind
        else {
            return false;
        };
        let Some(word) = self.variable(left).filter(|&it| self.variables[it].is_word) else { return false };
        let is_free = |it: usize| !self.definitions.contains_key(&it);
        let is_flat = self.mentioned(right).iter().all(|&(_, it)| it != word && is_free(it))
            && self.definitions.values().all(|pieces| !Piece::variables(pieces).contains(&word));
        if !is_free(word) || !is_flat || self.sort(right) != Sort::Word {
            return false;
        }
        let pieces = self.word(right);
        self.definitions.insert(word, pieces);
        true
    }

    fn condition(&mut self, expr: &Expr) -> Condition {
        let known = match &*expr.kind {
            ExprKind::Unary { operator: Unary::Not, operand } => Some(self.condition(operand).negated()),
            ExprKind::Binary { operator, left, right, .. } => self.relation(*operator, left, right),
            // What is left of `for some k`.
            ExprKind::Name(_) if self.variable(expr).is_some() => Some(Condition::All(Vec::new())),
            ExprKind::Bool(true) => Some(Condition::All(Vec::new())),
            _ => None,
        };
        known.unwrap_or_else(|| self.ask(expr, None))
    }

    fn relation(&mut self, operator: Binary, left: &Expr, right: &Expr) -> Option<Condition> {
        let sorts = [self.sort(left), self.sort(right)];
        let both = |sort| sorts.contains(&sort) && sorts.iter().all(|it| it.fits(sort));
        Some(match operator {
            Binary::And => Condition::All(vec![self.condition(left), self.condition(right)]),
            Binary::Or => Condition::Any(vec![self.condition(left), self.condition(right)]),
            Binary::Compare(comparison) if both(Sort::Number) => {
                compare(self.number(left), comparison, self.number(right))
            }
            Binary::Compare(comparison @ (Comparison::Equal | Comparison::NotEqual)) if both(Sort::Word) => {
                Condition::Same {
                    left: self.word(left),
                    right: self.word(right),
                    wanted: comparison == Comparison::Equal,
                }
            }
            // `Σ = {a, b}` has told the parser what `Σ` is.
            Binary::Compare(Comparison::Equal)
                if set_items(left).is_some() && set_items(left) == set_items(right) =>
            {
                Condition::All(Vec::new())
            }
            // `3 | n`
            Binary::Union if both(Sort::Number) => {
                let is_zero = |number| compare(number, Comparison::Equal, Number::Constant(0));
                let (divisor, number) = (self.number(left), self.number(right));
                let divides = is_zero(number.clone().with(Arithmetic::Remainder, divisor.clone()));
                Condition::Any(vec![
                    is_zero(number),
                    Condition::All(vec![is_zero(divisor).negated(), divides]),
                ])
            }
            Binary::In if sorts[0] == Sort::Number => self.among(left, right)?,
            Binary::In if sorts[0] == Sort::Word => self.member(left, right)?,
            Binary::NotIn => self.relation(Binary::In, left, right)?.negated(),
            _ => return None,
        })
    }

    /// `n ∈ {1, 2}` or `n in 1..m`
    fn among(&mut self, number: &Expr, set: &Expr) -> Option<Condition> {
        if let ExprKind::Binary { operator: Binary::Range { inclusive }, left, right, .. } = &*set.kind
            && [left, right].iter().all(|end| self.sort(end).fits(Sort::Number))
        {
            let (number, below) =
                (self.number(number), if *inclusive { Comparison::LessOrEqual } else { Comparison::Less });
            let above = compare(self.number(left), Comparison::LessOrEqual, number.clone());
            return Some(Condition::All(vec![above, compare(number, below, self.number(right))]));
        }
        let values: Vec<i32> = set_items(set)?.iter().map(|item| item.parse().ok()).collect::<Option<_>>()?;
        let number = self.number(number);
        let is = |value: i32| compare(number.clone(), Comparison::Equal, Number::Constant(value.into()));
        Some(Condition::Any(values.into_iter().map(is).collect()))
    }

    fn member(&mut self, word: &Expr, language: &Expr) -> Option<Condition> {
        // `w ∈ {a,b}^n`
        if let ExprKind::Binary { operator: Binary::Power, left, right, .. } = &*language.kind
            && set_items(left).is_some_and(|items| items.iter().all(|item| item.chars().count() == 1))
            && self.sort(right).fits(Sort::Number)
        {
            let length = compare(Number::length_of(&self.word(word)), Comparison::Equal, self.number(right));
            return Some(Condition::All(vec![
                self.member(word, &sugar::postfix("star", left.clone(), left.span))?,
                length,
            ]));
        }
        if self.sort(language) != Sort::Either {
            return None;
        }
        let mut value = self.checker.value(language);
        if value.ty == Type::STRINGS {
            value = self.checker.builtin("language", language.span, vec![value], language.span);
        }
        if value.ty != Type::UNKNOWN && value.ty.class().is_none_or(|class| class > Class::Decidable) {
            return None;
        }
        let word = self.word(word);
        Some(self.within(word, value))
    }

    fn within(&mut self, word: Vec<Piece>, language: ir::Expr) -> Condition {
        self.languages.push(language);
        Condition::In { word, language: self.languages.len() - 1, wanted: true }
    }

    /// Leaves a condition to the interpreter, or with `value` the question whether a number has that value.
    fn ask(&mut self, expr: &Expr, value: Option<usize>) -> Condition {
        let mut asked = self.mentioned(expr);
        asked.extend(value.map(|variable| ("=", variable)));
        asked.sort_by_key(|&(_, variable)| self.variables[variable].is_word);
        let owner = self.letters.first().map_or(expr.span, |letter| letter.name.span);
        // The question may be asked after the names that it uses have gone out of scope.
        let was_in_function = std::mem::replace(&mut self.checker.context.in_function, true);
        let question = self.checker.scoped(|checker| {
            let bind = |&(name, variable): &(&str, usize)| {
                let ty = if self.variables[variable].is_word { Type::STRING } else { Type::INT };
                let slot = checker.new_slot();
                checker
                    .scope()
                    .values
                    .insert(name.to_owned(), Binding { ty, place: Place::Slot(slot), span: owner });
                slot
            };
            let slots = asked.iter().map(bind).collect();
            let condition = match value {
                None => checker.typed(expr, Type::BOOL),
                Some(_) => {
                    let wanted = checker.name(&Name { text: "=".to_owned(), span: expr.span });
                    ir::Expr::new(
                        ir::ExprKind::Equal(wanted, checker.typed(expr, Type::INT)),
                        Type::BOOL,
                        expr.span,
                    )
                }
            };
            ir::Question { slots, condition }
        });
        self.checker.context.in_function = was_in_function;
        self.questions.push(question);
        let (words, numbers): (Vec<usize>, _) =
            asked.iter().map(|it| it.1).partition(|&it| self.variables[it].is_word);
        let words = words.into_iter().map(|word| self.pieces_of(word)).collect();
        Condition::Asked {
            question: Question { index: self.questions.len() - 1, numbers, words },
            wanted: true,
        }
    }

    fn first_place(&self, variable: usize) -> Option<&'t Name> {
        self.letters.iter().map(|letter| &letter.name).find(|name| name.text == self.variables[variable].name)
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

/// The items of `{a, b}`.
fn set_items(expr: &Expr) -> Option<Vec<&str>> {
    let ExprKind::Notation { builtin: "language", arguments } = &*expr.kind else { return None };
    let ExprKind::List(items) = &*arguments[0].kind else { return None };
    items
        .iter()
        .map(|item| if let ExprKind::String(text) = &*item.kind { Some(&**text) } else { None })
        .collect()
}

fn arithmetic(operator: Binary) -> Option<Arithmetic> {
    Some(match operator {
        Binary::Add => Arithmetic::Add,
        Binary::Subtract => Arithmetic::Subtract,
        Binary::Multiply => Arithmetic::Multiply,
        Binary::Remainder => Arithmetic::Remainder,
        Binary::Power => Arithmetic::Power,
        _ => return None,
    })
}

fn compare(left: Number, comparison: Comparison, right: Number) -> Condition {
    match comparison {
        Comparison::Equal => Condition::Compare(left, Relation::Equal, right),
        Comparison::NotEqual => Condition::Compare(left, Relation::NotEqual, right),
        Comparison::LessOrEqual => Condition::Compare(left, Relation::AtMost, right),
        Comparison::GreaterOrEqual => Condition::Compare(right, Relation::AtMost, left),
        Comparison::Less => Condition::Compare(right, Relation::AtMost, left).negated(),
        Comparison::Greater => Condition::Compare(left, Relation::AtMost, right).negated(),
    }
}
