//! The pushdown automaton, with the settings on which textbooks differ.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use crate::theory::alphabet::{Alphabet, Symbol, is_one_character};
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::{Grammar, without_repeats};
use crate::theory::states::{NameTable, StateId, StateNames, StateSet};

/// A stack symbol, as its position in its machine's order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct StackSymbol(pub u32);

impl StackSymbol {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What must hold once the whole input is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Acceptance {
    #[default]
    Final,
    Empty,
    Both,
}

impl Acceptance {
    pub const NAMES: [&str; 3] = ["final", "empty", "both"];

    pub fn named(name: &str) -> Option<Self> {
        [Acceptance::Final, Acceptance::Empty, Acceptance::Both].into_iter().find(|way| way.name() == name)
    }

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    pub fn holds(self, in_accepting_state: bool, stack_is_empty: bool) -> bool {
        match self {
            Acceptance::Final => in_accepting_state,
            Acceptance::Empty => stack_is_empty,
            Acceptance::Both => in_accepting_state && stack_is_empty,
        }
    }
}

/// Which end of a written string is the top of the stack. It changes only how strings are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Top {
    #[default]
    Left,
    Right,
}

/// What a move reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Input {
    Epsilon,
    Symbol(Symbol),
    /// The marker after the word.
    End,
}

/// One transition. `pop` and `push` hold the top first, whatever [`Top`] says.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Move {
    pub from: StateId,
    pub input: Input,
    pub pop: Vec<StackSymbol>,
    pub to: StateId,
    pub push: Vec<StackSymbol>,
}

/// A pushdown automaton, deterministic or not.
#[derive(Clone, Debug)]
pub struct Pda {
    alphabet: Alphabet,
    size: usize,
    names: StateNames,
    stack: NameTable,
    has_long_stack_symbol: bool,
    start: StateId,
    accepting: StateSet,
    bottom: Option<StackSymbol>,
    acceptance: Acceptance,
    top: Top,
    end: Option<String>,
    moves: Vec<Move>,
    /// Built when a question is first asked about the language.
    pub(super) grammar: OnceLock<Grammar>,
}

impl Pda {
    /// The symbols that it reads, the end marker aside.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The same machine over an alphabet that includes this one.
    pub(crate) fn over(&self, wider: &Alphabet) -> Pda {
        let embedding = self.alphabet.embedding(wider);
        let mut pda = Pda { alphabet: wider.clone(), grammar: OnceLock::new(), ..self.clone() };
        for step in &mut pda.moves {
            if let Input::Symbol(symbol) = &mut step.input {
                *symbol = embedding[symbol.index()];
            }
        }
        while let Some(marker) = pda.end.as_mut().filter(|marker| wider.find(marker).is_some()) {
            marker.push('\'');
        }
        pda
    }

    /// The same rules read another way, and so in general another language.
    pub(crate) fn accepting_by(&self, acceptance: Acceptance) -> Pda {
        Pda { acceptance, grammar: OnceLock::new(), ..self.clone() }
    }

    /// The same machine, with its stack written this way.
    pub(crate) fn with_top(self, top: Top) -> Pda {
        Pda { top, ..self }
    }

    /// Pays for a few passes over the machine, and asks for the room that a copy of it takes.
    pub(crate) fn within(&self, budget: &Budget) -> Result<&Self, Stop> {
        let symbols: usize = self.moves.iter().map(|step| step.pop.len() + step.push.len()).sum();
        budget.spend(16 * (self.size + self.moves.len()) + symbols)?;
        budget.reserve::<u8>(size_of::<[Move; 2]>() * self.moves.len() + 32 * self.size + 4 * symbols)?;
        Ok(self)
    }

    /// The number of states.
    pub(crate) fn size(&self) -> usize {
        self.size
    }

    pub(crate) fn names(&self) -> &StateNames {
        &self.names
    }

    pub(crate) fn start(&self) -> StateId {
        self.start
    }

    pub(crate) fn is_accepting(&self, state: StateId) -> bool {
        self.accepting.contains(state)
    }

    pub(crate) fn accepting_states(&self) -> impl Iterator<Item = StateId> + '_ {
        self.accepting.iter()
    }

    pub(crate) fn bottom(&self) -> Option<StackSymbol> {
        self.bottom
    }

    pub(crate) fn acceptance(&self) -> Acceptance {
        self.acceptance
    }

    pub(crate) fn top(&self) -> Top {
        self.top
    }

    pub(crate) fn end_marker(&self) -> Option<&str> {
        self.end.as_deref()
    }

    /// Every transition, in the order in which they were written.
    pub(crate) fn moves(&self) -> &[Move] {
        &self.moves
    }

    /// The numbers of the moves out of each state.
    pub(crate) fn moves_by_state(&self) -> Vec<Vec<usize>> {
        let mut numbers = vec![Vec::new(); self.size];
        for (number, step) in self.moves.iter().enumerate() {
            numbers[step.from.index()].push(number);
        }
        numbers
    }

    /// The numbers of the moves, in a machine whose moves all pop one symbol.
    pub(super) fn moves_by_state_and_top(&self) -> FxHashMap<(StateId, StackSymbol), Vec<usize>> {
        let mut numbers: FxHashMap<_, Vec<usize>> = FxHashMap::default();
        for (number, step) in self.moves.iter().enumerate() {
            numbers.entry((step.from, step.pop[0])).or_default().push(number);
        }
        numbers
    }

    pub(crate) fn stack_symbols(&self) -> impl ExactSizeIterator<Item = StackSymbol> + Clone + use<> {
        (0..self.stack.len() as u32).map(StackSymbol)
    }

    pub(crate) fn stack_text(&self, symbol: StackSymbol) -> &str {
        self.stack.get(symbol.0)
    }

    /// Whether stack strings are written with spaces between their symbols.
    pub(crate) fn has_long_stack_symbol(&self) -> bool {
        self.has_long_stack_symbol
    }

    /// The texts of a top-first string, in the order in which this machine writes them.
    pub(crate) fn written_order(&self, string: &[StackSymbol]) -> Vec<&str> {
        let mut texts: Vec<&str> = string.iter().map(|&symbol| self.stack_text(symbol)).collect();
        if self.top == Top::Right {
            texts.reverse();
        }
        texts
    }

    /// A top-first string as this machine writes it, or `ε`.
    pub(crate) fn spell_stack(&self, string: &[StackSymbol]) -> String {
        if string.is_empty() {
            return "ε".to_owned();
        }
        self.written_order(string).join(if self.has_long_stack_symbol { " " } else { "" })
    }

    pub(crate) fn input_text(&self, input: Input) -> &str {
        match input {
            Input::Epsilon => "ε",
            Input::Symbol(symbol) => self.alphabet.text(symbol),
            Input::End => self.end.as_deref().expect("only a machine with an end marker reads one"),
        }
    }

    /// The same machine without its author's layout.
    pub(crate) fn unplaced(&self) -> Self {
        Self { names: self.names.unplaced(), ..self.clone() }
    }

    /// A move as an edge of a diagram is labelled: `a, Z → AZ`.
    pub(crate) fn edge_label(&self, step: &Move) -> String {
        let (pop, push) = (self.spell_stack(&step.pop), self.spell_stack(&step.push));
        format!("{}, {pop} → {push}", self.input_text(step.input))
    }

    /// A move as a rule: `p, a, Z → q, AZ`.
    pub(crate) fn spell_move(&self, step: &Move) -> String {
        let (from, to) = (self.names.name(step.from), self.names.name(step.to));
        let (pop, push) = (self.spell_stack(&step.pop), self.spell_stack(&step.push));
        format!("{from}, {}, {pop} → {to}, {push}", self.input_text(step.input))
    }
}

/// The parts of a [`Pda`], to be filled in any order. A repeated move counts once.
#[derive(Clone, Debug, Default)]
pub(crate) struct PdaBuilder {
    pub alphabet: Alphabet,
    pub states: NameTable,
    pub stack: NameTable,
    pub accepting: StateSet,
    pub bottom: Option<StackSymbol>,
    pub acceptance: Acceptance,
    pub top: Top,
    pub end: Option<String>,
    pub moves: Vec<Move>,
    /// Where the author drew each state.
    pub positions: Option<Vec<(f32, f32)>>,
}

impl PdaBuilder {
    pub fn new(alphabet: Alphabet) -> Self {
        Self { alphabet, ..Self::default() }
    }

    /// Starts with the states, symbols and settings of a machine, but no move or accepting state.
    pub fn like(pda: &Pda) -> Self {
        Self {
            states: pda.names.to_table(pda.size),
            stack: pda.stack.clone(),
            bottom: pda.bottom,
            acceptance: pda.acceptance,
            top: pda.top,
            end: pda.end.clone(),
            ..Self::new(pda.alphabet.clone())
        }
    }

    /// A new state, primed if the name is taken.
    pub fn fresh_state(&mut self, name: &str) -> StateId {
        StateId(self.states.fresh(name))
    }

    /// A new stack symbol, primed if the name is taken.
    pub fn fresh_symbol(&mut self, name: &str) -> StackSymbol {
        StackSymbol(self.stack.fresh(name))
    }

    pub fn add(
        &mut self,
        from: StateId,
        input: Input,
        pop: &[StackSymbol],
        to: StateId,
        push: &[StackSymbol],
    ) {
        self.moves.push(Move { from, input, pop: pop.to_vec(), to, push: push.to_vec() });
    }

    /// Pays for one more move with so many stack symbols, and keeps room for building the machine.
    pub fn make_room(&mut self, symbols: usize, budget: &Budget) -> Result<(), Stop> {
        budget.spend(32 + symbols)?;
        budget.reserve::<[Move; 2]>(self.moves.len())?;
        budget.grow(&mut self.moves, 1)
    }

    pub fn build(self, start: StateId) -> Pda {
        let no_tags = vec![(); self.moves.len()];
        self.build_tagged(start, no_tags).0
    }

    /// As [`Self::build`], with a tag for each move added. The tags of repeated moves are dropped.
    pub fn build_tagged<T>(self, start: StateId, tags: Vec<T>) -> (Pda, Vec<T>) {
        let (moves, tags) = without_repeats(self.moves, tags).into_iter().unzip();
        let size = self.states.len();
        let names = StateNames::from(self.states);
        let has_long_stack_symbol = !self.stack.iter().all(is_one_character);
        let pda = Pda {
            alphabet: self.alphabet,
            size,
            names: match self.positions {
                Some(positions) => names.with_positions(positions),
                None => names,
            },
            has_long_stack_symbol,
            stack: self.stack,
            start,
            accepting: self.accepting,
            bottom: self.bottom,
            acceptance: self.acceptance,
            top: self.top,
            end: self.end,
            moves,
            grammar: OnceLock::new(),
        };
        (pda, tags)
    }
}
