use malachite::base::num::arithmetic::traits::Abs;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;
use crate::float::Mat;
use crate::{Integer, Matrix, Natural, Rational, Simd, product};

fn random(rng: &mut ChaCha8Rng, nrows: usize, ncols: usize, most_bits: u64) -> Matrix<Integer> {
    let shapes: Vec<(u64, u64)> =
        (0..ncols).map(|_| (rng.random_range(0..=most_bits), rng.random_range(0..3u64) * 37)).collect();
    Matrix::from_fn(nrows, ncols, |_, c| {
        let (bits, zeros) = shapes[c];
        let limbs =
            (0..bits / 64 + 1).map(|_| if rng.random_bool(0.1) { u64::MAX } else { rng.random() }).collect();
        let magnitude = Natural::from_owned_limbs_asc(limbs) >> (64 - bits % 64) << zeros;
        Integer::from_sign_and_abs(rng.random(), magnitude) * Integer::from(rng.random_bool(0.9))
    })
}

fn naive(a: &Matrix<Integer>, b: &Matrix<Integer>) -> Matrix<Integer> {
    Matrix::from_fn(a.nrows(), b.ncols(), |i, j| (0..a.ncols()).map(|k| &a[(i, k)] * &b[(k, j)]).sum())
}

/// Checks the schoolbook product, and the other two in many cuts.
fn check_all_methods(a: &Matrix<Integer>, b: &Matrix<Integer>, expected: &Matrix<Integer>, simd: Simd) {
    let control = Control::new().with_simd(simd);
    let (left, right) = (DigitMatrix::exactly(a), DigitMatrix::exactly(b));
    let (shape, mut methods) = (Shape::of(&left, &right), vec![Method::Schoolbook, Method::Entrywise]);
    if !left.places().is_empty() {
        let plans = plan::candidates(&shape).into_iter().rev().take(9);
        methods.extend(plans.map(|plan| Method::Spectral(plan::Plan { lines: plan.lines.min(2), ..plan })));
        methods.extend(plan::modular_candidates(&shape).step_by(2).map(|(_, method)| method));
    }
    for method in methods {
        let found = left.multiply_by(&method, &right, &control).unwrap();
        assert!(found.columns.iter().flat_map(|c| c.digits.as_flattened()).all(|d| d.abs() <= 1 << 21));
        assert!(found.to_integers(|_, _| 0) == *expected, "{method:?} at {}", simd.name());
    }
}

#[test]
fn products_match_the_naive_one() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    for simd in Simd::available() {
        for round in 0..25 {
            let [m, k, n] = [(); 3].map(|()| rng.random_range(usize::from(round > 3)..=round));
            let [left_bits, right_bits] = [(); 2].map(|()| [20, 70, 500, 4000][rng.random_range(0..4)]);
            let (a, b) = (random(&mut rng, m, k, left_bits), random(&mut rng, k, n, right_bits));
            let expected = naive(&a, &b);
            check_all_methods(&a, &b, &expected, simd);
            assert_eq!(product::multiply(&a, &b, &Control::new().with_simd(simd)).unwrap(), expected);
        }
    }
}

#[test]
fn products_with_columns_far_apart_match_the_naive_one() {
    let mut rng = ChaCha8Rng::seed_from_u64(4);
    for size in 2..20 {
        let scales: Vec<u64> = (0..size).map(|_| rng.random_range(0..3u64) * 3000).collect();
        let (a, b) = (random(&mut rng, size + 1, size, 70), random(&mut rng, size, 3, 7000));
        let a = Matrix::from_fn(size + 1, size, |i, j| &a[(i, j)] << scales[j]);
        let found = DigitMatrix::exactly(&a).multiply(&DigitMatrix::exactly(&b), &Control::new()).unwrap();
        assert!(found.to_integers(|_, _| 0) == naive(&a, &b));
    }
}

#[test]
fn products_of_the_largest_digits_stay_exact() {
    let for_primes = [(64, 48, 22), (2, 1500, 22), (64, 6, 22), (256, 11, 22), (1024, 5, 22), (4096, 3, 22)];
    let others = [(4100, 2, 22u64), (40, 300, 22), (40, 500, 14), (40, 500, 15), (3, 3000, 16)];
    for (depth, count, bits) in for_primes.into_iter().chain(others) {
        let x: Integer = (0..count).map(|d| Integer::from((1 << (bits - 1)) - 1) << (bits * d)).sum();
        let (a, b) = (Matrix::from_fn(1, depth, |_, _| x.clone()), Matrix::from_fn(depth, 1, |_, _| -&x));
        for simd in Simd::available() {
            check_all_methods(&a, &b, &naive(&a, &b), simd);
        }
    }
}

#[test]
fn shifts_and_floors_keep_their_promises() {
    let mut rng = ChaCha8Rng::seed_from_u64(4);
    for _ in 0..100 {
        let a = random(&mut rng, 11, 3, 300);
        let shifts: Vec<i64> = (0..11).map(|_| rng.random_range(-200..200)).collect();
        let whole = DigitMatrix::from_integers(&a, &shifts, |_| -1000);
        assert_eq!(whole.to_integers(|i, _| -shifts[i]), a);
        let floor = rng.random_range(-100..300);
        for cut in [whole.truncated(|_| floor), DigitMatrix::from_integers(&a, &shifts, |_| floor)] {
            let (found, exact) = (cut.to_integers(|_, _| 200), whole.to_integers(|_, _| 200));
            assert!(
                found
                    .entries()
                    .iter()
                    .zip(exact.entries())
                    .all(|(x, y)| (x - y).abs() < Integer::from(1) << (200 + floor))
            );
        }
        let rounded = Matrix::from_fn(11, 3, |i, c| {
            Integer::from_sign_and_abs(a[(i, c)] >= 0, a[(i, c)].unsigned_abs_ref() >> 90u8)
        });
        assert_eq!(whole.to_integers(|i, _| -shifts[i] - 90), rounded);
    }
}

#[test]
fn doubles_go_in_exactly_and_come_out_closely() {
    let mut rng = ChaCha8Rng::seed_from_u64(5);
    for simd in Simd::available() {
        let doubles = Mat::from_fn(5, 13, |c, _| {
            rng.random_range(-1.0..1.0) * 2f64.powi(rng.random_range(-40..90)) * c as f64
        });
        let digits = DigitMatrix::from_transpose(simd, &doubles, |c| -30 * c as i64);
        let integers = digits.to_integers(|_, c| 200 + 30 * c as i64);
        let (columns, exponents) = digits.leading_bits(simd).normalized(simd, &[0, 31, 62, 93, 124]);
        for (c, i) in (0..5).flat_map(|c| (0..13).map(move |i| (c, i))) {
            assert_eq!(
                Rational::from(&integers[(i, c)]) >> 200u8,
                Rational::try_from(doubles[(c, i)]).unwrap()
            );
            let back = crate::float::ldexp(columns[(c, i)], exponents[i] - c as i64);
            assert!((back - doubles[(c, i)]).abs() <= doubles[(c, i)].abs() * 2f64.powi(-51));
        }
    }
}
