//! Conditions as linear constraints, where they are that.

use std::collections::BTreeMap;

use crate::theory::alphabet::Symbol;
use crate::theory::described::{Arithmetic, Number, Piece, Relation, SetBuilder};

/// No coefficient or constant is larger, so that sums of a few products do not overflow.
const LARGEST: i64 = 1 << 20;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Term {
    /// A number, or the length of a word.
    Variable(usize),
    /// How often a symbol is in a word.
    Count(usize, Symbol),
    /// Of a sum that has no remainder in it, by a positive number.
    Remainder(Linear, i64),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Linear {
    /// No coefficient is zero.
    pub terms: BTreeMap<Term, i64>,
    pub constant: i64,
}

/// A sum in some relation to zero.
#[derive(Clone, Debug)]
pub(super) struct Constraint(pub Linear, pub Relation);

impl Linear {
    pub fn term(term: Term) -> Self {
        Self { terms: [(term, 1)].into(), constant: 0 }
    }

    pub fn constant(constant: i64) -> Self {
        Self { terms: BTreeMap::new(), constant }
    }

    /// `self + factor · other`
    pub fn plus(mut self, factor: i64, other: &Linear) -> Option<Self> {
        let add =
            |sum: i64, more: i64| more.checked_mul(factor)?.checked_add(sum).filter(|it| it.abs() <= LARGEST);
        for (term, &coefficient) in &other.terms {
            let sum = self.terms.entry(term.clone()).or_default();
            *sum = add(*sum, coefficient)?;
        }
        self.terms.retain(|_, coefficient| *coefficient != 0);
        self.constant = add(self.constant, other.constant)?;
        Some(self)
    }

    pub fn of(number: &Number, builder: &SetBuilder) -> Option<Self> {
        Some(match number {
            Number::Constant(value) => Self::constant(*value),
            Number::Variable(variable) if builder.formula.variables[*variable].is_given => {
                Self::constant(builder.start.number(*variable)?)
            }
            Number::Variable(variable) => Self::term(Term::Variable(*variable)),
            Number::Occurrences { part, whole } => match (&part[..], &whole[..]) {
                ([Piece::Word { variable: part, .. }], [Piece::Word { variable: whole, .. }])
                    if builder.start.word(*whole).is_none() =>
                {
                    let &[symbol] = builder.start.word(*part)? else { return None };
                    Self::term(Term::Count(*whole, symbol))
                }
                _ => return None,
            },
            Number::Factorial(_) => return None,
            Number::Binary(operator, left, right) => {
                let (left, right) = (Self::of(left, builder)?, Self::of(right, builder)?);
                match operator {
                    Arithmetic::Add => left.plus(1, &right)?,
                    Arithmetic::Subtract => left.plus(-1, &right)?,
                    Arithmetic::Multiply if left.terms.is_empty() => {
                        Self::default().plus(left.constant, &right)?
                    }
                    Arithmetic::Multiply if right.terms.is_empty() => {
                        Self::default().plus(right.constant, &left)?
                    }
                    Arithmetic::Remainder
                        if right.terms.is_empty()
                            && (1..=LARGEST).contains(&right.constant)
                            && !left.has_remainder() =>
                    {
                        Self::term(Term::Remainder(Self::default().plus(1, &left)?, right.constant))
                    }
                    _ => return None,
                }
            }
        })
    }

    pub fn has_remainder(&self) -> bool {
        self.terms.keys().any(|term| matches!(term, Term::Remainder(..)))
    }

    /// Its terms, with those of a remainder in the place of that.
    pub fn leaves<'t>(&'t self) -> Vec<&'t Term> {
        let of_one =
            |term: &'t Term| if let Term::Remainder(inner, _) = term { inner.leaves() } else { vec![term] };
        self.terms.keys().flat_map(of_one).collect()
    }

    pub fn variables(&self) -> Vec<usize> {
        let variable =
            |term: &Term| if let Term::Variable(it) | Term::Count(it, _) = *term { Some(it) } else { None };
        let mut variables: Vec<usize> = self.leaves().into_iter().filter_map(variable).collect();
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    /// How much one symbol adds to a sum that speaks of a single word, and has no remainder.
    pub fn weight(&self, symbol: Symbol) -> i64 {
        let counts = |term: &Term| !matches!(term, Term::Count(_, other) if *other != symbol);
        self.terms.iter().filter(|(term, _)| counts(term)).map(|(_, coefficient)| coefficient).sum()
    }
}

impl Relation {
    pub(super) fn holds_of(self, difference: i64) -> bool {
        match self {
            Relation::Equal => difference == 0,
            Relation::NotEqual => difference != 0,
            Relation::AtMost => difference <= 0,
        }
    }
}
