//! A Turing machine as a machine with two stacks: the tape left of the head, and the tape from the head on.

use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::pushdown::Acceptance;
use crate::theory::states::{StateId, StateSet};
use crate::theory::turing::{Cell, Move, Mpda, MpdaRule, StackInput, TapeShape, Tm};
use crate::theory::worklist::Worklist;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    /// Reads the whole input on to the left stack.
    Load,
    /// Pours it on to the right stack.
    Pour,
    /// A state of the Turing machine.
    State(StateId),
    /// Brings one cell over from the left, and enters the state.
    Left(StateId),
    /// A halt that accepts.
    Accept,
}

struct TapesAsStacks<'a> {
    source: &'a Tm,
    /// The stack symbol of each tape symbol.
    symbols: Vec<Symbol>,
    bottom: Symbol,
    phases: Worklist<Phase>,
    rules: Vec<MpdaRule>,
    /// The state whose rules are being made.
    current: StateId,
}

impl Mpda {
    /// A machine with two stacks for the same words. It reads a marker after the word, for with a
    /// guess at where the word ends, it could run for ever on a mere prefix.
    pub(crate) fn from_tm(machine: &Tm, budget: &Budget) -> Result<Mpda, Stop> {
        let source = &machine.single_tape(budget)?;
        let mut texts = source.parts.symbols.clone();
        let (blank, bottom) = (texts.fresh("B"), texts.fresh("Z"));
        let stack_alphabet = Alphabet::new(texts.cells().filter_map(|cell| texts.text(cell)));
        let symbol =
            |cell| texts.text(cell).and_then(|text| stack_alphabet.find(text)).expect("it was just added");
        let mut stacking = TapesAsStacks {
            source,
            symbols: [blank].into_iter().chain(source.parts.symbols.cells().skip(1)).map(symbol).collect(),
            bottom: symbol(bottom),
            phases: Worklist::new(Phase::Load),
            rules: Vec::new(),
            current: StateId(0),
        };
        let mut accepting = StateSet::default();
        while let Some((state, phase)) = stacking.phases.take() {
            budget.spend(16 * stacking.symbols.len())?;
            budget.grow(&mut stacking.rules, stacking.symbols.len() + 1)?;
            stacking.current = state;
            match phase {
                Phase::Load => stacking.load(),
                Phase::Pour => stacking.pour(),
                Phase::Left(state) => stacking.move_left(state),
                Phase::State(state) if !source.parts.accepting.contains(state) => stacking.step(state),
                Phase::State(_) | Phase::Accept => drop(accepting.insert(state)),
            }
        }
        let names = stacking.phases.names(
            |phase| matches!(phase, Phase::State(_)),
            |_, phase| match *phase {
                Phase::Load => "load".into(),
                Phase::Pour => "pour".into(),
                Phase::State(state) => source.names().name(state),
                Phase::Left(state) => format!("{}_left", source.names().name(state)),
                Phase::Accept => "accept".into(),
            },
        );
        let mut end = String::from("$");
        while source.alphabet().find(&end).is_some() {
            end.push('\'');
        }
        Ok(Mpda {
            alphabet: source.alphabet().clone(),
            stack_alphabet,
            stacks: 2,
            bottom: Some(stacking.bottom),
            end: Some(end),
            acceptance: Acceptance::Final,
            top_on_right: false,
            size: stacking.phases.len(),
            names,
            start: StateId(0),
            accepting,
            rules: stacking.rules,
        })
    }
}

impl TapesAsStacks<'_> {
    fn symbol(&self, cell: Cell) -> Symbol {
        self.symbols[cell.0 as usize]
    }

    fn add(&mut self, input: StackInput, pop: [&[Symbol]; 2], next: Phase, push: [&[Symbol]; 2]) {
        let (from, to) = (self.current, self.phases.state(next));
        let (pop, push) = (pop.map(Vec::from).into(), push.map(Vec::from).into());
        self.rules.push(MpdaRule { from, input, pop, to, push });
    }

    /// The input symbols that the machine takes, each with its stack symbol.
    fn input(&self) -> Vec<(Symbol, Symbol)> {
        let pair = |text| {
            Some((self.source.alphabet().find(text)?, self.symbol(self.source.parts.symbols.find(text)?)))
        };
        self.source.admitted().texts().filter_map(pair).collect()
    }

    /// The left and the right marker, each as a string that is empty if the tape has none.
    fn markers(&self) -> (Vec<Symbol>, Vec<Symbol>) {
        match self.source.parts.shape {
            TapeShape::Bounded { left, right } => (vec![self.symbol(left)], vec![self.symbol(right)]),
            TapeShape::OneWay | TapeShape::TwoWay => (Vec::new(), Vec::new()),
        }
    }

    fn load(&mut self) {
        for (symbol, stacked) in self.input() {
            self.add(StackInput::Symbol(symbol), [&[], &[]], Phase::Load, [&[stacked], &[]]);
        }
        self.add(StackInput::End, [&[], &[]], Phase::Pour, [&[], &self.markers().1]);
    }

    fn pour(&mut self) {
        for (_, stacked) in self.input() {
            self.add(StackInput::Nothing, [&[stacked], &[]], Phase::Pour, [&[], &[stacked]]);
        }
        let (mut left, _) = self.markers();
        left.push(self.bottom);
        self.add(
            StackInput::Nothing,
            [&[self.bottom], &[]],
            Phase::State(self.source.parts.start),
            [&left, &[]],
        );
    }

    fn step(&mut self, state: StateId) {
        if self.source.stops_in(state) {
            return;
        }
        for cell in self.source.parts.symbols.cells() {
            let scanned = [self.symbol(cell)];
            let rules = self.source.applicable(state, &[cell]);
            if rules.is_empty() && self.source.accepts_halting_in(state) {
                self.add(StackInput::Nothing, [&[], &scanned], Phase::Accept, [&[], &scanned]);
            }
            for number in rules {
                let rule = self.source.rule(number);
                let written = [self.symbol(rule.actions[0].write.unwrap_or(cell))];
                let (next, push): (_, [&[Symbol]; 2]) = match rule.actions[0].movement {
                    Move::Right => (Phase::State(rule.to), [&written, &[]]),
                    Move::Stay => (Phase::State(rule.to), [&[], &written]),
                    Move::Left => (Phase::Left(rule.to), [&[], &written]),
                };
                self.add(StackInput::Nothing, [&[], &scanned], next, push);
            }
        }
        if !self.source.is_bounded() {
            let (blank, bottom) = (self.symbol(Cell::BLANK), self.bottom);
            self.add(StackInput::Nothing, [&[], &[bottom]], Phase::State(state), [&[], &[blank, bottom]]);
        }
    }

    fn move_left(&mut self, state: StateId) {
        for symbol in self.symbols.clone() {
            self.add(StackInput::Nothing, [&[symbol], &[]], Phase::State(state), [&[], &[symbol]]);
        }
        let beyond = match self.source.parts.shape {
            TapeShape::Bounded { .. } => return,
            TapeShape::OneWay => Vec::new(),
            TapeShape::TwoWay => vec![self.symbol(Cell::BLANK)],
        };
        self.add(StackInput::Nothing, [&[self.bottom], &[]], Phase::State(state), [&[self.bottom], &beyond]);
    }
}
