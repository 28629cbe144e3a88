//! One line on the terminal that says what a long operation is doing.

use std::io::{self, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::diagnostic::wording;
use crate::theory::budget::Progress;

const FIRST_AFTER: Duration = Duration::from_secs(1);
const THEN_EVERY: Duration = Duration::from_millis(150);

/// It is drawn by the thread that does the work, at the budget's checks, so it never races with output.
#[derive(Default)]
pub struct ProgressLine(Mutex<State>);

#[derive(Default)]
struct State {
    /// When the work began, and when the line is next to be drawn.
    clock: Option<(Instant, Instant)>,
    /// How many columns are drawn now.
    drawn: usize,
}

impl ProgressLine {
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Erases the line, and keeps quiet for a second from now.
    pub fn restart(&self) {
        let mut state = self.state();
        if state.drawn > 0 {
            // The terminal may have echoed a `^C` after it.
            _ = write!(io::stderr(), "\r{:1$}\r", "", state.drawn + "^C".len());
        }
        let now = Instant::now();
        *state = State { clock: Some((now, now + FIRST_AFTER)), drawn: 0 };
    }

    pub fn update(&self, progress: Progress) {
        let mut state = self.state();
        let now = Instant::now();
        let Some((begun, _)) = state.clock.filter(|&(_, due)| now >= due) else { return };
        let is_named = progress.operation.len() > 2 && progress.operation.starts_with(char::is_alphabetic);
        let done = progress
            .done
            .map_or(String::new(), |(count, unit)| format!("{} {unit}, ", wording::grouped(count)));
        let operation = if is_named { progress.operation } else { "working" };
        let line = format!("{operation}: {done}{} s (Ctrl-C stops it)", (now - begun).as_secs());
        let width = line.chars().count().max(state.drawn);
        _ = write!(io::stderr(), "\r{line:width$}");
        *state = State { clock: Some((begun, now + THEN_EVERY)), drawn: width };
    }
}
