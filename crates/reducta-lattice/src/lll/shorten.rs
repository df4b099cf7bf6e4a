//! Shortening vectors modulo a reduced basis, which is how transforms and coordinates are kept small.
//!
//! Babai's nearest plane runs on a triangular factor of the basis: in doubles if that is well conditioned, and
//! otherwise in fixed point. Far vectors take several passes. The factor only chooses the multiples, so a vector
//! stays in its coset whatever the rounding does.

use malachite::base::num::arithmetic::traits::ShrRound;
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;
use reducta_arith::float::{Mat, invert_upper, product, triangularize};
use reducta_arith::parallel::map_indices;
use reducta_arith::product::multiply;
use reducta_arith::{Control, Integer, Matrix, Stop};

use crate::basis::{Vectors, bit_length};
use crate::certificate::model::scaled;
use crate::gso::{Cholesky, babai};

/// The bits by which a vector may be longer than the basis in the last pass in fixed point.
const NEAR_BITS: i64 = 32;
/// The first precision that is tried in fixed point.
const FIRST_PRECISION: i64 = 150;
/// About the most passes in fixed point. Fewer would need a longer factor.
const PASSES: i64 = 4;
/// Doubles take a basis with entries of up to this many bits, and vectors that are longer by as many.
const DOUBLE_BITS: i64 = 128;
/// They also need this bound on the condition of the basis, whose square multiplies their errors.
const MOST_CONDITION: f64 = (1 << 16) as f64;

/// A reduced basis, made ready for shortening other vectors by it.
#[derive(Clone, Debug)]
pub(crate) struct Shortener {
    basis: Matrix<Integer>,
    columns: Matrix<Integer>,
    /// The bits of the longest vectors that it suits.
    reach: i64,
    factor: Factor,
}

#[derive(Clone, Debug)]
enum Factor {
    /// The basis in an orthonormal frame, and the inverse of its transpose.
    Doubles {
        triangle: Mat,
        inverse: Mat,
    },
    Fixed(FixedFactor),
}

#[derive(Clone, Debug)]
struct FixedFactor {
    /// The basis in an orthonormal frame, with `precision` bits after the point.
    triangle: Matrix<Integer>,
    /// The inverse of that with row i over 2^`exponents[i]`, and its transpose.
    inverse: [Matrix<Integer>; 2],
    exponents: Vec<i64>,
    precision: i64,
}

impl Shortener {
    /// For a `basis` of at least one row, and vectors about as long as the `expected` ones.
    pub fn new(basis: Matrix<Integer>, expected: &Matrix<Integer>, control: &Control) -> Result<Self, Stop> {
        let (columns, own) = (basis.transpose(), bit_length(basis.entries()));
        let excess = (bit_length(expected.entries()) - own).max(0);
        // The errors along the longest vector must stay far below the shortest.
        let spread = own - basis.rows().map(bit_length).min().unwrap_or(0);
        let doubles = if own.max(excess) <= DOUBLE_BITS { in_doubles(&columns, control)? } else { None };
        let factor = match doubles {
            Some(factor) => factor,
            None => Factor::Fixed(FixedFactor::new(&basis, NEAR_BITS + spread + excess / PASSES, control)?),
        };
        Ok(Self { basis, columns, reach: own + 2 * (excess + DOUBLE_BITS), factor })
    }

    /// Adds a vector of the lattice to each of `rows`. After a stop they are still in their cosets.
    pub fn shorten(&self, rows: &mut Matrix<Integer>, control: &Control) -> Result<(), Stop> {
        if bit_length(rows.entries()) > self.reach {
            return Self::new(self.basis.clone(), rows, control)?.shorten(rows, control);
        }
        let mut before = vec![i64::MAX; rows.nrows()];
        loop {
            let products = multiply(rows, &self.columns, control)?;
            let (multiples, is_last) = match &self.factor {
                Factor::Fixed(factor) => factor.multiples(&products, control)?,
                // A pass has errors in proportion to what it starts from, so the last is one that gained little.
                Factor::Doubles { triangle, inverse } => {
                    let sizes: Vec<i64> = products.rows().map(bit_length).collect();
                    let is_last = sizes.iter().zip(&before).all(|(size, before)| size + 4 > *before);
                    before.iter_mut().zip(sizes).for_each(|(before, size)| *before = size.min(*before));
                    (multiples_in_doubles(triangle, inverse, &products, control)?, is_last)
                }
            };
            if multiples.entries().iter().all(|x| *x == 0) {
                return Ok(());
            }
            let change = multiply(&multiples, &self.basis, control)?;
            rows.entries_mut().iter_mut().zip(change.into_entries()).for_each(|(x, change)| *x += change);
            if is_last {
                return Ok(());
            }
        }
    }
}

/// The factor of the basis that has these `columns`, unless it is ill conditioned.
fn in_doubles(columns: &Matrix<Integer>, control: &Control) -> Result<Option<Factor>, Stop> {
    let (m, n) = (columns.nrows(), columns.ncols());
    let mut upper = Mat::from_fn(m, n, |i, j| scaled(&columns[(i, j)], 0));
    let longest = upper.fold_columns(|sum, x| sum + x * x).into_iter().fold(0.0, f64::max);
    triangularize(&mut upper, 0..m, control)?;
    let upper = upper.block(0..n, 0..n).to_mat();
    let inverse = invert_upper(control.simd(), &upper);
    let condition = |k: usize| (longest * inverse.row(k).iter().map(|x| x * x).sum::<f64>()).sqrt();
    let is_fit = (0..n).all(|k| condition(k) <= MOST_CONDITION);
    Ok(is_fit.then(|| Factor::Doubles { triangle: upper.view().transposed().to_mat(), inverse }))
}

/// The multiples that the nearest plane adds to the vectors with these inner `products`.
fn multiples_in_doubles(
    triangle: &Mat,
    inverse: &Mat,
    products: &Matrix<Integer>,
    control: &Control,
) -> Result<Matrix<Integer>, Stop> {
    let (count, rank) = (products.nrows(), products.ncols());
    let products = Mat::from_fn(count, rank, |i, j| scaled(&products[(i, j)], 0));
    let (mut points, mut multiples) =
        (product(control.simd(), products.view(), inverse.view()), Matrix::zeros(count, rank));
    for i in 0..count {
        control.check()?;
        for k in (0..rank).rev() {
            let ratio = points[(i, k)] / triangle[(k, k)];
            // Rounding alone cannot push a tie to and fro.
            if ratio.abs() > 0.501 {
                let multiple = -ratio.round();
                points.row_mut(i).iter_mut().zip(&triangle.row(k)[..k]).for_each(|(x, y)| *x += multiple * y);
                multiples[(i, k)] = Integer::rounding_from(multiple, RoundingMode::Exact).0;
            }
        }
    }
    Ok(multiples)
}

impl FixedFactor {
    /// It has `spare` bits beyond what the condition of the basis needs.
    fn new(basis: &Matrix<Integer>, spare: i64, control: &Control) -> Result<Self, Stop> {
        let mut precision = FIRST_PRECISION + spare;
        let Cholesky { exponents, factor, inverse, .. } = loop {
            match Cholesky::new(Vectors::Rows(basis), precision, control)? {
                Ok(cholesky) if cholesky.precision_needed() + spare <= precision => break cholesky,
                Ok(cholesky) => precision = cholesky.precision_needed() + spare + 16,
                Err(_) => precision *= 2,
            }
        };
        let triangle = Matrix::from_fn(basis.nrows(), basis.nrows(), |i, j| &factor[(i, j)] << exponents[i]);
        let transposed = inverse.transpose();
        Ok(Self { triangle, inverse: [inverse, transposed], exponents, precision })
    }

    /// The multiples to add to the vectors with these inner `products`, and whether they are those of the nearest
    /// plane. Far vectors are only rounded, which takes a product of matrices.
    fn multiples(
        &self,
        products: &Matrix<Integer>,
        control: &Control,
    ) -> Result<(Matrix<Integer>, bool), Stop> {
        let (count, rank, Self { exponents, precision, .. }) = (products.nrows(), products.ncols(), self);
        let shifted = Matrix::from_fn(count, rank, |i, j| &products[(i, j)] << (precision - exponents[j]));
        let points = multiply(&shifted, &self.inverse[1], control)?.map(|x| x >> *precision);
        if bit_length(points.entries()) > precision + exponents.iter().max().unwrap_or(&0) + NEAR_BITS {
            let shifted = multiply(&points, &self.inverse[0], control)?;
            let rounded = |i, j: usize| {
                -(&shifted[(i, j)]).shr_round(2 * precision + exponents[j], RoundingMode::Nearest).0
            };
            return Ok((Matrix::from_fn(count, rank, rounded), false));
        }
        let multiples = map_indices(count, 10 * count * rank * rank, |i| {
            babai::nearest_plane(&self.triangle, &mut points.row(i).to_vec(), 0..rank, 0, control)
        });
        let multiples = multiples.into_iter().collect::<Result<Vec<_>, Stop>>()?.concat();
        Ok((Matrix::from_entries(count, rank, multiples), true))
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
