//! The claim that `prove` and `unrefuted` take. It is taken apart, and never evaluated.

use super::{Checker, impossible};
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{BuiltinCall, Expr, ExprKind};
use crate::library::proofs;
use crate::source::Span;
use crate::syntax::ast::{self, Binary, Comparison, Name};
use crate::types::Type;
use crate::value::proof::Claim;

impl Checker<'_> {
    /// A call of `function` on a claim, and perhaps an effort.
    pub(super) fn claim_call(
        &mut self,
        function: &Name,
        written: &ast::Expr,
        effort: Option<&ast::Expr>,
        span: Span,
    ) -> Expr {
        let Some((claim, operands)) = self.parts_of_claim(written) else {
            return self.failed(no_claim(&function.text, written), span);
        };
        let row = proofs::row(&function.text, claim);
        let mut arguments: Vec<Expr> = operands.into_iter().map(|operand| self.value(operand)).collect();
        let mut is_sound = true;
        for (argument, (_, param)) in arguments.iter().zip(row.params) {
            if argument.ty != Type::UNKNOWN && !param.accepts_type(argument.ty) {
                let message = format!("this claim is about {}", param.described().join(" or "));
                let error = Diagnostic::error(Code::TypeMismatch, message);
                self.report(error.at(argument.span, format!("this is {}", argument.ty.described())));
            }
            is_sound &= argument.ty != Type::UNKNOWN && param.accepts_type(argument.ty);
        }
        arguments.extend(effort.map(|effort| self.typed(effort, Type::INT)));
        match row.result.filter(|_| is_sound) {
            Some(ty) => {
                let call = BuiltinCall { builtin: row, arguments, alphabet: self.alphabet_in_force() };
                Expr::new(ExprKind::Builtin(call), ty, span)
            }
            None => impossible(arguments, span),
        }
    }

    fn parts_of_claim<'e>(&mut self, written: &'e ast::Expr) -> Option<(Claim, Vec<&'e ast::Expr>)> {
        Some(match self.as_operation(written)? {
            ("==", operands) => (Claim::Equal, operands),
            ("<=", operands) => (Claim::Included, operands),
            ("is_universal", operands) if operands.len() == 1 => (Claim::Universal, operands),
            ("is_unambiguous", operands) if operands.len() == 1 => (Claim::Unambiguous, operands),
            ("halts", operands) if operands.len() == 2 => (Claim::Halts, operands),
            ("is_empty", operands) if operands.len() == 1 => match self.as_operation(operands[0]) {
                Some(("intersect", both)) if both.len() == 2 => (Claim::Disjoint, both),
                _ => (Claim::Empty, operands),
            },
            _ => return None,
        })
    }

    /// The built-in that an expression applies, and to what.
    fn as_operation<'e>(&mut self, written: &'e ast::Expr) -> Option<(&'e str, Vec<&'e ast::Expr>)> {
        match &*written.kind {
            ast::ExprKind::Binary { operator, left, right, .. } => match operator {
                Binary::Compare(Comparison::Equal) => Some(("==", vec![left, right])),
                Binary::Compare(Comparison::LessOrEqual) => Some(("<=", vec![left, right])),
                Binary::Compare(Comparison::GreaterOrEqual) => Some(("<=", vec![right, left])),
                Binary::Intersect => Some(("intersect", vec![left, right])),
                _ => None,
            },
            ast::ExprKind::Call { function, arguments } if self.find_function(&function.text).is_none() => {
                Some((&function.text, arguments.iter().collect()))
            }
            _ => None,
        }
    }
}

fn no_claim(function: &str, written: &ast::Expr) -> Diagnostic {
    let error =
        Diagnostic::error(Code::TypeMismatch, format!("`{function}` takes a claim, written in place"))
            .at(written.span, "this is not one")
            .note(format!("the claims are {}", proofs::CLAIMS));
    match &*written.kind {
        ast::ExprKind::Binary { operator: Binary::Compare(Comparison::NotEqual), .. }
        | ast::ExprKind::Unary { operator: ast::Unary::Not, .. } => {
            error.help("claim the opposite, and see it refuted: `verdict(prove(A == B)) == \"refuted\"`")
        }
        _ => error,
    }
}
