//! Users' functions: their signatures, which a whole file sees, and their bodies.

use std::collections::HashMap;
use std::sync::Arc;

use super::Checker;
use super::mentions::Role;
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{self, FunctionId};
use crate::library::Signature;
use crate::source::Span;
use crate::syntax::ast::{self, Lost, Name, StatementKind};
use crate::types::Type;

impl Checker<'_> {
    pub(super) fn declare_functions(&mut self, statements: &[ast::Statement]) {
        let mut seen = HashMap::new();
        for statement in statements {
            match &statement.kind {
                StatementKind::Function(function) => {
                    self.require_new(&function.name, &mut seen, "function");
                    self.declare(function);
                }
                StatementKind::Broken(Lost::Function(name)) => {
                    self.scope().functions.insert(name.text.clone(), None);
                }
                _ => {}
            }
        }
    }

    fn require_new<'n>(&mut self, name: &'n Name, seen: &mut HashMap<&'n str, Span>, what: &str) {
        if let Some(earlier) = seen.insert(&name.text, name.span) {
            let error = Diagnostic::error(
                Code::DuplicateName,
                format!("there are two {what}s named `{}`", name.text),
            );
            self.report(
                error.at(name.span, "the second").at(earlier, "the first").help("rename one of them"),
            );
        }
    }

    fn declare(&mut self, function: &ast::Function) -> FunctionId {
        let mut seen = HashMap::new();
        let mut params = Vec::new();
        for (name, written) in &function.parameters {
            self.require_new(name, &mut seen, "parameter");
            params.push((name.text.clone(), self.type_named(written)));
        }
        let result = function.result.as_ref().map_or(Type::NOTHING, |written| self.type_named(written));
        let (name, id) = (&function.name, FunctionId(self.environment.signatures.len()));
        self.environment.signatures.push(Signature {
            name: name.text.clone(),
            span: name.span,
            params,
            result,
        });
        self.context.functions.insert(name.span, id);
        self.scope().functions.insert(name.text.clone(), Some(id));
        self.mention(Role::Function(id), name, name.span);
        id
    }

    /// The inner `None` is a function whose definition did not parse.
    pub(super) fn find_function(&self, name: &str) -> Option<Option<FunctionId>> {
        self.context.scopes.iter().rev().find_map(|scope| scope.functions.get(name)).copied()
    }

    pub(super) fn function(&mut self, function: &ast::Function, span: Span) {
        self.require_top_level("fn", span);
        let id = self
            .context
            .functions
            .get(&function.name.span)
            .copied()
            .unwrap_or_else(|| self.declare(function));
        let signature = self.environment.signatures[id.0].clone();
        let outer_frame = std::mem::take(&mut self.context.frame_size);
        let was_in_function = std::mem::replace(&mut self.context.in_function, true);
        let mut body = self.scoped(|this| {
            for ((name, _), &(_, ty)) in function.parameters.iter().zip(&signature.params) {
                this.bind_slot(name, ty);
            }
            this.block(&function.body, function.result.is_some())
        });
        self.context.in_function = was_in_function;
        if let Some(written) = &function.result {
            let promise = (written.span, "the function promises this result");
            match body.result.take() {
                Some(result) => body.result = Some(self.expect(result, signature.result, Some(promise))),
                None if signature.result == Type::UNKNOWN => {}
                None => {
                    let last = function.body.statements.last().map_or(function.body.span, |last| last.span);
                    self.report(
                        Diagnostic::error(
                            Code::TypeMismatch,
                            format!("`{}` does not end with its result", signature.name),
                        )
                        .at(last, format!("expected {} as the last expression", signature.result.described()))
                        .at(promise.0, promise.1),
                    );
                }
            }
        }
        let frame_size = std::mem::replace(&mut self.context.frame_size, outer_frame);
        self.program.functions.push((id, Arc::new(ir::Function { name: signature.name, frame_size, body })));
    }
}
