//! Conversions between types, and what to say where there is none.

use super::Checker;
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::ir::{Expr, ExprKind};
use crate::library::Param;
use crate::source::Span;
use crate::types::{Class, Type};

impl Checker<'_> {
    /// The expression as a `wanted`, to which its type is known to convert.
    pub(super) fn converted(&self, mut expr: Expr, wanted: Type) -> Expr {
        let (from, to) = (expr.ty.innermost(), wanted.innermost());
        if from == to || from == Type::UNKNOWN || to == Type::UNKNOWN || to == Type::MAYBE_STRING {
            expr.ty = wanted;
            return expr;
        }
        let span = expr.span;
        Expr::new(ExprKind::Convert(expr), wanted, span)
    }

    /// The expression as a `wanted`, or else an error that also labels what asks for that type.
    pub(super) fn expect(&mut self, expr: Expr, wanted: Type, because: Option<(Span, &str)>) -> Expr {
        if expr.ty.converts_to(wanted) {
            return self.converted(expr, wanted);
        }
        let message = format!("expected {}, found {}", wanted.described(), expr.ty.described());
        let mut error = Diagnostic::error(Code::TypeMismatch, message).at(expr.span, label(&expr));
        if let Some((span, label)) = because {
            error = error.at(span, label);
        }
        let error = with_way_forward(error, expr.ty, expr.span, self.text(expr.span), &[Param::As(wanted)]);
        let mut stand_in = self.failed(error, expr.span);
        stand_in.ty = wanted;
        stand_in
    }

    pub(super) fn require_value(&mut self, expr: Expr) -> Expr {
        if expr.ty != Type::NOTHING {
            return expr;
        }
        self.failed(
            Diagnostic::error(Code::TypeMismatch, "expected a value").at(expr.span, label(&expr)),
            expr.span,
        )
    }
}

fn label(expr: &Expr) -> String {
    match (&*expr.kind, expr.ty) {
        (ExprKind::If { .. }, Type::NOTHING) => {
            "an `if` has a value only if it has an `else`, and both branches have one".into()
        }
        (ExprKind::Call { .. }, Type::NOTHING) => {
            "a function that is declared without `-> type` returns nothing".into()
        }
        (_, Type::NOTHING) => "this returns nothing".into(),
        (_, ty) => format!("this is {}", ty.described()),
    }
}

/// Adds the nearest thing that works, where the value `written` at `span` fits none of `wanted`.
pub(super) fn with_way_forward(
    error: Diagnostic,
    found: Type,
    span: Span,
    written: &str,
    wanted: &[Param],
) -> Diagnostic {
    let text = wording::short_or(written, "…");
    let call = |function: &str| format!("{function}({written})");
    let takes = |ty: Type| wanted.iter().any(|param| param.accepts_type(ty));
    match found {
        Type::NFA | Type::REGEX if takes(Type::DFA) && !takes(Type::NFA) => error
            .note("this asks about the machine's form, and not its words, so nothing is converted unasked")
            .help(format!("write `dfa({text})` to ask it of the subset construction"))
            .fix(span, call("dfa")),
        Type::REGEX if takes(Type::NFA) => error
            .note("a regex has no states, and nothing is converted unasked where the form matters")
            .help(format!("write `nfa({text})`, `dfa({text})` or `minimize({text})`"))
            .fix(span, call("nfa")),
        Type::GRAMMAR | Type::PDA | Type::DPDA
            if takes(Type::DFA) && !takes(Type::PDA) && !takes(Type::GRAMMAR) =>
        {
            let error = error.note("a context-free language need not be regular");
            if found == Type::GRAMMAR {
                error.help(format!("`nfa({text})` converts a right- or left-linear grammar"))
            } else {
                error
            }
        }
        _ if found.class().is_some_and(|class| class <= Class::ContextFree)
            && (takes(Type::GRAMMAR) || takes(Type::PDA)) =>
        {
            let kind = if takes(Type::GRAMMAR) { "grammar" } else { "pda" };
            error
                .note("this asks about the form, and not the words, so nothing is converted unasked")
                .help(format!("write `{kind}({text})`"))
                .fix(span, call(kind))
        }
        _ if found.class() == Some(Class::Recognizable) && takes(Type::DFA) => {
            error.note("a recognizable language need not be regular or context-free")
        }
        Type::STRING if takes(Type::REGEX) && text.starts_with('"') => error
            .help(format!(
                "for a regex, write `/{}/`; for the language of this one word, `language([{text}])`",
                text.trim_matches('"')
            ))
            .fix(span, format!("/{}/", written.trim_matches('"')))
            .fix(span, format!("language([{written}])")),
        Type::STRING | Type::MAYBE_STRING if takes(Type::REGEX) => error
            .help(format!("the language of one word is `language([{text}])`"))
            .fix(span, format!("language([{written}])")),
        Type::STRINGS if takes(Type::REGEX) => error
            .help(format!("the language of these words is `language({text})`"))
            .fix(span, call("language")),
        Type::STRING if takes(Type::INT) => error
            .help(format!("`int({text})` reads a number, and `len({text})` counts characters"))
            .fix(span, call("int"))
            .fix(span, call("len")),
        Type::INT if takes(Type::STRING) && text.starts_with(|first: char| first.is_ascii_digit()) => {
            error.help(format!("a word goes in quotes: `\"{text}\"`")).fix(span, format!("\"{written}\""))
        }
        Type::INT if takes(Type::STRING) => {
            error.help(format!("`str({text})` is its text")).fix(span, call("str"))
        }
        Type::INT if takes(Type::BOOL) => {
            error.help(format!("compare it with something, as in `{text} > 0`"))
        }
        Type::MAYBE_STRING if takes(Type::BOOL) => {
            error.help(format!("write `{text} != none`")).fix(span, format!("{written} != none"))
        }
        _ if found.class().is_some() && takes(Type::BOOL) => {
            error.help(format!("ask a question of it, such as `not is_empty({text})` or `\"ab\" in {text}`"))
        }
        _ if found.class().is_some() && takes(Type::STRINGS) => error.help(format!(
            "`words({text}, 5)` lists its words up to a length, and `size` counts a machine's states"
        )),
        _ => error,
    }
}
