//! Tables, in pieces that each fit a page.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::inline;
use crate::document::{Cell, Table};
use crate::render::Output;

// Widths are in characters.
/// A wider cell wraps.
const WIDEST_COLUMN: usize = 48;
const COLUMN_PADDING: usize = 3;
/// Columns beyond this go into another piece; up to it, the piece is shrunk to fit.
const WIDEST_PIECE: usize = 140;
const LINES_IN_A_PIECE: usize = 40;

pub(super) fn write(out: &mut Output, table: &Table) {
    let cell_width = |cell: &Cell| cell.text.plain().width();
    let mut widths = vec![0; table.columns()];
    for row in table.all_rows() {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell_width(cell).max(*width);
        }
    }
    let titles = table.row_titles.min(widths.len().saturating_sub(1));
    let room: Vec<usize> = widths.iter().map(|&width| width.min(WIDEST_COLUMN) + COLUMN_PADDING).collect();
    let heights: Vec<usize> = table
        .rows
        .iter()
        .map(|row| 1 + row.iter().map(cell_width).max().unwrap_or(0) / WIDEST_COLUMN)
        .collect();

    for band in pieces(&room[titles..], WIDEST_PIECE.saturating_sub(room[..titles].iter().sum())) {
        let columns: Vec<usize> = (0..titles).chain(band.start + titles..band.end + titles).collect();
        let kind = |&column: &usize| {
            let kind =
                if widths[column] > WIDEST_COLUMN { r">{\raggedright\arraybackslash}p{7.5cm}" } else { "l" };
            if column + 1 == titles { format!("{kind}|") } else { kind.to_owned() }
        };
        let kinds: String = columns.iter().map(kind).collect();
        let line = |row: &[Cell]| {
            let cells = columns.iter().map(|&column| row.get(column).map_or(String::new(), cell));
            format!("  {} \\\\", cells.collect::<Vec<_>>().join(" & "))
        };
        for rows in pieces(&heights, LINES_IN_A_PIECE) {
            out.line(format_args!(r"\begin{{fit}}\begin{{tabular}}{{{kinds}}}"));
            if !table.header.is_empty() {
                out.line(format_args!(r"{} \hline", line(&table.header)));
            }
            for row in &table.rows[rows] {
                out.line(line(row));
            }
            if !table.footer.is_empty() {
                out.line(format_args!(r"  \hline{}", line(&table.footer)));
            }
            out.line(r"\end{tabular}\end{fit}");
        }
    }
}

fn cell(cell: &Cell) -> String {
    let colour = cell.mark.map_or(String::new(), |mark| format!(r"\cellcolor{{{}}}", mark.name()));
    colour + &inline(&cell.text)
}

/// Runs of items whose sizes add up to at most `room`, or else single items.
fn pieces(sizes: &[usize], room: usize) -> Vec<Range<usize>> {
    let mut pieces = Vec::new();
    let (mut start, mut used) = (0, 0);
    for (position, size) in sizes.iter().enumerate() {
        if used + size > room && position > start {
            pieces.push(start..position);
            (start, used) = (position, 0);
        }
        used += size;
    }
    pieces.push(start..sizes.len());
    pieces
}
