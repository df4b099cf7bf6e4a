//! Each way to a proved basis is forced, shown to be the one taken, and checked in integers.

use reducta_arith::product::{congruence, gram, multiply};
use reducta_arith::{Control, Integer, Matrix, Rational};

use super::engine::{Engine, Halt};
use super::gram::Form;
use super::rows::{ATTEMPTS, reduce_by};
use super::{LllOptions, exact, lll, lll_gram};
use crate::basis::{Basis, subtract_row};
use crate::certificate::LllParameters;
use crate::certificate::tests::{slanted, steep, with_stages};
use crate::error::LatticeError;
use crate::gso::IntegralGso;
use crate::linear::inverse_transform;

const STALLS: Engine = |_, _, _| Err(Halt::Stalled);

/// Checks that `transform` is unimodular, and takes `input` to zero rows and a reduced basis.
#[track_caller]
fn assert_reduces(
    transform: &Matrix<Integer>,
    input: &Matrix<Integer>,
    nullity: usize,
    parameters: &LllParameters,
) {
    let (n, control) = (input.nrows(), &Control::new());
    assert!(inverse_transform(transform, control).unwrap().is_some());
    let output = multiply(transform, input, control).unwrap();
    assert_eq!(output.submatrix(0..nullity, 0..input.ncols()), Matrix::zeros(nullity, input.ncols()));
    let products = gram(&output.submatrix(nullity..n, 0..input.ncols()), control).unwrap();
    let gso = IntegralGso::from_gram(&products, control).unwrap();
    assert!(gso.is_definite());
    for i in 1..gso.len() {
        assert!(gso.meets_lovasz(i, parameters.delta()), "row {i}");
        assert!((0..i).all(|j| gso.is_size_reduced(i, j, parameters.eta())), "row {i}");
    }
}

/// The stages from the first certificate on, for independent `rows` and for their Gram matrix.
#[track_caller]
fn rungs(rows: &Matrix<Integer>, parameters: LllParameters) -> [Vec<&'static str>; 2] {
    let options = LllOptions::default().with_parameters(parameters).with_transform(true);
    let products = gram(rows, &Control::new()).unwrap();
    [
        with_stages(|control| lll(rows, &options, control).unwrap().transform.unwrap()),
        with_stages(|control| lll_gram(&products, &options, control).unwrap().transform.unwrap()),
    ]
    .map(|(transform, mut stages)| {
        assert_reduces(&transform, rows, 0, &options.parameters);
        stages.retain(|stage| *stage != "feeding bits");
        stages
    })
}

/// Another basis of the same lattice.
fn mixed(mut rows: Matrix<Integer>) -> Matrix<Integer> {
    let n = rows.nrows();
    (0..2 * n).for_each(|i| subtract_row(&mut rows, i % n, (i + 1) % n, &Integer::from(i % 5 + 1)));
    rows
}

#[test]
fn doubles_certify_ordinary_rows_and_words_their_gram_matrix() {
    let [of_rows, of_gram] = rungs(&mixed(slanted(30, 10)), LllParameters::default());
    assert_eq!(of_rows, ["certifying"]);
    assert_eq!(of_gram, ["certifying", "raising the precision"]);
}

#[test]
fn words_certify_a_steep_basis() {
    for stages in rungs(&mixed(steep()), LllParameters::default()) {
        assert_eq!(stages, ["certifying", "raising the precision"]);
    }
}

#[test]
fn integers_decide_a_tie() {
    let hexagonal = Matrix::<Integer>::from_rows([[1, -1, 0], [0, 1, -1]]).unwrap();
    let strict = LllParameters::with_defaults(None, Some(Rational::from_unsigneds(1u8, 2))).unwrap();
    for stages in rungs(&mixed(hexagonal), strict) {
        assert_eq!(stages, ["certifying", "deciding exactly"]);
    }
}

#[test]
fn exact_lll_makes_the_swap_that_is_too_fine_for_the_engine() {
    // The second row is shorter by one part in 2³⁰, and the engine's δ is at most 1 − 10⁻⁷.
    let rows = Matrix::<Integer>::from_rows([[1 << 30, 0], [0, (1 << 30) - 1]]).unwrap().map(|x| x << 300u32);
    let delta = Rational::from(1) - (Rational::from(1) >> 40u8);
    let [of_rows, of_gram] = rungs(&rows, LllParameters::with_defaults(Some(delta), None).unwrap());
    let attempts = ATTEMPTS as usize;
    assert_eq!(of_rows, [vec!["certifying"; attempts], vec!["reducing exactly"]].concat());
    assert_eq!(
        of_gram,
        [["certifying", "raising the precision"].repeat(attempts), vec!["deciding exactly"]].concat()
    );
}

#[test]
fn exact_lll_does_all_the_work_of_an_engine_that_stalls() {
    let (basis, parameters) = (slanted(7, 20), LllParameters::default());
    for nullity in [0, 1, 4] {
        let rows = mixed(basis.clone().stack(Matrix::zeros(nullity, 7)));
        let mut work = Basis::new(rows.clone(), true);
        let (found, stages) = with_stages(|control| reduce_by(STALLS, &mut work, &parameters, control));
        assert_eq!((found, stages), (Ok(nullity), vec!["reducing exactly"]));
        let (reduced, transform) = work.into_parts();
        let (transform, control) = (transform.unwrap(), &Control::new());
        assert_reduces(&transform, &rows, nullity, &parameters);
        assert_eq!(multiply(&transform, &rows, control), Ok(reduced));

        let products = gram(&rows, control).unwrap();
        let mut form = Form::new(products.clone(), STALLS);
        let (found, stages) = with_stages(|control| form.reduce(&parameters, control));
        assert_eq!((found, stages.last()), (Ok(nullity), Some(&"deciding exactly")));
        assert_reduces(&form.transform, &rows, nullity, &parameters);
        assert_eq!(congruence(&form.transform, &products, control), Ok(form.gram));
    }
}

#[test]
fn exact_lll_refuses_an_indefinite_form_behind_a_singular_one() {
    let form = Matrix::<Integer>::from_rows([[1, 1, 0], [1, 1, 1], [0, 1, 1000]]).unwrap();
    let result = exact::reduce(&form, &LllParameters::default(), &Control::new());
    assert_eq!(result, Err(LatticeError::Indefinite { row: 2 }));
}
