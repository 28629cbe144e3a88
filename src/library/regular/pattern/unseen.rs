//! Warnings that an answer hangs on characters which the one-argument `pattern` leaves out of its alphabet.

use crate::diagnostic::{Code, Diagnostic};
use crate::fault::Outcome;
use crate::library::Call;
use crate::print;
use crate::theory::alphabet::{Alphabet, classes};
use crate::value::Model;

const HELP: &str = "for all of Unicode, write `pattern(…, \"unicode\")`";
const NOTE: &str = "the alphabet of `pattern(…)` is ASCII and the characters that it names";

/// After `word in language`, which gave `answer`.
pub fn warn_of_word(call: &mut Call<'_>, answer: bool) -> Outcome<()> {
    let (word, language) = (call.text(0), call.arguments[1].as_regular());
    let alphabet = language.alphabet();
    let Some(runs) = alphabet.pattern_classes().filter(|_| !word.is_ascii()) else { return Ok(()) };
    let is_unseen = |character: &char| alphabet.containing(character.encode_utf8(&mut [0; 4])).is_none();
    let Some(stranger) = word.chars().find(is_unseen) else { return Ok(()) };
    // The machine would do with a character what it does with any other of its class.
    let twin = |character: char| {
        let class = classes::class_of(runs, character);
        let mut known = alphabet.texts().filter_map(|text| text.parse().ok());
        if is_unseen(&character) {
            known.find(|&it| classes::class_of(runs, it) == class)
        } else {
            Some(character)
        }
    };
    let would_change =
        match word.chars().map(twin).collect::<Option<String>>().and_then(|it| alphabet.split(&it)) {
            Some(twins) => language.accepts(&twins, call.budget)? != answer,
            None => answer || word.chars().all(|it| !is_unseen(&it) || classes::class_of(runs, it).is_some()),
        };
    if !would_change {
        return Ok(());
    }
    let warning = Diagnostic::warning(Code::BeyondAscii, format!("this pattern does not see `{stranger}`"))
        .at(call.span_of(1), format!("`{stranger}` is not in its alphabet"))
        .at(
            call.span_of(0),
            format!(
                "so {} counts as {}",
                print::brief(&word.into()),
                if answer { "a match" } else { "no match" }
            ),
        );
    call.runtime.warn(warning.note(NOTE).help(HELP))
}

/// Before an operation on two languages, of which one may have a character that the other would match.
pub fn warn_of_operands(call: &mut Call<'_>) -> Outcome<()> {
    for (narrow, wide) in [(0, 1), (1, 0)] {
        if let Some(stranger) = first_unseen(call.model(narrow).alphabet(), call.model(wide).alphabet()) {
            let warning =
                Diagnostic::warning(Code::BeyondAscii, format!("this pattern does not see `{stranger}`"))
                    .at(
                        call.span_of(narrow),
                        format!("a class here would match `{stranger}`, but its alphabet lacks it"),
                    )
                    .at(call.span_of(wide), format!("this alphabet has `{stranger}`"));
            return call.runtime.warn(warning.note(NOTE).help(HELP));
        }
    }
    Ok(())
}

fn first_unseen(narrow: &Alphabet, wide: &Alphabet) -> Option<char> {
    let matched = narrow.pattern_classes().filter(|_| narrow != wide)?;
    let pieces = classes::refine(&classes::refine(&wide.runs(), matched), &narrow.runs());
    let is_unseen = |character: &char| narrow.containing(character.encode_utf8(&mut [0; 4])).is_none();
    pieces.iter().map(|run| run.first).filter(|&it| classes::class_of(matched, it).is_some()).find(is_unseen)
}
