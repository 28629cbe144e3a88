//! The Turing machine: deterministic, nondeterministic or linear bounded.

use super::rule::{Cell, Rule, TapeSymbols};
use crate::theory::alphabet::Alphabet;
use crate::theory::states::{StateId, StateNames, StateSet};

/// How far the tapes reach.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum TapeShape {
    #[default]
    TwoWay,
    /// A move left from the first cell stays there.
    OneWay,
    /// One tape that holds the input between these markers. No rule may overwrite a marker, write
    /// one elsewhere or move past one.
    Bounded { left: Cell, right: Cell },
}

/// The parts of a [`Tm`]. The default has one two-way tape, starts in state 0, and infers its alphabet.
#[derive(Clone, Debug)]
pub(crate) struct TmBuilder {
    /// The input alphabet. Without one it is every symbol that a rule reads, and the machine also
    /// runs on other characters.
    pub alphabet: Option<Alphabet>,
    pub symbols: TapeSymbols,
    /// One more spelling of the blank in the input.
    pub blank: Option<String>,
    pub tapes: usize,
    pub shape: TapeShape,
    pub start: StateId,
    pub accepting: StateSet,
    pub rejecting: StateSet,
    /// Whether every halt outside a rejecting state accepts.
    pub accepts_by_halting: bool,
    pub rules: Vec<Rule>,
}

impl Default for TmBuilder {
    fn default() -> Self {
        Self {
            alphabet: None,
            symbols: TapeSymbols::default(),
            blank: None,
            tapes: 1,
            shape: TapeShape::TwoWay,
            start: StateId(0),
            accepting: StateSet::default(),
            rejecting: StateSet::default(),
            accepts_by_halting: false,
            rules: Vec::new(),
        }
    }
}

impl TmBuilder {
    /// The machine, with `size` states. Repeated rules count once.
    pub fn build(mut self, size: usize, names: StateNames) -> Tm {
        let mut seen = rustc_hash::FxHashSet::default();
        self.rules.retain(|rule| seen.insert(rule.clone()));
        let alphabet = self.alphabet.clone().unwrap_or_else(|| self.symbols_read());
        for text in alphabet.texts() {
            self.symbols.intern(text);
        }
        Tm { alphabet, parts: self, size, names }
    }

    fn symbols_read(&self) -> Alphabet {
        let read = self.rules.iter().flat_map(|rule| &rule.actions).filter_map(|action| action.read.cell());
        Alphabet::new(read.filter(|&cell| !self.is_marker(cell)).filter_map(|cell| self.symbols.text(cell)))
    }

    #[inline]
    pub fn is_marker(&self, cell: Cell) -> bool {
        matches!(self.shape, TapeShape::Bounded { left, right } if cell == left || cell == right)
    }
}

/// A Turing machine with any number of tapes. It may be nondeterministic, or linear bounded.
#[derive(Clone, Debug)]
pub struct Tm {
    /// Wider than `parts.alphabet` after [`Tm::over`]; a word with one of the added symbols is rejected.
    alphabet: Alphabet,
    parts: TmBuilder,
    size: usize,
    names: StateNames,
}

impl Tm {
    /// The symbols of its words.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The number of states.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The same words over an alphabet that includes this one.
    pub(crate) fn over(&self, wider: &Alphabet) -> Tm {
        Tm { alphabet: wider.clone(), ..self.clone() }
    }

    /// Its rules and settings.
    pub(crate) fn parts(&self) -> &TmBuilder {
        &self.parts
    }

    pub(crate) fn names(&self) -> &StateNames {
        &self.names
    }

    pub(crate) fn has_inferred_alphabet(&self) -> bool {
        self.parts.alphabet.is_none()
    }

    /// Whether it is a linear bounded automaton.
    pub(crate) fn is_bounded(&self) -> bool {
        matches!(self.parts.shape, TapeShape::Bounded { .. })
    }
}
