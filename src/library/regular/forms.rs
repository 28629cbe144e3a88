//! The constructions that a course names, and regexes that are short.

use super::{ONE, operand, shown};
use crate::diagnostic::{Code, wording};
use crate::explain::regular::{self as explain, Operand};
use crate::fault::Outcome;
use crate::library::{Builtin, Call, Fact, Param, Working};
use crate::theory::finite::{Dfa, Nfa};
use crate::theory::regex::NfaMethod;
use crate::theory::regular::Elimination;
use crate::theory::states::{StateId, StateSet};
use crate::types::Type;
use crate::value::Value;

const WHOLE: &[(&str, Param)] = &[("R", Param::REGULAR), ("method", Param::Option(&["powerset"]))];
const POWERSET: &str =
    "The DFA of all 2ⁿ subsets of an NFA's states, reached or not, the smaller ones first.";

pub static TABLE: &[Builtin] = &[
    Builtin::new("nfa", &[("R", Param::As(Type::REGEX)), ("method", Param::Option(&["sipser", "thompson"]))], Type::NFA, |call| {
        Ok(call[0].as_regex().to_nfa_by(nfa_method(call), call.budget)?.into())
    })
    .doc(
        "The NFA of a regex, with its states numbered in the order in which they are made. `\"sipser\"` is that book's \
         construction, in which a piece may have several accepting states and only a union and a star add a state.",
        r#"assert size(nfa(/(ab|a)*/, "sipser")) == 8 and size(nfa(/(ab|a)*/, "thompson")) == 10"#,
    )
    .explained(|call| shown(call, explain::nfa(operand(call, 0), nfa_method(call), call.budget))),
    Builtin::new("dfa", WHOLE, Type::DFA, powerset)
        .doc(POWERSET, "nfa N { start: p; accept: q; p, a -> p | q }\nassert states(dfa(N, \"powerset\")) == [\"∅\", \"{p}\", \"{q}\", \"{p,q}\"]")
        .explained(explain_powerset),
    Builtin::new("determinize", WHOLE, Type::DFA, powerset).explained(explain_powerset),
    Builtin::new("regex", &[("M", Param::Is(Type::NFA)), ("order", Param::Is(Type::STRINGS))], Type::REGEX, |call| {
        let nfa = call[0].as_nfa();
        Ok(Elimination::new(nfa, &order(call, nfa)?, call.budget)?.regex.into())
    })
    .doc(
        "A regex, by eliminating the states in the given order. Those that the list leaves out go last.",
        "dfa Odd { start: p; accept: q; p, a -> q; q, a -> p }\nassert str(regex(Odd, [\"q\", \"p\"])) == \"/(aa)*a/\"",
    )
    .explained(|call| {
        let nfa = call.arguments[0].as_nfa();
        let order = order(call, nfa)?;
        shown(call, explain::regex(Operand::Nfa(nfa), Some(&order), call.budget))
    }),
    Builtin::new("simplify", &[("R", Param::As(Type::REGEX))], Type::REGEX, |call| {
        Ok(call[0].as_regex().simplify(call.budget)?.result.into())
    })
    .facts(&[Fact::FollowsOperands])
    .doc(
        "An equal regex that is short, and never longer than `R`. It need not be the shortest.",
        r#"assert str(simplify(/(ε|a)(a*b*)*|∅/)) == "/(a|b)*/""#,
    )
    .explained(|call| shown(call, explain::simplify(call.arguments[0].as_regex(), call.budget))),
    Builtin::new("minimize", &[("R", Param::REGULAR), ("method", Param::Option(&["pairs", "partitions"]))], Type::DFA, |call| {
        Ok(minimal(call)?.into())
    })
    .doc(
        "The same DFA. The method says what `explain` shows: the table of pairs, as it does without one, or rounds of \
         ever finer partitions.",
        r#"explain minimize(/a*b/, "partitions")"#,
    )
    .explained(|call| {
        let method = if call.option(1) == Some("pairs") { explain::Merging::Pairs } else { explain::Merging::Partitions };
        shown(call, explain::minimize(operand(call, 0), method, call.budget))
    }),
    Builtin::new("myhill_nerode", ONE, Type::REGEX.list(), myhill_nerode)
        .facts(&[Fact::FollowsOperands])
        .doc(
            "The Myhill-Nerode classes, as a regex for each, in the order of their shortest words. `explain` adds those \
             words, and the suffixes that tell the classes apart.",
            r#"assert [shortest(class) for class in myhill_nerode(/(a|b)*ab/)] == [ε, "a", "ab"]"#,
        )
        .explained(|call| {
            let own = if let Operand::Dfa(dfa) = operand(call, 0) { Some(dfa) } else { None };
            Ok(Working { document: explain::myhill_nerode(&minimal(call)?, own, call.budget)?, result: myhill_nerode(call)? })
        }),
];

fn nfa_method(call: &Call<'_>) -> NfaMethod {
    if call.option(1) == Some("sipser") { NfaMethod::Sipser } else { NfaMethod::Thompson }
}

fn powerset(call: &mut Call<'_>) -> Outcome<Value> {
    Ok(call[0].as_regular().to_nfa(call.budget)?.powerset(call.budget)?.into())
}

fn explain_powerset(call: &mut Call<'_>) -> Outcome<Working> {
    shown(call, explain::powerset(operand(call, 0), call.budget))
}

fn minimal(call: &Call<'_>) -> Outcome<Dfa> {
    Ok(call[0].as_regular().to_any_dfa(call.budget)?.minimize(call.budget)?)
}

fn myhill_nerode(call: &mut Call<'_>) -> Outcome<Value> {
    Ok(minimal(call)?.words_to_each_state(call.budget)?.into_iter().collect())
}

/// The states that the second argument lists.
fn order(call: &Call<'_>, nfa: &Nfa) -> Outcome<Vec<StateId>> {
    let (names, mut seen) = (nfa.names().to_table(nfa.size()), StateSet::default());
    let state = |name: &Value| {
        let name: &str = name.as_text();
        let Some(state) = names.find(name).map(StateId) else {
            let error = call
                .reject(1, Code::UnknownState, format!("the machine has no state `{name}`"))
                .note(format!("its states are {}", wording::list(names.iter(), "and")));
            return Err(match wording::nearest(name, names.iter().take(1000)) {
                Some(near) => error.help(format!("did you mean `{near}`?")),
                None => error,
            }
            .into());
        };
        if !seen.insert(state) {
            let error = call.reject(1, Code::InvalidArgument, format!("the order has `{name}` twice"));
            return Err(error.note("a state is gone once it is eliminated").into());
        }
        Ok(state)
    };
    call[1].as_list().iter().map(state).collect()
}
