//! Any job, by its name.

use std::sync::OnceLock;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use reducta::job::JOBS;
use reducta::job::frame::{Error, Parameter, Session};

use crate::Answer;
use crate::argument::Arguments;
use crate::call::{Limits, failure};
use crate::error::exception;

/// The parameters of each job. They are filled with the GIL held, so never across a fork.
pub fn all_parameters(_: Python<'_>) -> &'static [Vec<Parameter>] {
    static PARAMETERS: OnceLock<Vec<Vec<Parameter>>> = OnceLock::new();
    PARAMETERS.get_or_init(|| JOBS.iter().map(|listed| (listed.parameters)()).collect())
}

fn index_of(job: &str) -> PyResult<usize> {
    let index = JOBS.iter().position(|listed| listed.heading.name == job);
    index.ok_or_else(|| exception(Error::internal(format!("no job is named {job}"))))
}

/// The name of each parameter of a job, its kind, whether it is a list, and whether it may be `None`.
#[pyfunction]
pub fn parameters(py: Python<'_>, job: &str) -> PyResult<Vec<(&'static str, String, bool, bool)>> {
    let describe = |parameter: &Parameter| {
        (parameter.name, format!("{:?}", parameter.kind), parameter.is_list, parameter.is_optional)
    };
    Ok(all_parameters(py)[index_of(job)?].iter().map(describe).collect())
}

#[pyfunction]
pub fn run<'py>(py: Python<'py>, job: &str, arguments: &Bound<'py, PyDict>, limits: Limits) -> Answer<'py> {
    let index = index_of(job)?;
    let arguments = Arguments::extract(arguments, &all_parameters(py)[index])?;
    let is_plain = arguments.are_plain();
    let fill = move || {
        let mut request = (JOBS[index].request)();
        arguments.fill(|name, argument| request.set(name, argument)).map(|()| request)
    };
    if !is_plain {
        return limits.run(py, move |session| Ok(fill()?.evaluate(session)?.into()));
    }
    let request = fill().map_err(|error| failure(py, error))?;
    let is_brief = request.ends_soon();
    let work = move |session: &mut Session| Ok(request.evaluate(session)?.into());
    if is_brief { limits.run_here(py, work) } else { limits.run(py, work) }
}
