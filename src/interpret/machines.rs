//! Builds as much of a language as its reader needs, and no more often than it must.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Interpreter, placed};
use crate::fault::Outcome;
use crate::ir::BuiltinCall;
use crate::library::Needs;
use crate::source::Span;
use crate::value::regular::Regular;
use crate::value::{Model, Value};

/// For a call, its last arguments and the machine, grammar or regex that they gave.
pub(super) type LastBuilt = FxHashMap<(Span, &'static str), (SmallVec<[Value; 3]>, Value)>;

/// Whether two values are known at a glance to be the same. A function never is, for it may print.
fn is_same(one: &Value, other: &Value) -> bool {
    match (one, other) {
        (Value::String(one), Value::String(other)) => **one == **other,
        (Value::Int(one), Value::Int(other)) => one == other,
        (Value::Op(one), Value::Op(other)) => one == other,
        (Value::List(one), Value::List(other)) => {
            Arc::ptr_eq(one, other)
                || (one.len() == other.len() && one.iter().zip(&**other).all(|(a, b)| is_same(a, b)))
        }
        // Each of these is one shared allocation, which has its alphabet in it.
        (Value::Regular(one), Value::Regular(other)) => std::ptr::eq(one.alphabet(), other.alphabet()),
        (Value::ContextFree(one), Value::ContextFree(other)) => {
            one.ty() == other.ty() && std::ptr::eq(one.alphabet(), other.alphabet())
        }
        _ => false,
    }
}

impl Interpreter<'_> {
    /// A call that may be repeated, such as a `pattern` in a loop, is made again only for other arguments.
    #[inline(never)]
    pub(super) fn build_once(&mut self, call: &BuiltinCall, span: Span) -> Outcome<Value> {
        let (arguments, key) = (self.evaluate_all(&call.arguments)?, (span, call.builtin.name));
        if let Some((earlier, result)) = self.last_built.get(&key)
            && earlier.iter().zip(&arguments).all(|(one, other)| is_same(one, other))
        {
            return Ok(result.clone());
        }
        self.last_built.remove(&key);
        let result = self.builtin(call, &arguments, span)?;
        self.last_built.insert(key, (arguments, result.clone()));
        Ok(result)
    }

    /// The arguments in the form that is needed, unless they have it already.
    #[inline]
    pub(super) fn prepare(
        &self,
        site: &BuiltinCall,
        arguments: &[Value],
        needs: Needs,
    ) -> Outcome<Option<Vec<Value>>> {
        let is_ready = |value: &Value| !matches!(value, Value::Regular(it) if !it.is_explicit());
        if needs == Needs::Words || arguments.iter().all(is_ready) {
            return Ok(None);
        }
        arguments
            .iter()
            .zip(&site.arguments)
            .map(|(value, expr)| self.supply(value, needs, expr.span).map(Some))
            .collect()
    }

    /// A limit that is passed here is laid at the door of the operation that was put off.
    pub(super) fn supply(&self, value: &Value, needs: Needs, span: Span) -> Outcome<Value> {
        let Value::Regular(regular) = value else { return Ok(value.clone()) };
        let maker = if let Regular::Deferred(deferred) = regular { deferred.maker } else { "pattern" };
        self.budget.begin(maker);
        let supplied = match needs {
            Needs::Words => Ok(regular.clone()),
            Needs::Counts if regular.as_sparse().is_some() => Ok(regular.clone()),
            Needs::Counts | Needs::States => regular.built(self.budget).cloned(),
            Needs::Symbols => regular.explicit(self.budget),
        };
        supplied.map(Value::from).map_err(|stop| placed(stop.into(), &format!("`{maker}`"), span))
    }
}
