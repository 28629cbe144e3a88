//! The context-free grammar: named nonterminals, and rules grouped by their left side.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::parse::Parser;
use super::tables::Lookaheads;
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::NameTable;

/// A nonterminal, as its position in its grammar's order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Nonterminal(pub u32);

impl Nonterminal {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One symbol of a right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Element {
    Terminal(Symbol),
    Nonterminal(Nonterminal),
}

impl Element {
    #[inline]
    pub fn nonterminal(self) -> Option<Nonterminal> {
        match self {
            Element::Terminal(_) => None,
            Element::Nonterminal(nonterminal) => Some(nonterminal),
        }
    }

    #[inline]
    pub fn terminal(self) -> Option<Symbol> {
        match self {
            Element::Terminal(symbol) => Some(symbol),
            Element::Nonterminal(_) => None,
        }
    }
}

impl From<Nonterminal> for Element {
    fn from(nonterminal: Nonterminal) -> Self {
        Element::Nonterminal(nonterminal)
    }
}

impl From<Symbol> for Element {
    fn from(symbol: Symbol) -> Self {
        Element::Terminal(symbol)
    }
}

/// One alternative of a nonterminal. An empty right side is ε.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Rule {
    pub left: Nonterminal,
    pub right: Vec<Element>,
}

impl Rule {
    /// The nonterminals of the right side, with repeats.
    pub fn nonterminals(&self) -> impl Iterator<Item = Nonterminal> + Clone + '_ {
        self.right.iter().filter_map(|element| element.nonterminal())
    }

    /// The right side, with each nonterminal replaced.
    pub fn renamed_right(&self, mut rename: impl FnMut(Nonterminal) -> Nonterminal) -> Vec<Element> {
        self.right
            .iter()
            .map(|&element| element.nonterminal().map_or(element, |old| rename(old).into()))
            .collect()
    }
}

/// A context-free grammar. No rule occurs twice, and a nonterminal may have no rule.
#[derive(Clone, Debug)]
pub struct Grammar {
    alphabet: Alphabet,
    pub(super) names: Arc<NameTable>,
    start: Nonterminal,
    rules: Arc<[Rule]>,
    /// The rules of nonterminal `A` are `rules[first_rule[A]..first_rule[A + 1]]`.
    first_rule: Arc<[usize]>,
    /// Built when a word is first parsed.
    pub(super) parser: Arc<OnceLock<Parser>>,
    /// Built when a FIRST or FOLLOW set is first asked for.
    pub(super) lookaheads: Arc<OnceLock<Lookaheads>>,
}

impl Grammar {
    /// `rules` must be distinct, and sorted by their left sides.
    pub(super) fn new(
        alphabet: Alphabet,
        names: Arc<NameTable>,
        start: Nonterminal,
        rules: Vec<Rule>,
    ) -> Self {
        let mut first_rule = vec![0; names.len() + 1];
        for rule in &rules {
            first_rule[rule.left.index() + 1] += 1;
        }
        for index in 0..names.len() {
            first_rule[index + 1] += first_rule[index];
        }
        Self {
            alphabet,
            names,
            start,
            rules: rules.into(),
            first_rule: first_rule.into(),
            parser: Arc::default(),
            lookaheads: Arc::default(),
        }
    }

    /// The terminals.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The same rules over an alphabet that includes this one.
    pub(crate) fn over(&self, wider: &Alphabet) -> Grammar {
        if *wider == self.alphabet {
            return self.clone();
        }
        let embedding = self.alphabet.embedding(wider);
        let mut rules = self.rules.to_vec();
        for element in rules.iter_mut().flat_map(|rule| &mut rule.right) {
            if let Element::Terminal(symbol) = element {
                *symbol = embedding[symbol.index()];
            }
        }
        Grammar::new(wider.clone(), self.names.clone(), self.start, rules)
    }

    pub(crate) fn start(&self) -> Nonterminal {
        self.start
    }

    pub(crate) fn nonterminal_count(&self) -> usize {
        self.names.len()
    }

    pub(crate) fn nonterminals(&self) -> impl DoubleEndedIterator<Item = Nonterminal> + Clone + use<> {
        (0..self.names.len() as u32).map(Nonterminal)
    }

    pub(crate) fn name(&self, nonterminal: Nonterminal) -> &str {
        self.names.get(nonterminal.0)
    }

    pub(crate) fn find(&self, name: &str) -> Option<Nonterminal> {
        self.names.find(name).map(Nonterminal)
    }

    /// Every rule, grouped by left side in the order of the nonterminals.
    pub(crate) fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// Where in [`Self::rules`] the nonterminal's rules are.
    pub(crate) fn rule_numbers(&self, left: Nonterminal) -> Range<usize> {
        self.first_rule[left.index()]..self.first_rule[left.index() + 1]
    }

    pub(crate) fn rules_of(&self, left: Nonterminal) -> &[Rule] {
        &self.rules[self.rule_numbers(left)]
    }

    /// The number of symbols that it takes to write the rules.
    pub(crate) fn written_size(&self) -> usize {
        self.rules.iter().map(|rule| 1 + rule.right.len()).sum()
    }

    /// Pays for a few passes over the grammar, and asks for the room that rewriting it takes. An
    /// algorithm that is linear in the grammar needs no budget of its own after this.
    pub(crate) fn within(&self, budget: &Budget) -> Result<&Self, Stop> {
        let (names, symbols) =
            (self.names.iter().map(|name| 32 + name.len()).sum::<usize>(), self.written_size());
        budget.spend(names + 16 * symbols)?;
        budget.reserve::<u8>(
            2 * names + size_of::<[Rule; 3]>() * self.rules.len() + size_of::<[Element; 2]>() * symbols,
        )?;
        Ok(self)
    }

    pub(crate) fn text(&self, element: Element) -> &str {
        match element {
            Element::Terminal(symbol) => self.alphabet.text(symbol),
            Element::Nonterminal(nonterminal) => self.name(nonterminal),
        }
    }

    /// A right side with spaces between its symbols, or `ε`.
    pub(crate) fn spell(&self, elements: &[Element]) -> String {
        if elements.is_empty() {
            return "ε".to_owned();
        }
        elements.iter().map(|&element| self.text(element)).collect::<Vec<_>>().join(" ")
    }

    /// A rule as `S -> a S b`.
    pub(crate) fn spell_rule(&self, rule: &Rule) -> String {
        format!("{} -> {}", self.name(rule.left), self.spell(&rule.right))
    }
}
