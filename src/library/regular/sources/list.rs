//! The language of a list of words.

use rustc_hash::FxHashSet;
use unicode_segmentation::UnicodeSegmentation;

use crate::diagnostic::{Code, Diagnostic, wording};
use crate::fault::{Fault, Outcome};
use crate::library::Call;
use crate::print;
use crate::theory::alphabet::{Alphabet, Symbol, Word, is_one_character, stands_for_nothing};
use crate::theory::finite::WordList;
use crate::theory::regex::Regex;
use crate::value::Value;
use crate::value::regular::Regular;

/// A longer list becomes its minimal machine, and a regex only if someone looks.
const MOST_WORDS_AT_ONCE: usize = 500;

pub(super) fn language(call: &mut Call<'_>) -> Outcome<Value> {
    let texts = call[0].as_list().iter().map(|word| &**word.as_text());
    let alphabet = call.alphabet_in_force.cloned().unwrap_or_else(|| characters_of(texts.clone()));
    let split = |text: &str| {
        call.budget.spend(text.len())?;
        alphabet.split_or_locate(text).map_err(|offset| {
            let stranger = text[offset..].graphemes(true).next().unwrap_or_default();
            let error =
                Diagnostic::error(Code::UnknownSymbol, format!("`{stranger}` is not in the alphabet"))
                    .at(call.span_of(0), format!("this has the word {}", print::brief(&text.into())));
            Fault::Error(error.note(format!("the alphabet is {}", wording::list(alphabet.texts(), "and"))))
        })
    };
    if texts.len() <= MOST_WORDS_AT_ONCE {
        let words = texts.map(split).collect::<Outcome<Vec<_>>>()?;
        return Ok(Regex::language(alphabet, &words, call.budget)?.into());
    }
    let (by_code_point, mut list, mut word) = (by_code_point(&alphabet), WordList::default(), Word::new());
    for text in texts {
        word.clear();
        let symbol = |character: char| by_code_point.get(character as usize).copied().flatten();
        if text.chars().try_for_each(|character| symbol(character).map(|it| word.push(it))).is_none() {
            word = split(text)?;
        }
        call.budget.spend(word.len())?;
        list.push(&word, call.budget)?;
    }
    Ok(Regular::listing(list.into_machine(alphabet, call.budget)?, call.budget)?.into())
}

fn characters_of<'a>(texts: impl Iterator<Item = &'a str> + Clone) -> Alphabet {
    let (mut code_points, mut is_seen) = (Vec::new(), Vec::new());
    texts.clone().flat_map(str::chars).for_each(|character| {
        if is_seen.get(character as usize) != Some(&true) {
            is_seen.resize(is_seen.len().max(character as usize + 1), false);
            is_seen[character as usize] = true;
            code_points.push(character);
        }
    });
    // Finding the bounds of characters is slow, and needless unless some code point joins its neighbours.
    let may_join = |&it: &char| it == '\r' || is_one_character(&String::from_iter([it, it]));
    if !code_points.iter().any(may_join) {
        return Alphabet::new(
            code_points.into_iter().filter(|&it| !stands_for_nothing(it)).map(String::from),
        );
    }
    let characters: FxHashSet<&str> = texts.flat_map(|text| text.graphemes(true)).collect();
    Alphabet::new(characters.into_iter().filter(|character| !character.chars().all(stands_for_nothing)))
}

/// The symbol of each code point, or nothing at all if some symbol is longer.
fn by_code_point(alphabet: &Alphabet) -> Vec<Option<Symbol>> {
    let (runs, mut symbols) = (alphabet.runs(), Vec::new());
    for run in runs.iter().filter(|_| runs.len() == alphabet.len()) {
        symbols.resize(run.first as usize, None);
        symbols.push(Some(Symbol(run.class)));
    }
    symbols
}
