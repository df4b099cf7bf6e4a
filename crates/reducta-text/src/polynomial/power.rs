//! High powers of a polynomial with few terms, over Q.

use malachite::base::num::arithmetic::traits::{Gcd, Pow};
use reducta_algebra::field::Field;
use reducta_algebra::poly::integer::{recurrence_suits, sparse_power};
use reducta_arith::denominators::clear_denominators;
use reducta_arith::{Control, Natural, Rational};

use super::terms::Terms;

/// base^exponent, if the recurrence suits it. Its size must have been admitted.
pub(super) fn by_recurrence<F: Field>(base: &Terms<F>, exponent: &Natural, field: &F) -> Option<Terms<F>> {
    let n = u64::try_from(exponent).ok()?;
    let terms = base.terms();
    if field.characteristic() != 0u32 || !recurrence_suits(terms.len(), n) {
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
    let power = sparse_power(&offsets, &f, n, &Control::new()).ok()?.into_iter().enumerate().map(|(k, c)| {
        let place = lowest * n as usize + k * step;
        Some(([place % stride, place / stride], field.from_rational(&(Rational::from(c) / &denominator))?))
    });
    Some(Terms::sum(power.collect::<Option<_>>()?, field))
}
