//! `auto test`.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::console::Console;
use super::setup::Setup;
use crate::diagnostic::{Code, Diagnostic};
use crate::fault::Outcome;
use crate::formats::{self, Format};
use crate::interpret::{Event, EventContext, Host};
use crate::session::{Input, Status};
use crate::world::{self, RealWorld};

#[derive(Clone, Copy, Default)]
struct Tally {
    passed: usize,
    failed: usize,
}

/// Lists the tests of one file, and hides what it prints.
struct Listing<'a> {
    console: &'a mut Console,
    tally: Tally,
    /// An error has been shown that no failed test accounts for.
    unexplained_error: bool,
}

impl Host for Listing<'_> {
    fn handle(&mut self, event: Event<'_>, context: EventContext<'_>) -> Outcome<()> {
        match event {
            Event::Test(test) => {
                self.unexplained_error = false;
                *(if test.failure.is_none() { &mut self.tally.passed } else { &mut self.tally.failed }) += 1;
                let line = self.console.test_line(test);
                Ok(writeln!(self.console, "  {line}")?)
            }
            Event::Diagnostic(diagnostic) => {
                self.unexplained_error |= diagnostic.is_error();
                self.console.handle(event, context)
            }
            Event::Finished(..) => self.console.handle(event, context),
            _ => Ok(()),
        }
    }
}

pub fn run(paths: &[PathBuf], setup: &Setup, console: &mut Console) -> Outcome<Status> {
    let files = match scripts_in(paths) {
        Ok(files) => files,
        Err(error) => return console.refuse(&error),
    };
    let (mut total, mut worst) = (Tally::default(), Status::Success);
    for file in files {
        writeln!(console, "{}", file.display())?;
        let mut listing = Listing { console, tally: Tally::default(), unexplained_error: false };
        let status = setup.session().run(&setup.inputs(Input::File(&file)), &setup.budget(), &mut listing)?;
        let Listing { mut tally, unexplained_error, .. } = listing;
        // The statements outside any test count as one, if they fail or are all that there is.
        if unexplained_error {
            tally.failed += 1;
            let what = if status == Status::Refused {
                "has errors, and did not run"
            } else {
                "stopped before its end"
            };
            writeln!(console, "  {}  the file {what}", console.verdict(false))?;
        } else if tally.passed + tally.failed == 0 {
            tally.passed += 1;
            writeln!(console, "  {}  the file ran to its end", console.verdict(true))?;
        }
        total = Tally { passed: total.passed + tally.passed, failed: total.failed + tally.failed };
        worst = worst.max(status);
    }
    writeln!(console, "{} passed, {} failed", total.passed, total.failed)?;
    Ok(worst)
}

/// The files that are named, and the `.auto` files in the folders that are named, in order.
pub fn scripts_in(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Diagnostic> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let before = files.len();
        for entry in world::walk(&RealWorld, path, usize::MAX, |name| !name.starts_with('.')) {
            let file = entry.map_err(|error| formats::unreadable(&RealWorld, path, &error))?;
            if is_script(&file) {
                files.push(file);
            }
        }
        if files.len() == before {
            let error = Diagnostic::error(
                Code::UnreadableFile,
                format!("there is no `.auto` file in `{}`", path.display()),
            );
            return Err(error.about_file(path.display().to_string()));
        }
    }
    Ok(files)
}

fn is_script(path: &Path) -> bool {
    path.is_file() && Format::of(path).is_ok_and(|format| format == Format::Auto)
}
