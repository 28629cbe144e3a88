//! How much an arrow and its label get in the way of states and of other arrows.

use super::arrow::{Arrow, Route};
use super::geometry::{Ellipse, Point, Rect, segments_cross};

/// A line through a label, a loop or a start arrow. The picture is spread out to avoid these.
pub(super) const FAULT: f64 = 200.0;
/// Something hidden: a label on a label or a state, or a line through a state.
pub(super) const HIDDEN: f64 = 2000.0;
const CROSSING: f64 = 8.0;
/// Two arrows that meet a state closer together than this are hard to tell apart.
const PORT_ROOM: f64 = 11.0;

/// Of an arrow's line with the states.
pub(super) fn line_and_states(arrow: &Arrow, shapes: &[Ellipse]) -> f64 {
    let mut cost = 0.0;
    for (state, shape) in shapes.iter().enumerate() {
        if state == arrow.from || state == arrow.to || !arrow.bounds.is_near(&shape.bounds(), 14.0) {
            continue;
        }
        let is_near =
            |margin| arrow.points.windows(2).any(|ends| shape.is_near_segment(ends[0], ends[1], margin));
        if is_near(14.0) {
            cost += if is_near(5.0) { HIDDEN } else { 4.0 };
        }
    }
    cost
}

/// Of a label with the states, and with its own arrow.
pub(super) fn label_and_states(label: &Rect, own: &Arrow, shapes: &[Ellipse]) -> f64 {
    let mut cost = 0.0;
    for shape in shapes {
        if label.is_near(&shape.bounds(), 8.0) && shape.is_near_rect(label, 8.0) {
            cost += if shape.is_near_rect(label, 2.0) { HIDDEN } else { 1.5 };
        }
    }
    let head = Rect::around(own.curve.0[3] - own.curve.direction_at(1.0) * 6.0, Point { x: 7.0, y: 7.0 });
    if own.meets(&label.grown(0.8)) || label.is_near(&head, 0.0) {
        cost += FAULT;
    }
    cost
}

/// Of two arrows, with their labels.
pub(super) fn arrows(one: &Arrow, other: &Arrow) -> f64 {
    line_and_arrow(one, other) + one.label.map_or(0.0, |label| label_and_arrow(&label.rect, other))
}

/// Of all the lines with each other, faults aside.
pub(super) fn tangle(arrows: &[Arrow]) -> f64 {
    let pairs =
        (0..arrows.len()).flat_map(|one| arrows[..one].iter().map(move |other| lines(&arrows[one], other)));
    pairs.filter(|&cost| cost < FAULT).sum()
}

/// Of one arrow's line with another's line and label.
pub(super) fn line_and_arrow(line: &Arrow, other: &Arrow) -> f64 {
    lines(line, other) + other.label.map_or(0.0, |label| label_and_line(&label.rect, line))
}

/// Of a label with another arrow's line and label.
pub(super) fn label_and_arrow(label: &Rect, other: &Arrow) -> f64 {
    let with_label = match other.label {
        Some(theirs) if label.is_near(&theirs.rect, 1.0) => HIDDEN,
        // Two labels this close read as one.
        Some(theirs) if label.is_near(&theirs.rect, 8.0) => 6.0,
        _ => 0.0,
    };
    with_label + label_and_line(label, other)
}

/// A label near a line that is not its own may be taken for that line's.
fn label_and_line(label: &Rect, line: &Arrow) -> f64 {
    if !label.is_near(&line.bounds, 12.0) || !line.meets(&label.grown(12.0)) {
        0.0
    } else if !line.meets(&label.grown(6.0)) {
        3.0
    } else if !line.meets(&label.grown(2.5)) {
        14.0
    } else {
        FAULT
    }
}

fn lines(one: &Arrow, other: &Arrow) -> f64 {
    if !one.bounds.is_near(&other.bounds, PORT_ROOM) {
        return 0.0;
    }
    let is_small = |arrow: &Arrow| !matches!(arrow.route, Route::Bend(_));
    let either_is_small = is_small(one) || is_small(other);
    let mut cost = 0.0;
    for a in one.points.windows(2) {
        if !other.bounds.meets_segment(a[0], a[1]) {
            continue;
        }
        for b in other.points.windows(2).filter(|b| segments_cross(a[0], a[1], b[0], b[1])) {
            let is_shallow = (a[1] - a[0]).unit().cross((b[1] - b[0]).unit()).abs() < 0.35;
            cost += if either_is_small { FAULT } else { CROSSING * if is_shallow { 2.0 } else { 1.0 } };
        }
    }
    for (mine, is_my_head) in [(one.curve.0[0], false), (one.curve.0[3], true)] {
        for (theirs, is_their_head) in [(other.curve.0[0], false), (other.curve.0[3], true)] {
            let lack = (1.0 - (mine - theirs).length() / PORT_ROOM).max(0.0);
            cost += lack * if is_my_head || is_their_head { 20.0 } else { 8.0 };
        }
    }
    let runs_along = |a: &Arrow, b: &Arrow| {
        let middle = a.curve.at(0.5);
        b.points.windows(2).any(|ends| {
            middle.distance_to_segment(ends[0], ends[1]) < 8.0
                && (is_small(a) || (ends[1] - ends[0]).unit().cross(a.curve.direction_at(0.5)).abs() < 0.3)
        })
    };
    if runs_along(one, other) || runs_along(other, one) {
        cost += 30.0;
    }
    cost
}
