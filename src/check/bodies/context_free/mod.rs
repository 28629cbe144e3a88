//! The bodies of `grammar`, `pda` and `dpda`.

pub mod alternatives;
mod grammar;
mod guards;
mod pda;
pub mod pushdown;
mod split;
mod stack;

use super::{Declaration, Findings};
use crate::syntax::ast::Kind;
use crate::value::Value;

pub fn check(declaration: &Declaration<'_>, findings: &mut Findings) -> Option<Value> {
    match declaration.kind {
        Kind::Grammar => grammar::check(declaration, findings),
        _ => pda::check(declaration, findings),
    }
}
