//! Naive arithmetic on rational functions, which the crate itself avoids by clearing denominators.

use reducta_algebra::field::Field;
use reducta_algebra::poly::{Fraction, Poly};

pub trait Arithmetic<F>: Sized {
    fn add(&self, other: &Self, k: &F) -> Self;
    fn sub(&self, other: &Self, k: &F) -> Self;
    fn mul(&self, other: &Self, k: &F) -> Self;
    fn div(&self, other: &Self, k: &F) -> Option<Self>;
}

/// ad, bc and bd, for a/b and c/d.
fn crossed<F: Field>(x: &Fraction<F>, y: &Fraction<F>, k: &F) -> [Poly<F>; 3] {
    let ([a, b], [c, d]) = ([x.numerator(), x.denominator()], [y.numerator(), y.denominator()]);
    [a.mul(d, k), b.mul(c, k), b.mul(d, k)]
}

impl<F: Field> Arithmetic<F> for Fraction<F> {
    fn add(&self, other: &Self, k: &F) -> Self {
        let [ad, bc, bd] = crossed(self, other, k);
        Self::new(&ad.add(&bc, k), &bd, k).unwrap()
    }

    fn sub(&self, other: &Self, k: &F) -> Self {
        let [ad, bc, bd] = crossed(self, other, k);
        Self::new(&ad.sub(&bc, k), &bd, k).unwrap()
    }

    fn mul(&self, other: &Self, k: &F) -> Self {
        let above = self.numerator().mul(other.numerator(), k);
        Self::new(&above, &self.denominator().mul(other.denominator(), k), k).unwrap()
    }

    fn div(&self, other: &Self, k: &F) -> Option<Self> {
        let [ad, bc, _] = crossed(self, other, k);
        Self::new(&ad, &bc, k)
    }
}
