//! Rational functions in one variable.

use super::Poly;
use crate::field::Field;

/// A quotient of coprime polynomials, with a monic denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fraction<F: Field> {
    numerator: Poly<F>,
    denominator: Poly<F>,
}

impl<F: Field> Fraction<F> {
    /// numerator/denominator in lowest terms, unless the denominator is zero.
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

    /// self + other. Only a common factor of the denominators can cancel.
    #[must_use]
    pub fn add(&self, other: &Self, field: &F) -> Self {
        if self.is_polynomial() && other.is_polynomial() {
            return Self::from_poly(self.numerator.add(&other.numerator, field), field);
        }
        let common = self.denominator.gcd(&other.denominator, field);
        let (left, right) = (self.denominator.div(&common, field), other.denominator.div(&common, field));
        let mut sum = self.numerator.mul(&right, field);
        sum.add_product(&other.numerator, &left, field);
        let cancelled = sum.gcd(&common, field);
        let denominator = left.mul(&other.denominator.div(&cancelled, field), field);
        Self { numerator: sum.div(&cancelled, field), denominator }
    }

    /// self − other.
    #[must_use]
    pub fn sub(&self, other: &Self, field: &F) -> Self {
        self.add(&other.neg(field), field)
    }

    /// −self.
    #[must_use]
    pub fn neg(&self, field: &F) -> Self {
        Self { numerator: self.numerator.neg(field), denominator: self.denominator.clone() }
    }

    /// self·other.
    #[must_use]
    pub fn mul(&self, other: &Self, field: &F) -> Self {
        let cancel = |above: &Poly<F>, below: &Poly<F>| {
            let common = above.gcd(below, field);
            (above.div(&common, field), below.div(&common, field))
        };
        let (a, d) = cancel(&self.numerator, &other.denominator);
        let (c, b) = cancel(&other.numerator, &self.denominator);
        Self { numerator: a.mul(&c, field), denominator: b.mul(&d, field) }
    }

    /// 1/self, unless this is zero.
    pub fn inv(&self, field: &F) -> Option<Self> {
        let unit = field.inv(self.numerator.leading()?)?;
        Some(Self {
            numerator: self.denominator.scale(&unit, field),
            denominator: self.numerator.scale(&unit, field),
        })
    }

    /// self/other, unless other is zero.
    pub fn div(&self, other: &Self, field: &F) -> Option<Self> {
        Some(self.mul(&other.inv(field)?, field))
    }

    /// self^exponent, with 0^0 = 1.
    #[must_use]
    pub fn pow(&self, exponent: u64, field: &F) -> Self {
        Self {
            numerator: self.numerator.pow(exponent, field),
            denominator: self.denominator.pow(exponent, field),
        }
    }
}
