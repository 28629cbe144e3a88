//! Regexes are held to their definition: the words of each node, worked out from its operands' words.

use std::collections::BTreeSet;

use super::*;
use crate::theory::alphabet::Word;
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::StateId;

/// The longest word that the brute-force languages hold.
pub(crate) const LENGTH: usize = 5;

/// The words of a language up to [`LENGTH`], over one-character symbols.
pub(crate) type Words = BTreeSet<String>;

pub(crate) fn random_regex(rng: &mut fastrand::Rng, alphabet: &Alphabet, operators: usize) -> Regex {
    fn grow(rng: &mut fastrand::Rng, builder: &mut RegexBuilder, operators: usize) -> NodeId {
        let symbols = builder.alphabet().symbols();
        if operators == 0 {
            return match rng.u8(..12) {
                0 => builder.empty(),
                1 => builder.epsilon(),
                2 => builder.set(symbols.filter(|_| rng.u8(..3) > 0)),
                _ => builder.set(rng.choice(symbols)),
            };
        }
        let choice = rng.u8(..10);
        let on_the_left = if choice < 6 { rng.usize(..operators) } else { operators - 1 };
        let left = grow(rng, builder, on_the_left);
        let right = grow(rng, builder, operators - 1 - on_the_left);
        let min = rng.u32(..3);
        match choice {
            0..2 => builder.union(left, right),
            2..6 => builder.concat(left, right),
            6 => builder.star(left),
            7 => builder.plus(left),
            8 => builder.optional(left),
            _ => builder.repeat(left, min, rng.bool().then(|| min + rng.u32(..3))),
        }
    }
    let mut builder = RegexBuilder::new(alphabet.clone());
    let root = grow(rng, &mut builder, operators);
    builder.finish(root)
}

pub(crate) fn concatenated(left: &Words, right: &Words) -> Words {
    let pairs = left.iter().flat_map(|x| right.iter().map(move |y| (x, y)));
    pairs.filter(|(x, y)| x.len() + y.len() <= LENGTH).map(|(x, y)| format!("{x}{y}")).collect()
}

pub(crate) fn repeated(body: &Words, min: u32, max: Option<u32>) -> Words {
    let mut all = Words::new();
    let mut power = Words::from([String::new()]);
    for copies in 0..=max.unwrap_or(min + LENGTH as u32) {
        if copies >= min {
            all.extend(power.iter().cloned());
        }
        power = concatenated(&power, body);
    }
    all
}

pub(crate) fn substituted(words: &Words, symbol: char, replacement: &Words) -> Words {
    let image = |c: char| if c == symbol { replacement.clone() } else { Words::from([c.to_string()]) };
    let images =
        |word: &String| word.chars().fold(Words::from([String::new()]), |x, c| concatenated(&x, &image(c)));
    words.iter().flat_map(images).collect()
}

pub(crate) fn regex_words(regex: &Regex) -> Words {
    fn of(regex: &Regex, id: NodeId) -> Words {
        let text = |symbol: &Symbol| regex.alphabet().text(*symbol).to_owned();
        match regex.node(id) {
            Node::Empty => Words::new(),
            Node::Epsilon => Words::from([String::new()]),
            Node::Symbol(symbol) => Words::from([text(&symbol)]),
            Node::Set(set) => regex.set(set).iter().map(text).collect(),
            Node::Union(left, right) => &of(regex, left) | &of(regex, right),
            Node::Concat(left, right) => concatenated(&of(regex, left), &of(regex, right)),
            Node::Star(body) => repeated(&of(regex, body), 0, None),
            Node::Plus(body) => repeated(&of(regex, body), 1, None),
            Node::Optional(body) => repeated(&of(regex, body), 0, Some(1)),
            Node::Repeat { body, min, max } => repeated(&of(regex, body), min, max),
        }
    }
    of(regex, regex.root())
}

/// The words of an NFA, by following every path.
pub(crate) fn nfa_words(nfa: &Nfa) -> Words {
    let mut pending: Vec<(StateId, Word)> = nfa.starts().iter().map(|&start| (start, Word::new())).collect();
    let mut seen = rustc_hash::FxHashSet::default();
    let mut words = Words::new();
    while let Some((state, word)) = pending.pop() {
        if word.len() > LENGTH || !seen.insert((state, word.clone())) {
            continue;
        }
        if nfa.is_accepting(state) {
            words.insert(nfa.alphabet().spell(&word));
        }
        pending.extend(
            nfa.moves_from(state).map(|(label, to)| (to, word.iter().copied().chain(label).collect())),
        );
    }
    words
}

#[test]
fn both_automata_have_the_words_of_the_regex() -> Result<(), Stop> {
    let (mut rng, budget) = (fastrand::Rng::with_seed(1), Budget::default());
    for round in 0..200 {
        let regex = random_regex(&mut rng, &Alphabet::new(["a", "b"]), round % 8);
        let (literal, words) = (regex.literal(&budget)?, regex_words(&regex));
        let textbook = regex.to_nfa(&budget)?;
        assert_eq!(nfa_words(&textbook), words, "{literal}");
        assert_eq!(nfa_words(regex.automaton(&budget)?), words, "{literal}");
        assert!(textbook.size() as u64 <= regex.nfa_size(), "{literal}");
    }
    Ok(())
}

#[test]
fn operations_have_the_words_that_define_them() -> Result<(), Stop> {
    let (mut rng, budget) = (fastrand::Rng::with_seed(2), Budget::default());
    for _ in 0..60 {
        let left = random_regex(&mut rng, &Alphabet::new(["b", "c"]), 3);
        let right = random_regex(&mut rng, &Alphabet::new(["a", "b"]), 2);
        let (x, y) = (regex_words(&left), regex_words(&right));
        assert_eq!(regex_words(&left.union(&right, &budget)?), &x | &y);
        assert_eq!(regex_words(&left.concat(&right, &budget)?), concatenated(&x, &y));
        assert_eq!(regex_words(&left.star(&budget)?), repeated(&x, 0, None));
        assert_eq!(regex_words(&left.power(2, &budget)?), concatenated(&x, &x));
        assert_eq!(
            regex_words(&left.reverse(&budget)?),
            x.iter().map(|w| w.chars().rev().collect()).collect()
        );
        assert_eq!(regex_words(&left.over(right.alphabet(), &budget)?), x);
        // Erasing would bring in words from beyond the brute-force length.
        if !y.contains("") {
            assert_eq!(regex_words(&left.substitute(Symbol(1), &right, &budget)?), substituted(&x, 'c', &y));
        }
    }
    Ok(())
}

#[test]
fn a_tower_of_counts_is_refused_before_it_is_built() -> Result<(), Stop> {
    let budget = Budget::default();
    let mut regex = Regex::language(Alphabet::new(["a"]), &[vec![Symbol(0)]], &budget)?;
    for _ in 0..3 {
        regex = regex.power(9999, &budget)?;
    }
    assert_eq!(regex.literal(&budget)?, "/((a{9999}){9999}){9999}/");
    assert_eq!(regex.to_nfa(&budget).err(), Some(Stop::TooMany("states")));
    assert_eq!(regex.automaton(&budget).err(), Some(Stop::TooMany("states")));
    Ok(())
}

#[test]
fn a_deep_regex_needs_no_stack() -> Result<(), Stop> {
    let budget = Budget::default();
    let mut builder = RegexBuilder::new(Alphabet::new(["a"]));
    let a = builder.symbol(Symbol(0));
    let root = (0..30_000).fold(a, |inner, _| {
        let longer = builder.concat(a, inner);
        builder.optional(longer)
    });
    let regex = builder.finish(root).reverse(&budget)?;
    assert_eq!(regex.literal(&budget)?.len(), 3 + 4 * 30_000);
    assert_eq!(regex.automaton(&budget)?.size(), 2 + 30_000);
    Ok(())
}

#[test]
fn special_symbols_are_escaped_or_quoted() -> Result<(), Stop> {
    let budget = Budget::default();
    let literals = |texts: &[&str]| {
        let alphabet = Alphabet::new(texts);
        let word = Regex::language(alphabet.clone(), &[alphabet.symbols().collect()], &budget)?;
        let mut builder = RegexBuilder::new(alphabet.clone());
        let set = builder.set(alphabet.symbols());
        let star = builder.star(set);
        Ok::<_, Stop>(format!("{} {}", word.literal(&budget)?, builder.finish(star).literal(&budget)?))
    };
    assert_eq!(literals(&["0", "a", "b", "c"])?, "/0abc/ /[0a-c]*/");
    assert_eq!(literals(&["*", "-", "/"])?, r"/\*-'/'/ /[\*\-'/']*/");
    assert_eq!(literals(&["a", "ab"])?, "/a 'ab'/ /[a 'ab']*/");
    assert_eq!(literals(&[" ", "_", "ε"])?, r"/' '\_'ε'/ /[' '\_'ε']*/");
    assert_eq!(literals(&["0", "\u{307}"])?, r"/0'\u{307}'/ /[0'\u{307}']*/");
    Ok(())
}
