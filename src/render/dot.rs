//! State diagrams and trees in the language of Graphviz, which does the layout unless the author has.

use super::layout::measure::{label_lines, name_lines};
use super::{Output, names, visible};
use crate::document::{Diagram, Tree};

/// A longer name gets an ellipse, for its circle would be huge.
const LONGEST_NAME_IN_A_CIRCLE: usize = 7;
/// From the tail of a start arrow to the middle of its state, in points.
const START_ARROW: f32 = 60.0;

pub(super) fn diagram(diagram: &Diagram) -> String {
    let mut out = Output::default();
    out.line("digraph {\n  rankdir=LR\n  node [shape=circle]");
    // Only `neato` keeps a node where it is put. Its y grows upwards.
    let places = diagram.positions.as_ref().filter(|places| places.windows(2).any(|pair| pair[0] != pair[1]));
    if places.is_some() {
        out.line("  layout=neato\n  inputscale=72\n  splines=true");
    }
    let pinned = |number: usize, leftwards: f32| {
        let place = places.map(|places| places[number]);
        place.map_or(String::new(), |(x, y)| format!(", pos=\"{},{}!\"", x - leftwards, 0.0 - y))
    };
    for (number, state) in diagram.states.iter().enumerate() {
        let set = |line: &String| match state.contents.is_empty() {
            true => names::left_to_right(&names::with_lowered_digits(line), true),
            false => line.clone(),
        };
        let shape = match (state.name.chars().count() <= LONGEST_NAME_IN_A_CIRCLE, state.accepting) {
            (true, false) => "",
            (true, true) => ", shape=doublecircle",
            (false, false) => ", shape=ellipse",
            (false, true) => ", shape=ellipse, peripheries=2",
        };
        let (label, place) = (
            labelled(&Vec::from_iter(name_lines(state).iter().map(set)), std::slice::from_ref(&state.name)),
            pinned(number, 0.0),
        );
        out.line(format_args!("  s{number} [label={label}{shape}{place}]"));
        if state.start {
            let place = pinned(number, START_ARROW);
            out.line(format_args!("  start{number} [label=\"\", shape=none, width=0, height=0{place}]"));
            out.line(format_args!("  start{number} -> s{number}"));
        }
    }
    let dead = diagram.dead_state();
    for edge in diagram.edges() {
        let lines =
            Vec::from_iter(label_lines(&edge.lines).iter().map(|line| names::left_to_right(line, false)));
        // Graphviz straightens the heavier arrows, which leaves the dead state to one side.
        let weight = if dead.is_some_and(|dead| dead != edge.to) { ", weight=8" } else { "" };
        out.line(format_args!(
            "  s{} -> s{} [label={}{weight}]",
            edge.from,
            edge.to,
            labelled(&lines, &edge.lines)
        ));
    }
    out.line("}");
    out.finish()
}

pub(super) fn tree(tree: &Tree) -> String {
    let mut out = Output::default();
    out.line(
        "digraph {\n  ordering=out\n  node [shape=plaintext, height=0.3, width=0.3]\n  edge [arrowhead=none]",
    );
    for (number, node) in tree.nodes().iter().enumerate() {
        out.line(format_args!("  n{number} [label={}]", quoted(&[visible(&node.label).into_owned()])));
        for &child in &node.children {
            out.line(format_args!("  n{number} -> n{child}"));
        }
    }
    out.line("}");
    out.finish()
}

/// The value of a label. One that is wrapped or typeset is followed by its whole text, which is what reads back.
fn labelled(shown: &[String], whole: &[String]) -> String {
    let whole: Vec<String> = whole.iter().map(|line| visible(line).into_owned()).collect();
    if shown == whole { quoted(shown) } else { format!("{}, tooltip={}", quoted(shown), quoted(&whole)) }
}

/// Graphviz reads both backslash escapes and HTML entities in a quoted label.
fn quoted(lines: &[String]) -> String {
    let escaped = |line: &String| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", lines.iter().map(escaped).collect::<Vec<_>>().join("\\n"))
}
