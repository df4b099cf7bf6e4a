//! `solve` with a condition that is a Python function.

use std::sync::{Arc, OnceLock};

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use reducta::Integer;
use reducta::job::frame::{AnyJob, Request};
use reducta::job::linear::{Predicate, Solve};

use crate::argument::Arguments;
use crate::call::Limits;
use crate::{Answer, integer};

/// The job's thread takes the GIL for each call of `accepts`. An exception from it ends the job, and is raised.
#[pyfunction]
pub fn solve_where<'py>(
    py: Python<'py>,
    arguments: &Bound<'py, PyDict>,
    accepts: Py<PyAny>,
    limits: Limits,
) -> Answer<'py> {
    let (arguments, raised) =
        (Arguments::extract(arguments, &Solve::parameters())?, Arc::new(OnceLock::new()));
    let first_raised = Arc::clone(&raised);
    let answer = limits.run(py, move |session| {
        let control = session.control();
        let predicate = Predicate::new(move |x| {
            let verdict =
                control.check().ok().and_then(|()| Python::try_attach(|py| ask(accepts.bind(py), x)));
            verdict.unwrap_or(Ok(false)).unwrap_or_else(|error| {
                drop(first_raised.set(error));
                control.cancel();
                false
            })
        });
        let mut request = Solve::default().with_predicate(predicate);
        arguments.fill(|name, argument| request.set(name, argument))?;
        Ok(request.evaluate(session)?.into())
    });
    raised.get().map_or(answer, |error: &PyErr| Err(error.clone_ref(py)))
}

fn ask(accepts: &Bound<'_, PyAny>, x: &[Integer]) -> PyResult<bool> {
    let entries =
        x.iter().map(|x| integer::to_python(accepts.py(), x.clone())).collect::<PyResult<Vec<_>>>()?;
    accepts.call1((PyList::new(accepts.py(), entries)?,))?.is_truthy()
}
