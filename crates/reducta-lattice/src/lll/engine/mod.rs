//! The fast reduction. Floating point proposes, and the basis changes only by exact unimodular products.
//!
//! From the bottom up: `kernel` is the base case, which swaps in a small block. `sweep` covers high
//! ranks with such blocks. `step` turns one triangular factor into an exact transform. `lift` covers huge
//! entries with many steps, from the weights that `start` finds, or else `dependent`. `staircase` joins
//! short lifts by halves, and `small` and `modulo` are short cuts. Each module defines its own word, and
//! docs/reduction.md has them all. Nothing here is a proof of reducedness; the certificate is.

mod dependent;
mod factor;
mod kernel;
mod lift;
mod modulo;
mod small;
mod staircase;
mod start;
mod step;
mod sweep;
#[cfg(test)]
mod tests;

use std::time::Duration;

use reducta_arith::float::{Mat, WideVectors};
use reducta_arith::{Control, Integer, Matrix, Stop};

use crate::basis::{Basis, bit_length};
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

/// The order of magnitude of the time that reducing `rows` takes.
pub(super) fn rough_nanos(rows: &Matrix<Integer>) -> usize {
    let per_row = (rows.nrows().min(rows.ncols()) + 8) * bit_length(rows.entries()) as usize;
    (rows.nrows() + 8).saturating_mul(per_row.saturating_mul(3) + 30 * rows.ncols())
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
    if small::reduce(basis, delta, control) {
        return Ok(0);
    }
    let (n, m, delta) = (basis.rows.nrows(), basis.rows.ncols(), Some(delta));
    if n > staircase::LEAF_RANK && n <= m {
        let weights = vec![0; m];
        if let Some(factor) = start::try_weights(&WideVectors::from_rows(&basis.rows), &weights, control)?
            && factor.condition <= start::COMFORTABLE_BITS
        {
            return reduce_from(basis, &factor, weights, delta, control).map(|()| 0);
        }
        if staircase::reduce(basis, delta, control)? {
            return Ok(0);
        }
    }
    reduce_whole(basis, delta, control)
}

/// [`reduce`] by one lift of all rows. Without a `delta` the basis is left loosely reduced.
fn reduce_whole(basis: &mut Basis, delta: Option<f64>, control: &Control) -> Result<usize, Halt> {
    if let Some((weights, factor)) = start::weighted(basis, control)? {
        reduce_from(basis, &factor, weights, delta, control)?;
        return Ok(0);
    }
    if !basis.keeps_transform()
        && let Some(generators) = modulo::short_generators(&basis.rows, control)?
    {
        let mut short = Basis::new(generators, false);
        short.drop_zero_rows();
        reduce_whole(&mut short, delta, control)?;
        short.drop_zero_rows();
        // Floating point can take dependent rows for independent ones.
        if short.rows.nrows() != basis.rows.nrows() {
            return Err(Halt::Stalled);
        }
        basis.rows = short.rows;
        return Ok(0);
    }
    let (nullity, factor) = dependent::separate_kernel(basis, control)?;
    let weights = vec![0; basis.rows.ncols()];
    basis.with_rows_from(nullity, |rest| reduce_from(rest, &factor, weights, delta, control))?;
    Ok(nullity)
}

fn reduce_from(
    basis: &mut Basis,
    factor: &Factor,
    weights: Vec<i64>,
    delta: Option<f64>,
    control: &Control,
) -> Result<(), Halt> {
    let target = vec![0; weights.len()];
    Lift::start(factor, weights.clone(), delta.filter(|_| weights == target), control)?
        .move_to(basis, target, delta)
}
