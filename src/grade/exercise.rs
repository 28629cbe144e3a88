//! An exercise, checked, and run as far as it goes with no answer.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::archives::Archives;
use super::feedback::ObservedCalls;
use super::marks::Rubric;
use super::steps::{Given, Role, Runner, Steps};
use crate::diagnostic::{self, Code, Diagnostic, Style};
use crate::fault::Fault;
use crate::formats::Format;
use crate::interpret::{EventContext, Memory, Permissions};
use crate::session::{Input, Session};
use crate::source::Sources;
use crate::theory::budget::Budget;
use crate::types::Type;

pub struct Exercise {
    pub(crate) sources: Sources,
    pub(crate) steps: Steps,
    /// The names that a submission must supply, in order.
    pub(crate) names: Vec<String>,
    /// The files that it imports, and last its own.
    pub(crate) files: Vec<PathBuf>,
    pub(crate) permissions: Permissions,
    /// What the statements that need no answer have left. Each submission starts from here.
    pub(crate) memory: Memory,
    pub(crate) calls: ObservedCalls,
    /// How many of the budget's steps one test may take.
    pub(crate) steps_of_a_test: u64,
    pub(crate) archives: Arc<Archives>,
}

/// What a fast machine does in about a second. A limit on steps falls at the same point on every machine.
pub(crate) const STEPS_IN_A_SECOND: u64 = 100_000_000;
pub(crate) const DEFAULT_SECONDS: u64 = 10;

impl Exercise {
    /// Reads it from the budget's world. The error is its diagnostics, as the command shows them.
    pub fn load(path: &Path, budget: &Budget) -> Result<Self, String> {
        let (exercise, diagnostics, sources) = Self::prepare(Session::default(), &[], path, budget);
        let shown = |found| diagnostic::render(found, &sources, Style::Plain, false);
        exercise.ok_or_else(|| diagnostics.iter().map(shown).collect())
    }

    /// There is no exercise if any of the diagnostics is an error.
    pub(crate) fn prepare(
        mut session: Session,
        imports: &[Input<'_>],
        path: &Path,
        budget: &Budget,
    ) -> (Option<Self>, Vec<Diagnostic>, Sources) {
        if Format::is_foreign(path) {
            return (
                None,
                vec![not_an_exercise(path, Code::UnknownFormat, "is not a `.auto` script")],
                Sources::default(),
            );
        }
        session.options.check_only = true;
        let (program, diagnostics) = session.check(&[imports, &[Input::File(path)]].concat(), budget);
        let has_errors = diagnostics.has_errors();
        let mut diagnostics = diagnostics.into_sorted();
        let exercise = (!has_errors)
            .then(|| Self::new(path, &session, Steps::new(program, true), budget))
            .and_then(|made| made.map_err(|error| diagnostics.push(error)).ok());
        diagnostics.extend(exercise.iter().flat_map(Self::open_alphabets));
        (exercise, diagnostics, session.sources)
    }

    fn new(path: &Path, session: &Session, steps: Steps, budget: &Budget) -> Result<Self, Diagnostic> {
        if let Some(span) = steps.steps.iter().find_map(|step| step.dependencies.hole) {
            let error =
                Diagnostic::error(Code::Syntax, "to be graded, a `given` stands at the top level of a file");
            return Err(error.at(span, "inside a block").help("move it out of the block"));
        }
        let mut names: Vec<String> = Vec::new();
        for name in givens(&steps).map(|given| &given.wanted.name) {
            if !names.iter().any(|known| known == name) {
                names.push(name.to_owned());
            }
        }
        if names.is_empty() {
            let error =
                not_an_exercise(path, Code::MissingGiven, "has no `given` for a submission to supply");
            return Err(error.help("say what the students hand in, as in `given dfa Answer`"));
        }
        if !steps.steps.iter().any(|step| matches!(step.role, Role::Test(_))) {
            let error =
                not_an_exercise(path, Code::InvalidArgument, "has no `test`, and so no points to give");
            return Err(error
                .help("put the assertions in tests, as in `test \"language\" 3 { assert Answer == /a*/ }`"));
        }

        let permissions = Permissions { max_steps: session.max_steps, may_write_files: true };
        let mut runner = Runner::new(&steps, EventContext { sources: &session.sources, budget }, permissions);
        let mut calls = ObservedCalls::default();
        // A test that fails whatever the answer is would cost the whole class its points.
        for step in steps.steps.iter().filter(|step| !step.dependencies.needs_answer()) {
            let is_full_credit = |fault: &Fault| matches!(fault, Fault::Credit(credit) if credit.is_full());
            let outcome = runner
                .run(step, &mut calls)
                .or_else(|fault| if is_full_credit(&fault) { Ok(()) } else { Err(fault) });
            outcome.map_err(|fault| {
                fault
                    .into_diagnostic("the exercise")
                    .note("this depends on no submission, so nothing was graded")
            })?;
        }
        let Runner { memory, .. } = runner;
        let files =
            session.files_read.iter().filter_map(|file| budget.world().canonical(file).ok()).collect();
        Ok(Self {
            sources: session.sources.clone(),
            steps,
            names,
            files,
            permissions,
            memory,
            calls,
            steps_of_a_test: DEFAULT_SECONDS * STEPS_IN_A_SECOND,
            archives: Arc::default(),
        })
    }

    /// With no alphabet in force, an answer's own symbols decide which words are tried on it. That is wrong
    /// against a function, which brings no symbols, and for a Turing machine, which brings its tape's.
    fn open_alphabets(&self) -> impl Iterator<Item = Diagnostic> {
        let is_misled = |given: &&Given| {
            let mut dependencies = self.steps.steps.iter().map(|step| &step.dependencies);
            given.wanted.alphabet.is_none()
                && given.wanted.ty.is_model()
                && dependencies.any(|dependencies| {
                    dependencies.reads.contains(&given.slot)
                        && !dependencies.bounds.is_empty()
                        && (dependencies.passes_function || given.wanted.ty == Type::TM)
                })
        };
        self.givens().filter(is_misled).map(|given| {
            Diagnostic::warning(
                Code::InferredAlphabet,
                "each submission's own symbols will decide which words are tried",
            )
            .at(given.wanted.span, "no alphabet is in force here")
            .help("state the exercise's alphabet above it, as in `alphabet { a, b }`")
        })
    }

    pub fn rubric(&self) -> Rubric {
        let tests = self.steps.steps.iter().filter_map(|step| match &step.role {
            Role::Test(test) => Some(test.clone()),
            _ => None,
        });
        Rubric(tests.collect())
    }

    pub(crate) fn givens(&self) -> impl Iterator<Item = &Given> {
        givens(&self.steps)
    }

    /// The name of the `given` in a slot.
    pub(crate) fn name_in(&self, slot: usize) -> Option<&str> {
        self.givens().find(|given| given.slot == slot).map(|given| given.wanted.name.as_str())
    }
}

fn givens(steps: &Steps) -> impl Iterator<Item = &Given> {
    steps.steps.iter().filter_map(|step| if let Role::Given(given) = &step.role { Some(given) } else { None })
}

fn not_an_exercise(path: &Path, code: Code, fault: &str) -> Diagnostic {
    Diagnostic::error(code, format!("the exercise `{}` {fault}", path.display()))
        .about_file(path.display().to_string())
        .note("the exercise comes first: `auto grade EXERCISE SUBMISSION…`")
}
