//! What is written is held to JFLAP's own rules for a file, and must read back with the same language.

mod blocks;
mod round_trips;

use crate::diagnostic::Diagnostics;
use crate::source::Sources;
use crate::theory::budget::Budget;
use crate::value::{Answer, Value};

fn read(text: &str) -> Value {
    let file = Sources::default().add("test.jff", None, crate::source::normalize(text.to_owned()));
    let mut diagnostics = Diagnostics::default();
    super::read(&file, &Budget::default(), &mut diagnostics)
        .unwrap_or_else(|| panic!("{diagnostics:?} in {text}"))
}

fn written(value: &Value) -> String {
    let mut bytes = Vec::new();
    super::write(value, &mut bytes, &Budget::default()).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// A run that is proved endless rejects; `None` is a run that was not decided.
fn answer(value: &Value, word: &str, max_steps: u64) -> Option<Answer> {
    match value.model().unwrap().answer(word, max_steps, &Budget::default()).unwrap() {
        Answer::Limit => None,
        Answer::Loop => Some(Answer::Reject),
        answer => Some(answer),
    }
}
