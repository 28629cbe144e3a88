//! Workings for grammars and pushdown automata, and traces of the latter.
//!
//! Each is told by the construction itself what it did, so it ends in the plain call's result.

mod closure;
mod conversions;
mod ll;
mod lr;
mod parsing;
mod show;
mod trace;
mod transformations;

pub(crate) use closure::{complement, concat, intersection, reverse, star, union};
pub(crate) use conversions::{by_acceptance, grammar_of_pda, grammar_of_regular, pda_of_grammar};
pub(crate) use ll::is_ll1;
pub(crate) use lr::is_lr;
pub(crate) use parsing::{ambiguity, membership, pump};
pub(crate) use trace::{trace, walker};
pub(crate) use transformations::transformation;
