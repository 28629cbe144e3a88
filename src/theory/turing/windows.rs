//! The fast engine for deterministic machines, which keeps step counts and tapes exact.
//!
//! With the head on the first cell of a word of tape, what happens until it reaches the first cell of
//! the word before or after depends only on the state and the two words around the head. That is
//! worked out once and then looked up: eight steps at the least, and often hundreds. Where the head
//! sweeps over equal words, they are all crossed at once.

use std::ops::Range;

use bytemuck::cast_slice_mut;

use super::machine::{TapeShape, Tm};
use super::rule::Cell;
use super::simulation::Simulation;
use super::tape::{GOLDEN, Tape, fold};
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::StateId;

/// The cells in a word.
const WORD: usize = 8;
/// The words that a sweep compares at once.
const CHUNK: usize = 8;
/// The most entries in a table of situations.
const LARGEST_TABLE: usize = 1 << 22;
/// The cache starts small, so that short runs do not pay for it, and stays within a processor's.
const CACHE_SIZES: Range<usize> = 1 << 6..1 << 15;
/// After a stretch in which the cache did not pay, this many stretches are run without it.
const STRETCHES_OF_REST: u32 = 31;

/// The quickest way to run one machine on one input. Its tables are filled as the run needs them.
#[derive(Default)]
pub(super) struct Engine<'a> {
    pub rules: RuleTable,
    /// `None` for several tapes or many symbols.
    windows: Option<Windows<'a>>,
}

/// The rule for each situation. The default has no room, and looks every rule up.
#[derive(Default)]
pub(super) struct RuleTable {
    /// 1 more than the number of the rule, or 0 if that is not known.
    entries: Vec<u32>,
    width: usize,
}

impl RuleTable {
    #[inline]
    pub fn next_rule(&mut self, simulation: &Simulation) -> Option<u32> {
        let situation = simulation.tapes.iter().fold(simulation.state.index(), |index, tape| {
            index * self.width + tape.get(tape.head).0 as usize
        });
        let Some(entry) = self.entries.get_mut(situation) else { return simulation.next_rule() };
        if *entry == 0 {
            *entry = simulation.next_rule()? + 1;
        }
        Some(*entry - 1)
    }
}

impl<'a> Engine<'a> {
    /// `width` is the number of symbols that can be on the tapes.
    pub fn new(simulation: &Simulation<'a>, width: usize) -> Self {
        let machine = simulation.machine;
        let situations = simulation.tapes.iter().fold(machine.size(), |count, _| count.saturating_mul(width));
        if situations > LARGEST_TABLE {
            return Self::default();
        }
        let windows = matches!(&simulation.tapes[..], [tape] if tape.is_narrow()).then(|| Windows {
            table: Table { machine, width, steps: vec![None; situations] },
            cache: vec![Crossing::UNUSED; CACHE_SIZES.start],
            misses: 0,
            rest: 0,
        });
        Self { rules: RuleTable { entries: vec![0; situations], width }, windows }
    }

    /// Takes exactly this many steps, or fewer if the machine halts first.
    pub fn advance(&mut self, simulation: &mut Simulation, steps: u64, budget: &Budget) -> Result<(), Stop> {
        if let Some(windows) = &mut self.windows {
            return windows.advance(simulation, steps, budget);
        }
        for _ in 0..steps {
            budget.tick()?;
            let Some(rule) = self.rules.next_rule(simulation) else { break };
            simulation.apply(rule, budget)?;
        }
        Ok(())
    }
}

/// Where a run is, in the terms of the tables.
#[derive(Clone, Copy)]
struct Cursor {
    /// The state times the width of the table.
    row: u32,
    /// The head, as an index into the cells stored.
    head: usize,
    /// The steps left to take.
    fuel: u64,
}

#[derive(Clone, Copy)]
#[repr(align(8))]
struct Step {
    row: u32,
    write: u8,
    offset: i8,
}

/// What to do in each state on each symbol.
struct Table<'a> {
    machine: &'a Tm,
    width: usize,
    /// `None` where the machine halts, or has not been yet.
    steps: Vec<Option<Step>>,
}

impl Table<'_> {
    /// Steps until the head leaves `range` or the fuel runs out. Returns false if the machine halts.
    fn run(&mut self, tape: &mut Tape, range: Range<usize>, at: &mut Cursor) -> bool {
        let wall = (self.machine.parts.shape == TapeShape::OneWay).then(|| tape.index(0));
        let first = range.start.max(wall.unwrap_or(0));
        let cells = &mut cast_slice_mut::<u64, u8>(&mut tape.words)[first..range.end];
        loop {
            let unknown = Self::run_known(&self.steps, cells, first, at);
            if let Some(cell) = unknown {
                if !self.learn(at.row, cell) {
                    return false;
                }
            } else if wall == Some(at.head.wrapping_add(1)) {
                at.head = at.head.wrapping_add(1);
            } else {
                return true;
            }
        }
    }

    /// The innermost loop, on the cells from index `first` on. Returns the symbol that it has no step for.
    #[inline]
    fn run_known(steps: &[Option<Step>], cells: &mut [u8], first: usize, at: &mut Cursor) -> Option<u8> {
        let Cursor { mut row, head, mut fuel } = *at;
        let mut head = head.wrapping_sub(first);
        let mut unknown = None;
        let mut offset = 0;
        while fuel > 0
            && let Some(cell) = cells.get_mut(head)
        {
            let Some(step) = steps[row as usize + usize::from(*cell)] else {
                unknown = Some(*cell);
                break;
            };
            *cell = step.write;
            // A branch, so that the processor guesses the direction and loads the next cell early.
            if isize::from(step.offset) != offset {
                offset = std::hint::black_box(step.offset.into());
            }
            head = head.wrapping_add_signed(offset);
            row = step.row;
            fuel -= 1;
        }
        *at = Cursor { row, head: head.wrapping_add(first), fuel };
        unknown
    }

    /// Fills in the step for a situation, and says whether there is one.
    #[cold]
    fn learn(&mut self, row: u32, byte: u8) -> bool {
        let cell = Cell(byte.into());
        let rules = self.machine.applicable(StateId(row / self.width as u32), &[cell]);
        let Some(rule) = rules.first().map(|&number| self.machine.rule(number)) else { return false };
        self.steps[row as usize + usize::from(byte)] = Some(Step {
            row: rule.to.0 * self.width as u32,
            write: rule.actions[0].write.unwrap_or(cell).0 as u8,
            offset: rule.actions[0].movement.offset() as i8,
        });
        true
    }
}

/// The effect of a run from the middle of two words to their edge.
#[derive(Clone, Copy)]
struct Crossing {
    before: [u64; 2],
    after: [u64; 2],
    /// The row that it starts in, with [`Self::AT_WALL`] added at the left end of a one-way tape.
    key: u32,
    row: u32,
    steps: u32,
    rightwards: bool,
}

impl Crossing {
    const AT_WALL: u32 = 1 << 31;
    const UNUSED: Self =
        Self { before: [0; 2], after: [0; 2], key: u32::MAX, row: 0, steps: 0, rightwards: false };

    /// Applies it with the head at the start of word `middle`, and again for as long as the next
    /// window is the same. Words below `floor` are off the tape.
    #[inline]
    fn apply(&self, words: &mut [u64], middle: usize, floor: usize, at: &mut Cursor) {
        let steps = u64::from(self.steps);
        let ([left, right], [new_left, new_right]) = (self.before, self.after);
        let repeats = self.key == self.row;
        let mut times = 1;
        if self.rightwards {
            if repeats && new_right == left && words.get(middle + 1) == Some(&right) {
                let most = usize::try_from(at.fuel / steps).unwrap_or(usize::MAX);
                let ahead = &words[middle..words.len().min(middle.saturating_add(most))];
                times =
                    ahead.as_chunks().0.iter().take_while(|chunk| all_equal(chunk, right)).count() * CHUNK;
                times += ahead[times..].iter().take_while(|&&word| word == right).count();
                words[middle..middle + times - 1].fill(new_left);
            }
            words[middle - 1] = new_left;
            words[middle + times - 1] = new_right;
            at.head += times * WORD;
        } else {
            if repeats && new_left == right && middle >= floor + 2 && words[middle - 2] == left {
                let most = usize::try_from(at.fuel / steps).unwrap_or(usize::MAX);
                let ahead = &words[floor.max(middle.saturating_sub(most))..middle];
                times = ahead.as_rchunks().1.iter().rev().take_while(|chunk| all_equal(chunk, left)).count()
                    * CHUNK;
                times += ahead.iter().rev().skip(times).take_while(|&&word| word == left).count();
                words[middle + 1 - times..middle].fill(new_right);
            }
            words[middle] = new_right;
            words[middle - times] = new_left;
            at.head -= times * WORD;
        }
        at.row = self.row;
        at.fuel -= times as u64 * steps;
    }
}

/// Has no early exit, so that the compiler compares several words at once.
#[inline]
fn all_equal(words: &[u64; CHUNK], expected: u64) -> bool {
    words.iter().fold(0, |difference, word| difference | (word ^ expected)) == 0
}

/// The engine for one tape of bytes.
pub(super) struct Windows<'a> {
    table: Table<'a>,
    /// Each crossing has one slot, and replaces what was there.
    cache: Vec<Crossing>,
    /// Misses since the cache last grew.
    misses: usize,
    /// How many more stretches are to be run without the cache.
    rest: u32,
}

impl Windows<'_> {
    fn advance(&mut self, simulation: &mut Simulation, steps: u64, budget: &Budget) -> Result<(), Stop> {
        let width = self.table.width as u32;
        let tape = &mut simulation.tapes[0];
        let mut at = Cursor { row: simulation.state.0 * width, head: tape.index(tape.head), fuel: steps };
        let mut running = true;
        let misses_before = self.misses;
        while running && at.fuel > 0 {
            if !(WORD..tape.capacity()).contains(&at.head) {
                let position = at.head.wrapping_sub(tape.index(0)) as isize;
                tape.grow(position < 0, budget)?;
                at.head = tape.index(position);
            } else if self.rest > 0 {
                running = self.table.run(tape, WORD..tape.capacity(), &mut at);
            } else {
                running = self.cross_windows(tape, &mut at);
            }
        }
        tape.head = at.head.wrapping_sub(tape.index(0)) as isize;
        simulation.state = StateId(at.row / width);
        simulation.steps += steps - at.fuel;
        self.adapt(self.misses - misses_before, steps);
        budget.spend(usize::try_from(steps).unwrap_or(usize::MAX))
    }

    /// Grows the cache when it has turned over, and rests it when even the largest mostly misses.
    fn adapt(&mut self, misses: usize, steps: u64) {
        if self.rest > 0 {
            self.rest -= 1;
        } else if self.cache.len() == CACHE_SIZES.end {
            if misses as u64 > steps / (3 * WORD as u64) {
                self.rest = STRETCHES_OF_REST;
            }
        } else if self.misses > self.cache.len() {
            self.cache = vec![Crossing::UNUSED; self.cache.len() * 8];
            self.misses = 0;
        }
    }

    /// Runs until the tape must grow or the fuel runs out. Returns false if the machine halts.
    fn cross_windows(&mut self, tape: &mut Tape, cursor: &mut Cursor) -> bool {
        let one_way = self.table.machine.parts.shape == TapeShape::OneWay;
        let floor = if one_way { tape.origin } else { 0 };
        let mut at = *cursor;
        let mut running = true;
        while running && at.fuel > 0 && (1..tape.words.len()).contains(&(at.head / WORD)) {
            let middle = at.head / WORD;
            let before = [tape.words[middle - 1], tape.words[middle]];
            let key = if middle == floor { at.row | Crossing::AT_WALL } else { at.row };
            let mixed = fold(before[0] ^ GOLDEN, before[1].wrapping_add(GOLDEN.rotate_left(29)));
            let slot =
                (mixed.wrapping_add(key.into()).wrapping_mul(GOLDEN) >> 40) as usize & (self.cache.len() - 1);
            let known = &self.cache[slot];
            let centred = at.head.is_multiple_of(WORD);
            if centred && known.key == key && known.before == before && u64::from(known.steps) <= at.fuel {
                known.apply(&mut tape.words, middle, floor, &mut at);
                continue;
            }
            let window = (middle - 1) * WORD + 1..(middle + 1) * WORD;
            let mut end = at;
            running = self.table.run(tape, window.clone(), &mut end);
            if centred
                && !window.contains(&end.head)
                && let Ok(steps) = u32::try_from(at.fuel - end.fuel)
            {
                let after = [tape.words[middle - 1], tape.words[middle]];
                let rightwards = end.head > at.head;
                self.cache[slot] = Crossing { before, after, key, row: end.row, steps, rightwards };
                self.misses += 1;
            }
            at = end;
        }
        *cursor = at;
        running
    }
}
