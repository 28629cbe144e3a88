//! Transformations that keep a grammar's language. Each reports its steps to a [`Steps`].

mod chomsky;
mod factor;
mod greibach;
mod recursion;
mod simplify;

pub(crate) use chomsky::ChomskyMethod;

use super::{Element, Grammar, Nonterminal};
use crate::theory::budget::{Budget, Stop};

/// What one step of a transformation did.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    DropBarren,
    DropUnreachable,
    NewStart,
    /// Rules with very many nullable symbols were cut into pairs.
    SplitNullable,
    RemoveEpsilon,
    RemoveUnits,
    SplitLong,
    NameTerminals,
    NameLaterTerminals,
    /// Lewis and Papadimitriou's removal of ε-rules, which loses ε.
    EraseEpsilon,
    /// Lewis and Papadimitriou's removal of rules of one symbol.
    RemoveShort,
    /// Earlier nonterminals at the front of this one's rules were replaced by their right sides.
    SubstituteEarlier(Nonterminal),
    /// The rules `A -> Aα` of this nonterminal gave way to a tail.
    RemoveImmediateRecursion {
        of: Nonterminal,
        tail: Option<Nonterminal>,
    },
    LeftCorners,
    SubstituteLeading,
    Factor {
        of: Nonterminal,
        prefix: Vec<Element>,
        tail: Nonterminal,
    },
}

/// A step, and the grammar after it.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub change: Change,
    pub grammar: Grammar,
}

/// Keeps the first steps of a transformation, and counts the rest. The default keeps none.
#[derive(Clone, Debug, Default)]
pub(crate) struct Steps {
    limit: usize,
    pub kept: Vec<Step>,
    pub left_out: usize,
}

impl Steps {
    pub fn up_to(limit: usize) -> Self {
        Self { limit, ..Self::default() }
    }

    /// Notes a step. The grammar is built only if the step is kept.
    fn record(&mut self, change: Change, grammar: impl FnOnce() -> Grammar) {
        if self.kept.len() < self.limit {
            self.kept.push(Step { change, grammar: grammar() });
        } else {
            self.left_out += 1;
        }
    }

    /// Notes a step that gave this grammar, and hands the grammar on if the next step can be afforded.
    fn after(&mut self, change: Change, grammar: Grammar, budget: &Budget) -> Result<Grammar, Stop> {
        grammar.within(budget)?;
        self.record(change, || grammar.clone());
        Ok(grammar)
    }
}
