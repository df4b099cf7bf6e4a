//! Polynomials over a field that is chosen at run time. Each operation takes that field last.

use reducta_arith::{Control, Matrix, Rational, Stop};

use crate::field::{AnyField, Field, FieldVariant, OverAny, Shape};
use crate::poly::{Fraction, Poly};
use crate::with_field;

/// A polynomial over an [`AnyField`].
pub type AnyPoly = OverAny<shapes::Univariate>;
/// A polynomial in two variables over an [`AnyField`], as its coefficients in the second.
pub type AnyBivariate = OverAny<shapes::Bivariate>;
/// A matrix of rational functions over an [`AnyField`].
pub type AnyMatrix = OverAny<shapes::Fractions>;

mod shapes {
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct Univariate;
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct Bivariate;
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct Fractions;
}

impl Shape for shapes::Univariate {
    type Over<F: Field> = Poly<F>;
}

impl Shape for shapes::Bivariate {
    type Over<F: Field> = Vec<Poly<F>>;
}

impl Shape for shapes::Fractions {
    type Over<F: Field> = Matrix<Fraction<F>>;
}

impl AnyPoly {
    /// The image of a polynomial over Q, or the index of a coefficient whose denominator becomes zero.
    pub fn from_rationals(coefficients: &[Rational], field: &AnyField) -> Result<Self, usize> {
        with_field!(field, |k| {
            let images = coefficients.iter().enumerate().map(|(i, c)| k.from_rational(c).ok_or(i));
            Ok(k.wrap(Poly::new(images.collect::<Result<_, _>>()?)))
        })
    }

    /// The generator of an extension, as a constant.
    pub fn generator(field: &AnyField) -> Option<Self> {
        with_field!(field, |k| Some(k.wrap(Poly::constant(k.generator()?))))
    }

    /// The degree, unless this is zero.
    pub fn degree(&self) -> Option<usize> {
        match self {
            Self::Word(poly) => poly.degree(),
            Self::Table(poly) => poly.degree(),
            Self::Boxed(poly) => poly.degree(),
        }
    }

    /// The [coordinates](Field::coordinates) of the coefficient of x^i, for any i.
    pub fn coordinates(&self, i: usize, field: &AnyField) -> Vec<Rational> {
        with_field!(field, |k| k.coordinates(&k.typed(self).coefficient(i)))
    }

    /// The coefficients, lowest first, if the field is Q. Otherwise there are none.
    pub fn rationals(&self, field: &AnyField) -> Vec<Rational> {
        with_field!(field, |k| {
            k.typed(self).coefficients().iter().map_while(|c| k.as_rational(c)).cloned().collect()
        })
    }

    /// self + other.
    #[must_use]
    pub fn add(&self, other: &Self, field: &AnyField) -> Self {
        with_field!(field, |k| k.wrap(k.typed(self).add(k.typed(other), k)))
    }

    /// self − other.
    #[must_use]
    pub fn sub(&self, other: &Self, field: &AnyField) -> Self {
        with_field!(field, |k| k.wrap(k.typed(self).sub(k.typed(other), k)))
    }

    /// −self.
    #[must_use]
    pub fn neg(&self, field: &AnyField) -> Self {
        with_field!(field, |k| k.wrap(k.typed(self).neg(k)))
    }

    /// self·other.
    #[must_use]
    pub fn mul(&self, other: &Self, field: &AnyField) -> Self {
        with_field!(field, |k| k.wrap(k.typed(self).mul(k.typed(other), k)))
    }

    /// self^exponent, with 0^0 = 1.
    #[must_use]
    pub fn pow(&self, exponent: u64, field: &AnyField) -> Self {
        with_field!(field, |k| k.wrap(k.typed(self).pow(exponent, k)))
    }

    /// The product of `factors`.
    pub fn product(factors: &[Self], field: &AnyField) -> Self {
        with_field!(field, |k| {
            k.wrap(Poly::product(&Vec::from_iter(factors.iter().map(|factor| k.typed(factor).clone())), k))
        })
    }

    /// The quotient and the remainder. Panics if `divisor` is zero.
    pub fn div_rem(&self, divisor: &Self, field: &AnyField) -> (Self, Self) {
        with_field!(field, |k| {
            let (quotient, rest) = k.typed(self).div_rem(k.typed(divisor), k);
            (k.wrap(quotient), k.wrap(rest))
        })
    }

    /// The quotient, if `divisor` is not zero and leaves no remainder.
    pub fn div_exact(&self, divisor: &Self, field: &AnyField) -> Option<Self> {
        with_field!(field, |k| Some(k.wrap(k.typed(self).div_exact(k.typed(divisor), k)?)))
    }

    /// The monic greatest common divisor, which is zero only if both are.
    pub fn gcd(&self, other: &Self, field: &AnyField, control: &Control) -> Result<Self, Stop> {
        with_field!(field, |k| Ok(k.wrap(k.typed(self).gcd_within(k.typed(other), k, control)?)))
    }

    /// The monic gcd g, and the s and t of the least degrees with s·self + t·other = g.
    pub fn xgcd(&self, other: &Self, field: &AnyField, control: &Control) -> Result<[Self; 3], Stop> {
        with_field!(field, |k| {
            let (a, b) = (k.typed(self), k.typed(other));
            let (g, s) = a.gcd_and_cofactor_within(b, k, control)?;
            let t = if b.is_zero() { Poly::zero() } else { g.sub(&s.mul(a, k), k).div(b, k) };
            Ok([k.wrap(g), k.wrap(s), k.wrap(t)])
        })
    }

    /// self over its leading coefficient, and zero for zero.
    #[must_use]
    pub fn monic(&self, field: &AnyField) -> Self {
        with_field!(field, |k| k.wrap(k.typed(self).monic(k)))
    }

    /// The derivative.
    #[must_use]
    pub fn derivative(&self, field: &AnyField) -> Self {
        with_field!(field, |k| k.wrap(k.typed(self).derivative(k)))
    }

    /// self(inner).
    #[must_use]
    pub fn compose(&self, inner: &Self, field: &AnyField) -> Self {
        with_field!(field, |k| k.wrap(k.typed(self).compose(k.typed(inner), k)))
    }
}
