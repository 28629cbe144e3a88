//! The pumping lemmas.

use unicode_segmentation::UnicodeSegmentation;

use super::{Params, shown};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::explain::regular::{self as explain, Attempt};
use crate::fault::{Fault, Outcome};
use crate::library::{Builtin, Call, Needs, Param, Working, is_member};
use crate::theory::alphabet::{Alphabet, Symbol, Word};
use crate::theory::finite::Dfa;
use crate::theory::regular::pumping::{self, Lemma, NoSplit, Split};
use crate::types::Type;
use crate::value::Value;

const ATTEMPT: Params = &[("F", Param::Predicate), ("w", Param::STRING), ("p", Param::INT)];

pub static TABLE: &[Builtin] = &[
    Builtin::new("pump", &[("R", Param::REGULAR), ("w", Param::STRING)], Type::STRINGS, |call| Ok(Loop::find(call)?.parts())).needs(Needs::States)
        .doc(
            "The split `[x, y, z]` of a word at the first state of the minimal DFA that its run visits twice. It is \
             an error if the word is not in the language, or visits no state twice.",
            r#"assert pump(/a(bc)*d/, "abcbcd") == ["a", "bc", "bcd"]"#,
        )
        .explained(|call| {
            let found = Loop::find(call)?;
            let document = explain::pump(&found.minimal, &found.word, found.split, call.budget)?;
            Ok(Working { document, result: found.parts() })
        }),
    Builtin::new("unpumpable", ATTEMPT, Type::BOOL, unpumpable)
        .doc(
            "Whether every split of `w` that the pumping lemma allows for length `p` leaves the language for some \
             exponent from 0 to |w|+1. The lemma is that for regular languages unless `\"context-free\"` is given. \
             `w` must be in the language and at least `p` long. It is evidence for this `p`, and no proof for all.",
            "fn matched(w: string) -> bool { w == \"0\"^div(len(w), 2) + \"1\"^div(len(w), 2) }\n\
             assert unpumpable(matched, \"000111\", 3)\n\
             assert not unpumpable(matched, \"000111\", 3, \"context-free\")",
        )
        .explained(explain_unpumpable),
    Builtin::new(
        "unpumpable",
        &[("F", Param::Predicate), ("w", Param::STRING), ("p", Param::INT), ("lemma", Param::Option(&["regular", "context-free"]))],
        Type::BOOL,
        unpumpable,
    )
    .explained(explain_unpumpable),
];

fn not_in_language(call: &Call<'_>) -> Fault {
    let error = call.reject(1, Code::NotInLanguage, "this word is not in the language");
    error.note("a pumping lemma speaks only of the language's own words").into()
}

/// The first loop in a word's run on the minimal DFA.
struct Loop {
    minimal: Dfa,
    word: Word,
    split: Split,
}

impl Loop {
    fn find(call: &Call<'_>) -> Outcome<Self> {
        let minimal = call[0]
            .as_regular()
            .spelling(call.text(1), call.budget)?
            .to_any_dfa(call.budget)?
            .minimize(call.budget)?;
        let word = minimal.alphabet().split(call.text(1)).ok_or_else(|| not_in_language(call))?;
        match pumping::pump(&minimal, &word) {
            Ok(split) => Ok(Self { minimal, word, split }),
            Err(NoSplit::NotInLanguage) => Err(not_in_language(call)),
            Err(NoSplit::NoRepeatedState) => Err(call
                .reject(1, Code::InvalidArgument, "this word has no loop to pump")
                .note("its run on the minimal DFA visits no state twice")
                .help(format!(
                    "any word of the language with {} or more has one",
                    wording::count(minimal.size(), "symbol")
                ))
                .into()),
        }
    }

    fn parts(&self) -> Value {
        self.split
            .parts(&self.word, Lemma::Regular)
            .into_iter()
            .map(|part| self.minimal.alphabet().spell(part))
            .collect()
    }
}

/// The arguments of `unpumpable`, checked.
struct Challenge {
    alphabet: Alphabet,
    word: Word,
    pumping_length: usize,
    lemma: Lemma,
}

impl Challenge {
    fn new(call: &mut Call<'_>) -> Outcome<Self> {
        let (language, text) = (&call.arguments[0], call.text(1));
        let pumping_length = call.natural(2)?;
        if pumping_length == 0 {
            return Err(call.reject(2, Code::OutOfRange, "a pumping length is at least 1").into());
        }
        if !is_member(call, language, text)? {
            return Err(not_in_language(call));
        }
        // A function, or a Turing machine with an inferred alphabet, may take words that no alphabet splits.
        let declared = language.model().map(|model| model.alphabet()).or(call.alphabet_in_force);
        let alphabet = match declared {
            Some(alphabet) if alphabet.split(text).is_some() => alphabet.clone(),
            _ => Alphabet::new(text.graphemes(true)),
        };
        let word = alphabet.split(text).ok_or_else(|| not_in_language(call))?;
        if word.len() < pumping_length {
            return Err(Diagnostic::error(
                Code::InvalidArgument,
                "this word is shorter than the pumping length",
            )
            .at(call.span_of(1), format!("this has {}", wording::count(word.len(), "symbol")))
            .at(call.span_of(2), format!("this is {}", call[2].as_int()))
            .note("a pumping lemma promises a split only for words of at least that length")
            .into());
        }
        let lemma = if call.option(3) == Some("context-free") { Lemma::ContextFree } else { Lemma::Regular };
        Ok(Self { alphabet, word, pumping_length, lemma })
    }

    fn has(&self, call: &mut Call<'_>, word: &[Symbol]) -> Outcome<bool> {
        let language = &call.arguments[0];
        is_member(call, language, &self.alphabet.spell(word))
    }
}

fn unpumpable(call: &mut Call<'_>) -> Outcome<Value> {
    let (challenge, budget) = (Challenge::new(call)?, call.budget);
    let Challenge { ref word, pumping_length, lemma, .. } = challenge;
    let has = |word: &[Symbol]| challenge.has(call, word);
    Ok(pumping::surviving_split(word, pumping_length, lemma, has, |_, _| (), budget)?.is_none().into())
}

fn explain_unpumpable(call: &mut Call<'_>) -> Outcome<Working> {
    let (challenge, budget) = (Challenge::new(call)?, call.budget);
    let Challenge { ref alphabet, ref word, pumping_length, lemma } = challenge;
    let has = |word: &[Symbol]| challenge.has(call, word);
    let working = explain::unpumpable(Attempt { alphabet, word, pumping_length, lemma }, has, budget)?;
    shown(call, Ok(working))
}
