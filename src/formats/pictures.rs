//! Diagrams and parse trees as `.svg`, `.dot` and `.tex`.

use std::io::Write;

use super::{Format, dot};
use crate::diagnostic::{Code, Diagnostic};
use crate::document::{Drawable, TooLarge, Tree, limits};
use crate::fault::{Fault, Outcome};
use crate::print;
use crate::render::{PictureError, PictureFormat};
use crate::theory::budget::Budget;
use crate::types::Type;
use crate::value::Value;
use crate::value::regular::Regular;

pub fn write(value: &Value, format: Format, out: &mut dyn Write, budget: &Budget) -> Outcome<()> {
    let format = match format {
        Format::Dot => PictureFormat::Dot,
        Format::Tex => PictureFormat::Tikz,
        _ => PictureFormat::Svg,
    };
    let picture = match value {
        Value::Tree(tree) => format.draw_tree(&Tree::from(&**tree)),
        Value::Regular(regex @ Regular::Regex(_)) => format.draw_machine(&*regex.to_nfa(budget)?, budget),
        _ => format.draw_machine(drawable(value).ok_or_else(|| no_picture(value))?, budget),
    };
    match picture {
        Ok(picture) if let Some(machine) = value.model().filter(|_| format == PictureFormat::Dot) => {
            Ok(out
                .write_all(picture.replacen('\n', &format!("\n{}", dot::preamble(machine)), 1).as_bytes())?)
        }
        Ok(picture) => Ok(out.write_all(picture.as_bytes())?),
        Err(PictureError::Stopped(stop)) => Err(Fault::Stop(stop)),
        Err(PictureError::TooLarge(reason)) => Err(too_large(value, format, &reason).into()),
    }
}

fn drawable(value: &Value) -> Option<&dyn Drawable> {
    value.model()?.drawable()
}

fn no_picture(value: &Value) -> Diagnostic {
    let error = Diagnostic::error(Code::Unsupported, format!("{} has no picture", print::brief(value)))
        .note("machines, regexes and parse trees can be drawn");
    match value {
        Value::List(_) => error.help("draw one item of it, as in `items[0]`"),
        _ if value.model().is_some_and(|model| model.ty() == Type::GRAMMAR) => {
            error.help("draw the tree of a word, `parse(G, w)`, or the grammar's automaton, `pda(G)`")
        }
        _ => error,
    }
}

fn too_large(value: &Value, format: PictureFormat, reason: &TooLarge) -> Diagnostic {
    let what = match value {
        Value::Tree(_) => "this tree",
        Value::Regular(Regular::Regex(_)) => "the automaton of this regex",
        _ => "this machine",
    };
    let mut error =
        Diagnostic::error(Code::Unsupported, format!("{what} is too large to draw")).note(reason.to_string());
    if matches!(value, Value::Regular(_)) {
        error = error.help("`trim(minimize(…))` has the same language, and may be smaller");
    }
    let is_beyond_dot = match value {
        Value::Tree(tree) => tree.size() > limits::GRAPH_NODES,
        _ => drawable(value).is_some_and(|machine| machine.diagram(limits::GRAPH).is_err()),
    };
    if format != PictureFormat::Dot && !is_beyond_dot {
        error = error.help("a `.dot` file, for Graphviz to lay out, can hold far more");
    }
    error
}
