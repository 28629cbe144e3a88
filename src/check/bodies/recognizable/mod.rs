//! The bodies of `tm`, `ntm`, `lba`, `mpda`, `unrestricted`, `mealy` and `moore`.

mod mpda;
mod tm;
mod transducer;
mod unrestricted;

use smallvec::SmallVec;

use super::rules::{Field, Shape};
use super::states::States;
use super::{Declaration, Findings};
use crate::syntax::ast::Kind;
use crate::theory::states::StateId;
use crate::value::Value;

pub fn check(declaration: &Declaration<'_>, findings: &mut Findings) -> Option<Value> {
    match declaration.kind {
        Kind::Mpda => mpda::check(declaration, findings),
        Kind::Unrestricted => unrestricted::check(declaration, findings),
        Kind::Mealy | Kind::Moore => transducer::check(declaration, findings),
        _ => tm::check(declaration, findings),
    }
}

/// The states in `p`, `p|q` or `{p, q}`.
fn states_in(
    field: Field<'_, '_>,
    shape: &Shape<'_>,
    states: &mut States,
    findings: &mut Findings,
) -> Option<SmallVec<[StateId; 2]>> {
    let choices = shape.choices(field, "state", findings)?;
    let resolved: SmallVec<_> =
        choices.iter().filter_map(|choice| states.resolve(choice, findings)).collect();
    (resolved.len() == choices.len()).then_some(resolved)
}
