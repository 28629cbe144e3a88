//! Diagrams and parse trees as `.svg`, `.dot` and `.tex`.

use crate::theory::budget::Budget;
use crate::value::Value;

pub fn write(
    _value: &Value,
    _format: super::Format,
    _out: &mut dyn std::io::Write,
    _budget: &Budget,
) -> crate::fault::Outcome<()> {
    todo!()
}
