//! Rough placements from which the search on the grid sets out. Distances are in links.

use fastrand::Rng;

use super::geometry::{Point, Rect, point};
use super::graph::{Graph, fill_depths};

/// A column for each distance from the start.
pub(super) fn by_depth(graph: &Graph) -> Vec<Point> {
    in_columns(graph, &graph.depths, None)
}

/// Each state to the right of all that lead to it, cycles aside. Suits machines built from regexes.
pub(super) fn by_stage(graph: &Graph) -> Vec<Point> {
    in_columns(graph, &graph.stages, None)
}

/// As books draw a dead state: the others by stage, and it alone underneath.
pub(super) fn over_dead_state(graph: &Graph, dead: usize) -> Vec<Point> {
    let mut places = in_columns(graph, &graph.stages, Some(dead));
    let falling = Rect::holding(graph.neighbours(dead).map(|state| places[state]));
    let bottom = places.iter().map(|place| place.y).fold(0.0, f64::max);
    places[dead] = point(falling.center().x, bottom + (falling.size().x / 3.0).max(1.0));
    places
}

/// By stage, with a lane kept free for each link that skips a stage, and the branches in the order
/// that crosses least of several that are tried. Suits machines that fork widely and join again.
pub(super) fn in_lanes(graph: &Graph, rng: &mut Rng) -> Vec<Point> {
    const TRIES: usize = 24;
    let mut column_of = graph.stages.clone();
    let mut pieces = Vec::new();
    for link in graph.links.iter().filter(|link| graph.stages[link.from] != graph.stages[link.to]) {
        let mut ends = [link.from, link.to];
        ends.sort_by_key(|&state| graph.stages[state]);
        let [mut left, right] = ends;
        for column in graph.stages[left] + 1..graph.stages[right] {
            pieces.push((left, column_of.len()));
            left = column_of.len();
            column_of.push(column);
        }
        pieces.push((left, right));
    }
    let flaws = |places: &[Point]| {
        let crossings = |(position, &(a, b)): (usize, &(usize, usize))| {
            let beside = pieces[..position].iter().filter(|&&(c, _)| column_of[c] == column_of[a]);
            beside.filter(|&&(c, d)| (places[a].y - places[c].y) * (places[b].y - places[d].y) < 0.0).count()
        };
        let climb: f64 = pieces.iter().map(|&(a, b)| (places[a].y - places[b].y).abs()).sum();
        (pieces.iter().enumerate().map(crossings).sum::<usize>(), climb as u64)
    };
    let mut order: Vec<usize> = (0..column_of.len()).collect();
    let tries = (0..TRIES).map(|_| {
        shuffle(&mut order, rng);
        levelled(&column_of, &order, &pieces, graph.size())
    });
    let mut best = tries.min_by_key(|places| flaws(places)).unwrap_or_default();
    best.truncate(graph.size());
    best
}

fn in_columns(graph: &Graph, column_of: &[usize], left_out: Option<usize>) -> Vec<Point> {
    let is_in = |state: usize| Some(state) != left_out;
    let order: Vec<usize> = graph.order.iter().copied().filter(|&state| is_in(state)).collect();
    let links = graph.links.iter().map(|link| (link.from, link.to));
    levelled(
        column_of,
        &order,
        &links.filter(|&(a, b)| is_in(a) && is_in(b)).collect::<Vec<_>>(),
        graph.size(),
    )
}

/// Sweeps to and fro, moving each node level with its neighbours in the columns behind. The nodes
/// from `states` on are parts of lanes, and need less room.
fn levelled(column_of: &[usize], order: &[usize], links: &[(usize, usize)], states: usize) -> Vec<Point> {
    let mut columns = vec![Vec::new(); column_of.iter().max().map_or(0, |last| last + 1)];
    for &node in order {
        columns[column_of[node]].push(node);
    }
    let mut neighbours = vec![Vec::new(); column_of.len()];
    for &(a, b) in links {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    let half_height = |node: usize| if node < states { 0.5 } else { 0.1 };
    let mut heights = vec![0.0; column_of.len()];
    for sweep in 0..5 {
        let is_rightward = sweep % 2 == 0;
        for step in 0..columns.len() {
            let column = if is_rightward { step } else { columns.len() - 1 - step };
            let is_behind = |&&other: &&usize| {
                if is_rightward { column_of[other] < column } else { column_of[other] > column }
            };
            let wish = |node: usize| {
                let behind: Vec<f64> =
                    neighbours[node].iter().filter(is_behind).map(|&n| heights[n]).collect();
                if behind.is_empty() {
                    heights[node]
                } else {
                    behind.iter().sum::<f64>() / behind.len() as f64
                }
            };
            let mut wishes: Vec<(f64, usize)> = columns[column].iter().map(|&n| (wish(n), n)).collect();
            wishes.sort_by(|a, b| a.0.total_cmp(&b.0));
            let (mut floor, mut pushed) = (f64::MIN, 0.0);
            for &(wish, node) in &wishes {
                heights[node] = wish.max(floor + half_height(node));
                floor = heights[node] + half_height(node);
                pushed += (heights[node] - wish) / wishes.len() as f64;
            }
            for &(_, node) in &wishes {
                heights[node] -= pushed;
            }
            columns[column] = wishes.into_iter().map(|(_, node)| node).collect();
        }
    }
    column_of.iter().zip(heights).map(|(&column, height)| point(column as f64, height)).collect()
}

/// Distances on the page that follow distances in the graph, turned so that the start is at the
/// left. This is stress minimization by stochastic gradient descent (Zheng, Pawar and Goodman).
pub(super) fn by_stress(graph: &Graph, rng: &mut Rng) -> Vec<Point> {
    const ROUNDS: i32 = 20;
    let mut pairs = Vec::new();
    for from in 0..graph.size() {
        let apart = (graph.size() as f64).sqrt() + 1.0;
        let mut distances = vec![None; graph.size()];
        fill_depths(&mut distances, [from], |state| graph.neighbours(state));
        pairs.extend((0..from).map(|to| (from, to, distances[to].map_or(apart, |moves| moves as f64))));
    }
    let mut places: Vec<Point> = (0..graph.size()).map(|_| point(rng.f64(), rng.f64())).collect();
    let first_step = pairs.iter().map(|pair| pair.2 * pair.2).fold(1.0, f64::max);
    for round in 0..ROUNDS {
        let step = first_step * (0.05 / first_step).powf(f64::from(round) / f64::from(ROUNDS - 1));
        shuffle(&mut pairs, rng);
        for &(a, b, distance) in &pairs {
            let between = places[a] - places[b];
            let pull = (step / (distance * distance)).min(1.0) * (between.length() - distance) / 2.0;
            places[a] = places[a] - between.unit() * pull;
            places[b] = places[b] + between.unit() * pull;
        }
    }
    let start = places[graph.is_start.iter().position(|&start| start).unwrap_or(0)];
    let onward = places.iter().fold(point(1e-6, 0.0), |sum, &place| sum + (place - start)).unit();
    places.iter().map(|&place| point(onward.dot(place - start), onward.cross(place - start)) * 1.3).collect()
}

/// Clockwise round a circle from the left, in the given order, with neighbours one apart.
pub(super) fn ring(order: &[usize]) -> Vec<Point> {
    let turn = 360.0 / order.len() as f64;
    let radius = 0.5 / (turn / 2.0).to_radians().sin();
    let mut places = vec![Point::default(); order.len()];
    for (position, &state) in order.iter().enumerate() {
        places[state] = Point::towards(180.0 - turn * position as f64) * radius;
    }
    places
}

/// A position below `count`. Drawn in 32 bits, so that every platform gets the same picture.
pub(super) fn pick(rng: &mut Rng, count: usize) -> usize {
    rng.u32(..count as u32) as usize
}

pub(super) fn shuffle<T>(items: &mut [T], rng: &mut Rng) {
    for last in 1..items.len() {
        items.swap(last, pick(rng, last + 1));
    }
}
