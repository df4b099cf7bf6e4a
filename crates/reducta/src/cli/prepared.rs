//! A matrix as it was read, made ready for `svp` or `cvp`.

use crate::search::Lattice;
use crate::{Control, LatticeError, Matrix, NumberMatrix, Rational};

/// Reduces the lattice for a search. A `target` of the wrong length is refused before that work.
pub fn prepare_search(
    mut matrix: NumberMatrix,
    is_gram: bool,
    target: Option<&[Rational]>,
    control: &Control,
) -> Result<Lattice, LatticeError> {
    if let Some(target) = target {
        if matrix.nrows() == 0 && !is_gram {
            // Most syntaxes cannot give the length of the vectors in an empty list.
            matrix = NumberMatrix::Integers(Matrix::zeros(0, target.len()));
        } else if matrix.ncols() != target.len() {
            return Err(LatticeError::TargetLength { found: target.len(), expected: matrix.ncols() });
        }
    }
    match (matrix, is_gram) {
        (NumberMatrix::Integers(rows), false) => Lattice::from_rows(&rows, control),
        (NumberMatrix::Integers(gram), true) => Lattice::from_gram(&gram, control),
        (rows, false) => Lattice::from_rows(&rows.into_rationals(), control),
        (gram, true) => Lattice::from_gram(&gram.into_rationals(), control),
    }
}
