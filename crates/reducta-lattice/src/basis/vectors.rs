//! Vectors given either by their coordinates or by their inner products.

use std::borrow::Cow;

use malachite::base::num::arithmetic::traits::Square;
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::product::gram;
use reducta_arith::{Control, Integer, Matrix, Natural, Stop};

use super::rows::dot;
use crate::error::LatticeError;

#[derive(Clone, Copy)]
pub(crate) enum Vectors<'a> {
    Rows(&'a Matrix<Integer>),
    Gram(&'a Matrix<Integer>),
}

impl<'a> Vectors<'a> {
    pub fn matrix(self) -> &'a Matrix<Integer> {
        let (Self::Rows(matrix) | Self::Gram(matrix)) = self;
        matrix
    }

    pub fn count(self) -> usize {
        self.matrix().nrows()
    }

    /// Calls `work` on the vectors in `range`.
    pub fn with_range<T>(self, range: std::ops::Range<usize>, work: impl FnOnce(Vectors<'_>) -> T) -> T {
        match self {
            _ if range.len() == self.count() => work(self),
            Self::Rows(rows) => work(Vectors::Rows(&rows.submatrix(range, 0..rows.ncols()))),
            Self::Gram(gram) => work(Vectors::Gram(&gram.submatrix(range.clone(), range))),
        }
    }

    /// The places of the vectors that are not zero.
    pub fn nonzero(self) -> Vec<usize> {
        (0..self.count()).filter(|&i| self.matrix().row(i).iter().any(|x| *x != 0)).collect()
    }

    /// Calls `work` on the vectors at these rising `places`.
    pub fn with_places<T>(self, places: &[usize], work: impl FnOnce(Vectors<'_>) -> T) -> T {
        match self {
            _ if places.len() == self.count() => work(self),
            Self::Rows(rows) => work(Vectors::Rows(&rows.select_rows(places))),
            Self::Gram(gram) => work(Vectors::Gram(&restricted(gram, places))),
        }
    }

    /// ⟨bᵢ, bⱼ⟩.
    pub fn product(self, i: usize, j: usize) -> Integer {
        match self {
            Self::Rows(rows) => dot(rows.row(i), rows.row(j)),
            Self::Gram(gram) => gram[(i, j)].clone(),
        }
    }

    /// The factor by which the inner products grow when the matrix is multiplied by `factor`.
    pub fn squared_scale(self, factor: &Natural) -> Natural {
        match self {
            Self::Rows(_) => factor.square(),
            Self::Gram(_) => factor.clone(),
        }
    }

    /// For each vector, a small e such that its length is at most 2^e.
    pub fn exponents(self) -> Vec<i64> {
        match self {
            Self::Rows(rows) => {
                let for_sum = (rows.ncols().significant_bits()).div_ceil(2);
                rows.rows()
                    .map(|row| {
                        (row.iter().map(SignificantBits::significant_bits).max().unwrap_or(0) + for_sum)
                            as i64
                    })
                    .collect()
            }
            Self::Gram(gram) => {
                (0..gram.nrows()).map(|i| gram[(i, i)].significant_bits().div_ceil(2) as i64).collect()
            }
        }
    }

    /// The exact Gram matrix.
    pub fn gram(self, control: &Control) -> Result<Cow<'a, Matrix<Integer>>, Stop> {
        Ok(match self {
            Self::Rows(rows) => Cow::Owned(gram(rows, control)?),
            Self::Gram(gram) => Cow::Borrowed(gram),
        })
    }

    /// ⟨bᵢ, bⱼ⟩·2^(precision − eᵢ − eⱼ) to within less than 2, for the [exponents](Self::exponents) e.
    pub fn normalized_gram(
        self,
        exponents: &[i64],
        precision: i64,
        control: &Control,
    ) -> Result<Matrix<Integer>, Stop> {
        let n = self.count();
        let (products, dropped) = match self {
            Self::Gram(gram) => (Cow::Borrowed(gram), vec![0; n]),
            Self::Rows(rows) => {
                // This moves each scaled vector by less than 2^(−precision − 2).
                let kept = precision + rows.ncols().significant_bits() as i64 + 2;
                let dropped: Vec<i64> = exponents.iter().map(|e| (e - kept).max(0)).collect();
                let leading = Matrix::from_fn(n, rows.ncols(), |i, c| &rows[(i, c)] >> dropped[i]);
                (Cow::Owned(gram(&leading, control)?), dropped)
            }
        };
        Ok(Matrix::from_fn(n, n, |i, j| {
            &products[(i, j)] << (precision + dropped[i] + dropped[j] - exponents[i] - exponents[j])
        }))
    }
}

/// The Gram matrix of the vectors at these places.
pub(crate) fn restricted(gram: &Matrix<Integer>, places: &[usize]) -> Matrix<Integer> {
    Matrix::from_fn(places.len(), places.len(), |i, j| gram[(places[i], places[j])].clone())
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
