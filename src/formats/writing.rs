//! From a value to a file, which is replaced whole or not at all.

use std::io::{self, Write};
use std::path::Path;

use super::{Format, jflap, lists, pictures};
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

/// Why a value was not written, or only in part.
#[derive(Debug)]
pub enum Obstacle {
    /// The format cannot hold the value, and nothing has been written.
    Refused {
        reason: String,
        help: Option<&'static str>,
    },
    Fault(Fault),
}

impl Obstacle {
    pub fn because(reason: impl Into<String>) -> Self {
        Self::Refused { reason: reason.into(), help: None }
    }

    pub fn with_help(reason: impl Into<String>, help: &'static str) -> Self {
        Self::Refused { reason: reason.into(), help: Some(help) }
    }
}

impl<T: Into<Fault>> From<T> for Obstacle {
    fn from(fault: T) -> Self {
        Self::Fault(fault.into())
    }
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
    write_as(value, format, out, budget).map_err(|obstacle| match obstacle {
        Obstacle::Fault(fault) => fault,
        Obstacle::Refused { reason, help } => {
            // The size of a set-builder's alphabet would pass for the reason.
            let what = if matches!(value, Value::Described(_)) {
                "a set-builder's language".to_owned()
            } else {
                print::describe(value)
            };
            let message = format!("cannot write {what} as `.{}`", format.extension());
            let error = Diagnostic::error(Code::Unsupported, message).note(reason);
            help.into_iter().fold(error, Diagnostic::help).into()
        }
    })
}

fn write_as(value: &Value, format: Format, out: &mut dyn Write, budget: &Budget) -> Result<(), Obstacle> {
    let refuse = |reason| Err(Obstacle::because(reason));
    let write_list = if format == Format::Att { lists::write_att } else { lists::write_mata };
    match (format, value) {
        (Format::Auto, Value::Tree(_) | Value::Run(_) | Value::Proof(_)) => {
            refuse("it has no form as source")
        }
        (_, Value::Described(_)) => Err(Obstacle::with_help(
            "it is no machine, and may call functions of its program",
            "import the file that defines it; or save `grammar(L)`, if it is context-free",
        )),
        (Format::Auto, _) => Ok(print::write_file(value, out, budget)?),
        (Format::Jff, _) => jflap::write(value, out, budget),
        (Format::Svg | Format::Dot | Format::Tex, _) => Ok(pictures::write(value, format, out, budget)?),
        (Format::Yaml | Format::Tm | Format::Jflap8 | Format::Yacc | Format::Simulator, _) => {
            refuse("that format is read, but not written")
        }
        (Format::Att | Format::Mata, Value::Regular(Regular::Dfa(dfa))) => {
            write_list(Automaton::Dfa(dfa), out, budget)
        }
        (Format::Att | Format::Mata, Value::Regular(other)) => {
            write_list(Automaton::Nfa(&*other.to_nfa(budget)?), out, budget)
        }
        (Format::Att | Format::Mata, _) => refuse("that format holds only finite automata"),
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
