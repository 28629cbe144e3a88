//! Regular languages whose machine is built only when someone looks at it.
//!
//! An operation whose result is small is carried out at once. Otherwise the value keeps its operands. A question
//! about its words then gets a [`Reduced`] machine or a search, and whatever shows states gets the textbook's.

mod operation;
mod questions;
#[cfg(test)]
mod tests;

use std::sync::atomic::AtomicUsize;
use std::sync::{Arc, OnceLock};

pub use operation::Operation;

use super::Regular;
use crate::stack;
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Automaton, Nfa};
use crate::theory::regex::Regex;
use crate::theory::regular::{self, Reduced};
use crate::types::Type;
use crate::value::Model;

/// The work that an operation gets before it is put off: enough for some thousands of moves.
const WORK_AT_ONCE: u64 = 16_000;

#[derive(Debug)]
pub struct Deferred {
    /// The built-in that gave it, which is blamed if building it passes a limit.
    pub maker: &'static str,
    pub ty: Type,
    pub alphabet: Alphabet,
    recipe: Recipe,
    /// The size of its expression, if each use of a shared operand is counted.
    parts: usize,
    built: OnceLock<Regular>,
    reduced: OnceLock<Reduced>,
    /// `reduced`, over its own alphabet.
    stand_in: OnceLock<Regular>,
    symbols_read: AtomicUsize,
}

#[derive(Debug)]
enum Recipe {
    Apply(Operation, Vec<Regular>),
    /// The DFA with the states and moves of a deterministic NFA.
    Table(Arc<Nfa>),
    /// The regex that lists the words of `reduced`.
    List,
    /// The minimal DFA, with or without its dead state, of which `reduced` is the sparse form.
    Minimal {
        trimmed: bool,
    },
}

impl Drop for Deferred {
    fn drop(&mut self) {
        stack::deeper(|| self.recipe = Recipe::List);
    }
}

impl Deferred {
    fn new(
        maker: &'static str,
        ty: Type,
        alphabet: Alphabet,
        recipe: Recipe,
        reduced: Option<Reduced>,
    ) -> Self {
        let operands = if let Recipe::Apply(_, operands) = &recipe { &operands[..] } else { &[] };
        let parts_of = |operand: &Regular| if let Regular::Deferred(it) = operand { it.parts } else { 1 };
        Self {
            maker,
            ty,
            alphabet,
            parts: operands.iter().map(parts_of).fold(1, usize::saturating_add),
            recipe,
            built: OnceLock::new(),
            reduced: reduced.map_or_else(OnceLock::new, OnceLock::from),
            stand_in: OnceLock::new(),
            symbols_read: AtomicUsize::new(0),
        }
    }

    /// The textbook's machine or regex.
    pub fn built(&self, budget: &Budget) -> Result<&Regular, Stop> {
        once(&self.built, || match &self.recipe {
            Recipe::Apply(operation, operands) => {
                let operands: Result<Vec<_>, _> =
                    operands.iter().map(|it| it.built(budget).cloned()).collect();
                operation.build(&operands?, &self.alphabet, budget)
            }
            Recipe::Table(nfa) => Ok(Regular::Dfa(nfa.as_dfa(budget)?.expect("it is deterministic").into())),
            Recipe::List => {
                let nfa = self.reduced(budget)?.to_nfa(&self.alphabet, budget)?;
                let words = regular::words(&nfa, u64::MAX, budget)?;
                Ok(Regular::Regex(Regex::language(self.alphabet.clone(), &words, budget)?))
            }
            Recipe::Minimal { trimmed } => {
                let minimal = self.reduced(budget)?.to_dfa(budget)?;
                let minimal = if *trimmed { minimal.trim(budget)?.into() } else { minimal };
                Regular::Dfa(minimal).presented_over(&self.alphabet, budget)
            }
        })
    }

    fn reduced(&self, budget: &Budget) -> Result<&Reduced, Stop> {
        once(&self.reduced, || match (&self.recipe, self.built.get()) {
            (_, Some(Regular::Dfa(dfa))) => Reduced::of(Automaton::Dfa(dfa), budget),
            (Recipe::Table(nfa), _) => Reduced::of(Automaton::Nfa(nfa), budget),
            (Recipe::Apply(operation, operands), _) => {
                let operands: Result<Vec<_>, _> = operands.iter().map(|it| it.reduced(budget)).collect();
                operation.reduce(&operands?, &self.alphabet, budget)
            }
            _ => unreachable!("every other recipe comes with its machine"),
        })
    }

    /// Some machine for its words, over its alphabet.
    pub(super) fn stand_in(&self, budget: &Budget) -> Result<&Regular, Stop> {
        if let Some(dfa @ Regular::Dfa(_)) = self.built.get() {
            return Ok(dfa);
        }
        once(&self.stand_in, || {
            let machine = match self.reduced(budget)?.clone() {
                Reduced::Dfa(dfa) => Regular::Dfa(dfa),
                Reduced::Sparse(nfa) | Reduced::Nfa(nfa) => Regular::Nfa(nfa),
            };
            machine.widened(&self.alphabet, budget)
        })
    }
}

/// Fills a cell, on a stack that grows, since an expression is as deep as a script cares to make it.
fn once<T>(cell: &OnceLock<T>, make: impl FnOnce() -> Result<T, Stop>) -> Result<&T, Stop> {
    crate::theory::once::once(cell, || stack::deeper(make))
}

impl From<Deferred> for Regular {
    fn from(it: Deferred) -> Self {
        Regular::Deferred(Arc::new(it))
    }
}

impl Regular {
    /// The result of an operation, which the built-in `maker` gives the type `ty`.
    pub fn apply(
        maker: &'static str,
        ty: Type,
        operation: Operation,
        operands: Vec<Regular>,
        budget: &Budget,
    ) -> Result<Regular, Stop> {
        let joint = operands.iter().fold(Alphabet::default(), |joint, it| joint.union(it.alphabet()));
        if !operands.iter().any(|operand| matches!(operand, Regular::Deferred(_))) {
            let build = |budget: &Budget| operation.build(&operands, &joint, budget);
            let at_once = if operation.multiplies() {
                budget.attempt(WORK_AT_ONCE, build)?
            } else {
                Some(build(budget)?)
            };
            if let Some(result) = at_once {
                return Ok(result);
            }
        }
        Ok(Deferred::new(maker, ty, joint, Recipe::Apply(operation, operands), None).into())
    }

    /// A DFA that is given as a deterministic NFA, and gets its table when someone needs that.
    pub fn untabled(nfa: Nfa) -> Regular {
        Deferred::new("import", Type::DFA, nfa.alphabet().clone(), Recipe::Table(nfa.into()), None).into()
    }

    /// What `language` gives, from the minimal machine of the words.
    pub fn listing(words: Nfa, budget: &Budget) -> Result<Regular, Stop> {
        let (alphabet, reduced) = (words.alphabet().clone(), Reduced::of_sparse(words, budget)?);
        Ok(Deferred::new("language", Type::REGEX, alphabet, Recipe::List, Some(reduced)).into())
    }

    /// A deferred value over these symbols as well.
    pub(super) fn widened_later(&self, symbols: &Alphabet) -> Regular {
        let recipe = Recipe::Apply(Operation::Widen, vec![self.clone()]);
        Deferred::new("over", self.ty(), self.alphabet().union(symbols), recipe, None).into()
    }

    /// The textbook's machine or regex, which is never deferred.
    pub fn built(&self, budget: &Budget) -> Result<&Regular, Stop> {
        if let Regular::Deferred(deferred) = self { deferred.built(budget) } else { Ok(self) }
    }

    fn reduced(&self, budget: &Budget) -> Result<Reduced, Stop> {
        match self {
            Regular::Deferred(deferred) => deferred.reduced(budget).cloned(),
            _ => Reduced::of(self.automaton(budget)?, budget),
        }
    }

    /// What `minimize` gives.
    pub fn minimized(&self, budget: &Budget) -> Result<Regular, Stop> {
        let minimal = match self {
            Regular::Dfa(dfa) => return Ok(Regular::Dfa(dfa.minimize(budget)?.into())),
            Regular::Deferred(deferred) => deferred.reduced(budget)?.deterministic(budget)?,
            _ => Reduced::minimal(self.automaton(budget)?, budget)?,
        };
        match minimal {
            Reduced::Sparse(nfa) => Ok(Self::sparse(nfa, self.alphabet(), false)),
            table => Regular::Dfa(table.to_dfa(budget)?).presented_over(self.alphabet(), budget),
        }
    }

    /// If it is a DFA in sparse form: that form, and whether the DFA lacks the dead state too.
    pub fn as_sparse(&self) -> Option<(&Arc<Nfa>, bool)> {
        let Regular::Deferred(deferred) = self else { return None };
        match (&deferred.recipe, deferred.reduced.get()) {
            (Recipe::Table(nfa), _) => Some((nfa, true)),
            (Recipe::Minimal { trimmed }, Some(Reduced::Sparse(nfa))) => Some((nfa, *trimmed)),
            _ => None,
        }
    }

    /// If it is a partial DFA in sparse form: the textbook's states, names and moves, which need no table.
    pub fn sparse_moves(&self, budget: &Budget) -> Result<Option<Arc<Nfa>>, Stop> {
        let Some((nfa, true)) = self.as_sparse() else { return Ok(None) };
        if !self.is_minimal_form() {
            return Ok(Some(nfa.clone()));
        }
        let numbered = Regular::Nfa(nfa.numbered_as_minimal(budget)?.into());
        numbered.presented_over(self.alphabet(), budget)?.to_nfa(budget).map(Some)
    }

    pub(super) fn is_minimal_form(&self) -> bool {
        matches!(self, Regular::Deferred(it) if matches!(it.recipe, Recipe::Minimal { .. }))
    }

    /// The minimal DFA over `alphabet` that a [`Reduced::Sparse`] stands for.
    pub(super) fn sparse(minimal: Arc<Nfa>, alphabet: &Alphabet, trimmed: bool) -> Regular {
        let (recipe, reduced) = (Recipe::Minimal { trimmed }, Some(Reduced::Sparse(minimal)));
        Deferred::new("minimize", Type::DFA, alphabet.clone(), recipe, reduced).into()
    }

    /// A machine whose symbols may have been joined in classes keeps those only over a wide alphabet.
    fn presented_over(self, alphabet: &Alphabet, budget: &Budget) -> Result<Regular, Stop> {
        if alphabet.is_wide() { Ok(self) } else { self.widened(alphabet, budget) }
    }
}
