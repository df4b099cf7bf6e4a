//! Exact products of integer matrices.
//!
//! Small entries take one product of doubles, and other dense factors go through [`DigitMatrix`]. Sparse or tiny ones, and those with a few entries far
//! longer than the rest, are multiplied entry by entry. An estimate of both times decides.

use malachite::base::num::arithmetic::traits::AddMulAssign;
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::logic::traits::SignificantBits;

use crate::digits::{DIGIT_BITS, DigitMatrix, Shape, bit_range, product_cost};
use crate::exact::BOUND_LIMIT;
use crate::float::{self, Mat};
use crate::parallel::map_indices;
use crate::{Control, Integer, Matrix, Stop};

/// The count and the lengths of the non-zero entries in a row or a column.
#[derive(Clone, Copy)]
struct Sizes {
    count: usize,
    limbs: usize,
    lowest: u64,
    highest: u64,
}

impl Default for Sizes {
    fn default() -> Self {
        Self { count: 0, limbs: 0, lowest: u64::MAX, highest: 0 }
    }
}

impl Sizes {
    #[inline]
    fn of(x: &Integer) -> Self {
        let limbs = x.unsigned_abs_ref().as_limbs_asc();
        bit_range(limbs).map_or_else(Self::default, |bits| Self {
            count: 1,
            limbs: limbs.len(),
            lowest: bits.start,
            highest: bits.end,
        })
    }

    #[inline]
    fn include(&mut self, other: Self) {
        (self.count, self.limbs) = (self.count + other.count, self.limbs + other.limbs);
        (self.lowest, self.highest) = (self.lowest.min(other.lowest), self.highest.max(other.highest));
    }

    fn digits(&self) -> usize {
        self.highest.saturating_sub(self.lowest).div_ceil(DIGIT_BITS as u64) as usize
    }
}

/// left·right.
///
/// # Panics
/// If the shapes do not match.
pub fn multiply(
    left: &Matrix<Integer>,
    right: &Matrix<Integer>,
    control: &Control,
) -> Result<Matrix<Integer>, Stop> {
    assert_eq!(left.ncols(), right.nrows(), "the shapes do not match");
    let (nrows, depth, ncols) = (left.nrows(), left.ncols(), right.ncols());
    if let Some(product) = in_doubles(left, right, control) {
        return Ok(product);
    }
    let sizes = |count: usize| vec![Sizes::default(); count];
    let (mut left_all, mut left_columns, mut right_rows, mut right_columns) =
        (Sizes::default(), sizes(depth), sizes(depth), sizes(ncols));
    for row in left.rows() {
        for (x, column) in row.iter().zip(&mut left_columns) {
            column.include(Sizes::of(x));
        }
    }
    left_columns.iter().for_each(|column| left_all.include(*column));
    for (row, sizes) in right.rows().zip(&mut right_rows) {
        for (x, column) in row.iter().zip(&mut right_columns) {
            let own = Sizes::of(x);
            sizes.include(own);
            column.include(own);
        }
    }
    let by_entries: f64 = left_columns.iter().zip(&right_rows).map(|(a, b)| entrywise_cost(a, b)).sum();
    let shape = Shape {
        nrows,
        depth,
        left_digits: left_all.digits(),
        right_digits: right_columns.iter().map(Sizes::digits).collect(),
    };
    let right_digits: usize = shape.right_digits.iter().sum();
    let converted = nrows
        * (depth * (shape.left_digits + 4) + ncols * (shape.left_digits + 8) + right_digits)
        + depth * right_digits;
    if by_entries < 2.0 * converted as f64 + product_cost(&shape) {
        return entrywise(left, right, by_entries as usize, control);
    }
    Ok(DigitMatrix::exactly(left).multiply(&DigitMatrix::exactly(right), control)?.to_integers(|_, _| 0))
}

/// One product of doubles, if the entries are so small that it is exact.
fn in_doubles(left: &Matrix<Integer>, right: &Matrix<Integer>, control: &Control) -> Option<Matrix<Integer>> {
    let convert = |matrix: &Matrix<Integer>| {
        let mut doubles = Mat::zeros(matrix.nrows(), matrix.ncols());
        for (i, row) in matrix.rows().enumerate() {
            for (double, x) in doubles.row_mut(i).iter_mut().zip(row) {
                *double = i64::try_from(x).ok()? as f64;
            }
        }
        Some(doubles)
    };
    // A larger product could not be stopped in time.
    if left.nrows() * left.ncols() * right.ncols() > 1 << 32
        || i64::try_from(right.entries().first()?).is_err()
    {
        return None;
    }
    let (right, left) = (convert(right)?, convert(left)?);
    let maxima: Vec<f64> =
        (0..right.nrows()).map(|k| right.row(k).iter().fold(1.0, |most, x| x.abs().max(most))).collect();
    let bound = |i: usize| left.row(i).iter().zip(&maxima).map(|(x, most)| x.abs() * most).sum::<f64>();
    (0..left.nrows()).all(|i| bound(i) < BOUND_LIMIT).then(|| {
        let product = float::product(control.simd(), left.view(), right.view());
        Matrix::from_fn(left.nrows(), right.ncols(), |i, j| Integer::from(product[(i, j)] as i64))
    })
}

/// The rough nanoseconds to multiply each entry of one list by each of another. An untuned estimate, which
/// affects `bench/lll.py`.
fn entrywise_cost(a: &Sizes, b: &Sizes) -> f64 {
    let shorter = (a.limbs / a.count.max(1)).min(b.limbs / b.count.max(1));
    let speedup = if shorter > 30 { (shorter as f64 / 30.0).powf(0.65) } else { 1.0 };
    15.0 * (a.count * b.count) as f64 + a.limbs as f64 * b.limbs as f64 / speedup
}

fn entrywise(
    left: &Matrix<Integer>,
    right: &Matrix<Integer>,
    work: usize,
    control: &Control,
) -> Result<Matrix<Integer>, Stop> {
    let is_slow = work > 1_000_000;
    let support: Vec<Vec<usize>> =
        right.rows().map(|row| (0..row.len()).filter(|&j| row[j] != 0).collect()).collect();
    let rows = map_indices(left.nrows(), work, |i| {
        let mut sums = vec![Integer::ZERO; right.ncols()];
        for (k, factor) in left.row(i).iter().enumerate().filter(|(_, x)| **x != 0) {
            for (done, &j) in support[k].iter().enumerate() {
                if is_slow && (done == 0 || factor.significant_bits() > 1 << 14) {
                    control.check()?;
                }
                sums[j].add_mul_assign(factor, &right[(k, j)]);
            }
        }
        Ok(sums)
    });
    let mut entries = Vec::with_capacity(left.nrows() * right.ncols());
    for row in rows {
        entries.extend(row?);
    }
    Ok(Matrix::from_entries(left.nrows(), right.ncols(), entries))
}

/// rows·rowsᵀ.
pub fn gram(rows: &Matrix<Integer>, control: &Control) -> Result<Matrix<Integer>, Stop> {
    multiply(rows, &rows.transpose(), control)
}

/// transform·form·transformᵀ.
pub fn congruence(
    transform: &Matrix<Integer>,
    form: &Matrix<Integer>,
    control: &Control,
) -> Result<Matrix<Integer>, Stop> {
    multiply(&multiply(transform, form, control)?, &transform.transpose(), control)
}
