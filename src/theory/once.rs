//! What is worked out when it is first needed, and then kept.

use std::sync::OnceLock;

use crate::theory::budget::Stop;

/// The contents of a cell, which `make` fills if it is empty. Work that is stopped leaves it empty.
pub fn once<T>(cell: &OnceLock<T>, make: impl FnOnce() -> Result<T, Stop>) -> Result<&T, Stop> {
    if let Some(known) = cell.get() {
        return Ok(known);
    }
    let made = make()?;
    Ok(cell.get_or_init(|| made))
}
