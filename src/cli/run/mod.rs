//! `auto run`, with its report and its watching.

mod report;
mod watch;

use std::io::{self, Read};
use std::path::Path;

use self::report::Destination;
use super::arguments::RunOptions;
use super::console::Console;
use super::setup::Setup;
use crate::diagnostic::{Code, Diagnostic};
use crate::fault::Outcome;
use crate::formats::{self, Format};
use crate::interpret::{Event, EventContext, Host};
use crate::report::Recorder;
use crate::session::{Input, Session, Status};
use crate::world::RealWorld;

pub fn run(file: &Path, options: &RunOptions, setup: &Setup, console: &mut Console) -> Outcome<Status> {
    let name = file.display().to_string();
    let is_standard_input = file == Path::new("-");
    if Format::of(file).is_ok_and(|format| !format.is_readable()) {
        let error =
            Diagnostic::error(Code::UnknownFormat, format!("`{name}` is a picture, and not a script"));
        return console.refuse(&error.about_file(name));
    }
    if options.watch && is_standard_input {
        let error = Diagnostic::error(Code::Unsupported, "standard input cannot be watched");
        return console.refuse(&error.about_file(name).help("name a file: `auto run FILE --watch`"));
    }
    let report = match options.report.as_deref().map(Destination::new).transpose() {
        Ok(report) => report,
        Err(error) => return console.refuse(&error),
    };
    let mut bytes = Vec::new();
    let readable = match (is_standard_input, options.watch || report.is_some()) {
        (true, _) => io::stdin().read_to_end(&mut bytes).map(drop),
        // A mistyped name should neither be waited for nor replace a report.
        (false, true) => file.metadata().map(drop),
        (false, false) => Ok(()),
    };
    if let Err(error) = readable {
        return console.refuse(&formats::unreadable(&RealWorld, file, &error));
    }

    // Another tool's file holds a machine, which is printed.
    let inputs = match Format::of_file(file, &setup.budget()) {
        _ if is_standard_input => setup.inputs(Input::Bytes { name: "<stdin>", bytes: &bytes }),
        Ok(Format::Auto) | Err(_) => setup.inputs(Input::File(file)),
        Ok(_) => vec![Input::Import { name: "M", path: file }, Input::Text { name: "<run>", text: "M" }],
    };
    let once = |session: &mut Session, console: &mut dyn Host| {
        let Some(destination) = &report else { return session.run(&inputs, &setup.budget(), console) };
        let title = file.file_name().filter(|_| !is_standard_input);
        let mut recorder =
            Recorder::new(title.map_or("Report".into(), |name| name.display().to_string()), console);
        let status = session.run(&inputs, &setup.budget(), &mut recorder)?;
        // The report has a time limit of its own, so that it can show a run that reached one.
        match destination.write(&recorder.finish(), &setup.budget()) {
            Ok(()) => Ok(status),
            Err(fault) => {
                let context = EventContext { sources: &session.sources, budget: &setup.budget() };
                console.handle(Event::Diagnostic(&fault.into_diagnostic("writing the report")), context)?;
                Ok(Status::Stopped)
            }
        }
    };
    if options.watch { watch::watch(file, setup, console, once) } else { once(&mut setup.session(), console) }
}
