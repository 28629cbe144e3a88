//! Which words a regular language has, and how many.

use super::{ONE, Params, any_nfa, automaton, operand, shown};
use crate::diagnostic::Code;
use crate::explain::regular as explain;
use crate::fault::Outcome;
use crate::library::{Builtin, Call, Evidence, Fact, Param};
use crate::print;
use crate::theory::finite::Automaton;
use crate::theory::regular;
use crate::types::Type;
use crate::value::Value;

const WITH_LENGTH: Params = &[("R", Param::REGULAR), ("n", Param::INT)];

pub static TABLE: &[Builtin] = &[
    Builtin::new("is_empty", ONE, Type::BOOL, |call| {
        Ok(match automaton(call, 0)? {
            Automaton::Dfa(dfa) => dfa.useful_states(call.budget)?.is_empty().into(),
            Automaton::Nfa(nfa) => regular::is_empty(nfa, call.budget)?.into(),
        })
    })
    .facts(&[Fact::SeeksAWord])
    .doc("Whether the language has no word.", "assert is_empty(/a/ & /b/)")
    .explained(|call| shown(call, explain::is_empty(operand(call, 0), call.budget)))
    .with_evidence(|call| Ok(Some(Evidence::Note(format!("its shortest word is {}", print::brief(&shortest(call)?)))))),
    Builtin::new("is_finite", ONE, Type::BOOL, |call| Ok(regular::is_finite(&*any_nfa(call, 0)?, call.budget)?.into()))
        .doc("Whether the language has only finitely many words.", "assert is_finite(/a?b{3}/) and not is_finite(/a*/)")
        .explained(|call| shown(call, explain::is_finite(operand(call, 0), call.budget)))
        .with_evidence(endless_family),
    Builtin::new("shortest", ONE, Type::MAYBE_STRING, shortest)
        .facts(&[Fact::GivesWords, Fact::SeeksAWord])
        .doc("The first word in order of length, then alphabet, or `none`.", r#"assert shortest(/b⁺a|abb/) == "ba""#),
    Builtin::new("words", WITH_LENGTH, Type::STRINGS, |call| {
        let nfa = any_nfa(call, 0)?;
        let words = regular::words(&nfa, call.natural(1)? as u64, call.budget)?;
        call.budget.reserve::<Value>(words.len())?;
        let spelled = |word: Vec<_>| call.budget.spend(word.len()).map(|()| nfa.alphabet().spell(&word));
        Ok(words.into_iter().map(spelled).collect::<Result<Value, _>>()?)
    })
    .facts(&[Fact::FollowsOperands, Fact::GivesWords, Fact::LengthAt(1)])
    .doc("All words of length at most `n`, shortest first.", r#"assert words(/a*b?/, 2) == [ε, "a", "b", "aa", "ab"]"#),
    Builtin::new("count", WITH_LENGTH, Type::INT, |call| {
        Ok(regular::count(&*any_nfa(call, 0)?, exact_length(call)?, call.budget)?.into())
    })
    .doc("How many words have length exactly `n`.", "assert count(/(a|b)*/, 100) == 2^100"),
    Builtin::new("sample", &[("R", Param::REGULAR), ("n", Param::INT), ("seed", Param::INT)], Type::MAYBE_STRING, sample).facts(&[Fact::GivesWords]).doc(
        "A uniformly random word of length `n`, or `none` if there is none. One seed gives one word on every platform.",
        "assert sample(/a*ba*/, 9, 1) in /a*ba*/ and sample(/aa/, 3, 1) == none",
    ),
];

fn shortest(call: &mut Call<'_>) -> Outcome<Value> {
    let nfa = any_nfa(call, 0)?;
    Ok(regular::shortest(&nfa, call.budget)?.map(|word| nfa.alphabet().spell(&word)).into())
}

/// A length that is not a mere bound, and so cannot be rounded down to a machine word.
fn exact_length(call: &Call<'_>) -> Outcome<u64> {
    call.natural(1)?;
    u64::try_from(&*call[1].as_int().big())
        .map_err(|_| call.reject(1, Code::Limit, "this length does not fit in 64 bits").into())
}

fn sample(call: &mut Call<'_>) -> Outcome<Value> {
    let digits = call[2].as_int().big().to_signed_bytes_be();
    // Horner's rule with an odd base, so that every part of a large seed counts.
    let seed = digits.iter().fold(0u64, |seed, &digit| seed.wrapping_mul(257).wrapping_add(digit.into()));
    let nfa = any_nfa(call, 0)?;
    Ok(regular::sample(&nfa, exact_length(call)?, seed, call.budget)?
        .map(|word| nfa.alphabet().spell(&word))
        .into())
}

fn endless_family(call: &mut Call<'_>) -> Outcome<Option<Evidence>> {
    let nfa = any_nfa(call, 0)?;
    Ok(regular::loop_in_a_word(&nfa, call.budget)?.map(|parts| {
        let [x, y, z] = parts.map(|part| print::brief(&nfa.alphabet().spell(&part).into()));
        Evidence::Note(format!("it has {x} + {y}^i + {z} for every i"))
    }))
}
