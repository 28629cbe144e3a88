//! Places states on a grid by simulated annealing, judging links as straight lines.

use fastrand::Rng;

use super::geometry::Point;
use super::graph::{Graph, Link};
use super::sketch::pick;
use crate::theory::budget::{Budget, Stop};

/// A column and a row. States are at least [`PITCH`] apart, so one can sit halfway between two rows.
pub(super) type Cell = (i32, i32);
pub(super) const PITCH: i32 = 2;

// What each flaw costs, against 1 for a link between neighbouring cells.
const CROSSING: f64 = 3.0;
const SHARP_ANGLE: f64 = 1.0;
const SLANT: f64 = 0.15;
const START_INDENT: f64 = 3.0;

/// The costs in which two manners of drawing differ.
pub(super) struct CostWeights {
    /// Whether a link that skips stages is expected to be a long arc, and so costs little.
    has_arcs: bool,
    state_in_the_way: f64,
    /// Of a link that ends on another, which will bend round that state and may or may not cross.
    touching: f64,
    leftward: f64,
    upright: f64,
    /// For each row by which a state is off the middle of those that it leads to, or comes from.
    lopsided: f64,
}

/// Short straight arrows, in any direction.
pub(super) const COMPACT: CostWeights = CostWeights {
    has_arcs: false,
    state_in_the_way: 1.3,
    touching: 1.5,
    leftward: 1.0,
    upright: 0.4,
    lopsided: 0.15,
};
/// Strictly from left to right, with arcs back and over.
pub(super) const FLOWING: CostWeights = CostWeights {
    has_arcs: true,
    state_in_the_way: 0.2,
    touching: 0.2,
    leftward: 4.0,
    upright: 1.5,
    lopsided: 0.6,
};

pub(super) struct Grid<'a> {
    graph: &'a Graph,
    manner: &'a CostWeights,
    cells: Vec<Cell>,
}

/// Anneals each sketch, gently and hard. The results are distinct, and the best is first.
pub(super) fn refine<'a>(
    graph: &'a Graph,
    manner: &'a CostWeights,
    sketches: &[Vec<Point>],
    rng: &mut Rng,
    budget: &Budget,
) -> Result<Vec<Grid<'a>>, Stop> {
    /// Bounds the time spent on a large diagram, in comparisons of two links.
    const EFFORT: usize = 12_000_000;
    let (size, links) = (graph.size(), graph.links.len());
    let moves = (size * (20 + 12 * size)).min(EFFORT / (4 * links * links / size + size));
    let mut grids = Vec::new();
    for (sketch, heat) in sketches.iter().flat_map(|sketch| [(sketch, 0.2), (sketch, 1.5)]) {
        let mut grid = Grid::snapped(graph, manner, sketch);
        grid.anneal(moves, heat, rng, budget)?;
        if links <= 100 {
            grid.slide_groups(budget)?;
        }
        grids.push((grid.cost(), grid));
    }
    grids.sort_by(|a, b| a.0.total_cmp(&b.0));
    grids.dedup_by(|a, b| (a.0 - b.0).abs() < 1e-6);
    Ok(grids.into_iter().map(|(_, grid)| grid).collect())
}

impl<'a> Grid<'a> {
    /// Puts each state in the free cell nearest to its place in the sketch.
    pub fn snapped(graph: &'a Graph, manner: &'a CostWeights, sketch: &[Point]) -> Self {
        let left = sketch.iter().map(|place| place.x).fold(f64::MAX, f64::min);
        let mut cells: Vec<Cell> = Vec::new();
        for place in sketch {
            let scaled = |coordinate: f64| (coordinate * f64::from(PITCH)).round() as i32;
            let (x, y) = (scaled(place.x - left), scaled(place.y));
            let mut around = (0..).flat_map(|reach: i32| {
                (0..=reach).flat_map(move |dx| {
                    let dy = reach - dx;
                    [(x + dx, y + dy), (x + dx, y - dy), (x - dx, y + dy), (x - dx, y - dy)]
                })
            });
            let is_free = |&cell: &Cell| cell.0 >= 0 && cells.iter().all(|&other| !collide(cell, other));
            cells.extend(around.find(is_free));
        }
        Self { graph, manner, cells }
    }

    /// Tries `moves` changes, accepting at first those that cost about `heat` more.
    fn anneal(&mut self, moves: usize, heat: f64, rng: &mut Rng, budget: &Budget) -> Result<(), Stop> {
        const FINAL_HEAT: f64 = 0.02;
        let before = (self.cost(), self.cells.clone());
        for step in 0..moves {
            budget.spend(self.graph.links.len() + 1)?;
            let temperature = heat * (FINAL_HEAT / heat).powf((step as f64 / moves as f64).powi(2));
            let allowance = -temperature * (1.0 - rng.f64()).ln();
            let state = pick(rng, self.cells.len());
            let cell = self.propose(state, rng);
            self.try_move(state, cell, allowance);
        }
        if before.0 < self.cost() {
            self.cells = before.1;
        }
        Ok(())
    }

    /// A cell near the state, or near one of its neighbours.
    fn propose(&self, state: usize, rng: &mut Rng) -> Cell {
        let links = &self.graph.incident[state];
        let (near, step) = match rng.u8(..4) {
            0 | 1 if !links.is_empty() => {
                (self.graph.links[links[pick(rng, links.len())]].other(state), PITCH)
            }
            2 => (state, PITCH),
            _ => (state, 1),
        };
        let reach = if rng.u8(..4) == 0 { 2 } else { 1 };
        let (x, y) = self.cells[near];
        ((x + step * rng.i32(-reach..=reach)).max(0), y + step * rng.i32(-reach..=reach))
    }

    /// Moves the state to the cell, or swaps it with the state there, unless that costs too much.
    fn try_move(&mut self, state: usize, cell: Cell, allowance: f64) {
        let home = self.cells[state];
        if cell == home {
            return;
        }
        let occupant =
            (0..self.cells.len()).find(|&other| other != state && collide(cell, self.cells[other]));
        let pair = [state, occupant.unwrap_or(state)];
        let moved = &pair[..1 + usize::from(occupant.is_some())];
        let limit = self.cost_around(moved, f64::MAX) + allowance;
        match occupant {
            Some(other) => self.cells.swap(state, other),
            None => self.cells[state] = cell,
        }
        if self.cost_around(moved, limit) >= limit {
            match occupant {
                Some(other) => self.cells.swap(state, other),
                None => self.cells[state] = home,
            }
        }
    }

    /// Shifts everything beyond some column or row at once, which closes gaps and straightens kinks
    /// that no move of one state can.
    fn slide_groups(&mut self, budget: &Budget) -> Result<(), Stop> {
        let mut best = self.cost();
        for by_column in [true, false] {
            let line = |cell: Cell| if by_column { cell.0 } else { cell.1 };
            let mut pivots: Vec<usize> = (0..self.cells.len()).collect();
            pivots.sort_by_key(|&state| line(self.cells[state]));
            pivots.dedup_by_key(|state| line(self.cells[*state]));
            for &pivot in pivots.iter().skip(1) {
                let shifts = if by_column { [(-1, 0), (0, 1), (0, -1)] } else { [(0, -1), (1, 0), (-1, 0)] };
                for (dx, dy) in shifts.into_iter().flat_map(|(dx, dy)| [(dx * PITCH, dy * PITCH), (dx, dy)]) {
                    budget.spend(self.graph.links.len().pow(2))?;
                    let edge = line(self.cells[pivot]);
                    let shift =
                        |&cell: &Cell| if line(cell) >= edge { (cell.0 + dx, cell.1 + dy) } else { cell };
                    let slid = Self { cells: self.cells.iter().map(shift).collect(), ..*self };
                    if let Some(cost) =
                        slid.is_valid().then(|| slid.cost()).filter(|&cost| cost < best - 1e-6)
                    {
                        (best, self.cells) = (cost, slid.cells);
                    }
                }
            }
        }
        Ok(())
    }

    fn is_valid(&self) -> bool {
        let is_clear = |(state, &cell): (usize, &Cell)| {
            cell.0 >= 0 && self.cells[..state].iter().all(|&other| !collide(cell, other))
        };
        self.cells.iter().enumerate().all(is_clear)
    }

    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// The cells or their mirror image, whichever has the earlier states nearer the top.
    pub fn upright(&self) -> Vec<Cell> {
        let last = self.cells.len() as i32 - 1;
        let descent: i32 = self.cells.iter().zip(0..).map(|(cell, state)| cell.1 * (2 * state - last)).sum();
        self.cells.iter().map(|&(x, y)| (x, if descent < 0 { -y } else { y })).collect()
    }

    pub fn cost_as(&self, manner: &CostWeights) -> f64 {
        Grid { graph: self.graph, manner, cells: self.cells.clone() }.cost()
    }

    fn cost(&self) -> f64 {
        let links = &self.graph.links;
        let mut cost: f64 = (0..self.cells.len()).map(|state| self.state_cost(state)).sum();
        for (position, link) in links.iter().enumerate() {
            cost += self.link_cost(link) + self.states_in_the_way(link, 0..self.cells.len());
            cost += links[..position].iter().map(|other| self.pair_cost(link, other)).sum::<f64>();
        }
        cost
    }

    /// The part of the cost that depends on where these states are; or at least `limit`, if it is more.
    fn cost_around(&self, states: &[usize], limit: f64) -> f64 {
        let links = &self.graph.links;
        let is_moved = |link: &Link| states.contains(&link.from) || states.contains(&link.to);
        let mut moved: Vec<usize> =
            states.iter().flat_map(|&state| &self.graph.incident[state]).copied().collect();
        moved.sort_unstable();
        moved.dedup();
        let mut affected: Vec<usize> =
            moved.iter().flat_map(|&link| [links[link].from, links[link].to]).collect();
        affected.extend(states);
        affected.sort_unstable();
        affected.dedup();
        let mut cost: f64 = affected.iter().map(|&state| self.state_cost(state)).sum();
        cost += moved.iter().map(|&link| self.link_cost(&links[link])).sum::<f64>();
        for (position, other) in links.iter().enumerate() {
            if cost >= limit {
                break;
            }
            let both_moved = is_moved(other);
            cost += if both_moved {
                self.states_in_the_way(other, 0..self.cells.len())
            } else {
                self.states_in_the_way(other, states.iter().copied())
            };
            for &link in &moved {
                if !both_moved || link < position {
                    cost += self.pair_cost(&links[link], other);
                }
            }
        }
        cost
    }

    /// Starts keep to the left edge, and a slight pull gathers parts that no link joins.
    fn state_cost(&self, state: usize) -> f64 {
        let (x, y) = self.cells[state];
        let pull = match (self.graph.is_start[state], self.graph.incident[state].is_empty()) {
            (true, _) => START_INDENT * f64::from(x) + 0.01 * f64::from(y.abs()),
            (false, true) => 0.05 * f64::from(x + 2 * y.abs()),
            (false, false) => 0.01 * f64::from(y.abs()),
        };
        pull + self.manner.lopsided * self.graph.lopsidedness(state, |state| self.cells[state].1.into())
    }

    fn is_arc(&self, link: &Link) -> bool {
        self.manner.has_arcs && link.span > 1
    }

    fn link_cost(&self, link: &Link) -> f64 {
        let (dx, dy) = between(self.cells[link.from], self.cells[link.to]);
        let squared = (f64::from(dx * dx) + 1.1 * f64::from(dy * dy)) / f64::from(PITCH * PITCH);
        let length = squared.sqrt();
        let mut cost =
            (0.8 * length + 0.2 * squared.min(4.0 * length)) * if link.is_two_way { 1.3 } else { 1.0 };
        if self.is_arc(link) {
            cost /= 1.0 + link.span as f64;
        }
        if dx != 0 && dy != 0 {
            cost += SLANT;
        }
        if link.is_onward && dx <= 0 {
            cost += if dx < 0 { self.manner.leftward } else { self.manner.upright };
        }
        cost
    }

    fn states_in_the_way(&self, link: &Link, states: impl Iterator<Item = usize>) -> f64 {
        let from = self.cells[link.from];
        let along = between(from, self.cells[link.to]);
        let squared = dot(along, along);
        let mut cost = 0.0;
        for state in states {
            let offset = between(from, self.cells[state]);
            let (ahead, aside) = (dot(along, offset), cross(along, offset));
            // Less than 0.8 of a cell from the line.
            if 0 < ahead && ahead < squared && 25 * aside * aside < 16 * squared {
                cost +=
                    if self.is_arc(link) { self.manner.state_in_the_way } else { COMPACT.state_in_the_way };
            }
        }
        cost
    }

    fn pair_cost(&self, one: &Link, other: &Link) -> f64 {
        let shared = if one.from == other.from || one.from == other.to {
            Some(one.from)
        } else {
            (one.to == other.from || one.to == other.to).then_some(one.to)
        };
        if let Some(state) = shared {
            let a = between(self.cells[state], self.cells[one.other(state)]);
            let b = between(self.cells[state], self.cells[other.other(state)]);
            // An arrow each way needs a wider angle. The bounds are cotangents.
            let bound = if one.is_two_way || other.is_two_way { 1.1 } else { 2.1 };
            let is_sharp = dot(a, b) as f64 > bound * cross(a, b).abs() as f64;
            let will_bend = (self.is_arc(one) || self.is_arc(other)) && cross(a, b) == 0;
            return if is_sharp && !will_bend { SHARP_ANGLE } else { 0.0 };
        }
        let (a, b, c, d) =
            (self.cells[one.from], self.cells[one.to], self.cells[other.from], self.cells[other.to]);
        if (a.0 < c.0 && a.0 < d.0 && b.0 < c.0 && b.0 < d.0)
            || (a.0 > c.0 && a.0 > d.0 && b.0 > c.0 && b.0 > d.0)
        {
            return 0.0;
        }
        let sides = |from, to, p, q| {
            cross(between(from, to), between(from, p)) * cross(between(from, to), between(from, q))
        };
        let first = sides(a, b, c, d);
        if first > 0 {
            return 0.0;
        }
        match (first, sides(c, d, a, b)) {
            (_, 1..) | (0, 0) => 0.0,
            (0, _) | (_, 0) => self.manner.touching,
            _ if one.is_two_way || other.is_two_way => CROSSING * 1.7,
            _ => CROSSING,
        }
    }
}

fn collide(a: Cell, b: Cell) -> bool {
    (a.0 - b.0).abs() < PITCH && (a.1 - b.1).abs() < PITCH
}

fn between(from: Cell, to: Cell) -> Cell {
    (to.0 - from.0, to.1 - from.1)
}

fn dot(a: Cell, b: Cell) -> i64 {
    (a.0 * b.0 + a.1 * b.1) as i64
}

fn cross(a: Cell, b: Cell) -> i64 {
    (a.0 * b.1 - a.1 * b.0) as i64
}
