//! The Cholesky factor and its inverse in fixed point, at any precision.
//!
//! The recursion leaves nearly all of its O(n³) multiplications to exact matrix products, so several
//! words cost little more per bit than one. Nothing is assumed about its errors: whoever needs a
//! proof measures the residuals.

use malachite::base::num::arithmetic::traits::FloorSqrt;
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::product::multiply;
use reducta_arith::{Control, Integer, Matrix, Stop};

use crate::basis::Vectors;

/// All matrices have `precision` bits after the point, and describe the vectors bᵢ/2^`exponents[i]`.
pub(crate) struct Cholesky {
    pub precision: i64,
    pub exponents: Vec<i64>,
    /// Off by less than 2 in each entry.
    pub gram: Matrix<Integer>,
    /// Lower triangular, with a positive diagonal.
    pub factor: Matrix<Integer>,
    pub inverse: Matrix<Integer>,
}

/// The coefficients of a combination of the first few vectors whose squared length seemed not positive.
pub(crate) struct Breakdown(pub Vec<Integer>);

type Triangles = (Matrix<Integer>, Matrix<Integer>);

impl Cholesky {
    /// Factors at least one vector.
    pub fn new(
        vectors: Vectors<'_>,
        precision: i64,
        control: &Control,
    ) -> Result<Result<Self, Breakdown>, Stop> {
        let exponents = vectors.exponents();
        let gram = vectors.normalized_gram(&exponents, precision, control)?;
        Ok(match factorize(&gram, precision, control)? {
            Ok((factor, inverse)) => Ok(Self { precision, exponents, gram, factor, inverse }),
            Err(Breakdown(scaled)) => {
                let top = exponents.iter().copied().max().unwrap_or(0);
                Err(Breakdown(scaled.into_iter().zip(&exponents).map(|(x, e)| x << (top - e)).collect()))
            }
        })
    }

    /// A precision at which a factor as ill conditioned as this one is accurate far beyond a double.
    pub fn precision_needed(&self) -> i64 {
        let bits = self.inverse.entries().iter().map(SignificantBits::significant_bits).max().unwrap_or(0);
        3 * (bits as i64 - self.precision) + 80
    }

    /// A lower triangular integer basis with nearly the geometry of the vectors, in units of 2^e, and e.
    pub fn basis(&self) -> (Matrix<Integer>, i64) {
        let (n, least) = (self.factor.nrows(), self.exponents.iter().copied().min().unwrap_or(0));
        (
            Matrix::from_fn(n, n, |i, j| &self.factor[(i, j)] << (self.exponents[i] - least)),
            least - self.precision,
        )
    }
}

fn factorize(
    gram: &Matrix<Integer>,
    precision: i64,
    control: &Control,
) -> Result<Result<Triangles, Breakdown>, Stop> {
    control.check()?;
    let n = gram.nrows();
    if n == 1 {
        if gram[(0, 0)] <= 0 {
            return Ok(Err(Breakdown(vec![Integer::ONE << precision])));
        }
        let root = (&gram[(0, 0)] << precision).floor_sqrt();
        let inverse = (Integer::ONE << (2 * precision)) / &root;
        return Ok(Ok((Matrix::from_entries(1, 1, vec![root]), Matrix::from_entries(1, 1, vec![inverse]))));
    }
    let times = |a: &Matrix<Integer>, b: &Matrix<Integer>| -> Result<Matrix<Integer>, Stop> {
        let mut product = multiply(a, b, control)?;
        product.entries_mut().iter_mut().for_each(|x| *x = &*x >> precision);
        Ok(product)
    };
    let half = n / 2;
    let (first, first_inverse) = match factorize(&gram.submatrix(0..half, 0..half), precision, control)? {
        Ok(triangles) => triangles,
        breakdown => return Ok(breakdown),
    };
    let corner = times(&gram.submatrix(half..n, 0..half), &first_inverse.transpose())?;
    let overlap = times(&corner, &corner.transpose())?;
    let complement =
        Matrix::from_fn(n - half, n - half, |i, j| &gram[(half + i, half + j)] - &overlap[(i, j)]);
    let projection = times(&corner, &first_inverse)?;
    let (second, second_inverse) = match factorize(&complement, precision, control)? {
        Ok(triangles) => triangles,
        Err(Breakdown(tail)) => {
            let tail = Matrix::from_entries(1, tail.len(), tail);
            let head = times(&tail, &projection.submatrix(0..tail.ncols(), 0..half))?;
            return Ok(Err(Breakdown(
                head.entries().iter().map(|x| -x).chain(tail.into_entries()).collect(),
            )));
        }
    };
    let inverse_corner = times(&second_inverse, &projection)?.map(|x| -x);
    Ok(Ok((lower_blocks(first, corner, second), lower_blocks(first_inverse, inverse_corner, second_inverse))))
}

/// [[first, 0], [corner, second]].
fn lower_blocks(
    mut first: Matrix<Integer>,
    mut corner: Matrix<Integer>,
    mut second: Matrix<Integer>,
) -> Matrix<Integer> {
    let (half, n) = (first.nrows(), first.nrows() + second.nrows());
    Matrix::from_fn(n, n, |i, j| match (i < half, j < half) {
        (true, true) => std::mem::take(&mut first[(i, j)]),
        (true, false) => Integer::ZERO,
        (false, true) => std::mem::take(&mut corner[(i - half, j)]),
        (false, false) => std::mem::take(&mut second[(i - half, j - half)]),
    })
}
