//! The functions of a Gram matrix against those of its basis, and on forms that have no rational basis.

use malachite::base::num::arithmetic::traits::Square;
use rand::Rng;
use rand_chacha::ChaCha8Rng;
use reducta_arith::product::gram;
use reducta_arith::{Control, Integer, Matrix, Rational, Stop};
use reducta_lattice::textbook::{self, GaussVariant};
use reducta_lattice::{ExactDeterminant, InspectOptions, Inspection, LatticeError, inspect, inspect_gram};

use crate::for_seeds;

fn matrix<const N: usize>(rows: &[[i64; N]]) -> Matrix<Integer> {
    Matrix::from_rows(rows.iter().copied()).unwrap()
}

fn product(a: &Matrix<Rational>, b: &Matrix<Rational>) -> Matrix<Rational> {
    Matrix::from_fn(a.nrows(), b.ncols(), |i, j| (0..a.ncols()).map(|k| &a[(i, k)] * &b[(k, j)]).sum())
}

fn gram_of(rows: &Matrix<Rational>) -> Matrix<Rational> {
    product(rows, &rows.transpose())
}

fn fractions(rng: &mut ChaCha8Rng, n: usize, m: usize) -> Matrix<Rational> {
    Matrix::from_fn(n, m, |_, _| {
        Rational::from_signeds(rng.random_range(-9999..10000), rng.random_range(1..7))
    })
}

fn exactly() -> InspectOptions {
    InspectOptions::default().with_exact_determinant(ExactDeterminant::Always)
}

fn assert_close(found: &Inspection, expected: &Inspection) {
    assert_eq!((found.rank, &found.gram_determinant), (expected.rank, &expected.gram_determinant));
    let logarithms = |x: &Inspection| {
        let bounds = [x.lambda1_lower_bound, x.lambda1_upper_bound, x.minkowski_bound, x.delta, x.eta];
        let measures = [x.determinant, x.orthogonality_defect, x.root_hermite_factor, x.gaussian_heuristic];
        let all = bounds.iter().chain(&measures).chain(&x.lengths).map(|size| size.log2().max(-1e9));
        all.chain(x.profile.clone()).chain([x.slope]).collect::<Vec<_>>()
    };
    for (found, expected) in logarithms(found).into_iter().zip(logarithms(expected)) {
        assert!((found - expected).abs() < 1e-3, "{found} against {expected}");
    }
}

#[test]
fn inspection_agrees_with_that_of_the_basis() {
    for_seeds(20, |rng, control| {
        let n = rng.random_range(1..7);
        let mut rows = fractions(rng, n + 1, n + 2);
        rows.row_mut(rng.random_range(0..=n)).fill(Rational::from(0));
        let expected = inspect(&rows, &exactly(), control).unwrap();
        assert_eq!(expected.rank, n);
        assert_close(&inspect_gram(&gram_of(&rows), &exactly(), control).unwrap(), &expected);
    });
}

/// Too large for exact orthogonalisation, so the profile is measured and the determinant is modular.
#[test]
fn a_large_form_is_measured_like_its_basis() {
    for_seeds(2, |rng, control| {
        let dense = Matrix::from_fn(60, 61, |_, _| Integer::from(rng.random::<i64>()));
        let knapsack = Matrix::from_fn(40, 41, |i, j| match j {
            0 => (Integer::from(rng.random::<u128>()) << 128u8) + Integer::from(rng.random::<u128>()),
            _ => Integer::from(j == i + 1),
        });
        for rows in [dense, knapsack] {
            let found = inspect_gram(&gram(&rows, control).unwrap(), &exactly(), control).unwrap();
            assert_close(&found, &inspect(&rows, &exactly(), control).unwrap());
        }
    });
}

#[test]
fn a_large_form_that_is_not_definite_is_refused() {
    for_seeds(1, |rng, control| {
        let mut form = gram(&Matrix::from_fn(60, 59, |_, _| rng.random::<i16>().into()), control).unwrap();
        assert_eq!(inspect_gram(&form, &exactly(), control), Err(LatticeError::DependentRows { row: None }));
        form[(59, 59)] -= Integer::from(1);
        assert_eq!(inspect_gram(&form, &exactly(), control), Err(LatticeError::Indefinite { row: 59 }));
        let singular = Matrix::from_fn(61, 61, |i, j| form[(i % 60, j % 60)].clone());
        let found = inspect_gram(&singular, &exactly(), control);
        assert!(matches!(found, Err(LatticeError::Indefinite { row: 59.. })), "{found:?}");
    });
}

#[test]
fn orthogonalisation_and_size_reduction_agree_with_those_of_the_basis() {
    for_seeds(20, |rng, control| {
        let n = rng.random_range(0..6);
        let rows = fractions(rng, n, n + 1);
        let form = gram_of(&rows);
        let mut found = textbook::gram_schmidt_gram(&form, control).unwrap();
        found.vectors = product(&found.vectors, &rows);
        assert_eq!(found, textbook::gram_schmidt(&rows, control).unwrap());

        let (mut steps, mut expected_steps) = (Vec::new(), Vec::new());
        let found = textbook::size_reduce_gram(&form, control, |step, state| {
            steps.push((step.clone(), state.matrix(), state.mu(), state.squared_norms()));
        });
        let expected = textbook::size_reduce(&rows, control, |step, state| {
            expected_steps.push((step.clone(), gram_of(&state.matrix()), state.mu(), state.squared_norms()));
        });
        let (found, expected) = (found.unwrap(), expected.unwrap());
        assert_eq!((steps, found.transform, found.rank), (expected_steps, expected.transform, Some(n)));
        assert_eq!(found.gram, gram_of(&expected.basis));
    });
}

#[test]
fn gauss_makes_the_rounds_of_the_basis() {
    for_seeds(20, |rng, control| {
        let rows = product(&fractions(rng, 2, 2).map(|x| x.square()), &fractions(rng, 2, 3));
        for variant in [GaussVariant::Plain, GaussVariant::Centred, GaussVariant::Weak(2.into())] {
            let (mut rounds, mut expected_rounds) = (Vec::new(), Vec::new());
            let seen = |round: &textbook::GaussRound<Rational>, basis: Matrix<Rational>| {
                let flags = [round.negated, round.swapped, round.swapped_first];
                (basis, round.multiplier.clone(), flags, round.mu(), round.squared_lengths())
            };
            let found = textbook::gauss_gram(&gram_of(&rows), &variant, control, |round| {
                rounds.push(seen(round, product(&round.basis, &rows)));
            });
            let expected = textbook::gauss(&rows, &variant, control, |round| {
                expected_rounds.push(seen(round, round.basis.clone()));
            });
            let (found, expected) = (found.unwrap(), expected.unwrap());
            assert_eq!((rounds, found.swaps), (expected_rounds, expected.swaps));
            assert!(found.swap_bound.unwrap() >= found.swaps);
            assert_eq!(found.reduction.transform, expected.reduction.transform);
            assert_eq!(found.reduction.gram, gram_of(&expected.reduction.basis));
        }
    });
}

#[test]
fn the_hexagonal_lattice() {
    let (form, control) = (matrix(&[[2, 7], [7, 26]]), &Control::new());
    let gso = textbook::gram_schmidt_gram(&form, control).unwrap();
    assert_eq!(gso.squared_norms, [Rational::from(2), Rational::from_signeds(3, 2)]);
    assert_eq!(gso.vectors.row(1), [Rational::from_signeds(-7, 2), Rational::from(1)]);
    let reduced = matrix(&[[2, 1], [1, 2]]);
    assert_eq!(textbook::size_reduce_gram(&form, control, |_, _| {}).unwrap().gram, reduced);
    let outcome = textbook::gauss_gram(&form, &GaussVariant::Centred, control, |_| {}).unwrap();
    assert_eq!(outcome.reduction.gram, reduced);

    let found = inspect_gram(&reduced, &exactly(), control).unwrap();
    assert_eq!(found.gram_determinant, Some(3.into()));
    let [lower, upper] = [found.lambda1_lower_bound, found.lambda1_upper_bound].map(|x| x.to_f64().unwrap());
    assert!((1.2247..=1.5f64.sqrt()).contains(&lower) && (2f64.sqrt()..1.4143).contains(&upper));
}

#[test]
fn a_stop_leaves_an_equivalent_form() {
    let (form, control) = (matrix(&[[41770, 342237], [342237, 2804113]]), Control::new());
    let outcome = textbook::gauss_gram(&form, &GaussVariant::Plain, &control, |_| control.cancel()).unwrap();
    assert_eq!(outcome.reduction.stopped, Some(Stop::Cancelled));
    assert_eq!(outcome.reduction.transform, Some(matrix(&[[-8, 1], [1, 0]])));
    assert_eq!(outcome.reduction.gram, matrix(&[[1601, 8077], [8077, 41770]]));
}

#[test]
fn each_function_names_the_fault_of_a_form() {
    use LatticeError::{DependentRows, Indefinite, NotSquare, NotSymmetric};
    let control = &Control::new();
    for (form, fault) in [
        (matrix(&[[1, 0, 0], [0, 1, 0]]), NotSquare { nrows: 2, ncols: 3 }),
        (matrix(&[[2, 1], [0, 2]]), NotSymmetric { row: 0, column: 1 }),
        (matrix(&[[1, 2], [2, 1]]), Indefinite { row: 1 }),
        (matrix(&[[-1, 0], [0, -1]]), Indefinite { row: 0 }),
        (matrix(&[[0, 1], [1, 0]]), Indefinite { row: 1 }),
        (matrix(&[[1, 2], [2, 4]]), DependentRows { row: Some(1) }),
    ] {
        let errors = [
            textbook::gram_schmidt_gram(&form, control).err(),
            textbook::size_reduce_gram(&form, control, |_, _| {}).err(),
            textbook::gauss_gram(&form, &GaussVariant::Plain, control, |_| {}).err(),
            textbook::lll_gram(&form, &textbook::Options::default(), control, |_, _| {}).err(),
        ];
        assert!(errors.iter().all(|error| error.as_ref() == Some(&fault)), "{errors:?} for {form:?}");
        let fault = if let DependentRows { .. } = fault { DependentRows { row: None } } else { fault };
        assert_eq!(inspect_gram(&form, &exactly(), control), Err(fault));
    }
    // A zero row moves the place of the fault, and a minor of 0 need not mean a dependence.
    let form = matrix(&[[0, 0, 0, 0], [0, 1, 1, 0], [0, 1, 1, 1], [0, 0, 1, 5]]);
    assert_eq!(inspect_gram(&form, &exactly(), control), Err(Indefinite { row: 3 }));
    assert_eq!(textbook::gram_schmidt_gram(&form.submatrix(1..4, 1..4), control), Err(Indefinite { row: 2 }));
    assert_eq!(inspect_gram(&matrix(&[[0]]), &exactly(), control), Err(LatticeError::RankZero));
}
