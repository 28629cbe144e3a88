//! The one object behind files, the REPL, the grader and the tests.

#[cfg(test)]
mod read_back;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::check::answers::asks_for;
use crate::check::mentions::Mention;
use crate::check::scope::{Binding, Environment, Place};
use crate::check::{CheckOptions, Checked, Checker};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::fault::{Fault, Outcome};
use crate::formats;
use crate::interpret::{Event, EventContext, FailedTests, Host, Interpreter, Memory, Permissions};
use crate::ir::{Program, Slot};
use crate::source::{self, SourceFile, Sources};
use crate::syntax::ast::Name;
use crate::theory::budget::Budget;
use crate::types::Type;
use crate::value::Value;

pub const DEFAULT_MAX_STEPS: u64 = 100_000_000;

/// The name of the source in which an `--import` is written.
pub const COMMAND_LINE: &str = "<command line>";

/// How something ended, as an exit status. A worse ending is greater, but for `Refused`, after which nothing ran.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    /// An assertion or a test failed, or a difference was found.
    Failed = 1,
    /// There is an error in the source, an input file or the call.
    Refused = 2,
    /// A run-time error, or a limit.
    Stopped = 3,
}

/// One thing to check and run.
#[derive(Clone, Copy)]
pub enum Input<'a> {
    /// Source text, and what diagnostics call it.
    Text { name: &'a str, text: &'a str },
    /// An editor's text of a file, whose imports are found from its path.
    Unsaved { name: &'a str, path: Option<&'a Path>, text: &'a str },
    /// Source in any encoding, as from standard input.
    Bytes { name: &'a str, bytes: &'a [u8] },
    /// A `.auto` script.
    File(&'a Path),
    /// The machine in a file of any format, as `--import NAME=FILE` binds it.
    Import { name: &'a str, path: &'a Path },
}

/// Cloning is cheap, for every large thing in it is shared.
#[derive(Clone, Debug)]
pub struct Session {
    pub sources: Sources,
    pub environment: Environment,
    memory: Memory,
    pub options: CheckOptions,
    pub max_steps: u64,
    /// Those of the last inputs, if [`CheckOptions::keep_mentions`] asks for them.
    pub mentions: Vec<Mention>,
    /// The files that the last inputs read or looked for.
    pub files_read: Vec<PathBuf>,
    /// The scripts among the last inputs.
    pub scripts: Vec<Arc<SourceFile>>,
}

impl Default for Session {
    fn default() -> Self {
        Self {
            sources: Sources::default(),
            environment: Environment::default(),
            memory: Memory::default(),
            options: CheckOptions::default(),
            max_steps: DEFAULT_MAX_STEPS,
            mentions: Vec::new(),
            files_read: Vec::new(),
            scripts: Vec::new(),
        }
    }
}

impl Session {
    /// Checks the inputs in order, as one program, and keeps the names that they define.
    pub fn check(&mut self, inputs: &[Input<'_>], budget: &Budget) -> (Program, Diagnostics) {
        let mut diagnostics = Diagnostics::default();
        let files: Vec<_> =
            inputs.iter().map(|input| self.source_of(*input, budget, &mut diagnostics)).collect();
        let mut checker = Checker::new(&mut self.sources, &mut self.environment, &self.options, budget);
        self.scripts.clear();
        let texts: Vec<_> = files.iter().flatten().cloned().collect();
        for (input, file) in inputs.iter().zip(files) {
            match (input, file) {
                (_, Err(error)) => diagnostics.push(error),
                (Input::Import { name, path }, _) if texts.iter().any(|text| asks_for(text, name)) => {
                    checker.promise(name, path)
                }
                (Input::Import { name, path }, Ok(file)) => {
                    checker.supply(&Name { text: (*name).to_owned(), span: file.span(0..name.len()) }, path);
                }
                (_, Ok(file)) => {
                    checker.script(&file);
                    self.scripts.push(file);
                }
            }
        }
        let Checked { program, diagnostics: found, mentions, imported } = checker.finish();
        self.mentions = mentions;
        self.files_read = imported;
        self.files_read.extend(self.scripts.iter().filter_map(|script| script.path.clone()));
        diagnostics.append(found);
        (program, diagnostics)
    }

    fn source_of(
        &mut self,
        input: Input<'_>,
        budget: &Budget,
        diagnostics: &mut Diagnostics,
    ) -> Result<Arc<SourceFile>, Diagnostic> {
        match input {
            Input::Text { name, text } => {
                Ok(self.sources.add(name, None, source::normalize(text.to_owned())))
            }
            Input::Unsaved { name, path, text } => {
                Ok(self.sources.add(name, path, source::normalize(text.to_owned())))
            }
            Input::Bytes { name, bytes } => {
                formats::source_from_bytes(bytes.to_vec(), name, None, &mut self.sources, diagnostics)
            }
            Input::File(path) => formats::read_source(path, &mut self.sources, budget, diagnostics),
            Input::Import { name, path } => {
                Ok(self.sources.add(COMMAND_LINE, None, format!("{name}={}", path.display())))
            }
        }
    }

    /// Checks the inputs and, unless there is an error or [`CheckOptions::check_only`], runs them. Inputs
    /// that fail leave the definitions as they were. The only error is [`Fault::Output`].
    pub fn run(&mut self, inputs: &[Input<'_>], budget: &Budget, host: &mut dyn Host) -> Outcome<Status> {
        let before = (self.environment.clone(), self.memory.clone());
        let status = self.check_and_run(inputs, budget, host);
        if !matches!(status, Ok(Status::Success)) {
            (self.environment, self.memory) = before;
        }
        status
    }

    fn check_and_run(
        &mut self,
        inputs: &[Input<'_>],
        budget: &Budget,
        host: &mut dyn Host,
    ) -> Outcome<Status> {
        let (program, diagnostics) = self.check(inputs, budget);
        let context = EventContext { sources: &self.sources, budget };
        let has_errors = diagnostics.has_errors();
        for diagnostic in diagnostics.into_sorted() {
            host.handle(Event::Diagnostic(&diagnostic), context)?;
        }
        if has_errors || self.options.check_only {
            return Ok(if has_errors { Status::Refused } else { Status::Success });
        }
        let permissions =
            Permissions { max_steps: self.max_steps, may_write_files: self.options.confined_to.is_none() };
        self.memory.learn(&program.functions);
        match Interpreter::new(&mut self.memory, &self.sources, budget, permissions, host).run(program) {
            Ok(FailedTests::None) => Ok(Status::Success),
            Ok(FailedTests::ByAssertion) => Ok(Status::Failed),
            Ok(FailedTests::ByError) => Ok(Status::Stopped),
            Err(output @ Fault::Output(_)) => Err(output),
            Err(fault) => {
                let status =
                    if matches!(fault, Fault::Assertion(_)) { Status::Failed } else { Status::Stopped };
                host.handle(Event::Diagnostic(&fault.into_diagnostic("the program")), context)?;
                Ok(status)
            }
        }
    }

    /// Gives a machine, a grammar or a regex a top-level name, and supplies it to a `given` of that name.
    pub fn define(&mut self, name: &str, value: Value) {
        let ty = value.model().unwrap_or_else(|| value.mistyped()).ty();
        let binding = self.bind(name, value, ty);
        self.environment.supplied.insert(name.to_owned(), binding);
    }

    /// Gives any value a top-level name.
    pub fn bind(&mut self, name: &str, value: Value, ty: Type) -> Binding {
        let span = self.sources.add(COMMAND_LINE, None, name.to_owned()).span(0..name.len());
        let binding = Binding { ty, place: Place::Constant(value), span };
        self.environment.scope.values.insert(name.to_owned(), binding.clone());
        binding
    }

    /// Frees the values that a later `let` has hidden for good, which a long session would pile up.
    pub fn forget_shadowed_values(&mut self) {
        let Environment { scope, supplied, captured, .. } = &self.environment;
        let named =
            scope.values.values().chain(supplied.values()).filter_map(|binding| match binding.place {
                Place::Slot(Slot::Global(index)) => Some(index),
                _ => None,
            });
        self.memory.keep_only(&named.chain(captured.iter().copied()).collect());
    }

    /// The value of a top-level name.
    pub fn value(&self, name: &str) -> Option<&Value> {
        match self.environment.scope.values.get(name)? {
            Binding { place: Place::Constant(value), .. } => Some(value),
            Binding { place: Place::Slot(Slot::Global(index)), .. } => self.memory.global(*index),
            Binding { place: Place::Slot(Slot::Local(_)), .. } => None,
        }
    }
}
