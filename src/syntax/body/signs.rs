//! Cuts signs out of items. A parenthesis or a star is an ordinary symbol in most places, as in
//! `p, (, ε -> p, (`, so only its place in the line can make it a sign.

use super::{Token, TokenKind};

/// The tokens of a row, with its stars as marks.
pub fn in_row<'s>(tokens: &[Token<'s>]) -> Vec<Token<'s>> {
    let marks =
        tokens.iter().take_while(|token| token.kind == TokenKind::Arrow || token.is_item("*")).count();
    let mut cut = Vec::with_capacity(tokens.len() + 1);
    for (index, token) in tokens.iter().enumerate() {
        if index <= marks && token.kind == TokenKind::Item && token.text.starts_with('*') {
            cut.push(token.part(TokenKind::Star, 0..1));
            cut.extend((token.text.len() > 1).then(|| token.part(TokenKind::Item, 1..token.text.len())));
        } else {
            cut.push(token.clone());
        }
    }
    cut
}

/// The tokens of a transition, with the parentheses of its tuples, if it has any.
pub fn in_transition<'s>(tokens: &[Token<'s>]) -> Option<Vec<Token<'s>>> {
    if !tokens.iter().any(|token| token.kind == TokenKind::Item && token.text.contains('(')) {
        return None;
    }
    let mut cutter = Cutter::default();
    for (index, token) in tokens.iter().enumerate() {
        cutter.take(token, tokens.get(index + 1));
    }
    cutter.tokens.iter().any(|token| token.kind == TokenKind::OpenParen).then_some(cutter.tokens)
}

#[derive(Default)]
struct Cutter<'s> {
    tokens: Vec<Token<'s>>,
    /// The parentheses and braces that are open.
    open: Vec<TokenKind>,
    is_after_arrow: bool,
}

impl<'s> Cutter<'s> {
    fn push(&mut self, token: Token<'s>) {
        match token.kind {
            TokenKind::OpenParen | TokenKind::OpenBrace => self.open.push(token.kind),
            TokenKind::CloseParen | TokenKind::CloseBrace => _ = self.open.pop(),
            TokenKind::Arrow => self.is_after_arrow = true,
            _ => {}
        }
        self.tokens.push(token);
    }

    fn take(&mut self, token: &Token<'s>, next: Option<&Token<'s>>) {
        if token.kind != TokenKind::Item {
            return self.push(token.clone());
        }
        let text = &*token.text;
        let mut start = 0;
        if self.tokens.is_empty()
            && let Some(name) = ["δ", "delta"].into_iter().find(|&name| text.split('(').next() == Some(name))
            && (text.len() > name.len() || next.is_some_and(|next| next.text.starts_with('(')))
        {
            start = name.len();
            self.push(token.part(TokenKind::Delta, 0..start));
        }
        for _ in 0..self.opening(&text[start..], next) {
            self.push(token.part(TokenKind::OpenParen, start..start + 1));
            start += 1;
        }
        let end = text.len() - self.closing(&text[start..], next);
        if start < end {
            self.push(token.part(TokenKind::Item, start..end));
        }
        (end..text.len()).for_each(|at| self.push(token.part(TokenKind::CloseParen, at..at + 1)));
    }

    /// A tuple starts with a state, so it can only stand where one could.
    fn expects_state(&self) -> bool {
        let mut before = self.tokens.iter().rev().map(|token| token.kind);
        match before.find(|&kind| kind != TokenKind::OpenBrace) {
            None | Some(TokenKind::Arrow | TokenKind::Delta | TokenKind::OpenParen) => true,
            Some(TokenKind::Bar) => self.is_after_arrow && self.open.is_empty(),
            Some(TokenKind::Comma) => before.next() == Some(TokenKind::CloseParen),
            _ => false,
        }
    }

    /// How many tuples a text opens. A name such as `(p)` closes what it opens.
    fn opening(&self, text: &str, next: Option<&Token<'_>>) -> usize {
        let rest = text.trim_start_matches('(');
        let has_state =
            !rest.is_empty() || next.is_some_and(|it| it.is_word() || it.kind == TokenKind::OpenBrace);
        let unclosed = text.matches('(').count().saturating_sub(text.matches(')').count());
        if has_state && self.expects_state() { unclosed.min(text.len() - rest.len()) } else { 0 }
    }

    /// How many tuples a text closes. In `(q, ))` the first `)` is a symbol, for no field is empty.
    fn closing(&self, text: &str, next: Option<&Token<'_>>) -> usize {
        let open = self.open.iter().rev().take_while(|&&kind| kind == TokenKind::OpenParen).count();
        let rest = text.trim_end_matches(')');
        let begins_field = self.tokens.last().is_some_and(|last| {
            matches!(last.kind, TokenKind::Comma | TokenKind::OpenParen | TokenKind::Bar)
        });
        let spare = (text.len() - rest.len()).saturating_sub(usize::from(rest.is_empty() && begins_field));
        let must_close =
            next.is_none_or(|next| matches!(next.kind, TokenKind::Arrow | TokenKind::CloseBrace));
        // Before a comma, the parentheses of a name such as `f(p)` are its own.
        let own = if must_close || rest.starts_with('(') { 0 } else { rest.matches('(').count() };
        spare.saturating_sub(own).min(open)
    }
}
