//! The two kinds of transducer: a DFA's table, with texts on its moves or on its states.

use std::sync::Arc;

use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Dfa;
use crate::theory::states::StateId;

/// A transducer that writes a text on each move.
#[derive(Clone, Debug)]
pub struct Mealy {
    control: Dfa,
    /// Laid out as the table of `control` is.
    outputs: Vec<Arc<str>>,
}

/// A transducer that writes a text in each state that it is in, the start included.
#[derive(Clone, Debug)]
pub struct Moore {
    control: Dfa,
    outputs: Vec<Arc<str>>,
}

/// Where a translation ends for want of a move.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Stuck {
    /// No symbol starts at this byte of the text.
    NoSymbol(usize),
    /// After this many symbols, the state has no move on the next.
    NoMove { read: usize, state: StateId, symbol: Symbol },
}

/// Either kind, for what they have in common.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Transducer<'a> {
    Mealy(&'a Mealy),
    Moore(&'a Moore),
}

impl<'a> Transducer<'a> {
    pub fn control(self) -> &'a Dfa {
        match self {
            Transducer::Mealy(machine) => &machine.control,
            Transducer::Moore(machine) => &machine.control,
        }
    }

    /// What is written before anything is read.
    pub fn first_output(self) -> &'a str {
        match self {
            Transducer::Mealy(_) => "",
            Transducer::Moore(machine) => machine.output(machine.control.start()),
        }
    }

    /// Where a move leads, and what it writes.
    #[inline]
    pub fn step(self, state: StateId, symbol: Symbol) -> Option<(StateId, &'a Arc<str>)> {
        let next = self.control().next(state, symbol)?;
        Some(match self {
            Transducer::Mealy(machine) => (next, machine.output(state, symbol)),
            Transducer::Moore(machine) => (next, machine.output(next)),
        })
    }

    /// The output for a written word.
    pub fn translate(self, text: &str, budget: &Budget) -> Result<Result<String, Stuck>, Stop> {
        let word = match self.control().alphabet().split_or_locate(text) {
            Ok(word) => word,
            Err(offset) => return Ok(Err(Stuck::NoSymbol(offset))),
        };
        let mut state = self.control().start();
        let mut output = self.first_output().to_owned();
        for (read, symbol) in word.into_iter().enumerate() {
            let Some((next, written)) = self.step(state, symbol) else {
                return Ok(Err(Stuck::NoMove { read, state, symbol }));
            };
            budget.spend(written.len() + 1)?;
            output.push_str(written);
            state = next;
        }
        Ok(Ok(output))
    }
}

impl Mealy {
    /// The same machine without its author's layout.
    pub(crate) fn unplaced(&self) -> Self {
        Self { control: self.control.clone().with_names(self.control.names().unplaced()), ..self.clone() }
    }

    /// The output of state `q` on symbol `a` is at `q * alphabet.len() + a`; that of a missing move is unused.
    pub(crate) fn new(control: Dfa, outputs: Vec<Arc<str>>) -> Self {
        debug_assert_eq!(outputs.len(), control.size() * control.alphabet().len());
        Self { control, outputs }
    }

    /// The symbols that it reads.
    pub fn alphabet(&self) -> &Alphabet {
        self.control.alphabet()
    }

    /// Its states and moves. Which states accept has no bearing on the output.
    pub(crate) fn control(&self) -> &Dfa {
        &self.control
    }

    pub(crate) fn output(&self, state: StateId, symbol: Symbol) -> &Arc<str> {
        &self.outputs[state.index() * self.alphabet().len() + symbol.index()]
    }

    /// The same machine over an alphabet that includes this one, with no move on the added symbols.
    pub(crate) fn over(&self, wider: &Alphabet, budget: &Budget) -> Result<Mealy, Stop> {
        let control = self.control.over(wider, budget)?;
        let embedding = self.alphabet().embedding(wider);
        budget.reserve::<Arc<str>>(control.size().saturating_mul(wider.len()))?;
        let mut outputs = vec![Arc::from(""); control.size() * wider.len()];
        for state in StateId::all(control.size()) {
            for (symbol, column) in self.alphabet().symbols().zip(&embedding) {
                outputs[state.index() * wider.len() + column.index()] = self.output(state, symbol).clone();
            }
        }
        Ok(Mealy { control, outputs })
    }
}

impl Moore {
    /// The same machine without its author's layout.
    pub(crate) fn unplaced(&self) -> Self {
        Self { control: self.control.clone().with_names(self.control.names().unplaced()), ..self.clone() }
    }

    /// `outputs` has a text for each state.
    pub(crate) fn new(control: Dfa, outputs: Vec<Arc<str>>) -> Self {
        debug_assert_eq!(outputs.len(), control.size());
        Self { control, outputs }
    }

    /// The symbols that it reads.
    pub fn alphabet(&self) -> &Alphabet {
        self.control.alphabet()
    }

    /// Its states and moves. Which states accept has no bearing on the output.
    pub(crate) fn control(&self) -> &Dfa {
        &self.control
    }

    pub(crate) fn output(&self, state: StateId) -> &Arc<str> {
        &self.outputs[state.index()]
    }

    /// The same machine over an alphabet that includes this one, with no move on the added symbols.
    pub(crate) fn over(&self, wider: &Alphabet, budget: &Budget) -> Result<Moore, Stop> {
        Ok(Moore { control: self.control.over(wider, budget)?, outputs: self.outputs.clone() })
    }
}
