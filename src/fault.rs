//! What ends an evaluation early.

use std::io;

use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::theory::budget::Stop;
use crate::value::{Int, Value};

pub type Outcome<T> = Result<T, Fault>;

#[derive(Debug)]
pub enum Fault {
    /// A run-time error. One that has no label is placed at the innermost expression.
    Error(Diagnostic),
    /// A limit was reached; the interpreter adds the operation and its place.
    Stop(Stop),
    Assertion(Box<FailedAssertion>),
    /// `credit`, which ends a test well or badly.
    Credit(Box<Credit>),
    /// What was printed could not be written, as when a pipe is closed.
    Output(io::Error),
}

#[derive(Debug)]
pub struct FailedAssertion {
    pub diagnostic: Diagnostic,
    /// The text after the comma.
    pub reason: Option<String>,
    pub finding: Finding,
}

/// The share of its points that a test has earned.
#[derive(Debug)]
pub struct Credit {
    pub part: Int,
    pub whole: Int,
    pub span: Span,
    /// What kept the part from being more, if the grader has looked into that.
    pub shortfall: Option<Finding>,
}

impl Credit {
    pub fn is_full(&self) -> bool {
        self.part >= self.whole && self.whole > Int::Small(0)
    }
}

/// The innermost question whose answer made an assertion fail.
#[derive(Debug)]
pub struct Finding {
    pub span: Span,
    /// The built-in or operator that was asked, or `""` for any other `bool`.
    pub question: &'static str,
    pub answer: bool,
    pub operands: Vec<Operand>,
    pub evidence: Option<Evidence>,
    /// What lies behind it, in a function or on the sides of an `or`, if the grader has looked into that.
    pub causes: Vec<Finding>,
}

#[derive(Debug)]
pub struct Operand {
    pub span: Span,
    pub value: Value,
}

/// Why a question that was asserted has the answer `false`.
#[derive(Clone, Debug)]
pub enum Evidence {
    /// The shortest word that the argument at index `has` has and the other one lacks.
    OnlyIn { has: usize, word: String },
    /// A sentence.
    Note(String),
}

impl From<Diagnostic> for Fault {
    fn from(diagnostic: Diagnostic) -> Self {
        Fault::Error(diagnostic)
    }
}

impl From<Stop> for Fault {
    fn from(stop: Stop) -> Self {
        Fault::Stop(stop)
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        Fault::Output(error)
    }
}

impl Fault {
    /// The report of a fault that happened during `operation`, a phrase such as `` `minimize` ``.
    pub fn into_diagnostic(self, operation: &str) -> Diagnostic {
        match self {
            Fault::Error(diagnostic) => diagnostic,
            Fault::Stop(stop) => stopped(&stop, operation),
            Fault::Assertion(failure) => failure.diagnostic,
            Fault::Credit(credit) => {
                Diagnostic::error(Code::InvalidArgument, "`credit` stands in a test of an answer")
                    .at(credit.span, "there are no points to give here")
            }
            Fault::Output(error) => {
                Diagnostic::error(Code::UnwritableFile, format!("cannot write the output: {}", cause(&error)))
            }
        }
    }
}

/// Names the operation, the limit, and the way to raise it.
pub fn stopped(stop: &Stop, operation: &str) -> Diagnostic {
    match stop {
        Stop::Interrupted => Diagnostic::error(Code::Interrupted, format!("{operation} was interrupted")),
        Stop::Time(limit) => Diagnostic::error(
            Code::Limit,
            format!("{operation} passed the time limit of {} s", limit.as_secs_f64()),
        )
        .help("raise the limit with `--timeout SECONDS`"),
        Stop::Memory(limit) => Diagnostic::error(
            Code::Limit,
            format!("{operation} needs more than the memory limit of {}", size(*limit)),
        )
        .help("raise the limit with `--max-memory SIZE`, as in `--max-memory 8G`"),
        Stop::TooMany(things) => {
            Diagnostic::error(Code::Limit, format!("{operation} needs too many {things}")).note(
                "they are numbered in 32 bits, so no `--max-memory` allows more than about four billion",
            )
        }
    }
}

/// A number of bytes as `--max-memory` takes it.
fn size(bytes: usize) -> String {
    let (unit, name) = [(1 << 30, "G"), (1 << 20, "M"), (1 << 10, "K")]
        .into_iter()
        .find(|&(unit, _)| bytes >= unit)
        .unwrap_or((1, " bytes"));
    format!("{}{name}", (bytes as f64 / unit as f64 * 10.0).round() / 10.0)
}

/// The system's reason, without its error number.
pub fn cause(error: &io::Error) -> String {
    // Windows has its own words for a missing file, and ends each cause in a full stop.
    if error.kind() == io::ErrorKind::NotFound {
        return "no such file or directory".to_owned();
    }
    let text = error.to_string();
    let reason = text.split(" (os error").next().unwrap_or(&text).trim_end_matches('.');
    let mut characters = reason.chars();
    characters.next().map_or_else(String::new, |first| first.to_lowercase().chain(characters).collect())
}
