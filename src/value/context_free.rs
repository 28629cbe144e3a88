//! Context-free languages as values.

use std::io::Write;

use super::{Answer, Model, Value};
use crate::document::Drawable;
use crate::fault::Outcome;
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::Budget;
use crate::types::Type;

#[derive(Clone, Debug)]
pub enum ContextFree {}

impl Model for ContextFree {
    fn ty(&self) -> Type {
        match *self {}
    }
    fn alphabet(&self) -> &Alphabet {
        match *self {}
    }
    fn over(&self, _: &Alphabet, _: &Budget) -> Outcome<Value> {
        match *self {}
    }
    fn describe(&self) -> String {
        match *self {}
    }
    fn write(&self, _: Option<&str>, _: &mut dyn Write, _: &Budget) -> Outcome<()> {
        match *self {}
    }
    fn answer(&self, _: &str, _: u64, _: &Budget) -> Outcome<Answer> {
        match *self {}
    }
    fn drawable(&self) -> Option<&dyn Drawable> {
        match *self {}
    }
}

/// A regular or context-free language as a `grammar` or a `pda`.
pub fn convert(_value: &Value, _to: Type, _budget: &Budget) -> Outcome<Value> {
    todo!()
}

impl ContextFree {
    /// The machine read another way, for `auto accepts --acceptance`, if that way applies to it.
    pub fn with_acceptance(&self, _acceptance: &str) -> Option<Value> {
        match *self {}
    }
}
