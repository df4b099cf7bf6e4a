//! Isometry against a naive search, and on famous pairs.

use std::collections::HashMap;

use malachite::base::num::arithmetic::traits::Pow;
use rand::Rng;
use rand_chacha::ChaCha8Rng;
use reducta_arith::product::{congruence, gram};
use reducta_arith::{Control, Integer, Matrix, Rational, Stop};
use reducta_lattice::generate::{Family, Modulus, generate};
use reducta_lattice::{
    Difference, LatticeError, LllOptions, LllParameters, inverse_transform, isometry,
    lattice_difference_gram, lll_gram,
};

use crate::for_seeds;

type Form = Matrix<Integer>;

fn matrix<const N: usize>(rows: &[[i64; N]]) -> Form {
    Matrix::from_rows(rows.iter().copied()).unwrap()
}

fn direct_sum(a: &Form, b: &Form) -> Form {
    let k = a.nrows();
    Matrix::from_fn(k + b.nrows(), k + b.nrows(), |i, j| match (i.checked_sub(k), j.checked_sub(k)) {
        (None, None) => a[(i, j)].clone(),
        (Some(i), Some(j)) => b[(i, j)].clone(),
        _ => Integer::from(0),
    })
}

fn diagonal(exponents: &[u64]) -> Form {
    let power = |i: usize| Integer::from(10).pow(exponents[i]);
    Matrix::from_fn(exponents.len(), exponents.len(), |i, j| if i == j { power(i) } else { Integer::from(0) })
}

/// The form of a basis of the lattice that `rows` generate, with its inner products over `divisor`.
fn spanned(rows: Vec<Vec<i64>>, divisor: i64) -> Form {
    let control = &Control::new();
    let rows = Matrix::<Integer>::from_rows(rows).unwrap();
    let mut basis = reducta_lattice::lll(&rows, &LllOptions::default(), control).unwrap().basis;
    gram(&basis.split_off(rows.nrows() - rows.ncols()), control).unwrap().map(|x| x / Integer::from(divisor))
}

/// Dₙ with the vector of halves, for n a multiple of 4. For n = 8 it is E₈.
fn d_plus(n: usize) -> Form {
    let root = |i: usize| (0..n).map(|j| 2 * (i64::from(j == 0) + i64::from(j == i))).collect();
    spanned((0..n).map(root).chain([vec![1; n]]).collect(), 4)
}

/// The Barnes–Wall lattice, from the Reed–Muller code of length 16. It has no roots.
fn barnes_wall() -> Form {
    let pair = |i: usize| (0..16).map(|j| 2 * (i64::from(j == 0) + i64::from(j == i))).collect();
    let word = |bit: u8| (0..16).map(|j| ((j + 16) >> bit) & 1).collect();
    spanned((0..16).map(pair).chain((0..5).map(word)).collect(), 2)
}

fn scrambled(form: &Form, rng: &mut ChaCha8Rng) -> Form {
    let n = form.nrows();
    let mut transform = Matrix::<Integer>::identity(n);
    for _ in 0..6 * n {
        let (i, j, by) =
            (rng.random_range(0..n), rng.random_range(0..n), Integer::from(rng.random_range(-1..2)));
        for c in (0..n).filter(|_| i != j) {
            let change = &by * &transform[(j, c)];
            transform[(i, c)] += change;
        }
        transform.swap_rows(0, i);
    }
    congruence(&transform, form, &Control::new()).unwrap()
}

/// The difference of two definite forms, after a check of the map if there is none.
fn difference(left: &Form, right: &Form, control: &Control) -> Option<Difference> {
    let found = isometry(left, right, &LllParameters::default(), control).unwrap();
    if let Ok(map) = &found {
        assert_eq!(congruence(&map.left, left, control), congruence(&map.right, right, control));
        assert!(
            [&map.left, &map.right].iter().all(|rows| inverse_transform(rows, control).unwrap().is_some())
        );
    }
    found.err()
}

/// Whether some vectors with coefficients up to 3 have the inner products of `left`.
fn embeds(left: &[[i64; 3]; 3], right: &[[i64; 3]; 3]) -> bool {
    let product = |x: &[i64; 3], y: &[i64; 3]| {
        (0..9).map(|at| x[at / 3] * right[at / 3][at % 3] * y[at % 3]).sum::<i64>()
    };
    let cube = (0..343).map(|at| [at % 7 - 3, at / 7 % 7 - 3, at / 49 - 3]);
    let [first, second, third] =
        [0, 1, 2].map(|k| cube.clone().filter(|x| product(x, x) == left[k][k]).collect::<Vec<_>>());
    first.iter().any(|x| {
        let mut seconds = second.iter().filter(|y| product(x, y) == left[0][1]);
        seconds.any(|y| third.iter().any(|z| product(x, z) == left[0][2] && product(y, z) == left[1][2]))
    })
}

#[test]
fn ternary_forms_of_one_determinant_are_sorted_as_by_a_naive_search() {
    for_seeds(3, |rng, control| {
        let mut classes: HashMap<i64, Vec<[[i64; 3]; 3]>> = HashMap::new();
        let mut answers = [0, 0];
        while answers.iter().any(|count| *count < 25) {
            let [a, b, c] = [(); 3].map(|()| rng.random_range(3..7));
            let [d, e, f] = [(); 3].map(|()| rng.random_range(-1..2));
            let form = [[a, d, e], [d, b, f], [e, f, c]];
            let others =
                classes.entry(a * b * c + 2 * d * e * f - a * f * f - b * e * e - c * d * d).or_default();
            for other in others.iter().rev().take(2) {
                let expected = (!embeds(&form, other)).then_some(Difference::NotIsometric);
                answers[usize::from(expected.is_some())] += 1;
                assert_eq!(difference(&matrix(&form), &scrambled(&matrix(other), rng), control), expected);
            }
            others.push(form);
        }
    });
}

#[test]
fn another_basis_is_recognised() {
    for_seeds(24, |rng, control| {
        let (n, size) = (rng.random_range(1..16), [1i64, 3, 1 << 40][rng.random_range(0..3)]);
        let rows = Matrix::from_fn(n, n + 12, |_, _| Integer::from(rng.random_range(-size..=size)));
        let form = gram(&rows, control).unwrap();
        assert_eq!(difference(&scrambled(&form, rng), &scrambled(&form, rng), control), None);
    });
}

#[test]
fn lattices_with_many_symmetries_are_recognised() {
    for_seeds(2, |rng, control| {
        let odd = direct_sum(&Matrix::identity(5), &d_plus(12));
        for form in [d_plus(8), d_plus(16), direct_sum(&d_plus(8), &d_plus(8)), barnes_wall(), odd] {
            assert_eq!(difference(&scrambled(&form, rng), &scrambled(&form, rng), control), None);
        }
    });
}

#[test]
fn lattices_with_one_theta_series_are_told_apart() {
    // Witt's pair in rank 16, also beside Z², and Schiemann's in rank 4.
    let witt = [d_plus(16), direct_sum(&d_plus(8), &d_plus(8))];
    let padded = witt.each_ref().map(|form| direct_sum(&Matrix::identity(2), form));
    let schiemann = [
        matrix(&[[4, 2, 0, 1], [2, 8, 3, 1], [0, 3, 10, 5], [1, 1, 5, 10]]),
        matrix(&[[4, 0, 1, 1], [0, 8, 1, -4], [1, 1, 8, 2], [1, -4, 2, 10]]),
    ];
    for_seeds(1, |rng, control| {
        for [a, b] in [&witt, &padded, &schiemann] {
            for (left, right) in [(a, b), (b, a)] {
                assert_eq!(difference(left, &scrambled(right, rng), control), Some(Difference::NotIsometric));
            }
        }
    });
}

#[test]
fn lengths_far_apart_are_no_obstacle() {
    for_seeds(3, |rng, control| {
        let long = |form: Form| direct_sum(&diagonal(&[0, 6]), &form.map(|x| x << 200u8));
        let form = long(matrix(&[[2, 1], [1, 12]]));
        let mirrored = scrambled(&long(matrix(&[[2, -1], [-1, 12]])), rng);
        assert_eq!(difference(&form, &mirrored, control), None);
        let other = scrambled(&long(matrix(&[[4, 1], [1, 6]])), rng);
        assert_eq!(difference(&form, &other, control), Some(Difference::NotIsometric));
        let [left, right] = [[0, 6, 30, 30], [0, 6, 10, 50]].map(|exponents| diagonal(&exponents));
        assert_eq!(difference(&left, &right, control), Some(Difference::NotIsometric));
    });
}

#[test]
fn a_high_rank_needs_no_search_for_its_own_reduction_or_another_determinant() {
    let control = &Control::new().with_progress(|progress| assert_ne!(progress.stage, "comparing"));
    let family = Family::Qary { rank: 70, q_rows: 35, modulus: Modulus::Given(97u8.into()) };
    let form = gram(&generate(&family, 0, control).unwrap(), control).unwrap();
    let mut reduced = lll_gram(&form, &LllOptions::default(), control).unwrap().gram;
    assert_eq!([difference(&reduced, &form, control), difference(&form, &reduced, control)], [None, None]);

    let weak = LllParameters::with_defaults(Some(Rational::from_signeds(3, 4)), None).unwrap();
    let other = lll_gram(&form, &LllOptions::default().with_parameters(weak.clone()), control).unwrap().gram;
    assert!(isometry(&other, &form, &weak, control).unwrap().is_ok());

    reduced[(0, 0)] += Integer::from(1);
    assert_eq!(difference(&reduced, &form, control), Some(Difference::Determinant));
}

#[test]
fn a_hopeless_search_is_refused_and_a_stop_is_heard() {
    let control = &Control::new();
    let rows = |seed| {
        let family = Family::Qary { rank: 76, q_rows: 38, modulus: Modulus::Given(97u8.into()) };
        gram(&generate(&family, seed, control).unwrap(), control).unwrap()
    };
    assert!(matches!(
        lattice_difference_gram(&rows(1), &rows(2), control),
        Err(LatticeError::TooCostly { .. })
    ));

    // No list of short vectors reaches the second of this basis, and its 4320 images are too many to hold.
    let form = direct_sum(&Matrix::identity(1), &barnes_wall().map(|x| x << 64u8));
    for_seeds(1, |rng, control| {
        let found = lattice_difference_gram(&form, &scrambled(&form, rng), control);
        assert!(matches!(found, Err(LatticeError::TooCostly { .. })), "{found:?}");
    });

    let stopper = Control::new();
    let watched = stopper.clone().with_progress(move |progress| {
        if progress.stage == "comparing" {
            stopper.cancel();
        }
    });
    let found = lattice_difference_gram(&d_plus(16), &direct_sum(&d_plus(8), &d_plus(8)), &watched);
    assert_eq!(found, Err(Stop::Cancelled.into()));
}

#[test]
fn generating_sets_fractions_and_faults() {
    let control = &Control::new();
    let compare = |left: &Form, right: &Form| lattice_difference_gram(left, right, control);
    let (hexagonal, empty) = (matrix(&[[2, 1], [1, 2]]), Matrix::zeros(0, 0));
    assert_eq!(compare(&matrix(&[[2, -1, -1], [-1, 2, -1], [-1, -1, 2]]), &hexagonal), Ok(None));
    assert_eq!(compare(&matrix(&[[4, 6], [6, 9]]), &matrix(&[[1]])), Ok(None));
    assert_eq!(compare(&matrix(&[[0]]), &empty), Ok(None));
    assert_eq!(compare(&empty, &hexagonal), Ok(Some(Difference::Rank { left: 0, right: 2 })));
    // Doubles cannot tell these determinants apart.
    let large = |x: i64| Matrix::from_entries(1, 1, vec![(Integer::from(1) << 200u8) + Integer::from(x)]);
    assert_eq!(compare(&large(0), &large(1)), Ok(Some(Difference::Determinant)));

    let over = |form: &Form, d: i64| form.map(|x| Rational::from_integers(x.clone(), d.into()));
    let thirds = over(&matrix(&[[2, 7], [7, 26]]), 3);
    assert_eq!(lattice_difference_gram(&thirds, &over(&hexagonal, 3), control), Ok(None));
    let scaled = lattice_difference_gram(&thirds, &over(&hexagonal, 1), control);
    assert_eq!(scaled, Ok(Some(Difference::Determinant)));

    let (indefinite, asymmetric) = (matrix(&[[1, 2], [2, 1]]), matrix(&[[2, 1], [0, 2]]));
    for (left, right) in [(&indefinite, &hexagonal), (&hexagonal, &indefinite), (&indefinite, &indefinite)] {
        assert_eq!(compare(left, right), Err(LatticeError::Indefinite { row: 1 }));
    }
    assert_eq!(compare(&hexagonal, &asymmetric), Err(LatticeError::NotSymmetric { row: 0, column: 1 }));
}
