//! What grading gives, as plain text and numbers that can pass between processes.

use serde::{Deserialize, Serialize};

use super::Finding;
use super::submissions::Submission;

/// The tests of an exercise, in order.
pub struct Rubric(pub Vec<Criterion>);

#[derive(Clone)]
pub struct Criterion {
    pub name: String,
    pub points: u32,
}

/// How a submission did in one test.
#[derive(Clone, Deserialize, Serialize)]
pub struct Mark {
    pub passed: bool,
    /// One line, which is empty if there is nothing to say.
    pub feedback: String,
}

/// An error or a warning in a submission's own text.
#[derive(Clone, Deserialize, Serialize)]
pub struct Remark {
    pub is_error: bool,
    pub line: String,
    /// With the source that it points at.
    pub framed: String,
}

pub struct Grade<'a> {
    pub submission: &'a Submission,
    /// One for each test.
    pub marks: Vec<Mark>,
    pub remarks: Vec<Remark>,
}

impl Rubric {
    pub fn total(&self) -> u64 {
        self.0.iter().map(|test| u64::from(test.points)).sum()
    }
}

impl Mark {
    pub fn failed(feedback: impl Into<String>) -> Self {
        Self { passed: false, feedback: feedback.into() }
    }

    pub fn score(&self, test: &Criterion) -> u32 {
        if self.passed { test.points } else { 0 }
    }
}

impl<'s> Grade<'s> {
    pub fn new(submission: &'s Submission) -> Self {
        Self { submission, marks: Vec::new(), remarks: Vec::new() }
    }

    pub fn add(&mut self, finding: Finding) {
        match finding {
            Finding::Remarks(remarks) => self.remarks = remarks,
            Finding::Mark(mark) => self.marks.push(mark),
        }
    }

    pub fn by_test<'a>(&'a self, rubric: &'a Rubric) -> impl Iterator<Item = (&'a Criterion, &'a Mark)> {
        rubric.0.iter().zip(&self.marks)
    }

    pub fn score(&self, rubric: &Rubric) -> u64 {
        self.by_test(rubric).map(|(test, mark)| u64::from(mark.score(test))).sum()
    }

    pub fn passed_all(&self) -> bool {
        self.marks.iter().all(|mark| mark.passed)
    }
}
