//! A checked program as steps that can be run, skipped and run again one at a time.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::marks::Criterion;
use super::origins::{Dependencies, Tracer};
use crate::fault::{Fault, Outcome};
use crate::interpret::{Event, EventContext, Host, Interpreter, Memory, Permissions};
use crate::ir::{Block, Expr, ExprKind, Function, FunctionId, Program, Slot, Statement, Unit};
use crate::source::Span;
use crate::theory::alphabet::Alphabet;
use crate::types::Type;
use crate::value::Value;

pub struct Steps {
    pub steps: Vec<Step>,
    functions: Vec<(FunctionId, Arc<Function>)>,
}

/// A top-level statement.
pub struct Step {
    pub role: Role,
    pub dependencies: Dependencies,
    span: Span,
    block: Block,
    frame_size: usize,
}

pub enum Role {
    Given(Given),
    /// It fills this global slot.
    Definition(usize),
    Test(Criterion),
    Other,
}

/// A `given` that nothing has supplied yet.
#[derive(Clone)]
pub struct Given {
    pub slot: usize,
    pub ty: Type,
    /// Its name, where the exercise asks for it.
    pub span: Span,
    pub alphabet: Option<Alphabet>,
}

/// Where steps run.
pub struct Runner<'a> {
    pub memory: Memory,
    pub context: EventContext<'a>,
    pub permissions: Permissions,
    /// Why each global slot that should have a value has none.
    pub lost: BTreeMap<usize, String>,
}

/// Drops whatever a program prints.
pub struct Silence;

impl Host for Silence {
    fn handle(&mut self, _: Event<'_>, _: EventContext<'_>) -> Outcome<()> {
        Ok(())
    }
}

impl Steps {
    /// With `has_givens`, the program has no error, and so a missing value is a `given`.
    pub fn new(program: Program, has_givens: bool) -> Self {
        let mut tracer = Tracer::new(&program.functions);
        let mut steps = Vec::new();
        for top_level in program.statements {
            for Unit { statement, frame_size } in top_level.units {
                let alone = |statement| Block { statements: vec![statement], result: None };
                let (role, block) = match statement {
                    // Nobody would see the working.
                    Statement::Explain { .. } => continue,
                    Statement::Test { name, points, body, .. } => {
                        (Role::Test(Criterion { name, points }), body)
                    }
                    Statement::Store(Slot::Global(slot), ref value) => match Given::in_slot(slot, value) {
                        Some(given) if has_givens => (Role::Given(given), Block::default()),
                        _ => (Role::Definition(slot), alone(statement)),
                    },
                    _ => (Role::Other, alone(statement)),
                };
                let dependencies = if let Role::Given(given) = &role {
                    tracer.given(given.slot)
                } else {
                    tracer.trace(&block)
                };
                steps.push(Step { role, dependencies, span: top_level.span, block, frame_size });
            }
        }
        Self { steps, functions: program.functions }
    }
}

impl Given {
    /// The checker leaves a hole for a `given`, inside its widening if an alphabet is in force.
    fn in_slot(slot: usize, value: &Expr) -> Option<Self> {
        let (hole, alphabet) = match &*value.kind {
            ExprKind::Widen(inner, alphabet) => (inner, Some(alphabet.clone())),
            _ => (value, None),
        };
        matches!(&*hole.kind, ExprKind::Impossible(operands) if operands.is_empty()).then(|| Self {
            slot,
            ty: value.ty,
            span: value.span,
            alphabet,
        })
    }
}

impl<'a> Runner<'a> {
    pub fn new(steps: &Steps, context: EventContext<'a>, permissions: Permissions) -> Self {
        let mut runner = Self { memory: Memory::default(), context, permissions, lost: BTreeMap::new() };
        let functions = Program { statements: Vec::new(), functions: steps.functions.clone() };
        runner.interpreter(&mut Silence).run(functions).expect("a program with no statement cannot fail");
        runner
    }

    fn interpreter<'b>(&'b mut self, host: &'b mut dyn Host) -> Interpreter<'b> {
        Interpreter::new(&mut self.memory, self.context.sources, self.context.budget, self.permissions, host)
    }

    /// Why the step cannot run, if it needs a value that was lost.
    pub fn obstacle(&self, step: &Step) -> Option<String> {
        let mut causes: Vec<&str> = Vec::new();
        for cause in step.dependencies.reads.iter().filter_map(|slot| self.lost.get(slot)) {
            if !causes.contains(&cause.as_str()) {
                causes.push(cause);
            }
        }
        (!causes.is_empty()).then(|| causes.join("; "))
    }

    pub fn run(&mut self, step: &Step, host: &mut dyn Host) -> Outcome<()> {
        self.interpreter(host).run_block(&step.block, step.frame_size).map_err(|fault| match fault {
            Fault::Stop(_) => fault.into_diagnostic("this statement").at(step.span, "stopped here").into(),
            other => other,
        })
    }

    /// Gives a `given` an answer whose type counts as the one asked for, and returns it as widened.
    pub fn supply(&mut self, given: &Given, answer: &Value) -> Outcome<&Value> {
        let expr = |kind| Expr::new(kind, given.ty, given.span);
        let mut value = expr(ExprKind::Constant(answer.convert_language(given.ty, self.context.budget)?));
        if let Some(alphabet) = &given.alphabet {
            value = expr(ExprKind::Widen(value, alphabet.clone()));
        }
        let store = Statement::Store(Slot::Global(given.slot), value);
        self.interpreter(&mut Silence).run_block(&Block { statements: vec![store], result: None }, 0)?;
        Ok(self.memory.global(given.slot).expect("it has just been stored"))
    }
}
