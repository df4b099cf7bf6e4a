//! Rows under reduction, together with the transform that led to them.

use reducta_arith::limbs::bits;
use reducta_arith::product::multiply;
use reducta_arith::{Control, Integer, Matrix, Stop};

/// Every change is unimodular and all-or-nothing, so the rows always span the lattice they began with.
pub(crate) struct Basis {
    pub rows: Matrix<Integer>,
    transform: Tracking,
}

/// Multiplies a matrix by a step.
type Product<'a> = dyn Fn(&Matrix<Integer>) -> Result<Matrix<Integer>, Stop> + 'a;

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

    /// Rows that this transform, if it is kept, has led to.
    pub fn resume(rows: Matrix<Integer>, transform: Option<Matrix<Integer>>) -> Self {
        Self { rows, transform: transform.map_or(Tracking::Off, Tracking::Matrix) }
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

    /// rows ← step·rows, for a unimodular `step`. A row that the step only moves is not copied.
    pub fn apply(&mut self, step: &Matrix<Integer>, control: &Control) -> Result<(), Stop> {
        let sources: Vec<Option<usize>> = step.rows().map(place_of_unit).collect();
        if sources.iter().enumerate().all(|(i, source)| *source == Some(i)) {
            return Ok(());
        }
        let mixed: Vec<usize> = (0..step.nrows()).filter(|&i| sources[i].is_none()).collect();
        if mixed.len() > step.nrows() * 3 / 4 {
            return self.apply_as(&|matrix| multiply(step, matrix, control), &|| step.clone());
        }
        let mut products = multiply(&step.select_rows(&mixed), &self.rows, control)?;
        self.transform = self.followed_by(step, control)?;
        // The rows of a unimodular matrix differ, so each source is named once.
        let mut order = vec![0; sources.len()];
        let mut unused: Vec<usize> = (0..sources.len()).collect();
        sources.iter().flatten().for_each(|&source| unused[source] = usize::MAX);
        unused.retain(|&row| row != usize::MAX);
        for (k, (&i, &slot)) in mixed.iter().zip(&unused).enumerate() {
            self.rows.row_mut(slot).swap_with_slice(products.row_mut(k));
            order[i] = slot;
        }
        order.iter_mut().zip(sources).for_each(|(slot, source)| *slot = source.unwrap_or(*slot));
        permute_rows(&mut self.rows, &order);
        Ok(())
    }

    /// [`apply`](Self::apply) for a step in any form. It is given by its product with a matrix, and as `integers`.
    pub fn apply_as(
        &mut self,
        times: &Product<'_>,
        integers: &dyn Fn() -> Matrix<Integer>,
    ) -> Result<(), Stop> {
        let transform = match &self.transform {
            Tracking::Off => Tracking::Off,
            Tracking::Identity => Tracking::Matrix(integers()),
            Tracking::Matrix(transform) => Tracking::Matrix(times(transform)?),
        };
        (self.rows, self.transform) = (times(&self.rows)?, transform);
        Ok(())
    }

    /// As [`apply`](Self::apply), given its result. It runs to the end even after a stop.
    /// The `step` is needed only if the transform is kept.
    pub fn replace(&mut self, rows: Matrix<Integer>, step: Option<Matrix<Integer>>, control: &Control) {
        if self.keeps_transform() {
            let (step, control) =
                (step.expect("the transform is kept"), Control::new().with_simd(control.simd()));
            self.transform = self.followed_by(&step, &control).expect("nothing can stop it");
        }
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
                permute_rows(transform, &order);
            }
            permute_rows(&mut self.rows, &order);
        }
        count
    }

    /// Removes the zero rows. The transform must not be kept.
    pub fn drop_zero_rows(&mut self) {
        debug_assert!(!self.keeps_transform());
        let zeros = self.put_zero_rows_first();
        self.rows = self.rows.split_off(zeros);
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

/// Where `row` is 1, if it is zero elsewhere.
fn place_of_unit(row: &[Integer]) -> Option<usize> {
    let place = row.iter().position(|x| bits(x) > 0)?;
    (row[place] == 1u8 && row[place + 1..].iter().all(|x| bits(x) == 0)).then_some(place)
}

/// Moves row `order[i]` to place i, with no copy.
fn permute_rows(matrix: &mut Matrix<Integer>, order: &[usize]) {
    let mut is_placed = vec![false; order.len()];
    for start in 0..order.len() {
        let mut i = start;
        while !std::mem::replace(&mut is_placed[i], true) && order[i] != start {
            matrix.swap_rows(i, order[i]);
            i = order[i];
        }
    }
}
