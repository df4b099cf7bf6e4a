//! Each rung's bounds must contain the exact values, also where they are about to give out. And each
//! rung must be the one that answers on a basis made for it.

use std::sync::{Arc, Mutex};

use malachite::base::num::arithmetic::traits::Abs;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reducta_arith::product::{gram, multiply};
use reducta_arith::{Control, Integer, Matrix, Rational, Simd};

use super::doubles::{self, Multiples};
use super::enclosure::{Enclosed, Enclosure, SizeReduce};
use super::ladder::Ladder;
use super::{LllParameters, Violation, first_violation, first_violation_gram, gaps, measure, words};
use crate::basis::{Vectors, subtract_row};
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

/// The rows after a dense reflection, which lengthens them all by one factor and keeps every μ.
fn reflected(rows: &Matrix<Integer>) -> Matrix<Integer> {
    let normal: Vec<i64> = (0..rows.ncols() as i64).map(|j| j % 3 + 1).collect();
    let square: i64 = normal.iter().map(|x| x * x).sum();
    let mirror = Matrix::from_fn(normal.len(), normal.len(), |i, j| {
        Integer::from(square * i64::from(i == j) - 2 * normal[i] * normal[j])
    });
    multiply(rows, &mirror, &Control::new()).unwrap()
}

/// A reduced basis with all b* of one length and every μ near −`percent`/100. Its condition grows by a
/// factor of 1 + |μ| with each row.
pub(crate) fn slanted(n: usize, percent: i32) -> Matrix<Integer> {
    let rng = &mut ChaCha8Rng::seed_from_u64(3);
    reflected(&Matrix::from_fn(n, n, |i, j| {
        Integer::from(if j < i { rng.random_range(-5..=5) - percent } else { 100 * i32::from(i == j) })
    }))
}

/// A reduced basis of huge entries, in which each b* is 2⁶⁰ times the one before and every μ is 1/4.
pub(crate) fn steep() -> Matrix<Integer> {
    let quarters = |i: usize, j: usize| if j < i { 1 } else { 4 * i32::from(i == j) };
    reflected(&Matrix::from_fn(6, 6, |i, j| Integer::from(quarters(i, j)) << (2000 + 60 * j)))
}

/// The result of `work`, and the stages that it reported.
pub(crate) fn with_stages<T>(work: impl FnOnce(&Control) -> T) -> (T, Vec<&'static str>) {
    let stages = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&stages);
    let result =
        work(&Control::new().with_progress(move |progress| log.lock().unwrap().push(progress.stage)));
    (result, std::mem::take(&mut *stages.lock().unwrap()))
}

/// Returns the number of rows that were enclosed.
fn assert_contains_the_truth(rows: &Matrix<Integer>, Enclosed { transform, enclosure }: Enclosed) -> usize {
    let control = Control::new();
    let rows =
        transform.map_or_else(|| rows.clone(), |transform| multiply(&transform, rows, &control).unwrap());
    assert_within(&exact_gso(&rows), &enclosure)
}

fn exact_gso(rows: &Matrix<Integer>) -> IntegralGso {
    IntegralGso::from_gram(&gram(rows, &Control::new()).unwrap(), &Control::new()).unwrap()
}

fn assert_within(gso: &IntegralGso, enclosure: &Enclosure) -> usize {
    let exact = |x: f64| Rational::try_from(x).unwrap();
    enclosure.scan::<()>(|i, radii| {
        let bounds = enclosure.bounds[i];
        let length = exact(bounds.length.mantissa) << bounds.length.exponent;
        let [least, most] = [-1.0, 1.0].map(|sign| &length * exact(1.0 + sign * (bounds.distortion + 1e-15)));
        assert!(&least * &least <= gso.squared_norm(i) && gso.squared_norm(i) <= &most * &most, "length {i}");
        for (j, radius) in radii.iter().enumerate() {
            let mu = enclosure.mu[(i, j)];
            // Times the denominator of the true μ, which spares a gcd of long numbers.
            let (above, below) = (Rational::from(gso.lambda(i, j)), Rational::from(gso.determinant(j + 1)));
            let allowed = exact(radius + mu.abs() * (2.0 * bounds.distortion + 1e-15));
            assert!((above - exact(mu) * &below).abs() <= allowed * below, "mu {i} {j}");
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

#[test]
fn enclosures_above_rank_100_contain_the_truth() {
    let (mut whole, mut partial) = (0, 0);
    for (n, percent) in [(104, 0), (112, 20), (120, 45)] {
        let rows = slanted(n, percent);
        let gso = exact_gso(&rows);
        for simd in Simd::available() {
            let found =
                doubles::enclose(&rows, Multiples::Identity, &Control::new().with_simd(simd)).unwrap();
            let count = assert_within(&gso, &found.enclosure);
            assert!(count > 60, "{count} of {n}");
            *(if count == n { &mut whole } else { &mut partial }) += 1;
        }
        // The least precision that is accepted gives the widest bounds.
        let in_words =
            |bits| words::enclose(Vectors::Rows(&rows), SizeReduce::No, bits, &Control::new()).unwrap();
        let found = (32..400).step_by(32).find_map(in_words).unwrap();
        assert_eq!(assert_within(&gso, &found.enclosure), n);
    }
    assert_eq!((whole, partial), (2 * Simd::available().len(), Simd::available().len()));
}

#[test]
fn enclosures_above_rank_100_follow_the_last_size_reduction() {
    let (n, rng, control) = (104, &mut ChaCha8Rng::seed_from_u64(4), Control::new());
    // The μ next to the diagonal are up to 0.9, so the size reduction changes most rows.
    let rows = reflected(&Matrix::from_fn(n, n, |i, j| match i.checked_sub(j) {
        Some(0) => Integer::from(101),
        Some(1) => Integer::from(rng.random_range(-90..=90)),
        Some(_) => Integer::from(rng.random_range(-9..=9)),
        None => Integer::from(0),
    }));
    let in_doubles = doubles::enclose(&rows, Multiples::SizeReducing, &control).unwrap();
    let in_words = words::enclose(Vectors::Rows(&rows), SizeReduce::Yes, 128, &control).unwrap().unwrap();
    // No μ is near a half, as 101 is odd, so there is just one size reduction.
    assert!(in_doubles.transform == in_words.transform && in_words.transform != Some(Matrix::identity(n)));
    let gso = exact_gso(&multiply(in_words.transform.as_ref().unwrap(), &rows, &control).unwrap());
    let half = Rational::from_unsigneds(1u8, 2);
    assert!((0..n).all(|i| (0..i).all(|j| gso.is_size_reduced(i, j, &half))));
    assert_eq!([in_doubles, in_words].map(|found| assert_within(&gso, &found.enclosure)), [n, n]);
}

/// Checks reduced `rows`, and again with the first added twice to the last. Both take just these `rungs`.
#[track_caller]
fn assert_checked_by(mut rows: Matrix<Integer>, rungs: &[&str]) {
    let check = |rows: &Matrix<Integer>| {
        let (found, mut stages) =
            with_stages(|control| first_violation(rows, &LllParameters::default(), control));
        stages.dedup();
        assert_eq!(stages, rungs);
        found.unwrap()
    };
    assert_eq!(check(&rows), None);
    let last = rows.nrows() - 1;
    subtract_row(&mut rows, last, 0, &Integer::from(-2));
    assert!(matches!(check(&rows), Some(Violation::Size { row, earlier_row: 0, .. }) if row == last));
}

#[test]
fn doubles_check_an_ordinary_basis() {
    assert_checked_by(slanted(40, 10), &[]);
}

#[test]
fn preconditioned_doubles_check_a_slanted_basis_of_high_rank() {
    assert_checked_by(slanted(140, 35), &["preconditioning"]);
}

#[test]
fn inner_products_check_a_gap() {
    assert_checked_by(steep().map(|x| x >> 1990u32), &[]);
}

#[test]
fn inner_products_enclose_the_truth_across_gaps() {
    let (rng, mut enclosed) = (&mut ChaCha8Rng::seed_from_u64(5), 0);
    for round in 0..120 {
        let control = &Control::new().with_simd(Simd::available()[round % Simd::available().len()]);
        let (n, bits, gap) =
            (rng.random_range(2..14), rng.random_range(0..30), [30u32, 90, 400, 3000][round % 4]);
        // The last rows get long parts in new directions, and multiples of the first that are of any size below.
        let (head, long) = (skewed(rng, n, bits), rng.random_range(1..3));
        let mut rows =
            Matrix::from_fn(n + long, head.ncols() + long, |i, j| match (i < n, j < head.ncols()) {
                (true, true) => head[(i, j)].clone(),
                (true, false) => Integer::from(0),
                (false, true) => Integer::from(rng.random::<i64>()) >> rng.random_range(0..64u32),
                (false, false) => {
                    Integer::from(rng.random_range(-9..9) + 40 * i32::from(i - n == j - head.ncols()))
                        << (gap + 60)
                }
            });
        rows = reflected(&rows);
        let factored = doubles::Factored::new(&rows, control).unwrap();
        for size_reduce in [SizeReduce::No, SizeReduce::Yes] {
            if let Some(found) = gaps::enclose(&rows, &factored, size_reduce, control).unwrap() {
                let last = found.enclosure.bounds[n + long - 1];
                assert!(size_reduce == SizeReduce::No || bits > 8 || last.slack < 1e-3, "{last:?}");
                enclosed += usize::from(assert_contains_the_truth(&rows, found) == n + long);
            }
        }
    }
    assert!(enclosed > 150, "{enclosed}");
}

#[test]
fn words_check_a_steep_basis_and_any_gram_matrix() {
    assert_checked_by(steep(), &["raising the precision"]);
    let products = gram(&steep(), &Control::new()).unwrap();
    let (found, stages) =
        with_stages(|control| first_violation_gram(&products, &LllParameters::default(), control));
    assert_eq!((found, stages), (Ok(None), vec!["raising the precision"; 2]));
}

#[test]
fn integers_check_a_tie() {
    let tie = Matrix::<Integer>::from_rows([[100, 0, 0], [51, 100, 0], [0, 0, 100]]).unwrap();
    assert_checked_by(reflected(&tie), &["deciding exactly"]);
    assert_checked_by(reflected(&tie).map(|x| x << 1000u32), &["raising the precision", "deciding exactly"]);
}

#[test]
fn the_words_double_until_they_outweigh_the_condition() {
    // Row i is 2^`condition`·e₀ + eᵢ after the first, so only the first b* is long.
    let rungs = |condition: u32, scale: u32| {
        let entry = |i, j| if j == 0 { Integer::from(1) << condition } else { Integer::from(i == j) };
        let rows = reflected(&Matrix::from_fn(3, 3, entry)).map(|x| x << scale);
        let (measured, stages) = with_stages(|control| measure::gram_schmidt(&rows, control));
        let measure::Measured { profile, error, .. } = measured.unwrap().unwrap();
        for (height, extra) in profile.iter().zip([condition, 0, 0]) {
            assert!((height - f64::from(scale + extra) - 14f64.log2()).abs() <= error);
        }
        stages
    };
    assert_eq!(rungs(4, 3000), [""; 0]);
    assert_eq!(rungs(40, 3000), ["raising the precision"]);
    assert_eq!(rungs(100, 3000), ["raising the precision"; 2]);
    assert_eq!(rungs(200, 3000), ["raising the precision"; 3]);
    assert_eq!(rungs(70, 0), ["deciding exactly"]);
}
