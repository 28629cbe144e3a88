//! The built-ins that exercises need: partial credit, and questions about an answer's form.

mod derivations;
mod form;
mod languages;
mod sameness;

use std::cmp::Ordering;

pub use sameness::why_unlike;

use super::{Builtin, Call, Param};
use crate::diagnostic::Code;
use crate::fault::{Credit, Fault, Outcome};
use crate::types::Type;
use crate::value::Value;

pub static TABLES: &[&[Builtin]] =
    &[TABLE, derivations::TABLE, form::TABLE, languages::TABLE, sameness::TABLE];

const SORTABLE: Param =
    Param::OneOf(&[Type::STRINGS, Type::INT.list(), Type::STRINGS.list(), Type::INT.list().list()]);

static TABLE: &[Builtin] = &[
    Builtin::new("credit", &[("part", Param::INT), ("whole", Param::INT)], Type::NOTHING, credit).doc(
        "Ends a test, and gives it `part` in `whole` of its points, to two decimals. A part below 0 or a whole of 0 \
         gives none, and a part above the whole gives all. The test passes only with all of them.",
        "test \"members\" 4 {\n  let words = [ε, \"ab\"]\n  credit(len([w for w in words if w in /(ab)*/]), len(words))\n}",
    ),
    Builtin::same_type("sort", &[("xs", SORTABLE)], |call| {
        let items = call[0].as_list();
        call.budget.reserve::<Value>(2 * items.len())?;
        call.budget.spend(64 * items.len())?;
        let mut items = items.to_vec();
        items.sort_by(order);
        Ok(items.into_iter().collect())
    })
    .doc(
        "The items in the order of `<`. Lists are ordered by their first items that differ.",
        r#"assert sort(["q", "p"]) == ["p", "q"] and sort([[2], [1, 3]]) == [[1, 3], [2]]"#,
    ),
];

fn credit(call: &mut Call<'_>) -> Outcome<Value> {
    let (part, whole) = (call[0].as_int().clone(), call[1].as_int().clone());
    if whole.is_negative() {
        return Err(call.reject(1, Code::OutOfRange, "this number cannot be negative").into());
    }
    Err(Fault::Credit(Box::new(Credit { part, whole, span: call.span, shortfall: None })))
}

fn order(left: &Value, right: &Value) -> Ordering {
    match (left, right) {
        (Value::Int(left), Value::Int(right)) => left.cmp(right),
        (Value::List(left), Value::List(right)) => {
            let mut orders = left.iter().zip(right.iter()).map(|(left, right)| order(left, right));
            orders.find(|order| order.is_ne()).unwrap_or(left.len().cmp(&right.len()))
        }
        _ => (**left.as_text()).cmp(right.as_text()),
    }
}
