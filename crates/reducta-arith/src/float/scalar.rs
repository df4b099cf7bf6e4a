//! Doubles with a separate exponent, for values beyond their range.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::Sign;

/// x·2^shift. It is exact unless the result overflows or is subnormal.
#[inline]
pub fn ldexp(x: f64, shift: i64) -> f64 {
    let power = |k: i64| f64::from_bits(((k + 1023) as u64) << 52);
    if (-1022..=1023).contains(&shift) {
        return x * power(shift);
    }
    let shift = shift.clamp(-3000, 3000);
    x * power(shift / 3) * power(shift / 3) * power(shift - 2 * (shift / 3))
}

/// The e with 2^(e−1) ≤ |x| < 2^e, for a normal x; −1022 for zero, and 1025 if x is not finite.
#[inline]
pub fn exponent(x: f64) -> i64 {
    ((x.to_bits() >> 52) & 0x7ff) as i64 - 1022
}

/// (m, e) with |m| ≤ 2^64 and x = m·2^e up to a relative error of 2^−52.
/// See "Rounding errors" in docs/proofs.md.
#[inline]
pub fn split(x: &Integer) -> (f64, i64) {
    let (magnitude, shift) = match *x.unsigned_abs_ref().as_limbs_asc() {
        [] => return (0.0, 0),
        [limb] => (limb, 0),
        [ref rest @ .., low, high] => {
            let used = 64 - high.leading_zeros();
            let top = (u128::from(high) << 64 | u128::from(low)) >> used;
            (top as u64, 64 * rest.len() as i64 + i64::from(used))
        }
    };
    (if x.sign().is_lt() { -(magnitude as f64) } else { magnitude as f64 }, shift)
}

/// numerator/denominator, to a few units in the last place.
pub fn ratio(numerator: &Integer, denominator: &Integer) -> f64 {
    let ((a, a_shift), (b, b_shift)) = (split(numerator), split(denominator));
    ldexp(a / b, a_shift - b_shift)
}
