//! Regular languages as values.

mod deferred;

use std::sync::Arc;

pub use deferred::{Deferred, Operation};

use super::{Answer, Model, Value};
use crate::diagnostic::wording;
use crate::document::Drawable;
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Automaton, Dfa, Nfa};
use crate::theory::regex::Regex;
use crate::theory::regular;
use crate::theory::states::StateId;
use crate::types::Type;

#[derive(Clone, Debug)]
pub enum Regular {
    Dfa(Arc<Dfa>),
    Nfa(Arc<Nfa>),
    Regex(Regex),
    /// One of the three, which has not been built.
    Deferred(Arc<Deferred>),
}

impl Regular {
    /// An automaton for questions about the words, whose states nobody will see.
    pub fn automaton(&self, budget: &Budget) -> Result<Automaton<'_>, Stop> {
        Ok(match self {
            Regular::Dfa(dfa) => Automaton::Dfa(dfa),
            Regular::Nfa(nfa) => Automaton::Nfa(nfa),
            Regular::Regex(regex) => Automaton::Nfa(regex.automaton(budget)?),
            Regular::Deferred(deferred) => deferred.stand_in(budget)?.automaton(budget)?,
        })
    }

    /// What `dfa(R)` gives.
    pub fn to_dfa(&self, budget: &Budget) -> Result<Arc<Dfa>, Stop> {
        Ok(match self {
            Regular::Dfa(dfa) => dfa.clone(),
            Regular::Nfa(nfa) => nfa.determinize(budget)?.into(),
            Regular::Regex(regex) => regex.to_nfa(budget)?.determinize_numbered(budget)?.into(),
            Regular::Deferred(deferred) => deferred.built(budget)?.to_dfa(budget)?,
        })
    }

    /// Some DFA for the language, by the cheapest route.
    pub fn to_any_dfa(&self, budget: &Budget) -> Result<Arc<Dfa>, Stop> {
        Ok(match self {
            Regular::Dfa(dfa) => dfa.clone(),
            Regular::Nfa(nfa) => nfa.determinize_numbered(budget)?.into(),
            Regular::Regex(regex) => regex.automaton(budget)?.determinize_numbered(budget)?.into(),
            Regular::Deferred(deferred) => deferred.stand_in(budget)?.to_any_dfa(budget)?,
        })
    }

    /// What `nfa(R)` gives.
    pub fn to_nfa(&self, budget: &Budget) -> Result<Arc<Nfa>, Stop> {
        Ok(match self {
            Regular::Dfa(dfa) => dfa.to_nfa(budget)?.into(),
            Regular::Nfa(nfa) => nfa.clone(),
            Regular::Regex(regex) => regex.to_nfa(budget)?.into(),
            Regular::Deferred(deferred) => deferred.built(budget)?.to_nfa(budget)?,
        })
    }

    /// What `regex(R)` gives.
    pub fn to_regex(&self, budget: &Budget) -> Result<Regex, Stop> {
        match self.explicit(budget)? {
            Regular::Regex(regex) => Ok(regex),
            machine => regular::to_regex(&*machine.to_nfa(budget)?, budget),
        }
    }

    /// Whether it is built, and has no symbol that is a class of characters.
    #[inline]
    pub fn is_explicit(&self) -> bool {
        !matches!(self, Regular::Deferred(_)) && !self.alphabet().has_classes()
    }

    /// The same value in the form that all code can read, whatever that costs.
    pub fn explicit(&self, budget: &Budget) -> Result<Regular, Stop> {
        let built = self.built(budget)?;
        budget.reserve::<[u64; 6]>(built.alphabet().width())?;
        built.widened(&built.alphabet().spelled_out(), budget)
    }

    /// The same machine, in which each character of the word is a symbol of its own, and so is spelled as written.
    pub fn spelling(&self, word: &str, budget: &Budget) -> Result<Regular, Stop> {
        let built = self.built(budget)?;
        let characters = || word.chars().map(String::from);
        if built.alphabet().has_classes() && characters().all(|it| built.alphabet().containing(&it).is_some())
        {
            return built.widened(&Alphabet::new(characters()), budget);
        }
        built.explicit(budget)
    }

    /// The number of states of a machine.
    pub fn size(&self, budget: &Budget) -> Result<usize, Stop> {
        let Some((nfa, trimmed)) = self.as_sparse() else {
            return Ok(self.built(budget)?.automaton(budget)?.size());
        };
        Ok(nfa.size() + usize::from(!trimmed))
    }

    /// The number of single transitions of a machine.
    pub fn move_count(&self, budget: &Budget) -> Result<u64, Stop> {
        let machine = match self.as_sparse() {
            Some((_, false)) => return Ok(self.size(budget)? as u64 * self.alphabet().width() as u64),
            Some((nfa, true)) => Automaton::Nfa(nfa),
            None => self.built(budget)?.automaton(budget)?,
        };
        let mut count = 0;
        for state in StateId::all(machine.size()) {
            machine.for_each_move(state, |symbol, _| {
                count += u64::from(symbol.map_or(1, |it| machine.alphabet().weight(it)))
            });
        }
        Ok(count)
    }

    /// What `trim` gives for a DFA.
    pub fn trimmed_dfa(&self, budget: &Budget) -> Result<Regular, Stop> {
        Ok(match self.as_sparse() {
            Some((nfa, false)) => Self::sparse(nfa.clone(), self.alphabet(), true),
            Some((nfa, true)) if !self.is_minimal_form() => Self::untabled(nfa.trim(budget)?),
            Some(_) => self.clone(),
            None => Regular::Dfa(self.to_dfa(budget)?.trim(budget)?.into()),
        })
    }

    /// The same words, over these symbols as well.
    pub fn widened(&self, symbols: &Alphabet, budget: &Budget) -> Result<Regular, Stop> {
        Ok(match self {
            _ if self.alphabet().includes(symbols) => self.clone(),
            Regular::Dfa(dfa) => Regular::Dfa(dfa.over(symbols, budget)?.into()),
            Regular::Nfa(nfa) => Regular::Nfa(nfa.over(symbols, budget)?.into()),
            Regular::Regex(regex) => Regular::Regex(regex.over(&regex.alphabet().union(symbols), budget)?),
            Regular::Deferred(_) => self.widened_later(symbols),
        })
    }

    pub fn accepts(&self, word: &[Symbol], budget: &Budget) -> Result<bool, Stop> {
        if let Regular::Deferred(deferred) = self {
            return deferred.accepts(word, budget);
        }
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
            Regular::Deferred(deferred) => deferred.ty,
        }
    }

    fn alphabet(&self) -> &Alphabet {
        match self {
            Regular::Dfa(dfa) => dfa.alphabet(),
            Regular::Nfa(nfa) => nfa.alphabet(),
            Regular::Regex(regex) => regex.alphabet(),
            Regular::Deferred(deferred) => &deferred.alphabet,
        }
    }

    fn over(&self, symbols: &Alphabet, budget: &Budget) -> Result<Value, Stop> {
        Ok(self.widened(symbols, budget)?.into())
    }

    fn describe(&self) -> String {
        let symbols = wording::count(self.alphabet().width(), "symbol");
        match self {
            Regular::Dfa(dfa) => format!("a dfa with {} over {symbols}", wording::count(dfa.size(), "state")),
            Regular::Nfa(nfa) => {
                format!("an nfa with {} over {symbols}", wording::count(nfa.size(), "state"))
            }
            Regular::Regex(_) => format!("a regex over {symbols}"),
            Regular::Deferred(deferred) => format!("{} over {symbols}", deferred.ty.described()),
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
            _ => None,
        }
    }
}

impl Value {
    /// See [`Regular::explicit`].
    pub fn explicit(&self, budget: &Budget) -> Result<Value, Stop> {
        if let Value::Regular(regular) = self {
            Ok(regular.explicit(budget)?.into())
        } else {
            Ok(self.clone())
        }
    }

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
