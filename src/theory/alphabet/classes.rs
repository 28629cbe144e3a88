//! Partitions of characters into classes, which let one symbol of an alphabet stand for many.

use rustc_hash::FxHashMap;

/// Consecutive characters of one class. A partition is a list of these, in order and without overlap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Run {
    pub first: char,
    pub last: char,
    pub class: u32,
}

impl Run {
    pub const ALL_UNICODE: Run = Run { first: '\0', last: char::MAX, class: 0 };

    pub fn characters(self) -> std::ops::RangeInclusive<char> {
        self.first..=self.last
    }

    pub fn len(self) -> usize {
        self.characters().size_hint().0
    }
}

/// Appends a run to a partition, as part of the last one if it continues that.
pub(crate) fn push(runs: &mut Vec<Run>, run: Run) {
    match runs.last_mut() {
        Some(last) if last.class == run.class && after(last.last) == Some(run.first) => last.last = run.last,
        _ => runs.push(run),
    }
}

pub(crate) fn class_of(runs: &[Run], character: char) -> Option<u32> {
    let run = runs.get(runs.partition_point(|run| run.last < character))?;
    (run.first <= character).then_some(run.class)
}

/// The characters of either partition, in one class where neither tells them apart.
pub(crate) fn overlay(left: &[Run], right: &[Run]) -> Vec<Run> {
    sweep(left, right, |in_left, in_right| in_left || in_right)
}

/// The characters of `whole` alone, with its classes split by those of `by`.
pub(crate) fn refine(whole: &[Run], by: &[Run]) -> Vec<Run> {
    sweep(whole, by, |in_whole, _| in_whole)
}

/// The new classes are numbered in the order of their first characters.
fn sweep(mut left: &[Run], mut right: &[Run], keeps: fn(bool, bool) -> bool) -> Vec<Run> {
    /// The class of a character, and the last character up to which that answer stays.
    fn look(runs: &mut &[Run], at: char) -> (Option<u32>, char) {
        *runs = &runs[runs.iter().take_while(|run| run.last < at).count()..];
        match runs.first() {
            None => (None, char::MAX),
            Some(run) if run.first > at => (None, (at..run.first).next_back().unwrap_or(at)),
            Some(run) => (Some(run.class), run.last),
        }
    }
    let (mut runs, mut numbers, mut next) = (Vec::new(), FxHashMap::default(), Some('\0'));
    while let Some(first) = next {
        let ((in_left, left_end), (in_right, right_end)) = (look(&mut left, first), look(&mut right, first));
        let last = left_end.min(right_end);
        if keeps(in_left.is_some(), in_right.is_some()) {
            let fresh = numbers.len() as u32;
            push(&mut runs, Run { first, last, class: *numbers.entry((in_left, in_right)).or_insert(fresh) });
        }
        next = after(last);
    }
    runs
}

/// The next character, which past U+D7FF is not the next number.
fn after(character: char) -> Option<char> {
    (character..=char::MAX).nth(1)
}
