//! Proofs and refutations of what a reduction claims.

mod difference;
mod violation;

use reducta_arith::product::gram;
use reducta_arith::{Control, Matrix};

pub use difference::{Difference, lattice_difference};
pub use violation::Violation;

use crate::{Entry, LatticeError, LllParameters};

/// Proves that `rows` are zero rows followed by a reduced basis (`None`), or finds the first violation.
pub fn first_violation<T: Entry>(
    rows: &Matrix<T>,
    parameters: &LllParameters,
    control: &Control,
) -> Result<Option<Violation>, LatticeError> {
    first_violation_gram(&gram(&T::clear_denominators(rows).0, control)?, parameters, control)
}

/// [`first_violation`] for the vectors of a Gram matrix.
pub fn first_violation_gram<T: Entry>(
    gram: &Matrix<T>,
    parameters: &LllParameters,
    control: &Control,
) -> Result<Option<Violation>, LatticeError> {
    require_symmetric(gram)?;
    let (gram, _) = T::clear_denominators(gram);
    let (n, zeros) = (gram.nrows(), gram.rows().take_while(|row| row.iter().all(|x| *x == 0)).count());
    let violation = violation::exact_violation(&gram.submatrix(zeros..n, zeros..n), parameters, control)?;
    Ok(violation.map(|violation| violation.after_rows(zeros)))
}

/// Refuses a matrix that cannot be a Gram matrix for its shape or for lack of symmetry.
pub(crate) fn require_symmetric<T: PartialEq>(gram: &Matrix<T>) -> Result<(), LatticeError> {
    let (nrows, ncols) = (gram.nrows(), gram.ncols());
    if nrows != ncols {
        return Err(LatticeError::NotSquare { nrows, ncols });
    }
    let mut upper = (0..nrows).flat_map(|i| (i + 1..nrows).map(move |j| (i, j)));
    match upper.find(|&(i, j)| gram[(i, j)] != gram[(j, i)]) {
        Some((row, column)) => Err(LatticeError::NotSymmetric { row, column }),
        None => Ok(()),
    }
}
