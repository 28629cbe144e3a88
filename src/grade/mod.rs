//! Marking submissions against an exercise, in this process and from the files of any world.
//!
//! An [`Exercise`] is prepared once. The [`submissions`] are found by their `names`, also inside `archives`. Of
//! each, the `files` are listed, the `answers` are read, the `marking` is done and the `feedback` is worded,
//! which gives the [`marks`].

mod answers;
mod archives;
mod exercise;
mod feedback;
mod files;
mod marking;
pub mod marks;
mod names;
mod origins;
mod steps;
mod strays;
pub mod submissions;

use std::sync::Arc;

use self::answers::Answers;
use self::archives::Unpacked;
pub use self::exercise::Exercise;
pub(crate) use self::exercise::{DEFAULT_SECONDS, STEPS_IN_A_SECOND};
use self::files::Files;
use self::marks::{Grade, Mark, Remark};
use self::submissions::Submission;
use crate::fault::Outcome;
use crate::theory::budget::Budget;

/// What is known of a submission, in order: what reading it turned up, and then a mark for each test.
#[derive(serde::Deserialize, serde::Serialize)]
pub enum Finding {
    Reading { remarks: Vec<Remark>, notes: Vec<String> },
    Mark(Mark),
}

impl Exercise {
    /// Grades a file, a folder or a zip file of the budget's world.
    pub fn grade<'a>(&self, submission: &'a Submission, budget: &Budget) -> Grade<'a> {
        let mut grade = Grade::new(submission);
        let mut keep = |finding| {
            grade.add(finding);
            Ok(())
        };
        self.grade_stepwise(submission, budget, &mut keep).expect("only handing over can fail");
        grade
    }

    /// Hands over each finding as soon as it is known, so that a later crash cannot lose it.
    pub(crate) fn grade_stepwise(
        &self,
        submission: &Submission,
        budget: &Budget,
        hand_over: &mut dyn FnMut(Finding) -> Outcome<()>,
    ) -> Outcome<()> {
        let world = Arc::new(Unpacked { outer: budget.shared_world(), archives: self.archives.clone() });
        let files = Files::of(submission, self, &world);
        let Answers { each, remarks, notes } = Answers::read(&files, self, &budget.clone().with_world(world));
        hand_over(Finding::Reading { remarks, notes })?;
        marking::mark(self, &each, budget, &mut |mark| hand_over(Finding::Mark(mark)))
    }
}
