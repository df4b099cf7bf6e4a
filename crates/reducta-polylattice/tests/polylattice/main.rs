//! Seeded tests against brute force, theorems and each other.

mod forms;
mod fractions;
mod normed;

use crate::fractions::Arithmetic;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reducta_algebra::field::Field;
use reducta_algebra::poly::{Fraction, Poly};
use reducta_arith::{Control, Matrix};
use reducta_polylattice::{determinant, identity, product, solve};

fn seeded(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

fn random_matrix<F: Field>(
    [m, n]: [usize; 2],
    degree: usize,
    rng: &mut ChaCha8Rng,
    k: &F,
) -> Matrix<Poly<F>> {
    Matrix::from_fn(m, n, |_, _| Poly::random(rng.random_range(0..=degree + 1), rng, k))
}

/// The product of a lower and an upper triangular matrix with ones on their diagonals.
fn unimodular<F: Field>(n: usize, degree: usize, rng: &mut ChaCha8Rng, k: &F) -> Matrix<Poly<F>> {
    let [lower, upper] = [0, 1].map(|_| {
        let mut factor = identity(n, k);
        (0..n).for_each(|i| (0..i).for_each(|j| factor[(i, j)] = Poly::random(degree + 1, rng, k)));
        factor
    });
    naive_product(&lower, &upper.transpose(), k)
}

fn naive_product<F: Field>(a: &Matrix<Poly<F>>, b: &Matrix<Poly<F>>, k: &F) -> Matrix<Poly<F>> {
    let entry = |i, j| (0..a.ncols()).fold(Poly::zero(), |sum, l| sum.add(&a[(i, l)].mul(&b[(l, j)], k), k));
    Matrix::from_fn(a.nrows(), b.ncols(), entry)
}

fn fractions<F: Field>(matrix: &Matrix<Poly<F>>, k: &F) -> Matrix<Fraction<F>> {
    matrix.map(|entry| Fraction::from_poly(entry.clone(), k))
}

fn fraction_product<F: Field>(
    a: &Matrix<Fraction<F>>,
    b: &Matrix<Fraction<F>>,
    k: &F,
) -> Matrix<Fraction<F>> {
    let zero = Fraction::from_poly(Poly::zero(), k);
    let entry = |i, j| (0..a.ncols()).fold(zero.clone(), |sum, l| sum.add(&a[(i, l)].mul(&b[(l, j)], k), k));
    Matrix::from_fn(a.nrows(), b.ncols(), entry)
}

fn is_unimodular<F: Field>(matrix: &Matrix<Poly<F>>, k: &F) -> bool {
    determinant(matrix, k, &Control::new()).unwrap().degree() == Some(0)
}

#[test]
fn uneven_products_match_naive_ones() {
    let (k, rng) = (reducta_algebra::field::WordField::new(65537), &mut seeded(1));
    for _ in 0..60 {
        let [m, l, n] = [0; 3].map(|_| rng.random_range(0..5));
        let mut uneven = |shape| {
            let degree = [0, 3, 40, 300][rng.random_range(0..4)];
            random_matrix(shape, degree, rng, &k).map(|entry| entry.shift_up(degree + entry.len() % 3))
        };
        let (a, b) = (uneven([m, l]), uneven([l, n]));
        assert_eq!(product(&a, &b, &k), naive_product(&a, &b, &k));
    }
}

#[test]
fn solutions_meet_their_equations() {
    let (k, rng) = (reducta_algebra::field::WordField::new(3), &mut seeded(2));
    let mut singular = 0;
    for n in (1..5).cycle().take(60) {
        let (a, b) = (random_matrix([n, n], 1, rng, &k), random_matrix([n, n], 2, rng, &k));
        let det = |matrix: &Matrix<_>| determinant(matrix, &k, &Control::new()).unwrap();
        assert_eq!(det(&naive_product(&a, &b, &k)), det(&a).mul(&det(&b), &k));
        match solve(&a, &b, &k, &Control::new()).unwrap() {
            Some((x, d)) => assert_eq!(naive_product(&a, &x, &k), b.map(|entry| entry.mul(&d, &k))),
            None => singular += 1,
        }
    }
    assert!((1..40).contains(&singular));
}
