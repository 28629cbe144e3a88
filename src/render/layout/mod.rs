//! Lays a state diagram out as a textbook would: states in rows and columns from left to right,
//! arrows straight or gently bent, and labels clear of everything.
//!
//! A product goes on its grid, and a dead state outside the rest, unless something would then overlap.
//! Otherwise several rough sketches are each refined on a grid. The best few, and the shapes that books use, get
//! their arrows routed, are spread out until nothing overlaps, and the least cluttered one wins. All chance is seeded.

pub(super) mod arrow;
mod clutter;
#[cfg(test)]
pub(super) mod gallery;
pub(super) mod geometry;
mod graph;
mod grid;
pub(super) mod measure;
mod route;
mod shapes;
mod sketch;
mod spacing;
#[cfg(test)]
mod tests;
mod wheel;

use fastrand::Rng;

use self::arrow::Arrow;
use self::geometry::{Ellipse, Point, Rect, point};
use self::graph::Graph;
use self::grid::Grid;
use crate::document::Diagram;
use crate::theory::budget::{Budget, Stop};

const MARGIN: f64 = 10.0;
/// Beyond this many, less effort goes into a picture.
const MANY_ARROWS: usize = 80;
/// The weight of the score of a shape that readers know from books: a row, a fan or a wheel.
const FAMILIAR: f64 = 0.8;
/// A wider picture has to be shrunk or scrolled.
const PAGE_WIDTH: f64 = 1000.0;

pub(super) struct Layout {
    pub shapes: Vec<Ellipse>,
    /// The lines of each state's name.
    pub names: Vec<Vec<String>>,
    /// The diagram's edges in their order, then the arrows of the starts.
    pub arrows: Vec<Arrow>,
    /// The lines of each edge's label.
    pub labels: Vec<Vec<String>>,
    /// Holds everything, with a margin.
    pub bounds: Rect,
}

/// A diagram, measured.
struct Parts<'a> {
    diagram: &'a Diagram,
    radii: Vec<Point>,
    label_sizes: Vec<Point>,
}

/// One way to draw the diagram. A lower score is better.
struct Attempt {
    shapes: Vec<Ellipse>,
    arrows: Vec<Arrow>,
    score: f64,
    /// The part of the score that is due to lines crossing or crowding.
    tangle: f64,
    /// What the costliest single overlap costs.
    worst: f64,
}

/// The middle of each state, for a program that draws the arrows itself: the author's own layout if
/// there is one, otherwise pixels from the top left corner, with room for the labels.
pub(crate) fn positions(diagram: &Diagram, budget: &Budget) -> Result<Vec<(f32, f32)>, Stop> {
    if let Some(positions) = &diagram.positions {
        return Ok(positions.clone());
    }
    let layout = Layout::new(diagram, budget)?;
    let from_corner = layout.shapes.iter().map(|shape| shape.center - layout.bounds.min);
    Ok(from_corner.map(|place| (place.x.round() as f32, place.y.round() as f32)).collect())
}

/// Whether the diagram is of a product, and is drawn as a grid.
pub(super) fn is_grid(diagram: &Diagram) -> bool {
    shapes::product_cells(diagram).is_some()
}

impl Layout {
    pub fn new(diagram: &Diagram, budget: &Budget) -> Result<Self, Stop> {
        let names: Vec<_> = diagram.states.iter().map(measure::name_lines).collect();
        let labels: Vec<_> = diagram.edges().iter().map(|edge| measure::label_lines(&edge.lines)).collect();
        let parts = Parts {
            diagram,
            radii: measure::state_radii(diagram, &names),
            label_sizes: labels.iter().map(|lines| measure::block_size(lines)).collect(),
        };
        let graph = Graph::new(diagram);
        let (mut best, mut least) = (None::<Attempt>, f64::MAX);
        // Says whether the best so far is free of overlaps.
        let mut compare = |candidates: Vec<(f64, Vec<Point>)>| {
            for (weight, centers) in candidates {
                let attempt = parts.spread_out(&graph, &centers, least / weight, budget)?;
                if attempt.score * weight < least {
                    (least, best) = (attempt.score * weight, Some(attempt));
                }
            }
            Ok::<_, Stop>(best.as_ref().is_some_and(|best| best.worst < clutter::FAULT))
        };
        if let Some(centers) = parts.authors_centers() {
            compare(vec![(1.0, centers)])?;
        } else if !compare(
            parts.expected_placements(&graph, budget)?.into_iter().map(|it| (FAMILIAR, it)).collect(),
        )? {
            compare(parts.placements(&graph, budget)?)?;
        }
        let (shapes, arrows) = best.map(|best| (best.shapes, best.arrows)).unwrap_or_default();
        let bounds = bounds(&shapes, &arrows).grown(MARGIN);
        Ok(Self { shapes, names, arrows, labels, bounds })
    }
}

fn bounds(shapes: &[Ellipse], arrows: &[Arrow]) -> Rect {
    let boxes = shapes.iter().map(Ellipse::bounds).chain(arrows.iter().map(Arrow::extent));
    boxes.reduce(Rect::union).unwrap_or_default()
}

impl Parts<'_> {
    /// The author's layout, enlarged until the states stand apart, unless it is beyond saving.
    fn authors_centers(&self) -> Option<Vec<Point>> {
        const LARGEST_COORDINATE: f32 = 20_000.0;
        const LARGEST_SCALE: f64 = 3.5;
        let positions = self.diagram.positions.as_ref()?;
        if !positions.iter().all(|(x, y)| x.abs() < LARGEST_COORDINATE && y.abs() < LARGEST_COORDINATE) {
            return None;
        }
        let centers: Vec<Point> = positions.iter().map(|&(x, y)| point(x.into(), y.into())).collect();
        let scale = self.scale_to_part(&centers, 24.0).max(1.0);
        (scale <= LARGEST_SCALE).then(|| centers.iter().map(|&center| center * scale).collect())
    }

    /// By how much the centers must be multiplied to leave `gap` between any two states.
    fn scale_to_part(&self, centers: &[Point], gap: f64) -> f64 {
        let pairs = (0..centers.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
        let scale = |(a, b): (usize, usize)| {
            let (apart, room) = (centers[a] - centers[b], self.radii[a] + self.radii[b] + point(gap, gap));
            1.0 / point(apart.x / room.x, apart.y / room.y).length()
        };
        pairs.map(scale).fold(0.0, f64::max)
    }

    /// The most promising places for the states, each with a weight for its score. Routing is slow,
    /// so a large diagram gets few.
    fn placements(&self, graph: &Graph, budget: &Budget) -> Result<Vec<(f64, Vec<Point>)>, Stop> {
        let (size, links) = (graph.size(), graph.links.len());
        let is_large = self.diagram.edges().len() > MANY_ARROWS;
        if size == 0 {
            return Ok(Vec::new());
        }
        if is_large && 6 * links > size * size {
            return Ok(vec![(1.0, self.ring(&(0..size).collect::<Vec<_>>()))]);
        }
        let mut rng = Rng::with_seed(0);
        let layered = [sketch::by_stage(graph), sketch::by_depth(graph)];
        let mut free = vec![sketch::by_depth(graph)];
        free.extend([(); 3].map(|()| sketch::by_stress(graph, &mut rng)));
        let mut compact = grid::refine(graph, &grid::COMPACT, &free, &mut rng, budget)?;
        let mut flowing = grid::refine(graph, &grid::FLOWING, &layered, &mut rng, budget)?;
        let untouched = Grid::snapped(graph, &grid::FLOWING, &layered[0]);

        let finalists = if links <= 24 { 3 } else { 2 };
        compact.truncate(finalists);
        flowing.truncate(finalists);
        let refined = compact.into_iter().chain(flowing).map(|grid| (1.0, grid));
        let mut grids: Vec<(f64, Grid)> = [(FAMILIAR, untouched)].into_iter().chain(refined).collect();
        if !is_large && graph.incident.iter().any(|links| links.len() >= 4) && 2 * links < 3 * size {
            grids.push((FAMILIAR, Grid::snapped(graph, &grid::FLOWING, &sketch::in_lanes(graph, &mut rng))));
        }
        if is_large {
            let plainest = grids.into_iter().min_by_key(|(_, grid)| grid.cost_as(&grid::COMPACT) as u64);
            grids = plainest.into_iter().collect();
        }
        let mut placements: Vec<_> =
            grids.iter().map(|(weight, grid)| (*weight, spacing::centers(self, &grid.upright()))).collect();
        if !is_large && (5..=12).contains(&size) && graph.incident.iter().all(|links| links.len() >= 2) {
            let orders = [(0..size).collect(), graph.order.clone()];
            placements.extend(orders.map(|order| (1.0, self.ring(&order))));
        }
        if let Some(dead) = graph.dead {
            let grid = Grid::snapped(graph, &grid::FLOWING, &sketch::over_dead_state(graph, dead));
            placements.push((FAMILIAR, spacing::centers(self, grid.cells())));
        }
        placements.extend(wheel::centers(self, graph).map(|centers| (FAMILIAR, centers)));
        let mut distinct: Vec<(f64, Vec<Point>)> = Vec::new();
        for placement in placements {
            if distinct.iter().all(|(_, centers)| *centers != placement.1) {
                distinct.push(placement);
            }
        }
        Ok(distinct)
    }

    fn ring(&self, order: &[usize]) -> Vec<Point> {
        let widest = self.label_sizes.iter().map(|label| label.x).fold(0.0, f64::max);
        let ring = sketch::ring(order);
        let scale = self.scale_to_part(&ring, spacing::GAP.x.max(0.8 * widest));
        ring.iter().map(|&place| place * scale).collect()
    }

    /// Routes the arrows, moving the states ever further apart while anything overlaps.
    fn spread_out(
        &self,
        graph: &Graph,
        centers: &[Point],
        to_beat: f64,
        budget: &Budget,
    ) -> Result<Attempt, Stop> {
        /// A large tangle cannot be freed of every line through a label at any size that is of use.
        const LARGEST_FOR_FAULTS: f64 = 3.0;
        let is_tangled = graph.links.len() > 24 && 2 * graph.links.len() > 3 * graph.size();
        // An author's layout is enlarged only to clear a real overlap, so that a state stays where it is put.
        let is_authored = self.diagram.positions.is_some();
        let first = if is_tangled && !is_authored { 1.4 } else { 1.0 };
        let scales: &[f64] = if self.diagram.edges().len() > MANY_ARROWS {
            &[1.4, 2.1, 3.2, 5.0]
        } else {
            &[1.15, 1.3, 1.5, 1.75, 2.0, 2.4, 3.0, 4.0, 6.0]
        };
        let mut best = self.attempt(graph, centers, first, budget)?;
        for &scale in scales.iter().filter(|&&scale| scale > first) {
            let tolerated = if scale <= LARGEST_FOR_FAULTS { clutter::FAULT } else { clutter::HIDDEN };
            // Room removes overlaps, but few crossings.
            let is_hopeless = sprawl(graph, centers, scale) + 0.7 * best.tangle >= to_beat.min(best.score);
            // One step more than is needed often clears up labels that merely crowd each other.
            if is_hopeless || (best.worst < tolerated && (is_authored || scale > 1.3 || best.worst < 6.0)) {
                break;
            }
            let attempt = self.attempt(graph, centers, scale, budget)?;
            if attempt.score < best.score {
                best = attempt;
            }
        }
        Ok(best)
    }

    fn attempt(
        &self,
        graph: &Graph,
        centers: &[Point],
        scale: f64,
        budget: &Budget,
    ) -> Result<Attempt, Stop> {
        let shape = |(&center, &radii): (&Point, &Point)| Ellipse { center: center * scale, radii };
        let shapes: Vec<Ellipse> = centers.iter().zip(&self.radii).map(shape).collect();
        let routing = route::route(self, &shapes, budget)?;
        let size = bounds(&shapes, &routing.arrows).size();
        let bulk = size.y / 40.0 + (size.x - PAGE_WIDTH).max(0.0) / 40.0 + size.x * size.y / 30_000.0;
        let score = routing.cost + sprawl(graph, centers, scale) + bulk;
        Ok(Attempt {
            tangle: clutter::tangle(&routing.arrows),
            shapes,
            arrows: routing.arrows,
            score,
            worst: routing.worst,
        })
    }
}

/// What long arrows, arrows against the reading order and lopsided forks cost, in the units of clutter.
fn sprawl(graph: &Graph, centers: &[Point], scale: f64) -> f64 {
    // Round a hub, arrows have to go every way.
    let strictness = if graph.hub().is_some() { 0.3 } else { 1.0 };
    let link_cost = |link: &graph::Link| {
        let along = (centers[link.to] - centers[link.from]) * scale;
        let against = if !link.is_onward || along.x > 1.0 {
            0.0
        } else if along.x > -1.0 {
            5.0
        } else {
            11.0
        };
        let slant = if along.x.abs() > 1.0 && along.y.abs() > 1.0 { 0.4 } else { 0.0 };
        let is_minor = Some(link.to) == graph.dead;
        let usual_length = 40.0 * (link.span as f64).sqrt() * if is_minor { 2.0 } else { 1.0 };
        along.length() / usual_length + strictness * against + slant
    };
    let all = Rect::holding(centers.iter().copied());
    let state_cost = |state: usize| {
        let indent = if graph.is_start[state] { centers[state].x - all.min.x } else { 0.0 };
        indent.min(15.0) + indent / 6.0 + graph.lopsidedness(state, |state| centers[state].y) / 40.0
    };
    let states: f64 = (0..graph.size()).map(state_cost).sum();
    graph.links.iter().map(link_cost).sum::<f64>() + states
}
