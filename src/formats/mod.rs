//! Files of every format: which is which, reading them, and replacing them safely.

pub mod assignments;
mod dot;
mod halting;
mod jflap;
mod lines;
mod lists;
mod losses;
mod morphett;
mod pictures;
mod reading;
mod recognize;
mod simulator;
#[cfg(test)]
mod tests;
mod turing_yaml;
mod writing;
mod yacc;

use std::path::Path;

pub use losses::{lost_in_reading, lost_in_writing};
pub use reading::{read, read_bytes, read_source, source_from_bytes, stopped_reading, unreadable};
pub use writing::{replace_file, save, write};

use crate::diagnostic::{Code, Diagnostic, wording};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Format {
    Auto,
    Jff,
    Mata,
    Att,
    #[cfg_attr(feature = "cli", value(skip))]
    Yaml,
    #[cfg_attr(feature = "cli", value(skip))]
    Tm,
    Svg,
    Dot,
    Tex,
    #[cfg_attr(feature = "cli", value(skip))]
    Jflap8,
    #[cfg_attr(feature = "cli", value(skip))]
    Yacc,
    /// turingmachinesimulator.com
    #[cfg_attr(feature = "cli", value(skip))]
    Simulator,
}

/// The usual extensions in the order of [`Format`], and then the others.
const EXTENSIONS: [(&str, Format); 15] = [
    ("auto", Format::Auto),
    ("jff", Format::Jff),
    ("mata", Format::Mata),
    ("att", Format::Att),
    ("yaml", Format::Yaml),
    ("tm", Format::Tm),
    ("svg", Format::Svg),
    ("dot", Format::Dot),
    ("tex", Format::Tex),
    ("jflap", Format::Jflap8),
    ("y", Format::Yacc),
    ("tms", Format::Simulator),
    ("yml", Format::Yaml),
    ("yy", Format::Yacc),
    ("gv", Format::Dot),
];

impl Format {
    /// The format that a path's extension names, in any letter case. To read a file, ask [`Format::of_file`].
    pub fn of(path: &Path) -> Result<Format, Diagnostic> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        EXTENSIONS.iter().find(|(known, _)| *known == extension).map(|&(_, format)| format).ok_or_else(|| {
            let known = EXTENSIONS.map(|(known, _)| known);
            let error = Diagnostic::error(
                Code::UnknownFormat,
                format!("the extension of `{}` names no known format", path.display()),
            )
            .about_file(path.display().to_string())
            .note(format!("the extensions are {}", wording::list(known.map(|it| format!(".{it}")), "and")));
            match wording::nearest(&extension, known) {
                Some(near) => error.help(format!("did you mean `.{near}`?")),
                None => error,
            }
        })
    }

    /// Whether a path's extension is that of a known format other than ours.
    pub fn is_foreign(path: &Path) -> bool {
        Format::of(path).is_ok_and(|format| format != Format::Auto)
    }

    pub fn extension(self) -> &'static str {
        EXTENSIONS[self as usize].0
    }

    /// What a file in it is, for a sentence.
    pub fn title(self) -> &'static str {
        match self {
            Format::Auto => "a script",
            Format::Jff => "a JFLAP file",
            Format::Jflap8 => "a JFLAP 8 file",
            Format::Mata => "a mata automaton",
            Format::Att => "an automaton in AT&T's format",
            Format::Yaml => "a machine for turingmachine.io",
            Format::Tm => "a machine for Morphett's simulator",
            Format::Simulator => "a machine for turingmachinesimulator.com",
            Format::Yacc => "a yacc grammar",
            Format::Dot => "a Graphviz graph",
            Format::Svg | Format::Tex => "a picture",
        }
    }

    pub fn is_readable(self) -> bool {
        !matches!(self, Format::Svg | Format::Tex)
    }

    pub fn is_picture(self) -> bool {
        matches!(self, Format::Svg | Format::Dot | Format::Tex)
    }
}
