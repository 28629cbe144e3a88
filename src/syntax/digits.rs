//! Whole numbers written in decimal.

use num_bigint::BigInt;

/// Up to this many digits, the quadratic reading of `num-bigint` is the faster.
const SHORT: usize = 1000;

/// The number that ASCII digits spell. Halving keeps a very long one from taking minutes.
pub fn value(digits: &str) -> BigInt {
    if digits.len() <= SHORT {
        return digits.parse().expect("they are digits");
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    value(high) * BigInt::from(10).pow(low.len() as u32) + value(low)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn halving_gives_what_plain_reading_gives() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in [1, SHORT, SHORT + 1, 5 * SHORT + 3] {
            let digits: String = (0..length).map(|_| random.choice(['0', '0', '1', '9']).unwrap()).collect();
            assert_eq!(value(&digits), digits.parse().unwrap());
        }
    }
}
