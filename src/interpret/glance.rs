//! Simple expressions, worked out without making a value for each part: small integers, truth values as 0 and 1,
//! and words of ASCII as their bytes.
//!
//! A glance changes nothing, so it may give up on whatever is out of the ordinary, such as an overflow, a position
//! that does not exist or an accent. The expression is then evaluated in full, which also words any error.

use smallvec::SmallVec;

use super::Interpreter;
use super::expressions::length;
use crate::ir::{BuiltinCall, Expr, ExprKind, Slot, Step};
use crate::library::Primitive;
use crate::types::Type;
use crate::value::{Int, Value};

/// A glance spends nothing of the budget, so it goes through no longer word.
const LONGEST_WORD: usize = 256;

/// Room for a word that is not a part of some value.
type Scratch = SmallVec<[u8; 64]>;

#[inline(always)]
pub(super) fn calculate(primitive: Primitive, left: i64, right: i64) -> Option<i64> {
    match primitive {
        Primitive::Add => left.checked_add(right),
        Primitive::Subtract => left.checked_sub(right),
        Primitive::Multiply => left.checked_mul(right),
        Primitive::Divide if right > 0 => Some(left.div_euclid(right)),
        Primitive::Remainder if right > 0 => Some(left.rem_euclid(right)),
        Primitive::Less => Some((left < right).into()),
        Primitive::AtMost => Some((left <= right).into()),
        _ => None,
    }
}

#[inline(always)]
pub(super) fn small(value: &Value) -> Option<i64> {
    if let Value::Int(Int::Small(it)) = value {
        return Some(*it);
    }
    if let Value::Bool(it) = value { Some((*it).into()) } else { None }
}

impl Interpreter<'_> {
    /// An integer or a truth value.
    #[inline(always)]
    pub(super) fn glance(&self, expr: &Expr) -> Option<i64> {
        if let Some(Step { primitive, local, constant }) = expr.step {
            let Value::Int(Int::Small(left)) = self.locals[self.frame + usize::from(local)] else {
                return None;
            };
            return calculate(primitive, left, constant.into());
        }
        match &*expr.kind {
            ExprKind::Constant(value) => small(value),
            ExprKind::Load(Slot::Local(index)) => small(&self.locals[self.frame + index]),
            _ => self.glance_inside(expr),
        }
    }

    fn glance_inside(&self, expr: &Expr) -> Option<i64> {
        match &*expr.kind {
            ExprKind::Builtin(call) => match (call.builtin.primitive?, &call.arguments[..]) {
                (primitive, [left, right]) if primitive.is_arithmetic() => {
                    calculate(primitive, self.glance(left)?, self.glance(right)?)
                }
                (Primitive::Length, [whole]) if let Some(whole) = self.stored(whole) => {
                    Some(length(whole) as i64)
                }
                _ => self.ask_of_words(call),
            },
            ExprKind::Equal(left, right) if left.ty == Type::STRING => {
                self.are_one_word(left, right).map(i64::from)
            }
            ExprKind::Equal(left, right) => Some((self.glance(left)? == self.glance(right)?).into()),
            ExprKind::Not(operand) => Some(1 - self.glance(operand)?),
            ExprKind::And(left, right) => {
                if self.glance(left)? == 0 {
                    Some(0)
                } else {
                    self.glance(right)
                }
            }
            ExprKind::Or(left, right) => {
                if self.glance(left)? == 1 {
                    Some(1)
                } else {
                    self.glance(right)
                }
            }
            _ => small(self.stored(expr)?),
        }
    }

    /// A value that exists already: a constant, a variable, or an item of such a list.
    #[inline(always)]
    pub(super) fn stored<'v>(&'v self, expr: &'v Expr) -> Option<&'v Value> {
        match &*expr.kind {
            ExprKind::Constant(value) => Some(value),
            ExprKind::Load(Slot::Local(index)) => Some(&self.locals[self.frame + index]),
            ExprKind::Load(Slot::Global(index)) => self.globals.get(*index)?.as_ref(),
            ExprKind::Index(list, index) if list.ty != Type::STRING => self.item(list, index),
            _ => None,
        }
    }

    fn item<'v>(&'v self, list: &'v Expr, index: &Expr) -> Option<&'v Value> {
        let Value::List(items) = self.stored(list)? else { return None };
        items.get(self.position(index)?)
    }

    #[inline(always)]
    fn position(&self, expr: &Expr) -> Option<usize> {
        self.glance(expr)?.try_into().ok()
    }

    #[inline(never)]
    fn are_one_word(&self, left: &Expr, right: &Expr) -> Option<bool> {
        let (mut first, mut second) = (Scratch::new(), Scratch::new());
        Some(match (self.short_word(left, &mut first)?, self.word(right, &mut second)?) {
            ([left], [right]) => left == right,
            (left, right) => left == right,
        })
    }

    #[inline(never)]
    fn ask_of_words(&self, call: &BuiltinCall) -> Option<i64> {
        let (mut first, mut second) = (Scratch::new(), Scratch::new());
        let word = self.short_word(&call.arguments[0], &mut first)?;
        match call.builtin.primitive? {
            Primitive::Length => Some(word.len() as i64),
            Primitive::Decimal => str::from_utf8(word).ok()?.parse().ok(),
            Primitive::Count => match self.word(&call.arguments[1], &mut second)? {
                [symbol] => Some(word.iter().filter(|&it| it == symbol).count() as i64),
                _ => None,
            },
            Primitive::Occurs => {
                let (head, whole) = (word.first()?, self.short_word(&call.arguments[1], &mut second)?);
                Some(whole.windows(word.len()).any(|part| part[0] == *head && part == word).into())
            }
            _ => None,
        }
    }

    /// A string, as a value.
    #[inline(never)]
    pub(super) fn glance_at_word(&self, expr: &Expr) -> Option<Value> {
        Some(str::from_utf8(self.short_word(expr, &mut Scratch::new())?).ok()?.into())
    }

    #[inline(always)]
    fn short_word<'w>(&'w self, expr: &'w Expr, scratch: &'w mut Scratch) -> Option<&'w [u8]> {
        self.word(expr, scratch).filter(|word| word.len() <= LONGEST_WORD)
    }

    #[inline(always)]
    fn word<'w>(&'w self, expr: &'w Expr, scratch: &'w mut Scratch) -> Option<&'w [u8]> {
        match self.stored(expr) {
            Some(Value::String(text)) => text.as_ascii(),
            Some(_) => None,
            None => self.make_word(expr, scratch),
        }
    }

    fn make_word<'w>(&'w self, expr: &'w Expr, scratch: &'w mut Scratch) -> Option<&'w [u8]> {
        let call = match &*expr.kind {
            ExprKind::Index(whole, index) => {
                return self.word(whole, scratch)?.get(self.position(index)?).map(std::slice::from_ref);
            }
            ExprKind::Slice(whole, range) => {
                let end = self.position(&range.to)?.checked_add(range.inclusive.into())?;
                return self.word(whole, scratch)?.get(self.position(&range.from)?..end);
            }
            ExprKind::Builtin(call) => call,
            _ => return None,
        };
        let mut inner = Scratch::new();
        let word = self.short_word(&call.arguments[0], &mut inner)?;
        match call.builtin.primitive? {
            // A Windows line end stays in its order.
            Primitive::Reverse if !word.contains(&b'\r') => {
                scratch.extend_from_slice(word);
                scratch.reverse();
            }
            Primitive::Concatenate => {
                scratch.extend_from_slice(word);
                scratch.extend_from_slice(self.short_word(&call.arguments[1], &mut Scratch::new())?);
            }
            Primitive::Repeat => {
                let length = word.len().checked_mul(self.position(&call.arguments[1])?)?;
                (length <= LONGEST_WORD)
                    .then(|| scratch.extend(word.iter().copied().cycle().take(length)))?;
            }
            _ => return None,
        }
        Some(scratch)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_on_words_gives_what_integers_of_any_size_give_or_nothing() {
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
            check(Primitive::Less, |left, right| Int::Small((left < right).into()));
            check(Primitive::AtMost, |left, right| Int::Small((left <= right).into()));
        }
    }
}
