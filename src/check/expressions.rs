//! Expressions, apart from calls, operators and regexes.

use std::sync::Arc;

use super::{Checker, constant, impossible};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::ir::{self, Expr, ExprKind};
use crate::source::Span;
use crate::stack;
use crate::syntax::ast::{self, Binary};
use crate::theory::regex::RegexBuilder;
use crate::types::Type;
use crate::value::{Int, Value};

/// How many expressions and blocks may be open at once. A chain such as `a + b + c` counts as one.
const DEEPEST_NESTING: usize = stack::depth_limit(10_000, 200);

impl Checker<'_> {
    /// Checks something one level deeper, unless that is too deep.
    pub(super) fn nested<T>(&mut self, span: Span, inside: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.context.depth >= DEEPEST_NESTING {
            let message = format!(
                "the program nests more than {} levels deep",
                wording::grouped(DEEPEST_NESTING as u64)
            );
            self.report(
                Diagnostic::error(Code::Limit, message)
                    .at(span.before(), "too deep")
                    .help("name the inner parts with `let`"),
            );
            return None;
        }
        self.context.depth += 1;
        let result = stack::deeper(|| inside(self));
        self.context.depth -= 1;
        Some(result)
    }

    pub(super) fn expr(&mut self, expr: &ast::Expr) -> Expr {
        self.nested(expr.span, |this| this.lower(expr)).unwrap_or_else(|| impossible(Vec::new(), expr.span))
    }

    /// An expression that must have a value.
    pub(super) fn value(&mut self, expr: &ast::Expr) -> Expr {
        let lowered = self.expr(expr);
        self.require_value(lowered)
    }

    pub(super) fn typed(&mut self, expr: &ast::Expr, ty: Type) -> Expr {
        let lowered = self.expr(expr);
        self.expect(lowered, ty, None)
    }

    /// An expression that is a statement.
    pub(super) fn shown(&mut self, expr: &ast::Expr) -> Expr {
        match &*expr.kind {
            ast::ExprKind::If { condition, then, otherwise } => {
                self.conditional(condition, then, otherwise.as_ref(), true, expr.span)
            }
            _ => self.expr(expr),
        }
    }

    pub(super) fn lower(&mut self, expr: &ast::Expr) -> Expr {
        if let Some(error) = self.in_other_notation(expr) {
            return self.failed(error, expr.span);
        }
        let lowered = self.lower_by_kind(expr);
        self.follow_alphabet(expr, &lowered);
        lowered
    }

    /// An expression where a language is expected, so that `0*1` is no product.
    pub(super) fn language(&mut self, expr: &ast::Expr) -> Expr {
        match self.missing_slashes(expr) {
            Some(error) => self.failed(error, expr.span),
            None => self.value(expr),
        }
    }

    fn lower_by_kind(&mut self, expr: &ast::Expr) -> Expr {
        let span = expr.span;
        match &*expr.kind {
            ast::ExprKind::Bool(it) => constant((*it).into(), Type::BOOL, span),
            ast::ExprKind::Int(it) => constant(Int::from(it.clone()).into(), Type::INT, span),
            ast::ExprKind::String(it) => constant(it.as_str().into(), Type::STRING, span),
            ast::ExprKind::None => constant(Value::None, Type::MAYBE_STRING, span),
            ast::ExprKind::Regex(literal) => self.regex(*literal),
            ast::ExprKind::SetBuilder(braces) => self.set_builder(*braces),
            ast::ExprKind::Notation { builtin, arguments } => {
                let arguments = arguments.iter().map(|argument| self.value(argument)).collect();
                self.builtin(builtin, span, arguments, span)
            }
            ast::ExprKind::EmptyLanguage => {
                let mut builder = RegexBuilder::new(self.alphabet_in_force().unwrap_or_default());
                let empty = builder.empty();
                constant(builder.finish(empty).into(), Type::REGEX, span)
            }
            ast::ExprKind::Name(name) => {
                let mut value = self.name(name);
                value.span = span;
                value
            }
            ast::ExprKind::List(items) => self.list(items, span),
            ast::ExprKind::Comprehension { element, clauses } => {
                self.scoped(|this| this.comprehension(element, clauses, span))
            }
            ast::ExprKind::Call { function, arguments } => self.call(function, arguments, span),
            ast::ExprKind::Index { target, index } => self.index(target, index, span),
            ast::ExprKind::Unary { operator, operand } => self.unary(*operator, operand, span),
            ast::ExprKind::Binary { operator, operator_span, left, right } => {
                self.binary(*operator, *operator_span, left, right, span)
            }
            ast::ExprKind::If { condition, then, otherwise } => {
                self.conditional(condition, then, otherwise.as_ref(), false, span)
            }
        }
    }

    fn list(&mut self, items: &[ast::Expr], span: Span) -> Expr {
        let items: Vec<Expr> = items.iter().map(|item| self.value(item)).collect();
        let mut element = Type::UNKNOWN;
        let mut witness = span;
        for item in &items {
            let Some(joined) = element.join(item.ty) else {
                let error = Diagnostic::error(Code::TypeMismatch, "the items of a list have one type")
                    .at(item.span, format!("this is {}", item.ty.described()))
                    .at(witness, format!("but this is {}", element.described()));
                return self.failed(error, span);
            };
            if joined != element {
                (element, witness) = (joined, item.span);
            }
        }
        let items: Vec<Expr> = items.into_iter().map(|item| self.converted(item, element)).collect();
        let ty = self.list_of(element, span);
        match items.iter().map(|item| item.constant().cloned()).collect::<Option<Vec<Value>>>() {
            Some(values) => constant(Value::List(Arc::new(values)), ty, span),
            None => Expr::new(ExprKind::List(items), ty, span),
        }
    }

    /// What a `for` runs over, and the type of its variable.
    pub(super) fn iterable(&mut self, list: &ast::Expr) -> (Expr, Type) {
        let list = self.value(list);
        if let Some(element) = list.ty.element() {
            return (list, element);
        }
        let text = self.text_or(list.span, "x");
        let error = Diagnostic::error(Code::TypeMismatch, "`for` runs over a list")
            .at(list.span, format!("this is {}", list.ty.described()));
        let error = match list.ty {
            Type::INT => error
                .help(format!("for the numbers below it, write `0..<{text}`"))
                .fix(list.span.before(), "0..<"),
            Type::STRING => {
                error.help(format!("write `for i in 0..<len({text})`, and `{text}[i]` for each character"))
            }
            ty if ty.class().is_some() => error
                .help(format!("for its words up to a length, write `words({text}, 5)`"))
                .fix(list.span, format!("words({}, 5)", self.text(list.span))),
            _ => error,
        };
        (self.failed(error, list.span), Type::UNKNOWN)
    }

    fn comprehension(&mut self, element: &ast::Expr, clauses: &[ast::Clause], span: Span) -> Expr {
        let mut lowered = Vec::new();
        for clause in clauses {
            lowered.push(match clause {
                ast::Clause::For { variable, list } => {
                    let (list, ty) = self.iterable(list);
                    ir::Clause::For(self.bind_slot(variable, ty), list)
                }
                ast::Clause::If(condition) => ir::Clause::If(self.typed(condition, Type::BOOL)),
            });
        }
        let element = self.value(element);
        let ty = self.list_of(element.ty, span);
        Expr::new(ExprKind::Comprehension { element, clauses: lowered }, ty, span)
    }

    pub(super) fn range(&mut self, from: &ast::Expr, to: &ast::Expr, inclusive: bool) -> ir::Range {
        ir::Range { from: self.typed(from, Type::INT), to: self.typed(to, Type::INT), inclusive }
    }

    fn index(&mut self, target: &ast::Expr, index: &ast::Expr, span: Span) -> Expr {
        let mut target = self.value(target);
        if target.ty == Type::MAYBE_STRING {
            target = self.converted(target, Type::STRING);
        }
        let element = if target.ty == Type::STRING { Some(Type::STRING) } else { target.ty.element() };
        if element.is_none() {
            let error = Diagnostic::error(Code::TypeMismatch, "only a list or a string has an index");
            target =
                self.failed(error.at(target.span, format!("this is {}", target.ty.described())), target.span);
        }
        let whole = target.ty;
        match &*index.kind {
            ast::ExprKind::Binary { operator: Binary::Range { inclusive }, left, right, .. } => {
                Expr::new(ExprKind::Slice(target, self.range(left, right, *inclusive)), whole, span)
            }
            _ => Expr::new(
                ExprKind::Index(target, self.typed(index, Type::INT)),
                element.unwrap_or(Type::UNKNOWN),
                span,
            ),
        }
    }

    /// An `if` that is a statement prints the value of a branch even where the other has none.
    fn conditional(
        &mut self,
        condition: &ast::Expr,
        then: &ast::Block,
        otherwise: Option<&ast::Block>,
        is_statement: bool,
        span: Span,
    ) -> Expr {
        let condition = self.typed(condition, Type::BOOL);
        let mut branches = [
            self.block(then, otherwise.is_some()),
            otherwise.map(|block| self.block(block, true)).unwrap_or_default(),
        ];
        let types = branches
            .each_ref()
            .map(|branch| branch.result.as_ref().map_or(Type::NOTHING, |result| result.ty));
        let ty = match (types[0].join(types[1]), otherwise) {
            (Some(ty), _) => ty,
            _ if is_statement && types.contains(&Type::NOTHING) => Type::NOTHING,
            (None, otherwise) => {
                let place = |index: usize, block: &ast::Block| {
                    branches[index].result.as_ref().map_or(block.span, |result| result.span)
                };
                let error =
                    Diagnostic::error(Code::TypeMismatch, "the branches of this `if` have different types")
                        .at(
                            otherwise.map_or(span, |block| place(1, block)),
                            format!("this gives {}", types[1].described()),
                        )
                        .at(place(0, then), format!("but this gives {}", types[0].described()));
                return self.failed(error, span);
            }
        };
        for branch in &mut branches {
            match branch.result.take() {
                Some(result) if ty == Type::NOTHING => branch.statements.push(ir::Statement::Show(result)),
                result => branch.result = result.map(|result| self.converted(result, ty)),
            }
        }
        let [then, otherwise] = branches;
        Expr::new(ExprKind::If { condition, then, otherwise }, ty, span)
    }
}
