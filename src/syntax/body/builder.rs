//! What the actions of `grammar/body.lalrpop` call.

use super::{Alternative, Form, Production, Row, Term, Token, TokenKind, Transition, Word};
use crate::kinds::Kind;
use crate::source::Span;

pub struct Builder<'t, 's> {
    /// `None` in an `alphabet` statement.
    pub kind: Option<Kind>,
    pub tokens: &'t [Token<'s>],
}

impl<'s> Builder<'_, 's> {
    /// Where the tokens from `start` up to `end` are written.
    pub fn span(&self, start: usize, end: usize) -> Span {
        self.tokens[start].span.to(self.tokens[end - 1].span)
    }

    /// A sign that stands for itself is a bare word.
    #[inline]
    pub fn word(&self, at: usize) -> Word<'s> {
        let token = &self.tokens[at];
        token.word().unwrap_or_else(|| Word::bare(token.text.clone(), token.span))
    }

    pub fn transition(&self, mut left: Vec<Term<'s>>, mut results: Vec<Vec<Term<'s>>>) -> Form<'s> {
        if let [Term::Tuple(fields, _)] = &mut left[..] {
            left = std::mem::take(fields);
        }
        if results.iter().any(|result| result.len() == 1 && is_compound(&result[0])) {
            results = results.into_iter().flat_map(|result| results_in(result, self.kind)).collect();
        }
        Form::Transition(Transition { left, results })
    }

    pub fn row(&self, marks: Vec<usize>, state: Term<'s>, cells: Vec<Result<Term<'s>, Span>>) -> Row<'s> {
        let mark = |kind| marks.iter().map(|&at| &self.tokens[at]).rfind(|mark| mark.kind == kind);
        Row {
            start: mark(TokenKind::Arrow).map(|arrow| arrow.span),
            accepts: mark(TokenKind::Star).is_some(),
            state,
            comma: cells.iter().find_map(|cell| cell.as_ref().err().copied()),
            cells: cells.into_iter().filter_map(Result::ok).collect(),
        }
    }

    pub fn production(
        &self,
        left: Vec<usize>,
        arrow: usize,
        first: Vec<usize>,
        mut alternatives: Vec<Alternative<'s>>,
    ) -> Form<'s> {
        alternatives.insert(0, self.alternative(arrow, first));
        Form::Production(Production { left: self.alternative(arrow, left), alternatives })
    }

    pub fn alternative(&self, sign: usize, symbols: Vec<usize>) -> Alternative<'s> {
        let kind = |at: usize| self.tokens[at].kind;
        let is_stray = |&at: &usize| !self.tokens[at].is_word() && kind(at) != TokenKind::Comma;
        Alternative {
            words: symbols.iter().filter(|at| !is_stray(at)).map(|&at| self.word(at)).collect(),
            sign: self.tokens[sign].span,
            stray: symbols.iter().find(|at| is_stray(at)).map(|&at| self.tokens[at].clone()),
            is_empty_set: symbols
                .iter()
                .map(|&at| kind(at))
                .eq([TokenKind::OpenBrace, TokenKind::CloseBrace]),
        }
    }
}

fn is_compound(term: &Term<'_>) -> bool {
    term.word().is_none_or(|word| word.is("∅"))
}

/// The results that one stands for: `(q, A)` is `q, A`, a set of them is several, and `∅` is none.
/// Where a result is only a state, a set is left for the reader of states.
pub fn results_in<'s>(mut result: Vec<Term<'s>>, kind: Option<Kind>) -> Vec<Vec<Term<'s>>> {
    let is_only_a_state = kind.is_none_or(|kind| kind.fields().1.is_empty());
    let is_tuple = |term: &Term<'_>| matches!(term, Term::Tuple(..));
    match &mut result[..] {
        _ if is_only_a_state => vec![result],
        [only] if only.is("∅") => Vec::new(),
        [Term::Tuple(fields, _)] => vec![std::mem::take(fields)],
        [Term::Set(members, _) | Term::Choice(members)] if members.iter().all(is_tuple) => {
            members.drain(..).flat_map(|member| results_in(vec![member], kind)).collect()
        }
        _ => vec![result],
    }
}
