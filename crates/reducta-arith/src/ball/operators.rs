//! The field operations on balls. See "Balls" in docs/proofs.md.

use std::iter::Sum;
use std::ops::{Add, Mul, Neg, Sub};

use malachite::base::num::arithmetic::traits::{DivMod, DivRound};
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::{BitAccess, SignificantBits};
use malachite::base::rounding_modes::RoundingMode::Ceiling;

use super::{Ball, LOG_OF_ZERO, RADIUS_BITS};
use crate::{Integer, Natural};

impl Add for &Ball {
    type Output = Ball;

    fn add(self, other: Self) -> Ball {
        let precision = self.precision.max(other.precision);
        let tops = [self, other].map(Ball::log2_magnitude);
        if tops.contains(&LOG_OF_ZERO) {
            return if tops[0] == LOG_OF_ZERO { other } else { self }.clone().with_precision(precision);
        }
        // Bits far below the precision or a radius are never formed, however far apart the operands are.
        let exponent = (self.exponent.min(other.exponent))
            .max(tops[0].max(tops[1]) - precision as i64 - 8)
            .max(self.log2_radius().max(other.log2_radius()) - RADIUS_BITS as i64);
        let [a, b] = [self, other].map(|ball| ball.clone().rescaled(exponent));
        Ball::new(a.middle + b.middle, a.radius + b.radius, exponent, precision)
    }
}

impl Neg for &Ball {
    type Output = Ball;

    fn neg(self) -> Ball {
        Ball { middle: -&self.middle, radius: self.radius.clone(), ..*self }
    }
}

impl Sub for &Ball {
    type Output = Ball;

    fn sub(self, other: Self) -> Ball {
        self + &-other
    }
}

impl Mul for &Ball {
    type Output = Ball;

    fn mul(self, other: Self) -> Ball {
        let radius = self.middle.unsigned_abs_ref() * &other.radius
            + other.middle.unsigned_abs_ref() * &self.radius
            + &self.radius * &other.radius;
        let precision = self.precision.max(other.precision);
        Ball::new(&self.middle * &other.middle, radius, self.exponent + other.exponent, precision)
    }
}

impl Sum for Ball {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::integer(0), |sum, term| &sum + &term)
    }
}

impl Ball {
    /// The quotient, unless `divisor` contains zero.
    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        if divisor.contains_zero() {
            return None;
        }
        let precision = self.precision.max(divisor.precision);
        let size = divisor.middle.unsigned_abs_ref();
        let shift = precision + size.significant_bits();
        let (quotient, remainder) = (Natural::ONE << shift).div_mod(size);
        // |1/(m + d) − 1/m| ≤ (1/|m|)·r/(|m| − r) for |d| ≤ r.
        let spread =
            ((&quotient + Natural::ONE) * &divisor.radius).div_round(size - &divisor.radius, Ceiling);
        let radius = spread.0 + Natural::from(remainder != 0u8);
        let middle = Integer::from_sign_and_abs(divisor.middle > 0u8, quotient);
        Some(self * &Self::new(middle, radius, -(shift as i64) - divisor.exponent, precision))
    }

    /// The absolute value.
    #[must_use]
    pub fn abs(&self) -> Self {
        if self.middle < 0u8 { -self } else { self.clone() }
    }

    /// The power, by repeated squaring.
    #[must_use]
    pub fn pow(&self, exponent: u32) -> Self {
        (0..exponent.significant_bits()).rev().fold(Self::integer(1), |power, bit| {
            let square = &power * &power;
            if exponent.get_bit(bit) { &square * self } else { square }
        })
    }
}
