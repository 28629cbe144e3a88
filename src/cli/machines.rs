//! The commands on files of any format: `check`, `accepts` and `convert`.

use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};

use super::console::Console;
use super::setup::Setup;
use crate::diagnostic::{Code, Diagnostic};
use crate::fault::{Fault, Outcome, stopped};
use crate::formats::{self, Format};
use crate::interpret::{Event, EventContext, Host};

use crate::session::{Input, Session, Status};
use crate::theory::budget::Budget;

use crate::value::regular::Regular;
use crate::value::{Answer, Value};
use crate::world::RealWorld;
use crate::{print, source};

pub fn check(paths: &[PathBuf], setup: &Setup, console: &mut Console) -> Outcome<Status> {
    let files = match super::test::scripts_in(paths) {
        Ok(files) => files,
        Err(error) => return console.refuse(&error),
    };
    let mut worst = Status::Success;
    for path in &files {
        let mut session = setup.session();
        session.options.check_only = true;
        let inputs = match Format::of_file(path, &setup.budget()) {
            Ok(Format::Auto) => setup.inputs(Input::File(path)),
            _ => vec![Input::Import { name: "M", path }],
        };
        worst = worst.max(session.run(&inputs, &setup.budget(), console)?);
    }
    Ok(worst)
}

/// A session that has the machine of each file, and those machines; or else the status to end with.
pub fn load<const N: usize>(
    paths: [&Path; N],
    setup: &Setup,
    budget: &Budget,
    console: &mut Console,
) -> Outcome<Result<(Session, [Value; N]), Status>> {
    // No declaration can have these names, so of several in a file, the last is taken.
    let names: [String; N] = std::array::from_fn(|index| format!("file {}", index + 1));
    let files = names.iter().zip(paths).map(|(name, path)| Input::Import { name, path });
    let mut session = setup.session();
    // What a file's definitions print is kept out of the command's own output.
    let mut only_diagnostics = |event: Event<'_>, context: EventContext<'_>| match event {
        Event::Diagnostic(_) | Event::Finished(..) => console.handle(event, context),
        _ => Ok(()),
    };
    let status = session.run(&Vec::from_iter(setup.imports().chain(files)), budget, &mut only_diagnostics)?;
    if status != Status::Success {
        return Ok(Err(status));
    }
    let values = names.map(|name| session.value(&name).expect("a successful import binds its name").clone());
    Ok(Ok((session, values)))
}

pub fn accepts(
    path: &Path,
    words: &[String],
    acceptance: Option<&str>,
    setup: &Setup,
    console: &mut Console,
) -> Outcome<Status> {
    let budget = setup.budget();
    let mut value = match load([path], setup, &budget, console)? {
        Ok((_, [value])) => value,
        Err(status) => return Ok(status),
    };
    if let Some(acceptance) = acceptance {
        let reread = match &value {
            Value::ContextFree(machine) => machine.with_acceptance(acceptance),
            Value::Recognizable(machine) => machine.with_acceptance(acceptance),
            Value::Regular(_) if acceptance == "final" => Some(value.clone()),
            _ => None,
        };
        let Some(reread) = reread else {
            let message =
                format!("`--acceptance {acceptance}` does not apply to {}", print::describe(&value));
            let error =
                Diagnostic::error(Code::UnknownOption, message).about_file(path.display().to_string());
            return console.refuse(&error.note("a pushdown automaton accepts by `final`, `empty` or `both`, and a Turing machine by `final` or `halt`"));
        };
        value = reread;
    }
    let model = value.model().unwrap_or_else(|| value.mistyped());
    let mut status = Status::Success;
    let mut answer = |word: String, console: &mut Console| -> Outcome<()> {
        budget.begin("accepts");
        let word = source::normalize(word);
        let word = formats::assignments::respelled(&word, model.alphabet()).unwrap_or(word);
        let answer = model.answer(&word, setup.options.max_steps, &budget);
        let answer = answer.map_err(|stop| stopped(&stop, "`accepts`"))?;
        let line = match &answer {
            Answer::Accept => "accept",
            Answer::Reject => "reject",
            Answer::Loop => "loop",
            Answer::Limit => {
                status = Status::Stopped;
                "limit"
            }
            Answer::Output(output) => output,
        };
        Ok(writeln!(console, "{line}")?)
    };
    if words.is_empty() {
        for_each_line(console, &mut answer)?;
    }
    words.iter().try_for_each(|word| answer(word.clone(), console))?;
    Ok(status)
}

/// Visits the lines of standard input as they come, so that another program can hold a dialogue.
fn for_each_line(
    console: &mut Console,
    visit: &mut dyn FnMut(String, &mut Console) -> Outcome<()>,
) -> Outcome<()> {
    let unreadable =
        |error: io::Error| Fault::Error(formats::unreadable(&RealWorld, Path::new("<stdin>"), &error));
    let mut input = io::BufReader::with_capacity(1 << 16, io::stdin());
    let is_utf16 = matches!(input.fill_buf().map_err(unreadable)?, [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
    loop {
        let mut bytes = Vec::new();
        let read = if is_utf16 { input.read_to_end(&mut bytes) } else { input.read_until(b'\n', &mut bytes) };
        // The input may never end.
        if read.map_err(unreadable)? == 0 || console.is_closed {
            return Ok(());
        }
        let decoded = source::decode(bytes).map_err(|_| unreadable(io::Error::other("it is not text")))?;
        decoded.text.lines().try_for_each(|line| visit(line.to_owned(), console))?;
        if input.buffer().is_empty() || io::stdout().is_terminal() {
            console.flush()?;
        }
    }
}

/// What `convert` leaves out.
#[derive(clap::Args, Clone, Copy, Debug)]
pub struct Changes {
    /// Discard the places that IN gives its states
    #[arg(long)]
    new_layout: bool,
    /// Leave out a finite automaton's dead and unreachable states, as `trim` does
    #[arg(long)]
    hide_dead: bool,
}

impl Changes {
    fn apply(self, value: Value, budget: &Budget) -> Outcome<Value> {
        let value = match &value {
            _ if !self.hide_dead => value,
            Value::Regular(Regular::Dfa(dfa)) => dfa.trim(budget)?.into(),
            Value::Regular(regular) => regular.to_nfa(budget)?.trim(budget)?.into(),
            _ => {
                let message = format!("`--hide-dead` does not apply to {}", print::describe(&value));
                return Err(Diagnostic::error(Code::UnknownOption, message)
                    .note("it is for finite automata")
                    .into());
            }
        };
        Ok(if self.new_layout { value.without_layout() } else { value })
    }
}

pub fn convert(
    input: &Path,
    output: &Path,
    to: Option<Format>,
    changes: Changes,
    setup: &Setup,
    console: &mut Console,
) -> Outcome<Status> {
    let to_console = output == Path::new("-");
    let format = match to.map_or_else(|| Format::of(output), Ok) {
        Ok(format) => format,
        Err(_) if to_console => {
            let error =
                Diagnostic::error(Code::UnknownFormat, "standard output has no extension to name its format");
            return console.refuse(&error.about_file("-").help("say which with `--to`, as in `--to auto`"));
        }
        Err(unknown) => return console.refuse(&unknown),
    };
    let budget = setup.budget();
    let (session, value) = match load([input], setup, &budget, console)? {
        Ok((session, [value])) => (session, value),
        Err(status) => return Ok(status),
    };
    budget.begin("convert");
    let value = match changes.apply(value, &budget) {
        Err(Fault::Error(error)) => return console.refuse(&error.about_file(input.display().to_string())),
        changed => changed?,
    };
    let write = |out: &mut dyn Write| formats::write(&value, format, out, &budget);
    match if to_console {
        console.write_long(write)
    } else {
        formats::replace_file(&RealWorld, output, write)
    } {
        Err(Fault::Error(error)) if error.code != Code::Limit => {
            console.refuse(&error.about_file(output.display().to_string()))
        }
        Err(limit @ Fault::Stop(_)) => Err(limit.into_diagnostic("`convert`").into()),
        Err(fault) => Err(fault),
        Ok(()) => {
            let left = session.sources.iter().filter_map(|file| formats::lost_in_reading(file, &budget));
            let lost = formats::lost_in_writing(&value, format, output).into_iter();
            for warning in left.chain(lost.map(|it| it.about_file(output.display().to_string()))) {
                console.report(&warning, &session.sources)?;
            }
            Ok(Status::Success)
        }
    }
}
