//! Other spellings of our signs: LaTeX's commands, and what books and tools write for ε and ∅.

use rustc_hash::FxHashSet;

use super::{Place, Slip, Typed, is_usual_letter, misread};
use crate::diagnostic::{Code, Diagnostic};
use crate::kinds::{Field, Kind};
use crate::print::context_free::EPSILON_LOOKALIKES;
use crate::syntax::body::{BodyLine, Word};
use crate::syntax::lookalikes::{is_also_ordinary, leading_command, meant_sign};

pub fn commands(body: &Typed<'_>) -> Vec<Slip> {
    let (mut slips, declared) = (Vec::new(), body.declared());
    let words = body.lines.iter().flat_map(BodyLine::words);
    for word in words.filter(|word| word.is_bare() && !word.is_regex() && !declared.contains(&*word.text)) {
        for (at, _) in word.text.match_indices('\\') {
            let Some((command, sign)) = leading_command(&word.text[at..]) else { continue };
            let end = at + command.len();
            let dollars = usize::from(word.text[..at].ends_with('$') && word.text[end..].starts_with('$'));
            let (span, sign) =
                (word.span_of(at - dollars..end + dollars), if sign == "∪" { "|" } else { sign });
            let warning = misread(
                format!("`{command}` is not read as LaTeX"),
                span,
                "these characters stand for themselves",
            )
            .help(format!("write `{sign}`"))
            .fix(span, sign);
            slips.push(Slip { repair: Some((span, sign.to_owned())), ..warning.into() });
        }
    }
    // The braces of `q_{12}` would make a set.
    let text = &body.file.text[body.span.range()];
    for (at, _) in text.match_indices("_{").filter(|&(at, _)| text[..at].ends_with(char::is_alphabetic)) {
        let index = text[at + 2..].split(|it: char| !it.is_alphanumeric()).next().unwrap_or("");
        if !index.is_empty() && text[at + 2 + index.len()..].starts_with('}') {
            let span = body.span.part(at + 1..at + 3 + index.len());
            let warning = misread("a subscript is written without braces", span, "these make a set")
                .help(format!("write `{index}`"))
                .fix(span, index);
            slips.push(Slip { is_likely: false, repair: Some((span, index.to_owned())), warning });
        }
    }
    slips
}

/// A word that stands alone where ε or ∅ could, and looks like it.
pub fn lookalikes(body: &Typed<'_>) -> Vec<Slip> {
    let declared = body.declared();
    let mut suspects = if body.kind.is_grammar() { in_productions(body) } else { in_transitions(body) };
    suspects.retain(|word| word.is_bare() && !word.is_epsilon(|_| false) && !declared.contains(&*word.text));
    let slip = |word: &Word<'_>| {
        let sign =
            meant_sign(&word.text).filter(|sign| ["ε", "∅"].contains(sign) && !word.text.contains('\\'))?;
        let (code, meant, spellings, repair) = match sign {
            "ε" => (Code::MaybeEpsilon, "the empty word", "`ε` or `eps`", "ε"),
            _ => (Code::LikelyMisread, "the empty set", "`∅` or `{}`", "{}"),
        };
        let warning = Diagnostic::warning(code, format!("`{}` is not {meant} here", word.text))
            .at(word.span, "read as it is written")
            .help(format!("for {meant}, write {spellings}; if it is meant as it stands, quote or declare it"))
            .fix(word.span, sign);
        let is_sure = !word.text.is_ascii() || !is_also_ordinary(&word.text);
        Some(Slip { repair: is_sure.then(|| (word.span, repair.to_owned())), ..warning.into() })
    };
    suspects.into_iter().filter_map(slip).collect()
}

fn in_productions<'t, 'a>(body: &'t Typed<'a>) -> Vec<&'t Word<'a>> {
    let sides = || body.productions().flat_map(|rule| [&rule.left].into_iter().chain(&rule.alternatives));
    let names: FxHashSet<&str> =
        body.productions().flat_map(|rule| &rule.left.words).map(|it| &*it.text).collect();
    let only_stands_alone = |word: &Word<'_>| {
        !names.contains(&*word.text)
            && sides().all(|side| {
                side.words
                    .iter()
                    .all(|it| !it.text.contains(&*word.text) || side.words.len() == 1 && it.text == word.text)
            })
    };
    let mut suspects = Vec::new();
    for rule in body.productions() {
        let lone = Vec::from_iter(
            rule.alternatives.iter().filter_map(|it| it.words.first().filter(|_| it.words.len() == 1)),
        );
        // `true | false | null` are three keywords, and `nil` is one wherever words are terminals.
        let is_keyword = |word: &&&Word<'_>| {
            word.text.len() > 2
                && word.text.chars().all(|it| it.is_ascii_lowercase())
                && !names.contains(&*word.text)
        };
        let has_keywords = lone.iter().filter(is_keyword).count() > 1;
        for word in lone.iter().filter(|word| meant_sign(&word.text).is_some()) {
            let is_ordinary =
                is_also_ordinary(&word.text) && (has_keywords || word.text == "nil" && !body.has_letters());
            if !is_ordinary && !EPSILON_LOOKALIKES.contains(&&*word.text) && only_stands_alone(word) {
                suspects.push(*word);
            }
        }
    }
    suspects
}

fn in_transitions<'t, 'a>(body: &'t Typed<'a>) -> Vec<&'t Word<'a>> {
    let fields = body.fields();
    let words = |test: &dyn Fn(Place) -> bool| {
        Vec::from_iter(fields.iter().filter(|(place, _)| test(*place)).flat_map(|(_, term)| term.words()))
    };
    let sources = words(&|place| place == Place::Source);
    let mut suspects = words(&|place| place == Place::Target);
    suspects.retain(|target| {
        meant_sign(&target.text) == Some("∅") && sources.iter().all(|it| it.text != target.text)
    });

    let inputs = words(&|place| {
        place == Place::Field(Field::Input) || place == Place::Field(Field::Symbol) && body.kind == Kind::Nfa
    });
    let strings = words(&|place| matches!(place, Place::Field(Field::Pop | Field::Push)));
    for (words, is_string) in [(inputs, false), (strings, true)] {
        let others = || {
            words
                .iter()
                .filter(|it| meant_sign(&it.text).is_none() && !it.is_epsilon(|_| false) && !it.is("any"))
        };
        // Beside `d`, `h` or `coin`, or the signs of a numeral, `e` is one more letter.
        let is_among_letters = others().any(|word| {
            word.text.contains(|it: char| it == 'd' || it.is_lowercase() && !is_usual_letter(it))
        }) || !is_string && others().any(|word| word.text.contains(['.', '+', '-']));
        let has_real_epsilon = words.iter().any(|word| word.is("ε") || word.is("λ") || word.is("eps"));
        let is_popped_and_pushed = |word: &Word<'_>| {
            let is_at = |field| {
                fields.iter().any(|(place, term)| *place == Place::Field(field) && term.is(&word.text))
            };
            is_string && is_at(Field::Pop) && is_at(Field::Push)
        };
        let is_ordinary = |word: &Word<'_>| {
            is_also_ordinary(&word.text)
                && (is_among_letters && word.text.is_ascii()
                    || word.is("E")
                    || has_real_epsilon
                        && is_popped_and_pushed(word)
                        && words.iter().filter(|it| it.is("ε")).count() > 2
                    || others().any(|it| it.text.contains(&*word.text)))
        };
        suspects.extend(words.iter().filter(|word| meant_sign(&word.text).is_some() && !is_ordinary(word)));
    }
    let outputs = words(&|place| place == Place::Field(Field::Output));
    suspects.extend(
        outputs.into_iter().filter(|output| !output.text.is_ascii() && meant_sign(&output.text) == Some("ε")),
    );
    suspects
}
