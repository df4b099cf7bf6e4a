//! Polynomials over Z, as slices of coefficients, lowest first.

use malachite::base::num::arithmetic::traits::{DivExact, DivMod, DivisibleBy, Gcd};
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::polynomial::{BitPack, BitUnpack, Polynomial};
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::natural_polynomial::NaturalPolynomial;
use reducta_arith::{Integer, Natural};

use super::{Field, Poly};

fn owned(a: &[Integer]) -> IntegerPolynomial {
    IntegerPolynomial::from_coefficients_asc(a.to_vec())
}

fn product_len<T>(a: &[T], b: &[T]) -> usize {
    if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 }
}

/// The a.len() + b.len() − 1 coefficients of a product, or none if one factor is empty.
pub fn mul(a: &[Integer], b: &[Integer]) -> Vec<Integer> {
    let mut product = (owned(a) * owned(b)).into_coefficients_asc();
    product.resize(product_len(a, b), Integer::ZERO);
    product
}

/// As [`mul`], without signs.
pub fn mul_naturals(a: &[Natural], b: &[Natural]) -> Vec<Natural> {
    let [left, right] = [a, b].map(|x| NaturalPolynomial::from_coefficients_asc(x.to_vec()));
    let mut product = (left * right).into_coefficients_asc();
    product.resize(product_len(a, b), Natural::ZERO);
    product
}

/// The greatest common divisor of the coefficients.
pub fn content(a: &[Integer]) -> Natural {
    let mut common = a.last().map_or(Natural::ZERO, |c| c.unsigned_abs_ref().clone());
    for c in a {
        if common == 1u32 {
            break;
        }
        common = common.gcd(c.unsigned_abs_ref());
    }
    common
}

/// The polynomial over its content, with a positive leading coefficient and no zero at the end.
pub fn primitive_part(a: &[Integer]) -> Vec<Integer> {
    let Some(top) = a.iter().rposition(|c| *c != 0) else { return Vec::new() };
    let divisor = Integer::from_sign_and_abs(a[top] > 0, content(&a[..=top]));
    a[..=top].iter().map(|c| c.div_exact(&divisor)).collect()
}

/// The image over a field.
pub fn image<F: Field>(a: &[Integer], field: &F) -> Poly<F> {
    a.iter().map(|c| field.from_integer(c)).collect()
}

/// a/b, if b is not zero and divides a over Z. It is read off one quotient of values at a power of 2.
pub fn div_exact(a: &[Integer], b: &[Integer]) -> Option<Vec<Integer>> {
    let (a, b) = (owned(a), owned(b));
    let (above, below) = (a.coefficients_asc(), b.coefficients_asc());
    let leading = below.last()?;
    let Some(top) = above.last() else { return Some(Vec::new()) };
    if above.len() < below.len() || !top.divisible_by(leading) || !(&above[0]).divisible_by(&below[0]) {
        return None;
    }
    let bits = |x: &[Integer]| x.iter().map(|c| c.significant_bits()).max().unwrap_or(0);
    let slack = above.len().significant_bits() + 2;
    let mignotte = bits(above) + (above.len() - below.len()) as u64 + slack;
    let mut width = bits(above).max(bits(below)) + 2 * slack;
    loop {
        let (packed, rest) = (&a).bit_pack(width).div_mod((&b).bit_pack(width));
        if rest != 0 {
            return None;
        }
        let quotient = IntegerPolynomial::bit_unpack(packed, width);
        // If the product's coefficients fit their places, equal values mean equal polynomials.
        if bits(quotient.coefficients_asc()) + bits(below) + slack <= width || &quotient * &b == a {
            return Some(quotient.into_coefficients_asc());
        } else if width > mignotte {
            return None;
        }
        width *= 2;
    }
}
