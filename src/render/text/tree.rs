//! Trees in characters: from the top down where that fits, otherwise as an outline.

use std::collections::VecDeque;

use unicode_width::UnicodeWidthStr;

use crate::document::Tree;
use crate::render::tree_layout::TreeLayout;
use crate::render::visible;

const MARGIN: &str = "  ";
/// A taller tree is shorter as an outline.
const MOST_LEVELS: usize = 40;
/// An outline goes on in a new part below this depth, so that no line is longer than a constant.
const OUTLINE_DEPTH: usize = 20;

pub(crate) fn lines(tree: &Tree, width: usize) -> Vec<String> {
    let widths: Vec<usize> = tree
        .nodes()
        .iter()
        .map(|node| visible(&node.label).width().max(visible(&node.via).width()))
        .collect();
    let layout = TreeLayout::new(tree, &widths, 2);
    if MARGIN.len() + layout.width <= width && layout.levels <= MOST_LEVELS {
        top_down(tree, &layout)
    } else {
        outline(tree)
    }
}

fn top_down(tree: &Tree, layout: &TreeLayout) -> Vec<String> {
    let nodes = tree.nodes();
    let mut lines = Vec::new();
    let mut level = tree.roots().to_vec();
    while !level.is_empty() {
        if level.iter().any(|&node| !nodes[node].via.is_empty()) {
            let via = |node: usize| if nodes[node].via.is_empty() { "│" } else { nodes[node].via.as_str() };
            lines.push(centered(level.iter().map(|&node| (layout.centers[node], via(node)))));
            lines.push(centered(level.iter().map(|&node| (layout.centers[node], "↓"))));
        }
        lines.push(centered(level.iter().map(|&node| (layout.centers[node], nodes[node].label.as_str()))));
        let mut branches = vec![' '; layout.width];
        for &node in &level {
            let children: Vec<usize> =
                nodes[node].children.iter().map(|&child| layout.centers[child]).collect();
            draw_branch(&mut branches, layout.centers[node], &children);
        }
        level = level.iter().flat_map(|&node| &nodes[node].children).copied().collect();
        if !level.is_empty() {
            lines.push(MARGIN.chars().chain(branches).collect::<String>().trim_end().to_owned());
        }
    }
    lines
}

/// A line with each text around its column.
fn centered<'a>(texts: impl Iterator<Item = (usize, &'a str)>) -> String {
    let mut line = String::from(MARGIN);
    let mut used = 0;
    for (center, text) in texts {
        let text = visible(text);
        let start = center - text.width().saturating_sub(1) / 2;
        line.extend(std::iter::repeat_n(' ', start - used));
        line.push_str(&text);
        used = start + text.width();
    }
    line
}

fn draw_branch(row: &mut [char], parent: usize, children: &[usize]) {
    match *children {
        [] => {}
        [only] => row[only] = '│',
        [first, .., last] => {
            row[first..last].fill('─');
            for &child in children {
                row[child] = '┬';
            }
            (row[first], row[last]) = ('┌', '┐');
            row[parent] = if children.contains(&parent) { '┼' } else { '┴' };
        }
    }
}

pub(crate) fn outline(tree: &Tree) -> Vec<String> {
    let nodes = tree.nodes();
    let mut lines = Vec::new();
    let mut parts: VecDeque<(usize, Option<usize>)> = tree.roots().iter().map(|&root| (root, None)).collect();
    let mut part_count = 0;
    while let Some((top, part)) = parts.pop_front() {
        let label = visible(&nodes[top].label);
        match part {
            Some(part) => lines.extend([String::new(), format!("{MARGIN}[{part}] {label}")]),
            None => lines.push(format!("{MARGIN}{label}")),
        }
        // The children still to be written at each depth.
        let mut open = vec![nodes[top].children.iter()];
        while let Some(siblings) = open.last_mut() {
            let Some(&number) = siblings.next() else {
                open.pop();
                continue;
            };
            let node = &nodes[number];
            let corner = if siblings.len() == 0 { "└─" } else { "├─" };
            let mut line = String::from(MARGIN);
            line.extend(
                open[..open.len() - 1].iter().map(|rest| if rest.len() == 0 { "   " } else { "│  " }),
            );
            line.push_str(corner);
            if !node.via.is_empty() {
                line.push_str(&format!("{}→", visible(&node.via)));
            }
            line.push_str(&format!(" {}", visible(&node.label)));
            if open.len() < OUTLINE_DEPTH || node.children.is_empty() {
                open.push(node.children.iter());
            } else {
                part_count += 1;
                line.push_str(&format!("  (continued at [{part_count}])"));
                parts.push_back((number, Some(part_count)));
            }
            lines.push(line);
        }
    }
    lines
}
