//! Nondeterministic Turing machines and machines with several stacks, as the search sees them.

use smallvec::SmallVec;

use super::input::Input;
use super::machine::{TapeShape, Tm};
use super::mpda::{Mpda, MpdaRule, StackInput};
use super::rule::{Cell, Move};
use super::run::Run;
use super::search::{Bounds, Branching, Found, POSITION, STACKS, STATE, search};
use super::stacks::{EMPTY, Stack, Stacks};
use crate::theory::alphabet::{Symbol, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::StateId;

/// Each tape is the stack of cells left of the head, then the stack of those from the head on.
struct Tapes<'a> {
    machine: &'a Tm,
    budget: &'a Budget,
}

pub(super) fn search_tm(machine: &Tm, input: &Input, bounds: Bounds, budget: &Budget) -> Result<Found, Stop> {
    let tapes = Tapes { machine, budget };
    let mut stacks = Stacks::new();
    let (mut behind, mut ahead) = (EMPTY, EMPTY);
    if let TapeShape::Bounded { left, right } = machine.parts.shape {
        behind = tapes.push(&mut stacks, behind, left)?;
        ahead = tapes.push(&mut stacks, ahead, right)?;
    }
    for &cell in input.cells.iter().rev() {
        ahead = tapes.push(&mut stacks, ahead, cell)?;
    }
    let mut start = vec![machine.parts.start.0, 0, behind, ahead];
    start.resize(STACKS + 2 * machine.parts.tapes, EMPTY);
    search(&tapes, &start, stacks, bounds, budget)
}

impl Tapes<'_> {
    /// An empty stack stands for endless blanks, so that one tape has one form.
    fn push(&self, stacks: &mut Stacks, stack: Stack, cell: Cell) -> Result<Stack, Stop> {
        if stack == EMPTY && cell == Cell::BLANK {
            Ok(EMPTY)
        } else {
            stacks.push(stack, cell.0, self.budget)
        }
    }

    fn pop(stacks: &Stacks, stack: Stack) -> (Cell, Stack) {
        stacks.pop(stack).map_or((Cell::BLANK, EMPTY), |(top, below)| (Cell(top), below))
    }

    fn applicable(&self, configuration: &[u32], stacks: &Stacks) -> SmallVec<[u32; 4]> {
        let tapes = configuration[STACKS..].chunks_exact(2);
        let scanned: SmallVec<[Cell; 4]> = tapes.map(|tape| Self::pop(stacks, tape[1]).0).collect();
        self.machine.applicable(StateId(configuration[STATE]), &scanned)
    }
}

impl Branching for Tapes<'_> {
    fn reach(&self) -> u32 {
        1
    }

    fn accepts(&self, configuration: &[u32], stacks: &Stacks) -> bool {
        self.machine.accepts_halting_in(StateId(configuration[STATE]))
            && self.applicable(configuration, stacks).is_empty()
    }

    fn successors(&self, configuration: &[u32], stacks: &mut Stacks, out: &mut Vec<u32>) -> Result<(), Stop> {
        let one_way = self.machine.parts.shape == TapeShape::OneWay;
        for number in self.applicable(configuration, stacks) {
            let rule = self.machine.rule(number);
            out.extend([number, rule.to.0, 0]);
            for (tape, action) in configuration[STACKS..].chunks_exact(2).zip(&rule.actions) {
                let (behind, (scanned, ahead)) = (tape[0], Self::pop(stacks, tape[1]));
                let written = action.write.unwrap_or(scanned);
                out.extend(match action.movement {
                    // Blanks count here: they are the distance to the wall.
                    Move::Right if one_way => [stacks.push(behind, written.0, self.budget)?, ahead],
                    Move::Right => [self.push(stacks, behind, written)?, ahead],
                    Move::Left if !(one_way && behind == EMPTY) => {
                        let (previous, behind) = Self::pop(stacks, behind);
                        let ahead = self.push(stacks, ahead, written)?;
                        [behind, self.push(stacks, ahead, previous)?]
                    }
                    Move::Left | Move::Stay => [behind, self.push(stacks, ahead, written)?],
                });
            }
        }
        Ok(())
    }
}

/// A machine with several stacks, at work on one word.
struct Reading<'a> {
    machine: &'a Mpda,
    word: &'a [Symbol],
    /// The numbers of the rules, sorted by state and input.
    order: &'a [u32],
    reach: u32,
    budget: &'a Budget,
}

impl Reading<'_> {
    /// What the machine can read next, if anything.
    fn next_input(&self, position: u32) -> Option<StackInput> {
        let at_marker = position as usize == self.word.len() && self.machine.end.is_some();
        let symbol = self.word.get(position as usize).map(|&symbol| StackInput::Symbol(symbol));
        symbol.or(at_marker.then_some(StackInput::End))
    }

    fn rules(&self, state: StateId, input: StackInput) -> impl Iterator<Item = (u32, &MpdaRule)> {
        let rule = |number: u32| &self.machine.rules[number as usize];
        let key = move |number: u32| (rule(number).from, rule(number).input);
        let first = self.order.partition_point(|&number| key(number) < (state, input));
        self.order[first..].iter().take_while(move |&&n| key(n) == (state, input)).map(move |&n| (n, rule(n)))
    }
}

fn pop_word(stacks: &Stacks, stack: Stack, word: &[Symbol]) -> Option<Stack> {
    word.iter().try_fold(stack, |stack, symbol| {
        stacks.pop(stack).and_then(|(top, below)| (top == symbol.0).then_some(below))
    })
}

impl Branching for Reading<'_> {
    fn reach(&self) -> u32 {
        self.reach
    }

    fn accepts(&self, configuration: &[u32], _: &Stacks) -> bool {
        let is_final = self.machine.accepting.contains(StateId(configuration[STATE]));
        let is_empty = configuration[STACKS..].iter().all(|&stack| stack == EMPTY);
        self.next_input(configuration[POSITION]).is_none()
            && self.machine.acceptance.holds(is_final, is_empty)
    }

    fn successors(&self, configuration: &[u32], stacks: &mut Stacks, out: &mut Vec<u32>) -> Result<(), Stop> {
        let (state, position) = (StateId(configuration[STATE]), configuration[POSITION]);
        for input in [self.next_input(position), Some(StackInput::Nothing)] {
            let Some(input) = input else { continue };
            for (number, rule) in self.rules(state, input) {
                self.budget.tick()?;
                let pops = || configuration[STACKS..].iter().zip(&rule.pop);
                if pops().any(|(&stack, word)| pop_word(stacks, stack, word).is_none()) {
                    continue;
                }
                out.extend([number, rule.to.0, position + u32::from(input != StackInput::Nothing)]);
                for ((&stack, popped), pushed) in pops().zip(&rule.push) {
                    let mut stack = pop_word(stacks, stack, popped).unwrap_or(stack);
                    for top in pushed.iter().rev() {
                        stack = stacks.push(stack, top.0, self.budget)?;
                    }
                    out.push(stack);
                }
            }
        }
        Ok(())
    }
}

impl Mpda {
    pub(crate) fn search(&self, word: &[Symbol], limit: u64, budget: &Budget) -> Result<Found, Stop> {
        self.search_within(word, Bounds::new(limit), budget)
    }

    pub(super) fn search_within(
        &self,
        word: &[Symbol],
        bounds: Bounds,
        budget: &Budget,
    ) -> Result<Found, Stop> {
        let mut order: Vec<u32> = (0..self.rules.len() as u32).collect();
        order.sort_by_key(|&number| (self.rules[number as usize].from, self.rules[number as usize].input));
        let reach = self.rules.iter().flat_map(|rule| &rule.pop).map(Vec::len).fold(1, usize::max) as u32;
        let mut stacks = Stacks::new();
        let bottom = self.bottom.map_or(Ok(EMPTY), |bottom| stacks.push(EMPTY, bottom.0, budget))?;
        let mut start = vec![self.start.0, 0];
        start.resize(STACKS + self.stacks, bottom);
        search(&Reading { machine: self, word, order: &order, reach, budget }, &start, stacks, bounds, budget)
    }

    /// Runs on a written word for at most `limit` steps. The output is the first stack, as rules write it.
    pub(crate) fn run(&self, text: &str, limit: u64, budget: &Budget) -> Result<Run, Stop> {
        let Some(word) = self.alphabet.split(text) else { return Ok(Run::refused()) };
        let found = self.search(&word, limit, budget)?;
        let mut stacks = self.initial_stacks();
        for &rule in &found.rules {
            budget.spend(self.stacks)?;
            self.rules[rule as usize].apply(&mut stacks);
        }
        let mut first: Word = stacks.swap_remove(0);
        if !self.top_on_right {
            first.reverse();
        }
        let output = self.stack_alphabet.spell(&first);
        Ok(Run {
            verdict: found.verdict,
            steps: found.rules.len() as u64,
            output,
            searched: Some(found.searched),
        })
    }

    /// The stacks at the start, each with its top last.
    pub(crate) fn initial_stacks(&self) -> Vec<Word> {
        vec![self.bottom.into_iter().collect(); self.stacks]
    }
}

impl MpdaRule {
    /// Pops and pushes on stacks that have their tops last, and that the rule applies to.
    pub(crate) fn apply(&self, stacks: &mut [Word]) {
        for ((stack, pop), push) in stacks.iter_mut().zip(&self.pop).zip(&self.push) {
            stack.truncate(stack.len() - pop.len());
            stack.extend(push.iter().rev());
        }
    }
}
