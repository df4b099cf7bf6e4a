//! A simple extension of any field.
//!
//! Polynomials over it are multiplied by Kronecker substitution, as one product over the base.

use std::sync::{Arc, OnceLock};

use malachite::base::num::arithmetic::traits::{DivRem, Pow};
use malachite::base::num::basic::traits::Zero;
use reducta_arith::parallel::map_indices;
use reducta_arith::{Integer, Natural, Rational, Simd};

use super::substitution::OverBase;
use super::{Field, FiniteField, RngCore};
use crate::ntt::Transform;
use crate::poly::{Modulus, Poly};

/// The fewest elements, and the greatest degree, for which a linear map is applied as a matrix. Untuned
/// estimates, which affect the extensions in `bench/finite_fields.py`.
const BATCH: usize = 12;
const BATCH_DEGREE: usize = 256;
/// The greatest degree at which a matrix over the field is expanded to one over its base. An untuned
/// estimate, which affects the extensions in `bench/finite_fields.py`.
const EXPANDED_DEGREE: usize = 32;

/// The field k\[t\]/(m). An element is its remainder modulo m.
#[derive(Clone, Debug)]
pub struct Extension<F: Field> {
    modulus: Arc<Modulus<F>>,
    /// For m of degree d, the matrix whose columns are t^d, …, t^(2d − 2).
    high_powers: Arc<OnceLock<Vec<F::Element>>>,
}

impl<F: Field> PartialEq for Extension<F> {
    fn eq(&self, other: &Self) -> bool {
        self.base() == other.base() && self.modulus() == other.modulus()
    }
}

impl<F: Field> Eq for Extension<F> {}

impl<F: Field> Extension<F> {
    /// The caller knows that `modulus` is irreducible. It may have degree 1.
    #[inline(never)]
    pub fn new(base: &F, modulus: &Poly<F>) -> Self {
        assert!(modulus.len() >= 2, "a modulus is not constant");
        Self { modulus: Arc::new(Modulus::new(modulus, base)), high_powers: Arc::default() }
    }

    /// k.
    pub fn base(&self) -> &F {
        self.modulus.field()
    }

    /// m, made monic.
    pub fn modulus(&self) -> &Poly<F> {
        self.modulus.poly()
    }

    /// The degree of m.
    pub fn relative_degree(&self) -> usize {
        self.modulus.degree()
    }

    /// The class of a polynomial.
    pub fn reduce(&self, a: &Poly<F>) -> Poly<F> {
        self.modulus.reduce(a)
    }

    /// Whether `count` elements are better treated together, as the columns of a matrix over the base.
    fn is_batch(&self, count: usize) -> bool {
        count >= BATCH
            && (2..=BATCH_DEGREE).contains(&self.relative_degree())
            && self.characteristic() != 0u32
    }

    /// The matrix of d rows whose columns are c, c·t, c·t², …, `count` of them.
    fn multiples(&self, c: &Poly<F>, count: usize) -> Vec<F::Element> {
        let step = |c: &Poly<F>| Some(self.reduce(&c.shift_up(1)));
        self.columns(&std::iter::successors(Some(c.clone()), step).take(count).collect::<Vec<_>>())
    }

    /// The matrix of d rows whose columns are the `elements`.
    fn columns(&self, elements: &[Poly<F>]) -> Vec<F::Element> {
        let mut matrix = vec![self.base().zero(); self.relative_degree() * elements.len()];
        for (j, element) in elements.iter().enumerate() {
            let column = matrix[j..].iter_mut().step_by(elements.len());
            column.zip(element.coefficients()).for_each(|(entry, c)| entry.clone_from(c));
        }
        matrix
    }
}

/// The columns of a matrix of `count` of them.
fn elements<F: Field>(matrix: &[F::Element], count: usize) -> impl Iterator<Item = Poly<F>> {
    (0..count).map(move |j| matrix[j..].iter().step_by(count).cloned().collect())
}

impl<F: Field> OverBase for Extension<F> {
    type Base = F;

    fn over(&self) -> (&F, usize) {
        (self.base(), self.relative_degree())
    }

    fn spread(&self, element: &Poly<F>, slot: &mut [F::Element]) {
        slot[..element.len()].clone_from_slice(element.coefficients());
    }

    fn gather(&self, flat: &[F::Element], stride: usize) -> Vec<Poly<F>> {
        let (degree, count) = (self.relative_degree(), flat.len().div_ceil(stride));
        let long = 2 * degree - 1;
        if !self.is_batch(count) || degree > EXPANDED_DEGREE && self.modulus.is_sparse() {
            return flat.chunks(stride).map(|slot| self.reduce(&Poly::new(slot[..long].to_vec()))).collect();
        }
        let rows: Vec<_> = (0..long).flat_map(|i| flat[i..].iter().step_by(stride).cloned()).collect();
        let (low, high) = rows.split_at(degree * count);
        let powers = self.high_powers.get_or_init(|| {
            self.multiples(&self.reduce(&Poly::monomial(self.base().one(), degree)), degree - 1)
        });
        let mut reduced = self.base().mul_matrix(powers, high, [degree, degree - 1, count]);
        self.base().add_slice(&mut reduced, low);
        elements(&reduced, count).collect()
    }
}

impl<F: Field> Field for Extension<F> {
    type Element = Poly<F>;

    fn characteristic(&self) -> Natural {
        self.base().characteristic()
    }

    fn degree(&self) -> usize {
        self.base().degree() * self.relative_degree()
    }

    fn generator(&self) -> Option<Poly<F>> {
        Some(self.reduce(&Poly::x(self.base())))
    }

    fn with_simd(&self, simd: Simd) -> Self {
        Self::new(&self.base().with_simd(simd), self.modulus())
    }

    fn cost(&self) -> usize {
        60 + self.base().cost() * self.relative_degree() * self.relative_degree().min(8)
    }

    fn from_integer(&self, n: &Integer) -> Poly<F> {
        Poly::constant(self.base().from_integer(n))
    }

    fn coordinates(&self, a: &Poly<F>) -> Vec<Rational> {
        (0..self.relative_degree()).flat_map(|i| self.base().coordinates(&a.coefficient(i))).collect()
    }

    fn random(&self, rng: &mut dyn RngCore) -> Poly<F> {
        Poly::random(self.relative_degree(), rng, self.base())
    }

    fn add(&self, a: &Poly<F>, b: &Poly<F>) -> Poly<F> {
        a.add(b, self.base())
    }

    fn sub(&self, a: &Poly<F>, b: &Poly<F>) -> Poly<F> {
        a.sub(b, self.base())
    }

    fn mul(&self, a: &Poly<F>, b: &Poly<F>) -> Poly<F> {
        self.modulus.mul(a, b)
    }

    fn inv(&self, a: &Poly<F>) -> Option<Poly<F>> {
        a.inverse_mod(self.modulus(), self.base())
    }

    fn add_slice(&self, target: &mut [Poly<F>], source: &[Poly<F>]) {
        target.iter_mut().zip(source).for_each(|(t, s)| t.add_assign(s, self.base()));
    }

    fn sub_slice(&self, target: &mut [Poly<F>], source: &[Poly<F>]) {
        target.iter_mut().zip(source).for_each(|(t, s)| t.sub_assign(s, self.base()));
    }

    #[inline(never)]
    fn add_multiple(&self, target: &mut [Poly<F>], source: &[Poly<F>], factor: &Poly<F>) {
        let (degree, count) = (self.relative_degree(), target.len().min(source.len()));
        if !self.is_batch(count) || degree > EXPANDED_DEGREE {
            return target
                .iter_mut()
                .zip(source)
                .for_each(|(t, s)| t.add_assign(&self.mul(s, factor), self.base()));
        }
        let (left, right) = (self.multiples(factor, degree), self.columns(&source[..count]));
        let products = self.base().mul_matrix(&left, &right, [degree, degree, count]);
        target.iter_mut().zip(elements(&products, count)).for_each(|(t, s)| t.add_assign(&s, self.base()));
    }

    #[inline(never)]
    fn mul_poly(&self, a: &[Poly<F>], b: &[Poly<F>]) -> Vec<Poly<F>> {
        if a.is_empty() || b.is_empty() { Vec::new() } else { self.mul_by_substitution(a, b) }
    }

    #[inline(never)]
    fn mul_matrix(&self, a: &[Poly<F>], b: &[Poly<F>], shape @ [m, k, n]: [usize; 3]) -> Vec<Poly<F>> {
        let degree = self.relative_degree();
        if !self.is_batch(n) || degree > EXPANDED_DEGREE {
            let sums = self.base().mul_poly_matrix(a, b, shape);
            return map_indices(m * n, m * n * self.cost(), |at| self.reduce(&sums[at]));
        }
        // Each entry of A becomes its matrix of multiplication, and each of B its column of coefficients.
        let mut left = vec![self.base().zero(); m * k * degree * degree];
        for (at, entry) in a.iter().enumerate() {
            for (i, row) in self.multiples(entry, degree).chunks(degree).enumerate() {
                left[((at / k * degree + i) * k + at % k) * degree..][..degree].clone_from_slice(row);
            }
        }
        let right: Vec<_> = b.chunks(n).flat_map(|row| self.columns(row)).collect();
        let product = self.base().mul_matrix(&left, &right, [m * degree, k * degree, n]);
        product.chunks(degree * n).flat_map(|row| elements(row, n)).collect()
    }

    #[inline(never)]
    fn transform(&self, terms: usize) -> Option<Arc<dyn Transform<Poly<F>>>> {
        self.substitution(terms)
    }
}

impl<F: FiniteField> FiniteField for Extension<F> {
    fn order(&self) -> Natural {
        self.base().order().pow(self.relative_degree() as u64)
    }

    fn element(&self, index: &Natural) -> Poly<F> {
        let (radix, mut rest) = (self.base().order(), index.clone());
        let digits = (0..self.relative_degree()).map(|_| {
            let digit;
            (rest, digit) = (&rest).div_rem(&radix);
            self.base().element(&digit)
        });
        digits.collect()
    }

    fn index(&self, a: &Poly<F>) -> Natural {
        let radix = self.base().order();
        a.coefficients().iter().rev().fold(Natural::ZERO, |index, c| index * &radix + self.base().index(c))
    }
}
