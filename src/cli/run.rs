//! `auto run`.

use std::io::{self, Read};
use std::path::Path;

use super::arguments::RunOptions;
use super::console::Console;
use super::setup::Setup;
use crate::diagnostic::{Code, Diagnostic};
use crate::fault::Outcome;
use crate::formats::{self, Format};
use crate::interpret::Host;
use crate::session::{Input, Session, Status};

pub fn run(file: &Path, _options: &RunOptions, setup: &Setup, console: &mut Console) -> Outcome<Status> {
    if Format::of(file).is_ok_and(|format| format.is_picture()) {
        let error = Diagnostic::error(
            Code::UnknownFormat,
            format!("`{}` is a picture, and not a script", file.display()),
        );
        return console.refuse(&error.about_file(file.display().to_string()));
    }
    let mut bytes = Vec::new();
    if file == Path::new("-")
        && let Err(error) = io::stdin().read_to_end(&mut bytes)
    {
        return console.refuse(&formats::unreadable(file, &error));
    }
    once(file, &bytes, &mut setup.session(), setup, console)
}

/// Runs a script, or prints the machine in another tool's file.
fn once(
    file: &Path,
    standard_input: &[u8],
    session: &mut Session,
    setup: &Setup,
    host: &mut dyn Host,
) -> Outcome<Status> {
    let inputs = match Format::of(file) {
        _ if file == Path::new("-") => setup.inputs(Input::Bytes { name: "<stdin>", bytes: standard_input }),
        Ok(Format::Auto) | Err(_) => setup.inputs(Input::File(file)),
        Ok(_) => vec![Input::Import { name: "M", path: file }, Input::Text { name: "<run>", text: "M" }],
    };
    session.run(&inputs, &setup.budget(), host)
}
