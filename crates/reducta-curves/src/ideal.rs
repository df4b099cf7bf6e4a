//! Hermite bases of fractional ideals, joined from their local bases by Chinese remainders.
//!
//! The primes are joined along a balanced tree, so the cost is O(n²) products at each of its levels,
//! and O(n) when the basis differs from the powers of θ in one column only.

use reducta_algebra::field::Field;
use reducta_algebra::poly::Poly;
use reducta_arith::{Control, Stop};

use crate::bivariate::Bivariate;
use crate::local::{LocalBasis, Measure, Place};
use crate::ring::Ring;

/// Places with their coefficients. As an argument they are in order, and as a result they may repeat.
pub type Terms<F> = Vec<(Place<F>, i64)>;

/// The basis whose element i is (above/below)·numerators\[i\]/denominators\[i\], in a chart.
pub struct HermiteBasis<F: Field> {
    /// Monic, of degrees 0 to n − 1. Coefficient j of number i is reduced modulo denominator i over j.
    pub numerators: Vec<Bivariate<F>>,
    /// Each divides the next, and the first is 1.
    pub denominators: Vec<Poly<F>>,
    pub above: Poly<F>,
    pub below: Poly<F>,
}

impl<F: Field> HermiteBasis<F> {
    /// The functions with v_P ≥ −v_P(D) above the given primes, and in k\[t\]\[θ\] at the others.
    pub fn new(primes: &[Terms<F>], n: usize, k: &F, control: &Control) -> Result<Self, Stop> {
        match primes {
            [] => Ok(Self {
                numerators: (0..n).map(|i| [vec![Poly::zero(); i], vec![Poly::one(k)]].concat()).collect(),
                denominators: vec![Poly::one(k); n],
                above: Poly::one(k),
                below: Poly::one(k),
            }),
            [terms] => Self::local(terms, control),
            _ => {
                let (left, right) = primes.split_at(primes.len() / 2);
                Self::new(left, n, k, control)?.join(&Self::new(right, n, k, control)?, k, control)
            }
        }
    }

    fn local(terms: &[(Place<F>, i64)], control: &Control) -> Result<Self, Stop> {
        let (prime, basis) = (terms[0].0.prime(), LocalBasis::new(terms, Measure::Rounded, control)?);
        let mut denominators = vec![prime.power(0)];
        for i in 1..basis.values.len() {
            denominators.push(denominators[i - 1].mul(&prime.power(basis.gap(i, i - 1)), prime.field()));
        }
        Ok(Self {
            denominators,
            above: prime.power((-basis.exponent(0)).max(0)),
            below: prime.power(basis.exponent(0).max(0)),
            numerators: basis.numerators,
        })
    }

    /// The last denominator, which all others divide.
    pub fn common_denominator(&self) -> &Poly<F> {
        &self.denominators[self.denominators.len() - 1]
    }

    fn join(mut self, other: &Self, k: &F, control: &Control) -> Result<Self, Stop> {
        let (left, right) = (self.common_denominator(), other.common_denominator());
        let selector = left.rem(right, k).inverse_mod(right, k).expect("the primes differ").mul(left, k);
        let mut denominators: Vec<Poly<F>> = Vec::with_capacity(self.denominators.len());
        let (mut ring, mut idempotent) = (Ring::exact(k, control), Poly::zero());
        for (i, (row, other_row)) in self.numerators.iter_mut().zip(&other.numerators).enumerate() {
            let (own, others) = (&self.denominators[i], &other.denominators[i]);
            let product = match denominators.last() {
                Some(last) if last.len() + 1 == own.len() + others.len() => last.clone(),
                _ => {
                    let product = own.mul(others, k);
                    ring = Ring::modulo(&product, k, control);
                    idempotent = ring.reduce_coefficient(selector.clone())?;
                    product
                }
            };
            for (entry, wanted) in row.iter_mut().zip(other_row).filter(|(entry, wanted)| entry != wanted) {
                control.check()?;
                entry.add_assign(&ring.reduce_coefficient(wanted.sub(entry, k).mul(&idempotent, k))?, k);
            }
            denominators.push(product);
        }
        let reduce = |i: usize, j: usize, entry: &Poly<F>| {
            let is_long = entry.len() > denominators[i].len() - denominators[j].len();
            Ok(is_long.then(|| entry.rem(&denominators[i].div(&denominators[j], k), k)))
        };
        reduce_triangle(&mut self.numerators, reduce, k, control)?;
        let (above, below) = (self.above.mul(&other.above, k), self.below.mul(&other.below, k));
        Ok(Self { numerators: self.numerators, denominators, above, below })
    }
}

/// Brings entry j of each monic row i to `reduce(i, j, entry)`, if that is given, by a multiple of row j.
pub fn reduce_triangle<F: Field>(
    rows: &mut [Bivariate<F>],
    mut reduce: impl FnMut(usize, usize, &Poly<F>) -> Result<Option<Poly<F>>, Stop>,
    k: &F,
    control: &Control,
) -> Result<(), Stop> {
    for i in 0..rows.len() {
        let (earlier, [row, ..]) = rows.split_at_mut(i) else { continue };
        for j in (0..i).rev() {
            if row[j].is_zero() {
                continue;
            }
            let Some(rest) = reduce(i, j, &row[j])? else { continue };
            control.check()?;
            let excess = row[j].sub(&rest, k);
            for (target, c) in row.iter_mut().zip(&earlier[j][..j]).filter(|(_, c)| !c.is_zero()) {
                target.sub_product(&excess, c, k);
            }
            row[j] = rest;
        }
    }
    Ok(())
}
