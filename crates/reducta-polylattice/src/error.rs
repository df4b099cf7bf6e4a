//! Why a lattice over k\[t\] was refused.

use reducta_arith::Stop;

/// Why a lattice over k\[t\] was refused, or its computation gave no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum PolyLatticeError {
    #[error(transparent)]
    Stopped(#[from] Stop),
    #[error("each column needs one shift, but they number {columns} and the shifts {shifts}")]
    ShiftCount { shifts: usize, columns: usize },
    #[error("the matrices differ in their field or their variable")]
    DifferentRings,
    #[error("the matrix must be square, but it has {rows} rows and {columns} columns")]
    NotSquare { rows: usize, columns: usize },
    #[error("the basis has {columns} columns, but the form has dimension {dimension}")]
    BasisSize { columns: usize, dimension: usize },
    /// The row and the column are counted from 0.
    #[error("the matrix is not symmetric: entries ({0}, {1}) and ({1}, {0}) differ", row + 1, column + 1)]
    Asymmetric { row: usize, column: usize },
    #[error("the form is degenerate on this lattice: its Gram matrix has determinant 0")]
    Degenerate,
    #[error("in characteristic 2 a quadratic form has no Gram–Schmidt basis; use Q or a field of odd order")]
    CharacteristicTwo,
    #[error("alpha is {0}, but the reduction ends only for alpha at most 0")]
    PositiveAlpha(i64),
    #[error("{what} would have more than the limit of {limit} coefficients")]
    TooLarge { what: &'static str, limit: u64 },
    #[error("the exact check of the result failed, which is a bug: {0}")]
    CheckFailed(&'static str),
}

/// The coefficients of one result, a zero entry counting as one.
pub(crate) const MAX_COEFFICIENTS: u64 = 200_000_000;

/// Refuses a result with too many coefficients, before it is made.
pub(crate) fn check_size<T: PartialOrd<u64>>(what: &'static str, size: T) -> Result<(), PolyLatticeError> {
    if size > MAX_COEFFICIENTS {
        Err(PolyLatticeError::TooLarge { what, limit: MAX_COEFFICIENTS })
    } else {
        Ok(())
    }
}
