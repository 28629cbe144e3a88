//! What a working or a trace says, apart from how it is shown. `render` turns it into terminal
//! text, HTML or LaTeX. Every string in here is plain text: escaping is the renderers' job.

mod diagram;
pub(crate) mod labels;
pub(crate) mod limits;
mod machines;
mod markdown;
pub(crate) mod places;
mod prose;
mod report;
mod table;
mod trace;
mod tree;

pub(crate) use diagram::{Diagram, Edge, State, TooLarge};
pub(crate) use machines::Drawable;
pub(crate) use prose::{Style, Text, formal, raised, strong, text};
pub(crate) use report::{Problem, Report, Statement, Verdict};
pub(crate) use table::{Cell, Mark, Table};
pub(crate) use trace::{Course, Frame, Strip, StripKind, Trace};
pub(crate) use tree::{Node, Tree};

/// Blocks, from top to bottom.
#[derive(Clone, Debug, Default)]
pub(crate) struct Document {
    pub blocks: Vec<Block>,
}

#[derive(Clone, Debug)]
pub(crate) enum Block {
    Heading(Text),
    /// A heading of the author's, which stands above those of workings. Level 1 is the highest.
    Title {
        level: u8,
        text: Text,
    },
    /// A list of the author's, numbered from `first` or not at all.
    Items {
        first: Option<u64>,
        items: Vec<Document>,
    },
    Paragraph(Text),
    List(Vec<Text>),
    /// Lines that keep their breaks and spaces.
    Source(String),
    /// Formal items with a sign between them, as in `a ⊢ b ⊢ c`. Lines break only before a sign.
    Chain {
        sign: &'static str,
        items: Vec<String>,
    },
    Table(Table),
    Tree(Tree),
    /// Panels in a row, or one under another where the row would not fit.
    SideBySide(Vec<Document>),
    /// A picture, and what stands in for it on a terminal.
    Figure {
        diagram: Diagram,
        fallback: Document,
    },
    /// Panels that only a page shows.
    Illustration(Vec<Document>),
    /// Says what was left out.
    Cut(String),
    Trace(Trace),
}

impl Document {
    pub fn new() -> Self {
        Self::default()
    }

    fn push(&mut self, block: Block) -> &mut Self {
        self.blocks.push(block);
        self
    }

    pub fn heading(&mut self, text: impl Into<Text>) -> &mut Self {
        self.push(Block::Heading(text.into()))
    }

    pub fn paragraph(&mut self, text: impl Into<Text>) -> &mut Self {
        self.push(Block::Paragraph(text.into()))
    }

    pub fn list(&mut self, items: impl IntoIterator<Item = impl Into<Text>>) -> &mut Self {
        self.push(Block::List(items.into_iter().map(Into::into).collect()))
    }

    pub fn source(&mut self, lines: impl Into<String>) -> &mut Self {
        self.push(Block::Source(lines.into()))
    }

    pub fn chain(&mut self, sign: &'static str, items: impl IntoIterator<Item = String>) -> &mut Self {
        self.push(Block::Chain { sign, items: items.into_iter().collect() })
    }

    pub fn table(&mut self, table: Table) -> &mut Self {
        self.push(Block::Table(table))
    }

    pub fn tree(&mut self, tree: Tree) -> &mut Self {
        self.push(Block::Tree(tree))
    }

    pub fn side_by_side(&mut self, panels: impl IntoIterator<Item = Document>) -> &mut Self {
        self.push(Block::SideBySide(panels.into_iter().collect()))
    }

    /// A picture where pictures can be shown and the machine is small enough, otherwise `fallback`,
    /// which may be empty.
    pub fn figure(&mut self, machine: &impl Drawable, fallback: Document) -> &mut Self {
        match machine.figure() {
            Some(diagram) => self.push(Block::Figure { diagram, fallback }),
            None => self.append(fallback),
        }
    }

    /// Pictures with their captions, which a terminal leaves out.
    pub fn illustration(&mut self, panels: Vec<Document>) -> &mut Self {
        self.push(Block::Illustration(panels))
    }

    /// A line such as "40 more rows are left out."
    pub fn cut(&mut self, what: impl Into<String>) -> &mut Self {
        self.push(Block::Cut(what.into()))
    }

    pub fn trace(&mut self, trace: Trace) -> &mut Self {
        self.push(Block::Trace(trace))
    }

    pub fn append(&mut self, mut other: Document) -> &mut Self {
        self.blocks.append(&mut other.blocks);
        self
    }

    /// A document built in one expression: `Document::with(|panel| panel.heading("Left").tree(tree))`.
    pub fn with(build: impl FnOnce(&mut Document) -> &mut Document) -> Self {
        let mut document = Self::new();
        build(&mut document);
        document
    }
}
