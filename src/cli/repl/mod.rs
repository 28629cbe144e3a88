//! The REPL.

mod commands;
mod completion;
mod draw;
mod editor;
mod highlight;
mod journal;

use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::atomic::Ordering;

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{ColorMode, CompletionType, Config, Editor};

use self::editor::Assistant;
use self::journal::Journal;
use super::console::Console;
use super::setup::Setup;
use crate::fault::Outcome;
use crate::session::{Input, Session, Status};

const PROMPT: &str = "auto> ";
const CONTINUATION: &str = "  ... ";
const HISTORY_LENGTH: usize = 2000;

struct Repl<'a> {
    setup: &'a Setup,
    console: &'a mut Console,
    session: Session,
    journal: Journal,
    /// How many inputs there have been. Diagnostics name them by number.
    inputs: usize,
    quitting: bool,
}

pub fn run(setup: &Setup, console: &mut Console) -> Outcome<Status> {
    let interrupt = setup.interrupt.clone();
    ctrlc::set_handler(move || interrupt.store(true, Ordering::Relaxed)).map_err(io::Error::other)?;
    console.summarizes = true;
    let mut repl = Repl {
        setup,
        console,
        session: setup.session(),
        journal: Journal::default(),
        inputs: 0,
        quitting: false,
    };
    let imported = repl.reset()?;
    if imported != Status::Success {
        return Ok(imported);
    }
    let mut editor = line_editor(repl.console.colors_output).map_err(io::Error::other)?;
    // History is a convenience: the REPL works without it, and says nothing of it.
    let history =
        history_file().filter(|file| file.parent().is_some_and(|it| std::fs::create_dir_all(it).is_ok()));
    _ = history.as_ref().map(|file| editor.load_history(file));
    writeln!(
        repl.console,
        "Auto {}. Type :help for help, and :quit or Ctrl-D to leave.",
        env!("CARGO_PKG_VERSION")
    )?;
    // The finished lines of an input that goes on.
    let mut pending = String::new();
    while !repl.quitting && !repl.console.is_closed {
        repl.console.flush()?;
        editor.set_helper(Some(Assistant::new(&repl.session.environment, &pending)));
        let line = editor.readline(if pending.is_empty() { PROMPT } else { CONTINUATION });
        let so_far = std::mem::take(&mut pending);
        match line {
            Ok(line) if editor::is_unfinished(&format!("{so_far}{line}")) => pending = so_far + &line + "\n",
            Ok(line) => {
                let input = so_far + &line;
                _ = editor.add_history_entry(input.trim_end());
                _ = history.as_ref().map(|file| editor.append_history(file));
                repl.handle(&input)?;
            }
            // What is given up can still be called back, and mended.
            Err(ReadlineError::Interrupted | ReadlineError::Eof) if !so_far.is_empty() => {
                _ = editor.add_history_entry(so_far.trim_end());
            }
            Err(ReadlineError::Interrupted | ReadlineError::Signal(_)) => pending = so_far,
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                pending = so_far;
                repl.console
                    .write_error("that was not UTF-8; set the terminal to UTF-8, and type it again\n")?;
            }
            Err(ReadlineError::Eof) => break,
            Err(error) => return Err(io::Error::other(error).into()),
        }
    }
    Ok(Status::Success)
}

fn line_editor(colors: bool) -> rustyline::Result<Editor<Assistant, FileHistory>> {
    let config = Config::builder()
        .max_history_size(HISTORY_LENGTH)?
        .completion_type(CompletionType::List)
        .color_mode(if colors { ColorMode::Enabled } else { ColorMode::Disabled });
    Editor::with_config(config.build())
}

fn history_file() -> Option<PathBuf> {
    let chosen = std::env::var_os("AUTO_HISTORY").map(PathBuf::from);
    chosen.or_else(|| Some(dirs::data_local_dir()?.join("auto").join("history")))
}

impl Repl<'_> {
    /// Carries out what was entered. A paste may mix source and commands.
    fn handle(&mut self, input: &str) -> Outcome<()> {
        self.setup.interrupt.store(false, Ordering::Relaxed);
        let input = crate::source::normalize(input.to_owned());
        let lines: Vec<&str> = input.lines().collect();
        let is_source = |index: usize| !commands::is_command(lines[index], index == 0);
        let indexes: Vec<usize> = (0..lines.len()).collect();
        for piece in indexes.chunk_by(|&previous, &next| is_source(previous) && is_source(next)) {
            let text = lines[piece[0]..piece[0] + piece.len()].join("\n");
            if self.quitting || text.trim().is_empty() {
                continue;
            }
            let step =
                || if is_source(piece[0]) { self.source(&text).map(drop) } else { self.command(text.trim()) };
            // Every change is made to a clone, so even a bug of ours costs the user nothing.
            match panic::catch_unwind(AssertUnwindSafe(step)) {
                Ok(outcome) => outcome?,
                Err(_) => self.console.write_error("that is a bug in Auto; your definitions are kept\n")?,
            }
        }
        Ok(())
    }

    fn next_input_name(&mut self) -> String {
        self.inputs += 1;
        format!("<input {}>", self.inputs)
    }

    fn source(&mut self, text: &str) -> Outcome<Status> {
        let name = self.next_input_name();
        self.keep(&[Input::Text { name: &name, text }])
    }

    /// Runs inputs, and keeps their definitions if all goes well.
    fn keep(&mut self, inputs: &[Input<'_>]) -> Outcome<Status> {
        let mut session = self.session.clone();
        let status = session.run(inputs, &self.setup.budget(), self.console)?;
        if status == Status::Success {
            self.journal.record(inputs, &session);
            session.forget_shadowed_values();
            self.session = session;
        }
        Ok(status)
    }

    /// Starts afresh, with what `--import` gives.
    fn reset(&mut self) -> Outcome<Status> {
        (self.session, self.journal) = (self.setup.session(), Journal::default());
        self.session.options.keep_mentions = true;
        self.keep(&self.setup.imports().collect::<Vec<_>>())
    }
}
