//! The pushdown automaton with several stacks.

use crate::theory::alphabet::{Alphabet, Symbol, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::pushdown::Acceptance;
use crate::theory::states::{StateId, StateNames, StateSet};

/// What a rule takes from the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum StackInput {
    Nothing,
    Symbol(Symbol),
    /// The marker after the word.
    End,
}

/// One transition. It pops and pushes one string for each stack, each with its top first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct MpdaRule {
    pub from: StateId,
    pub input: StackInput,
    pub pop: Vec<Word>,
    pub to: StateId,
    pub push: Vec<Word>,
}

/// A pushdown automaton with any number of stacks.
#[derive(Clone, Debug)]
pub struct Mpda {
    pub(crate) alphabet: Alphabet,
    pub(crate) stack_alphabet: Alphabet,
    pub(crate) stacks: usize,
    /// The symbol that every stack starts with.
    pub(crate) bottom: Option<Symbol>,
    /// A marker after the word, which the machine must read to accept.
    pub(crate) end: Option<String>,
    pub(crate) acceptance: Acceptance,
    /// Whether strings are written with the top on the right. Only printing depends on it.
    pub(crate) top_on_right: bool,
    pub(crate) size: usize,
    pub(crate) names: StateNames,
    pub(crate) start: StateId,
    pub(crate) accepting: StateSet,
    pub(crate) rules: Vec<MpdaRule>,
}

impl Mpda {
    /// The symbols of its words.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The number of states.
    pub fn size(&self) -> usize {
        self.size
    }

    /// Whether no two rules could apply to one configuration.
    pub(crate) fn is_deterministic(&self, budget: &Budget) -> Result<bool, Stop> {
        let mut rules: Vec<&MpdaRule> = self.rules.iter().collect();
        rules.sort_by_key(|rule| (rule.from, rule.input));
        for rules in rules.chunk_by(|a, b| a.from == b.from) {
            // Rules that read nothing come first, and compete with all that follow.
            for (index, rule) in rules.iter().enumerate() {
                let competes =
                    |other: &&&MpdaRule| rule.input == StackInput::Nothing || rule.input == other.input;
                for other in rules[index + 1..].iter().take_while(competes) {
                    budget.tick()?;
                    if rule.pop.iter().zip(&other.pop).all(|(a, b)| a.starts_with(b) || b.starts_with(a)) {
                        return Ok(false);
                    }
                }
            }
        }
        Ok(true)
    }

    /// The same words over an alphabet that includes this one.
    pub(crate) fn over(&self, wider: &Alphabet) -> Mpda {
        let embedding = self.alphabet.embedding(wider);
        let mut widened = Mpda { alphabet: wider.clone(), ..self.clone() };
        for rule in &mut widened.rules {
            if let StackInput::Symbol(symbol) = &mut rule.input {
                *symbol = embedding[symbol.index()];
            }
        }
        if let Some(end) = &mut widened.end {
            while wider.find(end).is_some() {
                end.push('\'');
            }
        }
        widened
    }
}
