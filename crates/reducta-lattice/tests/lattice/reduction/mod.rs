//! The engine, the certificate and the checks against naive exact twins.

mod awkward;
mod check;
mod gram;
mod naive;
mod rows;

use reducta_arith::{Integer, Matrix, Rational};
use reducta_lattice::{LllOptions, LllParameters};

use crate::for_seeds;

fn parameters(delta: &str, eta: &str) -> LllParameters {
    LllParameters::new(delta.parse::<Rational>().unwrap(), eta.parse::<Rational>().unwrap()).unwrap()
}

fn options(parameters: &LllParameters, transform: bool) -> LllOptions {
    LllOptions::default().with_parameters(parameters.clone()).with_transform(transform)
}

fn matrix<const N: usize>(rows: &[[i64; N]]) -> Matrix<Integer> {
    Matrix::from_rows(rows.iter().copied()).unwrap()
}
