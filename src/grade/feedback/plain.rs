//! Feedback on an answer that is a word, a number or a list.
//!
//! There the value that a test expects is the whole solution, so only what the student wrote is shown.

use super::Feedback;
use crate::fault::{Finding, Operand};
use crate::grade::origins::Origin;
use crate::print::brief;
use crate::value::Value;

impl Feedback<'_> {
    /// The name and the value of the first plain answer that something depends on.
    pub(super) fn plain_answer(&self, origin: &Origin) -> Option<(&str, &Value)> {
        let mut answers = origin
            .givens
            .iter()
            .filter_map(|&slot| Some((self.exercise.name_in(slot)?, self.memory.global(slot)?)));
        answers.find(|(_, value)| value.model().is_none())
    }

    pub(super) fn about_a_plain_answer(&self, finding: &Finding, name: &str, answer: &Value) -> String {
        self.about_an_operand(finding, name, answer)
            .unwrap_or_else(|| format!("`{name}` is {}, which is not right", brief(answer)))
    }

    fn about_an_operand(&self, finding: &Finding, name: &str, answer: &Value) -> Option<String> {
        let origin = |operand: &Operand| self.dependencies.origin(operand.span).filter(|it| it.is_students());
        let (position, own) = finding.operands.iter().enumerate().find(|(_, it)| origin(it).is_some())?;
        let other = finding
            .operands
            .iter()
            .rev()
            .nth(position)
            .filter(|_| finding.operands.len() == 2)
            .map(|it| &it.value);
        let is_written = is_part_of(&own.value, answer);
        let shown = brief(&own.value);
        Some(match (finding.question, &own.value, other) {
            (_, Value::Int(_), Some(wanted @ Value::Int(_))) if origin(own)?.maker == Some("len") => {
                let relation = super::relation(finding, position == 0)?;
                format!("for `{name}`, `len` gives {shown}, and should {relation} {}", brief(wanted))
            }
            ("==", Value::List(own), Some(Value::List(wanted))) if !finding.answer => {
                format!("in `{name}`, {}", wrong_item(own, wanted, answer))
            }
            _ if !is_written => return None,
            ("in", Value::String(_), Some(language)) if position == 0 && language.model().is_some() => {
                match finding.answer {
                    true => format!("{shown} is in a language that it should not be in"),
                    false => format!("{shown} is not in the language that it should be in"),
                }
            }
            ("<" | "<=", Value::Int(_), _) => {
                format!(
                    "{shown} is too {}",
                    if finding.answer == (position == 0) { "small" } else { "large" }
                )
            }
            (_, Value::String(_) | Value::Int(_), _) if matches!(answer, Value::List(_)) => {
                format!("in `{name}`, {shown} is not right")
            }
            _ => return None,
        })
    }
}

/// Whether each word and number in a value is one that the student wrote.
fn is_part_of(value: &Value, answer: &Value) -> bool {
    match (value, answer) {
        (Value::List(items), _) => items.iter().take(1000).all(|item| is_part_of(item, answer)),
        (_, Value::List(items)) => items.iter().any(|item| is_part_of(value, item)),
        _ => is_same(value, answer),
    }
}

fn is_same(left: &Value, right: &Value) -> bool {
    left.plainly_equals(right, &Default::default()) == Ok(true)
}

/// Where two lists first part. In a table, that is the row and the cell.
fn wrong_item(own: &[Value], wanted: &[Value], answer: &Value) -> String {
    let at = own.iter().zip(wanted).take_while(|(own, wanted)| is_same(own, wanted)).count();
    let has_lists = |items: &[Value]| items.iter().any(|item| matches!(item, Value::List(_)));
    let is_among = |item: &Value, items: &[Value]| items.iter().any(|other| is_same(item, other));
    match (own.get(at), wanted.get(at)) {
        (Some(Value::List(own)), Some(Value::List(wanted))) if has_lists(own) || has_lists(wanted) => {
            format!("row {}, {}", at + 1, wrong_item(own, wanted, answer))
        }
        (Some(item), _) if own.len() >= wanted.len() || !is_among(item, wanted) => {
            let shown = if is_part_of(item, answer) { format!(", {},", brief(item)) } else { String::new() };
            format!("item {}{shown} is {}", at + 1, if at < wanted.len() { "wrong" } else { "one too many" })
        }
        (_, Some(Value::List(row))) if has_lists(row) => format!("row {} is missing", at + 1),
        _ => format!("item {} is missing", at + 1),
    }
}
