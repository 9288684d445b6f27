//! Hexadecimal floating point under IBM's rules of 1968, which the 2050's microprogram follows:
//! a guard digit in both precisions, a normalized HALVE, and a characteristic that wraps.
//!
//! ```text
//!  0 1       7 8                      31 32                      63
//! |S|character.|   fraction, short      |   and the rest, long     |
//! ```
//!
//! A short number is held as a long one whose right half is zero, so one routine serves both.

use std::hint::{cold_path, select_unpredictable};

use super::compare;
use crate::Exception;

pub(crate) const SIGN: u64 = 1 << 63;
const FRACTION: u64 = (1 << 56) - 1;
/// The characteristic of 16 to the power of zero.
const BIAS: i32 = 64;

/// The bits of a short number.
pub(crate) const SHORT: u64 = u64::MAX << 32;
/// The bits of a long number.
pub(crate) const LONG: u64 = u64::MAX;

/// A number, and the exception that goes with it if the program mask allows.
///
/// With underflow or significance the number is the one to store if the exception is taken;
/// if it is masked, a true zero is stored.
pub(crate) type Outcome = (u64, Option<Exception>);

#[inline(always)]
fn characteristic(number: u64) -> i32 {
    (number >> 56) as i32 & 0x7F
}

/// The condition code of a result: 0 for a zero fraction, else 1 or 2 by its sign.
#[inline(always)]
pub(crate) fn condition(number: u64) -> u8 {
    if number & FRACTION == 0 { 0 } else { 2 - (number >> 63) as u8 }
}

#[inline(always)]
fn pack<const BITS: u64>(sign: u64, characteristic: i32, fraction: u64) -> Outcome {
    let unscaled = sign & SIGN | fraction & BITS;
    if characteristic as u32 > 0x7F {
        cold_path();
        let exception = match characteristic {
            ..0 => Exception::ExponentUnderflow,
            _ => Exception::ExponentOverflow,
        };
        return (unscaled | (characteristic as u64 & 0x7F) << 56, Some(exception));
    }
    (unscaled | (characteristic as u64) << 56, None)
}

/// Normalizes and truncates sixteen digits, not all zero, whose point is at their left.
#[inline(always)]
fn normalize<const BITS: u64>(sign: u64, characteristic: i32, digits: u64) -> Outcome {
    let zeros = digits.leading_zeros() & !3;
    pack::<BITS>(sign, characteristic - zeros as i32 / 4, digits << zeros >> 8)
}

/// The characteristic and fraction of an operand that is not zero, normalized.
#[inline(always)]
fn prenormalize(number: u64) -> (i32, u64) {
    let zeros = (number << 8).leading_zeros() & !3;
    (characteristic(number) - zeros as i32 / 4, (number & FRACTION) << zeros)
}

/// The larger characteristic, and the signed sum of the fractions aligned to it: a carry digit,
/// fourteen digits and a guard digit. What is shifted past the guard digit is lost first.
#[inline(always)]
fn aligned_sum<const BITS: u64>(first: u64, second: u64) -> (i32, i64) {
    let swap = characteristic(first) < characteristic(second);
    let larger = select_unpredictable(swap, second, first);
    let smaller = select_unpredictable(swap, first, second);
    let places = (characteristic(larger) - characteristic(smaller)).min(15) * 4;
    let signed = |number: u64, digits: u64| {
        let sign = number as i64 >> 63;
        (digits as i64 ^ sign) - sign
    };
    let kept = (smaller << 8 >> 4 >> places) & BITS;
    (characteristic(larger), signed(larger, larger << 8 >> 4) + signed(smaller, kept))
}

#[inline(always)]
fn significance(characteristic: i32) -> Outcome {
    ((characteristic as u64) << 56, Some(Exception::Significance))
}

#[inline(always)]
pub(crate) fn add<const BITS: u64>(first: u64, second: u64) -> Outcome {
    match aligned_sum::<BITS>(first, second) {
        (characteristic, 0) => significance(characteristic),
        (characteristic, sum) => {
            normalize::<BITS>(sum as u64, characteristic + 1, sum.unsigned_abs())
        }
    }
}

#[inline(always)]
pub(crate) fn subtract<const BITS: u64>(first: u64, second: u64) -> Outcome {
    add::<BITS>(first, second ^ SIGN)
}

/// The guard digit takes part in the sum, and is dropped before the test for zero.
pub(crate) fn add_unnormalized<const BITS: u64>(first: u64, second: u64) -> Outcome {
    let (characteristic, sum) = aligned_sum::<BITS>(first, second);
    let carry = (sum.unsigned_abs() >> 60) as i32;
    match sum.unsigned_abs() >> (4 + 4 * carry) & BITS {
        0 => significance(characteristic),
        fraction => pack::<BITS>(sum as u64, characteristic + carry, fraction),
    }
}

pub(crate) fn subtract_unnormalized<const BITS: u64>(first: u64, second: u64) -> Outcome {
    add_unnormalized::<BITS>(first, second ^ SIGN)
}

/// The condition code of a comparison, which is a subtraction whose result is thrown away.
#[inline(always)]
pub(crate) fn order<const BITS: u64>(first: u64, second: u64) -> u8 {
    compare(aligned_sum::<BITS>(first, second ^ SIGN).1, 0)
}

pub(crate) fn halve<const BITS: u64>(number: u64) -> Outcome {
    match number << 8 >> 1 {
        0 => (0, None),
        digits => normalize::<BITS>(number, characteristic(number), digits),
    }
}

/// Short operands give a long product. Its twelve digits are exact, so normalizing it once is the
/// same as normalizing the operands first.
#[inline(always)]
pub(crate) fn multiply_short(first: u64, second: u64) -> Outcome {
    let characteristic = characteristic(first) + characteristic(second) - BIAS;
    match (first << 8 >> 32) * (second << 8 >> 32) {
        0 => (0, None),
        digits => normalize::<LONG>(first ^ second, characteristic, digits),
    }
}

#[inline(always)]
pub(crate) fn multiply_long(first: u64, second: u64) -> Outcome {
    if first & FRACTION == 0 || second & FRACTION == 0 {
        return (0, None);
    }
    let (first_power, multiplicand) = prenormalize(first);
    let (second_power, multiplier) = prenormalize(second);
    let digits = ((u128::from(multiplicand) * u128::from(multiplier)) >> 48) as u64;
    normalize::<LONG>(first ^ second, first_power + second_power - BIAS, digits)
}

/// The truncated quotient, or nothing if the divisor's fraction is zero.
#[inline(always)]
pub(crate) fn divide<const BITS: u64>(first: u64, second: u64) -> Option<Outcome> {
    if second & FRACTION == 0 {
        return None;
    }
    if first & FRACTION == 0 {
        return Some((0, None));
    }
    let (first_power, dividend) = prenormalize(first);
    let (second_power, divisor) = prenormalize(second);
    // One digit before the point, and at least a whole fraction after it.
    let digits = match BITS {
        SHORT => (dividend / (divisor >> 32)) << 28,
        _ => ((u128::from(dividend) << 60) / u128::from(divisor)) as u64,
    };
    Some(normalize::<BITS>(first ^ second, first_power - second_power + BIAS + 1, digits))
}
