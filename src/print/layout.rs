//! The `layout:` lines of a machine whose author has placed its states.

use super::spelling;
use crate::document::limits;
use crate::document::places::Place;
use crate::theory::states::StateId;
use crate::value::Value;

/// A longer list goes on in another `layout:` line.
pub const WIDEST_LINE: usize = 72;

/// `q0 120 80`
pub fn entry(state: &str, (x, y): Place) -> String {
    // Adding zero turns `-0` into `0`.
    format!("{} {} {}", spelling::state(state), x.round() + 0.0, y.round() + 0.0)
}

/// As many `layout:` lines as the entries need, without indentation.
pub fn lines(entries: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for entry in entries {
        match lines.last_mut().filter(|line| line.chars().count() + entry.chars().count() < WIDEST_LINE) {
            Some(line) => line.extend([", ", &entry]),
            None => lines.push(format!("layout: {entry}")),
        }
    }
    lines
}

/// There are none unless the machine has a layout that a picture could use.
pub(super) fn of(value: &Value) -> Vec<String> {
    let Some((names, size)) = value.states().filter(|&(_, size)| size <= limits::GRAPH.states) else {
        return Vec::new();
    };
    let is_usable = |places: &&[Place]| {
        // A program that writes `.jff` files often puts every state at one point.
        let is_drawn = size == 1 || places.windows(2).any(|pair| pair[0] != pair[1]);
        let is_near =
            |&(x, y): &Place| x.abs() <= limits::FARTHEST_PLACE && y.abs() <= limits::FARTHEST_PLACE;
        places.len() == size && is_drawn && places.iter().all(is_near)
    };
    let places = names.positions().filter(is_usable).unwrap_or_default();
    lines(StateId::all(size).zip(places).map(|(state, &place)| entry(&names.name(state), place)))
}
