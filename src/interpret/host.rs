//! Where a program's output goes: a terminal, a report, a grader or a test.

use std::sync::Arc;
use std::time::Duration;

use crate::diagnostic::Diagnostic;
use crate::document::Document;
use crate::fault::{FailedAssertion, Outcome};
use crate::library::KnownProofs;
use crate::source::{Sources, Span};
use crate::theory::budget::Budget;
use crate::value::Value;
use crate::value::proof::Proof;

pub trait Host {
    fn handle(&mut self, event: Event<'_>, context: EventContext<'_>) -> Outcome<()>;

    /// Whether it is the grader's. Then a failure is looked into for its cause, and a function that stands for
    /// a language is not asked about a word outside the alphabet.
    fn is_grading(&self) -> bool {
        false
    }

    /// Is told what each call of a built-in gave, which is `Nothing` if it failed. The grader finds in
    /// these the word that a test failed on.
    fn observe(&mut self, _builtin: &'static str, _site: Span, _arguments: &[Value], _result: &Value) {}

    /// Where verdicts are kept for later runs, if they are.
    fn known_proofs(&self) -> Option<Arc<KnownProofs>> {
        None
    }

    /// Is told how far each call of `prove` or `unrefuted` got.
    fn proof(&mut self, _site: Span, _proof: &Proof) {}
}

impl<F: FnMut(Event<'_>, EventContext<'_>) -> Outcome<()>> Host for F {
    fn handle(&mut self, event: Event<'_>, context: EventContext<'_>) -> Outcome<()> {
        self(event, context)
    }
}

/// What a host needs to show an event.
#[derive(Clone, Copy)]
pub struct EventContext<'a> {
    pub sources: &'a Sources,
    pub budget: &'a Budget,
}

#[derive(Clone, Copy)]
pub enum Event<'a> {
    /// A top-level statement starts.
    Begun(Span),
    /// It has ended, well or badly, after so long.
    Finished(Span, Duration),
    /// A top-level statement has given a name to a value.
    Defined(&'a str, &'a Value),
    /// The value of an expression statement.
    Value(&'a Value),
    /// A line of `print`.
    Line(&'a str),
    /// A trace.
    Document(&'a Document),
    /// What `explain` shows, and the result that it ends in.
    Working(&'a Document, &'a Value),
    Test(&'a TestResult),
    Diagnostic(&'a Diagnostic),
}

#[derive(Debug)]
pub struct TestResult {
    pub name: String,
    pub points: u32,
    /// Why it failed, if it did. The host gets this as a [`Event::Diagnostic`] too.
    pub failure: Option<Diagnostic>,
    /// The details, if that was an assertion.
    pub assertion: Option<Box<FailedAssertion>>,
}
