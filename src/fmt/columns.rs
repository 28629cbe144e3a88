//! Lines up cells by their width on the screen.

use std::iter::repeat_n;

use unicode_width::UnicodeWidthStr;

/// A wider cell pushes its own line along, and not every line of its column.
const WIDEST_CELL: usize = 48;

pub struct Columns {
    widths: Vec<usize>,
    gap: usize,
}

impl Columns {
    /// The columns that fit some rows. The last cell of a row has nothing to keep clear of.
    pub fn of<'r>(rows: impl IntoIterator<Item = &'r [String]>, gap: usize) -> Self {
        let mut widths = Vec::new();
        for cells in rows {
            let padded = &cells[..cells.len().saturating_sub(1)];
            widths.resize(widths.len().max(padded.len()), 0);
            for (widest, width) in widths.iter_mut().zip(padded.iter().map(|cell| cell.width())) {
                if width <= WIDEST_CELL {
                    *widest = width.max(*widest);
                }
            }
        }
        Self { widths, gap }
    }

    /// The cells, each but the last padded to its column.
    pub fn line(&self, cells: &[String]) -> String {
        let mut line = String::new();
        let mut padding = 0;
        for (column, cell) in cells.iter().enumerate() {
            line.extend(repeat_n(' ', padding));
            line.push_str(cell);
            padding =
                self.widths.get(column).map_or(0, |width| width.saturating_sub(cell.width())) + self.gap;
        }
        line
    }
}
