//! What grading gives, as plain text and numbers that can pass between processes.

use std::fmt;

use num_traits::ToPrimitive;
use serde::{Deserialize, Serialize};

use super::Finding;
use super::submissions::Submission;
use crate::diagnostic::printable;
use crate::fault::Credit;

/// A score, to two decimals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(from = "f64")]
pub struct Points {
    hundredths: u64,
}

impl Points {
    /// Rounded to the nearest, but never up to all of them.
    pub(crate) fn share(points: u32, credit: &Credit) -> Self {
        let (all, part, whole) = (Self::from(points).hundredths, credit.part.big(), credit.whole.big());
        let nearest = (&*part * all * 2u8 + &*whole).checked_div(&(&*whole * 2u8)).and_then(|it| it.to_u64());
        Self { hundredths: nearest.unwrap_or(0).min(all.saturating_sub(1)) }
    }

    pub fn to_f64(self) -> f64 {
        self.hundredths as f64 / 100.0
    }
}

impl From<u32> for Points {
    fn from(points: u32) -> Self {
        Self { hundredths: 100 * u64::from(points) }
    }
}

impl From<f64> for Points {
    fn from(points: f64) -> Self {
        Self { hundredths: (points * 100.0).round() as u64 }
    }
}

impl std::iter::Sum for Points {
    fn sum<I: Iterator<Item = Self>>(scores: I) -> Self {
        Self { hundredths: scores.map(|score| score.hundredths).sum() }
    }
}

impl fmt::Display for Points {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_f64().fmt(f)
    }
}

/// A whole number has no decimal point, so that what reads it as an integer can.
impl Serialize for Points {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.hundredths % 100 {
            0 => serializer.serialize_u64(self.hundredths / 100),
            _ => serializer.serialize_f64(self.to_f64()),
        }
    }
}

/// The tests of an exercise, in order.
pub struct Rubric(pub Vec<Criterion>);

#[derive(Clone)]
pub struct Criterion {
    pub name: String,
    pub points: u32,
    /// Its feedback is for the teacher alone.
    pub is_hidden: bool,
}

/// How a submission did in one test.
#[derive(Clone, Deserialize, Serialize)]
pub struct Mark {
    pub passed: bool,
    /// What it has earned though it has not passed.
    pub partial: Points,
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
    /// What was marked where there was a choice, and which answers were computed.
    pub notes: Vec<String>,
}

impl Rubric {
    pub fn total(&self) -> u64 {
        self.0.iter().map(|test| u64::from(test.points)).sum()
    }
}

impl Mark {
    pub fn failed(feedback: impl Into<String>) -> Self {
        Self { passed: false, partial: Points::default(), feedback: feedback.into() }
    }

    pub fn passed(feedback: impl Into<String>) -> Self {
        Self { passed: true, ..Self::failed(feedback) }
    }

    pub fn score(&self, test: &Criterion) -> Points {
        if self.passed { test.points.into() } else { self.partial }
    }
}

impl<'s> Grade<'s> {
    pub fn new(submission: &'s Submission) -> Self {
        Self { submission, marks: Vec::new(), remarks: Vec::new(), notes: Vec::new() }
    }

    pub fn add(&mut self, finding: Finding) {
        match finding {
            Finding::Reading { remarks, notes } => (self.remarks, self.notes) = (remarks, notes),
            Finding::Mark(mark) => self.marks.push(mark),
        }
    }

    pub fn by_test<'a>(&'a self, rubric: &'a Rubric) -> impl Iterator<Item = (&'a Criterion, &'a Mark)> {
        rubric.0.iter().zip(&self.marks)
    }

    pub fn score(&self, rubric: &Rubric) -> Points {
        self.by_test(rubric).map(|(test, mark)| mark.score(test)).sum()
    }

    pub fn passed_all(&self) -> bool {
        self.marks.iter().all(|mark| mark.passed)
    }

    /// The lines that its student may be shown. Tests that are told the same share a line.
    pub fn feedback(&self, rubric: &Rubric) -> Vec<String> {
        let mut groups: Vec<(Vec<&str>, &str)> = Vec::new();
        for (test, mark) in self.by_test(rubric).filter(|(_, mark)| !mark.feedback.is_empty()) {
            let feedback = match (test.is_hidden, mark.passed) {
                (false, _) => &mark.feedback,
                (true, false) => "the feedback is hidden",
                (true, true) => continue,
            };
            match groups.iter_mut().find(|(_, said)| *said == feedback) {
                Some((tests, _)) => tests.push(&test.name),
                None => groups.push((vec![&test.name], feedback)),
            }
        }
        let mut lines: Vec<String> = (groups.iter())
            .map(|(tests, said)| {
                if tests.len() == rubric.0.len() {
                    (*said).to_owned()
                } else {
                    format!("{}: {said}", tests.join(", "))
                }
            })
            .collect();
        // A warning may be the cause of lost points; beside full marks it is noise.
        let remarks = self.remarks.iter().filter(|remark| remark.is_error || !self.passed_all());
        let unsaid = remarks.filter(|remark| !groups.iter().any(|(_, said)| said.contains(&remark.line)));
        lines.extend(unsaid.map(|remark| remark.line.clone()));
        lines.iter().chain(&self.notes).map(|line| line.chars().map(printable).collect()).collect()
    }
}

/// One submission of `--format json`.
#[derive(Serialize)]
pub struct Entry<'a> {
    pub name: &'a str,
    pub path: String,
    pub score: Points,
    pub max_score: u64,
    pub tests: Vec<EntryTest<'a>>,
    pub diagnostics: Vec<&'a str>,
    pub notes: Vec<&'a str>,
}

#[derive(Serialize)]
pub struct EntryTest<'a> {
    pub name: &'a str,
    pub passed: bool,
    pub score: Points,
    pub max_score: u32,
    pub feedback: &'a str,
    pub hidden: bool,
}

impl<'a> Entry<'a> {
    pub fn new(rubric: &'a Rubric, grade: &'a Grade<'_>) -> Self {
        let tests = grade.by_test(rubric).map(|(test, mark)| EntryTest {
            name: &test.name,
            passed: mark.passed,
            score: mark.score(test),
            max_score: test.points,
            feedback: &mark.feedback,
            hidden: test.is_hidden,
        });
        Self {
            name: &grade.submission.name,
            path: grade.submission.path.display().to_string(),
            score: grade.score(rubric),
            max_score: rubric.total(),
            tests: tests.collect(),
            notes: grade.notes.iter().map(String::as_str).collect(),
            diagnostics: grade.remarks.iter().map(|remark| remark.framed.as_str()).collect(),
        }
    }
}
