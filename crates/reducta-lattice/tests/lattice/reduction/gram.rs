use rand::Rng;
use reducta_arith::{Control, Integer, Matrix};
use reducta_lattice::{LatticeError, LllOptions, lll_gram};

use super::awkward::{any_parameters, generators, integer, unimodular};
use super::{for_seeds, matrix, naive, options};

fn congruence(transform: &Matrix<Integer>, form: &Matrix<Integer>) -> Matrix<Integer> {
    naive::product(&naive::product(transform, form), &transform.transpose())
}

#[test]
fn semidefinite_forms() {
    for (count, most_rows, most_bits) in [(400, 7, 200), (40, 6, 3000), (25, 24, 100)] {
        for_seeds(count, |rng, control| {
            let (gram, parameters) =
                (naive::gram(&generators(rng, most_rows, most_bits)), any_parameters(rng));
            let reduction = lll_gram(&gram, &options(&parameters, true), control).unwrap();
            let transform = reduction.transform.unwrap();
            assert!(naive::is_unimodular(&transform) && congruence(&transform, &gram) == reduction.gram);
            assert_eq!(naive::fault(&reduction.gram, &parameters), None);
            assert_eq!(reduction.rank, Some(gram.nrows() - naive::leading_zero_rows(&reduction.gram)));
        });
    }
}

#[test]
fn one_negative_direction_is_found_however_well_hidden() {
    for_seeds(150, |rng, control| {
        let (n, bits) = (rng.random_range(1..8), rng.random_range(1..200));
        let diagonal = Matrix::from_fn(n, n, |i, j| match (i == j, i) {
            (false, _) => Integer::from(0),
            (true, 0) => Integer::from(-1),
            _ => Integer::from(integer(rng, bits).unsigned_abs_ref()) * Integer::from(rng.random_bool(0.8)),
        });
        let form = congruence(&unimodular(rng, n, bits / 2 + 1), &diagonal);
        let Err(LatticeError::Indefinite { row }) = lll_gram(&form, &LllOptions::default(), control) else {
            panic!("accepted")
        };
        let prefix = form.submatrix(0..row + 1, 0..row + 1);
        assert!(matches!(
            lll_gram(&prefix, &LllOptions::default(), control),
            Err(LatticeError::Indefinite { .. })
        ));
    });
}

#[test]
fn what_is_no_gram_matrix_is_refused_with_the_reason() {
    let error = |gram: Matrix<Integer>| lll_gram(&gram, &LllOptions::default(), &Control::new()).unwrap_err();
    assert!(matches!(error(matrix(&[[1, 0]])), LatticeError::NotSquare { nrows: 1, ncols: 2 }));
    assert!(matches!(error(matrix(&[[1, 2], [3, 9]])), LatticeError::NotSymmetric { row: 0, column: 1 }));
    assert!(matches!(error(matrix(&[[0, 1], [1, 0]])), LatticeError::Indefinite { row: 1 }));
    assert!(matches!(error(matrix(&[[0, 0], [0, -1]])), LatticeError::Indefinite { row: 1 }));
}
