//! The busy-beaver notation, such as `1RB1LB_1LA1RZ`.

use crate::theory::alphabet::Alphabet;
use crate::theory::states::{NameTable, StateId};
use crate::theory::turing::{Cell, Move, Read, Rule, Tm, TmBuilder};

/// Why a text is not in the notation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum BeaverError {
    TooManyRows(usize),
    /// With spaces and no `_`, the entries could be one row or several.
    NoSeparator,
    /// The first row is not made of 1 to 10 entries of three characters.
    FirstRow(String),
    UnequalRow {
        state: char,
        row: String,
        entries: usize,
    },
    Entry {
        state: char,
        read: usize,
        entry: String,
        symbols: usize,
    },
}

impl Tm {
    /// Rows are separated by `_`, one for each state from A on, with an entry for each symbol from 0 on.
    /// `0` is the blank, and a state with no row accepts.
    pub(crate) fn from_beaver_notation(text: &str) -> Result<Tm, BeaverError> {
        let rows: Vec<Vec<char>> =
            text.split('_').map(|row| row.chars().filter(|c| !c.is_whitespace()).collect()).collect();
        let symbols = rows[0].len() / 3;
        if rows.len() == 1 && text.trim().contains(char::is_whitespace) {
            return Err(BeaverError::NoSeparator);
        }
        if rows.len() > 26 {
            return Err(BeaverError::TooManyRows(rows.len()));
        }
        if !(1..=10).contains(&symbols) || !rows[0].len().is_multiple_of(3) {
            return Err(BeaverError::FirstRow(rows[0].iter().collect()));
        }
        let alphabet = Alphabet::new((1..symbols).map(|digit| digit.to_string()));
        let mut machine = TmBuilder { blank: Some("0".into()), ..TmBuilder::default() };
        // In this order, the cell of each digit has that digit's number.
        for digit in alphabet.texts() {
            machine.symbols.intern(digit);
        }
        machine.alphabet = Some(alphabet);
        let mut names = NameTable::default();
        for letter in ('A'..='Z').take(rows.len()) {
            names.intern(&letter.to_string());
        }
        for ((from, state), row) in StateId::all(rows.len()).zip('A'..='Z').zip(&rows) {
            if row.len() != rows[0].len() {
                return Err(BeaverError::UnequalRow { state, row: row.iter().collect(), entries: symbols });
            }
            for (read, entry) in row.chunks_exact(3).enumerate().filter(|(_, entry)| *entry != ['-'; 3]) {
                let (write, movement, next) = parse_entry(entry, symbols).ok_or_else(|| {
                    BeaverError::Entry { state, read, entry: entry.iter().collect(), symbols }
                })?;
                let to = StateId(names.intern(&next.to_string()));
                machine.rules.push(Rule::single(
                    from,
                    Read::Cell(Cell(read as u32)),
                    to,
                    Some(write),
                    movement,
                ));
            }
        }
        machine.accepting = StateId::all(names.len()).skip(rows.len()).collect();
        Ok(machine.build(names.len(), names.into()))
    }
}

fn parse_entry(entry: &[char], symbols: usize) -> Option<(Cell, Move, char)> {
    let write = entry[0].to_digit(10).filter(|&digit| (digit as usize) < symbols)?;
    let movement = match entry[1] {
        'L' => Move::Left,
        'R' => Move::Right,
        _ => return None,
    };
    entry[2].is_ascii_uppercase().then_some((Cell(write), movement, entry[2]))
}
