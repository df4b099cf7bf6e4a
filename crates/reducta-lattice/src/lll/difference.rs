//! Whether two sets of vectors span one lattice.
//!
//! Both lie in the lattice of their union, so they equal it exactly when rank and volume agree.
//! The ratio of the volumes is an integer, so proved bounds on their logarithms decide that.

use std::fmt;

use reducta_arith::{Control, Integer, Matrix};

use super::calls::{LllOptions, lll};
use crate::basis::Entry;
use crate::certificate::measure::log2_volume;
use crate::error::LatticeError;

/// How the lattices of two sets of vectors, or of two Gram matrices, differ.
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
    /// Two Gram matrices give lattices of one rank and different determinants.
    Determinant,
    /// Two Gram matrices give lattices of one rank and one determinant that are not isometric.
    NotIsometric,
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
            Self::Determinant => f.write_str("the lattices have different determinants"),
            Self::NotIsometric => f.write_str("the lattices have one determinant, but are not isometric"),
        }
    }
}

/// Proves that the rows of `left` and of `right` generate one lattice (`None`), or how they differ.
///
/// A matrix with no rows fits any dimension, as most syntaxes cannot give its width.
pub fn lattice_difference<T: Entry>(
    left: &Matrix<T>,
    right: &Matrix<T>,
    control: &Control,
) -> Result<Option<Difference>, LatticeError> {
    if left.ncols() != right.ncols() {
        return match (left.nrows(), right.nrows()) {
            (0, _) => lattice_difference(&Matrix::zeros(0, right.ncols()), right, control),
            (_, 0) => lattice_difference(left, &Matrix::zeros(0, left.ncols()), control),
            _ => Err(LatticeError::DimensionMismatch { left: left.ncols(), right: right.ncols() }),
        };
    }
    let mut rows = T::clear_denominators(&left.clone().stack(right.clone())).0.into_owned();
    let right = rows.split_off(left.nrows());
    compare(&rows, &right, control)
}

fn compare(
    left: &Matrix<Integer>,
    right: &Matrix<Integer>,
    control: &Control,
) -> Result<Option<Difference>, LatticeError> {
    let (right, left) = (Lattice::of(right, control)?, Lattice::of(left, control)?);
    let rank = left.basis.nrows();
    if rank != right.basis.nrows() {
        return Ok(Some(Difference::Rank { left: rank, right: right.basis.nrows() }));
    }
    if left.basis == right.basis {
        return Ok(None);
    }
    let union = Lattice::of(&left.basis.stack(right.basis), control)?;
    if union.basis.nrows() != rank {
        return Ok(Some(Difference::Span));
    }
    Ok(match [left.log2_volume, right.log2_volume].map(|volume| volume - union.log2_volume < 0.5) {
        [true, true] => None,
        [false, true] => Some(Difference::LeftIsSublattice),
        [true, false] => Some(Difference::RightIsSublattice),
        [false, false] => Some(Difference::NeitherContains),
    })
}

struct Lattice {
    basis: Matrix<Integer>,
    /// To within 1/8.
    log2_volume: f64,
}

impl Lattice {
    fn of(generators: &Matrix<Integer>, control: &Control) -> Result<Self, LatticeError> {
        let mut reduction = lll(generators, &LllOptions::default(), control)?;
        if let Some(stop) = reduction.stopped {
            return Err(stop.into());
        }
        let basis = reduction.basis.split_off(generators.nrows() - reduction.rank.unwrap_or(0));
        Ok(Self { log2_volume: log2_volume(&basis, control)?, basis })
    }
}
