//! The same language in another form.

use super::{ONE, operand, shown};
use crate::explain::regular as explain;
use crate::fault::Outcome;
use crate::library::{Builtin, Call, Fact, Needs, Param, Working};
use crate::theory::regex::NfaMethod;
use crate::theory::regular;
use crate::types::Type;
use crate::value::Value;
use crate::value::regular::{Operation, Regular};

pub static TABLE: &[Builtin] = &[
    Builtin::new("dfa", ONE, Type::DFA, determinize).needs(Needs::Words)
        .facts(&[Fact::FollowsOperands])
        .doc(
            "The DFA of the reachable subsets of an NFA's states, named like `{q0,q1}`, with `∅` if it is reached. \
             From a regex, the states are numbered. A DFA is returned as it is.",
            "nfa N { start: p; accept: q; p, a -> p | q }\nassert states(dfa(N)) == [\"{p}\", \"{p,q}\"]",
        )
        .explained(explain_determinize),
    Builtin::new("determinize", ONE, Type::DFA, determinize).needs(Needs::Words)
        .facts(&[Fact::FollowsOperands])
        .doc("Another name for `dfa`.", "assert is_complete(determinize(/a*b/))")
        .explained(explain_determinize),
    Builtin::new("nfa", ONE, Type::NFA, |call| Ok(Regular::Nfa(call[0].as_regular().to_nfa(call.budget)?).into())).needs(Needs::States)
        .facts(&[Fact::FollowsOperands])
        .doc(
            "An NFA. From a regex it is Thompson's: each part has one start and one accepting state, and ε-moves \
             join the parts.",
            "assert size(nfa(/a|b/)) == 6",
        )
        .explained(|call| shown(call, explain::nfa(operand(call, 0), NfaMethod::BreadthFirst, call.budget))),
    Builtin::new("regex", ONE, Type::REGEX, |call| Ok(call[0].as_regular().to_regex(call.budget)?.into()))
        .facts(&[Fact::FollowsOperands])
        .doc(
            "A regex, by state elimination in an order that keeps it short, and simplified. A regex is returned as it is.",
            r#"assert str(regex(minimize(/(a*b*)*abb/))) == "/(a|b)*abb/""#,
        )
        .explained(|call| shown(call, explain::regex(operand(call, 0), None, call.budget))),
    Builtin::new("minimize", ONE, Type::DFA, |call| {
        Ok(call[0].as_regular().minimized(call.budget)?.into())
    }).needs(Needs::Words)
    .facts(&[Fact::FollowsOperands])
    .doc(
        "The minimal complete DFA. Its states are `q0`, `q1`, … in breadth-first, alphabet order, so equal \
         languages over one alphabet print alike.",
        "assert size(minimize(/(a|b)*abb/)) == 4",
    )
    .explained(|call| shown(call, explain::minimize(operand(call, 0), explain::Merging::Pairs, call.budget))),
    Builtin::new("complete", ONE, Type::DFA, |call| {
        let dfa = call[0].as_regular().to_dfa(call.budget)?;
        Ok(if dfa.is_complete() { Regular::Dfa(dfa).into() } else { dfa.complete(call.budget)?.into() })
    }).needs(Needs::States)
    .facts(&[Fact::FollowsOperands])
    .doc(
        "A DFA in which no move is missing. The missing ones go to a new state, `dead`.",
        "assert is_complete(complete(trim(dfa(/ab/))))",
    )
    .explained(|call| shown(call, explain::complete(operand(call, 0), call.budget))),
    Builtin::new("trim", &[("D", Param::Is(Type::DFA))], Type::DFA, |call| Ok(call[0].as_regular().trimmed_dfa(call.budget)?.into())).needs(Needs::Counts)
        .facts(&[Fact::FollowsOperands])
        .doc(
            "Only the starts, and the states on a path from a start to acceptance.",
            "assert size(trim(minimize(/ab/))) == 3",
        )
        .explained(explain_trim),
    Builtin::new("trim", ONE, Type::NFA, |call| Ok(call[0].as_regular().to_nfa(call.budget)?.trim(call.budget)?.into())).needs(Needs::States)
        .explained(explain_trim),
    Builtin::new("without_epsilon", ONE, Type::NFA, |call| {
        Ok(regular::without_epsilon(&*call[0].as_regular().to_nfa(call.budget)?, call.budget)?.into())
    }).needs(Needs::States)
    .facts(&[Fact::FollowsOperands])
    .doc(
        "An NFA with the same states and no ε-moves. Each state takes over the other moves of its ε-closure, and \
         accepts if a state in the closure does.",
        "assert moves(without_epsilon(nfa(/ab/))) == 3",
    )
    .explained(|call| shown(call, explain::without_epsilon(operand(call, 0), call.budget))),
];

fn determinize(call: &mut Call<'_>) -> Outcome<Value> {
    if call.model(0).ty() == Type::DFA {
        Ok(call[0].clone())
    } else {
        super::operations::apply(call, Operation::Determinize)
    }
}

fn explain_determinize(call: &mut Call<'_>) -> Outcome<Working> {
    shown(call, explain::determinize(operand(call, 0), call.budget))
}

fn explain_trim(call: &mut Call<'_>) -> Outcome<Working> {
    shown(call, explain::trim(operand(call, 0), call.budget))
}
