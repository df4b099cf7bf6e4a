//! A matrix of doubles laid out for SIMD, and views of its blocks.

use std::ops::{Index, IndexMut, Range};

use crate::simd::{LINE, Line, filled, padded};

/// A row-major matrix of doubles. Each row starts on a cache line and is padded with zeros to the next.
#[derive(Debug, Default)]
pub struct Mat {
    nrows: usize,
    ncols: usize,
    stride: usize,
    /// Where the first aligned element of `data` is.
    origin: usize,
    data: Vec<f64>,
}

/// A block of a [`Mat`], or its transpose.
#[derive(Clone, Copy, Debug)]
pub struct View<'a> {
    pub(super) data: &'a [f64],
    pub(super) nrows: usize,
    pub(super) ncols: usize,
    pub(super) row_step: usize,
    pub(super) column_step: usize,
}

/// A block of a [`Mat`] to change. Kernels write whole lines, so it includes the padding.
#[derive(Debug)]
pub struct ViewMut<'a> {
    pub(super) data: &'a mut [f64],
    pub(super) nrows: usize,
    pub(super) ncols: usize,
    pub(super) stride: usize,
}

impl Mat {
    /// The zero matrix.
    pub fn zeros(nrows: usize, ncols: usize) -> Self {
        // A multiple of 512 bytes would map a whole column to a few cache sets.
        let stride = padded(ncols) + if padded(ncols).is_multiple_of(64) { LINE } else { 0 };
        let data = filled(0.0, nrows * stride + LINE);
        let origin = (data.as_ptr().addr() / size_of::<f64>()).wrapping_neg() % LINE;
        Self { nrows, ncols, stride, origin, data }
    }

    /// The identity matrix.
    pub fn identity(n: usize) -> Self {
        let mut matrix = Self::zeros(n, n);
        (0..n).for_each(|i| matrix[(i, i)] = 1.0);
        matrix
    }

    /// The matrix of `entry(row, column)`.
    #[inline(always)]
    pub fn from_fn(nrows: usize, ncols: usize, mut entry: impl FnMut(usize, usize) -> f64) -> Self {
        let mut matrix = Self::zeros(nrows, ncols);
        for i in 0..nrows {
            for (j, x) in matrix.row_mut(i).iter_mut().enumerate() {
                *x = entry(i, j);
            }
        }
        matrix
    }

    /// The number of rows.
    #[inline(always)]
    pub fn nrows(&self) -> usize {
        self.nrows
    }

    /// The number of columns.
    #[inline(always)]
    pub fn ncols(&self) -> usize {
        self.ncols
    }

    /// Row `i`.
    #[inline(always)]
    pub fn row(&self, i: usize) -> &[f64] {
        &self.data[self.origin + i * self.stride..][..self.ncols]
    }

    /// Row `i`, to change.
    #[inline(always)]
    pub fn row_mut(&mut self, i: usize) -> &mut [f64] {
        &mut self.data[self.origin + i * self.stride..][..self.ncols]
    }

    /// Row `i` with its padding.
    #[inline(always)]
    pub fn lines(&self, i: usize) -> &[Line] {
        self.data[self.origin + i * self.stride..][..padded(self.ncols)].as_chunks().0
    }

    /// Row `i` with its padding, which must stay zero.
    #[inline(always)]
    pub fn lines_mut(&mut self, i: usize) -> &mut [Line] {
        self.data[self.origin + i * self.stride..][..padded(self.ncols)].as_chunks_mut().0
    }

    /// The whole matrix.
    pub fn view(&self) -> View<'_> {
        self.block(0..self.nrows, 0..self.ncols)
    }

    /// The whole matrix, to change.
    pub fn view_mut(&mut self) -> ViewMut<'_> {
        self.block_mut(0..self.nrows, 0..self.ncols)
    }

    /// A block.
    pub fn block(&self, rows: Range<usize>, columns: Range<usize>) -> View<'_> {
        let data = &self.data[self.span(&rows, &columns)];
        View { data, nrows: rows.len(), ncols: columns.len(), row_step: self.stride, column_step: 1 }
    }

    /// A block to change. Its columns must start on a line, and end on one or with the matrix.
    pub fn block_mut(&mut self, rows: Range<usize>, columns: Range<usize>) -> ViewMut<'_> {
        assert!(
            columns.start.is_multiple_of(LINE)
                && (columns.end.is_multiple_of(LINE) || columns.end == self.ncols)
        );
        let span = self.span(&rows, &columns);
        ViewMut { data: &mut self.data[span], nrows: rows.len(), ncols: columns.len(), stride: self.stride }
    }

    /// Row `i` as a matrix of this shape, whose rows are each padded to whole lines.
    pub fn folded(&self, i: usize, nrows: usize, ncols: usize) -> View<'_> {
        let data = &self.lines(i).as_flattened()[..nrows * padded(ncols)];
        View { data, nrows, ncols, row_step: padded(ncols), column_step: 1 }
    }

    /// [`folded`](Self::folded), to change.
    pub fn folded_mut(&mut self, i: usize, nrows: usize, ncols: usize) -> ViewMut<'_> {
        let data = &mut self.lines_mut(i).as_flattened_mut()[..nrows * padded(ncols)];
        ViewMut { data, nrows, ncols, stride: padded(ncols) }
    }

    fn span(&self, rows: &Range<usize>, columns: &Range<usize>) -> Range<usize> {
        assert!(rows.end <= self.nrows && columns.end <= self.ncols, "the block is outside the matrix");
        let end = self.origin + rows.end * self.stride;
        (self.origin + rows.start * self.stride + columns.start).min(end)..end
    }

    /// Copies `source` in, with its top left corner at (`row`, `column`).
    pub fn paste(&mut self, row: usize, column: usize, source: View<'_>) {
        assert!(row + source.nrows <= self.nrows, "the block is outside the matrix");
        if source.column_step == 1 {
            for i in 0..source.nrows {
                self.row_mut(row + i)[column..column + source.ncols].copy_from_slice(source.row(i));
            }
            return;
        }
        // A strip at a time, so that each line of the source is fetched once.
        for first in (0..source.ncols).step_by(8 * LINE) {
            for i in 0..source.nrows {
                let target = &mut self.row_mut(row + i)[column..][first..source.ncols.min(first + 8 * LINE)];
                target.iter_mut().zip(first..).for_each(|(x, j)| *x = source.at(i, j));
            }
        }
    }

    /// The greatest size of an entry in each column; not a number where one is not.
    #[inline(always)]
    pub fn column_maxima(&self) -> Vec<f64> {
        // Sizes order as their bit patterns do, with NaN above all.
        self.fold_columns(|most, x| f64::from_bits(most.to_bits().max(x.abs().to_bits())))
    }

    /// Folds each column from the top, starting with 0.
    #[inline(always)]
    pub fn fold_columns(&self, step: impl Fn(f64, f64) -> f64) -> Vec<f64> {
        let mut folded = filled(0.0, padded(self.ncols));
        for i in 0..self.nrows {
            for (total, &x) in folded.iter_mut().zip(self.lines(i).as_flattened()) {
                *total = step(*total, x);
            }
        }
        folded.truncate(self.ncols);
        folded
    }

    /// Multiplies column j by `factors[j]`.
    #[inline(always)]
    pub fn scale_columns(&mut self, factors: &[f64]) {
        for i in 0..self.nrows {
            for (x, factor) in self.row_mut(i).iter_mut().zip(factors) {
                *x *= factor;
            }
        }
    }
}

impl Clone for Mat {
    fn clone(&self) -> Self {
        self.view().to_mat()
    }
}

impl Index<(usize, usize)> for Mat {
    type Output = f64;

    #[inline(always)]
    fn index(&self, (i, j): (usize, usize)) -> &f64 {
        debug_assert!(i < self.nrows && j < self.ncols);
        &self.data[self.origin + i * self.stride + j]
    }
}

impl IndexMut<(usize, usize)> for Mat {
    #[inline(always)]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut f64 {
        debug_assert!(i < self.nrows && j < self.ncols);
        &mut self.data[self.origin + i * self.stride + j]
    }
}

impl<'a> View<'a> {
    /// The number of rows.
    pub fn nrows(&self) -> usize {
        self.nrows
    }

    /// The number of columns.
    pub fn ncols(&self) -> usize {
        self.ncols
    }

    /// The transpose, without a copy.
    pub fn transposed(self) -> Self {
        let Self { data, nrows, ncols, row_step, column_step } = self;
        Self { data, nrows: ncols, ncols: nrows, row_step: column_step, column_step: row_step }
    }

    /// A copy.
    pub fn to_mat(self) -> Mat {
        let mut matrix = Mat::zeros(self.nrows, self.ncols);
        matrix.paste(0, 0, self);
        matrix
    }

    #[inline(always)]
    pub(super) fn at(&self, i: usize, j: usize) -> f64 {
        self.data[i * self.row_step + j * self.column_step]
    }

    #[inline(always)]
    fn row(&self, i: usize) -> &'a [f64] {
        if self.ncols == 0 { &[] } else { &self.data[i * self.row_step..][..self.ncols] }
    }

    pub(super) fn split_rows(self, at: usize) -> (Self, Self) {
        (
            Self { nrows: at, ..self },
            Self { data: &self.data[at * self.row_step..], nrows: self.nrows - at, ..self },
        )
    }
}

impl ViewMut<'_> {
    pub(super) fn split_rows(self, at: usize) -> (Self, Self) {
        let Self { data, nrows, ncols, stride } = self;
        let (top, bottom) = data.split_at_mut(at * stride);
        (
            Self { data: top, nrows: at, ncols, stride },
            Self { data: bottom, nrows: nrows - at, ncols, stride },
        )
    }
}
