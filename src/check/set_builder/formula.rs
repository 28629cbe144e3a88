//! The numbers, words and conditions of the formula, each from its expression.

use num_traits::ToPrimitive;

use super::Translator;
use super::sorts::{Sort, arithmetic};
use crate::check::scope::{Binding, Place};
use crate::ir;
use crate::syntax::ast::{Binary, Comparison, Expr, ExprKind, Name, Unary};
use crate::syntax::regex::shape;
use crate::syntax::set_builder::sugar;
use crate::theory::described::{Arithmetic, Condition, Number, Piece, Question, Relation};
use crate::types::{Class, Type};

impl Translator<'_, '_> {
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
    pub(super) fn word(&mut self, expr: &Expr) -> Vec<Piece> {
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
    pub(super) fn define(&mut self, condition: &Expr) -> bool {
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

    pub(super) fn condition(&mut self, expr: &Expr) -> Condition {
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
        // The letters of `w ∈ (a+b)*` have been taken for numbers. `Σ*` needs no slashes.
        let text = self.checker.text(language.span);
        if shape::is_regex(text)
            && text.contains(shape::is_textbook_symbol)
            && !text.contains('Σ')
            && self.mentioned(language).iter().all(|&(_, it)| !self.variables[it].is_word)
            && let Some(error) = self.checker.missing_slashes(language)
        {
            self.checker.report(error);
            return Some(Condition::All(Vec::new()));
        }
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

    pub(super) fn within(&mut self, word: Vec<Piece>, language: ir::Expr) -> Condition {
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
