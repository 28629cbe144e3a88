//! `assert`, which on failure shows both sides and what tells them apart.

use super::{Interpreter, failure};
use crate::fault::{Evidence, FailedAssertion, Fault, Finding, Operand, Outcome};
use crate::ir::{Clause, Expr, ExprKind};
use crate::print;
use crate::stack;
use crate::theory::budget::Budget;
use crate::value::{Value, common_prefix};

impl Interpreter<'_> {
    pub(super) fn assert(&mut self, condition: &Expr, reason: Option<&Expr>) -> Outcome<()> {
        let Some(finding) = self.refute(condition, true)? else { return Ok(()) };
        let reason =
            reason.map(|reason| self.evaluate(reason)).transpose()?.map(|text| text.as_text().to_string());
        let diagnostic = failure::describe(&finding, reason.as_deref(), self.sources);
        Err(Fault::Assertion(Box::new(FailedAssertion { diagnostic, reason, finding })))
    }

    /// Evaluates a condition once, and says why it is not as `wanted` if it is not.
    pub(super) fn refute(&mut self, condition: &Expr, wanted: bool) -> Outcome<Option<Finding>> {
        let (question, exprs, values, answer): (_, Vec<&Expr>, Vec<Value>, _) =
            match (&*condition.kind, wanted) {
                (ExprKind::Not(operand), _) => {
                    let finding = stack::deeper(|| self.refute(operand, !wanted))?;
                    return Ok(finding.map(|finding| Finding { span: condition.span, ..finding }));
                }
                (ExprKind::And(left, right), true) | (ExprKind::Or(left, right), false) => {
                    return match stack::deeper(|| self.refute(left, wanted))? {
                        None => stack::deeper(|| self.refute(right, wanted)),
                        finding => Ok(finding),
                    };
                }
                (ExprKind::Equal(left, right), _) => {
                    let values = vec![self.evaluate(left)?, self.evaluate(right)?];
                    let answer = values[0].plainly_equals(&values[1], self.budget)?;
                    ("==", vec![left, right], values, answer)
                }
                (ExprKind::Member(item, list), _) => {
                    let values = vec![self.evaluate(item)?, self.evaluate(list)?];
                    let answer = values[0].is_in(values[1].as_list(), self.budget)?;
                    ("in", vec![item, list], values, answer)
                }
                (ExprKind::Builtin(call), _)
                    if call.builtin.name == (if wanted { "all" } else { "any" })
                        && let ExprKind::Comprehension { element, clauses } = &*call.arguments[0].kind =>
                {
                    return self.refute_each(element, clauses, wanted);
                }
                (ExprKind::Builtin(call), _) => {
                    let mut values = self.evaluate_all(&call.arguments)?;
                    crate::formats::assignments::respell(&mut values);
                    let answer = self.builtin(call, &values, condition.span)?.as_bool();
                    if answer == wanted {
                        return Ok(None);
                    }
                    (call.builtin.name, call.arguments.iter().collect(), values.into_vec(), answer)
                }
                (ExprKind::Call { function, arguments }, _) => {
                    let values = self.evaluate_all(arguments)?;
                    let answer = self.call(*function, &values, condition.span)?.as_bool();
                    ("", arguments.iter().collect(), values.into_vec(), answer)
                }
                _ => ("", Vec::new(), Vec::new(), self.holds(condition)?),
            };
        if answer == wanted {
            return Ok(None);
        }
        let evidence = match &*condition.kind {
            ExprKind::Builtin(call) if !answer => call
                .builtin
                .evidence
                .map(|find| self.apply(find, call, &values, condition.span))
                .transpose()?
                .flatten(),
            ExprKind::Equal(..) if !answer => first_difference(&values[0], &values[1], self.budget)?,
            _ => None,
        };
        let causes = self.causes(condition, &values, wanted);
        let operands =
            exprs.iter().zip(values).map(|(expr, value)| Operand { span: expr.span, value }).collect();
        Ok(Some(Finding { span: condition.span, question, answer, operands, evidence, causes }))
    }

    /// The first element of a comprehension that is not as `wanted`.
    pub(super) fn refute_each(
        &mut self,
        element: &Expr,
        clauses: &[Clause],
        wanted: bool,
    ) -> Outcome<Option<Finding>> {
        stack::deeper(|| match clauses {
            [] => self.refute(element, wanted),
            [Clause::For(slot, list), rest @ ..] => {
                let mut first = None;
                self.for_each(*slot, list, &mut |this| {
                    if first.is_none() {
                        first = this.refute_each(element, rest, wanted)?;
                    }
                    Ok(())
                })?;
                Ok(first)
            }
            [Clause::If(condition), rest @ ..] if self.holds(condition)? => {
                self.refute_each(element, rest, wanted)
            }
            [Clause::If(_), ..] => Ok(None),
        })
    }
}

/// Where two lists part, which their shortened forms may not show.
fn first_difference(left: &Value, right: &Value, budget: &Budget) -> Outcome<Option<Evidence>> {
    let (Value::List(left), Value::List(right)) = (left, right) else { return Ok(None) };
    let at = common_prefix(left, right, budget)?;
    let item = |list: &[Value]| list.get(at).map_or("nothing".to_owned(), print::brief);
    Ok(Some(Evidence::Note(format!(
        "they first differ at position {at}: {} on the left, and {} on the right",
        item(left),
        item(right)
    ))))
}
