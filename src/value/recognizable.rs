//! Recognizable languages and transducers as values.

use std::sync::Arc;

use super::{Answer, Model, Value};
use crate::diagnostic::wording;
use crate::document::Drawable;
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::{Budget, Stop};
use crate::theory::pushdown::Acceptance;
use crate::theory::transducer::{self, Mealy, Moore};
use crate::theory::turing::{Mpda, Run, Tm, Unrestricted, Verdict};
use crate::types::Type;

#[derive(Clone, Debug)]
pub enum Recognizable {
    Tm(Arc<Tm>),
    Mpda(Arc<Mpda>),
    Unrestricted(Arc<Unrestricted>),
}

#[derive(Clone, Debug)]
pub enum Transducer {
    Mealy(Arc<Mealy>),
    Moore(Arc<Moore>),
}

macro_rules! values_from {
    ($($class:ident::$kind:ident),*) => {$(
        impl From<$kind> for Value {
            fn from(it: $kind) -> Self {
                Value::$class($class::$kind(Arc::new(it)))
            }
        }
    )*};
}

values_from!(
    Recognizable::Tm,
    Recognizable::Mpda,
    Recognizable::Unrestricted,
    Transducer::Mealy,
    Transducer::Moore
);

impl Value {
    pub fn as_recognizable(&self) -> &Recognizable {
        let Value::Recognizable(it) = self else { self.mistyped() };
        it
    }

    pub fn as_tm(&self) -> &Tm {
        let Value::Recognizable(Recognizable::Tm(it)) = self else { self.mistyped() };
        it
    }

    pub fn as_transducer(&self) -> transducer::Transducer<'_> {
        let Value::Transducer(it) = self else { self.mistyped() };
        it.either()
    }
}

impl Recognizable {
    /// Whether every run is sure to reach a verdict: it is an `lba`, or a grammar in which no rule shortens.
    pub fn is_context_sensitive(&self) -> bool {
        match self {
            Recognizable::Tm(machine) => machine.is_bounded(),
            Recognizable::Mpda(_) => false,
            Recognizable::Unrestricted(grammar) => grammar.is_noncontracting(),
        }
    }

    /// The limit on a run for which the program names none. What is decidable is decided.
    pub fn default_limit(&self, max_steps: u64) -> u64 {
        if self.is_context_sensitive() { u64::MAX } else { max_steps }
    }

    pub fn run(&self, word: &str, limit: u64, budget: &Budget) -> Result<Run, Stop> {
        match self {
            Recognizable::Tm(machine) => machine.run(word, limit, budget),
            Recognizable::Mpda(machine) => machine.run(word, limit, budget),
            Recognizable::Unrestricted(grammar) => grammar.run(word, limit, budget),
        }
    }

    /// As [`Self::run`], where only the verdict matters. It ends early where a machine is proved never to halt.
    pub fn decide(&self, word: &str, limit: u64, budget: &Budget) -> Result<Run, Stop> {
        match self {
            Recognizable::Unrestricted(grammar) => grammar.decide(word, limit, budget),
            Recognizable::Tm(machine) => machine.decide(word, limit, budget),
            _ => self.run(word, limit, budget),
        }
    }

    /// The machine read another way, for `auto accepts --acceptance`, if that way applies to it.
    pub fn with_acceptance(&self, acceptance: &str) -> Option<Value> {
        match (self, acceptance) {
            (Recognizable::Tm(machine), "final" | "halt") => {
                Some(machine.with_halting_acceptance(acceptance == "halt").into())
            }
            (Recognizable::Mpda(machine), _) => {
                Some(Mpda { acceptance: Acceptance::named(acceptance)?, ..Mpda::clone(machine) }.into())
            }
            _ => None,
        }
    }

    /// The language as a `given`, under the alphabet in force. That replaces an inferred input alphabet,
    /// which holds the symbols that a machine writes for itself too.
    pub fn as_given(&self, alphabet: &Alphabet, budget: &Budget) -> Result<Value, Stop> {
        match self {
            Recognizable::Tm(machine) if machine.has_inferred_alphabet() => {
                Ok(machine.with_input(alphabet).into())
            }
            _ => self.over(alphabet, budget),
        }
    }
}

impl Model for Recognizable {
    fn ty(&self) -> Type {
        match self {
            Recognizable::Tm(_) => Type::TM,
            Recognizable::Mpda(_) => Type::MPDA,
            Recognizable::Unrestricted(_) => Type::UNRESTRICTED,
        }
    }

    fn alphabet(&self) -> &Alphabet {
        match self {
            Recognizable::Tm(machine) => machine.alphabet(),
            Recognizable::Mpda(machine) => machine.alphabet(),
            Recognizable::Unrestricted(grammar) => grammar.alphabet(),
        }
    }

    fn over(&self, symbols: &Alphabet, _: &Budget) -> Result<Value, Stop> {
        let wider = self.alphabet().union(symbols);
        Ok(match self {
            Recognizable::Tm(machine) => machine.over(&wider).into(),
            Recognizable::Mpda(machine) => machine.over(&wider).into(),
            Recognizable::Unrestricted(grammar) => grammar.over(&wider).into(),
        })
    }

    fn describe(&self) -> String {
        let (kind, count, thing) = match self {
            Recognizable::Tm(machine) => {
                (if machine.is_bounded() { "an lba" } else { "a tm" }, machine.size(), "state")
            }
            Recognizable::Mpda(machine) => ("an mpda", machine.size(), "state"),
            Recognizable::Unrestricted(grammar) => ("an unrestricted grammar", grammar.rules.len(), "rule"),
        };
        format!("{kind} with {}", wording::count(count, thing))
    }

    fn answer(&self, word: &str, max_steps: u64, budget: &Budget) -> Result<Answer, Stop> {
        Ok(match self.decide(word, self.default_limit(max_steps), budget)?.verdict {
            Verdict::Accept => Answer::Accept,
            Verdict::Reject => Answer::Reject,
            Verdict::Loop => Answer::Loop,
            Verdict::Limit => Answer::Limit,
        })
    }

    fn drawable(&self) -> Option<&dyn Drawable> {
        match self {
            Recognizable::Tm(machine) => Some(&**machine),
            Recognizable::Mpda(machine) => Some(&**machine),
            Recognizable::Unrestricted(_) => None,
        }
    }
}

impl Transducer {
    pub fn either(&self) -> transducer::Transducer<'_> {
        match self {
            Transducer::Mealy(machine) => transducer::Transducer::Mealy(machine),
            Transducer::Moore(machine) => transducer::Transducer::Moore(machine),
        }
    }
}

impl Model for Transducer {
    fn ty(&self) -> Type {
        match self {
            Transducer::Mealy(_) => Type::MEALY,
            Transducer::Moore(_) => Type::MOORE,
        }
    }

    fn alphabet(&self) -> &Alphabet {
        self.either().control().alphabet()
    }

    fn over(&self, symbols: &Alphabet, budget: &Budget) -> Result<Value, Stop> {
        let wider = self.alphabet().union(symbols);
        Ok(match self {
            Transducer::Mealy(machine) => machine.over(&wider, budget)?.into(),
            Transducer::Moore(machine) => machine.over(&wider, budget)?.into(),
        })
    }

    fn describe(&self) -> String {
        format!("a {} machine with {}", self.ty(), wording::count(self.either().control().size(), "state"))
    }

    fn answer(&self, word: &str, _: u64, budget: &Budget) -> Result<Answer, Stop> {
        Ok(self.either().translate(word, budget)?.map_or(Answer::Reject, Answer::Output))
    }

    fn drawable(&self) -> Option<&dyn Drawable> {
        match self {
            Transducer::Mealy(machine) => Some(&**machine),
            Transducer::Moore(machine) => Some(&**machine),
        }
    }
}
