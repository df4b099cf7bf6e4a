//! A start for rows that are dependent, or too nearly so for any weights on the columns.
//!
//! The rows of [B | D] are independent for any diagonal D. With D as long as the rows they are well conditioned,
//! and a lift then raises the weight of B until its rows that are not zero are well conditioned by themselves.
//! D keeps the relations short (Havas, Majewski and Matthews 1998). If no transform is wanted, each round starts
//! from a fresh D and without the zero rows, so its size follows that of B and not that of the transform.

use std::iter::successors;
use std::ops::RangeInclusive;

use reducta_arith::float::WideVectors;
use reducta_arith::{Control, Integer, Matrix};

use super::factor::Factor;
use super::lift::Lift;
use super::{Halt, start};
use crate::basis::{Basis, bit_length, bit_lengths};

/// The bits by which the weight rises in the first round, and up to which that doubles however short the rows are.
/// Tuned on tall-2000 and scrambled-z-150.
const FIRST_RISE: i64 = 64;
const LEAST_ROUND: i64 = 256;
/// The bits of that rise that the first step of a round takes.
const HEAD_START: i64 = 20;
/// Rows whose lengths differ by fewer bits share one entry of D, which keeps it short.
const LEVEL: i64 = 16;

/// Returns the number of zero rows, put first, and the factor of the others.
pub(super) fn separate_kernel(basis: &mut Basis, control: &Control) -> Result<(usize, Factor), Halt> {
    let (n, m) = (basis.rows.nrows(), basis.rows.ncols());
    // By Cramer's rule and the bounds of LLL, this weight sets the kernel apart.
    let enough = 4 * (n as i64 + 8) * (bit_length(basis.rows.entries()) + (n + m).ilog2() as i64 + 8);
    let (mut nullity, mut risen) = (0, 0);
    while risen < enough {
        // A round is dearer the longer its transform is against the rows.
        let most = match basis.keeps_transform() {
            true => enough,
            false => bit_length(basis.rows.entries()).max(LEAST_ROUND),
        };
        let first = risen.max(FIRST_RISE).min(most);
        let last = if basis.keeps_transform() { most } else { first };
        let found = basis.with_rows_from(nullity, |rest| round(rest, first..=last, control));
        (nullity, risen) = (basis.put_zero_rows_first(), risen + last);
        if let Some(factor) = found? {
            return Ok((nullity, factor));
        }
    }
    Err(Halt::Stalled)
}

/// Raises the weight by the first of `rises`, and doubles that up to the last, until
/// the rows other than zero have a factor.
fn round(basis: &mut Basis, rises: RangeInclusive<i64>, control: &Control) -> Result<Option<Factor>, Halt> {
    let (n, m, lengths) = (basis.rows.nrows(), basis.rows.ncols(), bit_lengths(&basis.rows));
    let longest = lengths.iter().copied().max().unwrap_or(0);
    // A relation is as short as can be only if all rows count alike.
    let drops: Vec<i64> = lengths
        .iter()
        .map(|length| if basis.keeps_transform() && n > m { 0 } else { (longest - length) / LEVEL * LEVEL })
        .collect();
    let weights = |rise: i64| -> Vec<i64> {
        (0..m).map(|_| rise - longest).chain(drops.iter().map(|drop| -drop)).collect()
    };
    let entry =
        |i: usize, c: usize| if c < m { basis.rows[(i, c)].clone() } else { Integer::from(c - m == i) };
    let mut extended = Basis::new(Matrix::from_fn(n, m + n, entry), false);

    let mut search = || {
        let candidates = &mut [HEAD_START, 0].into_iter().map(weights);
        let (first, factor) = start::best_of(&WideVectors::from_rows(&extended.rows), candidates, control)?
            .ok_or(Halt::Stalled)?;
        let mut lift = Lift::start(&factor, first, None, control)?;
        for rise in
            successors(Some(*rises.start()), |rise| Some(2 * rise)).take_while(|rise| *rise < 2 * rises.end())
        {
            lift.move_to(&mut extended, weights(rise), None)?;
            let nonzero: Vec<usize> =
                (0..n).filter(|&i| extended.rows.row(i)[..m].iter().any(|x| *x != 0)).collect();
            if nonzero.len() <= m {
                let rest = Matrix::from_fn(nonzero.len(), m, |i, c| extended.rows[(nonzero[i], c)].clone());
                if let Some(factor) = start::direct(&rest, lift.is_cramped(), control)? {
                    return Ok(Some(factor));
                }
            }
        }
        Ok(None)
    };
    let found = search();
    let mut part = |first: usize, width: usize| {
        Matrix::from_fn(n, width, |i, c| std::mem::take(&mut extended.rows[(i, first + c)]))
    };
    let step = basis.keeps_transform().then(|| part(m, n));
    basis.replace(part(0, m), step, control);
    found
}
