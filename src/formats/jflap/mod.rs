//! JFLAP's `.jff`.

use crate::diagnostic::Diagnostics;
use crate::source::SourceFile;
use crate::theory::budget::Budget;
use crate::value::Value;

pub fn read(_file: &SourceFile, _budget: &Budget, _diagnostics: &mut Diagnostics) -> Option<Value> {
    todo!()
}

pub fn write(_value: &Value, _out: &mut dyn std::io::Write, _budget: &Budget) -> crate::fault::Outcome<()> {
    todo!()
}
