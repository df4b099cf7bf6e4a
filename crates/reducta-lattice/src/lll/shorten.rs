//! Shortening vectors modulo a reduced basis, which is how transforms and coordinates are kept small.
//!
//! Far vectors are brought near by rounding, in matrix products, and Babai's nearest plane ends the work.
//! The Cholesky factor only chooses the multiples, so a vector stays in its coset whatever the rounding does.

use malachite::base::num::arithmetic::traits::ShrRound;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode;
use reducta_arith::parallel::map_indices;
use reducta_arith::product::multiply;
use reducta_arith::{Control, Integer, Matrix, Stop};

use crate::basis::Vectors;
use crate::gso::{Cholesky, babai};

/// The bits by which a vector may be longer than the basis when the nearest plane takes over.
const NEAR_BITS: i64 = 32;
/// The first precision that is tried. It suits a basis that is well conditioned.
const FIRST_PRECISION: i64 = 150;
/// About the most passes of rounding. Fewer would need a longer factor.
const PASSES: i64 = 4;

/// A reduced basis, made ready for shortening other vectors by it.
#[derive(Clone, Debug)]
pub(crate) struct Shortener {
    basis: Matrix<Integer>,
    columns: Matrix<Integer>,
    /// The basis in an orthonormal frame, with `precision` bits after the point.
    triangle: Matrix<Integer>,
    /// The inverse of that with row i over 2^`exponents[i]`, and its transpose.
    inverse: [Matrix<Integer>; 2],
    exponents: Vec<i64>,
    precision: i64,
}

fn longest(matrix: &Matrix<Integer>) -> i64 {
    matrix.entries().iter().map(SignificantBits::significant_bits).max().unwrap_or(0) as i64
}

impl Shortener {
    /// For a `basis` of at least one row, and vectors about as long as the `expected` ones.
    pub fn new(basis: Matrix<Integer>, expected: &Matrix<Integer>, control: &Control) -> Result<Self, Stop> {
        let spare = NEAR_BITS + (longest(expected) - longest(&basis)).max(0) / PASSES;
        let mut precision = FIRST_PRECISION + spare;
        let Cholesky { exponents, factor, inverse, .. } = loop {
            match Cholesky::new(Vectors::Rows(&basis), precision, control)? {
                Ok(cholesky) if cholesky.precision_needed() + spare <= precision => break cholesky,
                Ok(cholesky) => precision = cholesky.precision_needed() + spare + 16,
                Err(_) => precision *= 2,
            }
        };
        let triangle = Matrix::from_fn(basis.nrows(), basis.nrows(), |i, j| &factor[(i, j)] << exponents[i]);
        let (columns, transposed) = (basis.transpose(), inverse.transpose());
        Ok(Self { basis, columns, triangle, inverse: [inverse, transposed], exponents, precision })
    }

    /// Adds a vector of the lattice to each of `rows`. After a stop they are still in their cosets.
    pub fn shorten(&self, rows: &mut Matrix<Integer>, control: &Control) -> Result<(), Stop> {
        let (count, rank) = (rows.nrows(), self.basis.nrows());
        let near = self.precision + self.exponents.iter().max().unwrap_or(&0) + NEAR_BITS;
        let mut points = self.projections(rows, control)?;
        while longest(&points) > near {
            let scaled = multiply(&points, &self.inverse[0], control)?;
            let multiples = Matrix::from_fn(count, rank, |i, j| {
                -(&scaled[(i, j)]).shr_round(2 * self.precision + self.exponents[j], RoundingMode::Nearest).0
            });
            self.add(rows, &multiples, control)?;
            points = self.projections(rows, control)?;
        }
        let multiples = map_indices(count, 10 * count * rank * rank, |i| {
            babai::nearest_plane(&self.triangle, &mut points.row(i).to_vec(), 0..rank, 0, control)
        });
        let multiples = multiples.into_iter().collect::<Result<Vec<_>, Stop>>()?.concat();
        self.add(rows, &Matrix::from_entries(count, rank, multiples), control)
    }

    /// The coordinates of the rows in the frame of `triangle`.
    fn projections(&self, rows: &Matrix<Integer>, control: &Control) -> Result<Matrix<Integer>, Stop> {
        let products = multiply(rows, &self.columns, control)?;
        let scaled = Matrix::from_fn(rows.nrows(), self.basis.nrows(), |i, j| {
            &products[(i, j)] << (self.precision - self.exponents[j])
        });
        Ok(multiply(&scaled, &self.inverse[1], control)?.map(|x| x >> self.precision))
    }

    fn add(
        &self,
        rows: &mut Matrix<Integer>,
        multiples: &Matrix<Integer>,
        control: &Control,
    ) -> Result<(), Stop> {
        let change = multiply(multiples, &self.basis, control)?;
        rows.entries_mut().iter_mut().zip(change.into_entries()).for_each(|(x, change)| *x += change);
        Ok(())
    }
}

/// Shortens the later rows by the first `nullity`, which must be reduced. A unimodular matrix stays so.
pub(crate) fn shorten_transform(
    rows: &mut Matrix<Integer>,
    nullity: usize,
    control: &Control,
) -> Result<(), Stop> {
    if nullity == 0 || nullity == rows.nrows() {
        return Ok(());
    }
    let mut rest = rows.split_off(nullity);
    let result =
        Shortener::new(rows.clone(), &rest, control).and_then(|kernel| kernel.shorten(&mut rest, control));
    *rows = rows.split_off(0).stack(rest);
    result
}
