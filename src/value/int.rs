//! Integers of any size, which cost no allocation while they fit in a machine word.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{CheckedAdd, CheckedSub, ToPrimitive};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Int {
    Small(i64),
    /// Never a number that is small.
    Big(Arc<BigInt>),
}

impl Int {
    pub fn big(&self) -> Cow<'_, BigInt> {
        match self {
            Int::Small(small) => Cow::Owned((*small).into()),
            Int::Big(big) => Cow::Borrowed(big),
        }
    }

    pub fn to_usize(&self) -> Option<usize> {
        match self {
            Int::Small(small) => usize::try_from(*small).ok(),
            Int::Big(big) => big.to_usize(),
        }
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Int::Small(small) => *small < 0,
            Int::Big(big) => big.sign() == Sign::Minus,
        }
    }

    /// The number of binary digits of its magnitude.
    pub fn bits(&self) -> u64 {
        match self {
            Int::Small(small) => u64::from(64 - small.unsigned_abs().leading_zeros()),
            Int::Big(big) => big.bits(),
        }
    }

    #[inline]
    fn combine(
        &self,
        other: &Int,
        small: fn(&i64, &i64) -> Option<i64>,
        big: fn(&BigInt, &BigInt) -> BigInt,
    ) -> Int {
        if let (Int::Small(left), Int::Small(right)) = (self, other)
            && let Some(result) = small(left, right)
        {
            return Int::Small(result);
        }
        big(&self.big(), &other.big()).into()
    }

    pub fn plus(&self, other: &Int) -> Int {
        self.combine(other, CheckedAdd::checked_add, |a, b| a + b)
    }

    pub fn minus(&self, other: &Int) -> Int {
        self.combine(other, CheckedSub::checked_sub, |a, b| a - b)
    }

    pub fn times(&self, other: &Int) -> Int {
        self.combine(other, |a, b| a.checked_mul(*b), |a, b| a * b)
    }

    /// The quotient, rounded down. The divisor is not 0.
    pub fn quotient(&self, divisor: &Int) -> Int {
        self.combine(divisor, |a, b| a.checked_div(*b).map(|_| Integer::div_floor(a, b)), Integer::div_floor)
    }

    /// The remainder that goes with [`Self::quotient`].
    pub fn remainder(&self, divisor: &Int) -> Int {
        self.combine(divisor, |a, b| a.checked_rem(*b).map(|_| a.mod_floor(b)), Integer::mod_floor)
    }
}

impl Ord for Int {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Int::Small(left), Int::Small(right)) => left.cmp(right),
            _ => self.big().cmp(&other.big()),
        }
    }
}

impl PartialOrd for Int {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<BigInt> for Int {
    fn from(big: BigInt) -> Self {
        big.to_i64().map_or_else(|| Int::Big(Arc::new(big)), Int::Small)
    }
}

impl From<BigUint> for Int {
    fn from(big: BigUint) -> Self {
        BigInt::from(big).into()
    }
}

impl From<u64> for Int {
    fn from(number: u64) -> Self {
        i64::try_from(number).map_or_else(|_| BigInt::from(number).into(), Int::Small)
    }
}

impl From<usize> for Int {
    fn from(number: usize) -> Self {
        (number as u64).into()
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Int::Small(small) => small.fmt(f),
            Int::Big(big) => big.fmt(f),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn word_arithmetic_agrees_with_big_arithmetic_at_the_edges() {
        let edges = [i64::MIN, i64::MIN + 1, -7, -2, -1, 1, 2, 7, i64::MAX - 1, i64::MAX];
        for (a, b) in edges.into_iter().flat_map(|a| edges.map(|b| (a, b))) {
            let (small_a, small_b, a, b) = (Int::Small(a), Int::Small(b), BigInt::from(a), BigInt::from(b));
            assert_eq!(small_a.plus(&small_b), (&a + &b).into());
            assert_eq!(small_a.minus(&small_b), (&a - &b).into());
            assert_eq!(small_a.times(&small_b), (&a * &b).into());
            assert_eq!(small_a.quotient(&small_b), a.div_floor(&b).into());
            assert_eq!(small_a.remainder(&small_b), a.mod_floor(&b).into());
        }
    }
}
