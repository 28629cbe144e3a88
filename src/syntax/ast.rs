//! Programs as they were written.

use num_bigint::BigInt;

use crate::kinds::Kind;
use crate::source::Span;
use crate::stack;

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// A string literal, with its escapes worked out.
#[derive(Clone, Debug)]
pub struct Literal {
    pub text: String,
    pub span: Span,
}

/// The text between the braces of a body.
#[derive(Clone, Copy, Debug)]
pub struct BodyText {
    pub span: Span,
    /// An unclosed body has been reported, and where it ends is only a guess.
    pub closed: bool,
}

#[derive(Clone, Debug)]
pub struct Block {
    pub statements: Vec<Statement>,
    pub span: Span,
}

impl Drop for Block {
    fn drop(&mut self) {
        stack::deeper(|| self.statements.clear());
    }
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    Alphabet(BodyText),
    /// `dfa M { … }`
    Machine {
        kind: Kind,
        name: Name,
        body: BodyText,
    },
    /// `dfa M = e`
    Converted {
        kind: Kind,
        keyword: Span,
        name: Name,
        value: Expr,
    },
    Let {
        name: Name,
        annotation: Option<TypeName>,
        value: Expr,
    },
    Expr(Expr),
    Assert {
        condition: Expr,
        reason: Option<Expr>,
    },
    Explain(Expr),
    For {
        variable: Name,
        list: Expr,
        body: Block,
    },
    Function(Function),
    Test {
        name: Literal,
        points: Option<(BigInt, Span)>,
        /// `hidden`
        manner: Option<Name>,
        body: Block,
    },
    Import {
        path: Literal,
        alias: Option<Name>,
    },
    Given {
        ty: TypeName,
        name: Name,
        /// The word after `as`.
        manner: Option<Name>,
    },
    /// A statement with a syntax error, and what it would have defined.
    Broken(Lost),
}

impl StatementKind {
    /// The name that the statement gives to a value, if it does.
    pub fn defined_name(&self) -> Option<&Name> {
        match self {
            Self::Machine { name, .. } | Self::Converted { name, .. } | Self::Let { name, .. } => Some(name),
            Self::Given { name, .. } | Self::Broken(Lost::Value(name)) => Some(name),
            Self::Import { alias, .. } => alias.as_ref(),
            _ => None,
        }
    }

    /// Whether it defines something, and so is taken by an import of its file.
    pub fn is_definition(&self) -> bool {
        !matches!(
            self,
            Self::Expr(_) | Self::Assert { .. } | Self::Explain(_) | Self::For { .. } | Self::Test { .. }
        )
    }
}

/// What is unknown after a broken statement, so that its uses are not reported too.
#[derive(Clone, Debug)]
pub enum Lost {
    Nothing,
    Value(Name),
    Function(Name),
    Alphabet,
    /// An import, which could have defined any name.
    AnyName,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: Name,
    pub parameters: Vec<(Name, TypeName)>,
    pub result: Option<TypeName>,
    pub body: Block,
}

/// `[[string?]]` is the name `string`, optional, inside two lists.
#[derive(Clone, Debug)]
pub struct TypeName {
    pub name: Name,
    pub optional: bool,
    pub lists: usize,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: Box<ExprKind>,
    pub span: Span,
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Self {
        Self { kind: Box::new(kind), span }
    }

    pub fn name(name: Name) -> Self {
        let span = name.span;
        Self::new(ExprKind::Name(name), span)
    }

    pub fn unary(operator: Unary, sign: Span, operand: Expr) -> Self {
        let span = sign.to(operand.span);
        Self::new(ExprKind::Unary { operator, operand }, span)
    }

    pub fn binary(left: Expr, (operator, operator_span): (Binary, Span), right: Expr) -> Self {
        let span = left.span.to(right.span);
        Self::new(ExprKind::Binary { operator, operator_span, left, right }, span)
    }
}

impl Drop for Expr {
    fn drop(&mut self) {
        // A chain of operators is taken apart in a loop, for a browser's stack cannot grow.
        let mut kind = std::mem::replace(&mut *self.kind, ExprKind::None);
        while let ExprKind::Binary { left: inner, .. }
        | ExprKind::Unary { operand: inner, .. }
        | ExprKind::Index { target: inner, .. } = &mut kind
        {
            let next = std::mem::replace(&mut *inner.kind, ExprKind::None);
            stack::deeper(|| kind = next);
        }
        stack::deeper(|| drop(kind));
    }
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Bool(bool),
    Int(BigInt),
    String(String),
    None,
    /// `/…/`; the expression's span has the text.
    Regex(Span),
    /// `{ … | … }`; the span has the text.
    SetBuilder(Span),
    /// A built-in that a sign in a set-builder stands for, whatever the program calls by its name.
    Notation {
        builtin: &'static str,
        arguments: Vec<Expr>,
    },
    /// `∅`
    EmptyLanguage,
    /// Also `and` and `or` as values.
    Name(Name),
    List(Vec<Expr>),
    Comprehension {
        element: Expr,
        clauses: Vec<Clause>,
    },
    Call {
        function: Name,
        arguments: Vec<Expr>,
    },
    Index {
        target: Expr,
        index: Expr,
    },
    Unary {
        operator: Unary,
        operand: Expr,
    },
    Binary {
        operator: Binary,
        operator_span: Span,
        left: Expr,
        right: Expr,
    },
    /// `else if` is an `else` block that holds one `if`.
    If {
        condition: Expr,
        then: Block,
        otherwise: Option<Block>,
    },
}

#[derive(Clone, Debug)]
pub enum Clause {
    For { variable: Name, list: Expr },
    If(Expr),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Not,
    Negate,
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Or,
    And,
    Compare(Comparison),
    In,
    NotIn,
    Range { inclusive: bool },
    Union,
    Intersect,
    Add,
    Subtract,
    Multiply,
    Remainder,
    Concat,
    Power,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}
