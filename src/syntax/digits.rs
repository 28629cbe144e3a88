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

/// A word with this byte in each place.
pub const fn repeated(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

#[inline]
pub fn word_at(bytes: &[u8], position: usize) -> Option<u64> {
    Some(u64::from_le_bytes(*bytes.get(position..)?.first_chunk()?))
}

/// The number of one to eight digits at `position`, and where it ends. The digits are handled side
/// by side in one word, which spares a mispredicted branch on the length of each number.
#[inline(always)]
pub fn number_at(bytes: &[u8], position: usize) -> Option<(u32, usize)> {
    let values = word_at(bytes, position)? ^ repeated(b'0');
    let not_digits = (values.wrapping_add(repeated(0x80 - 10)) | values) & repeated(0x80);
    let length = not_digits.trailing_zeros() / 8;
    let digits = values.checked_shl(64 - 8 * length)?;
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    Some(((fours.wrapping_mul(10_000 << 32 | 1) >> 32) as u32, position + length as usize))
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
