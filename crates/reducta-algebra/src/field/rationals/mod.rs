//! The field Q.

mod gcd;

use malachite::base::num::arithmetic::traits::Reciprocal;
use malachite::base::num::basic::traits::Zero;
use reducta_arith::denominators::clear_denominators;
use reducta_arith::parallel::map_indices;
use reducta_arith::{Control, Integer, Natural, Rational, Stop};

pub use gcd::primitive_gcd;

use super::{Field, RngCore};
use crate::poly::{Poly, integer, plain};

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

    fn is_zero(&self, a: &Rational) -> bool {
        *a.numerator_ref() == 0u32
    }

    fn from_integer(&self, n: &Integer) -> Rational {
        Rational::from(n)
    }

    fn from_rational(&self, x: &Rational) -> Option<Rational> {
        Some(x.clone())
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
        if a.len().min(b.len()) < 2 {
            return plain::schoolbook(self, a, b);
        }
        let ((a, left), (b, right)) = (clear_denominators(a), clear_denominators(b));
        divide(integer::mul(&a, &b), left * right)
    }

    fn mul_poly_matrix(&self, a: &[Poly<Self>], b: &[Poly<Self>], [m, k, n]: [usize; 3]) -> Vec<Poly<Self>> {
        let rows: Vec<_> = (0..m).map(|i| clear_together((0..k).map(|j| &a[i * k + j]))).collect();
        let columns: Vec<_> = (0..n).map(|i| clear_together((0..k).map(|j| &b[j * n + i]))).collect();
        map_indices(m * n, plain::work(self, a, b, k) / 8, |at| {
            let ((row, left), (column, right), mut sum) = (&rows[at / n], &columns[at % n], Vec::new());
            for product in row.iter().zip(column).map(|(a, b)| integer::mul(a, b)) {
                sum.resize(sum.len().max(product.len()), Integer::ZERO);
                sum.iter_mut().zip(product).for_each(|(sum, term)| *sum += term);
            }
            Poly::new(divide(sum, left * right))
        })
    }

    fn own_gcd(&self, a: &Poly<Self>, b: &Poly<Self>, control: &Control) -> Result<Option<Poly<Self>>, Stop> {
        let [a, b] = [a, b].map(|x| clear_denominators(x.coefficients()).0);
        Ok(Some(integer::image(&primitive_gcd(&a, &b, control)?, self)))
    }

    /// By Gauss's lemma, a primitive divisor over Q is one over Z.
    fn own_quotient(&self, a: &Poly<Self>, b: &Poly<Self>) -> Option<Option<Poly<Self>>> {
        let [above, below] = [a, b].map(|x| clear_denominators(x.coefficients()).0);
        let leading = a.leading()? / b.leading()?;
        Some(integer::div_exact(&above, &integer::primitive_part(&below)).map(|quotient| {
            let scale = leading / Rational::from(&quotient[quotient.len() - 1]);
            integer::image(&quotient, self).scale(&scale, self)
        }))
    }
}

fn divide(numerators: Vec<Integer>, denominator: Natural) -> Vec<Rational> {
    let denominator = Integer::from(denominator);
    numerators.into_iter().map(|c| Rational::from_integers(c, denominator.clone())).collect()
}

/// The polynomials times their common denominator, and that.
fn clear_together<'a>(
    polys: impl Iterator<Item = &'a Poly<Rationals>> + Clone,
) -> (Vec<Vec<Integer>>, Natural) {
    let (integers, denominator) = clear_denominators(polys.clone().flat_map(Poly::coefficients));
    let mut integers = integers.into_iter();
    (polys.map(|poly| integers.by_ref().take(poly.len()).collect()).collect(), denominator)
}
