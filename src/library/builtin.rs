//! One row of the table.

use super::{Call, Param};
use crate::document::Document;
use crate::fault::{Evidence, Outcome};
use crate::types::Type;
use crate::value::Value;

type Implementation<T> = fn(&mut Call<'_>) -> Outcome<T>;

#[derive(Debug)]
pub struct Builtin {
    pub name: &'static str,
    pub params: &'static [(&'static str, Param)],
    /// The last parameter may be given any number of times.
    pub variadic: bool,
    /// `None` is the type of the first argument.
    pub result: Option<Type>,
    pub run: Implementation<Value>,
    /// Markdown. A row with none is covered by the documented row above it.
    pub doc: &'static str,
    /// A program that runs clean, and is tested.
    pub example: &'static str,
    pub working: Option<Implementation<Working>>,
    pub evidence: Option<Implementation<Option<Evidence>>>,
    pub facts: &'static [Fact],
    pub needs: Needs,
    pub primitive: Option<Primitive>,
}

/// A row whose commonest cases the interpreter works out by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Less,
    AtMost,
    /// Of a string or a list.
    Length,
    /// Of two lists.
    Join,
    /// These are of strings.
    Concatenate,
    Repeat,
    Reverse,
    Count,
    Occurs,
    Decimal,
}

impl Primitive {
    /// Whether it takes two integers.
    #[inline]
    pub fn is_arithmetic(&self) -> bool {
        use Primitive::*;
        matches!(self, Add | Subtract | Multiply | Divide | Remainder | Less | AtMost)
    }
}

/// How much a row needs of a regular language that it is given. The interpreter builds that much and no more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Needs {
    /// Its words, so it may be deferred.
    Words,
    /// Its states and moves, but a sparse form will do.
    Counts,
    /// The textbook's machine, whose symbols may be classes of characters.
    States,
    /// That machine with a symbol for each character.
    Symbols,
}

/// What `explain` shows: the steps, and after them the result, which is what the plain call gives.
pub struct Working {
    pub document: Document,
    /// [`Value::Nothing`] if the working was too large to read, and was cut before it got there.
    pub result: Value,
}

/// What the grader knows of a built-in. It is said on one row, and holds for every row of that name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fact {
    /// The result has a word only if the operands do, word by word.
    FollowsOperands,
    /// As `FollowsOperands`, but with the complement of the last operand.
    NegatesLastOperand,
    /// It gives words of a language, which tell nothing of how its machine is made.
    GivesWords,
    /// It asks a language about one word.
    AsksAboutAWord,
    /// Its evidence tells nothing of the teacher's machines that a student may not know.
    ExplainsItself,
    /// It compares how two machines are made, and `why_unlike` gives its evidence from either side.
    ComparesForms,
    /// It tells the host how far it got with a claim.
    TriesToProve,
    /// It looks for a word.
    SeeksAWord,
    /// The argument at this position, if there is one, is the length of the longest words that it looks at.
    LengthAt(usize),
}

impl Builtin {
    pub const fn new(
        name: &'static str,
        params: &'static [(&'static str, Param)],
        result: Type,
        run: Implementation<Value>,
    ) -> Self {
        Self {
            name,
            params,
            variadic: false,
            result: Some(result),
            run,
            doc: "",
            example: "",
            working: None,
            evidence: None,
            facts: &[],
            needs: Needs::Symbols,
            primitive: None,
        }
    }

    /// A row whose result has the type of its first argument.
    pub const fn same_type(
        name: &'static str,
        params: &'static [(&'static str, Param)],
        run: Implementation<Value>,
    ) -> Self {
        Self { result: None, ..Self::new(name, params, Type::UNKNOWN, run) }
    }

    pub const fn variadic(self) -> Self {
        Self { variadic: true, ..self }
    }

    pub const fn doc(self, doc: &'static str, example: &'static str) -> Self {
        Self { doc, example, ..self }
    }

    pub const fn explained(self, working: Implementation<Working>) -> Self {
        Self { working: Some(working), ..self }
    }

    pub const fn with_evidence(self, evidence: Implementation<Option<Evidence>>) -> Self {
        Self { evidence: Some(evidence), ..self }
    }

    pub const fn facts(self, facts: &'static [Fact]) -> Self {
        Self { facts, ..self }
    }

    pub const fn primitive(self, primitive: Primitive) -> Self {
        Self { primitive: Some(primitive), ..self }
    }

    pub const fn needs(self, needs: Needs) -> Self {
        Self { needs, ..self }
    }

    pub fn is_operator(&self) -> bool {
        self.name == "in" || !self.name.starts_with(|first: char| first.is_ascii_alphabetic())
    }

    pub fn takes(&self, count: usize) -> bool {
        self.variadic || count == self.params.len()
    }

    /// The parameter for the argument at an index.
    pub fn param(&self, index: usize) -> Option<Param> {
        self.params.get(index).or(self.params.last().filter(|_| self.variadic)).map(|&(_, param)| param)
    }

    /// `product(A: regular, B: regular, op: op) -> dfa`
    pub fn signature(&self) -> String {
        let call = match self.params {
            [(_, left), (_, right)] if self.is_operator() => format!("{left} {} {right}", self.name),
            [(_, operand)] if self.is_operator() => format!("{}{operand}", self.name),
            params => {
                let params: Vec<String> =
                    params.iter().map(|(name, param)| format!("{name}: {param}")).collect();
                format!("{}({}{})", self.name, params.join(", "), if self.variadic { ", …" } else { "" })
            }
        };
        match self.result {
            Some(Type::NOTHING) => call,
            Some(result) => format!("{call} -> {result}"),
            None => format!("{call} -> {}", self.params[0].1),
        }
    }
}
