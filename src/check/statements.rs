//! Statements and blocks.

use num_traits::ToPrimitive;

use super::Checker;
use super::mentions::Mention;
use super::scope::{Binding, InForce, Place};
use crate::declare::{self, Body, Declaration, Findings};
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{self, Expr, ExprKind, Statement};
use crate::kinds::Kind;
use crate::library;
use crate::source::Span;
use crate::syntax::ast::{self, BodyText, Lost, Name, StatementKind};
use crate::types::Type;

impl Checker<'_> {
    /// What is left to run of a statement, if anything is.
    pub(super) fn statement(&mut self, statement: &ast::Statement) -> Option<Statement> {
        match &statement.kind {
            StatementKind::Alphabet(body) => self.scope().alphabet = self.alphabet(*body, statement.span),
            StatementKind::Machine { kind, name, body } => self.machine(*kind, name, *body),
            StatementKind::Converted { kind, keyword, name, value } => {
                let is_name = matches!(*value.kind, ast::ExprKind::Name(_)) && *kind != Kind::Regex;
                let value = if is_name { self.value(value) } else { self.language(value) };
                let converted = self.declared_as(*kind, *keyword, value);
                return self.define(name, converted);
            }
            StatementKind::Let { name, annotation, value } => {
                let mut value = self.value(value);
                if let Some(annotation) = annotation {
                    let ty = self.type_named(annotation);
                    value = self.expect(value, ty, Some((annotation.span, "expected because of this")));
                }
                return self.define(name, value);
            }
            StatementKind::Expr(expr) => return Some(Statement::Show(self.shown(expr))),
            StatementKind::Assert { condition, reason } => {
                let condition = self.typed(condition, Type::BOOL);
                let reason = reason.as_ref().map(|reason| self.typed(reason, Type::STRING));
                return Some(Statement::Assert { condition, reason });
            }
            StatementKind::Explain(expr) => return self.explain(expr),
            StatementKind::For { variable, list, body } => {
                let (list, element) = self.iterable(list);
                return Some(self.scoped(|this| {
                    let slot = this.bind_slot(variable, element);
                    Statement::For { slot, list, body: this.block(body, false) }
                }));
            }
            StatementKind::Function(function) => self.function(function, statement.span),
            StatementKind::Test { name, points, manner, body } => {
                manner.iter().for_each(|manner| self.expect_word(manner, "hidden"));
                self.require_top_level("test", statement.span);
                let points = points.as_ref().map_or(1, |(points, span)| {
                    points.to_u32().unwrap_or_else(|| {
                        self.report(
                            Diagnostic::error(Code::OutOfRange, "a test cannot be worth this many points")
                                .at(*span, "too large"),
                        );
                        1
                    })
                });
                return Some(Statement::Test {
                    name: name.text.clone(),
                    span: name.span,
                    points,
                    is_hidden: manner.is_some(),
                    body: self.block(body, false),
                });
            }
            StatementKind::Import { path, alias } => self.import(path, alias.as_ref()),
            StatementKind::Given { ty, name, manner } => {
                let value = self.given(ty, name, manner.as_ref());
                return self.define(name, value);
            }
            StatementKind::Broken(Lost::Value(name)) => {
                self.bind(name, Binding::broken(Type::UNKNOWN, name.span))
            }
            StatementKind::Broken(Lost::Alphabet) => self.scope().alphabet = InForce::Unknown,
            StatementKind::Broken(Lost::AnyName) => self.scope().incomplete = true,
            StatementKind::Broken(Lost::Function(_) | Lost::Nothing) => {}
        }
        None
    }

    /// With `for_value`, a last statement that is an expression is the block's result, and is not printed.
    pub(super) fn block(&mut self, block: &ast::Block, for_value: bool) -> ir::Block {
        let lower = |this: &mut Self| {
            let (mut statements, mut result) = (Vec::new(), None);
            for (index, statement) in block.statements.iter().enumerate() {
                let is_result = for_value && index + 1 == block.statements.len();
                match &statement.kind {
                    StatementKind::Expr(expr) if is_result => result = Some(this.expr(expr)),
                    StatementKind::Broken(_) if is_result => {
                        result = Some(super::impossible(Vec::new(), statement.span))
                    }
                    _ => statements.extend(this.statement(statement)),
                }
            }
            ir::Block { statements, result }
        };
        self.nested(block.span, |this| this.scoped(lower)).unwrap_or_else(|| ir::Block {
            statements: Vec::new(),
            result: Some(super::impossible(Vec::new(), block.span)),
        })
    }

    pub(super) fn require_top_level(&mut self, keyword: &str, statement: Span) {
        if !self.is_top_level() {
            let error =
                Diagnostic::error(Code::Syntax, format!("a `{keyword}` stands at the top level of a file"));
            self.report(
                error.at(statement.part(0..keyword.len()), "inside a block").help("move it out of the block"),
            );
        }
    }

    fn define(&mut self, name: &Name, value: Expr) -> Option<Statement> {
        self.name_alphabet(name.span, &value);
        if let Some(known) = value.constant() {
            self.bind(name, Binding { ty: value.ty, place: Place::Constant(known.clone()), span: name.span });
            return None;
        }
        Some(Statement::Store(self.bind_slot(name, value.ty), value))
    }

    /// The value of `KIND Name = value`.
    fn declared_as(&mut self, kind: Kind, keyword: Span, value: Expr) -> Expr {
        let ty = kind.ty();
        // `ntm` and `lba` convert as `tm` does.
        let function = ty.to_string();
        let mut converted = if value.ty == ty || library::overloads(&function).is_empty() {
            self.expect(value, ty, Some((keyword, "expected because of this")))
        } else {
            let span = value.span;
            self.builtin(&function, keyword, vec![value], span)
        };
        converted.ty = ty;
        converted
    }

    fn alphabet(&mut self, body: BodyText, span: Span) -> InForce {
        if !body.closed {
            return InForce::Unknown;
        }
        let mut findings = Findings::default();
        let in_force =
            match declare::alphabet_statement(self.sources.get(span.file), body.span, span, &mut findings) {
                _ if findings.has_errors() => InForce::Unknown,
                Some(declared) => InForce::Alphabet(declared),
                None => InForce::NoAlphabet,
            };
        self.diagnostics.append(findings.diagnostics);
        in_force
    }

    pub(super) fn machine(&mut self, kind: Kind, name: &Name, body: BodyText) {
        let mut findings = Findings::new(self.options.keep_mentions);
        let declaration = Declaration {
            kind,
            name,
            body: Body::Written(self.sources.get(name.span.file), body.span),
            alphabet: self.in_force().declared(),
            budget: self.budget,
        };
        self.budget.begin("reading");
        let value = if body.closed { declare::check(&declaration, &mut findings) } else { None };
        self.diagnostics.append(findings.diagnostics);
        let mention = |(role, text, span): (declare::Role, _, _)| Mention {
            role: role.into(),
            name: text,
            span,
            owner: name.span,
        };
        self.mentions.extend(findings.mentions.into_iter().flatten().map(mention));
        let ty = kind.ty();
        value.iter().for_each(|value| self.body_alphabet(name.span, value, kind, body.span));
        let known = value.map(|value| Binding { ty, place: Place::Constant(value), span: name.span });
        self.bind(name, known.unwrap_or(Binding::broken(ty, name.span)));
    }

    fn explain(&mut self, expr: &ast::Expr) -> Option<Statement> {
        let lowered = self.expr(expr);
        if lowered.ty == Type::UNKNOWN {
            return Some(Statement::Show(lowered));
        }
        let (outermost, negated) = match lowered.into_kind() {
            ExprKind::Not(inner) => (inner.into_kind(), true),
            kind => (kind, false),
        };
        let label = match outermost {
            ExprKind::Builtin(call) if call.builtin.working.is_some() => {
                return Some(Statement::Explain { call, span: expr.span, negated });
            }
            ExprKind::Builtin(call) => format!("`{}` has no steps to show", call.builtin.signature()),
            _ => "this is not an operation of the library".to_owned(),
        };
        let mut explained: Vec<&str> =
            library::rows().filter(|row| row.working.is_some()).map(|row| row.name).collect();
        explained.sort_unstable();
        explained.dedup();
        let what = match self.text_or(expr.span, "") {
            "" => "this".to_owned(),
            text => format!("`{text}`"),
        };
        self.report(
            Diagnostic::error(Code::NoWorking, format!("there is no working for {what}"))
                .at(expr.span, label)
                .note(format!("what can be explained: {}", explained.join(", ")))
                .help("write the operation itself after `explain`, as in `explain minimize(A)`"),
        );
        None
    }
}
