//! The fields of a Turing machine's rule, each with an item for every tape.

use super::{Draft, PerTape};
use crate::check::bodies::Findings;
use crate::check::bodies::rules::{Field, span_of_fields};
use crate::check::bodies::symbols::{range, spelled_out, with_ranges_joined};
use crate::check::mentions::Role;
use crate::diagnostic::{Diagnostic, wording};
use crate::source::Span;
use crate::syntax::ast::Kind;
use crate::syntax::body::{Token, TokenKind, span_of, split};
use crate::theory::turing::{Cell, Move, Read, is_blank_spelling};

impl Draft<'_> {
    /// The alternatives of a field that reads, each with its choices for each tape.
    pub(super) fn reads(
        &mut self,
        field: Field<'_, '_>,
        findings: &mut Findings,
    ) -> Option<Vec<PerTape<Vec<Read>>>> {
        let whole = span_of_fields(&[field]);
        let errors_before = findings.diagnostics.error_count();
        let mut alternatives = Vec::new();
        for alternative in split(&with_ranges_joined(field), TokenKind::Bar) {
            let groups = groups(alternative);
            if groups.len() != self.machine.tapes {
                findings.push(self.not_one_for_each_tape(
                    "symbol to read",
                    groups.len(),
                    span_of(alternative, whole),
                ));
                return None;
            }
            let mut tapes = PerTape::new();
            for group in groups {
                let choices = self.shape.choices(group, "symbol", findings)?;
                tapes.push(choices.iter().flat_map(|choice| self.read(choice, findings)).collect());
            }
            alternatives.push(tapes);
        }
        (findings.diagnostics.error_count() == errors_before).then_some(alternatives)
    }

    fn read(&mut self, token: &Token<'_>, findings: &mut Findings) -> Vec<Read> {
        match self.keyword(token) {
            Some("any" | "Σ") => vec![Read::Any],
            Some("other") => vec![Read::Other],
            Some("∅") => Vec::new(),
            Some("same") => {
                let error = self.shape.error("`same` can only be written", token.span, "a rule reads here");
                findings.push(error.help("to read whatever is there, write `any`").fix(token.span, "any"));
                Vec::new()
            }
            _ => spelled_out(token, findings)
                .filter_map(|symbol| self.cell(&symbol, findings))
                .map(Read::Cell)
                .collect(),
        }
    }

    pub(super) fn writes(
        &mut self,
        field: Field<'_, '_>,
        findings: &mut Findings,
    ) -> Option<PerTape<Option<Cell>>> {
        let whole = span_of_fields(&[field]);
        if field.iter().any(|token| !token.is_value() || range(token).is_some()) {
            let error = self.shape.error("a rule writes one symbol on a tape", whole, "not a single symbol");
            findings.push(error.help("a choice is between whole results, as in `q, a, R | q, b, R`"));
            return None;
        }
        if field.len() != self.machine.tapes {
            findings.push(self.not_one_for_each_tape("symbol to write", field.len(), whole));
            return None;
        }
        let write = |token: &Token<'_>| match self.keyword(token) {
            Some("same") => Some(None),
            Some(wildcard @ ("any" | "Σ" | "other")) => {
                let error = self.shape.error(
                    format!("`{wildcard}` can only be read"),
                    token.span,
                    "a rule writes here",
                );
                findings.push(error.help("to leave the cell as it is, write `same`").fix(token.span, "same"));
                None
            }
            _ => self.cell(token, findings).map(Some),
        };
        field.iter().map(write).collect()
    }

    /// `written` is the field before, if the rule has one for what it writes.
    pub(super) fn moves(
        &self,
        field: Field<'_, '_>,
        written: Option<Field<'_, '_>>,
        findings: &mut Findings,
    ) -> Option<PerTape<Move>> {
        findings.push(match field.iter().find(|token| movement(token).is_none()) {
            None if field.len() == self.machine.tapes => return field.iter().map(movement).collect(),
            None => self.not_one_for_each_tape("move", field.len(), span_of_fields(&[field])),
            Some(stranger) => self.not_a_move(stranger, field, written),
        });
        None
    }

    fn not_a_move(
        &self,
        token: &Token<'_>,
        field: Field<'_, '_>,
        written: Option<Field<'_, '_>>,
    ) -> Diagnostic {
        let error = self.shape.error(
            format!("`{}` is not a move", token.text),
            token.span,
            "expected `L`, `R` or `S`",
        );
        let meant = match token.text.to_lowercase().as_str() {
            "l" | "left" | "←" | "<" | "-1" => Some("L"),
            "r" | "right" | "→" | ">" | "+1" => Some("R"),
            "s" | "stay" | "n" | "none" | "-" => Some("S"),
            _ => None,
        };
        let is_moves = |tokens: &[Token<'_>]| tokens.iter().all(|token| movement(token).is_some());
        let end = span_of_fields(&[field]).after();
        match (written, meant) {
            _ if token.text.len() == self.machine.tapes
                && token.text.chars().all(|letter| "LRS".contains(letter))
                && token.text.len() > 1 =>
            {
                error.suggest(
                    token.span,
                    Some(token.text.chars().map(String::from).collect::<Vec<_>>().join(" ")),
                )
            }
            (_, Some(meant)) => error.suggest(token.span, Some(meant)),
            (Some(written), _) if is_moves(written) => {
                error.help("the next state comes first, then the symbol to write, and the move last")
            }
            (None, _) if field.len() > 1 && is_moves(&field[field.len() / 2..]) => {
                error.help("put a comma before the move")
            }
            (None, _) => self
                .shape
                .error("this rule has no move", token.span, "expected `L`, `R` or `S` at the end")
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
    fn keyword<'t>(&self, token: &'t Token<'_>) -> Option<&'t str> {
        let is_taken = self.is_declared(&token.text) && !self.quoted.contains(&*token.text);
        (token.kind == TokenKind::Item && !is_taken).then_some(&token.text)
    }

    fn is_declared(&self, text: &str) -> bool {
        self.machine.blank.as_deref() == Some(text)
            || self.machine.alphabet.as_ref().is_some_and(|it| it.find(text).is_some())
    }

    fn cell(&mut self, token: &Token<'_>, findings: &mut Findings) -> Option<Cell> {
        let is_bare = token.kind == TokenKind::Item;
        if self.machine.blank.as_deref() == Some(&token.text) || is_bare && is_blank_spelling(&token.text) {
            return Some(Cell::BLANK);
        }
        if token.text.is_empty() || token.is_epsilon(|text| self.is_declared(text)) {
            findings.push(
                self.shape
                    .error("a cell of the tape cannot hold the empty word", token.span, "the empty word")
                    .help("the blank is `_`; `any` reads whatever is there, and `same` leaves it")
                    .fix(token.span, "_"),
            );
            return None;
        }
        findings.mention(Role::Symbol, &token.text, token.span);
        self.spellings.add(&token.text, is_bare.then_some(token.span));
        Some(self.machine.symbols.intern(&token.text))
    }
}

pub(super) fn movement(token: &Token<'_>) -> Option<Move> {
    [Move::Left, Move::Right, Move::Stay].into_iter().find(|it| token.is_item(it.letter()))
}

/// The tokens one by one, but those in braces together.
fn groups<'t, 's>(mut tokens: &'t [Token<'s>]) -> Vec<&'t [Token<'s>]> {
    let mut groups = Vec::new();
    while let Some(first) = tokens.first() {
        let length = match first.kind {
            TokenKind::OpenBrace => tokens
                .iter()
                .position(|it| it.kind == TokenKind::CloseBrace)
                .map_or(tokens.len(), |at| at + 1),
            _ => 1,
        };
        let (group, rest) = tokens.split_at(length);
        groups.push(group);
        tokens = rest;
    }
    groups
}
