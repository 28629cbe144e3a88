//! Membership, equality and inclusion.

use std::borrow::Cow;

use unicode_segmentation::UnicodeSegmentation;

use super::{ONE, TWO, any_nfa, automaton, operand, shown};
use crate::explain::regular::{self as explain, Relation};
use crate::fault::Outcome;
use crate::library::{Builtin, Call, Evidence, Fact, Needs, Param, Working};
use crate::print;
use crate::theory::alphabet::Alphabet;
use crate::theory::finite::{Side, Witness};
use crate::types::Type;
use crate::value::{Model, Value};

pub static TABLE: &[Builtin] = &[
    Builtin::new("in", &[("w", Param::STRING), ("R", Param::REGULAR)], Type::BOOL, contains).needs(Needs::Words)
        .facts(&[Fact::AsksAboutAWord])
        .doc(
            "Whether the language has the word. A word that does not split into its symbols is in no language.",
            r#"assert "abb" in /ab*/ and "abc" not in /ab*/"#,
        )
        .explained(|call| shown(call, explain::trace(operand(call, 1), call.text(0), call.budget)))
        .with_evidence(why_rejected),
    Builtin::new("==", TWO, Type::BOOL, |call| {
        Ok(automaton(call, 0)?.is_equivalent_to(automaton(call, 1)?, call.budget)?.into())
    }).needs(Needs::Words)
    .facts(&[Fact::SeeksAWord])
    .doc("Whether both have the same words, whatever their alphabets.", "assert /(a|b)*/ == /(a*b*)*/")
    .explained(|call| compared(call, |_| Relation::Equal))
    .with_evidence(|call| Ok(difference(call)?.map(evidence))),
    Builtin::new("<=", TWO, Type::BOOL, |call| Ok(is_subset(call, 0, 1)?.into())).needs(Needs::Words)
        .facts(&[Fact::SeeksAWord])
        .doc("Whether every word of the first is in the second.", "assert /(ab)*/ <= /(a|b)*/")
        .explained(|call| compared(call, Relation::Included))
        .with_evidence(only_in_first),
    Builtin::new("<", TWO, Type::BOOL, |call| Ok((is_subset(call, 0, 1)? && !is_subset(call, 1, 0)?).into())).needs(Needs::Words)
        .facts(&[Fact::SeeksAWord])
        .doc("Whether the second has every word of the first, and more.", "assert /a⁺/ < /a*/")
        .explained(|call| compared(call, Relation::StrictlyIncluded))
        .with_evidence(|call| Ok(only_in_first(call)?.or(Some(Evidence::Note("both sides have the same words".into()))))),
    Builtin::new("counterexample", TWO, Type::MAYBE_STRING, |call| Ok(difference(call)?.map(|it| it.spell()).into())).needs(Needs::Words)
        .facts(&[Fact::GivesWords, Fact::SeeksAWord, Fact::LengthAt(2)])
        .doc(
            "The shortest word that only one of two regular languages has, or `none` if they are equal. With `n`, \
             only a word of at most that length counts.",
            r#"assert counterexample(/a*/, /a?/) == "aa" and counterexample(/a*/, /a?/, 1) == none"#,
        ),
    Builtin::new(
        "counterexample",
        &[("A", Param::REGULAR), ("B", Param::REGULAR), ("n", Param::INT)],
        Type::MAYBE_STRING,
        bounded_counterexample,
    ).needs(Needs::Words),
    Builtin::new("is_universal", ONE, Type::BOOL, |call| Ok(automaton(call, 0)?.is_universal(call.budget)?.into())).needs(Needs::Words)
        .facts(&[Fact::SeeksAWord])
        .doc("Whether the language has every word over its alphabet.", "assert is_universal(/(a*b)*a*/)")
        .with_evidence(|call| {
            let lacking = automaton(call, 0)?.shortest_rejected(call.budget)?;
            let lacking = lacking.map(|word| print::brief(&call.model(0).alphabet().spell(&word).into()));
            Ok(lacking.map(|word| Evidence::Note(format!("the shortest word that it lacks is {word}"))))
        }),
];

fn contains(call: &mut Call<'_>) -> Outcome<Value> {
    let language = call[1].as_regular();
    let answer = language
        .alphabet()
        .split(call.text(0))
        .map_or(Ok(false), |word| language.accepts(&word, call.budget))?;
    super::pattern::warn_of_word(call, answer)?;
    Ok(answer.into())
}

/// Where a word goes wrong, in terms of the language alone.
fn why_rejected(call: &mut Call<'_>) -> Outcome<Option<Evidence>> {
    let (text, mut nfa) = (call.text(0), any_nfa(call, 1)?);
    if nfa.alphabet().has_classes() {
        // Each character of the word gets a symbol of its own, and so is spelled as it was written.
        let known = text.chars().map(String::from).filter(|it| nfa.alphabet().containing(it).is_some());
        nfa = Cow::Owned(nfa.over(&Alphabet::new(known), call.budget)?);
    }
    let word = match nfa.alphabet().split_or_locate(text) {
        Ok(word) => word,
        Err(offset) => {
            let stranger = print::brief(&text[offset..].graphemes(true).next().unwrap_or_default().into());
            return Ok(Some(Evidence::Note(format!("no symbol of the alphabet matches at {stranger}"))));
        }
    };
    let useful = nfa.useful_states(call.budget)?;
    if useful.is_empty() {
        return Ok(Some(Evidence::Note("the language is empty".into())));
    }
    let mut states = nfa.after(&[], call.budget)?;
    for (position, &symbol) in word.iter().enumerate() {
        states = nfa.step(&states, symbol, call.budget)?;
        if !states.iter().any(|&state| useful.contains(state)) {
            let prefix = print::brief(&nfa.alphabet().spell(&word[..=position]).into());
            return Ok(Some(Evidence::Note(format!("no word of the language starts with {prefix}"))));
        }
    }
    Ok(Some(Evidence::Note("it is only the beginning of a word of the language".into())))
}

fn is_subset(call: &Call<'_>, part: usize, whole: usize) -> Outcome<bool> {
    Ok(automaton(call, part)?.is_subset_of(automaton(call, whole)?, call.budget)?)
}

fn difference(call: &Call<'_>) -> Outcome<Option<Witness>> {
    Ok(automaton(call, 0)?.shortest_difference(automaton(call, 1)?, call.budget)?)
}

fn evidence(witness: Witness) -> Evidence {
    Evidence::OnlyIn { has: usize::from(witness.side != Side::Left), word: witness.spell() }
}

fn only_in_first(call: &mut Call<'_>) -> Outcome<Option<Evidence>> {
    Ok(automaton(call, 0)?.shortest_not_in(automaton(call, 1)?, call.budget)?.map(evidence))
}

/// `relation` is told on which side the first argument was written: `A >= B` arrives as `B <= A`.
fn compared(call: &mut Call<'_>, relation: fn(Side) -> Relation) -> Outcome<Working> {
    let is_turned = call.span_of(1).start() < call.span_of(0).start();
    let (left, right, side) = if is_turned { (1, 0, Side::Right) } else { (0, 1, Side::Left) };
    shown(call, explain::compare(operand(call, left), operand(call, right), relation(side), call.budget))
}

fn bounded_counterexample(call: &mut Call<'_>) -> Outcome<Value> {
    let longest = call.natural(2)?;
    let Some(Witness { alphabet, word, .. }) = difference(call)?.filter(|it| it.word.len() <= longest) else {
        return Ok(Value::None);
    };
    // The alphabet in force has a say in whether the word is spaced.
    let wider = call.alphabet_in_force.map_or(alphabet.clone(), |in_force| alphabet.union(in_force));
    let embedding = alphabet.embedding(&wider);
    Ok(wider.spell(&word.iter().map(|symbol| embedding[symbol.index()]).collect::<Vec<_>>()).into())
}
