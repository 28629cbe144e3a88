//! What a built-in's parameter takes, and what the checker knows of an argument.

use std::fmt;

use crate::diagnostic::wording;
use crate::source::Span;
use crate::types::{Class, Type};
use crate::value::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Param {
    /// This type with its form unchanged. A `dfa` arrives as an `nfa` where that is asked for, a
    /// `dpda` as a `pda`, and a `string?` as a `string`.
    Is(Type),
    /// Whatever converts to this type, converted.
    As(Type),
    /// A language of this class or a smaller one, as it is.
    UpTo(Class),
    /// One of these types, as it is.
    OneOf(&'static [Type]),
    /// A language as it is, or the name of a `fn(string) -> bool`.
    Predicate,
    /// The name of a function with these parameters and this result.
    Function(&'static [Type], Type),
    /// One of these strings, as a literal.
    Option(&'static [&'static str]),
    /// A machine, a grammar or a regex, as it is.
    Model,
    /// What `prove` is to prove, written in place.
    Claim,
    List,
    Any,
}

impl Param {
    pub const INT: Param = Param::Is(Type::INT);
    pub const STRING: Param = Param::Is(Type::STRING);
    pub const REGULAR: Param = Param::UpTo(Class::Regular);

    pub fn accepts(self, argument: &Argument<'_>) -> bool {
        match (self, argument.function) {
            (Param::Predicate, Some(function)) => function.is(&[Type::STRING], Type::BOOL),
            (Param::Function(params, result), Some(function)) => function.is(params, result),
            (_, Some(_)) => false,
            (Param::Option(options), _) => argument.literal.is_some_and(|text| options.contains(&text)),
            _ => self.accepts_type(argument.ty),
        }
    }

    /// Whether every value of this type will do.
    pub fn accepts_type(self, ty: Type) -> bool {
        match self {
            Param::Is(wanted) => ty.counts_as(wanted),
            Param::As(wanted) => ty.converts_to(wanted),
            Param::UpTo(class) => ty.class().is_some_and(|it| it <= class),
            Param::OneOf(types) => types.contains(&ty),
            Param::Predicate => ty.class().is_some(),
            Param::Function(..) | Param::Option(_) | Param::Claim => false,
            Param::Model => ty.is_model(),
            Param::List => ty.element().is_some(),
            Param::Any => ty != Type::NOTHING,
        }
    }

    /// The type that an argument is converted to, if it is.
    pub fn target(self) -> Option<Type> {
        if let Param::Is(ty) | Param::As(ty) = self { Some(ty) } else { None }
    }

    pub fn takes_function(self) -> bool {
        matches!(self, Param::Predicate | Param::Function(..))
    }

    /// The things that it takes, for "expected …".
    pub fn described(self) -> Vec<String> {
        let class = |class| match class {
            Class::Regular => "a regular language",
            Class::ContextFree => "a regular or context-free language",
            Class::Decidable => "a regular, context-free or described language",
            Class::Recognizable => "a language",
        };
        vec![match self {
            Param::As(Type::GRAMMAR | Type::PDA) => class(Class::ContextFree).to_owned(),
            Param::As(ty) if ty.class().is_some() => class(Class::Regular).to_owned(),
            Param::Is(Type::OP) => "an operation: `and`, `or`, `xor` or `diff`".to_owned(),
            Param::Is(ty) | Param::As(ty) => ty.described(),
            Param::UpTo(it) => class(it).to_owned(),
            Param::OneOf(types) => return types.iter().map(|ty| ty.described()).collect(),
            Param::Predicate => {
                return vec!["a language".into(), "the name of a `fn(string) -> bool`".into()];
            }
            Param::Function(..) => format!("the name of a `{self}`"),
            Param::Option(options) => {
                return options.iter().map(|option| format!("`\"{option}\"`")).collect();
            }
            Param::Model => "a machine, a grammar or a regex".to_owned(),
            Param::Claim => "a claim".to_owned(),
            Param::List => "a list".to_owned(),
            Param::Any => "a value".to_owned(),
        }]
    }
}

impl fmt::Display for Param {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn joined<T: ToString>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
            items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
        }
        match *self {
            Param::As(Type::DFA | Type::NFA | Type::REGEX) | Param::UpTo(Class::Regular) => {
                write!(f, "regular")
            }
            Param::As(Type::GRAMMAR | Type::PDA) | Param::UpTo(Class::ContextFree) => {
                write!(f, "context-free")
            }
            Param::UpTo(Class::Decidable) => write!(f, "context-free|language"),
            Param::UpTo(Class::Recognizable) => write!(f, "language"),
            Param::Is(ty) | Param::As(ty) => write!(f, "{ty}"),
            Param::OneOf(types) => write!(f, "{}", joined(types, "|")),
            Param::Predicate => write!(f, "language|fn"),
            Param::Function(params, result) => write!(f, "fn({}) -> {result}", joined(params, ", ")),
            Param::Option(options) => write!(f, "\"{}\"", options.join("\"|\"")),
            Param::Model => write!(f, "model"),
            Param::Claim => write!(f, "claim"),
            Param::List => write!(f, "[T]"),
            Param::Any => write!(f, "any"),
        }
    }
}

/// The type of a user's function.
#[derive(Clone, Debug)]
pub struct Signature {
    pub name: String,
    /// Where its name is declared.
    pub span: Span,
    pub params: Vec<(String, Type)>,
    pub result: Type,
}

impl Signature {
    fn is(&self, params: &[Type], result: Type) -> bool {
        let same = |actual: Type, wanted: Type| actual == wanted || actual == Type::UNKNOWN;
        same(self.result, result)
            && self.params.len() == params.len()
            && self.params.iter().zip(params).all(|(&(_, actual), &wanted)| same(actual, wanted))
    }
}

impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let params: Vec<String> = self.params.iter().map(|(name, ty)| format!("{name}: {ty}")).collect();
        write!(f, "fn {}({})", self.name, params.join(", "))?;
        if self.result == Type::NOTHING { Ok(()) } else { write!(f, " -> {}", self.result) }
    }
}

/// An argument, as far as it is known before the run.
#[derive(Clone, Copy)]
pub struct Argument<'a> {
    pub ty: Type,
    pub span: Span,
    /// Its source text.
    pub text: &'a str,
    /// Its value, if it is a declared machine or a literal.
    pub known: Option<&'a Value>,
    /// Its text, if it is a string literal.
    pub literal: Option<&'a str>,
    /// Its signature, if it is the name of a function.
    pub function: Option<&'a Signature>,
}

impl Argument<'_> {
    /// What it is, for "found …".
    pub fn described(&self) -> String {
        self.function.map_or_else(|| self.ty.described(), |function| format!("the function `{function}`"))
    }

    /// Its source text if that is short enough to quote in a message, or else `otherwise`.
    pub fn text_or<'t>(&'t self, otherwise: &'t str) -> &'t str {
        wording::short_or(self.text, otherwise)
    }
}

/// A call to be resolved. `A & B` asks for `intersect`, `A != B` for `==`, and `A >= B` for `<=`
/// with the arguments exchanged.
pub struct Request<'a> {
    pub name: &'a str,
    /// The name or operator as it was written.
    pub written: &'a str,
    pub name_span: Span,
    pub arguments: &'a [Argument<'a>],
}
