//! A run that can be stepped through on a page.

use super::{Diagram, Document, Text, limits};

#[derive(Clone, Debug)]
pub(crate) struct Trace {
    /// The machine, unless it is too large for a figure.
    pub diagram: Option<Diagram>,
    pub course: Course,
    /// At most [`limits::FRAMES`]. A gap in their steps is a part of the run left out.
    pub frames: Vec<Frame>,
    /// The run as it is written by hand. A terminal and paper show only this.
    pub listing: Document,
}

/// What it takes to follow a run again.
#[derive(Clone, Debug)]
pub(crate) struct Course {
    pub steps: u64,
    /// The rule of each step. Beyond these, it is the first that applies.
    pub rules: Vec<u32>,
    pub verdict: Text,
}

/// One configuration.
#[derive(Clone, Debug, Default)]
pub(crate) struct Frame {
    /// How many steps came before it.
    pub step: u64,
    /// What the last step did, unless this is the start.
    pub arrival: Option<Text>,
    /// The current state or set of states, in words.
    pub place: String,
    /// The current states, as positions in the diagram, which are those in the machine.
    pub states: Vec<usize>,
    /// The arrows just followed, each as its two states.
    pub edges: Vec<(usize, usize)>,
    /// How the line of the arrow's label that has the rule ends, where an arrow may have several.
    pub label: Option<String>,
    pub strips: Vec<Strip>,
    /// Where several rules apply: each one's number and text, and whether the run goes on by it.
    pub choices: Vec<(u32, String, bool)>,
    /// The last frame has one.
    pub verdict: Option<Text>,
}

/// The input, a stack, a tape or the output so far: a row of cells.
#[derive(Clone, Debug)]
pub(crate) struct Strip {
    pub kind: StripKind,
    pub label: String,
    pub cells: Vec<String>,
    /// The next symbol of the input (one past the end once all is read), the top, or the head.
    pub head: usize,
    pub more_before: bool,
    pub more_after: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StripKind {
    /// The cells before the head are used up.
    Input,
    /// A stack, a tape or an output.
    Store,
}

impl Strip {
    /// The part around `head` of a row of `length` cells. `cell` is asked only for those shown.
    pub fn new<S: Into<String>>(
        kind: StripKind,
        label: impl Into<String>,
        length: usize,
        head: usize,
        cell: impl FnMut(usize) -> S,
    ) -> Self {
        let end = (head.saturating_sub(limits::STRIP_CELLS / 2) + limits::STRIP_CELLS).min(length);
        let start = end.saturating_sub(limits::STRIP_CELLS);
        Self {
            kind,
            label: label.into(),
            cells: (start..end).map(cell).map(Into::into).collect(),
            head: head - start,
            more_before: start > 0,
            more_after: end < length,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_strip_keeps_the_cells_around_its_head() {
        for head in [0, 7, 500, 999] {
            let strip = Strip::new(StripKind::Store, "tape", 1000, head, |cell| cell.to_string());
            assert_eq!(strip.cells.len(), limits::STRIP_CELLS);
            assert_eq!(strip.cells[strip.head], head.to_string());
            assert_eq!((strip.more_before, strip.more_after), (head >= 500, head <= 500));
        }
    }
}
