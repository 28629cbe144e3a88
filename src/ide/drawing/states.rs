//! Placing, adding, marking and removing states.

use super::Places;
use super::sheet::{Sheet, is_state, listed};
use crate::check::mentions::Role;
use crate::declare::layout::{self, Entry};
use crate::kinds::Kind;
use crate::print::layout::{WIDEST_LINE, entry, lines};
use crate::print::spelling;
use crate::source::Span;
use crate::syntax::body::span_of;

/// Where a first layout has its topmost and its leftmost state, which leaves room for loops.
const CORNER: f32 = 80.0;

impl<'s> Sheet<'s> {
    fn layout(&self) -> Vec<(Vec<Entry<'s>>, Span)> {
        let lines = self.settings("layout").into_iter();
        lines.map(|(setting, line)| (layout::entries(&setting.values).unwrap_or_default(), line)).collect()
    }

    pub fn place(&self, mut places: Places) {
        let layout = self.layout();
        if layout.is_empty() {
            let (left, top) =
                places.iter().fold((f32::MAX, f32::MAX), |(x, y), it| (x.min(it.1), y.min(it.2)));
            places.iter_mut().for_each(|it| (it.1, it.2) = (it.1 - left + CORNER, it.2 - top + CORNER));
        }
        let mut added = Vec::new();
        for (state, x, y) in places {
            match layout.iter().flat_map(|(entries, _)| entries).find(|it| it.state.text == state) {
                Some(old) if (old.place.0 - x).abs().max((old.place.1 - y).abs()) < 1.0 => {}
                Some(old) => {
                    for (span, new) in old.numbers.iter().zip([x, y]) {
                        self.replace(span.range(), (new.round() as i32).to_string());
                    }
                }
                None => added.push(entry(&state, (x, y))),
            }
        }
        match (layout.last(), &added[..]) {
            (Some((entries, line)), [one])
                if !entries.is_empty() && line.range().len() + one.len() < WIDEST_LINE =>
            {
                self.insert(line.end(), format!(", {one}"));
            }
            (last, _) => lines(added).iter().for_each(|line| self.add_line(last.map(|it| it.1), line)),
        }
    }

    pub fn unplace(&self) {
        self.settings("layout").iter().for_each(|&(_, line)| self.remove_line(line));
    }

    pub fn add_state(&self, x: f32, y: f32, others: &Places) {
        let mentions = self.analysis.mentions_in(self.inside.clone());
        let is_free = |name: &String| !mentions.iter().any(|it| it.role == Role::State && it.name == *name);
        let state = (others.len()..).map(|number| format!("q{number}")).find(is_free).unwrap_or_default();
        self.setting("states").into_iter().for_each(|list| self.add_to_list(list, &state));
        if let Some((row, line)) = self.rows().last() {
            // Each part goes in the column of the one above it.
            let column =
                |span: Span| self.text()[self.line_start(line.start())..span.start()].chars().count();
            let mut new = " ".repeat(column(row.state.span())) + &state;
            for cell in &row.cells {
                new = format!("{new:width$} -", width = column(cell.span()).saturating_sub(1));
            }
            let first = self.lines[0].span.start();
            let indent = (first - self.line_start(first)).min(new.len() - new.trim_start().len());
            self.add_line(Some(line), &new[indent..]);
        }
        if self.kind == Kind::Moore {
            self.add_line(self.setting("output").map(|it| it.1), &format!("output: {state}, ε"));
        }
        self.place(others.iter().cloned().chain([(state, x, y)]).collect());
    }

    pub fn remove_state(&self, state: &str) -> Result<(), String> {
        let is_listed =
            self.setting("start").is_some_and(|(it, _)| listed(it).iter().any(|it| it.text == state));
        if is_listed || self.row_of(state).is_some_and(|(row, _)| row.start.is_some()) {
            return Err(format!("`{state}` is the start; make another state the start first"));
        }
        let row = self.row_of(state);
        self.remove_arrows(|(from, to)| if from == state { row.is_none() } else { to == state })?;
        row.into_iter().for_each(|(_, line)| self.remove_line(line));
        ["accept", "reject", "states"].iter().for_each(|list| _ = self.remove_from_list(list, state));
        for (output, line) in self.settings("output") {
            if output.values.first().is_some_and(|first| is_state(first, state)) {
                self.remove_line(line);
            }
        }
        for (entries, line) in self.layout() {
            let end = |entry: &Entry<'_>| {
                let rest = &self.text()[entry.numbers[1].end()..line.end()];
                entry.numbers[1].end() + rest.len()
                    - rest.trim_start().strip_prefix(')').unwrap_or(rest).len()
            };
            let spans =
                Vec::from_iter(entries.iter().map(|it| Span::new(line.file, it.state.span.start()..end(it))));
            match entries.iter().position(|it| it.state.text == state) {
                Some(_) if entries.len() == 1 => self.remove_line(line),
                Some(index) => self.remove_item(&spans, index),
                None => {}
            }
        }
        Ok(())
    }

    pub fn toggle_accepting(&self, state: &str) {
        let was_listed = self.remove_from_list("accept", state);
        match (self.row_of(state), self.setting("accept")) {
            (Some((row, line)), _) if row.accepts => {
                let marks = &self.text()[line.start()..row.state.span().start()];
                let stars = marks.match_indices(['*', '∗']).map(|(at, star)| line.part(at..at + star.len()));
                stars.for_each(|star| self.replace(star.range(), " "));
            }
            _ if was_listed => {}
            (_, Some(list)) => self.add_to_list(list, state),
            (Some((row, _)), None) => self.mark_row(row.state.span().start(), "*"),
            (None, None) => {
                self.add_line(
                    self.setting("start").map(|it| it.1),
                    &format!("accept: {}", spelling::state(state)),
                );
            }
        }
    }

    pub fn make_start(&self, state: &str) {
        for (row, _) in self.rows().filter(|(row, _)| !is_state(&row.state, state)) {
            let blank = |arrow: Span| " ".repeat(self.text()[arrow.range()].chars().count());
            row.start.into_iter().for_each(|arrow| self.replace(arrow.range(), blank(arrow)));
        }
        match (self.setting("start"), self.row_of(state)) {
            (Some((start, line)), _) => {
                self.replace(span_of(&start.values, line.after()).range(), spelling::state(state))
            }
            (None, Some((row, _))) if row.start.is_some() => {}
            (None, Some((_, line))) => self.mark_row(line.start(), "->"),
            (None, None) => self.add_line(None, &format!("start: {}", spelling::state(state))),
        }
    }

    /// Puts a mark before a place in a row, in the spaces there if it fits, so that the columns stay.
    fn mark_row(&self, at: usize, mark: &str) {
        let spaces = at - self.text()[..at].trim_end_matches(' ').len();
        self.replace(at - spaces.min(mark.len() + 1)..at, format!("{mark} "));
    }
}
