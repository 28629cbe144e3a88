//! The shapes that an arrow and its label can take. They are those of TikZ (`bend left`, `loop above`,
//! `node[above right]`), so that one layout serves SVG and LaTeX, and the LaTeX is easy to edit.

use super::geometry::{Curve, Ellipse, Point, Rect, point};

/// How far the control points of a loop are from its state.
pub(crate) const LOOP_REACH: f64 = 44.0;
pub(super) const LOOP_HEIGHT: f64 = 0.72 * LOOP_REACH;
/// Degrees from the middle of a loop to each of its ends.
pub(crate) const LOOP_SPREAD: i32 = 20;
pub(crate) const ENTRY_LENGTH: f64 = 28.0;
/// Between a label and the point of its arrow to which it is attached.
pub(crate) const LABEL_GAP: f64 = 3.0;
/// TikZ puts the control points of a bent edge at this share of its length.
const BEND_REACH: f64 = 0.3915;

/// Directions are in degrees counter-clockwise from the right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Route {
    /// Leaves this many degrees to the left of the straight line.
    Bend(i32),
    /// Clockwise, on this side of its state.
    Loop(i32),
    /// The arrow of a start, from this side.
    Entry(i32),
}

#[derive(Clone, Debug)]
pub(crate) struct Arrow {
    pub from: usize,
    pub to: usize,
    pub route: Route,
    pub curve: Curve,
    pub label: Option<Label>,
    /// The curve as segments, and the box round them.
    pub(super) points: Vec<Point>,
    pub(super) bounds: Rect,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Label {
    /// The point of the curve that it is attached to, from 0 to 1.
    pub along: f64,
    /// Which way it lies from there: -1, 0 or 1 to the right, and the same downwards.
    pub side: (i8, i8),
    pub rect: Rect,
}

impl Arrow {
    /// An arrow with no label yet.
    pub(super) fn new(from: usize, to: usize, route: Route, shapes: &[Ellipse]) -> Self {
        let (source, target) = (&shapes[from], &shapes[to]);
        let arc = |out: f64, back: f64, reach: &dyn Fn(f64) -> f64| {
            let (out, back) = (Point::towards(out), Point::towards(back));
            let (start, end) = (source.border(out), target.border(back));
            let reach = reach((end - start).length());
            Curve([start, start + out * reach, end + back * reach, end])
        };
        let (curve, pieces) = match route {
            Route::Bend(degrees) => {
                let (heading, bend) = ((target.center - source.center).degrees(), f64::from(degrees));
                let curve = arc(heading + bend, heading + 180.0 - bend, &|length| BEND_REACH * length);
                // Enough pieces to stay within about a pixel of the curve.
                let sag = 0.3 * (curve.0[3] - curve.0[0]).length() * bend.to_radians().sin().abs();
                (curve, (1.2 * sag.sqrt()) as usize + 1)
            }
            Route::Loop(side) => {
                (arc(f64::from(side + LOOP_SPREAD), f64::from(side - LOOP_SPREAD), &|_| LOOP_REACH), 8)
            }
            Route::Entry(side) => {
                let outward = Point::towards(f64::from(side));
                let end = target.border(outward);
                (Curve::line(end + outward * ENTRY_LENGTH, end), 1)
            }
        };
        let points = curve.flattened(pieces);
        Self { from, to, route, curve, label: None, bounds: Rect::holding(points.iter().copied()), points }
    }

    /// The box round the arrow and its label.
    pub(super) fn extent(&self) -> Rect {
        self.label.map_or(self.bounds, |label| label.rect.union(self.bounds))
    }

    pub(super) fn meets(&self, rect: &Rect) -> bool {
        self.bounds.is_near(rect, 0.1)
            && self.points.windows(2).any(|ends| rect.meets_segment(ends[0], ends[1]))
    }

    /// The places for a label of this size, each with how much it departs from custom.
    pub(super) fn label_places(&self, size: Point) -> Vec<(f64, Label)> {
        let mut places = Vec::new();
        let mut offer = |cost: f64, along: f64, side: (i8, i8)| {
            // At a corner, the slack above and below the letters is gap enough.
            let gap = if side.0 != 0 && side.1 != 0 {
                point(LABEL_GAP, 1.0)
            } else {
                point(LABEL_GAP + 2.0, LABEL_GAP)
            };
            let reach = size * 0.5 + gap;
            let center =
                self.curve.at(along) + point(reach.x * f64::from(side.0), reach.y * f64::from(side.1));
            places.push((cost, Label { along, side, rect: Rect::around(center, size) }));
        };
        match self.route {
            Route::Entry(_) => {}
            Route::Loop(side) => {
                let outward = Point::towards(f64::from(side));
                offer(0.0, 0.5, compass(outward, 0.3));
                for (cost, along) in [(2.0, 0.5), (2.5, 0.35), (2.5, 0.65), (3.5, 0.25), (3.5, 0.75)] {
                    let away = self.curve.direction_at(along).left();
                    for turn in [0.0, -45.0, 45.0] {
                        offer(cost, along, compass(Point::towards(away.degrees() + turn), 0.38));
                    }
                }
            }
            Route::Bend(bend) => {
                for along in [0.5, 0.4, 0.6, 0.3, 0.7, 0.22, 0.78, 0.14, 0.86] {
                    let left = self.curve.direction_at(along).left();
                    for (away, is_outside) in [(left, bend > 0), (left * -1.0, bend < 0)] {
                        let custom = match bend {
                            0 if away.y < -0.01 || (away.y < 0.01 && away.x > 0.0) => 0.0,
                            0 => 0.3,
                            _ if is_outside => 0.0,
                            _ => 1.5,
                        };
                        let cost = custom + 5.0 * (along - 0.5_f64).abs();
                        let (loose, tight) = (compass(away, 0.25), compass(away, 0.01));
                        offer(cost, along, loose);
                        if tight != loose {
                            offer(cost + 0.2, along, tight);
                        }
                    }
                }
            }
        }
        places
    }
}

/// The nearest of eight directions; a component under `slack` counts as none.
fn compass(direction: Point, slack: f64) -> (i8, i8) {
    let sign = |component: f64| i8::from(component > slack) - i8::from(component < -slack);
    (sign(direction.x), sign(direction.y))
}
