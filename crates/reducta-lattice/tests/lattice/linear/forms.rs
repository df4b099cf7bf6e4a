use std::time::Duration;

use malachite::base::num::arithmetic::traits::{DivisibleBy, Gcd, Lcm, Pow};
use malachite::base::num::factorization::traits::IsPrime;
use rand::Rng;
use reducta_arith::{Control, Integer, Matrix, Natural, Stop};
use reducta_lattice::LatticeError;
use reducta_lattice::linear::{NormalFormOptions, hnf, kernel, snf};

use super::{awkward, is_unimodular, naive_hnf, number, times, uniform, unimodular};
use crate::for_seeds;

fn with_transform() -> NormalFormOptions {
    NormalFormOptions::default().with_transform(true)
}

fn check_hermite(matrix: &Matrix<Integer>, expected: &Matrix<Integer>, control: &Control) {
    let form = hnf(matrix, &with_transform(), control).unwrap();
    assert_eq!(&form.basis, expected);
    let (transform, zeros) =
        (form.transform.unwrap(), Matrix::zeros(matrix.nrows() - expected.nrows(), matrix.ncols()));
    assert_eq!(times(&transform, matrix), form.basis.stack(zeros));
    assert!(is_unimodular(&transform));
}

/// Unimodular transforms to a chain of divisors prove the form, as it is unique.
fn checked_divisors(matrix: &Matrix<Integer>, control: &Control) -> Vec<Natural> {
    let form = snf(matrix, &with_transform(), control).unwrap();
    let (left, right, divisors) = (form.left.unwrap(), form.right.unwrap(), form.divisors);
    let entry = |i: usize, j| divisors.get(i).filter(|_| i == j).map_or(Integer::from(0), Integer::from);
    assert_eq!(times(&times(&left, matrix), &right), Matrix::from_fn(matrix.nrows(), matrix.ncols(), entry));
    assert!(is_unimodular(&left) && is_unimodular(&right));
    assert!(
        divisors.iter().all(|d| *d > 0u8)
            && divisors.windows(2).all(|pair| (&pair[1]).divisible_by(&pair[0]))
    );
    assert_eq!(snf(matrix, &NormalFormOptions::default(), control).unwrap().divisors, divisors);
    divisors
}

#[test]
fn any_shape_and_rank() {
    for_seeds(200, |random, control| {
        let matrix = awkward(random, 12);
        check_hermite(&matrix, &naive_hnf(&matrix), control);
        checked_divisors(&matrix, control);
    });
}

#[test]
fn a_planted_form_comes_back() {
    for_seeds(24, |random, control| {
        let (n, bits) = (random.random_range(7..60), [2, 9, 70, 150][random.random_range(0..4)]);
        // Runs of equal pivots give many invariant factors, long and short.
        let pivots: Vec<Integer> = (0..3).map(|_| number(random, bits).pow(2) + Integer::from(1)).collect();
        let pivot = |j: usize| if j.is_multiple_of(2) { &pivots[3 * j / n] } else { &pivots[0] };
        let entry = |i: usize, j: usize| match i.cmp(&j) {
            std::cmp::Ordering::Less if j + 3 > n => number(random, 200).pow(2) % pivot(j),
            order => pivot(j) * Integer::from(order.is_eq()),
        };
        let form = Matrix::from_fn(n, n, entry);
        check_hermite(&times(&unimodular(random, n), &form), &form, control);
    });
}

#[test]
fn a_diagonal_between_unimodular_matrices_gives_its_divisors() {
    for_seeds(3, |random, control| {
        let n = 50;
        let diagonal = Matrix::from_fn(n, n, |i, j| Integer::from(if i == j { i + 1 } else { 0 }));
        let matrix = times(&times(&unimodular(random, n), &diagonal), &unimodular(random, n));
        let mut expected: Vec<Natural> = (1..=n).map(Natural::from).collect();
        for (i, j) in (0..n).flat_map(|i| (i + 1..n).map(move |j| (i, j))) {
            (expected[i], expected[j]) = ((&expected[i]).gcd(&expected[j]), (&expected[i]).lcm(&expected[j]));
        }
        assert_eq!(checked_divisors(&matrix, control), expected);
    });
}

#[test]
fn long_entries_and_uneven_ones() {
    for_seeds(6, |random, control| {
        let bits = random.random_range(300..1200);
        let mut matrix = uniform(random, 8, 8, bits);
        check_hermite(&matrix, &naive_hnf(&matrix), control);
        matrix = uniform(random, 12, 13, 2);
        (0..12).for_each(|i| matrix[(i, 0)] = number(random, 4 * bits));
        check_hermite(&matrix, &naive_hnf(&matrix), control);
    });
}

#[test]
fn an_unlucky_prime_is_passed_over() {
    // The greatest primes that elimination on 7 rows can use.
    let top = (2.0 * ((2f64.powi(52) / 8.0).sqrt() - 2.0)) as u64;
    let unlucky: Integer = (0..=top).rev().filter(IsPrime::is_prime).take(3).map(Integer::from).product();
    for_seeds(6, |random, control| {
        let mut matrix = uniform(random, 7, 9, 4);
        (0..7).for_each(|i| matrix[(i, 0)] *= &unlucky);
        check_hermite(&matrix, &naive_hnf(&matrix), control);
        matrix.row_mut(3).iter_mut().for_each(|x| *x *= &unlucky);
        check_hermite(&matrix, &naive_hnf(&matrix), control);
        assert_eq!(kernel(&matrix, None, control).unwrap().nrows(), 0);
        check_hermite(&matrix.transpose(), &naive_hnf(&matrix.transpose()), control);
    });
}

#[test]
fn a_stop_is_an_error() {
    let (matrix, control) = (Matrix::<Integer>::identity(9), Control::new().with_time_limit(Duration::ZERO));
    assert_eq!(hnf(&matrix, &with_transform(), &control), Err(LatticeError::Stopped(Stop::TimeLimit)));
    assert_eq!(snf(&matrix, &with_transform(), &control), Err(LatticeError::Stopped(Stop::TimeLimit)));
}
