//! Numbers and matrices as text.

use pyo3::prelude::*;
use reducta::{Format, NumberMatrix, write_matrix};

use super::Answer;
use crate::argument::{Lattice, Number, choose, with_entries};
use crate::failure::{Failure, Outcome};
use crate::job::{Job, Limits};
use crate::value::Value;

/// A plain number of this length is read sooner than a thread wakes.
const SHORT_BYTES: usize = 1000;

#[pyfunction]
pub fn read_number(py: Python<'_>, text: String, name: String, limits: Limits) -> Answer<'_> {
    let is_short = text.len() <= SHORT_BYTES && text.bytes().all(|byte| b"0123456789+-./ ".contains(&byte));
    let read = move || -> Outcome {
        Ok(reducta::read_number(&text).map_err(|error| Failure::from(error).about(&name))?.into())
    };
    if is_short { read()?.into_python(py) } else { limits.run(py, move |_| read()) }
}

#[pyfunction]
pub fn format_number(py: Python<'_>, number: Number, limits: Limits) -> Answer<'_> {
    limits.run(py, move |_| Ok(Value::text(number.0)))
}

#[pyfunction]
pub fn read_matrix(py: Python<'_>, lattice: Lattice, limits: Limits) -> Answer<'_> {
    limits.run(py, move |job| Ok(with_entries!(bare_matrix(lattice, job)?, |rows| Value::from(rows))))
}

fn bare_matrix(lattice: Lattice, job: &mut Job) -> Outcome<NumberMatrix> {
    let (is_known, (matrix, is_gram)) = (lattice.gram, lattice.read(job)?);
    if is_gram && !is_known {
        job.warn(
            "the text holds a Gram matrix, which its entries alone do not show; use them with gram=True",
        );
    }
    Ok(matrix)
}

#[pyfunction]
pub fn format_matrix(py: Python<'_>, lattice: Lattice, format: String, limits: Limits) -> Answer<'_> {
    let formats: Vec<_> = Format::ALL.iter().map(|&format| (format.name(), format)).collect();
    let format = choose("format", &format, &formats)?;
    limits.run(py, move |job| {
        let mut text = Vec::new();
        with_entries!(bare_matrix(lattice, job)?, |rows| write_matrix(&mut text, &rows, format))
            .map_err(Failure::internal)?;
        Ok(String::from_utf8(text).map_err(Failure::internal)?.into())
    })
}
