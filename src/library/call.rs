//! What a built-in is given when it runs.

use std::any::Any;
use std::path::PathBuf;
use std::sync::Arc;

use super::{Builtin, KnownProofs};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::document::Document;
use crate::fault::{Fault, Outcome};
use crate::source::Span;
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::Budget;
use crate::theory::states::{StateId, StateNames};
use crate::value::proof::Proof;
use crate::value::{FunctionId, Model, Value};

/// What only the interpreter can do.
pub trait Runtime {
    fn invoke(&mut self, function: FunctionId, arguments: &[Value], at: Span) -> Outcome<Value>;

    /// Whether a condition of the set-builder with this context holds for these values of its variables.
    fn judge(
        &mut self,
        context: &(dyn Any + Send + Sync),
        question: usize,
        values: Vec<Value>,
    ) -> Outcome<bool>;

    fn print(&mut self, line: &str) -> Outcome<()>;

    fn show(&mut self, document: Document) -> Outcome<()>;

    /// Reports a warning, once for each place.
    fn warn(&mut self, warning: Diagnostic) -> Outcome<()>;

    /// Passes on how far a call of `prove` or `unrefuted` got.
    fn tell_proof(&mut self, site: Span, proof: &Proof);

    fn is_grading(&self) -> bool;

    fn known_proofs(&self) -> Option<Arc<KnownProofs>>;

    /// The limit on one run of a machine that may never halt.
    fn max_steps(&self) -> u64;

    /// The file that a path written at `at` names, if the program may write files.
    fn path_to_write(&self, written: &str, at: Span) -> Outcome<PathBuf>;

    /// The same, if it may read files.
    fn path_to_read(&self, written: &str, at: Span) -> Outcome<PathBuf>;

    fn source_text(&self, span: Span) -> &str;
}

/// `call[0]` is the first argument. Use [`Call::arguments`] to keep one while calling `runtime`.
pub struct Call<'a> {
    pub arguments: &'a [Value],
    pub budget: &'a Budget,
    pub runtime: &'a mut dyn Runtime,
    pub span: Span,
    pub builtin: &'static Builtin,
    /// Where the call is written.
    pub alphabet_in_force: Option<&'a Alphabet>,
    pub argument_span: &'a dyn Fn(usize) -> Span,
}

impl std::ops::Index<usize> for Call<'_> {
    type Output = Value;

    fn index(&self, index: usize) -> &Value {
        &self.arguments[index]
    }
}

impl<'a> Call<'a> {
    pub fn span_of(&self, index: usize) -> Span {
        (self.argument_span)(index)
    }

    pub fn text(&self, index: usize) -> &'a str {
        self.arguments[index].as_text()
    }

    /// The option at an index, if the call has that many arguments.
    pub fn option(&self, index: usize) -> Option<&'a str> {
        self.arguments.get(index).map(|option| &**option.as_text())
    }

    pub fn model(&self, index: usize) -> &'a dyn Model {
        let value = &self.arguments[index];
        value.model().unwrap_or_else(|| value.mistyped())
    }

    /// A length or a count. One too large for a machine word is as good as endless.
    pub fn natural(&self, index: usize) -> Outcome<usize> {
        let int = self.arguments[index].as_int();
        if int.is_negative() {
            return Err(self.reject(index, Code::OutOfRange, "this number cannot be negative").into());
        }
        Ok(int.to_usize().unwrap_or(usize::MAX))
    }

    /// The state that an argument names, in a machine with `size` states.
    pub fn state(&self, index: usize, names: &StateNames, size: usize) -> Outcome<StateId> {
        let name = self.text(index);
        names.find(name, size).ok_or_else(|| {
            let known: Vec<String> = StateId::all(size).take(1000).map(|state| names.name(state)).collect();
            let error = self
                .reject(index, Code::UnknownState, format!("the machine has no state `{name}`"))
                .note(format!("its states are {}", wording::list(&known, "and")));
            Fault::Error(match wording::nearest(name, known.iter().map(String::as_str)) {
                Some(near) => error.help(format!("did you mean `{near}`?")),
                None => error,
            })
        })
    }

    /// An error that points at an argument and shows its value.
    pub fn reject(&self, index: usize, code: Code, message: impl Into<String>) -> Diagnostic {
        let value = crate::print::brief(&self.arguments[index]);
        Diagnostic::error(code, message).at(self.span_of(index), format!("this is {value}"))
    }

    /// Calls the function that an argument names.
    pub fn invoke(&mut self, function: &Value, arguments: &[Value]) -> Outcome<Value> {
        let Value::Function(id) = function else { function.mistyped() };
        if let ([Value::String(word)], Some(alphabet)) = (arguments, self.alphabet_in_force)
            && self.runtime.is_grading()
            && self
                .arguments
                .iter()
                .filter_map(Value::model)
                .any(|model| !alphabet.includes(model.alphabet()))
            && alphabet.split(word).is_none()
        {
            // An answer has brought a symbol that the exercise's function was not written for.
            return Ok(false.into());
        }
        let result = self.runtime.invoke(*id, arguments, self.span);
        self.budget.begin(self.builtin.name);
        result
    }
}
