//! From a path to a source text or a machine.

use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use super::lists::{self, Machine, ReadError, zero};
use super::{Format, dot, jflap, morphett, recognize, simulator, turing_yaml, yacc};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, wording};
use crate::fault;
use crate::source::{self, SourceFile, Sources, Undecodable};
use crate::theory::budget::{Budget, Stop};
use crate::value::Value;
use crate::value::regular::Regular;
use crate::world::{self, Entry, World};

/// The machine in a file that is not `.auto`. The error is about the file as a whole; mistakes
/// inside it go to `diagnostics`, and then there is no value.
pub fn read(
    path: &Path,
    format: Format,
    sources: &mut Sources,
    budget: &Budget,
    diagnostics: &mut Diagnostics,
) -> Result<Option<Value>, Diagnostic> {
    budget.begin("reading");
    let reader = match format {
        Format::Mata => {
            let parse = |text: &str| lists::read_mata(text, budget).map(Value::from);
            return read_list(path, parse, sources, budget, diagnostics);
        }
        Format::Att => return read_att(path, sources, budget, diagnostics),
        Format::Jff | Format::Jflap8 => jflap::read,
        Format::Yaml => turing_yaml::read,
        Format::Tm => morphett::read,
        Format::Simulator => simulator::read,
        Format::Dot => dot::read,
        Format::Yacc => yacc::read,
        Format::Auto | Format::Svg | Format::Tex => {
            let message = format!("a `.{}` file can be written, but not read", format.extension());
            return Err(
                Diagnostic::error(Code::UnknownFormat, message).about_file(path.display().to_string())
            );
        }
    };
    let file = read_source(path, sources, budget, diagnostics)?;
    let mut found = Diagnostics::default();
    let value = reader(&file, budget, &mut found);
    found.drop_warnings_if_any_error();
    diagnostics.append(found);
    Ok(value)
}

/// Adds a file's text to the sources.
pub fn read_source(
    path: &Path,
    sources: &mut Sources,
    budget: &Budget,
    diagnostics: &mut Diagnostics,
) -> Result<Arc<SourceFile>, Diagnostic> {
    source_from_bytes(
        read_bytes(path, budget)?,
        &path.display().to_string(),
        Some(path),
        sources,
        diagnostics,
    )
}

pub fn source_from_bytes(
    bytes: Vec<u8>,
    name: &str,
    path: Option<&Path>,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Result<Arc<SourceFile>, Diagnostic> {
    let decoded = source::decode(bytes).map_err(|why| {
        let cause = match why {
            Undecodable::Binary => "it is not a text file".to_owned(),
            Undecodable::Damaged(encoding) => {
                format!("it is marked as {encoding}, and is not valid in that encoding")
            }
            Undecodable::TooLarge => "it is larger than 4 GB".to_owned(),
        };
        Diagnostic::error(Code::UnreadableFile, format!("cannot read `{name}`: {cause}")).about_file(name)
    })?;
    let file = sources.add(name, path, decoded.text);
    if let Some(encoding) = decoded.guessed_encoding {
        let (at, character) =
            file.text.char_indices().find(|(_, character)| !character.is_ascii()).unwrap_or((0, '\0'));
        diagnostics.push(
            Diagnostic::warning(
                Code::LegacyEncoding,
                format!("this file is not UTF-8, and was read as {encoding}"),
            )
            .at(
                file.span(at..(at + character.len_utf8()).min(file.text.len())),
                "check that this is the character meant",
            )
            .help("save the file as UTF-8"),
        );
    }
    Ok(file)
}

pub fn read_bytes(path: &Path, budget: &Budget) -> Result<Vec<u8>, Diagnostic> {
    const PIECE: usize = 1 << 24;
    let world = budget.world();
    let failed = |error| unreadable(world, path, &error);
    let mut file = world.open(path).map_err(failed)?;
    let size = if let Ok(Entry::File { size }) = world.entry(path) { size } else { 0 };
    let size = usize::try_from(size).unwrap_or(usize::MAX);
    budget.reserve::<u8>(size).map_err(|stop| stopped_reading(path, &stop))?;
    let mut bytes = Vec::with_capacity(size);
    // A pipe or a device has no size, and may never end.
    while (&mut file).take(PIECE as u64).read_to_end(&mut bytes).map_err(failed)? == PIECE {
        budget.check().map_err(|stop| stopped_reading(path, &stop))?;
    }
    Ok(bytes)
}

pub fn stopped_reading(path: &Path, stop: &Stop) -> Diagnostic {
    fault::stopped(stop, &format!("reading `{}`", path.display())).about_file(path.display().to_string())
}

pub fn unreadable(world: &dyn World, path: &Path, error: &io::Error) -> Diagnostic {
    let diagnostic = Diagnostic::error(
        Code::UnreadableFile,
        format!("cannot read `{}`: {}", path.display(), fault::cause(error)),
    )
    .about_file(path.display().to_string());
    let entries = world.list(world::folder_of(path)).into_iter().flatten().take(1000);
    let names: std::collections::BTreeSet<String> =
        entries.filter_map(|entry| Some(entry.file_name()?.to_string_lossy().into_owned())).collect();
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let with_extension =
        names.iter().find(|other| Path::new(other).file_stem() == path.file_name()).map(String::as_str);
    match with_extension.or_else(|| wording::nearest(&name, names.iter().map(String::as_str))) {
        Some(near) if error.kind() == io::ErrorKind::NotFound => {
            diagnostic.help(format!("did you mean `{near}`?"))
        }
        _ => diagnostic,
    }
}

/// An `.att` file, in which the label `0` is ε, or may be.
fn read_att(
    path: &Path,
    sources: &mut Sources,
    budget: &Budget,
    diagnostics: &mut Diagnostics,
) -> Result<Option<Value>, Diagnostic> {
    let (world, stopped) = (budget.world(), |stop| stopped_reading(path, &stop));
    let value_of = |machine| match machine {
        Machine::Dfa(dfa) => Value::from(dfa),
        Machine::SparseDfa(nfa) => Regular::untabled(nfa).into(),
        Machine::Nfa(nfa) => Value::from(nfa),
    };
    // A pipe can be read only once.
    let streamed = world.is_file(path).then(|| lists::stream_att(|| world.open(path), budget));
    let value = match streamed.transpose().map_err(stopped)?.flatten() {
        Some(machine) => Some(value_of(machine)),
        None => {
            read_list(path, |text| lists::read_att(text, budget).map(value_of), sources, budget, diagnostics)?
        }
    };
    let Some(value) = value else { return Ok(None) };
    let machine = value.as_regular().automaton(budget).map_err(stopped)?;
    if zero::is_named_for(path, "openfst") && machine.alphabet().find("0").is_some() {
        return Ok(Some(zero::as_epsilon(machine, budget).map_err(stopped)?.into()));
    }
    if zero::is_doubtful(machine) && !zero::is_named_for(path, "foma") {
        let file = sources.add(
            path.display().to_string(),
            Some(path),
            recognize::head(path, budget).unwrap_or_default(),
        );
        let warning = zero::doubt("the label `0` is read as a symbol, and not as ε").about_file(&file.name);
        diagnostics.push(
            match file.text.lines().filter_map(|line| line.split_whitespace().nth(2)).find(|&it| it == "0") {
                Some(label) => {
                    warning.at(super::lines::place(&file, label), "a symbol to foma, but ε to OpenFst")
                }
                None => warning,
            },
        );
    }
    Ok(Some(value))
}

/// `.att` and `.mata` files can be huge, so their text is kept only if a diagnostic points into it.
fn read_list(
    path: &Path,
    parse: impl Fn(&str) -> Result<Value, ReadError>,
    sources: &mut Sources,
    budget: &Budget,
    diagnostics: &mut Diagnostics,
) -> Result<Option<Value>, Diagnostic> {
    let bytes = read_bytes(path, budget)?;
    let is_plain = |text: &&str| !text.starts_with('\u{feff}') && !text.bytes().take(2).any(|byte| byte == 0);
    match std::str::from_utf8(&bytes).ok().filter(is_plain).map(&parse) {
        Some(Ok(value)) => return Ok(Some(value)),
        Some(Err(ReadError::Stopped(stop))) => return Err(stopped_reading(path, &stop)),
        _ => {}
    }
    let file = source_from_bytes(bytes, &path.display().to_string(), Some(path), sources, diagnostics)?;
    match parse(&file.text) {
        Ok(value) => Ok(Some(value)),
        Err(ReadError::Stopped(stop)) => Err(stopped_reading(path, &stop)),
        Err(ReadError::Faults(faults)) => {
            for fault in faults {
                diagnostics.push(
                    Diagnostic::error(Code::MalformedFile, fault.message)
                        .at(file.span(fault.range), "here")
                        .help(fault.help),
                );
            }
            Ok(None)
        }
    }
}
