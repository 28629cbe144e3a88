//! The `auto` command. Only this module prints, reads the environment or exits.

#![expect(clippy::disallowed_methods, clippy::disallowed_types, reason = "a front end may use the system")]

mod arguments;
mod closed_output;
mod console;
mod diff;
mod doc;
mod fmt;
mod grade;
mod lsp;
mod machines;
mod progress;
mod repl;
mod run;
mod setup;
mod test;

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::arguments::{Arguments, Command};
use self::closed_output::EarlyEnd;
use self::console::Console;
use self::setup::Setup;
pub(crate) use self::setup::default_memory_limit;
use crate::fault::{Fault, Outcome};
use crate::session::{Input, Status};

/// Runs the command that the process's arguments give. `memory_in_use` reports the bytes allocated.
pub fn command_line(memory_in_use: fn() -> usize) -> ExitCode {
    ExitCode::from(run_command(Vec::new(), Arguments::parse(), memory_in_use))
}

/// The same inside another program, such as Python. `program` is the command line that starts another `auto`.
pub fn embedded_command_line(
    program: Vec<OsString>,
    arguments: Vec<OsString>,
    memory_in_use: fn() -> usize,
) -> u8 {
    run_command(program, Arguments::parse_from(["auto".into()].into_iter().chain(arguments)), memory_in_use)
}

fn run_command(program: Vec<OsString>, arguments: Arguments, memory_in_use: fn() -> usize) -> u8 {
    if arguments.command.is_some()
        && (arguments.file.is_some() || arguments.run.watch || arguments.run.report.is_some())
    {
        let message = "a file, `--watch` and `--report` go with `auto run`, and not before another command";
        Arguments::command().error(clap::error::ErrorKind::ArgumentConflict, message).exit();
    }
    let setup = Setup::new(arguments.options.clone(), program, memory_in_use);
    let mut console = Console::new(&setup);
    let status = dispatch(arguments, &setup, &mut console).and_then(|status| {
        console.flush()?;
        Ok(status)
    });
    let status = match status {
        Ok(status) => status,
        // Whoever was reading has seen enough.
        Err(Fault::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            console.early_end.map_or(Status::Success, |end| end.status)
        }
        Err(fault) => {
            _ = console.complain(&fault.into_diagnostic("the command"));
            Status::Stopped
        }
    };
    status as u8
}

fn dispatch(arguments: Arguments, setup: &Setup, console: &mut Console) -> Outcome<Status> {
    let command = match (arguments.command, arguments.file) {
        (Some(command), _) => command,
        (None, None) if io::stdin().is_terminal() => return repl::run(setup, console),
        (None, Some(file)) if let Some(error) = misspelled_command(&file) => return console.refuse(&error),
        (None, file) => Command::Run { file: file.unwrap_or_else(|| "-".into()), run: arguments.run },
    };
    if let Command::Eval { .. } | Command::Run { run: arguments::RunOptions { report: None, .. }, .. } =
        command
    {
        console.early_end = Some(EarlyEnd::new());
    }
    match command {
        Command::Run { file, run } => run::run(&file, &run, setup, console),
        Command::Eval { code } => setup.session().run(
            &setup.inputs(Input::Text { name: "<eval>", text: &code }),
            &setup.budget(),
            console,
        ),
        Command::Check { files } => machines::check(&files, setup, console),
        Command::Test { files } => test::run(&files, setup, console),
        Command::Accepts { file, words, acceptance } => {
            machines::accepts(&file, &words, acceptance.as_deref(), setup, console)
        }
        Command::Diff { first, second, length } => diff::run([&first, &second], length, setup, console),
        Command::Convert { input, output, to, changes } => {
            machines::convert(&input, &output, to, changes, setup, console)
        }
        Command::Grade(arguments) => grade::run(&arguments, setup, console),
        Command::Fmt(arguments) => fmt::run(&arguments, setup, console),
        Command::Doc { topic } => doc::run(topic.as_deref(), console),
        Command::Lsp { .. } => lsp::run(setup),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "auto", &mut script);
            console.write_all(&script)?;
            Ok(Status::Success)
        }
    }
}

/// `auto chek` is a slip for a command, and not the name of a script.
fn misspelled_command(file: &Path) -> Option<crate::diagnostic::Diagnostic> {
    use crate::diagnostic::{Code, Diagnostic, wording};
    let word = file.to_str().filter(|_| file.extension().is_none() && !file.exists())?;
    let command = Arguments::command();
    let near = wording::nearest(word, command.get_subcommands().map(clap::Command::get_name))?;
    let error = Diagnostic::error(Code::UnreadableFile, format!("`{word}` is neither a command nor a file"));
    Some(error.about_file(word).help(format!("did you mean `auto {near}`?")))
}
