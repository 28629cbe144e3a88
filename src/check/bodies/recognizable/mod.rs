//! The bodies of `tm`, `ntm`, `lba`, `mpda`, `unrestricted`, `mealy` and `moore`.

use super::{Declaration, Findings};
use crate::value::Value;

pub fn check(_declaration: &Declaration<'_>, _findings: &mut Findings) -> Option<Value> {
    todo!()
}
