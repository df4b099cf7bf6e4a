//! What polynomials need of the field of their coefficients.
//!
//! The trait is defined here because it and [`Poly`] name each other: a field may have faster ways to
//! multiply and divide polynomials than the generic ones.

use std::fmt::Debug;
use std::hash::Hash;
use std::sync::Arc;

use malachite::base::num::logic::traits::{BitAccess, SignificantBits};
use rand::RngCore;
use reducta_arith::{Control, Integer, Natural, Rational, Simd, Stop};

use super::{Poly, matrix, plain};
use crate::ntt::Transform;

/// A field, cheap to clone. Each element has one representation, and the default one is zero.
#[allow(clippy::wrong_self_convention, reason = "the field is the context of each conversion")]
pub trait Field: Clone + Debug + Eq + Send + Sync + 'static {
    /// An element. Its order is fixed but means nothing in an extension.
    type Element: Clone + Debug + Default + Ord + Hash + Send + Sync + 'static;

    /// The characteristic, which is 0 for the rationals.
    fn characteristic(&self) -> Natural;
    /// The degree over the prime field.
    fn degree(&self) -> usize {
        1
    }
    /// The root of the modulus, if this is an extension.
    fn generator(&self) -> Option<Self::Element> {
        None
    }
    /// The same field, using no instructions beyond `simd`. No result depends on that.
    #[must_use]
    fn with_simd(&self, _simd: Simd) -> Self {
        self.clone()
    }
    /// The rough nanoseconds of one multiply-add inside a slice kernel.
    fn cost(&self) -> usize;

    /// 0.
    fn zero(&self) -> Self::Element {
        Self::Element::default()
    }
    /// 1.
    fn one(&self) -> Self::Element {
        self.from_i64(1)
    }
    /// Whether a = 0.
    fn is_zero(&self, a: &Self::Element) -> bool {
        *a == Self::Element::default()
    }
    /// Whether a = 1.
    fn is_one(&self, a: &Self::Element) -> bool {
        *a == self.one()
    }
    /// The image of an integer.
    fn from_integer(&self, n: &Integer) -> Self::Element;
    /// The image of a small integer.
    fn from_i64(&self, n: i64) -> Self::Element {
        self.from_integer(&Integer::from(n))
    }
    /// The image of a fraction, unless the characteristic divides its denominator.
    fn from_rational(&self, x: &Rational) -> Option<Self::Element> {
        let numerator = self.from_integer(&Integer::from_sign_and_abs_ref(*x >= 0u32, x.numerator_ref()));
        if *x.denominator_ref() == 1u32 {
            return Some(numerator);
        }
        self.div(&numerator, &self.from_integer(&Integer::from(x.denominator_ref())))
    }
    /// The element as a fraction, if the field is Q.
    fn as_rational<'a>(&self, _a: &'a Self::Element) -> Option<&'a Rational> {
        None
    }
    /// The [`degree`](Self::degree) coordinates over the prime field: in an extension of it, the
    /// coefficients of 1, a, a², … They lie in 0..p if the field is finite.
    fn coordinates(&self, a: &Self::Element) -> Vec<Rational>;
    /// A uniform element of a finite field, or a small rational integer.
    fn random(&self, rng: &mut dyn RngCore) -> Self::Element;

    /// a + b.
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// a − b.
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// −a.
    fn neg(&self, a: &Self::Element) -> Self::Element {
        self.sub(&self.zero(), a)
    }
    /// a·b.
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// 1/a, unless a = 0.
    fn inv(&self, a: &Self::Element) -> Option<Self::Element>;
    /// a/b, unless b = 0.
    fn div(&self, a: &Self::Element, b: &Self::Element) -> Option<Self::Element> {
        Some(self.mul(a, &self.inv(b)?))
    }
    /// a^exponent, with 0^0 = 1.
    fn pow(&self, a: &Self::Element, exponent: &Natural) -> Self::Element {
        (0..exponent.significant_bits()).rev().fold(self.one(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent.get_bit(bit) { self.mul(&square, a) } else { square }
        })
    }

    /// target += source, over the shorter of the two.
    fn add_slice(&self, target: &mut [Self::Element], source: &[Self::Element]) {
        target.iter_mut().zip(source).for_each(|(t, s)| *t = self.add(t, s));
    }
    /// target −= source, over the shorter of the two.
    fn sub_slice(&self, target: &mut [Self::Element], source: &[Self::Element]) {
        target.iter_mut().zip(source).for_each(|(t, s)| *t = self.sub(t, s));
    }
    /// target ·= factor.
    fn scale_slice(&self, target: &mut [Self::Element], factor: &Self::Element) {
        target.iter_mut().for_each(|t| *t = self.mul(t, factor));
    }
    /// target += factor·source, over the shorter of the two.
    fn add_multiple(&self, target: &mut [Self::Element], source: &[Self::Element], factor: &Self::Element) {
        for (t, s) in target.iter_mut().zip(source).filter(|(_, s)| !self.is_zero(s)) {
            *t = self.add(t, &self.mul(s, factor));
        }
    }
    /// The a.len() + b.len() − 1 coefficients of a product of polynomials, or none if one is empty.
    fn mul_poly(&self, a: &[Self::Element], b: &[Self::Element]) -> Vec<Self::Element>;
    /// The product of an m×k and a k×n matrix, all stored by rows, for `shape` = [m, k, n].
    fn mul_matrix(&self, a: &[Self::Element], b: &[Self::Element], shape: [usize; 3]) -> Vec<Self::Element> {
        plain::mul_matrix(self, a, b, shape)
    }
    /// As [`mul_matrix`](Self::mul_matrix), for matrices of polynomials.
    fn mul_poly_matrix(&self, a: &[Poly<Self>], b: &[Poly<Self>], shape: [usize; 3]) -> Vec<Poly<Self>> {
        matrix::mul(self, a, b, shape)
    }

    /// A transform that is exact for signed sums of `terms` products of elements, if there is one.
    fn transform(&self, _terms: usize) -> Option<Arc<dyn Transform<Self::Element>>> {
        None
    }
    /// A greatest common divisor of two polynomials that are not zero, if this field has a faster
    /// way to it than [`Poly::gcd`] at their degrees.
    fn own_gcd(&self, _a: &Poly<Self>, _b: &Poly<Self>, _: &Control) -> Result<Option<Poly<Self>>, Stop> {
        Ok(None)
    }
    /// The result of [`Poly::div_exact`] on two polynomials that are not zero, if this field has a
    /// faster way to it than long division.
    fn own_quotient(&self, _a: &Poly<Self>, _b: &Poly<Self>) -> Option<Option<Poly<Self>>> {
        None
    }
}
