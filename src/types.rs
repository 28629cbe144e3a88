//! The types of the language, and which of them may stand in for which.

use std::fmt;

/// A base type inside some number of lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Type {
    base: Base,
    lists: usize,
}

macro_rules! bases {
    ($($(#[$doc:meta])* $constant:ident = $variant:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        enum Base {
            $($variant,)*
        }

        impl Type {
            $($(#[$doc])* pub const $constant: Type = Type { base: Base::$variant, lists: 0 };)*

            const NAMED: &[(&str, Type)] = &[$(($name, Type::$constant),)*];
        }
    };
}

bases! {
    /// The type of what has no value: an expression with an error, or an element of `[]`. It fits
    /// everywhere, so that one mistake is reported once.
    UNKNOWN = Unknown "…",
    /// What `print` returns.
    NOTHING = Nothing "nothing",
    BOOL = Bool "bool",
    INT = Int "int",
    STRING = String "string",
    MAYBE_STRING = MaybeString "string?",
    OP = Op "op",
    TREE = Tree "tree",
    RUN = Run "run",
    PROOF = Proof "proof",
    DFA = Dfa "dfa",
    NFA = Nfa "nfa",
    REGEX = Regex "regex",
    GRAMMAR = Grammar "grammar",
    PDA = Pda "pda",
    DPDA = Dpda "dpda",
    LANGUAGE = Language "language",
    MPDA = Mpda "mpda",
    TM = Tm "tm",
    UNRESTRICTED = Unrestricted "unrestricted",
    MEALY = Mealy "mealy",
    MOORE = Moore "moore",
}

/// A level of the Chomsky hierarchy, from the smallest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    Regular,
    ContextFree,
    /// By description.
    Decidable,
    Recognizable,
}

impl Type {
    pub const STRINGS: Type = Type::STRING.list();

    /// The types that a program can name.
    pub fn nameable() -> impl Iterator<Item = (&'static str, Type)> {
        Self::NAMED.iter().copied().filter(|&(_, it)| it != Type::UNKNOWN && it != Type::NOTHING)
    }

    pub const fn list(self) -> Type {
        Type { lists: self.lists + 1, ..self }
    }

    /// The type of an element, if this is a list.
    pub fn element(self) -> Option<Type> {
        if self == Type::UNKNOWN {
            Some(self)
        } else {
            Some(Type { lists: self.lists.checked_sub(1)?, ..self })
        }
    }

    /// The type inside all the lists.
    pub fn innermost(self) -> Type {
        Type { lists: 0, ..self }
    }

    pub fn list_depth(self) -> usize {
        self.lists
    }

    /// The smallest class that holds every language of this type, if it is a language.
    pub fn class(self) -> Option<Class> {
        match self {
            Type::DFA | Type::NFA | Type::REGEX => Some(Class::Regular),
            Type::GRAMMAR | Type::PDA | Type::DPDA => Some(Class::ContextFree),
            Type::LANGUAGE => Some(Class::Decidable),
            Type::TM | Type::MPDA | Type::UNRESTRICTED => Some(Class::Recognizable),
            _ => None,
        }
    }

    /// Whether it is a machine, a grammar or a regex.
    pub fn is_model(self) -> bool {
        self.class().is_some() || self == Type::MEALY || self == Type::MOORE
    }

    /// Whether its values are compared as data, and not by the words that they stand for.
    pub fn is_plain(self) -> bool {
        matches!(
            self.base,
            Base::Unknown | Base::Bool | Base::Int | Base::String | Base::MaybeString | Base::Op
        )
    }

    /// Whether a value of this type will do for `wanted` with its form unchanged.
    pub fn counts_as(self, wanted: Type) -> bool {
        if self.base == Base::Unknown || wanted.base == Base::Unknown {
            return (self.base == Base::Unknown && self.lists <= wanted.lists)
                || (wanted.base == Base::Unknown && wanted.lists <= self.lists);
        }
        self.lists == wanted.lists
            && (self.base == wanted.base
                || matches!(
                    (self.base, wanted.base),
                    (Base::Dfa, Base::Nfa)
                        | (Base::Dpda, Base::Pda)
                        | (Base::String, Base::MaybeString)
                        | (Base::MaybeString, Base::String)
                ))
    }

    /// Whether a value of this type becomes a `wanted` without asking.
    pub fn converts_to(self, wanted: Type) -> bool {
        let (from, to) = (self.innermost().class(), wanted.innermost());
        let by_class = match to {
            Type::DFA | Type::NFA | Type::REGEX => from == Some(Class::Regular),
            Type::GRAMMAR | Type::PDA => matches!(from, Some(Class::Regular | Class::ContextFree)),
            Type::LANGUAGE => from.is_some_and(|class| class <= Class::Decidable),
            _ => false,
        };
        self.counts_as(wanted) || (by_class && self.lists == wanted.lists)
    }

    /// The one type for values of either: the elements of a list, or the branches of an `if`.
    pub fn join(self, other: Type) -> Option<Type> {
        let base = match (self.base, other.base) {
            (Base::Unknown, _) if self.lists <= other.lists => return Some(other),
            (_, Base::Unknown) if other.lists <= self.lists => return Some(self),
            _ if self.lists != other.lists => return None,
            (left, right) if left == right => left,
            (Base::String, Base::MaybeString) | (Base::MaybeString, Base::String) => Base::MaybeString,
            (Base::Pda, Base::Dpda) | (Base::Dpda, Base::Pda) => Base::Pda,
            _ => match self.innermost().class()?.max(other.innermost().class()?) {
                Class::Regular => Base::Nfa,
                Class::ContextFree => Base::Grammar,
                Class::Decidable => Base::Language,
                Class::Recognizable => return None,
            },
        };
        Some(Type { base, ..self })
    }

    /// ``a `dfa` ``, for messages.
    pub fn described(self) -> String {
        match self {
            Type::NOTHING => "nothing".to_owned(),
            _ if self.base == Base::Unknown => "a list".to_owned(),
            _ if self.lists > 0 => format!("a list `{self}`"),
            _ => crate::diagnostic::wording::a(format!("`{self}`")),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = Self::NAMED[self.base as usize].0;
        write!(f, "{}{name}{}", "[".repeat(self.lists), "]".repeat(self.lists))
    }
}
