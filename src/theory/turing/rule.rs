//! Tape symbols, and the rules of a Turing machine as their author wrote them.

use smallvec::SmallVec;

use crate::theory::alphabet::is_one_character;
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::{NameTable, StateId};

/// What a tape cell holds: the blank, or a symbol of some [`TapeSymbols`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Cell(pub u32);

impl Cell {
    pub const BLANK: Cell = Cell(0);
}

/// A tape alphabet: the blank, then the other symbols in the order in which they were added.
#[derive(Clone, Debug, Default)]
pub(crate) struct TapeSymbols(NameTable);

impl TapeSymbols {
    /// The number of symbols, the blank included.
    pub fn len(&self) -> usize {
        self.0.len() + 1
    }

    /// Every symbol, the blank first.
    pub fn cells(&self) -> impl Iterator<Item = Cell> + Clone + use<> {
        (0..self.len() as u32).map(Cell)
    }

    /// The ordinary symbol with this text, which is added if it is new. Even `_` is not the blank here.
    pub fn intern(&mut self, text: &str) -> Cell {
        Cell(self.0.intern(text) + 1)
    }

    /// Adds a symbol with this text, and as many primes as make it new.
    pub fn fresh(&mut self, text: &str) -> Cell {
        Cell(self.0.fresh(text) + 1)
    }

    pub fn find(&self, text: &str) -> Option<Cell> {
        self.0.find(text).map(|number| Cell(number + 1))
    }

    /// The text of a symbol, or `None` for the blank.
    pub fn text(&self, cell: Cell) -> Option<&str> {
        cell.0.checked_sub(1).map(|number| self.0.get(number))
    }

    /// Writes a stretch of tape as a word is written, a blank as `_`.
    pub fn spell(&self, cells: impl Iterator<Item = Cell>, budget: &Budget) -> Result<String, Stop> {
        let separator = if self.has_long_symbol() { " " } else { "" };
        let mut text = String::new();
        for (position, cell) in cells.enumerate() {
            let symbol = self.text(cell).unwrap_or("_");
            budget.tick()?;
            if text.capacity() - text.len() <= symbol.len() {
                budget.reserve::<u8>(text.capacity().max(symbol.len()))?;
            }
            text.push_str(if position > 0 { separator } else { "" });
            text.push_str(symbol);
        }
        Ok(text)
    }

    /// Whether some symbol is longer than one character, so that tapes are spelled with spaces.
    pub fn has_long_symbol(&self) -> bool {
        !self.0.iter().all(is_one_character)
    }
}

/// Where a head goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Move {
    Left,
    Right,
    Stay,
}

impl Move {
    pub fn letter(self) -> &'static str {
        match self {
            Move::Left => "L",
            Move::Right => "R",
            Move::Stay => "S",
        }
    }

    #[inline]
    pub fn offset(self) -> isize {
        match self {
            Move::Left => -1,
            Move::Right => 1,
            Move::Stay => 0,
        }
    }
}

/// What a rule asks of the cell under one head. No wildcard matches the markers of a bounded tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Read {
    Cell(Cell),
    Any,
    /// As `Any`, but the rule gives way to every matching rule that names more symbols.
    Other,
}

impl Read {
    /// The symbol named, unless this is a wildcard.
    #[inline]
    pub fn cell(self) -> Option<Cell> {
        match self {
            Read::Cell(cell) => Some(cell),
            Read::Any | Read::Other => None,
        }
    }
}

/// What a rule reads and does on one tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Action {
    pub read: Read,
    /// `None` leaves the cell as it is.
    pub write: Option<Cell>,
    pub movement: Move,
}

/// One transition, with no choice left in it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Rule {
    pub from: StateId,
    pub to: StateId,
    /// One for each tape.
    pub actions: SmallVec<[Action; 1]>,
}

impl Rule {
    /// A rule of a machine with one tape.
    pub fn single(from: StateId, read: Read, to: StateId, write: Option<Cell>, movement: Move) -> Self {
        Self { from, to, actions: SmallVec::from_buf([Action { read, write, movement }]) }
    }

    /// On how many tapes it names a symbol.
    pub(super) fn named(&self) -> usize {
        self.actions.iter().filter(|action| action.read.cell().is_some()).count()
    }

    /// Whether it gives way to rules that name more symbols.
    pub(super) fn yields(&self) -> bool {
        self.actions.iter().any(|action| action.read == Read::Other)
    }
}
