//! Mealy and Moore machines.

use unicode_segmentation::UnicodeSegmentation;

use super::TRANSDUCER;
use super::constructions::itself;
use crate::diagnostic::{Code, wording};
use crate::document::{Document, formal, text};
use crate::explain::recognizable::{conversion, minimization, trace_transducer};
use crate::fault::Outcome;
use crate::library::{Builtin, Call, Evidence, Fact, Param, Working};
use crate::print;
use crate::theory::transducer::{Stuck, Transducer};
use crate::types::Type;
use crate::value::Value;

const MEALY: &[(&str, Param)] = &[("M", Param::Is(Type::MEALY))];
const MOORE: &[(&str, Param)] = &[("M", Param::Is(Type::MOORE))];
const ON_A_WORD: &[(&str, Param)] = &[("M", TRANSDUCER), ("w", Param::STRING)];
const TWO: &[(&str, Param)] = &[("A", TRANSDUCER), ("B", TRANSDUCER)];

/// An example about a machine that swaps 0 and 1.
macro_rules! example {
    ($line:literal) => {
        concat!("mealy Flip { start: q; q, 0 -> q, 1; q, 1 -> q, 0 }\n", $line)
    };
}

pub static TABLE: &[Builtin] = &[
    Builtin::new("translate", ON_A_WORD, Type::STRING, translate)
        .facts(&[Fact::AsksAboutAWord])
        .doc(
            "A transducer's output for a word; an error where it has no move.",
            example!(r#"assert translate(Flip, "001") == "110""#),
        )
        .explained(|call| {
            let document = trace_transducer(call[0].as_transducer(), call.text(1), call.budget)?;
            Ok(Working { document, result: translate(call)? })
        }),
    Builtin::new("trace", ON_A_WORD, Type::NOTHING, |call| {
        let document = trace_transducer(call[0].as_transducer(), call.text(1), call.budget)?;
        call.runtime.show(document)?;
        Ok(Value::Nothing)
    })
    .doc("Prints what a transducer reads and writes at each step.", example!(r#"trace(Flip, "01")"#)),
    Builtin::new("moore", MEALY, Type::MOORE, convert).facts(&[Fact::FollowsOperands]).doc(
        "The Moore machine with the same outputs. Its states are pairs of a state and an output, and its start writes nothing.",
        example!(r#"assert states(moore(Flip)) == ["(q,ε)", "(q,1)", "(q,0)"]"#),
    )
    .explained(explain_conversion),
    Builtin::new("moore", MOORE, Type::MOORE, itself),
    Builtin::new("mealy", MOORE, Type::MEALY, convert).facts(&[Fact::FollowsOperands]).doc(
        "The Mealy machine with the same outputs, less what the start writes before any input.",
        example!("assert mealy(moore(Flip)) == Flip"),
    )
    .explained(explain_conversion),
    Builtin::new("mealy", MEALY, Type::MEALY, itself),
    Builtin::same_type("minimize", &[("M", TRANSDUCER)], minimize)
    .doc(
        "The transducer of the same kind with the same outputs and the fewest states.",
        example!("assert size(minimize(mealy(moore(Flip)))) == 1"),
    )
    .explained(|call| {
        let result = minimize(call)?;
        Ok(Working { document: minimization(call[0].as_transducer(), result.as_transducer(), call.budget)?, result })
    }),
    Builtin::new("==", TWO, Type::BOOL, |call| Ok(differing_input(call)?.is_none().into()))
        .doc("Whether two transducers give the same output for every input.", example!("assert moore(Flip) == Flip"))
        .explained(explain_comparison)
        .with_evidence(show_difference),
    Builtin::new("counterexample", TWO, Type::MAYBE_STRING, |call| Ok(differing_input(call)?.into())).doc(
        "The shortest input for which two transducers differ, or `none`.",
        example!("mealy Ones { start: q; q, 0|1 -> q, 1 }\nassert counterexample(Flip, Ones) == \"1\""),
    ),
];

fn convert(call: &mut Call<'_>) -> Outcome<Value> {
    Ok(match call[0].as_transducer() {
        Transducer::Mealy(machine) => machine.to_moore(call.budget)?.into(),
        Transducer::Moore(machine) => machine.to_mealy().into(),
    })
}

fn explain_conversion(call: &mut Call<'_>) -> Outcome<Working> {
    let result = convert(call)?;
    Ok(Working {
        document: conversion(call[0].as_transducer(), result.as_transducer(), call.budget)?,
        result,
    })
}

fn minimize(call: &mut Call<'_>) -> Outcome<Value> {
    Ok(match call[0].as_transducer() {
        Transducer::Mealy(machine) => machine.minimize(call.budget)?.into(),
        Transducer::Moore(machine) => machine.minimize(call.budget)?.into(),
    })
}

fn translate(call: &mut Call<'_>) -> Outcome<Value> {
    let (machine, word) = (call[0].as_transducer(), call.text(1));
    let control = machine.control();
    let error = match machine.translate(word, call.budget)? {
        Ok(output) => return Ok(output.into()),
        Err(Stuck::NoSymbol(offset)) => {
            let stranger = word[offset..].graphemes(true).next().unwrap_or_default();
            call.reject(1, Code::UnknownSymbol, format!("the machine does not read `{stranger}`")).note(
                format!(
                    "its alphabet is {{{}}}",
                    wording::clip(&print::spelling::symbols(control.alphabet()), 200)
                ),
            )
        }
        Err(Stuck::NoMove { read, state, symbol }) => {
            let (state, symbol) = (control.names().name(state), control.alphabet().text(symbol));
            call.reject(1, Code::NotInLanguage, "the machine has no output for this word")
                .note(format!("state `{state}` has no move on `{symbol}`, symbol {} of the word", read + 1))
        }
    };
    Err(error.into())
}

fn differing_input(call: &Call<'_>) -> Outcome<Option<String>> {
    Ok(call[0].as_transducer().differing_input(call[1].as_transducer(), call.budget)?)
}

fn explain_comparison(call: &mut Call<'_>) -> Outcome<Working> {
    let (input, mut document) = (differing_input(call)?, Document::new());
    document.paragraph(
        "The two machines are run side by side, on ever longer inputs, until no new pair of states turns up.",
    );
    let Some(input) = input else {
        document.paragraph(
            "In every pair that is reached, both write the same and have moves on the same symbols.",
        );
        return Ok(Working { document, result: true.into() });
    };
    document.paragraph(text![
        "The first input on which they differ is ",
        formal(print::brief(&input.as_str().into())),
        "."
    ]);
    for (index, side) in ["The left machine", "The right machine"].into_iter().enumerate() {
        document.heading(side).append(trace_transducer(call[index].as_transducer(), &input, call.budget)?);
    }
    Ok(Working { document, result: false.into() })
}

fn show_difference(call: &mut Call<'_>) -> Outcome<Option<Evidence>> {
    let Some(input) = differing_input(call)? else { return Ok(None) };
    let output = |index: usize| -> Outcome<String> {
        let output = call[index].as_transducer().translate(&input, call.budget)?;
        Ok(output.map_or("has no move".to_owned(), |text| format!("writes {}", print::brief(&text.into()))))
    };
    let (left, right, input) = (output(0)?, output(1)?, print::brief(&input.as_str().into()));
    Ok(Some(Evidence::Note(format!(
        "the shortest input that tells them apart is {input}: the left {left}, and the right {right}"
    ))))
}
