//! From a value to a file, which is replaced whole or not at all.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::lists::{self, WriteError};
use super::{Format, jflap, pictures};
use crate::diagnostic::{Code, Diagnostic};
use crate::fault::{self, Fault, Outcome};
use crate::print;
use crate::theory::budget::Budget;
use crate::theory::finite::Automaton;
use crate::value::Value;
use crate::value::regular::Regular;

/// Writes a value in the format that the path's extension names.
pub fn save(value: &Value, path: &Path, budget: &Budget) -> Outcome<()> {
    let format = Format::of(path)?;
    replace_file(path, |out| write(value, format, out, budget))
}

pub fn write(value: &Value, format: Format, out: &mut dyn Write, budget: &Budget) -> Outcome<()> {
    let refusal = |reason: String| {
        let message = format!("cannot write {} as `.{}`", print::describe(value), format.extension());
        Fault::Error(Diagnostic::error(Code::Unsupported, message).note(reason))
    };
    match (format, value) {
        (Format::Auto, Value::Tree(_) | Value::Run(_)) => Err(refusal("it has no form as source".into())),
        (Format::Auto, _) => print::write_file(value, out, budget),
        (Format::Jff, _) => jflap::write(value, out, budget),
        (Format::Svg | Format::Dot | Format::Tex, _) => pictures::write(value, format, out, budget),
        (Format::Yaml | Format::Tm, _) => Err(refusal("that format is read, but not written".into())),
        (Format::Att | Format::Mata, Value::Regular(regular)) => {
            let nfa;
            let automaton = if let Regular::Dfa(dfa) = regular {
                Automaton::Dfa(dfa)
            } else {
                nfa = regular.to_nfa(budget)?;
                Automaton::Nfa(&nfa)
            };
            let write = if format == Format::Att { lists::write_att } else { lists::write_mata };
            write(automaton, out, budget).map_err(|error| match error {
                WriteError::Refused(reason) => refusal(reason),
                WriteError::Io(error) => error.into(),
                WriteError::Stopped(stop) => stop.into(),
            })
        }
        (Format::Att | Format::Mata, _) => Err(refusal("that format holds only finite automata".into())),
    }
}

/// Writes a new file beside the old one, and only then puts it in the old one's place.
pub fn replace_file(path: &Path, contents: impl FnOnce(&mut dyn Write) -> Outcome<()>) -> Outcome<()> {
    try_replace(path, contents).map_err(|fault| match fault {
        Fault::Output(error) => {
            let message = format!("cannot write `{}`: {}", path.display(), fault::cause(&error));
            Diagnostic::error(Code::UnwritableFile, message).about_file(path.display().to_string()).into()
        }
        other => other,
    })
}

fn try_replace(path: &Path, contents: impl FnOnce(&mut dyn Write) -> Outcome<()>) -> Outcome<()> {
    // A link stays a link, to the new contents.
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let old = std::fs::metadata(&path).ok();
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::from(io::ErrorKind::PermissionDenied).into());
    }
    let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Opened the ordinary way, the file gets the permissions that the user's new files get.
    let file =
        tempfile::Builder::new().prefix(".auto-").make_in(folder, |path| std::fs::File::create_new(path))?;
    let mut out = BufWriter::with_capacity(1 << 16, file.as_file());
    contents(&mut out)?;
    out.flush()?;
    drop(out);
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.persist(&path).map_err(|error| error.error)?;
    Ok(())
}
