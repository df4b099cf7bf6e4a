//! Between exact numbers of any size and their logarithms, each to a few units in the last place.

use malachite::base::num::conversion::traits::{ExactFrom, RoundingFrom};
use malachite::base::rounding_modes::RoundingMode;
use reducta_arith::float::{ldexp, split};
use reducta_arith::{Integer, Rational};

/// log₂ of a positive number.
pub fn log2(value: &Rational) -> f64 {
    let exponent = value.floor_log_base_2_abs();
    f64::rounding_from(value >> exponent, RoundingMode::Nearest).0.log2() + exponent as f64
}

pub fn exp2(x: f64) -> Rational {
    Rational::exact_from((x - x.floor()).exp2()) << x.floor() as i64
}

/// From the leading bits of the entries, so that huge ones are never multiplied.
pub fn log2_length(row: &[Integer]) -> f64 {
    let top = row.iter().map(|x| split(x).1).max().unwrap_or(0);
    let squares = row.iter().map(split).map(|(mantissa, exponent)| ldexp(mantissa, exponent - top).powi(2));
    squares.sum::<f64>().log2() / 2.0 + top as f64
}
