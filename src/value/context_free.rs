//! Context-free languages as values.

use std::sync::Arc;

use super::{Answer, Model, Value};
use crate::diagnostic::wording;
use crate::document::Drawable;
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::Grammar;
use crate::theory::pushdown::{Acceptance, Pda, PdaMethod};
use crate::types::Type;

#[derive(Clone, Debug)]
pub enum ContextFree {
    Grammar(Arc<Grammar>),
    Pda(Arc<Pda>),
    /// Known to be deterministic.
    Dpda(Arc<Pda>),
}

impl ContextFree {
    /// What `grammar(G)` gives.
    pub fn grammar(&self, budget: &Budget) -> Result<&Grammar, Stop> {
        match self {
            ContextFree::Grammar(grammar) => Ok(grammar),
            ContextFree::Pda(pda) | ContextFree::Dpda(pda) => pda.grammar(budget),
        }
    }

    /// The machine read another way, for `auto accepts --acceptance`, if that way applies to it.
    pub fn with_acceptance(&self, acceptance: &str) -> Option<Value> {
        let acceptance = Acceptance::named(acceptance)?;
        match self {
            ContextFree::Grammar(_) => None,
            ContextFree::Pda(pda) => Some(pda.accepting_by(acceptance).into()),
            ContextFree::Dpda(pda) => Some(ContextFree::Dpda(pda.accepting_by(acceptance).into()).into()),
        }
    }
}

impl Model for ContextFree {
    fn ty(&self) -> Type {
        match self {
            ContextFree::Grammar(_) => Type::GRAMMAR,
            ContextFree::Pda(_) => Type::PDA,
            ContextFree::Dpda(_) => Type::DPDA,
        }
    }

    fn alphabet(&self) -> &Alphabet {
        match self {
            ContextFree::Grammar(grammar) => grammar.alphabet(),
            ContextFree::Pda(pda) | ContextFree::Dpda(pda) => pda.alphabet(),
        }
    }

    fn over(&self, symbols: &Alphabet, budget: &Budget) -> Result<Value, Stop> {
        let wider = self.alphabet().union(symbols);
        Ok(Value::ContextFree(match self {
            _ if wider == *self.alphabet() => self.clone(),
            ContextFree::Grammar(grammar) => {
                ContextFree::Grammar(grammar.within(budget)?.over(&wider).into())
            }
            ContextFree::Pda(pda) => ContextFree::Pda(pda.within(budget)?.over(&wider).into()),
            ContextFree::Dpda(pda) => ContextFree::Dpda(pda.within(budget)?.over(&wider).into()),
        }))
    }

    fn describe(&self) -> String {
        let (parts, rules) = match self {
            ContextFree::Grammar(grammar) => {
                (wording::count(grammar.nonterminal_count(), "nonterminal"), grammar.rules().len())
            }
            ContextFree::Pda(pda) | ContextFree::Dpda(pda) => {
                (wording::count(pda.size(), "state"), pda.moves().len())
            }
        };
        format!("a {} with {parts} and {}", self.ty(), wording::count(rules, "rule"))
    }

    fn answer(&self, word: &str, _max_steps: u64, budget: &Budget) -> Result<Answer, Stop> {
        budget.reserve::<Symbol>(word.len())?;
        let Some(word) = self.alphabet().split(word) else { return Ok(Answer::Reject) };
        Ok(self.grammar(budget)?.accepts(&word, budget)?.into())
    }

    fn drawable(&self) -> Option<&dyn Drawable> {
        match self {
            ContextFree::Grammar(_) => None,
            ContextFree::Pda(pda) | ContextFree::Dpda(pda) => Some(&**pda),
        }
    }
}

/// A regular or context-free language as a `grammar` or a `pda`.
pub fn convert(value: &Value, to: Type, budget: &Budget) -> Result<Value, Stop> {
    Ok(match (value, to) {
        (Value::ContextFree(ContextFree::Pda(pda) | ContextFree::Dpda(pda)), Type::PDA) => {
            ContextFree::Pda(pda.clone()).into()
        }
        (_, Type::PDA) => {
            Pda::from_grammar(&value.to_grammar(budget)?, PdaMethod::TwoStates, budget)?.result.into()
        }
        _ => value.to_grammar(budget)?.into(),
    })
}

impl Value {
    /// The grammar of a regular or context-free language.
    pub fn to_grammar(&self, budget: &Budget) -> Result<Grammar, Stop> {
        match self {
            Value::Regular(regular) => Grammar::from_nfa(&*regular.explicit(budget)?.to_nfa(budget)?, budget),
            _ => self.as_context_free().grammar(budget)?.within(budget).cloned(),
        }
    }

    pub fn as_context_free(&self) -> &ContextFree {
        let Value::ContextFree(it) = self else { self.mistyped() };
        it
    }

    pub fn as_grammar(&self) -> &Grammar {
        let Value::ContextFree(ContextFree::Grammar(it)) = self else { self.mistyped() };
        it
    }

    pub fn as_pda(&self) -> &Pda {
        let Value::ContextFree(ContextFree::Pda(it) | ContextFree::Dpda(it)) = self else { self.mistyped() };
        it
    }
}

impl From<ContextFree> for Value {
    fn from(it: ContextFree) -> Self {
        Value::ContextFree(it)
    }
}

impl From<Grammar> for Value {
    fn from(it: Grammar) -> Self {
        ContextFree::Grammar(Arc::new(it)).into()
    }
}

impl From<Pda> for Value {
    fn from(it: Pda) -> Self {
        ContextFree::Pda(Arc::new(it)).into()
    }
}
