//! What is known of a set-builder's variables at one point of a search, and what follows from it.

use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::range::Range;
use super::{Arithmetic, Condition, Failure, Number, Piece, Relation};
use crate::theory::alphabet::{Symbol, Word};
use crate::theory::budget::{Budget, Stop};

/// No number in a condition may have more binary digits.
const MOST_BITS: u64 = 1 << 22;

/// Narrowing looks no further than this for an end.
const HORIZON: i64 = 1 << 40;

#[derive(Clone, Debug)]
pub(crate) struct Valuation {
    /// Of each number, or of the length of each word.
    pub(super) ranges: Vec<Range>,
    pub(super) words: Vec<Option<Arc<[Symbol]>>>,
}

impl Valuation {
    pub(super) fn open(variables: usize) -> Self {
        Self { ranges: vec![Range::NATURALS; variables], words: vec![None; variables] }
    }

    /// A number, or the length of a word, if it is settled.
    pub fn number(&self, variable: usize) -> Option<i64> {
        self.ranges[variable].value()
    }

    /// The least value that a number may have.
    pub fn least(&self, variable: usize) -> i64 {
        self.ranges[variable].low
    }

    pub fn word(&self, variable: usize) -> Option<&[Symbol]> {
        self.words[variable].as_deref()
    }

    pub(super) fn within(&self, variable: usize, range: Range) -> Self {
        let mut narrower = self.clone();
        narrower.ranges[variable] = range;
        narrower
    }

    pub(super) fn set_word(&mut self, variable: usize, word: &[Symbol]) {
        self.ranges[variable] = Range::only(word.len() as i64);
        self.words[variable] = Some(word.into());
    }

    /// What some pieces spell. What does not show in the word need not be settled.
    pub fn spell(&self, pieces: &[Piece], budget: &Budget) -> Result<Word, Stop> {
        let mut word = Word::new();
        for piece in pieces {
            match piece {
                Piece::Word { variable, reversed } => {
                    let (start, value) = (word.len(), self.word(*variable).unwrap_or_default());
                    word.extend(value);
                    if *reversed {
                        word[start..].reverse();
                    }
                }
                Piece::Power { base, exponent } => {
                    let (base, times) = (self.spell(base, budget)?, self.ranges[*exponent].low as usize);
                    budget.reserve::<Symbol>(base.len().saturating_mul(times))?;
                    word.extend(base.repeat(if base.is_empty() { 0 } else { times }));
                }
            }
        }
        budget.spend(word.len())?;
        Ok(word)
    }

    pub(super) fn length(&self, pieces: &[Piece]) -> Range {
        let of_one = |piece: &Piece| match piece {
            Piece::Word { variable, .. } => self.ranges[*variable],
            Piece::Power { base, exponent } => {
                self.length(base).with(Arithmetic::Multiply, self.ranges[*exponent])
            }
        };
        pieces.iter().fold(Range::only(0), |sum, piece| sum.with(Arithmetic::Add, of_one(piece)))
    }

    fn range(&self, number: &Number) -> Range {
        match number {
            Number::Constant(value) => Range::only(*value),
            Number::Variable(variable) => self.ranges[*variable],
            Number::Occurrences { whole, .. } => {
                Range { low: 0, ..self.length(whole).with(Arithmetic::Add, Range::only(1)) }
            }
            Number::Factorial(inner) => self.range(inner).factorial(),
            Number::Binary(operator, left, right) => self.range(left).with(*operator, self.range(right)),
        }
    }

    /// Whether a condition holds, if the ranges alone tell.
    pub(super) fn glance(&self, condition: &Condition) -> Option<bool> {
        let decided_by = |parts: &[Condition], decisive: bool| {
            let mut answer = Some(!decisive);
            for part in parts {
                match self.glance(part) {
                    Some(it) if it == decisive => return Some(decisive),
                    Some(_) => {}
                    None => answer = None,
                }
            }
            answer
        };
        match condition {
            Condition::All(parts) => decided_by(parts, false),
            Condition::Any(parts) => decided_by(parts, true),
            Condition::Compare(left, relation, right) => {
                let (left, right) = (self.range(left), self.range(right));
                match relation {
                    Relation::AtMost if left.high <= right.low => Some(true),
                    Relation::AtMost => (left.low > right.high).then_some(false),
                    _ if left.misses(right) => Some(*relation == Relation::NotEqual),
                    _ => left.value().and(right.value()).map(|_| *relation == Relation::Equal),
                }
            }
            Condition::Same { left, right, wanted } => {
                self.length(left).misses(self.length(right)).then_some(!wanted)
            }
            Condition::In { .. } | Condition::Asked { .. } => None,
        }
    }

    pub(super) fn refutes(&self, goals: &[&Condition]) -> bool {
        goals.iter().any(|goal| self.glance(goal) == Some(false))
    }

    /// Cuts from both ends of a variable's range what the goals rule out. False if nothing is left.
    pub(super) fn narrow(&mut self, variable: usize, goals: &[&Condition]) -> bool {
        let Range { low, high } = self.ranges[variable];
        let last = high.min(HORIZON).max(low);
        let mut is_refuted = |low, high| {
            self.ranges[variable] = Range { low, high };
            self.refutes(goals)
        };
        let low = first(low, last, |end| !is_refuted(low, end)).unwrap_or(last + 1);
        let high = first(low, last.max(low), |start| is_refuted(start, high.max(start)))
            .map_or(high, |start| start - 1);
        self.ranges[variable] = Range { low, high };
        low <= high
    }

    /// The value of a number whose variables are all settled.
    pub(super) fn exactly(&self, number: &Number, budget: &Budget) -> Result<BigInt, Failure> {
        let small = |number: &BigInt, bits_for_each: u64| match number.to_u32() {
            _ if number.is_negative() => {
                Err(Failure::Undefined("a power or a factorial of a negative number"))
            }
            Some(small) if u64::from(small).saturating_mul(bits_for_each) <= MOST_BITS => Ok(small),
            _ => Err(Failure::TooLarge),
        };
        let value = match number {
            Number::Constant(value) => BigInt::from(*value),
            Number::Variable(variable) => self.ranges[*variable].low.into(),
            Number::Occurrences { part, whole } => {
                let (part, whole) = (self.spell(part, budget)?, self.spell(whole, budget)?);
                (0..=whole.len()).filter(|&start| whole[start..].starts_with(&part)).count().into()
            }
            Number::Factorial(inner) => (1..=small(&self.exactly(inner, budget)?, 200)?).product(),
            Number::Binary(operator, left, right) => {
                let (left, right) = (self.exactly(left, budget)?, self.exactly(right, budget)?);
                match operator {
                    Arithmetic::Add => left + right,
                    Arithmetic::Subtract => left - right,
                    Arithmetic::Multiply => left * right,
                    Arithmetic::Power => left.pow(small(&right, left.bits())?),
                    _ if right.is_zero() => return Err(Failure::Undefined("a division by zero")),
                    Arithmetic::Quotient => left.div_floor(&right),
                    Arithmetic::Remainder => left.mod_floor(&right),
                }
            }
        };
        budget.spend(value.bits() as usize)?;
        Ok(value)
    }
}

/// The first number from `start` to `last` that passes a test which all later ones pass too.
fn first(start: i64, last: i64, mut passes: impl FnMut(i64) -> bool) -> Option<i64> {
    if !passes(last) {
        return None;
    }
    let (mut low, mut high, mut stride) = (start, last, 0);
    while low < high {
        let probe = (low + stride).min(low.midpoint(high - 1));
        if passes(probe) {
            high = probe;
        } else {
            (low, stride) = (probe + 1, 2 * stride + 1);
        }
    }
    Some(low)
}
