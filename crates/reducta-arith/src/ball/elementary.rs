//! Constants and elementary functions of balls.
//!
//! A function is evaluated at the midpoint with correct rounding, and the result is widened by the radius
//! times a bound on the derivative. `None` means that the ball is too wide or leaves the domain.
//! See "Balls" in docs/proofs.md.

use std::cmp::Ordering;

use malachite::Float;
use malachite::base::num::arithmetic::traits::{DivExact, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;

use super::Ball;
use crate::{Control, Integer, Natural, Stop};

/// The exponents of floats end at ±2^30, so an exponential is taken only below 2 to this power.
const MAX_EXP_ARGUMENT_BITS: i64 = 28;

impl Ball {
    /// A ball around the number that was rounded to the nearest float of `precision` bits.
    pub(super) fn from_rounded((value, rounding): (Float, Ordering), precision: u64) -> Self {
        let (Some(top), Some(significand)) = (value.get_exponent(), value.to_significand()) else {
            return Self::integer(0).with_precision(precision);
        };
        let middle = significand.clone() >> (significand.significant_bits() as i64 - precision as i64);
        let middle = Integer::from_sign_and_abs(value > 0u8, middle);
        Self::new(middle, rounding.is_ne().into(), i64::from(top) - precision as i64, precision)
    }

    fn midpoint_as_float(&self) -> Float {
        Float::from_integer_prec_ref(&self.middle, self.middle.significant_bits().max(1)).0 << self.exponent
    }

    fn at_midpoint(&self, function: fn(Float, u64) -> (Float, Ordering)) -> Self {
        Self::from_rounded(function(self.midpoint_as_float(), self.precision), self.precision)
    }

    /// π.
    pub fn pi(precision: u64) -> Self {
        Self::from_rounded(Float::pi_prec(precision), precision)
    }

    /// The exponential, if the argument is below 2^28 and the radius below 1.
    pub fn exp(&self) -> Option<Self> {
        if self.log2_magnitude() > MAX_EXP_ARGUMENT_BITS {
            let bound = -(1 << (MAX_EXP_ARGUMENT_BITS - 3));
            let is_negligible = (self - &Self::integer(bound)).sign() == Some(Ordering::Less);
            return is_negligible.then(|| Self::new(Integer::ZERO, Natural::ONE, bound, self.precision));
        }
        (self.log2_radius() <= 0).then(|| {
            // e^r − 1 ≤ r + r² for r ≤ 1.
            let (value, radius) = (self.at_midpoint(Float::exp_prec), self.radius());
            value.widened(&(&value * &(&radius + &(&radius * &radius))))
        })
    }

    /// The natural logarithm, if the ball is positive.
    pub fn ln(&self) -> Option<Self> {
        self.sign().filter(|sign| sign.is_gt())?;
        let [least, _] = self.ends();
        Some(self.at_midpoint(Float::ln_prec).widened(&self.radius().divide(&least.with_precision(64))?))
    }

    /// The square root, if the ball is positive or exactly zero.
    pub fn sqrt(&self) -> Option<Self> {
        if self.sign().filter(|sign| sign.is_ge())?.is_eq() {
            return Some(self.clone());
        }
        let root = self.at_midpoint(Float::sqrt_prec);
        // |√x − √m| = |x − m|/(√x + √m), and √x ≥ √m·x/m for x ≤ m.
        let [least, _] = self.ends();
        let sum = &root + &(&root * &least).divide(&self.midpoint())?;
        Some(root.widened(&self.radius().divide(&sum.with_precision(64))?))
    }

    /// The sine and the cosine.
    pub fn sin_cos(&self) -> [Self; 2] {
        if self.log2_radius() > 1 {
            return [0, 1].map(|_| Self::new(Integer::ZERO, Natural::ONE, 0, self.precision));
        }
        let (sin, cos, sin_rounding, cos_rounding) = self.midpoint_as_float().sin_cos_prec(self.precision);
        [(sin, sin_rounding), (cos, cos_rounding)]
            .map(|rounded| Self::from_rounded(rounded, self.precision).widened(&self.radius()))
    }

    /// The arctangent.
    #[must_use]
    pub fn atan(&self) -> Self {
        self.at_midpoint(Float::atan_prec).widened(&self.radius())
    }

    /// Riemann's ζ at an integer `s` ≥ 2, by algorithm 2 of Borwein, "An efficient algorithm for the
    /// Riemann zeta function" (2000), whose error after n terms is below 6/(3 + √8)^n.
    pub fn zeta(s: u32, precision: u64, control: &Control) -> Result<Self, Stop> {
        let n = precision * 2 / 5 + 4;
        // From the last term down, `weight` is dₙ − dₖ and `step` is its next increment.
        let mut step = Natural::ONE << (2 * n - 1);
        let (mut weight, mut sum) = (Natural::ZERO, Integer::ZERO);
        for k in (1..=n).rev() {
            control.check()?;
            weight += &step;
            if u64::from(s) * u64::from(k.ilog2()) <= weight.significant_bits() {
                sum += Integer::from_sign_and_abs(k % 2 == 1, &weight / Natural::from(k).pow(s.into()));
            }
            step = (step * Natural::from(k * (2 * k - 1)))
                .div_exact(Natural::from(2 * (n + k - 1) * (n - k + 1)));
        }
        let scale = &Self::integer(weight + step).with_precision(precision)
            * &(&Self::integer(1).with_precision(precision) - &Self::dyadic(1, 1 - i64::from(s)));
        let value = Self::new(sum, n.into(), 0, precision).divide(&scale).expect("the scale is positive");
        Ok(value.widened(&Self::dyadic(1, -(precision as i64))))
    }
}
