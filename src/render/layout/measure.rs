//! How much room names and labels take. No font is at hand, so widths are estimates that are
//! generous for Times and for Computer Modern.

use std::f64::consts::TAU;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthChar;

use super::geometry::{Point, point};
use crate::document::{Diagram, State};
use crate::render::visible;

pub(crate) const FONT_SIZE: f64 = 16.0;
pub(crate) const LINE_HEIGHT: f64 = 18.0;
const SMALLEST_RADIUS: f64 = 22.0;
/// A name that needs a larger circle gets an ellipse.
const LARGEST_RADIUS: f64 = 36.0;
/// Between a name and its outline, with room for the inner ring of an accepting state.
const NAME_PADDING: f64 = 8.0;
const OUTLINE_PER_ARROW: f64 = 15.0;
const NAME_LINE_CHARACTERS: usize = 16;
const LABEL_LINE_CHARACTERS: usize = 36;
/// A name or a line of a label is cut short after wrapping to this many lines.
const MOST_LINES: usize = 12;

pub(crate) fn text_width(text: &str) -> f64 {
    let ems = |character: char| match character {
        ' ' | ',' | '.' | ':' | ';' | '\'' | '|' | '!' | 'i' | 'j' | 'l' => 0.31,
        '(' | ')' | '[' | ']' | 'f' | 'r' | 't' | 'I' => 0.41,
        'm' | 'w' | '#' | '%' | '&' | '+' | '<' | '=' | '>' | '@' | '-' => 0.82,
        'M' | 'W' => 1.0,
        'A'..='Z' => 0.75,
        '!'..='~' | 'ε' => 0.52,
        'α'..='ω' | 'à'..='ž' => 0.64,
        _ => match character.width() {
            Some(0) => 0.0,
            Some(2) => 1.25,
            _ if character.is_alphabetic() => 0.8,
            _ => 1.0,
        },
    };
    text.chars().map(ems).sum::<f64>() * FONT_SIZE
}

pub(super) fn block_size(lines: &[String]) -> Point {
    point(lines.iter().map(|line| text_width(line)).fold(0.0, f64::max), lines.len() as f64 * LINE_HEIGHT)
}

/// The lines in which a state's name is shown.
pub(crate) fn name_lines(state: &State) -> Vec<String> {
    [wrapped(&state.name, NAME_LINE_CHARACTERS), label_lines(&state.contents)].concat()
}

/// The lines in which a label is shown.
pub(crate) fn label_lines(lines: &[String]) -> Vec<String> {
    lines.iter().flat_map(|line| wrapped(line, LABEL_LINE_CHARACTERS)).collect()
}

/// Breaks a long text into lines of about equal length, after commas and spaces where it can.
fn wrapped(text: &str, longest: usize) -> Vec<String> {
    let text = visible(text);
    let characters: Vec<&str> = text.graphemes(true).take(3 * longest * MOST_LINES).collect();
    let target = characters.len().div_ceil(characters.len().div_ceil(longest).max(1));
    let mut rest = characters.as_slice();
    let mut lines = Vec::new();
    while rest.len() > longest + 2 && lines.len() < MOST_LINES {
        let may_break = |&end: &usize| matches!(rest[end - 1], "," | " " | "_" | "|") && rest[end] != " ";
        let breaks = (target / 2..(2 * longest).min(rest.len())).filter(may_break);
        let end = match breaks.min_by_key(|end| end.abs_diff(target)) {
            Some(end) => end,
            None if rest.len() <= 2 * longest => break,
            None => target,
        };
        lines.push(rest[..end].concat().trim_end().to_owned());
        rest = &rest[end..];
    }
    lines.push(if lines.len() == MOST_LINES { "…".to_owned() } else { rest.concat() });
    lines
}

/// The radii of each state. Circles are all of one size, unless many arrows need a longer outline.
pub(super) fn state_radii(diagram: &Diagram, names: &[Vec<String>]) -> Vec<Point> {
    let halves: Vec<Point> = names.iter().map(|lines| block_size(lines) * 0.5).collect();
    // Letters do not fill the corners of their line.
    let as_circle = |half: &Point| point(half.x, half.y - 4.0).length() + NAME_PADDING;
    let fitting = halves.iter().map(as_circle).filter(|&radius| radius <= LARGEST_RADIUS);
    let common = fitting.fold(SMALLEST_RADIUS, f64::max).ceil();
    let radii = |half: &Point| {
        if as_circle(half) <= common {
            return point(common, common);
        }
        let height = (half.y * 1.5 + NAME_PADDING).max(common).max(half.x * 0.4);
        let corner = (half.y - 2.0) / (height - 4.0);
        point((half.x / (1.0 - corner * corner).sqrt() + NAME_PADDING).max(height).ceil(), height.ceil())
    };
    let mut ends = vec![0.0; names.len()];
    for edge in diagram.edges() {
        ends[edge.from] += 1.0;
        ends[edge.to] += 1.0;
    }
    let with_room = |(radii, ends): (Point, f64)| {
        let needed = (ends * OUTLINE_PER_ARROW / TAU).min(2.0 * LARGEST_RADIUS).ceil();
        if needed > 1.2 * radii.y { point(radii.x.max(needed), needed) } else { radii }
    };
    halves.iter().map(radii).zip(ends).map(with_room).collect()
}
