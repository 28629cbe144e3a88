//! Runs the IR. It meets no type error, and prints only through its [`Host`].

mod assertion;
mod calls;
mod causes;
mod expressions;
mod failure;
mod functions;
mod glance;
mod host;
mod machines;
mod primitives;
mod set_builder;
mod statements;

use std::collections::HashSet;
use std::sync::Arc;

pub use host::{Event, EventContext, Host, TestResult};

use crate::diagnostic::Code;
use crate::fault::{Fault, Outcome};
use crate::ir::{Block, Function, FunctionId, Program, Slot};
use crate::source::{Sources, Span};
use crate::theory::budget::Budget;
use crate::value::Value;

/// What the interpreter keeps from one input of a session to the next.
#[derive(Clone, Debug, Default)]
pub struct Memory {
    /// `None` until its `let` has run.
    globals: Vec<Option<Value>>,
    functions: Vec<Option<Arc<Function>>>,
}

impl Memory {
    pub fn global(&self, index: usize) -> Option<&Value> {
        self.globals.get(index)?.as_ref()
    }

    /// Keeps a program's functions, which must be done before it runs.
    pub fn learn(&mut self, functions: &[(FunctionId, Arc<Function>)]) {
        for (id, function) in functions {
            store(&mut self.functions, id.0, function.clone());
        }
    }

    /// Frees each global that is not among these.
    pub fn keep_only(&mut self, needed: &HashSet<usize>) {
        self.globals
            .iter_mut()
            .enumerate()
            .filter(|(index, _)| !needed.contains(index))
            .for_each(|(_, value)| *value = None);
    }
}

/// What a run may do.
#[derive(Clone, Copy, Debug)]
pub struct Permissions {
    pub max_steps: u64,
    pub may_write_files: bool,
}

pub struct Interpreter<'a> {
    globals: &'a mut Vec<Option<Value>>,
    functions: &'a [Option<Arc<Function>>],
    sources: &'a Sources,
    budget: &'a Budget,
    permissions: Permissions,
    host: &'a mut dyn Host,
    /// The frames of the running functions, end to end; the last starts at `frame`.
    locals: Vec<Value>,
    frame: usize,
    /// How many calls, and how many expressions, are being evaluated.
    calls: usize,
    depth: usize,
    /// How many loops are running, and what the calls in loops and functions last built.
    loops: usize,
    last_built: machines::LastBuilt,
    /// What the last reckoning gave, if that was not small.
    parked: Option<Outcome<Value>>,
    warned: HashSet<(Code, Option<Span>)>,
    failed_tests: FailedTests,
}

/// How the tests of a run went wrong, if any did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum FailedTests {
    #[default]
    None,
    ByAssertion,
    ByError,
}

impl<'a> Interpreter<'a> {
    pub fn new(
        memory: &'a mut Memory,
        sources: &'a Sources,
        budget: &'a Budget,
        permissions: Permissions,
        host: &'a mut dyn Host,
    ) -> Self {
        Self {
            globals: &mut memory.globals,
            functions: &memory.functions,
            sources,
            budget,
            permissions,
            host,
            locals: Vec::new(),
            frame: 0,
            calls: 0,
            depth: 0,
            loops: 0,
            parked: None,
            last_built: Default::default(),
            warned: HashSet::new(),
            failed_tests: FailedTests::None,
        }
    }

    pub fn run(mut self, program: Program) -> Outcome<FailedTests> {
        for statement in program.statements {
            let begun = self.budget.world().now();
            self.emit(Event::Begun(statement.span))?;
            self.last_built.clear();
            let outcome = statement.units.iter().try_for_each(|unit| {
                self.locals.clear();
                self.locals.resize(unit.frame_size, Value::Nothing);
                self.execute(&unit.statement)
            });
            if let (Ok(()), Some((name, value))) = (&outcome, &statement.defines) {
                let value = self.evaluate(value)?;
                self.emit(Event::Defined(name, &value))?;
            }
            let time = statement.check_time + self.budget.world().now().saturating_sub(begun);
            self.emit(Event::Finished(statement.span, time))?;
            outcome.map_err(|fault| placed(fault, "this statement", statement.span))?;
        }
        Ok(self.failed_tests)
    }

    /// Runs one piece of a program, as the grader does.
    pub fn run_block(&mut self, block: &Block, frame_size: usize) -> Outcome<()> {
        self.locals.clear();
        self.locals.resize(frame_size, Value::Nothing);
        self.block(block).map(drop)
    }

    fn emit(&mut self, event: Event<'_>) -> Outcome<()> {
        self.host.handle(event, EventContext { sources: self.sources, budget: self.budget })
    }

    fn assign(&mut self, slot: Slot, value: Value) {
        match slot {
            Slot::Global(index) => store(self.globals, index, value),
            Slot::Local(index) => self.locals[self.frame + index] = value,
        }
    }
}

fn store<T: Clone>(slots: &mut Vec<Option<T>>, index: usize, item: T) {
    if slots.len() <= index {
        slots.resize(index + 1, None);
    }
    slots[index] = Some(item);
}

/// Gives a fault that has no place yet the place of the operation that met it.
#[cold]
fn placed(fault: Fault, operation: &str, span: Span) -> Fault {
    match fault {
        Fault::Stop(_) | Fault::Error(_) => {
            Fault::Error(fault.into_diagnostic(operation).or_at(span, "stopped here"))
        }
        other => other,
    }
}
