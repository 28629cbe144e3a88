//! The operations that give a context-free language again.

use std::sync::Arc;

use super::decisions::WordsOnlyIn;
use super::{CONTEXT_FREE, DPDA, LANGUAGE, grammar, machine, shown, shown_on_grammars};
use crate::diagnostic::{Code, wording};
use crate::explain::context_free as explain;
use crate::explain::regular;
use crate::fault::Outcome;
use crate::library::{Builtin, Call, Param, Working};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Automaton, Nfa};
use crate::theory::grammar::Grammar;
use crate::theory::pushdown::Pda;
use crate::types::Type;
use crate::value::Value;
use crate::value::context_free::ContextFree;
use crate::value::regular::Regular;

const BOTH: &[(&str, Param)] = &[("A", LANGUAGE), ("B", LANGUAGE)];

pub static TABLE: &[Builtin] = &[
    Builtin::new("union", BOTH, Type::GRAMMAR, |call| Ok(grammar(call, 0)?.union(&grammar(call, 1)?).into()))
        .doc(
            "`A | B`: a new start chooses one of the two. A nonterminal whose name is taken gains a prime.",
            "grammar G { S -> aSb | ε }\nassert words(G | /c/, 2) == [ε, \"c\", \"ab\"]",
        )
        .explained(|call| shown_on_grammars(call, explain::union(&grammar(call, 0)?, &grammar(call, 1)?))),
    Builtin::new("concat", BOTH, Type::GRAMMAR, |call| Ok(grammar(call, 0)?.concat(&grammar(call, 1)?).into()))
        .doc("`A ∘ B`: a word of `A` and then one of `B`.", "grammar G { S -> aSb | ε }\nassert \"abaabb\" in concat(G, G)")
        .explained(|call| shown_on_grammars(call, explain::concat(&grammar(call, 0)?, &grammar(call, 1)?))),
    Builtin::new("star", &[("G", CONTEXT_FREE)], Type::GRAMMAR, |call| Ok(grammar(call, 0)?.star().into()))
        .doc("Any number of words in a row.", "grammar G { S -> aSb | ab }\nassert \"abaabbab\" in star(G)")
        .explained(|call| shown_on_grammars(call, explain::star(&grammar(call, 0)?))),
    Builtin::new("reverse", &[("G", CONTEXT_FREE)], Type::GRAMMAR, |call| Ok(grammar(call, 0)?.reverse().into()))
        .doc("Every word backwards.", "grammar G { S -> aSb | ε }\nassert \"bbaa\" in reverse(G)")
        .explained(|call| shown_on_grammars(call, explain::reverse(&grammar(call, 0)?))),
    Builtin::new("^", &[("G", CONTEXT_FREE), ("n", Param::INT)], Type::GRAMMAR, power)
        .doc("Exactly `n` words in a row.", "grammar G { S -> aSb | ab }\nassert shortest(G ^ 3) == \"ababab\""),
    Builtin::new("substitute", &[("A", LANGUAGE), ("symbol", Param::STRING), ("B", LANGUAGE)], Type::GRAMMAR, substitute).doc(
        "Each occurrence of the symbol replaced by a word of `B`.",
        "grammar G { S -> aSb | ε }\nassert \"xyxbb\" in substitute(G, \"a\", /xy?/)",
    ),
    Builtin::new("intersect", &[("G", CONTEXT_FREE), ("R", Param::REGULAR)], Type::GRAMMAR, intersect)
        .doc(
            "`G & R`: the words of both. A nonterminal `[p,A,q]` derives the words of `A` that lead from `p` to `q`.",
            "grammar G { S -> aSb | ε }\nassert words(G & /aa?b*/, 9) == [\"ab\", \"aabb\"]",
        )
        .explained(explain_intersection),
    Builtin::new("intersect", &[("R", Param::REGULAR), ("G", CONTEXT_FREE)], Type::GRAMMAR, intersect).explained(explain_intersection),
    Builtin::new("difference", &[("G", CONTEXT_FREE), ("R", Param::REGULAR)], Type::GRAMMAR, |call| Ok(WordsOnlyIn::of(call, 0)?.grammar(call.budget)?.into())).doc(
        "`A - B`, where `B` has a complement that `A` can be intersected with.",
        "grammar G { S -> aSb | ε }\nassert shortest(G - /(ab)*/) == \"aabb\"",
    ),
    Builtin::new("difference", &[("R", Param::REGULAR), ("D", DPDA)], Type::GRAMMAR, |call| Ok(WordsOnlyIn::of(call, 0)?.grammar(call.budget)?.into())),
    Builtin::new("complement", &[("D", DPDA)], Type::DPDA, |call| Ok(deterministic(machine(call)?.complement(call.budget)?)))
        .doc(
            "`~D`: a deterministic machine for all other words over the alphabet. It accepts by final state, and has an \
             end marker only if `D` has.",
            "dpda D { start: p; acceptance: empty; p, a, ε -> p, A; p, b, A -> p, ε }\nassert words(~D, 1) == [\"a\", \"b\"]",
        )
        .explained(|call| {
            let working = explain::complement(machine(call)?, call.budget)?;
            shown(call, Ok(regular::Working { document: working.document, result: working.result.map(deterministic) }))
        }),
];

pub(super) fn deterministic(pda: Pda) -> Value {
    ContextFree::Dpda(pda.into()).into()
}

fn power(call: &mut Call<'_>) -> Outcome<Value> {
    let exponent = call.natural(1)?;
    if call[1].as_int().to_usize().is_none() {
        return Err(call.reject(1, Code::OutOfRange, "this exponent is too large").into());
    }
    Ok(grammar(call, 0)?.power(exponent).into())
}

fn substitute(call: &mut Call<'_>) -> Outcome<Value> {
    let (outer, symbol) = (grammar(call, 0)?, call.text(1));
    if outer.alphabet().find(symbol).is_none() {
        let error =
            call.reject(1, Code::UnknownSymbol, format!("`{symbol}` is not a symbol of the language"));
        return Err(error
            .note(format!("its symbols are {}", wording::list(outer.alphabet().texts(), "and")))
            .into());
    }
    Ok(outer.substitute(symbol, &grammar(call, 2)?).into())
}

/// The automaton that a grammar is multiplied by. A machine keeps its states' names.
pub(super) fn factor(regular: &Regular, budget: &Budget) -> Result<Arc<Nfa>, Stop> {
    match (regular, regular.automaton(budget)?) {
        (Regular::Regex(_), Automaton::Nfa(nfa)) => Ok(Arc::new(nfa.clone())),
        _ => regular.to_nfa(budget),
    }
}

fn factors(call: &Call<'_>) -> Outcome<(Grammar, Arc<Nfa>)> {
    let regular = usize::from(matches!(call[1], Value::Regular(_)));
    Ok((grammar(call, 1 - regular)?, factor(call[regular].as_regular(), call.budget)?))
}

fn intersect(call: &mut Call<'_>) -> Outcome<Value> {
    let (grammar, nfa) = factors(call)?;
    Ok(grammar.intersect(&nfa, call.budget)?.into())
}

fn explain_intersection(call: &mut Call<'_>) -> Outcome<Working> {
    let (grammar, nfa) = factors(call)?;
    shown(call, explain::intersection(&grammar, &nfa, call.budget))
}
