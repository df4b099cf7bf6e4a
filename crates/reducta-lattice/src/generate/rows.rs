//! A basis that is made row by row.

use std::ops::Range;

use reducta_arith::{Control, Integer, Matrix, Natural, Stop};

use super::GenerateError;

/// The rows of a generated basis, in order. Once the control stops, each is an error.
pub struct Rows<'a> {
    left: Range<usize>,
    ncols: usize,
    control: &'a Control,
    /// It is called once for each entry, row after row.
    entry: Box<dyn FnMut(usize, usize) -> Natural + 'a>,
}

impl<'a> Rows<'a> {
    pub(super) fn new(
        nrows: usize,
        ncols: usize,
        control: &'a Control,
        entry: impl FnMut(usize, usize) -> Natural + 'a,
    ) -> Self {
        Self { left: 0..nrows, ncols, control, entry: Box::new(entry) }
    }

    /// The length of a row.
    pub fn ncols(&self) -> usize {
        self.ncols
    }

    /// All the rows as a matrix, or as its `columns`.
    pub fn into_matrix(self, columns: bool) -> Result<Matrix<Integer>, GenerateError> {
        let (nrows, ncols, mut entries) = (self.len(), self.ncols, Vec::new());
        let bytes = (nrows * ncols) as u64 * size_of::<Integer>() as u64;
        entries.try_reserve_exact(nrows * ncols).map_err(|_| GenerateError::OutOfMemory { bytes })?;
        entries.resize(nrows * ncols, Integer::default());
        for (i, row) in self.enumerate() {
            for (j, entry) in row?.into_iter().enumerate() {
                entries[if columns { j * nrows + i } else { i * ncols + j }] = entry;
            }
        }
        Ok(if columns {
            Matrix::from_entries(ncols, nrows, entries)
        } else {
            Matrix::from_entries(nrows, ncols, entries)
        })
    }
}

impl Iterator for Rows<'_> {
    type Item = Result<Vec<Integer>, Stop>;

    fn next(&mut self) -> Option<Self::Item> {
        let i = self.left.next()?;
        Some(self.control.check().map(|()| (0..self.ncols).map(|j| (self.entry)(i, j).into()).collect()))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.left.size_hint()
    }
}

impl ExactSizeIterator for Rows<'_> {}
