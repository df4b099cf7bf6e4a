//! Factoring over a number field K = Q(x), by norms (Trager 1976).
//!
//! If the norm of a square-free g(Y − s·x) is square-free, which it is for all but finitely many s, each of
//! its factors over Q shares exactly one factor with g(Y − s·x). The cost is that of factoring over Z in
//! degree \[K : Q\]·deg g. Most irreducible polynomials are first proved so modulo a few primes.

use reducta_algebra::field::{BoxedField, Extension, Field, WordField};
use reducta_algebra::poly::Poly;
use reducta_arith::prime::is_prime;
use reducta_arith::sort::sort;
use reducta_arith::{Control, Natural, Stop};

use crate::bivariate::{Bivariate, trimmed};
use crate::ground::{Factors, Ground};
use crate::local::Relative;
use crate::resultant::resultant;

const Q: &BoxedField = &BoxedField::Rationals;

type NumberField = Extension<BoxedField>;

/// The primes that may prove irreducibility. On average each has one place of degree 1.
const PRIMES: std::ops::Range<u64> = 1000..1200;

pub fn factor(
    field: &NumberField,
    f: &Relative<BoxedField>,
    control: &Control,
) -> Result<Factors<NumberField>, Stop> {
    if is_surely_irreducible(field, &f.monic(field), control)? {
        return Ok(vec![(f.monic(field), 1)]);
    }
    let square_free = f.div(&f.gcd_within(&f.derivative(field), field, control)?, field).monic(field);
    let mut factors = split(field, square_free, control)?;
    sort(&mut factors);
    Ok(factors.iter().map(|factor| (factor.clone(), multiplicity(factor, f, field))).collect())
}

/// How often `factor` divides `f`, which is not zero.
fn multiplicity(factor: &Relative<BoxedField>, f: &Relative<BoxedField>, field: &NumberField) -> usize {
    std::iter::successors(f.div_exact(factor, field), |rest| rest.div_exact(factor, field)).count()
}

/// A simple root of K's modulus modulo p embeds K in the p-adic numbers. If the monic `f` is integral
/// there, the degree of each of its factors is a sum of the degrees of those modulo p.
fn is_surely_irreducible(
    field: &NumberField,
    f: &Relative<BoxedField>,
    control: &Control,
) -> Result<bool, Stop> {
    let mut is_possible = vec![true; f.len()];
    for k in PRIMES.filter(|&p| is_prime(&Natural::from(p))).map(WordField::new) {
        let image = |a: &Poly<BoxedField>| -> Option<Poly<WordField>> {
            a.coefficients().iter().map(|c| k.from_rational(Q.as_rational(c)?)).collect()
        };
        let coefficients: Option<Vec<_>> = f.coefficients().iter().map(image).collect();
        let Some((modulus, coefficients)) = image(field.modulus()).zip(coefficients) else { continue };
        for (linear, _) in
            k.factor(&modulus, control)?.iter().filter(|(g, count)| (g.len(), *count) == (2, 1))
        {
            let root = k.neg(&linear.coefficient(0));
            let mut is_sum: Vec<_> = (0..f.len()).map(|degree| degree == 0).collect();
            for (g, count) in
                k.factor(&coefficients.iter().map(|c| c.evaluate(&root, &k)).collect(), control)?
            {
                for degree in std::iter::repeat_n(g.len() - 1, count) {
                    (degree..f.len()).rev().for_each(|sum| is_sum[sum] |= is_sum[sum - degree]);
                }
            }
            is_possible.iter_mut().zip(is_sum).for_each(|(is_possible, is_sum)| *is_possible &= is_sum);
            if !is_possible[1..f.len() - 1].contains(&true) {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

fn split(
    field: &NumberField,
    mut g: Relative<BoxedField>,
    control: &Control,
) -> Result<Vec<Relative<BoxedField>>, Stop> {
    let line = |s: i64| Poly::new(vec![Poly::from_i64s(&[0, s], Q), field.one()]);
    let mut s = 0;
    let norm_factors = loop {
        let factors = Q.factor(&norm(field, &g.compose(&line(-s), field), control)?, control)?;
        if factors.iter().all(|(_, multiplicity)| *multiplicity == 1) {
            break factors;
        }
        s += 1;
    };
    let mut factors = Vec::new();
    // The largest factor is what the others leave.
    for (norm_factor, _) in &norm_factors[..norm_factors.len() - 1] {
        let mut image = Poly::zero();
        for c in norm_factor.coefficients().iter().rev() {
            control.check()?;
            let constant = Poly::constant(Poly::constant(c.clone()));
            image = image.mul(&line(s), field).add(&constant, field).rem(&g, field);
        }
        let factor = g.gcd_within(&image, field, control)?;
        g = g.div(&factor, field);
        factors.push(factor);
    }
    factors.push(g);
    Ok(factors)
}

/// The norm to Q\[Y\], up to its sign.
fn norm(field: &NumberField, g: &Relative<BoxedField>, control: &Control) -> Result<Poly<BoxedField>, Stop> {
    let modulus: Bivariate<BoxedField> =
        field.modulus().coefficients().iter().cloned().map(Poly::constant).collect();
    let by_powers_of_x =
        (0..field.relative_degree()).map(|i| g.coefficients().iter().map(|c| c.coefficient(i)).collect());
    resultant(&modulus, &trimmed(by_powers_of_x.collect()), Q, control)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn degrees(modulus: &[i64], f: &[i64]) -> Vec<(usize, usize)> {
        let field = Extension::new(Q, &Poly::from_i64s(modulus, Q));
        let f = Poly::from_i64s(f, &field);
        let factors = factor(&field, &f, &Control::new()).unwrap();
        let powers: Vec<_> = factors.iter().map(|(g, count)| g.pow(*count as u64, &field)).collect();
        assert_eq!(Poly::product(&powers, &field), f);
        factors.iter().map(|(g, count)| (g.len() - 1, *count)).collect()
    }

    #[test]
    fn splits_as_galois_theory_says() {
        assert_eq!(degrees(&[-2, 0, 0, 1], &[-2, 0, 0, 1]), [(1, 1), (2, 1)]);
        assert_eq!(degrees(&[1, 1, 1, 1, 1], &[-1, 0, 0, 0, 0, 1]), [(1, 1); 5]);
        assert_eq!(degrees(&[-2, 0, 1], &[1, 0, 0, 0, 1]), [(2, 1); 2]);
        assert_eq!(degrees(&[-2, 0, 1], &[-3, 0, 1]), [(2, 1)]);
        // This one splits modulo every prime.
        assert_eq!(degrees(&[-5, 0, 1], &[1, 0, -10, 0, 1]), [(4, 1)]);
        assert_eq!(degrees(&[1, 0, 1], &[1, 0, 2, 0, 1]), [(1, 2); 2]);
    }
}
