//! The field Q.

pub(super) mod cleared;
mod gcd;

use malachite::base::num::arithmetic::traits::Reciprocal;
use malachite::base::num::basic::traits::Zero;
use reducta_arith::{Control, Integer, Natural, Rational, Stop};

pub use gcd::primitive_gcd;

use super::{Field, RngCore};
use crate::poly::Poly;

/// The field Q.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rationals;

impl Field for Rationals {
    type Element = Rational;

    fn characteristic(&self) -> Natural {
        Natural::ZERO
    }

    fn cost(&self) -> usize {
        200
    }

    #[inline]
    fn is_zero(&self, a: &Rational) -> bool {
        *a.numerator_ref() == 0u32
    }

    fn from_integer(&self, n: &Integer) -> Rational {
        Rational::from(n)
    }

    fn from_rational(&self, x: &Rational) -> Option<Rational> {
        Some(x.clone())
    }

    fn as_rational<'a>(&self, a: &'a Rational) -> Option<&'a Rational> {
        Some(a)
    }

    fn coordinates(&self, a: &Rational) -> Vec<Rational> {
        vec![a.clone()]
    }

    fn random(&self, rng: &mut dyn RngCore) -> Rational {
        Rational::from(i64::from(rng.next_u32() % 19) - 9)
    }

    fn add(&self, a: &Rational, b: &Rational) -> Rational {
        a + b
    }

    fn sub(&self, a: &Rational, b: &Rational) -> Rational {
        a - b
    }

    fn neg(&self, a: &Rational) -> Rational {
        -a
    }

    fn mul(&self, a: &Rational, b: &Rational) -> Rational {
        a * b
    }

    fn inv(&self, a: &Rational) -> Option<Rational> {
        (!self.is_zero(a)).then(|| a.reciprocal())
    }

    fn mul_poly(&self, a: &[Rational], b: &[Rational]) -> Vec<Rational> {
        cleared::mul_poly(self, a, b)
    }

    fn mul_poly_matrix(&self, a: &[Poly<Self>], b: &[Poly<Self>], shape: [usize; 3]) -> Vec<Poly<Self>> {
        cleared::mul_poly_matrix(self, a, b, shape)
    }

    fn own_gcd(&self, a: &Poly<Self>, b: &Poly<Self>, control: &Control) -> Result<Option<Poly<Self>>, Stop> {
        cleared::gcd(self, a, b, control).map(Some)
    }

    fn own_quotient(&self, a: &Poly<Self>, b: &Poly<Self>) -> Option<Option<Poly<Self>>> {
        Some(cleared::quotient(self, a, b))
    }
}
