//! The dense row-major matrix that every public function takes and returns.

use std::ops::{Index, IndexMut, Range};

/// A dense matrix, stored row by row. In a basis, each row is one vector.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Matrix<T> {
    nrows: usize,
    ncols: usize,
    entries: Vec<T>,
}

/// The rows given for a matrix differ in length.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("row {} has length {found}, but the first row has length {expected}", row + 1)]
#[non_exhaustive]
pub struct RaggedRows {
    /// The first row of another length, counted from 0.
    pub row: usize,
    /// The length of the first row.
    pub expected: usize,
    /// The length of that row.
    pub found: usize,
}

impl<T> Matrix<T> {
    /// Builds a matrix from its rows, converting each entry.
    ///
    /// ```
    /// # use reducta_arith::{Integer, Matrix};
    /// let basis = Matrix::<Integer>::from_rows([[1, 2], [3, 4]]).unwrap();
    /// assert_eq!(basis[(1, 0)], 3);
    /// ```
    pub fn from_rows<R>(rows: impl IntoIterator<Item = R>) -> Result<Self, RaggedRows>
    where
        R: IntoIterator<Item: Into<T>>,
    {
        let mut matrix = Self { nrows: 0, ncols: 0, entries: Vec::new() };
        for row in rows {
            let before = matrix.entries.len();
            matrix.entries.extend(row.into_iter().map(Into::into));
            let found = matrix.entries.len() - before;
            if matrix.nrows > 0 && found != matrix.ncols {
                return Err(RaggedRows { row: matrix.nrows, expected: matrix.ncols, found });
            }
            matrix.ncols = found;
            matrix.nrows += 1;
        }
        Ok(matrix)
    }

    /// Builds a matrix from its entries, row after row.
    ///
    /// # Panics
    /// If there are not `nrows * ncols` entries.
    pub fn from_entries(nrows: usize, ncols: usize, entries: Vec<T>) -> Self {
        assert_eq!(Some(entries.len()), nrows.checked_mul(ncols), "the entries do not fill the shape");
        Self { nrows, ncols, entries }
    }

    /// Builds a matrix by calling `entry(row, column)`, row after row.
    pub fn from_fn(nrows: usize, ncols: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        let mut entries = Vec::with_capacity(nrows * ncols);
        for i in 0..nrows {
            entries.extend((0..ncols).map(|j| entry(i, j)));
        }
        Self { nrows, ncols, entries }
    }

    /// The number of rows.
    pub fn nrows(&self) -> usize {
        self.nrows
    }

    /// The number of columns.
    pub fn ncols(&self) -> usize {
        self.ncols
    }

    /// Row `i`, counted from 0.
    pub fn row(&self, i: usize) -> &[T] {
        &self.entries[i * self.ncols..(i + 1) * self.ncols]
    }

    /// Row `i`, counted from 0, to change.
    pub fn row_mut(&mut self, i: usize) -> &mut [T] {
        &mut self.entries[i * self.ncols..(i + 1) * self.ncols]
    }

    /// The rows, in order.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[T]> + DoubleEndedIterator + Clone {
        (0..self.nrows).map(|i| self.row(i))
    }

    /// All entries, row after row.
    pub fn entries(&self) -> &[T] {
        &self.entries
    }

    /// All entries, row after row, to change.
    pub fn entries_mut(&mut self) -> &mut [T] {
        &mut self.entries
    }

    /// Gives up the entries, row after row.
    pub fn into_entries(self) -> Vec<T> {
        self.entries
    }

    /// Gives up the rows.
    pub fn into_rows(self) -> Vec<Vec<T>> {
        let mut entries = self.entries.into_iter();
        (0..self.nrows).map(|_| entries.by_ref().take(self.ncols).collect()).collect()
    }

    /// The matrix of `f(entry)`.
    pub fn map<U>(&self, f: impl FnMut(&T) -> U) -> Matrix<U> {
        Matrix { nrows: self.nrows, ncols: self.ncols, entries: self.entries.iter().map(f).collect() }
    }

    /// Exchanges rows `i` and `j`.
    pub fn swap_rows(&mut self, i: usize, j: usize) {
        if i != j {
            let (earlier, later) = self.entries.split_at_mut(i.max(j) * self.ncols);
            earlier[i.min(j) * self.ncols..][..self.ncols].swap_with_slice(&mut later[..self.ncols]);
        }
    }

    /// Removes the rows from `first` on, and returns them.
    pub fn split_off(&mut self, first: usize) -> Self {
        let entries = if first == 0 {
            std::mem::take(&mut self.entries)
        } else {
            self.entries.split_off(first * self.ncols)
        };
        Self { nrows: std::mem::replace(&mut self.nrows, first) - first, ncols: self.ncols, entries }
    }

    /// Puts the rows of `below` under those of `self`.
    ///
    /// # Panics
    /// If the numbers of columns differ.
    pub fn stack(mut self, below: Self) -> Self {
        assert_eq!(self.ncols, below.ncols, "stacked matrices need the same number of columns");
        if self.nrows == 0 {
            return below;
        }
        self.nrows += below.nrows;
        self.entries.extend(below.entries);
        self
    }
}

impl<T: Clone> Matrix<T> {
    /// The transpose.
    pub fn transpose(&self) -> Self {
        Self::from_fn(self.ncols, self.nrows, |i, j| self[(j, i)].clone())
    }

    /// A copy of the given rows and columns.
    pub fn submatrix(&self, rows: Range<usize>, columns: Range<usize>) -> Self {
        Self::from_fn(rows.len(), columns.len(), |i, j| self[(rows.start + i, columns.start + j)].clone())
    }

    /// A copy of the listed rows, in that order.
    pub fn select_rows(&self, rows: &[usize]) -> Self {
        Self::from_fn(rows.len(), self.ncols, |i, j| self[(rows[i], j)].clone())
    }
}

impl<T: From<u8>> Matrix<T> {
    /// The zero matrix.
    pub fn zeros(nrows: usize, ncols: usize) -> Self {
        Self::from_fn(nrows, ncols, |_, _| T::from(0))
    }

    /// The identity matrix with `n` rows.
    pub fn identity(n: usize) -> Self {
        Self::from_fn(n, n, |i, j| T::from(u8::from(i == j)))
    }
}

impl<T> Index<(usize, usize)> for Matrix<T> {
    type Output = T;

    fn index(&self, (row, column): (usize, usize)) -> &T {
        &self.row(row)[column]
    }
}

impl<T> IndexMut<(usize, usize)> for Matrix<T> {
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut T {
        &mut self.row_mut(row)[column]
    }
}
