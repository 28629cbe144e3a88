//! A placement for a machine with a hub, such as a dead state or the loop of a grammar's PDA: the
//! hub in the middle, and the other states round it. A grid has too few directions for so many spokes.

use super::Parts;
use super::arrow::{LOOP_HEIGHT, LOOP_SPREAD};
use super::geometry::{Point, point};
use super::graph::Graph;
use super::spacing::{GAP, LABEL_MARGIN};

/// How far from the hub, as a share of the radius, the label of a spoke can count on sitting.
const LABEL_DISTANCE: f64 = 0.55;

struct Wheel<'a> {
    parts: &'a Parts<'a>,
    hub: usize,
    /// Clockwise from the left.
    rim: &'a [usize],
}

/// The middle of each state, if the machine has a hub.
pub(super) fn centers(parts: &Parts, graph: &Graph) -> Option<Vec<Point>> {
    let hub = graph.hub()?;
    let order = order_without(hub, parts, graph);
    // A chain that only leads from the start to the rim stays outside, at the left.
    let leads_in = |&position: &usize| {
        let beside = &order[position.saturating_sub(1)..(position + 2).min(order.len())];
        !graph.is_start[hub] && graph.neighbours(order[position]).all(|other| beside.contains(&other))
    };
    let (lead_in, rim) = order.split_at((0..order.len()).take_while(leads_in).count());
    let wheel = Wheel { parts, hub, rim };

    let shortest = rim.iter().map(|&state| wheel.room(hub, state).x).fold(0.0, f64::max);
    let radius =
        (0..100).map(|step| shortest * 1.05_f64.powi(step)).find(|&r| wheel.angles(r, 1.0).is_some())?;
    let stretches = (0..30).map(|step| 1.0 + 0.05 * f64::from(step));
    let angles = stretches.map_while(|stretch| wheel.angles(radius, stretch)).last()?;

    let mut centers = vec![Point::default(); graph.size()];
    for (&state, angle) in rim.iter().zip(angles) {
        centers[state] = Point::towards(angle) * radius;
    }
    for position in (0..lead_in.len()).rev() {
        let (state, next) = (order[position], order[position + 1]);
        centers[state] = centers[next] - point(wheel.room(state, next).x, 0.0);
    }
    Some(centers)
}

/// Depth first from the start, so that states that follow each other are neighbours on the rim.
fn order_without(hub: usize, parts: &Parts, graph: &Graph) -> Vec<usize> {
    let leads = |from: usize, to: usize| parts.diagram.edge_between(from, to).is_some();
    let mut waiting: Vec<usize> = (0..graph.size()).rev().collect();
    waiting.sort_by_key(|&state| (graph.is_start[state], leads(hub, state)));
    let mut order = Vec::new();
    while let Some(state) = waiting.pop() {
        if state != hub && !order.contains(&state) {
            order.push(state);
            waiting.extend((0..graph.size()).rev().filter(|&next| leads(state, next)));
        }
    }
    order
}

impl Wheel<'_> {
    /// The sizes of the labels between two states, either way.
    fn labels(&self, a: usize, b: usize) -> impl Iterator<Item = Point> {
        let edges = [(a, b), (b, a)].map(|(from, to)| self.parts.diagram.edge_between(from, to));
        edges.into_iter().flatten().map(|edge| self.parts.label_sizes[edge])
    }

    /// How far apart two states must be, side by side or one above the other.
    fn room(&self, a: usize, b: usize) -> Point {
        let needs = self.labels(a, b).map(|label| label + point(LABEL_MARGIN, LABEL_MARGIN));
        let between = needs.fold(GAP * 0.6, |most, need| point(most.x.max(need.x), most.y.max(need.y)));
        self.parts.radii[a] + self.parts.radii[b] + between
    }

    /// The direction of each state of the rim, in degrees, if they all fit at this radius.
    fn angles(&self, radius: f64, stretch: f64) -> Option<Vec<f64>> {
        let (hub, rim) = (self.hub, self.rim);
        // The hub's loop takes this many degrees to each side of the top.
        let for_loop = self.labels(hub, hub).next().map_or(0.0, |label| {
            let for_label = (label.x / 2.0 + 22.0).atan2(self.parts.radii[hub].y + LOOP_HEIGHT);
            for_label.to_degrees().max(f64::from(LOOP_SPREAD + 12))
        });
        let for_entry = if self.parts.diagram.states[hub].start { 25.0 } else { 0.0 };
        let mut angle = 180.0 - for_entry;
        let mut angles = Vec::new();
        for (position, &state) in rim.iter().enumerate() {
            if (angle - 90.0_f64).abs() < for_loop {
                angle = 90.0 - for_loop;
            }
            angles.push(angle);
            let next = rim[(position + 1) % rim.len()];
            // A label lies flat, so it takes more of the circle beside an upright spoke.
            let spoke = Point::towards(angle - 5.0);
            let across = |size: Point| point(size.x * spoke.y, size.y * spoke.x);
            let labels = self.labels(hub, state).chain(self.labels(hub, next)).map(across);
            let for_labels: f64 = labels.map(|size| (size.x.abs() + size.y.abs() + 16.0) / 2.0).sum();
            let arc = across(self.room(state, next)).length().max(for_labels / LABEL_DISTANCE);
            angle -= stretch * (arc / radius).to_degrees();
        }
        (angle >= for_entry - 180.0).then_some(angles)
    }
}
