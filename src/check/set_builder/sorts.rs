//! Which variables an expression has, and whether a formula can hold it as a number or as a word.

use super::Translator;
use crate::check::scope::Binding;
use crate::syntax::ast::{Binary, Expr, ExprKind};
use crate::syntax::set_builder::Letter;
use crate::theory::described::Arithmetic;
use crate::types::Type;

/// What an expression can be in a formula.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Number,
    Word,
    /// It has no variable, and is taken to be what its place needs.
    Either,
    Neither,
}

impl Sort {
    pub fn fits(self, wanted: Sort) -> bool {
        self == wanted || self == Sort::Either
    }
}

impl<'t> Translator<'t, '_> {
    pub(super) fn variable(&self, expr: &Expr) -> Option<usize> {
        let ExprKind::Name(name) = &*expr.kind else { return None };
        self.by_name.get(&*name.text).copied()
    }

    /// The variables in an expression, in the order of their names.
    pub(super) fn mentioned(&self, expr: &Expr) -> Vec<(&'t str, usize)> {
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
    pub(super) fn builtin<'e>(&self, expr: &'e Expr) -> Option<(&'e str, &'e [Expr])> {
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

    pub(super) fn sort(&self, expr: &Expr) -> Sort {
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
}

pub fn arithmetic(operator: Binary) -> Option<Arithmetic> {
    Some(match operator {
        Binary::Add => Arithmetic::Add,
        Binary::Subtract => Arithmetic::Subtract,
        Binary::Multiply => Arithmetic::Multiply,
        Binary::Remainder => Arithmetic::Remainder,
        Binary::Power => Arithmetic::Power,
        _ => return None,
    })
}
