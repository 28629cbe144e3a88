//! A session as another language's binding needs it: values in and out, and output with pictures.
//!
//! The Python package is its one user. It is no part of the API.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::api::Output;
use crate::fault::Outcome;
use crate::formats::{self, Format};
use crate::interpret::{Event, EventContext};
use crate::report::Recorder;
use crate::session::{self, Input, Status};
use crate::theory::budget::Budget;
use crate::types::Type;
use crate::value::Value;
use crate::{cli, library, print, render};

/// A value, as plain data where it is that.
pub enum Data {
    /// `none`, or no value at all.
    None,
    /// `true` or `false`.
    Bool(bool),
    /// A whole number of any size, in hexadecimal.
    Int(String),
    /// A string.
    String(String),
    /// A list.
    List(Vec<Data>),
    /// Anything else.
    Object(Object),
}

/// A machine, a grammar, a regex, a tree, a run or a proof.
#[derive(Clone)]
pub struct Object(Value, Type);

impl Data {
    fn of(value: &Value) -> Self {
        let ty = match value {
            Value::Nothing | Value::None | Value::Function(_) => return Data::None,
            Value::Bool(it) => return Data::Bool(*it),
            Value::Int(it) => return Data::Int(it.big().to_str_radix(16)),
            Value::String(it) => return Data::String(it.to_string()),
            Value::List(items) => return Data::List(items.iter().map(Data::of).collect()),
            Value::Op(_) => Type::OP,
            Value::Tree(_) => Type::TREE,
            Value::Run(_) => Type::RUN,
            Value::Proof(_) => Type::PROOF,
            other => other.model().unwrap_or_else(|| other.mistyped()).ty(),
        };
        Data::Object(Object(value.clone(), ty))
    }
}

impl Object {
    /// Its type, as a program names it.
    pub fn type_name(&self) -> String {
        self.1.to_string()
    }

    /// Whether it stands for a set of words.
    pub fn is_language(&self) -> bool {
        self.1.class().is_some() || self.1 == Type::LANGUAGE
    }

    /// A few words on what it is.
    pub fn summary(&self) -> String {
        print::describe(&self.0)
    }

    /// As the command prints it, unless a limit is reached.
    pub fn text(&self, budget: &Budget) -> Option<String> {
        print::to_string(&self.0, budget).ok()
    }

    /// Its picture, unless it has none or is too large.
    pub fn svg(&self, budget: &Budget) -> Option<String> {
        let mut picture = Vec::new();
        formats::write(&self.0, Format::Svg, &mut picture, budget).ok()?;
        String::from_utf8(picture).ok()
    }
}

/// What a run should give.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    /// What it prints.
    Text,
    /// Its last value, which is then not printed.
    Value,
    /// A page with its report.
    Page,
}

/// How a run went.
pub struct Ran {
    /// Whether it ended with no error and no failed assertion.
    pub succeeded: bool,
    /// What it printed, and its diagnostics.
    pub output: Output,
    /// The value or the page, if one was wanted.
    pub result: Data,
}

/// Keeps definitions from one run to the next.
#[derive(Default)]
pub struct Session(session::Session);

impl Session {
    /// Runs source text, or with `is_path` the file that it names. The `arguments` are names only for this run.
    pub fn run(
        &mut self,
        source: &str,
        is_path: bool,
        arguments: &[(String, Object)],
        wanted: Wanted,
        budget: &Budget,
    ) -> Ran {
        let hidden = Vec::from_iter(
            arguments.iter().map(|(name, _)| self.0.environment.scope.values.get(name).cloned()),
        );
        for (name, Object(value, ty)) in arguments {
            self.0.bind(name, value.clone(), *ty);
        }
        let input = if is_path {
            Input::File(source.as_ref())
        } else {
            Input::Text { name: "<input>", text: source }
        };
        let (mut output, mut result) = (Output::default(), Data::None);
        let mut collect = |event: Event<'_>, context: EventContext<'_>| -> Outcome<()> {
            match event {
                Event::Value(value) if wanted == Wanted::Value => result = Data::of(value),
                Event::Value(_) | Event::Document(_) | Event::Working(..) if wanted == Wanted::Page => {}
                _ => output.add(event, context)?,
            }
            Ok(())
        };
        let status = if wanted == Wanted::Page {
            let mut recorder = Recorder::new(String::new(), &mut collect);
            let status = self.0.run(&[input], budget, &mut recorder);
            result = render::html::report(&recorder.finish(), budget).map_or(Data::None, Data::String);
            status
        } else {
            self.0.run(&[input], budget, &mut collect)
        };
        for ((name, _), binding) in arguments.iter().zip(hidden) {
            let values = &mut self.0.environment.scope.values;
            _ = match binding {
                Some(binding) => values.insert(name.clone(), binding),
                None => values.remove(name),
            };
        }
        Ran { succeeded: matches!(status, Ok(Status::Success)), output, result }
    }

    /// The names of the values at the top level, in order.
    pub fn names(&self) -> Vec<String> {
        let mut names = Vec::from_iter(self.0.environment.scope.values.keys().cloned());
        names.sort_unstable();
        names
    }
}

/// The limits of one call: those of the command, and a time if one is given.
pub fn budget(seconds: Option<f64>, interrupt: Arc<AtomicBool>, memory_in_use: fn() -> usize) -> Budget {
    let budget = Budget::default()
        .with_interrupt(interrupt)
        .with_memory_limit_from(cli::default_memory_limit, memory_in_use);
    match seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()) {
        Some(limit) => budget.with_timeout(limit),
        None => budget,
    }
}

/// Each built-in's name and documentation, and the positions at which it takes source text: an operator or a claim.
pub fn builtins() -> Vec<(&'static str, String, Vec<usize>)> {
    let describe = |name: &'static str| {
        let params = library::overloads(name).iter().flat_map(|row| row.params.iter().enumerate());
        let written = params.filter(|(_, (_, param))| ["op", "claim"].contains(&&*param.to_string()));
        (
            name,
            library::reference::entry(name).unwrap_or_default(),
            written.map(|(position, _)| position).collect(),
        )
    };
    library::function_names().into_iter().map(describe).collect()
}

/// A string as a literal.
pub fn literal(text: &str) -> String {
    if text.is_empty() { "\"\"".to_owned() } else { print::string(text) }
}
