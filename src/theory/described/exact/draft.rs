//! A grammar in the making, whose nonterminals get their names last.

use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::grammar::{Element, Grammar, GrammarBuilder, Nonterminal};

/// A right side.
pub(super) type Sequence = Vec<Element>;

const NAMES: &str = "ABCDEFGHJKLMNPQRTUVWXYZ";

#[derive(Clone)]
pub(super) struct Draft {
    alphabet: Alphabet,
    alternatives: Vec<Vec<Sequence>>,
}

pub(super) fn terminals(word: &[Symbol]) -> Sequence {
    word.iter().map(|&symbol| Element::Terminal(symbol)).collect()
}

impl Draft {
    pub fn new(alphabet: &Alphabet) -> Self {
        Self { alphabet: alphabet.clone(), alternatives: Vec::new() }
    }

    pub fn fresh(&mut self) -> Element {
        self.alternatives.push(Vec::new());
        Nonterminal(self.alternatives.len() as u32 - 1).into()
    }

    pub fn add(&mut self, left: Element, right: impl Into<Sequence>) {
        let left = left.nonterminal().expect("a left side comes from `fresh`");
        self.alternatives[left.index()].push(right.into());
    }

    /// What derives any one of some sequences.
    pub fn choice(&mut self, mut sequences: Vec<Sequence>) -> Sequence {
        if sequences.len() == 1 {
            return sequences.remove(0);
        }
        let choice = self.fresh();
        sequences.into_iter().for_each(|sequence| self.add(choice, sequence));
        vec![choice]
    }

    /// Takes in a grammar over the same alphabet, and gives its start.
    pub fn embed(&mut self, grammar: &Grammar) -> Element {
        let first = self.alternatives.len() as u32;
        let renamed = |old: Nonterminal| Nonterminal(first + old.0);
        let copied =
            |left| grammar.rules_of(left).iter().map(|rule| rule.renamed_right(renamed)).collect::<Vec<_>>();
        self.alternatives.extend(grammar.nonterminals().map(copied));
        renamed(grammar.start()).into()
    }

    /// The grammar of a sequence. Nonterminals are named in the order in which they are reached.
    pub fn finish(mut self, whole: Sequence) -> Grammar {
        let start = match whole[..] {
            [Element::Nonterminal(only)] => only,
            _ => {
                self.alternatives.push(vec![whole]);
                Nonterminal(self.alternatives.len() as u32 - 1)
            }
        };
        let mut rules = GrammarBuilder::new(self.alphabet);
        let (mut named, mut reached) = (vec![None; self.alternatives.len()], vec![start]);
        let first = *named[start.index()].insert(rules.fresh("S"));
        let mut next = 0;
        while let Some(&left) = reached.get(next) {
            for mut right in std::mem::take(&mut self.alternatives[left.index()]) {
                for element in &mut right {
                    let Element::Nonterminal(old) = *element else { continue };
                    let name = || {
                        reached.push(old);
                        match NAMES.get(reached.len() - 2..reached.len() - 1) {
                            Some(letter) => rules.fresh(letter),
                            None => rules.numbered("X"),
                        }
                    };
                    *element = (*named[old.index()].get_or_insert_with(name)).into();
                }
                rules.add(named[left.index()].expect("it was named when it was reached"), right);
            }
            next += 1;
        }
        rules.build(first).reduced()
    }
}
