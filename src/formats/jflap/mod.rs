//! JFLAP's `.jff`, as versions 4 to 8 save it. `docs/jflap.md` says what a file means.

mod read;
#[cfg(test)]
mod tests;
mod write;

use crate::document::places;
pub use read::{read, remarks};
pub use write::write;

use crate::theory::alphabet::Alphabet;
use crate::theory::budget::{Budget, Stop};

/// The symbol that every stack starts with.
const STACK_BOTTOM: &str = "Z";
/// How JFLAP shows the blank, which it also takes for the blank when it is typed.
const BLANK: &str = "□";
/// What is not a symbol in a regex. The last two are the empty word.
const REGEX_SIGNS: [&str; 6] = ["(", ")", "+", "*", "!", "λ"];

/// A symbol that starts with a shorter one, where the rest could be the beginning of further input.
/// Splitting a word by the longest symbol may then differ from JFLAP, which looks only at the
/// labels that leave the current state.
fn ambiguous_symbol(alphabet: &Alphabet) -> Option<&str> {
    let texts: Vec<&str> = alphabet.texts().collect();
    let may_follow = |rest: &str| {
        let next = texts.get(texts.partition_point(|&text| text < rest));
        alphabet.longest_prefix(rest).is_some() || next.is_some_and(|text| text.starts_with(rest))
    };
    // In order, the symbols that start with a symbol come right after it.
    texts.iter().enumerate().find_map(|(index, short)| {
        let longer = texts[index + 1..].iter().map_while(|&long| Some((long, long.strip_prefix(short)?)));
        longer.filter(|(_, rest)| may_follow(rest)).map(|(long, _)| long).next()
    })
}

/// Every way to take one choice for each tape.
fn combinations<T: Copy>(choices: &[Vec<T>], budget: &Budget) -> Result<Vec<Vec<T>>, Stop> {
    let count = choices.iter().map(Vec::len).fold(1, usize::saturating_mul);
    budget.reserve::<T>(count.saturating_mul(choices.len() + 16))?;
    let combination = |mut number: usize| {
        budget.spend(choices.len())?;
        let next = |choice: &Vec<T>| {
            let taken = choice[number % choice.len()];
            number /= choice.len();
            taken
        };
        Ok(choices.iter().map(next).collect())
    };
    (0..count).map(combination).collect()
}
