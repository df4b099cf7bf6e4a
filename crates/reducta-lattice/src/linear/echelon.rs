//! Gauss–Jordan elimination modulo a short prime: the rank profile of a matrix, and its inverse.
//!
//! A panel of rows is eliminated by itself, and one product then updates the others. The column of each
//! pivot is reused for a column of the inverse, so that costs n³ multiplications.

use std::iter::zip;

use reducta_arith::float::{Mat, Update, gemm};
use reducta_arith::residues::Residues;
use reducta_arith::{Control, Integer, Matrix, Stop, vectorize};

use crate::error::LatticeError;
use crate::modular::residues::{Digits, PANEL, inverse, longest_entry, primes_for, reduce};

/// The first rows and the first columns that are independent modulo some prime, both rising.
///
/// They are then independent over Q, but an unlucky prime may miss some. A caller has to check that.
pub struct Profile {
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
}

/// The places below `count` that are not among the rising `places`.
pub fn others(places: &[usize], count: usize) -> Vec<usize> {
    (0..count).filter(|place| places.binary_search(place).is_err()).collect()
}

/// A copy of the listed columns.
pub fn select_columns(matrix: &Matrix<Integer>, columns: &[usize]) -> Matrix<Integer> {
    Matrix::from_fn(matrix.nrows(), columns.len(), |i, j| matrix[(i, columns[j])].clone())
}

/// What `attempt` makes of the profile modulo the first prime that it does not find unlucky.
pub fn with_profile<T>(
    matrix: &Matrix<Integer>,
    control: &Control,
    mut attempt: impl FnMut(&Profile) -> Result<Option<T>, LatticeError>,
) -> Result<T, LatticeError> {
    for p in primes_for(matrix.nrows().min(matrix.ncols()), longest_entry(matrix)) {
        let mut residues = Digits::new(matrix, control)?.residues(&[p], control)?.remove(0);
        let (rows, mut columns): (_, Vec<_>) = sweep(&mut residues, p, false, control)?.into_iter().unzip();
        drop(residues);
        columns.sort_unstable();
        if let Some(result) = attempt(&Profile { rows, columns })? {
            return Ok(result);
        }
    }
    Err(LatticeError::OptionOutOfRange {
        what: "a minor of the matrix",
        allowed: "coprime to some short prime",
    })
}

/// The inverse of a square matrix of residues, if it has one.
pub fn invert(mut matrix: Mat, p: Residues, control: &Control) -> Result<Option<Mat>, Stop> {
    let (n, pivots) = (matrix.nrows(), sweep(&mut matrix, p, true, control)?);
    Ok((pivots.len() == n).then(|| {
        let mut inverse = Mat::zeros(n, n);
        for &(row, column) in &pivots {
            let (target, source) = (inverse.row_mut(column), matrix.row(row));
            pivots.iter().for_each(|&(i, j)| target[i] = p.reduce_one(source[j]));
        }
        inverse
    }))
}

/// Eliminates in place, in the earlier rows too if it `inverts`, and returns the places of the pivots.
fn sweep(
    matrix: &mut Mat,
    p: Residues,
    inverts: bool,
    control: &Control,
) -> Result<Vec<(usize, usize)>, Stop> {
    let (nrows, ncols) = (matrix.nrows(), matrix.ncols());
    let (mut pivots, mut is_free) = (Vec::new(), vec![true; ncols]);
    for top in (0..nrows).step_by(PANEL) {
        if pivots.len() == ncols {
            break;
        }
        control.check()?;
        let (end, first) = (nrows.min(top + PANEL), pivots.len());
        vectorize!(control.simd(), |_| {
            for i in top..end {
                let mut row = matrix.row(i).to_vec();
                reduce(&mut row, p);
                let Some(column) = (0..ncols).find(|&j| is_free[j] && row[j] != 0.0) else { continue };
                let factor = inverse(std::mem::replace(&mut row[column], 1.0), p);
                for x in &mut row {
                    *x = p.reduce_one(*x * factor);
                }
                for other in (top..end).filter(|other| *other != i) {
                    let factor = p.reduce_one(std::mem::take(&mut matrix[(other, column)]));
                    for (x, y) in zip(matrix.row_mut(other), &row) {
                        *x -= factor * y;
                    }
                }
                matrix.row_mut(i).copy_from_slice(&row);
                is_free[column] = false;
                pivots.push((i, column));
            }
            for &(i, _) in &pivots[first..] {
                reduce(matrix.row_mut(i), p);
            }
        });
        let new = &pivots[first..];
        let mut panel = Mat::zeros(new.len(), ncols);
        new.iter().enumerate().for_each(|(k, &(i, _))| panel.row_mut(k).copy_from_slice(matrix.row(i)));
        for rows in [0..if inverts { top } else { 0 }, end..nrows] {
            if !rows.is_empty() && !new.is_empty() {
                let factors = Mat::from_fn(rows.len(), new.len(), |i, k| {
                    p.reduce_one(std::mem::take(&mut matrix[(rows.start + i, new[k].1)]))
                });
                let rest = matrix.block_mut(rows, 0..ncols);
                gemm(control.simd(), rest, Update::Subtract, factors.view(), panel.view());
            }
        }
    }
    Ok(pivots)
}
