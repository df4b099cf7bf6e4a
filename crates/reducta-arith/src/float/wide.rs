//! Vectors of doubles with an exponent for each entry: the leading bits of an integer matrix.

use super::{Mat, exponent, split};
use crate::simd::{LINE, Simd, padded};
use crate::{Integer, Matrix, vectorize};

/// Entries this many bits below the largest of their vector are dropped, to keep clear of subnormals.
const FLUSH_BITS: i64 = 300;
/// The exponent of a vector that is zero.
const ZERO: i64 = i64::MIN / 4;

/// Coordinate c of vector i is `mantissas[(c, i)]`·2^`shifts[c·padded + i]`.
#[derive(Clone, Debug)]
pub struct WideVectors {
    pub(crate) mantissas: Mat,
    pub(crate) shifts: Vec<i64>,
}

impl WideVectors {
    /// The rows of a matrix, each entry to a relative error of 2^−52.
    pub fn from_rows(rows: &Matrix<Integer>) -> Self {
        let stride = padded(rows.nrows());
        let mut shifts = vec![0; rows.ncols() * stride];
        let mut mantissas = Mat::zeros(rows.ncols(), rows.nrows());
        // A line of rows at a time, so that both sides are walked in order.
        for first in (0..rows.nrows()).step_by(LINE) {
            for c in 0..rows.ncols() {
                for i in first..rows.nrows().min(first + LINE) {
                    (mantissas[(c, i)], shifts[c * stride + i]) = split(&rows[(i, c)]);
                }
            }
        }
        Self { mantissas, shifts }
    }

    /// The number of vectors.
    pub fn count(&self) -> usize {
        self.mantissas.ncols()
    }

    /// The number of coordinates.
    pub fn dimension(&self) -> usize {
        self.mantissas.nrows()
    }

    /// The bit length of coordinate `c` of vector `i`, to within one, unless it is zero.
    pub fn magnitude(&self, i: usize, c: usize) -> Option<i64> {
        let mantissa = self.mantissas[(c, i)];
        (mantissa != 0.0).then(|| exponent(mantissa) + self.shifts[c * padded(self.count()) + i])
    }

    /// Multiplies coordinate c by 2^`weights[c]`, and divides vector i by the 2^eᵢ that puts its
    /// largest entry in [1/2, 1). Returns the vectors as columns, and the eᵢ.
    pub fn normalized(&self, simd: Simd, weights: &[i64]) -> (Mat, Vec<i64>) {
        vectorize!(simd, |_| self.normalize(weights))
    }

    #[inline(always)]
    fn normalize(&self, weights: &[i64]) -> (Mat, Vec<i64>) {
        let stride = padded(self.count());
        let coordinate = |c: usize| {
            self.mantissas.lines(c).as_flattened().iter().zip(&self.shifts[c * stride..][..stride])
        };
        let mut tops = vec![ZERO; stride];
        for (c, &weight) in weights.iter().enumerate() {
            for (top, (&mantissa, &shift)) in tops.iter_mut().zip(coordinate(c)) {
                *top = (*top).max(if mantissa == 0.0 { ZERO } else { exponent(mantissa) + shift + weight });
            }
        }
        let mut columns = Mat::zeros(self.dimension(), self.count());
        for (c, &weight) in weights.iter().enumerate() {
            let targets = columns.lines_mut(c).as_flattened_mut().iter_mut().zip(&tops);
            for ((target, &top), (&mantissa, &shift)) in targets.zip(coordinate(c)) {
                let change = shift + weight - top;
                let moved = f64::from_bits(mantissa.to_bits().wrapping_add((change as u64) << 52));
                *target =
                    if mantissa == 0.0 || exponent(mantissa) + change < -FLUSH_BITS { 0.0 } else { moved };
            }
        }
        tops.truncate(self.count());
        (columns, tops)
    }
}
