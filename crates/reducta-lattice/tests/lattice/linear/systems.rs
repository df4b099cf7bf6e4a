use malachite::base::num::arithmetic::traits::Abs;
use rand::Rng;
use reducta_arith::denominators::clear_denominators;
use reducta_arith::{Control, Integer, Matrix, Natural, Rational};
use reducta_lattice::linear::{dual, dual_gram, intersect, kernel, saturate, solve};
use reducta_lattice::search::{Lattice, SearchOptions};
use reducta_lattice::{
    BkzOptions, LllOptions, LllParameters, bkz, first_violation, isometric, lll, lll_gram,
};

use super::{awkward, naive_hnf, naive_kernel, number, times, uniform};
use crate::for_seeds;

#[track_caller]
fn assert_reduced_basis_of(basis: &Matrix<Integer>, generators: &Matrix<Integer>, control: &Control) {
    let form = naive_hnf(generators);
    assert_eq!((basis.nrows(), naive_hnf(basis)), (form.nrows(), form));
    assert_eq!(first_violation(basis, &LllParameters::default(), control), Ok(None));
}

/// That each row has coefficients of at most about 1/2 on the Gram–Schmidt vectors of `basis`.
#[track_caller]
fn assert_reduced_modulo(rows: &Matrix<Integer>, basis: &Matrix<Integer>) {
    let dot = |x: &[Rational], y: &[Rational]| x.iter().zip(y).map(|(x, y)| x * y).sum::<Rational>();
    let mut stars: Vec<Vec<Rational>> = Vec::new();
    for mut row in basis.map(|x| Rational::from(x)).into_rows() {
        for star in &stars {
            let mu = dot(&row, star) / dot(star, star);
            row.iter_mut().zip(star).for_each(|(x, y)| *x -= &mu * y);
        }
        stars.push(row);
    }
    for (row, star) in
        rows.map(|x| Rational::from(x)).rows().flat_map(|row| stars.iter().map(move |star| (row, star)))
    {
        assert!((dot(row, star) / dot(star, star)).abs() <= Rational::from_signeds(51, 100));
    }
}

#[test]
fn kernels_and_solutions_over_z_and_modulo_anything() {
    for_seeds(240, |random, control| {
        let bits = random.random_range(1..80);
        let matrix =
            if random.random_ratio(1, 4) { uniform(random, 11, 9, bits) } else { awkward(random, 9) };
        let (m, n) = (matrix.nrows(), matrix.ncols());
        let modulus =
            random.random_bool(0.5).then(|| number(random, bits).unsigned_abs_ref() + Natural::from(1u8));
        let multiples = modulus
            .as_ref()
            .map_or(Matrix::zeros(0, n), |q| Matrix::<Integer>::identity(n).map(|x| x * Integer::from(q)));
        let generators = matrix.clone().stack(multiples);
        let mut rhs = times(&uniform(random, 1, m, 200), &matrix);
        if random.random() && n > 0 {
            rhs[(0, n - 1)] += number(random, 2);
        }
        let found = solve(&matrix, rhs.row(0), modulus.as_ref(), control).unwrap();
        let relations = naive_kernel(&generators);
        assert_reduced_basis_of(&found.kernel, &relations.submatrix(0..relations.nrows(), 0..m), control);
        assert_eq!(naive_hnf(&kernel(&matrix, modulus.as_ref(), control).unwrap()), naive_hnf(&found.kernel));
        let is_solvable = naive_hnf(&generators.clone().stack(rhs.clone())) == naive_hnf(&generators);
        assert_eq!(found.solution.is_some(), is_solvable);
        if let Some(x) = found.solution.map(|x| Matrix::from_entries(1, m, x)) {
            for (x, b) in times(&x, &matrix).entries().iter().zip(rhs.entries()) {
                assert_eq!(modulus.as_ref().map_or(x - b, |q| (x - b) % Integer::from(q)), 0);
            }
            assert_reduced_modulo(&x, &found.kernel);
        }
    });
}

#[test]
fn saturations_and_intersections() {
    for_seeds(120, |random, control| {
        let left = awkward(random, 7);
        let orthogonal = naive_kernel(&left.transpose());
        assert_reduced_basis_of(
            &saturate(&left, control).unwrap(),
            &naive_kernel(&orthogonal.transpose()),
            control,
        );

        let count = random.random_range(0..8);
        let right = times(&uniform(random, count, left.nrows(), 3), &left).stack(uniform(
            random,
            count / 2,
            left.ncols(),
            4,
        ));
        let relations = naive_kernel(&left.clone().stack(right.clone()));
        let common = times(&relations.submatrix(0..relations.nrows(), 0..left.nrows()), &left);
        assert_reduced_basis_of(&intersect(&left, &right, control).unwrap(), &common, control);
    });
}

#[test]
fn a_dual_pairs_unimodularly_and_its_dual_is_the_lattice() {
    for_seeds(60, |random, control| {
        let rows = awkward(random, 9);
        let (basis, found) = (naive_hnf(&rows), dual(&rows, control).unwrap());
        assert_eq!(first_violation(&found, &LllParameters::default(), control), Ok(None));
        let (entries, denominator) = clear_denominators(found.entries());
        let scaled = Matrix::from_entries(basis.nrows(), basis.ncols(), entries);
        let expected = Matrix::<Integer>::identity(basis.nrows()).map(|x| x * Integer::from(&denominator));
        assert_eq!(naive_hnf(&times(&scaled, &basis.transpose())), expected);
        let back = dual(&found, control).unwrap().map(|x| Integer::try_from(x).unwrap());
        assert_eq!(naive_hnf(&back), basis);

        let form = dual_gram(&times(&rows, &rows.transpose()), control).unwrap();
        let square = Rational::from(&denominator * &denominator);
        let own = times(&scaled, &scaled.transpose()).map(|x| Rational::from(x) / &square);
        assert!(isometric(&form, &own, &SearchOptions::default(), control).unwrap().is_ok());
    });
}

#[test]
fn transforms_and_coordinates_are_reduced_modulo_the_kernel() {
    let options = LllOptions::default().with_transform(true);
    for_seeds(60, |random, control| {
        let rows = awkward(random, 9);
        let transforms = [
            lll(&rows, &options, control).unwrap().transform,
            lll_gram(&times(&rows, &rows.transpose()), &options, control).unwrap().transform,
            bkz(&rows, &BkzOptions::default().with_lll(options.clone()), control)
                .unwrap()
                .reduction
                .transform,
        ];
        for mut kernel in transforms.map(Option::unwrap) {
            assert_reduced_modulo(&kernel.split_off(rows.nrows() - naive_hnf(&rows).nrows()), &kernel);
        }
    });
    let control = Control::new();
    let rows =
        Matrix::<Integer>::from_rows([[1, 2, 3], [4, 5, 6], [7, 8, 9], [2, 4, 7], [10, 1, 5]]).unwrap();
    let combinations = lll(&rows, &options, &control).unwrap().transform.unwrap().split_off(2);
    assert!(combinations.entries().iter().all(|x| x.abs() <= 45));
    let coordinates = |rows: &Matrix<Integer>, target: i64| {
        let lattice = Lattice::from_rows(rows, &control).unwrap();
        lattice.closest(&[target.into()], &SearchOptions::default(), &control).unwrap().coordinates
    };
    assert_eq!(coordinates(&Matrix::from_rows([[6], [10], [15]]).unwrap(), 1), [1, 1, -1]);
    // So many generators are taken in batches, and only the last makes the gcd 1.
    let many = Matrix::from_fn(80, 1, |i, _| Integer::from((1013 + 14 * i * i) * if i < 79 { 6 } else { 1 }));
    let found = Matrix::from_entries(1, 80, coordinates(&many, 1_000_003));
    assert_eq!(times(&found, &many)[(0, 0)], 1_000_003);
    assert!(found.entries().iter().all(|x| x.abs() <= 8), "{found:?}");
}
