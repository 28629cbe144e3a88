//! Each algorithm against a plain one, on random grammars.

mod languages;
mod parsing;
mod tables;
mod transformations;

use fastrand::Rng;

use super::Grammar;
use super::testing::random_grammar;

fn grammars(count: u64) -> impl Iterator<Item = Grammar> {
    (0..count).map(|seed| random_grammar(&mut Rng::with_seed(seed)))
}

fn rules(grammar: &Grammar) -> Vec<String> {
    grammar.rules().iter().map(|rule| grammar.spell_rule(rule)).collect()
}
