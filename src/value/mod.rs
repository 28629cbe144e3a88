//! The values that programs compute. They never change, and cloning one is cheap.

pub mod context_free;
pub mod described;
mod int;
mod layout;
pub mod proof;
pub mod recognizable;
pub mod regular;
mod text;

use std::sync::Arc;

pub use int::Int;
pub use text::Text;

use self::context_free::ContextFree;
use self::described::Described;
use self::recognizable::{Recognizable, Transducer};
use self::regular::Regular;
use crate::document::Drawable;
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Op;
use crate::theory::grammar::Tree;
use crate::theory::states::StateNames;
use crate::theory::turing::Run;
use crate::types::Type;

#[derive(Clone, Debug)]
pub enum Value {
    /// What `print` returns.
    Nothing,
    Bool(bool),
    Int(Int),
    String(Text),
    /// The `none` of a `string?`.
    None,
    List(Arc<Vec<Value>>),
    Op(Op),
    /// A user's function, as the argument of a built-in.
    Function(FunctionId),
    Regular(Regular),
    ContextFree(ContextFree),
    Described(Arc<Described>),
    Recognizable(Recognizable),
    Transducer(Transducer),
    Tree(Arc<Tree>),
    Run(Arc<Run>),
    Proof(Arc<proof::Proof>),
}

// Lists and frames are made of values, so a large one belongs behind a pointer.
const _: () = assert!(size_of::<Value>() <= 24);

/// A user's function, numbered across a whole session.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FunctionId(pub usize);

/// The names of the `op` values.
pub const OPS: [(&str, Op); 4] = [("and", Op::And), ("or", Op::Or), ("xor", Op::Xor), ("diff", Op::Diff)];

/// What every machine, grammar and regex can do.
pub trait Model {
    fn ty(&self) -> Type;

    fn alphabet(&self) -> &Alphabet;

    /// The same words, over these symbols as well.
    fn over(&self, symbols: &Alphabet, budget: &Budget) -> Result<Value, Stop>;

    /// Its kind and size: "a dfa with 5 states".
    fn describe(&self) -> String;

    /// What it makes of a written word, within `max_steps` if it may run for ever.
    fn answer(&self, word: &str, max_steps: u64, budget: &Budget) -> Result<Answer, Stop>;

    /// Its state diagram, if it is a machine.
    fn drawable(&self) -> Option<&dyn Drawable>;
}

/// A line of `auto accepts`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    Accept,
    Reject,
    /// Proved never to halt.
    Loop,
    Limit,
    /// A transducer's.
    Output(String),
}

impl From<bool> for Answer {
    fn from(accepted: bool) -> Self {
        if accepted { Answer::Accept } else { Answer::Reject }
    }
}

impl Value {
    pub fn model(&self) -> Option<&dyn Model> {
        match self {
            Value::Regular(model) => Some(model),
            Value::ContextFree(model) => Some(model),
            Value::Described(model) => Some(&**model),
            Value::Recognizable(model) => Some(model),
            Value::Transducer(model) => Some(model),
            _ => None,
        }
    }

    /// The names of a machine's states, and how many there are.
    pub(crate) fn states(&self) -> Option<(&StateNames, usize)> {
        Some(match self {
            Value::Regular(Regular::Dfa(it)) => (it.names(), it.size()),
            Value::Regular(Regular::Nfa(it)) => (it.names(), it.size()),
            Value::ContextFree(ContextFree::Pda(it) | ContextFree::Dpda(it)) => (it.names(), it.size()),
            Value::Recognizable(Recognizable::Tm(it)) => (it.names(), it.size()),
            Value::Recognizable(Recognizable::Mpda(it)) => (&it.names, it.size),
            Value::Transducer(it) => (it.either().control().names(), it.either().control().size()),
            _ => return None,
        })
    }

    /// The same language as a machine or grammar of type `to`, where [`Type::converts_to`] allows it.
    pub fn convert_language(&self, to: Type, budget: &Budget) -> Result<Value, Stop> {
        match (self, to) {
            _ if self.model().is_some_and(|model| model.ty() == to) => Ok(self.clone()),
            (Value::Regular(regular), Type::DFA) => Ok(Regular::Dfa(regular.to_dfa(budget)?).into()),
            (Value::Regular(regular), Type::NFA) => Ok(Regular::Nfa(regular.to_nfa(budget)?).into()),
            (Value::Regular(regular), Type::REGEX) => Ok(regular.to_regex(budget)?.into()),
            (_, Type::LANGUAGE) => Ok(self.to_described(budget)?.into()),
            _ => context_free::convert(self, to, budget),
        }
    }

    /// Equality of values whose type [`Type::is_plain`].
    pub fn plainly_equals(&self, other: &Value, budget: &Budget) -> Result<bool, Stop> {
        // Lists share their items, so a small value can be very long to walk.
        budget.tick()?;
        Ok(match (self, other) {
            (Value::Bool(left), Value::Bool(right)) => left == right,
            (Value::Int(left), Value::Int(right)) => left == right,
            (Value::String(left), Value::String(right)) => {
                budget.spend(left.len() / 64)?;
                left == right
            }
            (Value::None, Value::None) => true,
            (Value::Op(left), Value::Op(right)) => left == right,
            (Value::List(left), Value::List(right)) => {
                left.len() == right.len() && common_prefix(left, right, budget)? == left.len()
            }
            _ => false,
        })
    }

    /// Whether a list of plain values has this one.
    pub fn is_in(&self, list: &[Value], budget: &Budget) -> Result<bool, Stop> {
        for item in list {
            if self.plainly_equals(item, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub fn as_bool(&self) -> bool {
        let Value::Bool(it) = self else { self.mistyped() };
        *it
    }

    pub fn as_int(&self) -> &Int {
        let Value::Int(it) = self else { self.mistyped() };
        it
    }

    pub fn as_text(&self) -> &Text {
        let Value::String(it) = self else { self.mistyped() };
        it
    }

    pub fn as_list(&self) -> &[Value] {
        let Value::List(it) = self else { self.mistyped() };
        it
    }

    /// For the arm of a `match` that the checker has ruled out.
    #[track_caller]
    pub fn mistyped(&self) -> ! {
        let found =
            self.model().map_or_else(|| format!("{:?}", std::mem::discriminant(self)), Model::describe);
        unreachable!("the checker let a value of the wrong type through: {found}")
    }
}

/// How many items two lists of plain values have in common at their start.
pub fn common_prefix(left: &[Value], right: &[Value], budget: &Budget) -> Result<usize, Stop> {
    for (index, (a, b)) in left.iter().zip(right).enumerate() {
        if !a.plainly_equals(b, budget)? {
            return Ok(index);
        }
    }
    Ok(left.len().min(right.len()))
}

impl From<bool> for Value {
    fn from(it: bool) -> Self {
        Value::Bool(it)
    }
}

macro_rules! values_from_ints {
    ($($number:ty),*) => {$(
        impl From<$number> for Value {
            fn from(it: $number) -> Self {
                Value::Int(it.into())
            }
        }
    )*};
}

values_from_ints!(Int, usize, u64, num_bigint::BigUint);

impl From<String> for Value {
    fn from(it: String) -> Self {
        Value::String(it.into())
    }
}

impl From<&str> for Value {
    fn from(it: &str) -> Self {
        Value::String(it.into())
    }
}

impl From<Option<String>> for Value {
    fn from(it: Option<String>) -> Self {
        it.map_or(Value::None, Value::from)
    }
}

impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Value::List(Arc::new(items.into_iter().map(Into::into).collect()))
    }
}
