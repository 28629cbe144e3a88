//! Interval arithmetic: what a number can be while its variables are only partly known.

use super::Arithmetic;

/// As an end of a range, this and its negative stand for no end.
const ENDLESS: i64 = 1 << 62;

/// The whole numbers from `low` to `high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Range {
    pub low: i64,
    pub high: i64,
}

impl Range {
    pub const NATURALS: Range = Range { low: 0, high: ENDLESS };
    const ALL: Range = Range { low: -ENDLESS, high: ENDLESS };

    pub fn only(value: i64) -> Self {
        Self::around(value.into(), value.into())
    }

    /// The least range that has these.
    fn around(low: i128, high: i128) -> Self {
        let endless = i128::from(ENDLESS);
        Self { low: low.clamp(-endless, endless - 1) as i64, high: high.clamp(1 - endless, endless) as i64 }
    }

    /// The ends, with a missing one so far out that no sum or quotient brings it back.
    fn ends(self) -> (i128, i128) {
        let far = |end: i64| if end.abs() == ENDLESS { i128::from(end) << 63 } else { end.into() };
        (far(self.low), far(self.high))
    }

    pub fn value(self) -> Option<i64> {
        (self.low == self.high).then_some(self.low)
    }

    pub fn is_endless(self) -> bool {
        self.high == ENDLESS
    }

    pub fn has(self, value: i64) -> bool {
        (self.low..=self.high).contains(&value)
    }

    pub fn misses(self, other: Range) -> bool {
        self.high < other.low || other.high < self.low
    }

    pub fn with(self, operator: Arithmetic, other: Range) -> Range {
        let ((a, b), (c, d)) = (self.ends(), other.ends());
        let power = |base: i128, exponent: i128| base.saturating_pow(exponent.min(128) as u32);
        match operator {
            Arithmetic::Add => Self::around(a + c, b + d),
            Arithmetic::Subtract => Self::around(a - d, b - c),
            Arithmetic::Multiply => {
                let corners = [(a, c), (a, d), (b, c), (b, d)].map(|(x, y)| x.saturating_mul(y));
                Self::around(
                    corners.into_iter().fold(i128::MAX, i128::min),
                    corners.into_iter().fold(i128::MIN, i128::max),
                )
            }
            Arithmetic::Quotient if c > 0 && c == d => Self::around(a.div_euclid(c), b.div_euclid(c)),
            Arithmetic::Remainder if c > 0 && c == d && a == b => {
                Self::around(a.rem_euclid(c), a.rem_euclid(c))
            }
            Arithmetic::Remainder if c > 0 => Self::around(0, d - 1),
            Arithmetic::Power if a >= 0 && c >= 0 => {
                Self::around(power(a, c).min(power(a, d)), power(b, c).max(power(b, d)))
            }
            _ => Self::ALL,
        }
    }

    pub fn factorial(self) -> Range {
        let of = |number: i64| (1..=i128::from(number.min(30))).product();
        if self.low < 0 { Self::ALL } else { Self::around(of(self.low), of(self.high)) }
    }
}
