//! How much is too much to read. A working checks these before it computes, and says what it cut.

/// Rows of a table, items of a list, or rules of a grammar.
pub(crate) const ROWS: usize = 100;
/// Columns of a table, and so the side of a triangular one.
pub(crate) const COLUMNS: usize = 30;
/// Stages that each show a whole machine or grammar.
pub(crate) const STAGES: usize = 20;
/// Characters of one cell or one formal item.
pub(crate) const ITEM_CHARACTERS: usize = 200;
/// Configurations of a trace. A longer run keeps its first and last half of these.
pub(crate) const STEPS: usize = 200;
/// Frames of a trace in a report's stepper, which keeps the ends of a longer run in the same way.
pub(crate) const FRAMES: u64 = 2000;
/// Rules that a frame offers to choose from.
pub(crate) const CHOICES: usize = 30;
/// How far from the corner `layout:` may put a state, in pixels.
pub(crate) const FARTHEST_PLACE: f32 = 10_000.0;
/// Cells of the input, a stack or a tape that one frame of a trace shows.
pub(crate) const STRIP_CELLS: usize = 41;
/// Nodes of a tree inside a working, or in a picture.
pub(crate) const TREE_NODES: usize = 2000;
/// Nodes of a tree for Graphviz to lay out.
pub(crate) const GRAPH_NODES: usize = 50_000;

/// How large a machine may be for some kind of picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct DiagramSize {
    pub states: usize,
    /// Pairs of states with a move between them.
    pub arrows: usize,
    /// Lines of the label of one arrow.
    pub lines: usize,
    /// Single transitions, before they are merged into labels.
    pub moves: usize,
}

/// A picture inside a working or a report.
pub(crate) const FIGURE: DiagramSize = DiagramSize { states: 40, arrows: 120, lines: 40, moves: 10_000 };
/// A picture that is asked for by itself.
pub(crate) const PICTURE: DiagramSize = DiagramSize { states: 200, arrows: 400, lines: 100, moves: 100_000 };
/// A graph for Graphviz to lay out.
pub(crate) const GRAPH: DiagramSize =
    DiagramSize { states: 10_000, arrows: 50_000, lines: 1000, moves: 1_000_000 };
