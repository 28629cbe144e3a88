//! A run followed one rule at a time, whatever kind of machine makes it.
//!
//! Each tracer finds the [`Course`] of a run. A [`Walker`] follows it again to make the frames of any part,
//! so a run of any length can be stepped through, and can leave it for another branch.

use std::ops::Range;

use crate::document::{Course, Document, Drawable, Frame, Trace, limits, strong, text};
use crate::theory::budget::{Budget, Stop};

/// A branch that the reader has chosen is followed this many steps further than the run that it leaves.
const LONGEST_BRANCH: u64 = 10_000;

/// A machine part of the way through a run. What a rule's number means is the walker's own affair.
pub(crate) trait Walker {
    /// The rules that apply now.
    fn rules(&self) -> Vec<u32>;

    /// The first of them, which some machines find more quickly.
    fn first_rule(&self) -> Option<u32> {
        self.rules().first().copied()
    }

    fn spell(&self, rule: u32) -> String;

    fn apply(&mut self, rule: u32, budget: &Budget) -> Result<(), Stop>;

    /// Takes this many steps, each by the first rule that applies.
    fn skip(&mut self, steps: u64, budget: &Budget) -> Result<(), Stop> {
        for _ in 0..steps {
            budget.tick()?;
            self.first_rule().map_or(Ok(()), |rule| self.apply(rule, budget))?;
        }
        Ok(())
    }

    /// The configuration, and how the last call of [`Self::apply`] led to it.
    fn frame(&self) -> Frame;

    /// Whether a run that ended here would accept.
    fn accepts(&self) -> bool;
}

/// A walker on a course.
pub(crate) struct Replay<'a> {
    walker: &'a mut dyn Walker,
    course: &'a Course,
    step: u64,
    budget: &'a Budget,
}

impl<'a> Replay<'a> {
    /// The walker must be at its start.
    pub fn new(walker: &'a mut dyn Walker, course: &'a Course, budget: &'a Budget) -> Self {
        Self { walker, course, step: 0, budget }
    }

    fn next_rule(&self) -> Option<u32> {
        let listed = usize::try_from(self.step).ok().and_then(|step| self.course.rules.get(step));
        listed.copied().or_else(|| self.walker.first_rule())
    }

    fn advance_to(&mut self, step: u64) -> Result<(), Stop> {
        while self.step < step {
            // The last step is never skipped, for its rule is shown.
            if self.step >= self.course.rules.len() as u64 && self.step + 1 < step {
                self.walker.skip(step - 1 - self.step, self.budget)?;
                self.step = step - 1;
            }
            self.budget.tick()?;
            self.next_rule().map_or(Ok(()), |rule| self.walker.apply(rule, self.budget))?;
            self.step += 1;
        }
        Ok(())
    }

    /// The frames of those of these steps that the run has. None may be behind the walker.
    pub fn frames(&mut self, steps: Range<u64>, with_choices: bool) -> Result<Vec<Frame>, Stop> {
        let end = steps.end.min(self.course.steps + 1);
        let frame = |step| {
            self.advance_to(step)?;
            self.budget.spend(256)?;
            let verdict = (step == self.course.steps).then(|| self.course.verdict.clone());
            let mut frame = Frame { step, verdict, ..self.walker.frame() };
            let rules = if with_choices { self.walker.rules() } else { Vec::new() };
            let taken = self.next_rule().filter(|_| step < self.course.steps);
            if rules.len() > 1 {
                let choice = |&rule: &u32| (rule, self.walker.spell(rule), Some(rule) == taken);
                frame.choices = rules.iter().take(limits::CHOICES).map(choice).collect();
            }
            Ok(frame)
        };
        (steps.start..end).map(frame).collect()
    }

    /// The course that takes another rule after so many steps, and from there always the first that applies.
    /// `None` if the rule does not apply there.
    pub fn branch(mut self, after: u64, rule: u32) -> Result<Option<Course>, Stop> {
        let mut rules = Vec::new();
        while self.step < after.min(self.course.steps) {
            self.budget.grow(&mut rules, 1)?;
            rules.extend(self.next_rule());
            self.advance_to(self.step + 1)?;
        }
        if !self.walker.rules().contains(&rule) {
            return Ok(None);
        }
        let (mut next, most) = (Some(rule), self.course.steps + LONGEST_BRANCH);
        while let Some(rule) = next.filter(|_| (rules.len() as u64) < most) {
            self.budget.spend(16)?;
            self.walker.apply(rule, self.budget)?;
            rules.push(rule);
            next = self.walker.rules().first().copied().filter(|_| !self.walker.accepts());
        }
        let verdict = match (self.walker.accepts(), next) {
            (true, _) => text![strong("This branch accepts"), "."],
            (false, None) => text![strong("This branch ends"), " without accepting. Another may accept."],
            (false, Some(_)) => text![strong("This branch goes on"), ", and is followed no further."],
        };
        Ok(Some(Course { steps: rules.len() as u64, rules, verdict }))
    }
}

/// Ends the listing with the verdict, and adds the frames that a page holds.
pub(super) fn trace(
    machine: &dyn Drawable,
    walker: &mut dyn Walker,
    course: Course,
    mut listing: Document,
    budget: &Budget,
) -> Result<Trace, Stop> {
    listing.paragraph(course.verdict.clone());
    let (half, end) = (limits::FRAMES / 2, course.steps + 1);
    let mut replay = Replay::new(walker, &course, budget);
    let mut frames = replay.frames(0..half, false)?;
    frames.append(&mut replay.frames(half.max(end.saturating_sub(half))..end, false)?);
    Ok(Trace { diagram: machine.figure(), frames, course, listing })
}
