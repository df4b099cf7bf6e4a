//! Exact products of integer matrices.

use crate::{Control, Integer, Matrix, Stop};

/// left·right.
pub fn multiply(
    left: &Matrix<Integer>,
    right: &Matrix<Integer>,
    control: &Control,
) -> Result<Matrix<Integer>, Stop> {
    control.check()?;
    Ok(Matrix::from_fn(left.nrows(), right.ncols(), |i, j| {
        (0..left.ncols()).map(|k| &left[(i, k)] * &right[(k, j)]).sum()
    }))
}

/// rows·rowsᵀ.
pub fn gram(rows: &Matrix<Integer>, control: &Control) -> Result<Matrix<Integer>, Stop> {
    multiply(rows, &rows.transpose(), control)
}

/// transform·form·transformᵀ.
pub fn congruence(
    transform: &Matrix<Integer>,
    form: &Matrix<Integer>,
    control: &Control,
) -> Result<Matrix<Integer>, Stop> {
    multiply(&multiply(transform, form, control)?, &transform.transpose(), control)
}
