//! A reduced basis or Gram matrix, in the shape that the user asks for.

use crate::{Entry, GramReduction, Integer, Matrix, Reduction, Stop};

/// A [`Reduction`] or a [`GramReduction`].
#[allow(missing_docs, reason = "the fields are those of the two")]
pub struct Reduced<T> {
    pub matrix: Matrix<T>,
    pub is_gram: bool,
    pub transform: Option<Matrix<Integer>>,
    pub rank: Option<usize>,
    pub stopped: Option<Stop>,
}

impl<T> From<Reduction<T>> for Reduced<T> {
    fn from(Reduction { basis, transform, rank, stopped, .. }: Reduction<T>) -> Self {
        Self { matrix: basis, is_gram: false, transform, rank, stopped }
    }
}

impl<T> From<GramReduction<T>> for Reduced<T> {
    fn from(GramReduction { gram, transform, rank, stopped, .. }: GramReduction<T>) -> Self {
        Self { matrix: gram, is_gram: true, transform, rank, stopped }
    }
}

impl<T: Entry> Reduced<T> {
    /// As `--drop-zero-rows` and `--columns` have it.
    pub fn arranged(mut self, drop_zero_rows: bool, columns: bool) -> Self {
        if drop_zero_rows {
            self.drop_zero_rows();
        }
        if columns {
            self.matrix = self.matrix.transpose();
            self.transform = self.transform.map(|transform| transform.transpose());
        }
        self
    }

    fn drop_zero_rows(&mut self) {
        let zero = T::from(0);
        let is_kept = |&i: &usize| self.matrix.row(i).iter().any(|entry| *entry != zero);
        let kept: Vec<_> = (0..self.matrix.nrows()).filter(is_kept).collect();
        self.matrix = self.matrix.select_rows(&kept);
        if self.is_gram {
            self.matrix = self.matrix.transpose().select_rows(&kept);
        }
        self.transform = self.transform.take().map(|transform| transform.select_rows(&kept));
    }
}
