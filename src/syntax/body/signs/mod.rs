//! Cuts signs out of items. A parenthesis, a slash or `=` is an ordinary symbol in most places, as in
//! `p, (, ε -> p, (`, so only its place in the line can make it a sign.

mod parentheses;
mod transitions;

pub use transitions::{in_transitions, is_delta};

use self::parentheses::Place;
use super::Token;
use super::TokenKind::{self, *};
use crate::kinds::Kind;

/// The tokens of a row, with its stars as marks, its tuples, and the slashes before a Mealy machine's outputs.
pub fn in_row<'s>(tokens: &[Token<'s>], kind: Kind) -> Vec<Token<'s>> {
    let marks = tokens.iter().take_while(|token| token.kind == Arrow || token.is_item("*")).count();
    let mut cut = Vec::with_capacity(tokens.len() + 1);
    for (index, token) in tokens.iter().enumerate() {
        let follows_slash = cut.last().is_some_and(|last: &Token<'_>| last.kind == Slash);
        match (token.find('*'), token.find('/')) {
            (Some(0), _) if index <= marks => cut.extend(token.cut_at(0..1, Star)),
            (_, Some(at)) if kind == Kind::Mealy && index > marks && !follows_slash => {
                cut.extend(token.cut_at(at..at + 1, Slash))
            }
            _ => cut.push(token.clone()),
        }
    }
    in_list(&cut).unwrap_or(cut)
}

/// The tokens of a list of states or cells, with the parentheses of its tuples, if it has any and closes them.
pub fn in_list<'s>(tokens: &[Token<'s>]) -> Option<Vec<Token<'s>>> {
    let has_parenthesis = tokens.iter().any(|token| token.kind == Item && token.text.starts_with('('));
    let cut = has_parenthesis.then(|| parentheses::cut(tokens, Place::List))?;
    (depth_after(&cut) == 0).then_some(cut)
}

/// The tokens of a rule under `notation: ebnf`, without the full stop that may end it.
pub fn in_extended<'s>(tokens: &[Token<'s>]) -> Vec<Token<'s>> {
    const OPERATORS: [(char, TokenKind); 7] = [
        ('(', OpenParen),
        (')', CloseParen),
        ('[', OpenBracket),
        (']', CloseBracket),
        ('*', Star),
        ('+', Plus),
        ('?', Question),
    ];
    let mut cut = Vec::new();
    for token in without_full_stop(tokens) {
        let mut start = 0;
        for (at, character) in token.text.char_indices().filter(|_| token.kind == Item) {
            if let Some(&(_, kind)) = OPERATORS.iter().find(|&&(operator, _)| operator == character) {
                cut.extend((start < at).then(|| token.part(Item, start..at)));
                cut.push(token.part(kind, at..at + 1));
                start = at + 1;
            }
        }
        if start == 0 || start < token.text.len() {
            cut.push(token.part(token.kind, start..token.text.len()));
        }
    }
    cut
}

/// Books end a definition as they would a sentence.
pub fn without_full_stop<'s>(tokens: &[Token<'s>]) -> Vec<Token<'s>> {
    let mut tokens = tokens.to_vec();
    if let Some(last) =
        tokens.pop_if(|last| last.kind == Item && last.text.ends_with('.') && !last.text.ends_with(".."))
    {
        tokens.extend((last.text.len() > 1).then(|| last.part(Item, 0..last.text.len() - 1)));
    }
    tokens
}

/// By how much a token deepens the brackets.
pub fn nesting(token: &Token<'_>) -> isize {
    match token.kind {
        OpenBrace | OpenParen | OpenBracket => 1,
        CloseBrace | CloseParen | CloseBracket => -1,
        _ => 0,
    }
}

fn depth_after(tokens: &[Token<'_>]) -> isize {
    tokens.iter().map(nesting).sum()
}

/// The indexes of the commas that are outside all brackets.
fn outer_commas(tokens: &[Token<'_>]) -> Vec<usize> {
    let mut depth = 0;
    let is_outer_comma = |&at: &usize| {
        depth += nesting(&tokens[at]);
        depth == 0 && tokens[at].kind == Comma
    };
    (0..tokens.len()).filter(is_outer_comma).collect()
}
