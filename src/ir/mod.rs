//! Checked programs: names are slots, overloads are chosen, conversions are explicit, and
//! declared machines are values.

mod regex;

use std::sync::Arc;
use std::time::Duration;

pub use regex::RegexTemplate;

use crate::declare::DeclaredAlphabet;
use crate::kinds::Kind;
use crate::library::{Builtin, Primitive};
use crate::source::Span;
use crate::stack;
use crate::theory::alphabet::Alphabet;
use crate::theory::described::Formula;
use crate::types::Type;
pub use crate::value::FunctionId;
use crate::value::{Int, Value};

/// Where a variable is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    /// A top-level `let`, numbered across a whole session.
    Global(usize),
    /// In the frame of the running function or top-level statement.
    Local(usize),
}

#[derive(Debug, Default)]
pub struct Program {
    pub statements: Vec<TopLevel>,
    pub functions: Vec<(FunctionId, Arc<Function>)>,
    pub givens: Vec<Wanted>,
}

/// What a `given` asks for.
#[derive(Clone, Debug)]
pub struct Wanted {
    pub name: String,
    pub span: Span,
    pub ty: Type,
    /// Its keyword, unless it asks for a plain value.
    pub kind: Option<Kind>,
    pub as_written: bool,
    /// The alphabet in force.
    pub alphabet: Option<DeclaredAlphabet>,
}

impl Wanted {
    /// The symbols that an answer is widened to.
    pub fn widening(&self) -> Option<&Alphabet> {
        self.kind.and(self.alphabet.as_ref()).map(|declared| &declared.symbols)
    }
}

/// A statement of the file that is run.
#[derive(Debug)]
pub struct TopLevel {
    pub span: Span,
    /// What the files that it imports need run, and then the statement itself.
    pub units: Vec<Unit>,
    /// The name that it defines, and that name's value once it has run.
    pub defines: Option<(String, Expr)>,
    /// Machines are built and files are read while checking, and `--time` counts that.
    pub check_time: Duration,
}

#[derive(Debug)]
pub struct Unit {
    pub statement: Statement,
    pub frame_size: usize,
}

#[derive(Debug)]
pub struct Function {
    pub name: String,
    /// The parameters are the first slots.
    pub frame_size: usize,
    pub body: Block,
}

#[derive(Debug, Default)]
pub struct Block {
    pub statements: Vec<Statement>,
    pub result: Option<Expr>,
}

impl Drop for Block {
    fn drop(&mut self) {
        stack::deeper(|| self.statements.clear());
    }
}

#[derive(Debug)]
pub enum Statement {
    Store(Slot, Expr),
    /// Prints the value, if there is one.
    Show(Expr),
    Assert {
        condition: Expr,
        reason: Option<Expr>,
    },
    /// The working of a call; `negated` for `!=` and `not in`.
    Explain {
        call: BuiltinCall,
        span: Span,
        negated: bool,
    },
    For {
        slot: Slot,
        list: Expr,
        body: Block,
    },
    Test {
        name: String,
        span: Span,
        points: u32,
        is_hidden: bool,
        body: Block,
    },
}

#[derive(Debug)]
pub struct Expr {
    pub kind: Box<ExprKind>,
    pub ty: Type,
    pub span: Span,
    /// How deep it is, if it is simple, and otherwise 0.
    simple_depth: u8,
    /// All of it, if it is like `n - 1` or `n < 2`, so that the commonest arithmetic follows no pointer.
    pub step: Option<Step>,
}

/// Arithmetic on a local variable and a small constant.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub primitive: Primitive,
    pub local: u16,
    pub constant: i32,
}

impl Step {
    fn of(kind: &ExprKind) -> Option<Self> {
        let ExprKind::Builtin(call) = kind else { return None };
        let primitive = call.builtin.primitive.filter(Primitive::is_arithmetic)?;
        match [&*call.arguments[0].kind, &*call.arguments[1].kind] {
            [ExprKind::Load(Slot::Local(local)), ExprKind::Constant(Value::Int(Int::Small(constant)))] => {
                Some(Self {
                    primitive,
                    local: (*local).try_into().ok()?,
                    constant: (*constant).try_into().ok()?,
                })
            }
            _ => None,
        }
    }
}

/// No deeper expression is simple, so that working one out needs little stack, and little is lost by a failed try.
const DEEPEST_SIMPLE: u8 = 12;

impl Expr {
    pub fn new(kind: ExprKind, ty: Type, span: Span) -> Self {
        let above = |parts: &[&Expr]| {
            let deepest = parts
                .iter()
                .try_fold(0, |deepest, part| part.is_simple().then(|| part.simple_depth.max(deepest)));
            deepest.filter(|&depth| depth < DEEPEST_SIMPLE).map_or(0, |depth| depth + 1)
        };
        let simple_depth = match &kind {
            ExprKind::Constant(_) | ExprKind::Load(_) => 1,
            ExprKind::Not(only) => above(&[only]),
            ExprKind::And(left, right)
            | ExprKind::Or(left, right)
            | ExprKind::Equal(left, right)
            | ExprKind::Index(left, right) => above(&[left, right]),
            ExprKind::Slice(whole, range) => above(&[whole, &range.from, &range.to]),
            ExprKind::Builtin(call) if call.builtin.primitive.is_some_and(|it| it != Primitive::Join) => {
                above(&Vec::from_iter(&call.arguments))
            }
            _ => 0,
        };
        Self { step: Step::of(&kind), kind: Box::new(kind), ty, span, simple_depth }
    }

    /// Whether it is made of a few primitives on constants and variables, and so has no effect.
    #[inline]
    pub fn is_simple(&self) -> bool {
        self.simple_depth > 0
    }

    pub fn constant(&self) -> Option<&Value> {
        if let ExprKind::Constant(value) = &*self.kind { Some(value) } else { None }
    }

    pub fn into_kind(mut self) -> ExprKind {
        std::mem::replace(&mut self.kind, ExprKind::Constant(Value::Nothing))
    }
}

impl Drop for Expr {
    fn drop(&mut self) {
        stack::deeper(|| *self.kind = ExprKind::Constant(Value::Nothing));
    }
}

// A plain tag is quicker to branch on than one that is packed into the fields.
#[derive(Debug)]
#[repr(u8)]
pub enum ExprKind {
    Constant(Value),
    Load(Slot),
    List(Vec<Expr>),
    Comprehension {
        element: Expr,
        clauses: Vec<Clause>,
    },
    Builtin(BuiltinCall),
    Call {
        function: FunctionId,
        arguments: Vec<Expr>,
    },
    /// To the type of this expression.
    Convert(Expr),
    /// A `given`, over the alphabet in force.
    Widen(Expr, Alphabet),
    Not(Expr),
    And(Expr, Expr),
    Or(Expr, Expr),
    /// Of plain values. Languages are compared by built-ins.
    Equal(Expr, Expr),
    /// A plain value in a list.
    Member(Expr, Expr),
    Range(Range),
    Index(Expr, Expr),
    Slice(Expr, Range),
    If {
        condition: Expr,
        then: Block,
        otherwise: Block,
    },
    /// A regex literal that names variables.
    Regex(RegexTemplate),
    SetBuilder(SetBuilderTemplate),
    /// An operation on an operand that can have no value, such as `[][0]`, whose evaluation fails.
    Impossible(Vec<Expr>),
}

#[derive(Debug)]
pub struct BuiltinCall {
    pub builtin: &'static Builtin,
    pub arguments: Vec<Expr>,
    /// The alphabet in force where the call is written.
    pub alphabet: Option<Alphabet>,
}

#[derive(Debug)]
pub struct Range {
    pub from: Expr,
    pub to: Expr,
    pub inclusive: bool,
}

#[derive(Debug)]
pub enum Clause {
    For(Slot, Expr),
    If(Expr),
}

/// A set-builder, with the expressions that its formula leaves to the interpreter.
#[derive(Debug)]
pub struct SetBuilderTemplate {
    pub formula: Arc<Formula>,
    /// The symbols of its pattern, and those in force.
    pub alphabet: Alphabet,
    /// The formula's given variables, each with an `int` or a `string`.
    pub givens: Vec<(usize, Expr)>,
    pub languages: Vec<Expr>,
    pub questions: Arc<[Question]>,
}

/// A condition that is evaluated during a search, with the set-builder's variables in these slots.
#[derive(Debug)]
pub struct Question {
    pub slots: Vec<Slot>,
    pub condition: Expr,
}
