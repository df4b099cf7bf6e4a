//! Between exact numbers of any size and their logarithms, each to a few units in the last place.
//! See "Assumptions" in docs/proofs.md.

use malachite::base::num::conversion::traits::{ExactFrom, RoundingFrom};
use malachite::base::rounding_modes::RoundingMode;
use reducta_arith::Rational;
use reducta_arith::float::{ldexp, split};

use crate::basis::Vectors;

/// log₂ of a positive number.
pub fn log2(value: &Rational) -> f64 {
    let exponent = value.floor_log_base_2_abs();
    f64::rounding_from(value >> exponent, RoundingMode::Nearest).0.log2() + exponent as f64
}

pub fn exp2(x: f64) -> Rational {
    Rational::exact_from((x - x.floor()).exp2()) << x.floor() as i64
}

/// Of vector `i`. It comes from the leading bits of the entries, so that huge ones are never multiplied.
pub fn log2_length(vectors: Vectors<'_>, i: usize) -> f64 {
    let row = vectors.matrix().row(i);
    if let Vectors::Gram(_) = vectors {
        return log2(&Rational::from(&row[i])) / 2.0;
    }
    let top = row.iter().map(|x| split(x).1).max().unwrap_or(0);
    let squares = row.iter().map(split).map(|(mantissa, exponent)| ldexp(mantissa, exponent - top).powi(2));
    squares.sum::<f64>().log2() / 2.0 + top as f64
}

#[cfg(test)]
mod tests {
    use reducta_arith::ball::Ball;

    #[test]
    fn the_platform_is_as_accurate_as_the_proofs_assume() {
        let ball = |x: f64| Ball::from_f64(x).with_precision(128);
        let [ln_2, ln_10] = [2.0, 10.0].map(|base| ball(base).ln().unwrap());
        let assert_near = |found: f64, truth: Option<Ball>| {
            let truth = truth.unwrap();
            let error = (&ball(found) - &truth).greatest_magnitude();
            assert!(error <= truth.greatest_magnitude() >> 51u8, "{found}");
        };
        for x in (1..401).map(|k| f64::from(k) / 401.0) {
            assert_near(x.exp2(), (&ball(x) * &ln_2).exp());
            assert_near(10f64.powf(x), (&ball(x) * &ln_10).exp());
            for y in [x, 1.0 + x, x * 1e19] {
                assert_near(y.log2(), ball(y).ln().unwrap().divide(&ln_2));
            }
        }
    }
}
