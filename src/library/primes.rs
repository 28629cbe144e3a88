//! Whether a number is prime.

use num_bigint::BigInt;
use num_traits::One;

use super::Call;
use crate::diagnostic::Code;
use crate::fault::Outcome;
use crate::value::{Int, Value};

/// No composite number below this passes Miller and Rabin's test for all of these bases (Sorenson and Webster).
const BASES: [i64; 13] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41];
const FIRST_TO_DECEIVE: u128 = 3_317_044_064_679_887_385_961_981;

pub(super) fn is_prime(call: &mut Call<'_>) -> Outcome<Value> {
    let number = call[0].as_int();
    if let Int::Small(small @ ..1_000_000) = *number {
        call.budget.spend(small.max(0).isqrt() as usize)?;
        return Ok((small > 1 && (2..=small.isqrt()).all(|divisor| small % divisor != 0)).into());
    }
    if number.is_negative() || BASES.iter().any(|&base| number.remainder(&Int::Small(base)) == Int::Small(0))
    {
        return Ok(false.into());
    }
    let (number, last) = (number.big(), &*number.big() - 1u8);
    let is_witness = |base: i64| -> Outcome<bool> {
        // The powers of the base by the leading digits of `last`. In a prime field, only ±1 have the square 1.
        let mut power = BigInt::from(1);
        for digit in (0..last.bits()).rev() {
            call.budget.spend(8 + number.bits() as usize)?;
            let square = &power * &power % &*number;
            if square.is_one() && !power.is_one() && power != last {
                return Ok(true);
            }
            power = if last.bit(digit) { square * base % &*number } else { square };
        }
        Ok(!power.is_one())
    };
    for base in BASES {
        if is_witness(base)? {
            return Ok(false.into());
        }
    }
    if *number >= FIRST_TO_DECEIVE.into() {
        let error = call.reject(0, Code::Limit, "this number is too large to be proved prime");
        return Err(error
            .note("it passes Miller and Rabin's test, which is a proof only below 3 * 10^24")
            .into());
    }
    Ok(true.into())
}
