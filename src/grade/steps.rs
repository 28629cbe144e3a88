//! A checked program as steps that can be run, skipped and run again one at a time.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::marks::Criterion;
use super::origins::{Dependencies, Tracer};
use crate::fault::{Fault, Outcome};
use crate::interpret::{Event, EventContext, Host, Interpreter, Memory, Permissions};
use crate::ir::{Block, Expr, ExprKind, Function, FunctionId, Program, Slot, Statement, Unit, Wanted};
use crate::source::Span;
use crate::theory::budget::Budget;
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
    pub wanted: Wanted,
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
        let (mut steps, givens) = (Vec::new(), if has_givens { &program.givens[..] } else { &[] });
        for top_level in program.statements {
            for Unit { statement, frame_size } in top_level.units {
                let alone = |statement| Block { statements: vec![statement], result: None };
                let (role, block) = match statement {
                    // Nobody would see the working.
                    Statement::Explain { .. } => continue,
                    Statement::Test { name, points, is_hidden, body, .. } => {
                        (Role::Test(Criterion { name, points, is_hidden }), body)
                    }
                    Statement::Store(Slot::Global(slot), ref value) => {
                        match Given::in_slot(slot, value, givens) {
                            Some(given) => (Role::Given(given), Block::default()),
                            _ => (Role::Definition(slot), alone(statement)),
                        }
                    }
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
    fn in_slot(slot: usize, value: &Expr, givens: &[Wanted]) -> Option<Self> {
        let hole = if let ExprKind::Widen(inner, _) = &*value.kind { inner } else { value };
        let wanted = givens.iter().find(|wanted| wanted.span == value.span)?;
        matches!(&*hole.kind, ExprKind::Impossible(operands) if operands.is_empty())
            .then(|| Self { slot, wanted: wanted.clone() })
    }
}

impl<'a> Runner<'a> {
    pub fn new(steps: &Steps, context: EventContext<'a>, permissions: Permissions) -> Self {
        let mut memory = Memory::default();
        memory.learn(&steps.functions);
        Self { memory, context, permissions, lost: BTreeMap::new() }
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
        self.run_within(step, host, self.context.budget)
    }

    pub fn run_within(&mut self, step: &Step, host: &mut dyn Host, budget: &Budget) -> Outcome<()> {
        let mut interpreter =
            Interpreter::new(&mut self.memory, self.context.sources, budget, self.permissions, host);
        interpreter.run_block(&step.block, step.frame_size).map_err(|fault| match fault {
            Fault::Stop(_) => fault.into_diagnostic("this statement").at(step.span, "stopped here").into(),
            other => other,
        })
    }

    /// Gives a `given` an answer whose type counts as the one asked for.
    pub fn supply(&mut self, Given { slot, wanted }: &Given, answer: &Value) -> Outcome<()> {
        let expr = |kind| Expr::new(kind, wanted.ty, wanted.span);
        let answer = match answer.model() {
            Some(_) => answer.convert_language(wanted.ty, self.context.budget)?,
            None => answer.clone(),
        };
        let mut value = expr(ExprKind::Constant(answer));
        if let Some(alphabet) = wanted.widening() {
            value = expr(ExprKind::Widen(value, alphabet.clone()));
        }
        let store = Statement::Store(Slot::Global(*slot), value);
        let EventContext { sources, budget } = self.context;
        Interpreter::new(&mut self.memory, sources, budget, self.permissions, &mut Silence)
            .run_block(&Block { statements: vec![store], result: None }, 0)
    }
}
