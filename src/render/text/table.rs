//! A table that fits its page: long cells are folded, and if that is not enough, the table is split by columns.

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::{DEFAULT_WIDTH, push_padded, words, wrap};
use crate::document::{Cell, Table};
use crate::render::visible;

/// Text that is saved or piped may be read on a terminal of this width, and tables suffer most from its wrapping.
const USUAL_TERMINAL: usize = 80;
/// Cells are not folded to less than this.
const NARROWEST: usize = 18;
const INDENT: &str = "  ";
const GAP: &str = "  ";
const BAR: &str = " │ ";

pub(super) fn lines(table: &Table, page: usize) -> Vec<String> {
    let page = if page == DEFAULT_WIDTH { USUAL_TERMINAL } else { page };
    let mut widths = vec![0; table.columns()];
    for row in table.all_rows() {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = shown(cell).width().max(*width);
        }
    }
    let titles = table.row_titles.min(widths.len());
    let needs = |columns: &[usize], cap: usize| {
        let cells: usize = columns.iter().map(|&column| widths[column].min(cap) + GAP.len()).sum();
        cells + usize::from(titles > 0)
    };
    // The greatest width of a cell at which these columns fit.
    let cap = |columns: &[usize]| (NARROWEST..=page).rev().find(|&cap| needs(columns, cap) <= page);

    let all: Vec<usize> = (0..widths.len()).collect();
    let mut parts: Vec<Vec<usize>> = Vec::new();
    if cap(&all).is_some() || titles == all.len() {
        parts.push(all);
    } else {
        for column in titles..widths.len() {
            match parts.last_mut() {
                Some(part) if needs(&[&part[..], &[column]].concat(), page / 3) <= page => part.push(column),
                _ => parts.push((0..titles).chain([column]).collect()),
            }
        }
    }
    let part_lines = |part: &Vec<usize>| {
        let cap = cap(part).unwrap_or(NARROWEST);
        part_lines(table, &Vec::from_iter(part.iter().map(|&column| (column, widths[column].min(cap)))))
    };
    parts.iter().map(part_lines).collect::<Vec<_>>().join(&String::new())
}

fn shown(cell: &Cell) -> String {
    visible(&cell.text.plain()).into_owned()
}

/// The table with only these columns, each with its width.
fn part_lines(table: &Table, columns: &[(usize, usize)]) -> Vec<String> {
    let join = |cells: Vec<&str>, gap: &str, bar: &str| {
        let mut line = String::from(INDENT);
        for (position, (cell, &(_, width))) in cells.into_iter().zip(columns).enumerate() {
            if position > 0 {
                line.push_str(if position == table.row_titles { bar } else { gap });
            }
            push_padded(&mut line, cell, width);
        }
        line
    };
    let row_lines = |row: &Vec<Cell>| {
        let fold = |&(column, width): &(usize, usize)| {
            row.get(column).map(|cell| cell_lines(cell, width)).unwrap_or_default()
        };
        let cells: Vec<Vec<String>> = columns.iter().map(fold).collect();
        let height = cells.iter().map(Vec::len).max().unwrap_or(0).max(1);
        let line =
            |at| join(cells.iter().map(|cell| cell.get(at).map_or("", String::as_str)).collect(), GAP, BAR);
        (0..height).map(line).collect::<Vec<_>>()
    };
    let dashes: Vec<String> = columns.iter().map(|&(_, width)| "─".repeat(width)).collect();
    let rule = join(dashes.iter().map(String::as_str).collect(), "──", "─┼─");
    // The short rows of a triangle have nothing in its later parts.
    let first = columns.get(table.row_titles).map(|&(column, _)| column).filter(|&it| it > table.row_titles);
    let rows = table.rows.iter().filter(|row| first.is_none_or(|column| row.len() > column));

    let mut lines = Vec::new();
    if !table.header.is_empty() {
        lines.extend(row_lines(&table.header).into_iter().chain([rule.clone()]));
    }
    lines.extend(rows.flat_map(row_lines));
    if !table.footer.is_empty() {
        lines.extend([rule].into_iter().chain(row_lines(&table.footer)));
    }
    lines
}

/// A cell in lines of at most `width`. It breaks in its prose if it can, and so keeps a rule whole.
fn cell_lines(cell: &Cell, width: usize) -> Vec<String> {
    let text = shown(cell);
    if text.width() <= width {
        return vec![text];
    }
    let lines = wrap(words(&cell.text), "", " ", width);
    if lines.iter().all(|line| line.width() <= width) { lines } else { folded(&text, width) }
}

/// A text in lines of at most `width`, the later ones indented. It breaks after a separator where it can.
fn folded(text: &str, width: usize) -> Vec<String> {
    let (mut lines, mut rest, mut indent) = (Vec::new(), text, "");
    while indent.len() + rest.width() > width {
        let (mut used, mut fits, mut after_separator) = (indent.len(), 0, [None; 2]);
        for (offset, character) in rest.grapheme_indices(true) {
            used += character.width();
            if used > width && fits > 0 {
                break;
            }
            fits = offset + character.len();
            if 2 * used > width {
                match character {
                    ";" | "," | "|" => after_separator[0] = Some(fits),
                    " " if rest[..offset].ends_with([';', ',', '|', '}']) => after_separator[0] = Some(fits),
                    " " => after_separator[1] = Some(fits),
                    _ => {}
                }
            }
        }
        let is_spaced = |end: &usize| rest[..*end].ends_with(' ') || after_separator[1].is_none();
        let end = after_separator[0].filter(is_spaced).or(after_separator[1]).unwrap_or(fits);
        lines.push(format!("{indent}{}", &rest[..end]));
        (rest, indent) = (rest[end..].trim_start(), " ");
    }
    lines.push(format!("{indent}{rest}"));
    lines
}
