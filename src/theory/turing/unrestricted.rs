//! The unrestricted grammar.

use crate::theory::alphabet::{Alphabet, Symbol};

/// A symbol of a sentential form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Letter {
    Terminal(Symbol),
    /// A position in [`Unrestricted::nonterminals`].
    Nonterminal(u32),
}

impl Letter {
    pub fn terminal(self) -> Option<Symbol> {
        match self {
            Letter::Terminal(symbol) => Some(symbol),
            Letter::Nonterminal(_) => None,
        }
    }
}

/// One alternative of a rule. The left side is not empty.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Production {
    pub left: Vec<Letter>,
    pub right: Vec<Letter>,
}

/// A grammar whose rules may rewrite any string.
#[derive(Clone, Debug)]
pub struct Unrestricted {
    pub(crate) alphabet: Alphabet,
    pub(crate) nonterminals: Vec<String>,
    pub(crate) start: u32,
    pub(crate) rules: Vec<Production>,
}

impl Unrestricted {
    /// The terminals.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The same words over an alphabet that includes this one.
    pub(crate) fn over(&self, wider: &Alphabet) -> Unrestricted {
        let embedding = self.alphabet.embedding(wider);
        let mut widened = Unrestricted { alphabet: wider.clone(), ..self.clone() };
        for letter in widened.rules.iter_mut().flat_map(|rule| rule.left.iter_mut().chain(&mut rule.right)) {
            if let Letter::Terminal(symbol) = letter {
                *symbol = embedding[symbol.index()];
            }
        }
        for (number, name) in widened.nonterminals.iter_mut().enumerate() {
            let names_another = |name: &str| {
                self.nonterminals.iter().enumerate().any(|(other, taken)| other != number && taken == name)
            };
            if wider.find(name).is_some() {
                while wider.find(name).is_some() || names_another(name) {
                    name.push('\'');
                }
            }
        }
        widened
    }

    pub(crate) fn text(&self, letter: Letter) -> &str {
        match letter {
            Letter::Terminal(symbol) => self.alphabet.text(symbol),
            Letter::Nonterminal(number) => &self.nonterminals[number as usize],
        }
    }

    pub(super) fn letter_count(&self) -> usize {
        self.alphabet.len() + self.nonterminals.len()
    }

    /// The terminals are numbered first, and then the nonterminals.
    fn number(&self, letter: Letter) -> usize {
        match letter {
            Letter::Terminal(symbol) => symbol.index(),
            Letter::Nonterminal(number) => self.alphabet.len() + number as usize,
        }
    }

    pub(super) fn numbers(&self, form: &[Letter]) -> Vec<usize> {
        form.iter().map(|&letter| self.number(letter)).collect()
    }

    /// How often a form has each letter, by its number.
    pub(super) fn counts(&self, form: &[Letter]) -> Vec<i64> {
        let mut counts = vec![0; self.letter_count()];
        form.iter().for_each(|&letter| counts[self.number(letter)] += 1);
        counts
    }

    /// Whether no rule shortens, aside from `S -> ε` for a start that is on no right side.
    pub(crate) fn is_noncontracting(&self) -> bool {
        let start = Letter::Nonterminal(self.start);
        let start_returns = self.rules.iter().any(|rule| rule.right.contains(&start));
        self.rules
            .iter()
            .all(|rule| rule.right.len() >= rule.left.len() || rule.left == [start] && !start_returns)
    }
}
