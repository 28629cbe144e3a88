//! The built-ins for languages by description.

use std::any::Any;

use super::{Builtin, Call, Param, Request, Working};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::explain::described as explain;
use crate::fault::{Fault, Outcome};
use crate::theory::alphabet::{Alphabet, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::described::{Failure, Form, Inquiry, Language};
use crate::theory::finite::Side;
use crate::theory::proof::{Finding, Relation};
use crate::types::{Class, Type};
use crate::value::described::Described;
use crate::value::{Int, Value};

type Params = &'static [(&'static str, Param)];

const LANGUAGE: Param = Param::Is(Type::LANGUAGE);
const OTHER: Param = Param::UpTo(Class::Decidable);
const ONE: Params = &[("L", LANGUAGE)];
const UP_TO: Params = &[("L", LANGUAGE), ("n", Param::INT)];
const FIRST: Params = &[("L", LANGUAGE), ("A", OTHER)];
const SECOND: Params = &[("A", OTHER), ("L", LANGUAGE)];

/// An operation whose text would be longer prints as its call was written.
const LONGEST_TEXT: usize = 2000;

pub static TABLE: &[Builtin] = &[
    Builtin::new("in", &[("w", Param::STRING), ("L", LANGUAGE)], Type::BOOL, |call| {
        let (word, language) = (call.text(0), &call.arguments[1]);
        Ok(super::is_member(call, language, word)?.into())
    })
    .doc(
        "Whether some values of the variables spell the word and meet the conditions. `explain` shows them.",
        r#"assert "aabbcc" in { a^n b^n c^n | n ≥ 0 }"#,
    )
    .explained(|call| {
        let (language, word, budget) = (language(call, 1)?, call.text(0), call.budget);
        let (document, has) = inquire(call, |inquiry| explain::membership(&language, word, inquiry, budget))?;
        Ok(Working { document, result: has.into() })
    }),
    Builtin::new("words", UP_TO, Type::STRINGS, words).doc(
        "All words of length at most `n`, shortest first. They are made from the pattern.",
        r#"assert words({ 1^{n^2} | n > 0 }, 5) == ["1", "1111"]"#,
    ),
    Builtin::new("count", UP_TO, Type::INT, count).doc(
        "How many words have length exactly `n`.",
        "assert count({ a^i b^j c^k | i + j = k }, 200) == 101",
    ),
    Builtin::new(
        "counterexample",
        &[("L", LANGUAGE), ("A", OTHER), ("n", Param::INT)],
        Type::MAYBE_STRING,
        counterexample,
    )
    .doc(
        "The shortest word of length at most `n` that only one of the two has, or `none`.",
        "grammar G { S -> aSb | abb }\nassert counterexample(G, { a^i b^j | 0 < i < j }, 30) == \"abbb\"",
    ),
    Builtin::new(
        "counterexample",
        &[("A", OTHER), ("L", LANGUAGE), ("n", Param::INT)],
        Type::MAYBE_STRING,
        counterexample,
    ),
    Builtin::new("grammar", ONE, Type::GRAMMAR, grammar).doc(
        "A grammar with the same words. It is an error if the description fits none of the \
         [constructions](set-builders.md#grammars).",
        "assert is_finite(grammar({ a^i b^j | i ≥ j }) & /aab*/)",
    ),
    Builtin::new("union", FIRST, Type::LANGUAGE, union)
        .doc("`L | A`: the words of either.", r#"assert "b" in { a^n b^n | n ≥ 0 } | /b*/"#),
    Builtin::new("union", SECOND, Type::LANGUAGE, union),
    Builtin::new("intersect", FIRST, Type::LANGUAGE, intersect).doc(
        "`L & A`: the words of both.",
        r#"assert words({ ww | w ∈ {a,b}* } & /a(a|b)*b/, 4) == ["abab"]"#,
    ),
    Builtin::new("intersect", SECOND, Type::LANGUAGE, intersect),
    Builtin::new("difference", FIRST, Type::LANGUAGE, difference).doc(
        "`L - A`: the words of the first that the second lacks.",
        r#"assert "ab" in /(a|b)*/ - { ww | w ∈ {a,b}* }"#,
    ),
    Builtin::new("difference", SECOND, Type::LANGUAGE, difference),
    Builtin::new("concat", FIRST, Type::LANGUAGE, concat).doc(
        "`L ∘ A`: a word of the first and then one of the second.",
        r#"assert "aabbc" in concat({ a^n b^n | n ≥ 0 }, /c*/)"#,
    ),
    Builtin::new("concat", SECOND, Type::LANGUAGE, concat),
    Builtin::new("complement", ONE, Type::LANGUAGE, |call| {
        let inner = language(call, 0)?;
        Ok(made(
            call,
            Form::Difference(Language::every_word(inner.alphabet()), inner),
            format!("~{}", operand(call, 0)),
        ))
    })
    .doc("`~L`: all other words over its alphabet.", r#"assert "ba" in ~{ a^n b^n | n ≥ 0 }"#),
    Builtin::new("star", ONE, Type::LANGUAGE, |call| {
        Ok(made(call, Form::Star(language(call, 0)?), format!("star({})", written(call, 0))))
    })
    .doc("Any number of words in a row.", r#"assert "abaabb" in star({ a^n b^n | n ≥ 0 })"#),
    Builtin::new("reverse", ONE, Type::LANGUAGE, |call| {
        Ok(made(call, Form::Reverse(language(call, 0)?), format!("reverse({})", written(call, 0))))
    })
    .doc("Every word backwards.", r#"assert "bba" in reverse({ a^n b^{2n} | n ≥ 0 })"#),
    Builtin::new("factorial", &[("n", Param::INT)], Type::INT, |call| {
        let times = |product: Int, factor: usize| {
            call.budget.spend(1 + product.bits() as usize / 64).map(|()| product.times(&factor.into()))
        };
        Ok((1..=call.natural(0)?).try_fold(Int::Small(1), times)?.into())
    })
    .doc("The product of the numbers from 1 to `n`: `n!` in a set-builder.", "assert factorial(5) == 120"),
    Builtin::new("is_prime", &[("n", Param::INT)], Type::BOOL, super::primes::is_prime).doc(
        "Whether the number is prime: `n is prime` in a set-builder. A number of over 24 digits that seems to be prime is an error.",
        "assert is_prime(97) and is_prime(2^61 - 1) and not is_prime(1) and not is_prime(3215031751)",
    ),
];

fn language(call: &Call<'_>, index: usize) -> Outcome<Language> {
    Ok(call[index].to_language(call.budget)?)
}

/// Asks about described languages, with the running program to answer for their conditions.
pub fn inquire<T>(
    call: &mut Call<'_>,
    ask: impl FnOnce(&mut Inquiry<'_>) -> Result<T, Failure>,
) -> Outcome<T> {
    inquire_within(call, call.budget, ask)
}

fn inquire_within<T>(
    call: &mut Call<'_>,
    budget: &Budget,
    ask: impl FnOnce(&mut Inquiry<'_>) -> Result<T, Failure>,
) -> Outcome<T> {
    let (name, mut fault) = (call.builtin.name, None);
    let mut judge = |context: &(dyn Any + Send + Sync), index: usize, numbers: &[i64], words: &[String]| {
        let values =
            numbers.iter().map(|&it| Int::Small(it).into()).chain(words.iter().map(|it| it.as_str().into()));
        let answer = call.runtime.judge(context, index, values.collect());
        budget.begin(name);
        answer.map_err(|error| fault = Some(error)).ok()
    };
    let answer = ask(&mut Inquiry::new(Some(&mut judge), budget));
    answer.map_err(|failure| match failure {
        Failure::Stop(stop) => Fault::Stop(stop),
        Failure::Unanswered => fault.expect("the judge keeps what stopped it"),
        Failure::Unbounded(name) => Diagnostic::error(Code::Limit, format!("no small value of `{name}` meets the conditions, and a larger one might"))
            .note("for this word it stands under a zero exponent, over an empty base or beside a zero factor, so nothing bounds it")
            .help("add a condition that rules that case out")
            .into(),
        Failure::Undefined(what) => Diagnostic::error(Code::InvalidArgument, format!("a condition of the set-builder meets {what}"))
            .help("rule that case out by an earlier condition, such as `n > 0`")
            .into(),
        Failure::TooLarge => Diagnostic::error(Code::Limit, "a number in a condition of the set-builder is too large").into(),
    })
}

fn words(call: &mut Call<'_>) -> Outcome<Value> {
    let (language, longest, budget) = (language(call, 0)?, call.natural(1)?, call.budget);
    let (alphabet, mut found) = (language.alphabet(), Vec::new());
    inquire(call, |inquiry| {
        for length in 0..=longest.min(language.longest_length()) {
            let words = inquiry.words(&language, length, alphabet)?;
            budget.grow(&mut found, words.len())?;
            found.extend(words.iter().map(|word| Value::from(alphabet.spell(word))));
        }
        Ok(())
    })?;
    Ok(found.into_iter().collect())
}

fn count(call: &mut Call<'_>) -> Outcome<Value> {
    let (language, length) = (language(call, 0)?, call.natural(1)?);
    // A pattern with a word in it can have too many words to list.
    if !language.is_sparse()
        && let Some(grammar) = language.to_grammar(call.budget)?
    {
        return Ok(grammar.count(length, call.budget)?.into());
    }
    Ok(inquire(call, |inquiry| inquiry.words(&language, length, language.alphabet()))?.len().into())
}

/// The shortest word of length at most `longest` that only one of two languages has, and whether that is the first.
pub fn first_difference(
    call: &mut Call<'_>,
    left: &Language,
    right: &Language,
    longest: usize,
) -> Outcome<Option<(String, bool)>> {
    let alphabet =
        left.alphabet().union(right.alphabet()).union(call.alphabet_in_force.unwrap_or(&Alphabet::default()));
    if let (Some(left), Some(right)) = (left.to_grammar(call.budget)?, right.to_grammar(call.budget)?) {
        let witness = left.over(&alphabet).difference_up_to(&right, longest, call.budget)?;
        return Ok(witness.map(|witness| (witness.spell(), witness.side == Side::Left)));
    }
    inquire(call, |inquiry| {
        for length in 0..=longest.min(left.longest_length().max(right.longest_length())) {
            let (ours, theirs) =
                (inquiry.words(left, length, &alphabet)?, inquiry.words(right, length, &alphabet)?);
            let shared = ours.iter().zip(theirs.iter()).take_while(|(a, b)| a == b).count();
            let next = [(ours.get(shared), true), (theirs.get(shared), false)];
            let first: Option<(&Word, bool)> =
                next.into_iter().filter_map(|(word, side)| Some((word?, side))).min();
            if let Some((word, is_ours)) = first {
                return Ok(Some((alphabet.spell(word), is_ours)));
            }
        }
        Ok(None)
    })
}

/// Looks for a word against a claim, length by length, until the steps of `budget` are spent.
pub fn refute(
    call: &mut Call<'_>,
    relation: Relation,
    sides: &[Value; 2],
    alphabet: &Alphabet,
    budget: &Budget,
) -> Outcome<Finding> {
    let languages = [sides[0].to_language(call.budget)?, sides[1].to_language(call.budget)?];
    let (is_equality, mut cleared) = (relation == Relation::Equal, 0);
    let found = inquire_within(call, budget, |inquiry| {
        loop {
            let mut first: Option<(Word, usize)> = None;
            for has in 0..1 + usize::from(is_equality) {
                for word in inquiry.words(&languages[has], cleared, alphabet)?.iter() {
                    if inquiry.has(&languages[1 - has], word, alphabet)? == (relation == Relation::Disjoint) {
                        first = first.into_iter().chain([(word.clone(), has)]).min();
                        break;
                    }
                }
            }
            if let Some(found) = first {
                return Ok(found);
            }
            cleared += 1;
        }
    });
    match found {
        Ok((word, has)) => Ok(Finding::Refuted(word, has)),
        Err(Fault::Stop(Stop::TooMany(_))) if budget.is_spent() => Ok(Finding::Unknown(cleared)),
        Err(fault) => Err(fault),
    }
}

fn counterexample(call: &mut Call<'_>) -> Outcome<Value> {
    let (left, right, longest) = (language(call, 0)?, language(call, 1)?, call.natural(2)?);
    Ok(first_difference(call, &left, &right, longest)?.map(|(word, _)| word).into())
}

fn grammar(call: &mut Call<'_>) -> Outcome<Value> {
    let grammar = language(call, 0)?.to_grammar(call.budget)?.ok_or_else(|| {
        Diagnostic::error(Code::Unsupported, "no grammar is known for this language")
            .at(call.span_of(0), "it fits none of the constructions")
            .note("they need linear exponents and conditions, and parts that nest; the language may have a grammar all the same")
    })?;
    Ok(grammar.into())
}

fn written(call: &Call<'_>, index: usize) -> String {
    call[index].as_expression().unwrap_or_else(|| call.runtime.source_text(call.span_of(index)).to_owned())
}

/// The same, in parentheses if it is an operation with two sides.
fn operand(call: &Call<'_>, index: usize) -> String {
    let text = written(call, index);
    let is_compound = match &call[index] {
        Value::Described(it) => it.language.has_two_sides() && !it.language.is_complement(),
        _ => !text.starts_with(['/', '(']) && text.contains(['|', '&', '-', '∘']),
    };
    if is_compound { format!("({text})") } else { text }
}

fn made(call: &Call<'_>, form: Form, text: String) -> Value {
    let text = if text.len() > LONGEST_TEXT { call.runtime.source_text(call.span) } else { &text };
    Described { language: Language::of(form), text: text.into() }.into()
}

fn joined(call: &Call<'_>, form: fn(Language, Language) -> Form, sign: &str) -> Outcome<Value> {
    Ok(made(
        call,
        form(language(call, 0)?, language(call, 1)?),
        format!("{} {sign} {}", operand(call, 0), operand(call, 1)),
    ))
}

fn union(call: &mut Call<'_>) -> Outcome<Value> {
    joined(call, Form::Union, "|")
}

fn intersect(call: &mut Call<'_>) -> Outcome<Value> {
    joined(call, Form::Intersection, "&")
}

fn difference(call: &mut Call<'_>) -> Outcome<Value> {
    joined(call, Form::Difference, "-")
}

fn concat(call: &mut Call<'_>) -> Outcome<Value> {
    joined(call, Form::Concat, "∘")
}

/// Why theory rules out a call that no row takes, if it does.
pub fn refuse(request: &Request<'_>) -> Option<Diagnostic> {
    let culprit = request.arguments.iter().find(|argument| argument.ty == Type::LANGUAGE)?;
    request.arguments.iter().all(|argument| argument.ty.class().is_some()).then_some(())?;
    let text = |index: usize, otherwise| request.arguments[index].text_or(otherwise);
    let (question, helps) = match (request.name, request.arguments.len()) {
        ("==" | "counterexample", 2) => {
            let (a, b) = (text(0, "A"), text(1, "B"));
            (
                "these have the same words",
                vec![
                    format!("`prove({a} == {b})` looks for a proof or a counterexample"),
                    format!("`counterexample({a}, {b}, 10)` compares them on all words up to length 10"),
                ],
            )
        }
        ("<=" | "<", 2) => (
            "the one language includes the other",
            vec![format!(
                "`prove({} <= {})` looks for a proof or a counterexample",
                text(0, "A"),
                text(1, "B")
            )],
        ),
        ("is_universal", 1) => (
            "this has every word",
            vec![format!("`prove(is_universal({}))` looks for a proof or a counterexample", text(0, "L"))],
        ),
        ("is_empty" | "shortest" | "is_finite", 1) => {
            let question = if request.name == "is_finite" { "this is finite" } else { "this has a word" };
            (question, vec![format!("`words({}, 10)` lists its words up to length 10", text(0, "L"))])
        }
        _ => return None,
    };
    let error = Diagnostic::error(Code::Undecidable, format!("cannot decide whether {question}"))
        .at(request.name_span, "ruled out here")
        .at(culprit.span, wording::a("`language`, so given by a description"))
        .note("a condition can ask anything of its numbers and words, so no method answers this for every set-builder");
    Some(helps.into_iter().fold(error, Diagnostic::help))
}
