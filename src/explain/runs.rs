//! A long run is shown by its two ends.

use std::collections::VecDeque;

use crate::diagnostic::wording;
use crate::document::{Cell, Document, Table, limits};

/// Which configurations of a run of some number of steps are shown: the first and the last.
#[derive(Clone, Copy)]
pub(super) struct ShownSteps {
    pub steps: u64,
}

impl ShownSteps {
    const HALF: u64 = limits::STEPS as u64 / 2;

    /// How many configurations in the middle are left out.
    pub fn left_out(self) -> u64 {
        self.steps.saturating_sub(2 * Self::HALF - 1)
    }

    pub fn has(self, step: u64) -> bool {
        !(Self::HALF..Self::HALF + self.left_out()).contains(&step)
    }

    /// Adds the entries of the configurations shown, with a line in place of those left out.
    pub fn add<T>(self, document: &mut Document, mut entries: Vec<T>, add: impl Fn(&mut Document, Vec<T>)) {
        if self.left_out() > 0 {
            let last = entries.split_off(Self::HALF as usize);
            add(document, std::mem::replace(&mut entries, last));
            document
                .cut(format!("The middle of the run, {}, is left out.", counted(self.left_out(), "step")));
        }
        add(document, entries);
    }

    pub fn add_table(self, document: &mut Document, header: &[impl AsRef<str>], rows: Vec<Vec<Cell>>) {
        self.add(document, rows, |document, rows| {
            document
                .table(Table { rows, ..Table::titled(header.iter().map(AsRef::as_ref)).with_row_titles(1) });
        });
    }
}

/// Keeps the entries that are shown of a run whose length is not known beforehand.
pub(super) struct RunEnds<T> {
    first: Vec<T>,
    last: VecDeque<T>,
    count: u64,
}

impl<T> RunEnds<T> {
    pub fn new() -> Self {
        Self { first: Vec::new(), last: VecDeque::new(), count: 0 }
    }

    pub fn count(&self) -> u64 {
        self.count
    }

    pub fn push(&mut self, entry: T) {
        self.count += 1;
        if self.count <= ShownSteps::HALF {
            return self.first.push(entry);
        }
        if self.count > 2 * ShownSteps::HALF {
            self.last.pop_front();
        }
        self.last.push_back(entry);
    }

    pub fn finish(mut self) -> (ShownSteps, Vec<T>) {
        self.first.extend(self.last);
        (ShownSteps { steps: self.count.saturating_sub(1) }, self.first)
    }
}

/// As [`wording::count`], for a number that a `usize` may not hold.
pub(super) fn counted(count: u64, thing: &str) -> String {
    format!("{} {thing}{}", wording::grouped(count), if count == 1 { "" } else { "s" })
}
