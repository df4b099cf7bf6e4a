//! What generic code does differently over Q.

use malachite::base::num::logic::traits::SignificantBits;
use reducta_algebra::field::Field;
use reducta_algebra::poly::Poly;
use reducta_arith::{Rational, denominators};

fn rationals<'a, F: Field>(row: &'a [Poly<F>], field: &F) -> impl Iterator<Item = &'a Rational> + Clone {
    row.iter().flat_map(Poly::coefficients).map_while(|c| field.as_rational(c))
}

/// Over Q, the positive factor that makes the coefficients coprime integers, unless they are.
pub fn primitive_factor<F: Field>(row: &[Poly<F>], field: &F) -> Option<F::Element> {
    field.from_rational(&denominators::primitive_factor(rationals(row, field))?)
}

pub fn scale_row<F: Field>(row: &mut [Poly<F>], factor: &F::Element, field: &F) {
    row.iter_mut().for_each(|entry| entry.edit(0, |coefficients| field.scale_slice(coefficients, factor)));
}

/// Over Q, scales a row so that its first `width` entries have coprime integer coefficients. If
/// they are zero, the others get them.
pub fn make_primitive<F: Field>(row: &mut [Poly<F>], width: usize, field: &F) -> Option<F::Element> {
    let width = if row[..width].iter().all(Poly::is_zero) { row.len() } else { width };
    primitive_factor(&row[..width], field).inspect(|factor| scale_row(row, factor, field))
}

/// The bits of the largest coefficient over Q, and 0 over a finite field.
pub fn height<F: Field>(row: &[Poly<F>], field: &F) -> u64 {
    rationals(row, field).map(SignificantBits::significant_bits).max().unwrap_or(0)
}
