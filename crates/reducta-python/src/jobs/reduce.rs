//! `lll`, `bkz` and `check`

use pyo3::prelude::*;
use reducta::cli::{Reduced, Verdict, violation_json};
use reducta::search::{self, Bkz, BkzOptions, Ending, Strength};
use reducta::{Entry, LllOptions, LllParameters};

use super::Answer;
use super::search::search_options;
use crate::argument::{Lattice, Number, from_tuple, with_entries};
use crate::failure::{Failure, Outcome};
use crate::job::{Job, Limits};
use crate::value::{Fields, Value, fields, record};

/// `reducta._reduce.Shape`
#[derive(Clone, Copy)]
pub struct Shape {
    pub transform: bool,
    pub drop_zero_rows: bool,
    pub columns: bool,
}

from_tuple!(Shape { transform, drop_zero_rows, columns });

impl Shape {
    /// The members of `reducta.Reduction`.
    pub fn members<T: Entry + Into<Value>>(self, reduction: impl Into<Reduced<T>>, job: &mut Job) -> Fields {
        let Reduced { matrix, is_gram, transform, rank, stopped } =
            reduction.into().arranged(self.drop_zero_rows, self.columns);
        job.announce(stopped, "it spans the same lattice, and a new call on it goes on from there");
        let transform = transform.filter(|_| self.transform);
        fields![
            matrix: matrix,
            is_gram: is_gram,
            columns: self.columns && !is_gram,
            transform: transform,
            rank: rank,
            certified: stopped.is_none(),
        ]
    }

    fn options(self, delta: Option<Number>, eta: Option<Number>) -> Outcome<LllOptions> {
        let mut options = LllOptions::default();
        (options.parameters, options.transform) = (parameters(delta, eta)?, self.transform);
        Ok(options)
    }
}

fn parameters(delta: Option<Number>, eta: Option<Number>) -> Outcome<LllParameters> {
    Ok(LllParameters::with_defaults(delta.map(|delta| delta.0), eta.map(|eta| eta.0))?)
}

#[pyfunction]
pub fn lll(
    py: Python<'_>,
    lattice: Lattice,
    delta: Option<Number>,
    eta: Option<Number>,
    shape: Shape,
    limits: Limits,
) -> Answer<'_> {
    let options = shape.options(delta, eta)?;
    limits.run(py, move |job| {
        let (matrix, is_gram) = lattice.read(job)?;
        job.wait_for_result();
        let members = with_entries!(matrix, |rows| match is_gram {
            true => shape.members(reducta::lll_gram(&rows, &options, &job.control)?, job),
            false => shape.members(reducta::lll(&rows, &options, &job.control)?, job),
        });
        Ok(Value::Record("Reduction", members))
    })
}

#[pyfunction]
pub fn bkz(
    py: Python<'_>,
    lattice: Lattice,
    strength: (Option<usize>, Option<usize>, Option<f64>, bool),
    tours: Option<usize>,
    early_abort: bool,
    delta: Option<Number>,
    eta: Option<Number>,
    shape: Shape,
    force: bool,
    seed: u64,
    limits: Limits,
) -> Answer<'_> {
    let mut options = BkzOptions::default();
    (options.lll, options.search) = (shape.options(delta, eta)?, search_options(force, seed, &limits));
    (options.tours, options.early_abort) = (tours, early_abort);
    options.strength = match strength {
        (None, None, None, false) => options.strength,
        (Some(size), None, None, false) => Strength::Block(size),
        (None, Some(depth), None, false) => Strength::Deep(depth),
        (None, None, Some(factor), false) => Strength::RootHermiteFactor(factor),
        (None, None, None, true) if tours.is_none() && early_abort => Strength::Hkz,
        (None, None, None, true) => return Err(Failure::input("hkz makes no tours to limit").into()),
        _ => return Err(Failure::input("give only one of block, deep, rhf and hkz").into()),
    };
    limits.run(py, move |job| {
        let (matrix, is_gram) = lattice.read(job)?;
        job.wait_for_result();
        Ok(with_entries!(matrix, |rows| match is_gram {
            true => toured(search::bkz_gram(&rows, &options, &job.control)?, shape, job),
            false => toured(search::bkz(&rows, &options, &job.control)?, shape, job),
        }))
    })
}

fn toured<T: Entry + Into<Value>>(result: Bkz<impl Into<Reduced<T>>>, shape: Shape, job: &mut Job) -> Value {
    if result.ending == Ending::OutOfReach {
        job.warn("the root Hermite factor stays above the goal, even with a block of the whole basis");
    }
    let members = shape.members(result.reduction, job);
    record!(BkzReduction { tours: result.tours, ending: Value::text(result.ending), ..members })
}

#[pyfunction]
pub fn check(
    py: Python<'_>,
    lattice: Lattice,
    against: Option<Lattice>,
    delta: Option<Number>,
    eta: Option<Number>,
    limits: Limits,
) -> Answer<'_> {
    let parameters = parameters(delta, eta)?;
    limits.run(py, move |job| {
        let ((matrix, is_gram), other) = match against {
            None => (lattice.read(job)?, None),
            Some(other) => {
                ((lattice.read_vectors("against", job)?, false), Some(other.read_vectors("against", job)?))
            }
        };
        let is_compared = other.is_some();
        let Verdict { violation, difference } =
            Verdict::new(matrix, is_gram, other, &parameters, &job.control)?;
        Ok(record!(Verdict {
            reduced: violation.is_none(),
            violation: violation.as_ref().map(violation_json),
            same_lattice: is_compared.then_some(difference.is_none()),
            difference: difference.map(Value::text),
        }))
    })
}
