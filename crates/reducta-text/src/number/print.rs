//! From numbers to decimal digits.

use std::io::Write;

use reducta_arith::ball::Decimal;
use reducta_arith::{Integer, Natural, Rational};

use super::digits::WORD_DIGITS;

/// A number that can be written as an entry of a matrix: [`Integer`], [`Rational`] or [`Decimal`].
pub trait Printable: Parts + Sync {}

impl Printable for Integer {}
impl Printable for Rational {}
impl Printable for Decimal {}

/// Not exported, which seals [`Printable`].
pub trait Parts {
    /// Whether the number is negative, its numerator's magnitude, and its denominator unless that is 1.
    fn parts(&self) -> (bool, &Natural, Option<&Natural>);

    /// The number, if it is written with a point and not by its parts.
    fn as_decimal(&self) -> Option<&Decimal> {
        None
    }
}

impl Parts for Decimal {
    fn parts(&self) -> (bool, &Natural, Option<&Natural>) {
        (*self.digits() < 0u8, self.digits().unsigned_abs_ref(), None)
    }

    fn as_decimal(&self) -> Option<&Decimal> {
        Some(self).filter(|decimal| decimal.to_integer().is_none())
    }
}

impl Parts for Integer {
    fn parts(&self) -> (bool, &Natural, Option<&Natural>) {
        (*self < 0u8, self.unsigned_abs_ref(), None)
    }
}

impl Parts for Rational {
    fn parts(&self) -> (bool, &Natural, Option<&Natural>) {
        (*self < 0u8, self.numerator_ref(), Some(self.denominator_ref()).filter(|&value| *value != 1u8))
    }
}

/// Up to this many limbs, a number is divided here. Malachite allocates three times for each. Tuned on wide-30.
const SHORT_LIMBS: usize = 24;
/// 10^19, which has its highest bit set, and its reciprocal as in Möller and Granlund (2011).
const RADIX: u64 = 10u64.pow(WORD_DIGITS as u32);
const RECIPROCAL: u64 = (u128::MAX / RADIX as u128) as u64;

/// Appends the decimal digits of `value`.
#[inline]
pub(crate) fn push_natural(text: &mut Vec<u8>, value: &Natural) {
    match *value.as_limbs_asc() {
        [] => text.push(b'0'),
        [digit @ ..10] => text.push(b'0' + digit as u8),
        [word] => text.extend_from_slice(itoa::Buffer::new().format(word).as_bytes()),
        ref limbs if limbs.len() <= SHORT_LIMBS => push_short(text, limbs),
        _ => write!(text, "{value}").expect("writing to memory cannot fail"),
    }
}

fn push_short(text: &mut Vec<u8>, limbs: &[u64]) {
    let (mut rest, mut groups) = ([0; SHORT_LIMBS], [0; SHORT_LIMBS + 1]);
    rest[..limbs.len()].copy_from_slice(limbs);
    let (mut length, mut count) = (limbs.len(), 0);
    while length > 1 {
        for limb in rest[..length].iter_mut().rev() {
            (*limb, groups[count]) = divide(groups[count], *limb);
        }
        (length, count) = (length - usize::from(rest[length - 1] == 0), count + 1);
    }
    let mut buffer = itoa::Buffer::new();
    text.extend_from_slice(buffer.format(rest[0]).as_bytes());
    for &group in groups[..count].iter().rev() {
        let digits = buffer.format(group).as_bytes();
        text.resize(text.len() + WORD_DIGITS - digits.len(), b'0');
        text.extend_from_slice(digits);
    }
}

/// The quotient and the remainder of high·2^64 + low by [`RADIX`], for `high` below that.
#[inline(always)]
fn divide(high: u64, low: u64) -> (u64, u64) {
    let estimate =
        (u128::from(RECIPROCAL) * u128::from(high)).wrapping_add(u128::from(high) << 64 | u128::from(low));
    let quotient = ((estimate >> 64) as u64).wrapping_add(1);
    let remainder = low.wrapping_sub(quotient.wrapping_mul(RADIX));
    let (quotient, remainder) = match remainder > estimate as u64 {
        true => (quotient.wrapping_sub(1), remainder.wrapping_add(RADIX)),
        false => (quotient, remainder),
    };
    if remainder >= RADIX { (quotient + 1, remainder - RADIX) } else { (quotient, remainder) }
}

#[cfg(test)]
mod tests {
    use malachite::base::num::arithmetic::traits::Pow;

    use super::*;

    #[test]
    fn digits_are_malachites_around_every_power() {
        for (base, exponent) in [2u8, 3, 10].into_iter().flat_map(|base| (0..1600).map(move |k| (base, k))) {
            let power = Natural::from(base).pow(exponent);
            for value in [&power - Natural::from(1u8), &power + Natural::from(1u8), power] {
                let mut text = Vec::new();
                push_natural(&mut text, &value);
                assert_eq!(text, value.to_string().as_bytes());
            }
        }
    }
}
