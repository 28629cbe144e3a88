//! A whole run of a file: each statement with what it gave.

use super::Document;

#[derive(Clone, Debug, Default)]
pub(crate) struct Report {
    /// The name of the file.
    pub title: String,
    /// What the checker said before the run.
    pub problems: Vec<Problem>,
    pub statements: Vec<Statement>,
    /// What follows the last statement.
    pub closing: Document,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Statement {
    /// Those that stand above it.
    pub comments: Document,
    /// `None` for an import that the command line asks for.
    pub line: Option<usize>,
    pub source: String,
    /// Its value, its working, or what it printed.
    pub output: Document,
    pub problems: Vec<Problem>,
    pub verdicts: Vec<Verdict>,
}

/// A diagnostic.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub is_error: bool,
    /// As a terminal shows it, without colour.
    pub text: String,
}

/// How a test or an assertion came out.
#[derive(Clone, Debug)]
pub(crate) struct Verdict {
    /// `None` for an assertion outside any test, which has a verdict only if it holds.
    pub test: Option<String>,
    pub points: u64,
    pub passed: bool,
}

impl Verdict {
    pub fn describe(&self) -> &'static str {
        match (&self.test, self.passed) {
            (None, _) => "✓ holds",
            (Some(_), true) => "✓ passed",
            (Some(_), false) => "✗ failed",
        }
    }
}

impl Report {
    /// Each test, with the position of its statement.
    pub fn tests(&self) -> impl Iterator<Item = (usize, &str, &Verdict)> {
        self.statements.iter().enumerate().flat_map(|(position, statement)| {
            let verdicts = statement.verdicts.iter();
            verdicts.filter_map(move |verdict| Some((position, verdict.test.as_deref()?, verdict)))
        })
    }

    /// A sentence on the tests, if there are any.
    pub fn score(&self) -> Option<String> {
        let total = |wanted: fn(&Verdict) -> bool| {
            let verdicts = self.tests().map(|(.., verdict)| verdict).filter(|verdict| wanted(verdict));
            verdicts.fold((0, 0), |(count, points), verdict| (count + 1, points + u128::from(verdict.points)))
        };
        let ((passed, earned), (all, possible)) = (total(|verdict| verdict.passed), total(|_| true));
        let tests = format!("{passed} of {all} {} passed", if all == 1 { "test" } else { "tests" });
        let is_weighted = self.tests().any(|(.., verdict)| verdict.points != 1);
        let points = if is_weighted { format!(", for {earned} of {possible} points") } else { String::new() };
        (all > 0).then(|| format!("{tests}{points}."))
    }
}
