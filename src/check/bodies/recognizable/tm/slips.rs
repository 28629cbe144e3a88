//! Whole rules in the notation of a textbook or another tool. Read field by field, they would get a
//! complaint that is beside the point.

use super::Draft;
use super::fields::movement;
use crate::diagnostic::Diagnostic;
use crate::syntax::body::{Line, Token, TokenKind, span_of, split};

impl Draft<'_> {
    pub(super) fn slip_of_notation(&self, line: &Line<'_>) -> Option<Diagnostic> {
        let arrow = line.tokens.iter().position(|token| token.kind == TokenKind::Arrow)?;
        let (left, right) = (&line.tokens[..arrow], &line.tokens[arrow + 1..]);
        let fields = |tokens| split(tokens, TokenKind::Comma).count();
        let error =
            |message: &str, tokens, label: &str| self.shape.error(message, span_of(tokens, line.span), label);
        let tapes = self.machine.tapes;
        if line.fault.is_some() {
            None
        } else if ends_in_a_closed_move(right) {
            Some(error("a rule has no parentheses", &line.tokens, "written as tuples").help("leave them out"))
        } else if tapes > 1 && fields(left) == tapes + 1 && !left.iter().any(is_brace) {
            let error = error("the tapes are separated by commas here", left, "a field for each tape");
            Some(error.help("separate the tapes with spaces, and only the fields with commas"))
        } else if let [state, comma, write, bar, _, ..] = right
            && (comma.kind, bar.kind) == (TokenKind::Comma, TokenKind::Bar)
            && state.is_value()
            && movement(write).is_none()
            && right.last().and_then(movement).is_some()
            && fields(right) == 3
        {
            let error = error("a rule writes one symbol on a tape", &right[2..5], "a choice of symbols");
            Some(error.help("to keep what was read, leave the symbol out or write `same`"))
        } else {
            None
        }
    }
}

fn is_brace(token: &Token<'_>) -> bool {
    token.kind == TokenKind::OpenBrace
}

/// Whether the last item is `L)`, `R)` or `S)`, perhaps before the brace that closes a set of results.
fn ends_in_a_closed_move(tokens: &[Token<'_>]) -> bool {
    let last = tokens.iter().rfind(|token| token.kind != TokenKind::CloseBrace);
    last.is_some_and(|last| ["L)", "R)", "S)"].iter().any(|closed| last.is_item(closed)))
}
