//! The run of a Turing machine, as configurations `u q v`.

use std::ops::Range;

use super::{
    SYMBOLS_SHOWN, ShownSteps, clipped, counted, frame, name, no_branch_accepts, not_a_word, visible,
};
use crate::diagnostic::wording;
use crate::document::{Course, Document, Frame, Strip, StripKind, Text, formal, labels, strong, text};
use crate::explain::stepping::{self, Walker};
use crate::print::recognizable::tm_rule;
use crate::theory::budget::{Budget, Stop};
use crate::theory::turing::{Cell, Input, Repetition, RunRecord, Simulation, Tape, TapeShape, Tm, Verdict};

/// The first repeat of a configuration is looked for only in a run up to this long.
const LONGEST_REPLAY: u64 = 100_000;

struct Tracer<'a> {
    machine: &'a Tm,
    input: &'a Input<'a>,
    spaced: bool,
    budget: &'a Budget,
}

pub(crate) fn trace_tm(machine: &Tm, word: &str, limit: u64, budget: &Budget) -> Result<Document, Stop> {
    let input = &match machine.input(word) {
        Ok(input) => input,
        Err(stranger) => return Ok(not_a_word(machine.admitted(), stranger)),
    };
    let tracer = Tracer { machine, input, spaced: input.symbols.has_long_symbol(), budget };
    let mut course = machine.course(input, limit, budget)?;
    course.repetition = course.repetition.map(|proof| tracer.earliest(proof)).transpose()?;
    let shown =
        ShownSteps { steps: course.repetition.map_or(course.end.steps, |proof| proof.from + proof.period) };

    let mut simulation = Simulation::start(machine, input, budget)?;
    let mut configurations = vec![(0, tracer.configuration(&simulation))];
    while simulation.steps < shown.steps {
        if course.branch.is_none() && !shown.has(simulation.steps + 1) {
            simulation.skip(shown.left_out(), input.symbols.len(), budget)?;
        }
        let chosen = course.branch.as_ref().map(|(rules, _)| rules[simulation.steps as usize]);
        let Some(rule) = chosen.or_else(|| simulation.next_rule()) else { break };
        budget.tick()?;
        simulation.apply(rule, budget)?;
        if shown.has(simulation.steps) {
            configurations.push((simulation.steps, tracer.configuration(&simulation)));
        }
    }

    let mut listing = Document::new();
    let tapes = machine.parts().tapes;
    if tapes == 1 {
        shown.add(&mut listing, configurations, |listing, part| {
            listing.chain("⊢", part.into_iter().flat_map(|(_, tapes)| tapes));
        });
    } else {
        let header: Vec<String> =
            ["step".to_owned()].into_iter().chain((1..=tapes).map(|n| format!("tape {n}"))).collect();
        let row = |(step, tapes): (u64, Vec<String>)| {
            [step.to_string()].into_iter().chain(tapes).map(Into::into).collect()
        };
        shown.add_table(&mut listing, &header, configurations.into_iter().map(row).collect());
    }
    let verdict = tracer.verdict(&course);
    let course = Course { steps: simulation.steps, rules: course.branch.unwrap_or_default().0, verdict };
    let trace =
        stepping::trace(machine, &mut tm_walker(machine, input.clone(), budget)?, course, listing, budget)?;
    Ok(Document::with(|document| document.trace(trace)))
}

impl Tracer<'_> {
    /// The first time that a configuration repeats, which the proof may have gone past.
    fn earliest(&self, proof: Repetition) -> Result<Repetition, Stop> {
        if proof.drift != 0 || proof.from + proof.period > LONGEST_REPLAY {
            return Ok(proof);
        }
        let after = |steps| {
            let mut simulation = Simulation::start(self.machine, self.input, self.budget)?;
            simulation.skip(steps, self.input.symbols.len(), self.budget)?;
            Ok(simulation)
        };
        let step = |simulation: &mut Simulation| {
            self.budget.tick()?;
            simulation.next_rule().map_or(Ok(()), |rule| simulation.apply(rule, self.budget))
        };
        let (fixed, mut ahead) = (after(proof.from)?, after(proof.from + 1)?);
        while ahead.steps < proof.from + proof.period && !ahead.same_as(&fixed) {
            step(&mut ahead)?;
        }
        let period = ahead.steps - proof.from;
        let (mut behind, mut ahead) = (after(0)?, after(period)?);
        while behind.steps < proof.from && !behind.same_as(&ahead) {
            step(&mut behind)?;
            step(&mut ahead)?;
        }
        Ok(Repetition { from: behind.steps, period, drift: 0 })
    }

    /// `u q v` for each tape. Where symbols are spaced, brackets set the state apart.
    fn configuration(&self, simulation: &Simulation) -> Vec<String> {
        let state = name(self.machine.names(), simulation.state);
        let state = if self.spaced { format!("[{state}]") } else { state };
        let on_tape = |tape: &Tape| {
            let (Range { start, end }, head) = (extent(self.machine, tape), tape.head());
            let (first, last) =
                (start.max(head - SYMBOLS_SHOWN as isize), end.min(head + SYMBOLS_SHOWN as isize));
            let spell = |cells: Range<isize>| {
                let symbols: Vec<String> =
                    cells.map(|position| symbol(self.input, tape.get(position))).collect();
                symbols.join(if self.spaced { " " } else { "" })
            };
            let more = |cut: bool| if cut { "…" } else { "" };
            let whole = format!(
                "{}{} {state} {}{}",
                more(first > start),
                spell(first..head),
                spell(head..last),
                more(last < end)
            );
            whole.trim_start().to_owned()
        };
        simulation.tapes.iter().map(on_tape).collect()
    }

    fn verdict(&self, course: &RunRecord) -> Text {
        let steps = counted(course.end.steps, "step");
        match (course.verdict, &course.branch, course.repetition) {
            (Verdict::Accept, branch, _) => {
                let which = if branch.is_some() { " No accepting branch is shorter." } else { "" };
                text![strong("Accepted"), format!(" after {steps}: "), self.halt(&course.end), ".", which]
            }
            (verdict, Some((_, searched)), _) => {
                let summary = no_branch_accepts(verdict, *searched, "a longest branch that was followed");
                match course.end.next_rule() {
                    None => text![summary, " It ends because ", self.halt(&course.end), "."],
                    Some(_) => summary,
                }
            }
            (Verdict::Reject, ..) => {
                text![strong("Rejected"), format!(" after {steps}: "), self.halt(&course.end), "."]
            }
            (_, _, Some(proof)) => text![strong("Never halts"), format!(": {}.", repetition(proof))],
            _ => text![
                strong("Undecided"),
                format!(": after {steps}, the limit, it has not halted and is not proved to loop.")
            ],
        }
    }

    /// Why the machine stops where it does.
    fn halt(&self, end: &Simulation) -> Text {
        let (parts, state) = (self.machine.parts(), formal(name(self.machine.names(), end.state)));
        if self.machine.stops_in(end.state) {
            let role = if parts.accepting.contains(end.state) { "accepting" } else { "rejecting" };
            return text![format!("it is in the {role} state "), state];
        }
        let scanned: Vec<String> = end.scanned().iter().map(|&cell| symbol(self.input, cell)).collect();
        let blank = if end.scanned()[..] == [Cell::BLANK] { "the blank " } else { "" };
        let consequence = if parts.accepts_by_halting { ", and this machine accepts by halting" } else { "" };
        text![state, " has no rule for ", blank, formal(clipped(&scanned.join(" "))), consequence]
    }
}

fn repetition(Repetition { from, period, drift }: Repetition) -> String {
    let then =
        if from == 0 { "at the start".to_owned() } else { format!("after step {}", wording::grouped(from)) };
    let now = wording::grouped(from + period);
    if drift == 0 {
        return format!("the configuration after step {now} is the same as the one {then}");
    }
    format!(
        "after step {now} it is in the same state and among the same symbols as {then}, but {} further {}, with only \
         blanks ahead, so it repeats this for ever",
        counted(drift.unsigned_abs() as u64, "cell"),
        if drift < 0 { "left" } else { "right" },
    )
}

fn symbol(input: &Input, cell: Cell) -> String {
    match input.symbols.text(cell) {
        None => "_".to_owned(),
        Some("_") => "'_'".to_owned(),
        Some(text) => visible(text),
    }
}

/// The cells worth showing: those written, the head's, and all that a one-way tape has before them.
fn extent(machine: &Tm, tape: &Tape) -> Range<isize> {
    let written = tape.written();
    let start = if machine.parts().shape == TapeShape::OneWay { 0 } else { written.start.min(tape.head()) };
    start..written.end.max(tape.head() + 1)
}

struct TmWalker<'a> {
    input: Input<'a>,
    now: Simulation<'a>,
    arrival: Option<u32>,
}

pub(crate) fn tm_walker<'a>(
    machine: &'a Tm,
    input: Input<'a>,
    budget: &Budget,
) -> Result<impl Walker + use<'a>, Stop> {
    Ok(TmWalker { now: Simulation::start(machine, &input, budget)?, input, arrival: None })
}

impl Walker for TmWalker<'_> {
    fn rules(&self) -> Vec<u32> {
        self.now.machine.applicable(self.now.state, &self.now.scanned()).to_vec()
    }

    fn spell(&self, rule: u32) -> String {
        clipped(&tm_rule(self.now.machine, self.now.machine.rule(rule)))
    }

    fn apply(&mut self, rule: u32, budget: &Budget) -> Result<(), Stop> {
        self.arrival = Some(rule);
        self.now.apply(rule, budget)
    }

    fn skip(&mut self, steps: u64, budget: &Budget) -> Result<(), Stop> {
        self.now.skip(steps, self.input.symbols.len(), budget)
    }

    fn frame(&self) -> Frame {
        let Simulation { machine, state, tapes, .. } = &self.now;
        let arrival = self.arrival.map(|number| {
            let rule = machine.rule(number);
            (rule.from, self.spell(number), labels::tape_label_ending(&machine.parts().symbols, rule))
        });
        let strip = |(number, tape): (usize, &Tape)| {
            let label = if tapes.len() == 1 { "tape".to_owned() } else { format!("tape {}", number + 1) };
            let extent = extent(machine, tape);
            let cell = |offset| symbol(&self.input, tape.get(extent.start + offset as isize));
            Strip::new(StripKind::Store, label, extent.len(), (tape.head() - extent.start) as usize, cell)
        };
        Frame {
            strips: tapes.iter().enumerate().map(strip).collect(),
            ..frame(machine.names(), *state, arrival)
        }
    }

    fn accepts(&self) -> bool {
        self.now.next_rule().is_none() && self.now.machine.accepts_halting_in(self.now.state)
    }
}
