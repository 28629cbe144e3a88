//! Expressions, apart from calls.

use std::sync::Arc;

use smallvec::SmallVec;

use super::primitives::value_of;
use super::{Interpreter, placed};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::fault::Outcome;
use crate::formats::assignments;
use crate::ir::{Clause, Expr, ExprKind, Range, Slot};
use crate::library::{Needs, Primitive};
use crate::source::Span;
use crate::stack;
use crate::types::Type;
use crate::value::{Int, Value};

impl Interpreter<'_> {
    #[inline]
    pub(super) fn evaluate(&mut self, expr: &Expr) -> Outcome<Value> {
        match &*expr.kind {
            ExprKind::Constant(value) => Ok(value.clone()),
            ExprKind::Load(Slot::Local(index)) => Ok(self.locals[self.frame + index].clone()),
            ExprKind::Call { .. } => self.evaluate_by_reckoning(expr),
            _ if expr.ty == Type::INT || expr.ty == Type::BOOL => self.evaluate_by_reckoning(expr),
            _ if !expr.is_simple() => self.descend(expr),
            _ if let Some(value) = self.stored(expr) => Ok(value.clone()),
            _ => self.glance_at_word(expr).map_or_else(|| self.descend(expr), Ok),
        }
    }

    fn descend(&mut self, expr: &Expr) -> Outcome<Value> {
        self.depth += 1;
        let value = self.evaluate_in_full(expr);
        self.depth -= 1;
        value
    }

    /// With no short cut, for an expression whose depth has been counted.
    #[inline]
    pub(super) fn evaluate_in_full(&mut self, expr: &Expr) -> Outcome<Value> {
        stack::deeper(|| self.compute(expr)).map_err(|fault| placed(fault, "this expression", expr.span))
    }

    pub(super) fn evaluate_all(&mut self, exprs: &[Expr]) -> Outcome<SmallVec<[Value; 3]>> {
        let mut values: SmallVec<[Value; 3]> = SmallVec::new();
        for expr in exprs {
            values.push(self.evaluate(expr)?);
        }
        if values.len() > 1
            && values[0].model().is_some()
            && let Some(aligned) = assignments::aligned(&values, self.budget)?
        {
            return Ok(aligned.into());
        }
        Ok(values)
    }

    fn compute(&mut self, expr: &Expr) -> Outcome<Value> {
        Ok(match &*expr.kind {
            ExprKind::Constant(_) | ExprKind::Load(Slot::Local(_)) => self.evaluate(expr)?,
            ExprKind::Load(Slot::Global(index)) => {
                self.globals.get(*index).and_then(Option::clone).ok_or_else(|| self.too_early(expr.span))?
            }
            ExprKind::List(items) => self.evaluate_all(items)?.into_iter().collect(),
            ExprKind::Comprehension { element, clauses } => {
                let mut items = Vec::new();
                self.comprehend(element, clauses, &mut items)?;
                Value::List(Arc::new(items))
            }
            ExprKind::Builtin(call) if call.builtin.primitive == Some(Primitive::Join) => {
                let (left, right) = (self.evaluate(&call.arguments[0])?, self.evaluate(&call.arguments[1])?);
                self.join(call, left, right, expr.span)?
            }
            ExprKind::Builtin(call) if expr.ty.is_model() && self.calls + self.loops > 0 => {
                self.build_once(call, expr.span)?
            }
            ExprKind::Builtin(call) => {
                let mut arguments = self.evaluate_all(&call.arguments)?;
                assignments::respell(&mut arguments);
                self.builtin(call, &arguments, expr.span)?
            }
            ExprKind::Call { .. } | ExprKind::Not(_) | ExprKind::And(..) | ExprKind::Or(..) => {
                self.evaluate_by_reckoning(expr)?
            }
            ExprKind::Convert(value) => {
                let value = self.evaluate(value)?;
                self.budget.begin("converting");
                let converted = self.convert(value, expr.ty, expr.span);
                converted
                    .map_err(|fault| placed(fault, &format!("the conversion to `{}`", expr.ty), expr.span))?
            }
            ExprKind::Widen(value, alphabet) => match self.evaluate(value)? {
                Value::Recognizable(language) => language.as_given(alphabet, self.budget)?,
                value => value.model().unwrap_or_else(|| value.mistyped()).over(alphabet, self.budget)?,
            },
            ExprKind::Equal(left, right) => {
                self.evaluate(left)?.plainly_equals(&self.evaluate(right)?, self.budget)?.into()
            }
            ExprKind::Member(item, list) => {
                let (item, list) = (self.evaluate(item)?, self.evaluate(list)?);
                item.is_in(list.as_list(), self.budget)?.into()
            }
            ExprKind::Range(range) => self.list_range(range)?,
            ExprKind::Index(target, index) => self.index(target, index)?,
            ExprKind::Slice(target, range) => self.slice(target, range)?,
            ExprKind::If { condition, then, otherwise } => {
                let branch = if self.holds(condition)? { then } else { otherwise };
                self.block(branch)?
            }
            ExprKind::Regex(template) => {
                let mut values = self.evaluate_all(&template.holes)?;
                for (value, hole) in values.iter_mut().zip(&template.holes) {
                    *value = self.supply(value, Needs::Symbols, hole.span)?;
                }
                template.fill(&values, self.budget)?.into()
            }
            ExprKind::SetBuilder(template) => self.set_builder(template, expr.span)?,
            ExprKind::Impossible(operands) => {
                self.evaluate_all(operands)?;
                unreachable!("an operand that can have no value had one")
            }
        })
    }

    fn too_early(&self, span: Span) -> Diagnostic {
        let name = self.sources.text(span);
        Diagnostic::error(Code::UsedTooEarly, format!("`{name}` has no value yet"))
            .at(span, "this function was called before the `let` ran")
            .help(format!("move the call below `let {name} = …`"))
    }

    fn comprehend(&mut self, element: &Expr, clauses: &[Clause], items: &mut Vec<Value>) -> Outcome<()> {
        stack::deeper(|| match clauses {
            [] => self.collect(element, items),
            [Clause::For(slot, list)] => self.for_each(*slot, list, &mut |this| this.collect(element, items)),
            [Clause::For(slot, list), rest @ ..] => {
                self.for_each(*slot, list, &mut |this| this.comprehend(element, rest, items))
            }
            [Clause::If(condition), rest @ ..] if self.holds(condition)? => {
                self.comprehend(element, rest, items)
            }
            [Clause::If(_), ..] => Ok(()),
        })
    }

    #[inline(always)]
    fn collect(&mut self, element: &Expr, items: &mut Vec<Value>) -> Outcome<()> {
        self.budget.grow(items, 1)?;
        match self.reckon(element) {
            None => items.push(self.unpark(None, element.ty)?),
            small => items.extend(small.into_iter().map(|small| value_of(small, element.ty))),
        }
        Ok(())
    }

    fn convert(&self, value: Value, to: Type, span: Span) -> Outcome<Value> {
        match (&value, to.element()) {
            (Value::List(items), Some(element)) => {
                items.iter().map(|item| self.convert(item.clone(), element, span)).collect()
            }
            (Value::String(_), _) => Ok(value),
            (Value::None, _) => {
                let text = wording::short_or(self.sources.text(span), "it");
                Err(Diagnostic::error(Code::NoneUsed, "there is no word here")
                    .at(span, "a `string` is needed, and this is `none`")
                    .help(format!("test for that first: `if {text} != none {{ … }}`"))
                    .into())
            }
            _ => Ok(value.convert_language(to, self.budget)?),
        }
    }

    /// The first number of a range, and the one after its last.
    pub(super) fn bounds(&mut self, range: &Range) -> Outcome<(Int, Int)> {
        let (from, to) = (self.evaluate(&range.from)?, self.evaluate(&range.to)?);
        Ok((from.as_int().clone(), to.as_int().plus(&Int::Small(range.inclusive.into()))))
    }

    fn list_range(&mut self, range: &Range) -> Outcome<Value> {
        let (first, end) = self.bounds(range)?;
        let count = if first < end { end.minus(&first).to_usize().unwrap_or(usize::MAX) } else { 0 };
        self.budget.reserve::<Value>(count)?;
        let mut items = Vec::with_capacity(count);
        for offset in 0..count {
            self.budget.tick()?;
            items.push(first.plus(&offset.into()).into());
        }
        Ok(Value::List(Arc::new(items)))
    }

    fn index(&mut self, target: &Expr, index: &Expr) -> Outcome<Value> {
        let (whole, position) = (self.evaluate(target)?, self.evaluate(index)?);
        let Some(at) = position.as_int().to_usize().filter(|&at| at < length(&whole)) else {
            let message = format!("there is no position {}", crate::print::brief(&position));
            return Err(out_of_range(message, index.span, &whole, target.span).into());
        };
        Ok(match &whole {
            Value::String(text) => text.characters(at..at + 1).into(),
            list => list.as_list()[at].clone(),
        })
    }

    fn slice(&mut self, target: &Expr, range: &Range) -> Outcome<Value> {
        let whole = self.evaluate(target)?;
        let (first, end) = self.bounds(range)?;
        // An empty range is the empty list, and selects nothing wherever it is.
        let positions = if first >= end {
            Some(0..0)
        } else {
            first.to_usize().zip(end.to_usize()).map(|(first, end)| first..end)
        };
        let Some(positions) = positions.filter(|positions| positions.end <= length(&whole)) else {
            let [first, last] = [first, end.minus(&Int::Small(1))].map(|it| crate::print::brief(&it.into()));
            let message = format!("the positions from {first} to {last} do not all exist");
            return Err(out_of_range(message, range.from.span.to(range.to.span), &whole, target.span).into());
        };
        self.budget.spend(positions.len())?;
        Ok(match &whole {
            Value::String(text) => text.characters(positions).into(),
            list => list.as_list()[positions].iter().cloned().collect(),
        })
    }
}

pub(super) fn length(whole: &Value) -> usize {
    if let Value::String(text) = whole { text.character_count() } else { whole.as_list().len() }
}

fn out_of_range(message: String, index: Span, whole: &Value, target: Span) -> Diagnostic {
    let error = Diagnostic::error(Code::OutOfRange, message)
        .at(index, "out of range")
        .at(target, crate::print::describe(whole));
    match length(whole) {
        0 => error,
        length => error.note(format!("its positions run from 0 to {}", length - 1)),
    }
}
