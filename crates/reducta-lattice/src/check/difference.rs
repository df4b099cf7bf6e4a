//! Whether two sets of vectors span one lattice.
//!
//! Both lie in the lattice of their union, so they equal it exactly when rank and volume agree.

use std::fmt;

use reducta_arith::product::gram;
use reducta_arith::{Control, Integer, Matrix};

use crate::exact::IntegralGso;
use crate::{Entry, LatticeError, LllOptions, lll};

/// How the lattices of two sets of vectors differ.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Difference {
    /// Their ranks differ.
    Rank {
        /// The rank of the first.
        left: usize,
        /// The rank of the second.
        right: usize,
    },
    /// They have one rank but span different subspaces.
    Span,
    /// The first is a proper sublattice of the second.
    LeftIsSublattice,
    /// The second is a proper sublattice of the first.
    RightIsSublattice,
    /// They span one subspace, and neither contains the other.
    NeitherContains,
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rank { left, right } => {
                write!(f, "the first lattice has rank {left} and the second has rank {right}")
            }
            Self::Span => f.write_str("the lattices span different subspaces"),
            Self::LeftIsSublattice => f.write_str("the first lattice is a proper sublattice of the second"),
            Self::RightIsSublattice => f.write_str("the second lattice is a proper sublattice of the first"),
            Self::NeitherContains => f.write_str("each lattice has vectors that the other lacks"),
        }
    }
}

/// Proves that the rows of `left` and of `right` generate one lattice (`None`), or how they differ.
pub fn lattice_difference<T: Entry>(
    left: &Matrix<T>,
    right: &Matrix<T>,
    control: &Control,
) -> Result<Option<Difference>, LatticeError> {
    if left.ncols() != right.ncols() {
        return Err(LatticeError::DimensionMismatch { left: left.ncols(), right: right.ncols() });
    }
    let union = left.clone().stack(right.clone());
    let (union, _) = T::clear_denominators(&union);
    let measure = |rows: std::ops::Range<usize>| -> Result<(usize, Integer), LatticeError> {
        let reduction =
            lll(&union.submatrix(rows.clone(), 0..union.ncols()), &LllOptions::default(), control)?;
        control.check()?;
        let rank = reduction.rank.unwrap_or(0);
        let basis = reduction.basis.submatrix(rows.len() - rank..rows.len(), 0..union.ncols());
        Ok((rank, IntegralGso::from_gram(&gram(&basis, control)?, control)?.determinant(rank).clone()))
    };
    let (a, b, both) =
        (measure(0..left.nrows())?, measure(left.nrows()..union.nrows())?, measure(0..union.nrows())?);
    Ok(match (a == both, b == both) {
        (true, true) => None,
        _ if a.0 != b.0 => Some(Difference::Rank { left: a.0, right: b.0 }),
        _ if a.0 != both.0 => Some(Difference::Span),
        (false, true) => Some(Difference::LeftIsSublattice),
        (true, false) => Some(Difference::RightIsSublattice),
        (false, false) => Some(Difference::NeitherContains),
    })
}
