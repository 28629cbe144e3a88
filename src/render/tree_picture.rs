//! A tree measured in pixels, for SVG and TikZ.

use super::layout::geometry::{Point, Rect, point};
use super::layout::measure::{LINE_HEIGHT, text_width};
use super::tree_layout::TreeLayout;
use super::visible;
use crate::document::Tree;

const SIBLING_GAP: usize = 20;
const LEVEL_HEIGHT: f64 = 48.0;
/// A level is taller when its lines carry labels.
const LABELLED_LEVEL_HEIGHT: f64 = 60.0;
const MARGIN: f64 = 10.0;

pub(super) struct TreePicture {
    pub centers: Vec<Point>,
    pub labels: Vec<String>,
    /// The label on the line from each node's parent, with its box.
    pub vias: Vec<Option<(String, Rect)>>,
    pub bounds: Rect,
}

impl TreePicture {
    pub fn new(tree: &Tree) -> Self {
        let nodes = tree.nodes();
        let labels: Vec<String> = nodes.iter().map(|node| visible(&node.label).into_owned()).collect();
        let via_width = |node: usize| text_width(&visible(&nodes[node].via));
        let width = |node: usize| text_width(&labels[node]).max(2.0 * via_width(node) + 8.0).ceil() as usize;
        let layout = TreeLayout::new(tree, &(0..nodes.len()).map(width).collect::<Vec<_>>(), SIBLING_GAP);
        let has_vias = nodes.iter().any(|node| !node.via.is_empty());

        // A level that fans out widely is taller, so that its lines do not graze the labels.
        let mut heights = vec![if has_vias { LABELLED_LEVEL_HEIGHT } else { LEVEL_HEIGHT }; layout.levels];
        for (parent, node) in nodes.iter().enumerate() {
            let height = &mut heights[layout.depths[parent]];
            for &child in &node.children {
                let fan = layout.centers[child].abs_diff(layout.centers[parent]) as f64;
                *height = height.max((fan / 6.0 + 24.0).min(3.0 * LEVEL_HEIGHT).round());
            }
        }
        let tops: Vec<f64> =
            heights.iter().scan(0.0, |y, height| Some(std::mem::replace(y, *y + height))).collect();
        let centers =
            (0..nodes.len()).map(|node| point(layout.centers[node] as f64, tops[layout.depths[node]]));
        let bottom = tops.last().copied().unwrap_or(0.0) + LINE_HEIGHT / 2.0;
        let bounds = Rect { min: point(0.0, -LINE_HEIGHT / 2.0), max: point(layout.width as f64, bottom) };
        let mut picture = Self {
            centers: centers.collect(),
            labels,
            vias: vec![None; nodes.len()],
            bounds: bounds.grown(MARGIN),
        };

        for (parent, node) in nodes.iter().enumerate() {
            for &child in node.children.iter().filter(|&&child| !nodes[child].via.is_empty()) {
                let (from, to) = picture.branch(parent, child);
                let outward = if to.x < from.x { -1.0 } else { 1.0 };
                let lift = if to.x == from.x { 0.0 } else { LINE_HEIGHT / 2.0 };
                let center =
                    from + (to - from) * 0.65 + point(outward * (via_width(child) / 2.0 + 4.0), -lift);
                let rect = Rect::around(center, point(via_width(child), LINE_HEIGHT));
                picture.vias[child] = Some((visible(&nodes[child].via).into_owned(), rect));
            }
        }
        picture
    }

    /// The ends of the line from a node to its child.
    pub fn branch(&self, parent: usize, child: usize) -> (Point, Point) {
        let clear = point(0.0, LINE_HEIGHT / 2.0 + 2.0);
        (self.centers[parent] + clear, self.centers[child] - clear)
    }
}
