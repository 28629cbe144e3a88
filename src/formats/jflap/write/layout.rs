//! Where JFLAP is to draw the states, and the arrows that a straight line would take through a state.

use rustc_hash::FxHashMap;

use super::drawing::{Drawing, Transition};
use crate::document::{Diagram, Drawable, limits};
use crate::formats::jflap::places::{self, Place};
use crate::render::layout;
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::StateId;

/// Holds the arrowhead of the initial state, and a loop.
const MARGIN: f32 = 70.0;
/// JFLAP stacks the labels of an arrow, and has its loops on top of their state.
const LINE: f32 = 16.0;
/// A state's radius, and some air.
const CLEARANCE: f32 = 34.0;
/// Our states are smaller than JFLAP's, and our loops go wherever there is room.
const ENLARGEMENT: f32 = 1.3;
const GRID_STEP: f32 = 140.0;

pub struct Layout {
    pub places: Vec<Place>,
    /// The control point of the quadratic curve of each transition that is bent.
    pub controls: FxHashMap<usize, (i32, i32)>,
}

impl Layout {
    pub fn new(drawing: &Drawing, budget: &Budget) -> Result<Self, Stop> {
        let size = drawing.names.len();
        let authors = (0..size).map(|state| drawing.places.get(state).copied()).collect();
        let arrows = drawing.transitions.iter().map(|it| (it.from.index(), it.to.index()));
        // A program that writes `.jff` files often puts every state at one point.
        let is_drawn = drawing.places.len() < 2 || drawing.places.windows(2).any(|pair| pair[0] != pair[1]);
        let diagram = diagram(drawing);
        let places = match (places::completed(authors, arrows).filter(|_| is_drawn), &diagram) {
            (Some(places), _) => in_view(places),
            (None, Some(diagram)) => fitted(layout::positions(diagram, budget)?, diagram),
            (None, None) => grid(size),
        };
        let controls = if diagram.is_some() { controls(drawing, &places) } else { FxHashMap::default() };
        Ok(Self { places, controls })
    }
}

/// The diagram as JFLAP labels it, if it is small enough to be laid out.
fn diagram(drawing: &Drawing) -> Option<Diagram> {
    if drawing.names.len() > limits::PICTURE.states || drawing.transitions.len() > limits::PICTURE.moves {
        return None;
    }
    let mut diagram = Diagram::default();
    for state in StateId::all(drawing.names.len()) {
        // JFLAP's circles do not grow with their names.
        diagram.add_state("q0", state == drawing.start, drawing.accepting.contains(state));
    }
    for Transition { from, to, fields } in &drawing.transitions {
        let shown: Vec<&str> =
            fields.iter().map(|field| if field.is_empty() { "λ" } else { field }).collect();
        diagram.add_edge(from.index(), to.index(), shown.join(" ; "));
    }
    diagram.diagram(limits::PICTURE).ok()
}

fn fitted(places: Vec<Place>, diagram: &Diagram) -> Vec<Place> {
    let loops =
        |state| diagram.edge_between(state, state).map_or(0, |edge| diagram.edges()[edge].lines.len());
    let places: Vec<Place> = places.iter().map(|&(x, y)| (x * ENLARGEMENT, y * ENLARGEMENT)).collect();
    let left = places.iter().map(|place| place.0).fold(f32::MAX, f32::min);
    let top = places
        .iter()
        .enumerate()
        .map(|(state, place)| place.1 - LINE * loops(state) as f32)
        .fold(f32::MAX, f32::min);
    // An arrow that is bent upwards needs room too.
    places.iter().map(|&(x, y)| ((x - left + MARGIN).round(), (y - top + 1.5 * MARGIN).round())).collect()
}

/// JFLAP cannot scroll to what is above or to the left of its corner.
fn in_view(places: Vec<Place>) -> Vec<Place> {
    let shift = |least: f32| if least < 0.0 { MARGIN - least } else { 0.0 };
    let (left, top) = places.iter().fold((0.0, 0.0), |(left, top), &(x, y)| (x.min(left), y.min(top)));
    places.iter().map(|&(x, y)| (x + shift(left), y + shift(top))).collect()
}

fn grid(size: usize) -> Vec<Place> {
    let columns = size.isqrt().max(1);
    let along = |steps: usize| MARGIN + GRID_STEP * steps as f32;
    (0..size).map(|state| (along(state % columns), along(state / columns))).collect()
}

fn controls(drawing: &Drawing, places: &[Place]) -> FxHashMap<usize, (i32, i32)> {
    let mut bends: FxHashMap<(StateId, StateId), Option<f32>> = FxHashMap::default();
    let mut controls = FxHashMap::default();
    for (number, &Transition { from, to, .. }) in
        drawing.transitions.iter().enumerate().filter(|(_, it)| it.from != it.to)
    {
        let ends = [places[from.index()], places[to.index()]];
        if let Some(bend) = bends.entry((from, to)).or_insert_with(|| bend_needed(ends, places)) {
            let (x, y) = control(ends, *bend);
            controls.insert(number, (x.round() as i32, y.round() as i32));
            // A curve reaches halfway to its control point.
            *bend += 2.0 * LINE;
        }
    }
    controls
}

/// The point at this distance from the middle of the arrow, on its left. An arrow back bends the other way.
fn control([from, to]: [Place; 2], bend: f32) -> Place {
    let (dx, dy) = (to.0 - from.0, to.1 - from.1);
    let scale = bend / dx.hypot(dy).max(1.0);
    (from.0 + dx / 2.0 + dy * scale, from.1 + dy / 2.0 - dx * scale)
}

/// The least bend that takes an arrow clear of the other states, if it needs one and one does.
fn bend_needed(ends @ [from, to]: [Place; 2], places: &[Place]) -> Option<f32> {
    const SAMPLES: u8 = 64;
    let is_clear = |bend: f32| {
        let control = control(ends, bend);
        (1..SAMPLES).map(|step| f32::from(step) / f32::from(SAMPLES)).all(|t| {
            let mix =
                |a: f32, b: f32, c: f32| (1.0 - t) * (1.0 - t) * a + 2.0 * t * (1.0 - t) * b + t * t * c;
            let (x, y) = (mix(from.0, control.0, to.0), mix(from.1, control.1, to.1));
            let mut others = places.iter().filter(|place| !ends.contains(place));
            x.min(y) > 0.0 && others.all(|other| (x - other.0).hypot(y - other.1) >= CLEARANCE)
        })
    };
    if is_clear(0.0) {
        None
    } else {
        [90.0, 130.0, 170.0, 220.0, 300.0].into_iter().find(|&bend| is_clear(bend))
    }
}
