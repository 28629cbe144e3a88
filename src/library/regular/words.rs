//! Which words a regular language has, and how many.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::{ONE, Params, any_nfa, automaton, operand, shown};
use crate::diagnostic::Code;
use crate::explain::regular as explain;
use crate::fault::Outcome;
use crate::library::{Builtin, Call, Evidence, Fact, Needs, Param};
use crate::print;
use crate::theory::alphabet::classes::Run;
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::finite::{Automaton, Nfa};
use crate::theory::regular::{self, Wanted};
use crate::theory::states::StateId;
use crate::types::Type;
use crate::value::Value;
use crate::value::regular::Regular;

const WITH_LENGTH: Params = &[("R", Param::REGULAR), ("n", Param::INT)];

pub static TABLE: &[Builtin] = &[
    Builtin::new("is_empty", ONE, Type::BOOL, |call| {
        if let Regular::Deferred(deferred) = call[0].as_regular() {
            return Ok(deferred.word(Wanted::Any, call.budget)?.is_none().into());
        }
        Ok(match automaton(call, 0)? {
            Automaton::Dfa(dfa) => dfa.useful_states(call.budget)?.is_empty().into(),
            Automaton::Nfa(nfa) => regular::is_empty(nfa, call.budget)?.into(),
        })
    }).needs(Needs::Words)
    .facts(&[Fact::SeeksAWord])
    .doc("Whether the language has no word.", "assert is_empty(/a/ & /b/)")
    .explained(|call| shown(call, explain::is_empty(operand(call, 0), call.budget)))
    .with_evidence(|call| Ok(Some(Evidence::Note(format!("its shortest word is {}", print::brief(&shortest(call)?)))))),
    Builtin::new("is_finite", ONE, Type::BOOL, |call| Ok(regular::is_finite(&*any_nfa(call, 0)?, call.budget)?.into())).needs(Needs::Words)
        .doc("Whether the language has only finitely many words.", "assert is_finite(/a?b{3}/) and not is_finite(/a*/)")
        .explained(|call| shown(call, explain::is_finite(operand(call, 0), call.budget)))
        .with_evidence(endless_family),
    Builtin::new("shortest", ONE, Type::MAYBE_STRING, shortest).needs(Needs::Words)
        .facts(&[Fact::GivesWords, Fact::SeeksAWord])
        .doc("The first word in order of length, then alphabet, or `none`.", r#"assert shortest(/b⁺a|abb/) == "ba""#),
    Builtin::new("words", WITH_LENGTH, Type::STRINGS, |call| {
        let nfa = with_characters(call)?;
        let words = regular::words(&nfa, call.natural(1)? as u64, call.budget)?;
        call.budget.reserve::<Value>(words.len())?;
        let spelled = |word: Vec<_>| call.budget.spend(word.len()).map(|()| nfa.alphabet().spell(&word));
        Ok(words.into_iter().map(spelled).collect::<Result<Value, _>>()?)
    }).needs(Needs::Words)
    .facts(&[Fact::FollowsOperands, Fact::GivesWords, Fact::LengthAt(1)])
    .doc("All words of length at most `n`, shortest first.", r#"assert words(/a*b?/, 2) == [ε, "a", "b", "aa", "ab"]"#),
    Builtin::new("count", WITH_LENGTH, Type::INT, |call| {
        Ok(regular::count(&*any_nfa(call, 0)?, exact_length(call)?, call.budget)?.into())
    }).needs(Needs::Words)
    .doc("How many words have length exactly `n`.", "assert count(/(a|b)*/, 100) == 2^100"),
    Builtin::new("sample", &[("R", Param::REGULAR), ("n", Param::INT), ("seed", Param::INT)], Type::MAYBE_STRING, sample).needs(Needs::Words).facts(&[Fact::GivesWords]).doc(
        "A uniformly random word of length `n`, or `none` if there is none. One seed gives one word on every platform.",
        "assert sample(/a*ba*/, 9, 1) in /a*ba*/ and sample(/aa/, 3, 1) == none",
    ),
];

/// The language with a symbol for each character that is in some word.
fn with_characters<'a>(call: &Call<'a>) -> Outcome<Cow<'a, Nfa>> {
    let nfa = any_nfa(call, 0)?;
    if !nfa.alphabet().has_classes() {
        return Ok(nfa);
    }
    let trimmed = nfa.trim(call.budget)?;
    let moves = StateId::all(trimmed.size()).flat_map(|state| trimmed.moves_from(state));
    let used: BTreeSet<Symbol> = moves.filter_map(|(symbol, _)| symbol).collect();
    let characters = used.into_iter().flat_map(|symbol| nfa.alphabet().members(symbol));
    Ok(Cow::Owned(trimmed.over(&Alphabet::new(characters.map(String::from)), call.budget)?))
}

fn shortest(call: &mut Call<'_>) -> Outcome<Value> {
    if let Regular::Deferred(deferred) = call[0].as_regular() {
        return Ok(deferred.word(Wanted::Shortest, call.budget)?.into());
    }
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
    // A seed gives one word however the symbols are stored. Only all of Unicode is drawn class by class.
    let by_classes = call.model(0).alphabet().width() >= Run::ALL_UNICODE.len();
    let nfa = if by_classes { any_nfa(call, 0)? } else { with_characters(call)? };
    let Some(word) = regular::sample(&nfa, exact_length(call)?, seed, call.budget)? else {
        return Ok(Value::None);
    };
    let (alphabet, mut random) = (nfa.alphabet(), fastrand::Rng::with_seed(!seed));
    let member =
        |&symbol: &Symbol| match alphabet.members(symbol).nth(random.u32(..alphabet.weight(symbol)) as usize)
        {
            Some(character) => character.to_string(),
            None => alphabet.text(symbol).to_owned(),
        };
    Ok(word
        .iter()
        .map(member)
        .collect::<Vec<_>>()
        .join(if alphabet.has_long_symbol() { " " } else { "" })
        .into())
}

fn endless_family(call: &mut Call<'_>) -> Outcome<Option<Evidence>> {
    let nfa = any_nfa(call, 0)?;
    Ok(regular::loop_in_a_word(&nfa, call.budget)?.map(|parts| {
        let [x, y, z] = parts.map(|part| print::brief(&nfa.alphabet().spell(&part).into()));
        Evidence::Note(format!("it has {x} + {y}^i + {z} for every i"))
    }))
}
