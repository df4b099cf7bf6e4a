//! From any generating set to a proved basis: the engine, the certificate, and exact LLL behind both.

use reducta_arith::product::gram;
use reducta_arith::{Control, Integer, Matrix, Stop};

use super::engine::{self, Engine, Halt};
use super::exact;
use crate::basis::{Basis, Vectors};
use crate::certificate::{Finish, LllParameters, finish};
use crate::error::LatticeError;
use crate::gso::rounding::round_off;

/// The runs of the engine, each with more margin, before exact arithmetic takes over.
/// An untuned guard, which matters only when the first run fails.
pub(super) const ATTEMPTS: i32 = 3;
/// The fewest generators that are added to a basis at a time, when there are far more than columns.
/// An untuned estimate, which no benchmark measures.
const BATCH: usize = 24;
/// The most entries that are rounded off at a time. A limit on memory, and not tuned.
const MOST_ROUNDED: usize = 1 << 16;

/// Leaves zero rows and then a proved reduced basis, and returns the number of zero rows.
pub(super) fn reduce(
    basis: &mut Basis,
    parameters: &LllParameters,
    control: &Control,
) -> Result<usize, Stop> {
    reduce_by(engine::reduce, basis, parameters, control)
}

/// [`reduce`] with any `engine`. The result is proved whatever that does, short of changing the lattice.
pub(super) fn reduce_by(
    engine: Engine,
    basis: &mut Basis,
    parameters: &LllParameters,
    control: &Control,
) -> Result<usize, Stop> {
    control.check()?;
    if !basis.keeps_transform() && basis.rows.nrows() > 2 * (basis.rows.ncols() + BATCH) {
        thin_out(basis, control)?;
    }
    let mut stage = "reducing exactly";
    for attempt in 0..ATTEMPTS {
        let zeros = basis.put_zero_rows_first();
        if zeros == basis.rows.nrows() {
            return Ok(zeros);
        }
        let nullity = match basis
            .with_rows_from(zeros, |rest| engine(rest, parameters.working_delta(attempt), control))
        {
            Ok(nullity) => zeros + nullity,
            Err(Halt::Stopped(stop)) => return Err(stop),
            Err(Halt::Stalled) => continue,
        };
        let outcome = basis.with_rows_from(nullity, |rest| {
            let outcome = finish(Vectors::Rows(&rest.rows), parameters, control)?;
            if let Finish::Proved(transform) | Finish::Undecided(Some(transform)) = &outcome {
                rest.apply(transform, control)?;
            }
            Ok(outcome)
        })?;
        match outcome {
            Finish::Proved(_) => return Ok(nullity),
            Finish::Unreduced => {}
            Finish::Undecided(_) => {
                stage = "deciding exactly";
                break;
            }
        }
    }
    control.report(stage, 0.0);
    let zeros = basis.put_zero_rows_first();
    Ok(zeros + basis.with_rows_from(zeros, |rest| reduce_exactly(rest, parameters, control))?)
}

/// The last rung. Returns the number of zero rows.
fn reduce_exactly(basis: &mut Basis, parameters: &LllParameters, control: &Control) -> Result<usize, Stop> {
    let (transform, nullity) =
        exact::reduce(&gram(&basis.rows, control)?, parameters, control).map_err(|error| match error {
            LatticeError::Stopped(stop) => stop,
            _ => unreachable!("a Gram matrix of rows is positive semidefinite"),
        })?;
    basis.apply(&transform, control)?;
    Ok(nullity)
}

/// Turns most of a long list of generators into zero rows, so that the time is linear in their number. It adds
/// them to a basis a batch at a time, after rounding off those that the basis spans. It must keep no transform.
fn thin_out(basis: &mut Basis, control: &Control) -> Result<(), Stop> {
    let (count, ncols) = (basis.rows.nrows(), basis.rows.ncols());
    let mut waiting = basis.rows.split_off(0);
    let result = add_generators(basis, &mut waiting, control);
    let rest = basis.rows.split_off(0).stack(waiting);
    basis.rows = Matrix::zeros(count - rest.nrows(), ncols).stack(rest);
    result
}

/// Whenever it returns, `basis` and `waiting` together generate the lattice that they did before.
fn add_generators(basis: &mut Basis, waiting: &mut Matrix<Integer>, control: &Control) -> Result<(), Stop> {
    let (count, mut size) = (waiting.nrows(), BATCH);
    while waiting.nrows() > 0 {
        control.report("adding generators", 1.0 - waiting.nrows() as f64 / count as f64);
        let most = BATCH.max(basis.rows.nrows());
        let mut batch = Basis::new(waiting.split_off(waiting.nrows().saturating_sub(size.max(most))), false);
        // A stalled engine may have left dependent rows.
        let rounded = match basis.rows.nrows() <= basis.rows.ncols() {
            true => round_off(&basis.rows, &mut batch.rows, true, control, &mut |_| control.check()),
            false => Ok(()),
        };
        batch.drop_zero_rows();
        let surplus = batch.rows.split_off(most.min(batch.rows.nrows()));
        *waiting = waiting.split_off(0).stack(surplus);
        if batch.rows.nrows() == 0 {
            size = (4 * size).min(MOST_ROUNDED / basis.rows.ncols().max(1));
            rounded?;
            continue;
        }
        (size, basis.rows) = (BATCH, basis.rows.split_off(0).stack(batch.rows));
        rounded?;
        if let Err(Halt::Stopped(stop)) = engine::reduce(basis, 0.75, control) {
            return Err(stop);
        }
        basis.drop_zero_rows();
    }
    Ok(())
}
