//! A prime of the rational function field.

use std::sync::Arc;

use reducta_algebra::field::{Extension, Field};
use reducta_algebra::poly::Poly;
use reducta_arith::{Control, Stop};

use super::Relative;
use crate::bivariate::Bivariate;
use crate::ring::Ring;

/// A monic irreducible p in the variable of a chart. At infinity it is that variable, 1/t.
pub struct Prime<F: Field> {
    /// The chart's polynomial F.
    pub chart: Arc<Bivariate<F>>,
    pub is_infinite: bool,
    pub residue_field: Extension<F>,
}

impl<F: Field> Prime<F> {
    pub fn field(&self) -> &F {
        self.residue_field.base()
    }

    pub fn poly(&self) -> &Poly<F> {
        self.residue_field.modulus()
    }

    pub fn degree(&self) -> usize {
        self.residue_field.relative_degree()
    }

    fn is_variable(&self) -> bool {
        self.poly().valuation() == Some(1)
    }

    pub fn power(&self, exponent: i64) -> Poly<F> {
        let exponent = usize::try_from(exponent).expect("the power is a polynomial");
        if self.is_variable() {
            return Poly::monomial(self.field().one(), exponent);
        }
        self.poly().pow(exponent as u64, self.field())
    }

    /// Arithmetic modulo p^precision.
    pub fn ring<'a>(&'a self, precision: i64, control: &'a Control) -> Ring<'a, F> {
        Ring::modulo(&self.power(precision), self.field(), control)
    }

    /// The quotient by p^exponent.
    pub fn shift_down(&self, c: &Poly<F>, exponent: i64) -> Poly<F> {
        if exponent == 0 || self.is_variable() {
            c.shift_down(exponent as usize)
        } else if exponent as usize * self.degree() >= c.len() {
            Poly::zero()
        } else {
            c.div(&self.power(exponent), self.field())
        }
    }

    /// The exponent of p in `c`, unless that is zero.
    pub fn valuation(&self, c: &Poly<F>) -> Option<i64> {
        if self.is_variable() {
            return c.valuation().map(|order| order as i64);
        }
        (!c.is_zero()).then(|| divide_out(c.clone(), self.poly(), self.field()).0)
    }

    /// The image of a polynomial in θ modulo p.
    pub fn reduce(&self, a: &[Poly<F>], control: &Control) -> Result<Relative<F>, Stop> {
        self.ring(1, control).reduce(a.to_vec()).map(Poly::new)
    }
}

/// How often `divisor` divides `c`, and what is left. It squares the divisor, so high powers are quick.
fn divide_out<F: Field>(c: Poly<F>, divisor: &Poly<F>, k: &F) -> (i64, Poly<F>) {
    let Some(quotient) = c.div_exact(divisor, k) else { return (0, c) };
    let (pairs, rest) = divide_out(quotient, &divisor.mul(divisor, k), k);
    rest.div_exact(divisor, k).map_or((2 * pairs + 1, rest), |rest| (2 * pairs + 2, rest))
}
