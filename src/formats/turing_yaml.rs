//! turingmachine.io's YAML.

use crate::diagnostic::Diagnostics;
use crate::source::SourceFile;
use crate::theory::budget::Budget;
use crate::value::Value;

pub fn read(_file: &SourceFile, _budget: &Budget, _diagnostics: &mut Diagnostics) -> Option<Value> {
    todo!()
}
