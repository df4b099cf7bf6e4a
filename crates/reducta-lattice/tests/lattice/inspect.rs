//! `inspect` against exact Gram–Schmidt orthogonalisation, on a basis for each of its ways.

use malachite::base::num::arithmetic::traits::{Abs, Pow, Square};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::conversion::traits::FromSciString;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reducta_arith::{Control, Integer, Matrix, Rational, Stop};
use reducta_lattice::textbook::{self, gram_schmidt};
use reducta_lattice::{
    Entry, ExactDeterminant, InspectOptions, Inspection, LatticeError, Magnitude, inspect,
};

fn inspected<T: Entry>(basis: &Matrix<T>, when: ExactDeterminant) -> Result<Inspection, LatticeError> {
    let mut options = InspectOptions::default();
    options.exact_determinant = when;
    inspect(basis, &options, &Control::new())
}

fn random(rng: &mut ChaCha8Rng, bits: u32) -> Integer {
    let words = bits.div_ceil(32);
    let value = (1..words)
        .fold(Integer::from(rng.random::<i32>()), |x, _| (x << 32u8) + Integer::from(rng.random::<u32>()));
    value >> (32 * words - bits)
}

/// Entries of `bits(row, column)` bits, and zero where that is 0.
fn patterned(seed: u64, n: usize, m: usize, bits: impl Fn(usize, usize) -> u32) -> Matrix<Integer> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    Matrix::from_fn(n, m, |i, j| match bits(i, j) {
        0 => Integer::ZERO,
        bits => random(&mut rng, bits) | Integer::ONE,
    })
}

fn shuffled(matrix: &Matrix<Integer>) -> Matrix<Integer> {
    let mut order: Vec<usize> = (0..matrix.nrows()).collect();
    order.shuffle(&mut ChaCha8Rng::seed_from_u64(0));
    matrix.select_rows(&order)
}

fn printed(x: Magnitude) -> Rational {
    Rational::from_sci_string(&x.to_string()).unwrap()
}

/// Asserts low ≤ high, with a small relative gap.
#[track_caller]
fn assert_just_below(low: &Rational, high: &Rational) {
    assert!(low <= high && high - low <= high >> 12u8, "{} against {}", low.approx_log(), high.approx_log());
}

fn assert_agrees<T: Entry>(basis: &Matrix<T>) {
    let gso = gram_schmidt(basis, &Control::new()).unwrap();
    let (n, norms) = (basis.nrows(), &gso.squared_norms);
    let determinant = &gso.gram_determinants[n - 1];
    let delta = (1..n).map(|i| &norms[i] / &norms[i - 1] + (&gso.mu[(i, i - 1)]).square());
    let delta = delta.fold(Rational::ONE, Rational::min);
    let eta = (0..n).flat_map(|i| &gso.mu.row(i)[..i]).map(Abs::abs).fold(Rational::ZERO, Rational::max);
    for when in [ExactDeterminant::IfShort, ExactDeterminant::Always] {
        let found = inspected(basis, when).unwrap();
        assert!(found.gram_determinant.map_or(when == ExactDeterminant::IfShort, |d| d == *determinant));
        for (log2, norm) in found.profile.iter().zip(norms) {
            assert!((log2 * 4f64.ln() - norm.approx_log()).abs() < 1e-5);
        }
        assert_just_below(&printed(found.lambda1_lower_bound).square(), norms.iter().min().unwrap());
        assert_just_below(&printed(found.delta), &delta);
        assert_just_below(&eta, &printed(found.eta));
        let minkowski = printed(found.minkowski_bound).square() / Rational::from(n);
        assert!(minkowski.pow(n as u64) >= *determinant);
        assert!(found.lambda1_lower_bound <= found.lambda1_upper_bound);
    }
}

#[test]
fn reference_values() {
    let basis =
        Matrix::<Integer>::from_rows([[2, 3, 1, 1], [2, 0, -2, -4], [-2, 2, 3, -3], [3, -2, 6, -1]]).unwrap();
    let found = inspected(&basis, ExactDeterminant::IfCheap).unwrap();
    assert_eq!((found.rank, found.gram_determinant), (4, Some(399_424.into())));
    assert_eq!([found.determinant, found.delta].map(|x| x.to_string()), ["632", "1"]);
    let profile = [15.0, 356.0 / 15.0, 2271.0 / 89.0, 99856.0 / 2271.0].map(|x: f64| x.log2() / 2.0);
    let root = 632f64.powf(0.25);
    let pairs = [
        (found.lengths[3], 50f64.sqrt()),
        (found.orthogonality_defect, (15.0 * 24.0 * 26.0 * 50.0f64).sqrt() / 632.0),
        (found.root_hermite_factor, (15f64.sqrt() / root).powf(0.25)),
        (found.gaussian_heuristic, root * 2f64.powf(0.25) / std::f64::consts::PI.sqrt()),
        (found.minkowski_bound, 2.0 * root),
        (found.lambda1_lower_bound, 15f64.sqrt()),
        (found.lambda1_upper_bound, 15f64.sqrt()),
    ];
    for (found, expected) in pairs {
        assert!((found.to_f64().unwrap() / expected - 1.0).abs() < 1e-10, "{found} against {expected}");
    }
    assert!(
        (found.slope - (0.3 * (profile[3] - profile[0]) + 0.1 * (profile[2] - profile[1]))).abs() < 1e-12
    );
}

#[test]
fn ties_are_exact() {
    let hexagonal = Matrix::<Integer>::from_rows([[0, 0, 0], [3, 3, 0], [0, 3, 3]]).unwrap();
    let found = inspected(&hexagonal, ExactDeterminant::IfShort).unwrap();
    assert_eq!(
        (found.rank, [found.delta, found.eta].map(|x| x.to_string())),
        (2, ["1".into(), "0.5".into()])
    );
    let found =
        inspected(&Matrix::<Integer>::from_rows([[3, 4]]).unwrap(), ExactDeterminant::IfShort).unwrap();
    let values = [found.lambda1_lower_bound, found.lambda1_upper_bound, found.gaussian_heuristic, found.eta];
    assert_eq!((values.map(|x| x.to_string()), found.slope), (["5", "5", "2.5", "0"].map(String::from), 0.0));
}

#[test]
fn small_and_rational_bases() {
    for n in 1..9 {
        let basis = patterned(n as u64, n, n + n % 2, |_, _| 9);
        assert_agrees(&basis);
        assert_agrees(
            &basis.map(|x| Rational::from_integers(x.clone(), (x % Integer::from(4)).abs() + Integer::ONE)),
        );
        let reduced = textbook::lll(&basis, &Default::default(), &Control::new(), |_, _| {}).unwrap();
        assert_agrees(&reduced.reduction.basis);
    }
}

#[test]
fn triangular_bases_in_every_order() {
    let lower = patterned(1, 9, 10, |i, j| if j <= i { 1500 - 100 * j as u32 } else { 0 });
    assert_agrees(&lower);
    assert_agrees(&shuffled(&lower.transpose()).transpose());
    assert_agrees(&shuffled(&lower));
    assert_agrees(&patterned(2, 30, 30, |i, j| if j == i || j > i && j >= 15 && i < 15 { 40 } else { 0 }));
}

#[test]
fn knapsacks_with_a_few_full_columns() {
    for border in 0..6 {
        assert_agrees(&patterned(3, 8, 8 + border, |i, j| if j >= 8 { 1200 } else { u32::from(i == j) * 5 }));
    }
    for last in 1..4 {
        let bits = |i: usize, j: usize| {
            if j == 0 {
                1200
            } else if i >= 8 {
                9
            } else {
                u32::from(i + 1 == j) * 5
            }
        };
        assert_agrees(&patterned(3, 8 + last, 12, bits));
    }
    // The first row lies in the border, and the second is orthogonal to it.
    let rows = [[1, 0, 0, 0, 2], [0, 7, 1, 0, 0], [90, 5, 0, 1, 0]];
    assert_agrees(&Matrix::<Integer>::from_rows(rows).unwrap());
}

#[test]
fn dense_bases_of_high_rank_or_with_huge_entries() {
    assert_agrees(&patterned(4, 40, 40, |_, _| 12));
    assert_agrees(&patterned(5, 35, 38, |_, _| 20));
    assert_agrees(&patterned(6, 6, 6, |i, _| 5000 + 900 * i as u32));
    // Zeros on the diagonal force the elimination to pivot.
    assert_agrees(&patterned(7, 36, 36, |i, j| if (i + j) % 3 == 0 { 0 } else { 30 }));
}

#[test]
fn rows_may_be_dependent_modulo_the_trial_prime_alone() {
    assert_agrees(&patterned(4, 36, 36, |_, _| 12).map(|x| x * Integer::from(100_003)));
}

#[test]
fn a_costly_determinant_is_left_out() {
    let basis = patterned(8, 40, 40, |_, _| 20_000);
    let found = inspected(&basis, ExactDeterminant::IfCheap).unwrap();
    assert_eq!((found.gram_determinant, found.determinant.to_f64()), (None, None));
    assert!((found.determinant.log2() / 800_000.0 - 1.0).abs() < 1e-4);
}

#[test]
fn what_is_no_basis_is_refused() {
    let refusal = |rows: &Matrix<Integer>| inspected(rows, ExactDeterminant::IfCheap).unwrap_err();
    for n in [2, 8, 50] {
        let basis = patterned(9, n - 1, n, |_, _| 20);
        let dependent = basis.clone().stack(basis.select_rows(&[n / 3]));
        assert_eq!(refusal(&dependent), LatticeError::DependentRows { row: None });
    }
    assert_eq!(refusal(&patterned(9, 3, 2, |_, _| 20)), LatticeError::DependentRows { row: None });
    assert_eq!(refusal(&Matrix::zeros(2, 3)), LatticeError::RankZero);

    let control = Control::new();
    control.cancel();
    let stopped = inspect(&Matrix::<Integer>::identity(2), &InspectOptions::default(), &control);
    assert_eq!(stopped, Err(Stop::Cancelled.into()));
}
