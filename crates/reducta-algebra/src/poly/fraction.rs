//! Rational functions in one variable.

use super::{Field, Poly};

/// A quotient of coprime polynomials, with a monic denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fraction<F: Field> {
    numerator: Poly<F>,
    denominator: Poly<F>,
}

impl<F: Field> Fraction<F> {
    /// numerator/denominator in lowest terms, unless the denominator is zero.
    #[inline(never)]
    pub fn new(numerator: &Poly<F>, denominator: &Poly<F>, field: &F) -> Option<Self> {
        let common = numerator.gcd(denominator, field).scale(denominator.leading()?, field);
        Some(Self { numerator: numerator.div(&common, field), denominator: denominator.div(&common, field) })
    }

    /// poly/1.
    pub fn from_poly(poly: Poly<F>, field: &F) -> Self {
        Self { numerator: poly, denominator: Poly::one(field) }
    }

    /// The numerator.
    pub fn numerator(&self) -> &Poly<F> {
        &self.numerator
    }

    /// The monic denominator.
    pub fn denominator(&self) -> &Poly<F> {
        &self.denominator
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// Whether the denominator is 1.
    pub fn is_polynomial(&self) -> bool {
        self.denominator.len() == 1
    }

    /// The degree of the numerator less that of the denominator, unless this is zero.
    pub fn degree(&self) -> Option<i64> {
        (!self.is_zero()).then(|| self.numerator.len() as i64 - self.denominator.len() as i64)
    }
}
