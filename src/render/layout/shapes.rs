//! The placements that a reader expects of certain machines, which are tried before any other.

use super::geometry::{Point, Rect, point};
use super::graph::{Graph, Link};
use super::grid::{Cell, PITCH};
use super::{Layout, MANY_ARROWS, Parts, spacing};
use crate::document::Diagram;
use crate::theory::budget::{Budget, Stop};

/// The two halves of a name such as `(p,{q,r})`.
fn halves(name: &str) -> Option<(&str, &str)> {
    let inside = name.strip_prefix('(')?.strip_suffix(')')?;
    let mut depth = 0;
    let comma = inside.find(|character| {
        depth += i32::from("({[".contains(character)) - i32::from(")}]".contains(character));
        depth == 0 && character == ','
    })?;
    Some((&inside[..comma], &inside[comma + 1..]))
}

/// For a product, a column for each state of one factor and a row for each of the other. A grid
/// with many gaps shows nothing, and is left to the usual layout.
pub(super) fn product_cells(diagram: &Diagram) -> Option<Vec<Cell>> {
    fn line<'a>(lines: &mut Vec<&'a str>, name: &'a str) -> i32 {
        lines.extend((!lines.contains(&name)).then_some(name));
        lines.iter().take_while(|it| **it != name).count() as i32 * PITCH
    }
    if diagram.edges().len() > MANY_ARROWS || diagram.states.len() > MANY_ARROWS {
        return None;
    }
    let (mut rows, mut columns) = (Vec::new(), Vec::new());
    let cell =
        |name| halves(name).map(|(first, second)| (line(&mut columns, second), line(&mut rows, first)));
    let cells: Vec<Cell> =
        diagram.states.iter().map(|state| &*state.name).map(cell).collect::<Option<_>>()?;
    let is_grid = rows.len().min(columns.len()) > 1 && 3 * cells.len() >= 2 * rows.len() * columns.len();
    let upright = |(x, y)| if rows.len() > columns.len() { (y, x) } else { (x, y) };
    is_grid.then(|| cells.into_iter().map(upright).collect())
}

impl Parts<'_> {
    pub(super) fn expected_placements(
        &self,
        graph: &Graph,
        budget: &Budget,
    ) -> Result<Vec<Vec<Point>>, Stop> {
        if let Some(cells) = product_cells(self.diagram) {
            // Slanting arrows cross between the rows, and need more room there.
            let slants = |link: &&Link| {
                cells[link.from].0 != cells[link.to].0 && cells[link.from].1 != cells[link.to].1
            };
            let scale = if graph.links.iter().filter(slants).count() > 2 { 1.3 } else { 1.0 };
            return Ok(vec![spacing::centers(self, &cells).iter().map(|&center| center * scale).collect()]);
        }
        let Some(dead) = self.diagram.dead_state().filter(|_| self.diagram.edges().len() <= MANY_ARROWS)
        else {
            return Ok(Vec::new());
        };
        // The rest is drawn as if the dead state were not there, and it goes outside that picture.
        let rest = Layout::new(&self.diagram.without(|state| state == dead), budget)?;
        let mut centers: Vec<Point> = rest.shapes.iter().map(|shape| shape.center).collect();
        let states = rest.shapes.iter().map(|shape| shape.bounds()).reduce(Rect::union).unwrap_or_default();
        centers.insert(dead, Point::default());
        let falling = Rect::holding(graph.neighbours(dead).map(|state| centers[state]));
        let room = self.radii[dead] + spacing::GAP;
        let below =
            (states.max.y + room.y + falling.size().x / 8.0).max(rest.bounds.max.y + self.radii[dead].y);
        let beside =
            (states.max.x + room.x + falling.size().y / 4.0).max(rest.bounds.max.x + self.radii[dead].x);
        let places = [point(falling.center().x, below), point(beside, falling.center().y)];
        // Beside a single row it would be the end of that row, where the goal belongs.
        let is_row = states.size().y < 3.0 * self.radii[dead].y;
        let placed = |&place: &Point| [&centers[..dead], &[place], &centers[dead + 1..]].concat();
        Ok(places.iter().take(if is_row { 1 } else { 2 }).map(placed).collect())
    }
}
