//! The engine's own rungs, on a basis whose condition is beyond doubles.

use reducta_arith::Control;
use reducta_arith::float::WideVectors;

use super::factor::{Factor, TRUSTED_BITS};
use super::start;
use crate::basis::{Basis, dot};
use crate::certificate::model::logarithm;
use crate::certificate::tests::slanted;

#[test]
fn a_start_beyond_doubles_is_found_in_words_or_by_preconditioning() {
    let (n, control) = (136, &Control::new());
    let rows = slanted(n, 36);
    // Every b* is as long as the first row.
    let height = logarithm(&dot(rows.row(0), rows.row(0))) / 4f64.ln();
    let is_right = |factor: &Factor| factor.profile().iter().all(|found| (found - height).abs() < 1e-6);
    assert!(start::try_weights(&WideVectors::from_rows(&rows), &vec![0; n], control).unwrap().is_none());

    let in_words = start::direct(&rows, true, control).unwrap().unwrap();
    assert!(in_words.condition > TRUSTED_BITS && is_right(&in_words));

    let mut basis = Basis::new(rows.clone(), false);
    let (_, preconditioned) = start::weighted(&mut basis, control).unwrap().unwrap();
    assert!(basis.rows != rows && preconditioned.condition < 20.0 && is_right(&preconditioned));
}
