//! State diagrams and trees as SVG.
//!
//! Colours are attributes, which every viewer understands, and classes, by which a style sheet
//! overrides them. A picture has its own background, so it is legible on any page.
//!
//! The stepper and the playground find a state by `data-state`, its number in the machine, and an arrow by
//! `data-from` and `data-to`.

use super::layout::Layout;
use super::layout::arrow::{Arrow, Route};
use super::layout::geometry::{Curve, Ellipse, Point, Rect, point};
use super::layout::measure::{FONT_SIZE, LINE_HEIGHT, label_lines};
use super::tree_picture::TreePicture;
use super::{Output, markup, names};
use crate::document::{Diagram, Edge, Mark, Tree};
use crate::theory::budget::{Budget, Stop};

const INK: &str = "#1b1f24";
const PAPER: &str = "#ffffff";
const FONTS: &str = "'Times New Roman', 'Liberation Serif', Times, serif";
const DARK_STYLE: &str = "<style>@media (prefers-color-scheme: dark) { \
    .picture .paper { fill: #14181d } .picture .line { stroke: #e4e8ed } \
    .picture .head, .picture text { fill: #e4e8ed } }</style>";
const INDEX_SIZE: f64 = 0.75 * FONT_SIZE;
const INDEX_DROP: f64 = 3.0;
const HEAD_LENGTH: f64 = 10.0;
const HEAD_HALF_WIDTH: f64 = 3.7;
/// Between the two rings of an accepting state.
const RING_GAP: f64 = 4.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Setting {
    /// A file of its own.
    File,
    /// Inside a page, whose style sheet gives the colours.
    Page,
}

pub(super) fn diagram(diagram: &Diagram, setting: Setting, budget: &Budget) -> Result<String, Stop> {
    let layout = Layout::new(diagram, budget)?;
    let mut out =
        open(layout.bounds, &format!("State diagram with {} states", diagram.states.len()), setting);
    for (number, arrow) in layout.arrows.iter().enumerate() {
        match arrow.label {
            Some(label) => {
                let Edge { from, to, lines } = &diagram.edges()[number];
                out.line(format_args!(r#"<g class="edge" data-from="{from}" data-to="{to}">"#));
                write_arrow(&mut out, arrow);
                // Lines beside an arrow are set flush against it.
                write_rows(
                    &mut out,
                    &layout.labels[number],
                    &lines_of_rows(lines),
                    label.rect,
                    -label.side.0,
                    self::label,
                );
            }
            None => {
                out.line(r#"<g class="start">"#);
                write_arrow(&mut out, arrow);
            }
        }
        out.line("</g>");
    }
    for (number, (state, shape)) in diagram.states.iter().zip(&layout.shapes).enumerate() {
        out.line(format_args!(r#"<g class="state" data-state="{number}">"#));
        write_ring(&mut out, shape, 0.0);
        if state.accepting {
            write_ring(&mut out, shape, RING_GAP);
        }
        let set = if state.contents.is_empty() { name } else { label };
        write_rows(&mut out, &layout.names[number], &[], shape.bounds(), 0, set);
        out.line("</g>");
    }
    out.line("</svg>");
    Ok(out.finish())
}

pub(super) fn tree(tree: &Tree, setting: Setting) -> String {
    let picture = TreePicture::new(tree);
    let mut out = open(picture.bounds, &format!("Tree with {} nodes", tree.nodes().len()), setting);
    for (number, node) in tree.nodes().iter().enumerate() {
        for &child in &node.children {
            let (from, to) = picture.branch(number, child);
            write_path(&mut out, &format!("M{} L{}", pair(from), pair(to)));
            if let Some((via, rect)) = &picture.vias[child] {
                write_lines(&mut out, std::slice::from_ref(via), *rect, 0);
            }
        }
        let class = node.mark.map_or("node", Mark::name);
        out.line(format_args!(r#"<g class="{class}">"#));
        let place = Rect::around(picture.centers[number], Point::default());
        write_lines(&mut out, std::slice::from_ref(&picture.labels[number]), place, 0);
        out.line("</g>");
    }
    out.line("</svg>");
    out.finish()
}

fn open(bounds: Rect, description: &str, setting: Setting) -> Output {
    let (x, y) = (bounds.min.x.floor(), bounds.min.y.floor());
    let (width, height) = (bounds.max.x.ceil() - x, bounds.max.y.ceil() - y);
    let mut out = Output::default();
    let own = match setting {
        Setting::File => r#"xmlns="http://www.w3.org/2000/svg""#.to_owned(),
        // The page lets a picture shrink only so far, and then scrolls it.
        Setting::Page => format!(r#"style="--width: {width}px""#),
    };
    out.line(format_args!(
        r#"<svg {own} class="picture" width="{width}" height="{height}" viewBox="{x} {y} {width} {height}" role="img" aria-label="{description}" font-family="{FONTS}" font-size="{FONT_SIZE}" text-anchor="middle" fill="{INK}" stroke-width="1.2">"#
    ));
    if setting == Setting::File {
        out.line(DARK_STYLE);
        out.line(format_args!(
            r#"<rect class="paper" x="{x}" y="{y}" width="{width}" height="{height}" rx="6" fill="{PAPER}"/>"#
        ));
    }
    out
}

/// To a tenth of a pixel, and never `-0`.
fn rounded(value: f64) -> f64 {
    (value * 10.0).round() / 10.0 + 0.0
}

fn pair(p: Point) -> String {
    format!("{},{}", rounded(p.x), rounded(p.y))
}

fn write_path(out: &mut Output, path: &str) {
    out.line(format_args!(r#"<path class="line" d="{path}" fill="none" stroke="{INK}"/>"#));
}

fn write_ring(out: &mut Output, shape: &Ellipse, inset: f64) {
    let (x, y, radii) = (rounded(shape.center.x), rounded(shape.center.y), shape.radii - point(inset, inset));
    let outline = if radii.x == radii.y {
        format!(r#"circle r="{}""#, radii.x)
    } else {
        format!(r#"ellipse rx="{}" ry="{}""#, radii.x, radii.y)
    };
    out.line(format_args!(r#"<{outline} cx="{x}" cy="{y}" class="line" fill="none" stroke="{INK}"/>"#));
}

/// The head is a shape and not a marker, so that it takes its arrow's colour in every viewer.
fn write_arrow(out: &mut Output, arrow: &Arrow) {
    let tip = arrow.curve.0[3];
    let Curve([start, first, second, end]) = arrow.curve.shortened(0.7 * HEAD_LENGTH);
    let path = match arrow.route {
        Route::Bend(0) | Route::Entry(_) => format!("M{} L{}", pair(start), pair(end)),
        _ => format!("M{} C{} {} {}", pair(start), pair(first), pair(second), pair(end)),
    };
    write_path(out, &path);
    let forward = (tip - end).unit();
    let (base, aside) = (tip - forward * HEAD_LENGTH, forward.left() * HEAD_HALF_WIDTH);
    let corners = [tip, base + aside, tip - forward * (0.78 * HEAD_LENGTH), base - aside].map(pair);
    out.line(format_args!(r#"<polygon class="head" points="{}"/>"#, corners.join(" ")));
}

/// For each row of a label with several lines, the line that it is part of. A stepper lights one line.
fn lines_of_rows(lines: &[String]) -> Vec<usize> {
    let rows = |line: usize| std::iter::repeat_n(line, label_lines(&lines[line..=line]).len());
    (0..lines.len()).filter(|_| lines.len() > 1).flat_map(rows).collect()
}

/// Lines in the middle of a box: flush left if `align` is negative, flush right if it is positive.
fn write_lines(out: &mut Output, lines: &[String], rect: Rect, align: i8) {
    write_rows(out, lines, &[], rect, align, label);
}

fn label(line: &str) -> String {
    markup(&names::left_to_right(line, false))
}

/// Some viewers ignore `baseline-shift`, so an index moves down, and what follows it moves back.
fn name(line: &str) -> String {
    let (mut set, mut is_lowered) = (String::new(), false);
    for (text, digits) in names::indexed(line) {
        let text = markup(&names::left_to_right(text, true));
        set += &if is_lowered { format!(r#"<tspan dy="-{INDEX_DROP}">{text}</tspan>"#) } else { text };
        is_lowered = !digits.is_empty();
        set.extend(
            is_lowered
                .then(|| format!(r#"<tspan dy="{INDEX_DROP}" font-size="{INDEX_SIZE}">{digits}</tspan>"#)),
        );
    }
    set
}

/// `set` makes a line into markup.
fn write_rows(
    out: &mut Output,
    lines: &[String],
    tags: &[usize],
    rect: Rect,
    align: i8,
    set: fn(&str) -> String,
) {
    let (x, anchor) = match align {
        ..0 => (rect.min.x, r#" text-anchor="start""#),
        0 => (rect.center().x, ""),
        1.. => (rect.max.x, r#" text-anchor="end""#),
    };
    let first_baseline = rect.center().y - (lines.len() as f64 - 1.0) * LINE_HEIGHT / 2.0 + 0.28 * FONT_SIZE;
    for (row, line) in lines.iter().enumerate() {
        let y = rounded(first_baseline + row as f64 * LINE_HEIGHT);
        let tag = tags.get(row).map_or(String::new(), |line| format!(r#" data-line="{line}""#));
        let (plain, set) = (markup(line), set(line));
        // For a screen reader, and for a search of the file.
        let spoken = if set == plain { String::new() } else { format!(r#" aria-label="{plain}""#) };
        out.line(format_args!(r#"<text x="{}" y="{y}"{anchor}{tag}{spoken}>{set}</text>"#, rounded(x)));
    }
}
