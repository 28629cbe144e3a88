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

pub fn run(paths: &[PathBuf], setup: &Setup, console: &mut Console) -> Outcome<Status> {
    let files = match scripts_in(paths) {
        Ok(files) => files,
        Err(error) => return console.refuse(&error),
    };
    let (mut passed, mut failed, mut worst) = (0, 0, Status::Success);
    for file in files {
        writeln!(console, "{}", file.display())?;
        // An error is unexplained if no failed test accounts for it.
        let (tests_before, mut unexplained_error) = (passed + failed, false);
        // What the file prints is hidden.
        let mut list_tests = |event: Event<'_>, context: EventContext<'_>| match event {
            Event::Test(test) => {
                unexplained_error = false;
                *(if test.failure.is_none() { &mut passed } else { &mut failed }) += 1;
                Ok(writeln!(console, "  {}", console.test_line(test))?)
            }
            Event::Diagnostic(_) | Event::Finished(..) => {
                unexplained_error |= matches!(event, Event::Diagnostic(found) if found.is_error());
                console.handle(event, context)
            }
            _ => Ok(()),
        };
        let status =
            setup.session().run(&setup.inputs(Input::File(&file)), &setup.budget(), &mut list_tests)?;
        // The statements outside any test count as one, if they fail or are all that there is.
        if unexplained_error {
            failed += 1;
            let what = if status == Status::Refused {
                "has errors, and did not run"
            } else {
                "stopped before its end"
            };
            writeln!(console, "  {}  the file {what}", console.verdict(false))?;
        } else if passed + failed == tests_before {
            passed += 1;
            writeln!(console, "  {}  the file ran to its end", console.verdict(true))?;
        }
        worst = worst.max(status);
    }
    writeln!(console, "{passed} passed, {failed} failed")?;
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
