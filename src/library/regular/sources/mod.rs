//! Regular languages made from something else: a list, a pair of functions, a programmer's regex.

mod list;

use std::collections::VecDeque;

use self::list::language;
use super::pattern::pattern;
use crate::diagnostic::{Code, Diagnostic};
use crate::fault::Outcome;
use crate::library::{Builtin, Call, Param};
use crate::theory::budget::Stop;
use crate::theory::finite::Dfa;
use crate::theory::states::{NameTable, StateId, StateNames, StateSet};
use crate::types::Type;
use crate::value::Value;

pub static TABLE: &[Builtin] = &[
    Builtin::new("language", &[("words", Param::Is(Type::STRINGS))], Type::REGEX, language).doc(
        "Exactly these words. They are split by the alphabet in force, or else into characters.",
        r#"assert language(["ab", ε]) == /(ab)?/"#,
    ),
    Builtin::new(
        "explore",
        &[
            ("start", Param::INT),
            ("step", Param::Function(&[Type::INT, Type::STRING], Type::INT)),
            ("accepting", Param::Function(&[Type::INT], Type::BOOL)),
        ],
        Type::DFA,
        explore,
    )
    .doc(
        "The DFA whose states are the values that `step(state, symbol)` reaches from `start`, over the alphabet in force.",
        "alphabet { 0, 1 }\n\
         fn shift(rest: int, bit: string) -> int { (2 * rest + int(bit)) % 3 }\n\
         fn is_zero(rest: int) -> bool { rest == 0 }\n\
         assert \"110\" in explore(0, shift, is_zero)",
    ),
    Builtin::new(
        "explore",
        &[
            ("start", Param::STRING),
            ("step", Param::Function(&[Type::STRING, Type::STRING], Type::STRING)),
            ("accepting", Param::Function(&[Type::STRING], Type::BOOL)),
        ],
        Type::DFA,
        explore,
    ),
    Builtin::new("pattern", &[("text", Param::STRING)], Type::NFA, pattern).doc(
        "The NFA of a programmer's regex, matched against whole words. Its alphabet is the one in force, or else \
         ASCII and the characters that it names. Classes, flags, anchors and lazy repetition work; back-references, \
         look-around and possessive repetition are refused.",
        r#"assert "3.14" in pattern("\\d+(\\.\\d+)?") and pattern("a{2,}?") == /aa⁺/"#,
    ),
    Builtin::new("pattern", &[("text", Param::STRING), ("alphabet", Param::Option(&["unicode"]))], Type::NFA, pattern).doc(
        "The same over all of Unicode, whatever alphabet is in force. It costs as much as the classes of characters \
         that the pattern tells apart, however large they are.",
        r#"assert "café" in pattern("\\w+", "unicode") and size(minimize(pattern("\\p{L}{1,255}", "unicode"))) == 257"#,
    ),
];

fn explore(call: &mut Call<'_>) -> Outcome<Value> {
    let Some(alphabet) = call.alphabet_in_force else {
        let error = Diagnostic::error(Code::NoAlphabet, "`explore` needs an alphabet to try each symbol of");
        return Err(error
            .at(call.span, "no alphabet is in force here")
            .help("write `alphabet { 0, 1 }` above it")
            .into());
    };
    let (step, is_accepting, budget) = (&call.arguments[1], &call.arguments[2], call.budget);
    let symbols: Vec<Value> = alphabet.texts().map(Value::from).collect();
    let mut names = NameTable::default();
    // The states that have a name and no row yet.
    let mut pending = VecDeque::new();
    let mut number = |state: Value, pending: &mut VecDeque<Value>| {
        let known = names.len();
        let number = match &state {
            Value::String(text) => names.intern(text),
            int => names.intern(&int.as_int().to_string()),
        };
        if names.len() > known {
            budget.spend(names.get(number).len())?;
            budget.report(names.len() as u64, "states");
            pending.push_back(state);
        }
        if number == Dfa::NO_MOVE { Err(Stop::TooMany("states")) } else { Ok(number) }
    };
    number(call[0].clone(), &mut pending)?;
    let (mut table, mut accepting, mut size) = (Vec::new(), StateSet::default(), 0);
    while let Some(state) = pending.pop_front() {
        budget.grow(&mut table, symbols.len())?;
        for symbol in &symbols {
            table.push(number(call.invoke(step, &[state.clone(), symbol.clone()])?, &mut pending)?);
        }
        if call.invoke(is_accepting, &[state])?.as_bool() {
            accepting.insert(StateId(size));
        }
        size += 1;
    }
    let names = match names.find("") {
        Some(_) => StateNames::listed(names.iter().map(|name| if name.is_empty() { "ε" } else { name })),
        None => names.into(),
    };
    Ok(Dfa::from_table(alphabet.clone(), size as usize, table, StateId(0), accepting, names).into())
}
