//! Languages by description as values.

use std::sync::Arc;

use super::{Answer, Model, Value};
use crate::diagnostic::wording;
use crate::document::Drawable;
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::{Budget, Stop};
use crate::theory::described::{Failure, Form, Inquiry, Language};
use crate::types::Type;

/// A regex that is longer is not quoted in the text of a language.
const LONGEST_REGEX: usize = 200;

#[derive(Clone, Debug)]
pub struct Described {
    pub language: Language,
    /// How it was written.
    pub text: Arc<str>,
}

impl Model for Described {
    fn ty(&self) -> Type {
        Type::LANGUAGE
    }

    fn alphabet(&self) -> &Alphabet {
        self.language.alphabet()
    }

    fn over(&self, symbols: &Alphabet, _: &Budget) -> Result<Value, Stop> {
        Ok(Described { language: self.language.over(symbols), text: self.text.clone() }.into())
    }

    fn describe(&self) -> String {
        format!("a language over {}", wording::count(self.alphabet().len(), "symbol"))
    }

    /// With no program at hand, a condition that calls one of its functions has no verdict.
    fn answer(&self, word: &str, _: u64, budget: &Budget) -> Result<Answer, Stop> {
        let Some(word) = self.alphabet().split(word) else { return Ok(Answer::Reject) };
        match Inquiry::new(None, budget).has(&self.language, &word, self.alphabet()) {
            Ok(answer) => Ok(answer.into()),
            Err(Failure::Stop(stop)) => Err(stop),
            Err(_) => Ok(Answer::Limit),
        }
    }

    fn drawable(&self) -> Option<&dyn Drawable> {
        None
    }
}

impl Value {
    /// A regular, context-free or described language, in the form that all three share.
    pub fn to_language(&self, budget: &Budget) -> Result<Language, Stop> {
        Ok(match self {
            Value::Described(described) => described.language.clone(),
            Value::Regular(regular) => {
                let regular = regular.explicit(budget)?;
                let nfa = regular.automaton(budget)?.nfa_over(regular.alphabet(), budget)?.into_owned();
                Language::of(Form::Regular(Arc::new(nfa)))
            }
            _ => Language::of(Form::ContextFree(self.to_grammar(budget)?)),
        })
    }

    /// The same as a value of the type `language`.
    pub fn to_described(&self, budget: &Budget) -> Result<Described, Stop> {
        let text = self.as_expression().unwrap_or_else(|| {
            format!("the language of {}", self.model().map(Model::describe).unwrap_or_default())
        });
        Ok(Described { language: self.to_language(budget)?, text: text.into() })
    }

    /// A language as an expression, if it has a form as one.
    pub fn as_expression(&self) -> Option<String> {
        match self {
            Value::Described(described) => Some(described.text.to_string()),
            Value::Regular(super::regular::Regular::Regex(regex)) => {
                let text = regex.excerpt(regex.root(), LONGEST_REGEX);
                (text.len() < LONGEST_REGEX).then(|| format!("/{text}/"))
            }
            _ => None,
        }
    }
}

impl From<Described> for Value {
    fn from(it: Described) -> Self {
        Value::Described(Arc::new(it))
    }
}
