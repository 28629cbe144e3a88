//! Finds the parentheses of tuples. A tuple starts with a state, so it can only stand where one could.

use super::Token;
use super::TokenKind::{self, *};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// Each value may be a state.
    List,
    /// In a transition. With no fields after its target, that may be the last field of a tuple.
    Rule { ends_in_target: bool },
}

pub fn cut<'s>(tokens: &[Token<'s>], place: Place) -> Vec<Token<'s>> {
    let mut cutter =
        Cutter { tokens: Vec::new(), open: Vec::new(), place, is_after_arrow: false, has_tuple: false };
    for (index, token) in tokens.iter().enumerate() {
        cutter.take(token, tokens.get(index + 1));
    }
    cutter.tokens
}

struct Cutter<'s> {
    tokens: Vec<Token<'s>>,
    /// The parentheses and braces that are open.
    open: Vec<TokenKind>,
    place: Place,
    is_after_arrow: bool,
    has_tuple: bool,
}

impl<'s> Cutter<'s> {
    fn push(&mut self, token: Token<'s>) {
        match token.kind {
            OpenParen | OpenBrace => self.open.push(token.kind),
            CloseParen | CloseBrace => _ = self.open.pop(),
            Arrow | Equals => self.is_after_arrow = true,
            _ => {}
        }
        self.has_tuple |= token.kind == OpenParen;
        self.tokens.push(token);
    }

    fn take(&mut self, token: &Token<'s>, next: Option<&Token<'s>>) {
        if token.kind != Item {
            return self.push(token.clone());
        }
        let text = &*token.text;
        let start = self.opening(text, next);
        (0..start).for_each(|at| self.push(token.part(OpenParen, at..at + 1)));
        let end = text.len() - self.closing(&text[start..], next);
        if start < end {
            self.push(token.part(Item, start..end));
        }
        (end..text.len()).for_each(|at| self.push(token.part(CloseParen, at..at + 1)));
    }

    fn expects_state(&self) -> bool {
        let mut before = self.tokens.iter().rev().take(8).map(|token| token.kind);
        match before.find(|&kind| kind != OpenBrace) {
            _ if self.place == Place::List && !self.open.contains(&OpenParen) => true,
            None | Some(Arrow | DrawnArrow | Equals | Delta | OpenParen | CloseParen) => true,
            Some(Bar) => self.is_after_arrow && self.open.is_empty(),
            Some(Comma) if self.place == (Place::Rule { ends_in_target: true }) && self.has_tuple => true,
            Some(Comma) => before.next() == Some(CloseParen),
            _ => false,
        }
    }

    /// How many tuples a text opens. A name such as `(p)` closes what it opens, unless it follows a tuple.
    fn opening(&self, text: &str, next: Option<&Token<'_>>) -> usize {
        let rest = text.trim_start_matches('(');
        let is_state = |next: &Token<'_>| next.is_word() && next.text != ")" || next.kind == OpenBrace;
        let has_state = if rest.is_empty() { next.is_some_and(is_state) } else { !rest.starts_with(')') };
        if rest.len() == text.len() || !has_state || !self.expects_state() {
            return 0;
        }
        let is_result = self.has_tuple && self.is_after_arrow && self.place != Place::List;
        let unclosed = text.matches('(').count().saturating_sub(text.matches(')').count());
        unclosed.max(usize::from(is_result)).min(text.len() - rest.len())
    }

    /// How many tuples a text closes. In `(q, ))` the first `)` is a symbol, for no field is empty.
    fn closing(&self, text: &str, next: Option<&Token<'_>>) -> usize {
        let rest = text.trim_end_matches(')');
        let begins_field =
            self.tokens.last().is_some_and(|last| matches!(last.kind, Comma | OpenParen | Bar));
        let spare = (text.len() - rest.len()).saturating_sub(usize::from(rest.is_empty() && begins_field));
        let may_go_on =
            next.is_some_and(|next| next.is_word() || matches!(next.kind, Comma | Bar | OpenBrace));
        // Before a comma, the parentheses of a name such as `f(p)` are its own.
        let own = if may_go_on && !rest.starts_with('(') { rest.matches('(').count() } else { 0 };
        let open = self.open.iter().rev().take(spare).take_while(|&&kind| kind == OpenParen).count();
        spare.saturating_sub(own).min(open)
    }
}
