//! The commands and their options.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ColorChoice, Parser, Subcommand, ValueHint};

use crate::diagnostic::Style;
use crate::formats::Format;
use crate::session::DEFAULT_MAX_STEPS;
use crate::syntax::token::Token;

const EXIT_STATUS: &str = "With no command and no file, auto starts the REPL, or runs standard input if that is not a terminal.

Exit status: 0 success; 1 a failed assertion or test, or a difference found; \
2 an error in the source, an input file or the call, with nothing run; 3 a run-time error or a limit reached.";

/// A language for automata: DFAs, NFAs, regexes, grammars, pushdown automata and Turing machines
#[derive(Parser)]
#[command(name = "auto", version, after_help = EXIT_STATUS, override_usage = "auto [OPTIONS] [FILE]\n       auto [OPTIONS] <COMMAND>")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// A script to check and run
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub run: RunOptions,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Subcommand)]
pub enum Command {
    /// Check a script, then run it
    Run {
        /// The script, or - for standard input
        file: PathBuf,
        #[command(flatten)]
        run: RunOptions,
    },
    /// Run the text given
    Eval {
        #[arg(allow_hyphen_values = true, value_hint = ValueHint::Other)]
        code: String,
    },
    /// Report the mistakes in files of any known format, and run nothing
    Check {
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
    },
    /// Run scripts, or folders of them, with a line for each test and a total
    Test {
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
    },
    /// Try words on the machine or grammar in a file
    Accepts {
        file: PathBuf,
        /// Read from standard input, one a line, if none is given
        #[arg(value_name = "WORD")]
        words: Vec<String>,
        /// Read a pushdown automaton or a Turing machine as accepting this way
        #[arg(long, value_parser = ["final", "empty", "both", "halt"])]
        acceptance: Option<String>,
    },
    /// Say whether two files have the same language, and if not, the shortest word that differs
    Diff {
        #[arg(value_name = "FILE")]
        first: PathBuf,
        #[arg(value_name = "FILE")]
        second: PathBuf,
        /// Where the question is undecidable, seek no proof, and try just the words up to this length
        #[arg(long, value_name = "N")]
        length: Option<usize>,
    },
    /// Convert between formats, which the extensions name
    Convert {
        #[arg(value_name = "IN")]
        input: PathBuf,
        /// The file to write, or - for standard output
        #[arg(value_name = "OUT")]
        output: PathBuf,
        /// The format to write, in place of the one that OUT's extension names
        #[arg(long, value_name = "FORMAT", ignore_case = true)]
        to: Option<Format>,
        #[command(flatten)]
        changes: super::machines::Changes,
    },
    /// Run an exercise's tests on each submission
    Grade(super::grade::Arguments),
    /// Lay scripts out in the one style
    Fmt(super::fmt::Arguments),
    /// Explain a built-in or a diagnostic's code, with an example
    Doc {
        #[arg(value_name = "NAME|CODE", allow_hyphen_values = true)]
        topic: Option<String>,
    },
    /// Serve an editor over the Language Server Protocol, on standard input and output
    Lsp {
        /// Accepted because many editors pass it
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Print the completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args, Default)]
pub struct RunOptions {
    /// Run again each time the script, or a file that it imports, is saved
    #[arg(long)]
    pub watch: bool,
    /// Also write the statements, pictures and workings as one .html page or .tex sheet
    #[arg(long, value_name = "OUT")]
    pub report: Option<PathBuf>,
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Common options")]
pub struct Options {
    /// Name the machine in a file, as `import "FILE" as NAME` does; supplies a `given`
    #[arg(long = "import", global = true, value_name = "NAME=FILE", value_parser = import)]
    pub imports: Vec<(String, PathBuf)>,
    /// How errors and warnings are written [default: rich on a terminal, plain elsewhere]
    #[arg(long, global = true, value_name = "STYLE", hide_possible_values = false)]
    pub diagnostics: Option<Style>,
    /// When to use colour; NO_COLOR turns off `auto`
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    pub color: ColorChoice,
    /// Write `time: LINE SECONDS` to standard error for each top-level statement
    #[arg(long, global = true)]
    pub time: bool,
    /// The limit on one run of a machine that may never halt
    #[arg(long, global = true, value_name = "N", default_value_t = DEFAULT_MAX_STEPS, value_parser = steps)]
    pub max_steps: u64,
    /// The limit on memory, as 500M or 2G [default: half of the machine's]
    #[arg(long, global = true, value_name = "SIZE", value_parser = size)]
    pub max_memory: Option<usize>,
    /// The limit on time [default: none; 10 for each submission in `grade`]
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
}

fn import(text: &str) -> Result<(String, PathBuf), String> {
    let (name, path) = text.split_once('=').ok_or("write a name, `=` and a file, as in A=machine.jff")?;
    let name = crate::source::normalize(name.to_owned());
    match crate::syntax::lexer::tokenize(&name)[..] {
        [only] if only.token == Token::Name && only.range() == (0..name.len()) => Ok((name, path.into())),
        _ => Err(format!("`{name}` cannot be the name of a value")),
    }
}

fn steps(text: &str) -> Result<u64, String> {
    text.replace(['_', ','], "").parse().map_err(|_| "write a whole number, as in 1000000000".to_owned())
}

fn size(text: &str) -> Result<usize, String> {
    let (number, unit) = text.split_at(text.find(|it: char| it.is_ascii_alphabetic()).unwrap_or(text.len()));
    let units = ["", "K", "M", "G", "T"];
    let power = units
        .iter()
        .position(|known| unit.to_uppercase().trim_end_matches('B').trim_end_matches('I') == *known);
    match (number.trim().parse::<f64>(), power) {
        (Ok(number), Some(power)) if number > 0.0 => Ok((number * 1024f64.powi(power as i32)) as usize),
        _ => Err("write a size such as 500M or 2G".to_owned()),
    }
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok().filter(|&seconds| seconds > 0.0);
    seconds
        .and_then(|it| Duration::try_from_secs_f64(it).ok())
        .ok_or_else(|| "write a number of seconds, as in 10 or 0.5".to_owned())
}
