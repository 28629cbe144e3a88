//! What the targets in `.ci/fuzz/` call. It is no part of the API.
//!
//! Besides a panic or a hang, it is a finding if a diagnostic cannot be shown, or if a machine that
//! was read does not read back from the source that it prints as.

use std::path::Path;

use crate::diagnostic::{self, Diagnostics, Style};
use crate::formats::{self, Format};
use crate::interpret::{Event, EventContext};
use crate::session::{Input, Session, Status};
use crate::source::Sources;
use crate::theory::budget::Budget;

/// Shows diagnostics to nobody.
fn render(event: Event<'_>, context: EventContext<'_>) -> crate::fault::Outcome<()> {
    if let Event::Diagnostic(found) = event {
        for style in [Style::Rich, Style::Plain, Style::Json] {
            diagnostic::render(found, context.sources, style, false);
        }
    }
    Ok(())
}

/// Checks a program, which is not run and may import nothing. Says whether it has no error.
pub fn check(bytes: &[u8], budget: &Budget) -> bool {
    let mut session = Session::default();
    session.options.check_only = true;
    session.options.confined_to = Some("no such folder".into());
    matches!(session.run(&[Input::Bytes { name: "input", bytes }], budget, &mut render), Ok(Status::Success))
}

/// Reads a file in the format that its extension names, and writes what it holds.
pub fn read(path: &Path, budget: &Budget) {
    let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::default());
    let format = Format::of(path).expect("the target names a format");
    let value = formats::read(path, format, &mut sources, budget, &mut diagnostics).unwrap_or_else(|error| {
        diagnostics.push(error);
        None
    });
    assert_eq!(value.is_none(), diagnostics.has_errors(), "there is a value or an error");
    for found in diagnostics.into_sorted().iter().take(3) {
        drop(render(Event::Diagnostic(found), EventContext { sources: &sources, budget }));
    }
    let mut source = Vec::new();
    if value.is_some_and(|value| formats::write(&value, Format::Auto, &mut source, budget).is_ok()) {
        let reads_back = check(&source, budget) || budget.check().is_err();
        assert!(reads_back, "this does not read back:\n{}", String::from_utf8_lossy(&source));
    }
}
