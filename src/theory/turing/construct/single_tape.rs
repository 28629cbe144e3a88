//! Several tapes on one.
//!
//! The tapes lie side by side, each between `[` and `]`, with `B` for a blank and a dot on the symbol
//! under each head. One step is a sweep right that reads the dotted symbols and a sweep left that
//! updates them. A head that moves on to a bracket dots it, and the next sweep makes room there.

use unicode_normalization::UnicodeNormalization;

use crate::theory::budget::{Budget, Stop};
use crate::theory::states::StateId;
use crate::theory::turing::lookup::RuleNumbers;
use crate::theory::turing::{Cell, Move, Read, Rule, TapeShape, Tm, TmBuilder};
use crate::theory::worklist::Worklist;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Phase {
    /// Dots the first cell of the input.
    Start,
    /// Writes the bracket before the input.
    Open,
    /// Goes to the end of the input, and writes the bracket there.
    Close,
    /// Writes the cell with this number of the other tapes, which have three each.
    Lay(usize),
    /// Returns to the left end, to take a step from this state.
    Rewind(StateId),
    /// Looks for the head of `tape`; the heads before it leave these rules.
    Read {
        state: StateId,
        tape: usize,
        rules: RuleNumbers,
    },
    /// Moves everything one cell right, to put this symbol in.
    Shift {
        state: StateId,
        carried: Cell,
    },
    /// Looks leftwards for the head of `tape`, and writes there.
    Write {
        rule: u32,
        tape: usize,
    },
    /// Dots the cell that the head of `tape` has moved to.
    Dot {
        rule: u32,
        tape: usize,
    },
    Accept,
    Reject,
}

/// A symbol of the new machine, without and with a head on it.
#[derive(Clone, Copy)]
struct Pair {
    plain: Cell,
    dotted: Cell,
}

struct Layout<'a> {
    source: &'a Tm,
    /// For each symbol of the source.
    symbols: Vec<Pair>,
    open: Pair,
    close: Pair,
    machine: TmBuilder,
    phases: Worklist<Phase>,
    /// The state whose rules are being made.
    current: StateId,
}

impl Tm {
    /// A machine with one tape for the same words, deterministic if this one is.
    pub(crate) fn single_tape(&self, budget: &Budget) -> Result<Tm, Stop> {
        if self.parts.tapes == 1 {
            return Ok(self.clone());
        }
        let mut layout = Layout::new(self);
        while let Some((state, phase)) = layout.phases.take() {
            let most_rules = 2 * layout.symbols.len() + 8;
            budget.spend(8 * most_rules)?;
            budget.grow(&mut layout.machine.rules, most_rules)?;
            budget.report(state.0.into(), "states");
            layout.current = state;
            layout.add_rules(phase, budget)?;
        }
        let names = layout
            .phases
            .names(|phase| matches!(phase, Phase::Read { tape: 0, .. }), |q, p| layout.name(q, p));
        Ok(layout.machine.build(layout.phases.len(), names).over(self.alphabet()))
    }
}

impl<'a> Layout<'a> {
    fn new(source: &'a Tm) -> Self {
        let alphabet = Some(source.admitted().clone());
        let mut machine =
            TmBuilder { alphabet, symbols: source.parts.symbols.clone(), ..TmBuilder::default() };
        let [blank, open, close] = ["B", "[", "]"].map(|text| machine.symbols.fresh(text));
        let mut pair = |plain: Cell| {
            let text: String =
                machine.symbols.text(plain).unwrap_or_default().chars().chain(['\u{307}']).nfc().collect();
            Pair { plain, dotted: machine.symbols.fresh(&text) }
        };
        let symbols =
            [blank].into_iter().chain(source.parts.symbols.cells().skip(1)).map(&mut pair).collect();
        let (open, close) = (pair(open), pair(close));
        Self {
            source,
            symbols,
            open,
            close,
            machine,
            phases: Worklist::new(Phase::Start),
            current: StateId(0),
        }
    }

    fn on(&mut self, read: Cell, next: Phase, write: Option<Cell>, movement: Move) {
        let to = self.phases.state(next);
        self.machine.rules.push(Rule::single(self.current, Read::Cell(read), to, write, movement));
    }

    /// Passes over every symbol that has no rule.
    fn otherwise(&mut self, movement: Move) {
        self.machine.rules.push(Rule::single(self.current, Read::Other, self.current, None, movement));
    }

    fn halt(&self, state: StateId) -> Phase {
        if self.source.accepts_halting_in(state) { Phase::Accept } else { Phase::Reject }
    }

    fn enter(&self, state: StateId) -> Phase {
        if self.source.rules_from(state).is_empty() { self.halt(state) } else { Phase::Rewind(state) }
    }

    /// What follows the update of one tape.
    fn after(&self, rule: u32, tape: usize) -> Phase {
        match tape.checked_sub(1) {
            Some(tape) => Phase::Write { rule, tape },
            None => self.enter(self.source.rule(rule).to),
        }
    }

    fn add_rules(&mut self, phase: Phase, budget: &Budget) -> Result<(), Stop> {
        match phase {
            Phase::Start => {
                let input =
                    self.source.admitted().texts().filter_map(|text| self.source.parts.symbols.find(text));
                for cell in input.chain([Cell::BLANK]) {
                    self.on(cell, Phase::Open, Some(self.symbols[cell.0 as usize].dotted), Move::Left);
                }
            }
            Phase::Open => self.on(Cell::BLANK, Phase::Close, Some(self.open.plain), Move::Right),
            Phase::Close => {
                self.otherwise(Move::Right);
                self.on(Cell::BLANK, Phase::Lay(0), Some(self.close.plain), Move::Right);
            }
            Phase::Lay(laid) => {
                let cell = [self.open.plain, self.symbols[0].dotted, self.close.plain][laid % 3];
                if laid + 1 < 3 * (self.source.parts.tapes - 1) {
                    self.on(Cell::BLANK, Phase::Lay(laid + 1), Some(cell), Move::Right);
                } else {
                    self.on(Cell::BLANK, self.enter(self.source.parts.start), Some(cell), Move::Left);
                }
            }
            Phase::Rewind(state) => {
                self.otherwise(Move::Left);
                self.on(
                    Cell::BLANK,
                    Phase::Read { state, tape: 0, rules: self.source.rules_from(state) },
                    None,
                    Move::Right,
                );
            }
            Phase::Read { state, tape, rules } => self.read(state, tape, &rules, budget)?,
            Phase::Shift { state, carried } => {
                let pairs = self.symbols.iter().chain([&self.open, &self.close]);
                for cell in pairs.flat_map(|pair| [pair.plain, pair.dotted]).collect::<Vec<_>>() {
                    self.on(cell, Phase::Shift { state, carried: cell }, Some(carried), Move::Right);
                }
                self.on(Cell::BLANK, Phase::Rewind(state), Some(carried), Move::Left);
            }
            Phase::Write { rule, tape } => self.write(rule, tape),
            Phase::Dot { rule, tape } => {
                for pair in self.symbols.clone().into_iter().chain([self.close]) {
                    self.on(pair.plain, self.after(rule, tape), Some(pair.dotted), Move::Left);
                }
                if self.source.parts.shape == TapeShape::OneWay {
                    self.on(self.open.plain, phase, None, Move::Right);
                } else {
                    self.on(self.open.plain, self.after(rule, tape), Some(self.open.dotted), Move::Left);
                }
            }
            Phase::Accept => drop(self.machine.accepting.insert(self.current)),
            Phase::Reject => drop(self.machine.rejecting.insert(self.current)),
        }
        Ok(())
    }

    fn read(&mut self, state: StateId, tape: usize, rules: &[u32], budget: &Budget) -> Result<(), Stop> {
        self.otherwise(Move::Right);
        let split = self.source.split(rules, tape, budget)?;
        for cell in self.source.parts.symbols.cells() {
            let dotted = self.symbols[cell.0 as usize].dotted;
            let mut rules = split.matching(cell).clone();
            if rules.is_empty() {
                self.on(dotted, self.halt(state), None, Move::Stay);
            } else if tape + 1 < self.source.parts.tapes {
                self.on(dotted, Phase::Read { state, tape: tape + 1, rules }, None, Move::Right);
            } else {
                self.source.drop_outranked(&mut rules);
                for rule in rules {
                    self.on(dotted, Phase::Write { rule, tape }, None, Move::Stay);
                }
            }
        }
        let (open, close, blank) = (self.open, self.close, self.symbols[0].dotted);
        self.on(open.dotted, Phase::Shift { state, carried: blank }, Some(open.plain), Move::Right);
        self.on(close.dotted, Phase::Shift { state, carried: close.plain }, Some(blank), Move::Right);
        Ok(())
    }

    fn write(&mut self, rule: u32, tape: usize) {
        self.otherwise(Move::Left);
        let action = self.source.rule(rule).actions[tape];
        let readable = |cell: &Cell| action.read.cell().is_none_or(|named| named == *cell);
        for cell in self.source.parts.symbols.cells().filter(readable) {
            let dotted = self.symbols[cell.0 as usize].dotted;
            let written = self.symbols[action.write.unwrap_or(cell).0 as usize];
            match action.movement {
                Move::Stay => self.on(dotted, self.after(rule, tape), Some(written.dotted), Move::Left),
                movement => self.on(dotted, Phase::Dot { rule, tape }, Some(written.plain), movement),
            }
        }
    }

    fn name(&self, number: StateId, phase: &Phase) -> String {
        let name = |state: &StateId| self.source.names().name(*state);
        match phase {
            Phase::Start => "setup".into(),
            Phase::Open => "open".into(),
            Phase::Close => "close".into(),
            Phase::Lay(laid) => format!("lay{}", laid + 1),
            Phase::Rewind(state) => format!("{}_rewind", name(state)),
            Phase::Read { state, tape: 0, .. } => name(state),
            Phase::Read { state, tape, .. } => format!("{}_read{}_{}", name(state), tape + 1, number.0),
            Phase::Shift { state, carried } => format!("{}_shift{}", name(state), carried.0),
            Phase::Write { rule, tape } => format!("rule{}_write{}", rule + 1, tape + 1),
            Phase::Dot { rule, tape } => format!("rule{}_dot{}", rule + 1, tape + 1),
            Phase::Accept => "accept".into(),
            Phase::Reject => "reject".into(),
        }
    }
}
