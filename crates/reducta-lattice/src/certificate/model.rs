//! A triangular integer basis that has the geometry of a form to within a proved distortion.
//!
//! It is the Cholesky factor L in fixed point, and the form is L·(I + E)·Lᵀ with |E| ≤ ε, by the
//! certificate's exact residuals. It costs a few products of rank n, at a precision that does not grow
//! with the entries, where exact Gram–Schmidt would work with numbers as long as the determinant.

use std::ops::Range;

use malachite::base::num::arithmetic::traits::Square;
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::float::{ldexp, split};
use reducta_arith::{Control, Integer, Matrix, Stop};

use super::words::distortion_bits;
use crate::basis::Vectors;
use crate::gso::{Cholesky, babai};

/// The first precision that is tried. An untuned estimate, which affects small searches.
const FIRST_PRECISION: i64 = 110;
/// ε is at most two to the minus this.
const ACCURATE_BITS: i64 = 48;

/// What the error in a squared length is small against.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Accuracy {
    /// That length itself.
    Relative,
    /// The least |b*ᵢ|², for lengths up to those of the basis.
    Absolute,
}

pub(crate) struct Model {
    /// Lower triangular with a positive diagonal, in units of 2^`unit`.
    pub factor: Matrix<Integer>,
    unit: i64,
    /// log₂ of ε.
    distortion: i64,
    /// With column i times 2^`shifts[i]`, this times `factor` is within 1/2 of the identity.
    inverse: Matrix<Integer>,
    shifts: Vec<i64>,
}

/// x·2^`shift`, to a few units in the last place.
pub(crate) fn scaled(x: &Integer, shift: i64) -> f64 {
    let (mantissa, own) = split(x);
    ldexp(mantissa, own + shift)
}

/// ln x, or −∞ unless x is positive.
pub(crate) fn logarithm(x: &Integer) -> f64 {
    let (mantissa, shift) = split(x);
    mantissa.max(0.0).ln() + shift as f64 * std::f64::consts::LN_2
}

impl Model {
    /// `gram` must be positive definite, and not empty.
    pub fn new(gram: &Matrix<Integer>, accuracy: Accuracy, control: &Control) -> Result<Self, Stop> {
        let exponents = Vectors::Gram(gram).exponents();
        let least = exponents.iter().copied().min().unwrap_or(0);
        let most = exponents.iter().copied().max().unwrap_or(0);
        let gap = |shortest: i64| if accuracy == Accuracy::Absolute { 2 * (most - shortest) } else { 0 };
        let mut precision = FIRST_PRECISION + gap(least) + gram.nrows() as i64 / 4;
        loop {
            let cholesky = Cholesky::new(Vectors::Gram(gram), precision, control)?.ok();
            let distortion = cholesky.as_ref().map_or(Ok(None), |found| distortion_bits(found, control))?;
            let (Some(cholesky), Some(distortion)) = (cholesky, distortion) else {
                precision *= 2;
                continue;
            };
            let (factor, unit) = cholesky.basis();
            let heights = (0..gram.nrows()).map(|k| factor[(k, k)].significant_bits() as i64 + unit);
            let missing = distortion + ACCURATE_BITS + gap(heights.min().unwrap_or(0));
            if missing <= 0 {
                let shifts = exponents.iter().map(|exponent| least - exponent - 2 * precision).collect();
                return Ok(Self { factor, unit, distortion, inverse: cholesky.inverse, shifts });
            }
            precision += missing + 8;
        }
    }

    pub fn rank(&self) -> usize {
        self.factor.nrows()
    }

    /// |b*ₖ|².
    pub fn norm(&self, k: usize) -> Integer {
        (&self.factor[(k, k)]).square()
    }

    /// ln|b*ₖ|².
    pub fn log_norms(&self) -> Vec<f64> {
        (0..self.rank()).map(|k| 2.0 * logarithm(&self.factor[(k, k)])).collect()
    }

    /// A value of the form in the model's units, and a bound on how far the two differ on any vector
    /// whose length in either is up to about that. See "The model of a search" in docs/proofs.md.
    pub fn measure(&self, value: &Integer) -> (Integer, Integer) {
        let length = value >> (2 * self.unit);
        let tolerance = (&length << (self.distortion + 1)) + Integer::from(2);
        (length, tolerance)
    }

    /// For the lattice of the diagonal block `levels`, in units of 2^`scale`: bounds on the lengths of
    /// its dual basis. See "The model of a search" in docs/proofs.md.
    pub fn dual_lengths(&self, levels: Range<usize>, scale: i64) -> Vec<f64> {
        let length = |i: usize| {
            let column = (i..levels.end).map(|j| scaled(&self.inverse[(j, i)], self.shifts[i] + scale));
            2.01 * column.map(|x| x * x).sum::<f64>().sqrt()
        };
        levels.clone().map(length).collect()
    }

    /// point += multiple·row.
    pub fn add_row(&self, point: &mut [Integer], multiple: &Integer, row: usize) {
        babai::add_multiple(point, multiple, &self.factor.row(row)[..=row]);
    }

    /// Babai's nearest plane: shortens `point` by the rows `levels`, and returns the multiples added.
    pub fn nearest_plane(
        &self,
        point: &mut [Integer],
        levels: Range<usize>,
        control: &Control,
    ) -> Result<Vec<Integer>, Stop> {
        babai::nearest_plane(&self.factor, point, levels, 0, control)
    }
}
