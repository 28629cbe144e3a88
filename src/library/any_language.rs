//! What can be asked of any language, with nothing but its alphabet and its membership test.

use super::{Builtin, Call, Fact, Needs, Param};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::fault::Outcome;
use crate::print;
use crate::theory::alphabet::{Alphabet, Symbol, Word};
use crate::types::Type;
use crate::value::{Answer, Value};

pub static TABLE: &[Builtin] = &[
    Builtin::new("symbols", &[("L", Param::Model)], Type::STRINGS, |call| Ok(call.model(0).alphabet().texts().collect()))
        .doc("The alphabet, in order.", r#"assert symbols(/b|a/) == ["a", "b"]"#),
    Builtin::same_type("over", &[("L", Param::Model), ("symbols", Param::Is(Type::STRINGS))], over).needs(Needs::Words).facts(&[Fact::FollowsOperands]).doc(
        "The same words, over an alphabet that has these symbols as well. It matters for a complement.",
        r#"assert shortest(~over(/a*/, ["a", "b"])) == "b""#,
    ),
    Builtin::new(
        "counterexample",
        &[("F", Param::Predicate), ("G", Param::Predicate), ("n", Param::INT)],
        Type::MAYBE_STRING,
        counterexample,
    )
    .doc(
        "The shortest word of length at most `n` that only one of the two has, or `none`. One of them may be a function. \
         The words are over the languages' alphabets and the alphabet in force.",
        "alphabet { a, b }\nfn even(w: string) -> bool { len(w) % 2 == 0 }\nassert counterexample(/(ΣΣ)*/, even, 10) == none",
    ),
];

/// Whether a language has a word, or a function accepts it. A run that reaches the step limit is an error.
pub fn is_member(call: &mut Call<'_>, language: &Value, word: &str) -> Outcome<bool> {
    if let Value::Described(described) = language {
        let language = &described.language;
        let Some(word) = language.alphabet().split(word) else { return Ok(false) };
        return super::described::inquire(call, |inquiry| inquiry.has(language, &word, language.alphabet()));
    }
    let Some(model) = language.model() else {
        return Ok(call.invoke(language, &[word.into()])?.as_bool());
    };
    let max_steps = call.runtime.max_steps();
    match model.answer(word, max_steps, call.budget)? {
        Answer::Limit => {
            let (word, steps) = (print::brief(&word.into()), wording::grouped(max_steps));
            Err(Diagnostic::error(Code::Limit, format!("no verdict on {word} after {steps} steps"))
                .note("it may still halt, so to call the word rejected would be a guess")
                .help("raise the limit with `--max-steps N`")
                .into())
        }
        answer => Ok(answer == Answer::Accept),
    }
}

fn over(call: &mut Call<'_>) -> Outcome<Value> {
    let symbols = call[1].as_list().iter().map(|symbol| &**symbol.as_text());
    if symbols.clone().any(str::is_empty) {
        return Err(call.reject(1, Code::InvalidArgument, "the empty word is not a symbol").into());
    }
    Ok(call.model(0).over(&Alphabet::new(symbols), call.budget)?)
}

pub(super) fn counterexample(call: &mut Call<'_>) -> Outcome<Value> {
    let sides = &call.arguments[..2];
    let mut alphabet = call.alphabet_in_force.cloned().unwrap_or_default();
    for model in sides.iter().filter_map(Value::model) {
        alphabet = alphabet.union(model.alphabet());
    }
    // Over one alphabet, both sides split a spelled word back into the same symbols.
    let widened =
        |side: &Value| side.model().map_or(Ok(side.clone()), |model| model.over(&alphabet, call.budget));
    let (left, right) = (widened(&sides[0])?, widened(&sides[1])?);
    let longest = call.natural(2)?;
    let (mut word, mut tried) = (Word::new(), 0);
    while word.len() <= longest {
        tried += 1;
        call.budget.report(tried, "words");
        call.budget.spend(word.len() + 1)?;
        let text = alphabet.spell(&word);
        if is_member(call, &left, &text)? != is_member(call, &right, &text)? {
            return Ok(text.into());
        }
        if alphabet.is_empty() {
            break;
        }
        advance(&mut word, &alphabet);
    }
    Ok(Value::None)
}

/// Steps to the next word in order of length, then alphabet.
pub fn advance(word: &mut Word, alphabet: &Alphabet) {
    for symbol in word.iter_mut().rev() {
        *symbol = Symbol((symbol.0 + 1) % alphabet.len() as u32);
        if symbol.0 != 0 {
            return;
        }
    }
    word.push(Symbol(0));
}
