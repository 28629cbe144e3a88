//! Marking submissions against an exercise, in this process and from the files of any world.
//!
//! An [`Exercise`] is prepared once. For each of the [`submissions`], its `answers` are read, the `marking`
//! is done and the `feedback` is worded, which gives the [`marks`].

mod answers;
mod exercise;
mod feedback;
mod marking;
pub mod marks;
mod origins;
mod steps;
pub mod submissions;

use std::path::Path;

use self::answers::Answers;
pub use self::exercise::Exercise;
use self::marks::{Grade, Mark, Remark};
use self::submissions::Submission;
use crate::fault::Outcome;
use crate::theory::budget::Budget;

/// What is known of a submission, in order: its remarks, and then a mark for each test.
#[derive(serde::Deserialize, serde::Serialize)]
pub enum Finding {
    Remarks(Vec<Remark>),
    Mark(Mark),
}

impl Exercise {
    /// Grades a file or a folder of the budget's world.
    pub fn grade<'a>(&self, submission: &'a Submission, budget: &Budget) -> Grade<'a> {
        let mut grade = Grade::new(submission);
        let mut keep = |finding| {
            grade.add(finding);
            Ok(())
        };
        self.grade_stepwise(&submission.path, budget, &mut keep).expect("only handing over can fail");
        grade
    }

    /// Hands over each finding as soon as it is known, so that a later crash cannot lose it.
    pub(crate) fn grade_stepwise(
        &self,
        submission: &Path,
        budget: &Budget,
        hand_over: &mut dyn FnMut(Finding) -> Outcome<()>,
    ) -> Outcome<()> {
        let mut answers = Answers::read(submission, self, budget);
        hand_over(Finding::Remarks(std::mem::take(&mut answers.remarks)))?;
        marking::mark(self, &answers, budget, &mut |mark| hand_over(Finding::Mark(mark)))
    }
}
