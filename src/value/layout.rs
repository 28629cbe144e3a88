//! A machine without the places that its author gave its states.

use super::Value;
use super::context_free::ContextFree;
use super::recognizable::{Recognizable, Transducer};
use super::regular::Regular;
use crate::theory::finite::{Dfa, Nfa};
use crate::theory::turing::Mpda;

impl Value {
    /// What has no states is returned as it is.
    pub fn without_layout(&self) -> Value {
        match self {
            Value::Regular(Regular::Dfa(it)) => Dfa::clone(it).with_names(it.names().unplaced()).into(),
            Value::Regular(Regular::Nfa(it)) => Nfa::clone(it).with_names(it.names().unplaced()).into(),
            Value::ContextFree(ContextFree::Pda(it)) => it.unplaced().into(),
            Value::ContextFree(ContextFree::Dpda(it)) => ContextFree::Dpda(it.unplaced().into()).into(),
            Value::Recognizable(Recognizable::Tm(it)) => it.unplaced().into(),
            Value::Recognizable(Recognizable::Mpda(it)) => {
                Mpda { names: it.names.unplaced(), ..Mpda::clone(it) }.into()
            }
            Value::Transducer(Transducer::Mealy(it)) => it.unplaced().into(),
            Value::Transducer(Transducer::Moore(it)) => it.unplaced().into(),
            _ => self.clone(),
        }
    }
}
