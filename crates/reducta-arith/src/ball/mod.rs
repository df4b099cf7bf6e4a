//! Ball arithmetic: real and complex numbers that carry a proved bound on their error.
//!
//! The result of every operation contains the exact result for all points of its operands. A ball keeps
//! no more bits than its precision, and few below its radius, so an operation costs one of that length
//! on integers. Follows Johansson, "Arb: efficient arbitrary-precision midpoint-radius interval
//! arithmetic" (2017).

mod complex;
mod complex_formula;
mod decimal;
mod elementary;
mod evaluation;
mod formula;
mod numbers;
mod operators;
mod special;
mod symbolic;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

use malachite::base::num::arithmetic::traits::{DivMod, ShrRound, Sign};
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode::{Ceiling, Floor, Nearest};

pub use complex::ComplexBall;
pub use complex_formula::Complex;
pub use decimal::Decimal;
pub use evaluation::Memory;
pub use formula::{Constant, Decimals, Formula, Function, MAX_MAGNITUDE_BITS, Real, RealError, formula_of};
pub use numbers::{Number, Numbers, Quantity, Terms};
pub use symbolic::Symbolic;

use crate::float::{ldexp, split};
use crate::{Integer, Natural, Rational};

const RADIUS_BITS: u64 = 32;
/// Stands for the logarithm of zero, and leaves room for sums.
const LOG_OF_ZERO: i64 = i64::MIN / 4;

/// The interval (`middle` ± `radius`)·2^`exponent`. A result has the greater precision of its operands.
#[derive(Clone, Debug)]
pub struct Ball {
    middle: Integer,
    radius: Natural,
    exponent: i64,
    precision: u64,
}

impl Ball {
    /// A ball around (`middle` ± `radius`)·2^`exponent` with at most `precision` bits.
    pub fn new(middle: Integer, radius: Natural, exponent: i64, precision: u64) -> Self {
        let excess = (middle.significant_bits().saturating_sub(precision))
            .max(radius.significant_bits().saturating_sub(RADIUS_BITS));
        let ball = Self { middle, radius, exponent, precision };
        if excess == 0 { ball } else { ball.rescaled(exponent + excess as i64) }
    }

    /// Exactly `middle`·2^`exponent`, at the precision that this takes.
    pub fn dyadic(middle: impl Into<Integer>, exponent: i64) -> Self {
        let middle = middle.into();
        Self { precision: middle.significant_bits().max(64), middle, radius: Natural::ZERO, exponent }
    }

    /// Exactly `value`, at the precision that this takes.
    pub fn integer(value: impl Into<Integer>) -> Self {
        Self::dyadic(value, 0)
    }

    /// Exactly `value`, which must be finite.
    pub fn from_f64(value: f64) -> Self {
        let shift = 53 - crate::float::exponent(value);
        Self::dyadic(ldexp(value, shift) as i64, -shift)
    }

    /// A ball around `value`.
    pub fn rational(value: &Rational, precision: u64) -> Self {
        let (numerator, denominator) = value.numerator_and_denominator_ref();
        let shift = (precision + denominator.significant_bits()).saturating_sub(numerator.significant_bits());
        let (quotient, remainder) = (numerator << shift).div_mod(denominator);
        let middle = Integer::from_sign_and_abs(*value >= 0u8, quotient);
        Self::new(middle, u8::from(remainder != 0u8).into(), -(shift as i64), precision)
    }

    /// The same ball for work at another precision.
    #[must_use]
    pub fn with_precision(self, precision: u64) -> Self {
        Self::new(self.middle, self.radius, self.exponent, precision)
    }

    /// The most bits that the midpoint keeps.
    pub fn precision(&self) -> u64 {
        self.precision
    }

    /// The midpoint, exactly.
    #[must_use]
    pub fn midpoint(&self) -> Self {
        Self { radius: Natural::ZERO, ..self.clone() }
    }

    /// The radius, exactly.
    #[must_use]
    pub fn radius(&self) -> Self {
        Self::dyadic(&self.radius, self.exponent)
    }

    /// The least and the greatest point, exactly.
    pub fn ends(&self) -> [Self; 2] {
        self.scaled_ends().map(|end| Self::dyadic(end, self.exponent))
    }

    /// The greatest absolute value of a point, exactly.
    pub fn greatest_magnitude(&self) -> Rational {
        Rational::from(self.middle.unsigned_abs_ref() + &self.radius) << self.exponent
    }

    /// This ball, wider on both sides by any point of `error`.
    #[must_use]
    pub fn widened(&self, error: &Self) -> Self {
        let radius = error.middle.unsigned_abs_ref() + &error.radius;
        self + &Self::new(Integer::ZERO, radius, error.exponent, self.precision)
    }

    /// An e such that every point is below 2^e in absolute value; very negative for zero.
    pub fn log2_magnitude(&self) -> i64 {
        let bits = self.middle.significant_bits().max(self.radius.significant_bits());
        self.log2_of(bits) + i64::from(self.radius != 0u8)
    }

    /// The least e such that the radius is below 2^e; very negative for an exact ball.
    pub fn log2_radius(&self) -> i64 {
        self.log2_of(self.radius.significant_bits())
    }

    /// The sign that all points share, if they do.
    pub fn sign(&self) -> Option<Ordering> {
        (self.radius == 0u8 || *self.middle.unsigned_abs_ref() > self.radius).then(|| self.middle.sign())
    }

    /// Whether zero is a point.
    pub fn contains_zero(&self) -> bool {
        *self.middle.unsigned_abs_ref() <= self.radius
    }

    /// How all points compare with `value`, if they agree.
    pub fn compare(&self, value: &Rational) -> Option<Ordering> {
        let (numerator, denominator) = value.numerator_and_denominator_ref();
        let (up, down) = (self.exponent.max(0), (-self.exponent).max(0));
        let value = Integer::from_sign_and_abs(*value >= 0u8, numerator << down);
        let denominator = Integer::from(denominator << up);
        let [low, high] = self.scaled_ends().map(|end| (end * &denominator).cmp(&value));
        (low == high).then_some(low)
    }

    /// An integer near 2^`shift` times the ball, and a bound on its distance from every point.
    pub fn to_fixed(&self, shift: i64) -> (Integer, Natural) {
        let scaled = self.clone().rescaled(-shift);
        (scaled.middle, scaled.radius)
    }

    /// The integer nearest to the midpoint.
    pub fn round(&self) -> Integer {
        (&self.middle).shr_round(-self.exponent, Nearest).0
    }

    /// The midpoint, to a few units in the last place.
    pub fn to_f64(&self) -> f64 {
        let (mantissa, shift) = split(&self.middle);
        ldexp(mantissa, shift + self.exponent)
    }

    /// About log₂ of the absolute value of the midpoint, whatever its size.
    pub fn log2(&self) -> f64 {
        let (mantissa, shift) = split(&self.middle);
        mantissa.abs().log2() + (shift + self.exponent) as f64
    }

    /// The ball times 2^`shift`.
    #[must_use]
    pub fn shifted(mut self, shift: i64) -> Self {
        self.exponent += shift;
        self
    }

    fn log2_of(&self, bits: u64) -> i64 {
        if bits == 0 { LOG_OF_ZERO } else { bits as i64 + self.exponent }
    }

    fn scaled_ends(&self) -> [Integer; 2] {
        let radius = Integer::from(&self.radius);
        [&self.middle - &radius, &self.middle + radius]
    }

    /// A ball around this one in units of 2^`exponent`, whatever its precision.
    fn rescaled(self, exponent: i64) -> Self {
        let shift = exponent - self.exponent;
        let (middle, rounding) = self.middle.shr_round(shift, Floor);
        let radius = self.radius.shr_round(shift, Ceiling).0 + Natural::from(rounding.is_ne());
        Self { middle, radius, exponent, precision: self.precision }
    }
}

impl From<&Integer> for Ball {
    fn from(value: &Integer) -> Self {
        Self::integer(value.clone())
    }
}
