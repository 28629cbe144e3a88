//! Turns cells of the grid into pixels, widening columns and rows for what has to fit between them.

use super::Parts;
use super::arrow::LOOP_HEIGHT;
use super::geometry::{Point, point};
use super::grid::{Cell, PITCH};

/// The least room between the outlines of two states.
pub(super) const GAP: Point = point(54.0, 48.0);
/// What an arrow needs beyond the length of its label.
pub(super) const LABEL_MARGIN: f64 = 30.0;

/// Two lines of the grid that must be at least so far apart.
type Need = (i32, i32, f64);

pub(super) fn centers(parts: &Parts, cells: &[Cell]) -> Vec<Point> {
    let (mut across, mut down): (Vec<Need>, Vec<Need>) = (Vec::new(), Vec::new());
    for (a, &(ax, ay)) in cells.iter().enumerate() {
        for (b, &(bx, by)) in cells[..a].iter().enumerate() {
            let room = parts.radii[a] + parts.radii[b] + GAP;
            if (ay - by).abs() < PITCH {
                across.push((ax, bx, room.x));
            } else if (ax - bx).abs() < PITCH {
                down.push((ay, by, room.y));
            } else {
                across.push((ax, bx, room.x * 0.7));
                down.push((ay, by, room.y * 0.7));
            }
        }
    }
    for (edge, label) in parts.diagram.edges().iter().zip(&parts.label_sizes) {
        let ((ax, ay), (bx, by)) = (cells[edge.from], cells[edge.to]);
        let room = parts.radii[edge.from] + parts.radii[edge.to] + *label + point(LABEL_MARGIN, LABEL_MARGIN);
        if edge.from == edge.to {
            // A loop goes above or below; make room only if both are taken.
            let is_taken = |dy: i32| cells.iter().any(|&(x, y)| (x - ax).abs() < PITCH && y == ay + dy);
            if is_taken(PITCH) && is_taken(-PITCH) {
                down.push((ay - PITCH, ay, room.y + LOOP_HEIGHT - LABEL_MARGIN / 2.0));
            }
        } else if ax == bx {
            down.push((ay, by, room.y));
        } else if ay == by {
            across.push((ax, bx, room.x));
        } else {
            across.push((ax, bx, room.x * 0.8));
            down.push((ay, by, room.y * 0.7));
        }
    }
    let smallest = parts.radii.iter().map(|radii| radii.y).fold(f64::MAX, f64::min);
    let xs = spread(&cells.iter().map(|cell| cell.0).collect::<Vec<_>>(), across, 2.0 * smallest + GAP.x);
    let ys = spread(&cells.iter().map(|cell| cell.1).collect::<Vec<_>>(), down, 2.0 * smallest + GAP.y);
    xs.into_iter().zip(ys).map(|(x, y)| point(x, y)).collect()
}

/// The coordinate of each of the lines. Short spans are met first, and long ones share out what
/// they still lack.
fn spread(lines: &[i32], mut needs: Vec<Need>, pitch: f64) -> Vec<f64> {
    let first = lines.iter().copied().min().unwrap_or(0);
    let last = lines.iter().copied().max().unwrap_or(0);
    let index = |line: i32| (line.max(first) - first) as usize;
    let mut gaps = vec![pitch / f64::from(PITCH); index(last)];
    needs.sort_by(|a, b| (a.0 - a.1).abs().cmp(&(b.0 - b.1).abs()).then(b.2.total_cmp(&a.2)));
    for (a, b, distance) in needs {
        let span = &mut gaps[index(a.min(b))..index(a.max(b))];
        let share = (distance - span.iter().sum::<f64>()).max(0.0) / span.len() as f64;
        span.iter_mut().for_each(|gap| *gap += share);
    }
    // Gaps that are nearly equal look better equal.
    let widest = gaps.iter().copied().fold(0.0, f64::max);
    gaps.iter_mut().filter(|gap| **gap > 0.8 * widest).for_each(|gap| *gap = widest);
    lines.iter().map(|&line| gaps[..index(line)].iter().sum()).collect()
}
