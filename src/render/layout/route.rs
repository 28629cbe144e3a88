//! Chooses the bend of each arrow and the place of each label, once the states are placed.

use fastrand::Rng;

use super::Parts;
use super::arrow::{Arrow, Route};
use super::clutter::{self, FAULT};
use super::geometry::{Ellipse, Point};
use super::sketch::shuffle;
use crate::theory::budget::{Budget, Stop};

/// An arrow to be drawn.
struct ArrowRequest {
    from: usize,
    to: usize,
    label: Option<Point>,
    /// Each with how much it departs from custom, least first.
    routes: Vec<(f64, Route)>,
}

pub(super) struct Router<'a> {
    shapes: &'a [Ellipse],
    wishes: Vec<ArrowRequest>,
    /// Each arrow that is placed, with what it costs apart from the other arrows.
    placed: Vec<Option<(f64, Arrow)>>,
    budget: &'a Budget,
}

pub(super) struct Routing {
    /// The diagram's edges in their order, then the arrows of the starts.
    pub arrows: Vec<Arrow>,
    pub cost: f64,
    /// What the costliest single overlap costs.
    pub worst: f64,
}

pub(super) fn route(parts: &Parts, shapes: &[Ellipse], budget: &Budget) -> Result<Routing, Stop> {
    let wishes = wishes(parts, shapes);
    let mut order: Vec<usize> = (0..wishes.len()).collect();
    // Short arrows have the least choice, so they choose first; but loops fit in where there is room.
    order.sort_by_key(|&number| {
        let ArrowRequest { from, to, label, .. } = wishes[number];
        (label.is_some(), from == to, (shapes[from].center - shapes[to].center).length() as u64)
    });
    let mut router = Router { shapes, placed: vec![None; wishes.len()], wishes, budget };
    for _ in 0..if order.len() > super::MANY_ARROWS { 2 } else { 3 } {
        let mut changed = false;
        for &number in &order {
            changed |= router.improve(number)?;
        }
        if !changed {
            break;
        }
    }
    router.untangle(&order)?;
    let worst = order.iter().map(|&number| router.worst_overlap(number)).fold(0.0, f64::max);
    let cost = router.cost_of(&order);
    Ok(Routing { arrows: router.placed.into_iter().flatten().map(|(_, arrow)| arrow).collect(), cost, worst })
}

fn wishes(parts: &Parts, shapes: &[Ellipse]) -> Vec<ArrowRequest> {
    let diagram = parts.diagram;
    let mut wishes = Vec::new();
    for (edge, &label) in diagram.edges().iter().zip(&parts.label_sizes) {
        let routes = if edge.from == edge.to {
            let sides =
                [(0.0, 90), (0.6, 270), (1.5, 0), (2.0, 180), (3.0, 45), (3.0, 135), (3.2, 315), (3.2, 225)];
            let between = [68, 112, 248, 292, 22, 338, 158, 202].map(|side| (5.0, side));
            sides.into_iter().chain(between).map(|(cost, side)| (cost, Route::Loop(side))).collect()
        } else {
            let length = (shapes[edge.from].center - shapes[edge.to].center).length();
            bends(diagram.edge_between(edge.to, edge.from).is_some(), length)
        };
        wishes.push(ArrowRequest { from: edge.from, to: edge.to, label: Some(label), routes });
    }
    for state in (0..shapes.len()).filter(|&state| diagram.states[state].start) {
        let sides = [(0.0, 180), (12.0, 90), (13.0, 270), (25.0, 0)];
        let routes = sides.map(|(cost, side)| (cost, Route::Entry(side))).into();
        wishes.push(ArrowRequest { from: state, to: state, label: None, routes });
    }
    wishes
}

/// A lone arrow is best straight. Of two between the same states, each bends a little to its left.
fn bends(has_reverse: bool, length: f64) -> Vec<(f64, Route)> {
    let usual = if length < 200.0 { 20 } else { 15 };
    let cost = |bend: i32| match bend {
        0 if has_reverse => 4.0,
        0 => 0.0,
        1.. if has_reverse => 0.12 * f64::from((bend - usual).abs()),
        _ if has_reverse => 4.0 + 0.12 * f64::from(-bend),
        _ => 2.0 + 0.06 * f64::from((bend.abs() - usual).abs()) + if bend < 0 { 0.1 } else { 0.0 },
    };
    let both_ways = [10, 15, 20, 30, 40, 50, 65, 80].into_iter().flat_map(|bend| [bend, -bend]);
    let mut routes: Vec<_> = both_ways.chain([0]).map(|bend| (cost(bend), Route::Bend(bend))).collect();
    routes.sort_by(|a, b| a.0.total_cmp(&b.0));
    routes
}

impl Router<'_> {
    fn arrows(&self) -> impl Iterator<Item = (usize, &Arrow)> {
        self.placed.iter().enumerate().filter_map(|(number, placed)| Some((number, &placed.as_ref()?.1)))
    }

    /// The part of the whole cost that depends on these arrows.
    fn cost_of(&self, group: &[usize]) -> f64 {
        let mut counted = vec![false; self.placed.len()];
        let mut cost = 0.0;
        for &number in group {
            let Some((own, arrow)) = &self.placed[number] else { return f64::MAX };
            counted[number] = true;
            let others = self.arrows().filter(|&(other, _)| !counted[other]);
            cost += own + others.map(|(_, other)| clutter::arrows(arrow, other)).sum::<f64>();
        }
        cost
    }

    fn worst_overlap(&self, number: usize) -> f64 {
        let Some((own, arrow)) = &self.placed[number] else { return 0.0 };
        let others = self.arrows().filter(|&(other, _)| other != number);
        others.map(|(_, other)| clutter::arrows(arrow, other)).fold(*own, f64::max)
    }

    /// Gives one arrow its best route and label, the others staying put. Says whether it moved.
    fn improve(&mut self, number: usize) -> Result<bool, Stop> {
        let wish = &self.wishes[number];
        let mut least = self.cost_of(&[number]) - 1e-6;
        let mut best = None;
        for &(custom, route) in &wish.routes {
            if custom >= least {
                break;
            }
            self.budget.spend(20 * self.placed.len())?;
            let mut arrow = Arrow::new(wish.from, wish.to, route, self.shapes);
            let own = custom + clutter::line_and_states(&arrow, self.shapes);
            if own >= least {
                continue;
            }
            let size = wish.label.unwrap_or_default();
            let reach = arrow.bounds.grown(size.x.max(size.y) + 20.0);
            let nearby =
                self.arrows().filter(|&(other, near)| other != number && near.extent().is_near(&reach, 0.0));
            let nearby: Vec<&Arrow> = nearby.map(|(_, near)| near).collect();
            let with_lines = nearby.iter().map(|other| clutter::line_and_arrow(&arrow, other));
            let Some(line) = sum_below(own, with_lines, least) else { continue };
            if wish.label.is_none() {
                (least, best) = (line, Some((own, arrow)));
                continue;
            }
            let mut chosen = None;
            for (custom, label) in arrow.label_places(size) {
                if line + custom >= least {
                    continue;
                }
                let label_own = custom + clutter::label_and_states(&label.rect, &arrow, self.shapes);
                let with_others = nearby.iter().map(|other| clutter::label_and_arrow(&label.rect, other));
                if let Some(total) = sum_below(line + label_own, with_others, least) {
                    (least, chosen) = (total - 1e-6, Some((own + label_own, label)));
                }
            }
            if let Some((own, label)) = chosen {
                arrow.label = Some(label);
                best = Some((own, arrow));
            }
        }
        let moved = best.is_some();
        if moved {
            self.placed[number] = best;
        }
        Ok(moved)
    }

    /// Where an overlap remains, lifts the arrows round it and lays them again in another order.
    fn untangle(&mut self, order: &[usize]) -> Result<(), Stop> {
        const TRIES_EACH: usize = 3;
        const TRIES_IN_ALL: usize = 30;
        const LARGEST_GROUP: usize = 12;
        let mut rng = Rng::with_seed(1);
        let mut tries = 0;
        for &number in order.iter().flat_map(|number| [number; TRIES_EACH]) {
            if tries == TRIES_IN_ALL || self.worst_overlap(number) < FAULT {
                continue;
            }
            let Some((_, arrow)) = &self.placed[number] else { continue };
            tries += 1;
            let around = arrow.label.map_or(arrow.bounds, |label| label.rect).grown(40.0);
            let is_involved = |other: &Arrow| other.meets(&around) || clutter::arrows(arrow, other) >= FAULT;
            let mut group: Vec<usize> = self
                .arrows()
                .filter(|&(n, other)| n == number || is_involved(other))
                .map(|(n, _)| n)
                .collect();
            if group.len() > LARGEST_GROUP {
                continue;
            }
            shuffle(&mut group, &mut rng);
            let before = self.cost_of(&group);
            let lifted: Vec<_> = group.iter().map(|&member| self.placed[member].take()).collect();
            for &member in group.iter().chain(&group) {
                self.improve(member)?;
            }
            if self.cost_of(&group) >= before {
                for (&member, placed) in group.iter().zip(lifted) {
                    self.placed[member] = placed;
                }
            }
        }
        Ok(())
    }
}

/// The sum, unless it reaches the limit.
fn sum_below(first: f64, mut rest: impl Iterator<Item = f64>, limit: f64) -> Option<f64> {
    let below = |sum: f64| (sum < limit).then_some(sum);
    rest.try_fold(below(first)?, |sum, term| below(sum + term))
}
