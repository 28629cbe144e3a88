//! Regexes in the making. Equal terms are stored once, so comparing two is comparing numbers.
//!
//! `r⁺` is held as `r r*` and `r?` as `ε|r`, which leaves fewer identities to know.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::steps::Law;
use crate::theory::alphabet::Symbol;

/// A longer list of operands is not merged into another, but kept as one operand. This keeps the
/// work on a long chain linear.
pub(super) const WIDEST: usize = 48;
/// Only terms of at most this many symbols are compared by their words.
const LARGEST_COMPARED: u64 = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Term(u32);

impl Term {
    pub const EMPTY: Term = Term(0);
    pub const EPSILON: Term = Term(1);
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Empty,
    Epsilon,
    /// Any one of these, which are in order.
    Symbols(Rc<[Symbol]>),
    Union(Rc<[Term]>),
    Concat(Rc<[Term]>),
    Star(Term),
}

#[derive(Clone, Copy)]
struct Facts {
    /// How many symbols and sets it is written with.
    weight: u64,
    shortest_word: u64,
    /// A bit for each symbol that it uses, modulo 64.
    symbol_bits: u64,
    leftmost: Symbol,
}

pub(super) struct Terms {
    entries: Vec<(Shape, Facts)>,
    numbers: FxHashMap<Shape, Term>,
    inclusions: FxHashMap<(Term, Term), bool>,
    /// How many simplifications are waiting for the current one.
    pub depth: usize,
    /// While a reader follows: each identity applied, and the term after it.
    pub steps: Option<Vec<(Law, Term)>>,
}

impl Terms {
    pub fn new() -> Self {
        let mut terms = Self {
            entries: Vec::new(),
            numbers: FxHashMap::default(),
            inclusions: FxHashMap::default(),
            depth: 0,
            steps: None,
        };
        terms.intern(Shape::Empty);
        terms.intern(Shape::Epsilon);
        terms
    }

    pub fn shape(&self, term: Term) -> &Shape {
        &self.entries[term.0 as usize].0
    }

    fn facts(&self, term: Term) -> Facts {
        self.entries[term.0 as usize].1
    }

    pub fn weight(&self, term: Term) -> u64 {
        self.facts(term).weight
    }

    pub fn is_nullable(&self, term: Term) -> bool {
        self.facts(term).shortest_word == 0
    }

    /// The order of alternatives: ε, then single symbols, then the others by alphabet.
    pub fn rank(&self, term: Term) -> impl Ord + use<> {
        let Facts { weight, leftmost, .. } = self.facts(term);
        (weight.min(2), leftmost, weight, term)
    }

    pub fn starred(&self, term: Term) -> Option<Term> {
        match *self.shape(term) {
            Shape::Star(body) => Some(body),
            _ => None,
        }
    }

    pub fn factors(&self, term: Term) -> Rc<[Term]> {
        match self.shape(term) {
            Shape::Epsilon => Rc::new([]),
            Shape::Concat(factors) if factors.len() < WIDEST => factors.clone(),
            _ => Rc::new([term]),
        }
    }

    pub fn alternatives(&self, term: Term) -> Rc<[Term]> {
        match self.shape(term) {
            Shape::Empty => Rc::new([]),
            Shape::Union(alternatives) if alternatives.len() < WIDEST => alternatives.clone(),
            _ => Rc::new([term]),
        }
    }

    /// The term of exactly this shape.
    pub fn intern(&mut self, shape: Shape) -> Term {
        if let Some(&term) = self.numbers.get(&shape) {
            return term;
        }
        let nothing = Facts { weight: 0, shortest_word: 0, symbol_bits: 0, leftmost: Symbol(0) };
        let combined = |operands: &[Term], shortest: fn(u64, u64) -> u64| {
            operands[1..].iter().map(|&term| self.facts(term)).fold(self.facts(operands[0]), |all, next| {
                Facts {
                    weight: all.weight.saturating_add(next.weight),
                    shortest_word: shortest(all.shortest_word, next.shortest_word),
                    symbol_bits: all.symbol_bits | next.symbol_bits,
                    leftmost: if all.weight == 0 { next.leftmost } else { all.leftmost },
                }
            })
        };
        let facts = match &shape {
            Shape::Empty => Facts { shortest_word: u64::MAX, ..nothing },
            Shape::Epsilon => nothing,
            Shape::Symbols(symbols) => Facts {
                weight: 1,
                shortest_word: 1,
                symbol_bits: symbols.iter().fold(0, |bits, symbol| bits | 1 << (symbol.0 % 64)),
                leftmost: symbols[0],
            },
            Shape::Union(alternatives) => combined(alternatives, u64::min),
            Shape::Concat(factors) => combined(factors, u64::saturating_add),
            Shape::Star(body) => Facts { shortest_word: 0, ..self.facts(*body) },
        };
        let term = Term(self.entries.len() as u32);
        self.numbers.insert(shape.clone(), term);
        self.entries.push((shape, facts));
        term
    }

    /// True only if every word of `part` is one of `whole`. It goes by their shapes, and so may miss that.
    pub fn includes(&mut self, whole: Term, part: Term) -> bool {
        if whole == part || part == Term::EPSILON {
            return whole == part || self.is_nullable(whole);
        }
        let (outer, inner) = (self.facts(whole), self.facts(part));
        // The limit on weights also bounds the recursion.
        if inner.symbol_bits & !outer.symbol_bits != 0
            || inner.shortest_word < outer.shortest_word
            || inner.weight.max(outer.weight) > LARGEST_COMPARED
        {
            return false;
        }
        if let Some(&known) = self.inclusions.get(&(whole, part)) {
            return known;
        }
        let included = match (self.shape(whole).clone(), self.shape(part).clone()) {
            (_, Shape::Union(parts)) => parts.iter().all(|&part| self.includes(whole, part)),
            (Shape::Symbols(all), Shape::Symbols(some)) => some.iter().all(|s| all.binary_search(s).is_ok()),
            (Shape::Union(wholes), _) => wholes.iter().any(|&whole| self.includes(whole, part)),
            (Shape::Star(_), Shape::Star(body)) => self.includes(whole, body),
            (Shape::Star(body), Shape::Concat(parts)) => {
                self.includes(body, part) || parts.iter().all(|&part| self.includes(whole, part))
            }
            (Shape::Star(body), _) => self.includes(body, part),
            (Shape::Concat(wholes), _) => self.covers(&wholes, &self.factors(part)),
            _ => false,
        };
        self.inclusions.insert((whole, part), included);
        included
    }

    /// Whether the factors `parts` can be dealt out in order to the factors `wholes` that include them.
    fn covers(&mut self, wholes: &[Term], parts: &[Term]) -> bool {
        // Which numbers of parts the wholes so far can have taken.
        let mut taken = vec![false; parts.len() + 1];
        taken[0] = true;
        for &whole in wholes {
            let mut next: Vec<bool> =
                taken.iter().map(|&reached| reached && self.is_nullable(whole)).collect();
            for (position, &part) in parts.iter().enumerate() {
                let reached = taken[position] || next[position] && self.starred(whole).is_some();
                next[position + 1] |= reached && self.includes(whole, part);
            }
            taken = next;
        }
        taken[parts.len()]
    }
}
