//! Expressions that parse, but are in a book's notation or another language's: `L(G)`, `L^R`, `(a|b)*c`.

use super::Checker;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::ast::{Binary, Expr, ExprKind, Unary};
use crate::syntax::foreign::{bare_regex, comment};
use crate::syntax::regex::shape;
use crate::types::Type;

impl Checker<'_> {
    fn is_unknown(&self, name: &str) -> bool {
        self.find_value(name).is_none() && !self.may_be_lost()
    }

    fn unknown_name<'e>(&self, expr: &'e Expr) -> Option<&'e str> {
        let ExprKind::Name(name) = &*expr.kind else { return None };
        self.is_unknown(&name.text).then_some(&name.text)
    }

    /// The type of a name or a literal, which is known without checking it.
    fn plain_type(&self, expr: &Expr) -> Option<Type> {
        match &*expr.kind {
            ExprKind::Name(name) => Some(self.find_value(&name.text)?.ty),
            ExprKind::Regex(_) => Some(Type::REGEX),
            ExprKind::String(_) => Some(Type::STRING),
            _ => None,
        }
    }

    /// The error for a regex without its slashes, where only a language can stand.
    pub(super) fn missing_slashes(&self, expr: &Expr) -> Option<Diagnostic> {
        let text = self.text(expr.span);
        let is_free = |word: &str| self.is_unknown(word) && self.find_function(word).is_none();
        let is_regex = shape::is_textbook(text)
            && !matches!(*expr.kind, ExprKind::String(_))
            && text.split(|it: char| !it.is_alphanumeric()).all(is_free);
        is_regex.then(|| bare_regex(text, expr.span))
    }

    /// The one error for an expression that would otherwise be reported name by name.
    pub(super) fn in_other_notation(&self, expr: &Expr) -> Option<Diagnostic> {
        let rewritten = |message: String, at: Span, label: &str, new: String| {
            Diagnostic::error(Code::UnknownName, message)
                .at(at, label)
                .help(format!("write `{new}`"))
                .fix(expr.span, new)
        };
        let is_language = |expr: &Expr| self.plain_type(expr).is_some_and(|ty| ty.class().is_some());
        match &*expr.kind {
            ExprKind::Call { function, arguments } if self.find_function(&function.text).is_none() => {
                let (name, [argument]) = (function.text.as_str(), &arguments[..]) else { return None };
                let text = self.text(argument.span);
                let message = format!("there is no function `{name}`");
                if matches!(name, "L" | "ℒ" | "Lang" | "lang") && is_language(argument) {
                    let label = format!("`{text}` already stands for its language");
                    return Some(rewritten(message, function.span, &label, text.to_owned()));
                }
                let machine = self.find_value(name)?.ty;
                (machine.class().is_some() && self.plain_type(argument) == Some(Type::STRING)).then(|| {
                    let label = format!("this is {}, and `in` tries a word on it", machine.described());
                    rewritten(message, function.span, &label, format!("({text} in {name})"))
                })
            }
            ExprKind::Unary { operator: Unary::Negate, operand } => {
                let ExprKind::Unary { operator: Unary::Negate, operand } = &*operand.kind else {
                    return None;
                };
                self.unknown_name(operand).filter(|_| self.text(expr.span).starts_with("--"))?;
                Some(comment("--", expr.span.part(0..2)))
            }
            ExprKind::Binary { operator, operator_span, left, right } => {
                let text = self.text(expr.span);
                let is_regex = text.len() <= shape::LONGEST
                    && text.contains(['*', '|', '∪'])
                    && text.contains(['a', 'b']);
                match (operator, self.unknown_name(right)) {
                    (Binary::Power, Some(name @ ("R" | "r" | "rev" | "c" | "C"))) => {
                        let (base, is_complement) = (self.text(left.span), name.eq_ignore_ascii_case("c"));
                        let new = if is_complement { format!("~{base}") } else { format!("reverse({base})") };
                        (self.plain_type(left).is_none_or(|ty| ty != Type::INT)
                            && !matches!(*left.kind, ExprKind::Int(_)))
                        .then(|| {
                            rewritten(
                                format!("nothing is named `{name}`"),
                                right.span,
                                "read as an exponent",
                                new,
                            )
                        })
                    }
                    // The star at the end of a line, or before a difference, takes what follows as a factor.
                    (Binary::Multiply, _)
                        if (is_language(left) || self.unknown_name(left) == Some("Σ"))
                            && (matches!(*right.kind, ExprKind::Unary { operator: Unary::Negate, .. })
                                || self.text(operator_span.to(right.span.before())).contains('\n')) =>
                    {
                        let base = self.text(left.span);
                        let new =
                            if is_language(left) { format!("star({base})") } else { "/Σ*/".to_owned() };
                        let error = Diagnostic::error(Code::Syntax, "outside a regex, `*` is not the star");
                        let error =
                            error.at(*operator_span, "read as multiplication").help(format!("write `{new}`"));
                        Some(error.fix(left.span.to(*operator_span), new))
                    }
                    (Binary::Remainder, Some(_)) if is_language(left) => Some(comment("%", *operator_span)),
                    (Binary::Subtract, _) if let Some(sign) = self.double_minus(*operator_span) => {
                        let ExprKind::Unary { operand, .. } = &*right.kind else { return None };
                        self.unknown_name(operand).map(|_| comment("--", sign))
                    }
                    (Binary::In | Binary::NotIn, _) if is_language(right) => {
                        let word =
                            self.unknown_name(left).filter(|it| it.len() > 1 && shape::is_textbook(it))?;
                        let error =
                            Diagnostic::error(Code::UnknownName, format!("nothing is named `{word}`"));
                        let help = format!("a word goes in quotes: `\"{word}\"`");
                        Some(
                            error
                                .at(left.span, "unknown name")
                                .help(help)
                                .fix(left.span, format!("\"{word}\"")),
                        )
                    }
                    _ => is_regex.then(|| self.missing_slashes(expr)).flatten(),
                }
            }
            _ => None,
        }
    }

    /// The `--` that starts at a minus sign, if a space follows it.
    fn double_minus(&self, minus: Span) -> Option<Span> {
        let file = self.sources.get(minus.file);
        file.text[minus.start()..].starts_with("-- ").then(|| file.span(minus.start()..minus.start() + 2))
    }

    /// `n -- k`, where both are numbers.
    pub(super) fn warn_of_double_minus(&mut self, minus: Span) {
        if let Some(sign) = self.double_minus(minus) {
            let warning = Diagnostic::warning(Code::LikelyMisread, "`--` is read as two minus signs");
            self.report(
                (warning.at(sign, "not a comment").help("start a comment with `//`"))
                    .help("if the signs are meant, put a space between them")
                    .fix(sign, "//"),
            );
        }
    }
}
