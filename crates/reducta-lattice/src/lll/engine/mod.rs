//! The fast reduction. Floating point proposes, and the basis changes only by exact unimodular products.
//!
//! From the bottom up: `kernel` is the base case, which swaps in a small block. `sweep` covers high
//! ranks with such blocks. `step` turns one triangular factor into an exact transform. `lift` covers huge
//! entries with many steps, from the weights that `start` finds. Each module defines its own word, and
//! docs/reduction.md has them all. Nothing here is a proof of reducedness; the certificate is.

mod factor;
mod kernel;
mod lift;
mod start;
mod step;
mod sweep;
#[cfg(test)]
mod tests;

use std::time::Duration;

use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::float::{Mat, WideVectors};
use reducta_arith::{Control, Integer, Matrix, Stop};

use crate::basis::Basis;
use factor::Factor;
use lift::Lift;
pub(crate) use sweep::largest_coefficient;

/// The time after a stop for applying the transform found so far.
/// An untuned estimate, which keeps a stop under a second.
pub(crate) const APPLY_TIME: Duration = Duration::from_millis(300);

/// A control for the little work that is still worth doing after `control` has stopped.
pub(crate) fn grace(control: &Control, time: Duration) -> Control {
    Control::new().with_simd(control.simd()).with_time_limit(time)
}

/// Why the engine gave up. The basis is valid all the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    Stopped(Stop),
    /// Floating point makes no more progress.
    Stalled,
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// A triangular factor after some reduction in doubles.
struct Reduced {
    factor: Mat,
    /// Unimodular: column i gives new vector i in terms of the old ones.
    transform: Mat,
    /// Whether no swap is left.
    settled: bool,
}

/// The type of [`reduce`], so that a test can put one that fails in its place.
pub(super) type Engine = fn(&mut Basis, f64, &Control) -> Result<usize, Halt>;

/// Makes non-zero rows into zero rows and a well-conditioned basis that should meet Lovász's
/// condition for `delta`. Returns the number of zero rows, which come first.
pub(crate) fn reduce(basis: &mut Basis, delta: f64, control: &Control) -> Result<usize, Halt> {
    if let Some((weights, factor)) = start::weighted(basis, control)? {
        reduce_from(basis, &factor, weights, delta, control)?;
        return Ok(0);
    }
    let (nullity, factor) = separate_kernel(basis, control)?;
    let weights = vec![0; basis.rows.ncols()];
    basis.with_rows_from(nullity, |rest| reduce_from(rest, &factor, weights, delta, control))?;
    Ok(nullity)
}

fn reduce_from(
    basis: &mut Basis,
    factor: &Factor,
    weights: Vec<i64>,
    delta: f64,
    control: &Control,
) -> Result<(), Halt> {
    let target = vec![0; weights.len()];
    let is_direct = weights == target;
    let mut lift = Lift::start(basis, factor, weights, is_direct.then_some(delta), control)?;
    if !(is_direct && lift.is_settled()) {
        lift.move_to(basis, target)?;
        lift.settle(basis, delta)?;
    }
    Ok(())
}

/// Reduces [rows | I] under a rising weight on the rows, until those that are not zero are well
/// conditioned by themselves. It starts from the identity, so it works for every input, and it keeps
/// the relations short. Returns the number of zero rows, put first, and the factor of the others.
fn separate_kernel(basis: &mut Basis, control: &Control) -> Result<(usize, Factor), Halt> {
    let (n, m) = (basis.rows.nrows(), basis.rows.ncols());
    let bits = basis.rows.entries().iter().map(SignificantBits::significant_bits).max().unwrap_or(0) as i64;
    let weights = |weight: i64| (0..m + n).map(|c| if c < m { weight } else { 0 }).collect::<Vec<i64>>();
    let rows =
        Matrix::from_fn(
            n,
            m + n,
            |i, c| if c < m { basis.rows[(i, c)].clone() } else { Integer::from(c - m == i) },
        );
    let mut extended = Basis::new(rows, false);

    let mut search = || {
        let factor = start::try_weights(&WideVectors::from_rows(&extended.rows), &weights(-bits), control)?
            .ok_or(Halt::Stalled)?;
        let mut lift = Lift::start(&mut extended, &factor, weights(-bits), None, control)?;
        // By Cramer's rule and the bounds of LLL, this weight sets the kernel apart.
        let enough = 4 * (n as i64 + 8) * (bits + (n + m).ilog2() as i64 + 8);
        let mut moved = 32;
        while moved < enough {
            lift.move_to(&mut extended, weights(moved - bits))?;
            let nonzero: Vec<usize> =
                (0..n).filter(|&i| extended.rows.row(i)[..m].iter().any(|x| *x != 0)).collect();
            if nonzero.len() <= m {
                let rest = Matrix::from_fn(nonzero.len(), m, |i, c| extended.rows[(nonzero[i], c)].clone());
                if let Some(factor) = start::direct(&rest, control)? {
                    return Ok((n - nonzero.len(), factor));
                }
            }
            moved *= 2;
        }
        Err(Halt::Stalled)
    };
    let found = search();
    basis.replace(extended.rows.submatrix(0..n, 0..m), &extended.rows.submatrix(0..n, m..m + n), control);
    basis.put_zero_rows_first();
    found
}
