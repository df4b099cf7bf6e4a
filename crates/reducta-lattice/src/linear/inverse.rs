//! The inverse of a unimodular matrix.

use malachite::base::num::arithmetic::traits::ShrRound;
use malachite::base::num::conversion::traits::WrappingFrom;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode;
use reducta_arith::product::multiply;
use reducta_arith::{Control, Integer, Matrix, Stop};

/// The inverse of a transform, or `None` unless it is square with a determinant of ±1.
///
/// It inverts modulo 2⁶⁴, and doubles the bits by Newton's method until the product is the identity.
pub fn inverse_transform(
    transform: &Matrix<Integer>,
    control: &Control,
) -> Result<Option<Matrix<Integer>>, Stop> {
    let n = transform.nrows();
    let Some(mut inverse) = inverse_in_words(transform, control)? else { return Ok(None) };
    // Hadamard's bound on a minor.
    let row_bits = |row: &[Integer]| row.iter().map(SignificantBits::significant_bits).max().unwrap_or(0);
    let enough: u64 = transform.rows().map(|row| row_bits(row) + n.significant_bits()).sum();
    let mut bits = 64;
    loop {
        let mut residual = multiply(transform, &inverse, control)?;
        (0..n).for_each(|i| residual[(i, i)] -= Integer::from(1));
        if residual.entries().iter().all(|x| *x == 0) {
            return Ok(Some(inverse));
        }
        if bits > enough + 1 {
            return Ok(None);
        }
        bits *= 2;
        let correction = multiply(&inverse, &residual, control)?;
        for (x, correction) in inverse.entries_mut().iter_mut().zip(correction.into_entries()) {
            *x -= correction;
            *x -= (&*x).shr_round(bits, RoundingMode::Nearest).0 << bits;
        }
    }
}

/// Gauss–Jordan elimination modulo 2⁶⁴, where the odd numbers are the units.
fn inverse_in_words(matrix: &Matrix<Integer>, control: &Control) -> Result<Option<Matrix<Integer>>, Stop> {
    let n = matrix.nrows();
    if n != matrix.ncols() {
        return Ok(None);
    }
    let entry =
        |i: usize, j: usize| if j < n { i64::wrapping_from(&matrix[(i, j)]) } else { i64::from(j - n == i) };
    let mut rows = Matrix::from_fn(n, 2 * n, entry);
    for k in 0..n {
        control.check()?;
        let Some(odd) = (k..n).find(|&i| rows[(i, k)] & 1 == 1) else { return Ok(None) };
        rows.swap_rows(k, odd);
        let pivot = rows[(k, k)];
        let reciprocal = (0..5).fold(pivot, |x, _| x.wrapping_mul(2i64.wrapping_sub(pivot.wrapping_mul(x))));
        let source: Vec<i64> = rows.row(k).iter().map(|x| x.wrapping_mul(reciprocal)).collect();
        for i in 0..n {
            let multiple = rows[(i, k)].wrapping_sub(i64::from(i == k));
            for (x, source) in rows.row_mut(i).iter_mut().zip(&source) {
                *x = x.wrapping_sub(multiple.wrapping_mul(*source));
            }
        }
    }
    Ok(Some(Matrix::from_fn(n, n, |i, j| Integer::from(rows[(i, n + j)]))))
}
