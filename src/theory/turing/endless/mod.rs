//! Proofs that a deterministic machine never halts, for those that do not simply repeat themselves.
//!
//! A search runs the machine on summaries of its tapes. If that ends and meets no halt, what it has
//! seen is a closed set, and [`certificate`] checks it.

mod certificate;
mod search;
mod summary;
#[cfg(test)]
mod tests;

pub(crate) use certificate::{Argument, Certificate, ClosedSet};
pub(crate) use summary::{Memory, Sketch};

use self::search::Search;
use super::{Input, Run, Simulation, Tm, Verdict};
use crate::theory::budget::{Budget, Stop};

/// After this many steps with no verdict, a search with this much effort. The last holds for any longer run.
const STAGES: [(u64, usize); 3] = [(1 << 12, 1 << 10), (1 << 20, 1 << 14), (u64::MAX, 1 << 18)];

/// A machine often checks its input and only then goes wrong, so a search may start this late.
const LATEST_START: u64 = 1 << 16;

const fn window(cells: usize, visits: usize) -> Memory {
    Memory::Window { cells, visits, modulus: 1 }
}

/// From the simplest argument to the strongest. The first shows that no halt is within reach of the symbols written.
const MEMORIES: [Memory; 19] = [
    window(0, 0),
    window(1, 0),
    window(2, 0),
    window(3, 0),
    Memory::Runs { block: 1, many: 2 },
    Memory::Window { cells: 1, visits: 0, modulus: 2 },
    Memory::Runs { block: 2, many: 2 },
    Memory::Window { cells: 1, visits: 0, modulus: 3 },
    window(2, 2),
    window(5, 0),
    Memory::Window { cells: 3, visits: 0, modulus: 2 },
    Memory::Runs { block: 3, many: 2 },
    Memory::Runs { block: 2, many: 3 },
    Memory::Runs { block: 4, many: 2 },
    window(3, 2),
    window(2, 4),
    window(3, 4),
    window(3, 6),
    window(4, 10),
];

/// A certificate that has been confirmed.
#[derive(Clone, Debug)]
pub(crate) struct Endless {
    pub certificate: Certificate,
    /// For a closed set: what its search remembered, and a sketch of each state of its automata.
    pub legend: Option<(Memory, Vec<[Vec<Sketch>; 2]>)>,
}

/// Whether a deterministic machine halts.
#[derive(Clone, Debug)]
pub(crate) enum Fate {
    Halts { steps: u64, accepts: bool },
    Never(Endless),
    Unknown { steps: u64 },
}

impl Tm {
    /// As [`Self::run`], with the searches for a closed set on the way.
    pub(crate) fn decide(&self, text: &str, limit: u64, budget: &Budget) -> Result<Run, Stop> {
        // Whether a nondeterministic machine accepts is for the search through its branches alone.
        Ok(self.staged(text, limit, 1, budget)?.0)
    }

    /// The machine is deterministic, and takes the text as its input.
    pub(crate) fn fate(&self, text: &str, limit: u64, effort: usize, budget: &Budget) -> Result<Fate, Stop> {
        let (Run { verdict, steps, .. }, mut endless) = self.staged(text, limit, effort, budget)?;
        if let (Verdict::Loop, None, Ok(input)) = (verdict, &endless, self.input(text))
            && let Some(repetition) = self.course(&input, limit, budget)?.repetition
        {
            let certificate =
                Certificate { from: repetition.from, argument: Argument::Period(repetition.period) };
            endless =
                certificate.confirms(self, &input, budget)?.then_some(Endless { certificate, legend: None });
        }
        Ok(match verdict {
            Verdict::Accept | Verdict::Reject => Fate::Halts { steps, accepts: verdict == Verdict::Accept },
            _ => endless.map_or(Fate::Unknown { steps }, Fate::Never),
        })
    }

    fn staged(
        &self,
        text: &str,
        limit: u64,
        effort: usize,
        budget: &Budget,
    ) -> Result<(Run, Option<Endless>), Stop> {
        if !self.is_deterministic(budget)? {
            return Ok((self.run(text, limit, budget)?, None));
        }
        let mut stages = STAGES.iter();
        loop {
            let &(steps, work) = stages.next().expect("the last stage reaches any limit");
            let run = self.run(text, steps.min(limit), budget)?;
            let (Verdict::Limit, Ok(input)) = (run.verdict, self.input(text)) else { return Ok((run, None)) };
            let work = if steps < limit { work } else { work.saturating_mul(effort) };
            match self.closed_set(&input, run.steps.min(LATEST_START), work, budget)? {
                Some(endless) => return Ok((Run { verdict: Verdict::Loop, ..run }, Some(endless))),
                None if steps >= limit => return Ok((run, None)),
                None => {}
            }
        }
    }

    /// Tries each memory on the first configuration, and on that after `later` steps, which the machine is known to take.
    fn closed_set(
        &self,
        input: &Input,
        later: u64,
        effort: usize,
        budget: &Budget,
    ) -> Result<Option<Endless>, Stop> {
        let first = Simulation::start(self, input, budget)?;
        let mut second = first.clone();
        second.skip(later, input.symbols.len(), budget)?;
        for memory in MEMORIES {
            // The visits before a late start are not known.
            for start in [&first, &second].into_iter().take(if memory.visits() == 0 { 2 } else { 1 }) {
                if let Some((set, sketches)) = Search::run(start, memory, effort, budget)? {
                    let certificate = Certificate { from: start.steps, argument: Argument::ClosedSet(set) };
                    if certificate.confirms(self, input, budget)? {
                        return Ok(Some(Endless { certificate, legend: Some((memory, sketches)) }));
                    }
                }
            }
        }
        Ok(None)
    }
}
