//! The exact test d ≥ N^β for the divisors d of N, and any fraction β.
//!
//! A ball about N^β leaves at most one integer d in doubt. If d and N are powers of one integer, log d/log N
//! is a short fraction, which is compared with β. Otherwise it is irrational, so enough bits part the two.

use malachite::base::num::arithmetic::traits::{Ceiling, CheckedRoot, DivisibleBy, Pow, UnsignedAbs};
use malachite::base::num::basic::traits::{One, Two};
use malachite::base::num::conversion::traits::ExactFrom;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::rational::rational::arithmetic::traits::Approximate;
use reducta_arith::ball::Ball;
use reducta_arith::{Control, Natural, Rational, Stop};

/// An integer that a divisor of N = `modulus` reaches if and only if it reaches N^β. It is within 1 of N^β.
pub fn least_divisor(modulus: &Natural, beta: &Rational, control: &Control) -> Result<Natural, Stop> {
    if *beta == 1u8 {
        return Ok(modulus.clone());
    }
    let mut precision = modulus.significant_bits() + 128;
    loop {
        let log = Ball::integer(modulus).with_precision(precision).ln().expect("the modulus is positive");
        let power = (&log * &Ball::rational(beta, precision)).exp().expect("the modulus is limited");
        let [low, high] = power.ends().map(|end| end.greatest_magnitude().ceiling().unsigned_abs());
        if low < 2u8 {
            return Ok(Natural::TWO);
        } else if low == high || !modulus.divisible_by(&low) {
            return Ok(low);
        } else if let Some(exponent) = rational_logarithm(&low, modulus) {
            return Ok(if exponent >= *beta { low } else { low + Natural::ONE });
        }
        control.check()?;
        precision *= 2;
    }
}

/// log `divisor`/log `modulus`, if it is a fraction.
fn rational_logarithm(divisor: &Natural, modulus: &Natural) -> Option<Rational> {
    // Its denominator is at most the length of the modulus. Such fractions are at least 2^−34 apart, so a
    // double picks the right one.
    let ratio = Rational::exact_from(divisor.approx_ln() / modulus.approx_ln());
    let ratio = ratio.approximate(&Natural::from(modulus.significant_bits()));
    let base = modulus.checked_root(u64::exact_from(ratio.denominator_ref()))?;
    (base.pow(u64::exact_from(ratio.numerator_ref())) == *divisor).then_some(ratio)
}
