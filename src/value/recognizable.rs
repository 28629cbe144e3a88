//! Recognizable languages and transducers as values.

use std::io::Write;

use super::{Answer, Model, Value};
use crate::document::Drawable;
use crate::fault::Outcome;
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::Budget;
use crate::types::Type;

#[derive(Clone, Debug)]
pub enum Recognizable {}

impl Model for Recognizable {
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

#[derive(Clone, Debug)]
pub enum Transducer {}

impl Model for Transducer {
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

impl Recognizable {
    /// The machine read another way, for `auto accepts --acceptance`, if that way applies to it.
    pub fn with_acceptance(&self, _acceptance: &str) -> Option<Value> {
        match *self {}
    }
}
