use std::ops::ControlFlow;

use malachite::base::num::arithmetic::traits::{Abs, Pow};
use rand::Rng;
use reducta_arith::{Control, Integer, Matrix, Natural};
use reducta_lattice::LatticeError;
use reducta_lattice::linear::{BoxOptions, for_each_solution};
use reducta_lattice::search::SearchOptions;

use super::{times, uniform};
use crate::for_seeds;

/// Up to `limit` solutions, sorted, and whether they are all.
fn solutions(
    rows: &Matrix<Integer>,
    rhs: &[Integer],
    options: &BoxOptions,
    limit: usize,
    control: &Control,
) -> Result<(Vec<Vec<Integer>>, bool), LatticeError> {
    let mut found = Vec::new();
    let is_complete = for_each_solution(rows, rhs, options, control, &mut |x| {
        found.push(x);
        if found.len() < limit { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    found.sort();
    Ok((found, is_complete))
}

fn column(entries: &[i64]) -> Matrix<Integer> {
    Matrix::from_fn(entries.len(), 1, |i, _| entries[i].into())
}

#[test]
fn the_list_is_that_of_trying_every_point() {
    for_seeds(400, |random, control| {
        let (m, n, bits) =
            (random.random_range(0..8usize), random.random_range(0..3), random.random_range(1..7));
        let rows = uniform(random, m, n, bits).map(|x| i64::try_from(x).unwrap());
        let lower: Vec<i64> = (0..m).map(|_| random.random_range(-9..9)).collect();
        let widest = 30_000f64.powf(1.0 / m.max(2) as f64) as i64;
        let upper: Vec<i64> = lower.iter().map(|x| x + random.random_range(0..=widest)).collect();
        let modulus = random.random_bool(0.4).then(|| random.random_range(1..200i64));
        let image = |x: &[i64], j: usize| (0..m).map(|i| x[i] * rows[(i, j)]).sum::<i64>();
        let near: Vec<i64> = (0..m).map(|i| random.random_range(lower[i]..=upper[i] + 1)).collect();
        let rhs: Vec<i64> = (0..n).map(|j| image(&near, j)).collect();

        let mut points = vec![Vec::new()];
        for i in 0..m {
            points = points
                .iter()
                .flat_map(|x| (lower[i]..=upper[i]).map(move |y| [&x[..], &[y]].concat()))
                .collect();
        }
        points.retain(|x| (0..n).all(|j| (image(x, j) - rhs[j]) % modulus.unwrap_or(i64::MAX) == 0));

        let mut options = BoxOptions::default().with_lower(lower).with_upper(upper).with_all(true);
        options.modulus = modulus.map(|q| Natural::from(q as u64));
        let (rows, rhs) =
            (rows.map(|&x| Integer::from(x)), Vec::from_iter(rhs.into_iter().map(Integer::from)));
        let (found, is_complete) = solutions(&rows, &rhs, &options, usize::MAX, control).unwrap();
        assert!(is_complete);
        assert_eq!(found, points);
        let (first, is_complete) = solutions(&rows, &rhs, &options.with_all(false), 1, control).unwrap();
        assert!(first.len() == points.len().min(1) && is_complete <= (points.len() <= 1));
    });
}

/// The number of ways to pay `sum` with any number of each of the `coins`.
fn ways(coins: &[i64], sum: usize) -> u64 {
    let mut ways = vec![0u64; sum + 1];
    ways[0] = 1;
    for coin in coins.iter().map(|&coin| coin as usize) {
        (coin..=sum).for_each(|total| ways[total] = ways[total].saturating_add(ways[total - coin]));
    }
    ways[sum]
}

#[test]
fn a_thin_simplex_in_a_wide_box_is_counted_rightly() {
    for_seeds(30, |random, control| {
        let coins: Vec<i64> =
            (0..random.random_range(4..9)).map(|_| random.random_range(300..3000)).collect();
        let mut sum = random.random_range(10_000..90_000);
        while ways(&coins, sum) > 3000 {
            sum = sum * 9 / 10;
        }
        let options = BoxOptions::default().with_lower([0]).with_all(true);
        let (mut found, is_complete) =
            solutions(&column(&coins), &[sum.into()], &options, usize::MAX, control).unwrap();
        found.dedup();
        assert_eq!((found.len() as u64, is_complete), (ways(&coins, sum), true));
    });
}

#[test]
fn a_list_too_long_to_remember_has_each_point_once() {
    let (coins, options) =
        ([3, 5, 7, 11, 13, 17, 19, 23], BoxOptions::default().with_lower([0]).with_all(true));
    let (mut found, _) =
        solutions(&column(&coins), &[240.into()], &options, usize::MAX, &Control::new()).unwrap();
    let count = found.len();
    found.dedup();
    assert!(count > 1 << 18, "{count}");
    assert_eq!([count as u64, found.len() as u64], [ways(&coins, 240); 2]);
}

#[test]
fn a_frobenius_number_has_no_solution_and_the_next_has() {
    // The instance cuww1 of Cornuéjols, Urbaniak, Weismantel and Wolsey.
    let (weights, options) =
        (column(&[12223, 12224, 36674, 61119, 85569]), BoxOptions::default().with_lower([0]));
    let solve = |sum: i64| solutions(&weights, &[sum.into()], &options, 1, &Control::new()).unwrap();
    assert_eq!(solve(89_643_481), (Vec::new(), true));
    assert_eq!(solve(89_643_482).0.len(), 1);
}

#[test]
fn planted_solutions_are_found() {
    for_seeds(3, |random, control| {
        let (weights, bits) =
            (uniform(random, 48, 1, 72).map(|x| x.abs()), uniform(random, 1, 48, 1).map(|x| x.abs()));
        let options = BoxOptions::default().with_lower([0]).with_upper([1]).with_all(true);
        let found = solutions(&weights, times(&bits, &weights).row(0), &options, 9, control);
        assert_eq!(found, Ok((bits.into_rows(), true)));

        let (rows, secret) =
            (uniform(random, 30, 30, 12).stack(Matrix::identity(30)), uniform(random, 1, 60, 2));
        let options = BoxOptions::default().with_lower([-3]).with_upper([3]).with_modulus(3329u16.into());
        assert_eq!(
            solutions(&rows, times(&secret, &rows).row(0), &options, 1, control).unwrap().0,
            secret.into_rows()
        );
    });
}

#[test]
fn huge_boxes_give_their_first_solutions() {
    let huge = Integer::from(10).pow(40);
    let options = BoxOptions::default().with_lower([0]).with_upper([huge.clone()]);
    let (found, is_complete) =
        solutions(&column(&[6, 10, 15, -7]), &[huge], &options, 50, &Control::new()).unwrap();
    assert!(found.len() == 50 && !is_complete && found.windows(2).all(|pair| pair[0] != pair[1]));
}

#[test]
fn bad_boxes_and_hopeless_searches_are_errors() {
    let fault = |options: BoxOptions| {
        solutions(&column(&[2, -3]), &[1.into()], &options, 1, &Control::new()).unwrap_err().to_string()
    };
    let from_zero = BoxOptions::default().with_lower([0]);
    assert_eq!(fault(from_zero.clone()), "unknown 1 is not bounded on both sides");
    assert!(fault(from_zero.clone().with_upper([3, -1])).contains("between the bounds of unknown 2"));
    assert!(fault(from_zero.clone().with_upper([1, 2, 3])).contains("has 3 entries, but there must be 2"));
    assert!(fault(from_zero.clone().with_modulus(0u8.into())).contains("modulus must be positive"));
    for_seeds(1, |random, control| {
        let weights = uniform(random, 40, 1, 40);
        let options = from_zero
            .clone()
            .with_upper([1])
            .with_all(true)
            .with_search(SearchOptions::default().with_most_nodes(10.0));
        let sum = weights.entries()[..20].iter().sum();
        assert!(matches!(
            solutions(&weights, &[sum], &options, 9, control),
            Err(LatticeError::TooCostly { .. })
        ));
    });
}

#[test]
fn a_dense_subset_sum_is_solved_on_a_slice() {
    for_seeds(2, |random, control| {
        let weights = uniform(random, 100, 1, 44).map(|x| x.abs());
        let sum = weights.entries()[..45].iter().sum();
        let options = BoxOptions::default().with_lower([0]).with_upper([1]);
        let (found, is_complete) = solutions(&weights, &[sum], &options, 3, control).unwrap();
        assert!(found.len() == 3 && !is_complete && found.windows(2).all(|pair| pair[0] != pair[1]));
    });
}
