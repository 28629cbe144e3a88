//! From a value to a file, which is replaced whole or not at all.

use std::io::{self, Write};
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
use crate::world::World;

/// Writes a value in the format that the path's extension names.
pub fn save(value: &Value, path: &Path, budget: &Budget) -> Outcome<()> {
    let format = Format::of(path)?;
    replace_file(budget.world(), path, |out| write(value, format, out, budget))
}

pub fn write(value: &Value, format: Format, out: &mut dyn Write, budget: &Budget) -> Outcome<()> {
    let value = &match value {
        Value::Regular(regular) if format == Format::Auto && regular.as_sparse().is_some() => value.clone(),
        Value::Regular(regular) if matches!(format, Format::Auto | Format::Svg | Format::Tex) => {
            regular.built(budget)?.clone().into()
        }
        Value::Regular(regular)
            if matches!(format, Format::Att | Format::Mata)
                && let Some(moves) = regular.sparse_moves(budget)? =>
        {
            Regular::Nfa(moves).explicit(budget)?.into()
        }
        _ => value.explicit(budget)?,
    };
    let refusal = |reason: String| {
        let message = format!("cannot write {} as `.{}`", print::describe(value), format.extension());
        Fault::Error(Diagnostic::error(Code::Unsupported, message).note(reason))
    };
    match (format, value) {
        (Format::Auto, Value::Tree(_) | Value::Run(_) | Value::Proof(_)) => {
            Err(refusal("it has no form as source".into()))
        }
        (_, Value::Described(_)) => Err(refusal(
            "a description may call functions of its program, so it is kept by importing that program".into(),
        )),
        (Format::Auto, _) => print::write_file(value, out, budget),
        (Format::Jff, _) => jflap::write(value, out, budget),
        (Format::Svg | Format::Dot | Format::Tex, _) => pictures::write(value, format, out, budget),
        (Format::Yaml | Format::Tm | Format::Jflap8 | Format::Yacc | Format::Simulator, _) => {
            Err(refusal("that format is read, but not written".into()))
        }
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

/// Gives a file what `contents` writes, or on any fault leaves it as it was.
pub fn replace_file(
    world: &dyn World,
    path: &Path,
    contents: impl FnOnce(&mut dyn Write) -> Outcome<()>,
) -> Outcome<()> {
    let mut fault = None;
    let write = |out: &mut dyn Write| {
        fault = contents(out).err();
        fault.as_ref().map_or(Ok(()), |_| Err(io::ErrorKind::Other.into()))
    };
    world.replace(path, Box::new(write)).map_err(|error| match fault.unwrap_or(Fault::Output(error)) {
        Fault::Output(error) => {
            let message = format!("cannot write `{}`: {}", path.display(), fault::cause(&error));
            Diagnostic::error(Code::UnwritableFile, message).about_file(path.display().to_string()).into()
        }
        other => other,
    })
}
