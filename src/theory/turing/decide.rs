//! Running a Turing machine to a verdict.

use super::branching;
use super::input::Input;
use super::machine::Tm;
use super::proof::{ProbeResult, Repetition, Samples, probe};
use super::run::{Run, Verdict};
use super::search::Bounds;
use super::simulation::Simulation;
use super::windows::{Engine, RuleTable};
use crate::theory::budget::{Budget, Stop};

/// The length of the first probe, within which most runs end, and the least gap between samples.
const SHORT_STRETCH: u64 = 128;
/// A probe takes at most one step for this many that the run has taken.
const STEPS_PER_PROBED_STEP: u64 = 1024;

/// How a run went, with what it takes to follow it again.
#[derive(Clone, Debug)]
pub(crate) struct RunRecord<'a> {
    pub verdict: Verdict,
    /// The last configuration.
    pub end: Simulation<'a>,
    /// Why a deterministic machine never halts.
    pub repetition: Option<Repetition>,
    /// For a nondeterministic machine, the rules of the branch, and how many configurations were searched.
    pub branch: Option<(Vec<u32>, u64)>,
}

impl Tm {
    /// Runs on a written word for at most `limit` steps.
    pub(crate) fn run(&self, text: &str, limit: u64, budget: &Budget) -> Result<Run, Stop> {
        let Ok(input) = self.input(text) else { return Ok(Run::refused()) };
        let RunRecord { verdict, end, branch, .. } = self.course(&input, limit, budget)?;
        let tape = &end.tapes[0];
        let output = input.symbols.spell(tape.written().map(|position| tape.get(position)), budget)?;
        Ok(Run { verdict, steps: end.steps, output, searched: branch.map(|(_, searched)| searched) })
    }

    pub(crate) fn course(&self, input: &Input, limit: u64, budget: &Budget) -> Result<RunRecord<'_>, Stop> {
        let mut end = Simulation::start(self, input, budget)?;
        if !self.is_deterministic(budget)? {
            let found = branching::search_tm(self, input, Bounds::new(limit), budget)?;
            for &rule in &found.rules {
                budget.tick()?;
                end.apply(rule, budget)?;
            }
            let branch = Some((found.rules, found.searched));
            return Ok(RunRecord { verdict: found.verdict, end, repetition: None, branch });
        }
        let mut runner =
            Runner { engine: None, width: input.symbols.len(), samples: Samples::default(), budget };
        let repetition = runner.run(&mut end, limit)?;
        let verdict = match (repetition, end.next_rule()) {
            (Some(_), _) => Verdict::Loop,
            (None, Some(_)) => Verdict::Limit,
            (None, None) if self.accepts_halting_in(end.state) => Verdict::Accept,
            (None, None) => Verdict::Reject,
        };
        Ok(RunRecord { verdict, end, repetition, branch: None })
    }
}

impl Simulation<'_> {
    /// Takes a deterministic machine this many steps on, on tapes that hold `width` different symbols.
    pub(crate) fn skip(&mut self, steps: u64, width: usize, budget: &Budget) -> Result<(), Stop> {
        advance_in_stretches(&mut Engine::new(self, width), self, steps, budget)
    }
}

fn advance_in_stretches(
    engine: &mut Engine,
    simulation: &mut Simulation,
    mut steps: u64,
    budget: &Budget,
) -> Result<(), Stop> {
    while steps > 0 {
        let stretch = steps.min(1 << 20);
        engine.advance(simulation, stretch, budget)?;
        budget.report(simulation.steps, "steps");
        steps -= stretch;
    }
    Ok(())
}

/// The run of a deterministic machine.
struct Runner<'a, 'b> {
    /// Made when the run outlasts its first probe.
    engine: Option<Engine<'a>>,
    width: usize,
    samples: Samples,
    budget: &'b Budget,
}

impl<'a> Runner<'a, '_> {
    /// Runs until the machine halts, reaches the limit, or is proved to repeat itself.
    fn run(&mut self, simulation: &mut Simulation<'a>, limit: u64) -> Result<Option<Repetition>, Stop> {
        let mut next_probe = 0;
        loop {
            let left = limit - simulation.steps;
            if simulation.next_rule().is_none() {
                return Ok(None);
            }
            self.samples.record(simulation, self.budget)?;
            if left == 0 {
                // Only looking ahead can tell whether a configuration so far was a repeat.
                let length = self.samples.widest_gap.max(4);
                return self.prove(&mut simulation.fork(self.budget)?, length);
            }
            if simulation.steps >= next_probe {
                let length = self.samples.widest_gap.min(simulation.steps / STEPS_PER_PROBED_STEP);
                if let Some(proof) = self.prove(simulation, length.max(SHORT_STRETCH).min(left))? {
                    return Ok(Some(proof));
                }
                next_probe = simulation.steps.saturating_mul(4);
            } else {
                // A sample costs as much as the tape is long, and a probe as much as the gap is wide.
                let gap =
                    SHORT_STRETCH.max(4 * simulation.steps.isqrt()).max(4 * simulation.capacity() as u64);
                self.advance(simulation, gap.min(left))?;
            }
        }
    }

    fn advance(&mut self, simulation: &mut Simulation<'a>, steps: u64) -> Result<(), Stop> {
        let engine = self.engine.get_or_insert_with(|| Engine::new(simulation, self.width));
        advance_in_stretches(engine, simulation, steps, self.budget)
    }

    /// Probes for `length` steps. An equal hash is only a hint: the cycle is then run once to make sure.
    fn prove(&mut self, simulation: &mut Simulation<'a>, length: u64) -> Result<Option<Repetition>, Stop> {
        let end = simulation.steps.saturating_add(length);
        loop {
            let mut unlisted = RuleTable::default();
            let rules = self.engine.as_mut().map_or(&mut unlisted, |engine| &mut engine.rules);
            let from = match probe(simulation, end - simulation.steps, rules, &self.samples, self.budget)? {
                ProbeResult::Halted | ProbeResult::Nothing => return Ok(None),
                ProbeResult::Proved(repetition) => return Ok(Some(repetition)),
                ProbeResult::Resembles(step) => step,
            };
            let period = simulation.steps - from;
            let mut later = simulation.fork(self.budget)?;
            self.advance(&mut later, period)?;
            if later.steps - simulation.steps == period && later.same_as(simulation) {
                return Ok(Some(Repetition { from, period, drift: 0 }));
            }
        }
    }
}
