//! Simplification one identity at a time, for a reader to follow, and `simplify` itself.

use rustc_hash::FxHashMap;

use super::shortest_regex;
use super::terms::{Shape, Term, Terms};
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::{Budget, Stop};
use crate::theory::regex::{Node, NodeId, Regex, RegexBuilder, Rewrite, Route, Simplification};

/// Identities are applied to a regex whose NFA has at most this many states, which bounds the recursion,
const LARGEST_REWRITTEN: u64 = 1000;
/// and to at most this many of its parts once `⁺` and counts are written out.
const MOST_PARTS: usize = 2000;
/// Regexes are compared by their written lengths up to this many bytes.
const LONGEST_COMPARED: usize = 100_000;

/// An identity, as it is shown.
pub(super) type Law = &'static str;

pub(super) const REORDERED: Law = "r|s = s|r";

impl Regex {
    /// The shortest of the regex itself, what the identities make of it, and what its automata give.
    pub(crate) fn simplify(&self, budget: &Budget) -> Result<Simplification, Stop> {
        let mut best = Simplification { rewrites: None, route: Route::Unchanged, result: self.clone() };
        let mut candidates = Vec::new();
        if self.nfa_size() <= LARGEST_REWRITTEN {
            let mut terms = Terms::new();
            let written = terms.as_written(self, self.root());
            if let Some((end, rewrites)) = terms.rewrites(written, &[], self.alphabet(), budget)? {
                best.rewrites = Some((terms.plain_regex(written, self.alphabet(), budget)?, rewrites));
                candidates.push((Route::Identities, terms.regex(end, self.alphabet(), budget)?));
            }
        }
        if !self.is_large() {
            match shortest_regex(self.automaton(budget)?, budget) {
                Err(Stop::TooMany(_)) => {}
                found => candidates.push((Route::Automaton, found?.0)),
            }
        }
        let length = |regex: &Regex| regex.excerpt(regex.root(), LONGEST_COMPARED);
        for (route, result) in candidates {
            let text = length(&result);
            if text.len() < LONGEST_COMPARED && text.chars().count() < length(&best.result).chars().count() {
                (best.route, best.result) = (route, result);
            }
        }
        Ok(best)
    }
}

impl Terms {
    /// Records a step, if steps are wanted. `after` is the part that is being simplified, as it now stands.
    pub(super) fn note(&mut self, law: Law, after: impl FnOnce(&mut Self) -> Term) {
        if self.steps.is_some() {
            let step = (law, after(self));
            self.steps.get_or_insert_default().push(step);
        }
    }

    /// Simplifies a part, and records its steps in the whole that `around` makes of it.
    pub(super) fn inside<T>(
        &mut self,
        around: impl Fn(&mut Self, Term) -> Term,
        simplify: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let before = self.steps.as_ref().map_or(0, Vec::len);
        let result = simplify(self);
        for (law, part) in self.steps.as_mut().map(|steps| steps.split_off(before)).unwrap_or_default() {
            self.note(law, |terms| around(terms, part));
        }
        result
    }

    /// Records none of the steps of a trial, or of what counts as one step.
    pub(super) fn quietly<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let steps = self.steps.take();
        let result = work(self);
        self.steps = steps;
        result
    }

    /// The union as it stands.
    pub(super) fn choice(&mut self, alternatives: &[Term]) -> Term {
        match *alternatives {
            [] => Term::EMPTY,
            [only] => only,
            _ => self.intern(Shape::Union(alternatives.into())),
        }
    }

    /// A part of a small regex, with its shorthands written out and nothing simplified.
    fn as_written(&mut self, regex: &Regex, id: NodeId) -> Term {
        let (body, min, max) = match regex.node(id) {
            Node::Empty => return Term::EMPTY,
            Node::Epsilon | Node::Repeat { max: Some(0), .. } => return Term::EPSILON,
            Node::Symbol(symbol) => return self.any_of(&[symbol]),
            Node::Set(set) => return self.any_of(regex.set(set)),
            Node::Union(..) => {
                let parts: Vec<Term> = regex.alternatives(id).map(|it| self.as_written(regex, it)).collect();
                return self.choice(&parts);
            }
            Node::Concat(left, right) => {
                let left = self.as_written(regex, left);
                let mut factors =
                    if left == Term::EPSILON { vec![left] } else { self.factors(left).to_vec() };
                factors.push(self.as_written(regex, right));
                return self.sequence(&factors);
            }
            Node::Star(body) => (body, 0, None),
            Node::Plus(body) => (body, 1, None),
            Node::Optional(body) => (body, 0, Some(1)),
            Node::Repeat { body, min, max } => (body, min, max),
        };
        let body = self.as_written(regex, body);
        let mut factors = vec![body; min as usize];
        match max {
            None => factors.push(self.intern(Shape::Star(body))),
            Some(max) => factors.resize(max as usize, self.choice(&[Term::EPSILON, body])),
        }
        self.sequence(&factors)
    }

    /// What a term simplifies to, and how. The `settled` parts are simple already. `None` if it has too many parts.
    pub(super) fn rewrites(
        &mut self,
        term: Term,
        settled: &[Term],
        alphabet: &Alphabet,
        budget: &Budget,
    ) -> Result<Option<(Term, Vec<Rewrite>)>, Stop> {
        self.steps = Some(Vec::new());
        let end = self.inside_out(term, settled, &mut { MOST_PARTS });
        let steps = self.steps.take().unwrap_or_default();
        let Some(end) = end else { return Ok(None) };
        let mut rewrites: Vec<Rewrite> = Vec::new();
        for (law, term) in steps {
            let regex = self.plain_regex(term, alphabet, budget)?;
            match rewrites.last_mut() {
                // Nobody writes a line just to put alternatives in order.
                Some(last) if law == REORDERED => last.regex = regex,
                _ => rewrites.push(Rewrite { law, regex }),
            }
        }
        Ok(Some((end, rewrites)))
    }

    fn inside_out(&mut self, term: Term, settled: &[Term], parts_left: &mut usize) -> Option<Term> {
        *parts_left = parts_left.checked_sub(1)?;
        type Join = fn(&mut Terms, &[Term]) -> Term;
        let (mut operands, as_it_stands, simplified): (Vec<Term>, Join, Join) = match self.shape(term) {
            _ if settled.contains(&term) => return Some(term),
            Shape::Empty | Shape::Epsilon | Shape::Symbols(_) => return Some(term),
            Shape::Union(alternatives) => (alternatives.to_vec(), Self::choice, Self::union),
            Shape::Concat(factors) => (factors.to_vec(), Self::sequence, Self::concat),
            Shape::Star(body) => (
                vec![*body],
                |terms, body| terms.intern(Shape::Star(body[0])),
                |terms, body| terms.star(body[0]),
            ),
        };
        for position in 0..operands.len() {
            let around = |terms: &mut Self, part| {
                as_it_stands(terms, &[&operands[..position], &[part], &operands[position + 1..]].concat())
            };
            let operand = operands[position];
            operands[position] =
                self.inside(around, |terms| terms.inside_out(operand, settled, parts_left))?;
        }
        Some(simplified(self, &operands))
    }

    /// A term with nothing but union, concatenation and star, as it is written by hand.
    pub(super) fn plain_regex(
        &self,
        root: Term,
        alphabet: &Alphabet,
        budget: &Budget,
    ) -> Result<Regex, Stop> {
        let mut builder = RegexBuilder::new(alphabet.clone());
        let mut nodes: FxHashMap<Term, NodeId> = FxHashMap::default();
        let mut pending = vec![root];
        while let Some(&term) = pending.last() {
            let operands = match self.shape(term) {
                Shape::Union(operands) | Shape::Concat(operands) => operands,
                Shape::Star(body) => std::slice::from_ref(body),
                _ => &[],
            };
            budget.spend(8 + operands.len())?;
            let waiting = pending.len();
            pending.extend(operands.iter().filter(|operand| !nodes.contains_key(operand)));
            if pending.len() > waiting {
                continue;
            }
            let written = operands.iter().map(|operand| nodes[operand]);
            let node = match self.shape(term) {
                Shape::Empty => builder.empty(),
                Shape::Epsilon => builder.epsilon(),
                Shape::Symbols(symbols) => builder.set(symbols.iter().copied()),
                Shape::Union(_) => builder.union_all(written),
                Shape::Concat(_) => builder.concat_all(written),
                Shape::Star(body) => builder.star(nodes[body]),
            };
            nodes.insert(term, node);
            pending.pop();
        }
        Ok(builder.finish(nodes[&root]))
    }
}
