//! Making a set-builder's language, and answering the questions that its search asks later.

use std::any::Any;
use std::sync::Arc;

use unicode_segmentation::UnicodeSegmentation;

use super::Interpreter;
use crate::diagnostic::{Code, Diagnostic};
use crate::fault::Outcome;
use crate::ir::{Question, SetBuilderTemplate};
use crate::source::Span;
use crate::theory::alphabet::Alphabet;
use crate::theory::described::{Form, Given, Language, SetBuilder};
use crate::value::described::Described;
use crate::value::{Int, Value};

/// The search keeps its numbers in machine words, with room to spare.
const MOST_BITS: u64 = 60;

/// The questions, and the local variables as they were where the set-builder is written.
struct Closure {
    questions: Arc<[Question]>,
    frame: Vec<Value>,
}

impl Interpreter<'_> {
    pub(super) fn set_builder(&mut self, template: &SetBuilderTemplate, span: Span) -> Outcome<Value> {
        let (mut alphabet, mut languages) = (template.alphabet.clone(), Vec::new());
        for language in &template.languages {
            let language = self.evaluate(language)?.to_language(self.budget)?;
            alphabet = alphabet.union(language.alphabet());
            languages.push(language);
        }
        let mut values = Vec::new();
        for (_, expr) in &template.givens {
            match values.push_mut(self.evaluate(expr)?) {
                Value::String(text) if alphabet.split(text).is_none() => {
                    alphabet = alphabet.union(&Alphabet::new(text.graphemes(true)));
                }
                _ => {}
            }
        }
        let mut givens = Vec::new();
        for ((variable, expr), value) in template.givens.iter().zip(&values) {
            let given = match value {
                Value::Int(int @ Int::Small(small)) if int.bits() <= MOST_BITS => Some(Given::Number(*small)),
                Value::Int(_) => None,
                _ => alphabet.split(value.as_text()).map(Given::Word),
            };
            let unfit = || {
                let message = if matches!(value, Value::Int(_)) {
                    "this number is too large for a set-builder"
                } else {
                    "this word does not split into symbols"
                };
                Diagnostic::error(Code::OutOfRange, message)
                    .at(expr.span, format!("this is {}", crate::print::brief(value)))
            };
            givens.push((*variable, given.ok_or_else(unfit)?));
        }
        let frame =
            if template.questions.is_empty() { Vec::new() } else { self.locals[self.frame..].to_vec() };
        let closure = Arc::new(Closure { questions: template.questions.clone(), frame });
        let builder = SetBuilder::new(template.formula.clone(), givens, languages, closure);
        let language = Language::new(Form::Builder(builder), &alphabet);
        Ok(Described { language, text: self.sources.text(span).into() }.into())
    }

    pub(super) fn answer(
        &mut self,
        context: &(dyn Any + Send + Sync),
        index: usize,
        values: Vec<Value>,
    ) -> Outcome<bool> {
        let Closure { questions, frame } = context.downcast_ref().expect("the interpreter made the context");
        let caller = std::mem::replace(&mut self.frame, self.locals.len());
        self.locals.extend_from_slice(frame);
        questions[index].slots.iter().zip(values).for_each(|(&slot, value)| self.assign(slot, value));
        let answer = self.holds(&questions[index].condition);
        self.locals.truncate(self.frame);
        self.frame = caller;
        answer
    }
}
