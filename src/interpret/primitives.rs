//! Operations that are too cheap to be worth a call of their row: those on small integers, and joining lists.
//!
//! Moving a `Value` from call to call costs more than arithmetic does. So *reckoning* an expression gives a small
//! integer in a register, and parks any other outcome in the interpreter. Whatever is out of the ordinary, such as
//! an overflow or a division by zero, is left to the row.

use std::sync::Arc;

use super::{Interpreter, placed};
use crate::fault::Outcome;
use crate::ir::{BuiltinCall, Expr, ExprKind, Slot};
use crate::library::Primitive;
use crate::source::Span;
use crate::stack;
use crate::types::Type;
use crate::value::{Int, Value};

/// Reckoning takes little stack, so only one level in so many looks at how much is left.
const LEVELS_PER_LOOK_AT_STACK: usize = 8;

#[inline(always)]
fn calculate(primitive: Primitive, left: i64, right: i64) -> Option<i64> {
    match primitive {
        Primitive::Add => left.checked_add(right),
        Primitive::Subtract => left.checked_sub(right),
        Primitive::Multiply => left.checked_mul(right),
        Primitive::Divide if right > 0 => Some(left.div_euclid(right)),
        Primitive::Remainder if right > 0 => Some(left.rem_euclid(right)),
        _ => None,
    }
}

#[inline(always)]
fn small(value: &Value) -> Option<i64> {
    if let Value::Int(Int::Small(it)) = value { Some(*it) } else { None }
}

impl Interpreter<'_> {
    /// Evaluates an expression. `None` means that its outcome is parked.
    #[inline(always)]
    pub(super) fn reckon(&mut self, expr: &Expr) -> Option<i64> {
        let at_hand = match &*expr.kind {
            ExprKind::Constant(value) => small(value),
            ExprKind::Load(Slot::Local(index)) => small(&self.locals[self.frame + index]),
            _ => None,
        };
        at_hand.or_else(|| self.reckon_nested(expr))
    }

    fn reckon_nested(&mut self, expr: &Expr) -> Option<i64> {
        use Primitive::{Add, Divide, Multiply, Remainder, Subtract};
        self.depth += 1;
        let small = match &*expr.kind {
            _ if self.depth.is_multiple_of(LEVELS_PER_LOOK_AT_STACK) => self.reckon_deeper(expr),
            ExprKind::Call { function, arguments } => self.call_with(*function, arguments, expr.span),
            ExprKind::Builtin(call)
                if let Some(primitive @ (Add | Subtract | Multiply | Divide | Remainder)) =
                    call.builtin.primitive =>
            {
                let operands = self.reckon_both(&call.arguments[0], &call.arguments[1]);
                let result = operands.and_then(|(left, right)| calculate(primitive, left, right));
                result.or_else(|| self.leave_to_row(call, operands, expr.span))
            }
            _ => self.reckon_plainly(expr),
        };
        self.depth -= 1;
        small
    }

    #[inline(never)]
    fn reckon_deeper(&mut self, expr: &Expr) -> Option<i64> {
        stack::deeper(|| self.reckon_nested(expr))
    }

    #[inline(never)]
    fn reckon_plainly(&mut self, expr: &Expr) -> Option<i64> {
        let outcome = self.evaluate(expr);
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
        self.parked = Some(self.unpark(None).and_then(|parked| match left {
            Some(left) => Ok(Value::from_iter([Int::Small(left).into(), parked])),
            None => Ok(Value::from_iter([parked, self.evaluate(right)?])),
        }));
        None
    }

    #[cold]
    fn leave_to_row(&mut self, call: &BuiltinCall, operands: Option<(i64, i64)>, span: Span) -> Option<i64> {
        let operands = operands.map_or_else(
            || self.unpark(None),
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

    /// The outcome of a reckoning.
    #[inline(always)]
    pub(super) fn unpark(&mut self, small: Option<i64>) -> Outcome<Value> {
        match small {
            Some(small) => Ok(Value::Int(Int::Small(small))),
            None => self.parked.take().expect("what is not a small integer is parked"),
        }
    }

    /// A call of a function, or of a row that is arithmetic.
    #[inline]
    pub(super) fn evaluate_by_reckoning(&mut self, expr: &Expr) -> Outcome<Value> {
        match self.reckon_nested(expr) {
            None => self.unpark(None).map_err(|fault| placed(fault, "this expression", expr.span)),
            small => self.unpark(small),
        }
    }

    #[inline(always)]
    pub(super) fn holds(&mut self, condition: &Expr) -> Outcome<bool> {
        match &*condition.kind {
            ExprKind::Equal(left, right) if left.ty == Type::INT && right.ty == Type::INT => {
                match self.reckon_both(left, right) {
                    Some((left, right)) => Ok(left == right),
                    None => self.compare_parked(Int::eq),
                }
            }
            ExprKind::Builtin(call)
                if let Some(primitive @ (Primitive::Less | Primitive::AtMost)) = call.builtin.primitive =>
            {
                match self.reckon_both(&call.arguments[0], &call.arguments[1]) {
                    Some((left, right)) => {
                        Ok(left < right || (left == right && primitive == Primitive::AtMost))
                    }
                    None => self.compare_parked(if primitive == Primitive::Less { Int::lt } else { Int::le }),
                }
            }
            _ => self.holds_plainly(condition),
        }
    }

    #[inline(never)]
    fn holds_plainly(&mut self, condition: &Expr) -> Outcome<bool> {
        Ok(self.evaluate(condition)?.as_bool())
    }

    #[cold]
    fn compare_parked(&mut self, relation: fn(&Int, &Int) -> bool) -> Outcome<bool> {
        let both = self.unpark(None)?;
        Ok(relation(both.as_list()[0].as_int(), both.as_list()[1].as_int()))
    }

    /// A call of a row that is a primitive.
    pub(super) fn primitive(
        &mut self,
        primitive: Primitive,
        call: &BuiltinCall,
        expr: &Expr,
    ) -> Outcome<Value> {
        match primitive {
            Primitive::Length => Ok(super::expressions::length(&self.evaluate(&call.arguments[0])?).into()),
            Primitive::Join => {
                let (left, right) = (self.evaluate(&call.arguments[0])?, self.evaluate(&call.arguments[1])?);
                self.join(call, left, right, expr.span)
            }
            Primitive::Less | Primitive::AtMost => Ok(self.holds(expr)?.into()),
            _ => self.evaluate_by_reckoning(expr),
        }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_primitive_gives_what_integers_of_any_size_give_or_nothing() {
        let edges = [i64::MIN, i64::MIN + 1, -7, -2, -1, 0, 1, 2, 7, 1 << 32, i64::MAX];
        for (left, right) in edges.into_iter().flat_map(|left| edges.map(|right| (left, right))) {
            let check = |primitive, plain: fn(&Int, &Int) -> Int| match calculate(primitive, left, right) {
                Some(result) => assert_eq!(Int::Small(result), plain(&Int::Small(left), &Int::Small(right))),
                None => assert!(right <= 0 || left.unsigned_abs().max(right.unsigned_abs()) > 7),
            };
            check(Primitive::Add, Int::plus);
            check(Primitive::Subtract, Int::minus);
            check(Primitive::Multiply, Int::times);
            check(Primitive::Divide, Int::quotient);
            check(Primitive::Remainder, Int::remainder);
        }
    }
}
