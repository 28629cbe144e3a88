//! The session that other Rust programs use. Everything public here is promised for good.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use crate::diagnostic::{self, Style};
use crate::fault::Outcome;
use crate::interpret::{Event, EventContext};
use crate::session::{self, Input, Status};
use crate::theory::budget::Budget;
use crate::theory::finite::{Dfa, Nfa};
use crate::types::Type;
use crate::value::regular::Regular;
use crate::value::{Model, Value};
use crate::{print, render};

/// The width of a working in an [`Output`].
const WIDTH: usize = 100;

/// Runs programs, and keeps their definitions from one to the next, as the REPL does.
///
/// A program can read and write files, by `import` and `save`. Cloning a session is cheap.
#[derive(Clone, Debug, Default)]
pub struct Session(session::Session);

/// What a program printed.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Output {
    /// What the `auto` command would write to standard output.
    pub text: String,
    /// The errors and warnings, in order.
    pub diagnostics: Vec<Diagnostic>,
}

/// A program had an error, or an assertion failed. The session is as it was before.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Error {
    /// What was printed up to then. At least one of its diagnostics is an error.
    pub output: Output,
}

/// An error or a warning. It displays as the `auto` command shows it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it is an error, and not a warning.
    pub is_error: bool,
    /// Its stable code, such as `unknown-state`.
    pub code: &'static str,
    /// One line that says what is wrong.
    pub message: String,
    /// Its line and column, from 1, unless it is about a whole file.
    pub position: Option<(usize, usize)>,
    rendered: String,
}

impl Session {
    /// A session in which nothing is defined.
    pub fn new() -> Self {
        Self::default()
    }

    /// Checks a program, then runs it. Its paths are relative to the current folder.
    pub fn run(&mut self, source: &str, budget: &Budget) -> Result<Output, Error> {
        self.collect(Input::Text { name: "<input>", text: source }, budget)
    }

    /// Checks a `.auto` file, then runs it.
    pub fn run_file(&mut self, path: impl AsRef<Path>, budget: &Budget) -> Result<Output, Error> {
        self.collect(Input::File(path.as_ref()), budget)
    }

    /// The value of a name whose type is `dfa`. A large one that the program never looked at is built now, with no limit.
    pub fn dfa(&self, name: &str) -> Option<Arc<Dfa>> {
        if let Regular::Dfa(dfa) = self.machine(name, Type::DFA)? { Some(dfa) } else { None }
    }

    /// The value of a name whose type is `nfa`, built as for [`Self::dfa`].
    pub fn nfa(&self, name: &str) -> Option<Arc<Nfa>> {
        if let Regular::Nfa(nfa) = self.machine(name, Type::NFA)? { Some(nfa) } else { None }
    }

    fn machine(&self, name: &str, ty: Type) -> Option<Regular> {
        let Value::Regular(machine) = self.0.value(name)? else { return None };
        (machine.ty() == ty).then(|| machine.explicit(&Budget::default()).ok())?
    }

    fn collect(&mut self, input: Input<'_>, budget: &Budget) -> Result<Output, Error> {
        let mut output = Output::default();
        let mut add = |event: Event<'_>, context: EventContext<'_>| output.add(event, context);
        match self.0.run(&[input], budget, &mut add) {
            Ok(Status::Success) => Ok(output),
            _ => Err(Error { output }),
        }
    }
}

impl Output {
    pub(crate) fn add(&mut self, event: Event<'_>, context: EventContext<'_>) -> Outcome<()> {
        let Output { text, diagnostics } = self;
        let mut line = |line: &str| text.extend([line, "\n"]);
        match event {
            Event::Value(value) => line(&print::to_string(value, context.budget)?),
            Event::Line(printed) => line(printed),
            Event::Document(document) | Event::Working(document, Value::Nothing) => {
                line(render::text::render(document, WIDTH).trim_end())
            }
            Event::Working(document, result) => {
                line(&format!("{}\n", render::text::render(document, WIDTH).trim_end()));
                line(&print::to_string(result, context.budget)?);
            }
            Event::Diagnostic(found) => {
                let position = found.span().map(|span| context.sources.get(span.file).position(span.start()));
                diagnostics.push(Diagnostic {
                    is_error: found.is_error(),
                    code: found.code.name(),
                    message: found.message.clone(),
                    position: position.map(|position| (position.line, position.column)),
                    rendered: diagnostic::render(found, context.sources, Style::Plain, false),
                });
            }
            Event::Begun(_) | Event::Finished(..) | Event::Defined(..) | Event::Test(_) => {}
        }
        Ok(())
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.rendered)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.output.diagnostics.iter().filter(|it| it.is_error).try_for_each(|error| error.fmt(f))
    }
}

impl std::error::Error for Error {}
