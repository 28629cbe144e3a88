//! A machine with several stacks as a Turing machine: one tape for the input, and one for each stack,
//! with its head on the top.

use crate::theory::alphabet::Symbol;
use crate::theory::budget::{Budget, Stop};
use crate::theory::pushdown::Acceptance;
use crate::theory::states::StateId;
use crate::theory::turing::{Action, Cell, Move, Mpda, MpdaRule, Read, Rule, StackInput, Tm, TmBuilder};
use crate::theory::worklist::Worklist;

const IDLE: Action = Action { read: Read::Any, write: None, movement: Move::Stay };

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    /// Writes the bottom of each stack.
    Setup,
    State(StateId),
    /// So many steps into a rule.
    Within {
        rule: usize,
        done: usize,
    },
    Accept,
}

/// The tape symbols of the stack machine's symbols.
struct Cells {
    input: Vec<Cell>,
    stack: Vec<Cell>,
    /// What the input head rests on once everything is read: the blank, or the end marker written there.
    finished: Cell,
}

impl Cells {
    /// What a rule does on each tape in one of its steps. A tape with nothing left to do has `None`.
    fn actions(&self, rule: &MpdaRule, step: usize) -> Vec<Option<Action>> {
        let input = match rule.input {
            _ if step > 0 => None,
            StackInput::Nothing => Some(IDLE),
            StackInput::Symbol(symbol) => {
                Some(Action { read: Read::Cell(self.input[symbol.index()]), movement: Move::Right, ..IDLE })
            }
            StackInput::End => {
                Some(Action { read: Read::Cell(Cell::BLANK), write: Some(self.finished), ..IDLE })
            }
        };
        let stacks = rule.pop.iter().zip(&rule.push).map(|(pop, push)| self.stack_action(pop, push, step));
        [input].into_iter().chain(stacks).collect()
    }

    /// Erases leftwards what is popped, steps right, and writes what is pushed.
    fn stack_action(&self, pop: &[Symbol], push: &[Symbol], step: usize) -> Option<Action> {
        let cell = |symbol: &Symbol| self.stack[symbol.index()];
        if let Some(popped) = pop.get(step) {
            return Some(Action {
                read: Read::Cell(cell(popped)),
                write: Some(Cell::BLANK),
                movement: Move::Left,
            });
        }
        let unwritten = push.len().checked_sub(step - pop.len()).filter(|_| !push.is_empty())?;
        let movement = if unwritten == 0 { Move::Stay } else { Move::Right };
        Some(Action { read: Read::Any, write: push.get(unwritten).map(cell), movement })
    }
}

impl Tm {
    /// A Turing machine for the same words.
    pub(crate) fn from_mpda(source: &Mpda, budget: &Budget) -> Result<Tm, Stop> {
        let alphabet = Some(source.alphabet.clone());
        let mut machine = TmBuilder { alphabet, tapes: source.stacks + 1, ..TmBuilder::default() };
        let cells = Cells {
            input: source.alphabet.texts().map(|text| machine.symbols.intern(text)).collect(),
            stack: source.stack_alphabet.texts().map(|text| machine.symbols.intern(text)).collect(),
            finished: source.end.as_ref().map_or(Cell::BLANK, |end| machine.symbols.fresh(end)),
        };
        let mut rules_from = vec![Vec::new(); source.size];
        for (number, rule) in source.rules.iter().enumerate() {
            rules_from[rule.from.index()].push(number);
        }
        let step = |rule: usize, done: usize| {
            let written = &source.rules[rule];
            let more = cells.actions(written, done + 1).iter().any(Option::is_some);
            let next = if more { Phase::Within { rule, done: done + 1 } } else { Phase::State(written.to) };
            (next, cells.actions(written, done).into_iter().map(|action| action.unwrap_or(IDLE)).collect())
        };
        let alike =
            |input: Action, stack: Action| [input].into_iter().chain(vec![stack; source.stacks]).collect();
        let reading = |cell| Action { read: Read::Cell(cell), ..IDLE };
        let mut phases =
            Worklist::new(if source.bottom.is_some() { Phase::Setup } else { Phase::State(source.start) });
        while let Some((from, phase)) = phases.take() {
            let mut moves = Vec::new();
            match phase {
                Phase::Setup => {
                    let write = source.bottom.map(|bottom| cells.stack[bottom.index()]);
                    moves.push((Phase::State(source.start), alike(IDLE, Action { write, ..IDLE })));
                }
                Phase::State(state) => {
                    moves.extend(rules_from[state.index()].iter().map(|&rule| step(rule, 0)));
                    if source.acceptance == Acceptance::Empty || source.accepting.contains(state) {
                        let top =
                            if source.acceptance == Acceptance::Final { IDLE } else { reading(Cell::BLANK) };
                        moves.push((Phase::Accept, alike(reading(cells.finished), top)));
                    }
                }
                Phase::Within { rule, done } => moves.push(step(rule, done)),
                Phase::Accept => drop(machine.accepting.insert(from)),
            }
            budget.spend(16 * machine.tapes * moves.len())?;
            machine.rules.extend(moves.into_iter().map(|(next, actions)| Rule {
                from,
                to: phases.state(next),
                actions,
            }));
        }
        let names = phases.names(
            |phase| matches!(phase, Phase::State(_)),
            |_, phase| match *phase {
                Phase::Setup => "setup".into(),
                Phase::State(state) => source.names.name(state),
                Phase::Within { rule, done } => format!("rule{}_{done}", rule + 1),
                Phase::Accept => "accept".into(),
            },
        );
        Ok(machine.build(phases.len(), names))
    }
}
