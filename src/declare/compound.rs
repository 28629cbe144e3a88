//! Sets and pairs as the names of states, as a subset or product construction is written by hand.

use rustc_hash::FxHashSet;

use super::{Body, Declaration};
use crate::kinds::Kind;
use crate::syntax::body::{Form, Term, Word};

/// Which terms are the names of single states in a body.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Compound {
    pub pairs: bool,
    pub sets: bool,
    /// `∅` has moves of its own, and so is a state and not the lack of one.
    pub empty_set: bool,
}

/// A body that has such names shows one within so many lines.
const LINES_SEARCHED: usize = 2000;

impl Compound {
    /// `{p}, a -> {p, q}` is no move of a `dfa` between plain states, and a pair is no plain state at all.
    pub fn of(declaration: &Declaration<'_>) -> Self {
        let mut found = Self::default();
        let Body::Written(file, span) = declaration.body else { return found };
        if memchr::memchr2(b'{', b'(', file.text[span.range()].as_bytes()).is_none() {
            return found;
        }
        let (mut sources, mut targets, mut has_plain_source) = (FxHashSet::default(), Vec::new(), false);
        let several = |term: &Term<'_>| {
            matches!(term, Term::Set(..)).then(|| name(term)).filter(|name| name.contains(','))
        };
        for (number, line) in declaration.lines().enumerate() {
            let source = match &line.form {
                _ if number > LINES_SEARCHED && sources.is_empty() => break,
                Form::Transition(rule) => {
                    targets.extend(rule.results.iter().filter_map(|result| several(&result[0])));
                    &rule.left[0]
                }
                Form::Row(row) => {
                    found.sets |= matches!(row.state, Term::Set(..));
                    &row.state
                }
                _ => continue,
            };
            let is_empty_set =
                source.is("∅") || matches!(source, Term::Set(members, _) if members.is_empty());
            found.pairs |= source.choices().iter().any(|choice| matches!(choice, Term::Tuple(..)));
            found.empty_set |= is_empty_set;
            has_plain_source |= !is_empty_set && !matches!(source, Term::Set(..));
            sources.extend(several(source));
        }
        found.sets |= targets.iter().any(|target| !has_plain_source || sources.contains(target));
        found.sets &= declaration.kind == Kind::Dfa;
        found.empty_set &= found.sets;
        found
    }

    /// The state that a term is, if it is a set or a pair and this body has those as states.
    pub fn state(self, term: &Term<'_>) -> Option<Word<'static>> {
        let is_state = match term {
            Term::Tuple(..) => self.pairs,
            Term::Set(members, _) if !members.is_empty() => self.sets,
            Term::Set(..) => self.empty_set,
            _ => self.empty_set && term.is("∅"),
        };
        is_state.then(|| Word::name(name(term), term.span()))
    }

    /// The terms of a setting that are its states. `{p, q}` is one, and `{{p}, {q}}` is two.
    pub fn listed<'t, 's>(self, terms: &'t [Term<'s>], may_be_none: bool) -> &'t [Term<'s>] {
        let is_set = |member: &Term<'_>| member.is("∅") || matches!(member, Term::Set(..));
        match terms {
            [only] if only.is("∅") && may_be_none => &[],
            [Term::Set(members, _)] if !self.sets || members.is_empty() || members.iter().any(is_set) => {
                members
            }
            _ => terms,
        }
    }
}

/// A set's members are put in order, so that `{q1,q0}` is `{q0,q1}`.
fn name(term: &Term<'_>) -> String {
    match term {
        Term::Word(word) => word.text.to_string(),
        Term::Set(members, _) if members.is_empty() => "∅".to_owned(),
        Term::Set(members, _) => {
            let mut names: Vec<String> = members.iter().flat_map(Term::parts).map(name).collect();
            names.sort_by_cached_key(|name| {
                (name.trim_end_matches(char::is_numeric).to_owned(), name.len(), name.clone())
            });
            names.dedup();
            format!("{{{}}}", names.join(","))
        }
        Term::Tuple(fields, _) => format!("({})", Vec::from_iter(fields.iter().map(name)).join(",")),
        Term::Sequence(_) | Term::Choice(_) => term.to_string(),
    }
}
