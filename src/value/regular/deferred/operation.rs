//! The operations on regular languages, each as the textbook builds it and as a small machine.

use std::sync::Arc;

use crate::theory::alphabet::Alphabet;
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Automaton, Dfa, Nfa, Op};
use crate::theory::regular::{self, Reduced};
use crate::value::Model;
use crate::value::regular::Regular;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    /// Of DFAs, which the operands are made first.
    Product(Op),
    /// Of NFAs.
    Intersect,
    /// Of two regexes, or else of NFAs.
    Union,
    Complement,
    Determinize,
    /// The same machine over more symbols.
    Widen,
    Concat,
    Star,
    Reverse,
    Power(u32),
    Prefixes,
    Suffixes,
    Quotient,
    Shuffle,
}

impl Operation {
    /// Whether the textbook's result can be far larger than the operands.
    pub(super) fn multiplies(self) -> bool {
        use Operation::*;
        matches!(self, Product(_) | Intersect | Complement | Determinize | Quotient | Shuffle)
    }

    /// How the verdicts of two operands give its own, if they do.
    pub(super) fn connective(self) -> Option<Op> {
        match self {
            Operation::Product(op) => Some(op),
            Operation::Intersect => Some(Op::And),
            Operation::Union => Some(Op::Or),
            _ => None,
        }
    }

    /// The textbook's result. No operand is deferred, and `joint` has the symbols of them all.
    pub(super) fn build(
        self,
        operands: &[Regular],
        joint: &Alphabet,
        budget: &Budget,
    ) -> Result<Regular, Stop> {
        use Regular::Regex;
        let dfa = |operand: &Regular| -> Result<Arc<Dfa>, Stop> {
            match operand {
                Regular::Dfa(dfa) => Ok(dfa.clone()),
                // Widened first, an NFA has `∅` as its one dead state.
                other => other.widened(joint, budget)?.to_dfa(budget),
            }
        };
        let nfa = |operand: &Regular| match operand {
            // The work is the product of the two sizes, and nobody reads a machine that large.
            Regex(regex) if self.multiplies() && regex.is_large() => {
                let compact = regex.automaton(budget)?;
                Ok(regular::without_choices(compact, budget)?.map_or_else(|| compact.clone(), Arc::new))
            }
            _ if operand.alphabet().has_classes() => operand.widened(joint, budget)?.to_nfa(budget),
            _ => operand.to_nfa(budget),
        };
        Ok(match (self, operands) {
            (Operation::Product(op), [left, right]) => {
                Regular::Dfa(dfa(left)?.product(&*dfa(right)?, op, budget)?.into())
            }
            (Operation::Complement, [only]) => Regular::Dfa(dfa(only)?.complement(budget)?.into()),
            (Operation::Determinize, [only]) => Regular::Dfa(dfa(only)?),
            (Operation::Widen, [only]) => only.widened(joint, budget)?,
            (Operation::Union, [Regex(left), Regex(right)]) => Regex(left.union(right, budget)?),
            (Operation::Concat, [Regex(left), Regex(right)]) => Regex(left.concat(right, budget)?),
            (Operation::Star, [Regex(only)]) => Regex(only.star(budget)?),
            (Operation::Reverse, [Regex(only)]) => Regex(only.reverse(budget)?),
            (Operation::Power(exponent), [Regex(only)]) => Regex(only.power(exponent, budget)?),
            _ => Regular::Nfa(
                self.on_nfas(&operands.iter().map(nfa).collect::<Result<Vec<_>, _>>()?, budget)?.into(),
            ),
        })
    }

    /// A small machine for the words of the result, from such machines for the operands.
    pub(super) fn reduce(
        self,
        operands: &[Reduced],
        alphabet: &Alphabet,
        budget: &Budget,
    ) -> Result<Reduced, Stop> {
        match (self, self.connective(), operands) {
            (_, Some(op), [left, right]) => left.product(right, op, budget),
            (Operation::Complement, _, [only]) => only.complement(only.alphabet(), budget),
            (Operation::Determinize, _, [only]) => Ok(only.clone()),
            (Operation::Widen, _, [only]) => {
                Reduced::of(Automaton::Nfa(&*only.to_nfa(alphabet, budget)?), budget)
            }
            _ => {
                let joint =
                    operands.iter().fold(Alphabet::default(), |joint, it| it.alphabet().union(&joint));
                let nfas: Result<Vec<_>, _> = operands.iter().map(|it| it.to_nfa(&joint, budget)).collect();
                Reduced::of(Automaton::Nfa(&self.on_nfas(&nfas?, budget)?), budget)
            }
        }
    }

    fn on_nfas(self, operands: &[Arc<Nfa>], budget: &Budget) -> Result<Nfa, Stop> {
        match (self, operands) {
            (Operation::Intersect, [left, right]) => regular::intersection(left, right, budget),
            (Operation::Union, [left, right]) => regular::union(left, right, budget),
            (Operation::Concat, [left, right]) => regular::concat(left, right, budget),
            (Operation::Quotient, [left, right]) => regular::quotient(left, right, budget),
            (Operation::Shuffle, [left, right]) => regular::shuffle(left, right, budget),
            (Operation::Star, [only]) => regular::star(only, budget),
            (Operation::Reverse, [only]) => regular::reverse(only, budget),
            (Operation::Power(exponent), [only]) => regular::power(only, exponent, budget),
            (Operation::Prefixes, [only]) => regular::prefixes(only, budget),
            (Operation::Suffixes, [only]) => regular::suffixes(only, budget),
            _ => unreachable!("{self:?} does not take {} NFAs", operands.len()),
        }
    }
}
