//! The fields of a Turing machine's rule, each with an item for every tape.

use super::{Choices, Draft, PerTape};
use crate::declare::symbols::{spelled_out, unknown_symbol};
use crate::declare::{Findings, Role};
use crate::diagnostic::{Diagnostic, wording};
use crate::kinds::Kind;
use crate::source::Span;
use crate::syntax::body::{Term, Word};
use crate::theory::turing::{Cell, Move, Read, is_blank_spelling};

impl Draft {
    /// The alternatives of a field that reads, each with its choices for each tape.
    pub(super) fn alternatives(
        &mut self,
        field: &Term<'_>,
        findings: &mut Findings,
    ) -> Option<Vec<PerTape<Choices>>> {
        let errors_before = findings.diagnostics.error_count();
        let mut alternatives = Vec::new();
        for alternative in
            if let Term::Choice(choices) = field { choices } else { std::slice::from_ref(field) }
        {
            let groups = alternative.parts();
            if groups.len() != self.machine.tapes {
                findings.push(self.not_one_for_each_tape("symbol to read", groups.len(), alternative.span()));
                return None;
            }
            let mut tapes = PerTape::new();
            for group in groups {
                let choices = self.shape.choices(group, "symbol", findings)?;
                let mut reads = Choices::new();
                choices.iter().for_each(|choice| self.read(choice, &mut reads, findings));
                tapes.push(reads);
            }
            alternatives.push(tapes);
        }
        (findings.diagnostics.error_count() == errors_before).then_some(alternatives)
    }

    fn read(&mut self, word: &Word<'_>, reads: &mut Choices, findings: &mut Findings) {
        match self.keyword(word) {
            Some("any" | "Σ") => reads.push(Read::Any),
            Some("other") => reads.push(Read::Other),
            Some("∅") => {}
            Some("same") => {
                let error = self.shape.error("`same` can only be written", word.span, "a rule reads here");
                findings.push(error.help("to read whatever is there, write `any`").fix(word.span, "any"));
            }
            _ => reads.extend(
                spelled_out(word, findings).filter_map(|symbol| self.cell(&symbol, findings)).map(Read::Cell),
            ),
        }
    }

    pub(super) fn writes(
        &mut self,
        field: &Term<'_>,
        findings: &mut Findings,
    ) -> Option<PerTape<Option<Cell>>> {
        let words = field.parts().iter().map(|part| part.word().filter(|word| word.range().is_none()));
        let (whole, Some(field)) = (field.span(), words.collect::<Option<PerTape<_>>>()) else {
            let whole = field.span();
            let error = self.shape.error("a rule writes one symbol on a tape", whole, "not a single symbol");
            findings.push(error.help("a choice is between whole results, as in `q, a, R | q, b, R`"));
            return None;
        };
        if field.len() != self.machine.tapes {
            findings.push(self.not_one_for_each_tape("symbol to write", field.len(), whole));
            return None;
        }
        let write = |word: &Word<'_>| match self.keyword(word) {
            Some("same") => Some(None),
            Some(wildcard @ ("any" | "Σ" | "other")) => {
                let error = self.shape.error(
                    format!("`{wildcard}` can only be read"),
                    word.span,
                    "a rule writes here",
                );
                findings.push(error.help("to leave the cell as it is, write `same`").fix(word.span, "same"));
                None
            }
            _ => self.cell(word, findings).map(Some),
        };
        field.into_iter().map(write).collect()
    }

    /// `written` is the field before, if the rule has one for what it writes.
    pub(super) fn moves(
        &self,
        field: &Term<'_>,
        written: Option<&Term<'_>>,
        findings: &mut Findings,
    ) -> Option<PerTape<Move>> {
        let parts = field.parts();
        findings.push(match parts.iter().find(|part| movement(part).is_none()) {
            None if parts.len() == self.machine.tapes => return parts.iter().map(movement).collect(),
            None => self.not_one_for_each_tape("move", parts.len(), field.span()),
            Some(Term::Word(stranger)) => self.not_a_move(stranger, field, written),
            Some(other) => self.shape.error("expected one move", other.span(), "not `L`, `R` or `S`"),
        });
        None
    }

    fn not_a_move(&self, word: &Word<'_>, field: &Term<'_>, written: Option<&Term<'_>>) -> Diagnostic {
        let error =
            self.shape.error(format!("`{}` is not a move", word.text), word.span, "expected `L`, `R` or `S`");
        let meant = match word.text.to_lowercase().as_str() {
            "l" | "left" | "←" | "<" | "-1" => Some("L"),
            "r" | "right" | "→" | ">" | "+1" => Some("R"),
            "s" | "stay" | "n" | "none" | "-" => Some("S"),
            _ => None,
        };
        let is_moves = |parts: &[Term<'_>]| parts.iter().all(|part| movement(part).is_some());
        let (end, field) = (field.span().after(), field.parts());
        match (written, meant) {
            _ if word.text.len() == self.machine.tapes
                && word.text.chars().all(|letter| "LRS".contains(letter))
                && word.text.len() > 1 =>
            {
                error.suggest(
                    word.span,
                    Some(word.text.chars().map(String::from).collect::<Vec<_>>().join(" ")),
                )
            }
            (_, Some(meant)) => error.suggest(word.span, Some(meant)),
            (Some(written), _) if is_moves(written.parts()) => {
                error.help("the next state comes first, then the symbol to write, and the move last")
            }
            (None, _) if field.len() > 1 && is_moves(&field[field.len() / 2..]) => {
                error.help("put a comma before the move")
            }
            (None, _) => self
                .shape
                .error("this rule has no move", word.span, "expected `L`, `R` or `S` at the end")
                .help("add the move after the symbol to write; `S` stays in place")
                .fix(end, format!(", {}", vec!["S"; self.machine.tapes].join(" "))),
            _ => error.help("`L` goes left, `R` goes right, and `S` stays in place"),
        }
    }

    fn not_one_for_each_tape(&self, what: &str, found: usize, span: Span) -> Diagnostic {
        let tapes = self.machine.tapes;
        let label = format!("found {}", wording::count(found, "item"));
        if tapes > 1 {
            let error =
                self.shape.error(format!("expected one {what} for each of the {tapes} tapes"), span, label);
            return error
                .help("separate the tapes with spaces; a choice is between whole groups, as in `a a | b b`");
        }
        let error = self.shape.error(format!("expected one {what}"), span, label);
        match found {
            0 => error,
            _ if self.shape.kind == Kind::Lba => error.note("an lba has one tape"),
            _ => error.help(format!(
                "for a machine with {found} tapes, add `tapes: {found}`; for a choice, write `|` between the symbols"
            )),
        }
    }

    /// The text of an unquoted item that no setting has made a symbol or the blank, unless in quotes.
    fn keyword<'t>(&self, word: &'t Word<'_>) -> Option<&'t str> {
        let is_taken = self.is_declared(&word.text) && !self.quoted.contains(&*word.text);
        (word.is_bare() && !is_taken).then_some(&word.text)
    }

    fn is_declared(&self, text: &str) -> bool {
        self.machine.blank.as_deref() == Some(text)
            || self.machine.alphabet.as_ref().is_some_and(|it| it.find(text).is_some())
    }

    fn cell(&mut self, word: &Word<'_>, findings: &mut Findings) -> Option<Cell> {
        let is_bare = word.is_bare();
        if self.machine.blank.as_deref() == Some(&word.text) || is_bare && is_blank_spelling(&word.text) {
            return Some(Cell::BLANK);
        }
        if word.text.is_empty() || word.is_epsilon(|text| self.is_declared(text)) {
            findings.push(
                self.shape
                    .error("a cell of the tape cannot hold the empty word", word.span, "the empty word")
                    .help("the blank is `_`; `any` reads whatever is there, and `same` leaves it")
                    .fix(word.span, "_"),
            );
            return None;
        }
        if let Some(declared) = &self.tape_alphabet
            && declared.symbols.find(&word.text).is_none()
            && !self.is_declared(&word.text)
            && !self.machine.symbols.find(&word.text).is_some_and(|cell| self.machine.is_marker(cell))
        {
            findings.push(unknown_symbol(&word.text, word.span, declared));
            return None;
        }
        findings.mention(Role::Symbol, &word.text, word.span);
        self.spellings.add(&word.text, is_bare.then_some(word.span));
        Some(self.machine.symbols.intern(&word.text))
    }
}

pub(super) fn movement(word: &Term<'_>) -> Option<Move> {
    [Move::Left, Move::Right, Move::Stay].into_iter().find(|it| word.is(it.letter()))
}
