//! Each rung's bounds must contain the exact values, also where they are about to give out.

use malachite::base::num::arithmetic::traits::Abs;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reducta_arith::product::{gram, multiply};
use reducta_arith::{Control, Integer, Matrix, Rational, Simd};

use super::doubles::{self, Multiples};
use super::enclosure::{Enclosed, SizeReduce};
use super::ladder::Ladder;
use super::words;
use crate::basis::Vectors;
use crate::gso::IntegralGso;

/// A basis with a condition of about `bits` bits, and rows of unequal lengths.
fn skewed(rng: &mut ChaCha8Rng, n: usize, bits: u32) -> Matrix<Integer> {
    let m = n + rng.random_range(0..3);
    let mut triangle = Matrix::from_fn(n, n, |i, j| {
        let size = 1i64 << (bits * (n - j) as u32 / n as u32).min(61);
        Integer::from(if j < i { rng.random_range(-size..=size) } else { size * i64::from(i == j) })
    });
    let (i, shift) = (rng.random_range(0..n), rng.random_range(0..3u32) * 9);
    triangle.row_mut(i).iter_mut().for_each(|x| *x <<= shift);
    let mixer =
        Matrix::from_fn(n, m, |i, j| Integer::from(rng.random_range(-2..=2) + 30 * i32::from(i == j)));
    multiply(&triangle, &mixer, &Control::new()).unwrap()
}

/// Returns the number of rows that were enclosed.
fn assert_contains_the_truth(rows: &Matrix<Integer>, Enclosed { transform, enclosure }: Enclosed) -> usize {
    let control = Control::new();
    let rows =
        transform.map_or_else(|| rows.clone(), |transform| multiply(&transform, rows, &control).unwrap());
    let gso = IntegralGso::from_gram(&gram(&rows, &control).unwrap(), &control).unwrap();
    let exact = |x: f64| Rational::try_from(x).unwrap();
    enclosure.scan::<()>(|i, radii| {
        let bounds = enclosure.bounds[i];
        let length = exact(bounds.length.mantissa) << bounds.length.exponent;
        let [least, most] = [-1.0, 1.0].map(|sign| &length * exact(1.0 + sign * (bounds.distortion + 1e-15)));
        assert!(&least * &least <= gso.squared_norm(i) && gso.squared_norm(i) <= &most * &most, "length {i}");
        for (j, radius) in radii.iter().enumerate() {
            let mu = enclosure.mu[(i, j)];
            assert!(
                (gso.mu(i, j) - exact(mu)).abs()
                    <= exact(radius + mu.abs() * (2.0 * bounds.distortion + 1e-15)),
                "mu {i} {j}"
            );
        }
        None
    });
    enclosure.bounds.len()
}

#[test]
fn doubles_enclose_the_truth_or_give_up() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    for simd in Simd::available() {
        let (mut whole, mut partial) = (0, 0);
        for bits in (0..64).chain(36..56) {
            let n = rng.random_range(2..22);
            let rows = skewed(rng, n, bits);
            for multiples in [Multiples::Identity, Multiples::SizeReducing] {
                let enclosed = doubles::enclose(&rows, multiples, &Control::new().with_simd(simd)).unwrap();
                *(if assert_contains_the_truth(&rows, enclosed) == n { &mut whole } else { &mut partial }) +=
                    1;
            }
        }
        assert!(whole > 60 && partial > 10, "{whole} {partial}");
    }
}

#[test]
fn words_enclose_the_truth_or_give_up() {
    let (rng, control) = (&mut ChaCha8Rng::seed_from_u64(2), Control::new());
    let (mut enclosed, mut refused) = (0, 0);
    for round in 0..200 {
        let (n, bits) = (rng.random_range(1..14), rng.random_range(0..60));
        let rows = skewed(rng, n, bits);
        let products = gram(&rows, &control).unwrap();
        let vectors = if round % 2 == 0 { Vectors::Rows(&rows) } else { Vectors::Gram(&products) };
        let size_reduce = if round % 4 < 2 { SizeReduce::No } else { SizeReduce::Yes };
        match words::enclose(vectors, size_reduce, rng.random_range(8..3 * i64::from(bits) + 80), &control)
            .unwrap()
        {
            Some(found) => enclosed += usize::from(assert_contains_the_truth(&rows, found) == n),
            None => refused += 1,
        }
    }
    assert!(enclosed > 50 && refused > 20, "{enclosed} {refused}");
}

#[test]
fn preconditioning_brings_a_size_reduced_basis_back_within_doubles() {
    let (n, rng, control) = (140, &mut ChaCha8Rng::seed_from_u64(3), Control::new());
    // With every μ near −0.3, the inverse grows by a factor of 1.3 with each row.
    let triangle = Matrix::from_fn(n, n, |i, j| {
        Integer::from(if j < i { rng.random_range(-40..-20) } else { 100 * i32::from(i == j) })
    });
    let mixer =
        Matrix::from_fn(n, n, |i, j| Integer::from(rng.random_range(-1..=1) + 300 * i32::from(i == j)));
    let rows = multiply(&triangle, &mixer, &control).unwrap();
    let mut ladder = Ladder::new(Vectors::Rows(&rows), SizeReduce::No);
    assert!(ladder.climb_in_doubles(&control).unwrap().unwrap().enclosure.bounds.len() < n);
    assert_eq!(assert_contains_the_truth(&rows, ladder.climb_in_doubles(&control).unwrap().unwrap()), n);
}
