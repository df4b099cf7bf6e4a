//! Known lattices, and inputs on which searches in floating point go wrong.

use std::collections::HashSet;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use reducta_arith::{Control, Integer, Matrix, Rational, Stop};
use reducta_lattice::LatticeError;
use reducta_lattice::generate::{Family, Modulus, generate};
use reducta_lattice::search::{Lattice, SearchOptions, Vector};

use super::{assert_consistent, challenge, list, naive, reduced};

fn lattice(rows: &Matrix<Integer>) -> Lattice {
    Lattice::from_rows(rows, &Control::new()).unwrap()
}

fn shortest(rows: &Matrix<Integer>) -> Vector {
    let found = lattice(rows).shortest(&SearchOptions::default(), &Control::new()).unwrap();
    assert_consistent(&found, rows, None);
    assert!(found.proved);
    found
}

fn closest(rows: &Matrix<Integer>, target: &[Rational]) -> Vector {
    let found = lattice(rows).closest(target, &SearchOptions::default(), &Control::new()).unwrap();
    assert_consistent(&found, rows, Some(target));
    assert!(found.proved);
    found
}

fn count_within(rows: &Matrix<Integer>, target: Option<&[Rational]>, radius: Rational) -> usize {
    let vectors = list(&lattice(rows), target, &radius, &Control::new());
    let distinct: HashSet<_> = vectors.iter().map(|vector| &vector.entries).collect();
    assert_eq!(distinct.len(), vectors.len());
    vectors.len()
}

/// Generators of the integer vectors with an even sum, times `scale`.
fn checkerboard(n: usize, scale: i64) -> Matrix<Integer> {
    Matrix::from_fn(n, n, |i, j| Integer::from(scale * (i64::from(j == 0) + i64::from(i == j))))
}

fn halves(n: usize) -> Vec<Rational> {
    vec![Rational::from_signeds(1, 2); n]
}

#[test]
fn e8_has_240_minimal_vectors_and_2160_of_the_next_length() {
    let doubled = checkerboard(8, 2).stack(Matrix::from_fn(1, 8, |_, _| Integer::from(1)));
    let counts = [7, 8, 16].map(|radius| 2 * count_within(&doubled, None, radius.into()));
    assert_eq!(counts, [0, 240, 240 + 2160]);
}

#[test]
fn the_leech_lattice_has_196560_minimal_vectors() {
    // Twice the Golay code, from its generator polynomial, and the usual glue; all times √8.
    let word = |i: usize, j: usize| j == 23 || j.checked_sub(i).is_some_and(|power| 0xC75 >> power & 1 == 1);
    let rows = Matrix::from_fn(12, 24, |i, j| Integer::from(2 * i64::from(word(i, j))))
        .stack(checkerboard(24, 4))
        .stack(Matrix::from_fn(1, 24, |_, j| Integer::from(if j == 0 { -3 } else { 1 })));
    assert_eq!(shortest(&rows).squared_distance, 32);
    assert_eq!(2 * count_within(&rows, None, 32.into()), 196_560);
}

#[test]
fn lengths_may_differ_by_a_factor_of_2_to_the_40() {
    let power = |bits: u64| Integer::from(1) << bits;
    for below in [0, 1] {
        let entry = |i: usize, j: usize| {
            if i == j { power(40 * (i as u64 / 3) + 2) } else { (below * i64::from(j < i)).into() }
        };
        let rows = Matrix::from_fn(9, 9, entry);
        let target: Vec<_> = (0..9)
            .map(|i| {
                Rational::from(entry(i, i)) * Rational::from_signeds(7, 2) + Rational::from_signeds(1, 3)
            })
            .collect();
        let basis = naive::rationals(&reduced(&rows));
        assert_eq!(closest(&rows, &target).squared_distance, naive::least(&basis, Some(&target)));
        assert_eq!(shortest(&rows).squared_distance, 16);
    }
}

#[test]
fn a_huge_radius_that_a_long_vector_uses_up_is_not_refused() {
    let long = Integer::from(1) << 90u8;
    let rows = Matrix::from_fn(3, 3, |i, j| if i + j == 4 { &long << 1u8 } else { Integer::from(i == j) });
    let radius = Rational::from(&long * &long + Integer::from(2));
    assert_eq!(count_within(&rows, Some(&[0.into(), 0.into(), long.into()]), radius), 2 * 9);
}

#[test]
fn a_difference_far_below_a_double_decides() {
    let big = Integer::from(1) << 300u32;
    let rows = Matrix::from_rows([[&big + Integer::from(1), 1.into()], [2.into(), big.clone()]]).unwrap();
    assert_eq!(shortest(&rows).coordinates, [0, 1]);
    let hexagonal = Matrix::from_rows([[1, -1, 0], [0, 1, -1]]).unwrap();
    for (sign, expected) in [(1, [1, -1, 0]), (-1, [0, 0, 0])] {
        let nudge = Rational::from(sign) / Rational::from(&big);
        let target = [Rational::from_signeds(1, 2) + nudge, Rational::from_signeds(-1, 2), 0.into()];
        assert_eq!(closest(&hexagonal, &target).entries, expected);
    }
}

#[test]
fn a_line_in_the_plane_and_the_zero_lattice() {
    let (line, control) = (Matrix::from_rows([[6, 8], [-9, -12]]).unwrap(), Control::new());
    assert_eq!(shortest(&line).entries, [3, 4]);
    assert_eq!(closest(&line, &[100.into(), (-7).into()]).entries, [33, 44]);
    assert_eq!(closest(&line, &[30.into(), 40.into()]).squared_distance, 0);
    assert_eq!(count_within(&line, None, 25_000_000.into()), 1000);

    let (zero, options) = (Matrix::zeros(2, 2), SearchOptions::default());
    assert_eq!(lattice(&zero).shortest(&options, &control), Err(LatticeError::RankZero));
    assert_eq!(closest(&zero, &[3.into(), 4.into()]).squared_distance, 25);
    assert_eq!(
        [24, 25].map(|radius| count_within(&zero, Some(&[3.into(), 4.into()]), radius.into())),
        [0, 1]
    );
    let wrong = lattice(&line).closest(&halves(3), &options, &control);
    assert_eq!(wrong, Err(LatticeError::TargetLength { found: 3, expected: 2 }));
}

#[test]
fn thousands_of_equally_close_vectors() {
    assert_eq!(closest(&Matrix::identity(100), &halves(100)).squared_distance, 25);
    assert_eq!(closest(&checkerboard(20, 1), &halves(20)).squared_distance, 5);
    assert_eq!(count_within(&checkerboard(16, 1), Some(&halves(16)), 4.into()), 1 << 15);
}

#[test]
fn a_short_wide_slice_of_a_q_ary_basis() {
    let family = Family::Qary { rank: 60, q_rows: 30, modulus: Modulus::PrimeOfBits(40) };
    let whole = generate(&family, 0, &Control::new()).unwrap();
    for slice in [0..7, 26..34] {
        let rows = whole.submatrix(slice, 0..60);
        let (basis, target) = (naive::rationals(&reduced(&rows)), naive::rationals(&whole).swap_remove(20));
        assert_eq!(shortest(&rows).squared_distance, naive::least(&basis, None));
        assert_eq!(closest(&rows, &target).squared_distance, naive::least(&basis, Some(&target)));
    }
}

#[test]
fn many_generators_keep_their_coordinates() {
    let rows = Matrix::from_fn(700, 2, |i, j| {
        Integer::from(if i < 650 { 6 * (i * i + j) } else { 10 * i + 15 * j })
    });
    assert_eq!(shortest(&rows).squared_distance, naive::least(&naive::rationals(&reduced(&rows)), None));
}

#[test]
fn a_near_target_is_easy_at_any_rank() {
    let rows = challenge(90, 3);
    let noise = |j: usize| Rational::from(j as i64 % 7 - 3) * Rational::from(12);
    let target: Vec<_> = rows.row(5).iter().enumerate().map(|(j, x)| Rational::from(x) + noise(j)).collect();
    assert_eq!(closest(&rows, &target).entries, rows.row(5));
}

#[test]
fn a_hopeless_search_is_refused_or_announced_and_can_be_stopped() {
    let (rows, mut options, control) = (challenge(70, 0), SearchOptions::default(), Control::new());
    let (plane, radius) = (lattice(&Matrix::identity(2)), Rational::from(1u64 << 60));
    let wide = plane.for_each_within(None, &radius, &options, &control, &mut |_| ControlFlow::Break(()));
    assert!(matches!(wide, Err(LatticeError::TooCostly { .. })));

    let (heard, handle) = (Arc::new(Mutex::new(Vec::new())), control.clone());
    let record = Arc::clone(&heard);
    options.on_estimate = Some(Arc::new(move |nodes| {
        record.lock().unwrap().push(nodes);
        handle.cancel();
    }));
    let found = lattice(&rows).shortest(&options, &control).unwrap();
    assert_eq!((found.proved, found.stopped), (false, Some(Stop::Cancelled)));
    assert_consistent(&found, &rows, None);
    assert!(matches!(heard.lock().unwrap()[..], [nodes] if (1e11..1e15).contains(&nodes)));
}
