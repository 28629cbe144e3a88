//! What the actions of `grammar/body.lalrpop` call. Here every spelling becomes the same transition.

use super::{Alternative, Form, Production, Quantifier, Row, Term, Token, TokenKind, Transition, Word};
use crate::kinds::{Field, Kind};
use crate::source::Span;

pub type Spanned<T> = (T, Span);

pub struct Builder<'t, 's> {
    /// `None` where the kind makes no difference.
    pub kind: Option<Kind>,
    pub tokens: &'t [Token<'s>],
}

impl<'s> Builder<'_, 's> {
    /// Where the tokens from `start` up to `end` are written.
    pub fn span(&self, start: usize, end: usize) -> Span {
        self.tokens[start].span.to(self.tokens[end - 1].span)
    }

    pub fn word(&self, at: usize) -> Word<'s> {
        self.tokens[at].as_word()
    }

    fn fields(&self) -> (&'static [Field], &'static [Field]) {
        self.kind.map_or((&[], &[]), Kind::fields)
    }

    /// The transitions of a line. A `∀` holds for all those since the last one.
    pub fn line(
        &self,
        groups: Vec<(Spanned<Vec<Transition<'s>>>, Vec<Quantifier<'s>>)>,
    ) -> Vec<Spanned<Transition<'s>>> {
        let is_plain = self.tokens.iter().all(|token| !token.kind.is_contextual());
        let (mut line, mut bound): (Vec<Spanned<Transition<'s>>>, _) = (Vec::new(), 0);
        for ((rules, span), for_all) in groups {
            line.extend(rules.into_iter().map(|rule| (Transition { is_plain, ..rule }, span)));
            if !for_all.is_empty() {
                line[bound..].iter_mut().for_each(|(rule, _)| rule.for_all = for_all.clone());
                bound = line.len();
            }
        }
        line
    }

    pub fn transition(&self, mut left: Vec<Term<'s>>, results: Vec<Vec<Term<'s>>>) -> Transition<'s> {
        if let [Term::Tuple(fields, _)] = &mut left[..] {
            left = std::mem::take(fields);
        }
        Transition::new(left, results.into_iter().flat_map(|result| results_in(result, self.kind)).collect())
    }

    /// `(p, a, q)`, `((p, a, β), (q, γ))`, or a set of such.
    pub fn tuples(&self, term: Term<'s>) -> Vec<Transition<'s>> {
        let mut fields = match term {
            Term::Set(members, _) | Term::Sequence(members) => {
                return members.into_iter().flat_map(|member| self.tuples(member)).collect();
            }
            Term::Tuple(fields, _) => fields,
            lone => return vec![Transition::new(vec![lone], Vec::new())],
        };
        let on_the_left = match self.kind {
            _ if fields.len() == 2 => 1,
            Some(Kind::Mpda) => fields.len().div_ceil(2),
            _ => (1 + self.fields().0.len()).min(fields.len() - 1),
        };
        let result = fields.split_off(on_the_left);
        vec![self.transition(fields, vec![result])]
    }

    /// An arrow whose label is these runs of fields, with a slash or an arrow between each two.
    pub fn drawn(&self, from: Term<'s>, label: Vec<Vec<Term<'s>>>, to: Term<'s>) -> Vec<Transition<'s>> {
        let (reads, writes) = self.fields();
        let mut runs = label.into_iter().peekable();
        let mut read = runs.next().unwrap_or_default();
        let transition = |mut read: Vec<Term<'s>>, written: Vec<Term<'s>>| {
            // Where one symbol is read, commas part the choices.
            if reads.len() == 1 && read.len() > 1 {
                read = vec![Term::Choice(read.iter().flat_map(Term::choices).cloned().collect())];
            }
            let result = std::iter::once(to.clone()).chain(written).collect();
            Transition::new(std::iter::once(from.clone()).chain(read).collect(), vec![result])
        };
        if runs.peek().is_none() {
            let written =
                read.split_off(if writes.is_empty() { read.len() } else { reads.len().min(read.len()) });
            return vec![transition(read, written)];
        }
        // In `0/x, 1/y` the middle run ends one transition and begins the next.
        let mut transitions = Vec::new();
        while let Some(mut written) = runs.next() {
            let is_move = |field: &Term<'_>| ["L", "R", "S"].iter().any(|letter| field.is(letter));
            let length = match runs.peek() {
                None => written.len(),
                Some(_) if writes.len() > 1 && !written.get(1).is_some_and(is_move) => 1,
                Some(_) => writes.len().min(written.len()),
            };
            let next = written.split_off(length);
            transitions.push(transition(std::mem::replace(&mut read, next), written));
        }
        transitions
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
        left: Alternative<'s>,
        first: Alternative<'s>,
        mut alternatives: Vec<Alternative<'s>>,
    ) -> Form<'s> {
        alternatives.insert(0, first);
        Form::Production(Production { left, alternatives })
    }

    /// So many tokens from `start` on, next to the arrow or bar at `sign`.
    pub fn alternative(&self, sign: usize, start: usize, count: usize) -> Alternative<'s> {
        let tokens = &self.tokens[start..start + count];
        let stray = tokens.iter().find(|token| !token.is_word() && token.kind != TokenKind::Comma);
        Alternative {
            words: tokens.iter().map(Token::as_word).collect(),
            sign: self.tokens[sign].span,
            stray: stray.map(|stray| (stray.kind, stray.span)),
        }
    }
}

/// The results that one stands for: `(q, A)` is `q, A`, a set or a list of them is several, and `∅` is none.
/// Where a result is only a state, a set is left for the reader of states.
pub fn results_in<'s>(mut result: Vec<Term<'s>>, kind: Option<Kind>) -> Vec<Vec<Term<'s>>> {
    let is_only_a_state = kind.is_none_or(|kind| kind.fields().1.is_empty());
    let are_tuples = |terms: &[Term<'_>]| terms.iter().all(|term| matches!(term, Term::Tuple(..)));
    let each = |members: &mut Vec<Term<'s>>| {
        members.drain(..).flat_map(|member| results_in(vec![member], kind)).collect()
    };
    match &mut result[..] {
        _ if is_only_a_state => vec![result],
        [only] if only.is("∅") => Vec::new(),
        [Term::Tuple(fields, _)] => vec![std::mem::take(fields)],
        [Term::Set(members, _) | Term::Choice(members)] if are_tuples(members) => each(members),
        several if are_tuples(several) => each(&mut result),
        _ => vec![result],
    }
}
