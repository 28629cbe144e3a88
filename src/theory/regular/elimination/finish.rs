//! From a term to a regex, bringing in `⁺`, `?`, sets and counts where they shorten it.

use rustc_hash::FxHashMap;

use super::terms::{Shape, Term, Terms};
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::{Budget, Stop};
use crate::theory::regex::{NodeId, Regex, RegexBuilder};

/// Equal factors are written with a count from this many symbols on: `aaaa`, but `a{5}`.
const SHORTEST_COUNTED: u64 = 5;
/// A choice of counts is written as a range from this many copies on: `aa?`, but `a{1,3}`.
const SHORTEST_RANGE: u32 = 3;

/// From `min` to `max` copies of a term, or any number from `min` on.
#[derive(Clone, Copy)]
struct Run {
    term: Term,
    min: u32,
    max: Option<u32>,
}

impl Run {
    fn once(term: Term) -> Self {
        Self { term, min: 1, max: Some(1) }
    }

    /// This run followed by another of the same term.
    fn then(self, next: Run) -> Self {
        Self { min: self.min + next.min, max: self.max.zip(next.max).map(|(one, other)| one + other), ..self }
    }

    fn is_range(self) -> bool {
        self.max.is_some_and(|max| max > self.min && max >= SHORTEST_RANGE)
    }
}

impl Terms {
    pub fn regex(&mut self, root: Term, alphabet: &Alphabet, budget: &Budget) -> Result<Regex, Stop> {
        let mut writer =
            Writer { builder: RegexBuilder::new(alphabet.clone()), written: FxHashMap::default() };
        // A term comes up twice: to find its operands, and with them once they are written.
        let mut pending: Vec<(Term, Option<Vec<Run>>)> = vec![(root, None)];
        while let Some((term, operands)) = pending.pop() {
            budget.spend(8)?;
            if writer.written.contains_key(&term) {
                continue;
            }
            match operands {
                Some(operands) => writer.write(term, &operands, self),
                None => {
                    let operands = self.operands(term, budget)?;
                    pending.push((term, Some(operands.clone())));
                    pending.extend(operands.iter().map(|run| (run.term, None)));
                }
            }
        }
        Ok(writer.builder.finish(writer.written[&root].0))
    }

    fn operands(&mut self, term: Term, budget: &Budget) -> Result<Vec<Run>, Stop> {
        Ok(match self.shape(term) {
            Shape::Empty | Shape::Epsilon | Shape::Symbols(_) => Vec::new(),
            Shape::Union(terms) => {
                let others: Vec<Term> = terms.iter().copied().filter(|&t| t != Term::EPSILON).collect();
                // `ε|a|b` is at most one `a|b`, which its neighbours may be copies of.
                let is_optional_choice = others.len() < terms.len();
                if is_optional_choice {
                    vec![Run::once(self.choice(&others))]
                } else {
                    others.into_iter().map(Run::once).collect()
                }
            }
            Shape::Star(body) => vec![Run::once(*body)],
            Shape::Concat(_) => {
                let mut factors = Vec::new();
                let mut pending = vec![term];
                while let Some(term) = pending.pop() {
                    budget.tick()?;
                    match self.shape(term) {
                        Shape::Concat(inner) => pending.extend(inner.iter().rev()),
                        _ => factors.push(term),
                    }
                }
                self.with_pluses(&factors)
            }
        })
    }

    fn with_pluses(&mut self, factors: &[Term]) -> Vec<Run> {
        let mut runs: Vec<Run> = Vec::new();
        // The factors before `free` are part of a plus already.
        let (mut free, mut position) = (0, 0);
        while position < factors.len() {
            let Some((covered, term)) = self.plus_around(&factors[free..], position - free) else {
                runs.push(Run::once(factors[position]));
                position += 1;
                continue;
            };
            runs.truncate(runs.len() - (position - free - covered.start));
            match self.unnested_plus(term) {
                Some(flat) => runs.extend(flat.map(Run::once)),
                None => runs.push(Run { term, min: 1, max: None }),
            }
            free += covered.end;
            position = free;
        }
        runs
    }

    /// `(r* s)⁺ = (r|s)* s` and `(s r*)⁺ = s(r|s)*`, which read better where `s` is one symbol.
    fn unnested_plus(&mut self, body: Term) -> Option<[Term; 2]> {
        let [first, second] = self.factors(body)[..] else { return None };
        let (inner, single) = match (self.starred(first), self.starred(second)) {
            (Some(inner), None) => (inner, second),
            (None, Some(inner)) => (inner, first),
            _ => return None,
        };
        if !matches!(self.shape(single), Shape::Symbols(_)) {
            return None;
        }
        let either = self.union(&[inner, single]);
        let star = self.star(either);
        Some(if single == first { [single, star] } else { [star, single] })
    }
}

struct Writer {
    builder: RegexBuilder,
    /// Each term's node, and the term as a bounded run of another or of itself.
    written: FxHashMap<Term, (NodeId, Run)>,
}

impl Writer {
    fn write(&mut self, term: Term, operands: &[Run], terms: &Terms) {
        let mut as_run = None;
        let node = match terms.shape(term) {
            Shape::Empty => self.builder.empty(),
            Shape::Epsilon => self.builder.epsilon(),
            Shape::Symbols(symbols) => self.builder.set(symbols.iter().copied()),
            Shape::Star(body) => self.builder.star(self.written[body].0),
            Shape::Union(alternatives) => {
                let is_optional = alternatives.contains(&Term::EPSILON);
                as_run = self.union_as_run(operands, is_optional);
                let others = self.builder.union_all(self.nodes(operands));
                match as_run {
                    Some(run) if run.is_range() => self.counted(run),
                    _ if is_optional => self.builder.optional(others),
                    _ => others,
                }
            }
            Shape::Concat(_) => {
                let operands = self.with_copies_whole(operands, terms);
                let groups: Vec<&[Run]> = operands
                    .chunk_by(|&one, &next| self.unfolded(one).term == self.unfolded(next).term)
                    .collect();
                let total = |group: &[Run]| group.iter().map(|&run| self.unfolded(run)).reduce(Run::then);
                let totals: Vec<Run> = groups.iter().filter_map(|group| total(group)).collect();
                as_run = Some(totals[0]).filter(|run| totals.len() == 1 && run.max.is_some());
                let factors: Vec<NodeId> =
                    groups.iter().zip(totals).map(|(group, total)| self.group(group, total, terms)).collect();
                self.builder.concat_all(factors)
            }
        };
        self.written.insert(term, (node, as_run.unwrap_or(Run::once(term))));
    }

    /// `a b (ab)?` as `(ab)(ab)?`, in which the copies show.
    fn with_copies_whole(&self, factors: &[Run], terms: &Terms) -> Vec<Run> {
        let mut whole: Vec<Run> = Vec::new();
        for &factor in factors {
            let body = self.unfolded(factor).term;
            let parts = terms.factors(body);
            let spells_body = |runs: &[Run]| {
                runs.iter().zip(parts.iter()).all(|(run, &part)| run.term == part && run.max == Some(1))
            };
            let mut copies = 0;
            while parts.len() > 1
                && factor.max.is_some()
                && let Some(from) = whole.len().checked_sub(parts.len())
                && spells_body(&whole[from..])
            {
                whole.truncate(from);
                copies += 1;
            }
            whole.extend(std::iter::repeat_n(Run::once(body), copies).chain([factor]));
        }
        whole
    }

    /// A single factor as the run that it amounts to.
    fn unfolded(&self, factor: Run) -> Run {
        if factor.max.is_some() { self.written[&factor.term].1 } else { factor }
    }

    fn union_as_run(&self, alternatives: &[Run], is_optional: bool) -> Option<Run> {
        let mut runs: Vec<Run> = alternatives.iter().map(|&alternative| self.unfolded(alternative)).collect();
        if is_optional {
            runs.push(Run { term: runs.first()?.term, min: 0, max: Some(0) });
        }
        runs.sort_unstable_by_key(|run| run.min);
        runs[1..].iter().try_fold(runs[0], |all, next| {
            (next.term == all.term && next.min <= all.max? + 1)
                .then(|| Run { max: all.max.max(next.max), ..all })
        })
    }

    /// Neighbouring factors that are all runs of one term, and amount to `total`.
    fn group(&mut self, factors: &[Run], total: Run, terms: &Terms) -> NodeId {
        let is_set = matches!(terms.shape(total.term), Shape::Symbols(symbols) if symbols.len() > 1);
        let is_long = is_set || terms.weight(total.term).saturating_mul(total.min.into()) >= SHORTEST_COUNTED;
        if total.is_range() || total.min > 1 && is_long {
            return self.counted(total);
        }
        let written: Vec<NodeId> = (factors.iter().zip(self.nodes(factors)))
            .map(|(factor, node)| if factor.max.is_some() { node } else { self.builder.plus(node) })
            .collect();
        self.builder.concat_all(written)
    }

    fn counted(&mut self, run: Run) -> NodeId {
        self.builder.repeat(self.written[&run.term].0, run.min, run.max)
    }

    fn nodes(&self, operands: &[Run]) -> Vec<NodeId> {
        operands.iter().map(|operand| self.written[&operand.term].0).collect()
    }
}
