//! The host that shows a program's output on standard output and standard error.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::Arc;

use unicode_width::UnicodeWidthStr;

use super::closed_output::EarlyEnd;
use super::progress::ProgressLine;
use super::setup::Setup;
use crate::diagnostic::{self, Diagnostic, Style, wording};
use crate::document::Document;
use crate::fault::{Fault, Outcome};
use crate::interpret::{Event, EventContext, Host, TestResult};
use crate::session::Status;
use crate::source::Sources;
use crate::theory::budget::Budget;
use crate::value::Value;
use crate::{print, render};

/// The width of a working, and the size of a "screen", where there is no terminal.
const PAGE: (usize, usize) = (100, 200);

/// Writing to it writes to standard output. Once the reader has closed that, what is written is dropped,
/// so that a command still comes to its true exit status.
pub struct Console {
    out: BufWriter<Stdout>,
    on_terminal: bool,
    style: Style,
    colors_errors: bool,
    pub colors_output: bool,
    shows_times: bool,
    progress: Option<Arc<ProgressLine>>,
    /// Whether a value too large for the screen is cut short, as at the REPL.
    pub summarizes: bool,
    pub is_closed: bool,
    /// Present if a script is run for its output alone.
    pub early_end: Option<EarlyEnd>,
}

impl Console {
    pub fn new(setup: &Setup) -> Self {
        Self {
            out: BufWriter::with_capacity(1 << 16, io::stdout()),
            on_terminal: io::stdout().is_terminal(),
            style: setup.style,
            colors_errors: setup.colors(&io::stderr()),
            colors_output: setup.colors(&io::stdout()),
            shows_times: setup.options.time,
            progress: setup.progress.clone(),
            summarizes: false,
            is_closed: false,
            early_end: None,
        }
    }

    /// Shows a diagnostic, after all that was printed before it.
    pub fn report(&mut self, diagnostic: &Diagnostic, sources: &Sources) -> io::Result<()> {
        self.write_error(&diagnostic::render(diagnostic, sources, self.style, self.colors_errors))
    }

    /// Shows a diagnostic that points into no text.
    pub fn complain(&mut self, diagnostic: &Diagnostic) -> io::Result<()> {
        self.report(diagnostic, &Sources::default())
    }

    /// Shows why a command cannot be carried out as it was called.
    pub fn refuse(&mut self, diagnostic: &Diagnostic) -> Outcome<Status> {
        self.complain(diagnostic)?;
        Ok(Status::Refused)
    }

    pub fn write_error(&mut self, text: &str) -> io::Result<()> {
        let flushed = self.flush();
        // With standard error closed, the exit status can still tell what happened.
        _ = io::stderr().write_all(text.as_bytes());
        flushed
    }

    pub fn clear_progress(&self) {
        if let Some(line) = &self.progress {
            line.restart();
        }
    }

    /// For output that is costly to make, which is given up when the reader has gone.
    pub fn write_long(&mut self, write: impl FnOnce(&mut dyn Write) -> Outcome<()>) -> Outcome<()> {
        let outcome = if self.on_terminal { write(self) } else { write(&mut self.out) };
        match outcome {
            Err(Fault::Output(error)) => Ok(self.unless_closed(|_| Err(error))?),
            other => other,
        }
    }

    fn unless_closed(
        &mut self,
        write: impl FnOnce(&mut BufWriter<Stdout>) -> io::Result<()>,
    ) -> io::Result<()> {
        let result = if self.is_closed { Ok(()) } else { write(&mut self.out) };
        self.is_closed |= result.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::BrokenPipe);
        if self.is_closed { Ok(()) } else { result }
    }

    /// Writes lines, each broken between words if it is too wide, and then indented as its text began.
    pub fn write_prose(&mut self, text: &str) -> io::Result<()> {
        let width = self.screen().0;
        for line in text.trim_end().lines() {
            if line.width() <= width {
                writeln!(self, "{line}")?;
                continue;
            }
            // In a list of two columns, the second is the one that goes on.
            let indent = line.len() - line.trim_start().len();
            let gap =
                line[indent..].find("  ").filter(|&at| indent + at < width / 3).map_or(0, |at| indent + at);
            let (head, rest) = line.split_at(line.len() - line[gap..].trim_start().len());
            let words = rest.split(' ').map(str::to_owned);
            for part in render::text::wrap(words, head, &" ".repeat(head.width()), width) {
                writeln!(self, "{part}")?;
            }
        }
        Ok(())
    }

    /// The columns and the lines of the screen.
    fn screen(&self) -> (usize, usize) {
        let size = self.on_terminal.then(terminal_size::terminal_size).flatten();
        size.map_or(PAGE, |(width, height)| (usize::from(width.0).max(40), usize::from(height.0).max(24)))
    }

    fn show(&mut self, value: &Value, budget: &Budget) -> Outcome<()> {
        self.write_long(|out| print::write(value, out, budget))?;
        Ok(writeln!(self)?)
    }

    /// Shows a value whole if it fits a screen or two, and else its first lines and what it is.
    fn summarize(&mut self, value: &Value, budget: &Budget) -> Outcome<()> {
        const LINES_KEPT: usize = 12;
        let (columns, lines) = self.screen();
        let is_huge_number = matches!(value, Value::Int(int) if int.bits() > (8 * columns * lines) as u64);
        let (text, whole) = if is_huge_number {
            (String::new(), false)
        } else {
            print::beginning(value, 2 * columns * lines, budget)?
        };
        if whole && text.lines().count() <= 2 * lines {
            return Ok(writeln!(self, "{text}")?);
        }
        for line in text.lines().take(LINES_KEPT) {
            let kept: String =
                line.chars().take(if text.contains('\n') { columns - 2 } else { 3 * columns }).collect();
            writeln!(self, "{kept}{}", if kept.len() < line.len() { "…" } else { "" })?;
        }
        Ok(writeln!(self, "… {}; `print(…)` shows all of it", print::describe(value))?)
    }

    fn document(&mut self, document: &Document) -> io::Result<()> {
        let text = render::text::render(document, self.screen().0);
        writeln!(self, "{}", text.trim_end())
    }

    /// `pass` or `FAIL`.
    pub fn verdict(&self, passed: bool) -> String {
        let (word, color) =
            if passed { ("pass", anstyle::AnsiColor::Green) } else { ("FAIL", anstyle::AnsiColor::Red) };
        let style = if self.colors_output { color.on_default() } else { anstyle::Style::new() };
        format!("{style}{word}{style:#}")
    }

    pub fn test_line(&self, test: &TestResult) -> String {
        let points = if test.points == 1 {
            String::new()
        } else {
            format!(" ({})", wording::count(test.points as usize, "point"))
        };
        format!(
            "{}  {}{points}",
            self.verdict(test.failure.is_none()),
            test.name.replace(char::is_control, " ")
        )
    }
}

impl Write for Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.on_terminal {
            self.clear_progress();
        }
        self.unless_closed(|out| out.write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.clear_progress();
        self.unless_closed(Write::flush)
    }
}

impl Host for Console {
    fn handle(&mut self, event: Event<'_>, context: EventContext<'_>) -> Outcome<()> {
        if self.early_end.as_mut().is_some_and(|end| end.is_due(event, context.sources, self.is_closed)) {
            return Err(Fault::Output(io::ErrorKind::BrokenPipe.into()));
        }
        match event {
            Event::Defined(name, value) if self.summarizes => {
                if let Some(summary) = crate::ide::summary::of(value, context.budget) {
                    let line: String =
                        format!("{name} is {summary}").chars().map(diagnostic::printable).collect();
                    self.write_prose(&line)?;
                }
            }
            Event::Begun(_) | Event::Defined(..) => return Ok(()),
            Event::Finished(span, time) => {
                if self.shows_times {
                    let file = context.sources.get(span.file);
                    let line = if file.name == crate::session::COMMAND_LINE {
                        0
                    } else {
                        file.line_index(span.start()) + 1
                    };
                    self.write_error(&format!("time: {line} {:.6}\n", time.as_secs_f64()))?;
                }
                self.flush()?;
            }
            Event::Value(value) if self.summarizes => self.summarize(value, context.budget)?,
            Event::Value(value) => self.show(value, context.budget)?,
            Event::Line(line) => writeln!(self, "{line}")?,
            Event::Document(document) => self.document(document)?,
            Event::Working(document, result) => {
                self.document(document)?;
                if !matches!(result, Value::Nothing) {
                    writeln!(self)?;
                    self.summarize(result, context.budget)?;
                }
            }
            // A script that passes says nothing of it; `auto test` lists its tests.
            Event::Test(test) if self.summarizes => writeln!(self, "{}", self.test_line(test))?,
            Event::Test(_) => {}
            Event::Diagnostic(diagnostic) => self.report(diagnostic, context.sources)?,
        }
        Ok(if self.on_terminal { self.flush() } else { Ok(()) }?)
    }
}
