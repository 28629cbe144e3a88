//! A document as text for a terminal.

mod table;
#[cfg(test)]
mod tests;
pub(super) mod tree;

use std::fmt;

use unicode_width::UnicodeWidthStr;

use super::visible;
use crate::document::{Block, Document, Style, Text};

/// The width of the page where there is no terminal to ask.
pub(crate) const DEFAULT_WIDTH: usize = 100;
const PANEL_GAP: usize = 6;

/// Every line ends in a line break. Prose and tables are fitted to `width` columns; source is not.
pub(crate) fn render(document: &Document, width: usize) -> String {
    let mut text = String::new();
    for line in document_lines(document, width) {
        text.push_str(line.trim_end());
        text.push('\n');
    }
    text
}

impl fmt::Display for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&render(self, DEFAULT_WIDTH))
    }
}

fn document_lines(document: &Document, width: usize) -> Vec<String> {
    let mut lines = Vec::new();
    let mut wants_gap = false;
    for block in &document.blocks {
        let mut more = block_lines(block, width);
        if more.is_empty() {
            continue;
        }
        if wants_gap {
            lines.push(String::new());
        }
        lines.append(&mut more);
        wants_gap = !matches!(block, Block::Heading(_));
    }
    lines
}

fn block_lines(block: &Block, width: usize) -> Vec<String> {
    match block {
        Block::Heading(text) | Block::Title { text, .. } => {
            let mut lines = wrap(words(text), "", "", width);
            lines.push("─".repeat(widest(&lines).min(width)));
            lines
        }
        Block::Paragraph(text) => wrap(words(text), "", "", width),
        Block::List(items) => {
            items.iter().flat_map(|item| wrap(words(item), "  • ", "    ", width)).collect()
        }
        Block::Items { first, items } => {
            let item_lines = |(position, item): (u64, &Document)| {
                let mut sign = first.map_or("• ".to_owned(), |first| format!("{}. ", first + position));
                let indent = " ".repeat(sign.width());
                let lines = document_lines(item, width.saturating_sub(indent.len())).into_iter();
                lines.map(move |line| std::mem::replace(&mut sign, indent.clone()) + &line)
            };
            (0..).zip(items).flat_map(item_lines).collect()
        }
        Block::Source(source) => source.lines().map(|line| format!("  {}", visible(line))).collect(),
        Block::Chain { sign, items } => {
            let links = items.iter().enumerate().map(|(position, item)| match position {
                0 => visible(item).into_owned(),
                _ => format!("{sign} {}", visible(item)),
            });
            wrap(links, "  ", "  ", width)
        }
        Block::Table(table) => table::lines(table, width),
        Block::Tree(tree) => tree::lines(tree, width),
        Block::SideBySide(panels) => side_by_side(panels, width),
        Block::Figure { fallback, .. } => document_lines(fallback, width),
        Block::Illustration(_) => Vec::new(),
        Block::Cut(what) => wrap(words(&what.as_str().into()), "… ", "  ", width),
        Block::Trace(trace) => document_lines(&trace.listing, width),
    }
}

/// The pieces between which a line may break.
fn words(text: &Text) -> Vec<String> {
    let mut words = Vec::new();
    let mut word = String::new();
    for span in &text.spans {
        for character in visible(&span.text).chars() {
            if character == ' ' && span.style != Style::Formal {
                words.push(std::mem::take(&mut word));
            } else {
                word.push(character);
            }
        }
    }
    words.push(word);
    words.retain(|word| !word.is_empty());
    words
}

pub fn wrap(words: impl IntoIterator<Item = String>, first: &str, indent: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    let mut used = 0;
    for word in words {
        match lines.last_mut() {
            Some(line) if used + 1 + word.width() <= width => {
                line.push(' ');
                line.push_str(&word);
                used += 1 + word.width();
            }
            last => {
                let line = format!("{}{word}", if last.is_none() { first } else { indent });
                used = line.width();
                lines.push(line);
            }
        }
    }
    lines
}

fn widest(lines: &[String]) -> usize {
    lines.iter().map(|line| line.width()).max().unwrap_or(0)
}

fn push_padded(line: &mut String, text: &str, width: usize) {
    line.push_str(text);
    line.extend(std::iter::repeat_n(' ', width.saturating_sub(text.width())));
}

fn side_by_side(panels: &[Document], width: usize) -> Vec<String> {
    let mut panels: Vec<Vec<String>> = panels.iter().map(|panel| document_lines(panel, width)).collect();
    panels.retain(|lines| !lines.is_empty());
    let widths: Vec<usize> = panels.iter().map(|lines| widest(lines) + PANEL_GAP).collect();
    if widths.iter().sum::<usize>() > width + PANEL_GAP {
        return panels.join(&String::new());
    }
    let height = panels.iter().map(Vec::len).max().unwrap_or(0);
    let joined = |row: usize| {
        let mut line = String::new();
        for (lines, &width) in panels.iter().zip(&widths) {
            push_padded(&mut line, lines.get(row).map_or("", String::as_str), width);
        }
        line
    };
    (0..height).map(joined).collect()
}
