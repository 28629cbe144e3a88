//! Statements, blocks and loops.

use super::{Event, FailedTests, Interpreter, TestResult, placed};
use crate::diagnostic::{Code, Diagnostic};
use crate::fault::{Fault, Outcome};
use crate::ir::{Block, Expr, ExprKind, Slot, Statement};
use crate::library::Needs;
use crate::source::Span;
use crate::stack;
use crate::value::{Int, Value};

impl Interpreter<'_> {
    pub(super) fn execute(&mut self, statement: &Statement) -> Outcome<()> {
        match statement {
            Statement::Store(slot, value) => {
                let value = self.evaluate(value)?;
                self.assign(*slot, value);
                Ok(())
            }
            Statement::Show(expr) => match self.evaluate(expr)? {
                Value::Nothing => Ok(()),
                value => {
                    let value = self.supply(&value, Needs::States, expr.span)?;
                    self.emit(Event::Value(&value)).map_err(|fault| placed(fault, "printing", expr.span))
                }
            },
            Statement::Assert { condition, reason } => self.assert(condition, reason.as_ref()),
            Statement::Explain { call, span, negated } => {
                let arguments = self.evaluate_all(&call.arguments)?;
                let arguments =
                    self.prepare(call, &arguments, Needs::Symbols)?.unwrap_or_else(|| arguments.into_vec());
                let show = call.builtin.working.expect("the checker admits only rows with a working");
                let working = self.apply(show, call, &arguments, *span)?;
                let result = match working.result {
                    Value::Bool(answer) if *negated => Value::Bool(!answer),
                    result => result,
                };
                self.emit(Event::Working(&working.document, &result))
            }
            Statement::For { slot, list, body } => {
                self.for_each(*slot, list, &mut |this| this.block(body).map(drop))
            }
            Statement::Test { name, span, points, body, .. } => self.test(name, *span, *points, body),
        }
    }

    pub(super) fn block(&mut self, block: &Block) -> Outcome<Value> {
        for statement in &block.statements {
            stack::deeper(|| self.execute(statement))?;
        }
        block.result.as_ref().map_or(Ok(Value::Nothing), |result| self.evaluate(result))
    }

    /// Runs `body` with each item of a list in `slot`. A range is counted through, and never built.
    pub(super) fn for_each(
        &mut self,
        slot: Slot,
        list: &Expr,
        body: &mut impl FnMut(&mut Self) -> Outcome<()>,
    ) -> Outcome<()> {
        let mut turn = |this: &mut Self, item: Value| {
            this.budget.spend(4).map_err(|stop| placed(stop.into(), "this loop", list.span))?;
            this.assign(slot, item);
            this.loops += 1;
            let outcome = body(this);
            this.loops -= 1;
            outcome
        };
        let ExprKind::Range(range) = &*list.kind else {
            return self.evaluate(list)?.as_list().iter().try_for_each(|item| turn(self, item.clone()));
        };
        let (mut next, end) = self.bounds(range)?;
        if let (&Int::Small(first), &Int::Small(end)) = (&next, &end) {
            return (first..end).try_for_each(|number| turn(self, Int::Small(number).into()));
        }
        while next < end {
            let following = next.plus(&Int::Small(1));
            turn(self, std::mem::replace(&mut next, following).into())?;
        }
        Ok(())
    }

    /// A failed assertion or a run-time error ends its test, and the file goes on.
    fn test(&mut self, name: &str, span: Span, points: u32, body: &Block) -> Outcome<()> {
        let (failure, assertion) = match self.block(body).map_err(|fault| placed(fault, "this test", span)) {
            Ok(_) => (None, None),
            Err(Fault::Credit(credit)) if credit.is_full() => (None, None),
            Err(Fault::Credit(credit)) => {
                let message = format!("only part of the credit: {} of {}", credit.part, credit.whole);
                (
                    Some(
                        Diagnostic::error(Code::AssertionFailed, message)
                            .at(credit.span, "this ends the test"),
                    ),
                    None,
                )
            }
            Err(Fault::Assertion(assertion)) => (Some(assertion.diagnostic.clone()), Some(assertion)),
            // With no time left, every later test would fail for a reason that is not its own.
            Err(Fault::Error(error)) if error.code != Code::Interrupted && !self.budget.is_out_of_time() => {
                (Some(error), None)
            }
            Err(fault) => return Err(fault),
        };
        let failure =
            failure.map(|failure| failure.note(format!("in the test {}", crate::print::string(name))));
        if let Some(failure) = &failure {
            let how = if failure.code == Code::AssertionFailed {
                FailedTests::ByAssertion
            } else {
                FailedTests::ByError
            };
            self.failed_tests = self.failed_tests.max(how);
            self.emit(Event::Diagnostic(failure))?;
        }
        self.emit(Event::Test(&TestResult { name: name.to_owned(), points, failure, assertion }))
    }
}
