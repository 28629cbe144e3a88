//! State diagrams as nodes and edges of TikZ's `automata` library, and trees as plain nodes, written
//! to be edited by hand.

use super::latex::escape::{Face, definitions, escape};
use super::layout::Layout;
use super::layout::arrow::{Arrow, ENTRY_LENGTH, LABEL_GAP, LOOP_REACH, LOOP_SPREAD, Route};
use super::layout::geometry::{Point, Rect};
use super::tree_picture::TreePicture;
use super::{Output, PictureError, names};
use crate::document::{Diagram, TooLarge, Tree};
use crate::theory::budget::Budget;

/// Makes the layout's font a little larger than TeX's ten points, which leaves some slack.
const CENTIMETRES_PER_PIXEL: f64 = 0.024;
/// TeX has no length above 575 cm, and a PDF page none above 508.
const LONGEST_SIDE: usize = 480;
/// In centimetres. TikZ's arithmetic overflows when it bends an edge that is much longer.
const LONGEST_BEND: f64 = 30.0;

pub(super) const PACKAGES: &str = r"\usepackage{amssymb}
\usepackage{tikz}
\usetikzlibrary{automata, arrows.meta, shapes.geometric}";

/// A `tikzpicture` environment.
pub(super) struct Picture {
    pub code: String,
    /// In centimetres.
    pub size: Point,
}

impl Picture {
    fn new(code: Output, bounds: Rect) -> Result<Self, TooLarge> {
        let size = bounds.size() * CENTIMETRES_PER_PIXEL;
        TooLarge::check("centimetres from side to side", size.x.max(size.y) as usize, LONGEST_SIDE)?;
        Ok(Self { code: code.finish(), size })
    }

    /// A whole document, whose one page fits the picture.
    pub fn into_file(self) -> String {
        let (width, height) = (self.size.x + 2.0, self.size.y + 2.0);
        let mut out = Output::default();
        out.line(r"\documentclass{article}");
        out.line(format_args!(
            r"\usepackage[papersize={{{width:.1}cm,{height:.1}cm}}, margin=5mm]{{geometry}}"
        ));
        out.line(
            "% To use the picture in another document, copy the lines from here to \\pagestyle as well.",
        );
        out.line(format_args!("{PACKAGES}\n{}\\pagestyle{{empty}}", definitions(&self.code)));
        out.line(format_args!("\\begin{{document}}\n\\centering\n{}\\end{{document}}", self.code));
        out.finish()
    }
}

pub(super) fn diagram(diagram: &Diagram, budget: &Budget) -> Result<Picture, PictureError> {
    let layout = Layout::new(diagram, budget)?;
    let is_plain =
        |name: &str| (1..30).contains(&name.len()) && name.bytes().all(|b| b.is_ascii_alphanumeric());
    let node = |state: usize| {
        let name = &diagram.states[state].name;
        let is_unique = diagram.states.iter().filter(|other| other.name == *name).count() == 1;
        if is_plain(name) && is_unique { name.clone() } else { format!("state {state}") }
    };
    let radius = layout.shapes.iter().map(|shape| shape.radii.y).reduce(f64::min).unwrap_or(0.0);
    let (labelled, entries) = layout.arrows.split_at(diagram.edges().len());

    let mut out = Output::default();
    out.line(r"\begin{tikzpicture}[->, >={Stealth[round]}, semithick, align=center,");
    out.line(format_args!("    initial text={{}}, initial distance={}cm,", length(ENTRY_LENGTH)));
    out.line(format_args!(
        "    every state/.style={{minimum size={}cm, inner sep=0pt}},",
        length(2.0 * radius)
    ));
    out.line("    accepting/.append style={double distance=1.5pt, outer sep=1.35pt},");
    out.line(format_args!("    every loop/.style={{distance={}cm}},", length(LOOP_REACH)));
    // TeX's box hugs the letters, where the layout's has a line's height.
    let (beside, above) = (length(LABEL_GAP + 1.0), length(LABEL_GAP + 3.0));
    out.line(format_args!("    inner xsep={beside}cm, inner ysep={above}cm]"));
    let origin = layout.shapes.first().map(|shape| shape.center).unwrap_or_default();
    // TikZ counts the control points of a curve as part of the picture, which leaves wide margins.
    let controls = Rect::holding(labelled.iter().flat_map(|arrow| arrow.curve.0));
    if (controls.union(layout.bounds).size() - layout.bounds.size()).length() > ENTRY_LENGTH {
        let [min, max] = [layout.bounds.min, layout.bounds.max].map(|corner| coordinates(corner - origin));
        out.line(format_args!(
            r"  \useasboundingbox {min} rectangle {max}; % remove this if you move states"
        ));
    }
    for (number, (state, shape)) in diagram.states.iter().zip(&layout.shapes).enumerate() {
        let mut options = vec!["state".to_owned()];
        options.extend(entries.iter().filter(|entry| entry.to == number).map(route));
        options.extend(state.accepting.then(|| "accepting".to_owned()));
        if shape.radii.x != radius {
            let (width, height) = (length(2.0 * shape.radii.x), length(2.0 * shape.radii.y));
            options.push(format!("ellipse, minimum width={width}cm, minimum height={height}cm"));
        }
        let name = if state.contents.is_empty() {
            subscripted(&layout.names[number])
        } else {
            lines(&layout.names[number])
        };
        let (options, place) = (options.join(", "), coordinates(shape.center - origin));
        out.line(format_args!(r"  \node[{options}] ({}) at {place} {{{name}}};", node(number)));
    }
    for (arrow, text) in labelled.iter().zip(&layout.labels) {
        let (from, to) = (node(arrow.from), node(arrow.to));
        let label = format!("node[{}] {{{}}}", label_options(arrow), lines(text));
        let [start, first, second, end] = arrow.curve.0;
        if arrow.route == Route::Bend(0) {
            out.line(format_args!(r"  \path ({from}) edge {label} ({to});"));
        } else if length((end - start).length()) <= LONGEST_BEND {
            out.line(format_args!(r"  \path ({from}) edge[{}] {label} ({to});", route(arrow)));
        } else {
            let (first, second) = (coordinates(first - origin), coordinates(second - origin));
            out.line(format_args!(r"  \draw ({from}) .. controls {first} and {second} .. {label} ({to});"));
        }
    }
    out.line(r"\end{tikzpicture}");
    Ok(Picture::new(out, layout.bounds)?)
}

pub(super) fn tree(tree: &Tree) -> Result<Picture, TooLarge> {
    let picture = TreePicture::new(tree);
    let mut out = Output::default();
    out.line(r"\begin{tikzpicture}[inner sep=2pt, text height=1.6ex, text depth=0.4ex]");
    for (number, label) in picture.labels.iter().enumerate() {
        let (place, label) = (coordinates(picture.centers[number]), escape(label, Face::Formal));
        out.line(format_args!(r"  \node (n{number}) at {place} {{{label}}};"));
    }
    for (number, node) in tree.nodes().iter().enumerate() {
        for &child in &node.children {
            let via = picture.vias[child].as_ref().map_or(String::new(), |(via, _)| {
                let side = match picture.centers[child].x - picture.centers[number].x {
                    ..0.0 => "above left",
                    0.0 => "right",
                    _ => "above right",
                };
                format!(" node[{side}, pos=0.65] {{{}}}", escape(via, Face::Formal))
            });
            out.line(format_args!(r"  \draw (n{number}.south) --{via} (n{child}.north);"));
        }
    }
    out.line(r"\end{tikzpicture}");
    Picture::new(out, picture.bounds)
}

fn length(pixels: f64) -> f64 {
    (pixels * CENTIMETRES_PER_PIXEL * 100.0).round() / 100.0 + 0.0
}

fn coordinates(place: Point) -> String {
    format!("({}, {})", length(place.x), length(-place.y))
}

fn lines(lines: &[String]) -> String {
    lines.iter().map(|line| escape(line, Face::Formal)).collect::<Vec<_>>().join(r" \\ ")
}

/// A name with `q12` as books print it.
fn subscripted(name: &[String]) -> String {
    let part =
        |(text, digits): (&str, &str)| match text.split_at(text.len() - usize::from(!digits.is_empty())) {
            (text, "") => escape(text, Face::Formal),
            (text, letter) => format!("{}${letter}_{{{digits}}}$", escape(text, Face::Formal)),
        };
    let line = |line: &String| names::indexed(line).into_iter().map(part).collect::<String>();
    name.iter().map(line).collect::<Vec<_>>().join(r" \\ ")
}

fn route(arrow: &Arrow) -> String {
    let side = |degrees: i32| ["right", "above", "left", "below"][degrees as usize / 90];
    match arrow.route {
        Route::Entry(180) => "initial".to_owned(),
        Route::Entry(degrees) => format!("initial {}", side(degrees)),
        Route::Loop(degrees) if degrees % 90 == 0 => format!("loop {}", side(degrees)),
        Route::Loop(degrees) => format!("out={}, in={}, loop", degrees + LOOP_SPREAD, degrees - LOOP_SPREAD),
        Route::Bend(degrees @ 0..) => format!("bend left={degrees}"),
        Route::Bend(degrees) => format!("bend right={}", -degrees),
    }
}

fn label_options(arrow: &Arrow) -> String {
    let Some(label) = arrow.label else { return String::new() };
    let word = |sign: i8, words: [&'static str; 3]| words[(sign + 1) as usize];
    let side = [word(label.side.1, ["above", "", "below"]), word(label.side.0, ["left", "", "right"])];
    let side = side.join(" ").trim().to_owned();
    if label.along == 0.5 { side } else { format!("{side}, pos={}", label.along) }
}
