//! The numbers between which relations are sought: real, complex and p-adic ones.

use crate::ball::{Complex, Real};
use crate::{Natural, Rational};

/// A p-adic number that is known modulo a power of p, as `3 + 7 + 2*7^2 + O(7^10)` is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Padic {
    /// A fraction that agrees with it.
    pub value: Rational,
    /// p. A search refuses one that is no prime.
    pub prime: Natural,
    /// The two differ by a multiple of p to this power.
    pub precision: i64,
}

impl Padic {
    /// `value` + O(`prime`^`precision`).
    pub fn new(value: impl Into<Rational>, prime: impl Into<Natural>, precision: i64) -> Self {
        Self { value: value.into(), prime: prime.into(), precision }
    }
}

/// A number of any of the three kinds. A real one goes with complex ones, and a fraction goes with all.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scalar {
    /// A real number.
    Real(Real),
    /// A complex number.
    Complex(Complex),
    /// A p-adic number.
    Padic(Padic),
}

impl From<Real> for Scalar {
    fn from(number: Real) -> Self {
        Self::Real(number)
    }
}

impl From<Complex> for Scalar {
    fn from(number: Complex) -> Self {
        Self::Complex(number)
    }
}

impl From<Padic> for Scalar {
    fn from(number: Padic) -> Self {
        Self::Padic(number)
    }
}
