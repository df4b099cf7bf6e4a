//! Polynomials over Q as those over Z, with their denominators cleared.
//!
//! The field `q` of each function is Q, boxed or not. No polynomial that is divided is zero.

use malachite::base::num::basic::traits::Zero;
use reducta_arith::denominators::clear_denominators;
use reducta_arith::parallel::map_indices;
use reducta_arith::{Control, Integer, Natural, Rational, Stop};

use super::primitive_gcd;
use crate::field::Field;
use crate::poly::{Poly, integer, plain};

pub fn mul_poly<F: Field<Element: From<Rational>>>(
    q: &F,
    a: &[F::Element],
    b: &[F::Element],
) -> Vec<F::Element> {
    if a.len().min(b.len()) < 2 {
        return plain::schoolbook(q, a, b);
    }
    let ((a, left), (b, right)) = (clear(q, a.iter()), clear(q, b.iter()));
    divide(integer::mul(&a, &b), left * right)
}

pub fn mul_poly_matrix<F: Field<Element: From<Rational>>>(
    q: &F,
    a: &[Poly<F>],
    b: &[Poly<F>],
    [m, k, n]: [usize; 3],
) -> Vec<Poly<F>> {
    let rows: Vec<_> = (0..m).map(|i| clear_together(q, (0..k).map(|j| &a[i * k + j]).collect())).collect();
    let columns: Vec<_> =
        (0..n).map(|i| clear_together(q, (0..k).map(|j| &b[j * n + i]).collect())).collect();
    map_indices(m * n, plain::work(q, a, b, k) / 8, |at| {
        let ((row, left), (column, right), mut sum) = (&rows[at / n], &columns[at % n], Vec::new());
        for product in row.iter().zip(column).map(|(a, b)| integer::mul(a, b)) {
            sum.resize(sum.len().max(product.len()), Integer::ZERO);
            sum.iter_mut().zip(product).for_each(|(sum, term)| *sum += term);
        }
        Poly::new(divide(sum, left * right))
    })
}

pub fn gcd<F: Field>(q: &F, a: &Poly<F>, b: &Poly<F>, control: &Control) -> Result<Poly<F>, Stop> {
    let [a, b] = [a, b].map(|x| clear(q, x.coefficients().iter()).0);
    Ok(integer::image(&primitive_gcd(&a, &b, control)?, q))
}

/// a/b, if that is exact. By Gauss's lemma, a primitive divisor over Q is one over Z.
pub fn quotient<F: Field>(q: &F, a: &Poly<F>, b: &Poly<F>) -> Option<Poly<F>> {
    let [above, below] = [a, b].map(|x| clear(q, x.coefficients().iter()).0);
    let quotient = integer::image(&integer::div_exact(&above, &integer::primitive_part(&below))?, q);
    Some(quotient.scale(&q.div(&q.div(a.leading()?, b.leading()?)?, quotient.leading()?)?, q))
}

fn clear<'a, F: Field>(
    q: &F,
    values: impl Iterator<Item = &'a F::Element> + Clone,
) -> (Vec<Integer>, Natural) {
    clear_denominators(values.map(|c| q.as_rational(c).expect("the field is Q")))
}

fn divide<E: From<Rational>>(numerators: Vec<Integer>, denominator: Natural) -> Vec<E> {
    let denominator = Integer::from(denominator);
    let fraction = |c| {
        if denominator == 1u32 { Rational::from(c) } else { Rational::from_integers(c, denominator.clone()) }
    };
    numerators.into_iter().map(|c| fraction(c).into()).collect()
}

/// The polynomials times their common denominator, and that.
fn clear_together<F: Field>(q: &F, polys: Vec<&Poly<F>>) -> (Vec<Vec<Integer>>, Natural) {
    let (integers, denominator) = clear(q, polys.iter().flat_map(|poly| poly.coefficients()));
    let mut integers = integers.into_iter();
    (polys.iter().map(|poly| integers.by_ref().take(poly.len()).collect()).collect(), denominator)
}
