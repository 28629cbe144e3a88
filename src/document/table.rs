//! Tables, rectangular or triangular.

use super::{Text, formal};

/// Rows of cells. A row may be shorter than the others, which makes a triangular table.
#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    /// Column titles above the rows; may be empty.
    pub header: Vec<Cell>,
    pub rows: Vec<Vec<Cell>>,
    /// Column titles below the rows, as under a triangle; may be empty.
    pub footer: Vec<Cell>,
    /// How many columns at the left name their row.
    pub row_titles: usize,
}

/// Made from a string, a cell is formal text; from a [`Text`], it keeps that text's styles.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cell {
    pub text: Text,
    pub mark: Option<Mark>,
}

/// A tint on a page. A terminal does not show it, so the text must say the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    /// Accepting, or added.
    Good,
    /// Stuck, in conflict, or removed.
    Bad,
    /// New, or otherwise worth a look.
    Notable,
}

impl Mark {
    /// As a class of a style sheet, or a colour of LaTeX.
    pub fn name(self) -> &'static str {
        match self {
            Mark::Good => "good",
            Mark::Bad => "bad",
            Mark::Notable => "notable",
        }
    }
}

impl Table {
    pub fn new(header: impl IntoIterator<Item = impl Into<Cell>>) -> Self {
        Self { header: cells(header), ..Self::default() }
    }

    /// With titles in prose, where [`Self::new`] takes a string for formal text.
    pub fn titled(titles: impl IntoIterator<Item = impl Into<Text>>) -> Self {
        Self::new(titles.into_iter().map(Into::<Text>::into))
    }

    /// Sets off the first `count` columns as the names of the rows.
    pub fn with_row_titles(self, count: usize) -> Self {
        Self { row_titles: count, ..self }
    }

    pub fn with_footer(self, footer: impl IntoIterator<Item = impl Into<Cell>>) -> Self {
        Self { footer: cells(footer), ..self }
    }

    pub fn row(&mut self, row: impl IntoIterator<Item = impl Into<Cell>>) -> &mut Self {
        self.rows.push(cells(row));
        self
    }

    /// The header, the rows and the footer.
    pub fn all_rows(&self) -> impl Iterator<Item = &[Cell]> {
        std::iter::once(&self.header).chain(&self.rows).chain([&self.footer]).map(Vec::as_slice)
    }

    pub fn columns(&self) -> usize {
        self.all_rows().map(<[Cell]>::len).max().unwrap_or(0)
    }
}

fn cells(row: impl IntoIterator<Item = impl Into<Cell>>) -> Vec<Cell> {
    row.into_iter().map(Into::into).collect()
}

impl Cell {
    pub fn marked(content: impl Into<Cell>, mark: Mark) -> Self {
        Self { mark: Some(mark), ..content.into() }
    }
}

impl From<Text> for Cell {
    fn from(text: Text) -> Self {
        Self { text, mark: None }
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        formal(text).into()
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        formal(text).into()
    }
}
