//! `reducta.zeta`

use pyo3::prelude::*;
use reducta::Rational;
use reducta::zeta::{self, NO_SPECIAL_ZERO, Plot, Rectangle, Zero, ZetaError};

use super::{Answer, diophantine};
use crate::argument::Number;
use crate::failure::{Failure, Outcome};
use crate::job::{Job, Limits};
use crate::value::{Fields, Value, fields, record};

type Pair = (Number, Number);

fn pair((first, second): Pair) -> [Rational; 2] {
    [first.0, second.0]
}

fn rectangle(re: Pair, im: Pair) -> Outcome<Rectangle> {
    Ok(Rectangle::new(pair(re), pair(im))?)
}

fn zero(zero: Zero) -> Value {
    record!(Zero { re: zero.re, im: zero.im, radius: zero.radius, on_boundary: zero.on_boundary })
}

/// A `class` of the zeros of a stream, up to a stop, and of its other `members`.
fn listed(
    class: &'static str,
    mut members: Fields,
    mut stream: impl Iterator<Item = Result<Zero, ZetaError>>,
    job: &mut Job,
) -> Outcome {
    let mut zeros = Vec::new();
    job.wait_for_result();
    let end = stream.try_for_each(|next| -> Result<(), ZetaError> {
        job.gather(&mut zeros, zero(next?));
        Ok(job.control.check()?)
    });
    members.extend(fields![zeros: zeros, complete: end.is_ok()]);
    match (end, Value::Record(class, members)) {
        (Ok(()) | Err(ZetaError::Stopped(_)), list) => Ok(list),
        (Err(error), list) => Err(Failure::from(error).after(list)),
    }
}

#[pyfunction]
pub fn zeta_eval(py: Python<'_>, n: u64, at: Pair, digits: u32, limits: Limits) -> Answer<'_> {
    limits.run(py, move |job| {
        let value = zeta::evaluate(n, &at.0.0, &at.1.0, digits, &job.control)?;
        Ok(record!(Value { re: value.re, im: value.im, radius: value.radius }))
    })
}

#[pyfunction]
pub fn zeta_period(py: Python<'_>, n: u64, epsilon: Number, method: String, limits: Limits) -> Answer<'_> {
    let method = diophantine::method(&method)?;
    limits.run(py, move |job| {
        let found = zeta::period(n, &epsilon.0, method, &job.control)?;
        Ok(record!(Period { period: found.period, error: found.error }))
    })
}

/// Refuses a search as a whole, before it is cut into pieces. The limit on work is left to each piece.
#[pyfunction]
pub fn zeta_check(py: Python<'_>, n: u64, re: Pair, im: Pair, digits: u32, limits: Limits) -> Answer<'_> {
    limits.run(py, move |job| match zeta::zeros(n, &rectangle(re, im)?, digits, &job.control) {
        Ok(_) | Err(ZetaError::TooTall { .. }) => Ok(Value::None),
        Err(error) => Err(error.into()),
    })
}

#[pyfunction]
pub fn zeta_zeros(py: Python<'_>, n: u64, re: Pair, im: Pair, digits: u32, limits: Limits) -> Answer<'_> {
    limits.run(py, move |job| {
        let rectangle = rectangle(re, im)?;
        let members = fields![n: n, re: rectangle.re().to_vec(), im: rectangle.im().to_vec()];
        listed("Zeros", members, zeta::zeros(n, &rectangle, digits, &job.control)?, job)
    })
}

#[pyfunction]
pub fn zeta_chain(
    py: Python<'_>,
    n: u64,
    start: Pair,
    period: Option<Number>,
    epsilon: Number,
    digits: u32,
    limits: Limits,
) -> Answer<'_> {
    limits.run(py, move |job| {
        let period = match period {
            Some(period) => period.0,
            None => zeta::chain_period(n, &epsilon.0, &job.control)?.period.into(),
        };
        let chain = zeta::chain(n, &pair(start), &period, digits, &job.control)?;
        listed("Chain", fields![n: n, period: period], chain, job)
    })
}

#[pyfunction]
pub fn zeta_discover(py: Python<'_>, n: u64, digits: u32, seed: u64, limits: Limits) -> Answer<'_> {
    limits.run(py, move |job| {
        let found = zeta::discover(n, digits, seed, &job.control)?;
        let theorem = found.is_none().then_some(NO_SPECIAL_ZERO);
        Ok(record!(Discovery { zeros: Value::from_iter(found.map(zero)), complete: true, theorem: theorem }))
    })
}

/// Without a rectangle, the points are a chain.
#[pyfunction]
pub fn plot_zeros(
    py: Python<'_>,
    n: u64,
    frame: Option<(Pair, Pair)>,
    points: Vec<Pair>,
    limits: Limits,
) -> Answer<'_> {
    limits.run(py, move |_| {
        let mut plot = match frame {
            Some((re, im)) => Plot::of_rectangle(n, &rectangle(re, im)?),
            None => Plot::of_chain(n),
        };
        points.iter().for_each(|(re, im)| plot.add(&re.0, &im.0));
        Ok(record!(Plot { svg: plot.to_svg() }))
    })
}
