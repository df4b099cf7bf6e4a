//! Decimal numbers, for results whose every digit is right.

use std::f64::consts::LOG10_2;
use std::fmt;

use malachite::base::num::arithmetic::traits::{Ceiling, DivRound, Pow, ShrRound};
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode::Nearest;

use super::Ball;
use crate::{Integer, Natural, Rational};

/// The significant digits of a bound.
const BOUND_DIGITS: i64 = 6;
/// The places of a number that is too uncertain to have so many. With fewer it could pass for an integer, or for 0.
const LEAST_PLACES: u32 = 3;

/// An exact decimal number that knows its last place.
///
/// `{}` prints every digit, as in `0.00120`, and `{:e}` prints the short form `1.2e-3`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal {
    digits: Integer,
    last_place: i64,
}

impl Decimal {
    /// The exact value.
    pub fn to_rational(&self) -> Rational {
        Rational::from(&self.digits) * Rational::from(10u8).pow(self.last_place)
    }

    /// The nearest `f64`.
    pub fn to_f64(&self) -> f64 {
        f64::rounding_from(self.to_rational(), Nearest).0
    }

    /// Its digits, as an integer.
    #[doc(hidden)]
    pub fn digits(&self) -> &Integer {
        &self.digits
    }

    /// Its value, if it ends at the units.
    #[doc(hidden)]
    pub fn to_integer(&self) -> Option<&Integer> {
        (self.last_place == 0).then_some(&self.digits)
    }

    /// Its negative.
    #[doc(hidden)]
    #[must_use]
    pub fn negated(self) -> Self {
        Self { digits: -self.digits, ..self }
    }

    /// `value` to `places` digits after the point, or to none if it is an integer.
    #[doc(hidden)]
    pub fn nearest(value: &Rational, places: u32) -> Self {
        Self::rounded(value, if *value.denominator_ref() == 1u8 { 0 } else { places })
    }

    /// `value` to `places` digits after the point.
    #[doc(hidden)]
    pub fn rounded(value: &Rational, places: u32) -> Self {
        let (numerator, denominator) = value.numerator_and_denominator_ref();
        let size = (numerator * Natural::from(10u8).pow(places.into())).div_round(denominator, Nearest).0;
        Self { digits: Integer::from_sign_and_abs(*value >= 0u8, size), last_place: -i64::from(places) }
    }

    /// One unit in the last of `places` places after the point.
    #[doc(hidden)]
    pub fn unit(places: u32) -> Self {
        Self { digits: 1.into(), last_place: -i64::from(places) }
    }

    /// A short upper bound on `value` ≥ 0.
    #[doc(hidden)]
    pub fn above(value: &Rational) -> Self {
        Self::rounded_up(value, BOUND_DIGITS)
    }

    /// A short decimal from `value` ≥ 0 to `limit`, unless they leave no room for one.
    #[doc(hidden)]
    pub fn between(value: &Rational, limit: &Rational) -> Option<Self> {
        let mut bounds = [1, 2, 8].into_iter().map(|times| Self::rounded_up(value, times * BOUND_DIGITS));
        bounds.find(|bound| bound.to_rational() <= *limit)
    }

    fn rounded_up(value: &Rational, digits: i64) -> Self {
        if *value == 0u8 {
            return Self { digits: Integer::ZERO, last_place: 0 };
        }
        let leading_place = (value.floor_log_base_2_abs() as f64 * LOG10_2).floor() as i64;
        let last_place = leading_place + 1 - digits;
        Self { digits: (value * Rational::from(10u8).pow(-last_place)).ceiling(), last_place }
    }
}

impl Ball {
    /// The decimal with `places` digits after the point to which every point of the ball rounds, if
    /// there is one, as there is for an exact ball.
    pub fn to_decimal(&self, places: u32) -> Option<Decimal> {
        let scale = Integer::from(Natural::from(10u8).pow(places.into()));
        let [low, high] = self.scaled_ends().map(|end| (end * &scale).shr_round(-self.exponent, Nearest).0);
        (low == high).then_some(Decimal { digits: low, last_place: -i64::from(places) })
    }

    /// The midpoint to `places` digits after the point, or to as many as leave every point within one unit of the
    /// last, but to at least three. An exact integer has none.
    pub fn supported_decimal(&self, places: u32) -> Decimal {
        let is_whole = self.radius == 0u8
            && self.middle.trailing_zeros().is_none_or(|zeros| zeros as i64 >= -self.exponent);
        let supported = (-(self.radius().log2() + 1.001) * LOG10_2).max(0.0) as u32;
        let places = if is_whole { 0 } else { places.min(supported.max(LEAST_PLACES)) };
        let scale = Integer::from(Natural::from(10u8).pow(places.into()));
        Decimal {
            digits: (&self.middle * scale).shr_round(-self.exponent, Nearest).0,
            last_place: -i64::from(places),
        }
    }

    /// The midpoint, rounded to `places` digits after the point.
    pub fn nearest_decimal(&self, places: u32) -> Decimal {
        self.midpoint().to_decimal(places).expect("a point has one nearest decimal")
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = self.digits.unsigned_abs_ref().to_string();
        let places = self.last_place.unsigned_abs() as usize;
        if self.last_place < 0 {
            text.insert_str(0, &"0".repeat((places + 1).saturating_sub(text.len())));
            text.insert(text.len() - places, '.');
        } else {
            text.push_str(&"0".repeat(places));
        }
        f.pad_integral(self.digits >= 0u8, "", &text)
    }
}

impl fmt::LowerExp for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.digits == 0u8 {
            return f.pad_integral(true, "", "0");
        }
        let digits = self.digits.unsigned_abs_ref().to_string();
        let (first, rest) = digits.trim_end_matches('0').split_at(1);
        let point = if rest.is_empty() { "" } else { "." };
        let exponent = self.last_place + digits.len() as i64 - 1;
        f.pad_integral(self.digits >= 0u8, "", &format!("{first}{point}{rest}e{exponent}"))
    }
}
