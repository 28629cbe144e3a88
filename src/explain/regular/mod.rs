//! Workings for regular languages, traces of finite automata, and the pumping lemmas.
//!
//! A working stops short of printing its result, which the caller prints as it does any value.

mod closure;
mod compare;
mod elimination;
mod explore;
mod minimize;
mod nerode;
mod pieces;
mod product;
mod pumping;
mod questions;
mod rewriting;
pub(super) mod show;
mod subsets;
#[cfg(test)]
mod tests;
mod tidy;
mod trace;

use std::borrow::Cow;

pub(crate) use closure::{concat, reverse, star, union};
pub(crate) use compare::{Relation, compare};
pub(crate) use elimination::regex;
pub(crate) use minimize::{Merging, minimize};
pub(crate) use nerode::myhill_nerode;
pub(crate) use pieces::nfa;
pub(crate) use product::{intersection, product};
pub(super) use pumping::show_split;
pub(crate) use pumping::{Attempt, pump, unpumpable};
pub(crate) use questions::{is_empty, is_finite};
pub(crate) use rewriting::simplify;
pub(crate) use show::machine;
pub(crate) use subsets::{determinize, powerset};
pub(crate) use tidy::{complement, complete, trim, without_epsilon};

pub(crate) use trace::{trace, walker};

use crate::document::Document;
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Dfa, Nfa};
use crate::theory::regex::Regex;
use crate::value::Value;

/// A regular language in the form that its author gave it.
#[derive(Clone, Copy)]
pub(crate) enum Operand<'a> {
    Dfa(&'a Dfa),
    Nfa(&'a Nfa),
    Regex(&'a Regex),
}

impl<'a> Operand<'a> {
    fn alphabet(self) -> &'a Alphabet {
        match self {
            Operand::Dfa(dfa) => dfa.alphabet(),
            Operand::Nfa(nfa) => nfa.alphabet(),
            Operand::Regex(regex) => regex.alphabet(),
        }
    }

    pub(super) fn to_nfa(self, budget: &Budget) -> Result<Cow<'a, Nfa>, Stop> {
        Ok(match self {
            Operand::Dfa(dfa) => Cow::Owned(dfa.to_nfa(budget)?),
            Operand::Nfa(nfa) => Cow::Borrowed(nfa),
            Operand::Regex(regex) => Cow::Owned(regex.to_nfa(budget)?),
        })
    }
}

/// The steps, and what they end in unless they were cut short.
pub(crate) struct Working<T = Value> {
    pub document: Document,
    pub result: Option<T>,
}

impl<T> Working<T> {
    pub(super) fn ending_in(document: Document, result: T) -> Self {
        Self { document, result: Some(result) }
    }

    /// Ends with a line that gives the reason for stopping.
    pub(super) fn cut(mut document: Document, reason: impl std::fmt::Display) -> Self {
        document.cut(format!("{reason}, so the working stops here, and only the result follows."));
        Self { document, result: None }
    }
}
