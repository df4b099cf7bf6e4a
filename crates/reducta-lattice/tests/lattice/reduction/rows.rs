use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use malachite::base::num::logic::traits::SignificantBits;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reducta_arith::{Control, Integer, Matrix, Natural, Rational, Simd, Stop};
use reducta_lattice::generate::{Family, Modulus, generate};
use reducta_lattice::{LatticeError, LllOptions, LllParameters, lll};

use super::awkward::{any_parameters, generators, integer, uniform, unimodular};
use super::{for_seeds, matrix, naive, options, parameters};

/// Checks all that a reduction promises. Returns the basis and the stages that it reported.
fn reduce_and_check(
    rows: &Matrix<Integer>,
    parameters: &LllParameters,
    control: &Control,
) -> (Matrix<Integer>, Vec<&'static str>) {
    let stages = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&stages);
    let control = control.clone().with_progress(move |progress| log.lock().unwrap().push(progress.stage));
    let reduction = lll(rows, &options(parameters, true), &control).unwrap();
    assert!(reduction.certified());
    let (transform, nullity) = (reduction.transform.unwrap(), naive::leading_zero_rows(&reduction.basis));
    assert_eq!(reduction.rank, Some(rows.nrows() - nullity));
    assert!(naive::product(&transform, rows) == reduction.basis);
    assert!(naive::is_unimodular(&transform));
    assert_eq!(naive::fault(&naive::gram(&reduction.basis), parameters), None);
    let kernel = transform.submatrix(0..nullity, 0..rows.nrows());
    assert_eq!(naive::fault(&naive::gram(&kernel), parameters), None);
    (reduction.basis, std::mem::take(&mut *stages.lock().unwrap()))
}

/// As `reduce_and_check`, and floating point alone must have done the job.
fn reduce_without_exact_rung(rows: &Matrix<Integer>, control: &Control) -> Matrix<Integer> {
    let (basis, stages) = reduce_and_check(rows, &LllParameters::default(), control);
    assert!(!stages.contains(&"reducing exactly"), "{stages:?}");
    basis
}

fn family(family: Family, seed: u64) -> Matrix<Integer> {
    generate(&family, seed, &Control::new()).unwrap()
}

#[test]
fn small_awkward_sets() {
    for_seeds(1500, |rng, control| {
        reduce_and_check(&generators(rng, 7, 300), &any_parameters(rng), control);
    });
}

#[test]
fn awkward_sets_with_huge_entries_never_stall() {
    for_seeds(200, |rng, control| {
        reduce_without_exact_rung(&generators(rng, 8, 6000), control);
    });
}

#[test]
fn awkward_sets_of_middle_rank_never_stall() {
    for_seeds(60, |rng, control| {
        reduce_without_exact_rung(&generators(rng, 36, 200), control);
    });
}

#[test]
fn the_standard_families_at_every_instruction_set() {
    for (seed, simd) in (0..).zip(Simd::available()) {
        for shape in [
            Family::Knapsack { rank: 70, bits: 500 },
            Family::Knapsack { rank: 6, bits: 30_000 },
            Family::GoldsteinMayer { rank: 50, bits: 500 },
            Family::Qary { rank: 90, q_rows: 45, modulus: Modulus::Given(Natural::from(3329u32)) },
            Family::Qary { rank: 40, q_rows: 20, modulus: Modulus::PrimeOfBits(200) },
            Family::Uniform { rank: 30, bits: 100 },
            Family::Coppersmith { m: 5, unknown_bits: 100, modulus_bits: 512 },
        ] {
            println!("{shape:?} at {}", simd.name());
            reduce_without_exact_rung(&family(shape, seed), &Control::new().with_simd(simd));
        }
    }
}

/// A triangular basis with columns of any sizes, perhaps some further columns and dense rows, in any order.
fn staircase(rng: &mut ChaCha8Rng) -> Matrix<Integer> {
    let (n, extra, dense) = (rng.random_range(9..40), rng.random_range(0..3), rng.random_range(0..5) / 3);
    let (bits, shape) = ([40, 300, 2500][rng.random_range(0..3)], rng.random_range(0..5));
    let heights: Vec<u64> = (0..n)
        .map(|i| match shape {
            0 => 0,
            1 => bits * (n - i) as u64 / n as u64,
            2 => bits * u64::from(i < n / 3),
            3 => bits * u64::from(i + 2 < n),
            _ => rng.random_range(0..bits),
        })
        .collect();
    let is_size_reduced = rng.random_bool(0.7);
    let rows = Matrix::from_fn(n + dense, n + extra, |i, j| match j {
        _ if j >= n => integer(rng, bits),
        _ if i == j => (Integer::from(1) << heights[j]) + integer(rng, heights[j] / 2),
        _ if j > i || shape == 0 && i < n => Integer::from(0),
        _ => integer(rng, if is_size_reduced { heights[j] } else { bits / 8 }),
    });
    let mut shuffled = |rows: Matrix<Integer>| {
        let mut order: Vec<usize> = (0..rows.nrows()).collect();
        order.shuffle(rng);
        rows.select_rows(&order).transpose()
    };
    let columns = shuffled(rows);
    shuffled(columns)
}

/// Reduces without a transform, which opens other ways, and checks the result against that with one.
fn reduce_both_ways(rows: &Matrix<Integer>, control: &Control) {
    let (plain, tracked) =
        (lll(rows, &LllOptions::default(), control).unwrap(), reduce_without_exact_rung(rows, control));
    assert_eq!(naive::fault(&naive::gram(&plain.basis), &LllParameters::default()), None);
    assert_eq!(plain.rank, Some(rows.nrows() - naive::leading_zero_rows(&tracked)));
    assert_eq!(reducta_lattice::lattice_difference(&plain.basis, &tracked, control), Ok(None));
}

#[test]
fn staircases_of_every_shape_never_stall() {
    for_seeds(30, |rng, control| reduce_both_ways(&staircase(rng), control));
}

#[test]
fn awkward_sets_without_a_transform() {
    for_seeds(120, |rng, control| reduce_both_ways(&generators(rng, 14, 1500), control));
}

#[test]
fn a_small_determinant_behind_huge_entries() {
    for_seeds(8, |rng, control| {
        let (n, bits) = (rng.random_range(6..14), rng.random_range(1..12));
        let mut rows = uniform(rng, n, n, bits);
        for _ in 0..3 {
            rows = naive::product(&unimodular(rng, n, 150), &rows);
        }
        reduce_both_ways(&rows, control);
    });
}

#[test]
fn a_late_generator_is_not_lost_among_those_that_add_nothing() {
    for_seeds(6, |rng, control| {
        let mut rows = naive::product(&uniform(rng, 900, 4, 70), &uniform(rng, 4, 5, 3)).map(|x| x << 1u8);
        let odd = rng.random_range(0..900);
        rows.row_mut(odd).iter_mut().for_each(|x| *x >>= 1u8);
        rows[(rng.random_range(0..900), 4)] += Integer::from(1) << 40u8;
        let basis = lll(&rows, &LllOptions::default(), control).unwrap().basis;
        assert_eq!(naive::hermite(&basis), naive::hermite(&rows));
    });
}

#[test]
fn many_more_rows_than_columns_without_a_transform() {
    for_seeds(12, |rng, control| {
        let (rank, ncols) = (rng.random_range(0..5), 5);
        let rows = naive::product(&uniform(rng, 150, rank, 9), &uniform(rng, rank, ncols, 20));
        let reduction = lll(&rows, &LllOptions::default(), control).unwrap();
        assert_eq!((reduction.basis.nrows(), reduction.rank), (150, Some(rank)));
        assert_eq!(naive::fault(&naive::gram(&reduction.basis), &LllParameters::default()), None);
        assert_eq!(naive::hermite(&reduction.basis), naive::hermite(&rows));
    });
}

#[test]
fn a_million_bits_beside_one() {
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    let mut rows = matrix(&[[1, 0, 1], [0, 1, 1], [1, 1, 0]]);
    rows[(1, 1)] = integer(rng, 1_000_000);
    let basis = reduce_without_exact_rung(&rows, &Control::new());
    assert!(basis.row(1).iter().all(|x| x.significant_bits() <= 1));
}

#[test]
fn a_reduced_basis_stays_as_it_is_at_any_scale() {
    let control = Control::new();
    let reduced = reduce_without_exact_rung(&family(Family::Knapsack { rank: 30, bits: 300 }, 1), &control);
    for shift in [0u32, 3000] {
        let scaled = reduced.map(|x| x << shift);
        assert!(reduce_without_exact_rung(&scaled, &control) == scaled);
    }
}

#[test]
fn a_hidden_cube_is_found() {
    let rng = &mut ChaCha8Rng::seed_from_u64(2);
    let basis = reduce_without_exact_rung(&unimodular(rng, 12, 400), &Control::new());
    assert_eq!(naive::gram(&basis), Matrix::identity(12));
}

/// Each b* is as short as Lovász's condition allows, so even a reduced basis is beyond doubles.
#[test]
fn the_steepest_reduced_profile_needs_words() {
    let (n, rng) = (136, &mut ChaCha8Rng::seed_from_u64(3));
    let mut diagonal = vec![Integer::from(1) << 70u32];
    for i in 1..n {
        diagonal.push(&diagonal[i - 1] * Integer::from(3) / Integer::from(4));
    }
    let rows = Matrix::from_fn(n, n, |i, j| {
        if j < i {
            (&diagonal[j] * integer(rng, 20)) >> 21u32
        } else if i == j {
            diagonal[i].clone()
        } else {
            Integer::from(0)
        }
    });
    let control = Control::new();
    let reduction = lll(&rows, &options(&LllParameters::default(), true), &control).unwrap();
    assert!(naive::product(&reduction.transform.unwrap(), &rows) == reduction.basis);
    assert_eq!(
        reducta_lattice::first_violation(&reduction.basis, &LllParameters::default(), &control),
        Ok(None)
    );
    assert_eq!(reducta_lattice::lattice_difference(&rows, &reduction.basis, &control), Ok(None));
}

#[test]
fn ties_are_decided_exactly() {
    let rows = matrix(&[[1, -1, 0, 0], [0, 1, -1, 0], [0, 0, 1, -1]]);
    let (_, stages) = reduce_and_check(&rows, &parameters("3/4", "1/2"), &Control::new());
    assert!(stages.contains(&"deciding exactly"));
}

#[test]
fn rationals_reduce_as_their_multiples_do() {
    for_seeds(30, |rng, control| {
        let rows = uniform(rng, 5, 4, 30)
            .map(|x| Rational::from_integers(x.clone(), Integer::from(rng.random_range(1..7))));
        let scale =
            |rows: &Matrix<Rational>| rows.map(|x| Integer::try_from(x * Rational::from(60)).unwrap());
        let basis = scale(&lll(&rows, &LllOptions::default(), control).unwrap().basis);
        assert_eq!(naive::fault(&naive::gram(&basis), &LllParameters::default()), None);
        assert_eq!(naive::hermite(&basis), naive::hermite(&scale(&rows)));
    });
}

#[test]
fn a_stop_at_any_point_leaves_the_lattice_and_a_new_run_goes_on() {
    let knapsack = family(Family::Knapsack { rank: 8, bits: 4000 }, 0);
    let dependent = uniform(&mut ChaCha8Rng::seed_from_u64(4), 6, 5, 500);
    let halves = family(Family::Coppersmith { m: 9, unknown_bits: 100, modulus_bits: 512 }, 0);
    for rows in [knapsack, dependent, halves] {
        let mut stops = 0;
        for reports in [0, 1, 2, 5, 13, 34, 55, 89, 144] {
            let (handle, count) = (Control::new(), AtomicUsize::new(0));
            let control = handle.clone().with_progress(move |_| {
                if count.fetch_add(1, Ordering::Relaxed) == reports {
                    handle.cancel();
                }
            });
            let reduction = lll(&rows, &options(&LllParameters::default(), true), &control).unwrap();
            assert_eq!(reduction.rank.is_none(), reduction.stopped == Some(Stop::Cancelled));
            stops += usize::from(!reduction.certified());
            let transform = reduction.transform.unwrap();
            assert!(naive::is_unimodular(&transform) && naive::product(&transform, &rows) == reduction.basis);
            reduce_without_exact_rung(&reduction.basis, &Control::new());
        }
        assert!(stops >= 5);
        let expired = Control::new().with_time_limit(Duration::ZERO);
        assert_eq!(lll(&rows, &LllOptions::default(), &expired).unwrap().stopped, Some(Stop::TimeLimit));
    }
}

#[test]
fn the_result_does_not_depend_on_the_threads() {
    let rows =
        family(Family::Qary { rank: 208, q_rows: 104, modulus: Modulus::Given(Natural::from(3329u32)) }, 0);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| lll(&rows, &LllOptions::default(), &Control::new()).unwrap())
    });
    assert!(one.certified() && one == three);
}

#[test]
fn parameters_and_sizes_out_of_range_are_refused() {
    let new = |delta: &str, eta: &str| LllParameters::new(delta.parse().unwrap(), eta.parse().unwrap());
    assert!(matches!(new("1/4", "1/2"), Err(LatticeError::DeltaOutOfRange(_))));
    assert!(matches!(new("1", "1/2"), Err(LatticeError::DeltaOutOfRange(_))));
    assert!(matches!(new("3/4", "49/100"), Err(LatticeError::EtaOutOfRange(_))));
    assert!(matches!(new("81/100", "9/10"), Err(LatticeError::EtaOutOfRange(_))));
    let tall = Matrix::<Integer>::zeros(10_001, 1);
    let result = lll(&tall, &options(&LllParameters::default(), true), &Control::new());
    assert!(matches!(result, Err(LatticeError::TooManyRows { .. })));
}
