//! The NFA of a programmer's regex that has been parsed, matched against whole words.

mod anchors;

use std::collections::BTreeSet;

use regex_syntax::hir::{Class, Hir, HirKind, Look};

use crate::theory::alphabet::classes::{self, Run};
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Nfa;
use crate::theory::regex::{NodeId, RegexBuilder};

/// A machine for a test, over `alphabet` or else ASCII.
#[cfg(test)]
pub(crate) fn pattern(text: &str, alphabet: Option<&Alphabet>, budget: &Budget) -> Result<Nfa, Stop> {
    let alphabet = alphabet.cloned().unwrap_or_else(|| Alphabet::new(('\0'..='\x7f').map(String::from)));
    from_pattern(&regex_syntax::parse(text).unwrap(), alphabet, budget)
}

/// The characters that some part of a pattern matches, in one class where no part tells them apart.
pub(crate) fn classes_of(meaning: &Hir, budget: &Budget) -> Result<Vec<Run>, Stop> {
    // Anchors look at the characters beside them.
    let anchors = meaning.properties().look_set();
    let lines = (anchors.contains_anchor_line()).then_some(r"\n\r");
    let seen_by_anchors = lines.into_iter().chain(anchors.contains_word().then_some(r"\w(?-u:\w)"));
    let seen_by_anchors: Vec<Hir> =
        seen_by_anchors.filter_map(|text| regex_syntax::parse(text).ok()).collect();
    let (mut literals, mut sets) = (BTreeSet::new(), BTreeSet::<Vec<(char, char)>>::new());
    let mut pending: Vec<&Hir> = seen_by_anchors.iter().chain([meaning]).collect();
    while let Some(hir) = pending.pop() {
        match hir.kind() {
            HirKind::Literal(literal) => literals.extend(String::from_utf8_lossy(&literal.0).chars()),
            HirKind::Class(class) => _ = sets.insert(ranges(class)),
            other => pending.extend(other.subs()),
        }
    }
    let mut runs: Vec<Run> =
        (0..).zip(literals).map(|(class, only)| Run { first: only, last: only, class }).collect();
    for set in sets {
        budget.spend(8 * (runs.len() + set.len()))?;
        runs = classes::overlay(
            &runs,
            &Vec::from_iter(set.into_iter().map(|(first, last)| Run { first, last, class: 0 })),
        );
    }
    Ok(runs)
}

fn ranges(class: &Class) -> Vec<(char, char)> {
    match class {
        Class::Unicode(class) => class.iter().map(|range| (range.start(), range.end())).collect(),
        Class::Bytes(class) => class.iter().map(|range| (range.start().into(), range.end().into())).collect(),
    }
}

/// Classes are cut down to the characters of `alphabet`. If its symbols are classes, [`classes_of`] splits none.
pub(crate) fn from_pattern(meaning: &Hir, alphabet: Alphabet, budget: &Budget) -> Result<Nfa, Stop> {
    // Anchors are first read as further symbols, numbered after the real ones.
    let anchors: Vec<Look> = meaning.properties().look_set().iter().collect();
    let extended = Alphabet::new((0..alphabet.len() + anchors.len()).map(|number| format!("{number:08}")));
    let characters =
        alphabet.symbols().filter_map(|symbol| Some((alphabet.text(symbol).parse().ok()?, symbol)));
    let mut translation = Translation {
        builder: RegexBuilder::new(extended),
        characters: characters.collect(),
        anchors: anchors.iter().copied().zip((alphabet.len() as u32..).map(Symbol)).collect(),
        budget,
    };
    let root = translation.node(meaning)?;
    let regex = translation.builder.finish(root);
    anchors::resolve(regex.automaton(budget)?, alphabet, &anchors, budget)
}

struct Translation<'a> {
    builder: RegexBuilder,
    /// The symbols that are one code point, in order.
    characters: Vec<(char, Symbol)>,
    anchors: Vec<(Look, Symbol)>,
    budget: &'a Budget,
}

impl Translation<'_> {
    /// The parser limits nesting, and with it this recursion.
    fn node(&mut self, hir: &Hir) -> Result<NodeId, Stop> {
        Ok(match hir.kind() {
            HirKind::Empty => self.builder.epsilon(),
            HirKind::Literal(literal) => {
                let text = String::from_utf8_lossy(&literal.0);
                let characters: Result<Vec<NodeId>, Stop> =
                    text.chars().map(|c| self.class([(c, c)])).collect();
                self.builder.concat_all(characters?)
            }
            HirKind::Class(class) => self.class(ranges(class))?,
            HirKind::Look(look) => self
                .builder
                .set(self.anchors.iter().filter(|(other, _)| other == look).map(|&(_, symbol)| symbol)),
            // Lazy or greedy, a repetition matches the same whole words.
            HirKind::Repetition(repetition) => {
                let body = self.node(&repetition.sub)?;
                self.builder.repeat(body, repetition.min, repetition.max)
            }
            HirKind::Capture(capture) => self.node(&capture.sub)?,
            HirKind::Concat(factors) => {
                let factors = self.nodes(factors)?;
                self.builder.concat_all(factors)
            }
            HirKind::Alternation(alternatives) => {
                let alternatives = self.nodes(alternatives)?;
                self.builder.union_all(alternatives)
            }
        })
    }

    fn nodes(&mut self, hirs: &[Hir]) -> Result<Vec<NodeId>, Stop> {
        hirs.iter().map(|hir| self.node(hir)).collect()
    }

    fn class(&mut self, ranges: impl IntoIterator<Item = (char, char)>) -> Result<NodeId, Stop> {
        let mut symbols = Vec::new();
        for (first, last) in ranges {
            let from_first = &self.characters[self.characters.partition_point(|&(c, _)| c < first)..];
            symbols.extend(from_first.iter().take_while(|&&(c, _)| c <= last).map(|&(_, symbol)| symbol));
        }
        self.budget.spend(1 + symbols.len())?;
        Ok(self.builder.set(symbols))
    }
}
