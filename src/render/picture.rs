//! A machine or a tree as a file of its own.

use super::svg::Setting;
use super::{dot, layout, svg, tikz};
use crate::document::{Drawable, TooLarge, Tree, limits};
use crate::theory::budget::{Budget, Stop};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PictureFormat {
    Svg,
    Dot,
    Tikz,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum PictureError {
    TooLarge(TooLarge),
    Stopped(Stop),
}

impl PictureFormat {
    pub fn draw_machine(self, machine: &dyn Drawable, budget: &Budget) -> Result<String, PictureError> {
        Ok(match self {
            Self::Svg => svg::diagram(&machine.picture(limits::PICTURE)?, Setting::File, budget)?,
            Self::Dot => {
                let mut diagram = machine.picture(limits::GRAPH)?;
                // Graphviz knows nothing of products, and needs more room than we do to part its labels.
                if diagram.positions.is_none() && layout::is_grid(&diagram) {
                    let places = layout::positions(&diagram, budget)?.into_iter();
                    diagram.positions = Some(places.map(|(x, y)| (1.5 * x, 1.5 * y)).collect());
                }
                dot::diagram(&diagram)
            }
            Self::Tikz => tikz::diagram(&machine.picture(limits::PICTURE)?, budget)?.into_file(),
        })
    }

    pub fn draw_tree(self, tree: &Tree) -> Result<String, PictureError> {
        let limit = if self == Self::Dot { limits::GRAPH_NODES } else { limits::TREE_NODES };
        TooLarge::check("nodes", tree.nodes().len(), limit)?;
        Ok(match self {
            Self::Svg => svg::tree(tree, Setting::File),
            Self::Dot => dot::tree(tree),
            Self::Tikz => tikz::tree(tree)?.into_file(),
        })
    }
}

impl From<TooLarge> for PictureError {
    fn from(reason: TooLarge) -> Self {
        Self::TooLarge(reason)
    }
}

impl From<Stop> for PictureError {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}
