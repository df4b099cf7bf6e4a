//! `inspect`

use pyo3::prelude::*;
use reducta::{
    Control, Entry, ExactDeterminant, InspectOptions, Inspection, LllOptions, Magnitude, Matrix, plot,
};

use super::Answer;
use crate::argument::{Lattice, with_entries};
use crate::failure::Outcome;
use crate::job::Limits;
use crate::value::{Value, record};

#[pyfunction]
pub fn inspect(
    py: Python<'_>,
    lattice: Lattice,
    name: String,
    reduce: bool,
    exact_determinant: bool,
    limits: Limits,
) -> Answer<'_> {
    let when = if exact_determinant { ExactDeterminant::Always } else { ExactDeterminant::IfCheap };
    limits.run(py, move |job| {
        with_entries!(lattice.read_vectors("inspect", job)?, |rows| examine(
            &rows,
            &name,
            reduce,
            when,
            &job.control
        ))
    })
}

fn examine<T: Entry>(
    rows: &Matrix<T>,
    name: &str,
    reduce: bool,
    when: ExactDeterminant,
    control: &Control,
) -> Outcome {
    let mut options = InspectOptions::default();
    options.exact_determinant = when;
    let before = reducta::inspect(rows, &options, control)?;
    let mut reduced = None;
    if reduce {
        let reduction = reducta::lll(rows, &LllOptions::default(), control)?;
        reduction.stopped.map_or(Ok(()), Err)?;
        options.exact_determinant = ExactDeterminant::IfShort;
        let mut after = reducta::inspect(&reduction.basis, &options, control)?;
        after.gram_determinant.clone_from(&before.gram_determinant);
        reduced = Some(report(after, &format!("{name}, reduced"), rows.ncols(), None));
    }
    Ok(report(before, name, rows.ncols(), reduced))
}

fn report(found: Inspection, name: &str, dimension: usize, reduced: Option<Value>) -> Value {
    // A float could not hold every size, and its rounding could spoil a bound.
    let decimal = |x: Magnitude| Value::Decimal(x.to_string());
    let measure = |x: Magnitude| x.to_f64().map_or_else(|| decimal(x), Value::from);
    record!(Inspection {
        name: name,
        rank: found.rank,
        dimension: dimension,
        gram_determinant: found.gram_determinant,
        log2_gram_determinant: 2.0 * found.profile.iter().sum::<f64>(),
        determinant: decimal(found.determinant),
        orthogonality_defect: measure(found.orthogonality_defect),
        log2_orthogonality_defect: found.orthogonality_defect.log2(),
        root_hermite_factor: measure(found.root_hermite_factor),
        slope: found.slope,
        delta: decimal(found.delta),
        eta: decimal(found.eta),
        gaussian_heuristic: decimal(found.gaussian_heuristic),
        lambda1_lower_bound: decimal(found.lambda1_lower_bound),
        lambda1_upper_bound: decimal(found.lambda1_upper_bound),
        minkowski_bound: decimal(found.minkowski_bound),
        lengths: Value::from_iter(found.lengths.into_iter().map(decimal)),
        profile: found.profile,
        reduced: reduced,
    })
}

#[pyfunction]
pub fn plot_profiles(py: Python<'_>, profiles: Vec<(String, Vec<f64>)>, limits: Limits) -> Answer<'_> {
    limits.run(py, move |_| Ok(record!(Plot { svg: plot::profiles(&profiles) })))
}
