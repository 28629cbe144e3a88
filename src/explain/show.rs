//! How the workings of every kind write names, words and tables, cut to a readable size.

use std::borrow::Cow;

use unicode_segmentation::UnicodeSegmentation;

use super::regular::Working;
use crate::diagnostic::wording::count;
use crate::document::{Cell, Document, Table, formal, limits, strong, text};
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::states::{StateId, StateNames};

/// Symbols of a word that are written out.
const WORD_SYMBOLS: usize = 40;

/// The parts with a separator between them, ending in `…` where that gets too long.
pub(crate) fn joined(parts: impl IntoIterator<Item = impl AsRef<str>>, separator: &str) -> String {
    let mut all = String::new();
    for (position, part) in parts.into_iter().enumerate() {
        if position > 0 {
            all.push_str(separator);
        }
        if all.len() > limits::ITEM_CHARACTERS {
            return all + "…";
        }
        all.push_str(part.as_ref());
    }
    all
}

pub(crate) fn name(names: &StateNames, state: StateId) -> String {
    let name = names.name(state);
    match name.grapheme_indices(true).nth(limits::ITEM_CHARACTERS) {
        Some((end, _)) => format!("{}…", &name[..end]),
        None => name,
    }
}

/// A symbol, in quotes where it could not be seen or would pass for the empty word.
pub(crate) fn symbol(alphabet: &Alphabet, symbol: Symbol) -> Cow<'_, str> {
    let text = alphabet.text(symbol);
    if text == "ε" || text.chars().any(|c| c.is_whitespace() || c.is_control()) {
        format!("'{}'", text.escape_debug()).into()
    } else {
        text.into()
    }
}

pub(crate) fn label(alphabet: &Alphabet, label: Option<Symbol>) -> Cow<'_, str> {
    label.map_or("ε".into(), |read| symbol(alphabet, read))
}

/// A word, without its middle if it is long.
pub(crate) fn word(alphabet: &Alphabet, word: &[Symbol]) -> String {
    let spell = |part: &[Symbol]| {
        let symbols: Vec<_> = part.iter().map(|&read| symbol(alphabet, read)).collect();
        symbols.join(if alphabet.has_long_symbol() { " " } else { "" })
    };
    match word.len() {
        0 => "ε".to_owned(),
        1..=WORD_SYMBOLS => spell(word),
        length => {
            format!("{}…{}", spell(&word[..WORD_SYMBOLS / 2]), spell(&word[length - WORD_SYMBOLS / 4..]))
        }
    }
}

/// Says how many of its things a table, a grammar or a machine has beyond those shown, if any.
pub(crate) fn left_out(document: &mut Document, whole: &str, number: usize, thing: &str) {
    if number > 0 {
        document.cut(format!("The {whole} has {} more, left out here.", count(number, thing)));
    }
}

/// Adds the first rows to a table and the table to a document, and says how many of `total` are left out.
pub(crate) fn table_of(
    document: &mut Document,
    mut table: Table,
    rows: impl IntoIterator<Item = Vec<Cell>>,
    total: usize,
) {
    table.rows.extend(rows.into_iter().take(limits::ROWS));
    let shown = table.rows.len();
    left_out(document.table(table), "table", total - shown, "row");
}

/// The answer for a text that stops being a word of the alphabet at this offset.
pub(crate) fn not_a_word(alphabet: &Alphabet, written: &str, offset: usize) -> Working<bool> {
    let stranger = written[offset..].graphemes(true).next().unwrap_or_default();
    let symbols = joined(alphabet.symbols().map(|it| symbol(alphabet, it)), ", ");
    let verdict = text![
        strong("Rejected"),
        ": no symbol of the alphabet ",
        formal(format!("{{{symbols}}}")),
        format!(" matches at character {} of the word, ", written[..offset].graphemes(true).count() + 1),
        formal(stranger),
        ".",
    ];
    Working::ending_in(Document::with(|document| document.paragraph(verdict)), false)
}
