//! Random grammars, and plain ways to find their words and trees.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::{Element, Grammar, GrammarBuilder, Nonterminal};
use crate::theory::alphabet::{Alphabet, Symbol, Word};

/// A grammar such as `S -> aSb | ε; A -> a`, in which each capital is a nonterminal.
pub(crate) fn grammar_of(text: &str) -> Grammar {
    let text = text.replace(' ', "");
    let lines: Vec<(&str, &str)> = text.split(';').map(|line| line.split_once("->").unwrap()).collect();
    let characters = lines.iter().flat_map(|(_, right)| right.chars());
    let alphabet =
        Alphabet::new(characters.filter(|c| !c.is_uppercase() && !"|ε".contains(*c)).map(String::from));
    let mut builder = GrammarBuilder::new(alphabet.clone());
    let lefts: Vec<Nonterminal> = lines.iter().map(|(left, _)| builder.named(left)).collect();
    for (&left, (_, alternatives)) in lefts.iter().zip(&lines) {
        for right in alternatives.split('|') {
            let element = |c: char| {
                alphabet
                    .find(&c.to_string())
                    .map_or_else(|| builder.named(&c.to_string()).into(), Element::from)
            };
            let right: Vec<Element> = right.chars().filter(|&c| c != 'ε').map(element).collect();
            builder.add(left, right);
        }
    }
    builder.build(lefts[0])
}

/// A grammar over `a` and `b`, as likely as not with ε-rules, cycles and useless symbols.
pub(crate) fn random_grammar(rng: &mut Rng) -> Grammar {
    let mut builder = GrammarBuilder::new(Alphabet::new(["a", "b"]));
    // These names are the ones that the transformations like to add.
    let names = &["S", "S0", "S'", "S1"][..rng.usize(1..=4)];
    let nonterminals: Vec<Nonterminal> = names.iter().map(|name| builder.named(name)).collect();
    let terminal_share = rng.u8(3..8);
    for &left in &nonterminals {
        for _ in 0..rng.usize(1..=3) {
            let length = [0, 1, 1, 2, 2, 2, 3, 4][rng.usize(..8)];
            let element = |_| match rng.u8(..10) < terminal_share {
                true => Element::from(Symbol(rng.u32(..2))),
                false => nonterminals[rng.usize(..nonterminals.len())].into(),
            };
            builder.add(left, (0..length).map(element).collect::<Vec<_>>());
        }
    }
    builder.build(nonterminals[0])
}

/// The words up to a length.
pub(crate) fn plain_words(grammar: &Grammar, longest: usize) -> BTreeSet<Word> {
    plain_tree_counts(grammar, longest, 1).into_keys().collect()
}

/// The words up to a length, each with its number of trees, or `cap` if that is less: the rules
/// are applied to all that is known until nothing changes.
pub(crate) fn plain_tree_counts(grammar: &Grammar, longest: usize, cap: u64) -> BTreeMap<Word, u64> {
    let mut known = vec![BTreeMap::<Word, u64>::new(); grammar.nonterminal_count()];
    loop {
        let mut next = vec![BTreeMap::<Word, u64>::new(); grammar.nonterminal_count()];
        for rule in grammar.rules() {
            let mut fronts = BTreeMap::from([(Word::new(), 1)]);
            for element in &rule.right {
                let backs = match *element {
                    Element::Terminal(symbol) => &BTreeMap::from([(vec![symbol], 1)]),
                    Element::Nonterminal(inner) => &known[inner.index()],
                };
                for (front, ways) in std::mem::take(&mut fronts) {
                    for (back, more) in backs.iter().filter(|(back, _)| front.len() + back.len() <= longest) {
                        let count = fronts.entry([&front[..], back].concat()).or_default();
                        *count = cap.min(*count + ways * more);
                    }
                }
            }
            for (word, ways) in fronts {
                let count = next[rule.left.index()].entry(word).or_default();
                *count = cap.min(*count + ways);
            }
        }
        if next == known {
            return known.swap_remove(grammar.start().index());
        }
        known = next;
    }
}
