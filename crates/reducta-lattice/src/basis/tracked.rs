//! Rows under reduction, together with the transform that led to them.

use reducta_arith::product::multiply;
use reducta_arith::{Control, Integer, Matrix, Stop};

/// Every change is unimodular and all-or-nothing, so the rows always span the lattice they began with.
pub(crate) struct Basis {
    pub rows: Matrix<Integer>,
    transform: Tracking,
}

enum Tracking {
    Off,
    /// Kept apart, so that the first transform needs no product.
    Identity,
    Matrix(Matrix<Integer>),
}

impl Basis {
    pub fn new(rows: Matrix<Integer>, keep_transform: bool) -> Self {
        Self { rows, transform: if keep_transform { Tracking::Identity } else { Tracking::Off } }
    }

    pub fn keeps_transform(&self) -> bool {
        !matches!(self.transform, Tracking::Off)
    }

    /// The rows and, if it was kept, the transform.
    pub fn into_parts(mut self) -> (Matrix<Integer>, Option<Matrix<Integer>>) {
        let transform = self.transform_mut().map(|transform| transform.split_off(0));
        (self.rows, transform)
    }

    fn transform_mut(&mut self) -> Option<&mut Matrix<Integer>> {
        if let Tracking::Identity = self.transform {
            self.transform = Tracking::Matrix(Matrix::identity(self.rows.nrows()));
        }
        match &mut self.transform {
            Tracking::Matrix(transform) => Some(transform),
            _ => None,
        }
    }

    fn followed_by(&self, step: &Matrix<Integer>, control: &Control) -> Result<Tracking, Stop> {
        Ok(match &self.transform {
            Tracking::Off => Tracking::Off,
            Tracking::Identity => Tracking::Matrix(step.clone()),
            Tracking::Matrix(transform) => Tracking::Matrix(multiply(step, transform, control)?),
        })
    }

    /// rows ← step·rows, for a unimodular `step`.
    pub fn apply(&mut self, step: &Matrix<Integer>, control: &Control) -> Result<(), Stop> {
        let is_identity = step
            .rows()
            .enumerate()
            .all(|(i, row)| row.iter().enumerate().all(|(j, x)| *x == u8::from(i == j)));
        if !is_identity {
            (self.rows, self.transform) =
                (multiply(step, &self.rows, control)?, self.followed_by(step, control)?);
        }
        Ok(())
    }

    /// As [`apply`](Self::apply), given its result. It runs to the end even after a stop.
    pub fn replace(&mut self, rows: Matrix<Integer>, step: &Matrix<Integer>, control: &Control) {
        self.transform =
            self.followed_by(step, &Control::new().with_simd(control.simd())).expect("nothing can stop it");
        self.rows = rows;
    }

    /// Moves the zero rows to the front, keeps the order otherwise, and returns their number.
    pub fn put_zero_rows_first(&mut self) -> usize {
        let (mut order, others): (Vec<usize>, Vec<usize>) =
            (0..self.rows.nrows()).partition(|&i| self.rows.row(i).iter().all(|x| *x == 0));
        let count = order.len();
        order.extend(others);
        if !order.is_sorted() {
            if let Some(transform) = self.transform_mut() {
                *transform = transform.select_rows(&order);
            }
            self.rows = self.rows.select_rows(&order);
        }
        count
    }

    /// Lets `work` change the rows from `first` on, as a basis of their own.
    pub fn with_rows_from<T>(&mut self, first: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        if first == 0 {
            return work(self);
        }
        let transform = self
            .transform_mut()
            .map_or(Tracking::Off, |transform| Tracking::Matrix(transform.split_off(first)));
        let mut rest = Self { rows: self.rows.split_off(first), transform };
        let result = work(&mut rest);
        let (rows, transform) = rest.into_parts();
        self.rows = self.rows.split_off(0).stack(rows);
        if let (Some(own), Some(transform)) = (self.transform_mut(), transform) {
            *own = own.split_off(0).stack(transform);
        }
        result
    }
}
