//! A basis that is made row by row.

use std::ops::Range;

use reducta_arith::{Control, Integer, Natural, Stop};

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
