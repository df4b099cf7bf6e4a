//! Whether a relation between decimals could be an accident.
//!
//! A given vector cancels b bits of unrelated numbers with a chance near 2^−b. So a relation is significant
//! when there are far fewer than 2^b vectors that are as simple as it is. This is a heuristic.

use std::f64::consts::{LN_2, TAU};

use reducta_arith::Integer;

/// log₂ of the odds against an accident that are asked for: a quarter of the bits, within these limits. An
/// untuned estimate, which the tests hold against random decimals.
const ODDS_BITS: [f64; 2] = [14.0, 40.0];

/// Whether `coefficients`, not all zero, are too simple to cancel this many bits by chance.
pub fn is_significant(coefficients: &[Integer], cancelled_bits: f64) -> bool {
    log2_odds(coefficients, cancelled_bits) >= (cancelled_bits / 4.0).clamp(ODDS_BITS[0], ODDS_BITS[1])
}

/// log₂ of the estimated odds against an accident.
pub fn log2_odds(coefficients: &[Integer], cancelled_bits: f64) -> f64 {
    cancelled_bits - log2_rivals(coefficients)
}

/// log₂ of about the number of vectors, up to sign, that are no less simple.
fn log2_rivals(coefficients: &[Integer]) -> f64 {
    let nonzero = coefficients.iter().filter(|c| **c != 0u8);
    let sizes: Vec<f64> = nonzero.map(|c| c.unsigned_abs_ref().approx_ln() / LN_2).collect();
    let (n, count) = (coefficients.len() as f64, sizes.len() as f64);
    let height = sizes.iter().copied().fold(0.0, f64::max);
    let norm = height + sizes.iter().map(|size| (2.0 * (size - height)).exp2()).sum::<f64>().log2() / 2.0;

    // The entries that are not zero lie in a cube, in a ball, and in a box whose sides must also be chosen.
    let cube = count * (height + 1.0);
    let unit_ball: f64 = (2..=sizes.len()).rev().step_by(2).map(|k| (TAU / k as f64).log2()).sum();
    let ball = unit_ball + (sizes.len() % 2) as f64 + count * norm;
    let sided_box = sizes.iter().sum::<f64>() + count * (1.0 + (height + 1.0).log2());
    let supports: f64 = (0..sizes.len()).map(|k| ((n - k as f64) / (k + 1) as f64).log2()).sum();
    n.log2() + supports + cube.min(ball).min(sided_box) - 1.0
}
