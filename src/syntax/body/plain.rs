//! A short cut past the generated parser, for lines of plain words. Programs write those by the million.
//! Tests hold it to the grammar.

use super::builder::Builder;
use super::{Production, Row, Term, Token, TokenKind, Transition};

/// Whether it is a word that no sign could be cut out of, and that stands for a result.
#[inline(always)]
fn is_plain(token: &Token<'_>) -> bool {
    let is_doubtful = |byte: u8| matches!(byte, b'(' | b'*' | b'/' | 0x80..);
    match token.kind {
        TokenKind::Item => {
            !token.text.bytes().any(is_doubtful) || !token.text.contains(['(', '*', '/', '∀', '∅'])
        }
        _ => token.is_word(),
    }
}

/// The terms of every token, or with a step of 2, of those between the commas.
#[inline(always)]
fn terms<'s>(tokens: &[Token<'s>], step: usize) -> Vec<Term<'s>> {
    // This loop is cheaper than `collect`, which shows in a million rules.
    let mut terms = Vec::with_capacity(tokens.len().div_ceil(step));
    let mut at = 0;
    while let Some(token) = tokens.get(at) {
        terms.push(Term::Word(token.as_word()));
        at += step;
    }
    terms
}

/// `word, word… -> word, word…`
#[inline]
pub fn transition<'s>(tokens: &[Token<'s>]) -> Option<Transition<'s>> {
    let is_fields = |tokens: &[Token<'s>]| match tokens.as_chunks() {
        (pairs, [last]) => {
            is_plain(last)
                && pairs.iter().all(|[word, comma]| is_plain(word) && comma.kind == TokenKind::Comma)
        }
        _ => false,
    };
    let arrow = tokens.iter().position(|token| token.kind == TokenKind::Arrow).filter(|&arrow| arrow > 1)?;
    let (left, right) = (&tokens[..arrow], &tokens[arrow + 1..]);
    (is_fields(left) && is_fields(right)).then(|| Transition::new(terms(left, 2), vec![terms(right, 2)]))
}

/// `word -> words | words…`
pub fn production<'s>(tokens: &[Token<'s>]) -> Option<Production<'s>> {
    let [left, Token { kind: TokenKind::Arrow, .. }, right @ ..] = tokens else { return None };
    let is_bar = |token: &Token<'_>| token.kind == TokenKind::Bar;
    (left.is_word() && right.iter().all(|token| token.is_word() || is_bar(token))).then_some(())?;
    let (build, mut end) = (Builder { kind: None, tokens }, 1);
    let alternative = |words: &[Token<'s>]| {
        let sign = end;
        end += 1 + words.len();
        build.alternative(sign, sign + 1, words.len())
    };
    Some(Production {
        left: build.alternative(1, 0, 1),
        alternatives: right.split(is_bar).map(alternative).collect(),
    })
}

/// A row with no marks.
#[inline]
pub fn row<'s>(tokens: &[Token<'s>]) -> Option<Row<'s>> {
    let (state, cells) = tokens.split_first().filter(|_| tokens.iter().all(is_plain))?;
    Some(Row {
        start: None,
        accepts: false,
        state: Term::Word(state.as_word()),
        cells: terms(cells, 1),
        comma: None,
    })
}
