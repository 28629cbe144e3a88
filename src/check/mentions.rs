//! Where each name is written and what it refers to, for the editor and for `:save`.

use std::mem::{Discriminant, discriminant};

use crate::declare;
use crate::ir::FunctionId;
use crate::source::Span;
use crate::types::Type;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Value(Type),
    Function(FunctionId),
    Builtin,
    State,
    Symbol,
    Nonterminal,
}

impl From<declare::Role> for Role {
    fn from(role: declare::Role) -> Self {
        match role {
            declare::Role::State => Role::State,
            declare::Role::Symbol => Role::Symbol,
            declare::Role::Nonterminal => Role::Nonterminal,
        }
    }
}

impl Role {
    pub fn noun(self) -> &'static str {
        match self {
            Role::Value(_) => "value",
            Role::Function(_) => "function",
            Role::Builtin => "built-in",
            Role::State => "state",
            Role::Symbol => "symbol",
            Role::Nonterminal => "nonterminal",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Mention {
    pub role: Role,
    pub name: String,
    pub span: Span,
    /// The name in the definition of a value or a function; for what is inside a body, the name of
    /// the declaration; for a built-in, the mention itself.
    pub owner: Span,
}

impl Mention {
    /// Two mentions are of one thing if this is equal.
    pub fn referent(&self) -> (Option<Span>, Discriminant<Role>, &str) {
        ((self.role != Role::Builtin).then_some(self.owner), discriminant(&self.role), &self.name)
    }
}
