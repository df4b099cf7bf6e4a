//! Exact products of integer matrices.
//!
//! Small entries take one product of doubles, and other dense factors go through [`DigitMatrix`]. Sparse or tiny ones, and those with a few entries far
//! longer than the rest, are multiplied entry by entry. An estimate of both times decides.

use std::ops::Range;

use malachite::base::num::arithmetic::traits::AddMulAssign;
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::logic::traits::SignificantBits;

use crate::digits::{DIGIT_BITS, DigitMatrix, Shape, bit_range, product_cost};
use crate::exact::BOUND_LIMIT;
use crate::float::{self, Mat};
use crate::limbs::{bits, from_word, to_word};
use crate::parallel::map_indices;
use crate::{Control, Integer, Matrix, Stop};

/// The bits of the right factor that are converted at a time. A limit on memory, and not tuned.
const GROUP_BITS: u64 = 1 << 25;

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
    multiply_scaled(&DigitMatrix::exactly(left), &vec![0; nrows], right, &vec![0; depth], control)
}

/// 2^`after`·left·2^−`before`·right, with the powers as diagonal matrices. It must be integral.
///
/// The columns go through in groups, so that a long `right` is never held in digits as a whole.
pub fn multiply_scaled(
    left: &DigitMatrix,
    after: &[i64],
    right: &Matrix<Integer>,
    before: &[i64],
    control: &Control,
) -> Result<Matrix<Integer>, Stop> {
    let shifts: Vec<i64> = before.iter().map(|shift| -shift).collect();
    let part = |columns: Range<usize>| {
        let product =
            left.multiply(&DigitMatrix::from_columns(right, columns, &shifts, &|_| i64::MIN), control)?;
        Ok(product.to_integers(|i, _| after[i]))
    };
    let (ncols, bits) = (right.ncols(), right.entries().iter().map(bits).sum::<u64>());
    let groups = (bits / GROUP_BITS.max(2 * left.bits())).min(ncols as u64) as usize;
    if groups < 2 {
        return part(0..ncols);
    }
    let mut product = Matrix::zeros(after.len(), ncols);
    for group in 0..groups {
        let columns = group * ncols / groups..(group + 1) * ncols / groups;
        let mut part = part(columns.clone())?;
        (0..after.len()).for_each(|i| product.row_mut(i)[columns.clone()].swap_with_slice(part.row_mut(i)));
    }
    Ok(product)
}

/// One product of doubles, if the entries are so small that it is exact.
fn in_doubles(left: &Matrix<Integer>, right: &Matrix<Integer>, control: &Control) -> Option<Matrix<Integer>> {
    let convert = |matrix: &Matrix<Integer>| {
        let mut doubles = Mat::zeros(matrix.nrows(), matrix.ncols());
        for (i, row) in matrix.rows().enumerate() {
            for (double, x) in doubles.row_mut(i).iter_mut().zip(row) {
                *double = to_word(x)? as f64;
            }
        }
        Some(doubles)
    };
    // A larger product could not be stopped in time.
    if left.nrows() * left.ncols() * right.ncols() > 1 << 32
        || right.entries().iter().step_by(61).any(|x| to_word(x).is_none())
    {
        return None;
    }
    let (right, left) = (convert(right)?, convert(left)?);
    let largest =
        |row: &[f64]| f64::from_bits(row.iter().fold(1f64.to_bits(), |most, x| x.abs().to_bits().max(most)));
    let maxima: Vec<f64> = (0..right.nrows()).map(|k| largest(right.row(k))).collect();
    let bound = |i: usize| left.row(i).iter().zip(&maxima).map(|(x, most)| x.abs() * most).sum::<f64>();
    (0..left.nrows()).all(|i| bound(i) < BOUND_LIMIT).then(|| {
        let product = float::product(control.simd(), left.view(), right.view());
        Matrix::from_fn(left.nrows(), right.ncols(), |i, j| from_word(product[(i, j)] as i64))
    })
}

/// The rough nanoseconds to multiply each entry of one list by each of another.
fn entrywise_cost(a: &Sizes, b: &Sizes) -> f64 {
    let mean = |sizes: &Sizes| sizes.limbs.div_ceil(sizes.count.max(1));
    (a.count * b.count) as f64 * multiplication_nanos(mean(a), mean(b))
}

/// The rough nanoseconds to add a product of two integers with so many limbs. Fitted to malachite on Zen 3.
pub(crate) fn multiplication_nanos(a: usize, b: usize) -> f64 {
    let shorter = a.min(b);
    let speedup = if shorter > 30 { (shorter as f64 / 30.0).powf(0.6) } else { 1.0 };
    (if a + b > 2 { 40.0 } else { 15.0 }) + 1.2 * a as f64 * b as f64 / speedup + (a + b) as f64
}

pub(crate) fn entrywise(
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
