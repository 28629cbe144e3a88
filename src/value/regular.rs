//! Regular languages as values.

use std::sync::Arc;

use super::{Answer, Model, Value};
use crate::diagnostic::wording;
use crate::document::Drawable;
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Automaton, Dfa, Nfa};
use crate::theory::regex::Regex;
use crate::theory::regular;
use crate::types::Type;

#[derive(Clone, Debug)]
pub enum Regular {
    Dfa(Arc<Dfa>),
    Nfa(Arc<Nfa>),
    Regex(Regex),
}

impl Regular {
    /// An automaton for questions about the words, whose states nobody will see.
    pub fn automaton(&self, budget: &Budget) -> Result<Automaton<'_>, Stop> {
        Ok(match self {
            Regular::Dfa(dfa) => Automaton::Dfa(dfa),
            Regular::Nfa(nfa) => Automaton::Nfa(nfa),
            Regular::Regex(regex) => Automaton::Nfa(regex.automaton(budget)?),
        })
    }

    /// What `dfa(R)` gives.
    pub fn to_dfa(&self, budget: &Budget) -> Result<Arc<Dfa>, Stop> {
        Ok(match self {
            Regular::Dfa(dfa) => dfa.clone(),
            Regular::Nfa(nfa) => nfa.determinize(budget)?.into(),
            Regular::Regex(regex) => regex.to_nfa(budget)?.determinize_numbered(budget)?.into(),
        })
    }

    /// Some DFA for the language, by the cheapest route.
    pub fn to_any_dfa(&self, budget: &Budget) -> Result<Arc<Dfa>, Stop> {
        Ok(match self {
            Regular::Dfa(dfa) => dfa.clone(),
            Regular::Nfa(nfa) => nfa.determinize_numbered(budget)?.into(),
            Regular::Regex(regex) => regex.automaton(budget)?.determinize_numbered(budget)?.into(),
        })
    }

    /// What `nfa(R)` gives.
    pub fn to_nfa(&self, budget: &Budget) -> Result<Arc<Nfa>, Stop> {
        Ok(match self {
            Regular::Dfa(dfa) => dfa.to_nfa(budget)?.into(),
            Regular::Nfa(nfa) => nfa.clone(),
            Regular::Regex(regex) => regex.to_nfa(budget)?.into(),
        })
    }

    /// What `regex(R)` gives.
    pub fn to_regex(&self, budget: &Budget) -> Result<Regex, Stop> {
        match self {
            Regular::Regex(regex) => Ok(regex.clone()),
            _ => regular::to_regex(&*self.to_nfa(budget)?, budget),
        }
    }

    /// The same words, over these symbols as well.
    pub fn widened(&self, symbols: &Alphabet, budget: &Budget) -> Result<Regular, Stop> {
        Ok(match self {
            _ if self.alphabet().includes(symbols) => self.clone(),
            Regular::Dfa(dfa) => Regular::Dfa(dfa.over(symbols, budget)?.into()),
            Regular::Nfa(nfa) => Regular::Nfa(nfa.over(symbols, budget)?.into()),
            Regular::Regex(regex) => Regular::Regex(regex.over(&regex.alphabet().union(symbols), budget)?),
        })
    }

    pub fn accepts(&self, word: &[Symbol], budget: &Budget) -> Result<bool, Stop> {
        match self.automaton(budget)? {
            Automaton::Dfa(dfa) => Ok(dfa.accepts(word)),
            Automaton::Nfa(nfa) => nfa.accepts(word, budget),
        }
    }
}

impl Model for Regular {
    fn ty(&self) -> Type {
        match self {
            Regular::Dfa(_) => Type::DFA,
            Regular::Nfa(_) => Type::NFA,
            Regular::Regex(_) => Type::REGEX,
        }
    }

    fn alphabet(&self) -> &Alphabet {
        match self {
            Regular::Dfa(dfa) => dfa.alphabet(),
            Regular::Nfa(nfa) => nfa.alphabet(),
            Regular::Regex(regex) => regex.alphabet(),
        }
    }

    fn over(&self, symbols: &Alphabet, budget: &Budget) -> Result<Value, Stop> {
        Ok(self.widened(symbols, budget)?.into())
    }

    fn describe(&self) -> String {
        let symbols = wording::count(self.alphabet().len(), "symbol");
        match self {
            Regular::Dfa(dfa) => format!("a dfa with {} over {symbols}", wording::count(dfa.size(), "state")),
            Regular::Nfa(nfa) => {
                format!("an nfa with {} over {symbols}", wording::count(nfa.size(), "state"))
            }
            Regular::Regex(_) => format!("a regex over {symbols}"),
        }
    }

    fn answer(&self, word: &str, _max_steps: u64, budget: &Budget) -> Result<Answer, Stop> {
        match self.alphabet().split(word) {
            Some(word) => Ok(self.accepts(&word, budget)?.into()),
            None => Ok(Answer::Reject),
        }
    }

    fn drawable(&self) -> Option<&dyn Drawable> {
        match self {
            Regular::Dfa(dfa) => Some(&**dfa),
            Regular::Nfa(nfa) => Some(&**nfa),
            Regular::Regex(_) => None,
        }
    }
}

impl Value {
    pub fn as_regular(&self) -> &Regular {
        let Value::Regular(it) = self else { self.mistyped() };
        it
    }

    pub fn as_dfa(&self) -> &Arc<Dfa> {
        let Value::Regular(Regular::Dfa(it)) = self else { self.mistyped() };
        it
    }

    pub fn as_nfa(&self) -> &Arc<Nfa> {
        let Value::Regular(Regular::Nfa(it)) = self else { self.mistyped() };
        it
    }

    pub fn as_regex(&self) -> &Regex {
        let Value::Regular(Regular::Regex(it)) = self else { self.mistyped() };
        it
    }
}

impl From<Regular> for Value {
    fn from(it: Regular) -> Self {
        Value::Regular(it)
    }
}

impl From<Dfa> for Value {
    fn from(it: Dfa) -> Self {
        Regular::Dfa(Arc::new(it)).into()
    }
}

impl From<Nfa> for Value {
    fn from(it: Nfa) -> Self {
        Regular::Nfa(Arc::new(it)).into()
    }
}

impl From<Regex> for Value {
    fn from(it: Regex) -> Self {
        Regular::Regex(it).into()
    }
}
