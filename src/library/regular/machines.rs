//! Questions about a finite automaton's states and moves.

use super::{Params, as_operand, automaton};
use crate::explain::regular as explain;
use crate::fault::Outcome;
use crate::library::{Builtin, Call, Evidence, Needs, Param};
use crate::theory::finite::Automaton;
use crate::theory::states::{StateId, StateNames};
use crate::types::Type;
use crate::value::Value;

const MACHINE: Params = &[("M", Param::OneOf(&[Type::DFA, Type::NFA]))];
const DFA: Params = &[("D", Param::Is(Type::DFA))];

pub static TABLE: &[Builtin] = &[
    Builtin::new("size", MACHINE, Type::INT, |call| Ok(call[0].as_regular().size(call.budget)?.into())).needs(Needs::Counts)
        .doc("The number of states.", "assert size(minimize(/a*b/)) == 3"),
    Builtin::new("states", MACHINE, Type::STRINGS, |call| {
        let (names, size) = names_and_size(call)?;
        named(call, names, StateId::all(size))
    }).needs(Needs::States)
    .doc("The names of the states, in order.", r#"assert states(minimize(/a⁺/)) == ["q0", "q1"]"#),
    Builtin::new("moves", MACHINE, Type::INT, |call| Ok(call[0].as_regular().move_count(call.budget)?.into())).needs(Needs::Counts)
    .doc("The number of single transitions, ε-moves included.", "assert moves(minimize(/a*b/)) == 6"),
    Builtin::new("is_deterministic", MACHINE, Type::BOOL, |call| {
        Ok(match automaton(call, 0)? {
            Automaton::Dfa(_) => true.into(),
            Automaton::Nfa(nfa) => nfa.is_deterministic().into(),
        })
    }).needs(Needs::States)
    .doc(
        "Whether it has one start, no ε-move, and never a choice of moves. Moves may be missing.",
        "assert not is_deterministic(nfa(/a*/)) and is_deterministic(dfa(/a*/))",
    ),
    Builtin::new("is_complete", DFA, Type::BOOL, |call| Ok(call[0].as_dfa().is_complete().into())).needs(Needs::States)
        .doc("Whether every state has a move on every symbol.", "assert not is_complete(trim(dfa(/ab/)))")
        .with_evidence(missing_move),
    Builtin::new("is_minimal", DFA, Type::BOOL, |call| Ok(call[0].as_dfa().is_minimal(call.budget)?.into())).needs(Needs::States)
        .doc(
            "Whether no complete DFA for the language has fewer states than this one has once it is completed.",
            "assert is_minimal(minimize(/a*b/)) and not is_minimal(dfa(/a*b/))",
        )
        .with_evidence(|call| {
            let (dfa, budget) = (call[0].as_dfa(), call.budget);
            let (own, fewest) = (dfa.size() + usize::from(!dfa.is_complete()), dfa.minimize(budget)?.size());
            Ok(Some(Evidence::Note(format!("completed, it has {own} states, and {fewest} would do"))))
        }),
    Builtin::new("closure", &[("N", Param::Is(Type::NFA)), ("state", Param::STRING)], Type::STRINGS, |call| {
        let nfa = call[0].as_nfa();
        let state = call.state(1, nfa.names(), nfa.size())?;
        named(call, nfa.names(), nfa.closure(&[state], call.budget)?)
    }).needs(Needs::States)
    .doc(
        "The ε-closure: the state and all that it reaches by ε-moves, in state order.",
        "nfa N { start: p; accept: q; p, ε -> q }\nassert closure(N, \"p\") == [\"p\", \"q\"]",
    ),
    Builtin::new("after", &[("M", Param::OneOf(&[Type::DFA, Type::NFA])), ("w", Param::STRING)], Type::STRINGS, after).needs(Needs::States).doc(
        "The states that the machine can be in after reading the word, in state order.",
        "nfa N { start: p; accept: q; p, a -> p | q }\nassert after(N, \"aa\") == [\"p\", \"q\"]",
    ),
    Builtin::new("distinguisher", &[("D", Param::Is(Type::DFA)), ("p", Param::STRING), ("q", Param::STRING)], Type::MAYBE_STRING, |call| {
        let dfa = call[0].as_dfa();
        let (p, q) = (call.state(1, dfa.names(), dfa.size())?, call.state(2, dfa.names(), dfa.size())?);
        Ok(dfa.distinguisher(p, q, call.budget)?.map(|word| dfa.alphabet().spell(&word)).into())
    }).needs(Needs::States)
    .doc(
        "The shortest word that is accepted from just one of two states, or `none` if they are equivalent.",
        r#"assert distinguisher(minimize(/aa/), "q0", "q1") == "a""#,
    ),
    Builtin::new("trace", &[("M", Param::REGULAR), ("w", Param::STRING)], Type::NOTHING, |call| {
        let machine = call[0].as_regular().spelling(call.text(1), call.budget)?;
        let working = explain::trace(as_operand(&machine), call.text(1), call.budget)?;
        call.runtime.show(working.document)?;
        Ok(Value::Nothing)
    }).needs(Needs::States)
    .doc(
        "Prints a DFA's configurations or an NFA's tree of branches, and why the word is accepted or rejected. A \
         regex is run as its minimal DFA.",
        r#"trace(minimize(/a*b/), "aab")"#,
    ),
];

fn names_and_size<'a>(call: &Call<'a>) -> Outcome<(&'a StateNames, usize)> {
    Ok(match automaton(call, 0)? {
        Automaton::Dfa(dfa) => (dfa.names(), dfa.size()),
        Automaton::Nfa(nfa) => (nfa.names(), nfa.size()),
    })
}

fn named(call: &Call<'_>, names: &StateNames, states: impl IntoIterator<Item = StateId>) -> Outcome<Value> {
    let states = states.into_iter();
    call.budget.reserve::<Value>(states.size_hint().0)?;
    let name = |state| {
        let name = names.name(state);
        call.budget.spend(name.len())?;
        Ok(name)
    };
    states.map(name).collect()
}

fn after(call: &mut Call<'_>) -> Outcome<Value> {
    let machine = automaton(call, 0)?;
    let reached = match (machine, machine.alphabet().split(call.text(1))) {
        (_, None) => Vec::new(),
        (Automaton::Nfa(nfa), Some(word)) => nfa.after(&word, call.budget)?,
        (Automaton::Dfa(dfa), Some(word)) => {
            Vec::from_iter(word.iter().try_fold(dfa.start(), |state, &symbol| dfa.next(state, symbol)))
        }
    };
    named(call, names_and_size(call)?.0, reached)
}

fn missing_move(call: &mut Call<'_>) -> Outcome<Option<Evidence>> {
    let dfa = call[0].as_dfa();
    let mut pairs =
        StateId::all(dfa.size()).flat_map(|state| dfa.alphabet().symbols().map(move |it| (state, it)));
    Ok(pairs.find(|&(state, symbol)| dfa.next(state, symbol).is_none()).map(|(state, symbol)| {
        Evidence::Note(format!(
            "`{}` has no move on `{}`",
            dfa.names().name(state),
            dfa.alphabet().text(symbol)
        ))
    }))
}
