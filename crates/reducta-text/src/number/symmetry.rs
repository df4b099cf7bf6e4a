//! Gram matrices that were computed in floating point.

use malachite::base::num::arithmetic::traits::{Abs, CheckedLogBase, Pow, Reciprocal, Square};
use reducta_arith::{Integer, Matrix, Natural, Rational};

use super::NumberMatrix;
use crate::Note;

/// The bits of a double that survive a product or an inverse of moderate condition.
const DOUBLE_BITS: u64 = 40;
/// The bits in which two floats of single precision agree if they differ in the last.
const SINGLE_BITS: u64 = 22;
/// A difference in the last digit is taken for a slip, unless this many digits come before it.
const LEAST_DIGITS: u64 = 5;

impl NumberMatrix {
    /// Replaces a matrix that is symmetric only up to rounding by its mean with its transpose, and returns a
    /// note if it did. Any other matrix is left as it is.
    ///
    /// Two entries at (i, j) and (j, i) differ by rounding if they are decimals, not both integers, and if
    /// their difference is small. With s² the product of the diagonal entries i and j, it must be at most
    /// 2⁻⁴⁰·s, or at most 2⁻²² of the entry, or one unit of their last digit and at most 10⁻⁵·s.
    ///
    /// ```
    /// # use reducta_text::read_matrix;
    /// let mut gram = read_matrix("2 0.30000000000000004\n0.3 2")?.matrix;
    /// assert!(gram.symmetrise_rounded().is_some());
    /// assert_eq!(gram, gram.transpose());
    /// # Ok::<(), reducta_text::ReadError>(())
    /// ```
    pub fn symmetrise_rounded(&mut self) -> Option<Note> {
        let Self::Rationals(gram) = self else { return None };
        if gram.nrows() != gram.ncols() {
            return None;
        }
        let mut unequal = Vec::new();
        for (i, j) in (0..gram.nrows()).flat_map(|i| (0..i).map(move |j| (i, j))) {
            if gram[(i, j)] != gram[(j, i)] {
                unequal.push(differ_by_rounding(gram, i, j).then_some((i, j))?);
            }
        }
        for &(i, j) in &unequal {
            let mean = (&gram[(i, j)] + &gram[(j, i)]) >> 1u8;
            (gram[(i, j)], gram[(j, i)]) = (mean.clone(), mean);
        }
        if let Ok(integers) = gram.entries().iter().map(Integer::try_from).collect() {
            *self = Self::Integers(Matrix::from_entries(gram.nrows(), gram.ncols(), integers));
        }
        (!unequal.is_empty()).then_some(Note::Symmetrised)
    }
}

fn differ_by_rounding(gram: &Matrix<Rational>, i: usize, j: usize) -> bool {
    let (a, b) = (&gram[(i, j)], &gram[(j, i)]);
    let (Some(a_places), Some(b_places)) = (decimal_places(a), decimal_places(b)) else { return false };
    let places = a_places.max(b_places);
    let (difference, squared_scale) = ((a - b).abs(), (&gram[(i, i)] * &gram[(j, j)]).abs());
    let ten_to = |power: u64| Rational::from(10u8).pow(power);
    places > 0
        && ((&difference << DOUBLE_BITS).square() <= squared_scale
            || &difference << SINGLE_BITS <= a.abs()
            || difference == ten_to(places).reciprocal()
                && (difference * ten_to(LEAST_DIGITS)).square() <= squared_scale)
}

/// The digits after the point, if they end.
fn decimal_places(x: &Rational) -> Option<u64> {
    let twos = x.denominator_ref().trailing_zeros()?;
    let fives = (x.denominator_ref() >> twos).checked_log_base(&Natural::from(5u8))?;
    Some(twos.max(fives))
}
