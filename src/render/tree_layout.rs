//! Where the nodes of a tree go when it is drawn from the top down.

use crate::document::Tree;

/// In whole units of any size, such as columns or pixels.
pub(super) struct TreeLayout {
    /// The middle of each node, from the left edge.
    pub centers: Vec<usize>,
    pub depths: Vec<usize>,
    pub width: usize,
    pub levels: usize,
}

impl TreeLayout {
    /// Each subtree gets a band of its own, so the leaves read in order from left to right.
    pub fn new(tree: &Tree, widths: &[usize], gap: usize) -> Self {
        let nodes = tree.nodes();
        // How far each subtree reaches to the left of its root's middle, and from there to the right.
        let mut reach = vec![(0, 0); nodes.len()];
        // Each node's middle, from the left edge of the band that it shares with its siblings.
        let mut offsets = vec![0; nodes.len()];
        let mut line_up = |siblings: &[usize], reach: &[(usize, usize)]| {
            let mut edge = 0;
            for &sibling in siblings {
                offsets[sibling] = edge + reach[sibling].0;
                edge = offsets[sibling] + reach[sibling].1 + gap;
            }
            // An odd number of children hang from the middle one, which gives a straight line.
            let middle = match siblings.len() {
                0 => 0,
                count if count % 2 == 1 => offsets[siblings[count / 2]],
                count => (offsets[siblings[0]] + offsets[siblings[count - 1]]) / 2,
            };
            (middle, edge.saturating_sub(gap))
        };
        let mut middles = vec![0; nodes.len()];
        for (number, node) in nodes.iter().enumerate().rev() {
            let (middle, band) = line_up(&node.children, &reach);
            let own = widths[number].max(1);
            let left = (own - 1) / 2;
            reach[number] = (left.max(middle), (own - left).max(band - middle));
            middles[number] = middle;
        }
        let (_, width) = line_up(tree.roots(), &reach);

        let mut centers = offsets;
        let mut depths = vec![0; nodes.len()];
        for (number, node) in nodes.iter().enumerate() {
            for &child in &node.children {
                centers[child] += centers[number] - middles[number];
                depths[child] = depths[number] + 1;
            }
        }
        let levels = depths.iter().max().map_or(0, |deepest| deepest + 1);
        Self { centers, depths, width, levels }
    }
}
