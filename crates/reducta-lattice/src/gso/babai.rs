//! Babai's nearest plane (1986) on a triangular basis, in integers and in doubles.
//!
//! From the last basis vector to the first, a point loses the multiple of it that leaves the least
//! along its b*. One point costs n²/2 multiplications. Size reduction is the same for each vector of
//! the basis against those before it. It takes multiples of the old vectors, which are well
//! conditioned, and not of the reduced ones, which are not.

use std::ops::Range;

use malachite::base::num::arithmetic::traits::{AddMulAssign, DivRound};
use malachite::base::num::basic::traits::Zero;
use malachite::base::rounding_modes::RoundingMode;
use reducta_arith::float::Mat;
use reducta_arith::product::multiply;
use reducta_arith::simd::{LINE, mul_add};
use reducta_arith::{Control, Integer, Matrix, Simd, Stop, vectorize};

/// The most columns that size reduction takes one row at a time. An untuned estimate, which affects
/// the certificate of coppersmith-33 and of Gram matrices.
const NARROW: usize = 4;

/// Shortens `point` by the rows `levels` of the lower triangular `basis`, and returns the multiples
/// added. Its coordinates before `first_column` are left for the caller to bring up to date.
pub(crate) fn nearest_plane(
    basis: &Matrix<Integer>,
    point: &mut [Integer],
    levels: Range<usize>,
    first_column: usize,
    control: &Control,
) -> Result<Vec<Integer>, Stop> {
    let mut multiples = vec![Integer::ZERO; levels.len()];
    for (k, multiple) in levels.zip(&mut multiples).rev() {
        control.check()?;
        *multiple = -(&point[k]).div_round(&basis[(k, k)], RoundingMode::Nearest).0;
        add_multiple(&mut point[first_column..], multiple, &basis.row(k)[first_column..=k]);
    }
    Ok(multiples)
}

/// point += multiple·row.
pub(crate) fn add_multiple(point: &mut [Integer], multiple: &Integer, row: &[Integer]) {
    if *multiple != 0 {
        point.iter_mut().zip(row).for_each(|(x, entry)| x.add_mul_assign(multiple, entry));
    }
}

/// Size-reduces the lower triangular `basis`, and returns the unit lower triangular transform.
pub(crate) fn size_reduce(basis: &mut Matrix<Integer>, control: &Control) -> Result<Matrix<Integer>, Stop> {
    let (old, mut multiples) = (basis.clone(), Matrix::identity(basis.nrows()));
    reduce_columns(&old, basis, &mut multiples, 0..old.nrows(), control)?;
    Ok(multiples)
}

/// Reduces `columns` of each of `rows` against the earlier rows of `old`, and records the `multiples`.
/// Halving leaves most of the work to matrix products. Earlier columns are not brought up to date.
fn reduce_columns(
    old: &Matrix<Integer>,
    rows: &mut Matrix<Integer>,
    multiples: &mut Matrix<Integer>,
    columns: Range<usize>,
    control: &Control,
) -> Result<(), Stop> {
    let (n, Range { start, end }) = (old.nrows(), columns);
    if end - start <= NARROW {
        for i in start + 1..n {
            let mut found = nearest_plane(old, rows.row_mut(i), start..end.min(i), start, control)?;
            multiples.row_mut(i)[start..end.min(i)].swap_with_slice(&mut found);
        }
        return Ok(());
    }
    let middle = (start + end) / 2;
    reduce_columns(old, rows, multiples, middle..end, control)?;
    let found = Matrix::from_fn(n - middle, end - middle, |i, j| {
        if j < i { multiples[(middle + i, middle + j)].clone() } else { Integer::ZERO }
    });
    let change = multiply(&found, &old.submatrix(middle..end, start..middle), control)?;
    for (i, row) in change.rows().enumerate() {
        rows.row_mut(middle + i)[start..].iter_mut().zip(row).for_each(|(x, change)| *x += change);
    }
    reduce_columns(old, rows, multiples, start..middle, control)
}

/// Reduces each column of the upper triangular `triangle` against those of the earlier `segments`, and
/// returns the unit upper triangular matrix of multiples.
///
/// Column k takes whole multiples of `unit(j, k)` from the segment that starts at j.
pub(crate) fn size_reduce_segments(
    simd: Simd,
    triangle: &mut Mat,
    segments: &[Range<usize>],
    unit: &dyn Fn(usize, usize) -> f64,
) -> Mat {
    let n = triangle.ncols();
    let (old, mut multiples, mut grid) = (triangle.clone(), Mat::identity(n), Vec::with_capacity(n));
    for segment in segments.iter().rev().skip(1) {
        let later = || segment.end..n;
        grid.clear();
        grid.extend(later().map(|k| unit(segment.start, k)));
        vectorize!(simd, |_| {
            for j in segment.clone().rev() {
                let found = &mut multiples.row_mut(j)[later()];
                for ((multiple, x), unit) in found.iter_mut().zip(&triangle.row(j)[later()]).zip(&grid) {
                    *multiple = -(x / (old[(j, j)] * unit)).round_ties_even() * unit;
                }
                for c in 0..=j {
                    let source = old[(c, j)];
                    triangle.row_mut(c)[later()]
                        .iter_mut()
                        .zip(&*found)
                        .for_each(|(x, multiple)| *x += multiple * source);
                }
            }
        });
    }
    multiples
}

/// The unit lower triangular T that size-reduces T·μ.
///
/// [`size_reduce_segments`] gives the same with each vector as a segment, but it then passes over the
/// whole matrix once for each vector. This keeps eight rows in cache, and was measured to be two to three
/// times as fast at ranks from 10 to 1,024.
pub(crate) fn size_reduce_coefficients(simd: Simd, mu: &Mat) -> Mat {
    let n = mu.nrows();
    let (mut multiples, mut rest) = (Mat::identity(n), mu.clone());
    vectorize!(simd, |s| {
        for first in (0..n).step_by(LINE) {
            let end = n.min(first + LINE);
            for j in (0..end).rev() {
                for i in first.max(j + 1)..end {
                    let multiple = -rest[(i, j)].round_ties_even();
                    if multiple == 0.0 {
                        continue;
                    }
                    multiples[(i, j)] = multiple;
                    for (line, source) in rest.lines_mut(i).iter_mut().zip(&mu.lines(j)[..=j / LINE]) {
                        *line = mul_add(s, [multiple; LINE], *source, *line);
                    }
                }
            }
        }
    });
    multiples
}
