//! Looking into a failure for its cause, so that a student can be told more than that a test failed.
//!
//! It evaluates again what has been evaluated once, which only the grader can allow: it shows no output.

use super::Interpreter;
use crate::fault::{Finding, Operand, Outcome};
use crate::ir::{Block, Clause, Expr, ExprKind};
use crate::stack;
use crate::value::Value;

/// How many calls deep a cause is followed. Each one repeats the work below it.
const DEEPEST_CALL: usize = 6;

impl Interpreter<'_> {
    /// What lies behind a condition that is not as `wanted`. `operands` are its operands' values.
    pub(super) fn causes(&mut self, condition: &Expr, operands: &[Value], wanted: bool) -> Vec<Finding> {
        if !self.host.is_grading() || self.calls >= DEEPEST_CALL {
            return Vec::new();
        }
        let found = stack::deeper(|| -> Outcome<_> {
            Ok(match &*condition.kind {
                ExprKind::Or(left, right) | ExprKind::And(left, right) => {
                    [self.refute(left, wanted)?, self.refute(right, wanted)?]
                }
                ExprKind::If { condition, then, otherwise } => {
                    let holds = self.holds(condition)?;
                    let in_branch = self.refute_block(if holds { then } else { otherwise }, wanted)?;
                    [in_branch, None]
                }
                ExprKind::Call { function, .. } => [
                    self.enter(*function, operands, condition.span, |this, body| {
                        this.refute_block(body, wanted)
                    })?,
                    None,
                ],
                _ => [None, None],
            })
        });
        found.into_iter().flatten().flatten().collect()
    }

    fn refute_block(&mut self, block: &Block, wanted: bool) -> Outcome<Option<Finding>> {
        block.statements.iter().try_for_each(|statement| self.execute(statement))?;
        block.result.as_ref().map_or(Ok(None), |result| self.refute(result, wanted))
    }

    /// Why the `part` of a `credit` is not more: the first item that a count leaves out, or a measure's evidence.
    pub(super) fn shortfall(&mut self, part: &Expr) -> Outcome<Option<Finding>> {
        let ExprKind::Builtin(call) = &*part.kind else { return Ok(None) };
        if let ("len", ExprKind::Comprehension { clauses, .. }) =
            (call.builtin.name, &*call.arguments[0].kind)
            && let [before @ .., Clause::If(condition)] = &clauses[..]
        {
            return self.refute_each(condition, before, true);
        }
        let Some(find) = call.builtin.evidence else {
            let found = call.arguments.iter().map(|argument| stack::deeper(|| self.shortfall(argument)));
            return found.filter_map(Result::transpose).next().transpose();
        };
        let values = self.evaluate_all(&call.arguments)?;
        let evidence = self.apply(find, call, &values, part.span)?;
        let operands = call
            .arguments
            .iter()
            .zip(values)
            .map(|(expr, value)| Operand { span: expr.span, value })
            .collect();
        let (span, question) = (part.span, call.builtin.name);
        Ok(evidence.is_some().then(|| Finding {
            span,
            question,
            answer: false,
            operands,
            evidence,
            causes: Vec::new(),
        }))
    }
}
