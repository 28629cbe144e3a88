//! Integers and truth values that take more than a glance, such as sums of calls, and joining lists in place.
//!
//! Moving a `Value` from call to call costs more than arithmetic does. So *reckoning* an expression gives a small
//! integer in a register, 0 or 1 for a truth value, and parks any other outcome in the interpreter. Whatever is out
//! of the ordinary, such as an overflow or a division by zero, is left to the row.

use std::sync::Arc;

use super::glance::{calculate, small};
use super::{Interpreter, placed};
use crate::fault::Outcome;
use crate::ir::{BuiltinCall, Expr, ExprKind};
use crate::library::Primitive;
use crate::source::Span;
use crate::stack;
use crate::types::Type;
use crate::value::{Int, Value};

/// Reckoning takes little stack, so only one level in so many looks at how much is left.
const LEVELS_PER_LOOK_AT_STACK: usize = 8;

impl Interpreter<'_> {
    /// Evaluates an expression. `None` means that its outcome is parked.
    #[inline(always)]
    pub(super) fn reckon(&mut self, expr: &Expr) -> Option<i64> {
        if expr.is_simple()
            && let Some(small) = self.glance(expr)
        {
            return Some(small);
        }
        self.reckon_nested(expr)
    }

    fn reckon_nested(&mut self, expr: &Expr) -> Option<i64> {
        self.depth += 1;
        let small = match &*expr.kind {
            _ if self.depth.is_multiple_of(LEVELS_PER_LOOK_AT_STACK) => self.reckon_deeper(expr),
            ExprKind::Call { function, arguments } => self.call_with(*function, arguments, expr.span),
            ExprKind::Builtin(call)
                if let Some(primitive) = call.builtin.primitive.filter(Primitive::is_arithmetic) =>
            {
                let operands = self.reckon_both(&call.arguments[0], &call.arguments[1]);
                let result = operands.and_then(|(left, right)| calculate(primitive, left, right));
                result.or_else(|| self.leave_to_row(call, operands, expr.span))
            }
            _ => self.reckon_logic(expr),
        };
        self.depth -= 1;
        small
    }

    #[inline(never)]
    fn reckon_deeper(&mut self, expr: &Expr) -> Option<i64> {
        stack::deeper(|| self.reckon_nested(expr))
    }

    /// A truth value is parked only when it is a fault.
    #[inline(never)]
    fn reckon_logic(&mut self, expr: &Expr) -> Option<i64> {
        match &*expr.kind {
            ExprKind::Not(operand) => Some(1 - self.reckon(operand)?),
            ExprKind::And(left, right) => {
                if self.reckon(left)? == 0 {
                    Some(0)
                } else {
                    self.reckon(right)
                }
            }
            ExprKind::Or(left, right) => {
                if self.reckon(left)? == 1 {
                    Some(1)
                } else {
                    self.reckon(right)
                }
            }
            ExprKind::Equal(left, right) if left.ty == Type::INT && right.ty == Type::INT => {
                match self.reckon_both(left, right) {
                    Some((left, right)) => Some((left == right).into()),
                    None => self.compare_parked(),
                }
            }
            _ => self.reckon_in_full(expr),
        }
    }

    #[inline(never)]
    fn reckon_in_full(&mut self, expr: &Expr) -> Option<i64> {
        let may_be_a_word = expr.is_simple() && expr.ty != Type::INT && expr.ty != Type::BOOL;
        let outcome = if may_be_a_word { self.evaluate(expr) } else { self.evaluate_in_full(expr) };
        self.park(outcome)
    }

    /// Two integers. Unless both are small, they are parked as a list.
    #[inline(always)]
    fn reckon_both(&mut self, left: &Expr, right: &Expr) -> Option<(i64, i64)> {
        let Some(first) = self.reckon(left) else { return self.park_both(None, right) };
        match self.reckon(right) {
            Some(second) => Some((first, second)),
            None => self.park_both(Some(first), right),
        }
    }

    /// The first operand that is not small is parked, and `right` is still to do if that is the left one.
    #[cold]
    fn park_both(&mut self, left: Option<i64>, right: &Expr) -> Option<(i64, i64)> {
        self.parked = Some(self.take_parked().and_then(|parked| match left {
            Some(left) => Ok(Value::from_iter([Int::Small(left).into(), parked])),
            None => Ok(Value::from_iter([parked, self.evaluate(right)?])),
        }));
        None
    }

    #[cold]
    fn leave_to_row(&mut self, call: &BuiltinCall, operands: Option<(i64, i64)>, span: Span) -> Option<i64> {
        let operands = operands.map_or_else(
            || self.take_parked(),
            |both| Ok(<[i64; 2]>::from(both).map(Int::Small).into_iter().collect()),
        );
        let outcome = operands.and_then(|operands| self.builtin(call, operands.as_list(), span));
        self.park(outcome)
    }

    #[inline]
    pub(super) fn park(&mut self, outcome: Outcome<Value>) -> Option<i64> {
        let small = outcome.as_ref().ok().and_then(small);
        if small.is_none() {
            self.parked = Some(outcome);
        }
        small
    }

    fn take_parked(&mut self) -> Outcome<Value> {
        self.parked.take().expect("what is not small is parked")
    }

    /// The outcome of reckoning an expression of this type.
    #[inline(always)]
    pub(super) fn unpark(&mut self, small: Option<i64>, ty: Type) -> Outcome<Value> {
        small.map_or_else(|| self.take_parked(), |small| Ok(value_of(small, ty)))
    }

    #[inline]
    pub(super) fn evaluate_by_reckoning(&mut self, expr: &Expr) -> Outcome<Value> {
        match self.reckon(expr) {
            None => self.take_parked().map_err(|fault| placed(fault, "this expression", expr.span)),
            Some(small) => Ok(value_of(small, expr.ty)),
        }
    }

    #[inline(always)]
    pub(super) fn holds(&mut self, condition: &Expr) -> Outcome<bool> {
        match self.reckon(condition) {
            Some(truth) => Ok(truth == 1),
            None => self.take_parked().map(|value| value.as_bool()),
        }
    }

    #[cold]
    fn compare_parked(&mut self) -> Option<i64> {
        let equal = self.take_parked().map(|both| both.as_list()[0].as_int() == both.as_list()[1].as_int());
        self.park(equal.map(Value::from))
    }

    /// `left + right`, in place if nothing else holds the left list.
    #[inline(never)]
    pub(super) fn join(
        &mut self,
        call: &BuiltinCall,
        mut left: Value,
        right: Value,
        span: Span,
    ) -> Outcome<Value> {
        if let Value::List(items) = &mut left
            && let Some(items) = Arc::get_mut(items)
            && self.budget.grow(items, right.as_list().len()).is_ok()
        {
            self.budget.spend(right.as_list().len())?;
            items.extend_from_slice(right.as_list());
            return Ok(left);
        }
        self.builtin(call, &[left, right], span)
    }
}

#[inline(always)]
pub(super) fn value_of(small: i64, ty: Type) -> Value {
    if ty == Type::BOOL { Value::Bool(small == 1) } else { Value::Int(Int::Small(small)) }
}
