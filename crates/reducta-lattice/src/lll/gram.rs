//! Reduction of a Gram matrix: the engine runs on its Cholesky factor, and the certificate on itself.
//!
//! A singular form G has no such factor, so 2ᵏ·G + I stands in for it, with k rising until the kernel
//! has come out as zero rows. Where the factorisation breaks down, the vector at fault is evaluated
//! exactly, so "indefinite" is proved too.

use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::product::{congruence, multiply};
use reducta_arith::{Control, Integer, Matrix, Stop};

use super::engine::{self, Engine, Halt};
use super::exact;
use super::rows::ATTEMPTS;
use crate::basis::{Basis, Vectors};
use crate::certificate::{Finish, LllParameters, finish};
use crate::error::LatticeError;
use crate::gso::{Breakdown, Cholesky};

/// The bits of the first Cholesky factor. An untuned estimate, which no benchmark measures.
const FIRST_PRECISION: i64 = 160;

/// `gram` is always transform·input·transformᵀ.
pub(super) struct Form {
    pub gram: Matrix<Integer>,
    pub transform: Matrix<Integer>,
    /// The number of leading zero rows, which take no more part.
    nullity: usize,
    engine: Engine,
}

fn bits(matrix: &Matrix<Integer>) -> i64 {
    matrix.entries().iter().map(SignificantBits::significant_bits).max().unwrap_or(0) as i64
}

impl Form {
    pub fn new(gram: Matrix<Integer>, engine: Engine) -> Self {
        Self { transform: Matrix::identity(gram.nrows()), gram, nullity: 0, engine }
    }

    /// Leaves zero rows and then a proved reduced basis, and returns the number of zero rows.
    pub fn reduce(&mut self, parameters: &LllParameters, control: &Control) -> Result<usize, LatticeError> {
        let n = self.gram.nrows();
        let mut weight = bits(&self.gram) + 64;
        // By Cramer's rule and the bounds of LLL, this weight sets the kernel apart.
        let enough = 4 * (n as i64 + 1) * weight;
        let mut attempt = 0;
        while attempt < ATTEMPTS && weight < enough {
            let rest = self.rest();
            if rest.nrows() == 0 {
                return Ok(n);
            }
            if let Some(cholesky) = self.factor(&rest, &rest, 2 * bits(&rest) + FIRST_PRECISION, control)? {
                self.reduce_factor(&cholesky, parameters.working_delta(attempt), control)?;
                match finish(Vectors::Gram(&self.rest()), parameters, control)? {
                    Finish::Proved(transform) => {
                        self.apply(&transform, control)?;
                        return Ok(self.nullity);
                    }
                    Finish::Unreduced => attempt += 1,
                    Finish::Undecided(_) => break,
                }
            } else {
                let weighted = Matrix::from_fn(rest.nrows(), rest.nrows(), |i, j| {
                    (&rest[(i, j)] << weight) + Integer::from(i == j)
                });
                let Some(cholesky) =
                    self.factor(&weighted, &rest, 4 * bits(&weighted) + FIRST_PRECISION, control)?
                else {
                    break;
                };
                self.reduce_factor(&cholesky, parameters.working_delta(0), control)?;
                weight *= 2;
            }
        }
        self.reduce_exactly(parameters, control)
    }

    /// Moves the zero rows to the front, and returns the form on the others.
    fn rest(&mut self) -> Matrix<Integer> {
        let n = self.gram.nrows();
        let (mut order, others): (Vec<usize>, Vec<usize>) =
            (0..n).partition(|&i| self.gram.row(i).iter().all(|x| *x == 0));
        self.nullity = order.len();
        order.extend(others);
        if !order.is_sorted() {
            self.gram = Matrix::from_fn(n, n, |i, j| self.gram[(order[i], order[j])].clone());
            self.transform = self.transform.select_rows(&order);
        }
        self.gram.submatrix(self.nullity..n, self.nullity..n)
    }

    /// An accurate factor of `form`, if about `most` bits give one. It is an error if that shows `rest`
    /// to be indefinite.
    fn factor(
        &self,
        form: &Matrix<Integer>,
        rest: &Matrix<Integer>,
        most: i64,
        control: &Control,
    ) -> Result<Option<Cholesky>, LatticeError> {
        let mut precision = FIRST_PRECISION;
        loop {
            match Cholesky::new(Vectors::Gram(form), precision, control)? {
                Ok(cholesky) if cholesky.precision_needed() <= precision => return Ok(Some(cholesky)),
                Ok(_) => {}
                Err(Breakdown(mut coefficients)) => {
                    coefficients.resize(rest.nrows(), Integer::default());
                    let vector = Matrix::from_entries(1, rest.nrows(), coefficients);
                    if congruence(&vector, rest, control)?[(0, 0)] < 0 {
                        let n = self.gram.nrows();
                        let original =
                            multiply(&vector, &self.transform.submatrix(self.nullity..n, 0..n), control)?;
                        return Err(LatticeError::Indefinite {
                            row: original.entries().iter().rposition(|x| *x != 0).unwrap_or(0),
                        });
                    }
                }
            }
            if precision >= most {
                return Ok(None);
            }
            precision = most.min(3 * precision);
        }
    }

    fn reduce_factor(&mut self, cholesky: &Cholesky, delta: f64, control: &Control) -> Result<(), Stop> {
        let mut basis = Basis::new(cholesky.basis().0, true);
        let result = (self.engine)(&mut basis, delta, control);
        let transform = basis.into_parts().1.expect("the transform was kept");
        if let Err(Halt::Stopped(stop)) = result {
            // If this runs out of time, the form stays as it was, which is as valid.
            let _: Result<(), Stop> = self.apply(&transform, &engine::grace(control, engine::APPLY_TIME / 2));
            return Err(stop);
        }
        self.apply(&transform, control)
    }

    fn reduce_exactly(
        &mut self,
        parameters: &LllParameters,
        control: &Control,
    ) -> Result<usize, LatticeError> {
        control.report("deciding exactly", 0.0);
        let (transform, nullity) =
            exact::reduce(&self.rest(), parameters, control).map_err(|error| match error {
                // Its row is one of the current basis, which says nothing about the input's rows.
                LatticeError::Indefinite { .. } => LatticeError::Indefinite { row: self.gram.nrows() - 1 },
                other => other,
            })?;
        self.apply(&transform, control)?;
        Ok(self.nullity + nullity)
    }

    /// Applies a unimodular `step` to the vectors after the zero rows.
    fn apply(&mut self, step: &Matrix<Integer>, control: &Control) -> Result<(), Stop> {
        let (n, first) = (self.gram.nrows(), self.nullity);
        let gram = congruence(step, &self.gram.submatrix(first..n, first..n), control)?;
        let transform = multiply(step, &self.transform.submatrix(first..n, 0..n), control)?;
        self.transform.split_off(first);
        self.transform = self.transform.split_off(0).stack(transform);
        for (i, row) in gram.rows().enumerate() {
            self.gram.row_mut(first + i)[first..].clone_from_slice(row);
        }
        Ok(())
    }
}
