//! The bodies of `grammar`, `pda` and `dpda`.

use super::{Declaration, Findings};
use crate::value::Value;

pub fn check(_declaration: &Declaration<'_>, _findings: &mut Findings) -> Option<Value> {
    todo!()
}
