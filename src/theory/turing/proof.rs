//! Proofs that a deterministic machine never halts.
//!
//! They are looked for in short probes between long stretches of the fast engine. A probe finds two
//! things: a pattern that repeats within it, in place or drifting over blank tape; and a configuration
//! that was sampled earlier. A probe as long as the widest gap between samples meets one of them if
//! any configuration has repeated, however long the cycle is.

use std::collections::VecDeque;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::machine::TapeShape;
use super::rule::Cell;
use super::simulation::Simulation;
use super::tape::{GOLDEN, Tape, fold};
use super::windows::RuleTable;
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::StateId;

/// How many cells a probe may compare for each step that it takes.
const COMPARISONS_PER_STEP: i64 = 8;

/// What the machine does from step `from` on, it does again every `period` steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Repetition {
    pub from: u64,
    pub period: u64,
    /// How far a head moves on in each period; 0 if the very configuration repeats.
    pub drift: isize,
}

/// Why a probe ended.
pub(super) enum ProbeResult {
    Halted,
    Proved(Repetition),
    /// The configuration has the hash of the one after this step, which proves nothing yet.
    Resembles(u64),
    Nothing,
}

/// Hashes of configurations from all along a run.
#[derive(Default)]
pub(super) struct Samples {
    steps: FxHashMap<u64, u64>,
    latest: u64,
    pub widest_gap: u64,
}

impl Samples {
    pub fn record(&mut self, simulation: &Simulation, budget: &Budget) -> Result<(), Stop> {
        if self.steps.len() == self.steps.capacity() {
            budget.reserve::<[u64; 2]>(self.steps.len() * 3)?;
        }
        self.steps.insert(fingerprint(simulation, simulation.tapes.iter().map(Tape::hash)), simulation.steps);
        self.widest_gap = self.widest_gap.max(simulation.steps - self.latest);
        self.latest = simulation.steps;
        Ok(())
    }
}

fn fingerprint(simulation: &Simulation, contents: impl Iterator<Item = u64>) -> u64 {
    let mix = |hash: u64, value: u64| fold(hash.wrapping_add(value), GOLDEN);
    let state = mix(GOLDEN, simulation.state.0.into());
    simulation
        .tapes
        .iter()
        .zip(contents)
        .fold(state, |hash, (tape, cells)| mix(mix(hash, tape.head as u64), cells))
}

/// The hash of a tape's contents, kept up to date step by step.
struct TapeHash {
    whole: u64,
    /// Where the next write will be, and the share of the hash that it will replace.
    head: isize,
    share: u64,
}

impl TapeHash {
    fn new(tape: &Tape) -> Self {
        Self { whole: tape.hash(), head: tape.head, share: tape.hash_share(tape.head) }
    }

    fn follow(&mut self, tape: &Tape) {
        self.whole = self.whole.wrapping_sub(self.share).wrapping_add(tape.hash_share(self.head));
        (self.head, self.share) = (tape.head, tape.hash_share(tape.head));
    }
}

/// One tape as it was at some step, as far as its head has been since.
struct Visited {
    head: isize,
    /// The position of the first of `cells`.
    low: isize,
    cells: VecDeque<Cell>,
    /// Every cell outside this range was blank.
    written: Range<isize>,
}

impl Visited {
    fn new(tape: &Tape) -> Self {
        Self { head: tape.head, low: tape.head, cells: [tape.get(tape.head)].into(), written: tape.written() }
    }

    fn end(&self) -> isize {
        self.low + self.cells.len() as isize
    }

    fn restart(&mut self, tape: &Tape) {
        self.written = self.written.start.min(self.low)..self.written.end.max(self.end());
        (self.head, self.low) = (tape.head, tape.head);
        self.cells.clear();
        self.cells.push_back(tape.get(tape.head));
    }

    /// Notes the cell under the head if this is the first visit, when it is still as it was.
    fn follow(&mut self, tape: &Tape) {
        if tape.head < self.low {
            self.low = tape.head;
            self.cells.push_front(tape.get(tape.head));
        } else if tape.head == self.end() {
            self.cells.push_back(tape.get(tape.head));
        }
    }

    /// Whether the head will meet the same cells again, and so for ever: those that it visited are
    /// around it as they were, and if it has drifted, only blanks lie ahead and no wall has stopped it.
    fn recurs(&self, tape: &Tape, one_way: bool, credit: &mut i64) -> bool {
        let drift = tape.head - self.head;
        let free_to_drift = match drift {
            0 => true,
            1.. => self.end() >= self.written.end && !(one_way && self.low == 0),
            _ => self.low <= self.written.start && !one_way,
        };
        let unchanged = |(offset, &cell): (usize, &Cell)| {
            *credit -= 1;
            tape.get(self.low + offset as isize + drift) == cell
        };
        // A difference is likeliest at the leading edge.
        let mut cells = self.cells.iter().enumerate();
        free_to_drift && if drift > 0 { cells.rev().all(unchanged) } else { cells.all(unchanged) }
    }
}

/// Takes up to `length` steps in search of a proof. The step to compare with moves on at each power
/// of two, as in Brent's cycle detection.
pub(super) fn probe(
    simulation: &mut Simulation,
    length: u64,
    rules: &mut RuleTable,
    samples: &Samples,
    budget: &Budget,
) -> Result<ProbeResult, Stop> {
    let one_way = simulation.machine.parts.shape == TapeShape::OneWay;
    let mut contents: Vec<TapeHash> = simulation.tapes.iter().map(TapeHash::new).collect();
    let mut visited: Vec<Visited> = simulation.tapes.iter().map(Visited::new).collect();
    let (mut state, mut from): (StateId, u64) = (simulation.state, simulation.steps);
    let mut credit = 0;
    for taken in 1..=length {
        budget.spend(4 * visited.len())?;
        let Some(rule) = rules.next_rule(simulation) else { return Ok(ProbeResult::Halted) };
        simulation.apply(rule, budget)?;
        for ((visited, hash), tape) in visited.iter_mut().zip(&mut contents).zip(&simulation.tapes) {
            visited.follow(tape);
            hash.follow(tape);
        }
        let sampled = samples.steps.get(&fingerprint(simulation, contents.iter().map(|hash| hash.whole)));
        credit += COMPARISONS_PER_STEP * visited.len() as i64;
        let tapes = || visited.iter().zip(&simulation.tapes);
        if simulation.state == state
            && credit > 0
            && tapes().all(|(visited, tape)| visited.recurs(tape, one_way, &mut credit))
        {
            let drift = tapes().map(|(visited, tape)| tape.head - visited.head).find(|&drift| drift != 0);
            let period = simulation.steps - from;
            return Ok(ProbeResult::Proved(Repetition { from, period, drift: drift.unwrap_or(0) }));
        }
        if let Some(&step) = sampled {
            return Ok(ProbeResult::Resembles(step));
        }
        if taken.is_power_of_two() {
            (state, from) = (simulation.state, simulation.steps);
            visited.iter_mut().zip(&simulation.tapes).for_each(|(visited, tape)| visited.restart(tape));
        }
    }
    Ok(ProbeResult::Nothing)
}
