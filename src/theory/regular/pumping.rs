//! The pumping lemmas: the split that the regular one promises, and the search for a word that defies one.

use rustc_hash::FxHashMap;

use crate::theory::alphabet::{Symbol, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Dfa;

/// Many splits pump to the same word. Answers are remembered for words of this many symbols in all.
const REMEMBERED_SYMBOLS: usize = 1 << 22;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lemma {
    /// `w = xyz` with `|xy| ≤ p` and `|y| ≥ 1`.
    Regular,
    /// `w = uvxyz` with `|vxy| ≤ p` and `|vy| ≥ 1`.
    ContextFree,
}

/// The four places where a word is cut into `u v x y z`. The regular lemma pumps `v` alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Split([usize; 4]);

impl Split {
    fn single(start: usize, end: usize) -> Self {
        Self([start, end, end, end])
    }

    /// The three or five parts, as the lemma names them.
    pub fn parts(self, word: &[Symbol], lemma: Lemma) -> Vec<&[Symbol]> {
        let [first, second, third, fourth] = self.0;
        let mut parts = vec![&word[..first], &word[first..second]];
        if lemma == Lemma::ContextFree {
            parts.extend([&word[second..third], &word[third..fourth]]);
        }
        parts.push(&word[fourth..]);
        parts
    }

    pub fn pumped(self, word: &[Symbol], exponent: usize) -> Word {
        let mut pumped = Word::new();
        for (position, part) in self.parts(word, Lemma::ContextFree).into_iter().enumerate() {
            let copies = if position % 2 == 1 { exponent } else { 1 };
            (0..copies).for_each(|_| pumped.extend_from_slice(part));
        }
        pumped
    }
}

/// Why a word has no split.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NoSplit {
    NotInLanguage,
    /// Its run visits no state twice.
    NoRepeatedState,
}

/// The split `xyz` at the first state that the word's run visits twice.
pub(crate) fn pump(dfa: &Dfa, word: &[Symbol]) -> Result<Split, NoSplit> {
    if !dfa.accepts(word) {
        return Err(NoSplit::NotInLanguage);
    }
    let mut first_visits = FxHashMap::from_iter([(dfa.start(), 0)]);
    let mut state = dfa.start();
    for (read, &symbol) in (1..).zip(word) {
        state = dfa.next(state, symbol).ok_or(NoSplit::NotInLanguage)?;
        if let Some(first) = first_visits.insert(state, read) {
            return Ok(Split::single(first, read));
        }
    }
    Err(NoSplit::NoRepeatedState)
}

/// The splits that a lemma allows for a pumping length of at most `length`, from left to right.
///
/// Where only one part is pumped, it is `v` and `x` is empty: the other ways to say so give the same words.
fn splits(length: usize, pumping_length: usize, lemma: Lemma) -> impl Iterator<Item = Split> {
    (0..length).flat_map(move |first| {
        let limit = match lemma {
            Lemma::Regular => pumping_length,
            Lemma::ContextFree => length.min(first + pumping_length),
        };
        (first + 1..=limit).flat_map(move |second| {
            let thirds = second..if lemma == Lemma::ContextFree { limit } else { second };
            let doubles = thirds.flat_map(move |third| {
                (third + 1..=limit).map(move |fourth| Split([first, second, third, fourth]))
            });
            std::iter::once(Split::single(first, second)).chain(doubles)
        })
    })
}

/// The first split that stays in the language for every exponent from 0 to `|word| + 1`, if there is one.
///
/// `refuted` is shown each split before it, with the least exponent that leaves the language.
/// The pumping length is at most the word's.
pub(crate) fn surviving_split<E: From<Stop>>(
    word: &[Symbol],
    pumping_length: usize,
    lemma: Lemma,
    mut is_member: impl FnMut(&[Symbol]) -> Result<bool, E>,
    mut refuted: impl FnMut(Split, usize),
    budget: &Budget,
) -> Result<Option<Split>, E> {
    let mut answers: FxHashMap<Word, bool> = FxHashMap::default();
    let mut remembered = 0;
    'splits: for (tried, split) in (0..).zip(splits(word.len(), pumping_length, lemma)) {
        budget.report(tried, "splits");
        for exponent in std::iter::once(0).chain(2..=word.len() + 1) {
            budget.reserve::<Symbol>(exponent.saturating_mul(pumping_length))?;
            let pumped = split.pumped(word, exponent);
            budget.spend(16 + pumped.len())?;
            let stays = match answers.get(&pumped) {
                Some(&known) => known,
                None => {
                    let stays = is_member(&pumped)?;
                    if remembered + pumped.len() <= REMEMBERED_SYMBOLS {
                        remembered += pumped.len();
                        answers.insert(pumped, stays);
                    }
                    stays
                }
            };
            if !stays {
                refuted(split, exponent);
                continue 'splits;
            }
        }
        return Ok(Some(split));
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::theory::finite::testing::{all_words, random_alphabet, random_dfa};

    #[test]
    fn the_splits_pump_to_the_same_words_as_all_that_the_lemmas_allow() {
        let word: Word = (0..6).map(Symbol).collect();
        for p in 1..=6 {
            let cuts =
                (0..7usize.pow(4)).map(|n| [n % 7, n / 7 % 7, n / 49 % 7, n / 343]).filter(|c| c.is_sorted());
            let regular = cuts.clone().filter(|c| c[0] < c[1] && c[1] == c[3] && c[1] <= p);
            let context_free = cuts.filter(|c| c[3] - c[0] <= p && (c[0] < c[1] || c[2] < c[3]));
            let ours =
                |lemma| splits(6, p, lemma).map(|split| split.pumped(&word, 2)).collect::<BTreeSet<_>>();
            assert_eq!(ours(Lemma::Regular), regular.map(|c| Split(c).pumped(&word, 2)).collect());
            assert_eq!(ours(Lemma::ContextFree), context_free.map(|c| Split(c).pumped(&word, 2)).collect());
        }
    }

    #[test]
    fn every_long_word_of_a_regular_language_pumps() {
        let (mut rng, budget) = (fastrand::Rng::with_seed(4), Budget::default());
        for _ in 0..40 {
            let alphabet = random_alphabet(&mut rng);
            let dfa = random_dfa(&mut rng, &alphabet, 4);
            for word in all_words(&alphabet, 4).iter().filter(|word| word.len() >= dfa.size()) {
                if !dfa.accepts(word) {
                    assert_eq!(pump(&dfa, word), Err(NoSplit::NotInLanguage));
                    continue;
                }
                let split = pump(&dfa, word).unwrap();
                assert!(split.0[0] < split.0[1] && split.0[1] <= dfa.size());
                assert!((0..4).all(|exponent| dfa.accepts(&split.pumped(word, exponent))));
                let is_member = |word: &[Symbol]| Ok::<_, Stop>(dfa.accepts(word));
                let survivor =
                    surviving_split(word, dfa.size(), Lemma::Regular, is_member, |_, _| (), &budget);
                assert!(survivor.unwrap().is_some());
            }
        }
    }
}
