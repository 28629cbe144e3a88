//! Where each name is written and what it refers to, for the editor and for `:save`.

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

/// Two mentions are of one thing if their role, name and owner agree.
#[derive(Clone, Debug)]
pub struct Mention {
    pub role: Role,
    pub name: String,
    pub span: Span,
    /// The name in the definition of a value or a function; for what is inside a body, the name of
    /// the declaration; for a built-in, the mention itself.
    pub owner: Span,
}
