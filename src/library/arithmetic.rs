//! Integers.

use num_integer::Integer;

use super::{Builtin, Call, Param, Primitive};
use crate::diagnostic::{Code, Diagnostic};
use crate::fault::Outcome;
use crate::syntax;
use crate::types::Type;
use crate::value::{Int, Value};

/// One multiplication or printing cannot be interrupted, and past this size takes over a second.
const MOST_BITS: u64 = 1 << 24;

const TWO_INTS: &[(&str, Param)] = &[("a", Param::INT), ("b", Param::INT)];

pub static TABLE: &[Builtin] = &[
    Builtin::new("+", TWO_INTS, Type::INT, |call| Ok(left(call).plus(right(call)).into()))
        .primitive(Primitive::Add)
        .doc("The sum. Integers have any size.", "assert 2^64 + 1 == 18446744073709551617"),
    Builtin::new("-", TWO_INTS, Type::INT, |call| Ok(left(call).minus(right(call)).into()))
        .primitive(Primitive::Subtract)
        .doc("The difference, or the negative. On languages, `-` is `difference`.", "assert 1 - 3 == -2"),
    Builtin::new("-", &[("a", Param::INT)], Type::INT, |call| Ok(Int::Small(0).minus(left(call)).into())),
    Builtin::new("*", TWO_INTS, Type::INT, |call| {
        afford(call, left(call).bits() + right(call).bits())?;
        Ok(left(call).times(right(call)).into())
    })
    .primitive(Primitive::Multiply)
    .doc("The product.", "assert 6 * 7 == 42"),
    Builtin::new("div", TWO_INTS, Type::INT, |call| Ok(left(call).quotient(divisor(call)?).into()))
        .primitive(Primitive::Divide)
        .doc("The quotient, rounded down.", "assert div(7, 2) == 3 and div(-7, 2) == -4"),
    Builtin::new("%", TWO_INTS, Type::INT, |call| Ok(left(call).remainder(divisor(call)?).into()))
        .primitive(Primitive::Remainder)
        .doc("The remainder that goes with `div`.", "assert -7 % 2 == 1"),
    Builtin::new("^", TWO_INTS, Type::INT, power)
        .doc("The power. It groups to the right.", "assert 2^3^2 == 512"),
    Builtin::new("<", TWO_INTS, Type::BOOL, |call| Ok((left(call) < right(call)).into()))
        .primitive(Primitive::Less)
        .doc("Less than. `>` is the same with its sides exchanged.", "assert 1 < 2 and 2 > 1"),
    Builtin::new("<=", TWO_INTS, Type::BOOL, |call| Ok((left(call) <= right(call)).into()))
        .primitive(Primitive::AtMost)
        .doc("At most. `>=` is the same with its sides exchanged.", "assert 2 <= 2 and 3 ≥ 2"),
    Builtin::new("sum", &[("xs", Param::Is(Type::INT.list()))], Type::INT, |call| {
        Ok(call[0].as_list().iter().fold(Int::Small(0), |sum, item| sum.plus(item.as_int())).into())
    })
    .doc("The sum of a list.", "assert sum(1..4) == 10"),
    Builtin::new("int", &[("text", Param::STRING)], Type::INT, parse)
        .primitive(Primitive::Decimal)
        .doc("The number that a text spells in decimal.", r#"assert int("-12") == -12"#),
];

fn left<'a>(call: &Call<'a>) -> &'a Int {
    call.arguments[0].as_int()
}

fn right<'a>(call: &Call<'a>) -> &'a Int {
    call.arguments[1].as_int()
}

fn divisor<'a>(call: &Call<'a>) -> Outcome<&'a Int> {
    if *right(call) == Int::Small(0) {
        return Err(call.reject(1, Code::DivisionByZero, "division by zero").into());
    }
    call.budget.spend(left(call).bits() as usize / 64)?;
    Ok(right(call))
}

/// Refuses a result of this many binary digits if it is too large.
fn afford(call: &Call<'_>, bits: u64) -> Outcome<()> {
    if bits > MOST_BITS {
        let message = format!("the result of `{}` is too large", call.builtin.name);
        return Err(Diagnostic::error(Code::Limit, message)
            .note("an int has at most about five million decimal digits, whatever `--max-memory` allows")
            .into());
    }
    Ok(call.budget.spend(bits as usize / 64)?)
}

fn power(call: &mut Call<'_>) -> Outcome<Value> {
    let (base, exponent) = (left(call), call.natural(1)?);
    // 0, 1 and -1 stay small under any exponent.
    let exponent = match base.bits() {
        0 | 1 if exponent > 2 => 2 - usize::from(right(call).big().is_odd()),
        _ => exponent,
    };
    afford(call, base.bits().saturating_sub(1).saturating_mul(exponent as u64))?;
    let small = if let Int::Small(base) = base { base.checked_pow(exponent as u32) } else { None };
    Ok(small.map_or_else(|| base.big().pow(exponent as u32).into(), Int::Small).into())
}

fn parse(call: &mut Call<'_>) -> Outcome<Value> {
    let text = call.text(0).trim().replacen('−', "-", 1);
    let digits = text.strip_prefix(['-', '+']).unwrap_or(&text);
    afford(call, digits.len() as u64 * 3)?;
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(call.reject(0, Code::InvalidArgument, "this text is not a whole number").into());
    }
    let magnitude = syntax::digits::value(digits);
    Ok(Int::from(if text.starts_with('-') { -magnitude } else { magnitude }).into())
}
