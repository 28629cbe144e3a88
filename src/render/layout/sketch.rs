//! Rough placements from which the search on the grid sets out. Distances are in links.

use std::collections::VecDeque;

use fastrand::Rng;

use super::geometry::{Point, point};
use super::graph::Graph;

/// A column for each distance from the start.
pub(super) fn by_depth(graph: &Graph) -> Vec<Point> {
    in_columns(graph, &graph.depths)
}

/// Each state to the right of all that lead to it, cycles aside. Suits machines built from regexes.
pub(super) fn by_stage(graph: &Graph) -> Vec<Point> {
    in_columns(graph, &graph.stages)
}

/// Sweeps to and fro, moving each state level with its neighbours in the columns behind.
fn in_columns(graph: &Graph, column_of: &[usize]) -> Vec<Point> {
    let mut columns = vec![Vec::new(); column_of.iter().max().map_or(0, |last| last + 1)];
    for &state in &graph.order {
        columns[column_of[state]].push(state);
    }
    let mut heights = vec![0.0; graph.size()];
    for sweep in 0..5 {
        let is_rightward = sweep % 2 == 0;
        for step in 0..columns.len() {
            let column = if is_rightward { step } else { columns.len() - 1 - step };
            let is_behind = |&other: &usize| {
                if is_rightward { column_of[other] < column } else { column_of[other] > column }
            };
            let wish = |state: usize| {
                let behind: Vec<f64> =
                    graph.neighbours(state).filter(is_behind).map(|s| heights[s]).collect();
                if behind.is_empty() {
                    heights[state]
                } else {
                    behind.iter().sum::<f64>() / behind.len() as f64
                }
            };
            let mut wishes: Vec<(f64, usize)> = columns[column].iter().map(|&s| (wish(s), s)).collect();
            wishes.sort_by(|a, b| a.0.total_cmp(&b.0));
            let (mut floor, mut pushed) = (f64::MIN, 0.0);
            for &(wish, state) in &wishes {
                heights[state] = wish.max(floor);
                floor = heights[state] + 1.0;
                pushed += (heights[state] - wish) / wishes.len() as f64;
            }
            for &(_, state) in &wishes {
                heights[state] -= pushed;
            }
        }
    }
    (0..graph.size()).map(|state| point(column_of[state] as f64, heights[state])).collect()
}

/// Distances on the page that follow distances in the graph, turned so that the start is at the
/// left. This is stress minimization by stochastic gradient descent (Zheng, Pawar and Goodman).
pub(super) fn by_stress(graph: &Graph, rng: &mut Rng) -> Vec<Point> {
    const ROUNDS: i32 = 20;
    let mut pairs = Vec::new();
    for from in 0..graph.size() {
        let apart = (graph.size() as f64).sqrt() + 1.0;
        let distances = distances(graph, from);
        pairs.extend((0..from).map(|to| (from, to, distances[to].map_or(apart, f64::from))));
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

fn distances(graph: &Graph, from: usize) -> Vec<Option<u32>> {
    let mut distances = vec![None; graph.size()];
    distances[from] = Some(0);
    let mut queue = VecDeque::from([(from, 0)]);
    while let Some((state, distance)) = queue.pop_front() {
        for next in graph.neighbours(state) {
            if distances[next].is_none() {
                distances[next] = Some(distance + 1);
                queue.push_back((next, distance + 1));
            }
        }
    }
    distances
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
