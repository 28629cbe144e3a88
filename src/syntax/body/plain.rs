//! A short cut past the generated parser, for lines of single words. Programs write those by the million.
//! A test holds it to the grammar.

use super::{Row, Term, Token, TokenKind, Transition};

/// The word, unless a sign could be cut out of it or it stands for no result.
#[inline]
fn term<'s>(token: &Token<'s>) -> Option<Term<'s>> {
    let may_hide_sign = |character| matches!(character, '(' | '*' | '/' | '∀' | '∅');
    token.word().filter(|word| !word.is_bare() || !word.text.contains(may_hide_sign)).map(Term::Word)
}

/// `word, word… -> word, word…`
#[inline]
pub fn transition<'s>(tokens: &[Token<'s>]) -> Option<Transition<'s>> {
    let fields = |tokens: &[Token<'s>]| {
        let mut fields = Vec::with_capacity(tokens.len().div_ceil(2));
        for pair in tokens.chunks(2) {
            pair.get(1).is_none_or(|comma| comma.kind == TokenKind::Comma).then_some(())?;
            fields.push(term(&pair[0])?);
        }
        (tokens.len() % 2 == 1).then_some(fields)
    };
    let arrow = tokens.iter().position(|token| token.kind == TokenKind::Arrow).filter(|&arrow| arrow > 1)?;
    Some(Transition::new(fields(&tokens[..arrow])?, vec![fields(&tokens[arrow + 1..])?]))
}

/// A row with no marks.
#[inline]
pub fn row<'s>(tokens: &[Token<'s>]) -> Option<Row<'s>> {
    let (state, rest) = tokens.split_first()?;
    let mut cells = Vec::with_capacity(rest.len());
    for token in rest {
        cells.push(term(token)?);
    }
    Some(Row { start: None, accepts: false, state: term(state)?, cells, comma: None })
}
