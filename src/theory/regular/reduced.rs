//! Operations on languages whose machines nobody will see, so that each result may be made small.

use std::sync::Arc;

use super::{intersection, union, without_choices};
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Automaton, Dfa, Nfa, Op};

/// A machine is sparse if its table would have this many cells for each move, and be this wide and this large.
const CELLS_PER_MOVE: usize = if cfg!(test) { 1 } else { 16 };
const SPARSE_WIDTH: usize = if cfg!(test) { 3 } else { 48 };
const SPARSE_CELLS: usize = if cfg!(test) { 12 } else { 1 << 16 };

/// An NFA is made deterministic if that gives at most twice its states and this many more.
const SPARE_STATES: usize = if cfg!(test) { 0 } else { 256 };

/// A small machine for a language. Its alphabet has the language's symbols, but may join them in classes.
#[derive(Clone, Debug)]
pub(crate) enum Reduced {
    /// What [`Dfa::minimize`] gives.
    Dfa(Arc<Dfa>),
    /// What [`Nfa::minimize_sparse`] gives.
    Sparse(Arc<Nfa>),
    /// One whose DFA would be far larger.
    Nfa(Arc<Nfa>),
}

impl Reduced {
    /// At a cost in proportion to the machine.
    pub fn of(machine: Automaton<'_>, budget: &Budget) -> Result<Self, Stop> {
        Self::reduce(machine, budget, |nfa| {
            let most_moves = (2 * nfa.size() + SPARE_STATES).saturating_mul(nfa.alphabet().len());
            let work = (nfa.move_count() + nfa.size() + 16 * SPARE_STATES).saturating_mul(64);
            match budget.attempt(work as u64, |budget| nfa.determinize_within(most_moves, budget))?.flatten()
            {
                Some(dfa) => Self::minimize(&dfa, budget),
                None => Ok(Self::Nfa(nfa.trim(budget)?.into())),
            }
        })
    }

    /// A deterministic one, at any cost.
    pub fn minimal(machine: Automaton<'_>, budget: &Budget) -> Result<Self, Stop> {
        Self::reduce(machine, budget, |nfa| Self::minimize(&nfa.determinize_numbered(budget)?, budget))
    }

    fn reduce(
        machine: Automaton<'_>,
        budget: &Budget,
        by_table: impl FnOnce(&Nfa) -> Result<Self, Stop>,
    ) -> Result<Self, Stop> {
        let nfa = match machine {
            Automaton::Dfa(dfa) => {
                return Self::minimize(dfa.merge_columns(budget)?.as_ref().unwrap_or(dfa), budget);
            }
            Automaton::Nfa(nfa) => nfa,
        };
        let merged = nfa.merge_columns(budget)?;
        let nfa = merged.as_ref().unwrap_or(nfa);
        if is_sparse(nfa) {
            if nfa.is_deterministic() {
                return Self::of_sparse(nfa.minimize_sparse(budget)?, budget);
            }
            if let Some(deterministic) = without_choices(nfa, budget)? {
                return Self::of_sparse(deterministic.minimize_sparse(budget)?, budget);
            }
        }
        by_table(nfa)
    }

    fn minimize(dfa: &Dfa, budget: &Budget) -> Result<Self, Stop> {
        Ok(Self::Dfa(dfa.minimize(budget)?.into()))
    }

    /// From what [`Nfa::minimize_sparse`] gives.
    pub fn of_sparse(minimal: Nfa, budget: &Budget) -> Result<Self, Stop> {
        if is_sparse(&minimal) && minimal.move_count() > 0 {
            return Ok(Self::Sparse(minimal.into()));
        }
        Self::minimize(&minimal.determinize_numbered(budget)?, budget)
    }

    pub fn automaton(&self) -> Automaton<'_> {
        match self {
            Self::Dfa(dfa) => Automaton::Dfa(dfa),
            Self::Sparse(nfa) | Self::Nfa(nfa) => Automaton::Nfa(nfa),
        }
    }

    pub fn alphabet(&self) -> &Alphabet {
        self.automaton().alphabet()
    }

    pub fn is_deterministic(&self) -> bool {
        !matches!(self, Self::Nfa(_))
    }

    /// Made deterministic, at any cost.
    pub fn deterministic(&self, budget: &Budget) -> Result<Self, Stop> {
        if self.is_deterministic() { Ok(self.clone()) } else { Self::minimal(self.automaton(), budget) }
    }

    /// The minimal complete DFA, as a table.
    pub fn to_dfa(&self, budget: &Budget) -> Result<Arc<Dfa>, Stop> {
        match self {
            Self::Dfa(dfa) => Ok(dfa.clone()),
            Self::Sparse(nfa) | Self::Nfa(nfa) => {
                Ok(nfa.determinize_numbered(budget)?.minimize(budget)?.into())
            }
        }
    }

    /// Without a dead state, and over an alphabet that includes its own.
    pub fn to_nfa(&self, alphabet: &Alphabet, budget: &Budget) -> Result<Arc<Nfa>, Stop> {
        let nfa = match self {
            Self::Dfa(dfa) => dfa.trim(budget)?.to_nfa(budget)?.into(),
            Self::Sparse(nfa) | Self::Nfa(nfa) => nfa.clone(),
        };
        Ok(if nfa.alphabet() == alphabet { nfa } else { nfa.over(alphabet, budget)?.into() })
    }

    /// The words over `alphabet`, which includes its own, that it lacks.
    pub fn complement(&self, alphabet: &Alphabet, budget: &Budget) -> Result<Self, Stop> {
        Self::minimize(&self.to_dfa(budget)?.over(alphabet, budget)?.complement(budget)?, budget)
    }

    pub fn product(&self, other: &Self, op: Op, budget: &Budget) -> Result<Self, Stop> {
        if let (Self::Dfa(left), Self::Dfa(right)) = (self, other) {
            // The names would keep the pairs alive while it is minimized.
            let product = left.product(right, op, budget)?.with_names(left.names().clone());
            return Self::minimize(&product, budget);
        }
        let joint = self.alphabet().union(other.alphabet());
        let (left, right) = (self.to_nfa(&joint, budget)?, other.to_nfa(&joint, budget)?);
        match op {
            _ if self.is_deterministic() && other.is_deterministic() => {
                Self::of_sparse(left.sparse_product(&right, op, budget)?.minimize_sparse(budget)?, budget)
            }
            Op::And => Self::of(Automaton::Nfa(&intersection(&left, &right, budget)?), budget),
            Op::Or => Self::of(Automaton::Nfa(&union(&left, &right, budget)?), budget),
            // Only what the two have in common need be made deterministic.
            Op::Diff if self.is_deterministic() => {
                let common = Self::minimal(Automaton::Nfa(&intersection(&left, &right, budget)?), budget)?;
                self.product(&common, op, budget)
            }
            Op::Diff => self.product(&other.complement(&joint, budget)?, Op::And, budget),
            Op::Xor => self.deterministic(budget)?.product(&other.deterministic(budget)?, op, budget),
        }
    }
}

fn is_sparse(nfa: &Nfa) -> bool {
    let cells = nfa.size().saturating_mul(nfa.alphabet().len());
    nfa.alphabet().len() >= SPARSE_WIDTH && cells >= SPARSE_CELLS && cells / CELLS_PER_MOVE > nfa.move_count()
}
