//! What a Turing machine's transition reads, writes and does on each tape.

use roxmltree::Node;
use unicode_segmentation::UnicodeSegmentation;

use crate::diagnostic::{Code, Diagnostic, wording};
use crate::formats::jflap::BLANK;
use crate::formats::jflap::read::graph::{Edge, Graph};
use crate::formats::jflap::read::slips::suspicious;
use crate::formats::jflap::read::xml::{Field, children};
use crate::formats::jflap::read::{JffReader, malformed};
use crate::source::Span;
use crate::theory::alphabet::is_one_character;
use crate::theory::states::{NameTable, StateId};
use crate::theory::turing::{Cell, Move, TapeSymbols};

/// A variable is a position in [`Labels::texts`], as a symbol is: until it is stored in, it is that symbol.
pub type Letter = u32;

/// What a read field matches. `None` is the blank.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern {
    Symbol(Option<Letter>),
    /// `~`
    Any,
    /// `!x`
    Not(Option<Letter>),
    /// `a,b}w`
    Store(Vec<Option<Letter>>, Letter),
}

impl Pattern {
    pub fn named(&self) -> &[Option<Letter>] {
        match self {
            Pattern::Symbol(letter) | Pattern::Not(letter) => std::slice::from_ref(letter),
            Pattern::Any => &[],
            Pattern::Store(letters, _) => letters,
        }
    }

    pub fn is_wild(&self) -> bool {
        matches!(self, Pattern::Any | Pattern::Not(_))
    }

    pub fn variable(&self) -> Option<Letter> {
        if let Pattern::Store(_, variable) = self { Some(*variable) } else { None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub read: Pattern,
    /// The outer `None` leaves the cell as it is.
    pub write: Option<Option<Letter>>,
    pub movement: Move,
}

#[derive(Clone, Debug)]
pub struct Transition {
    pub to: StateId,
    /// One for each tape.
    pub labels: Vec<Label>,
    /// What it reads on the first tape.
    pub span: Span,
}

/// Reads labels, and numbers their characters.
pub struct Labels {
    pub tapes: usize,
    pub texts: NameTable,
}

impl Labels {
    pub fn cell(&self, letter: Option<Letter>, symbols: &mut TapeSymbols) -> Cell {
        letter.map_or(Cell::BLANK, |letter| symbols.intern(self.texts.get(letter)))
    }

    pub fn transition(
        &mut self,
        reader: &mut JffReader<'_>,
        graph: &Graph<'_>,
        edge: &Edge<'_>,
    ) -> Option<Transition> {
        let [reads, writes, moves] =
            ["read", "write", "move"].map(|name| self.fields(reader, edge.element, name));
        let only_reads = edge.element.attribute("block") == Some("true");
        let owner = || graph.describe(edge);
        let mut labels = Vec::new();
        for ((read, write), movement) in reads.iter().zip(&writes).zip(&moves) {
            let pattern = self.pattern(reader, read, &owner);
            let (written, movement) = match only_reads {
                true => (Some(None), Some(Move::Stay)),
                false => (self.written(reader, write, &owner), direction(reader, movement, &owner)),
            };
            labels.push(pattern.zip(written).zip(movement).map(|((read, write), movement)| Label {
                read,
                write,
                movement,
            }));
        }
        Some(Transition {
            to: edge.to,
            labels: labels.into_iter().collect::<Option<_>>()?,
            span: reads[0].span,
        })
    }

    /// The field of this name for each tape.
    fn fields<'a>(
        &self,
        reader: &mut JffReader<'_>,
        transition: Node<'a, 'a>,
        name: &'static str,
    ) -> Vec<Field<'a>> {
        let mut fields = vec![Field { text: "".into(), span: reader.opening(transition) }; self.tapes];
        for element in children(transition, name) {
            let tape = element.attribute("tape").filter(|tape| !tape.is_empty()).unwrap_or("1");
            match tape.trim().parse::<usize>().ok().and_then(|tape| fields.get_mut(tape.checked_sub(1)?)) {
                Some(field) => *field = reader.text_of(element),
                None => reader.report(
                    malformed(format!("there is no tape `{tape}`"))
                        .at(
                            reader.opening(element),
                            format!("this machine has {}", wording::count(self.tapes, "tape")),
                        )
                        .note("`<tapes>` gives their number, and they are counted from 1"),
                ),
            }
        }
        fields
    }

    fn letter(&mut self, text: &str) -> Option<Letter> {
        (!text.is_empty() && text != BLANK).then(|| self.texts.intern(text))
    }

    fn pattern(
        &mut self,
        reader: &mut JffReader<'_>,
        field: &Field<'_>,
        owner: &dyn Fn() -> String,
    ) -> Option<Pattern> {
        let text = &*field.text;
        if text == "~" {
            return Some(Pattern::Any);
        }
        if let Some(excluded) = text.strip_prefix('!').filter(|_| !text.contains('}')) {
            let first = excluded.graphemes(true).next().unwrap_or_default();
            if first != excluded {
                let warning = suspicious(format!("{} reads every symbol but `{first}`", owner()));
                reader.report(warning.at(field.span, "JFLAP looks only at the first character after `!`"));
            }
            return Some(Pattern::Not(self.letter(first)));
        }
        if text.is_empty() || is_one_character(text) {
            reader.warn_of_typed_nothing(field, owner, "the blank");
            return Some(Pattern::Symbol(self.letter(text)));
        }
        if let Some((list, variable)) = text.split_once('}') {
            let (items, variable) = (list.split(',').map(str::trim), variable.trim());
            if items.clone().chain([variable]).all(is_one_character) && !text.contains('!') {
                let mut letters: Vec<_> = items.map(|item| self.letter(item)).collect();
                letters.sort_unstable();
                letters.dedup();
                return Some(Pattern::Store(letters, self.texts.intern(variable)));
            }
        }
        reader.fail(
            Diagnostic::error(Code::MalformedRule, format!("{} cannot read `{text}`", owner()))
                .at(field.span, "expected one character")
                .note("a Turing machine also reads `~` (any symbol), `!x` (any but `x`) and `a,b}w` (either, stored in `w`)"),
        )
    }

    fn written(
        &mut self,
        reader: &mut JffReader<'_>,
        field: &Field<'_>,
        owner: &dyn Fn() -> String,
    ) -> Option<Option<Option<Letter>>> {
        if !field.text.is_empty() && !is_one_character(&field.text) {
            let error =
                Diagnostic::error(Code::MalformedRule, format!("{} cannot write `{}`", owner(), field.text));
            return reader.fail(error.at(field.span, "expected one character"));
        }
        reader.warn_of_typed_nothing(field, owner, "the blank");
        Some((field.text != "~").then(|| self.letter(&field.text)))
    }
}

fn direction(reader: &mut JffReader<'_>, field: &Field<'_>, owner: &dyn Fn() -> String) -> Option<Move> {
    if field.text.is_empty() {
        reader
            .report(suspicious(format!("{} has no move", owner())).at(field.span, "JFLAP then moves right"));
        return Some(Move::Right);
    }
    [Move::Left, Move::Right, Move::Stay].into_iter().find(|way| way.letter() == field.text).or_else(|| {
        let error =
            Diagnostic::error(Code::MalformedRule, format!("{} cannot move `{}`", owner(), field.text));
        reader.fail(error.at(field.span, "expected `L`, `R` or `S`"))
    })
}
