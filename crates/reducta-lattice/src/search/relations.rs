//! The relations between dependent generators, by which the coordinates of a vector are kept short.

use reducta_arith::{Control, Integer, Matrix};

use crate::error::LatticeError;
use crate::lll::{LllOptions, Shortener, reduce_rows};

#[derive(Clone, Debug)]
pub(super) struct Relations {
    /// The generators that take part in one.
    places: Vec<usize>,
    kernel: Shortener,
}

impl Relations {
    /// For independent relations, and coordinates about as long as those in `transform`. It is `None` if there
    /// are no relations.
    pub fn new(
        kernel: Matrix<Integer>,
        transform: &Matrix<Integer>,
        control: &Control,
    ) -> Result<Option<Self>, LatticeError> {
        // A zero generator has a relation of its own, but never a coefficient.
        let is_shared = |row: &&[Integer]| row.iter().filter(|x| **x != 0).count() > 1;
        let shared: Vec<&[Integer]> = kernel.rows().filter(is_shared).collect();
        if shared.is_empty() || transform.nrows() == 0 {
            return Ok(None);
        }
        let places: Vec<usize> =
            (0..kernel.ncols()).filter(|&j| shared.iter().any(|row| row[j] != 0)).collect();
        let rows = Matrix::from_fn(shared.len(), places.len(), |i, j| shared[i][places[j]].clone());
        let reduction = reduce_rows(rows, &LllOptions::default(), control)?;
        reduction.stopped.map_or(Ok(()), Err)?;
        Ok(Some(Self { places, kernel: Shortener::new(reduction.basis, transform, control)? }))
    }

    /// Adds a relation to `coordinates`. It runs even after a stop, as the vector is still to be shown.
    pub fn shorten(&self, coordinates: &mut [Integer]) {
        let mut row =
            Matrix::from_fn(1, self.places.len(), |_, j| std::mem::take(&mut coordinates[self.places[j]]));
        self.kernel.shorten(&mut row, &Control::new()).expect("nothing can stop it");
        self.places.iter().zip(row.into_entries()).for_each(|(&j, x)| coordinates[j] = x);
    }
}
