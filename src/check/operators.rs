//! Operators: which built-in or IR node each one is, for the types of its operands.

use super::calls::expected;
use super::mismatch::with_way_forward;
use super::{Checker, impossible};
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{Expr, ExprKind};
use crate::library::{Builtin, Param, Request};
use crate::source::Span;
use crate::stack;
use crate::syntax::ast::{self, Binary, Comparison, Unary};
use crate::types::Type;

impl Checker<'_> {
    pub(super) fn unary(&mut self, operator: Unary, operand: &ast::Expr, span: Span) -> Expr {
        let name = match operator {
            Unary::Not => "not",
            Unary::Negate => "-",
            Unary::Complement => "complement",
        };
        let before = self.text(Span::to(span.before(), operand.span.before()));
        let sign = before.trim_start_matches(|it: char| it == '(' || it.is_whitespace());
        let start = before.len() - sign.len();
        let sign_span = span.part(start..start + sign.chars().next().map_or(0, char::len_utf8));
        let word = span.part(start..start + sign.trim_end().len());
        let operand = self.value(operand);
        if operator == Unary::Not && operand.ty.class().is_some() {
            let error = Diagnostic::error(Code::TypeMismatch, "`not` takes a `bool`, and not a language")
                .at(operand.span, format!("this is {}", operand.ty.described()));
            return self.failed(error.help("for the complement, write `~`").fix(word, "~"), span);
        }
        if operator == Unary::Not {
            return negated(self.expect(operand, Type::BOOL, None), span);
        }
        self.builtin(name, sign_span, vec![operand], span)
    }

    pub(super) fn binary(
        &mut self,
        operator: Binary,
        at: Span,
        left: &ast::Expr,
        right: &ast::Expr,
        span: Span,
    ) -> Expr {
        if let Binary::Range { inclusive } = operator {
            return Expr::new(ExprKind::Range(self.range(left, right, inclusive)), Type::INT.list(), span);
        }
        // A long chain leans left, and is not nesting to the person who wrote it.
        // In a browser it must count all the same, for the stack cannot grow there.
        let left =
            if cfg!(target_family = "wasm") { self.expr(left) } else { stack::deeper(|| self.lower(left)) };
        let left = self.require_value(left);
        let takes_language = match operator {
            Binary::In | Binary::NotIn => left.ty == Type::STRING,
            Binary::Compare(_) => left.ty.class().is_some(),
            _ => false,
        };
        // A lone name that is unknown has an error of its own.
        let is_name = matches!(*right.kind, ast::ExprKind::Name(_));
        let right = if takes_language && !is_name { self.language(right) } else { self.value(right) };
        if operator == Binary::Subtract {
            self.warn_of_double_minus(at);
        }
        let has_language = left.ty.class().is_some() || right.ty.class().is_some();
        let name = match operator {
            Binary::And | Binary::Or => return self.logical(operator, at, left, right, span),
            Binary::Compare(Comparison::Equal) => return self.equal(at, left, right, span),
            Binary::Compare(Comparison::NotEqual) => return negated(self.equal(at, left, right, span), span),
            Binary::Compare(Comparison::Greater) => return self.builtin("<", at, vec![right, left], span),
            Binary::Compare(Comparison::GreaterOrEqual) => {
                return self.builtin("<=", at, vec![right, left], span);
            }
            Binary::In => return self.member(at, left, right, span),
            Binary::NotIn => return negated(self.member(at, left, right, span), span),
            Binary::Add if left.ty.list_depth() > 0 && right.ty.list_depth() > 0 => {
                return self.append(at, left, right, span);
            }
            Binary::Compare(Comparison::Less) => "<",
            Binary::Compare(Comparison::LessOrEqual) => "<=",
            Binary::Union => "union",
            Binary::Intersect => "intersect",
            Binary::Concat => "concat",
            Binary::Subtract if has_language => "difference",
            Binary::Subtract => "-",
            Binary::Add => "+",
            Binary::Multiply => "*",
            Binary::Remainder => "%",
            Binary::Power => "^",
            Binary::Range { .. } => unreachable!("a range has returned above"),
        };
        self.builtin(name, at, vec![left, right], span)
    }

    fn logical(&mut self, operator: Binary, at: Span, left: Expr, right: Expr, span: Span) -> Expr {
        if left.ty.class().is_some() && right.ty.class().is_some() {
            let (sign, result) = if operator == Binary::And { ("&", "intersection") } else { ("|", "union") };
            let error = Diagnostic::error(
                Code::TypeMismatch,
                format!("`{}` joins two `bool`s, and not two languages", self.text(at)),
            );
            return self.failed(
                error
                    .at(at, "a language on each side")
                    .help(format!("for their {result}, write `{sign}`"))
                    .fix(at, sign),
                span,
            );
        }
        let (left, right) = (self.expect(left, Type::BOOL, None), self.expect(right, Type::BOOL, None));
        Expr::new(
            if operator == Binary::And { ExprKind::And(left, right) } else { ExprKind::Or(left, right) },
            Type::BOOL,
            span,
        )
    }

    fn equal(&mut self, at: Span, left: Expr, right: Expr, span: Span) -> Expr {
        match left.ty.join(right.ty) {
            Some(_) if left.ty == Type::UNKNOWN || right.ty == Type::UNKNOWN => {
                impossible(vec![left, right], span)
            }
            Some(ty) if ty.is_plain() => Expr::new(ExprKind::Equal(left, right), Type::BOOL, span),
            _ => self.builtin("==", at, vec![left, right], span),
        }
    }

    fn member(&mut self, at: Span, item: Expr, collection: Expr, span: Span) -> Expr {
        match collection.ty.element().and_then(|element| element.join(item.ty)) {
            Some(ty) if ty.is_plain() => Expr::new(ExprKind::Member(item, collection), Type::BOOL, span),
            _ => self.builtin("in", at, vec![item, collection], span),
        }
    }

    fn append(&mut self, at: Span, left: Expr, right: Expr, span: Span) -> Expr {
        let Some(ty) = left.ty.join(right.ty) else {
            let error = Diagnostic::error(Code::TypeMismatch, "the items of a list have one type")
                .at(right.span, format!("this is {}", right.ty.described()))
                .at(left.span, format!("but this is {}", left.ty.described()));
            return self.failed(error, span);
        };
        let operands = vec![self.converted(left, ty), self.converted(right, ty)];
        self.builtin("+", at, operands, span)
    }
}

fn negated(operand: Expr, span: Span) -> Expr {
    let ty = if operand.ty == Type::UNKNOWN { Type::UNKNOWN } else { Type::BOOL };
    Expr::new(ExprKind::Not(operand), ty, span)
}

/// The report of an operator that does not apply to its operands.
pub(super) fn mismatch(request: &Request<'_>, rows: &[&Builtin], span: Span) -> Diagnostic {
    let (sign, at) = (request.written, request.name_span);
    let params = |index: usize, rows: &[&Builtin]| -> Vec<Param> {
        rows.iter().filter_map(|row| row.param(index)).collect()
    };
    let [first, second] = request.arguments else {
        let operand = &request.arguments[0];
        let error = Diagnostic::error(
            Code::TypeMismatch,
            format!("`{sign}` does not apply to {}", operand.described()),
        );
        let error = error.at(span, format!("expected {} after `{sign}`", expected(&params(0, rows))));
        return match operand.ty {
            Type::BOOL => error.help("write `not`").fix(at, "not "),
            ty if ty.class().is_some() => error.help("for the complement, write `~`").fix(at, "~"),
            _ => error,
        };
    };
    let (left, right) = if first.span < second.span { (first, second) } else { (second, first) };
    let (a, b) = (left.text_or("A"), right.text_or("B"));
    let error = Diagnostic::error(
        Code::TypeMismatch,
        format!("`{sign}` does not apply to {} and {}", left.described(), right.described()),
    )
    .at(at, "these do not go together")
    .at(left.span, left.described())
    .at(right.span, right.described());
    let both = left.span.to(right.span);
    let languages = (left.ty.class().is_some(), right.ty.class().is_some());
    let is_text = |ty: Type| ty.counts_as(Type::STRING);
    match (request.name, languages) {
        ("+", (true, true)) => error
            .note("on languages, some books mean union by `+`, and programs mean joining")
            .help(format!("for the union, write `{a} | {b}`"))
            .help(format!("for one word after another, write `concat({a}, {b})`"))
            .fix(at, "|")
            .fix(at, "∘"),
        ("*", (true, true)) => {
            error.help(format!("write `concat({a}, {b})`, or `product({a}, {b}, and)`")).fix(at, "∘")
        }
        ("*", _) if is_text(left.ty) && right.ty == Type::INT => {
            error.help("to repeat a string, write `^`").fix(at, "^")
        }
        ("in", (true, true)) => error.help(format!("for inclusion, write `{a} <= {b}`")).fix(at, "<="),
        ("in", (true, false)) if is_text(right.ty) => error
            .help(format!("the word comes first: `{b} {sign} {a}`"))
            .fix(both, format!("{} {sign} {}", right.text, left.text)),
        ("in" | "==", _) if right.ty.list_depth() > 0 && right.ty.innermost().is_model() => {
            error.help("languages are compared one pair at a time, as in `any([A == B for B in list])`")
        }
        ("in", _) if right.ty.list_depth() > 0 => {
            error.note("an item is looked for in a list of its own type")
        }
        ("==" | "<=" | "<", (true, false)) if is_text(right.ty) => {
            let error = error.help(format!("to try a word, write `{b} in {a}`"));
            let error = error.fix(both, format!("{} in {}", right.text, left.text));
            with_way_forward(error, right.ty, right.span, right.text, &[Param::REGULAR])
        }
        ("==" | "<=" | "<", (false, true)) if is_text(left.ty) => {
            error.help(format!("to try a word, write `{a} in {b}`")).fix(at, "in")
        }
        ("==", (false, false)) if left.ty == right.ty => error
            .help(format!("compare how they print: `str({a}) == str({b})`"))
            .fix(both, format!("str({}) {sign} str({})", left.text, right.text)),
        ("==", (false, false)) => {
            with_way_forward(error, right.ty, right.span, right.text, &[Param::Is(left.ty)])
        }
        ("union", _) if left.ty == Type::BOOL => error.help("write `or`").fix(at, "or"),
        ("intersect", _) if left.ty == Type::BOOL => error.help("write `and`").fix(at, "and"),
        ("concat", _) if is_text(left.ty) && is_text(right.ty) => {
            error.help("to join strings, write `+`").fix(at, "+")
        }
        _ => {
            let fitting: Vec<&Builtin> =
                rows.iter().copied().filter(|row| row.takes(2) && row.params[0].1.accepts(first)).collect();
            match fitting[..] {
                [] => with_way_forward(error, first.ty, first.span, first.text, &params(0, rows)),
                _ => with_way_forward(error, second.ty, second.span, second.text, &params(1, &fitting)),
            }
        }
    }
}
