//! Short decimal numbers whose exponent has no practical limit.

use std::cmp::Ordering;
use std::f64::consts::{LN_2, LOG2_10, LOG10_2};
use std::fmt;

use malachite::base::num::arithmetic::traits::{CeilingRoot, DivRound, FloorRoot, Pow};
use malachite::base::num::conversion::traits::ExactFrom;
use malachite::base::rounding_modes::RoundingMode::{self, Ceiling, Floor};
use reducta_arith::{Natural, Rational};

use super::logarithm::log2;

const MAX_DIGITS: u32 = 12;

/// A number that is not negative, to at most 12 digits, and may lie far beyond the range of `f64`.
///
/// It prints as `1.0219` or `3.5e60205`, and `{:.6}` prints six significant digits. A lower bound is
/// then rounded down and an upper bound up, so what is printed is still a bound.
#[derive(Clone, Copy, Debug)]
pub struct Magnitude {
    digits: u64,
    exponent: i64,
    rounding: RoundingMode,
}

impl Magnitude {
    /// The nearest `f64`, unless the number is too large or too small for a normal one.
    pub fn to_f64(self) -> Option<f64> {
        let value: f64 = format!("{}e{}", self.digits, self.exponent).parse().ok()?;
        (value.is_normal() || self.digits == 0).then_some(value)
    }

    /// The logarithm to base 2.
    pub fn log2(self) -> f64 {
        match self.to_f64() {
            Some(value) => value.log2(),
            None => (self.digits as f64).log2() + self.exponent as f64 * LOG2_10,
        }
    }

    pub(super) fn to_rational(self) -> Rational {
        Rational::from(self.digits) * Rational::from(10u8).pow(self.exponent)
    }

    /// 2^x for an x within `error` of `log2`, with the digits that this leaves meaningful.
    /// See "The bounds of inspect" in docs/proofs.md.
    pub(super) fn from_log2(log2: f64, error: f64, rounding: RoundingMode) -> Self {
        let error = error + (log2.abs() + 8.0) * 4.0 * f64::EPSILON;
        let log10 = LOG10_2
            * match rounding {
                Floor => log2 - error,
                Ceiling => log2 + error,
                _ => log2,
            };
        let scaled = 10f64.powf(log10 - log10.floor()) * 1e16;
        let meaningful = (-(2.0 * error * LN_2).log10()).clamp(1.0, f64::from(MAX_DIGITS)) as u32;
        Self { digits: scaled as u64, exponent: log10.floor() as i64 - 16, rounding }.rounded(meaningful)
    }

    /// The `degree`-th root of `value` ≥ 0, rounded exactly to the `Floor` or the `Ceiling`.
    pub(super) fn root(value: &Rational, degree: u64, rounding: RoundingMode) -> Self {
        if *value == 0u8 {
            return Self { digits: 0, exponent: 0, rounding };
        }
        let exponent = (log2(value) * LOG10_2 / degree as f64).floor() as i64 - 15;
        let power = Natural::from(10u8).pow(exponent.unsigned_abs() * degree);
        let (above, below) = value.numerator_and_denominator_ref();
        let (scaled, _) = if exponent < 0 {
            (above * power).div_round(below, rounding)
        } else {
            above.div_round(below * power, rounding)
        };
        let root = if rounding == Floor { scaled.floor_root(degree) } else { scaled.ceiling_root(degree) };
        Self { digits: u64::exact_from(&root), exponent, rounding }.rounded(MAX_DIGITS)
    }

    /// With at most `count` digits, of which the last is not 0.
    fn rounded(mut self, count: u32) -> Self {
        let excess = self.length().saturating_sub(count);
        self.digits = self.digits.div_round(10u64.pow(excess), self.rounding).0;
        self.exponent += i64::from(excess);
        while self.digits != 0 && self.digits.is_multiple_of(10) {
            self.digits /= 10;
            self.exponent += 1;
        }
        self
    }

    fn length(self) -> u32 {
        self.digits.checked_ilog10().map_or(1, |log| log + 1)
    }

    /// The power of ten of the leading digit.
    fn order(self) -> i64 {
        self.exponent + i64::from(self.length()) - 1
    }
}

impl Ord for Magnitude {
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |x: &Self| (x.digits != 0, x.order(), x.digits * 10u64.pow(MAX_DIGITS - x.length()));
        key(self).cmp(&key(other))
    }
}

impl PartialOrd for Magnitude {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Eq for Magnitude {}

impl PartialEq for Magnitude {
    fn eq(&self, other: &Self) -> bool {
        (self.digits, self.exponent) == (other.digits, other.exponent)
    }
}

impl fmt::Display for Magnitude {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = f.precision().map_or(MAX_DIGITS, |count| count.clamp(1, MAX_DIGITS as usize) as u32);
        let short = self.rounded(count);
        let (digits, order) = (short.digits.to_string(), short.order());
        let with_point = |at: usize| match digits.split_at(at) {
            (whole, "") => whole.to_owned(),
            (whole, fraction) => format!("{whole}.{fraction}"),
        };
        let text = match order {
            _ if order < -5 || order >= i64::from(count) => format!("{}e{order}", with_point(1)),
            ..0 => format!("0.{}{digits}", "0".repeat((-order - 1) as usize)),
            _ if short.exponent > 0 => format!("{digits}{}", "0".repeat(short.exponent as usize)),
            _ => with_point(order as usize + 1),
        };
        // Unlike `pad`, this honours a width without cutting the text at the precision.
        f.pad_integral(true, "", &text)
    }
}

#[cfg(test)]
mod tests {
    use malachite::base::rounding_modes::RoundingMode::Nearest;

    use super::*;

    #[test]
    fn bounds_stay_bounds_at_every_precision() {
        let two = Rational::from(2);
        let (low, high) = (Magnitude::root(&two, 2, Floor), Magnitude::root(&two, 2, Ceiling));
        assert_eq!(format!("{low} {high} {low:.3} {high:.3}"), "1.41421356237 1.41421356238 1.41 1.42");
        assert!(low < high);
        let nearly_ten = Magnitude::root(&Rational::from_unsigneds(99_999u32, 10_000), 1, Ceiling);
        assert_eq!(format!("{nearly_ten:.3}|{nearly_ten:>7}"), "10| 9.9999");
    }

    #[test]
    fn every_size_prints() {
        let print = |log2: f64| format!("{:.6}", Magnitude::from_log2(log2, 0.0, Nearest));
        let expected = ["1", "1024", "0.000976562", "9.53674e-7", "9.99002e30102", "1.001e-30103"];
        assert_eq!([0.0, 10.0, -10.000_000_1, -20.0, 1e5, -1e5].map(print), expected);
        assert_eq!(Magnitude::from_log2(1e5, 0.0, Nearest).to_f64(), None);
        assert_eq!(Magnitude::root(&Rational::from(0), 1, Ceiling).to_string(), "0");
    }
}
