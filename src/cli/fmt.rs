//! `auto fmt`.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::console::Console;
use super::setup::Setup;
use super::test::scripts_in;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::fault::{Fault, Outcome};
use crate::fmt::{self, saved};
use crate::formats::{self, Format};
use crate::session::{Input, Status};
use crate::source::{SourceFile, Sources};
use crate::world::RealWorld;

const STANDARD_INPUT: &str = "<stdin>";

#[derive(clap::Args)]
pub struct Arguments {
    /// Change nothing: list the files that are not formatted, with exit status 1 if there is one
    #[arg(long)]
    check: bool,
    /// Scripts, folders of them, or - to format standard input to standard output
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

pub fn run(arguments: &Arguments, setup: &Setup, console: &mut Console) -> Outcome<Status> {
    let paths = match scripts_in(&arguments.files) {
        Ok(paths) => paths,
        Err(error) => return console.refuse(&error),
    };
    let mut worst = Status::Success;
    for path in paths {
        let status = match format_file(&path, arguments.check, setup, console) {
            Err(Fault::Error(error)) => {
                console.complain(&error)?;
                let is_stop = matches!(error.code, Code::UnwritableFile | Code::Limit);
                if is_stop { Status::Stopped } else { Status::Refused }
            }
            other => other?,
        };
        worst = worst.max(status);
    }
    Ok(worst)
}

fn format_file(path: &Path, only_check: bool, setup: &Setup, console: &mut Console) -> Outcome<Status> {
    let (mut sources, mut warnings) = (Sources::default(), Diagnostics::default());
    let piped = (path == Path::new("-")).then(standard_input).transpose()?;
    let file = match &piped {
        Some(bytes) => {
            formats::source_from_bytes(bytes.clone(), STANDARD_INPUT, None, &mut sources, &mut warnings)?
        }
        None if Format::is_foreign(path) => return Err(not_a_script(path).into()),
        None => formats::read_source(path, &mut sources, &setup.budget(), &mut warnings)?,
    };
    for warning in warnings.into_sorted() {
        console.report(&warning, &sources)?;
    }
    let formatted = match fmt::format(&file) {
        Ok(formatted) => formatted,
        Err(refusal) => return refuse(refusal, &file, &sources, setup, console),
    };
    let is_formatted = formatted == file.text;
    match piped {
        _ if only_check && !is_formatted => {
            let same = file.text.bytes().zip(formatted.bytes()).take_while(|(old, new)| old == new).count();
            writeln!(console, "{}:{}: not formatted", file.name, file.line_index(same) + 1)?;
            return Ok(Status::Failed);
        }
        _ if only_check => {}
        Some(bytes) if is_formatted => console.write_all(&bytes)?,
        Some(bytes) => console.write_all(&saved::like(&bytes, &formatted, &file.name)?)?,
        None if is_formatted => {}
        None => {
            let old = formats::read_bytes(path, &setup.budget())?;
            let new = saved::like(&old, &formatted, &file.name)?;
            formats::replace_file(&RealWorld, path, |out| Ok(out.write_all(&new)?))?;
        }
    }
    Ok(Status::Success)
}

fn standard_input() -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::new();
    io::stdin()
        .read_to_end(&mut bytes)
        .map_err(|error| formats::unreadable(&RealWorld, Path::new(STANDARD_INPUT), &error))?;
    Ok(bytes)
}

fn not_a_script(path: &Path) -> Diagnostic {
    let name = path.display().to_string();
    Diagnostic::error(Code::UnknownFormat, format!("`{name}` is not a `.auto` script"))
        .about_file(name)
        .help("`auto convert` makes one of another tool's file")
}

/// Shows the checker's errors, for it words a mistake better than the formatter could.
fn refuse(
    refusal: fmt::Refusal,
    file: &SourceFile,
    sources: &Sources,
    setup: &Setup,
    console: &mut Console,
) -> Outcome<Status> {
    let mut session = setup.session();
    session.options.check_only = true;
    let text = Input::Text { name: &file.name, text: &file.text };
    let (_, found) = session.check(&[file.path.as_deref().map_or(text, Input::File)], &setup.budget());
    let mut errors: Vec<Diagnostic> = found.into_sorted().into_iter().filter(Diagnostic::is_error).collect();
    let left_alone = format!("`{}` is left as it is", file.name);
    match errors.pop() {
        Some(last) if refusal == fmt::Refusal::SyntaxError => {
            for error in errors.into_iter().chain([last.note(left_alone)]) {
                console.report(&error, &session.sources)?;
            }
        }
        _ => {
            let error = Diagnostic::error(Code::Unsupported, refusal.to_string());
            console.report(&error.about_file(&file.name).note(left_alone), sources)?;
        }
    }
    Ok(Status::Refused)
}
