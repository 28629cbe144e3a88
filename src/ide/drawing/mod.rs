//! Drawing on the picture of a machine, as small edits of its declaration. Whatever is not asked
//! about stays as it was written, comments too, and an edit that would make an error, or do anything else, is refused.

mod arrows;
mod outline;
mod sheet;
mod states;
#[cfg(test)]
mod tests;

use std::ops::Range;

use serde::Deserialize;

use self::outline::Outline;
use self::sheet::Sheet;
use super::rename::{self, edited};
use super::{Analysis, Edit};
use crate::check::mentions::Role;
use crate::theory::budget::Budget;

const IN_THE_TEXT: &str = "that changes nothing, or can only be done in the text";

/// States with their places, in pixels.
type Places = Vec<(String, f32, f32)>;

#[derive(Debug, Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Change {
    Place {
        places: Places,
    },
    /// Leaves the layout to Auto again.
    Unplace,
    /// `places` keeps the other states where they are.
    AddState {
        x: f32,
        y: f32,
        places: Places,
    },
    RemoveState {
        state: String,
    },
    Rename {
        state: String,
        name: String,
    },
    ToggleAccepting {
        state: String,
    },
    MakeStart {
        state: String,
    },
    /// The label is written as pictures have it.
    AddArrow {
        from: String,
        to: String,
        label: String,
    },
    RemoveArrow {
        from: String,
        to: String,
    },
}

/// The edits in order, or why the change cannot be made.
pub fn change(
    analysis: &Analysis,
    machine: &str,
    change: &Change,
    budget: &Budget,
) -> Result<Vec<Edit>, String> {
    let sheet = Sheet::of(analysis, machine).ok_or("only a machine that is written out can be drawn on")?;
    match change {
        Change::Place { places } => sheet.place(places.clone()),
        Change::Unplace => sheet.unplace(),
        Change::AddState { x, y, places } => sheet.add_state(*x, *y, places),
        Change::RemoveState { state } => sheet.remove_state(state)?,
        Change::ToggleAccepting { state } => sheet.toggle_accepting(state),
        Change::MakeStart { state } => sheet.make_start(state),
        Change::AddArrow { from, to, label } => sheet.add_arrow(from, to, label)?,
        Change::RemoveArrow { from, to } => sheet.remove_arrows(|it| it == (from, to))?,
        Change::Rename { state, name } => {
            let mut mentions = analysis.mentions_in(sheet.inside.clone()).iter();
            let first = mentions.find(|it| it.role == Role::State && it.name == *state);
            let at = first.ok_or_else(|| format!("there is no state `{state}`"))?.span.start();
            return Ok(rename::at(analysis, at, name, budget)?.unwrap_or_default());
        }
    }
    let inside = sheet.inside.clone();
    let edits = sheet.finish();
    if edits.is_empty() && !matches!(change, Change::Place { .. } | Change::Unplace) {
        return Err(IN_THE_TEXT.to_owned());
    }
    let text = edited(&analysis.file.text, &edits);
    let inside = inside.start..=inside.end + text.len() - analysis.file.text.len();
    let after = analysis.with_text(&text, budget);
    let mut errors = after.diagnostics.iter().filter(|it| it.is_error());
    match errors.find(|error| error.span().is_some_and(|span| inside.contains(&span.start()))) {
        Some(error) => {
            Err(Vec::from_iter([&error.message].into_iter().chain(error.helps.first()).cloned()).join("; "))
        }
        None => {
            let outlines = Outline::of(analysis, machine).zip(Outline::of(&after, machine));
            let is_as_asked = outlines.is_none_or(|(before, after)| before.becomes(after, change));
            if is_as_asked { Ok(edits) } else { Err(IN_THE_TEXT.to_owned()) }
        }
    }
}

/// The rules or cells of the arrow between two states, or with no `to`, those that leave the state.
pub fn rules_of(analysis: &Analysis, machine: &str, from: &str, to: Option<&str>) -> Vec<Range<usize>> {
    let Some(sheet) = Sheet::of(analysis, machine) else { return Vec::new() };
    let found = sheet.rules_of(from, to);
    // A state that nothing leaves is shown where it is first mentioned.
    let mentions = analysis.mentions_in(sheet.inside.clone()).iter();
    let first = mentions.filter(|it| it.role == Role::State && it.name == from).take(1);
    if found.is_empty() { first.map(|it| it.span.range()).collect() } else { found }
}

/// How an arrow of the machine is labelled, if it is written out here and so can be drawn on.
pub fn example_label(analysis: &Analysis, machine: &str) -> Option<&'static str> {
    Sheet::of(analysis, machine).map(|sheet| arrows::example_label(sheet.kind))
}
