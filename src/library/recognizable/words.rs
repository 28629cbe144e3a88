//! The words of a recognizable language up to a length, found by trying each.

use super::RECOGNIZABLE;
use super::runs::is_member;
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::fault::Outcome;
use crate::library::{Builtin, Call, Param, any_language};
use crate::theory::alphabet::{Symbol, Word};
use crate::types::Type;
use crate::value::Value;
use crate::value::recognizable::Recognizable;

const TM: Param = Param::Is(Type::TM);
const UP_TO: &[(&str, Param)] = &[("T", RECOGNIZABLE), ("n", Param::INT)];

pub static TABLE: &[Builtin] = &[
    Builtin::new("words", UP_TO, Type::STRINGS, |call| Ok(words(call, 0)?.into_iter().collect())).doc(
        "All words of length at most `n`, shortest first. A run that reaches the step limit is an error.",
        "unrestricted G { S -> aSb | ab; ab -> ba }\nassert words(G, 2) == [\"ab\", \"ba\"]",
    ),
    Builtin::new("count", UP_TO, Type::INT, |call| Ok(words(call, call.natural(1)?)?.len().into()))
        .doc("How many words have length exactly `n`.", "assert count(tm(/(a|b)*a/), 3) == 4"),
    Builtin::new(
        "counterexample",
        &[("T", TM), ("F", Param::Predicate), ("n", Param::INT)],
        Type::MAYBE_STRING,
        counterexample,
    )
    .doc(
        "The shortest word of length at most `n` that only one of the two has, or `none`.",
        r#"assert counterexample(tm(/a*/), /aa*/, 5) == ε"#,
    ),
    Builtin::new(
        "counterexample",
        &[("F", Param::Predicate), ("T", TM), ("n", Param::INT)],
        Type::MAYBE_STRING,
        counterexample,
    ),
];

fn counterexample(call: &mut Call<'_>) -> Outcome<Value> {
    warn_of_inferred_alphabet(call, 0)?;
    warn_of_inferred_alphabet(call, 1)?;
    any_language::counterexample(call)
}

fn warn_of_inferred_alphabet(call: &mut Call<'_>, index: usize) -> Outcome<()> {
    let Value::Recognizable(Recognizable::Tm(machine)) = &call.arguments[index] else { return Ok(()) };
    if !machine.has_inferred_alphabet() {
        return Ok(());
    }
    let symbols = match wording::list(machine.alphabet().texts(), "and") {
        none if none.is_empty() => "its rules name no symbol".to_owned(),
        listed => format!("its rules read {listed}"),
    };
    call.runtime.warn(
        Diagnostic::warning(Code::InferredAlphabet, "this machine does not say what its input alphabet is")
            .at(call.span_of(index), symbols)
            .note("words are tried over every symbol that a rule reads, even those that only the machine itself writes")
            .help("add an `alphabet:` line with the input symbols"),
    )
}

/// The words from length `shortest` to the length that the call names.
fn words(call: &mut Call<'_>, shortest: usize) -> Outcome<Vec<String>> {
    warn_of_inferred_alphabet(call, 0)?;
    let (alphabet, longest) = (call.model(0).alphabet(), call.natural(1)?);
    if let Recognizable::Unrestricted(grammar) = call[0].as_recognizable()
        && let Some(words) = grammar.words(longest, call.budget)?
    {
        return Ok(words
            .iter()
            .filter(|word| word.len() >= shortest)
            .map(|word| alphabet.spell(word))
            .collect());
    }
    let mut found = Vec::new();
    if alphabet.is_empty() && shortest > 0 {
        return Ok(found);
    }
    call.budget.reserve::<Symbol>(shortest)?;
    let (mut word, mut tried): (Word, u64) = (vec![Symbol(0); shortest], 0);
    while word.len() <= longest {
        tried += 1;
        call.budget.report(tried, "words");
        call.budget.spend(word.len() + 16)?;
        let text = alphabet.spell(&word);
        if is_member(call, &call[0], &text)? {
            call.budget.grow(&mut found, 1)?;
            found.push(text);
        }
        match word.iter().rposition(|symbol| symbol.index() + 1 < alphabet.len()) {
            Some(last) => {
                word[last].0 += 1;
                word[last + 1..].fill(Symbol(0));
            }
            None if alphabet.is_empty() => break,
            None => word = vec![Symbol(0); word.len() + 1],
        }
    }
    Ok(found)
}
