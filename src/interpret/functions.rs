//! Calls of users' functions. A call that is a function's last act takes over its frame, so a loop that is written
//! as recursion keeps no old values alive.

use smallvec::SmallVec;

use super::{Interpreter, placed};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::fault::{Fault, Outcome};
use crate::ir::{Block, Expr, ExprKind, Function, FunctionId};
use crate::library::Primitive;
use crate::source::Span;
use crate::stack::{self, depth_limit};
use crate::types::Type;
use crate::value::{Int, Value};

/// How many calls may be open at once, and how many expressions. A call that takes over a frame counts too, so
/// that endless recursion is always an error.
const MOST_CALLS: usize = depth_limit(100_000, 200);
const DEEPEST_EVALUATION: usize = depth_limit(1_000_000, 600);

impl<'a> Interpreter<'a> {
    pub(super) fn call(&mut self, id: FunctionId, arguments: &[Value], span: Span) -> Outcome<Value> {
        self.locals.extend_from_slice(arguments);
        let small = stack::deeper(|| self.run_function(id, self.locals.len() - arguments.len(), span));
        let result = self.function(id).body.result.as_ref();
        self.unpark(small, result.map_or(Type::NOTHING, |result| result.ty))
    }

    /// Does something other than run it with a function's body, in a frame that has the arguments.
    pub(super) fn enter<T>(
        &mut self,
        id: FunctionId,
        arguments: &[Value],
        span: Span,
        work: impl FnOnce(&mut Self, &Block) -> Outcome<T>,
    ) -> Outcome<T> {
        let caller = (std::mem::replace(&mut self.frame, self.locals.len()), self.calls);
        self.locals.extend_from_slice(arguments);
        let result = self.open(id, span).and_then(|function| work(self, &function.body));
        self.locals.truncate(self.frame);
        (self.frame, self.calls) = caller;
        result
    }

    /// Reckons a call, with the arguments evaluated straight into their slots.
    #[inline(never)]
    pub(super) fn call_with(&mut self, id: FunctionId, arguments: &[Expr], span: Span) -> Option<i64> {
        let frame = self.locals.len();
        for argument in arguments {
            if let Err(fault) = self.push_local(argument) {
                self.locals.truncate(frame);
                return self.park(Err(fault));
            }
        }
        self.run_function(id, frame, span)
    }

    #[inline(always)]
    fn push_local(&mut self, expr: &Expr) -> Outcome<()> {
        let small = if expr.ty == Type::INT { self.reckon(expr) } else { None };
        match small {
            // Unlike `push`, this builds the value in its place.
            Some(_) => self.locals.extend(small.into_iter().map(|small| Value::Int(Int::Small(small)))),
            None => {
                let value =
                    if expr.ty == Type::INT { self.unpark(None, expr.ty) } else { self.evaluate(expr) };
                self.locals.push(value?);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn function(&self, id: FunctionId) -> &'a Function {
        self.functions[id.0].as_deref().expect("a program's functions are learnt before it runs")
    }

    /// Counts a call, and makes the frame, which holds its arguments, large enough.
    #[inline(always)]
    fn open(&mut self, id: FunctionId, span: Span) -> Outcome<&'a Function> {
        let function = self.function(id);
        if self.calls >= MOST_CALLS || self.depth >= DEEPEST_EVALUATION {
            return Err(self.too_deep(function, span));
        }
        self.budget.spend(8).map_err(|stop| placed(stop.into(), &format!("`{}`", function.name), span))?;
        self.calls += 1;
        while self.locals.len() < self.frame + function.frame_size {
            self.locals.push(Value::Nothing);
        }
        Ok(function)
    }

    #[cold]
    fn too_deep(&self, function: &Function, span: Span) -> Fault {
        Diagnostic::error(Code::Limit, format!("the recursion of `{}` goes too deep", function.name))
            .at(span, format!("{} calls are open here", wording::grouped(self.calls as u64)))
            .help("check that every path of the function reaches a case that does not call it again")
            .into()
    }

    /// Reckons a call whose arguments are the locals from `frame` on, and drops those.
    #[inline(always)]
    fn run_function(&mut self, mut id: FunctionId, frame: usize, mut span: Span) -> Option<i64> {
        let caller = (std::mem::replace(&mut self.frame, frame), self.calls);
        let small = loop {
            let function = match self.open(id, span) {
                Ok(function) => function,
                Err(fault) => break self.park(Err(fault)),
            };
            let last = match self.up_to_last(&function.body) {
                Ok(Some(last)) => last,
                other => break self.park(other.map(|_| Value::Nothing)),
            };
            let ExprKind::Call { function: next, arguments } = &*last.kind else { break self.reckon(last) };
            if let Err(fault) = self.replace_frame(arguments) {
                break self.park(Err(fault));
            }
            (id, span) = (*next, last.span);
        };
        self.locals.truncate(frame);
        (self.frame, self.calls) = caller;
        small
    }

    /// Runs a block as far as the expression that gives its value, through any `if` that stands there.
    #[inline(always)]
    fn up_to_last<'b>(&mut self, mut block: &'b Block) -> Outcome<Option<&'b Expr>> {
        loop {
            for statement in &block.statements {
                stack::deeper(|| self.execute(statement))?;
            }
            match block.result.as_ref().map(|result| &*result.kind) {
                Some(ExprKind::If { condition, then, otherwise }) => {
                    block = if self.holds(condition)? { then } else { otherwise }
                }
                _ => return Ok(block.result.as_ref()),
            }
        }
    }

    /// Lists are joined last, when the old frame has let go of them, so that `xs + [x]` need not copy.
    #[inline(never)]
    fn replace_frame(&mut self, arguments: &[Expr]) -> Outcome<()> {
        let (old_end, mut joins) = (self.locals.len(), SmallVec::<[_; 1]>::new());
        for (index, argument) in arguments.iter().enumerate() {
            match &*argument.kind {
                ExprKind::Builtin(call) if call.builtin.primitive == Some(Primitive::Join) => {
                    let left = self.evaluate(&call.arguments[0])?;
                    joins.push((index, call, self.evaluate(&call.arguments[1])?));
                    self.locals.push(left);
                }
                _ => self.push_local(argument)?,
            }
        }
        self.locals.drain(self.frame..old_end);
        for (index, call, right) in joins {
            let left = std::mem::replace(&mut self.locals[self.frame + index], Value::Nothing);
            self.locals[self.frame + index] = self.join(call, left, right, arguments[index].span)?;
        }
        Ok(())
    }
}
