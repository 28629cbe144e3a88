//! Colours an input for a terminal.

use std::fmt::Write;

use anstyle::{AnsiColor, Style};

use crate::ide::colours::{self, Colour};

pub const FAINT: Style = Style::new().dimmed();

/// The input from an offset on. What is before that decides the colours too.
pub fn highlight_from(input: &str, start: usize) -> String {
    let (mut painted, mut copied) = (String::new(), start);
    for (range, colour) in
        colours::of(input).into_iter().filter(|(range, _)| range.end > range.start.max(start))
    {
        let style = match colour {
            Colour::Comment => FAINT,
            Colour::Keyword => AnsiColor::Magenta.on_default(),
            Colour::Builtin => AnsiColor::Blue.on_default(),
            Colour::Text => AnsiColor::Green.on_default(),
            Colour::Literal => AnsiColor::Cyan.on_default(),
        };
        let from = range.start.max(start);
        _ = write!(painted, "{}{style}{}{style:#}", &input[copied..from], &input[from..range.end]);
        copied = range.end;
    }
    painted + &input[copied..]
}
