//! The Turing machine: deterministic, nondeterministic or linear bounded.

use std::sync::OnceLock;

use super::lookup::RuleIndex;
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
        self.blank.take_if(|blank| self.symbols.find(blank).is_some());
        let index = RuleIndex::new(&self.rules, size);
        Tm { alphabet, parts: self, size, names, index, deterministic: OnceLock::new() }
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
    pub(super) parts: TmBuilder,
    size: usize,
    names: StateNames,
    pub(super) index: RuleIndex,
    pub(super) deterministic: OnceLock<bool>,
}

impl Tm {
    /// The same machine without its author's layout.
    pub(crate) fn unplaced(&self) -> Self {
        Self { names: self.names.unplaced(), ..self.clone() }
    }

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
        if self.has_inferred_alphabet() {
            // It runs on the added symbols as it is.
            return self.with_input(wider);
        }
        Tm { alphabet: wider.clone(), ..self.clone() }
    }

    /// The same rules with this input alphabet declared. It may be narrower than an inferred one,
    /// which holds the symbols that the machine writes for itself too.
    pub(crate) fn with_input(&self, alphabet: &Alphabet) -> Tm {
        let is_marker =
            |text: &&str| self.parts.symbols.find(text).is_some_and(|cell| self.parts.is_marker(cell));
        let admitted = Alphabet::new(alphabet.texts().filter(|text| !is_marker(text)));
        let parts = TmBuilder { alphabet: Some(admitted), ..self.parts.clone() };
        Tm { alphabet: alphabet.clone(), ..parts.build(self.size, self.names.clone()) }
    }

    /// The same rules, accepting by every halt outside the rejecting states, or by final state alone.
    pub(crate) fn with_halting_acceptance(&self, accepts_by_halting: bool) -> Tm {
        let mut changed = self.clone();
        changed.parts.accepts_by_halting = accepts_by_halting;
        changed
    }

    /// The symbols that it does not reject on sight.
    pub(crate) fn admitted(&self) -> &Alphabet {
        self.parts.alphabet.as_ref().unwrap_or(&self.alphabet)
    }

    /// Whether entering the state ends the run, whatever rules leave it.
    #[inline]
    pub(crate) fn stops_in(&self, state: StateId) -> bool {
        self.parts.accepting.contains(state) || self.parts.rejecting.contains(state)
    }

    /// Whether a run that halts in this state accepts.
    pub(crate) fn accepts_halting_in(&self, state: StateId) -> bool {
        self.parts.accepting.contains(state)
            || self.parts.accepts_by_halting && !self.parts.rejecting.contains(state)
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
