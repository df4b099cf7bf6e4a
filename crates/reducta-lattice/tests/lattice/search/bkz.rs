//! BKZ, deep insertions and HKZ against their definitions.

use std::time::Duration;

use rand::Rng;
use reducta_arith::{Control, Integer, Matrix, Rational, Stop};
use reducta_lattice::generate::{Family, Modulus, generate};
use reducta_lattice::{
    Bkz, BkzOptions, Ending, InspectOptions, LatticeError, LllParameters, Reduction, Strength, bkz, bkz_gram,
    first_violation, first_violation_gram, inspect, inverse_transform,
};

use super::{challenge, for_seeds, generators, naive};

fn options(strength: Strength) -> BkzOptions {
    let mut options = BkzOptions::default();
    (options.strength, options.lll.transform) = (strength, true);
    options
}

/// Reduces, and checks all that every result promises.
fn checked(rows: &Matrix<Integer>, options: &BkzOptions, control: &Control) -> Bkz<Reduction<Integer>> {
    let (result, calm) = (bkz(rows, options, control).unwrap(), Control::new());
    let Reduction { basis, transform, stopped, .. } = &result.reduction;
    let transform = transform.as_ref().unwrap();
    assert_eq!(naive::product(transform, rows), *basis);
    let inverse = inverse_transform(transform, &calm).unwrap().unwrap();
    assert_eq!(naive::product(&inverse, transform), Matrix::identity(rows.nrows()));
    assert!(stopped.is_some() || first_violation(basis, &options.lll.parameters, &calm).unwrap().is_none());
    result
}

fn basis_of(mut reduction: Reduction<Integer>) -> Vec<Vec<Rational>> {
    naive::rationals(&reduction.basis.split_off(reduction.basis.nrows() - reduction.rank.unwrap()))
}

/// Asserts that δ·|b*ₖ|² is at most the least squared length that `shortest` finds in each projected block.
fn assert_blocks(
    basis: &[Vec<Rational>],
    size: usize,
    delta: &Rational,
    shortest: fn(&[Vec<Rational>]) -> Rational,
) {
    let stars = naive::orthogonalised(basis);
    for (k, star) in stars.iter().enumerate() {
        let block: Vec<_> =
            basis[k..].iter().take(size).map(|row| naive::projected(row, &stars[..k])).collect();
        assert!(delta * naive::norm(star) <= shortest(&block), "block {k}");
    }
}

fn slope(basis: &Matrix<Integer>) -> f64 {
    inspect(basis, &InspectOptions::default(), &Control::new()).unwrap().slope
}

#[test]
fn each_strength_meets_its_definition() {
    for_seeds(45, |random, control| {
        let (rank, gap) = (random.random_range(1..=8), [0, 12, 60, 200][random.random_range(0..4)]);
        let rows =
            if gap == 0 { challenge(rank + 3, random.random()) } else { generators(random, rank, gap) };
        let (size, delta) = (random.random_range(2..=9), Rational::from_signeds(99, 100));
        let reduce = |strength| {
            let result = checked(&rows, &options(strength), control);
            assert_eq!(result.ending, Ending::Converged);
            basis_of(result.reduction)
        };
        assert_blocks(&reduce(Strength::Block(size)), size, &delta, |block| naive::least(block, None));
        assert_blocks(&reduce(Strength::Hkz), usize::MAX, &1.into(), |block| naive::least(block, None));
        let shortest_row = |block: &[Vec<Rational>]| block.iter().map(|row| naive::norm(row)).min().unwrap();
        assert_blocks(&reduce(Strength::Deep(size)), size + 1, &delta, shortest_row);
    });
}

#[test]
fn a_gram_matrix_is_reduced_like_its_rows() {
    for_seeds(12, |random, control| {
        let rows = generators(random, 12, 20);
        let gram = naive::product(&rows, &rows.transpose());
        let reduction = bkz_gram(&gram, &options(Strength::Block(6)), control).unwrap().reduction;
        assert_eq!(first_violation_gram(&reduction.gram, &Default::default(), control).unwrap(), None);
        let mut basis = naive::product(&reduction.transform.unwrap(), &rows);
        assert_eq!(naive::product(&basis, &basis.transpose()), reduction.gram);
        let basis = naive::rationals(&basis.split_off(rows.nrows() - reduction.rank.unwrap()));
        assert_blocks(&basis, 6, &Rational::from_signeds(99, 100), |block| naive::least(block, None));
    });
}

#[test]
fn larger_blocks_reach_the_known_slopes_on_any_number_of_threads() {
    let (rows, control) = (challenge(90, 0), Control::new());
    // In bits for each vector: 2·log₂ of root Hermite factors of 1.017 and 1.0138. LLL leaves about 0.06.
    for (block, steepest) in [(20, -0.049), (40, -0.0395)] {
        let mut options = options(Strength::Block(block));
        options.tours = Some(4);
        let basis = checked(&rows, &options, &control).reduction.basis;
        assert!(slope(&basis) > steepest, "{}", slope(&basis));
        let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
        assert_eq!(pool.install(|| bkz(&rows, &options, &control)).unwrap().reduction.basis, basis);
    }
}

#[test]
fn a_high_rank_with_huge_entries_is_flattened_too() {
    let family = Family::Qary { rank: 132, q_rows: 66, modulus: Modulus::PrimeOfBits(130) };
    let (rows, mut options) = (generate(&family, 0, &Control::new()).unwrap(), options(Strength::Block(20)));
    options.tours = Some(2);
    assert!(slope(&checked(&rows, &options, &Control::new()).reduction.basis) > -0.052);
}

#[test]
fn a_goal_for_the_root_hermite_factor_is_reached_or_reported() {
    let (control, options) = (Control::new(), options(Strength::RootHermiteFactor(1.013)));
    let basis = checked(&challenge(80, 0), &options, &control).reduction.basis;
    assert!(
        inspect(&basis, &InspectOptions::default(), &control).unwrap().root_hermite_factor.log2()
            <= 1.013f64.log2()
    );
    let hexagonal = Matrix::from_rows([[1, -1, 0], [0, 1, -1]]).unwrap();
    assert_eq!(checked(&hexagonal, &options, &control).ending, Ending::OutOfReach);
}

#[test]
fn a_goal_is_judged_on_the_whole_basis_and_not_on_its_pieces() {
    let ending = |gram: &Matrix<Integer>, goal| {
        bkz_gram(gram, &options(Strength::RootHermiteFactor(goal)), &Control::new()).unwrap().ending
    };
    // Each vector is a piece, with nothing to do, and the factor is 0.905.
    let rising = Matrix::from_rows([[1, 0, 0], [0, 2, 0], [0, 0, 3]]).unwrap();
    assert_eq!([0.9, 0.91].map(|goal| ending(&rising, goal)), [Ending::OutOfReach, Ending::Converged]);
    // The first piece cannot meet the goal by itself, but its shorter vector brings the whole there.
    let hidden = Matrix::from_rows([[1000, 0, 0], [0, 800, 0], [0, 0, 8000]]).unwrap();
    let mut options = options(Strength::RootHermiteFactor(0.9));
    options.lll.parameters =
        LllParameters::new(Rational::from_signeds(3, 4), Rational::from_signeds(51, 100)).unwrap();
    let result = bkz_gram(&hidden, &options, &Control::new()).unwrap();
    assert_eq!((result.ending, &result.reduction.gram[(0, 0)]), (Ending::Converged, &Integer::from(800)));
}

#[test]
fn limits_leave_a_basis_of_the_same_lattice() {
    let (rows, mut options) = (challenge(90, 0), options(Strength::Block(90)));
    let control = Control::new();
    let handle = control.clone();
    let cancelling = control.with_progress(move |progress| {
        if progress.stage == "raising the block size" && progress.fraction > 0.3 {
            handle.cancel();
        }
    });
    let result = checked(&rows, &options, &cancelling);
    assert_eq!((result.ending, result.reduction.certified()), (Ending::Stopped(Stop::Cancelled), false));

    options.time_for_tours = Some(Duration::ZERO);
    let result = checked(&rows, &options, &Control::new());
    assert_eq!((result.ending, result.reduction.certified()), (Ending::OutOfTime, true));
    options.strength = Strength::Block(1);
    assert!(matches!(bkz(&rows, &options, &Control::new()), Err(LatticeError::OptionOutOfRange { .. })));
}

#[test]
fn only_a_unimodular_matrix_has_an_inverse() {
    for rows in [[[2, 0], [0, 1]], [[3, 0], [0, 1]], [[1, 2], [2, 4]]] {
        assert_eq!(inverse_transform(&Matrix::from_rows(rows).unwrap(), &Control::new()), Ok(None));
    }
}
