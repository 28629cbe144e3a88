//! Union, concatenation and star of terms, with the identities that shorten them.

use std::ops::Range;

use super::steps::REORDERED;
use super::terms::{Shape, Term, Terms, WIDEST};
use crate::theory::alphabet::Symbol;

/// From this many on, single symbols in a union are written as a set.
const SMALLEST_SET: usize = 4;
/// One identity can call for another; this deep, only those of `ε` and `∅` are applied.
const DEEPEST: usize = 24;

impl Terms {
    /// Any one of these symbols.
    pub fn any_of(&mut self, symbols: &[Symbol]) -> Term {
        if symbols.len() >= SMALLEST_SET {
            return self.intern(Shape::Symbols(symbols.into()));
        }
        let singles: Vec<Term> =
            symbols.iter().map(|&symbol| self.intern(Shape::Symbols([symbol].into()))).collect();
        self.union(&singles)
    }

    pub fn union(&mut self, operands: &[Term]) -> Term {
        let mut alternatives = self.gather(operands);
        self.depth += 1;
        while self.depth < DEEPEST && (2..=WIDEST).contains(&alternatives.len()) {
            self.drop_included(&mut alternatives);
            let absorbed = self.quietly(|terms| terms.absorb_epsilon(&alternatives));
            if let Some(shorter) = &absorbed {
                self.note("ε|rr* = ε|r*r = r*", |terms| terms.choice(shorter));
            }
            let Some(shorter) = absorbed.or_else(|| self.factor(&alternatives)) else { break };
            alternatives = self.gather(&shorter);
        }
        self.depth -= 1;
        self.choice(&alternatives)
    }

    /// The alternatives of all the operands, in order and each once.
    fn gather(&mut self, operands: &[Term]) -> Vec<Term> {
        let mut alternatives = Vec::new();
        operands.iter().for_each(|&operand| alternatives.extend(self.alternatives(operand).iter()));
        let mut symbols: Vec<Symbol> = Vec::new();
        for &alternative in &alternatives {
            if let Shape::Symbols(set) = self.shape(alternative) {
                symbols.extend(set.iter());
            }
        }
        symbols.sort_unstable();
        symbols.dedup();
        if symbols.len() >= SMALLEST_SET {
            alternatives.retain(|&alternative| !matches!(self.shape(alternative), Shape::Symbols(_)));
            alternatives.push(self.any_of(&symbols));
        }
        alternatives.sort_unstable_by_key(|&alternative| self.rank(alternative));
        let count = alternatives.len();
        alternatives.dedup();
        let law = match () {
            _ if operands.contains(&Term::EMPTY) => "r|∅ = r",
            _ if alternatives.len() < count => "r|r = r",
            _ if symbols.len() >= SMALLEST_SET => "a|b|c|d = [a-d]",
            _ => REORDERED,
        };
        self.note(law, |terms| terms.choice(&alternatives));
        alternatives
    }

    /// `r|s = s` where `s` includes `r`.
    fn drop_included(&mut self, alternatives: &mut Vec<Term>) {
        for position in (0..alternatives.len()).rev() {
            let part = alternatives[position];
            if alternatives.iter().any(|&whole| whole != part && self.includes(whole, part)) {
                alternatives.remove(position);
                self.note("r|s = s, as r ⊆ s", |terms| terms.choice(alternatives));
            }
        }
    }

    /// `ε|r r* = r*`
    fn absorb_epsilon(&mut self, alternatives: &[Term]) -> Option<Vec<Term>> {
        if !alternatives.iter().any(|&alternative| self.is_nullable(alternative)) {
            return None;
        }
        let (position, body) = alternatives
            .iter()
            .enumerate()
            .find_map(|(position, &term)| Some((position, self.plussed(term)?)))?;
        let mut shorter = alternatives.to_vec();
        shorter[position] = self.star(body);
        (self.weight(shorter[position]) < self.weight(alternatives[position])).then_some(shorter)
    }

    /// `r s|r t = r(s|t)` or `s r|t r = (s|t)r`, whichever saves most.
    fn factor(&mut self, alternatives: &[Term]) -> Option<Vec<Term>> {
        let alternatives = self.regrouped(alternatives);
        let lists: Vec<_> = alternatives.iter().map(|&alternative| self.factors(alternative)).collect();
        let nth = |list: &[Term], from_end: bool, n: usize| {
            (n < list.len()).then(|| list[if from_end { list.len() - 1 - n } else { n }])
        };
        let mut best: Option<(u64, bool, usize, Vec<usize>)> = None;
        for from_end in [false, true] {
            for (leader, list) in lists.iter().enumerate() {
                let shares =
                    |other: usize, n: usize| nth(&lists[other], from_end, n) == nth(list, from_end, n);
                let group: Vec<usize> = (leader..lists.len()).filter(|&other| shares(other, 0)).collect();
                if group.len() < 2 {
                    continue;
                }
                let length =
                    (0..list.len()).take_while(|&n| group.iter().all(|&other| shares(other, n))).count();
                let shared = (0..length).filter_map(|n| nth(list, from_end, n)).map(|term| self.weight(term));
                let saved = shared.fold(0, u64::saturating_add).saturating_mul(group.len() as u64 - 1);
                if saved > best.as_ref().map_or(0, |best| best.0) {
                    best = Some((saved, from_end, length, group));
                }
            }
        }

        let (_, from_end, length, group) = best?;
        let mut shared = Vec::new();
        let mut rests = Vec::new();
        for list in group.iter().map(|&member| &lists[member]) {
            let (front, back) = list.split_at(if from_end { list.len() - length } else { length });
            shared = if from_end { back } else { front }.to_vec();
            rests.push(self.quietly(|terms| terms.concat(if from_end { front } else { back })));
        }
        let others = (0..alternatives.len()).filter(|position| !group.contains(position));
        let others: Vec<Term> = others.map(|position| alternatives[position]).collect();
        let with =
            |rest| if from_end { [&[rest], &shared[..]].concat() } else { [&shared[..], &[rest]].concat() };
        let among_others = |terms: &mut Self, product| terms.choice(&[&others[..], &[product]].concat());
        let product = self.inside(among_others, |terms| {
            let rest = terms.inside(
                |terms, rest| terms.sequence(&with(rest)),
                |terms| {
                    let law = if from_end { "sr|tr = (s|t)r" } else { "rs|rt = r(s|t)" };
                    terms.note(law, |terms| terms.choice(&rests));
                    terms.union(&rests)
                },
            );
            terms.concat(&with(rest))
        });
        Some([others, vec![product]].concat())
    }

    /// `r|s|(r|s)t` as `(r|s)|(r|s)t`, in which the common factor shows.
    fn regrouped(&self, alternatives: &[Term]) -> Vec<Term> {
        for &alternative in alternatives {
            let factors = self.factors(alternative);
            for &end in factors.first().into_iter().chain(factors.last()) {
                let parts = self.alternatives(end);
                if parts.len() > 1 && parts.iter().all(|part| alternatives.contains(part)) {
                    return alternatives
                        .iter()
                        .copied()
                        .filter(|other| !parts.contains(other))
                        .chain([end])
                        .collect();
                }
            }
        }
        alternatives.to_vec()
    }

    pub fn concat(&mut self, operands: &[Term]) -> Term {
        if operands.contains(&Term::EMPTY) {
            self.note("∅r = r∅ = ∅", |_| Term::EMPTY);
            return Term::EMPTY;
        }
        if operands.contains(&Term::EPSILON) {
            let others = operands.iter().copied().filter(|&operand| operand != Term::EPSILON);
            self.note("εr = rε = r", |terms| terms.sequence(&Vec::from_iter(others)));
        }
        let mut factors: Vec<Term> = Vec::new();
        self.depth += 1;
        for (position, &operand) in operands.iter().enumerate() {
            let own = self.factors(operand);
            for (index, &factor) in own.iter().enumerate() {
                let mut last = factor;
                while let Some(&previous) = factors.last()
                    && let Some(fused) = self.quietly(|terms| terms.fuse(previous, last))
                {
                    factors.pop();
                    let law = match fused == previous || fused == last {
                        true => "r*s = sr* = r*, as ε ⊆ s ⊆ r*",
                        false => "r*(sr*)* = (r*s)*r* = (r|s)*",
                    };
                    self.note(law, |terms| {
                        let later = operands[position + 1..].iter().filter(|&&it| it != Term::EPSILON);
                        let all = factors.iter().chain([&fused]).chain(&own[index + 1..]).chain(later);
                        terms.sequence(&Vec::from_iter(all.copied()))
                    });
                    last = fused;
                }
                factors.push(last);
            }
        }
        self.depth -= 1;
        self.sequence(&factors)
    }

    /// The concatenation as it stands.
    pub fn sequence(&mut self, factors: &[Term]) -> Term {
        match *factors {
            [] => Term::EPSILON,
            [only] => only,
            _ => self.intern(Shape::Concat(factors.into())),
        }
    }

    /// One star for two neighbouring factors, if there is one.
    fn fuse(&mut self, left: Term, right: Term) -> Option<Term> {
        if self.depth >= DEEPEST || !self.is_nullable(left) || !self.is_nullable(right) {
            return None;
        }
        // r* s = s r* = r* where r* includes s, and s includes ε.
        for (star, other) in [(left, right), (right, left)] {
            if self.starred(star).is_some() && self.includes(star, other) {
                return Some(star);
            }
        }
        // r*(s r*)* = (r* s)* r* = (r|s)*
        let (left_body, right_body) = (self.starred(left)?, self.starred(right)?);
        let (r, s) = match (&self.factors(left_body)[..], &self.factors(right_body)[..]) {
            (_, [rest @ .., last]) if *last == left => (left_body, self.sequence(rest)),
            ([first, rest @ ..], _) if *first == right => (right_body, self.sequence(rest)),
            _ => return None,
        };
        let either = self.union(&[r, s]);
        Some(self.star(either))
    }

    pub fn star(&mut self, body: Term) -> Term {
        let star = self.quietly(|terms| terms.shortest_star(body));
        if self.starred(star) != Some(body) {
            let is_starred = |&part: &Term| self.starred(part).is_some();
            let law = match self.shape(body) {
                Shape::Empty | Shape::Epsilon => "∅* = ε* = ε",
                Shape::Star(_) => "(r*)* = r*",
                Shape::Union(parts) if parts.contains(&Term::EPSILON) => "(ε|r)* = r*",
                Shape::Union(parts) if parts.iter().any(is_starred) => "(r*|s)* = (r|s)*",
                Shape::Concat(_) if self.is_nullable(body) => "(rs)* = (r|s)*, as r and s have ε",
                _ => "r* = s*, as r ⊆ s* and s ⊆ r*",
            };
            self.note(law, |_| star);
        }
        star
    }

    fn shortest_star(&mut self, body: Term) -> Term {
        // Under a star, ε adds nothing; r*, r⁺ and r add the same; and r* s* adds what r and s do.
        let mut alternatives = Vec::new();
        let mut pending = vec![body];
        while let Some(term) = pending.pop() {
            match self.shape(term).clone() {
                Shape::Empty | Shape::Epsilon => {}
                Shape::Star(body) => pending.push(body),
                Shape::Union(operands) | Shape::Concat(operands) if self.is_nullable(term) => {
                    pending.extend(operands.iter());
                }
                Shape::Union(operands) if operands.len() < WIDEST => pending.extend(operands.iter()),
                _ => match self.plussed(term) {
                    Some(body) => pending.push(body),
                    None => alternatives.push(term),
                },
            }
        }
        self.depth += 1;
        if self.depth < DEEPEST && alternatives.len() <= WIDEST {
            for position in (0..alternatives.len()).rev() {
                self.shorten_under_star(&mut alternatives, position);
            }
        }
        let body = self.union(&alternatives);
        self.depth -= 1;
        if body == Term::EMPTY { Term::EPSILON } else { self.intern(Shape::Star(body)) }
    }

    /// `(r|s)* = r*` where `r*` includes `s`; `(r|s t)* = (r|t s)* = (r|s)*` where that includes `t`,
    /// and `t` includes ε.
    fn shorten_under_star(&mut self, alternatives: &mut Vec<Term>, position: usize) {
        let alternative = alternatives.remove(position);
        if !alternatives.is_empty() && self.star_includes(alternatives, alternative) {
            return;
        }
        alternatives.insert(position, alternative);
        let factors = self.factors(alternative);
        let mut kept = &factors[..];
        'shorten: while kept.len() > 1 {
            for (&end, rest) in [kept.split_first(), kept.split_last()].into_iter().flatten() {
                if self.is_nullable(end) {
                    alternatives[position] = self.sequence(rest);
                    if self.star_includes(alternatives, end) {
                        kept = rest;
                        continue 'shorten;
                    }
                }
            }
            break;
        }
        alternatives[position] = self.sequence(kept);
    }

    fn star_includes(&mut self, alternatives: &[Term], part: Term) -> bool {
        let body = self.intern(Shape::Union(alternatives.into()));
        let star = self.intern(Shape::Star(body));
        self.includes(star, part)
    }

    /// The `r` for which the term is `r⁺`.
    fn plussed(&mut self, term: Term) -> Option<Term> {
        let factors = self.factors(term);
        (0..factors.len()).find_map(|position| {
            self.plus_around(&factors, position)
                .filter(|(range, _)| range.len() == factors.len())
                .map(|(_, r)| r)
        })
    }

    /// `r (s r)* s = (r s)⁺`, where the star is at `position`: the factors that this covers, and `r s`.
    pub fn plus_around(&mut self, factors: &[Term], position: usize) -> Option<(Range<usize>, Term)> {
        let body = self.factors(self.starred(factors[position])?);
        let (before, after) = (&factors[..position], &factors[position + 1..]);
        let mut splits = (0..=body.len()).map(|split| body.split_at(split));
        let (s, r) = splits.find(|(s, r)| before.ends_with(r) && after.starts_with(s))?;
        Some((position - r.len()..position + 1 + s.len(), self.sequence(&[r, s].concat())))
    }
}
