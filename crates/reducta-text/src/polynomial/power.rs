//! High powers of a polynomial with few terms, over Q.
//!
//! g = fⁿ satisfies f·g′ = n·f′·g, so k·f₀·g_k = Σ ((n + 1)·i − k)·f_i·g_{k−i} over i ≥ 1. This is J. C. P.
//! Miller's recurrence. With t terms in f, a coefficient of g costs t − 1 products by a short number, and no
//! memory is needed beside g. Squaring would take many times the memory of g for its last product.

use malachite::base::num::arithmetic::traits::{DivExact, Gcd, Pow};
use reducta_algebra::field::Field;
use reducta_arith::denominators::clear_denominators;
use reducta_arith::{Integer, Natural, Rational};

use super::terms::Terms;

/// Below this exponent, the last product is not much longer than the base.
const LEAST_EXPONENT: u64 = 64;
/// With more terms, the quadratic cost in them outweighs a fast product.
const MAX_TERMS: usize = 32;

/// base^exponent, if the recurrence suits it. Its size must have been admitted.
pub(super) fn by_recurrence<F: Field>(base: &Terms<F>, exponent: &Natural, field: &F) -> Option<Terms<F>> {
    let n = u64::try_from(exponent).ok().filter(|&n| n >= LEAST_EXPONENT)?;
    let terms = base.terms();
    if field.characteristic() != 0u32 || !(2..=MAX_TERMS).contains(&terms.len()) {
        return None;
    }
    // With y = t^stride there is one variable, and f is a power of it times a polynomial in its step-th power.
    let stride = base.degrees()[0] * n as usize + 1;
    let mut placed: Vec<_> = terms.iter().map(|([i, j], c)| (i + j * stride, c)).collect();
    placed.sort_by_key(|&(place, _)| place);
    let lowest = placed[0].0;
    let step = placed.iter().fold(0, |step: usize, (place, _)| step.gcd(place - lowest));
    let offsets: Vec<_> = placed.iter().map(|(place, _)| (place - lowest) / step).collect();
    let length = offsets[offsets.len() - 1] * n as usize + 1;
    // A sparse power would spend its time on zeros.
    if length as f64 > (n as f64 + 1.0).powi(terms.len() as i32 - 1) {
        return None;
    }
    let coefficients: Vec<_> = placed.iter().flat_map(|(_, c)| field.coordinates(c)).collect();
    let (f, denominator) = clear_denominators(&coefficients);
    let denominator = Rational::from(denominator.pow(n));
    let power = integer_power(&offsets, &f, n, length).into_iter().enumerate().map(|(k, c)| {
        let place = lowest * n as usize + k * step;
        Some(([place % stride, place / stride], field.from_rational(&(Rational::from(c) / &denominator))?))
    });
    Some(Terms::sum(power.collect::<Option<_>>()?, field))
}

/// The coefficients of (Σ f_j·x^offsets_j)^n, where the offsets rise from 0.
fn integer_power(offsets: &[usize], f: &[Integer], n: u64, length: usize) -> Vec<Integer> {
    let mut g = Vec::with_capacity(length);
    g.push((&f[0]).pow(n));
    for k in 1..length {
        let terms = offsets.iter().zip(f).skip(1).take_while(|(i, _)| **i <= k);
        let weight = |i: usize| Integer::from((n as i64 + 1) * i as i64 - k as i64);
        let sum: Integer = terms.map(|(&i, c)| weight(i) * c * &g[k - i]).sum();
        g.push(sum.div_exact(Integer::from(k) * &f[0]));
    }
    g
}
