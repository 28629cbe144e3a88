//! The same language in another model, and questions about a machine's form.

use super::MACHINE;
use crate::diagnostic::Code;
use crate::fault::Outcome;
use crate::library::{Builtin, Call, Fact, Param};
use crate::print::recognizable::production;
use crate::theory::states::{StateId, StateNames};
use crate::theory::turing::{BeaverError, Mpda, Tm, Unrestricted};
use crate::types::Type;
use crate::value::Value;
use crate::value::recognizable::Recognizable;

const TM: Param = Param::Is(Type::TM);
const MPDA: Param = Param::Is(Type::MPDA);
const GRAMMAR: &[(&str, Param)] = &[("G", Param::Is(Type::UNRESTRICTED))];

pub static TABLE: &[Builtin] = &[
    Builtin::new("tm", &[("R", Param::As(Type::DFA))], Type::TM, |call| {
        Ok(Tm::from_dfa(call[0].as_dfa(), call.budget)?.into())
    })
    .facts(&[Fact::FollowsOperands])
    .doc(
        "A Turing machine for the same language. That of an `mpda` has a tape for the input and one for each stack.",
        r#"assert "ab" in tm(/a*b/)"#,
    ),
    Builtin::new("tm", &[("M", MPDA)], Type::TM, |call| Ok(Tm::from_mpda(mpda(&call[0]), call.budget)?.into())),
    Builtin::new("tm", &[("M", TM)], Type::TM, itself),
    Builtin::new("tm", &[("notation", Param::STRING)], Type::TM, beaver).doc(
        "A machine in the busy-beaver notation: a row for each state from `A` on, with an entry for each symbol from \
         `0` on. `0` is the blank, `---` is no rule, and a state with no row accepts.",
        r#"assert steps(run(tm("1RB1LB_1LA0LC_1RZ1LD_1RD0RA"), ε)) == 107"#,
    ),
    Builtin::new("mpda", &[("T", TM)], Type::MPDA, |call| Ok(Mpda::from_tm(call[0].as_tm(), call.budget)?.into())).facts(&[Fact::FollowsOperands]).doc(
        "A machine with two stacks for the same language: one holds the tape left of the head, the other the rest.",
        r#"assert "ab" in mpda(tm(/a*b/))"#,
    ),
    Builtin::new("mpda", &[("M", MPDA)], Type::MPDA, itself),
    Builtin::new("single_tape", &[("T", TM)], Type::TM, |call| Ok(call[0].as_tm().single_tape(call.budget)?.into())).facts(&[Fact::FollowsOperands]).doc(
        "A machine with one tape for the same language. The tapes lie side by side in brackets, with a dot on the symbol that each head reads.",
        "tm Two { alphabet: a; tapes: 2; start: p; accept: f; p, a _ -> f, same a, R R }\nassert \"a\" in single_tape(Two)",
    ),
    Builtin::new("unrestricted", GRAMMAR, Type::UNRESTRICTED, itself)
        .doc("The grammar itself.", "unrestricted G { S -> a }\nunrestricted H = G\nassert \"a\" in H"),
    Builtin::new("size", &[("M", MACHINE)], Type::INT, |call| Ok(states(&call[0]).1.into()))
        .doc("The number of states.", r#"assert size(tm("1RB1LB_1LA1RZ")) == 3"#),
    Builtin::new("states", &[("M", MACHINE)], Type::STRINGS, |call| {
        let (names, size) = states(&call[0]);
        Ok(StateId::all(size).map(|state| names.name(state)).collect())
    })
    .doc("The names of the states, in order.", r#"assert states(tm("1RB1LB_1LA1RZ")) == ["A", "B", "Z"]"#),
    Builtin::new("moves", &[("M", MACHINE)], Type::INT, moves).doc(
        "The number of single transitions, with `any` and `other` written out.",
        r#"assert moves(tm("1RB1LB_1LA1RZ")) == 4"#,
    ),
    Builtin::new("is_deterministic", &[("M", MACHINE)], Type::BOOL, is_deterministic)
        .doc("Whether no two rules could apply to one configuration.", "assert is_deterministic(tm(/a*b/))"),
    Builtin::new("nonterminals", GRAMMAR, Type::STRINGS, |call| {
        Ok(unrestricted(&call[0]).nonterminals.iter().map(String::as_str).collect())
    })
    .doc("The nonterminals, in order.", "unrestricted G { S -> AB; AB -> a }\nassert nonterminals(G) == [\"S\", \"A\", \"B\"]"),
    Builtin::new("rules", GRAMMAR, Type::STRINGS, |call| {
        let grammar = unrestricted(&call[0]);
        Ok(grammar.rules.iter().map(|rule| production(grammar, rule)).collect())
    })
    .doc("The rules, one for each alternative.", "unrestricted G { S -> AB; AB -> a }\nassert rules(G)[1] == \"A B -> a\""),
];

pub(super) fn itself(call: &mut Call<'_>) -> Outcome<Value> {
    Ok(call[0].clone())
}

fn mpda(value: &Value) -> &Mpda {
    let Recognizable::Mpda(machine) = value.as_recognizable() else { value.mistyped() };
    machine
}

fn unrestricted(value: &Value) -> &Unrestricted {
    let Recognizable::Unrestricted(grammar) = value.as_recognizable() else { value.mistyped() };
    grammar
}

fn beaver(call: &mut Call<'_>) -> Outcome<Value> {
    let machine = Tm::from_beaver_notation(call.text(0)).map_err(|fault| {
        call.reject(0, Code::InvalidArgument, "this is not a machine in the busy-beaver notation")
            .note(beaver_mistake(fault))
            .help("in `1RB1LB_1LA1RZ`, state A has `1RB` on 0 (write 1, move right, go to B) and `1LB` on 1")
    })?;
    Ok(machine.into())
}

fn beaver_mistake(error: BeaverError) -> String {
    match error {
        BeaverError::TooManyRows(rows) => {
            format!("there are {rows} rows, and only 26 letters to name states")
        }
        BeaverError::NoSeparator => "the rows must be separated by `_`, and not by spaces".to_owned(),
        BeaverError::FirstRow(row) if row.is_empty() => "the row of state A is empty".to_owned(),
        BeaverError::FirstRow(row) => {
            format!("the row of state A, `{row}`, is not one to ten entries of three characters each")
        }
        BeaverError::UnequalRow { state, row, entries } => {
            format!(
                "the row of state {state}, `{row}`, should have {} characters, as that of A has",
                entries * 3
            )
        }
        BeaverError::Entry { state, read, entry, symbols } => format!(
            "the entry for state {state} on {read}, `{entry}`, should be a digit below {symbols}, \
             L or R, and a capital letter; or `---` for no rule"
        ),
    }
}

/// A machine's names for its states, and how many it has.
fn states(machine: &Value) -> (&StateNames, usize) {
    match machine {
        Value::Recognizable(Recognizable::Tm(machine)) => (machine.names(), machine.size()),
        Value::Recognizable(Recognizable::Mpda(machine)) => (&machine.names, machine.size),
        _ => (machine.as_transducer().control().names(), machine.as_transducer().control().size()),
    }
}

fn moves(call: &mut Call<'_>) -> Outcome<Value> {
    Ok(match &call[0] {
        Value::Recognizable(Recognizable::Tm(machine)) => machine.moves(call.budget)?.into(),
        Value::Recognizable(Recognizable::Mpda(machine)) => machine.rules.len().into(),
        transducer => transducer.as_transducer().control().move_count().into(),
    })
}

fn is_deterministic(call: &mut Call<'_>) -> Outcome<Value> {
    Ok(Value::Bool(match &call[0] {
        Value::Recognizable(Recognizable::Tm(machine)) => machine.is_deterministic(call.budget)?,
        Value::Recognizable(Recognizable::Mpda(machine)) => machine.is_deterministic(call.budget)?,
        _ => true,
    }))
}

#[test]
fn faults_in_the_beaver_notation_are_named() {
    let fault = |text| beaver_mistake(Tm::from_beaver_notation(text).unwrap_err());
    assert!(fault("").contains("empty"));
    assert!(fault("1RB1LB 1LA1RZ").contains("`_`"));
    assert!(fault("1RB1LB_1LA").contains("state B"));
    assert!(fault("1RB2LB_1LA1RZ").contains("state A on 1"));
}
