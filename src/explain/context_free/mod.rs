//! Workings for grammars and pushdown automata, and traces of the latter.
//!
//! Each is told by the construction itself what it did, so it ends in the plain call's result.

mod closure;
mod conversions;
mod derivations;
mod ll;
mod lr;
mod parsers;
mod parsing;
mod questions;
mod rounds;
mod show;
mod trace;
mod transformations;

pub(crate) use closure::{complement, concat, intersection, reverse, star, union};
pub(crate) use conversions::{
    by_acceptance, grammar_of_pda, grammar_of_regular, nfa_of_grammar, pda_of_grammar,
};
pub(crate) use derivations::{derivation, parse};
pub(crate) use ll::is_ll1;
pub(crate) use lr::is_lr;
pub(crate) use parsers::{trace_ll1, trace_lr};
pub(crate) use parsing::{ambiguity, membership, pump};
pub(crate) use questions::{is_empty, is_finite};
pub(crate) use rounds::{first, follow};
pub(crate) use trace::{trace, walker};
pub(crate) use transformations::transformation;
